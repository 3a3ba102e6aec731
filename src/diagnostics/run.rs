//! What is kept of one job. No number here is NaN or infinite, so JSON carries it exactly.

use super::failure::RunError;
use crate::assessment::Assessment;
use crate::benchmarks::Benchmarker;
use crate::model::Model;
use crate::results::{Series, Status, Units, keyed};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// Objectives that differ by less are of one optimum.
pub const SAME_OBJECTIVE: f64 = 0.01;

pub type RunResult = Result<Run, RunError>;

/// What one job sends back.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// The job's place in its plan.
    pub index: usize,
    /// Where a profile held its quantity.
    pub value: Option<f64>,
    /// A fit that converged, or the text of its [`RunError`], which is what crosses between workers.
    pub result: Result<Run, String>,
}

impl Outcome {
    /// Of a job that panicked, or whose worker died.
    pub fn crashed(index: usize) -> Self {
        Self { index, value: None, result: Err(RunError::Crashed.to_string()) }
    }
}

/// The estimates of one fit. Each check fills only the lists that it needs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Run {
    /// The negative log-likelihood, with priors and penalties.
    pub objective: f64,
    /// `None` without a reference point.
    pub status: Option<RunStatus>,
    /// Unfished recruits.
    pub r0: f64,
    /// `None` if recruits do not depend on the spawning stock.
    pub steepness: Option<f64>,
    /// A run may measure spawning stock otherwise than the base fit does.
    pub ssb_unit: String,
    /// Likewise.
    pub yield_unit: String,
    /// By year.
    pub series: RunSeries,
    /// Under the keys of a fit's results.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub benchmarks: IndexMap<String, Option<f64>>,
    /// The terms of the objective.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub likelihood: IndexMap<String, f64>,
    /// Of a jitter that beat the base fit.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub parameters: IndexMap<String, f64>,
    /// Of a peel: the indices of the year after its last.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub predictions: Vec<Prediction>,
    /// Of a run that was reweighted.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub weights: Vec<SeriesWeight>,
    /// Clauses, without capitals or full stops.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
}

/// A fit's status, with the benchmarks that it is measured against.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RunStatus {
    /// `msy`, or a proxy such as `spr30`.
    pub reference_point: String,
    /// The limit of F, a year.
    pub f_reference: f64,
    /// The target spawning stock.
    pub ssb_reference: f64,
    /// The landings at that target.
    pub yield_reference: f64,
    /// The last year's spawning stock over the target.
    pub ssb_ratio: f64,
    /// Current F over the limit.
    pub f_ratio: f64,
    /// Whether the spawning stock is below MSST.
    pub overfished: bool,
    /// Whether F is above the limit.
    pub overfishing: bool,
}

/// By year, under the keys of a fit's series. The ratios are empty when there is no status.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RunSeries {
    /// Calendar years, in order.
    pub year: Vec<i32>,
    /// Spawning stock, in the run's `ssb_unit`.
    pub ssb: Vec<f64>,
    /// On the most fished age.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub f: Vec<f64>,
    /// Fish of the first age.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub recruits: Vec<f64>,
    /// In tonnes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub biomass: Vec<f64>,
    /// Spawning per recruit, as a share of the unfished.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub spr: Vec<f64>,
    /// Spawning stock over the target.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ssb_ratio: Vec<f64>,
    /// F over the limit.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub f_ratio: Vec<f64>,
    /// In the run's `yield_unit`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub landings: Vec<f64>,
    /// Dead ones, in the same unit.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub discards: Vec<f64>,
}

/// An index in the year after a peel's last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Prediction {
    /// The fleet's id.
    pub fleet: String,
    /// The year that is predicted.
    pub year: i32,
    /// The index that the peel did not see.
    pub observed: f64,
    /// The peel's value for it.
    pub predicted: f64,
    /// The index's last value in the peel.
    pub naive: f64,
    /// Of the logarithm of the observation, as the likelihood weighs it.
    pub sd: f64,
}

