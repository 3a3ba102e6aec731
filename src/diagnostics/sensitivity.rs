//! Sensitivity runs: the assessment refitted under other assumptions.

use super::{Attempt, Run, Tally, refit, reweight};
use crate::assessment::{Opened, Problems};
use crate::formats::tables::sensitivity::{Sensitivities, Sensitivity};
use indexmap::IndexMap;
use serde::Serialize;
use std::collections::HashMap;

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SensitivitySet<'a> {
    pub runs: Tally,
    pub are_defaults: bool,
    /// The report's figures for the base run, by quantity.
    pub published: IndexMap<&'static str, f64>,
    pub sensitivities: Vec<SensitivityRun<'a>>,
    /// The report's figures for runs that are neither among these nor scenarios, by name.
    pub published_only: IndexMap<&'a str, IndexMap<&'static str, f64>>,
    /// Notes on the table, or the faults that kept it from being read.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SensitivityRun<'a> {
    pub name: &'a str,
    pub changes: String,
    #[serde(flatten)]
    pub attempt: Attempt<'a>,
    pub published: IndexMap<&'static str, f64>,
}

pub(super) fn run(opened: &Opened, base: &[f64], sensitivity: &Sensitivity) -> Result<Run, String> {
    let variant =
        sensitivity.apply(opened).map_err(|problems| problems.to_string().replace('\n', "; "))?;
    let names = opened.assessment.parameters.iter().map(|parameter| parameter.name.as_str());
    let known: HashMap<&str, f64> = names.zip(base.iter().copied()).collect();
    let warm: Vec<f64> = (variant.assessment.parameters.iter())
        .map(|parameter| known.get(parameter.name.as_str()).copied().unwrap_or(f64::NAN))
        .collect();
    let fit = refit::thoroughly(&variant.assessment, &warm)?;
    let mut run = match &variant.reweighted {
        Some(chosen) => reweight::run(&variant.assessment, &fit.values, chosen)?,
        None => refit::estimates(&variant.assessment, &fit, (&opened.assessment, base))?,
    };
    run.notes.extend(variant.notes);
    Ok(run)
}

impl<'a> SensitivitySet<'a> {
    pub(super) fn new(
        opened: &'a Opened,
        table: &'a Result<Sensitivities, Problems>,
        attempts: &[Attempt<'a>],
    ) -> Self {
        let runs = table.iter().flat_map(|table| &table.runs).zip(attempts);
        let sensitivities = runs.map(|(run, &attempt)| SensitivityRun {
            name: &run.name,
            changes: run.description(),
            attempt,
            published: published(opened, Some(&run.name)),
        });
        let scenarios = opened.scenarios.iter().flat_map(|table| &table.content.list);
        let own = table.iter().flat_map(|table| &table.runs).map(|run| &run.name);
        let known: Vec<String> =
            own.chain(scenarios.map(|one| &one.name)).map(|name| name.to_lowercase()).collect();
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
