//! What only a production model and catch curves show.

mod catch_curves;
mod comparison;
mod data;
mod fits;
mod status;

pub use catch_curves::{catch_curve_chapter, catch_curve_table};
pub use comparison::second_opinion_chapters;
pub(crate) use data::{data_chapter, reading_chapter};
pub(crate) use fits::fit_line;
pub(crate) use status::json;
