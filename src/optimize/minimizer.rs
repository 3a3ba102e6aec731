//! BFGS within bounds, one step to a call.

use super::box_step::BoxStep;
use super::line_search::search;
use super::{Bounds, Objective, Sample};
use crate::math::{Symmetric, add_scaled, dot};

/// No variable moves further than this in a step's first trial.
const LONGEST_MOVE: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Moved,
    /// No lower point was found. That says nothing of whether this one is a minimum.
    Stalled,
}

pub struct Minimizer {
    bounds: Vec<Bounds>,
    current: Sample,
    trial: Sample,
    /// The estimate `H` of the inverse Hessian.
    inverse: Symmetric,
    /// `H g`.
    newton: Vec<f64>,
    box_step: BoxStep,
    moved: Vec<f64>,
    correction: Vec<f64>,
}

impl Minimizer {
    /// `start` must be in bounds, and `inverse` positive definite.
    pub fn new(start: Sample, bounds: &[Bounds], inverse: Symmetric) -> Self {
        let zeros = vec![0.0; start.point.len()];
        let mut newton = zeros.clone();
        inverse.multiply(&start.gradient, &mut newton);
        Self {
            bounds: bounds.to_vec(),
            trial: start.clone(),
            current: start,
            inverse,
            newton,
            box_step: BoxStep::new(zeros.len()),
            moved: zeros.clone(),
            correction: zeros,
        }
    }

    pub fn current(&self) -> &Sample {
        &self.current
    }

    pub fn into_parts(self) -> (Sample, Symmetric) {
        (self.current, self.inverse)
    }

    pub fn step(&mut self, objective: &mut impl Objective) -> Step {
        self.box_step.solve(&self.inverse, &self.newton, &self.current.point, &self.bounds);
        let direction = &self.box_step.step;
        if !search(objective, &self.current, direction, &self.bounds, LONGEST_MOVE, &mut self.trial)
        {
            return Step::Stalled;
        }
        std::mem::swap(&mut self.current, &mut self.trial);
        self.learn();
        Step::Moved
    }

    /// With `s` the move and `y` the change in gradient:
    /// `H += s cᵀ + c sᵀ`, where `c = ((1 + yᵀHy/sᵀy) s/2 − H y)/sᵀy`.
    fn learn(&mut self) {
        let Self { current, trial: before, inverse, newton, moved, correction, .. } = self;
        moved.copy_from_slice(&current.point);
        add_scaled(moved, -1.0, &before.point);
        let gradient_fall = &mut before.gradient;
        add_scaled(gradient_fall, -1.0, &current.gradient);
        // −H y, from the old and new products with the gradient.
        correction.copy_from_slice(newton);
        inverse.multiply(&current.gradient, newton);
        add_scaled(correction, -1.0, newton);
        let (curvature, modelled) = (-dot(moved, gradient_fall), dot(correction, gradient_fall));
        if curvature <= 1e-10 * modelled.abs() {
            return;
        }
        add_scaled(correction, (1.0 + modelled / curvature) / 2.0, moved);
        correction.iter_mut().for_each(|entry| *entry /= curvature);
        inverse.add_outer_products(moved, correction);
        add_scaled(newton, dot(correction, &current.gradient), moved);
        add_scaled(newton, dot(moved, &current.gradient), correction);
    }
}
