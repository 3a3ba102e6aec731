//! Excel's older `.xls`.

use super::biff;
use super::error::{Result, Unreadable, damaged};
use super::grid::{IsWanted, Sheets, text_of};
use crate::formats::limits::{Budgets, Excess};
use calamine::{Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions};
use std::io::{Cursor, Read, Write};

pub fn read(bytes: &[u8], is_wanted: IsWanted, budgets: &mut Budgets) -> Result<Sheets> {
    let (stream, layouts) = biff::sift(&stream(bytes, budgets)?, &mut budgets.xml)?;
    let file = compound_file(&stream).map_err(damaged)?;
    let mut options = XlsOptions::default();
    options.max_cells = budgets.cells.left;
    let book = Xls::new_with_options(Cursor::new(file), options);
    let mut book = book.map_err(|error| match error {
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
        let (top, left) = cells.start().unwrap_or_default();
        let mut first_blank = None;
        for (row, column, value) in cells.used_cells() {
            let (at, text) = ((top as usize + row, left as usize + column), text_of(value));
            let formula = formulas.get_value((at.0 as u32, at.1 as u32));
            let is_blank = text.is_empty() && formula.is_some_and(|formula| !formula.is_empty());
            first_blank = first_blank.or(is_blank.then_some(at));
            grid.put(at, &text, budgets)?;
        }
        // This format does not tell empty text from a value that was never calculated.
        let cause = "formulas that were saved without a value are read as empty cells";
        grid.note_at(cause, first_blank);
        Ok((sheet.name, Some(grid)))
    });
    sheets.collect()
}

fn stream(bytes: &[u8], budgets: &mut Budgets) -> Result<Vec<u8>> {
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
