//! A fish stock assessment: the Beaufort Assessment Model, with a stock as data.
//!
//! A [`Study`] is an opened stock with its changes. [`open`] and [`open_paths`] read and fit one.
//!
//! ```
//! let study = otolith::open_paths(&["stocks/gag"])?;
//! let status = study.status().ok_or("the fit failed")?;
//! assert!(status.stock.is_adverse && status.fishing.value > 2.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An [`Assumption`] gives another study, with its own refits. A [`ManagementOption`] of either gives
//! a [`Forecast`], and a [`Presentation`] turns them into documents and files.
//!
//! ```
//! use otolith::{Assumption, Goal, Presentation, Proposal, Sampling, Weights};
//!
//! let base = otolith::open_paths(&["stocks/gag"])?;
//! let mut study = base.assuming(&[Assumption::sector_catch("recreational", 0.7)])?;
//! study.refit(40)?;
//!
//! let option = study.propose("Land 200", Proposal::new(2022, Goal::Landings(200.0)))?;
//! let sampling = Sampling { replicates: 500, ..Sampling::default() };
//! let forecast = study.project(&option, sampling)?;
//! assert!(forecast.rebuilt_by(0.5).is_some() && !forecast.is_draft());
//!
//! let shown = Presentation::new(&study, Weights::Pounds, sampling).pin(&study, option);
//! let handout = shown.handout().ok_or("nothing is pinned")?.html();
//! assert!(handout.contains("all recreational catch at 70%"));
//! assert!(shown.export().workbook()?.starts_with(b"PK"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The modules are the floors under those names, and each uses only the ones before it: the
//! numerics, [`assessment`], the science from [`model`] to [`advice`], [`formats`], [`study`]
//! and [`presentation`].

#![deny(missing_docs)]

pub mod jobs;
mod math;
mod optimize;
mod random;

// The projection's tests are compiled with the library, and call it by its name.
#[cfg(test)]
extern crate self as otolith;

pub mod assessment;

pub mod advice;
pub mod benchmarks;
pub mod catch_curve;
pub mod diagnostics;
pub mod ensemble;
pub mod fit;
pub mod model;
pub mod production;
pub mod projection;
pub mod results;
pub mod stand_in;

pub mod formats;
pub mod simulate;

pub mod study;

#[doc(hidden)]
pub mod bundle;
pub mod chart;
pub mod presentation;
#[doc(hidden)]
pub mod timing;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
#[cfg(test)]
#[path = "../tests/page_types/mod.rs"]
mod page_types;

mod deprecated;
#[allow(deprecated)]
pub use deprecated::{bam, input, report};

pub use assessment::{Assumption, File, Problems};
pub use presentation::{Presentation, Weights};
pub use projection::{Goal, Proposal};
pub use study::{Advice, Forecast, ManagementOption, Sampling, Status, Study, StudyError};

/// Reads and fits whatever the files hold: tables, a workbook, a zip, or another program's file.
pub fn open(files: &[File]) -> Result<Study, Problems> {
    Study::new(study::Stock::open(files)?, Default::default(), &mut |_| {})
}

/// The same, from files and folders on disk.
#[cfg(not(target_arch = "wasm32"))]
pub fn open_paths(paths: &[impl AsRef<std::path::Path>]) -> Result<Study, Problems> {
    open(&formats::load(paths)?)
}
