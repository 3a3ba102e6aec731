//! What each replicate's fleets did lately, for the years that go on from there.

use super::regime::Regime;
use super::{FittedStock, Replicates};
use crate::math::Grid;

/// Discards go on at their mean F of this many years, as many as a status is usually judged on.
const RECENT_YEARS: usize = 3;

/// Each grid has a row for each replicate, by fleet.
#[derive(Clone)]
pub(super) struct Latest {
    /// The F of the last year.
    efforts: Grid,
    /// The F at which its discards go on.
    going_on: Grid,
    /// What each of the last projected years adds to that, in turn.
    years: [Grid; RECENT_YEARS],
}

impl Latest {
    /// Until a year has been projected, both are the assessment's recent F.
    pub fn new(replicates: &Replicates) -> Self {
        let zeros = Grid::zeros(replicates.count(), replicates.stock(0).fleets.len());
        let mut efforts = zeros.clone();
        for (replicate, row) in efforts.rows_mut().enumerate() {
            let FittedStock { fleets, current_f, .. } = replicates.stock(replicate);
            row.iter_mut().zip(fleets).for_each(|(f, fleet)| *f = current_f * fleet.share);
        }
        Self { going_on: efforts.clone(), efforts, years: std::array::from_fn(|_| zeros.clone()) }
    }

    pub fn map(&self, each: impl Fn(&Grid) -> Grid) -> Self {
        let years = self.years.each_ref().map(&each);
        Self { efforts: each(&self.efforts), going_on: each(&self.going_on), years }
    }

    /// One replicate's F of the last year, and the F at which its discards go on.
    pub fn of(&self, row: usize) -> [&[f64]; 2] {
        [&self.efforts[row], &self.going_on[row]]
    }

    /// Takes up a replicate's efforts, `step` years after the first projected year.
    pub fn note(
        &mut self,
        (row, step): (usize, usize),
        stock: &FittedStock,
        regime: &Regime,
        efforts: &[f64],
    ) {
        self.efforts[row][..efforts.len()].copy_from_slice(efforts);
        for (at, fleet) in stock
            .fleets
            .iter()
            .enumerate()
            .filter(|(_, fleet)| !fleet.is_landings && !fleet.is_added)
        {
            let is_stated = regime
                .groups
                .iter()
                .any(|group| group.has_stated_discards() && group.fleets.contains(&at));
            // A rise that only followed a catch rule is no reason to expect more discards for good.
            let most = if is_stated {
                f64::INFINITY
            } else {
                self.going_on[row][at].max(stock.current_f * fleet.share)
            };
            self.years[step % RECENT_YEARS][row][at] = efforts[at].min(most);
            let sum: f64 = self.years.iter().map(|year| year[row][at]).sum();
            self.going_on[row][at] = sum / (step + 1).min(RECENT_YEARS) as f64;
        }
    }
}
