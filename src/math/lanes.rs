//! The four-lane vector that the kernels share, and the choice of instructions at run time.

use fearless_simd::{Simd, f64x4, prelude::*};

pub const LANES: usize = 4;

/// `length` rounded up to whole vectors.
pub const fn padded(length: usize) -> usize {
    length.next_multiple_of(LANES)
}

/// Runs an expression compiled for the best vector instructions of this machine.
/// Whatever it calls must be `#[inline(always)]` to be compiled for them too.
macro_rules! vectorized {
    ($simd:pat => $body:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), $simd => $body)
    };
}
pub(super) use vectorized;

#[inline(always)]
pub fn load<S: Simd>(simd: S, values: &[f64; LANES]) -> f64x4<S> {
    f64x4::load_array_ref(simd, values)
}

#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f64) -> f64x4<S> {
    f64x4::splat(simd, value)
}

#[inline(always)]
pub fn vectors(values: &[f64]) -> &[[f64; LANES]] {
    debug_assert!(values.len().is_multiple_of(LANES));
    values.as_chunks().0
}

#[inline(always)]
pub fn vectors_mut(values: &mut [f64]) -> &mut [[f64; LANES]] {
    debug_assert!(values.len().is_multiple_of(LANES));
    values.as_chunks_mut().0
}

#[inline(always)]
pub fn total(lanes: [f64; LANES]) -> f64 {
    (lanes[0] + lanes[2]) + (lanes[1] + lanes[3])
}

/// `Σ cᵢ xⁱ` for an even count of coefficients, as two independent chains in `x²`.
#[inline(always)]
pub fn polynomial<S: Simd, const N: usize>(x: f64x4<S>, coefficients: &[f64; N]) -> f64x4<S> {
    const { assert!(N >= 2 && N.is_multiple_of(2)) };
    let square = x * x;
    let mut even = splat(x.simd, coefficients[N - 2]);
    let mut odd = splat(x.simd, coefficients[N - 1]);
    for pair in (0..N / 2 - 1).rev() {
        even = even * square + coefficients[2 * pair];
        odd = odd * square + coefficients[2 * pair + 1];
    }
    even + odd * x
}
