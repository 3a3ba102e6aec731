//! The controls of the views, and the assumptions and options that their settings come to.

pub mod address;
pub mod assumptions;
mod catch_limit;
pub mod facts;
pub mod form;
pub mod limits;
mod measures;
pub mod options;
pub mod panel;
mod seasons;
