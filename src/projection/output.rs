//! A projection's results, in the shape of `otolith project --json`.

use super::HIGHEST_F;
use super::stock::{FittedStock, fishing_fleets};
use super::year::YearState;
use crate::assessment::{Assessment, Fleet, FleetKind, Keyword, Years};
use crate::math::{quantiles, share_of};
use indexmap::IndexMap;
use serde::Serialize;

/// Yields are in the yield unit, recruits in fish and other numbers in thousands. `shortfall` is
/// the share of a catch rule's quota that could not be taken.
const QUANTITIES: [&str; 10] = [
    "recruits",
    "f",
    "ssb",
    "ssb_ratio",
    "f_ratio",
    "landings",
    "discards",
    "landed_numbers",
    "discard_numbers",
    "shortfall",
];
const FLEET_QUANTITIES: [&str; 2] = ["removals", "numbers"];
/// How far past a missed target to look for a year in which it can be met.
pub(super) const YEARS_OF_GRACE: i32 = 100;
/// Fishing at exactly the reference F is not overfishing, whatever rounding does.
const ROUNDING: f64 = 1e-8;

/// Each quantity by year.
pub type Track = IndexMap<&'static str, Vec<f64>>;

/// The years ahead under one scenario.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Projection {
    /// The scenario's.
    pub name: String,
    /// Those projected.
    pub year: Vec<i32>,
    /// The base fit, with expected recruitment.
    pub base: Track,
    /// Over the replicates.
    pub median: Track,
    /// Their 5th percentile.
    pub p5: Track,
    /// Their 95th percentile.
    pub p95: Track,
    /// By year, the share of replicates at or above their reference SSB.
    pub p_rebuilt: Vec<f64>,
    /// The share below their MSST.
    pub p_overfished: Vec<f64>,
    /// The share above their reference F.
    pub p_overfishing: Vec<f64>,
    /// The share that cannot take a quota.
    pub p_shortfall: Vec<f64>,
    /// Those that kill fish.
    pub fleets: Vec<FleetProjection>,
    /// `None` without a `rebuild` rule.
    pub rebuild: Option<Rebuild>,
}

/// One fleet's dead fish: `removals` in the yield unit, and `numbers` in thousands.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FleetProjection {
    /// Its id or, under a proposal, its sector.
    pub fleet: String,
    /// `landings` or `discards`.
    pub kind: &'static str,
    /// The base fit, with expected recruitment.
    pub base: Track,
    /// Over the replicates.
    pub median: Track,
    /// Their 5th percentile.
    pub p5: Track,
    /// Their 95th percentile.
    pub p95: Track,
}

/// What a `rebuild` rule came to.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Rebuild {
    /// The chance that was asked for.
    pub probability: f64,
    /// The target year.
    pub year: i32,
    /// 0 if the target cannot be met.
    pub f: f64,
    /// Whether any F meets the target.
    pub is_attainable: bool,
    /// For a target that cannot be met, the first year in which no fishing would meet it.
    pub earliest_year: Option<i32>,
}

/// The first year from which the shares stay at least this high.
pub(crate) fn lasting_from(years: &[i32], shares: &[f64], least: f64) -> Option<i32> {
    let short = shares.iter().rposition(|&share| share < least);
    years.get(short.map_or(0, |last| last + 1)).copied()
}

