//! What only a production model and catch curves show.

mod catch_curves;
mod comparison;

pub use catch_curves::{catch_curve_chapter, catch_curve_table};
pub use comparison::second_opinion_chapters;
