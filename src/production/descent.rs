//! From one start to the optimum that it leads to.

use super::objective::Misfit;
use super::path::{DYNAMIC, Logs, Path, Pin};
use crate::assessment::production::Loss;
use crate::math::Symmetric;
use crate::optimize::{Bounds, Minimizer, Objective, Sample, Step};
use libm::log;
use nalgebra::{DMatrix, DVector};

/// Each round chooses its pin and its curvature afresh.
const MOST_ROUNDS: usize = 12;
const STEPS_IN_A_ROUND: usize = 30;
/// A search has converged when a Newton step promises to gain less than this.
const SMALL_GAIN: f64 = 1e-8;
/// Added to the curvature, so that a flat direction has a finite step.
const LEAST_CURVATURE: f64 = 0.01;
/// Absolute values are approached through ever sharper curves.
const ROUNDINGS: [f64; 4] = [0.1, 0.01, 1e-3, 1e-4];

/// The logarithm of every parameter, with the path that follows from them.
#[derive(Clone, Debug)]
pub struct Solution {
    pub logs: Vec<f64>,
    pub path: Path,
    pub objective: f64,
    pub converged: bool,
}

impl Solution {
    /// With each q matched to the path.
    pub fn starting(misfit: &Misfit, path: Path) -> Self {
        let mut logs = Vec::from_iter(misfit.parameters.iter().map(|given| log(given.value)));
        logs[..DYNAMIC].copy_from_slice(&path.logs);
        misfit.match_qs(&path, &mut logs);
        Self { logs, path, objective: f64::NAN, converged: false }
    }
}

/// The objective in the estimated parameters, of which one may give way to a pinned biomass.
struct Search<'a> {
    misfit: &'a Misfit<'a>,
    free: &'a [usize],
    pin: Option<Pin>,
    /// The last point at which the objective existed.
    found: Solution,
    trial: Path,
    gradient: Vec<f64>,
}

/// Slopes in the parameters, as slopes in the pinned biomass and the other parameters.
fn repinned(pin: Option<Pin>, path: &Path, slopes: Logs) -> Logs {
    let Some(Pin { year, parameter }) = pin else { return slopes };
    let pinned = &path.steps[year].start_slopes;
    let by_pin = slopes[parameter] / pinned[parameter];
    let slope = |at| if at == parameter { by_pin } else { slopes[at] - by_pin * pinned[at] };
    std::array::from_fn(slope)
}

impl Objective for Search<'_> {
    fn evaluate(&mut self, point: &[f64], gradient: &mut [f64]) -> f64 {
        let Self { misfit, found, trial, .. } = self;
        let mut logs = found.path.logs;
        for (&slot, &value) in self.free.iter().zip(point) {
            *logs.get_mut(slot).unwrap_or(&mut found.logs[slot]) = value;
        }
        trial.copy_from(&found.path);
        match self.pin {
            Some(pin) if !trial.run_pinned(misfit.stock, logs, pin) => return f64::NAN,
            Some(_) => {}
            None => trial.run(misfit.stock, logs),
        }
        found.logs[..DYNAMIC].copy_from_slice(&trial.logs);
        let objective = misfit.objective(trial, &found.logs, &mut self.gradient);
        if !objective.is_finite() {
            return f64::NAN;
        }
        let slopes = repinned(self.pin, trial, std::array::from_fn(|slot| self.gradient[slot]));
        self.gradient[..DYNAMIC].copy_from_slice(&slopes);
        for (slope, &slot) in gradient.iter_mut().zip(self.free) {
            *slope = self.gradient[slot] / misfit.unit();
        }
        std::mem::swap(&mut found.path, trial);
        objective / misfit.unit()
    }
}

