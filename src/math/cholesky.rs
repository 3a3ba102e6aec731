//! The inverse of a positive definite matrix, by a blocked Cholesky factorisation.

use super::lanes::{LANES, load, padded, vectorized};
use super::product::tile_product;
use super::symmetric::Symmetric;
use fearless_simd::{Simd, f64x4};

/// Four adjacent columns of a triangular matrix, over the rows where they are not zero.
type Strip = Vec<[f64; LANES]>;
type Tile<S> = [f64x4<S>; LANES];

impl Symmetric {
    /// The inverse of this matrix with `ridge` added to its diagonal, or `None` unless every
    /// pivot exceeds `smallest_pivot`.
    pub fn inverse(&self, ridge: f64, smallest_pivot: f64) -> Option<Symmetric> {
        vectorized!(simd => {
            let upper = factor(simd, self, ridge, smallest_pivot)?;
            Some(gram(simd, &invert_transposed(simd, &upper), self.size()))
        })
    }
}

/// `U` with `UᵀU = matrix + ridge · I`. Strip `j` holds the rows above and in its diagonal tile.
#[inline(always)]
fn factor<S: Simd>(simd: S, matrix: &Symmetric, ridge: f64, floor: f64) -> Option<Vec<Strip>> {
    let size = matrix.size();
    let entry = |row: usize, column: usize| match (row.max(column) < size, row == column) {
        (true, true) => matrix.get(row, column) + ridge,
        (true, false) => matrix.get(row, column),
        (false, on_diagonal) => f64::from(on_diagonal) * (1.0 + ridge),
    };
    let mut upper: Vec<Strip> = Vec::with_capacity(padded(size) / LANES);
    for left in (0..size).step_by(LANES) {
        let mut strip: Strip = Vec::with_capacity(left + LANES);
        for top in (0..=left).step_by(LANES) {
            let pivots = upper.get(top / LANES);
            let mut tile = tile_product(simd, pivots.unwrap_or(&strip).iter(), strip.iter());
            for (row, rest) in tile.iter_mut().enumerate() {
                let given = std::array::from_fn(|column| entry(top + row, left + column));
                *rest = load(simd, &given) - *rest;
            }
            match pivots {
                Some(pivots) => substitute(&mut tile, &pivots[top..]),
                None => factor_diagonal(&mut tile, floor)?,
            }
            strip.extend(tile.map(|row| *row));
        }
        upper.push(strip);
    }
    Some(upper)
}

/// Factors a diagonal tile in place. What is left below its diagonal is never read.
#[inline(always)]
fn factor_diagonal<S: Simd>(tile: &mut Tile<S>, floor: f64) -> Option<()> {
    for row in 0..LANES {
        for above in 0..row {
            tile[row] -= tile[above] * tile[above][row];
        }
        let pivot = tile[row][row];
        tile[row] *= (pivot > floor).then(|| 1.0 / pivot.sqrt())?;
    }
    Some(())
}

/// Solves `Dᵀ X = tile` in place, for the upper triangular diagonal tile `D`.
#[inline(always)]
fn substitute<S: Simd>(tile: &mut Tile<S>, diagonal: &[[f64; LANES]]) {
    for row in 0..LANES {
        for above in 0..row {
            tile[row] -= tile[above] * diagonal[above][row];
        }
        tile[row] *= 1.0 / diagonal[row][row];
    }
}

/// `W = U⁻ᵀ`, which is lower triangular. Strip `j` holds the rows from its diagonal tile down.
#[inline(always)]
fn invert_transposed<S: Simd>(simd: S, upper: &[Strip]) -> Vec<Strip> {
    let mut lower = Vec::with_capacity(upper.len());
    for first in 0..upper.len() {
        let mut strip: Strip = Vec::with_capacity((upper.len() - first) * LANES);
        for (index, pivots) in upper.iter().enumerate().skip(first) {
            let mut tile = tile_product(simd, pivots[first * LANES..].iter(), strip.iter());
            for (row, rest) in tile.iter_mut().enumerate() {
                let unit = std::array::from_fn(|column| f64::from(index == first && row == column));
                *rest = load(simd, &unit) - *rest;
            }
            substitute(&mut tile, &pivots[index * LANES..]);
            strip.extend(tile.map(|row| *row));
        }
        lower.push(strip);
    }
    lower
}

/// `WᵀW`.
#[inline(always)]
fn gram<S: Simd>(simd: S, lower: &[Strip], size: usize) -> Symmetric {
    let mut product = Symmetric::zeros(size);
    for (down, left) in lower.iter().enumerate() {
        for (across, right) in lower[..=down].iter().enumerate() {
            let tile = tile_product(simd, left.iter(), right[(down - across) * LANES..].iter());
            for (row, entries) in (down * LANES..size).zip(tile) {
                for (column, &entry) in (across * LANES..=row).zip(&*entries) {
                    product.set(row, column, entry);
                }
            }
        }
    }
    product
}
