//! Predicted age and length compositions.

use super::binning::Binning;
use super::dirichlet::DirichletMultinomial;
use super::length_key::LengthKey;
use super::multinomial::Multinomial;
use super::state::State;
use super::tracked::Tracked;
use crate::assessment::{Assessment, CompositionLikelihood, CompositionSeries, FleetKind, Measure};
use crate::math::{Grid, add_product, dot, dot3, update_rows};

/// One year's part in one row.
#[derive(Clone, Copy)]
struct PooledYear {
    line: usize,
    year: usize,
    curve: usize,
    /// The position of the fish's sizes, for proportions of weight.
    size: Option<usize>,
    weight: f64,
    /// One over the year's selected fish.
    per_total: f64,
}

#[derive(Clone)]
enum Likelihood {
    Dirichlet(DirichletMultinomial),
    Multinomial(Multinomial),
}

/// The grids are by line and age, or by row and bin.
#[derive(Clone)]
pub(super) struct Composition {
    is_survey: bool,
    parts: Vec<PooledYear>,
    /// Room for one year's selectivity times the weight of a fish.
    weighed: Tracked,
    binning: Binning,
    at_age: Grid,
    at_age_adjoint: Grid,
    pub predicted: Grid,
    pub predicted_adjoint: Grid,
    likelihood: Likelihood,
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
        let sizes = Some(&state.fleet_sizes[fleet]).filter(|_| series.measure == Measure::Weight);
        let (curves, fleet) = (&state.fleet_curves[fleet], &assessment.fleets[fleet]);
        let (binning, lines) = Binning::new(assessment, fleet, series, key_for);
        let years = series.rows.iter().flat_map(|sample| &sample.pooled_years);
        let parts = years.zip(&lines).map(|(&(year, weight), &line)| PooledYear {
            line,
            year: assessment.years.offset(year),
            curve: curves[fleet.block_in(year)],
            size: sizes.map(|sizes| sizes[fleet.block_in(year)]),
            weight,
            per_total: 0.0,
        });
        let at_age =
            Grid::tiled(lines.iter().max().map_or(0, |last| last + 1), assessment.life.age_count());
        let predicted = Grid::tiled(series.rows.len(), series.bins.count());
        Self {
            is_survey: fleet.kind == FleetKind::Survey,
            parts: parts.collect(),
            weighed: Tracked::zeros(assessment.life.age_count()),
            binning,
            likelihood: match series.likelihood {
                CompositionLikelihood::DirichletMultinomial { log_theta } => Likelihood::Dirichlet(
                    DirichletMultinomial::new(series, log_theta, predicted.width()),
                ),
                CompositionLikelihood::Multinomial | CompositionLikelihood::RobustMultinomial => {
                    Likelihood::Multinomial(Multinomial::new(series, &predicted))
                }
            },
            at_age_adjoint: at_age.clone(),
            at_age,
            predicted_adjoint: predicted.clone(),
            predicted,
        }
    }

    /// A fleet's F cancels from its proportions, so they exist in a year without removals too.
    pub fn forward(&mut self, state: &State, keys: &[LengthKey]) -> f64 {
        let abundance =
            if self.is_survey { &state.population.mid_year } else { &state.population.mean };
        self.at_age.clear();
        for part in &mut self.parts {
            let (numbers, selectivity) =
                (&abundance.value[part.year], &state.curves[part.curve].at_age.value);
            let selectivity = match part.size {
                Some(size) => {
                    &weigh(&mut self.weighed, selectivity, &state.sizes[size].weight).value
                }
                None => selectivity,
            };
            part.per_total = 1.0 / dot(numbers, selectivity);
            let scale = part.weight * part.per_total;
            add_product(&mut self.at_age[part.line], scale, numbers, selectivity);
        }
        self.binning.forward(state.values(), keys, &self.at_age, &mut self.predicted);
        match &mut self.likelihood {
            Likelihood::Dirichlet(terms) => {
                terms.forward(&state.inputs.exponentials, &self.predicted)
            }
            Likelihood::Multinomial(terms) => terms.forward(&self.predicted),
        }
    }

    pub fn backward(&mut self, state: &mut State, keys: &mut [LengthKey], gradient: &mut [f64]) {
        let by_predicted = &mut self.predicted_adjoint;
        match &self.likelihood {
            Likelihood::Dirichlet(terms) => {
                terms.backward(&state.inputs.exponentials, by_predicted, gradient)
            }
            Likelihood::Multinomial(terms) => terms.backward(&self.predicted, by_predicted),
        }
        self.binning.backward(keys, &self.at_age, by_predicted, &mut self.at_age_adjoint, gradient);
        let population = &mut state.population;
        let abundance =
            if self.is_survey { &mut population.mid_year } else { &mut population.mean };
        for part in &self.parts {
            let (numbers, curve) =
                (&abundance.value[part.year], &mut state.curves[part.curve].at_age);
            let selectivity = match part.size {
                Some(size) => weigh(&mut self.weighed, &curve.value, &state.sizes[size].weight),
                None => &mut *curve,
            };
            let (adjoint, scale) = (&self.at_age_adjoint[part.line], part.weight * part.per_total);
            // Dividing by the total takes the mean adjoint from every age.
            let mean = dot3(numbers, &selectivity.value, adjoint) * part.per_total;
            update_rows(
                [&mut abundance.adjoint[part.year], &mut selectivity.adjoint],
                [numbers, &selectivity.value, adjoint],
                |[by_numbers, by_selectivity], [numbers, selectivity, by_share]| {
                    let by_selected = (by_share - mean) * scale;
                    [by_numbers + by_selected * selectivity, by_selectivity + by_selected * numbers]
                },
            );
            if let Some(size) = part.size {
                let (weight, by_weighed) = (&mut state.sizes[size].weight, &self.weighed.adjoint);
                add_product(&mut curve.adjoint, 1.0, by_weighed, &weight.value);
                add_product(&mut weight.adjoint, 1.0, by_weighed, &curve.value);
            }
        }
    }
}

fn weigh<'a>(room: &'a mut Tracked, selectivity: &[f64], weight: &Tracked) -> &'a mut Tracked {
    room.value.fill(0.0);
    room.adjoint.fill(0.0);
    add_product(&mut room.value, 1.0, selectivity, &weight.value);
    room
}
