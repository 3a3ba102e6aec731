//! Why one of a check's runs gives no fit.

use crate::assessment::{Problem, Problems, QuantityError};

/// Each reads as a clause, after "the run failed:".
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// A peel leaves fewer years than the benchmarks average over.
    #[error("too few years are left")]
    TooFewYears,
    /// A peel leaves no year of fishing.
    #[error("no removals are left")]
    NoRemovals,
    /// A peel leaves nothing to fit.
    #[error("no index or sample is left")]
    NoObservations,
    /// A profile's value is not one that its quantity can take.
    #[error("{}", .0.cause)]
    Quantity(#[from] QuantityError),
    /// A sensitivity run's changes do not suit the stock.
    #[error("{}", in_one_line(.0))]
    Changes(#[from] Problems),
    /// The objective is not finite at the starting values.
    #[error("the model gives no finite result at its start")]
    Undefined,
    /// The search stopped short of an optimum.
    #[error("it did not converge")]
    NotConverged,
    /// The search followed the ridge in R0 to its bound.
    #[error("it needs an unfished recruitment (R0) beyond the bounds")]
    R0AtBound,
    /// The objective is flat in the parameters that are listed.
    #[error("its data cannot determine {0}")]
    Inestimable(String),
    /// The search ended on a saddle or a ridge.
    #[error("its Hessian is not positive definite")]
    NotPositiveDefinite,
    /// A series or a benchmark overflowed at the optimum.
    #[error("its estimates are not finite")]
    NotFinite,
    /// The first year's equilibrium has no fish.
    #[error("the stock cannot sustain its initial F")]
    Collapsed,
    /// Its job panicked, or its worker died.
    #[error("it stopped unexpectedly")]
    Crashed,
}

pub(super) fn in_one_line(problems: &Problems) -> String {
    problems.0.iter().map(Problem::to_string).collect::<Vec<_>>().join("; ")
}
