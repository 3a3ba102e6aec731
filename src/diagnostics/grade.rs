//! The grades that a check can get.

use crate::catch_curve::Comparison;
use crate::production;
use serde::Serialize;

/// How a check came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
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

    /// Open only if none of them is anything else.
    pub fn worst(grades: impl IntoIterator<Item = Self>) -> Self {
        let judged = grades.into_iter().filter(|&grade| grade != Self::Open);
        judged.max_by_key(|&grade| grade as u8).unwrap_or(Self::Open)
    }

    /// Or else it calls for care.
    pub(crate) fn passed_if(is_sound: bool) -> Self {
        if is_sound { Self::Passed } else { Self::Caution }
    }
}

impl From<Comparison> for Grade {
    fn from(comparison: Comparison) -> Self {
        match comparison {
            Comparison::Near(_) => Self::Passed,
            Comparison::Above(_) | Comparison::Below(_) => Self::Caution,
            _ => Self::Open,
        }
    }
}

/// A production fit passes when it converges and has no warning.
pub fn production_grade(results: &production::Results) -> Grade {
    if results.converged { Grade::passed_if(results.warnings.is_empty()) } else { Grade::Failed }
}
