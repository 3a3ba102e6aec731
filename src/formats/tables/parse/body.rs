//! Finding the table in a file: its delimiter, its header, and the rows under that.

use super::cell::canonical;
use super::number::Notation;
use super::records::{self, DELIMITERS, Record, Unreadable};
use crate::formats::limits::{Budget, MOST_BINS};
use crate::formats::tables::schema::{self, Schema, most_rows};
use crate::formats::text::decode;

/// How many rows of titles may stand above the header.
const MOST_TITLE_ROWS: usize = 30;
/// What R, readr and pandas call a column of row names when they save it a second time.
const ROW_NAME_HEADINGS: [&str; 5] = ["X", "...1", "Unnamed: 0", "row.names", "rowname"];

#[derive(Default)]
pub struct Body {
    /// The first row, unless some early row names a column.
    pub header: Record,
    pub has_known_header: bool,
    pub rows: Vec<Record>,
    pub notation: Notation,
    /// Each with its line, if it has one.
    pub notes: Vec<(Option<usize>, String)>,
    /// The rows above the header that have more than one cell.
    above: Vec<Record>,
}

impl Body {
    pub fn read(
        bytes: &[u8],
        schema: Option<&Schema>,
        budget: &mut Budget,
    ) -> Result<Self, Unreadable> {
        let (text, code_page) = decode(bytes)?;
        let delimiter = likeliest_delimiter(&opening(&text), schema).1;
        let mut above = records::split(&text, delimiter, most_rows(schema), budget)?;
        let position = schema.and_then(|schema| header_among(&above, schema));
        let mut rows = above.split_off(above.len().min(position.unwrap_or(0) + 1));
        let header = above.pop().unwrap_or_default();
        above.retain(|row| row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1);
        // Tables that were pasted together repeat their header.
        rows.retain(|row| position.is_none() || row.cells != header.cells);
        let cells = rows.iter().flat_map(|row| &row.cells).map(String::as_str);
        let mut body = Self {
            notation: Notation::of(cells, delimiter),
            has_known_header: position.is_some(),
            notes: Vec::new(),
            header,
            rows,
            above,
        };
        if let Some(name) = code_page {
            body.notes.push((None, format!("not UTF-8, so read as {name}; check accented names")));
        }
        if body.has_known_header {
            body.unname_row_names();
        }
        if let (None, Some(row)) = (body.key(), body.above.first()) {
            body.notes.push((Some(row.line), "not read, being above the header".to_owned()));
        }
        Ok(body)
    }

    /// Which table a file of another name stands for.
    pub fn likeliest_schema(bytes: &[u8]) -> Option<&'static Schema> {
        let (text, _) = decode(bytes).ok()?;
        let (lines, schemas) = (opening(&text), Vec::from_iter(schema::all()));
        schemas.into_iter().rev().max_by_key(|schema| likeliest_delimiter(&lines, Some(schema)).0)
    }

    /// Sorting a table with its header leaves data above it, which must not pass for titles.
    pub fn check_order(&self) -> Result<(), Unreadable> {
        let has_data =
            |row: &&Record| self.key().is_some_and(|key| self.notation.parse(row.at(key)).is_ok());
        let first = self.above.iter().find(has_data);
        first.map_or(Ok(()), |row| Err(Unreadable::DataAboveHeader { line: row.line }))
    }

    /// The position of the year or the age.
    fn key(&self) -> Option<usize> {
        self.header.cells.iter().position(|label| ["year", "age"].contains(&&*canonical(label)))
    }

    /// Leaves a first column of row names under an empty heading.
    fn unname_row_names(&mut self) {
        let is_count = |row: &Record| row.at(0).parse::<u32>().is_ok();
        // R's write.table gives them no heading at all, so its header is one cell short.
        let is_longer = |row: &Record| row.opens_with_quote && row.width == self.header.width + 1;
        if self.rows.is_empty() || !self.rows.iter().all(is_count) {
            return;
        }
        if ROW_NAME_HEADINGS.contains(&self.header.at(0)) {
            self.header.cells[0].clear();
        } else if self.rows.iter().all(is_longer) {
            self.header.cells.insert(0, String::new());
            let cause = "the header is one cell short, so the first column is taken as row names";
            self.notes.push((Some(self.header.line), cause.to_owned()));
        }
    }
}

/// How many of a row's cells name a column.
fn likeness<'a>(cells: impl Iterator<Item = &'a str>, schema: &Schema) -> usize {
    let could_name = |cell: &&str| cell.len() < 100 && cell.starts_with(char::is_alphabetic);
    let names: Vec<String> = cells.take(4 * MOST_BINS).filter(could_name).map(canonical).collect();
    schema.columns().filter(|known| names.iter().any(|name| name == known)).count()
}

/// The lines that could be the header.
fn opening(text: &str) -> Vec<&str> {
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    lines.filter(|line| line.contains(char::is_alphanumeric)).take(MOST_TITLE_ROWS + 1).collect()
}

/// The delimiter under which some line looks most like the header, after that likeness. Without a
/// schema, it is the commonest in the first line.
fn likeliest_delimiter(lines: &[&str], schema: Option<&Schema>) -> (usize, u8) {
    let score = |delimiter: u8| {
        let of_line = |line: &&str| {
            let cells = line.split(char::from(delimiter));
            let bare = |c: char| c.is_whitespace() || c == '"' || c == '=';
            match schema {
                Some(schema) => likeness(cells.map(|cell| cell.trim_matches(bare)), schema),
                None => cells.count(),
            }
        };
        let lines = lines.iter().take(if schema.is_some() { lines.len() } else { 1 });
        (lines.map(of_line).max().unwrap_or(0), delimiter)
    };
    DELIMITERS.into_iter().rev().map(score).max_by_key(|&(score, _)| score).unwrap_or((0, b','))
}

/// The position of the first row that names the most columns.
fn header_among(rows: &[Record], schema: &Schema) -> Option<usize> {
    let score = |row: &Record| likeness(row.cells.iter().map(String::as_str), schema);
    let scores = rows.iter().take(MOST_TITLE_ROWS + 1).map(score).enumerate();
    let best = scores.rev().max_by_key(|&(_, score)| score);
    best.filter(|&(_, score)| score > 0).map(|(position, _)| position)
}
