//! Estimating an assessment's parameters: stages, convergence and standard errors.

mod covariance;
mod optimum;
mod problem;
mod progress;
mod refit;
mod stages;
mod start;

pub use covariance::Covariance;
pub(crate) use optimum::hessian_at;
pub use optimum::{Fit, FitOptions, estimated_parameters, fit};
pub use progress::{Convergence, GRADIENT_TOLERANCE, Progress, Stage};
pub(crate) use refit::Start;
pub use refit::{Refit, Refitter};
