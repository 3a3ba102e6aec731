//! How far a fit has come, and how it ended.

use serde::Serialize;

/// A fit has converged when no free parameter's gradient exceeds this.
pub const GRADIENT_TOLERANCE: f64 = 1e-4;

/// What a fit is working on. The stages come in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stage {
    /// The size of the stock, with F and catchability to match.
    #[default]
    Scale,
    /// The deviations as well.
    Recruitment,
    /// Selectivity as well.
    Selectivity,
    /// Every estimated parameter.
    All,
    /// The curvature at the optimum.
    Hessian,
}

impl Stage {
    /// For a progress message.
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

/// How far a fit has come.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// What it is working on.
    pub stage: Stage,
    /// Of the gradient, so far.
    pub evaluations: usize,
}

/// Why a fit stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Convergence {
    /// The gradient is under [`GRADIENT_TOLERANCE`].
    Converged,
    /// The gradient is not small, and no step lowers the objective.
    Stalled,
    /// The objective was still falling.
    OutOfSteps,
    /// The gradient is small, but some direction is flat or falls.
    NotPositiveDefinite,
    /// The objective is not a number at the starting values.
    Undefined,
}
