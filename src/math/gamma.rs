//! Differences of log-gamma and of digamma, computed together.

use super::elementary::ln;
use super::lanes::{load, polynomial, splat, total, vectorized, vectors, vectors_mut};
use fearless_simd::{Simd, f64x4};

/// Arguments are raised by this much, which makes Stirling's series exact to 1e-14.
const SHIFT: f64 = 8.0;
/// `B₂ₖ/(2k(2k − 1))`, with `B` the Bernoulli numbers.
const LN_GAMMA_SERIES: [f64; 6] =
    [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0, -691.0 / 360_360.0];
/// `B₂ₖ/2k`.
const DIGAMMA_SERIES: [f64; 6] =
    [1.0 / 12.0, -1.0 / 120.0, 1.0 / 252.0, -1.0 / 240.0, 1.0 / 132.0, -691.0 / 32_760.0];

/// `Σ [lnΓ(x + c) − lnΓ(x)]` over padded slices, for `x > 0` and `c ≥ 0`.
/// `slopes` receives each term's derivative in `x`, `ψ(x + c) − ψ(x)`.
pub fn ln_rising_factorials(bases: &[f64], counts: &[f64], slopes: &mut [f64]) -> f64 {
    vectorized!(simd => {
        let mut sum = splat(simd, 0.0);
        let cells = vectors(bases).iter().zip(vectors(counts)).zip(vectors_mut(slopes));
        for ((base, count), slope) in cells {
            let (value, derivative) = ln_rising_factorial(load(simd, base), load(simd, count));
            sum += value;
            *slope = *derivative;
        }
        total(*sum)
    })
}

#[inline(always)]
fn ln_rising_factorial<S: Simd>(base: f64x4<S>, count: f64x4<S>) -> (f64x4<S>, f64x4<S>) {
    let one = splat(base.simd, 1.0);
    let (low_product, low_product_slope) = shift_product(base);
    let (high_product, high_product_slope) = shift_product(base + count);
    let per_products = one / (low_product * high_product);
    let (per_low_product, per_high_product) =
        (high_product * per_products, low_product * per_products);

    let low = base + SHIFT;
    let high = low + count;
    let per_both = one / (low * high);
    let (per_low, per_high) = (high * per_both, low * per_both);
    // ln(high/low) as a corrected ln(1 + t): it is multiplied by a base that may be millions.
    let excess = count * per_low;
    let ratio = excess + 1.0;
    let ln_ratio = ln(ratio) + (excess - (ratio - 1.0)) * (low * per_high);

    let (low_series, low_digamma) = stirling_remainders(per_low);
    let (high_series, high_digamma) = stirling_remainders(per_high);
    let value = (low - 0.5) * ln_ratio + count * (ln(high) - 1.0) + (high_series - low_series)
        - ln(high_product * per_low_product);
    let slope = ln_ratio
        + (low_digamma - high_digamma)
        + (low_product_slope * per_low_product - high_product_slope * per_high_product);
    (value, slope)
}

/// `x(x + 1)…(x + 7)` and its derivative, pairing the factors from both ends.
#[inline(always)]
fn shift_product<S: Simd>(x: f64x4<S>) -> (f64x4<S>, f64x4<S>) {
    let top = x + 7.0;
    let u = x * top;
    let (first, second) = (u * (u + 12.0), (u + 6.0) * (u + 10.0));
    let half_slope_in_u = (u + 6.0) * second + (u + 8.0) * first;
    (first * second, (half_slope_in_u + half_slope_in_u) * (x + top))
}

/// Given `1/z`: the series part of `lnΓ(z)`, and `ln z − ψ(z)`.
#[inline(always)]
fn stirling_remainders<S: Simd>(inverse: f64x4<S>) -> (f64x4<S>, f64x4<S>) {
    let square = inverse * inverse;
    (
        inverse * polynomial(square, &LN_GAMMA_SERIES),
        inverse * 0.5 + square * polynomial(square, &DIGAMMA_SERIES),
    )
}
