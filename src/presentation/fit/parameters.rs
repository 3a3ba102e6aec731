//! The estimates with their errors and bounds, and the terms of the objective.

use super::view::{View, chapter, counted, folded};
use crate::assessment::{DataKind, Keyword, LikelihoodTerm, Parameter, Role};
use crate::diagnostics::is_near_bound;
use crate::presentation::{Cell, Chapter, Format, Table, format::trimmed};

fn is_yearly(parameter: &Parameter) -> bool {
    use Role::{DerivedF, InitialAgeDeviation, LogF, RecruitDeviation};
    matches!(parameter.role, LogF | DerivedF | RecruitDeviation | InitialAgeDeviation)
        || parameter.name.rsplit('.').next().is_some_and(|part| part.starts_with("q_step_"))
}

impl<'a> View<'a> {
    pub fn parameters(&self) -> Chapter {
        let results = self.results;
        let estimated = counted(results.estimated_parameters, "parameter", "parameters");
        let opening = match results.at_bound.len() {
            0 => format!("The model estimates {estimated}, and none has ended at a bound."),
            held => format!(
                "The model estimates {estimated}. A bound decides {held} of them, in place of the data."
            ),
        };
        let known = |parameter: &'a Parameter| {
            Some((results.parameters.get_full(&parameter.name)?, parameter))
        };
        let mut listed: Vec<_> = self.assessment.parameters.iter().filter_map(known).collect();
        listed.sort_by_key(|((position, ..), _)| *position);
        let header = ["Parameter", "Value", "Standard error", "Lower", "Upper", "Prior", "Status"];
        let table = |caption, yearly| {
            let wanted = listed.iter().filter(|(_, parameter)| is_yearly(parameter) == yearly);
            let rows = wanted.map(|&((.., &value), parameter)| self.row(parameter, value));
            Table::new(caption, header, rows)
        };
        let general = table("Parameters of the stock and its fleets", false);
        let tables = vec![general, table("Parameters by year or age", true)];
        let warnings = self.stand_ins("These standard errors rest on stand-in samples.");
        Chapter { warnings, tables, ..folded("parameters", "Parameters", opening) }
    }

    fn row(&self, parameter: &Parameter, value: f64) -> Vec<Cell> {
        let Parameter { name, lower, upper, estimate, .. } = parameter;
        let status = match parameter.role {
            Role::DerivedF => "follows from others",
            _ if !estimate => "fixed",
            _ if self.results.at_bound.contains(name) => "AT A BOUND",
            _ if self.results.inestimable.contains(name) => "NOT DETERMINED BY DATA",
            _ if is_near_bound(parameter, value) => "near a bound",
            _ => "estimated",
        };
        let error = self.results.standard_errors.get(name).map(|&sd| Cell::significant(sd, 2));
        let [lower, upper] = [*lower, *upper].map(|bound| {
            let cell = Cell::Number(bound, Format::Trimmed(4));
            if *estimate && bound.is_finite() { cell } else { Cell::Empty }
        });
        let prior = parameter.prior.filter(|_| *estimate).map(|prior| {
            format!("{} {} ± {}", prior.shape.word(), trimmed(prior.mean, 4), trimmed(prior.sd, 4))
        });
        let format = if *estimate { Format::Significant(4) } else { Format::Trimmed(6) };
        let (name, value) = (name.as_str().into(), Cell::Number(value, format));
        vec![name, value, error.into(), lower, upper, prior.into(), status.into()]
    }

    pub fn likelihood(&self) -> Chapter {
        let opening = format!(
            "The fit makes the sum of these terms as small as it can: {:.3}. A term can be compared \
             only with the same term in another run on the same data.",
            self.results.objective
        );
        let terms = self.assessment.likelihood_terms();
        let rows = terms.iter().filter_map(|term| {
            Some((self.term(term)?, *self.results.likelihood.get(&term.to_string())?))
        });
        let total = (("Total".to_owned(), Default::default()), self.results.objective);
        let rows = rows.chain([total]).map(|((name, [years, emphasis]), value)| {
            vec![name.into(), Cell::decimals(value, 3), years, emphasis]
        });
        let caption = "Negative log-likelihood by component, with each one's emphasis included";
        let table = Table::new(caption, ["Component", "Value", "Years", "Emphasis"], rows);
        Chapter { tables: vec![table], ..chapter("likelihood", "The likelihood", opening) }
    }

    /// A component in words and, for a series, its number of years and its emphasis.
    fn term(&self, term: &LikelihoodTerm) -> Option<(String, [Cell; 2])> {
        let plain = |name: &str| Some((name.to_owned(), Default::default()));
        let (data, fleet) = match term {
            LikelihoodTerm::InitialAges => return plain("Deviations of the first year's ages"),
            LikelihoodTerm::Catchability => return plain("Steps of catchability"),
            LikelihoodTerm::Recruitment => return plain("Deviations of recruitment"),
            LikelihoodTerm::Priors => return plain("Priors"),
            LikelihoodTerm::Series(data, fleet) => (*data, self.assessment.fleet(fleet)?),
        };
        let samples = fleet.composition(data);
        let (kind, years) = match data {
            DataKind::Removals => (fleet.kind.word(), fleet.fished_years().count()),
            DataKind::Index => ("index", fleet.index.as_ref()?.years.len()),
            DataKind::Ages => ("ages", samples?.rows.len()),
            DataKind::Lengths => ("lengths", samples?.rows.len()),
        };
        let is_stand_in = samples.is_some_and(|series| series.is_stand_in);
        let note = if is_stand_in { " (stand-in samples)" } else { "" };
        let emphasis = Cell::Number(fleet.weighting(data)?.emphasis, Format::Trimmed(4));
        Some((format!("{}: {kind}{note}", fleet.name), [years.into(), emphasis]))
    }
}