impl Search<'_> {
    fn bounds_of(&self, slot: usize) -> Bounds {
        let parameter = self.misfit.parameters[slot];
        Bounds { lower: log(parameter.lower), upper: log(parameter.upper) }
    }

    fn position(&self, slot: usize) -> (f64, Bounds) {
        let free = Bounds { lower: -25.0, upper: 5.0 };
        let pinned = |pin: Pin| (log(self.found.path.steps[pin.year].start), free);
        let pin = self.pin.filter(|pin| pin.parameter == slot);
        pin.map_or_else(|| (self.found.logs[slot], self.bounds_of(slot)), pinned)
    }

    fn is_inside(&self, slot: usize) -> bool {
        let Bounds { lower, upper } = self.bounds_of(slot);
        lower < self.found.logs[slot] && self.found.logs[slot] < upper
    }

    fn curvature(&self) -> DMatrix<f64> {
        let (size, Solution { path, logs, .. }) = (self.found.logs.len(), &self.found);
        let mut all = DMatrix::<f64>::zeros(size, size);
        self.misfit.curvature(path, logs, |(weight, slopes, q)| {
            let slopes = repinned(self.pin, path, slopes);
            for row in 0..DYNAMIC {
                (0..=row).for_each(|at| all[(row, at)] += weight * slopes[row] * slopes[at]);
                q.into_iter().for_each(|q| all[(q, row)] += weight * slopes[row]);
            }
            q.into_iter().for_each(|q| all[(q, q)] += weight);
        });
        DMatrix::from_fn(self.free.len(), self.free.len(), |a, b| {
            let entry = all[(self.free[a.max(b)], self.free[a.min(b)])] / self.misfit.unit();
            if a == b { entry * (1.0 + 1e-12) + LEAST_CURVATURE } else { entry }
        })
    }

    /// Descends for a while. Returns whether it moved, and sets whether it had already converged.
    fn round(&mut self, barred: &mut [bool; DYNAMIC], tolerance: f64) -> bool {
        let may_pin = |at: usize| self.free.contains(&at) && !barred[at] && self.is_inside(at);
        self.pin = self.found.path.best_pin(may_pin);
        let (point, bounds): (Vec<_>, Vec<_>) =
            self.free.iter().map(|&at| self.position(at)).unzip();
        let mut best = self.found.clone();
        let start = Sample::new(self, &point);
        let Some(factor) = self.curvature().cholesky().filter(|_| start.value.is_finite()) else {
            self.found = best;
            return false;
        };
        let slopes = DVector::from_fn(point.len(), |at, _| {
            if bounds[at].hold(point[at], start.gradient[at]) { 0.0 } else { start.gradient[at] }
        });
        let gain = slopes.dot(&factor.solve(&slopes)) / 2.0;
        self.found.converged = gain < tolerance;
        if gain < tolerance / 100.0 {
            return false;
        }
        best.converged = self.found.converged;
        let inverse = factor.inverse();
        let inverse = Symmetric::from_fn(point.len(), |row, column| inverse[(row, column)]);
        let (mut minimizer, mut has_moved) = (Minimizer::new(start, &bounds, inverse), false);
        for _ in 0..STEPS_IN_A_ROUND {
            let before = minimizer.current().value;
            if minimizer.step(self) == Step::Stalled {
                break;
            }
            has_moved = true;
            if let Some(pin) = self.pin.filter(|pin| !self.is_inside(pin.parameter)) {
                // Only a parameter that the search moves itself can be held at its bound.
                barred[pin.parameter] = true;
                break;
            }
            best.logs.copy_from_slice(&self.found.logs);
            best.path.copy_from(&self.found.path);
            if before - minimizer.current().value < tolerance / 100.0 {
                break;
            }
        }
        self.found = best;
        has_moved && !self.found.converged
    }
}

/// It always returns; see [`Solution::converged`].
pub fn descend(misfit: &mut Misfit, mut solution: Solution) -> Solution {
    let estimated = |slot: &usize| misfit.parameters[*slot].estimate;
    let free: Vec<usize> = (0..solution.logs.len()).filter(estimated).collect();
    let mut gradient = vec![0.0; solution.logs.len()];
    let is_absolute = misfit.stock.loss == Loss::AbsoluteValues;
    for &rounding in if is_absolute { &ROUNDINGS[..] } else { &[0.0] } {
        (misfit.rounding, solution.converged) = (rounding, false);
        let (free, trial) = (&free, solution.path.clone());
        let mut search = Search { misfit, free, pin: None, found: solution, trial, gradient };
        let mut barred = [false; DYNAMIC];
        // Rounding has already cost more than this.
        let tolerance = SMALL_GAIN.max(rounding / 10.0);
        for _ in 0..MOST_ROUNDS {
            if !search.round(&mut barred, tolerance) {
                break;
            }
        }
        (solution, gradient) = (search.found, search.gradient);
    }
    misfit.rounding = 0.0;
    solution.objective = misfit.objective(&solution.path, &solution.logs, &mut gradient);
    solution.converged &= solution.objective.is_finite();
    solution
}
