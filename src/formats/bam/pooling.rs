//! The mixture of years that gives a sample's stored prediction.

use super::compare::{distance, inner, mapped, paired};

/// The largest difference in a proportion that rounding explains.
pub const SAME_SHARE: f64 = 2e-6;
const STEPS_PER_WEIGHT: usize = 3;

/// Years with their weights.
pub type Mixture = Vec<(usize, f64)>;

/// Without the weights that only rounding left.
pub fn sizeable(years: impl IntoIterator<Item = usize>, weights: &[f64]) -> Mixture {
    years.into_iter().zip(weights.iter().copied()).filter(|&(_, weight)| weight > 1e-7).collect()
}

/// Weights for the years nearest `year` that will do. `by_year` is `None` where a year cannot be part.
pub fn mixture(by_year: &[Option<Vec<f64>>], year: usize, wanted: &[f64]) -> Option<Mixture> {
    let within = |reach: usize| {
        let is_near = |other: &usize| other.abs_diff(year) <= reach && by_year[*other].is_some();
        let years = (0..by_year.len()).filter(is_near);
        let columns = Vec::from_iter(years.clone().filter_map(|other| by_year[other].as_deref()));
        let weights = not_negative_fit(&columns, wanted);
        let miss = distance(&blend(&columns, &weights, wanted.len()), wanted);
        (miss < SAME_SHARE / 4.0).then(|| sizeable(years, &weights))
    };
    let (mut best, mut too_near, mut reach) = (within(by_year.len())?, 0, by_year.len());
    while reach - too_near > 1 {
        let middle = (reach + too_near) / 2;
        match within(middle) {
            Some(found) => (best, reach) = (found, middle),
            None => too_near = middle,
        }
    }
    Some(best)
}

fn blend(columns: &[&[f64]], weights: &[f64], length: usize) -> Vec<f64> {
    let terms = columns.iter().zip(weights);
    (0..length).map(|bin| terms.clone().map(|(column, w)| column[bin] * w).sum()).collect()
}

/// Least squares with no weight below zero, by the active-set method.
pub fn not_negative_fit(columns: &[&[f64]], wanted: &[f64]) -> Vec<f64> {
    let (mut weights, mut active) = (vec![0.0; columns.len()], Vec::new());
    for _ in 0..STEPS_PER_WEIGHT * columns.len() {
        let residual = paired(wanted, &blend(columns, &weights, wanted.len()), |a, b| a - b);
        let idle = (0..columns.len()).filter(|at| !active.contains(at));
        let pulls = idle.map(|at| (at, inner(columns[at], &residual))).filter(|at| at.1 > 1e-16);
        let Some((joining, _)) = pulls.max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        active.push(joining);
        loop {
            let free = least_squares(active.iter().map(|&at| columns[at]), wanted);
            // How far toward the free solution the weights can go before one reaches zero.
            let blocked = active.iter().zip(&free).filter(|(_, free)| **free <= 0.0);
            let limits = blocked.map(|(&at, free)| (at, weights[at] / (weights[at] - free)));
            let limit = limits.min_by(|a, b| a.1.total_cmp(&b.1));
            let share = limit.map_or(1.0, |(_, share)| share);
            for (&at, free) in active.iter().zip(&free) {
                weights[at] += share * (free - weights[at]);
            }
            let Some((leaving, _)) = limit else { break };
            weights[leaving] = 0.0;
            active.retain(|&at| at != leaving);
        }
        if !active.contains(&joining) {
            break;
        }
    }
    weights
}

/// By modified Gram-Schmidt, since neighbouring years are too alike for the normal equations.
fn least_squares<'a>(columns: impl Iterator<Item = &'a [f64]>, wanted: &'a [f64]) -> Vec<f64> {
    let (mut basis, mut triangle): (Vec<Vec<f64>>, Vec<Vec<f64>>) = Default::default();
    for column in columns.chain([wanted]) {
        let (mut rest, mut parts) = (column.to_vec(), Vec::new());
        for unit in &basis {
            let part = inner(unit, &rest);
            rest.iter_mut().zip(unit).for_each(|(rest, unit)| *rest -= part * unit);
            parts.push(part);
        }
        let length = inner(&rest, &rest).sqrt();
        parts.push(length);
        basis.push(mapped(&rest, |entry| entry / length));
        triangle.push(parts);
    }
    let mut solution = triangle.pop().unwrap_or_default();
    solution.pop();
    for (position, parts) in triangle.iter().enumerate().rev() {
        solution[position] /= parts[position];
        let found = solution[position];
        solution[..position].iter_mut().zip(parts).for_each(|(rest, part)| *rest -= found * part);
    }
    solution
}
