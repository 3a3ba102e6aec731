//! Matrix products, four rows by four columns at a time.

use super::grid::Grid;
use super::lanes::{LANES, load, splat, vectorized, vectors};
use fearless_simd::{Simd, f64x4};

/// `target = leftᵀ · right`, for a tiled `target`.
pub fn transposed_product(left: &Grid, right: &Grid, target: &mut Grid) {
    vectorized!(simd => for down in 0..left.width() / LANES {
        for across in 0..right.width() / LANES {
            let tile = tile_product(simd, strip(left, down), strip(right, across));
            for (offset, sums) in tile.iter().enumerate() {
                target[down * LANES + offset][across * LANES..][..LANES].copy_from_slice(&**sums);
            }
        }
    });
}

/// The `index`th group of four columns.
#[inline(always)]
fn strip(grid: &Grid, index: usize) -> impl Iterator<Item = &[f64; LANES]> {
    let per_row = grid.width() / LANES;
    assert!(index < per_row);
    vectors(grid.cells()).chunks_exact(per_row).map(move |row| &row[index])
}

/// `Σ leftₖᵀ · rightₖ` over two strips of four columns.
#[inline(always)]
pub(super) fn tile_product<'a, S: Simd>(
    simd: S,
    left: impl Iterator<Item = &'a [f64; LANES]>,
    right: impl Iterator<Item = &'a [f64; LANES]>,
) -> [f64x4<S>; LANES] {
    let mut tile = [splat(simd, 0.0); LANES];
    for (left, right) in left.zip(right) {
        let right = load(simd, right);
        for (sums, &factor) in tile.iter_mut().zip(left) {
            *sums += right * factor;
        }
    }
    tile
}
