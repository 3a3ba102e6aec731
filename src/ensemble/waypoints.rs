//! Where a trial's search starts.
//!
//! Drawn inputs move the optimum much further than redrawn data do. So the real data are fitted
//! at waypoints spread over the draws, and a trial starts from a local regression on those near
//! it. Which waypoints a trial uses depends on its index alone.

use super::Recipe;
use crate::fit::{Refitter, Start};
use crate::math::Symmetric;
use crate::random::{Purpose, stream};
use nalgebra::{DMatrix, DVector};
use std::sync::OnceLock;

/// Beside the mean draw and a step along each input, these are chosen from a pool of draws.
const SPREAD: usize = 60;
const POOL: usize = 400;
/// Waypoints are added as the trials go, so that a short run does not pay for them all.
const TRIALS_EACH: usize = 4;
/// Later waypoints keep no inverse Hessian once those before them hold this many numbers.
const MOST_CELLS: usize = 2_000_000;
const NEIGHBOURS: usize = 40;
/// How much it counts to follow a slope, and a bend, beside staying with the nearest waypoint.
const SLOPE_WEIGHT: f64 = 1e4;
const BEND_WEIGHT: f64 = 600.0;

struct Waypoint {
    draws: Vec<f64>,
    values: Vec<f64>,
    inverse: Option<Symmetric>,
}

struct Map {
    /// What a unit of each input counts for in a distance.
    scales: Vec<f64>,
    spread: Vec<Vec<f64>>,
}

pub(super) struct Waypoints {
    pub recipe: Recipe,
    pub refitter: Refitter,
    pool: Vec<Vec<f64>>,
    /// The mean draw, then the same with each input raised in turn.
    cross: Vec<Vec<f64>>,
    map: OnceLock<Map>,
    /// `None` where the fit failed.
    fits: Vec<OnceLock<Option<Waypoint>>>,
}

fn distance(scales: &[f64], a: &[f64], b: &[f64]) -> f64 {
    let steps = scales.iter().zip(a.iter().zip(b)).map(|(scale, (a, b))| scale * (a - b));
    steps.map(|step| step * step).sum::<f64>().sqrt()
}

fn cross(pool: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let inputs = pool.first().map_or(0, Vec::len);
    let column = |input: usize| pool.iter().map(move |draws| draws[input]);
    let mean = Vec::from_iter((0..inputs).map(|input| column(input).sum::<f64>() / POOL as f64));
    let mut cross = vec![mean; if inputs > 0 { inputs + 1 } else { 0 }];
    for input in 0..inputs {
        let mut sorted: Vec<f64> = column(input).collect();
        sorted.sort_by(f64::total_cmp);
        cross[input + 1][input] = sorted[POOL * 5 / 6];
    }
    cross
}

/// Weights that sum to 1 and all but reproduce any quadratic, for points at these offsets from the
/// place wanted. The nearest is one unit away.
fn weights(offsets: &[Vec<f64>]) -> Option<Vec<f64>> {
    let costs = DMatrix::from_fn(offsets.len(), offsets.len(), |row, column| {
        let product: f64 = offsets[row].iter().zip(&offsets[column]).map(|(a, b)| a * b).sum();
        let square = product * product;
        let remoteness = if row == column { square * square } else { 0.0 };
        SLOPE_WEIGHT * product + BEND_WEIGHT * square + remoteness
    });
    let shares = costs.cholesky()?.solve(&DVector::repeat(offsets.len(), 1.0));
    let total: f64 = shares.iter().sum();
    Some(shares.iter().map(|share| share / total).collect())
}

impl Waypoints {
    pub fn new(recipe: Recipe, refitter: Refitter) -> Self {
        let mut random = stream(0, Purpose::Waypoint, 0);
        let pool: Option<Vec<_>> = (0..POOL).map(|_| recipe.draw_inputs(&mut random)).collect();
        let pool = pool.unwrap_or_default();
        let cross = cross(&pool);
        let count = if cross.is_empty() { 0 } else { cross.len() + SPREAD };
        let fits = (0..count).map(|_| OnceLock::new()).collect();
        Self { recipe, refitter, pool, cross, map: OnceLock::new(), fits }
    }

