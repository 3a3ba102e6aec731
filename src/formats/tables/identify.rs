//! Which table each file holds.

use super::schema::{self, Schema};
use crate::assessment::{File, Problem, nearest};
use crate::formats::log::Log;
use crate::formats::names::{SHEET, base_name, has_extension, has_sheets, shown_name};

pub fn is_table_file(path: &str) -> bool {
    has_extension(path, &["csv", "tsv", "txt"])
}

/// Whether one of the files is the CSV of this table.
pub fn has_table(files: &[File], table: &str) -> bool {
    files.iter().any(|file| is_table_file(&file.name) && table_name(&file.name) == table)
}

/// The table that a file holds, given its name or a [`Problem::file`]. `Life History (1).csv` and
/// `life-history copy.csv` both hold `life_history`.
pub fn table_name(path: &str) -> String {
    let name = base_name(path);
    let sheet = name.split_once(SHEET).filter(|(book, _)| has_sheets(book));
    let name = sheet.map_or(name, |(_, sheet)| sheet);
    let stem = name.split(['.', '(']).next().unwrap_or_default().to_lowercase();
    // Google Sheets saves a sheet as `Workbook - Sheet.csv`.
    let exported = stem.rsplit_once(" - ").map(|(_, sheet)| joined_words(sheet));
    let whole = joined_words(&stem);
    let is_alternative = whole.starts_with(schema::ALTERNATIVE);
    exported.filter(|sheet| schema::named(sheet).is_some() && !is_alternative).unwrap_or(whole)
}

fn joined_words(stem: &str) -> String {
    let words = stem.split([' ', '_', '-']).filter(|word| !word.is_empty());
    words.take_while(|word| *word != "copy").collect::<Vec<_>>().join("_")
}

/// Whether this is a table's name, or so like one that it may be meant as one.
pub fn could_be_table(table: &str) -> bool {
    table.starts_with(schema::ALTERNATIVE) || table == schema::EDITS || nearest_table(table).1
}

/// The nearest name of a table, and whether it is near.
fn nearest_table(table: &str) -> (&'static str, bool) {
    let found = nearest(table, schema::all().map(|schema| schema.name));
    found.map_or(("", false), |(known, edits)| (known, edits <= known.len() / 3))
}

pub struct NamedFile<'a> {
    pub schema: &'static Schema,
    /// With its folders, of which a workbook is one.
    pub name: &'a str,
    pub bytes: &'a [u8],
}

/// Matches files to tables by name. `None` when there is nothing to read.
pub fn identify<'a>(files: &'a [File], log: &Log) -> Option<Vec<NamedFile<'a>>> {
    let files: Vec<&File> = files.iter().filter(|file| is_table_file(&file.name)).collect();
    let tables: Vec<String> = files.iter().map(|file| table_name(&file.name)).collect();
    let mut found: Vec<NamedFile> = Vec::new();
    for (file, table) in files.into_iter().zip(&tables) {
        let Some(schema) = schema::named(table) else {
            explain_other(&shown_name(&file.name), table, &tables, log);
            continue;
        };
        if let Some(first) = found.iter().find(|known| known.schema == schema) {
            let first = distinct_name(first.name);
            let cause = format!("the {table} table is also in {first}; keep one of the two");
            log.error(Problem::in_file(&distinct_name(&file.name), cause));
        } else {
            found.push(NamedFile { schema, name: &file.name, bytes: &file.bytes });
        }
    }
    if found.is_empty() && !log.has_errors() {
        log.error(Problem::new(
            "no assessment tables were found: Otolith reads CSV files named life_history.csv, \
             fleets.csv, removals.csv and so on, loose, in a folder or in a zip, or a workbook \
             with sheets of those names",
        ));
    }
    (!found.is_empty()).then_some(found)
}

/// Two files of one name are told apart by their folders.
fn distinct_name(path: &str) -> String {
    let name = shown_name(path);
    if name == base_name(path) { path.to_owned() } else { name }
}

pub fn explain_other(name: &str, table: &str, present: &[String], log: &Log) {
    if table.starts_with(schema::ALTERNATIVE) || table == schema::EDITS {
        return;
    }
    let (known, is_near) = nearest_table(table);
    let extension = if name.contains(SHEET) { "" } else { ".csv" };
    let cause = format!("not the name of a table; the nearest is {known}{extension}");
    // Leaving out a misnamed table would give a different fit that looks right.
    if is_near && !present.iter().any(|table| table == known) {
        log.error(Problem::in_file(name, cause));
    } else {
        log.note(Problem::in_file(name, format!("not read, being {cause}")));
    }
}
