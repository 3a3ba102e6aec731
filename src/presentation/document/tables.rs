//! A table as rows of known height. Its columns get their widths here, and not from the browser.

use super::blocks::{Block, Holder, Setter};
use super::html::{element, tag};
use super::style::{CAPTION, LEADING, ROOM, WIDTH};
use crate::chart::text::{BOLD, estimate_width, wrap};
use crate::presentation::{Cell, Table};
use std::rc::Rc;

/// Beside the first, in any one part of a table.
const MOST_COLUMNS: usize = 12;
/// A table's type over the page's: the usual size, and that for a long or a crowded one.
const SIZES: [f64; 2] = [0.92, 0.76];
const LONG_TABLE: usize = 24;
/// In multiples of the table's type size, as in the style sheet: the space left of a cell, that
/// above and below it together, and that above the table.
const GAP: f64 = 0.9;
const PADDING: f64 = 0.3;
const ABOVE: f64 = 1.1;
/// The line under a row, in points.
const RULE: f64 = 0.8;
/// A cell of up to this width stays on one line.
const SHORT_CELL: f64 = 11.0;
/// The fewest rows on either side of a page break.
const FEWEST_ROWS: usize = 3;

struct Column {
    heading: String,
    cells: Vec<String>,
    /// Whether it is read from the left.
    is_words: bool,
    /// In multiples of the type's size: the least that it can do with, what keeps each cell on one
    /// line, and what does so for its heading too.
    widths: [f64; 3],
}

impl Column {
    fn new(table: &Table, position: usize) -> Self {
        let given = || table.rows.iter().filter_map(|row| row.get(position));
        let cell = |row: &Vec<Cell>| row.get(position).map_or(String::new(), Cell::to_string);
        let (heading, cells) =
            (table.header[position].clone(), Vec::from_iter(table.rows.iter().map(cell)));
        let widest = |texts: &mut dyn Iterator<Item = &str>| {
            texts.map(|text| estimate_width(text, 1.01)).fold(0.0, f64::max)
        };
        let whole = widest(&mut cells.iter().map(String::as_str));
        let word = widest(&mut heading.split_whitespace()).min(SHORT_CELL) * BOLD;
        let least = whole.min(SHORT_CELL).max(word);
        let widths = [least, whole.max(least), whole.max(estimate_width(&heading, 1.01 * BOLD))];
        let has_numbers =
            cells.iter().any(|cell| cell.contains(|letter: char| letter.is_ascii_digit()));
        let is_text = given().all(|cell| matches!(cell, Cell::Text(_) | Cell::Empty));
        let is_words = table.is_prose || is_text && (whole > SHORT_CELL || !has_numbers);
        Self { heading, cells, is_words, widths: widths.map(|width| width + GAP) }
    }
}

/// Widths that fill the room, which is in the same unit.
fn shared(columns: &[&Column], room: f64) -> Vec<f64> {
    let mut widths = vec![0.0; columns.len()];
    for stage in 0..3 {
        let spare = room - widths.iter().sum::<f64>();
        let lacks = Vec::from_iter(
            columns.iter().zip(&widths).map(|(one, has)| (one.widths[stage] - has).max(0.0)),
        );
        let share = (spare / lacks.iter().sum::<f64>().max(f64::EPSILON)).clamp(0.0, 1.0);
        widths.iter_mut().zip(lacks).for_each(|(width, lack)| *width += share * lack);
    }
    let spare = (room - widths.iter().sum::<f64>()) / columns.len() as f64;
    widths.into_iter().map(|width| width + spare).collect()
}

impl Setter {
    /// One too wide for the paper is set in parts, each with the first column.
    pub fn table(self, table: &Table) -> Vec<Block> {
        let columns = Vec::from_iter((0..table.header.len()).map(|at| Column::new(table, at)));
        let Some((first, others)) = columns.split_first().filter(|_| !table.rows.is_empty()) else {
            return Vec::new();
        };
        let split = |count: usize| -> Vec<Vec<&Column>> {
            let parts = others.chunks(others.len().div_ceil(count).max(1));
            let parts = parts.chain(others.is_empty().then_some(others));
            parts.map(|part| [first].into_iter().chain(part).collect()).collect()
        };
        let fits = |parts: &[Vec<&Column>], share: f64| {
            let least = |part: &Vec<&Column>| part.iter().map(|one| one.widths[0]).sum::<f64>();
            parts.iter().all(|part| least(part) * share * self.size <= WIDTH)
        };
        let fewest = others.len().div_ceil(MOST_COLUMNS).max(1);
        let parts = (fewest..others.len()).map(split).find(|parts| fits(parts, SIZES[1]));
        let parts = parts.unwrap_or_else(|| split(others.len().max(1)));
        let is_long = table.rows.len() > LONG_TABLE && !table.is_prose;
        let size = self.size * SIZES[usize::from(is_long || !fits(&parts, SIZES[0]))];
        let set = parts.iter().enumerate().map(|(position, part)| {
            let continued = format!("{}, continued", table.caption);
            let caption = if position == 0 { &table.caption } else { &continued };
            self.rows(part, [caption, &continued], size)
        });
        set.flatten().collect()
    }

    fn rows(self, columns: &[&Column], captions: [&str; 2], size: f64) -> Vec<Block> {
        let widths = shared(columns, WIDTH / size);
        let row = |texts: Vec<&str>, [first, other]: [&str; 2], stretch: f64| {
            let (mut html, mut lines) = (String::new(), 1);
            for (position, text) in texts.into_iter().enumerate() {
                html += &match position {
                    0 => tag(first, text),
                    _ if columns[position].is_words => {
                        tag(&format!("{other} class=\"words\""), text)
                    }
                    _ => tag(other, text),
                };
                lines = lines.max(wrap(text, stretch, widths[position] - GAP).len());
            }
            (element("tr", &html), size * (lines as f64 * LEADING + PADDING) + RULE)
        };
        let headings = columns.iter().map(|column| column.heading.as_str()).collect();
        let (header, header_height) = row(headings, ["th scope=\"col\""; 2], BOLD);
        let percents = widths.iter().map(|width| 100.0 * width * size / WIDTH);
        let group =
            String::from_iter(percents.map(|share| format!("<col style=\"width:{share:.2}%\">")));
        let opening = |caption| {
            let caption = tag(&CAPTION.opening(), caption);
            format!(
                "<table style=\"font-size:{size:.2}pt\">{caption}<colgroup>{group}</colgroup><thead>{header}</thead><tbody>"
            )
        };
        let holder = Rc::new(Holder {
            openings: captions.map(opening),
            closing: "</tbody></table>",
            height: size * ABOVE
                + CAPTION.height(captions[1], WIDTH, self.size)
                + header_height
                + 3.0,
        });
        let count = columns[0].cells.len();
        let mut rows = Vec::from_iter((0..count).map(|at| {
            let cells = columns.iter().map(|column| column.cells[at].as_str()).collect();
            let (html, height) = row(cells, ["th scope=\"row\"", "td"], 1.0);
            Block { html, height, holder: Some(holder.clone()), ..Block::default() }
        }));
        let is_short = rows.iter().map(|row| row.height).sum::<f64>() < ROOM / 4.0;
        for (row, before) in rows[..count - 1].iter_mut().zip(1..) {
            row.keeps_next = is_short || before < FEWEST_ROWS || count - before < FEWEST_ROWS;
        }
        rows
    }
}
