//! What follows from a management option, in terms that every kind of model shares.

use super::advice::{Advice, SeasonDays};
use super::management::Baseline;
use super::status::{Band, Trajectory};
use crate::advice::{CatchSource, Evidence, Gaps, Since, YearlyLimits};
use crate::assessment::Years;
use crate::production;
use crate::projection::{self, Proposal, lasting_from};
use serde::Serialize;

/// The one sector of a model that has no fleets.
pub(crate) const WHOLE_FISHERY: &str = "all";
/// Chances that are as good as even.
const EVEN: std::ops::RangeInclusive<f64> = 0.4..=0.6;
/// A chance of collapse, or of a catch that cannot be taken, is small below this.
pub(crate) const SMALL_CHANCE: f64 = 0.05;

/// An option's chances and medians by year.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forecast {
    /// The option's name.
    pub name: String,
    /// The projected years.
    pub year: Vec<i32>,
    /// The chance of being at the target. A production model without refits has no chances.
    pub p_rebuilt: Vec<f64>,
    /// The chance of fishing above the limit.
    pub p_overfishing: Vec<f64>,
    /// The stock over its target.
    pub stock: Trajectory,
    /// Fishing pressure over its limit.
    pub fishing: Trajectory,
    /// Landings in the yield unit, or a production model's whole catch.
    pub catch: Trajectory,
    /// Dead discards in the same unit, if there are any.
    pub discards: Option<Trajectory>,
    /// The chance that it collapses, or cannot supply the catch, in any of the years.
    pub p_collapse: f64,
    /// The same catches by sector. A production model has one.
    pub sectors: Vec<SectorForecast>,
    /// The table of an option that sets catch limits.
    pub advice: Option<Advice>,
    /// Of the sectors whose catch rates were given.
    pub seasons: Vec<SeasonDays>,
    /// Where the catch of each year before management comes from.
    pub sources: Vec<CatchSource>,
    /// What new index values made of the replicates.
    pub evidence: Option<Evidence>,
    /// A target that cannot be met, and catches that often cannot be taken.
    pub warnings: Vec<String>,
    /// Smaller matters.
    pub notes: Vec<String>,
    /// Whether each replicate is given its own reference F, which rules out overfishing by assumption.
    pub(crate) knows_limit: bool,
    /// In the assessment's last years.
    pub(super) was_overfishing: bool,
    pub(super) limits: Option<YearlyLimits>,
    pub(crate) grounds: Grounds,
    pub(crate) detail: Detail,
}

/// A catch by year, in both of its units.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Amounts {
    /// In the yield unit.
    pub weight: Vec<f64>,
    /// In thousands of fish; `None` for a production model.
    pub numbers: Option<Vec<f64>>,
}

/// A sector's part of the median catches, in every projected year.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SectorForecast {
    /// As `fleets.csv` spells it.
    pub name: String,
    /// What it keeps.
    pub landings: Amounts,
    /// What it throws back dead.
    pub discards: Amounts,
    /// Whether it has lately landed fish, or lands any in the projection.
    pub(super) can_land: bool,
    /// In the yield unit and in fish, over those of the season's year.
    pub(super) catch_rates: Vec<Trajectory>,
}

/// The course of overfishing under an option. It is likely in a year whose chance is over a half.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Overfishing {
    /// Each replicate is told its own true limit, which no manager is.
    RuledOut,
    /// Its chance is near a half in every year.
    Even,
    /// In every year; with whether it was likely just before, and its highest chance.
    Unlikely { had_been: bool, highest: f64 },
    /// From the first year in which it is likely to the last.
    During(Years),
    /// Still likely when the projection ends.
    From(i32),
}

/// What a forecast rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grounds {
    /// This many that were kept.
    Refits(usize),
    /// Until there are enough refits, only recruitment varies.
    FitAlone,
    /// As with the fit alone, but for good.
    StoredResults,
}

/// All that its kind of model gives, as the command line prints it.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Detail {
    CatchAge(Box<projection::Projection>),
    Production(Box<production::Projection>),
}

impl Forecast {
    /// The first year from which the chance of being rebuilt stays at least this high. Without
    /// chances, the first in which the fit's own projection is at the target.
    pub fn rebuilt_by(&self, chance: f64) -> Option<i32> {
        match &self.detail {
            Detail::Production(alone) if self.p_rebuilt.is_empty() => alone.rebuilt_year(),
            _ => lasting_from(&self.year, &self.p_rebuilt, chance),
        }
    }