fn empty_tracks(names: &[&'static str]) -> [Track; 4] {
    std::array::from_fn(|_| names.iter().map(|&name| (name, Vec::new())).collect())
}

impl FleetProjection {
    pub(super) fn blank(fleet: &str, kind: FleetKind) -> Self {
        let [base, median, p5, p95] = empty_tracks(&FLEET_QUANTITIES);
        Self { fleet: fleet.to_owned(), kind: kind.word(), base, median, p5, p95 }
    }
}

impl Projection {
    /// With its fleets and years, but no values yet.
    pub(super) fn blank(assessment: &Assessment, name: &str, years: Years) -> Self {
        let blank = |(_, fleet): (_, &Fleet)| FleetProjection::blank(&fleet.id, fleet.kind);
        let fleets = fishing_fleets(assessment).map(blank).collect();
        let (name, year) = (name.to_owned(), years.iter().collect());
        let [base, median, p5, p95] = empty_tracks(&QUANTITIES);
        Self { name, year, base, median, p5, p95, fleets, ..Self::default() }
    }

    /// The first year from which the chance of being rebuilt stays at least this high.
    pub fn rebuilt_by(&self, chance: f64) -> Option<i32> {
        lasting_from(&self.year, &self.p_rebuilt, chance)
    }

    /// A target that cannot be met, and quotas that cannot be taken.
    pub fn warnings(&self) -> Vec<String> {
        let missed = self.rebuild.filter(|rebuild| !rebuild.is_attainable).map(|rebuild| {
            let earliest = rebuild.earliest_year.map_or(format!("Nor can it in the {YEARS_OF_GRACE} years after."), |year| format!("The earliest year that can be met is {year}."));
            let is_discarding = self.median["discards"].last().is_some_and(|&dead| dead > 0.0);
            let stopped = if is_discarding { "landings" } else { "fishing" };
            format!(
                "The target of {:.0}% in {} cannot be met even with no {stopped}, which is what this shows. {earliest}",
                100.0 * rebuild.probability, rebuild.year
            )
        });
        let short_years =
            self.year.iter().zip(&self.p_shortfall).filter(|(_, share)| **share > 0.0);
        let short = Years::spanning(short_years.map(|(&year, _)| year)).map(|years| {
            let most = 100.0 * self.p_shortfall.iter().copied().fold(0.0, f64::max);
            let most = if most < 0.1 { "under 0.1".to_owned() } else { format!("up to {most:.1}") };
            format!("In {years}, {most}% of the projections cannot take the stated catch, because too few fish are left. Their catch falls short, with F held at {HIGHEST_F}.")
        });
        missed.into_iter().chain(short).collect()
    }
}

pub(super) struct Recorder {
    pub projection: Projection,
    /// This year's values: the stock's quantities and then each fleet's, by replicate.
    columns: Vec<Vec<f64>>,
    base: Vec<f64>,
    overfished: Vec<bool>,
}

/// Hands over a year's values in the order of the recorder's columns.
fn measure(stock: &FittedStock, state: &YearState, mut set: impl FnMut(usize, f64)) {
    let (mut yields, mut numbers) = ([0.0; 2], [0.0; 2]);
    for (position, fleet) in stock.fleets.iter().enumerate() {
        let (amount, fish) = state.removals(stock, position);
        let kind = usize::from(!fleet.is_landings);
        set(QUANTITIES.len() + 2 * position, amount);
        set(QUANTITIES.len() + 2 * position + 1, fish / 1000.0);
        yields[kind] += amount;
        numbers[kind] += fish / 1000.0;
    }
    let (f, ssb) = (state.apical_f, state.ssb);
    let values: [f64; QUANTITIES.len()] = [
        state.numbers[0],
        f,
        ssb,
        ssb / stock.reference.ssb,
        f / stock.reference.f,
        yields[0],
        yields[1],
        numbers[0],
        numbers[1],
        state.shortfall,
    ];
    values.into_iter().enumerate().for_each(|(column, value)| set(column, value));
}

impl Recorder {
    pub fn new(projection: Projection, replicates: usize) -> Self {
        let count = QUANTITIES.len() + FLEET_QUANTITIES.len() * projection.fleets.len();
        Self {
            projection,
            columns: vec![vec![0.0; replicates]; count],
            base: vec![0.0; count],
            overfished: vec![false; replicates],
        }
    }

    pub fn note(&mut self, replicate: usize, stock: &FittedStock, state: &YearState) {
        measure(stock, state, |column, value| self.columns[column][replicate] = value);
        self.overfished[replicate] = state.ssb < stock.threshold * stock.reference.ssb;
    }

    pub fn note_base(&mut self, stock: &FittedStock, state: &YearState) {
        measure(stock, state, |column, value| self.base[column] = value);
    }

    pub fn close_year(&mut self) {
        let out = &mut self.projection;
        let share = |name: &str, holds: fn(f64) -> bool| {
            let column = out.base.get_index_of(name).expect("it is one of the quantities");
            share_of(self.columns[column].iter().map(|&value| holds(value)))
        };
        out.p_rebuilt.push(share("ssb_ratio", |ratio| ratio >= 1.0));
        out.p_overfishing.push(share("f_ratio", |ratio| ratio > 1.0 + ROUNDING));
        out.p_shortfall.push(share("shortfall", |missing| missing > 0.0));
        out.p_overfished.push(share_of(self.overfished.iter().copied()));
        let whole = [&mut out.base, &mut out.p5, &mut out.median, &mut out.p95];
        let fleets = (out.fleets.iter_mut())
            .map(|fleet| [&mut fleet.base, &mut fleet.p5, &mut fleet.median, &mut fleet.p95]);
        let mut columns = self.columns.iter_mut().zip(&self.base);
        for mut tracks in std::iter::once(whole).chain(fleets) {
            for (quantity, (column, &base)) in columns.by_ref().take(tracks[0].len()).enumerate() {
                let [low, median, high] = quantiles(column, [0.05, 0.5, 0.95]);
                for (track, value) in tracks.iter_mut().zip([base, low, median, high]) {
                    track[quantity].push(value);
                }
            }
        }
    }
}
