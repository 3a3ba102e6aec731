//! Removals and indices: their predictions, and their lognormal likelihood.

use super::catchability::{JoinedFleet, Modifiers, Point};
use super::state::State;
use super::tracked::Tracked;
use crate::assessment::{Assessment, Measure, Observation, ParameterId, Unit, Weighting};
use crate::math::{add_product, add_scaled, dot, ln_in_place, padded, padded_row, update_rows};

/// What one fish of each age adds to the series in one selectivity block.
#[derive(Clone)]
struct BlockCatch {
    curve: usize,
    /// The position of the fish's sizes, for a series in weight.
    growth: Option<usize>,
    per_fish: Tracked,
}

/// One observed removal or index value, beside its prediction.
#[derive(Clone, Copy, Debug)]
pub struct SeriesFit {
    /// Counted from the first year.
    pub year: usize,
    /// The parameter whose exponential multiplies the prediction: `log_f` or `log_q`.
    pub log_scale: ParameterId,
    /// In the series' unit; of removals, the dead fish.
    pub observed: f64,
    /// In the same unit.
    pub predicted: f64,
    /// One over the variance of the logarithm, times the emphasis.
    pub precision: f64,
}

/// An index as it stood at its last value, to be predicted in the years after the assessment.
#[derive(Clone, Debug)]
pub(crate) struct IndexAhead {
    /// What one fish of each age adds to it at mid-year.
    pub per_fish: Vec<f64>,
    /// Where catchability follows density: `β`, and each fish's share of the biomass back then.
    pub crowding: Option<(f64, Vec<f64>)>,
}

impl IndexAhead {
    pub fn new(assessment: &Assessment, state: &State, fleet: usize) -> Option<Self> {
        let mut series = LognormalSeries::index(assessment, state, fleet)?;
        series.predict(state);
        let last = series.points.last()?;
        let mut per_fish = vec![0.0; padded(assessment.life.age_count())];
        for point in series.points.iter().filter(|point| point.observation == last.observation) {
            let catchability = state.exponential(point.log_scale) * point.factor;
            add_scaled(&mut per_fish, catchability, &series.blocks[point.block].per_fish.value);
        }
        let crowding = assessment.fleets[fleet].index.as_ref()?.catchability.density.map(|beta| {
            let weight = &state.sizes[0].weight.value;
            let biomass = dot(&state.population.numbers[last.year], weight);
            (state.values()[beta], weight.iter().map(|kg| kg / biomass).collect())
        });
        Some(Self { per_fish, crowding })
    }
}

#[derive(Clone)]
pub(super) struct LognormalSeries {
    /// An index sees mid-year numbers, and a fishery the mean over the year.
    is_index: bool,
    unit_scale: f64,
    /// `ε`, which is added to both sides before the logarithm.
    offset: f64,
    blocks: Vec<BlockCatch>,
    points: Vec<Point>,
    modifiers: Option<Modifiers>,
    observed: Vec<f64>,
    /// `emphasis / ln(1 + (cv/weight)²)`.
    precision: Vec<f64>,
    predicted: Vec<f64>,
    residuals: Vec<f64>,
}