/// A series after reweighting.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SeriesWeight {
    /// As the likelihood's components are named.
    pub series: String,
    /// Its new weight.
    pub weight: f64,
    /// The standard deviation of its normalised residuals at that weight.
    pub sdnr: f64,
}

impl RunStatus {
    /// Whether the two agree on being overfished and on overfishing.
    pub fn has_verdicts_of(&self, other: &Self) -> bool {
        (self.overfished, self.overfishing) == (other.overfished, other.overfishing)
    }
}

impl Run {
    /// The estimates at `values`, whether or not they mean anything.
    pub(super) fn at(assessment: &Assessment, values: &[f64]) -> Self {
        let mut model = Model::new(assessment);
        let objective = model.objective(values);
        let (state, units) = (model.state(), Units::of(assessment));
        let levels = Benchmarker::new(assessment).benchmarks(state);
        let status = Status::new(&levels, state.ssb()).zip(levels.reference.as_ref());
        let status = status.map(|(status, reference)| RunStatus {
            reference_point: status.reference_point,
            f_reference: reference.level.f,
            ssb_reference: reference.level.ssb,
            yield_reference: reference.level.landings,
            ssb_ratio: status.ssb_ratio,
            f_ratio: status.f_ratio,
            overfished: status.overfished,
            overfishing: status.overfishing,
        });
        let all = Series::new(assessment, state, &levels);
        let ratios = |ratios| if status.is_some() { ratios } else { Vec::new() };
        let series = RunSeries {
            year: all.year,
            ssb: all.ssb,
            f: all.f,
            recruits: all.recruits,
            biomass: all.biomass,
            spr: all.spr,
            ssb_ratio: ratios(all.ssb_ratio),
            f_ratio: ratios(all.f_ratio),
            landings: all.landings,
            discards: all.discards,
        };
        let benchmarks = keyed::values(&levels).into_iter().map(|v| v.is_finite().then_some(v));
        let notes = state.starts_collapsed().then(|| RunError::Collapsed.to_string());
        Self {
            objective,
            status,
            r0: state.stock_recruit().r0,
            steepness: assessment.recruitment.steepness.map(|id| values[id]),
            ssb_unit: units.ssb,
            yield_unit: units.landings.to_owned(),
            series,
            benchmarks: keyed::keys(&levels).into_iter().zip(benchmarks).collect(),
            likelihood: model.components().into_iter().collect(),
            notes: notes.into_iter().collect(),
            ..Self::default()
        }
    }

    /// The estimates at an optimum, unless they mean nothing.
    pub(super) fn new(assessment: &Assessment, values: &[f64]) -> RunResult {
        let run = Self::at(assessment, values);
        let RunSeries { ssb, f, recruits, biomass, spr, .. } = &run.series;
        let RunSeries { ssb_ratio, f_ratio, landings, discards, .. } = &run.series;
        let yearly = [ssb, f, recruits, biomass, spr, ssb_ratio, f_ratio, landings, discards];
        let levels = run.status.iter().flat_map(|s| [s.ssb_reference, s.yield_reference]);
        let numbers = yearly.into_iter().flatten().copied().chain(levels);
        if !numbers.chain([run.objective, run.r0]).all(f64::is_finite) {
            return Err(RunError::NotFinite);
        }
        // A collapse is the only note that a run has by now.
        if run.notes.is_empty() { Ok(run) } else { Err(RunError::Collapsed) }
    }

    /// For the checks that have many runs: spawning stock and the status alone.
    pub(super) fn brief(self) -> Self {
        let series =
            RunSeries { year: self.series.year, ssb: self.series.ssb, ..RunSeries::default() };
        Self { series, benchmarks: IndexMap::new(), likelihood: IndexMap::new(), ..self }
    }

    /// The spawning stock of its last year.
    pub fn last_ssb(&self) -> f64 {
        self.series.ssb.last().copied().unwrap_or(f64::NAN)
    }

    /// Whether it is overfished and overfishing as `other` is; `None` if either has no status.
    pub fn agrees_with(&self, other: &Self) -> Option<bool> {
        Some(self.status.as_ref()?.has_verdicts_of(other.status.as_ref()?))
    }
}
