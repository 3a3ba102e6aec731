//! Refits to indices made of the fitted values and resampled residuals.

use super::descent::{Solution, descend};
use super::objective::Misfit;
use super::{Estimate, Fit, Loss, MOST_TRIALS, Parameter};
use crate::ensemble::envelope::{self, SavedError, damaged};
use crate::random::{Purpose, stream};
use libm::log;
use rand::RngExt;
use serde::{Deserialize, Serialize};

const MOST_DRAWS: u32 = 10;
const FORMAT: &str = "otolith production bootstrap";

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

/// A bootstrap as a file. See "Saved bootstraps" in docs/production.md.
#[derive(Serialize, Deserialize)]
struct Saved {
    /// As text, which JavaScript too can read whole.
    seed: String,
    checks: Vec<f64>,
    trials: Vec<Trial>,
}

impl Fit {
    /// Numbers that change with whatever would change a trial.
    fn checks(&self) -> Vec<f64> {
        let Estimate { msy, k, exponent, .. } = self.estimate;
        let parameters = self.stock.parameters().into_iter();
        let bounds = parameters.flat_map(|(_, parameter)| [parameter.lower, parameter.upper]);
        let fit = [self.results.objective, msy, k, exponent, self.stock.b1_penalty];
        let fit = fit.into_iter().chain([self.stock.max_f, self.stock.years.first.into()]);
        fit.chain(self.estimate.q.iter().copied()).chain(bounds).collect()
    }

    /// A bootstrap of this fit, as JSON.
    pub fn save_trials(&self, seed: u64, trials: &[Trial]) -> Vec<u8> {
        let (seed, trials) = (seed.to_string(), trials.to_vec());
        envelope::write(FORMAT, &Saved { seed, checks: self.checks(), trials })
    }

    /// The seed and the trials of a bootstrap that was saved from this same fit.
    pub fn open_trials(&self, bytes: &[u8]) -> Result<(u64, Vec<Trial>), SavedError> {
        let foreign = SavedError::Foreign("it is not of a production model");
        let saved: Saved = envelope::read(bytes, FORMAT, foreign)?;
        envelope::compare(&self.checks(), &saved.checks, 1e-6)?;
        let mut estimates = saved.trials.iter().flat_map(|trial| &trial.estimate);
        let is_counted = |trial: &Trial| trial.at_bound.max(trial.unconverged) <= MOST_DRAWS;
        if saved.trials.len() > MOST_TRIALS
            || !saved.trials.iter().all(is_counted)
            || !estimates.all(|estimate| self.could_give(estimate))
        {
            return Err(damaged("its trials are not of this stock's shape"));
        }
        Ok((saved.seed.parse().map_err(|error| damaged(&error))?, saved.trials))
    }

    fn could_give(&self, estimate: &Estimate) -> bool {
        let lengths = |each: &Estimate| [each.q.len(), each.biomass.len(), each.f.len()];
        let Estimate { msy, k, f_msy, b_msy, b1_over_k, exponent, .. } = *estimate;
        let levels = [msy, k, f_msy, b_msy, b1_over_k, exponent];
        lengths(estimate) == lengths(&self.estimate)
            && levels.iter().chain(&estimate.biomass).all(|level| (1e-100..1e100).contains(level))
            && estimate.f.iter().all(|f| (0.0..1e3).contains(f))
    }
}
