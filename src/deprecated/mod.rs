//! The names of release 0.1, for programs that were written against it.
//!
//! Each file is one released module. Nothing else in the crate uses them.

#![allow(deprecated)]

pub mod assessment;
/// The former home of the reader of BAM's output.
#[deprecated(note = "use formats::bam")]
pub mod bam;
pub mod diagnostics;
/// The former home of the readers.
#[deprecated(note = "use formats, and assessment for the plain types")]
pub mod input;
pub mod production;
pub mod projection;
/// The former home of the presentation.
#[deprecated(note = "use Presentation, and presentation for its parts")]
pub mod report;
pub mod stand_in;
pub mod study;
