//! The surplus production model of Prager (1994), as in ASPIC: one biomass in continuous time,
//! which takes the catch exactly and is fitted to indices.

mod bootstrap;
mod catch_age;
mod combine;
mod curve;
mod descent;
mod estimate;
mod intervals;
mod objective;
mod optimum;
mod outset;
mod path;
mod projection;
mod results;
mod warnings;

pub use crate::assessment::production::{
    Harvest, Index, Loss, MOST_TRIALS, Parameter, Plan, Reading, Shape, Size, Stock, StockError,
    Timing,
};
pub use bootstrap::{Bootstrap, Trial};
pub use catch_age::in_weight;
pub use combine::Combined;
pub use estimate::Estimate;
pub use intervals::{Band, Interval, Intervals};
pub use optimum::Fit;
pub(crate) use outset::{Managed, after_updates, given_steps, reweighted};
pub use projection::{Projection, Track, project, rebuilding_f, usual_plans};
pub use results::{Correlation, IndexFit, Results, Series, Status};
pub(crate) use warnings::listed;

pub use crate::deprecated::production::*;
