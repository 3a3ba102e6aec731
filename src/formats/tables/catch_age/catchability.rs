//! The columns of `series.csv` that say what an index sees, and how that changes.

use super::builder::Builder;
use super::spec::Spec;
use crate::assessment::{
    Catchability, DataKind, Domain, FleetKind, Observation, ParameterId, Role, Years,
};
use std::collections::BTreeSet;

impl Builder<'_> {
    pub fn log_q(&mut self, name: &str) -> ParameterId {
        let spec = Spec::estimated(Role::LogQ, Domain::Between(-100.0, 100.0), (-40.0, 30.0));
        self.parameters.take(name, spec.starting(-10.0, "catchability").worked_out())
    }

    /// `seen` is not empty.
    pub fn catchability(&mut self, fleet: usize, id: &str, seen: &[Observation]) -> Catchability {
        let cell = |column| self.options.cell(fleet, DataKind::Index, column);
        let (first, last) = (seen[0].year, seen[seen.len() - 1].year);
        let starts = cell("q_blocks").as_a("a list of rising years such as 1992 2010", |text| {
            let years = text.split_whitespace().map(|year| year.parse::<u16>().ok().map(i32::from));
            years.collect::<Option<Vec<_>>>().filter(|years| years.is_sorted_by(|a, b| a < b))
        });
        let later = first + 1..=last;
        if starts.iter().flatten().any(|year| !later.contains(year)) {
            let span = format!("{}-{last}", first + 1);
            cell("q_blocks")
                .note(format!("a block that does not start within {span} changes nothing"));
        }
        let until = cell("q_rises_until").whole(first + 1, 9999);
        let follows_density = cell("q_density").keyword().unwrap_or(false);
        let variance = cell("q_walk_variance").number(Domain::Between(1e-8, 10.0));
        let starts = starts.into_iter().flatten().filter(|year| later.contains(year));
        let blocks = starts.map(|year| (year, self.log_q(&format!("index.{id}.log_q_{year}"))));
        let blocks = blocks.collect();
        let mut take = |part: &str, spec| self.parameters.take(&format!("index.{id}.{part}"), spec);
        let (role, reason) =
            (Role::Catchability, "the rise of 2% a year that SEDAR assessments try");
        let rate = Spec::fixed(role, Domain::Between(0.0, 10.0), (0.0, 0.5)).starting(0.02, reason);
        let beta = Spec::estimated(role, Domain::Between(-5.0, 5.0), (-0.9, 0.9));
        let beta = beta.starting(0.0, "no dependence on density");
        let step = Spec::estimated(role, Domain::Between(-50.0, 50.0), (-5.0, 5.0)).unlisted(0.0);
        let walked = later.filter(|_| variance.is_some());
        Catchability {
            blocks,
            rise: until.map(|last| (Years { first, last }, take("q_rate", rate))),
            density: follows_density.then(|| take("q_beta", beta)),
            steps: walked.map(|year| (year, take(&format!("q_step_{year}"), step))).collect(),
            step_variance: variance.unwrap_or(0.0),
        }
    }

    pub fn index_fleets(&self, fleet: usize) -> Vec<usize> {
        let cell = self.options.cell(fleet, DataKind::Index, "with_fleets");
        let names = cell.text().unwrap_or_default().split_whitespace();
        let mut others = BTreeSet::from_iter(names.filter_map(|name| self.list.named(name, cell)));
        others.remove(&fleet);
        let is_survey = |&each: &usize| self.list.rows[each].kind == Some(FleetKind::Survey);
        let has_survey = !others.is_empty() && others.iter().chain([&fleet]).any(is_survey);
        let cause = "selectivities are joined by their F, which a survey does not have";
        cell.error_if(has_survey, cause);
        others.into_iter().collect()
    }
}
