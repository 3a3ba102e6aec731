//! A dense table of numbers whose rows are padded to whole vectors.

use super::lanes::{LANES, padded, vectors, vectors_mut};
use std::ops::{Index, IndexMut};

/// `grid[row]` is a padded row.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    width: usize,
    cells: Vec<f64>,
}

impl Grid {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let width = padded(columns.max(1));
        Self { width, cells: vec![0.0; rows * width] }
    }

    /// Padded in both directions, as the matrix kernels need.
    pub fn tiled(rows: usize, columns: usize) -> Self {
        Self::zeros(padded(rows), columns)
    }

    /// The length of a row, padding included.
    pub fn width(&self) -> usize {
        self.width
    }

    pub fn cells(&self) -> &[f64] {
        &self.cells
    }

    pub fn cells_mut(&mut self) -> &mut [f64] {
        &mut self.cells
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.cells.chunks_exact(self.width)
    }

    pub fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, f64> {
        self.cells.chunks_exact_mut(self.width)
    }

    pub fn clear(&mut self) {
        self.cells.fill(0.0);
    }

    /// A row to write and the row after it to read, or the other way round.
    pub fn row_and_next(&mut self, row: usize) -> (&mut [f64], &mut [f64]) {
        self.cells[row * self.width..(row + 2) * self.width].split_at_mut(self.width)
    }

    /// Writes the transpose of this tiled grid into one of the transposed shape.
    pub fn transpose_into(&self, target: &mut Grid) {
        for (down, rows) in self.cells.chunks_exact(self.width * LANES).enumerate() {
            let bands = target.cells.chunks_exact_mut(target.width * LANES);
            for (across, band) in bands.enumerate() {
                let (rows, band) = (vectors(rows), vectors_mut(band));
                let tile: [_; LANES] =
                    std::array::from_fn(|row| rows[row * (self.width / LANES) + across]);
                for column in 0..LANES {
                    band[column * (target.width / LANES) + down] =
                        [tile[0][column], tile[1][column], tile[2][column], tile[3][column]];
                }
            }
        }
    }
}

impl Index<usize> for Grid {
    type Output = [f64];

    #[inline(always)]
    fn index(&self, row: usize) -> &[f64] {
        &self.cells[row * self.width..][..self.width]
    }
}

impl IndexMut<usize> for Grid {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.cells[row * self.width..][..self.width]
    }
}
