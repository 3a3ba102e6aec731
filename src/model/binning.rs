//! How proportions at age become proportions by bin.

use super::intern::intern;
use super::length_key::LengthKey;
use super::selectivity::by_length::{SelectedKey, Shares};
use crate::assessment::{
    Assessment, CompositionBins, CompositionSeries, Fleet, LengthSelectivity, OlderAges,
};
use crate::math::{Grid, add_scaled, dot, transposed_product};

/// A line of proportions at age is a row of the series, unless that row pools years with
/// different selectivities by length: then it has a line for each.
#[derive(Clone)]
pub(super) enum Binning {
    Ages {
        first: usize,
        count: usize,
        ages: usize,
        older_ages: OlderAges,
    },
    /// The grids hold transposes, since the product kernel reads down columns.
    Lengths {
        key: usize,
        by_age: Grid,
        by_bin: Grid,
        key_adjoint: Grid,
    },
    /// Ages read with error.
    Misread(Shares),
    /// Each line's row and key.
    Selected {
        lines: Vec<(usize, usize)>,
        keys: Vec<SelectedKey>,
    },
}

impl Binning {
    /// Also returns the line of each row's each pooled year. `key_for` gives the position of the
    /// key of a growth curve and bin midpoints.
    pub fn new<'a>(
        assessment: &Assessment,
        fleet: &Fleet,
        series: &'a CompositionSeries,
        key_for: impl FnOnce(usize, &'a [f64]) -> usize,
    ) -> (Self, Vec<usize>) {
        let (rows, ages, bins) =
            (series.rows.len(), assessment.life.age_count(), series.bins.count());
        let members = series.rows.iter().enumerate().flat_map(|(row, sample)| {
            let blocks = sample.pooled_years.iter().map(|&(year, _)| fleet.block_in(year));
            blocks.map(move |block| (row, fleet.blocks[block].selectivity.sieve))
        });
        let binning = match (&series.bins, &series.ageing_error) {
            (&CompositionBins::Ages { first, count, older_ages }, None) => {
                Self::Ages { first, count, ages, older_ages }
            }
            (&CompositionBins::Ages { first, count, older_ages }, Some(readings)) => {
                let mut shares = Shares::zeros(ages, count);
                for (bins, readings) in shares.value.rows_mut().zip(readings) {
                    gather(readings, first, count, older_ages, bins);
                }
                Self::Misread(shares)
            }
            (CompositionBins::Lengths { midpoints, growth }, _) => {
                let key = key_for(*growth, midpoints);
                if members.clone().any(|(_, selection)| selection.is_some()) {
                    let (mut selections, mut lines): (Vec<Option<LengthSelectivity>>, _) =
                        (Vec::new(), Vec::new());
                    let lines_of_years = members
                        .map(|(row, selection)| {
                            intern(&mut lines, (row, intern(&mut selections, selection)))
                        })
                        .collect();
                    let keys = selections
                        .into_iter()
                        .map(|selection| SelectedKey::new(assessment, selection, key, midpoints));
                    return (Self::Selected { lines, keys: keys.collect() }, lines_of_years);
                }
                Self::Lengths {
                    key,
                    by_age: Grid::tiled(ages, rows),
                    by_bin: Grid::tiled(bins, rows),
                    key_adjoint: Grid::tiled(bins, ages),
                }
            }
        };
        (binning, members.map(|(row, _)| row).collect())
    }

    pub fn forward(
        &mut self,
        values: &[f64],
        keys: &[LengthKey],
        at_age: &Grid,
        predicted: &mut Grid,
    ) {
        match self {
            &mut Self::Ages { first, count, ages, older_ages } => {
                for (bins, at_age) in predicted.rows_mut().zip(at_age.rows()) {
                    gather(&at_age[..ages], first, count, older_ages, bins);
                }
            }
            Self::Lengths { key, by_age, .. } => {
                at_age.transpose_into(by_age);
                transposed_product(by_age, &keys[*key].by_age, predicted);
            }
            Self::Misread(shares) => {
                predicted.clear();
                for (bins, at_age) in predicted.rows_mut().zip(at_age.rows()) {
                    shares.spread(at_age, bins);
                }
            }
            Self::Selected { lines, keys: selected } => {
                predicted.clear();
                selected.iter_mut().for_each(|key| key.forward(values, &keys[key.source]));
                for (&(row, key), at_age) in lines.iter().zip(at_age.rows()) {
                    selected[key].shares.spread(at_age, &mut predicted[row]);
                }
            }
        }
    }

    pub fn backward(
        &mut self,
        keys: &mut [LengthKey],
        at_age: &Grid,
        by_predicted: &Grid,
        by_at_age: &mut Grid,
        gradient: &mut [f64],
    ) {
        match self {
            &mut Self::Ages { first, count, ages, older_ages } => {
                for (at_age, bins) in by_at_age.rows_mut().zip(by_predicted.rows()) {
                    at_age[..first].fill(bins[0]);
                    at_age[first..first + count].copy_from_slice(&bins[..count]);
                    if older_ages == OlderAges::Pooled {
                        at_age[first + count..ages].fill(bins[count - 1]);
                    }
                }
            }
            Self::Lengths { key, by_bin, key_adjoint, .. } => {
                let key = &mut keys[*key];
                by_predicted.transpose_into(by_bin);
                transposed_product(by_bin, &key.by_bin, by_at_age);
                transposed_product(by_predicted, at_age, key_adjoint);
                add_scaled(key.adjoint.cells_mut(), 1.0, key_adjoint.cells());
            }
            Self::Misread(shares) => {
                for (by_at_age, by_bin) in by_at_age.rows_mut().zip(by_predicted.rows()) {
                    shares.spread_backward(by_bin, by_at_age);
                }
            }
            Self::Selected { lines, keys: selected } => {
                for (line, &(row, key)) in lines.iter().enumerate() {
                    let shares = &mut selected[key].shares;
                    shares.spread_backward(&by_predicted[row], &mut by_at_age[line]);
                    for (adjoints, &share) in shares.adjoint.rows_mut().zip(&at_age[line]) {
                        add_scaled(adjoints, share, &by_predicted[row]);
                    }
                }
                selected.iter_mut().for_each(|key| key.backward(&mut keys[key.source], gradient));
            }
        }
    }
}

/// Cuts proportions at every age to a series' bins.
#[inline(always)]
fn gather(at_age: &[f64], first: usize, count: usize, older_ages: OlderAges, bins: &mut [f64]) {
    bins[..count].copy_from_slice(&at_age[first..first + count]);
    bins[0] += at_age[..first].iter().sum::<f64>();
    if older_ages == OlderAges::Pooled {
        bins[count - 1] += at_age[first + count..].iter().sum::<f64>();
    }
}

impl Shares {
    fn spread(&self, at_age: &[f64], bins: &mut [f64]) {
        self.value.rows().zip(at_age).for_each(|(shares, &fish)| add_scaled(bins, fish, shares));
    }

    fn spread_backward(&self, by_bin: &[f64], by_at_age: &mut [f64]) {
        for (adjoint, shares) in by_at_age.iter_mut().zip(self.value.rows()) {
            *adjoint = dot(shares, by_bin);
        }
    }
}
