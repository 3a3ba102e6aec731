//! Writing to the terminal and to folders.

use super::Failure;
use super::paths::{OutFile, holds_tables, require_unclaimed, resolved};
use super::values::BadValue;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use otolith::File;
use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// A reader that has seen enough, such as `head`, is no error.
pub fn print(text: &str) -> Result<(), Failure> {
    let error = io::stdout().write_all(text.as_bytes()).err();
    let error = error.filter(|error| error.kind() != ErrorKind::BrokenPipe);
    error.map_or(Ok(()), |error| Err(Failure::bad(format!("cannot write the output ({error})"))))
}

/// A file's new content, whole, beside the place that it is to take. Dropped, it leaves nothing.
struct Staged {
    draft: PathBuf,
    target: PathBuf,
}

impl Staged {
    fn new(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let target = resolved(path);
        // Renaming would replace even a file that is read-only.
        let open = || OpenOptions::new().write(true).open(&target)?.metadata();
        let old = target.exists().then(open).transpose()?;
        let name = target.file_name().unwrap_or_default().to_string_lossy();
        let draft = target.with_file_name(format!(".{name}.{}.part", std::process::id()));
        let mut file = fs::File::create_new(&draft)?;
        let staged = Self { draft, target };
        old.into_iter().try_for_each(|old| file.set_permissions(old.permissions()))?;
        file.write_all(bytes)?;
        file.sync_data().map(|()| staged)
    }

    fn commit(self) -> io::Result<()> {
        fs::rename(&self.draft, &self.target)
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        // After a commit there is nothing to remove.
        let _ = fs::remove_file(&self.draft);
    }
}

/// A device or a pipe, which has no old content to lose, and cannot be renamed over.
fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Writes all of them or none, and over no input.
pub fn write_files(folder: &Path, files: &[File]) -> Result<(), Failure> {
    files.iter().try_for_each(|file| require_unclaimed(&folder.join(&file.name)))?;
    replace_files(folder, files)
}

/// The same, for a command whose job is to rewrite a stock's tables.
pub fn replace_files(folder: &Path, files: &[File]) -> Result<(), Failure> {
    fs::create_dir_all(folder).map_err(|error| unwritable(folder, error))?;
    let staged = files.iter().map(|file| {
        let path = folder.join(&file.name);
        Staged::new(&path, &file.bytes).map_err(|error| unwritable(&path, error))
    });
    let mut staged = staged.collect::<Result<Vec<_>, _>>()?.into_iter();
    staged.try_for_each(Staged::commit).map_err(|error| unwritable(folder, error))
}

/// Writes it whole, or leaves what was there.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let written = match is_stream(path) {
        true => fs::write(path, bytes),
        // Its folder may be one that is still to be made for the results.
        false => (path.parent().map_or(Ok(()), fs::create_dir_all))
            .and_then(|()| Staged::new(path, bytes)?.commit()),
    };
    written.map_err(|error| unwritable(path, error))
}

/// Tries out a file, or the nearest folder that exists of one that is to be made.
pub fn require_writable(path: &Path, is_folder: bool) -> Result<(), Failure> {
    let whole = resolved(path);
    let within = whole.ancestors().find(|folder| folder.exists()).filter(|_| is_folder);
    let trial = within.map_or(path.to_owned(), |folder| folder.join("otolith-trial"));
    let tried = if is_stream(&trial) { Ok(()) } else { Staged::new(&trial, &[]).map(drop) };
    tried.map_err(|error| unwritable(path, error))
}

/// For a command that overwrites nothing.
pub fn require_new(mut paths: impl Iterator<Item = PathBuf>, other: &str) -> Result<(), Failure> {
    let Some(taken) = paths.find(|path| path.exists()) else { return Ok(()) };
    Err(Failure::at(&taken, format!("already exists; choose another {other}")))
}

fn unwritable(path: &Path, error: io::Error) -> Failure {
    Failure::at(path, format!("cannot be written ({error})"))
}

pub fn xlsx_path(text: &str) -> Result<OutFile, BadValue> {
    let is_xlsx = text.to_lowercase().ends_with(".xlsx");
    if is_xlsx { Ok(std::ffi::OsString::from(text).into()) } else { Err(BadValue::NotXlsx) }
}

/// Results may replace earlier results, but never a stock's tables.
pub fn results_workbook_path(text: &str) -> Result<OutFile, BadValue> {
    let path = xlsx_path(text)?;
    if holds_tables(&path) { Err(BadValue::HoldsTables) } else { Ok(path) }
}

/// Drawn on standard error, and only when that is a terminal.
pub fn progress_bar(label: &'static str, length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}, {eta} left");
    let bar = ProgressBar::new(length as u64).with_finish(ProgressFinish::AndClear);
    bar.with_style(style.expect("the template is well formed")).with_message(label)
}
