//! OpenDocument's `.ods`. Its cells may say that they repeat a million times, and calamine would
//! make them all before they could be counted, so they are read here.

use super::error::{Result, Unreadable, damaged};
use super::grid::{Grid, IsWanted, Sheets, fault_text};
use super::xml::{Archive, attribute, count, elements, walk};
use crate::formats::cells::{UNCALCULATED, number_text};
use crate::formats::limits::{Budgets, MOST_COLUMNS, MOST_ROWS, check_count};
use quick_xml::events::{BytesStart, Event};
use std::collections::BTreeSet;

pub fn read(archive: &mut Archive, is_wanted: IsWanted, budgets: &mut Budgets) -> Result<Sheets> {
    let mut is_locked = false;
    let mut see = |name: &str, _: &BytesStart| is_locked |= name == "encryption-data";
    // Without a manifest there is no password.
    let _ = elements(archive, "META-INF/manifest.xml", &mut see);
    if is_locked {
        return Err(Unreadable::Password);
    }
    let mut reader = Reader::default();
    walk(archive, "content.xml", &mut |event| reader.see(&event, is_wanted, budgets))?;
    if reader.depth > 0 { Err(damaged("it ends early")) } else { Ok(reader.sheets) }
}

#[derive(Default)]
struct Reader {
    sheets: Sheets,
    style: String,
    /// The styles of hidden sheets.
    hiding: BTreeSet<String>,
    /// Of the open elements.
    depth: usize,
    /// That of a comment or a drawing, whose text is no part of its cell.
    skipped_from: Option<usize>,
    row: usize,
    row_repeats: usize,
    column: usize,
    /// This row's so far: the first column, the repeats and the text.
    cells: Vec<(usize, usize, String)>,
    cell: Option<OpenCell>,
}

struct OpenCell {
    repeats: usize,
    value: Option<String>,
    is_error: bool,
    is_uncalculated: bool,
    /// As shown, which is the value only of text.
    text: String,
}

impl OpenCell {
    fn new(element: &BytesStart, repeats: usize) -> Self {
        let get = |name| attribute(element, name);
        let kind = get("office:value-type");
        let value = match kind.as_deref() {
            Some("date") => get("date-value"),
            Some("time") => get("time-value"),
            Some("boolean") => get("boolean-value"),
            Some("string" | "error") => get("string-value").filter(|text| !text.is_empty()),
            _ => get("value").map(|text| text.parse().map_or(text, number_text)),
        };
        let is_error = [&kind, &get("calcext:value-type")].contains(&&Some("error".to_owned()));
        let is_text = kind.as_deref() == Some("string");
        let is_uncalculated = value.is_none() && !is_text && get("formula").is_some();
        Self { repeats, value, is_error, is_uncalculated, text: String::new() }
    }

    fn finish(self) -> String {
        let is_blank = self.text.is_empty();
        match self.value {
            Some(value) if self.is_error && is_blank => fault_text(value.trim()),
            _ if self.is_error => fault_text(self.text.trim()),
            Some(value) => value,
            // A formula whose result is empty text has a paragraph, though an empty one.
            None if self.is_uncalculated && is_blank => UNCALCULATED.to_owned(),
            None => self.text.trim().to_owned(),
        }
    }
}

impl Reader {
    fn see(&mut self, event: &Event, is_wanted: IsWanted, budgets: &mut Budgets) -> Result<()> {
        match event {
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        if let Some(depth) = self.skipped_from {
            self.skipped_from = Some(depth).filter(|&depth| self.depth >= depth);
            return Ok(());
        }
        match (event, &mut self.cell) {
            (Event::Start(element), Some(cell)) => match element.local_name().as_ref() {
                "p" | "h" | "s" | "tab" | "line-break" => cell.text.push(' '),
                "span" | "a" => {}
                _ if element.name().as_ref().starts_with("text:") => {}
                _ => self.skipped_from = Some(self.depth),
            },
            (Event::Text(text), Some(cell)) => cell.text.push_str(&text.xml10_content()),
            (Event::CData(text), Some(cell)) => cell.text.push_str(&text.xml10_content()),
            (Event::GeneralRef(name), Some(cell)) => {
                let entity = format!("&{};", name.xml10_content());
                cell.text.push_str(&quick_xml::escape::unescape(&entity).map_err(damaged)?);
            }
            (Event::Start(element), None) => self.open(element, is_wanted)?,
            (Event::End(element), _) => self.close(element.local_name().as_ref(), budgets)?,
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, element: &BytesStart, is_wanted: IsWanted) -> Result<()> {
        let get = |name| attribute(element, name).unwrap_or_default();
        let times = |name| count(element, name).unwrap_or(1).max(1);
        let is_hidden = || matches!(&*get("visibility"), "collapse" | "filter");
        let grid = self.sheets.last_mut().and_then(|(_, grid)| grid.as_mut());
        match (element.local_name().as_ref(), grid) {
            ("style", _) => self.style = get("name"),
            ("table-properties", _) if get("display") == "false" => {
                self.hiding.insert(self.style.clone());
            }
            ("shapes" | "dde-links" | "tracked-changes", _) => self.skipped_from = Some(self.depth),
            ("table", _) => {
                let mut grid = Grid::default();
                grid.is_hidden = self.hiding.contains(&get("style-name"));
                let grid = is_wanted(self.sheets.len(), &get("name")).then_some(grid);
                self.skipped_from = grid.is_none().then_some(self.depth);
                self.sheets.push((get("name"), grid));
                (self.row, self.column) = (0, 0);
                check_count(self.sheets.len())?;
            }
            ("table-column", Some(grid)) => {
                let first = self.column;
                self.column = (first + times("number-columns-repeated")).min(MOST_COLUMNS);
                grid.hidden_columns.extend(is_hidden().then(|| first..=self.column - 1));
            }
            ("table-row", Some(grid)) => {
                (self.row_repeats, self.column) = (times("number-rows-repeated"), 0);
                let rows = self.row..=self.row + self.row_repeats - 1;
                grid.hidden_rows.extend(is_hidden().then_some(rows));
            }
            ("table-cell" | "covered-table-cell", Some(grid)) => {
                let [rows, columns] = ["number-rows-spanned", "number-columns-spanned"].map(times);
                let first = (self.row, self.column);
                let last = (self.row + rows - 1, self.column + columns - 1);
                grid.merged.extend((last != first).then_some((first, last)));
                self.cell = Some(OpenCell::new(element, times("number-columns-repeated")));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, budgets: &mut Budgets) -> Result<()> {
        let Some((_, Some(grid))) = self.sheets.last_mut() else { return Ok(()) };
        if let Some(cell) = self.cell.take_if(|_| name.ends_with("table-cell")) {
            let (repeats, text) = (cell.repeats, cell.finish());
            if !text.is_empty() {
                self.cells.push((self.column, repeats, text));
            }
            self.column = (self.column + repeats).min(MOST_COLUMNS);
        } else if name == "table-row" {
            for (first, repeats, text) in self.cells.drain(..) {
                budgets.cells.check(repeats.saturating_mul(self.row_repeats))?;
                for row in self.row..self.row + self.row_repeats {
                    (first..first + repeats)
                        .try_for_each(|at| grid.put((row, at), &text, budgets))?;
                }
            }
            self.row = (self.row + self.row_repeats).min(MOST_ROWS);
        }
        Ok(())
    }
}
