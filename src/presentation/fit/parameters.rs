//! The estimates with their errors and bounds, and the terms of the objective.

use super::{View, chapter, counted};
use crate::assessment::{Keyword, Parameter, Role};
use crate::presentation::format::significant;
use crate::presentation::{Chapter, Table};

/// An estimate within this share of its range from a bound is marked as near it.
const NEAR_BOUND: f64 = 0.01;

fn is_yearly(parameter: &Parameter) -> bool {
    use Role::{DerivedF, InitialAgeDeviation, LogF, RecruitDeviation};
    matches!(parameter.role, LogF | DerivedF | RecruitDeviation | InitialAgeDeviation)
        || parameter.name.rsplit('.').next().is_some_and(|part| part.starts_with("q_step_"))
}

/// Without the zeros that only pad it.
fn short(value: f64, digits: i32) -> String {
    let text = significant(value, digits);
    match text.contains('.') && !text.contains('e') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text,
    }
}

impl View<'_> {
    pub fn parameters(&self) -> Chapter {
        let results = self.results;
        let estimated = counted(results.estimated_parameters, "parameter", "parameters");
        let opening = match results.at_bound.len() {
            0 => format!("The model estimates {estimated}, and none has ended at a bound."),
            held => format!(
                "The model estimates {estimated}. A bound decides {held} of them, in place of the data."
            ),
        };
        let mut chapter = chapter("parameters", "Parameters", opening);
        if self.has_stand_ins() {
            let warning = "These standard errors rest on stand-in samples.";
            chapter.warnings.push(warning.to_owned());
        }
        let mut listed: Vec<_> = (self.assessment.parameters.iter())
            .filter_map(|parameter| {
                Some((results.parameters.get_full(&parameter.name)?, parameter))
            })
            .collect();
        listed.sort_by_key(|((position, ..), _)| *position);
        for (caption, yearly) in
            [("Parameters of the stock and its fleets", false), ("Parameters by year or age", true)]
        {
            let own = listed.iter().filter(|(_, parameter)| is_yearly(parameter) == yearly);
            let rows = own.map(|&((_, _, &value), parameter)| self.parameter_row(parameter, value));
            let header =
                ["Parameter", "Value", "Standard error", "Lower", "Upper", "Prior", "Status"];
            chapter.tables.push(Table::new(caption, header, rows));
        }
        Chapter { is_folded: true, ..chapter }
    }

    fn parameter_row(&self, parameter: &Parameter, value: f64) -> Vec<String> {
        let Parameter { name, lower, upper, estimate, .. } = parameter;
        let room = (value - lower).min(upper - value) / (upper - lower);
        let status = match () {
            _ if parameter.role == Role::DerivedF => "follows from others",
            _ if !estimate => "fixed",
            _ if self.results.at_bound.contains(name) => "AT A BOUND",
            _ if self.results.inestimable.contains(name) => "NOT DETERMINED BY DATA",
            _ if room < NEAR_BOUND => "near a bound",
            _ => "estimated",
        };
        let error = self.results.standard_errors.get(name).map(|&error| significant(error, 2));
        let bound = |&bound: &f64| (*estimate && bound.is_finite()).then(|| short(bound, 4));
        let prior = parameter.prior.filter(|_| *estimate).map(|prior| {
            format!("{} {} ± {}", prior.shape.word(), short(prior.mean, 4), short(prior.sd, 4))
        });
        let value = if *estimate { significant(value, 4) } else { short(value, 6) };
        let known = [error, bound(lower), bound(upper), prior].map(Option::unwrap_or_default);
        [&[name.clone(), value], &known[..], &[status.to_owned()]].concat()
    }

    pub fn likelihood(&self) -> Chapter {
        let opening = format!(
            "The fit makes the sum of these terms as small as it can: {:.3}. A term can be compared \
             only with the same term in another run on the same data.",
            self.results.objective
        );
        let terms = self.results.likelihood.iter().map(|(key, &value)| (self.term(key), value));
        let total = (("Total".to_owned(), None), self.results.objective);
        let rows = terms.chain([total]).map(|((name, series), value)| {
            let cells = series.map(|(years, emphasis)| [years.to_string(), short(emphasis, 4)]);
            [&[name, format!("{value:.3}")], &cells.unwrap_or_default()[..]].concat()
        });
        let caption = "Negative log-likelihood by component, with each one's emphasis included";
        let table = Table::new(caption, ["Component", "Value", "Years", "Emphasis"], rows);
        Chapter { tables: vec![table], ..chapter("likelihood", "The likelihood", opening) }
    }

    /// A component in words and, for a series, its number of years and its emphasis.
    fn term(&self, key: &str) -> (String, Option<(usize, f64)>) {
        let (data, id) = key.split_once('.').unwrap_or((key, ""));
        let Some(fleet) = self.assessment.fleets.iter().find(|fleet| fleet.id == id) else {
            let name = match key {
                "initial_ages" => "Deviations of the first year's ages",
                "catchability" => "Steps of catchability",
                "recruitment" => "Deviations of recruitment",
                "priors" => "Priors",
                other => other,
            };
            return (name.to_owned(), None);
        };
        let samples = fleet.compositions.iter().find(|series| series.bins.data_name() == data);
        let (kind, series) = match data {
            "removals" => {
                let years = fleet.fished_years().count();
                (fleet.kind.word(), fleet.removals.as_ref().map(|own| (years, own.weighting)))
            }
            "index" => (data, fleet.index.as_ref().map(|own| (own.years.len(), own.weighting))),
            _ => {
                let kind = if data == "age_composition" { "ages" } else { "lengths" };
                (kind, samples.map(|own| (own.rows.len(), own.weighting)))
            }
        };
        let is_stand_in = samples.is_some_and(|series| series.is_stand_in);
        let name = format!(
            "{}: {kind}{}",
            fleet.name,
            if is_stand_in { " (stand-in samples)" } else { "" }
        );
        (name, series.map(|(years, weighting)| (years, weighting.emphasis)))
    }
}
