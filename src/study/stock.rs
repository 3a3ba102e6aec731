//! A stock as it was opened, and the record of what was changed in its tables.

use super::error::{Result, StudyError};
use crate::assessment::{Assessment, File, Opened, Problems, Read};
use crate::formats::Stock::{CatchAge, Production};
use crate::formats::{self, EDITS, Sheet, UPDATES};
use crate::production;
use crate::simulate::{Simulation, Truth};
use std::fmt::Display;

/// A stock that has been read, and not yet fitted.
#[derive(Clone)]
pub struct Stock {
    pub(crate) contents: formats::Stock,
    pub(crate) truth: Option<Truth>,
    /// Its `updates.csv`, which no fit depends on.
    pub(crate) updates: Option<File>,
    pub(crate) edited_tables: Vec<String>,
    /// What was put in place of the tables' own values: each name, and its value.
    pub(crate) overrides: Vec<(String, String)>,
    /// As it was before any of those.
    pub(super) reported: Option<Assessment>,
}

fn table<'a>(files: &'a [File], name: &str) -> Option<&'a File> {
    files
        .iter()
        .find(|file| formats::is_table_file(&file.name) && formats::table_name(&file.name) == name)
}

fn edited_tables(files: &[File]) -> Vec<String> {
    let record = table(files, EDITS);
    let rows = record.and_then(|file| Sheet::read(file).ok()).into_iter().flat_map(|all| all.rows);
    rows.filter_map(|row| row.into_iter().next()).collect()
}

/// The tables with `edited` in place of their namesakes, and `edits.csv` to say which those are.
pub fn with_edits(mut tables: Vec<File>, edited: Vec<File>) -> Vec<File> {
    let mut names = indexmap::IndexSet::<String>::from_iter(edited_tables(&tables));
    names.extend(edited_tables(&edited));
    for name in edited.iter().map(|file| formats::table_name(&file.name)) {
        tables.retain(|file| formats::table_name(&file.name) != name);
        // Updates add to an assessment, and change nothing in it.
        names.extend((name != EDITS && name != UPDATES.name).then_some(name));
    }
    tables.extend(edited);
    if !names.is_empty() {
        let rows = names.into_iter().map(|name| vec![name]).collect();
        Sheet { rows, ..Sheet::new(EDITS, ["table"]) }.put_in(&mut tables);
    }
    tables
}

impl Stock {
    /// Reads whatever the files hold: tables, a workbook, a zip, or another program's file.
    pub fn open(files: &[File]) -> Result<Self, Problems> {
        let contents = formats::open(files)?;
        // Another program's file makes tables of its own, so those that came beside it are unpacked too.
        let beside = match &contents {
            CatchAge { proof: None, .. } => Vec::new(),
            CatchAge { .. } | Production(_) => formats::unpack(files)?.content,
        };
        let mut stock = Self::of(contents, None);
        stock.updates = stock.updates.or_else(|| table(&beside, UPDATES.name).cloned());
        stock.edited_tables = match &stock.contents {
            CatchAge { tables, .. } => edited_tables(&tables.files),
            Production(_) => edited_tables(&beside),
        };
        Ok(stock)
    }

    /// A simulated stock, whose truth is drawn beside its estimates.
    pub fn simulated(Simulation { files, truth, .. }: Simulation) -> Result<Self, Problems> {
        Ok(Self { truth: Some(truth), ..Self::open(&files)? })
    }

    pub(crate) fn of(contents: formats::Stock, truth: Option<Truth>) -> Self {
        let (edited_tables, overrides) = Default::default();
        let updates = match &contents {
            CatchAge { tables, .. } => table(&tables.files, UPDATES.name).cloned(),
            Production(_) => None,
        };
        Self { contents, truth, updates, edited_tables, overrides, reported: None }
    }

    /// Fixes a quantity. Unlike an [`Assumption`](crate::Assumption), refits then do not draw it.
    pub fn fix(&mut self, quantity: &str, value: f64) -> Result<()> {
        let reported = self.tables_mut()?.assessment.clone();
        self.reported.get_or_insert(reported);
        self.tables_mut()?.fix(quantity, value)?;
        self.note_override(quantity, value);
        Ok(())
    }

    /// Records a change that was made through [`Self::production_mut`], for every result to state.
    pub fn note_override(&mut self, name: &str, value: impl Display) {
        self.overrides.push((name.to_owned(), value.to_string()));
    }

    /// Marks it as edited, for a copy that was stored before edits were recorded in its tables.
    pub fn note_unnamed_edits(&mut self) {
        if self.edited_tables.is_empty() {
            self.edited_tables.push(String::new());
        }
    }

    /// The tables of a catch-age stock.
    pub fn tables_mut(&mut self) -> Result<&mut Opened> {
        let CatchAge { tables, .. } = &mut self.contents else { return Err(StudyError::NoAges) };
        Ok(tables)
    }

    /// The data and settings of a stock that has only catch and indices.
    pub fn production_mut(&mut self) -> Option<&mut Read<production::Stock>> {
        let Production(read) = &mut self.contents else { return None };
        Some(read)
    }
}
