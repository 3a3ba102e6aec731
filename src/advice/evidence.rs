//! New index values, as weights on the replicates that predicted them.

use crate::assessment::LaterIndex;
use crate::math::{moments, quantiles};
use crate::random::{Purpose, stream};
use libm::{exp, log};
use rand::RngExt;
use serde::Serialize;

/// In standard deviations of the prediction and the observation together.
const SURPRISE: f64 = 3.0;
/// With a smaller share of the replicates in effect, the values fit almost none of them.
const LEAST_SHARE: f64 = 0.002;
const FEWEST: f64 = 5.0;

/// What new index values made of the replicates.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Evidence {
    /// How many replicates were weighed.
    pub weighed: usize,
    /// `(Σw)² / Σw²`: how many of equal weight would tell as much.
    pub effective: f64,
    /// One for each value.
    pub values: Vec<Expectation>,
}

/// An index value, beside what the replicates predicted before they were weighed.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Expectation {
    /// The series' name.
    pub index: String,
    /// When it was observed.
    pub year: i32,
    /// What was.
    pub value: f64,
    /// The predictions' 5th, 50th and 95th percentiles.
    pub predicted: [f64; 3],
    /// False for a series that the fit gave no weight.
    pub is_used: bool,
    /// Whether it lies far outside what the predictions and its own error allow.
    pub is_surprising: bool,
}

pub(crate) struct Prediction<'a> {
    pub name: &'a str,
    pub given: LaterIndex,
    /// Of the logarithm; infinite for a series without weight.
    pub variance: f64,
    /// By replicate.
    pub predicted: Vec<f64>,
}

impl Evidence {
    /// Whether the values, together or one by one, fit almost none of the replicates.
    pub fn disagrees(&self) -> bool {
        let least = (LEAST_SHARE * self.weighed as f64).max(FEWEST);
        self.effective < least || self.values.iter().any(|value| value.is_surprising)
    }
}

/// Weighs the replicates by the values' lognormal likelihood, and draws `count` of them, in order.
pub(crate) fn weigh(
    predictions: Vec<Prediction>,
    count: usize,
    seed: u64,
) -> (Evidence, Vec<usize>) {
    let mut misfits = vec![0.0; predictions.first().map_or(0, |first| first.predicted.len())];
    let values =
        predictions.into_iter().map(|Prediction { name, given, variance, mut predicted }| {
            // A replicate with no fish left predicts 0, and must get a weight too.
            let residual = |predicted: &f64| log(given.value / predicted.max(1e-12 * given.value));
            let residuals = Vec::from_iter(predicted.iter().map(residual));
            let add = |(misfit, off): (&mut f64, &f64)| *misfit += 0.5 * off * off / variance;
            misfits.iter_mut().zip(&residuals).for_each(add);
            // Collapsed replicates make a long tail, so each side is measured by its own percentile.
            let [low, middle, high] = quantiles(&mut residuals.clone(), [0.16, 0.5, 0.84]);
            let spread = if middle > 0.0 { middle - low } else { high - middle };
            let spread = if spread > 0.0 { spread } else { moments(&residuals).1.max(0.0) };
            Expectation {
                index: name.to_owned(),
                year: given.year,
                value: given.value,
                predicted: quantiles(&mut predicted, [0.05, 0.5, 0.95]),
                is_used: variance.is_finite(),
                is_surprising: middle.abs() > SURPRISE * (spread * spread + variance).sqrt(),
            }
        });
    let values = values.collect();
    let least = misfits.iter().copied().fold(f64::INFINITY, f64::min);
    let weights = Vec::from_iter(misfits.iter().map(|misfit| exp(least - misfit)));
    let total: f64 = weights.iter().sum();
    let effective = total * total / weights.iter().map(|weight| weight * weight).sum::<f64>();
    // Systematic resampling: one random offset, and then even steps through the weights.
    let offset: f64 = stream(seed, Purpose::Resampling, 0).random();
    let (mut chosen, mut passed) = (0, weights[0]);
    let picks = (0..count).map(|pick| {
        while passed < (pick as f64 + offset) * total / count as f64 && chosen + 1 < weights.len() {
            chosen += 1;
            passed += weights[chosen];
        }
        chosen
    });
    (Evidence { weighed: weights.len(), effective, values }, picks.collect())
}
