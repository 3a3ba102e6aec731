//! Several indices as one, by Conn's hierarchical model.
//!
//! `ln U = ν(year) + χ(index) + error`, where each index is scaled to a mean of 1 and the error's
//! variance is that of its CV plus a process variance of the index's own. An index that strays
//! from the rest gets a large process variance, and so little say. The posterior is sampled by
//! Gibbs's method from a fixed seed.

use super::{Index, Reading, Stock, StockError};
use crate::random::{Purpose, normal, stream};
use libm::{exp, log, log1p};
use rand::RngExt;
use serde::Serialize;
use std::collections::BTreeSet;

const BURN_IN: usize = 500;
const DRAWS: usize = 6000;
/// The priors: normal about 0 for `ν` and `χ`, and uniform for a process error's deviation.
const YEAR_SD: f64 = 1.0;
const SCALE_SD: f64 = 0.5;
const PROCESS_SD: (f64, f64) = (0.01, 5.0);

/// Several indices as one.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Combined {
    /// Those in which any of them was observed.
    pub year: Vec<i32>,
    /// With a mean of 1.
    pub value: Vec<f64>,
    /// Of each year's posterior.
    pub cv: Vec<f64>,
    /// Each index's name, and the standard deviation of its process error.
    pub process_errors: Vec<(String, f64)>,
}

struct Member {
    /// The position of its year, its scaled logarithm, and its sampling variance.
    values: Vec<(usize, f64, f64)>,
    scale: f64,
    process_sd: f64,
}

/// The stock to fit. Estimates of the biomass itself, whose q is fixed, stay apart.
pub(super) fn if_asked(given: &Stock) -> Result<(Stock, Option<Combined>), StockError> {
    let mut stock = given.clone();
    if !given.combines_indices {
        return Ok((stock, None));
    }
    let (relative, absolute): (Vec<_>, Vec<_>) = given.used_indices().partition(|it| it.q.estimate);
    if relative.len() < 2 {
        return Err(StockError::TooFewToCombine);
    } else if relative.iter().any(|index| index.timing != relative[0].timing) {
        return Err(StockError::MixedTimings);
    }
    let (timing, combined) = (relative[0].timing, combine(given, &relative));
    let points = combined.year.iter().zip(&combined.value).zip(&combined.cv);
    let readings = points.map(|((&year, &value), &cv)| Reading { year, value, cv: Some(cv) });
    let index = Index { timing, ..Index::new("combined", "Combined index", readings.collect()) };
    stock.indices = std::iter::once(index).chain(absolute.into_iter().cloned()).collect();
    stock.combines_indices = false;
    stock.validate()?;
    Ok((stock, Some(combined)))
}

fn combine(stock: &Stock, indices: &[&Index]) -> Combined {
    let used = indices.iter().flat_map(|index| index.used(stock.years));
    let year = Vec::from_iter(BTreeSet::from_iter(used.map(|reading| reading.year)));
    let member = |index: &&Index| {
        let readings: Vec<Reading> = index.used(stock.years).collect();
        let mean = readings.iter().map(|each| each.value).sum::<f64>() / readings.len() as f64;
        let values = readings.iter().map(|each| {
            let cv = each.cv.unwrap_or(0.0) / index.weighting.weight;
            let position = year.partition_point(|&known| known < each.year);
            (position, log(each.value / mean), log1p(cv * cv))
        });
        Member { values: values.collect(), scale: 0.0, process_sd: 0.3 }
    };
    let mut members: Vec<Member> = indices.iter().map(member).collect();
    let mut random = stream(0, Purpose::Trial, 0);
    let (mut sums, mut process_sums) = (vec![(0.0, 0.0); year.len()], vec![0.0; members.len()]);
    for draw in 0..BURN_IN + DRAWS {
        let trend = draw_trend(&members, year.len(), &mut random);
        members.iter_mut().for_each(|member| member.redraw(&trend, &mut random));
        if draw >= BURN_IN {
            // The level of the trend is arbitrary, and must not add to its CVs.
            let level = exp(trend.iter().sum::<f64>() / trend.len() as f64);
            for (sum, &log_value) in sums.iter_mut().zip(&trend) {
                let value = exp(log_value) / level;
                *sum = (sum.0 + value, sum.1 + value * value);
            }
            process_sums.iter_mut().zip(&members).for_each(|(sum, index)| *sum += index.process_sd);
        }
    }
    let (count, total) = (DRAWS as f64, sums.iter().map(|sum| sum.0).sum::<f64>());
    let names = indices.iter().map(|index| index.name.clone());
    let process_errors = names.zip(process_sums.iter().map(|sum| sum / count)).collect();
    let cvs = sums.iter().map(|(sum, squares)| (count * squares / (sum * sum) - 1.0).sqrt());
    let value = sums.iter().map(|sum| sum.0 * year.len() as f64 / total).collect();
    Combined { year, value, cv: cvs.collect(), process_errors }
}

/// From a normal posterior, given its precision and its precision-weighted sum.
fn draw_normal((precision, sum): (f64, f64), random: &mut impl rand::Rng) -> f64 {
    sum / precision + normal(random) / precision.sqrt()
}

fn draw_trend(members: &[Member], years: usize, random: &mut impl rand::Rng) -> Vec<f64> {
    let mut evidence = vec![(1.0 / (YEAR_SD * YEAR_SD), 0.0); years];
    for member in members {
        for &(year, value, variance) in &member.values {
            let precision = 1.0 / (variance + member.process_sd * member.process_sd);
            evidence[year].0 += precision;
            evidence[year].1 += precision * (value - member.scale);
        }
    }
    evidence.into_iter().map(|evidence| draw_normal(evidence, random)).collect()
}

impl Member {
    fn redraw(&mut self, trend: &[f64], random: &mut impl rand::Rng) {
        let mut evidence = (1.0 / (SCALE_SD * SCALE_SD), 0.0);
        for &(year, value, variance) in &self.values {
            let precision = 1.0 / (variance + self.process_sd * self.process_sd);
            evidence = (evidence.0 + precision, evidence.1 + precision * (value - trend[year]));
        }
        self.scale = draw_normal(evidence, random);
        // A Metropolis step in the logarithm, whose Jacobian is the first term.
        let log_density = |sd: f64| {
            self.values.iter().fold(log(sd), |sum, &(year, value, variance)| {
                let (error, variance) = (value - trend[year] - self.scale, variance + sd * sd);
                sum - (log(variance) + error * error / variance) / 2.0
            })
        };
        let proposed = self.process_sd * exp(0.5 * normal(random));
        if (PROCESS_SD.0..PROCESS_SD.1).contains(&proposed)
            && log(random.random()) < log_density(proposed) - log_density(self.process_sd)
        {
            self.process_sd = proposed;
        }
    }
}
