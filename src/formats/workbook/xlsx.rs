//! Excel's `.xlsx`. calamine gives the cells; what is hidden or not yet calculated is looked up here.

use super::error::{Result, damaged};
use super::grid::{Grid, IsWanted, Place, Sheets, text_of};
use super::xml::{Archive, attribute, count, elements, is_set};
use crate::formats::cells::UNCALCULATED;
use crate::formats::limits::{Budgets, check_count};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::collections::BTreeMap;
use std::io::Cursor;

/// What the workbook's own part says.
#[derive(Default)]
struct Outline {
    /// The part of each sheet, by its name.
    parts: BTreeMap<String, String>,
    /// Libraries that write formulas cannot work them out, so they store 0 and set this.
    awaits_calculation: bool,
    is_calculated_by_hand: bool,
}

pub fn read(archive: &mut Archive, is_wanted: IsWanted, budgets: &mut Budgets) -> Result<Sheets> {
    let bytes = archive.clone().into_inner().into_inner();
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let outline = outline(archive)?;
    let mut listed = book.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets = listed.into_iter().enumerate().map(|(position, sheet)| {
        if !is_wanted(position, &sheet.name) {
            return Ok((sheet.name, None));
        }
        // Sheets that shared a part would each spend its time again.
        let part = outline.parts.get(&sheet.name).ok_or_else(|| damaged("a sheet is missing"))?;
        if outline.parts.values().filter(|other| *other == part).count() > 1 {
            return Err(damaged("two sheets are one"));
        }
        let mut grid = layout(archive, part)?;
        grid.is_hidden = sheet.visible != SheetVisible::Visible;
        let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        let mut has_formulas = false;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let is_blank = cell.value == DataRef::Empty
                || (outline.awaits_calculation && cell.value == DataRef::Float(0.0));
            let is_lost = is_blank && cell.formula.is_some();
            let text = if is_lost { UNCALCULATED.into() } else { text_of(&cell.value.into()) };
            has_formulas |= cell.formula.is_some();
            grid.put((cell.pos.0 as usize, cell.pos.1 as usize), &text, budgets)?;
        }
        if has_formulas && outline.is_calculated_by_hand {
            let note =
                "the workbook is set to calculate by hand, so its formulas' values may be old";
            grid.notes.push(note.to_owned());
        }
        Ok((sheet.name, Some(grid)))
    });
    sheets.collect()
}

/// Each link's id, kind and part, from a part in `folder`.
fn links(archive: &mut Archive, folder: &str, name: &str) -> Result<Vec<[String; 3]>> {
    let mut links = Vec::new();
    elements(archive, &format!("{folder}_rels/{name}.rels"), &mut |_, element| {
        let parts = ["Id", "Type", "Target"].map(|name| attribute(element, name));
        if let [Some(id), Some(kind), Some(target)] = parts {
            let part = target.strip_prefix('/').map_or(format!("{folder}{target}"), String::from);
            links.push([id, kind, part]);
        }
    })?;
    Ok(links)
}

fn outline(archive: &mut Archive) -> Result<Outline> {
    let root = links(archive, "", "")?;
    let main = root.iter().rfind(|[_, kind, _]| kind.ends_with("/officeDocument"));
    let [_, _, path] = main.ok_or_else(|| damaged("it has no sheets"))?;
    let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    let links = links(archive, folder, name)?;
    let parts = BTreeMap::from_iter(links.into_iter().map(|[id, _, part]| (id, part)));
    let mut outline = Outline::default();
    elements(archive, path, &mut |name, element| match name {
        "sheet" => {
            let part = attribute(element, "id").and_then(|id| parts.get(&id).cloned());
            outline.parts.extend(attribute(element, "name").zip(part));
        }
        "calcPr" => {
            outline.awaits_calculation = is_set(element, "fullCalcOnLoad");
            outline.is_calculated_by_hand = attribute(element, "calcMode") == Some("manual".into());
        }
        _ => {}
    })?;
    check_count(outline.parts.len())?;
    Ok(outline)
}

/// A sheet without its cells.
fn layout(archive: &mut Archive, part: &str) -> Result<Grid> {
    let (mut grid, mut row) = (Grid::default(), 0);
    elements(archive, part, &mut |name, element| match name {
        "row" => {
            row = count(element, "r").unwrap_or(row + 1).max(1);
            grid.hidden_rows.extend(is_set(element, "hidden").then_some(row - 1..=row - 1));
        }
        "col" if is_set(element, "hidden") => {
            let [first, last] = ["min", "max"].map(|end| count(element, end).unwrap_or(1).max(1));
            grid.hidden_columns.push(first - 1..=last - 1);
        }
        "mergeCell" => {
            let range = attribute(element, "ref").unwrap_or_default();
            let corners = range.split_once(':').and_then(|(a, b)| place_of(a).zip(place_of(b)));
            grid.merged.extend(corners);
        }
        _ => {}
    })?;
    Ok(grid)
}

/// Reads `B3`.
fn place_of(address: &str) -> Option<Place> {
    let (letters, digits) = address.split_at(address.find(|c: char| !c.is_ascii_uppercase())?);
    let column = letters.bytes().take(4).fold(0, |sum, b| sum * 26 + usize::from(b - b'A') + 1);
    Some(((digits.parse::<u32>().ok()? as usize).checked_sub(1)?, column.checked_sub(1)?))
}
