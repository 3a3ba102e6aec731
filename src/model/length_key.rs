//! The age-length key: the share of each age in each length bin.

use super::growth::Size;
use crate::assessment::{LengthCurve, ParameterId};
use crate::math::{Grid, Lanes, add_product, lane_sum, normal_tails, padded_row, update_rows};

#[derive(Clone)]
pub(super) struct LengthKey {
    pub growth: usize,
    curve: LengthCurve,
    cv: ParameterId,
    ages: usize,
    /// The lower edge of each bin. The first is 0, and the last bin has no upper edge.
    edges: Vec<f64>,
    computed_for: [f64; 4],
    /// These four are by edge or bin, then age.
    scores: Grid,
    tails: Grid,
    densities: Grid,
    pub by_bin: Grid,
    /// By age, then bin.
    pub by_age: Grid,
    /// `1/P(length > 0)`, by age.
    rescale: Vec<f64>,
    /// By bin, then age.
    pub adjoint: Grid,
    per_length: Vec<f64>,
    weighted_adjoint: Vec<f64>,
}

impl LengthKey {
    pub fn new(growth: usize, size: &Size, ages: usize, midpoints: &[f64]) -> Self {
        let curve = size.curve.expect("the reader requires a growth curve for lengths");
        let inner_edges = midpoints.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0);
        let by_bin = Grid::tiled(midpoints.len(), ages);
        let by_edge = Grid::zeros(midpoints.len(), ages);
        let by_age = padded_row(&vec![0.0; ages], 0.0);
        Self {
            growth,
            curve,
            cv: curve.cv.expect("the reader gives a curve with a key its cv"),
            ages,
            edges: std::iter::once(0.0).chain(inner_edges).collect(),
            computed_for: [f64::NAN; 4],
            scores: by_edge.clone(),
            tails: by_edge.clone(),
            densities: by_edge,
            by_age: Grid::tiled(ages, midpoints.len()),
            adjoint: by_bin.clone(),
            by_bin,
            rescale: by_age.clone(),
            per_length: by_age.clone(),
            weighted_adjoint: by_age,
        }
    }

    /// `(Φ(z_upper) − Φ(z_lower)) / P(length > 0)`, with `z = (edge/L − 1)/cv`.
    pub fn forward(&mut self, values: &[f64], length: &[f64]) {
        let inputs = [self.curve.linf, self.curve.k, self.curve.t0, self.cv].map(|id| values[id]);
        if self.computed_for == inputs {
            return;
        }
        self.computed_for = inputs;
        let per_cv = 1.0 / values[self.cv];
        for (inverse, length) in self.per_length.iter_mut().zip(&length[..self.ages]) {
            *inverse = 1.0 / length;
        }
        for (scores, edge) in self.scores.rows_mut().zip(&self.edges) {
            update_rows([scores], [&self.per_length], |_, [per_length]| {
                [(per_length * *edge - 1.0) * per_cv]
            });
        }
        normal_tails(self.scores.cells(), self.tails.cells_mut(), self.densities.cells_mut());
        for (rescale, below_zero) in self.rescale.iter_mut().zip(&self.tails[0][..self.ages]) {
            *rescale = 1.0 / (1.0 - below_zero);
        }
        self.fill_bins();
        self.by_bin.transpose_into(&mut self.by_age);
    }

    fn fill_bins(&mut self) {
        // A signed tail is `Φ` less this step, which is kept apart so that it costs no digits.
        let step = |score: Lanes| score.simd_ge(Lanes::ZERO) & Lanes::ONE;
        let (last, scores, tails, rescale) =
            (self.edges.len() - 1, &self.scores, &self.tails, &self.rescale);
        for bin in 0..last {
            let edges = [&scores[bin], &scores[bin + 1], &tails[bin], &tails[bin + 1], rescale];
            update_rows(
                [&mut self.by_bin[bin]],
                edges,
                |_, [lower, upper, below, above, rescale]| {
                    [(step(upper) - step(lower) + (above - below)) * rescale]
                },
            );
        }
        let edge = [&scores[last], &tails[last], rescale];
        update_rows([&mut self.by_bin[last]], edge, |_, [lower, below, rescale]| {
            [(Lanes::ONE - step(lower) - below) * rescale]
        });
    }

    pub fn backward(&mut self, values: &[f64], length_adjoint: &mut [f64], gradient: &mut [f64]) {
        let (per_cv, mut by_log_cv) = (1.0 / values[self.cv], Lanes::ZERO);
        self.weighted_adjoint.fill(0.0);
        for (adjoint, shares) in self.adjoint.rows().zip(self.by_bin.rows()) {
            add_product(&mut self.weighted_adjoint, 1.0, adjoint, shares);
        }
        for (index, edge) in self.edges.iter().enumerate() {
            // Raising the edge at 0 moves fish from the first bin to all bins, by the rescaling.
            let gains =
                index.checked_sub(1).map_or(&*self.weighted_adjoint, |bin| &self.adjoint[bin]);
            let Self { adjoint, densities, scores, rescale, per_length, .. } = &*self;
            update_rows(
                [length_adjoint],
                [gains, &adjoint[index], &densities[index], &scores[index], rescale, per_length],
                |[by_length], [gains, loses, density, score, rescale, per_length]| {
                    let by_score = (gains - loses) * density * rescale;
                    by_log_cv -= by_score * score;
                    [by_length - by_score * (edge * per_cv) * (per_length * per_length)]
                },
            );
        }
        gradient[self.cv] += lane_sum(by_log_cv) * per_cv;
        self.adjoint.clear();
    }
}
