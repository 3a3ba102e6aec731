//! Excel's older `.xls`.

use super::biff;
use super::error::{Unreadable, damaged};
use super::grid::{IsWanted, Sheets, text_of};
use crate::formats::cells::address;
use crate::formats::limits::{Budgets, Excess};
use calamine::{Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions};
use std::io::{Cursor, Read, Write};

pub fn read(
    bytes: &[u8],
    is_wanted: IsWanted,
    budgets: &mut Budgets,
) -> Result<Sheets, Unreadable> {
    let (stream, layouts) = biff::sift(&stream(bytes, budgets)?, &mut budgets.xml)?;
    let file = compound_file(&stream).map_err(damaged)?;
    let mut options = XlsOptions::default();
    options.max_cells = budgets.cells.left;
    let mut book =
        Xls::new_with_options(Cursor::new(file), options).map_err(|error| match error {
            XlsError::CellLimitExceeded { .. } => Excess::Cells.into(),
            error => damaged(error),
        })?;
    let listed = book.sheets_metadata().to_vec().into_iter().zip(layouts);
    let listed = listed.filter(|(sheet, _)| sheet.typ == SheetType::WorkSheet);
    let sheets = listed.enumerate().map(|(position, (sheet, mut grid))| {
        if !is_wanted(position, &sheet.name) {
            return Ok((sheet.name, None));
        }
        grid.is_hidden = sheet.visible != SheetVisible::Visible;
        let cells = book.worksheet_range(&sheet.name).map_err(damaged)?;
        let formulas = book.worksheet_formula(&sheet.name).map_err(damaged)?;
        let (top, left) =
            cells.start().map_or((0, 0), |(row, column)| (row as usize, column as usize));
        let mut blank_formulas = Vec::new();
        for (row, column, value) in cells.used_cells() {
            let (at, text) = ((top + row, left + column), text_of(value));
            let formula = formulas.get_value((at.0 as u32, at.1 as u32));
            blank_formulas.extend(formula.filter(|f| text.is_empty() && !f.is_empty()).map(|_| at));
            grid.put(at, &text, budgets)?;
        }
        // This format does not tell empty text from a value that was never calculated.
        if let Some(&first) = blank_formulas.first() {
            let cause = "formulas that were saved without a value are read as empty cells";
            grid.notes.push(format!("{cause}, as at {}", address(first)));
        }
        Ok((sheet.name, Some(grid)))
    });
    sheets.collect()
}

fn stream(bytes: &[u8], budgets: &mut Budgets) -> Result<Vec<u8>, Unreadable> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    // An .xlsx with a password is wrapped in this kind of file.
    if file.exists("EncryptedPackage") {
        return Err(Unreadable::Password);
    }
    let name = if file.exists("Workbook") { "Workbook" } else { "Book" };
    let mut stream = Vec::new();
    let source = file.open_stream(name).map_err(damaged)?;
    budgets.xml.cap(source).read_to_end(&mut stream).map_err(damaged)?;
    budgets.xml.take(stream.len())?;
    Ok(stream)
}

fn compound_file(stream: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new()))?;
    let mut part = file.create_stream("Workbook")?;
    part.write_all(stream).and_then(|()| part.flush())?;
    drop(part);
    Ok(file.into_inner().into_inner())
}
