//! The controls of the views, and the assumptions and options that their settings come to.

pub mod assumptions;
mod measures;
pub mod options;
pub mod panel;
