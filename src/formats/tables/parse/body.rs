//! Finding the table in a file: its delimiter, its header, and the rows under that.

use super::cell::canonical;
use super::number::Notation;
use super::records::{self, DELIMITERS, Record};
use crate::assessment::Problem;
use crate::formats::limits::{Budget, MOST_BINS};
use crate::formats::tables::schema::{self, Schema, most_rows};
use crate::formats::text::decode;

/// How many rows of titles may stand above the header.
const MOST_TITLE_ROWS: usize = 30;
/// What R, readr and pandas call a column of row names when they save it a second time.
const ROW_NAME_HEADINGS: [&str; 5] = ["X", "...1", "Unnamed: 0", "row.names", "rowname"];

pub struct Body {
    /// The first row, unless some early row names a column.
    pub header: Record,
    pub has_known_header: bool,
    pub rows: Vec<Record>,
    pub notation: Notation,
    pub notes: Vec<Problem>,
    /// Sorting a table with its header leaves data above it, which must not pass for titles.
    pub disorder: Option<Problem>,
}

impl Body {
    pub fn read(
        file: &str,
        bytes: &[u8],
        schema: Option<&Schema>,
        budget: &mut Budget,
    ) -> Result<Self, Problem> {
        let not_text = |cause| Problem::in_file(file, format!("{cause}; save the table as CSV"));
        let (text, code_page) = decode(bytes).map_err(not_text)?;
        let delimiter = likeliest_delimiter(&opening(&text), schema).1;
        let mut above = records::split(file, &text, delimiter, most_rows(schema), budget)?;
        let position = schema.and_then(|schema| header_among(&above, schema));
        let mut rows = above.split_off(above.len().min(position.unwrap_or(0) + 1));
        let mut header = above.pop().unwrap_or_default();
        above.retain(|row| row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1);
        // Tables that were pasted together repeat their header.
        rows.retain(|row| position.is_none() || row.cells != header.cells);
        let cells = rows.iter().flat_map(|row| &row.cells).map(String::as_str);
        let (notation, has_known_header) = (Notation::of(cells, delimiter), position.is_some());
        let at = |row: &Record, cause: &str| Problem::at(file, Some(row.line), cause);
        let recoded =
            code_page.map(|name| format!("not UTF-8, so read as {name}; check accented names"));
        let mut notes = Vec::from_iter(recoded.map(|cause| Problem::in_file(file, cause)));
        if has_known_header && unname_row_names(&mut header, &rows) {
            let cause = "the header is one cell short, so the first column is taken as row names";
            notes.push(at(&header, cause));
        }
        let is_key = |label: &String| ["year", "age"].contains(&&*canonical(label));
        let key = header.cells.iter().position(is_key);
        if let (None, Some(row)) = (key, above.first()) {
            notes.push(at(row, "not read, being above the header"));
        }
        let data = key.and_then(|key| above.iter().find(|row| notation.parse(row.at(key)).is_ok()));
        let disorder =
            data.map(|row| at(row, "this row of data is above the header; move the header up"));
        Ok(Self { header, has_known_header, rows, notation, notes, disorder })
    }

    /// Which table a file of another name stands for.
    pub fn likeliest_schema(bytes: &[u8]) -> Option<&'static Schema> {
        let (text, _) = decode(bytes).ok()?;
        let (lines, schemas) = (opening(&text), Vec::from_iter(schema::all()));
        schemas.into_iter().rev().max_by_key(|schema| likeliest_delimiter(&lines, Some(schema)).0)
    }
}

/// Leaves a first column of row names under an empty heading. Returns whether that had to be added.
fn unname_row_names(header: &mut Record, rows: &[Record]) -> bool {
    let are_counted = !rows.is_empty() && rows.iter().all(|row| row.at(0).parse::<u32>().is_ok());
    // R's write.table gives them no heading at all, so its header is one cell short.
    let is_longer = |row: &Record| row.opens_with_quote && row.width == header.width + 1;
    if are_counted && ROW_NAME_HEADINGS.contains(&header.at(0)) {
        header.cells[0].clear();
    } else if are_counted && rows.iter().all(is_longer) {
        header.cells.insert(0, String::new());
        return true;
    }
    false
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
    let bare = |c: char| c.is_whitespace() || c == '"' || c == '=';
    let score = |delimiter: u8| {
        let split = lines.iter().map(|line| line.split(char::from(delimiter)));
        let mut lines = split.map(|cells| cells.map(|cell| cell.trim_matches(bare)));
        let best = match schema {
            Some(schema) => lines.map(|cells| likeness(cells, schema)).max(),
            None => lines.next().map(Iterator::count),
        };
        (best.unwrap_or(0), delimiter)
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
