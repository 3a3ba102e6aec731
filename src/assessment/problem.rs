//! What a reader has to say of its input: errors, notes, and the defaults that it chose.

use serde::{Deserialize, Serialize};
use std::fmt;

/// Something wrong with the input, or worth knowing about it, and where it is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Problem {
    /// The file or sheet, if the problem lies in one.
    pub file: Option<String>,
    /// As a spreadsheet or an editor counts, from 1.
    pub row: Option<usize>,
    /// By its heading.
    pub column: Option<String>,
    /// In words, without the place.
    pub cause: String,
}

impl Problem {
    /// One that lies in no particular file.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), ..Self::default() }
    }

    /// One of a file as a whole.
    pub fn in_file(file: &str, cause: impl Into<String>) -> Self {
        Self { file: Some(file.to_owned()), ..Self::new(cause) }
    }

    /// One that an error of a reader describes.
    pub(crate) fn at(file: &str, row: Option<usize>, cause: impl fmt::Display) -> Self {
        Self { row, ..Self::in_file(file, cause.to_string()) }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(out, "{file}")?;
            self.row.iter().try_for_each(|row| write!(out, ", row {row}"))?;
            self.column.iter().try_for_each(|column| write!(out, ", column {column}"))?;
            write!(out, ": ")?;
        }
        write!(out, "{}", self.cause)
    }
}

impl std::error::Error for Problem {}

/// Everything that kept the input from being read; never empty.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Problems(pub Vec<Problem>);

impl From<Problem> for Problems {
    fn from(problem: Problem) -> Self {
        Self(vec![problem])
    }
}

/// A choice that the reader made because the tables did not.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ChosenDefault {
    /// The setting or parameter.
    pub name: String,
    /// As the tables would spell it.
    pub value: String,
    /// Why this value.
    pub reason: String,
}

/// What some tables describe, with what the reader wants its user to know of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Read<T> {
    /// What was read.
    pub content: T,
    /// Inputs that were adjusted, left out or unused.
    pub notes: Vec<Problem>,
    /// Everything that the tables left unsaid.
    pub defaults: Vec<ChosenDefault>,
}
