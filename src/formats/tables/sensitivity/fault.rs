//! What can be wrong with a row of `sensitivities.csv`. A `nearest` ends a message with a suggestion.

use crate::assessment::{Problem, QuantityCause};
use crate::formats::tables::parse::Misread;

/// A row that does not suit the stock.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("{0}: {1}")]
    Quantity(String, QuantityCause),
    #[error("{0}")]
    UnreadableTable(Problem),
    #[error("{0}")]
    UnreadableAlternative(Problem),
    #[error("there is no file {name}.csv among the tables{nearest}")]
    NoFile { name: String, nearest: String },
    #[error("{0} needs the column {1}, to say which rows it changes")]
    NoKey(String, &'static str),
    #[error("{0} {1}")]
    Heading(String, Misread<'static>),
    #[error("{table} has no rows of \"{fleet}\"{nearest}")]
    NoRows { table: String, fleet: String, nearest: String },
    #[error("{0} has no data in these years")]
    NoYears(String),
    #[error("there is no curve \"{name}\"{nearest}")]
    NoCurve { name: String, nearest: String },
    #[error("the stock has no series {name}{nearest}")]
    NoSeries { name: String, nearest: String },
    #[error("{0} is Dirichlet-multinomial and estimates its own weight; use emphasis")]
    WeighsItself(String),
}

impl Fault {
    /// The one that holds the fault.
    pub fn column(&self) -> &'static str {
        match self {
            Self::Quantity(_, QuantityCause::Value(_) | QuantityCause::NoThreshold(_))
            | Self::UnreadableAlternative(_)
            | Self::NoFile { .. }
            | Self::NoKey(..)
            | Self::Heading(..)
            | Self::NoYears(_) => "value",
            _ => "target",
        }
    }
}
