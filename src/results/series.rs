//! Results by year, and by equilibrium F.

use crate::assessment::{Assessment, FleetKind, Keyword};
use crate::benchmarks::{Benchmarker, Benchmarks, Equilibrium};
use crate::model::State;
use serde::Serialize;

/// The stock's estimates by year.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Series {
    /// The calendar years.
    pub year: Vec<i32>,
    /// In the spawning unit.
    pub ssb: Vec<f64>,
    /// Of all fleets together, at the age where it is highest.
    pub f: Vec<f64>,
    /// Fish of the first age.
    pub recruits: Vec<f64>,
    /// Tonnes at the start of the year.
    pub biomass: Vec<f64>,
    /// The static spawning potential ratio.
    pub spr: Vec<f64>,
    /// SSB over the reference SSB.
    pub ssb_ratio: Vec<f64>,
    /// F over the reference F.
    pub f_ratio: Vec<f64>,
    /// All fleets' landings, in the yield unit.
    pub landings: Vec<f64>,
    /// All fleets' dead discards, in the yield unit.
    pub discards: Vec<f64>,
}

/// One fishing fleet's estimates by year.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FleetSeries {
    /// Its id.
    pub fleet: String,
    /// As it is shown to readers.
    pub name: String,
    /// `landings` or `discards`.
    pub kind: &'static str,
    /// Such as commercial or recreational.
    pub sector: Option<String>,
    /// What multiplies its selectivity; 0 in a year without fishing.
    pub f: Vec<f64>,
    /// Dead fish in the yield unit, whatever the fleet's own.
    pub removals: Vec<f64>,
}

/// Per-recruit and equilibrium curves against F.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Curves {
    /// Evenly spaced from 0.
    pub f: Vec<f64>,
    /// Spawners per recruit, over those without fishing.
    pub spr: Vec<f64>,
    /// Whole kg.
    pub yield_per_recruit: Vec<f64>,
    /// In fish, on the stock-recruit curve.
    pub recruits: Vec<f64>,
    /// In the spawning unit.
    pub ssb: Vec<f64>,
    /// In tonnes.
    pub biomass: Vec<f64>,
    /// In the yield unit.
    pub landings: Vec<f64>,
    /// Dead discards, in the yield unit.
    pub discards: Vec<f64>,
}

/// The series that have standard errors, each by year: SSB, F, recruits and the two ratios.
pub(super) fn trajectories(state: &State, levels: &Benchmarks) -> [Vec<f64>; 5] {
    let years = 0..state.ssb().len();
    let f: Vec<f64> = years.clone().map(|year| state.apical_f(year)).collect();
    let level = levels.reference.as_ref().map(|reference| reference.level);
    let (reference_ssb, reference_f) = level.map_or((f64::NAN, f64::NAN), |at| (at.ssb, at.f));
    let ssb_ratio = state.ssb().iter().map(|ssb| ssb / reference_ssb).collect();
    let f_ratio = f.iter().map(|f| f / reference_f).collect();
    let recruits = years.map(|year| state.numbers(year)[0]).collect();
    [state.ssb().to_vec(), f, recruits, ssb_ratio, f_ratio]
}

/// A yearly series' name, and the way to it.
pub type SeriesColumn = (&'static str, fn(&Series) -> &[f64]);

impl Series {
    /// Every series but the years, under its JSON key.
    pub const COLUMNS: [SeriesColumn; 9] = [
        ("ssb", |series| &series.ssb),
        ("f", |series| &series.f),
        ("recruits", |series| &series.recruits),
        ("biomass", |series| &series.biomass),
        ("spr", |series| &series.spr),
        ("ssb_ratio", |series| &series.ssb_ratio),
        ("f_ratio", |series| &series.f_ratio),
        ("landings", |series| &series.landings),
        ("discards", |series| &series.discards),
    ];

    pub(crate) fn new(assessment: &Assessment, state: &State, levels: &Benchmarks) -> Self {
        let (years, fleets) = (0..assessment.years.count(), FleetSeries::all(assessment, state));
        let [landings, discards] = [FleetKind::Landings, FleetKind::Discards].map(|kind| {
            let of_kind = fleets.iter().filter(|fleet| fleet.kind == kind.word());
            let total =
                |year: usize| of_kind.clone().fold(0.0, |sum, fleet| sum + fleet.removals[year]);
            years.clone().map(total).collect()
        });
        let [ssb, f, recruits, ssb_ratio, f_ratio] = trajectories(state, levels);
        let biomass = years.map(|year| state.biomass(year)).collect();
        let (year, spr) = (assessment.years.iter().collect(), state.static_spr());
        Self { year, ssb, f, recruits, biomass, spr, ssb_ratio, f_ratio, landings, discards }
    }
}

impl FleetSeries {
    pub(super) fn all(assessment: &Assessment, state: &State) -> Vec<Self> {
        let (unit, gutted) = (assessment.reference.yield_unit, assessment.life.gutted_weight_ratio);
        let fleets = assessment.fleets.iter().enumerate();
        let fishing = fleets.filter(|(_, fleet)| fleet.kind != FleetKind::Survey);
        let series = fishing.map(|(position, fleet)| {
            let [mut f, mut removals] = std::array::from_fn(|_| vec![0.0; state.ssb().len()]);
            for (year, log_f) in assessment.efforts(position) {
                let (year, block) = (assessment.years.offset(year), fleet.block_in(year));
                f[year] = state.exponential(log_f);
                let selected =
                    state.mean_numbers(year).iter().zip(state.selectivity(position, block));
                let caught = selected.map(|(numbers, selectivity)| f[year] * numbers * selectivity);
                let weighed = caught.clone().zip(state.catch_weight(position, block));
                let kg = weighed.map(|(fish, weight)| fish * weight).sum();
                removals[year] = unit.amount(caught.sum(), kg, gutted);
            }
            let (name, sector) = (fleet.name.clone(), fleet.sector.clone());
            Self { fleet: fleet.id.clone(), name, kind: fleet.kind.word(), sector, f, removals }
        });
        series.collect()
    }
}

impl Curves {
    /// Far enough to show the fall beyond the reference F, and today's F.
    pub(super) fn new(benchmarker: &mut Benchmarker, state: &State, levels: &Benchmarks) -> Self {
        let reference_f = levels.reference.as_ref().map_or(1.0, |reference| reference.level.f);
        let curve = benchmarker.curve(state, (3.0 * reference_f).max(1.2 * levels.f_current));
        let column = |field: fn(&Equilibrium) -> f64| curve.iter().map(field).collect();
        Self {
            f: column(|level| level.f),
            spr: column(|level| level.spr),
            yield_per_recruit: column(|level| level.yield_per_recruit),
            recruits: column(|level| level.recruits),
            ssb: column(|level| level.ssb),
            biomass: column(|level| level.biomass),
            landings: column(|level| level.landings),
            discards: column(|level| level.discards),
        }
    }
}