    pub fn guess_for_trial(&self, index: usize, draws: &[f64]) -> Option<Start> {
        let known = (index / TRIALS_EACH).min(self.fits.len());
        (known >= self.cross.len().max(1)).then(|| self.guess(known, draws))?
    }

    /// From the first `known` waypoints, which include the cross.
    fn guess(&self, known: usize, draws: &[f64]) -> Option<Start> {
        let scales = &self.map().scales;
        let fitted = (0..known).filter_map(|position| self.waypoint(position));
        let mut near: Vec<_> =
            fitted.map(|point| (distance(scales, &point.draws, draws), point)).collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let inverse = near.iter().find_map(|(_, point)| point.inverse.as_ref());
        let inverse = inverse.unwrap_or(&self.refitter.start.as_ref()?.inverse).clone();
        near.truncate(NEIGHBOURS);

        let &(unit, nearest) = near.first()?;
        let offset = |point: &Waypoint| {
            let inputs = point.draws.iter().zip(draws).zip(scales);
            inputs.map(|((there, here), scale)| (there - here) * scale / unit).collect()
        };
        let offsets: Vec<Vec<f64>> = near.iter().map(|(_, point)| offset(point)).collect();
        let blend = |weights: Vec<f64>| {
            let term = |id: usize, at: usize| weights[at] * near[at].1.values[id];
            let value = |id| (0..near.len()).map(|at| term(id, at)).sum();
            (0..nearest.values.len()).map(value).collect()
        };
        let weights = weights(&offsets).filter(|all| all.iter().all(|weight| weight.is_finite()));
        Some(Start { values: weights.map_or_else(|| nearest.values.clone(), blend), inverse })
    }

    fn waypoint(&self, position: usize) -> Option<&Waypoint> {
        self.fits[position].get_or_init(|| self.fit(position)).as_ref()
    }

    fn fit(&self, position: usize) -> Option<Waypoint> {
        let (draws, from) = if let Some(draws) = self.cross.get(position) {
            let centre = (position > 0).then(|| self.waypoint(0)).flatten();
            let centre = centre.and_then(|point| {
                Some(Start { values: point.values.clone(), inverse: point.inverse.clone()? })
            });
            (draws, centre.or_else(|| self.refitter.start.clone())?)
        } else {
            let draws = &self.map().spread[position - self.cross.len()];
            (draws, self.guess(position, draws)?)
        };
        let assessment = self.recipe.with_draws(self.recipe.assessment.clone(), draws)?;
        let Start { values, inverse } = self.refitter.approach(&assessment, from)?;
        let has_room = (position + 1) * inverse.size().pow(2) / 2 <= MOST_CELLS;
        Some(Waypoint { draws: draws.clone(), values, inverse: has_room.then_some(inverse) })
    }

    fn map(&self) -> &Map {
        self.map.get_or_init(|| {
            let scales = Vec::from_iter((0..self.cross.len() - 1).map(|input| self.scale(input)));
            // Each is the draw furthest from all before it.
            let mut gaps = vec![f64::INFINITY; POOL];
            let mut chosen = self.cross.clone();
            for position in 0..self.fits.len() - 1 {
                for (gap, draws) in gaps.iter_mut().zip(&self.pool) {
                    *gap = gap.min(distance(&scales, draws, &chosen[position]));
                }
                if position + 1 == chosen.len() {
                    let furthest = (0..POOL).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b]));
                    chosen.extend(furthest.map(|at| self.pool[at].clone()));
                }
            }
            Map { scales, spread: chosen.split_off(self.cross.len()) }
        })
    }

    /// An input that moves the optimum further counts for more, though not in full proportion.
    fn scale(&self, input: usize) -> f64 {
        let shift = self.waypoint(0).zip(self.waypoint(input + 1)).map_or(1.0, |(from, to)| {
            let steps = from.values.iter().zip(&to.values).map(|(a, b)| (a - b) * (a - b));
            steps.filter(|step| step.is_finite()).sum::<f64>().sqrt()
        });
        let step = (self.cross[input + 1][input] - self.cross[0][input]).abs();
        if step > 0.0 { shift.sqrt() / step } else { 0.0 }
    }
}
