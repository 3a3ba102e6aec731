//! Reading files and folders, outside the browser.

use super::format::{Formats, format_of};
use super::limits::{Budget, check_count};
use crate::assessment::{File, Problem};
use std::fmt::Display;
use std::io::Read;
use std::path::{Path, PathBuf};

pub fn load(formats: Formats, paths: &[&Path]) -> Result<Vec<File>, Problem> {
    let mut found = Vec::new();
    for given in paths {
        found.extend(files_at(formats, given).map_err(|error| unreadable(given, &error))?);
        check_count(found.len()).map_err(|cause| problem(given, cause))?;
    }
    let names: Vec<_> = found.iter().map(|path| path.to_string_lossy()).collect();
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    let (mut files, mut budget) = (Vec::new(), Budget::BYTES);
    for (path, &name) in found.iter().zip(&names) {
        // Only its name is needed, for the note that it was not read, and it may be large.
        let is_skipped = format_of(formats, name).is_some_and(|of| of.is_superseded(name, &names));
        let bytes = if is_skipped { Vec::new() } else { read(path, name, &mut budget)? };
        files.push(File::new(name, bytes));
    }
    Ok(files)
}

/// A file that is too large is told so under `name`.
pub fn read(path: &Path, name: &str, budget: &mut Budget) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| budget.cap(file).read_to_end(&mut bytes))
        .map_err(|error| unreadable(path, &error))?;
    budget.take(bytes.len()).map_err(|cause| Problem::at(name, None, cause))?;
    Ok(bytes)
}

fn files_at(formats: Formats, path: &Path) -> std::io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = path.read_dir()?.map(|entry| Ok(entry?.path()));
    let paths = entries.collect::<std::io::Result<Vec<_>>>()?;
    let names: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    let mut taken = formats.to_vec();
    taken.retain(|format| format.is_taken_from_folder(&names));
    let is_read = |path: &Path| format_of(&taken, &path.to_string_lossy()).is_some();
    let mut paths = Vec::from_iter(paths.iter().filter(|at| !at.is_dir() && is_read(at)).cloned());
    paths.sort();
    Ok(paths)
}

fn problem(path: &Path, cause: impl Display) -> Problem {
    Problem::at(&path.to_string_lossy(), None, cause)
}

pub fn unreadable(path: &Path, error: &std::io::Error) -> Problem {
    problem(path, format!("cannot be read ({error})"))
}
