//! Which converged trials a stock leaves out of its ensemble.

use super::{ParameterId, keywords};

/// A row of `trimming.csv`: a trial is kept only if this quantity is within these limits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trim {
    /// What is looked at.
    pub quantity: TrialQuantity,
    /// Where it must lie.
    pub limits: Limits,
}

/// A number that each trial has.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum TrialQuantity {
    /// An input that `uncertainty.csv` draws, by its name there.
    Drawn(String),
    /// An estimated parameter.
    Parameter(ParameterId),
    /// What follows from the fit.
    Result(TrialResult),
}

keywords! {
    /// A result by which trials can be trimmed.
    #[non_exhaustive]
    pub enum TrialResult {
        R0 = "r0": "Unfished recruits, in fish.",
        FReference = "f_reference": "F_MSY, or its proxy.",
        SsbReference = "ssb_reference": "The spawning stock at that F.",
        YieldReference = "yield_reference": "The landings at that F.",
        SsbRatio = "ssb_ratio": "The last spawning stock over its target.",
        FRatio = "f_ratio": "Current F over its limit.",
    }
}

/// The two ends of a range. One that is not given is infinite, or the 0th or 100th percentile.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limits {
    /// Strictly inside the parameter's own bounds.
    Bounds,
    /// Strictly between these values.
    Values([f64; 2]),
    /// From one percentile to another, of the trials that pass every other kind of test.
    Percentiles([f64; 2]),
}

impl TrialResult {
    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::R0 => "unfished recruitment (R0)",
            Self::FReference => "the fishing pressure limit",
            Self::SsbReference => "the spawning stock target",
            Self::YieldReference => "long-run landings at the limit",
            Self::SsbRatio => "the spawning stock over its target",
            Self::FRatio => "fishing pressure over its limit",
        }
    }
}
