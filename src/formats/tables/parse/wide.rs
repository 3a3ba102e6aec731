//! The wide layout of removals and indices: a row for each year, and columns for each fleet.

use super::cell::{canonical, is_missing};
use super::records::Record;
use crate::formats::limits::MOST_FLEETS;
use crate::formats::tables::schema::{INDICES, REMOVALS, Schema};
use std::collections::BTreeMap;

const REMARKS: [&str; 6] = ["note", "notes", "comment", "comments", "remarks", "source"];

/// Of the columns of a header, by name.
pub type Positions = BTreeMap<&'static str, usize>;

pub struct FleetColumns {
    pub name: String,
    /// `value` is always among them.
    pub columns: Positions,
}

pub struct Layout {
    pub year: usize,
    pub fleets: Vec<FleetColumns>,
    pub remarks: Vec<usize>,
}

#[derive(Debug, thiserror::Error)]
pub enum BadHeading {
    #[error("there may be at most {MOST_FLEETS} fleets")]
    TooManyFleets,
    #[error("this column appears twice")]
    Twice,
    #[error("it is not clear whose this is; head it FLEET_{0}")]
    Unowned(&'static str),
}

/// An error has the position of the heading at fault.
type Laid<T> = Result<T, (usize, BadHeading)>;

impl FleetColumns {
    /// Whether the fleet has anything in this year.
    pub fn is_in(&self, record: &Record) -> bool {
        self.columns.values().any(|&position| !is_missing(record.at(position)))
    }
}

/// What is left of `cv_trawl` or `trawl_cv` without its column's name.
fn owner<'a>(name: &'a str, column: &str) -> Option<&'a str> {
    let after = name.strip_prefix(column).and_then(|rest| rest.strip_prefix('_'));
    after.or_else(|| name.strip_suffix(column)?.strip_suffix('_'))
}

/// `None` unless the table is wide.
pub fn layout(schema: &Schema, header: &Record, rows: &[Record]) -> Option<Laid<Layout>> {
    let name = |label: &String| canonical(&label.replace(['(', ')', ':'], " "));
    let names: Vec<String> = header.cells.iter().map(name).collect();
    let position = |column: &str| names.iter().position(|name| name == column);
    let is_long = position("fleet").or(position("value")).is_some();
    if is_long || ![&REMOVALS, &INDICES].contains(&schema) {
        return None;
    }
    let year = position("year")?;
    let others = (0..names.len()).filter(|&at| at != year && !names[at].is_empty());
    let (remarks, others): (_, Vec<usize>) = others.partition(|&at| REMARKS.contains(&&*names[at]));
    if let Some(&beyond) = others.get(MOST_FLEETS * (1 + schema.optional.len())) {
        return Some(Err((beyond, BadHeading::TooManyFleets)));
    }
    // A column of words is that of the fleets under another heading.
    let has_words = |&at: &usize| {
        let mut cells = rows.iter().map(|row| row.at(at)).filter(|cell| !is_missing(cell));
        cells.clone().next().is_some() && cells.all(|cell| cell.starts_with(char::is_alphabetic))
    };
    if others.is_empty() || others.iter().take(3).any(has_words) {
        return None;
    }
    let fleets = fleet_columns(schema, header, &names, &others);
    Some(fleets.map(|fleets| Layout { year, fleets, remarks }))
}

fn fleet_columns(
    schema: &Schema,
    header: &Record,
    names: &[String],
    positions: &[usize],
) -> Laid<Vec<FleetColumns>> {
    let key = |at: usize| owner(&names[at], "value").unwrap_or(&names[at]);
    let bare = |at: usize| schema.optional.iter().copied().find(|column| *column == names[at]);
    // The column and the position of its fleet's value.
    let named = |at: usize| {
        schema.optional.iter().find_map(|&column| {
            let owner = owner(&names[at], column)?;
            Some((column, positions.iter().copied().find(|&value| key(value) == owner)?))
        })
    };
    let value_of = |fleet: &FleetColumns| fleet.columns["value"];
    let mut fleets: Vec<FleetColumns> = Vec::new();
    for &at in positions.iter().filter(|&&at| bare(at).is_none() && named(at).is_none()) {
        if key(at) == "year" || fleets.iter().any(|fleet| key(value_of(fleet)) == key(at)) {
            return Err((at, BadHeading::Twice));
        }
        let name = if key(at) == names[at] { header.at(at) } else { key(at) }.to_owned();
        fleets.push(FleetColumns { name, columns: [("value", at)].into() });
    }
    for &at in positions {
        let (column, fleet) = match (bare(at), named(at)) {
            (Some(column), _) => {
                // Alone among several fleets, it could be meant for one or for all.
                let alike = positions.iter().filter(|&&other| bare(other) == Some(column));
                let is_clear = alike.count() > 1 || fleets.len() == 1;
                (column, fleets.iter_mut().rfind(|fleet| value_of(fleet) < at && is_clear))
            }
            (_, Some((column, at))) => (column, fleets.iter_mut().find(|it| value_of(it) == at)),
            _ => continue,
        };
        let fleet = fleet.ok_or((at, BadHeading::Unowned(column)))?;
        if fleet.columns.insert(column, at).is_some() {
            return Err((at, BadHeading::Twice));
        }
    }
    Ok(fleets)
}

impl Layout {
    /// The header and rows of the same table with a row for each fleet and year.
    pub fn lengthen(&self, records: &[Record]) -> (Vec<String>, Vec<Vec<String>>) {
        let is_given = |column: &&str| self.fleets.iter().any(|it| it.columns.contains_key(column));
        let columns: Vec<&str> = REMOVALS.columns().filter(is_given).collect();
        let mut rows = Vec::new();
        for fleet in &self.fleets {
            for record in records.iter().filter(|record| fleet.is_in(record)) {
                let cell = |column| fleet.columns.get(column).map_or("", |&at| record.at(at));
                let start = [&fleet.name, record.at(self.year)].into_iter();
                rows.push(start.chain(columns.iter().map(cell)).map(str::to_owned).collect());
            }
        }
        (["fleet", "year"].into_iter().chain(columns).map(str::to_owned).collect(), rows)
    }
}
