//! Reading files and folders, outside the browser.

use super::files::{File, is_table_file, too_large};
use super::limits::MOST_BYTES;
use super::{Opened, Problem, Problems, read_files};
use std::io::Read;
use std::path::{Path, PathBuf};

/// Reads a folder of tables, a zip of one, or loose files.
pub fn read_paths(paths: &[impl AsRef<Path>]) -> Result<Opened, Problems> {
    let (mut files, mut room) = (Vec::new(), MOST_BYTES);
    for given in paths.iter().map(AsRef::as_ref) {
        for path in files_at(given).map_err(|error| unreadable(given, &error))? {
            let name = path.to_string_lossy();
            let mut bytes = Vec::new();
            std::fs::File::open(&path)
                .and_then(|file| file.take(room as u64 + 1).read_to_end(&mut bytes))
                .map_err(|error| unreadable(&path, &error))?;
            room = room.checked_sub(bytes.len()).ok_or_else(|| too_large(&name))?;
            files.push(File::new(name, bytes));
        }
    }
    read_files(&files)
}

fn files_at(path: &Path) -> std::io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = path.read_dir()?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| !path.is_dir() && is_table_file(&path.to_string_lossy()));
    paths.sort();
    Ok(paths)
}

fn unreadable(path: &Path, error: &std::io::Error) -> Problem {
    Problem::in_file(&path.to_string_lossy(), format!("cannot be read ({error})"))
}
