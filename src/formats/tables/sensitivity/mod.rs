//! `sensitivities.csv`: named runs, each of which changes the tables or some quantities.

mod apply;
mod defaults;
#[cfg(not(target_arch = "wasm32"))]
mod disk;
mod edit;
mod read;

pub use apply::Variant;
#[cfg(not(target_arch = "wasm32"))]
pub use disk::attach;
pub use edit::with_weights;

use super::identify::{NamedFile, table_name};
use super::parse::Tables;
use super::schema::{SENSITIVITIES, Schema};
use crate::assessment::{File, Opened, Problem, Problems, Years};
use crate::formats::log::Log;
use std::fmt;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sensitivities {
    pub runs: Vec<Sensitivity>,
    /// Whether the stock has no table, so that these are the usual runs.
    pub are_defaults: bool,
    pub notes: Vec<Problem>,
}

/// One run, whose rows are well formed. Whether they suit the stock shows in [`Self::apply`].
#[derive(Clone, Debug)]
pub struct Sensitivity {
    pub name: String,
    file: String,
    /// Each with its row in the file; never empty.
    changes: Vec<(usize, Change)>,
}

#[derive(Clone, Debug)]
enum Change {
    Set {
        quantity: String,
        value: f64,
    },
    Setting {
        name: String,
        value: String,
    },
    Drop {
        series: SeriesName,
        years: Option<Years>,
    },
    /// `column` is `weight` or `emphasis`.
    Weigh {
        series: SeriesName,
        column: &'static str,
        value: f64,
    },
    Form {
        curve: String,
        form: String,
    },
    Cell {
        table: &'static Schema,
        column: String,
        value: String,
        conditions: Vec<Condition>,
    },
    Table {
        table: &'static Schema,
        source: String,
    },
    Rows {
        table: &'static Schema,
        source: String,
    },
    Reweight {
        series: Option<SeriesName>,
    },
}

/// A column, and what it must hold.
type Condition = (String, String);

/// As in `index.survey`.
#[derive(Clone, Debug)]
struct SeriesName {
    data: &'static str,
    table: &'static Schema,
    fleet: String,
}

/// The stock's own runs or, if it has no table, the usual ones about the estimates in `base`.
pub fn read(opened: &Opened, base: &[f64]) -> Result<Sensitivities, Problems> {
    let given = find(&opened.files, SENSITIVITIES.name).cloned();
    let own = given.map(|file| parse(&file)).transpose()?;
    match own.filter(|table| !table.runs.is_empty()) {
        Some(table) => Ok(table),
        None => {
            let usual = parse(&defaults::sheet(opened, base).file())?;
            Ok(Sensitivities { are_defaults: true, notes: Vec::new(), ..usual })
        }
    }
}

fn parse(file: &File) -> Result<Sensitivities, Problems> {
    let log = Log::default();
    let named = NamedFile { schema: &SENSITIVITIES, name: &file.name, bytes: &file.bytes };
    let runs = read::runs(Tables::parse(&[named], &[&SENSITIVITIES], &log).get(&SENSITIVITIES));
    let read = log.finish(Some(runs))?;
    Ok(Sensitivities { runs: read.content, are_defaults: false, notes: read.notes })
}

fn find<'a>(files: &'a [File], table: &str) -> Option<&'a File> {
    files.iter().find(|file| table_name(&file.name) == table)
}

impl Sensitivity {
    /// What it changes, in words.
    pub fn description(&self) -> String {
        let changes = self.changes.iter().map(|(_, change)| change.to_string());
        changes.collect::<Vec<_>>().join("; ")
    }
}

impl fmt::Display for SeriesName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}", self.data, self.fleet)
    }
}

impl fmt::Display for Change {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Set { quantity, value }
                if quantity == "fecundity" || quantity.starts_with("removals.") =>
            {
                write!(out, "{quantity} × {value}")
            }
            Self::Set { quantity, value } => write!(out, "{quantity} = {value}"),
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
            Self::Table { table, source } => write!(out, "{source} in place of {}", table.name),
            Self::Rows { table, source } => write!(out, "{source} laid over {}", table.name),
            Self::Reweight { series: None } => write!(out, "reweighted"),
            Self::Reweight { series: Some(series) } => write!(out, "{series} reweighted"),
        }
    }
}
