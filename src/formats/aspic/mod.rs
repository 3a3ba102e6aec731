//! The input file of ASPIC 5, as a stock for the production model.

mod fortran;
mod input;
mod tables;

use super::format::{self, Format, Found};
use super::log::Log;
use super::names::{has_extension, shown_name};
use super::tables::production::{finish, has_catch_age_tables};
use crate::assessment::production::Stock;
use crate::assessment::{File, Opened, Problem, Problems, Read};

pub(super) struct Reader;

impl Format for Reader {
    fn reads(&self, name: &str) -> bool {
        has_extension(name, &["inp", "a7inp"])
    }

    fn open(&self, files: &[File], log: &Log) -> Found<format::Stock> {
        Ok(read_if_meant(files, log)?.map(|stock| format::Stock::Production(Box::new(stock))))
    }

    fn tables(&self, files: &[File], log: &Log) -> Found<Vec<File>> {
        Ok(read_if_meant(files, log)?.map(|stock| tables::of(&stock.content)))
    }
}

/// The ASPIC file among an assessment's tables, if it has one, with the assessment's threshold.
pub fn production_run(opened: &Opened) -> Option<Result<Read<Stock>, Problems>> {
    Some(read(&opened.files)?.map(|mut read| {
        read.content.msst = opened.assessment.msst_share();
        read.defaults.retain(|chosen| chosen.name != "msst");
        read
    }))
}

/// The ASPIC file among plain files, if there is one.
pub fn read(files: &[File]) -> Option<Result<Read<Stock>, Problems>> {
    read_with_notes(files, &Log::default())
}

/// Beside a catch-age assessment's tables, an ASPIC file is only a second opinion.
pub(super) fn is_meant(files: &[File]) -> bool {
    files.iter().any(is_aspic) && !has_catch_age_tables(files)
}

fn read_if_meant(files: &[File], log: &Log) -> Found<Read<Stock>> {
    is_meant(files).then(|| read_alone(files, log)).flatten().transpose()
}

/// [`read`], with a note on each of the other files.
pub(super) fn read_alone(files: &[File], log: &Log) -> Option<Result<Read<Stock>, Problems>> {
    files.iter().find(|file| is_aspic(file))?;
    for file in files.iter().filter(|file| !is_aspic(file)) {
        log.note_unused(Problem::in_file(&shown_name(&file.name), "not used beside an ASPIC file"));
    }
    read_with_notes(files, log)
}

fn read_with_notes(files: &[File], log: &Log) -> Option<Result<Read<Stock>, Problems>> {
    let mut runs = files.iter().filter(|file| is_aspic(file));
    let first = runs.next()?;
    for other in runs {
        let cause = format!("{} is also an ASPIC file; keep one of the two", first.name);
        log.error(Problem::in_file(&other.name, cause));
    }
    Some(finish(input::read(first, log).map_err(|problem| log.error(problem)).ok(), log))
}

fn is_aspic(file: &File) -> bool {
    Reader.reads(&file.name)
}
