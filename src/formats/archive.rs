//! A user's files as the plain files that they hold, out of their zips.

use super::format::{Formats, format_of};
use super::limits::{Budget, Budgets, Excess, check_count};
use super::log::Log;
use super::names::base_name;
use crate::assessment::{File, Problem};
use std::io::{Cursor, Read};

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("cannot be opened as a zip ({0})")]
    Zip(#[from] zip::result::ZipError),
    #[error("cannot be opened as a zip ({0})")]
    Content(#[from] std::io::Error),
    #[error(transparent)]
    Excess(#[from] Excess),
}

/// The files that are to be read, so far.
struct Gathered<'a> {
    formats: Formats<'a>,
    files: Vec<File>,
    budget: Budget,
    log: &'a Log,
}

pub fn is_zip(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".zip")
}

pub fn unpack(formats: Formats, files: &[File], log: &Log) -> Vec<File> {
    let mut gathered = Gathered { formats, files: Vec::new(), budget: Budget::BYTES, log };
    let names: Vec<&str> = files.iter().map(|file| file.name.as_str()).collect();
    for file in files {
        if let Err(cause) = gathered.add(file, &names) {
            log.error(Problem::at(&file.name, None, cause));
            return Vec::new();
        }
    }
    let mut budgets = Budgets { bytes: gathered.budget, xml: Budget::XML, cells: Budget::CELLS };
    let plain = |file: File| Some(format_of(formats, &file.name)?.unpack(file, &mut budgets, log));
    gathered.files.into_iter().filter_map(plain).flatten().collect()
}

impl Gathered<'_> {
    fn add(&mut self, file: &File, names: &[&str]) -> Result<(), Refusal> {
        if is_zip(&file.name) {
            self.unzip(&file.bytes)?;
        } else if self.is_wanted(&file.name, names) {
            self.budget.take(file.bytes.len())?;
            self.files.push(file.clone());
        }
        Ok(check_count(self.files.len())?)
    }

    fn is_wanted(&self, name: &str, names: &[&str]) -> bool {
        let Some(format) = format_of(self.formats, name) else { return false };
        let is_superseded = format.is_superseded(name, names);
        if is_superseded {
            let cause = "not read, since the tables are here as CSV";
            self.log.note(Problem::in_file(base_name(name), cause));
        }
        !is_superseded
    }

    fn unzip(&mut self, bytes: &[u8]) -> Result<(), Refusal> {
        Budget::BYTES.check(bytes.len())?;
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
        check_count(archive.len())?;
        let mut names = Vec::new();
        for index in 0..archive.len() {
            let entry = archive.by_index_raw(index)?;
            names.push(String::from_utf8_lossy(entry.name_raw()).into_owned());
        }
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        for (index, &name) in names.iter().enumerate() {
            if is_zip(name) {
                self.log.note(Problem::in_file(name, "not read, being a zip inside a zip"));
            } else if self.is_wanted(name, &names) {
                let entry = archive.by_index(index)?;
                self.budget.check(entry.size().try_into().unwrap_or(usize::MAX))?;
                // The size that a zip declares cannot be trusted.
                let mut bytes = Vec::new();
                self.budget.cap(entry).read_to_end(&mut bytes)?;
                self.budget.take(bytes.len())?;
                self.files.push(File::new(name, bytes));
            }
        }
        Ok(())
    }
}
