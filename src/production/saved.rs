//! A bootstrap as a file. See "Saved bootstraps" in docs/production.md.

use super::bootstrap::MOST_DRAWS;
use super::{Estimate, Fit, MOST_TRIALS, Trial};
use crate::ensemble::envelope::{self, SavedError, damaged};
use serde::{Deserialize, Serialize};

const FORMAT: &str = "otolith production bootstrap";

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
            return Err(damaged(&"its trials are not of this stock's shape"));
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
