//! What each of the page's views shows.

mod assumptions;
mod catch_limits;
mod content;
mod others;
mod updates;
mod what_if;

pub use content::{Abilities, ViewContent};
pub use updates::{AssumedYear, UpdateProblem, UpdateRow, UpdateSeries, UpdatesGrid};
