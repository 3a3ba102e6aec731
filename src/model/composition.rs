//! Predicted age and length compositions.

use super::dirichlet::DirichletMultinomial;
use super::length_key::LengthKey;
use super::state::State;
use crate::assessment::{Assessment, CompositionBins, CompositionSeries, FleetKind, OlderAges};
use crate::math::{Grid, add_product, add_scaled, dot, dot3, transposed_product, update_rows};

/// One year's part in one row.
#[derive(Clone, Copy)]
struct Member {
    row: usize,
    year: usize,
    curve: usize,
    weight: f64,
    /// One over the year's selected fish.
    per_total: f64,
}

/// How proportions at age become proportions by bin.
#[derive(Clone)]
enum Binning {
    Ages {
        first: usize,
        count: usize,
        older_ages: OlderAges,
    },
    /// The grids hold transposes, since the product kernel reads down columns.
    Lengths {
        key: usize,
        by_age: Grid,
        by_bin: Grid,
        key_adjoint: Grid,
    },
}

/// The grids are by row, then age or bin.
#[derive(Clone)]
pub(super) struct Composition {
    is_survey: bool,
    ages: usize,
    members: Vec<Member>,
    binning: Binning,
    at_age: Grid,
    at_age_adjoint: Grid,
    pub predicted: Grid,
    predicted_adjoint: Grid,
    likelihood: DirichletMultinomial,
}

impl Composition {
    /// `key_for` gives the position of the key of a growth curve and bin midpoints.
    pub fn new<'a>(
        assessment: &Assessment,
        state: &State,
        fleet: usize,
        series: &'a CompositionSeries,
        key_for: impl FnOnce(usize, &'a [f64]) -> usize,
    ) -> Self {
        let (curves, fleet) = (&state.fleet_curves[fleet], &assessment.fleets[fleet]);
        let (rows, ages, bins) =
            (series.rows.len(), assessment.life.age_count(), series.bins.count());
        let members = series.rows.iter().enumerate().flat_map(|(row, sample)| {
            sample.pooled_years.iter().map(move |&(year, weight)| Member {
                row,
                year: assessment.years.offset(year),
                curve: curves[fleet.block_in(year)],
                weight,
                per_total: 0.0,
            })
        });
        let binning = match series.bins {
            CompositionBins::Ages { first, count, older_ages } => {
                Binning::Ages { first, count, older_ages }
            }
            CompositionBins::Lengths { ref midpoints, growth } => Binning::Lengths {
                key: key_for(growth, midpoints),
                by_age: Grid::tiled(ages, rows),
                by_bin: Grid::tiled(bins, rows),
                key_adjoint: Grid::tiled(bins, ages),
            },
        };
        let (at_age, predicted) = (Grid::tiled(rows, ages), Grid::tiled(rows, bins));
        Self {
            is_survey: fleet.kind == FleetKind::Survey,
            ages,
            members: members.collect(),
            binning,
            likelihood: DirichletMultinomial::new(series, predicted.width()),
            at_age_adjoint: at_age.clone(),
            at_age,
            predicted_adjoint: predicted.clone(),
            predicted,
        }
    }

    /// A fleet's F cancels from its proportions, so they exist in a year without removals too.
    pub fn forward(&mut self, state: &State, keys: &[LengthKey]) -> f64 {
        let census =
            if self.is_survey { &state.population.mid_year } else { &state.population.mean };
        self.at_age.clear();
        for member in &mut self.members {
            let (numbers, selectivity) =
                (&census.value[member.year], &state.curves[member.curve].at_age.value);
            member.per_total = 1.0 / dot(numbers, selectivity);
            add_product(
                &mut self.at_age[member.row],
                member.weight * member.per_total,
                numbers,
                selectivity,
            );
        }
        match &mut self.binning {
            &mut Binning::Ages { first, count, older_ages } => {
                for (bins, at_age) in self.predicted.rows_mut().zip(self.at_age.rows()) {
                    bins[..count].copy_from_slice(&at_age[first..first + count]);
                    bins[0] += at_age[..first].iter().sum::<f64>();
                    if older_ages == OlderAges::Pooled {
                        bins[count - 1] += at_age[first + count..self.ages].iter().sum::<f64>();
                    }
                }
            }
            Binning::Lengths { key, by_age, .. } => {
                self.at_age.transpose_into(by_age);
                transposed_product(by_age, &keys[*key].by_age, &mut self.predicted);
            }
        }
        self.likelihood.forward(&state.inputs.exponentials, &self.predicted)
    }

    pub fn backward(&mut self, state: &mut State, keys: &mut [LengthKey], gradient: &mut [f64]) {
        self.likelihood.backward(&state.inputs.exponentials, &mut self.predicted_adjoint, gradient);
        self.binning_backward(keys);
        let population = &mut state.population;
        let census = if self.is_survey { &mut population.mid_year } else { &mut population.mean };
        for member in &self.members {
            let (numbers, selectivity) =
                (&census.value[member.year], &mut state.curves[member.curve].at_age);
            let (adjoint, scale) =
                (&self.at_age_adjoint[member.row], member.weight * member.per_total);
            // Dividing by the total takes the mean adjoint from every age.
            let mean = dot3(numbers, &selectivity.value, adjoint) * member.per_total;
            update_rows(
                [&mut census.adjoint[member.year], &mut selectivity.adjoint],
                [numbers, &selectivity.value, adjoint],
                |[by_numbers, by_selectivity], [numbers, selectivity, by_share]| {
                    let by_selected = (by_share - mean) * scale;
                    [by_numbers + by_selected * selectivity, by_selectivity + by_selected * numbers]
                },
            );
        }
    }

    fn binning_backward(&mut self, keys: &mut [LengthKey]) {
        match &mut self.binning {
            &mut Binning::Ages { first, count, older_ages } => {
                for (at_age, bins) in
                    self.at_age_adjoint.rows_mut().zip(self.predicted_adjoint.rows())
                {
                    at_age[..first].fill(bins[0]);
                    at_age[first..first + count].copy_from_slice(&bins[..count]);
                    if older_ages == OlderAges::Pooled {
                        at_age[first + count..self.ages].fill(bins[count - 1]);
                    }
                }
            }
            Binning::Lengths { key, by_bin, key_adjoint, .. } => {
                let key = &mut keys[*key];
                self.predicted_adjoint.transpose_into(by_bin);
                transposed_product(by_bin, &key.by_bin, &mut self.at_age_adjoint);
                transposed_product(&self.predicted_adjoint, &self.at_age, key_adjoint);
                add_scaled(key.adjoint.cells_mut(), 1.0, key_adjoint.cells());
            }
        }
    }
}
