//! The recent fishery, averaged into one selectivity for landings and one for discards.

use crate::assessment::{Assessment, Fleet, FleetKind, ParameterId, ReferencePoint, Unit, Years};
use crate::math::{largest, padded_row};
use crate::model::{State, StockRecruit};

/// The geometric mean of rates or, where a closed year would make that 0, the arithmetic mean.
pub(super) fn mean_rate(rates: &[f64]) -> f64 {
    let count = rates.len() as f64;
    if rates.contains(&0.0) {
        rates.iter().sum::<f64>() / count
    } else {
        libm::exp(rates.iter().map(|&rate| libm::log(rate)).sum::<f64>() / count)
    }
}

/// The years whose fishing the benchmarks assume will go on.
#[derive(Clone, Debug)]
pub struct Recent {
    /// The last years or, if the fishery was closed in them, the last in which it was open.
    pub years: Years,
    /// By fleet and recent year; `None` where the fleet was closed.
    log_f: Vec<Vec<Option<ParameterId>>>,
}

impl Recent {
    pub(super) fn new(assessment: &Assessment) -> Self {
        let last_year = |counts: fn(&Fleet) -> bool| {
            let fleets = (0..assessment.fleets.len()).filter(|&at| counts(&assessment.fleets[at]));
            fleets.flat_map(|fleet| assessment.efforts(fleet)).map(|(year, _)| year).max()
        };
        // Discards alone have an SPR, but no yield to maximise.
        let is_msy = assessment.reference.point == ReferencePoint::Msy;
        let last_landed = last_year(|fleet| fleet.kind == FleetKind::Landings).filter(|_| is_msy);
        let last_open = last_landed.or_else(|| last_year(|_| true));
        let ending = |last: i32| {
            let first = last + 1 - assessment.reference.recent_years as i32;
            Years { first: first.max(assessment.years.first), last }
        };
        let latest = ending(assessment.years.last);
        let years = last_open.filter(|&year| year < latest.first).map_or(latest, ending);
        let log_f = (0..assessment.fleets.len()).map(|fleet| {
            let efforts = assessment.efforts(fleet);
            let in_year = |year| efforts.iter().find(|effort| effort.0 == year).map(|&(_, id)| id);
            years.iter().map(in_year).collect()
        });
        Self { years, log_f: log_f.collect() }
    }

    /// A fleet's recent F.
    pub fn f(&self, state: &State, fleet: usize) -> f64 {
        let rates = self.log_f[fleet].iter().map(|id| id.map_or(0.0, |id| state.exponential(id)));
        mean_rate(&rates.collect::<Vec<_>>())
    }

    /// The weight at age, in kg, of the landings or the discards.
    pub fn mean_weight(&self, assessment: &Assessment, state: &State, kind: FleetKind) -> Vec<f64> {
        Removals::new(assessment, self, state, kind).weight
    }
}

/// Landings or dead discards, by age.
#[derive(Clone, PartialEq)]
pub(super) struct Removals {
    pub selectivity: Vec<f64>,
    /// In kg.
    pub weight: Vec<f64>,
}

/// Everything that an equilibrium depends on.
#[derive(Clone, PartialEq)]
pub(super) struct Fishery {
    /// Padded to whole lanes.
    pub natural_mortality: Vec<f64>,
    pub spawning_time: f64,
    pub spawning_output: Vec<f64>,
    pub weight: Vec<f64>,
    pub landings: Removals,
    pub discards: Removals,
    pub stock_recruit: StockRecruit,
    pub yield_unit: Unit,
    pub gutted_weight_ratio: f64,
}

impl Fishery {
    /// Of landings and discards together, by age.
    pub fn selectivity(&self) -> impl Iterator<Item = f64> {
        self.landings.selectivity.iter().zip(&self.discards.selectivity).map(|(a, b)| a + b)
    }

    pub fn new(assessment: &Assessment, recent: &Recent, state: &State) -> Self {
        let [mut landings, mut discards] = [FleetKind::Landings, FleetKind::Discards]
            .map(|kind| Removals::new(assessment, recent, state, kind));
        let both: Vec<f64> =
            landings.selectivity.iter().zip(&discards.selectivity).map(|(a, b)| a + b).collect();
        let apical = largest(&both).1.max(f64::MIN_POSITIVE);
        landings.selectivity.iter_mut().chain(&mut discards.selectivity).for_each(|f| *f /= apical);
        Self {
            natural_mortality: padded_row(&assessment.life.natural_mortality, 1.0),
            spawning_time: assessment.life.spawning_time,
            spawning_output: state.spawning_output().to_vec(),
            weight: state.weight(0).to_vec(),
            landings,
            discards,
            stock_recruit: state.stock_recruit(),
            yield_unit: assessment.reference.yield_unit,
            gutted_weight_ratio: assessment.life.gutted_weight_ratio,
        }
    }
}

impl Removals {
    /// `Σ recent F · selectivity` over the fleets of a kind, and their F-weighted mean weight.
    fn new(assessment: &Assessment, recent: &Recent, state: &State, kind: FleetKind) -> Self {
        let zeros = vec![0.0; assessment.life.age_count()];
        let (mut sum, mut total_f) = (Self { selectivity: zeros.clone(), weight: zeros }, 0.0);
        let fleets = assessment.fleets.iter().enumerate().filter(|(_, fleet)| fleet.kind == kind);
        let rates = fleets.map(|(at, fleet)| (at, fleet, recent.f(state, at)));
        for (at, fleet, f) in rates.filter(|&(.., f)| f > 0.0) {
            let block = fleet.block_in(recent.years.last);
            let add = |(sum, value): (&mut f64, &f64)| *sum += f * value;
            sum.selectivity.iter_mut().zip(state.selectivity(at, block)).for_each(add);
            sum.weight.iter_mut().zip(state.catch_weight(at, block)).for_each(add);
            total_f += f;
        }
        if total_f > 0.0 {
            sum.weight.iter_mut().for_each(|weight| *weight /= total_f);
        }
        sum
    }
}
