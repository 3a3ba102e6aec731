//! Removals and indices: their predictions, and their lognormal likelihood.

use super::Tracked;
use super::state::State;
use crate::assessment::{Assessment, Measure, Observation, ParameterId, Unit, Weighting};
use crate::math::{add_product, add_scaled, dot, ln_in_place, padded, padded_row, update_rows};

/// Added to both sides before the logarithm, as BAM does.
const EPSILON: f64 = 1e-4;

/// What one fish of each age adds to the series in one selectivity block.
#[derive(Clone)]
struct Gauge {
    curve: usize,
    /// The growth curve of the fish, for a series in weight.
    growth: Option<usize>,
    per_fish: Tracked,
}

#[derive(Clone, Copy)]
struct Point {
    year: usize,
    gauge: usize,
    /// The year's `log_f`, or the index's `log_q`.
    log_scale: ParameterId,
}

#[derive(Clone)]
pub(super) struct LognormalSeries {
    /// An index sees mid-year numbers, and a fishery the mean over the year.
    is_index: bool,
    unit_scale: f64,
    gauges: Vec<Gauge>,
    points: Vec<Point>,
    observed: Vec<f64>,
    /// `emphasis / ln(1 + (cv/weight)²)`.
    precision: Vec<f64>,
    predicted: Vec<f64>,
    residuals: Vec<f64>,
}

impl LognormalSeries {
    pub fn removals(assessment: &Assessment, state: &State, fleet: usize) -> Option<Self> {
        let series = assessment.fleets[fleet].removals.as_ref()?;
        let dead = assessment.fleets[fleet].fished_years().map(|removal| {
            (Observation { value: removal.dead(), ..removal.observed }, removal.log_f)
        });
        Some(Self::new(assessment, state, fleet, series.unit, series.weighting, dead.collect()))
    }

    pub fn index(assessment: &Assessment, state: &State, fleet: usize) -> Option<Self> {
        let series = assessment.fleets[fleet].index.as_ref()?;
        let unit = match series.measure {
            Measure::Numbers => Unit::Fish,
            Measure::Weight => Unit::ThousandPounds,
        };
        let seen = series.years.iter().map(|&observation| (observation, series.log_q)).collect();
        Some(Self {
            is_index: true,
            ..Self::new(assessment, state, fleet, unit, series.weighting, seen)
        })
    }

    fn new(
        assessment: &Assessment,
        state: &State,
        fleet: usize,
        unit: Unit,
        weighting: Weighting,
        observations: Vec<(Observation, ParameterId)>,
    ) -> Self {
        let (curves, fleet) = (&state.fleet_curves[fleet], &assessment.fleets[fleet]);
        let gauges = fleet.blocks.iter().zip(curves).map(|(block, &curve)| Gauge {
            curve,
            growth: unit.is_weight().then_some(block.growth),
            per_fish: Tracked::zeros(assessment.life.age_count()),
        });
        let points = observations.iter().map(|&(Observation { year, .. }, log_scale)| Point {
            year: assessment.years.offset(year),
            gauge: fleet.block_in(year),
            log_scale,
        });
        let variance = |cv: f64| libm::log1p((cv / weighting.weight).powi(2));
        let precision: Vec<f64> =
            observations.iter().map(|(seen, _)| weighting.emphasis / variance(seen.cv)).collect();
        Self {
            is_index: false,
            unit_scale: unit.scale(assessment.life.gutted_weight_ratio),
            gauges: gauges.collect(),
            points: points.collect(),
            observed: observations.iter().map(|(seen, _)| seen.value).collect(),
            precision: padded_row(&precision, 0.0),
            predicted: vec![0.0; observations.len()],
            residuals: vec![0.0; padded(observations.len())],
        }
    }

    /// `F` or `q`, times `Σ numbers · selectivity · weight`.
    pub fn predict(&mut self, state: &State) {
        for gauge in &mut self.gauges {
            let (per_fish, selectivity) =
                (&mut gauge.per_fish.value, &state.curves[gauge.curve].at_age.value);
            per_fish.fill(0.0);
            match gauge.growth {
                Some(growth) => {
                    add_product(
                        per_fish,
                        self.unit_scale,
                        selectivity,
                        &state.sizes[growth].weight.value,
                    );
                }
                None => add_scaled(per_fish, self.unit_scale, selectivity),
            }
        }
        let census =
            if self.is_index { &state.population.mid_year } else { &state.population.mean };
        for (predicted, point) in self.predicted.iter_mut().zip(&self.points) {
            let exposed = dot(&census.value[point.year], &self.gauges[point.gauge].per_fish.value);
            *predicted = state.inputs.exponentials[point.log_scale] * exposed;
        }
    }

    /// `Σ ln((p + ε)/(o + ε))² · precision/2`.
    pub fn forward(&mut self, state: &State) -> f64 {
        self.predict(state);
        let pairs = self.predicted.iter().zip(&self.observed);
        for (ratio, (predicted, observed)) in self.residuals.iter_mut().zip(pairs) {
            *ratio = (predicted + EPSILON) / (observed + EPSILON);
        }
        self.residuals[self.points.len()..].fill(1.0);
        ln_in_place(&mut self.residuals);
        let terms = self.residuals.iter().zip(&self.precision);
        terms.map(|(residual, precision)| 0.5 * precision * residual * residual).sum()
    }

    pub fn backward(&mut self, state: &mut State, gradient: &mut [f64]) {
        let population = &mut state.population;
        let census = if self.is_index { &mut population.mid_year } else { &mut population.mean };
        for (index, point) in self.points.iter().enumerate() {
            let predicted = self.predicted[index];
            let adjoint = self.precision[index] * self.residuals[index] / (predicted + EPSILON);
            gradient[point.log_scale] += adjoint * predicted;
            let by_exposed = adjoint * state.inputs.exponentials[point.log_scale];
            let per_fish = &mut self.gauges[point.gauge].per_fish;
            update_rows(
                [&mut census.adjoint[point.year], &mut per_fish.adjoint],
                [&census.value[point.year], &per_fish.value],
                |[by_numbers, by_per_fish], [numbers, per_fish]| {
                    [by_numbers + per_fish * by_exposed, by_per_fish + numbers * by_exposed]
                },
            );
        }
        for gauge in &mut self.gauges {
            let (adjoint, selectivity) =
                (&mut gauge.per_fish.adjoint, &mut state.curves[gauge.curve].at_age);
            match gauge.growth {
                Some(growth) => {
                    let weight = &mut state.sizes[growth].weight;
                    add_product(&mut selectivity.adjoint, self.unit_scale, adjoint, &weight.value);
                    add_product(&mut weight.adjoint, self.unit_scale, adjoint, &selectivity.value);
                }
                None => add_scaled(&mut selectivity.adjoint, self.unit_scale, adjoint),
            }
            adjoint.fill(0.0);
        }
    }

    pub fn fits(&self) -> impl Iterator<Item = super::SeriesFit> {
        self.points.iter().enumerate().map(|(index, point)| super::SeriesFit {
            year: point.year,
            log_scale: point.log_scale,
            observed: self.observed[index],
            predicted: self.predicted[index],
            precision: self.precision[index],
        })
    }
}
