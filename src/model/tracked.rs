//! A vector with its adjoint.

use crate::math::padded;

/// A vector of values, and the derivative of the objective with respect to each.
#[derive(Clone, Debug)]
pub(crate) struct Tracked {
    pub value: Vec<f64>,
    pub adjoint: Vec<f64>,
}

impl Tracked {
    pub fn zeros(length: usize) -> Self {
        Self { value: vec![0.0; padded(length)], adjoint: vec![0.0; padded(length)] }
    }
}
