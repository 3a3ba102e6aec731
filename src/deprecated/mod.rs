//! The names of release 0.1, for programs that were written against it.
//!
//! Each file is one released module. Nothing else in the crate uses them.

#![allow(deprecated)]

pub mod assessment;
pub mod production;
pub mod projection;
pub mod stand_in;
