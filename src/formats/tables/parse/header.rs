//! Finding a table's header, and matching its cells to the schema's columns.

use super::cell::{canonical, is_missing};
use super::records::Record;
use super::wide::{self, FleetColumns, Layout};
use crate::assessment::{Problem, nearest};
use crate::formats::cells::{fault_cause, shown};
use crate::formats::log::Log;
use crate::formats::tables::schema::Schema;

#[derive(Default)]
pub struct Header {
    /// As typed, for messages.
    pub labels: Vec<String>,
    pub columns: Vec<(&'static str, usize)>,
    /// The age or length of each bin and its position, in increasing order.
    pub bins: Vec<(f64, usize)>,
    /// In the wide layout.
    pub fleets: Vec<FleetColumns>,
    pub line: usize,
}

/// Reads `3`, `3.0`, R's `X3`, `age_3` and the plus group's `14+`.
fn bin_of(label: &str) -> Option<f64> {
    let label = label.to_lowercase().replace(',', ".");
    let prefixes = ["x", "age", "length"];
    let number = prefixes.iter().find_map(|prefix| label.strip_prefix(prefix)).unwrap_or(&label);
    let number = number.trim_start_matches([' ', '_']).trim_end_matches('+');
    number.parse().ok().filter(|bin: &f64| bin.is_finite())
}

/// The first or last bin under a heading that is no number, such as `plus group` or `NA`.
fn could_head_bin(label: &str) -> bool {
    let words = ["plus", "older", "longer", "larger", "over", "under", "yoy", "inf", "infinity"];
    is_missing(label)
        || label.contains(|c: char| c.is_numeric() || "+<>≤≥".contains(c))
        || canonical(label).split('_').any(|word| words.contains(&word))
}

impl Header {
    /// `None`, with errors logged, unless each required column is there once.
    pub fn read(
        file: &str,
        schema: &Schema,
        header: &Record,
        rows: &[Record],
        log: &Log,
    ) -> Option<Self> {
        let mut found = Self { labels: header.cells.clone(), line: header.line, ..Self::default() };
        let problem = |column: Option<&str>, cause: &str| Problem {
            column: column.map(shown),
            ..Problem::at(file, Some(header.line), cause)
        };
        let mut is_sound = true;
        let mut refuse = |column: Option<&str>, cause: &str| {
            log.error(problem(column, cause));
            is_sound = false;
        };
        if let Some(label) = header.cells.iter().find(|label| fault_cause(label).is_some()) {
            refuse(Some(label), &fault_cause(label)?);
            return None;
        }
        if let Some(layout) = wide::layout(schema, header, rows) {
            let layout =
                layout.map_err(|(at, cause)| refuse(Some(header.at(at)), &cause.to_string()));
            let Layout { year, fleets, remarks } = layout.ok()?;
            for position in remarks {
                log.note(problem(Some(header.at(position)), "not read, being remarks"));
            }
            return Some(Self { columns: vec![("year", year)], fleets, ..found });
        }
        let mut unknown = Vec::new();
        for (position, label) in header.cells.iter().enumerate() {
            let name = canonical(label);
            if let Some(column) = schema.columns().find(|known| *known == name) {
                if found.position(column).is_some() {
                    refuse(Some(label), "this column appears twice");
                }
                found.columns.push((column, position));
            } else if let Some(bin) = bin_of(label).filter(|_| schema.has_bins) {
                found.bins.push((bin, position));
            } else if !name.is_empty() {
                unknown.push((position, label, name));
            }
        }
        found.bins.sort_by(|a, b| a.0.total_cmp(&b.0));
        for pair in found.bins.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            refuse(Some(&found.labels[pair[1].1]), "this bin appears twice");
        }
        let bins = found.bins.iter().map(|&(_, position)| position);
        let (first_bin, last_bin) = (bins.clone().min(), bins.max());
        let mut is_filled = vec![false; header.cells.len()];
        for row in rows {
            is_filled.iter_mut().zip(&row.cells).for_each(|(is, cell)| *is |= !cell.is_empty());
        }
        for (position, label, name) in unknown {
            // Unless it is all but the same, a column that the table has was not the one meant.
            let lacking = schema.columns().filter(|column| found.position(column).is_none());
            let closest = nearest(&name, schema.columns())?;
            let (known, edits) = match nearest(&name, lacking) {
                Some(other) if closest.1 > 2 || other.1 == closest.1 => other,
                _ => closest,
            };
            let or_bin = if schema.has_bins { ", nor an age or length" } else { "" };
            let cause = format!("not a column of this table{or_bin}; the nearest is \"{known}\"");
            let is_misspelt = (edits <= 2 && edits < name.len()) || name.starts_with(known);
            // Leaving out a bin whose heading is mistyped would shift its fish to the others.
            let is_between_bins = Some(position) > first_bin && Some(position) < last_bin;
            let holds_shares = schema.has_bins && (is_between_bins || could_head_bin(label));
            if (is_misspelt && found.position(known).is_none()) || holds_shares {
                refuse(Some(label), &cause);
            } else if is_filled[position] {
                log.note(problem(Some(label), &format!("not read, being {cause}")));
            }
        }
        for column in schema.required.iter().filter(|column| found.position(column).is_none()) {
            refuse(None, &format!("the column \"{column}\" is missing"));
        }
        is_sound.then_some(found)
    }

    pub fn position(&self, column: &str) -> Option<usize> {
        self.columns.iter().find(|(name, _)| *name == column).map(|&(_, position)| position)
    }

    /// Whether each column is one that is read.
    pub fn read_columns(&self) -> Vec<bool> {
        let mut is_read = vec![false; self.labels.len()];
        let named = self.columns.iter().chain(self.fleets.iter().flat_map(|fleet| &fleet.columns));
        named.for_each(|&(_, position)| is_read[position] = true);
        self.bins.iter().for_each(|&(_, position)| is_read[position] = true);
        is_read
    }
}
