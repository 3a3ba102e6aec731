//! What is drawn at random in each trial of an ensemble.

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
