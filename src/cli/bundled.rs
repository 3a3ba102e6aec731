//! The stocks that come with the program, which a command takes by name.

use super::Failure;
use otolith::study::{Stock, with_edits};
use otolith::{File, formats};
use std::path::{Path, PathBuf};

/// The stock, name and bytes of each file, in order.
const FILES: &[(&str, &str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/stocks.rs"));

/// The files at these paths. If the first is none but names a bundled stock, they are its tables,
/// with those at the other paths in place of its own.
pub fn load(paths: &[PathBuf]) -> Result<Vec<File>, Failure> {
    let Some((first, others)) = paths.split_first().filter(|(first, _)| is_bare_name(first)) else {
        return Ok(formats::load(paths)?);
    };
    let name = id(first);
    let tables = FILES.iter().filter(|&&(stock, ..)| stock == name);
    let files: Vec<File> = tables.map(|&(_, name, bytes)| File::new(name, bytes)).collect();
    if files.is_empty() {
        let mut names = Vec::from_iter(FILES.iter().map(|&(stock, ..)| stock));
        names.dedup();
        let cause = "cannot be read, being no file, folder or bundled stock";
        return Err(Failure::at(first, format!("{cause}; those are {}", names.join(", "))));
    }
    Ok(with_edits(files, formats::unpack(&formats::load(others)?)?.content))
}

pub fn open(paths: &[PathBuf]) -> Result<Stock, Failure> {
    Ok(Stock::open(&load(paths)?)?)
}

/// A stock's name as its folder has it.
pub fn id(name: &Path) -> String {
    name.to_string_lossy().to_lowercase().replace([' ', '_'], "-")
}

pub fn is_bare_name(path: &Path) -> bool {
    path.components().count() == 1 && path.extension().is_none() && !path.exists()
}
