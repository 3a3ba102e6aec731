//! From the text of a CSV file to its rows.

use crate::assessment::Problem;
use crate::formats::cells::{is_comment, unguarded};
use crate::formats::limits::{Budget, MOST_CHARACTERS, MOST_COLUMNS};

pub const DELIMITERS: [u8; 4] = *b",;\t|";
/// Appended as a last row, which an unclosed quotation mark would swallow.
const END_MARK: &str = "\u{1}";

#[derive(Default)]
pub struct Record {
    pub line: usize,
    /// Without the empty ones at the end.
    pub cells: Vec<String>,
    /// The number of cells, empty ones included.
    pub width: usize,
    pub opens_with_quote: bool,
}

impl Record {
    pub fn at(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", String::as_str)
    }

    /// The first cell that has text but no heading, R's row names aside.
    pub fn stray_cell(&self, headings: &[String]) -> Option<&str> {
        let is_stray = |&at: &usize| headings.get(at).is_none_or(String::is_empty);
        (1..self.cells.len()).filter(is_stray).map(|at| self.at(at)).find(|cell| !cell.is_empty())
    }
}

/// The rows that are neither blank nor comments.
pub fn split(
    file: &str,
    text: &str,
    delimiter: u8,
    most_rows: usize,
    budget: &mut Budget,
) -> Result<Vec<Record>, Problem> {
    let refuse = |line: usize, cause: &str| Err(Problem::at(file, Some(line), cause));
    let too_wide = format!("a row may have at most {MOST_COLUMNS} cells");
    let is_too_wide = |line: &str| line.bytes().filter(|&b| b == delimiter).count() >= MOST_COLUMNS;
    if let Some(index) = text.split('\n').position(is_too_wide) {
        return refuse(index + 1, &too_wide);
    }
    let text = format!("{text}\n{END_MARK}");
    let mut options = csv::ReaderBuilder::new();
    options.delimiter(delimiter).has_headers(false).flexible(true);
    let mut reader = options.from_reader(text.as_bytes());
    let (mut records, mut row) = (Vec::new(), csv::StringRecord::new());
    while reader.read_record(&mut row).map_err(|cause| Problem::at(file, None, cause))? {
        if row.as_slice().is_empty() || row.as_slice() == END_MARK {
            continue;
        }
        // The position of a row is that of the blank lines before it.
        let (byte, line) = row.position().map_or((0, 1), |at| (at.byte() as usize, at.line()));
        let blank_lines = text.as_bytes()[byte..].iter().take_while(|&&b| b == b'\n').count();
        let line = line as usize + blank_lines;
        if row.as_slice().ends_with(END_MARK) {
            return refuse(line, "a quotation mark opens here and never closes");
        } else if row.len() > MOST_COLUMNS {
            return refuse(line, &too_wide);
        } else if row.iter().any(|cell| cell.chars().count() > MOST_CHARACTERS) {
            return refuse(line, &format!("a cell may have at most {MOST_CHARACTERS} characters"));
        }
        let filled = row.len() - row.iter().rev().take_while(|cell| clean(cell).is_empty()).count();
        if filled == 0 || is_comment(row[0].trim_start()) {
            continue;
        } else if records.len() == most_rows {
            return refuse(line, &format!("this table may have at most {most_rows} rows"));
        }
        budget.take(filled).map_err(|cause| Problem::at(file, None, cause))?;
        let cells = row.iter().take(filled).map(|cell| with_plain_spaces(clean(cell))).collect();
        let opens_with_quote = text.as_bytes().get(byte + blank_lines) == Some(&b'"');
        records.push(Record { line, cells, width: row.len(), opens_with_quote });
    }
    Ok(records)
}

/// Without surrounding space, or the quotes that the parser leaves on `, "text"` and `="text"`.
fn clean(cell: &str) -> &str {
    let is_space = |c: char| c.is_whitespace() || c.is_control() || "\u{200b}\u{feff}".contains(c);
    let trimmed = cell.trim_matches(is_space);
    let is_wrapped = cell.starts_with([' ', '=']);
    let inner = trimmed.trim_start_matches('=').strip_prefix('"').and_then(|t| t.strip_suffix('"'));
    unguarded(inner.filter(|_| is_wrapped).map_or(trimmed, |inner| inner.trim_matches(is_space)))
}

/// A name that was pasted with a no-break space is the same name, and no cell steers a terminal.
fn with_plain_spaces(cell: &str) -> String {
    cell.replace(|c: char| c != '\n' && (c.is_whitespace() || c.is_control()), " ")
}
