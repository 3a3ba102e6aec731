//! Finding a table's header, and matching its cells to the schema's columns.

use super::body::Body;
use super::cell::{Source, canonical, is_missing};
use super::wide::{self, FleetColumns, Layout, Positions};
use crate::assessment::nearest;
use crate::formats::cells::fault_cause;
use crate::formats::tables::schema::Schema;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Header {
    /// As typed, for messages.
    pub labels: Vec<String>,
    pub columns: Positions,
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
    pub(super) fn read(source: &Source, schema: &Schema, body: &Body) -> Option<Self> {
        let Body { header, rows, .. } = body;
        let mut found = Self { labels: header.cells.clone(), line: header.line, ..Self::default() };
        let heading = |position: usize| source.place(Some(header.line), Some(header.at(position)));
        if let Some(at) = header.cells.iter().position(|label| fault_cause(label).is_some()) {
            heading(at).error(fault_cause(header.at(at))?);
            return None;
        }
        if let Some(layout) = wide::layout(schema, header, rows) {
            let layout = layout.map_err(|(at, cause)| heading(at).error(cause));
            let Layout { year, fleets, remarks } = layout.ok()?;
            remarks.into_iter().for_each(|at| heading(at).note("not read, being remarks"));
            return Some(Self { columns: [("year", year)].into(), fleets, ..found });
        }
        let (mut refused, mut unknown) = (Vec::new(), Vec::new());
        for (position, label) in header.cells.iter().enumerate() {
            let name = canonical(label);
            if let Some(column) = schema.columns().find(|known| *known == name) {
                if found.columns.insert(column, position).is_some() {
                    refused.push((heading(position), "this column appears twice".to_owned()));
                }
            } else if let Some(bin) = bin_of(label).filter(|_| schema.has_bins) {
                found.bins.push((bin, position));
            } else if !name.is_empty() {
                unknown.push((position, label, name));
            }
        }
        found.bins.sort_by(|a, b| a.0.total_cmp(&b.0));
        for pair in found.bins.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            refused.push((heading(pair[1].1), "this bin appears twice".to_owned()));
        }
        let bins = found.bins.iter().map(|&(_, position)| position);
        let (first_bin, last_bin) = (bins.clone().min(), bins.max());
        let mut is_filled = vec![false; header.cells.len()];
        for row in rows {
            is_filled.iter_mut().zip(&row.cells).for_each(|(is, cell)| *is |= !cell.is_empty());
        }
        let lacks = |column: &&str| !found.columns.contains_key(column);
        for (position, label, name) in unknown {
            // Unless it is all but the same, a column that the table has was not the one meant.
            let closest = nearest(&name, schema.columns())?;
            let (known, edits) = match nearest(&name, schema.columns().filter(lacks)) {
                Some(other) if closest.1 > 2 || other.1 == closest.1 => other,
                _ => closest,
            };
            let or_bin = if schema.has_bins { ", nor an age or length" } else { "" };
            let cause = format!("not a column of this table{or_bin}; the nearest is \"{known}\"");
            let is_misspelt = (edits <= 2 && edits < name.len()) || name.starts_with(known);
            // Leaving out a bin whose heading is mistyped would shift its fish to the others.
            let is_between_bins = Some(position) > first_bin && Some(position) < last_bin;
            let holds_shares = schema.has_bins && (is_between_bins || could_head_bin(label));
            if (is_misspelt && lacks(&known)) || holds_shares {
                refused.push((heading(position), cause));
            } else if is_filled[position] {
                heading(position).note(format!("not read, being {cause}"));
            }
        }
        for column in schema.required.iter().copied().filter(lacks) {
            let whole = source.place(Some(header.line), None);
            refused.push((whole, format!("the column \"{column}\" is missing")));
        }
        refused.iter().for_each(|(cell, cause)| cell.error(cause));
        refused.is_empty().then_some(found)
    }

    /// The positions of the columns that are read.
    pub fn read_columns(&self) -> BTreeSet<usize> {
        let named = self.columns.iter().chain(self.fleets.iter().flat_map(|fleet| &fleet.columns));
        named.map(|(_, &position)| position).chain(self.bins.iter().map(|bin| bin.1)).collect()
    }
}
