//! One fit, reduced to what a projection needs.

use super::pressure::PressureScale;
use super::sectors::sector_positions;
use crate::assessment::{Assessment, Fleet, FleetKind, Measure, Weight, Years};
use crate::benchmarks::{Equilibrium, Recent, Reference};
use crate::math::{add_scaled, largest, padded_row};
use crate::model::{IndexAhead, PerRecruit, State, StockRecruit};
use std::sync::Arc;

/// Vectors by age are padded to whole lanes.
#[derive(Clone, Debug)]
pub struct FittedStock {
    pub(super) ages: usize,
    pub(super) first_age: i32,
    pub(super) natural_mortality: Vec<f64>,
    pub(super) spawning_time: f64,
    pub(super) spawning_output: Vec<f64>,
    pub(super) curve: StockRecruit,
    pub(super) sigma: f64,
    /// The survivors at the start of the first projected year, without its recruits.
    pub(super) numbers: Vec<f64>,
    /// The fish at the start of the assessment's last year.
    pub(super) last_numbers: Vec<f64>,
    pub(super) last_ssb: f64,
    /// Its landings, in the yield unit.
    pub(super) last_landings: f64,
    /// By year of the assessment.
    pub(super) log_recruits: Vec<f64>,
    /// `e^deviation` of each year that has one.
    pub(super) recruit_factors: Vec<f64>,
    /// The fleets that have removals.
    pub(super) fleets: Vec<ProjectedFleet>,
    pub(super) current_f: f64,
    pub(super) reference: Equilibrium,
    pub(super) threshold: f64,
    pub(super) pressure: PressureScale,
    /// By fleet of the assessment.
    pub(super) indices: Arc<[Option<IndexAhead>]>,
    /// By growth curve; `None` where only weights are known.
    pub(super) lengths: Vec<Option<Lengths>>,
}

#[derive(Clone, Debug)]
pub(super) struct Lengths {
    /// By age, in mm.
    pub mean: Vec<f64>,
    pub cv: f64,
    /// Of length, in the yield of one fish: `b` in `W = a Lᵇ`, or 0 for a yield in numbers.
    pub power: f64,
}

/// For a growth curve whose spread nothing in the assessment needed.
pub const USUAL_LENGTH_CV: f64 = 0.1;

#[derive(Clone, Debug, Default)]
pub(super) struct ProjectedFleet {
    pub is_landings: bool,
    /// Whether it is one of those that a proposal makes of a sector.
    pub is_added: bool,
    pub sector: usize,
    /// Its F when the stock's is 1, under the recent pattern of fishing.
    pub share: f64,
    pub selectivity: Vec<f64>,
    /// Selectivity times the yield of one fish: by its own weights, and by the mean weights of
    /// its kind, which the benchmarks use.
    pub fleet_yield: Vec<f64>,
    pub pooled_yield: Vec<f64>,
    /// Selectivity times its own weights, in kg; only where the yield is in numbers.
    pub kilograms: Vec<f64>,
    /// In the last year; 1 for landings.
    pub release_mortality: f64,
    pub growth: usize,
}

/// The fleets that a projection has, with their positions in the assessment.
pub(super) fn fishing_fleets(assessment: &Assessment) -> impl Iterator<Item = (usize, &Fleet)> {
    let fleets = assessment.fleets.iter().enumerate();
    fleets.filter(|(_, fleet)| fleet.kills())
}

/// A discard fleet's latest release mortality, and the last run of years that had it.
pub fn last_release(fleet: &Fleet) -> Option<(Years, f64)> {
    let yearly = fleet.release_mortalities();
    let &(_, mortality) = yearly.last().filter(|_| fleet.kind == FleetKind::Discards)?;
    let alike = yearly.iter().rev().take_while(|(_, other)| *other == mortality);
    Some((Years::spanning(alike.map(|&(year, _)| year))?, mortality))
}

impl FittedStock {
    /// From a state that was run at the fit's values, and its benchmarks.
    pub fn new(
        assessment: &Assessment,
        state: &State,
        recent: &Recent,
        reference: &Reference,
        current_f: f64,
    ) -> Self {
        let (life, years) = (&assessment.life, assessment.years.count());
        let mut numbers = padded_row(state.numbers(years), 0.0);
        numbers[0] = 0.0;
        let deviations = assessment.recruitment.deviations.iter();
        let natural_mortality = padded_row(&life.natural_mortality, 1.0);
        let spawning_output = padded_row(state.spawning_output(), 0.0);
        let (fleets, selectivity) = fleets(assessment, state, recent);
        let per_recruit = PerRecruit::new(life.age_count(), life.spawning_time);
        let rates = (&natural_mortality[..], reference.level.f);
        let index = |fleet| IndexAhead::new(assessment, state, fleet);
        Self {
            pressure: PressureScale::new(selectivity, rates, per_recruit, &spawning_output),
            indices: (0..assessment.fleets.len()).map(index).collect(),
            ages: life.age_count(),
            first_age: life.first_age,
            natural_mortality,
            spawning_time: life.spawning_time,
            spawning_output,
            curve: state.stock_recruit(),
            sigma: state.values()[assessment.recruitment.sigma],
            numbers,
            last_numbers: padded_row(state.numbers(years - 1), 0.0),
            last_landings: last_landings(assessment, state),
            last_ssb: state.ssb()[years - 1],
            log_recruits: (0..years).map(|year| libm::log(state.numbers(year)[0])).collect(),
            recruit_factors: deviations.map(|&(_, id)| state.exponential(id)).collect(),
            fleets,
            current_f,
            reference: reference.level,
            threshold: reference.threshold,
            lengths: lengths(assessment, state),
        }
    }

