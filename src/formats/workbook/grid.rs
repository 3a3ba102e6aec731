//! A sheet's cells, whichever kind of workbook they came from, and the same as CSV.

use super::error::{Result, damaged};
use crate::formats::cells::{self, address, column_letters, guarded, number_text};
use crate::formats::limits::{Budgets, MOST_COLUMNS, MOST_ROWS};
use calamine::{Data, ExcelDateTime};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

/// A row and a column, from 0.
pub type Place = (usize, usize);

/// Every sheet's name, with its cells if it was wanted.
pub type Sheets = Vec<(String, Option<Grid>)>;
/// Told a sheet's position and name.
pub type IsWanted<'a> = &'a dyn Fn(usize, &str) -> bool;

#[derive(Default)]
pub struct Grid {
    cells: BTreeMap<Place, String>,
    /// The first and last cell of each.
    pub merged: Vec<(Place, Place)>,
    pub hidden_rows: Vec<RangeInclusive<usize>>,
    pub hidden_columns: Vec<RangeInclusive<usize>>,
    pub is_hidden: bool,
    pub notes: Vec<String>,
}

/// A number in full, whatever its format shows; a date as text that no column takes for a number.
pub fn text_of(value: &Data) -> String {
    match value {
        Data::Empty => String::new(),
        Data::Int(number) => number.to_string(),
        Data::Float(number) => number_text(*number),
        Data::Bool(truth) => truth.to_string(),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => text.clone(),
        Data::DateTime(moment) => moment_text(moment),
        Data::Error(error) => fault_text(&error.to_string()),
    }
}

/// Some errors are spelt otherwise, such as LibreOffice's `Err:502`.
pub fn fault_text(shown: &str) -> String {
    if cells::is_fault(shown) { shown } else { "#ERROR!" }.to_owned()
}

fn moment_text(moment: &ExcelDateTime) -> String {
    if moment.is_duration() || moment.as_f64() < 1.0 {
        let seconds = (moment.as_f64() * 86_400.0).round() as u64;
        return format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    format!("{year}-{month:02}-{day:02}")
}

impl Grid {
    pub fn put(&mut self, place: Place, text: &str, budgets: &mut Budgets) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        } else if place.0 >= MOST_ROWS || place.1 >= MOST_COLUMNS {
            return Err(damaged("a cell lies outside its sheet"));
        }
        budgets.cells.take(1)?;
        budgets.bytes.take(text.len())?;
        // One line of CSV for each row keeps the row numbers.
        let line = text.replace(char::is_control, " ");
        if !line.trim().is_empty() {
            self.cells.insert(place, line.trim().to_owned());
        }
        Ok(())
    }

    /// The text, and notes on whatever the eye would not see in it.
    pub fn into_csv(mut self, budgets: &mut Budgets) -> Result<(Vec<u8>, Vec<String>)> {
        self.note_hidden();
        self.unmerge(budgets)?;
        let margin = self.cells.keys().map(|&(_, column)| column).min().unwrap_or(0);
        let (mut csv, mut at) = (String::new(), (0, margin));
        for (&(row, column), text) in &self.cells {
            let commas = column - if row == at.0 { at.1 } else { margin };
            budgets.bytes.take(row - at.0 + commas)?;
            csv.extend(["\n".repeat(row - at.0), ",".repeat(commas)]);
            let is_comment = column == margin && text.starts_with('#');
            let text = if is_comment { text.clone() } else { guarded(text) };
            match text.contains([',', '"']) {
                true => csv.extend(["\"", &text.replace('"', "\"\""), "\""]),
                false => csv.push_str(&text),
            }
            at = (row, column);
        }
        csv.push('\n');
        Ok((csv.into_bytes(), self.notes))
    }

    /// Notes something that was found, with its first place.
    pub fn note_at(&mut self, cause: &str, first: Option<Place>) {
        self.notes.extend(first.map(|first| format!("{cause}, as at {}", address(first))));
    }

    fn note_hidden(&mut self) {
        if self.is_hidden {
            self.notes.push("this sheet is hidden, and is read like the others".to_owned());
        }
        let rows = among(self.cells.keys().map(|place| place.0), &mut self.hidden_rows);
        let columns = among(self.cells.keys().map(|place| place.1), &mut self.hidden_columns);
        let rows = ("rows", listed(&rows, |row| (row + 1).to_string()));
        let lists = [rows, ("columns", listed(&columns, column_letters))];
        for (kind, list) in lists.iter().filter(|(_, list)| !list.is_empty()) {
            self.notes.push(format!("hidden {kind} are read like the others: {list}"));
        }
    }

    /// A name that is merged down its rows belongs to each. A merged number could be each one's or
    /// their sum, so the cells that it covers are marked, which is an error where they are read.
    fn unmerge(&mut self, budgets: &mut Budgets) -> Result<()> {
        let last_row = self.cells.last_key_value().map_or(0, |(&(row, _), _)| row);
        let mut repeated = None;
        for (first, last) in std::mem::take(&mut self.merged) {
            let Some(text) = self.cells.get(&first).cloned() else { continue };
            let is_name = first.1 == last.1 && text.starts_with(char::is_alphabetic);
            let is_alone = self.cells.range((first.0, 0)..(first.0 + 1, 0)).nth(1).is_none();
            // A title.
            if is_alone && first.1 != last.1 {
                continue;
            }
            let rows = first.0..=last.0.min(last_row);
            let columns = first.1..=last.1.min(MOST_COLUMNS - 1);
            budgets.cells.check(rows.clone().count().saturating_mul(columns.clone().count()))?;
            let places = rows.flat_map(|row| columns.clone().map(move |column| (row, column)));
            for place in places.skip(1) {
                self.put(place, if is_name { &text } else { cells::MERGED }, budgets)?;
            }
            repeated = repeated.or((is_name && last.0 > first.0).then_some(first));
        }
        self.note_at("a name that is merged down several rows is read in each", repeated);
        Ok(())
    }
}

/// Those of the rows or columns that lie in one of the spans, in order.
fn among(lines: impl Iterator<Item = usize>, spans: &mut [RangeInclusive<usize>]) -> Vec<usize> {
    spans.sort_by_key(|span| *span.start());
    let is_inside = |line: &usize| {
        let before = spans.partition_point(|span| span.start() <= line);
        before > 0 && spans[before - 1].contains(line)
    };
    BTreeSet::from_iter(lines.filter(is_inside)).into_iter().collect()
}

/// Such as `3-5, 9`.
fn listed(lines: &[usize], name: fn(usize) -> String) -> String {
    const MOST_LISTED: usize = 8;
    let runs = lines.chunk_by(|a, b| a + 1 == *b).enumerate().map(|(count, run)| match run {
        _ if count == MOST_LISTED => "…".to_owned(),
        [first, .., last] => format!("{}-{}", name(*first), name(*last)),
        _ => name(run[0]),
    });
    runs.take(MOST_LISTED + 1).collect::<Vec<_>>().join(", ")
}
