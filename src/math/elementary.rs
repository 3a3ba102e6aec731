//! The exponential and the logarithm of whole slices.

use super::lanes::{load, polynomial, splat, vectorized, vectors_mut};
use fearless_simd::{Simd, f64x4, prelude::*};
use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// `exp` saturates beyond this, so that a product of two results is never subnormal or infinite.
const EXPONENT_LIMIT: f64 = 300.0;
/// Adding this rounds to a whole number and leaves that number in the lowest bits.
const ROUNDER: f64 = 1.5 * TWO_TO_52;
const TWO_TO_52: f64 = (1u64 << 52) as f64;
/// ln 2 in two parts; the first is short enough that its product with an exponent is exact.
const LN_2_HIGH: f64 = 0.693_145_751_953_125;
const LN_2_LOW: f64 = 1.428_606_820_309_417_3e-6;

/// `1/(i + 1)!`: the series of `(eʳ − 1)/r`.
const EXP_SERIES: [f64; 12] = {
    let mut terms = [1.0; 12];
    let mut i = 1;
    while i < terms.len() {
        terms[i] = terms[i - 1] / (i + 1) as f64;
        i += 1;
    }
    terms
};

/// `2/(2i + 1)`: the series in `s²` of `ln((1 + s)/(1 − s))/s`.
const LN_SERIES: [f64; 10] = {
    let mut terms = [0.0; 10];
    let mut i = 0;
    while i < terms.len() {
        terms[i] = 2.0 / (2 * i + 1) as f64;
        i += 1;
    }
    terms
};

/// `eˣ = 2ᵏ eʳ` with `|r| ≤ ½ ln 2`.
#[inline(always)]
pub(super) fn exp<S: Simd>(x: f64x4<S>) -> f64x4<S> {
    let limit = splat(x.simd, EXPONENT_LIMIT);
    // Comparisons, unlike `min` and `max`, let a NaN through on every machine.
    let x = x.simd_gt(limit).select(limit, x);
    let x = x.simd_lt(-limit).select(-limit, x);
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = (x - k * LN_2_HIGH) - k * LN_2_LOW;
    let power_of_two = f64x4::from_bits((rounded.to_bits() << 52) + 1f64.to_bits());
    (polynomial(r, &EXP_SERIES) * r + 1.0) * power_of_two
}

/// `ln x = k ln 2 + ln m` with `√½ ≤ m < √2`, for a positive `x`. An infinite `x` gives NaN.
#[inline(always)]
pub(super) fn ln<S: Simd>(x: f64x4<S>) -> f64x4<S> {
    const LOWEST: u64 = FRAC_1_SQRT_2.to_bits();
    let shifted = x.to_bits() + (1f64.to_bits() - LOWEST);
    let k = f64x4::from_bits((shifted >> 52) | TWO_TO_52.to_bits()) - (TWO_TO_52 + 1023.0);
    let m = f64x4::from_bits((shifted & ((1u64 << 52) - 1)) + LOWEST);
    let s = (m - 1.0) / (m + 1.0);
    let nan_unless_finite = x * 0.0;
    k * LN_2 + (s * polynomial(s * s, &LN_SERIES) + nan_unless_finite)
}

/// Replaces each value of a padded slice by its exponential, which saturates at `e^±300`.
pub fn exp_in_place(values: &mut [f64]) {
    vectorized!(simd => for lanes in vectors_mut(values) {
        *lanes = *exp(load(simd, lanes));
    });
}

/// Replaces each value of a padded slice of positive numbers by its logarithm.
pub fn ln_in_place(values: &mut [f64]) {
    vectorized!(simd => for lanes in vectors_mut(values) {
        *lanes = *ln(load(simd, lanes));
    });
}
