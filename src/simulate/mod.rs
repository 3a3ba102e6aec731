//! Assessments with a known truth.

mod observe;
mod stock;
mod tables;
pub mod template;

pub use observe::observe;
pub use stock::{Simulation, Truth, fresh_seed, simulate};
pub use tables::Design;
