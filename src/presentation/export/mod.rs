//! A study as files. No name here is that of an input table, so none can overwrite one.

mod files;
mod study;
pub(crate) mod tables;

pub use files::{Export, figure_csv, labelled_figure_csv, truth_csv};
