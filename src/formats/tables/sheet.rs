//! A table as plain cells, to show, change and write again.

use super::identify::table_name;
use super::parse::body::Body;
use super::parse::{canonical, wide};
use super::schema;
use crate::assessment::{File, Problem};
use crate::formats::limits::Budget;
use crate::formats::names::shown_name;
use crate::formats::write::{self, Table, Value};
use serde::{Deserialize, Serialize};

/// Columns of names, in which `1.10` or `2e5` is not a number.
const NAMES: [&str; 8] =
    ["fleet", "name", "sector", "curve", "growth", "scenario", "sensitivity", "run"];

/// Every row is as long as the header, and numbers have decimal points.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Sheet {
    /// The table's name, such as `removals`.
    pub name: String,
    /// The columns' headings, as typed.
    pub header: Vec<String>,
    /// The cells under them.
    pub rows: Vec<Vec<String>>,
}

impl Sheet {
    /// One with no rows.
    pub fn new(name: &str, header: impl IntoIterator<Item = impl ToString>) -> Self {
        let header = header.into_iter().map(|cell| cell.to_string()).collect();
        Self { name: name.to_owned(), header, rows: Vec::new() }
    }

    /// Reads whatever has rows and columns, sound or not. Titles and comments are left out, and
    /// the wide layout becomes a row for each fleet and year.
    pub fn read(file: &File) -> Result<Self, Problem> {
        Self::read_within(file, &mut { Budget::CELLS })
    }

    pub(super) fn read_within(file: &File, budget: &mut Budget) -> Result<Self, Problem> {
        let (name, shown) = (table_name(&file.name), shown_name(&file.name));
        let schema = match name.starts_with(schema::ALTERNATIVE) {
            true => Body::likeliest_schema(&file.bytes),
            false => schema::named(&name),
        };
        let body = Body::read(&shown, &file.bytes, schema, budget)?;
        let layout = schema.and_then(|schema| wide::layout(schema, &body.header, &body.rows)?.ok());
        // Whatever the reader would refuse must stay as it is, or writing it would hide the fault.
        let layout = layout
            .filter(|_| body.rows.iter().all(|row| row.stray_cell(&body.header.cells).is_none()));
        body.disorder.map_or(Ok(()), Err)?;
        let filled: usize = body.rows.iter().map(|row| row.cells.len()).sum();
        let (mut header, mut rows) = match layout {
            Some(layout) => layout.lengthen(&body.rows),
            None => (body.header.cells, body.rows.into_iter().map(|row| row.cells).collect()),
        };
        let width = rows.iter().map(Vec::len).fold(header.len(), usize::max);
        let padding = width.saturating_mul(rows.len()).saturating_sub(filled);
        budget.take(padding).map_err(|cause| Problem::at(&shown, None, cause))?;
        header.resize(width, String::new());
        rows.iter_mut().for_each(|row| row.resize(width, String::new()));
        for cell in rows.iter_mut().flatten() {
            let Ok(number) = body.notation.parse(cell) else { continue };
            if cell.parse() != Ok(number) {
                *cell = number.to_string();
            }
        }
        Ok(Self { name, header, rows })
    }

    /// The position of a column, however its heading is capitalised and spaced.
    pub fn column(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|heading| canonical(heading) == name)
    }

    /// As CSV. A spreadsheet shows each cell as it is, and the reader gets the same cells back.
    pub fn file(&self) -> File {
        let rows = self.rows.iter().map(|row| row.iter().map(|cell| Value::from(cell.as_str())));
        write::csv(&Table::new(&self.name, &self.header, rows))
    }

    /// With its numbers as numbers, for a workbook.
    pub fn table(&self) -> Table {
        let is_name = self.header.iter().map(|heading| NAMES.contains(&&*canonical(heading)));
        let is_name: Vec<bool> = is_name.collect();
        let value = |(column, cell): (usize, &String)| {
            let number = plain_number(cell).filter(|_| is_name.get(column) != Some(&true));
            number.map_or_else(|| cell.as_str().into(), Value::Number)
        };
        let rows = self.rows.iter().map(|row| row.iter().enumerate().map(value));
        Table::new(&self.name, &self.header, rows)
    }

    /// Takes the place of this table among the files, or joins them.
    pub fn put_in(&self, files: &mut Vec<File>) {
        files.retain(|file| table_name(&file.name) != self.name);
        files.push(self.file());
    }

    /// Every table with its usual columns and no rows.
    pub fn blanks() -> Vec<Self> {
        let sheets = schema::all().map(|schema| {
            let bins: &[&str] = match schema.name {
                "length_compositions" => &["200", "250", "300"],
                _ if schema.has_bins => &["1", "2", "3"],
                _ => &[],
            };
            Self::new(schema.name, schema.columns().chain(bins.iter().copied()))
        });
        sheets.collect()
    }
}

/// Not `007`, `+1` or `inf`, which a number would not give back.
fn plain_number(cell: &str) -> Option<f64> {
    let digits = cell.strip_prefix('-').unwrap_or(cell).as_bytes();
    let is_plain = matches!(digits, [b'1'..=b'9', ..] | [b'0'] | [b'0', b'.' | b'e' | b'E', ..]);
    cell.parse().ok().filter(|number: &f64| is_plain && number.is_finite())
}
