//! The grades that a check can get.

use crate::production;
use serde::Serialize;

/// How a check came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Grade {
    /// It found nothing amiss.
    Passed,
    /// It found something that calls for care.
    Caution,
    /// It found a fault.
    Failed,
    /// It is unfinished, or could not be made.
    Open,
}

impl Grade {
    /// As a label.
    pub fn word(self) -> &'static str {
        match self {
            Self::Passed => "Passed",
            Self::Caution => "Take care",
            Self::Failed => "Failed",
            Self::Open => "No verdict",
        }
    }
}

/// A production fit passes when it converges and has no warning.
pub fn production_grade(results: &production::Results) -> Grade {
    match (results.converged, results.warnings.is_empty()) {
        (false, _) => Grade::Failed,
        (true, false) => Grade::Caution,
        (true, true) => Grade::Passed,
    }
}
