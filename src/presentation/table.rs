//! A table whose numbers stay numbers until they are shown.

use super::format::{Format, significant};
use crate::formats::write::{self, Value};
use serde::{Serialize, Serializer};
use std::fmt;

/// A reader sees it rounded, and a file gets its full precision.
#[derive(Clone, Debug, Default)]
pub enum Cell {
    /// Nothing to say.
    #[default]
    Empty,
    /// Words, which stay words in every file.
    Text(String),
    /// In the unit that the table's heading names.
    Number(f64, Format),
    /// A number, and then the words that say what it is where its heading cannot.
    Qualified(f64, Format, String),
    /// From the first number to the second.
    Range(f64, f64, Format),
    /// A median, with the base run's value in brackets.
    WithBase(f64, f64),
}

/// The first column labels the rows. Every row is as long as the header.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Table {
    /// What it shows, with its units.
    pub caption: String,
    /// The columns' names.
    pub header: Vec<String>,
    /// The cells, which the page gets as text.
    #[cfg_attr(test, ts(as = "Vec<Vec<String>>"))]
    pub rows: Vec<Vec<Cell>>,
    /// Whether its cells are sentences, and not numbers.
    pub is_prose: bool,
}

impl Cell {
    pub(crate) fn significant(value: f64, digits: i32) -> Self {
        Self::Number(value, Format::Significant(digits))
    }

    pub(crate) fn decimals(value: f64, decimals: usize) -> Self {
        Self::Number(value, Format::Decimals(decimals))
    }

    pub(crate) fn chance(share: f64) -> Self {
        Self::Number(share, Format::Chance)
    }

    /// Its value in a file, and any that takes a column of its own, with that column's heading.
    fn values(&self) -> (Value, Option<(&'static str, Value)>) {
        match *self {
            Self::Empty => (Value::Empty, None),
            Self::Text(ref text) => (text.into(), None),
            Self::Number(value, _) => (value.into(), None),
            Self::Qualified(value, _, ref words) => (value.into(), Some(("as", words.into()))),
            Self::Range(low, high, _) => (low.into(), Some(("upper end", high.into()))),
            Self::WithBase(median, base) => (median.into(), Some(("base run", base.into()))),
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&match *self {
            Self::Empty => String::new(),
            Self::Text(ref text) => text.clone(),
            Self::Number(value, format) => format.show(value),
            Self::Qualified(value, format, ref words) => format!("{} {words}", format.show(value)),
            Self::Range(low, high, format) => {
                format!("{} to {}", format.show(low), format.show(high))
            }
            Self::WithBase(median, base) => {
                format!("{} ({})", significant(median, 3), significant(base, 3))
            }
        })
    }
}

impl Serialize for Cell {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// A year or an age.
impl From<i32> for Cell {
    fn from(whole: i32) -> Self {
        Self::decimals(whole.into(), 0)
    }
}

/// A count.
impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::decimals(count as f64, 0)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(cell: Option<T>) -> Self {
        cell.map_or(Self::Empty, Into::into)
    }
}

impl Table {
    pub(crate) fn new<C: Into<Cell>>(
        caption: impl Into<String>,
        header: impl IntoIterator<Item = impl ToString>,
        rows: impl IntoIterator<Item = Vec<C>>,
    ) -> Self {
        Self {
            caption: caption.into(),
            header: header.into_iter().map(|heading| heading.to_string()).collect(),
            rows: rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect(),
            is_prose: false,
        }
    }

    /// The same, as one whose cells are sentences.
    pub(crate) fn prose(self) -> Self {
        Self { is_prose: true, ..self }
    }

    /// For a file, with a column for each number.
    pub(crate) fn written(&self, name: String) -> write::Table {
        let mut header = Vec::new();
        let mut rows = vec![Vec::new(); self.rows.len()];
        for (column, heading) in self.header.iter().enumerate() {
            let second = self.rows.iter().find_map(|row| Some(row[column].values().1?.0));
            header.push(heading.clone());
            header.extend(second.map(|second| format!("{heading}, {second}")));
            for (values, row) in rows.iter_mut().zip(&self.rows) {
                let (first, other) = row[column].values();
                values.push(first);
                values.extend(second.map(|_| other.map_or(Value::Empty, |(_, value)| value)));
            }
        }
        write::Table { name, header, rows }
    }
}
