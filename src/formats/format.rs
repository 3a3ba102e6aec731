//! What a file format must say of itself, and what opening one gives.

use super::limits::Budgets;
use super::log::Log;
use super::proof::Proof;
use crate::assessment::{File, Opened, Problems, Read, production};

/// A stock of whichever kind some files hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "there is one for each stock that is opened")]
pub enum Stock {
    /// For the catch-age model.
    CatchAge {
        /// The assessment, and all that came with it.
        tables: Box<Opened>,
        /// If the tables were inferred from BAM's output, how well they give its numbers.
        proof: Option<Proof>,
    },
    /// For the surplus production model alone.
    Production(Box<Read<production::Stock>>),
}

/// `None` if the files are not in the format.
pub type Found<T> = Result<Option<T>, Problems>;

/// A format whose files hold tables gives them in `unpack`. One whose files hold a whole stock gives
/// that in `open` and `tables`.
pub trait Format {
    /// Whether a file of this name, which may include folders, is in this format.
    fn reads(&self, name: &str) -> bool;

    /// Whether its files are taken from a folder that has files of these names.
    #[cfg_attr(target_arch = "wasm32", allow(dead_code, reason = "a page reads no folders"))]
    fn is_taken_from_folder(&self, _names: &[&str]) -> bool {
        true
    }

    /// Whether the file would only repeat the CSV tables among `names`, and so is not read.
    fn is_superseded(&self, _name: &str, _names: &[&str]) -> bool {
        false
    }

    /// What takes the file's place among the others. Errors and notes go to `log`.
    fn unpack(&self, file: File, _budgets: &mut Budgets, _log: &Log) -> Vec<File> {
        vec![file]
    }

    /// The stock, if the unpacked files come to one in this format.
    fn open(&self, _files: &[File], _log: &Log) -> Found<Stock> {
        Ok(None)
    }

    /// The same stock as CSV tables, for its user to edit.
    fn tables(&self, _files: &[File], _log: &Log) -> Found<Vec<File>> {
        Ok(None)
    }
}

pub type Formats<'a> = &'a [&'a dyn Format];

pub fn format_of<'a>(formats: Formats<'a>, name: &str) -> Option<&'a dyn Format> {
    formats.iter().copied().find(|format| format.reads(name))
}
