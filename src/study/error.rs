//! Why a study cannot answer.

use crate::assessment::{Problems, QuantityError};
use crate::ensemble::SavedError;

pub(crate) type Result<T, E = StudyError> = std::result::Result<T, E>;

/// Why a study cannot give what was asked for.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StudyError {
    /// The stock has no such quantity or series, or cannot take that value.
    #[error(transparent)]
    Quantity(#[from] QuantityError),
    /// A status from such a fit would say only where the bound was put.
    #[error("No stock of a size that the model allows can match the data under these assumptions.")]
    BeyondBounds,
    /// Assumptions, checks and the rebuilding analysis need ages.
    #[error("This needs a catch-age model, and the stock has only catch and indices.")]
    NoAges,
    /// The fit failed, or it has nothing to measure the stock against.
    #[error("Projections need a converged fit that gives the stock's status.")]
    NoStatus,
    /// A table that the fit did not need cannot be read.
    #[error(transparent)]
    Tables(#[from] Problems),
    /// There are too few refits to project from.
    #[error("A projection needs at least 20 refits that were kept.")]
    TooFewRefits,
    /// The name is not that of one of the stock's scenarios.
    #[error("The stock has no scenario \"{0}\".")]
    NoScenario(String),
    /// A year of a plan lies before the projections, or too far beyond them.
    #[error("the {role} year must be between {first} and {last}, not {year}")]
    Year {
        /// `start`, `target` or `season`.
        role: &'static str,
        /// The one that was asked for.
        year: i32,
        /// The earliest that it may be.
        first: i32,
        /// The latest.
        last: i32,
    },
    /// The text is not a whole number that fits 64 bits.
    #[error("\"{0}\" is not a seed.")]
    Seed(String),
    /// Saved refits are damaged, or are of another study.
    #[error(transparent)]
    Saved(#[from] SavedError),
}
