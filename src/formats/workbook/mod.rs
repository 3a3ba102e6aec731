//! Workbooks, with a sheet for each table. A sheet is turned into CSV, and read as any other.

mod biff;
mod error;
mod grid;
mod ods;
mod xls;
mod xlsx;
mod xml;

use super::cells::unguarded;
use super::format::Format;
use super::limits::{Budgets, check_count};
use super::log::Log;
use super::names::{base_name, has_sheets, sheet_path, shown_name};
use super::tables::identify::{could_be_table, explain_other, is_table_file, table_name};
use super::tables::schema;
use super::tables::sheet::Sheet;
use super::write;
use crate::assessment::{File, Problem};
use error::{Result, Unreadable, damaged};
use grid::{IsWanted, Sheets};

/// Sheets that are plainly not tables, and so need no note.
const PROSE: [&str; 4] = ["about", "guide", "notes", "readme"];
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) struct Reader;

impl Format for Reader {
    fn reads(&self, name: &str) -> bool {
        has_sheets(name)
    }

    /// Beside a full set of CSV tables, a workbook is their source or their results, unless it is
    /// named for a table that they lack.
    fn is_superseded(&self, name: &str, names: &[&str]) -> bool {
        let tables = names.iter().filter(|name| is_table_file(name));
        let is_csv = |table: &str| tables.clone().any(|name| table_name(name) == table);
        let table = table_name(name);
        let is_known = schema::all().any(|schema| schema.name == table);
        let is_table = is_known || table.starts_with(schema::ALTERNATIVE);
        // A whole stock's workbook may well be called stock.xlsx, but then there is a stock.csv.
        schema::all().filter(|schema| schema.is_needed).all(|schema| is_csv(schema.name))
            && (!is_table || is_csv(&table))
    }

    fn unpack(&self, file: File, budgets: &mut Budgets, log: &Log) -> Vec<File> {
        let complain = |cause| log.error(Problem::at(base_name(&file.name), None, cause));
        read(&file, budgets, log).map_err(complain).unwrap_or_default()
    }
}

/// A workbook named `results.xlsx`, with a sheet for each of the files that is CSV as Otolith writes
/// it: UTF-8, with commas and a header.
pub fn from_csv(files: &[File]) -> Result<File, Problem> {
    let mut tables = Vec::new();
    for file in files.iter().filter(|file| is_table_file(&file.name)) {
        let mut reader = csv::ReaderBuilder::new();
        let reader = reader.has_headers(false).flexible(true).from_reader(&*file.bytes);
        let records: csv::Result<Vec<_>> = reader.into_records().collect();
        let records = records.map_err(|error| Problem::at(&file.name, None, error))?;
        let mut rows =
            records.iter().map(|row| row.iter().map(unguarded).map(Into::into).collect());
        let name = base_name(&file.name).rsplit_once('.').map_or("", |(stem, _)| stem).to_owned();
        let header = rows.next().unwrap_or_default();
        tables.push(Sheet { name, header, rows: rows.collect() }.table());
    }
    Ok(File::new("results.xlsx", write::workbook(&tables)?))
}

/// The sheets that could be tables, as CSV.
fn read(file: &File, budgets: &mut Budgets, log: &Log) -> Result<Vec<File>> {
    let is_table = |name: &str| could_be_table(&table_name(&sheet_path("", name)));
    // `removals.xlsx` may hold that table in a first sheet of any name.
    let is_one_table = could_be_table(&table_name(&file.name));
    let is_wanted = |position, name: &str| is_table(name) || (is_one_table && position == 0);
    // A last guard, since calamine may panic on damage that the checks have missed.
    let attempt = std::panic::AssertUnwindSafe(|| sheets(&file.bytes, &is_wanted, budgets));
    let sheets = std::panic::catch_unwind(attempt).map_err(|_| damaged("it is damaged"))??;
    check_count(sheets.len())?;
    let has_table_sheets = sheets.iter().any(|(name, _)| is_table(name));
    let mut files = Vec::new();
    for (name, grid) in sheets {
        let sheet_file = sheet_path(&file.name, &name);
        let path = match (&grid, has_table_sheets) {
            (Some(_), false) => sheet_path(&file.name, &table_name(&file.name)),
            (Some(_), true) if is_table(&name) => sheet_file,
            _ if PROSE.contains(&table_name(&sheet_file).as_str()) => continue,
            _ => {
                explain_other(&shown_name(&sheet_file), &table_name(&sheet_file), &[], log);
                continue;
            }
        };
        let (bytes, notes) = grid.unwrap_or_default().into_csv(budgets)?;
        notes.into_iter().for_each(|note| log.note(Problem::in_file(&shown_name(&path), note)));
        files.push(File::new(path, bytes));
    }
    if files.is_empty() {
        log.note(Problem::in_file(base_name(&file.name), "no sheet has the name of a table"));
    }
    Ok(files)
}

/// The kind is told by the content, since programs put any of the extensions on any of them.
fn sheets(bytes: &[u8], is_wanted: IsWanted, budgets: &mut Budgets) -> Result<Sheets> {
    if bytes.starts_with(COMPOUND_FILE) {
        return xls::read(bytes, is_wanted, budgets);
    } else if !bytes.starts_with(b"PK") {
        return Err(Unreadable::OtherKind);
    }
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes))?;
    check_count(archive.len())?;
    xml::measure(&mut archive, &mut budgets.xml)?;
    let has = |part| archive.index_for_name(part).is_some();
    if has("content.xml") {
        ods::read(&mut archive, is_wanted, budgets)
    } else if has("xl/workbook.bin") || has("Index/Document.iwa") {
        Err(Unreadable::OtherKind)
    } else {
        xlsx::read(&mut archive, is_wanted, budgets)
    }
}
