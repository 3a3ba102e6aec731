//! Total mortality from the decline in a catch with age.

use crate::math::find_root;
use libm::{exp, log};
use serde::Serialize;

/// Total mortality a year.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Mortality {
    /// The instantaneous rate.
    pub z: f64,
    /// Of `z`.
    pub standard_error: f64,
    /// Of Chapman and Robson's estimator, before the correction that `z` has for bias.
    pub survival: f64,
}

/// Why some catches make no curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unusable {
    /// The estimator needs whole fish.
    #[error("the Chapman-Robson estimator needs counts of fish, and these are not whole numbers")]
    NotCounts,
    /// One is negative, or not a number.
    #[error("a catch must be a number, and not below 0")]
    NotACatch,
    /// Fewer than three ages have fish.
    #[error("a catch curve needs fish of at least three ages")]
    TooFewAges,
}

/// What the last of the ages stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tail {
    /// No older fish was caught.
    Open,
    /// It holds the older fish too.
    Pooled,
    /// Older fish were not counted.
    Cut,
}

/// By years past the age of full selection. An age that was not sampled has no entry.
pub(super) type Catches = [(f64, f64)];

pub(super) fn by_age(catches: &[f64]) -> Result<Vec<(f64, f64)>, Unusable> {
    if catches.iter().any(|catch| !catch.is_finite() || *catch < 0.0) {
        return Err(Unusable::NotACatch);
    }
    Ok(catches.iter().enumerate().map(|(age, &catch)| (age as f64, catch)).collect())
}

/// From the fish counted at consecutive ages, the first of which is fully selected.
pub fn chapman_robson(counts: &[f64]) -> Result<Mortality, Unusable> {
    counted(&by_age(counts)?, Tail::Open)
}

pub(super) fn counted(catches: &Catches, tail: Tail) -> Result<Mortality, Unusable> {
    if catches.iter().any(|(_, count)| count.fract() != 0.0) {
        return Err(Unusable::NotCounts);
    }
    geometric(catches, tail)
}

/// From catches in any unit at consecutive ages. An age with none has no logarithm, and is left out.
pub fn regression(catches: &[f64]) -> Result<Mortality, Unusable> {
    log_linear(&by_age(catches)?)
}

fn caught(catches: &Catches) -> Result<Vec<(f64, f64)>, Unusable> {
    let caught: Vec<_> = catches.iter().copied().filter(|&(_, catch)| catch > 0.0).collect();
    if caught.len() < 3 { Err(Unusable::TooFewAges) } else { Ok(caught) }
}

/// The standard error is widened where the counts scatter more than a random sample would, as
/// uneven year classes make them (Smith et al. 2012).
pub(super) fn geometric(catches: &Catches, tail: Tail) -> Result<Mortality, Unusable> {
    let found = of_random_sample(catches, tail)?;
    let widening = dispersion(catches, tail, found.survival).max(1.0).sqrt();
    Ok(Mortality { standard_error: found.standard_error * widening, ..found })
}

/// Pearson's chi-square about the geometric law, for each degree of freedom.
fn dispersion(catches: &Catches, tail: Tail, survival: f64) -> f64 {
    // Measured from the likeliest age, so that no term overflows.
    let from = catches[if survival > 1.0 { catches.len() - 1 } else { 0 }].0;
    let mut shares = Vec::from_iter(catches.iter().map(|(age, _)| libm::pow(survival, age - from)));
    if tail == Tail::Pooled {
        shares[catches.len() - 1] /= 1.0 - survival;
    }
    let scale = catches.iter().map(|(_, count)| count).sum::<f64>() / shares.iter().sum::<f64>();
    let pairs = catches.iter().zip(shares).map(|(&(_, count), share)| (count, scale * share));
    let terms = pairs.map(|(count, expected)| (count - expected).powi(2) / expected);
    terms.filter(|term| term.is_finite()).sum::<f64>() / (catches.len() - 1) as f64
}

/// With `N` fish whose coded ages sum to `T`, survival is `T/(N + T − 1)`. A pooled or a cut
/// tail has no such formula, and gets the maximum likelihood of the same geometric law.
fn of_random_sample(catches: &Catches, tail: Tail) -> Result<Mortality, Unusable> {
    caught(catches)?;
    let fish: f64 = catches.iter().map(|&(_, count)| count).sum();
    let ages: f64 = catches.iter().map(|&(age, count)| age * count).sum();
    let pooled = catches[catches.len() - 1].1;
    let (survival, bias, deaths) = match tail {
        Tail::Cut => return Ok(truncated(catches, fish, ages / fish)),
        Tail::Pooled if pooled > 0.0 => (ages / (ages + fish - pooled), 0.0, fish - pooled),
        Tail::Open | Tail::Pooled => {
            let bias = (fish - 1.0) * (fish - 2.0) / (fish * (ages + 1.0) * (fish + ages - 1.0));
            (ages / (fish + ages - 1.0), bias, fish)
        }
    };
    let standard_error = (1.0 - survival) / (deaths * survival).sqrt();
    Ok(Mortality { z: -log(survival) - bias, standard_error, survival })
}

/// The Z at which the sampled ages have this mean.
fn truncated(catches: &Catches, fish: f64, mean_age: f64) -> Mortality {
    let spread = |z: f64| {
        // Measured from the likeliest age, so that no term overflows.
        let from = catches[if z < 0.0 { catches.len() - 1 } else { 0 }].0;
        let moment = |power| -> f64 {
            catches.iter().map(|&(age, _)| age.powi(power) * exp(-z * (age - from))).sum()
        };
        let mean = moment(1) / moment(0);
        (mean, moment(2) / moment(0) - mean * mean)
    };
    let z = find_root(|z| spread(z).0 - mean_age, -10.0, 10.0);
    Mortality { z, standard_error: 1.0 / (fish * spread(z).1).sqrt(), survival: exp(-z) }
}

pub(super) fn log_linear(catches: &Catches) -> Result<Mortality, Unusable> {
    let points: Vec<_> = caught(catches)?.iter().map(|&(age, catch)| (age, log(catch))).collect();
    let count = points.len() as f64;
    let sum = |term: &dyn Fn(f64, f64) -> f64| points.iter().map(|&(x, y)| term(x, y)).sum::<f64>();
    let (mean_x, mean_y) = (sum(&|x, _| x) / count, sum(&|_, y| y) / count);
    let spread = sum(&|x, _| (x - mean_x).powi(2));
    let slope = sum(&|x, y| (x - mean_x) * (y - mean_y)) / spread;
    let misfit = sum(&|x, y| (y - mean_y - slope * (x - mean_x)).powi(2));
    let standard_error = (misfit / (count - 2.0) / spread).sqrt();
    Ok(Mortality { z: -slope, standard_error, survival: exp(slope) })
}
