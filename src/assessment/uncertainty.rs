//! What is drawn at random in each trial of an ensemble.

use serde::{Deserialize, Serialize};

/// One draw, which all its quantities share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Uncertainty {
    pub quantities: Vec<String>,
    pub distribution: Distribution,
    /// The distribution is cut at these.
    pub lower: f64,
    pub upper: f64,
}

/// With its moments before the cut.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "name", rename_all = "snake_case")]
pub enum Distribution {
    Uniform,
    Beta { mean: f64, sd: f64 },
    Normal { mean: f64, sd: f64 },
    Lognormal { median: f64, log_sd: f64 },
}
