//! What is drawn at random in each trial of an ensemble.

use super::{Domain, ParameterId};
use serde::{Deserialize, Serialize};

/// One draw, which all its quantities share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Uncertainty {
    /// As [`Assessment::set`](super::Assessment::set) names them.
    pub quantities: Vec<String>,
    /// What it is drawn from.
    pub distribution: Distribution,
    /// The distribution is cut below this.
    pub lower: f64,
    /// And above this.
    pub upper: f64,
}

/// With its moments before the cut.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "name", rename_all = "snake_case")]
pub enum Distribution {
    /// Even between the limits.
    Uniform,
    /// For a value between 0 and 1.
    Beta {
        /// Between 0 and 1.
        mean: f64,
        /// The standard deviation.
        sd: f64,
    },
    /// Symmetric about its mean.
    Normal {
        /// Also its median.
        mean: f64,
        /// The standard deviation.
        sd: f64,
    },
    /// For a positive value.
    Lognormal {
        /// The exponential of the logarithm's mean.
        median: f64,
        /// The standard deviation of the logarithm.
        log_sd: f64,
    },
}

/// An input that a draw replaces. Multipliers need no entry, since they combine by themselves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Input {
    NaturalMortality,
    Parameter(ParameterId),
    ReleaseMortality { fleet: usize, year: i32 },
}

/// The move of an input from the value that `uncertainty.csv` was written around.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shift {
    pub(super) input: Input,
    pub(super) from: f64,
    pub(super) to: f64,
    pub(super) domain: Domain,
}

impl Shift {
    /// Moves a draw alike, on a scale that keeps it possible: by the odds within two limits, in
    /// proportion above one, and otherwise by the difference.
    pub(crate) fn moved(&self, drawn: f64) -> f64 {
        let Self { from, to, .. } = *self;
        let moved = match self.domain {
            Domain::Between(low, high) | Domain::AboveAndAtMost(low, high) => {
                let odds = |value: f64| (value - low) / (high - value);
                high - (high - low) / (1.0 + odds(drawn) * odds(to) / odds(from))
            }
            Domain::Above(low) | Domain::AtLeast(low) if from > low => {
                low + (drawn - low) * (to - low) / (from - low)
            }
            Domain::Above(_) | Domain::AtLeast(_) | Domain::Any => drawn + to - from,
        };
        if drawn == from || self.domain.closed().validate(moved).is_err() { to } else { moved }
    }
}
