//! The stock's future under a scenario: once from the base fit, and in many random replicates.
//!
//! All replicates advance a year at a time, because some rules are set across them.

mod interim;
mod latest;
mod limits;
mod managed_stock;
mod management;
mod measures;
mod output;
mod outset;
mod pressure;
mod proposal;
mod proposed;
pub mod rebuilding;
mod recorder;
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
mod year_rules;

pub(crate) use interim::Rescaling;
pub(crate) use output::lasting_from;
pub use output::{FleetProjection, Projection, Rebuild, SectorProjection, Track};
pub(crate) use outset::Outset;
pub use proposal::{Goal, Proposal, SectorLimit};
pub(crate) use replicates::Draws;
pub use replicates::{MOST_REPLICATES, Replicates};
pub use scenario::project;
pub use sectors::Sectors;
pub(crate) use stock::dead;
pub use stock::{FittedStock, USUAL_LENGTH_CV, last_release};
pub use year::HIGHEST_F;

pub use crate::deprecated::projection::*;
