//! Refits to indices made of the fitted values and resampled residuals.

use super::descent::{Solution, descend};
use super::objective::Misfit;
use super::{Estimate, Fit, Loss, Parameter};
use crate::random::{Purpose, stream};
use libm::log;
use rand::RngExt;
use serde::{Deserialize, Serialize};

pub(super) const MOST_DRAWS: u32 = 10;

/// One refit. As in ASPIC, a draw that does not converge, or that ends with MSY, K or F_MSY at
/// a bound, is replaced by another.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trial {
    /// `None` if every draw had to be replaced.
    pub estimate: Option<Estimate>,
    /// How many draws were replaced for ending at a bound.
    pub at_bound: u32,
    /// How many were replaced for not converging.
    pub unconverged: u32,
}

impl Trial {
    /// One that crashed.
    pub const FAILED: Self = Self { estimate: None, at_bound: 0, unconverged: 1 };
}

/// A fit, ready to run any of its trials.
pub struct Bootstrap<'a> {
    base: &'a Solution,
    misfit: Misfit<'a>,
    /// For each index value, the logarithm of its fitted value and the size of its errors.
    fitted: Vec<(f64, f64)>,
    /// Of all the indices, each over its size.
    residuals: Vec<f64>,
}

impl<'a> Bootstrap<'a> {
    /// Pools the residuals of all its indices.
    pub fn new(fit: &'a Fit) -> Self {
        let misfit = Misfit::new(&fit.stock);
        let count = misfit.terms.len() as f64;
        let estimated = misfit.parameters.iter().filter(|given| given.estimate).count() as f64;
        // Residuals are smaller than errors, since the fit has bent towards them.
        let inflation = (count / (count - estimated)).sqrt();
        let residuals = fit.results.indices.iter().flat_map(|index| &index.residual);
        let parts = misfit.terms.iter().zip(residuals).map(|(term, residual)| {
            let is_absolute = fit.stock.loss == Loss::AbsoluteValues;
            let size = 1.0 / if is_absolute { term.weight } else { term.weight.sqrt() };
            ((term.log_value - residual, size), inflation * residual / size)
        });
        let (fitted, residuals) = parts.unzip();
        Self { base: &fit.solution, misfit, fitted, residuals }
    }

    /// The trial depends on the seed and its index alone.
    pub fn run(&self, seed: u64, index: usize) -> Trial {
        let (mut random, mut trial) = (stream(seed, Purpose::Trial, index), Trial::default());
        let mut misfit = self.misfit.clone();
        for _ in 0..MOST_DRAWS {
            for (term, (fitted, size)) in misfit.terms.iter_mut().zip(&self.fitted) {
                let drawn = random.random_range(0..self.residuals.len() as u32);
                term.log_value = fitted + size * self.residuals[drawn as usize];
            }
            let start = Solution::starting(&misfit, self.base.path.clone());
            let found = descend(&mut misfit, start);
            // A bound that holds the base fit is part of the model, and rules out no trial.
            if [1, 2].iter().any(|&at| self.is_held(&found, at) && !self.is_held(self.base, at)) {
                trial.at_bound += 1;
            } else if !found.converged || found.path.steps.iter().any(|step| step.is_capped) {
                trial.unconverged += 1;
            } else {
                trial.estimate = Some(Estimate::new(&found));
                break;
            }
        }
        trial
    }

    fn is_held(&self, solution: &Solution, slot: usize) -> bool {
        let Parameter { lower, upper, .. } = self.misfit.parameters[slot];
        [lower, upper].iter().any(|&bound| (solution.logs[slot] - log(bound)).abs() < 1e-3)
    }

    /// The first `count` trials, the same on any number of threads.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn run_all(&self, seed: u64, count: usize, threads: usize) -> Vec<Trial> {
        let mut trials = Vec::with_capacity(count);
        crate::jobs::run(&|index| self.run(seed, index), 0..count, threads, |trial| {
            trials.push(trial.unwrap_or(Trial::FAILED));
            std::ops::ControlFlow::Continue(())
        });
        trials
    }
}
