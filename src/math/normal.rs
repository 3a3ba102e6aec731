//! The standard normal distribution, accurate far into its tails.

use super::elementary::exp;
use super::lanes::{load, polynomial, splat, vectorized, vectors, vectors_mut};
use fearless_simd::prelude::*;

const PER_ROOT_TWO_PI: f64 = 0.398_942_280_401_432_7;

/// `(z + 5)` times Mills's ratio as a polynomial in `(z − 5)/(z + 5)`: a Chebyshev fit on
/// `0 ≤ z ≤ 25`, with an error of 2e-16.
const MILLS_RATIO: [f64; 20] = [
    1.9280810471531578,
    -1.6678665951889602,
    1.241547061573856,
    -0.7859110755465828,
    0.41364471573350214,
    -0.17325473408450068,
    0.052125502391357936,
    -0.007503282883931733,
    -0.001999961733818804,
    0.00136585990219882,
    -0.00014883444971400617,
    -0.0001247405176120906,
    4.181843600449644e-05,
    9.993426980945742e-06,
    -6.946999988968483e-06,
    -8.774231783881583e-07,
    1.078409653911209e-06,
    1.4501546010058115e-07,
    -1.3981179551478274e-07,
    -3.857516073925034e-08,
];

/// For each score `z` of a padded slice, the density and the signed nearer tail: `Φ(z)` for a
/// negative `z`, else `Φ(z) − 1`. Differences of tails keep the digits that `Φ` loses near 1.
pub fn normal_tails(scores: &[f64], tails: &mut [f64], densities: &mut [f64]) {
    vectorized!(simd => {
        let outputs = vectors_mut(tails).iter_mut().zip(vectors_mut(densities));
        for (score, (tail, density)) in vectors(scores).iter().zip(outputs) {
            let z = load(simd, score);
            let height = exp(z * z * -0.5) * PER_ROOT_TWO_PI;
            let per_offset = splat(simd, 1.0) / (z.abs() + 5.0);
            let mills = polynomial((z.abs() - 5.0) * per_offset, &MILLS_RATIO) * per_offset;
            let area = height * mills;
            *tail = *z.simd_lt(0.0).select(area, -area);
            *density = *height;
        }
    });
}
