//! What can be wrong with a row of `sensitivities.csv`. A `nearest` ends a message with a suggestion.

use crate::assessment::{Problem, QuantityCause};

/// A cell that is not well formed. Each follows the cell's text in a message.
#[derive(Debug, thiserror::Error)]
pub enum Malformed {
    #[error("is not a table and a column, such as removals.value")]
    TableAndColumn,
    #[error(
        "is not a series: index.FLEET, age_composition.FLEET, length_composition.FLEET or \
         removals.FLEET"
    )]
    Series,
    #[error("names no table that a fit reads{nearest}")]
    Table { nearest: String },
    #[error("names \"{name}\", which is no column of {table}{nearest}")]
    Column { name: String, table: &'static str, nearest: String },
    #[error("is not a list of conditions such as fleet=longline; year=2012")]
    Conditions,
    #[error("is not the name of a file that starts with alternative_")]
    Alternative,
}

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
    Heading(String, Malformed),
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
