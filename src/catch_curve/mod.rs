//! Catch curves: total mortality from a fleet's age samples alone, beside the model's.

mod comparison;
mod counts;
mod curves;
mod estimators;

pub use comparison::{Comparison, Medians};
pub use counts::{Counts, CountsCurve};
pub use curves::{CatchCurve, FEWEST_FISH, FleetCurves, catch_curves};
pub use estimators::{Mortality, Unusable, chapman_robson, regression};
