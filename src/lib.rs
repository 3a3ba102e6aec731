//! A statistical catch-at-age fish stock assessment: the Beaufort Assessment Model, with a stock
//! as data.
//!
//! ```
//! use otolith::simulate::{Design, simulate};
//!
//! let tables = simulate(&Design::default())?.files;
//! let opened = otolith::input::read_files(&tables)?;
//! let results = otolith::results::assess(&opened, Default::default(), &mut |_progress| {});
//! assert!(results.converged);
//! # Ok::<(), otolith::input::Problems>(())
//! ```
//!
//! Data flow one way. Each module uses only those before it here: `math`, `random`, [`jobs`],
//! [`assessment`], [`input`], [`model`], `optimize`, [`fit`], [`benchmarks`], [`results`],
//! [`projection`], [`ensemble`], [`simulate`], [`stand_in`], [`bam`], [`diagnostics`],
//! [`production`], [`catch_curve`], [`chart`], [`report`] and [`study`].

// The projection's tests are compiled with the library, and call it by its name.
#[cfg(test)]
extern crate self as otolith;

pub mod assessment;
pub mod benchmarks;
#[doc(hidden)]
pub mod bundle;
pub mod catch_curve;
pub mod chart;
mod deprecated;
pub mod diagnostics;
pub mod ensemble;
pub mod fit;
pub mod formats;
pub mod jobs;
mod math;
pub mod model;
mod optimize;
pub mod presentation;
pub mod production;
pub mod projection;
mod random;
pub mod report;
pub mod results;
pub mod simulate;
pub mod stand_in;
pub mod study;
#[doc(hidden)]
pub mod timing;

#[allow(deprecated)]
pub use deprecated::{bam, input};
