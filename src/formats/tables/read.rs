//! The tables of a catch-age assessment, read together.

use super::identify::identify;
use super::parse::Tables;
use super::schema::{FITTED, SCENARIOS, STOCK, TRIMMING, UNCERTAINTY};
use super::{catch_age, published};
use crate::assessment::{File, Opened, Problems, Read};
use crate::formats::log::Log;

/// The files must be out of their zips and workbooks, as [`Opened::files`] are.
pub fn read_plain(files: &[File]) -> Result<Opened, Problems> {
    read_with_notes(files, &Log::default())
}

/// With the notes that unpacking the files has left in `log`.
pub fn read_with_notes(files: &[File], log: &Log) -> Result<Opened, Problems> {
    let named = identify(files, log);
    let tables = named.as_ref().map(|named| Tables::parse(named, &FITTED, log));
    let built = tables.and_then(|tables| catch_age::assessment(&tables, log));
    let Read { content: mut assessment, mut notes, defaults } = log.finish(built)?;
    let named = named.unwrap_or_default();

    let tables = Tables::parse(&named, &[&UNCERTAINTY, &TRIMMING], log);
    let drawn = catch_age::uncertainty(tables.get(&UNCERTAINTY), &assessment);
    assessment.trimming = catch_age::trimming(tables.get(&TRIMMING), &assessment, &drawn);
    let uncertainty = log.finish(Some(drawn));
    let log = &Log::default();
    let tables = Tables::parse(&named, &[&STOCK, &SCENARIOS], log);
    let scenarios = log.finish(Some(catch_age::scenarios(&tables, &assessment)));
    let (published, provenance) = published::read(&named, &mut notes);
    Ok(Opened {
        assessment,
        notes,
        defaults,
        uncertainty,
        scenarios,
        published,
        provenance,
        files: files.to_vec(),
        settings: Vec::new(),
        left_out: Vec::new(),
    })
}
