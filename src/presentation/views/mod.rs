//! What each of the page's views shows.

mod assumptions;
mod content;
mod others;
mod what_if;

pub use content::{Abilities, ViewContent};
