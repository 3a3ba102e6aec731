//! A study as people read it: sentences, tables, figures, documents and files. It computes nothing
//! about fish.

pub mod bam;
mod chapter;
pub mod checks;
pub mod fit;
pub(crate) mod format;
pub mod production;
mod table;
pub(crate) mod vocabulary;

pub use chapter::{Chapter, Verdict};
pub use format::{Format, significant};
pub use table::{Cell, Table};
pub use vocabulary::{Vocabulary, Weights};

pub(crate) use crate::report::{figure_csv, printable};
