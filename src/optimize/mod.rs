//! A bounded quasi-Newton minimiser and Hessians. It knows nothing about fish.

mod box_step;
mod hessian;
mod line_search;
mod minimizer;
mod objective;
#[cfg(test)]
mod tests;

pub use hessian::{Curvature, damped_inverse, hessian, second_derivative};
pub use minimizer::{Minimizer, Step};
pub use objective::{Bounds, Objective, Sample};
