//! The covariance of the estimates, and the delta method.

use crate::assessment::ParameterId;
use crate::math::{Grid, Symmetric, dot, padded};

/// Of the differences that give a derived quantity's slopes.
const STEP: f64 = 1e-7;

/// The inverse Hessian of the estimated parameters that no bound holds.
#[derive(Clone, Debug)]
pub struct Covariance {
    pub(super) ids: Vec<ParameterId>,
    pub(super) matrix: Symmetric,
}

impl Covariance {
    /// Each parameter with its variance. Those of the recruitment deviations are before centring.
    pub fn variances(&self) -> impl Iterator<Item = (ParameterId, f64)> {
        self.ids.iter().enumerate().map(|(slot, &id)| (id, self.matrix.get(slot, slot)))
    }

    /// `√(gᵀ C g)` for each quantity that `derive` lists, with `g` its slopes at `values`.
    pub fn standard_errors(
        &self,
        values: &[f64],
        mut derive: impl FnMut(&[f64], &mut Vec<f64>),
    ) -> Vec<f64> {
        let (mut base, mut moved, mut values) = (Vec::new(), Vec::new(), values.to_vec());
        derive(&values, &mut base);
        let mut slopes = Grid::zeros(base.len(), self.ids.len());
        for (slot, &id) in self.ids.iter().enumerate() {
            let value = values[id];
            values[id] += STEP;
            moved.clear();
            derive(&values, &mut moved);
            let per_step = 1.0 / (values[id] - value);
            values[id] = value;
            for (slopes, (moved, base)) in slopes.rows_mut().zip(moved.iter().zip(&base)) {
                slopes[slot] = (moved - base) * per_step;
            }
        }
        let mut product = vec![0.0; padded(self.ids.len())];
        let errors = slopes.rows().map(|slopes| {
            let slopes = &slopes[..product.len()];
            self.matrix.multiply(slopes, &mut product);
            dot(slopes, &product).abs().sqrt()
        });
        errors.collect()
    }
}
