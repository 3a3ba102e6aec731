//! A production model and catch curves, as chapters.

mod data;
mod figures;
mod fits;
mod future;
mod status;
mod summary;

pub use crate::deprecated::report::production::*;
pub use data::{data_chapter, reading_chapter};

use super::Weights;
use super::format::significant;
use super::vocabulary::Scale;
use crate::input::Read;
use crate::production::{Fit, Intervals, Projection, Stock, Trial};
use serde_json::{Value, json};

/// A fit with its bootstrap so far, in one system of weights.
pub struct View<'a> {
    fit: &'a Fit,
    trials: &'a [Trial],
    intervals: Option<Intervals>,
    /// Of catch and biomass alike.
    scale: Scale,
}

impl<'a> View<'a> {
    pub fn new(fit: &'a Fit, trials: &'a [Trial], weights: Weights) -> Self {
        let unnamed = || Scale::unchanged("units of catch");
        let scale = fit.stock.unit.map_or_else(unnamed, |unit| Scale::of(unit, weights));
        Self { fit, trials, intervals: Intervals::new(fit, trials), scale }
    }

    pub fn intervals(&self) -> Option<&Intervals> {
        self.intervals.as_ref()
    }

    /// The fit's and the bootstrap's.
    pub fn warnings(&self) -> Vec<String> {
        let of_trials = self.intervals.iter().flat_map(|intervals| &intervals.warnings);
        self.fit.results.warnings.iter().chain(of_trials).cloned().collect()
    }

    /// What `otolith production --json` prints.
    pub fn json(&self, read: &Read<Stock>, seed: Option<u64>, projections: &[Projection]) -> Value {
        let mut json = json!(self.fit.results);
        json["warnings"] = json!(self.warnings());
        json["seed"] = json!(seed);
        json["bootstrap"] = json!(self.intervals);
        json["projections"] = json!(projections);
        json["notes"] = read.notes.iter().map(ToString::to_string).collect();
        json["defaults"] = json!(read.defaults);
        json
    }

    fn amount(&self, amount: f64) -> String {
        significant(amount * self.scale.factor, 4)
    }

    fn amounts(&self, amounts: &[f64]) -> Vec<f64> {
        amounts.iter().map(|amount| amount * self.scale.factor).collect()
    }

    /// A chart that is taken away carries the doubts with it.
    pub(crate) fn credit(&self) -> String {
        let results = &self.fit.results;
        let causes = results.causes.join(", ");
        let standing = match (results.converged, results.warnings.first()) {
            (false, _) => format!("THE FIT FAILED ({causes}): do not quote this chart"),
            (true, None) => "Production model, fitted by Otolith: not official advice".to_owned(),
            (true, Some(_)) => format!("Production model, not official advice. WARNING: {causes}"),
        };
        format!("{standing}. {}", results.name)
    }
}

pub(crate) fn points(
    years: impl IntoIterator<Item = i32>,
    values: &[f64],
) -> Vec<crate::chart::Point> {
    years.into_iter().map(f64::from).zip(values.iter().copied()).collect()
}
