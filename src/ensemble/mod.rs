//! The Monte Carlo/bootstrap ensemble: refits to redrawn data and redrawn fixed inputs.

mod collection;
mod compact;
mod density;
mod draws;
pub(crate) mod envelope;
mod member;
mod projections;
mod recipe;
mod saved;
mod summary;
mod trial;
mod trimming;
mod waypoints;

pub use collection::{Ensemble, MOST_TRIALS};
pub use density::Density;
pub use draws::MovedDraw;
pub use envelope::SavedError;
pub use member::Member;
pub use projections::{Projections, Provenance, Rebuilding};
pub use recipe::Recipe;
pub use summary::{Band, EnsembleSummary, Running, STORED_SPREAD, Spread, StatusSpread};
pub use trial::{Dropped, Trial, Trials};
pub use trimming::Trimmed;
