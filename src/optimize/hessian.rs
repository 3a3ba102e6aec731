//! The Hessian by differences of the exact gradient, and what can be learnt from it.

use super::{Bounds, Objective, Sample};
use crate::math::Symmetric;
use nalgebra::DMatrix;

/// Small enough that a one-sided difference is good to about seven digits.
const STEP: f64 = 1e-7;
/// With a unit diagonal, a pivot or eigenvalue below this is within the differences' error of 0.
const FLAT: f64 = 1e-6;
/// A second derivative below this is no curvature at all.
const SMALLEST_DIAGONAL: f64 = 1e-6;

/// One evaluation for each variable.
pub fn hessian(objective: &mut impl Objective, at: &Sample, bounds: &[Bounds]) -> Symmetric {
    let mut matrix = Symmetric::zeros(bounds.len());
    let mut moved = at.clone();
    for (row, &bounds) in bounds.iter().enumerate() {
        let per_step = nudge(objective, &mut moved, row, bounds);
        // Each entry off the diagonal is measured twice, and gets the mean.
        for column in 0..matrix.size() {
            let slope = (moved.gradient[column] - at.gradient[column]) * per_step;
            let share = if row == column { 1.0 } else { 0.5 };
            matrix.set(row, column, matrix.get(row, column) + share * slope);
        }
    }
    matrix
}

/// One entry of the Hessian's diagonal.
pub fn second_derivative(
    objective: &mut impl Objective,
    at: &Sample,
    index: usize,
    bounds: Bounds,
) -> f64 {
    let mut moved = at.clone();
    let per_step = nudge(objective, &mut moved, index, bounds);
    (moved.gradient[index] - at.gradient[index]) * per_step
}

/// Sets the sample's gradient to that a step away in one variable. Returns one over the step.
fn nudge(objective: &mut impl Objective, sample: &mut Sample, index: usize, bounds: Bounds) -> f64 {
    let position = sample.point[index];
    let moved = if position + STEP <= bounds.upper { position + STEP } else { position - STEP };
    sample.point[index] = moved;
    objective.evaluate(&sample.point, &mut sample.gradient);
    sample.point[index] = position;
    1.0 / (moved - position)
}

/// The inverse of a nearby positive definite matrix. `None` only for entries not finite.
pub fn damped_inverse(hessian: &Symmetric) -> Option<Symmetric> {
    let curvature = Curvature::new(hessian, &Vec::from_iter(0..hessian.size()));
    let ridges = std::iter::successors(Some(0.0), |ridge: &f64| Some((ridge * 8.0).max(1e-3)));
    ridges.take(16).find_map(|ridge| curvature.inverse_with_ridge(ridge))
}

/// A Hessian scaled to a unit diagonal, so that its tests do not depend on the variables' units.
pub struct Curvature {
    scaled: Symmetric,
    scales: Vec<f64>,
}

impl Curvature {
    /// Of the variables at these positions, with the others held.
    pub fn new(hessian: &Symmetric, positions: &[usize]) -> Self {
        let scale =
            |&index: &usize| 1.0 / hessian.get(index, index).abs().max(SMALLEST_DIAGONAL).sqrt();
        let scales: Vec<f64> = positions.iter().map(scale).collect();
        let scaled = Symmetric::from_fn(positions.len(), |row, column| {
            hessian.get(positions[row], positions[column]) * scales[row] * scales[column]
        });
        Self { scaled, scales }
    }

    /// `None` unless the Hessian is positive definite.
    pub fn inverse(&self) -> Option<Symmetric> {
        self.inverse_with_ridge(0.0)
    }

    fn inverse_with_ridge(&self, ridge: f64) -> Option<Symmetric> {
        let inverse = self.scaled.inverse(ridge, FLAT.max(ridge / 2.0))?;
        let scales = &self.scales;
        Some(Symmetric::from_fn(scales.len(), |row, column| {
            inverse.get(row, column) * scales[row] * scales[column]
        }))
    }

    /// The variables that lead the directions in which the function is flat or falls.
    pub fn flat_variables(&self) -> Vec<usize> {
        let size = self.scales.len();
        let matrix = DMatrix::from_fn(size, size, |row, column| self.scaled.get(row, column));
        let is_finite = matrix.iter().all(|entry| entry.is_finite());
        let Some(eigen) = is_finite.then(|| matrix.try_symmetric_eigen(1e-12, 50 * size)).flatten()
        else {
            return Vec::new();
        };
        let mut flat = Vec::new();
        let directions = eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues);
        for (direction, _) in directions.filter(|(_, value)| **value <= FLAT) {
            let lead = direction.amax();
            flat.extend((0..size).filter(|&index| direction[index].abs() >= lead / 2.0));
        }
        flat.sort_unstable();
        flat.dedup();
        flat
    }
}
