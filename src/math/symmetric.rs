//! A symmetric matrix, of which only the lower triangle is stored and touched.

use super::lanes::{LANES, load, padded, splat, total, vectorized, vectors, vectors_mut};

/// Each row runs to the end of its 4 × 4 diagonal tile, so that rows are whole vectors.
#[derive(Clone, Debug)]
pub struct Symmetric {
    size: usize,
    cells: Vec<f64>,
}

fn row_length(row: usize) -> usize {
    padded(row + 1)
}

fn row_start(row: usize) -> usize {
    let tiles = row / LANES;
    LANES * LANES * tiles * (tiles + 1) / 2 + row % LANES * row_length(row)
}

impl Symmetric {
    pub fn zeros(size: usize) -> Self {
        Self { size, cells: vec![0.0; row_start(padded(size))] }
    }

    /// Calls `entry(row, column)` for the lower triangle.
    pub fn from_fn(size: usize, mut entry: impl FnMut(usize, usize) -> f64) -> Self {
        let mut matrix = Self::zeros(size);
        for row in 0..size {
            for column in 0..=row {
                matrix.set(row, column, entry(row, column));
            }
        }
        matrix
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.cells[row_start(row.max(column)) + row.min(column)]
    }

    pub fn set(&mut self, row: usize, column: usize, value: f64) {
        let (row, column) = (row.max(column), row.min(column));
        self.cells[row_start(row) + column] = value;
        if row < row_length(column) {
            self.cells[row_start(column) + row] = value;
        }
    }

    /// `product = self · vector`, both padded.
    pub fn multiply(&self, vector: &[f64], product: &mut [f64]) {
        let (vector, product) = (vectors(vector), vectors_mut(product));
        vectorized!(simd => for (tile, tile_factors) in vector.iter().enumerate() {
            let band = vectors(&self.cells[row_start(tile * LANES)..]);
            let rows: [_; LANES] = std::array::from_fn(|row| &band[row * (tile + 1)..][..=tile]);
            let mut sums = [splat(simd, 0.0); LANES];
            for (column, (target, factors)) in product[..tile].iter_mut().zip(vector).enumerate() {
                let (mut mirrored, factors) = (load(simd, target), load(simd, factors));
                for row in 0..LANES {
                    let entries = load(simd, &rows[row][column]);
                    sums[row] += entries * factors;
                    mirrored += entries * tile_factors[row];
                }
                *target = *mirrored;
            }
            for row in 0..LANES {
                let diagonal = load(simd, &rows[row][tile]) * load(simd, tile_factors);
                product[tile][row] = total(*(sums[row] + diagonal));
            }
        });
    }

    /// `self += a bᵀ + b aᵀ`, for padded vectors.
    pub fn add_outer_products(&mut self, a: &[f64], b: &[f64]) {
        vectorized!(simd => for row in 0..self.size {
            let entries = vectors_mut(&mut self.cells[row_start(row)..][..row_length(row)]);
            let (a_row, b_row) = (splat(simd, a[row]), splat(simd, b[row]));
            for (entry, (a, b)) in entries.iter_mut().zip(vectors(a).iter().zip(vectors(b))) {
                *entry = *(load(simd, entry) + (load(simd, b) * a_row + load(simd, a) * b_row));
            }
        });
    }
}
