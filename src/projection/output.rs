//! A projection's results, in the shape of `otolith project --json`.

use super::sectors::sector_positions;
use super::stock::fishing_fleets;
use crate::advice::YearlyLimits;
use crate::assessment::{Assessment, Fleet, FleetKind, Keyword, Years};
use indexmap::IndexMap;
use serde::Serialize;

/// Yields are in the yield unit, recruits in fish and other numbers in thousands. `shortfall` is
/// the share of a catch rule's quota that could not be taken.
pub(super) const QUANTITIES: [&str; 10] = [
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
pub(super) const FLEET_QUANTITIES: [&str; 2] = ["removals", "numbers"];
pub(super) const SECTOR_QUANTITIES: [&str; 4] =
    ["landings", "landed_numbers", "discards", "discard_numbers"];
/// What a sector would land on a day of fishing, in the yield unit and in fish, over that of the
/// season's year.
pub(super) const CATCH_RATES: [&str; 2] = ["catch_rate", "catch_rate_numbers"];
/// How far past a missed target to look for a year in which it can be met.
pub(super) const YEARS_OF_GRACE: i32 = 100;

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
    /// The share above their reference F or, where the fleets' mix has changed, below its SPR.
    pub p_overfishing: Vec<f64>,
    /// The share that cannot take a quota.
    pub p_shortfall: Vec<f64>,
    /// The share that have collapsed by then: they fell below a tenth of their target and of their
    /// last assessed size, or were overfished and could not supply a quota.
    pub p_collapsed: Vec<f64>,
    /// Those that kill fish.
    pub fleets: Vec<FleetProjection>,
    /// The same by sector.
    pub sectors: Vec<SectorProjection>,
    /// The OFLs and ABCs of a proposal that sets them, from its start year.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limits: Option<YearlyLimits>,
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

/// One sector's `landings` and `discards` in the yield unit, and its `landed_numbers` and
/// `discard_numbers` in thousands.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SectorProjection {
    /// As `fleets.csv` spells it.
    pub name: String,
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
        let sectors = sector_positions(assessment).0.into_iter().map(|name| {
            let [base, median, p5, p95] = empty_tracks(&SECTOR_QUANTITIES);
            SectorProjection { name: name.to_owned(), base, median, p5, p95 }
        });
        Self {
            name,
            year,
            base,
            median,
            p5,
            p95,
            fleets,
            sectors: sectors.collect(),
            ..Self::default()
        }
    }

    /// By sector and year, its part of a quantity's median. Medians do not add up by themselves, so
    /// the sectors' are scaled to the whole's.
    pub(crate) fn by_sector(&self, quantity: &str) -> Vec<Vec<f64>> {
        let medians = || self.sectors.iter().map(|sector| &sector.median[quantity]);
        let part = |(year, median): (usize, &f64)| {
            let sum: f64 = medians().map(|yearly| yearly[year]).sum();
            if sum > 0.0 { median / sum * self.median[quantity][year] } else { 0.0 }
        };
        medians().map(|yearly| yearly.iter().enumerate().map(part).collect()).collect()
    }

    /// The first year from which the chance of being rebuilt stays at least this high.
    pub fn rebuilt_by(&self, chance: f64) -> Option<i32> {
        lasting_from(&self.year, &self.p_rebuilt, chance)
    }

    /// A target that cannot be met, and quotas that cannot be taken.
    pub fn warnings(&self) -> Vec<String> {
        self.missed_target().into_iter().chain(self.shortfall()).collect()
    }

    pub(crate) fn missed_target(&self) -> Option<String> {
        self.rebuild.filter(|rebuild| !rebuild.is_attainable).map(|rebuild| {
            let earliest = rebuild.earliest_year.map_or(format!("Nor can it in the {YEARS_OF_GRACE} years after."), |year| format!("The earliest year that can be met is {year}."));
            let is_discarding = self.median["discards"].last().is_some_and(|&dead| dead > 0.0);
            let stopped = if is_discarding { "landings" } else { "fishing" };
            format!(
                "The target of {:.0}% in {} cannot be met even with no {stopped}, which is what this shows. {earliest}",
                100.0 * rebuild.probability, rebuild.year
            )
        })
    }

    pub(crate) fn shortfall(&self) -> Option<String> {
        let short_years =
            self.year.iter().zip(&self.p_shortfall).filter(|(_, share)| **share > 0.0);
        Years::spanning(short_years.map(|(&year, _)| year)).map(|years| {
            let most = 100.0 * self.p_shortfall.iter().copied().fold(0.0, f64::max);
            let most = if most < 0.1 { "under 0.1".to_owned() } else { format!("up to {most:.*}", usize::from(most < 10.0)) };
            let years = if years.count() > 1 { format!("{}–{}", years.first, years.last) } else { years.first.to_string() };
            format!("In {years}, {most}% of the projections cannot take the stated catch, because too few fish are left. They land what they can.")
        })
    }
}
