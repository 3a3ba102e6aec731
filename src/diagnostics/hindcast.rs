//! The hindcast: each peel predicts the indices of the year after its last.

use super::peel::cut;
use super::{Attempt, Grade, ObservedSeries, Prediction, Tally};
use crate::assessment::{Assessment, Role};
use crate::model::Model;
use serde::Serialize;
use std::f64::consts::FRAC_2_PI;

const MOST_CATCH_ROUNDS: usize = 200;
/// In the logarithm of any removal.
const CATCH_TOLERANCE: f64 = 1e-8;
/// Where the peel's stock is too small for the next year's removals, a fleet's F stops here.
const HIGHEST_LOG_F: f64 = 1.6;

/// How well the peels predict the indices.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Hindcast {
    /// How far the peels have got.
    pub runs: Tally,
    /// Those that have a prediction.
    pub indices: Vec<IndexSkill>,
}

/// One index's errors, beside those of guessing that it stays as it was.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct IndexSkill {
    /// The fleet's id.
    pub fleet: String,
    /// The mean absolute error of the logarithm.
    pub error: f64,
    /// The same, of the guess.
    pub naive_error: f64,
    /// Their ratio, the mean absolute scaled error; `None` for an index that never moved.
    pub mase: Option<f64>,
    /// The mean error that the index's own noise would give a perfect model one time in twenty.
    pub noise_limit: f64,
    /// In order of year.
    pub predictions: Vec<Prediction>,
}

/// The peel's stock runs on for a year, with the removals that were then taken. Its recruits come
/// from the curve, and its selectivity and catchability stay as they were.
pub(super) fn predict(assessment: &Assessment, years: usize, values: &[f64]) -> Vec<Prediction> {
    let ahead = cut(assessment, years, years - 1);
    let (mut model, mut values) = (Model::new(&ahead), values.to_vec());
    let last = ahead.years.count() - 1;
    for _ in 0..MOST_CATCH_ROUNDS {
        model.predict_removals(&values);
        let mut largest_change: f64 = 0.0;
        for fit in model.removal_fits().filter(|fit| fit.year == last) {
            if ahead.parameters[fit.log_scale].role == Role::LogF {
                let log_f = &mut values[fit.log_scale];
                let wanted = (*log_f + libm::log(fit.observed / fit.predicted)).min(HIGHEST_LOG_F);
                largest_change = largest_change.max((wanted - *log_f).abs());
                *log_f = wanted;
            }
        }
        if largest_change < CATCH_TOLERANCE {
            break;
        }
    }
    model.objective(&values);
    let predictions = ObservedSeries::indices(&ahead, &model).into_iter().filter_map(|index| {
        let [.., before, next] = index.years[..] else { return None };
        let counts = next.year == ahead.years.last && index.weighting.emphasis > 0.0;
        (counts && next.predicted.is_finite() && next.predicted > 0.0).then(|| Prediction {
            fleet: ahead.fleets[index.fleet].id.clone(),
            year: next.year,
            observed: next.observed,
            predicted: next.predicted,
            naive: before.observed,
            sd: next.sd,
        })
    });
    predictions.collect()
}

/// The size of a normal error has the mean `sd √(2/π)` and the variance `sd² (1 − 2/π)`.
fn noise_limit(predictions: &[Prediction]) -> f64 {
    let sum = |power| predictions.iter().map(|one| one.sd.powi(power)).sum::<f64>();
    let (mean, variance) = (sum(1) * FRAC_2_PI.sqrt(), sum(2) * (1.0 - FRAC_2_PI));
    (mean + 1.645 * variance.sqrt()) / predictions.len() as f64
}

impl IndexSkill {
    /// Whether it is predicted well; `None` with too few predictions to tell.
    pub fn has_skill(&self) -> Option<bool> {
        (self.predictions.len() >= Hindcast::FEWEST_PREDICTIONS)
            .then_some(self.error < self.naive_error.max(Hindcast::SMALL_ERROR))
    }
}

impl Hindcast {
    /// An index with fewer is not judged.
    pub const FEWEST_PREDICTIONS: usize = 3;
    /// An error this small in the logarithm passes, however little the index moved.
    pub const SMALL_ERROR: f64 = 0.1;

    pub(super) fn new(assessment: &Assessment, peels: &[Attempt]) -> Self {
        let runs = peels.iter().rev().filter_map(|peel| peel.run());
        let all = runs.flat_map(|run| &run.predictions);
        let indices = assessment.fleets.iter().map(|fleet| {
            let predictions =
                Vec::from_iter(all.clone().filter(|one| one.fleet == fleet.id).cloned());
            let mean_error = |guess: fn(&Prediction) -> f64| {
                let error = |one: &Prediction| libm::log(one.observed / guess(one)).abs();
                predictions.iter().map(error).sum::<f64>() / predictions.len() as f64
            };
            let error = mean_error(|one| one.predicted);
            let naive_error = mean_error(|one| one.naive);
            let (fleet, noise_limit) = (fleet.id.clone(), noise_limit(&predictions));
            let mase = (naive_error > 0.0).then(|| error / naive_error);
            IndexSkill { fleet, error, naive_error, mase, noise_limit, predictions }
        });
        let indices = indices.filter(|index| !index.predictions.is_empty()).collect();
        Self { runs: Tally::of(peels), indices }
    }

    /// The indices that are predicted well, and those that are not.
    pub fn by_skill(&self) -> [Vec<&IndexSkill>; 2] {
        [Some(true), Some(false)]
            .map(|skill| self.indices.iter().filter(|index| index.has_skill() == skill).collect())
    }

    /// It fails if no index is predicted well, and one is missed by more than noise explains.
    pub fn grade(&self) -> Grade {
        let [good, bad] = self.by_skill();
        match (good.len(), bad.len()) {
            (0, 0) => Grade::Open,
            (0, _) if bad.iter().any(|index| index.error > index.noise_limit) => Grade::Failed,
            _ => Grade::passed_if(bad.is_empty()),
        }
    }
}