fn blocks(
    assessment: &Assessment,
    state: &State,
    fleet: usize,
    unit: Unit,
) -> impl Iterator<Item = BlockCatch> {
    state.fleet_curves[fleet].iter().zip(&state.fleet_sizes[fleet]).map(move |(&curve, &size)| {
        BlockCatch {
            curve,
            growth: unit.is_weight().then_some(size),
            per_fish: Tracked::zeros(assessment.life.age_count()),
        }
    })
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
        let seen = series.years.iter().map(|&seen| (seen, series.log_q_in(seen.year)));
        let mut index = Self::new(assessment, state, fleet, unit, series.weighting, seen.collect());
        index.is_index = true;
        let (changes, mut joined) = (&series.catchability, Vec::new());
        if !series.with_fleets.is_empty() {
            let fleets = [&[fleet], &series.with_fleets[..]].concat();
            joined = index.share_among(assessment, state, unit, &fleets);
        }
        let is_steady =
            changes.rise.is_none() && changes.density.is_none() && changes.steps.is_empty();
        if !(is_steady && joined.is_empty()) {
            index.modifiers = Some(Modifiers::new(assessment, changes, joined));
        }
        Some(index)
    }

    /// Gives each observation a point for each of the fleets that fished in its year, and returns
    /// the points' fleets. In a year when none did, the first fleet's point stands.
    fn share_among(
        &mut self,
        assessment: &Assessment,
        state: &State,
        unit: Unit,
        fleets: &[usize],
    ) -> Vec<JoinedFleet> {
        let (mut shared, mut first_block) = (Vec::new(), 0);
        self.blocks =
            fleets.iter().flat_map(|&fleet| blocks(assessment, state, fleet, unit)).collect();
        let mut add = |point: Point, log_f, per_death| {
            shared.push((
                point,
                JoinedFleet { curve: self.blocks[point.block].curve, log_f, per_death },
            ));
        };
        let mut is_fished = vec![false; self.points.len()];
        for &position in fleets {
            let fleet = &assessment.fleets[position];
            for (year, log_f) in assessment.efforts(position) {
                let offset = assessment.years.offset(year);
                for &point in self.points.iter().filter(|point| point.year == offset) {
                    let block = first_block + fleet.block_in(year);
                    add(Point { block, ..point }, Some(log_f), 1.0 / fleet.deadly_share(year));
                    is_fished[point.observation] = true;
                }
            }
            first_block += fleet.blocks.len();
        }
        for &point in self.points.iter().filter(|point| !is_fished[point.observation]) {
            add(point, None, 1.0);
        }
        shared.sort_by_key(|(point, _)| point.observation);
        let joined;
        (self.points, joined) = shared.into_iter().unzip();
        joined
    }

    fn new(
        assessment: &Assessment,
        state: &State,
        fleet: usize,
        unit: Unit,
        weighting: Weighting,
        observations: Vec<(Observation, ParameterId)>,
    ) -> Self {
        let points = observations.iter().enumerate().map(
            |(observation, &(Observation { year, .. }, log_scale))| Point {
                observation,
                year: assessment.years.offset(year),
                block: assessment.fleets[fleet].block_in(year),
                log_scale,
                factor: 1.0,
                predicted: 0.0,
                by_log_factor: 0.0,
            },
        );
        let variance = |cv: f64| libm::log1p((cv / weighting.weight).powi(2));
        let precision: Vec<f64> =
            observations.iter().map(|(seen, _)| weighting.emphasis / variance(seen.cv)).collect();
        Self {
            is_index: false,
            offset: weighting.offset,
            unit_scale: unit.scale(assessment.life.gutted_weight_ratio),
            blocks: blocks(assessment, state, fleet, unit).collect(),
            modifiers: None,
            points: points.collect(),
            observed: observations.iter().map(|(seen, _)| seen.value).collect(),
            precision: padded_row(&precision, 0.0),
            predicted: vec![0.0; observations.len()],
            residuals: vec![0.0; padded(observations.len())],
        }
    }

    /// `F` or `q`, times `Σ numbers · selectivity · weight`.
    pub fn predict(&mut self, state: &State) {
        for block in &mut self.blocks {
            let (per_fish, selectivity) =
                (&mut block.per_fish.value, &state.curves[block.curve].at_age.value);
            per_fish.fill(0.0);
            match block.growth {
                Some(growth) => {
                    let weight = &state.sizes[growth].weight.value;
                    add_product(per_fish, self.unit_scale, selectivity, weight);
                }
                None => add_scaled(per_fish, self.unit_scale, selectivity),
            }
        }
        let abundance =
            if self.is_index { &state.population.mid_year } else { &state.population.mean };
        self.modifiers.iter_mut().for_each(|modifiers| modifiers.forward(state, &mut self.points));
        self.predicted.fill(0.0);
        for point in &mut self.points {
            let exposed =
                dot(&abundance.value[point.year], &self.blocks[point.block].per_fish.value);
            point.predicted = state.inputs.exponentials[point.log_scale] * point.factor * exposed;
            self.predicted[point.observation] += point.predicted;
        }
    }

    /// `Σ ln((p + ε)/(o + ε))² · precision/2`.
    pub fn forward(&mut self, state: &State) -> f64 {
        self.predict(state);
        let pairs = self.predicted.iter().zip(&self.observed);
        for (ratio, (predicted, observed)) in self.residuals.iter_mut().zip(pairs) {
            *ratio = (predicted + self.offset) / (observed + self.offset);
        }
        self.residuals[self.observed.len()..].fill(1.0);
        ln_in_place(&mut self.residuals);
        let terms = self.residuals.iter().zip(&self.precision);
        terms.map(|(residual, precision)| 0.5 * precision * residual * residual).sum()
    }

    pub fn backward(&mut self, state: &mut State, gradient: &mut [f64]) {
        let population = &mut state.population;
        let abundance = if self.is_index { &mut population.mid_year } else { &mut population.mean };
        for point in &mut self.points {
            let index = point.observation;
            let adjoint = self.precision[index] * self.residuals[index]
                / (self.predicted[index] + self.offset);
            point.by_log_factor = adjoint * point.predicted;
            gradient[point.log_scale] += point.by_log_factor;
            let by_exposed = adjoint * state.inputs.exponentials[point.log_scale] * point.factor;
            let per_fish = &mut self.blocks[point.block].per_fish;
            update_rows(
                [&mut abundance.adjoint[point.year], &mut per_fish.adjoint],
                [&abundance.value[point.year], &per_fish.value],
                |[by_numbers, by_per_fish], [numbers, per_fish]| {
                    [by_numbers + per_fish * by_exposed, by_per_fish + numbers * by_exposed]
                },
            );
        }
        if let Some(modifiers) = &mut self.modifiers {
            modifiers.backward(state, &self.points, gradient);
        }
        for block in &mut self.blocks {
            let (adjoint, selectivity) =
                (&mut block.per_fish.adjoint, &mut state.curves[block.curve].at_age);
            match block.growth {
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

    pub fn fits(&self) -> impl Iterator<Item = SeriesFit> {
        let firsts =
            self.points.chunk_by(|a, b| a.observation == b.observation).map(|points| points[0]);
        firsts.enumerate().map(|(index, point)| SeriesFit {
            year: point.year,
            log_scale: point.log_scale,
            observed: self.observed[index],
            predicted: self.predicted[index],
            precision: self.precision[index],
        })
    }
}
