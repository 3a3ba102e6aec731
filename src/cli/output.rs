//! Writing to the terminal and to folders.

use super::Failure;
use super::values::BadValue;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use otolith::File;
use otolith::formats::{Sheet, load, read_sheets};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

/// A reader that has seen enough, such as `head`, is no error.
pub fn print(text: &str) -> Result<(), Failure> {
    let error = std::io::stdout().write_all(text.as_bytes()).err();
    let error = error.filter(|error| error.kind() != ErrorKind::BrokenPipe);
    error.map_or(Ok(()), |error| Err(Failure::bad(format!("cannot write the output ({error})"))))
}

pub fn write_files(folder: &Path, files: &[File]) -> Result<(), Failure> {
    std::fs::create_dir_all(folder).map_err(|error| unwritable(folder, error))?;
    files.iter().try_for_each(|file| write_file(&folder.join(&file.name), &file.bytes))
}

pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    std::fs::write(path, bytes).map_err(|error| unwritable(path, error))
}

/// For a command that overwrites nothing.
pub fn require_new(mut paths: impl Iterator<Item = PathBuf>, other: &str) -> Result<(), Failure> {
    let Some(taken) = paths.find(|path| path.exists()) else { return Ok(()) };
    Err(Failure::at(&taken, format!("already exists; choose another {other}")))
}

fn unwritable(path: &Path, error: std::io::Error) -> Failure {
    Failure::at(path, format!("cannot be written ({error})"))
}

pub fn xlsx_path(text: &str) -> Result<PathBuf, BadValue> {
    let is_xlsx = text.to_lowercase().ends_with(".xlsx");
    if is_xlsx { Ok(text.into()) } else { Err(BadValue::NotXlsx) }
}

/// Results may replace earlier results, but never a stock's tables.
pub fn results_workbook_path(text: &str) -> Result<PathBuf, BadValue> {
    let path = xlsx_path(text)?;
    let sheets = load(&[&path]).and_then(|files| read_sheets(&files)).unwrap_or_default();
    let is_input = |sheet: &Sheet| Sheet::blanks().iter().any(|table| table.name == sheet.name);
    if sheets.iter().any(is_input) { Err(BadValue::HoldsTables) } else { Ok(path) }
}

/// Drawn on standard error, and only when that is a terminal.
pub fn progress_bar(label: &'static str, length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}, {eta} left");
    let bar = ProgressBar::new(length as u64).with_finish(ProgressFinish::AndClear);
    bar.with_style(style.expect("the template is well formed")).with_message(label)
}
