//! The wide layout of removals and indices: a row for each year, and columns for each fleet.

use super::cell::{canonical, is_missing};
use super::records::Record;
use crate::formats::limits::MOST_FLEETS;
use crate::formats::tables::schema::{INDICES, REMOVALS, Schema};

const REMARKS: [&str; 6] = ["note", "notes", "comment", "comments", "remarks", "source"];

pub struct FleetColumns {
    pub name: String,
    /// The position of its values, which are among its `columns`.
    pub value: usize,
    pub columns: Vec<(&'static str, usize)>,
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
    pub fn position(&self, column: &str) -> Option<usize> {
        self.columns.iter().find(|(name, _)| *name == column).map(|&(_, position)| position)
    }

    /// Whether the fleet has anything in this year.
    pub fn is_in(&self, record: &Record) -> bool {
        self.columns.iter().any(|&(_, position)| !is_missing(record.at(position)))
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
    let mut fleets: Vec<FleetColumns> = Vec::new();
    for &at in positions.iter().filter(|&&at| bare(at).is_none() && named(at).is_none()) {
        if key(at) == "year" || fleets.iter().any(|fleet| key(fleet.value) == key(at)) {
            return Err((at, BadHeading::Twice));
        }
        let name = if key(at) == names[at] { header.at(at) } else { key(at) }.to_owned();
        fleets.push(FleetColumns { name, value: at, columns: vec![("value", at)] });
    }
    for &at in positions {
        let (column, fleet) = if let Some(column) = bare(at) {
            // Alone among several fleets, it could be meant for one or for all.
            let is_alone =
                positions.iter().all(|&other| other == at || bare(other) != Some(column));
            let left = fleets.iter().rposition(|fleet| fleet.value < at);
            (column, left.filter(|_| !is_alone || fleets.len() == 1))
        } else if let Some((column, value)) = named(at) {
            (column, fleets.iter().position(|fleet| fleet.value == value))
        } else {
            continue;
        };
        let fleet = &mut fleets[fleet.ok_or((at, BadHeading::Unowned(column)))?];
        if fleet.position(column).is_some() {
            return Err((at, BadHeading::Twice));
        }
        fleet.columns.push((column, at));
    }
    Ok(fleets)
}

impl Layout {
    /// The header and rows of the same table with a row for each fleet and year.
    pub fn lengthen(&self, records: &[Record]) -> (Vec<String>, Vec<Vec<String>>) {
        let is_given = |column: &&str| self.fleets.iter().any(|f| f.position(column).is_some());
        let columns: Vec<&str> = REMOVALS.columns().filter(is_given).collect();
        let rows = self.fleets.iter().flat_map(|fleet| {
            records.iter().filter(|record| fleet.is_in(record)).map(|record| {
                let cell = |column: &&str| fleet.position(column).map_or("", |at| record.at(at));
                let start = [&fleet.name, record.at(self.year)].into_iter();
                start.chain(columns.iter().map(cell)).map(str::to_owned).collect()
            })
        });
        let header = ["fleet", "year"].iter().chain(&columns).map(|&column| column.to_owned());
        (header.collect(), rows.collect())
    }
}
