//! Otolith's own CSV tables, into which every other format can be turned.

mod catch_age;
mod columns;
pub(super) mod compositions;
pub(super) mod identify;
mod parse;
pub(super) mod production;
mod published;
pub(super) mod read;
pub(crate) mod schema;
pub mod sensitivity;
mod settings;
pub(super) mod sheet;
pub(super) mod updates;

use super::format::{Format, Stock};
use super::limits::Budget;
use super::log::Log;
use crate::assessment::{File, Problems};
use identify::is_table_file;
use sheet::Sheet;

pub(super) struct Reader;

impl Format for Reader {
    fn reads(&self, name: &str) -> bool {
        is_table_file(name)
    }

    fn open(&self, files: &[File], log: &Log) -> Result<Option<Stock>, Problems> {
        let stock = production::is_meant(files).then(|| production::read(files, log));
        Ok(stock.transpose()?.map(|stock| Stock::Production(Box::new(stock))))
    }

    fn tables(&self, files: &[File], log: &Log) -> Result<Option<Vec<File>>, Problems> {
        Ok(self.open(files, log)?.map(|_| files.to_vec()))
    }
}

/// The tables among plain files, in the order of the manual.
pub(super) fn sheets(files: &[File], log: &Log) -> Vec<Sheet> {
    let mut budget = Budget::CELLS;
    let tables = files.iter().filter(|file| is_table_file(&file.name));
    let read = tables.map(|file| Sheet::read_within(file, &mut budget));
    let mut sheets = Vec::from_iter(read.flat_map(|sheet| sheet.map_err(|cause| log.error(cause))));
    sheets.sort_by_key(|sheet| schema::all().take_while(|known| known.name != sheet.name).count());
    sheets
}
