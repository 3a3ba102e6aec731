//! From files to tables, and from tables to an [`Assessment`], with every problem located.

mod build;
#[cfg(not(target_arch = "wasm32"))]
mod disk;
mod files;
mod limits;
mod log;
mod schema;
mod table;

#[cfg(not(target_arch = "wasm32"))]
pub use disk::read_paths;
pub use files::File;
pub use limits::MOST_BYTES;
pub use log::{ChosenDefault, Problem, Problems};

use crate::assessment::{Assessment, QuantityError};

/// An assessment, with what the reader wants its user to know.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    pub assessment: Assessment,
    /// Inputs that were adjusted, left out or unused.
    pub notes: Vec<Problem>,
    /// Everything that the tables left unsaid.
    pub defaults: Vec<ChosenDefault>,
}

impl Opened {
    /// [`Assessment::set`], which also replaces any default for that quantity by a note.
    pub fn set(&mut self, quantity: &str, value: f64) -> Result<(), QuantityError> {
        self.assessment.set(quantity, value)?;
        // The default M still matters, being what the ages are rescaled from.
        self.defaults.retain(|chosen| chosen.name != quantity || quantity == "natural_mortality");
        self.notes.push(Problem::new(format!(
            "{quantity} was set to {value}, in place of the tables' own"
        )));
        Ok(())
    }
}

/// Reads loose CSV tables, or zips of them.
pub fn read_files(files: &[File]) -> Result<Opened, Problems> {
    let log = log::Log::default();
    let files = files::unpack(files, &log);
    let assessment = files::identify(&files, &log).and_then(|named| {
        let tables = table::Tables::parse(&named, &log);
        build::assessment(&tables, &log)
    });
    log.finish(assessment)
}
