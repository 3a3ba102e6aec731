//! The checks: their statistics, BAM's own peels, and that each can both pass and fail.

mod command_line;
mod grades;
mod jobs;
mod peels;
mod verdicts;

use crate::support::Tables;
use otolith::assessment::Opened;
use otolith::diagnostics::Grade;
use otolith::diagnostics::{Check, Findings, Options, Plan};
use otolith::fit::{FitOptions, fit};
use otolith::presentation::{Chapter, Weights, checks};
use otolith::results::Results;

/// A stock with its base fit, and some checks of it.
pub struct Checked {
    pub plan: Plan,
    pub findings: Findings,
    pub results: Results,
}

impl Checked {
    pub fn planned(opened: &Opened, options: Options) -> Self {
        let base = fit(&opened.assessment, FitOptions::without_hessian(), &mut |_| {});
        assert!(base.converged());
        let plan = otolith::formats::plan_checks(opened, &base.values, options);
        Self { findings: Findings::new(&plan), plan, results: Results::new(opened, &base) }
    }

    pub fn new(opened: &Opened, options: Options) -> Self {
        let planned = Self::planned(opened, options);
        Self { findings: Findings::gather(&planned.plan, 2, || {}), ..planned }
    }

    pub fn only(tables: &Tables, check: Check) -> Self {
        Self::new(&tables.open(), Options::only(&[check]))
    }

    pub fn chapters(&self) -> Vec<Chapter> {
        checks::chapters(&self.plan, &self.findings, &self.results, Weights::AsReported)
    }

    pub fn json(&self) -> serde_json::Value {
        checks::json(&self.plan, &self.findings, &self.chapters())
    }

    #[track_caller]
    pub fn assert_verdict(&self, check: Check, grade: Grade, words: &str) {
        let chapter = self.chapters().into_iter().find(|one| one.id == check.key()).unwrap();
        let verdict = chapter.verdict.as_ref().unwrap();
        assert!(verdict.grade == grade && verdict.finding.contains(words), "{}", chapter.text());
    }
}

/// Multiplies the values of a table of removals or indices, by fleet and year.
pub fn scaled(tables: Tables, table: &str, factor: impl Fn(&str, i32) -> f64) -> Tables {
    tables.edit(table, |cells| {
        let factor = factor(&cells[0], cells[1].parse().unwrap());
        cells[2] = (cells[2].parse::<f64>().unwrap() * factor).to_string();
        true
    })
}

/// Every check, with few runs of each.
fn small() -> Options {
    Options { peels: 3, profile_points: 5, jitters: 3, self_tests: 10, ..Options::default() }
}
