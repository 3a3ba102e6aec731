//! The text of a cell: a spreadsheet's errors such as `#REF!`, the guard against formulas, and how
//! a message quotes it.

const LONGEST_QUOTE: usize = 60;
/// A workbook's sheet becomes CSV with these in the cells that cannot be read.
pub const MERGED: &str = "#MERGED!";
pub const UNCALCULATED: &str = "#UNCALCULATED!";

/// `#N/A`, which people also type on purpose, in Excel's commonest languages.
pub fn is_not_available(text: &str) -> bool {
    ["#N/A", "#NV", "#N/D", "#N/B"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// In any language they are one word in capitals, such as `#DIV/0!`, `#NAME?` and `#BEZUG!`.
pub fn is_fault(text: &str) -> bool {
    let Some(word) = text.strip_prefix('#') else { return false };
    let is_in_capitals = !word.contains(|c: char| c.is_lowercase() || c.is_whitespace());
    is_not_available(text) || (is_in_capitals && word.len() > 1 && word.ends_with(['!', '?']))
}

/// Why the cell cannot be read, if that is so.
pub fn fault_cause(text: &str) -> Option<String> {
    (is_fault(text) && !is_not_available(text)).then(|| match text {
        MERGED => "this cell is merged with another; unmerge them, and give each its value".into(),
        UNCALCULATED => "this formula was saved without its value; open the workbook in a \
            spreadsheet program, recalculate it and save it"
            .into(),
        _ => format!("\"{}\" is a spreadsheet's error; mend its formula", shown(text)),
    })
}

pub fn is_comment(first_cell: &str) -> bool {
    first_cell.starts_with('#') && !is_fault(first_cell.trim_end())
}

/// Whether a spreadsheet would run it, or the reader would take it for a comment.
pub fn needs_guard(cell: &str) -> bool {
    let bare = cell.trim_start_matches('\'');
    (bare.starts_with(['=', '+', '-', '@']) && bare.parse::<f64>().is_err()) || is_comment(bare)
}

/// With the apostrophe that keeps it as text, which reading takes off again.
pub fn guarded(cell: &str) -> String {
    let cell = cell.trim_start();
    if needs_guard(cell) { format!("'{cell}") } else { cell.to_owned() }
}

pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
}

/// A user's text, made short and printable for a message.
pub fn shown(text: &str) -> String {
    let printable = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let ellipsis = text.chars().nth(LONGEST_QUOTE).map(|_| '…');
    printable.take(LONGEST_QUOTE).chain(ellipsis).collect()
}

/// `A` for 0, `AA` for 26.
pub fn column_letters(column: usize) -> String {
    let before = if column < 26 { String::new() } else { column_letters(column / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

/// `B3` for the row and column `(2, 1)`.
pub fn address((row, column): (usize, usize)) -> String {
    format!("{}{}", column_letters(column), row + 1)
}

/// In full, with an exponent where that is shorter by far.
pub fn number_text(number: f64) -> String {
    let is_short = number == 0.0 || (1e-5..1e16).contains(&number.abs());
    if is_short { number.to_string() } else { format!("{number:e}") }
}
