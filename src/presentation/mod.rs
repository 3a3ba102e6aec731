//! A study as people read it: sentences, tables, figures, documents and files. It computes nothing
//! about fish, and fits nothing.

mod about;
mod advice;
pub mod bam;
mod benchmarks;
mod chapter;
pub mod checks;
mod comparison;
pub(crate) mod controls;
pub(crate) mod document;
mod effects;
pub(crate) mod export;
pub(crate) mod figures;
pub mod fit;
pub(crate) mod forecast;
pub(crate) mod format;
mod options;
mod outlook;
pub(crate) mod pack;
mod pins;
mod presented;
pub mod production;
mod published;
pub(crate) mod rebuilding;
mod request;
mod seasons;
mod selection;
mod since;
mod status;
pub(crate) mod stock_view;
mod summary;
mod table;
mod terminal;
pub(crate) mod text;
mod uncertainty;
mod views;
pub(crate) mod vocabulary;
mod why;
mod year_by_year;

pub use chapter::{Chapter, Verdict};
pub use comparison::comparison;
pub use controls::assumptions::is_assumption;
pub use controls::panel::{Control, Input, Settings, TypedRange};
pub use document::{Document, PlainSection};
pub use export::{Export, figure_csv, labelled_figure_csv, truth_csv};
pub use format::{Format, significant};
pub use pack::{NotAPage, Pack, PackedFile, PackedRefits, PackedStock};
pub use presented::Presentation;
pub use request::{MOST_PINS, PAGE_FIELDS, Request, Units, View};
pub use selection::Selection;
pub use summary::{Benchmark, Gauge, Phrase, Section, StatusViews, Summary};
pub use table::{Cell, Table};
pub use text::printable;
pub use views::{
    Abilities, AssumedYear, UpdateProblem, UpdateRow, UpdateSeries, UpdatesGrid, ViewContent,
};
pub use vocabulary::{Vocabulary, Weights};
