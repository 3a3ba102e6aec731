//! Running one trial.

use super::Recipe;
use super::waypoints::Waypoints;
use crate::fit::{Refit, Refitter};
use crate::jobs::Jobs;
use serde::{Deserialize, Serialize};

/// Why a trial is left out of the statistics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Dropped {
    /// No search reached an optimum.
    NotConverged,
    /// Its unfished recruitment is at a bound.
    R0AtBound,
    /// Its estimated steepness is at a bound, and the stock's `trimming.csv` rejects that.
    SteepnessAtBound,
    /// The base fit's reference point does not exist for it, as when yield has no maximum.
    NoReferencePoint,
    /// Its job crashed.
    Failed,
}

impl Dropped {
    /// In the order in which they are reported.
    pub const ALL: [Self; 5] = [
        Self::NotConverged,
        Self::R0AtBound,
        Self::SteepnessAtBound,
        Self::NoReferencePoint,
        Self::Failed,
    ];

    /// Follows a count of trials.
    pub fn description(self) -> &'static str {
        match self {
            Self::NotConverged => "did not converge",
            Self::R0AtBound => "had unfished recruitment (R0) at a bound",
            Self::SteepnessAtBound => "had steepness at a bound",
            Self::NoReferencePoint => "had no reference point",
            Self::Failed => "failed to run",
        }
    }
}

/// All that needs keeping of a trial; the rest is quickly worked out again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    /// One for each row of uncertainty.
    pub draws: Vec<f64>,
    /// Every parameter's value at the optimum.
    pub fit: Result<Vec<f64>, Dropped>,
    /// Of the gradient.
    pub evaluations: usize,
}

impl Trial {
    /// One whose draw or job failed.
    pub const FAILED: Self = Self { draws: Vec::new(), fit: Err(Dropped::Failed), evaluations: 0 };
}

/// A recipe, ready to run any of its trials.
pub struct Trials {
    waypoints: Waypoints,
}

impl Trials {
    /// Measures the base fit's Hessian, which every trial starts from.
    pub fn new(recipe: Recipe) -> Self {
        let mut template = recipe.assessment.clone();
        for quantity in recipe.uncertainty.iter().flat_map(|row| &row.quantities) {
            if let Some(id) = template.parameter_id(quantity) {
                template.parameters[id].estimate = false;
            }
        }
        let refitter = Refitter::new(&template, &recipe.base);
        Self { waypoints: Waypoints::new(recipe, refitter) }
    }
}

impl Jobs for Trials {
    type Output = Trial;

    fn run(&self, index: usize) -> Trial {
        let Waypoints { recipe, refitter, .. } = &self.waypoints;
        let Some((assessment, draws)) = recipe.draw(index) else { return Trial::FAILED };
        let guess = self.waypoints.guess_for_trial(index, &draws);
        let (refit, evaluations) = refitter.refit_from(&assessment, guess);
        let fit = match refit {
            Refit::Converged(values) => Ok(values),
            Refit::R0AtBound => Err(Dropped::R0AtBound),
            Refit::NotConverged => Err(Dropped::NotConverged),
        };
        Trial { draws, fit, evaluations }
    }
}
