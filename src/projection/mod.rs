//! The stock's future under a scenario: once from the base fit, and in many random replicates.
//!
//! All replicates advance a year at a time, because some rules are set across them.

mod interim;
mod management;
mod measures;
mod output;
mod proposal;
pub mod rebuilding;
mod regime;
mod replicates;
mod scenario;
mod sectors;
mod stock;
#[cfg(test)]
#[path = "../../tests/projection/mod.rs"]
mod tests;
mod trajectories;
mod year;

pub(crate) use interim::rescale_interim;
pub(crate) use output::lasting_from;
pub use output::{FleetProjection, Projection, Rebuild, Track};
pub use proposal::{Goal, Proposal};
pub use replicates::{MOST_REPLICATES, Replicates};
pub use scenario::project;
pub use sectors::Sectors;
pub use stock::{FittedStock, USUAL_LENGTH_CV, last_release};
pub use year::HIGHEST_F;

pub use crate::deprecated::projection::*;
