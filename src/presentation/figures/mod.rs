//! The charts of a stock's status, its uncertainty and its future.

mod curves;
mod fleets;
mod over_time;
mod phase;
mod points;
mod uncertainty;

pub use curves::{against_f, value_near};
pub use over_time::{Future, mark_mean};
pub use phase::phase_rules;
pub use points::{as_numbers, points, scaled, yearly};
