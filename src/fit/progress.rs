//! How far a fit has come, and how it ended.

use serde::Serialize;

/// A fit has converged when no free parameter's gradient exceeds this.
pub const GRADIENT_TOLERANCE: f64 = 1e-4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stage {
    /// The size of the stock, with F and catchability to match.
    #[default]
    Scale,
    Recruitment,
    Selectivity,
    All,
    Hessian,
}

impl Stage {
    pub fn description(self) -> &'static str {
        match self {
            Self::Scale => "Finding the size of the stock",
            Self::Recruitment => "Fitting the year classes",
            Self::Selectivity => "Fitting selectivity",
            Self::All => "Fitting everything together",
            Self::Hessian => "Measuring the uncertainty",
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    pub stage: Stage,
    /// Of the gradient, so far.
    pub evaluations: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Convergence {
    Converged,
    /// The gradient is not small, and no step lowers the objective.
    Stalled,
    OutOfSteps,
    /// The gradient is small, but some direction is flat or falls.
    NotPositiveDefinite,
    /// The objective is not a number at the starting values.
    Undefined,
}