    /// The chance of being rebuilt in a year.
    pub fn chance_in(&self, year: i32) -> Option<f64> {
        self.p_rebuilt.get(self.year.iter().position(|&known| known == year)?).copied()
    }

    /// Whether it was made before there were enough refits, and so is surer than it should be.
    pub fn is_draft(&self) -> bool {
        self.grounds == Grounds::FitAlone
    }

    /// How many refits it rests on.
    pub fn refits(&self) -> usize {
        let Grounds::Refits(kept) = self.grounds else { return 0 };
        kept
    }

    pub(crate) fn named(mut self, name: &str) -> Self {
        match &mut self.detail {
            Detail::CatchAge(projection) => name.clone_into(&mut projection.name),
            Detail::Production(projection) => name.clone_into(&mut projection.name),
        }
        Self { name: name.to_owned(), ..self }
    }

    pub(super) fn note_sources(
        &mut self,
        baseline: &Baseline,
        since: &Since,
        proposal: Option<&Proposal>,
    ) {
        let start = proposal.map_or(since.first_open(baseline.usual_start), |one| one.start_year);
        let gaps = proposal.map_or(Gaps::Catch, |one| one.gaps);
        self.was_overfishing = baseline.f_ratio > 1.0;
        let years = Years { first: self.year[0], last: self.last_year().min(start - 1) };
        self.sources = match self.detail {
            Detail::CatchAge(_) => since.sources(years, baseline.usual_start, gaps),
            Detail::Production(_) => since.repeated(years),
        };
        for (sector, lately) in self.sectors.iter_mut().zip(&baseline.sectors) {
            sector.can_land =
                lately.mean[0] > 0.0 || sector.landings.weight.iter().any(|&some| some > 0.0);
        }
    }

    /// The largest share of the replicates that could not take a catch that was given, unless it is small.
    pub(crate) fn share_short_of_given(&self) -> Option<f64> {
        let years = self.sources.iter().zip(&self.catch_age()?.p_shortfall);
        let given = years.filter(|(source, _)| **source == CatchSource::Given);
        given.map(|(_, &share)| share).reduce(f64::max).filter(|&share| share >= SMALL_CHANCE)
    }

    pub(crate) fn catch_age(&self) -> Option<&projection::Projection> {
        let Detail::CatchAge(projection) = &self.detail else { return None };
        Some(projection)
    }

    pub(crate) fn last_year(&self) -> i32 {
        self.year[self.year.len() - 1]
    }

    /// What becomes of overfishing from a year on; `None` without chances.
    pub(crate) fn overfishing(&self, start: i32) -> Option<Overfishing> {
        let first = self.year.iter().position(|&year| year >= start)?;
        let (years, chances) = (&self.year[first..], self.p_overfishing.get(first..)?);
        let highest = chances.iter().copied().reduce(f64::max)?;
        let is_likely = |chance: &f64| *chance > 0.5;
        let had_been = self.p_overfishing[..first].last().map_or(self.was_overfishing, is_likely);
        Some(match chances.iter().position(is_likely).zip(chances.iter().rposition(is_likely)) {
            _ if chances.iter().all(|chance| EVEN.contains(chance)) => Overfishing::Even,
            None if self.knows_limit && highest < SMALL_CHANCE => Overfishing::RuledOut,
            None => Overfishing::Unlikely { had_been, highest },
            Some((from, until)) if until + 1 == years.len() => Overfishing::From(years[from]),
            Some((from, until)) => {
                Overfishing::During(Years { first: years[from], last: years[until] })
            }
        })
    }