    /// The mean age of spawners without fishing, `Σ a l E / Σ l E`, with the plus group extended.
    pub fn generation_time(&self) -> f64 {
        let mut unfished = PerRecruit::new(self.ages, 0.0);
        unfished.forward(&self.natural_mortality);
        let survival = unfished.survival[self.ages - 1];
        let beyond = |age| if age + 1 == self.ages { survival / (1.0 - survival) } else { 0.0 };
        let mean_age = |age: usize| f64::from(self.first_age) + age as f64 + beyond(age);
        let outputs = self.spawning_output.iter().enumerate();
        let weighted: Vec<f64> = outputs.map(|(age, output)| mean_age(age) * output).collect();
        unfished.spawners(&weighted) / unfished.spawners(&self.spawning_output)
    }
}

fn last_landings(assessment: &Assessment, state: &State) -> f64 {
    let (unit, last) = (assessment.reference.yield_unit, assessment.years.last);
    let measure = if unit.is_weight() { Measure::Weight } else { Measure::Numbers };
    let landing = fishing_fleets(assessment).filter(|(_, fleet)| fleet.kind == FleetKind::Landings);
    let landed = |(at, _)| dead(assessment, state, (at, Years { first: last, last }), measure);
    landing.map(landed).sum::<f64>() * unit.scale(assessment.life.gutted_weight_ratio)
}

fn lengths(assessment: &Assessment, state: &State) -> Vec<Option<Lengths>> {
    let curves = assessment.growth.iter().enumerate().map(|(position, growth)| {
        growth.length.map(|curve| Lengths {
            mean: state.length(position)[..assessment.life.age_count()].to_vec(),
            cv: curve.cv.map_or(USUAL_LENGTH_CV, |id| state.values()[id]),
            power: match growth.weight {
                _ if !assessment.reference.yield_unit.is_weight() => 0.0,
                Weight::FromLength(relation) => relation.b,
                Weight::AtAge(_) => 3.0,
            },
        })
    });
    curves.collect()
}

/// With their F at age together, when the stock's is 1.
fn fleets(
    assessment: &Assessment,
    state: &State,
    recent: &Recent,
) -> (Vec<ProjectedFleet>, Vec<f64>) {
    let (unit, gutted) = (assessment.reference.yield_unit, assessment.life.gutted_weight_ratio);
    let yields = |selectivity: &[f64], weight: &[f64]| {
        let amount = |(selected, &kg): (&f64, &f64)| selected * unit.amount(1.0, kg, gutted);
        padded_row(&Vec::from_iter(selectivity.iter().zip(weight).map(amount)), 0.0)
    };
    let pooled = [FleetKind::Landings, FleetKind::Discards]
        .map(|kind| recent.mean_weight(assessment, state, kind));
    let sectors = fishing_fleets(assessment).zip(sector_positions(assessment).1);
    let fleets = sectors.map(|((position, fleet), sector)| {
        let block = fleet.block_in(recent.years.last);
        let is_landings = fleet.kind == FleetKind::Landings;
        let selectivity = state.selectivity(position, block);
        let weights = selectivity.iter().zip(state.catch_weight(position, block));
        let kilograms = weights.filter(|_| !unit.is_weight()).map(|(selected, kg)| selected * kg);
        ProjectedFleet {
            is_landings,
            is_added: false,
            sector,
            kilograms: padded_row(&Vec::from_iter(kilograms), 0.0),
            share: recent.f(state, position),
            selectivity: padded_row(selectivity, 0.0),
            fleet_yield: yields(selectivity, state.catch_weight(position, block)),
            pooled_yield: yields(selectivity, &pooled[usize::from(!is_landings)]),
            release_mortality: last_release(fleet).map_or(1.0, |(_, mortality)| mortality),
            growth: fleet.blocks[block].growth,
        }
    });
    let mut fleets: Vec<ProjectedFleet> = fleets.collect();
    let mut total = padded_row(&vec![0.0; assessment.life.age_count()], 0.0);
    fleets.iter().for_each(|fleet| add_scaled(&mut total, fleet.share, &fleet.selectivity));
    let apical = largest(&total).1.max(f64::MIN_POSITIVE);
    fleets.iter_mut().for_each(|fleet| fleet.share /= apical);
    (fleets, total.iter().map(|f| f / apical).collect())
}

/// A fleet's dead fish in some years: their number, or their kg.
pub(crate) fn dead(
    assessment: &Assessment,
    state: &State,
    (position, years): (usize, Years),
    measure: Measure,
) -> f64 {
    let (fleet, gutted) = (&assessment.fleets[position], assessment.life.gutted_weight_ratio);
    let Some(series) = &fleet.removals else { return 0.0 };
    let removals = fleet.fished_years().filter(|removal| years.contains(removal.observed.year));
    let amounts = removals.map(|removal| {
        let (selected, selected_kg) = state.selected(assessment, position, removal.observed.year);
        let (amount, fish_kg) =
            (removal.dead() / series.unit.scale(gutted), selected_kg / selected);
        let fish = if series.unit.is_weight() { amount / fish_kg } else { amount };
        if measure == Measure::Weight { fish * fish_kg } else { fish }
    });
    amounts.sum()
}
