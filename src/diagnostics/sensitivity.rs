//! Sensitivity runs: the assessment refitted under other assumptions.

use super::{Attempt, Grade, Run, RunResult, RunStatus, Tally, refit, reweight};
use crate::assessment::{Assessment, Opened, Parameter, Problem, Problems};
use indexmap::IndexMap;
use serde::Serialize;
use std::collections::HashMap;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// The bounds let a plan be shared among threads, and outlive a job that panics.
type Changer =
    dyn Fn(&Opened) -> Result<Variant, Problems> + Send + Sync + UnwindSafe + RefUnwindSafe;

/// One run's changes, from whatever file describes them.
pub(crate) struct SensitivityCase {
    pub name: String,
    pub changes: String,
    /// Makes them. It may be slow, so it waits for the run's job.
    pub variant: Box<Changer>,
}

/// The sensitivity runs that a plan is to make.
pub(crate) struct SensitivityCases {
    pub runs: Vec<SensitivityCase>,
    /// Whether the stock names none, so that these are the usual runs.
    pub are_defaults: bool,
    pub notes: Vec<Problem>,
}

/// The runs, or the faults that kept them from being read.
pub(super) type Table = Result<SensitivityCases, Problems>;

/// The stock as one run has it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variant {
    /// What the run fits.
    pub assessment: Assessment,
    /// The series to reweight, where an empty list means all; `None` to keep the weights.
    pub reweighted: Option<Vec<String>>,
    /// What the reader says of the changed tables, and did not say of the stock's own.
    pub notes: Vec<String>,
}

/// The runs under other assumptions.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SensitivitySet<'a> {
    /// How far its jobs have got.
    pub runs: Tally,
    /// Whether the stock names none, so that these are the usual runs.
    pub are_defaults: bool,
    /// The report's figures for the base run, by quantity.
    pub published: IndexMap<&'static str, f64>,
    /// In the order of their table.
    pub sensitivities: Vec<SensitivityRun<'a>>,
    /// The report's figures for runs that are neither among these nor scenarios, by name.
    pub published_only: IndexMap<&'a str, IndexMap<&'static str, f64>>,
    /// Notes on the table, or the faults that kept it from being read.
    pub warnings: Vec<String>,
}

/// One run under other assumptions.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SensitivityRun<'a> {
    /// As its table spells it.
    pub name: &'a str,
    /// In words.
    pub changes: String,
    /// Its fit.
    #[serde(flatten)]
    pub attempt: Attempt<'a>,
    /// The report's figures for it, by quantity.
    pub published: IndexMap<&'static str, f64>,
}

/// The statuses that the runs find, beside the base fit's.
pub(crate) struct StatusSpread<'a> {
    /// How many runs have a status.
    pub count: usize,
    /// The names of those whose status is not the base fit's.
    pub dissenting: Vec<&'a str>,
    /// The lowest and the highest spawning stock over its target.
    pub ssb_ratios: [f64; 2],
    /// The lowest and the highest F over its limit.
    pub f_ratios: [f64; 2],
}

pub(super) fn run(opened: &Opened, base: &[f64], case: &SensitivityCase) -> RunResult {
    let variant = (case.variant)(opened)?;
    let names = opened.assessment.parameters.iter().map(|parameter| parameter.name.as_str());
    let known: HashMap<&str, f64> = names.zip(base.iter().copied()).collect();
    let start = |parameter: &Parameter| known.get(&*parameter.name).copied().unwrap_or(f64::NAN);
    let warm: Vec<f64> = variant.assessment.parameters.iter().map(start).collect();
    let fit = refit::thoroughly(&variant.assessment, &warm)?;
    let mut run = match &variant.reweighted {
        Some(chosen) => reweight::run(&variant.assessment, &fit.values, chosen)?,
        None => refit::estimates(&variant.assessment, &fit, (&opened.assessment, base))?,
    };
    run.notes.extend(variant.notes);
    Ok(run)
}

impl<'a> SensitivitySet<'a> {
    pub(super) fn new(opened: &'a Opened, table: &'a Table, attempts: &[Attempt<'a>]) -> Self {
        let runs = table.iter().flat_map(|table| &table.runs).zip(attempts);
        let sensitivities = runs.map(|(run, &attempt)| SensitivityRun {
            name: &run.name,
            changes: run.changes.clone(),
            attempt,
            published: published(opened, Some(&run.name)),
        });
        let scenarios = opened.scenarios.iter().flat_map(|table| &table.content.list);
        let names = table.iter().flat_map(|table| &table.runs).map(|run| &*run.name);
        let known: Vec<String> =
            names.chain(scenarios.map(|one| &*one.name)).map(str::to_lowercase).collect();
        let others = opened.published.iter().filter_map(|figure| figure.run.as_deref());
        let others = others.filter(|name| !known.contains(&name.to_lowercase()));
        let others = others.map(|name| (name, published(opened, Some(name))));
        let said = table.as_ref().map_or_else(|problems| &problems.0, |table| &table.notes);
        Self {
            runs: Tally::of(attempts),
            are_defaults: table.as_ref().is_ok_and(|table| table.are_defaults),
            published: published(opened, None),
            sensitivities: sensitivities.collect(),
            published_only: others.filter(|(_, figures)| !figures.is_empty()).collect(),
            warnings: said.iter().map(ToString::to_string).collect(),
        }
    }

    /// `None` unless the base fit and some run have a status.
    pub(crate) fn spread(&self, base: &Run) -> Option<StatusSpread<'a>> {
        let base = base.status.as_ref()?;
        let runs = self.sensitivities.iter().filter_map(|run| Some((run.name, run.status()?)));
        let span = |ratio: fn(&RunStatus) -> f64| {
            let ratios = runs.clone().map(|(_, status)| ratio(status));
            Some([ratios.clone().reduce(f64::min)?, ratios.reduce(f64::max)?])
        };
        let dissenting = runs.clone().filter(|(_, status)| !status.has_verdicts_of(base));
        Some(StatusSpread {
            count: runs.clone().count(),
            dissenting: dissenting.map(|(name, _)| name).collect(),
            ssb_ratios: span(|status| status.ssb_ratio)?,
            f_ratios: span(|status| status.f_ratio)?,
        })
    }

    /// It passes if every run has the base fit's status, and fails if over half have another.
    pub fn grade(&self, base: &Run) -> Grade {
        let Some(spread) = self.spread(base) else { return Grade::Open };
        let (dissent, count) = (spread.dissenting.len(), spread.count);
        let is_whole = dissent == 0 && count == self.runs.converged();
        if 2 * dissent > count { Grade::Failed } else { Grade::passed_if(is_whole) }
    }
}

impl<'a> SensitivityRun<'a> {
    /// `None` without a fit, or without a reference point.
    pub fn status(&self) -> Option<&'a RunStatus> {
        self.attempt.run()?.status.as_ref()
    }
}

/// A stock whose assumptions have been changed is no longer the one that was published.
fn published(opened: &Opened, run: Option<&str>) -> IndexMap<&'static str, f64> {
    let figures = opened.published.iter().filter(|figure| {
        figure.run.as_deref().map(str::to_lowercase) == run.map(str::to_lowercase)
            && figure.year.is_none_or(|year| year == opened.assessment.years.last)
            && opened.settings.is_empty()
            && opened.left_out.is_empty()
    });
    figures.map(|figure| (figure.quantity, figure.value)).collect()
}