    pub(crate) fn of_catch_age(projection: projection::Projection, grounds: Grounds) -> Self {
        let projection::Projection { median, p5, p95, year, .. } = &projection;
        let track = |key: &str| {
            Trajectory::new(year[0], &median[key], Some(Band::new(&p5[key], &p95[key], 90)))
        };
        let [landed, landed_fish, dead, dead_fish] =
            ["landings", "landed_numbers", "discards", "discard_numbers"]
                .map(|quantity| projection.by_sector(quantity));
        let amounts = |weight: &Vec<f64>, fish: &Vec<f64>| Amounts {
            weight: weight.clone(),
            numbers: Some(fish.clone()),
        };
        let sectors = projection.sectors.iter().enumerate().map(|(at, sector)| {
            let rate = |key: &str| {
                let band = Band::new(sector.p5.get(key)?, sector.p95.get(key)?, 90);
                Some(Trajectory::new(year[0], sector.median.get(key)?, Some(band)))
            };
            SectorForecast {
                name: sector.name.clone(),
                landings: amounts(&landed[at], &landed_fish[at]),
                discards: amounts(&dead[at], &dead_fish[at]),
                can_land: true,
                catch_rates: ["catch_rate", "catch_rate_numbers"]
                    .into_iter()
                    .filter_map(rate)
                    .collect(),
            }
        });
        let is_often = projection.p_shortfall.iter().any(|&share| share >= SMALL_CHANCE);
        let (often, seldom) =
            projection.shortfall().into_iter().partition::<Vec<_>, _>(|_| is_often);
        Self {
            p_collapse: projection.p_collapsed.last().copied().unwrap_or(0.0),
            sectors: sectors.collect(),
            advice: None,
            seasons: Vec::new(),
            sources: Vec::new(),
            evidence: None,
            notes: seldom,
            knows_limit: false,
            was_overfishing: false,
            limits: projection.limits.clone(),
            name: projection.name.clone(),
            year: year.clone(),
            p_rebuilt: projection.p_rebuilt.clone(),
            p_overfishing: projection.p_overfishing.clone(),
            stock: track("ssb_ratio"),
            fishing: track("f_ratio"),
            catch: track("landings"),
            discards: median["discards"].iter().any(|&dead| dead > 0.0).then(|| track("discards")),
            warnings: projection.missed_target().into_iter().chain(often).collect(),
            grounds,
            detail: Detail::CatchAge(Box::new(projection)),
        }
    }

    /// `kept` counts the refits behind its bands, which hold `percent` of them.
    pub(crate) fn of_production(found: production::Projection, kept: usize, percent: u8) -> Self {
        let production::Projection { base, bands, year, .. } = &found;
        let track = |base: &[f64], band: Option<&production::Band>| {
            let ends = band.map(|band| Band::new(&band.low, &band.high, percent));
            Trajectory::new(year[0], band.map_or(base, |band| &band.median), ends)
        };
        let bands = bands.as_ref();
        let catch = track(&base.catch, bands.map(|all| &all.catch));
        let amounts = |weight| Amounts { weight, numbers: None };
        let whole = SectorForecast {
            name: WHOLE_FISHERY.to_owned(),
            landings: amounts(catch.values.clone()),
            discards: amounts(vec![0.0; year.len()]),
            can_land: true,
            catch_rates: Vec::new(),
        };
        let p_collapse = found.p_shortfall.unwrap_or(f64::from(found.shortfall_year.is_some()));
        let is_often = p_collapse >= SMALL_CHANCE || found.shortfall_year.is_some();
        let (warnings, notes) = shortfall(&found).into_iter().partition(|_| is_often);
        Self {
            p_collapse,
            sectors: vec![whole],
            advice: None,
            seasons: Vec::new(),
            sources: Vec::new(),
            evidence: None,
            notes,
            knows_limit: false,
            was_overfishing: false,
            limits: None,
            name: found.name.clone(),
            year: year.clone(),
            p_rebuilt: found.p_rebuilt.clone(),
            p_overfishing: found.p_overfishing.clone(),
            stock: track(&base.b_ratio, bands.map(|all| &all.b_ratio)),
            fishing: track(&base.f_ratio, bands.map(|all| &all.f_ratio)),
            catch,
            discards: None,
            warnings,
            grounds: bands.map_or(Grounds::FitAlone, |_| Grounds::Refits(kept)),
            detail: Detail::Production(Box::new(found)),
        }
    }
}

fn shortfall(projection: &production::Projection) -> Option<String> {
    let cause = "the stock cannot supply this catch";
    if let Some(year) = projection.shortfall_year {
        return Some(format!("From {year} {cause}, and is fished out."));
    }
    let percent = (100.0 * projection.p_shortfall.filter(|&share| share > 0.0)?).ceil();
    Some(format!("In up to {percent}% of the refits, {cause} in every year."))
}
