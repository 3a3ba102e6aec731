//! One sensitivity run, and the changes that its rows stand for.

use crate::assessment::{DataKind, Keyword, Years};
use crate::formats::tables::schema::{self, Schema};
use std::fmt;

/// One run, whose rows are well formed. Whether they suit the stock shows in [`Self::apply`].
#[derive(Clone, Debug)]
pub struct Sensitivity {
    /// As its first row spells it.
    pub name: String,
    pub(super) file: String,
    /// Each with its row in the file; never empty.
    pub(super) changes: Vec<(usize, Change)>,
}

/// The `column` of a `Weigh` is `weight` or `emphasis`. A `Swap` replaces a whole table, or rows.
#[derive(Clone, Debug)]
pub(super) enum Change {
    Set { quantity: String, value: f64 },
    Setting { name: String, value: String },
    Drop { series: SeriesName, years: Option<Years> },
    Weigh { series: SeriesName, column: &'static str, value: f64 },
    Form { curve: String, form: String },
    Cell { table: &'static Schema, column: String, value: String, conditions: Conditions },
    Swap { table: &'static Schema, source: String, is_whole: bool },
    Reweight { series: Option<SeriesName> },
}

/// Each a column, and what it must hold.
pub(super) type Conditions = Vec<(String, String)>;

/// As in `index.survey`.
#[derive(Clone, Debug)]
pub(super) struct SeriesName {
    pub data: DataKind,
    pub fleet: String,
}

impl Sensitivity {
    /// What it changes, in words.
    pub fn description(&self) -> String {
        let changes = self.changes.iter().map(|(_, change)| change.to_string());
        changes.collect::<Vec<_>>().join("; ")
    }
}

impl Change {
    /// The table that it edits, if it edits one.
    pub fn table(&self) -> Option<&'static Schema> {
        Some(match self {
            Self::Set { .. } | Self::Reweight { .. } => return None,
            Self::Setting { .. } => &schema::STOCK,
            Self::Drop { series, .. } => match series.data {
                DataKind::Removals => &schema::REMOVALS,
                DataKind::Index => &schema::INDICES,
                DataKind::Ages => &schema::AGE_COMPOSITIONS,
                DataKind::Lengths => &schema::LENGTH_COMPOSITIONS,
            },
            Self::Weigh { .. } => &schema::SERIES,
            Self::Form { .. } => &schema::SELECTIVITY,
            Self::Cell { table, .. } | Self::Swap { table, .. } => table,
        })
    }
}

impl fmt::Display for SeriesName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}", self.data.word(), self.fleet)
    }
}

impl fmt::Display for Change {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Set { quantity, value } => {
                let is_factor = quantity == "fecundity" || quantity.starts_with("removals.");
                write!(out, "{quantity} {} {value}", if is_factor { '×' } else { '=' })
            }
            Self::Setting { name, value } if value.is_empty() => write!(out, "{name} not set"),
            Self::Setting { name, value } => write!(out, "{name} = {value}"),
            Self::Drop { series, years: None } => write!(out, "without {series}"),
            Self::Drop { series, years: Some(years) } => write!(out, "without {series} in {years}"),
            Self::Weigh { series, column, value } => write!(out, "{column} of {series} = {value}"),
            Self::Form { curve, form } => write!(out, "the curve {curve} is {form}"),
            Self::Cell { table, column, value, conditions } => {
                let value = if value.is_empty() { "nothing" } else { value };
                write!(out, "{}.{column} = {value}", table.name)?;
                let held: Vec<&str> = conditions.iter().map(|(_, held)| held.as_str()).collect();
                if held.is_empty() { Ok(()) } else { write!(out, " for {}", held.join(", ")) }
            }
            Self::Swap { table, source, is_whole } => {
                let relation = if *is_whole { "in place of" } else { "laid over" };
                write!(out, "{source} {relation} {}", table.name)
            }
            Self::Reweight { series: None } => write!(out, "reweighted"),
            Self::Reweight { series: Some(series) } => write!(out, "{series} reweighted"),
        }
    }
}
