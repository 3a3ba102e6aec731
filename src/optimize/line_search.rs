//! A search along a direction for a step that meets the weak Wolfe conditions.
//!
//! The weak conditions can be met across a kink, which the strong ones cannot.

use super::{Bounds, Objective, Sample};
use crate::math::dot;

const SUFFICIENT_DECREASE: f64 = 1e-4;
const SUFFICIENT_FLATTENING: f64 = 0.9;
const MOST_TRIALS: usize = 30;
/// Changes below this share of the value are rounding, and the slope must judge the step.
const NOISE: f64 = 1e-12;

/// Leaves the accepted point in `trial`. Returns false when no step lowers the value.
/// The first step tried moves no variable by more than `longest_move`.
pub fn search(
    objective: &mut impl Objective,
    from: &Sample,
    direction: &[f64],
    bounds: &[Bounds],
    longest_move: f64,
    trial: &mut Sample,
) -> bool {
    let slope = dot(&from.gradient, direction);
    if slope >= 0.0 || slope.is_nan() {
        return false;
    }
    let mut visit = |length: f64, trial: &mut Sample| {
        for (index, &bounds) in bounds.iter().enumerate() {
            trial.point[index] = advance(from.point[index], length * direction[index], bounds);
        }
        trial.evaluate(objective);
    };
    let limit = longest_in_bounds(&from.point, direction, bounds);
    let largest = direction.iter().fold(0.0, |largest, step| step.abs().max(largest));
    let noise = NOISE * (from.value.abs() + 1e3);
    let (mut short, mut long) = (0.0, f64::INFINITY);
    let mut length = (longest_move / largest).min(1.0);
    for _ in 0..MOST_TRIALS {
        visit(length, trial);
        let (change, end_slope) = (trial.value - from.value, dot(&trial.gradient, direction));
        let descends = if change.abs() <= noise {
            end_slope <= -SUFFICIENT_FLATTENING * slope
        } else {
            change <= SUFFICIENT_DECREASE * length * slope
        };
        if descends && (end_slope >= SUFFICIENT_FLATTENING * slope || length >= limit) {
            return true;
        }
        *(if descends { &mut short } else { &mut long }) = length;
        length = if long.is_infinite() {
            (3.0 * length).min(limit)
        } else if short == 0.0 {
            length * backtrack(slope * length, change, end_slope * length, noise)
        } else {
            (short + long) / 2.0
        };
    }
    if short > 0.0 {
        visit(short, trial);
    }
    short > 0.0 && trial.value < from.value - noise
}

/// Lands exactly on a bound that the move reaches but for rounding.
fn advance(position: f64, step: f64, Bounds { lower, upper }: Bounds) -> f64 {
    let stretched = step * (1.0 + 1e-12);
    if stretched <= lower - position {
        lower
    } else if stretched >= upper - position {
        upper
    } else {
        position + step
    }
}

fn longest_in_bounds(point: &[f64], direction: &[f64], bounds: &[Bounds]) -> f64 {
    let moving = bounds.iter().zip(point).zip(direction).filter(|(_, step)| **step != 0.0);
    let lengths = moving.map(|((bounds, position), &step)| {
        (if step < 0.0 { bounds.lower } else { bounds.upper } - position) / step
    });
    lengths.fold(f64::INFINITY, f64::min).max(1.0)
}

/// The share of a failed step at which a parabola through it is lowest. Slopes are per step.
fn backtrack(slope: f64, change: f64, end_slope: f64, noise: f64) -> f64 {
    let share = if change.abs() <= noise {
        slope / (slope - end_slope)
    } else {
        slope / (2.0 * (slope - change))
    };
    if share.is_finite() { share.clamp(0.1, 0.6) } else { 0.2 }
}
