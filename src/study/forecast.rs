//! What follows from a management option, in terms that every kind of model shares.

use super::status::{Band, Trajectory};
use crate::assessment::Years;
use crate::production;
use crate::projection::{self, lasting_from};
use serde::Serialize;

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
    /// A target that cannot be met, and catches that cannot be taken.
    pub warnings: Vec<String>,
    pub(crate) grounds: Grounds,
    pub(crate) detail: Detail,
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

    pub(crate) fn catch_age(&self) -> Option<&projection::Projection> {
        let Detail::CatchAge(projection) = &self.detail else { return None };
        Some(projection)
    }

    pub(crate) fn last_year(&self) -> i32 {
        self.year[self.year.len() - 1]
    }

    pub(crate) fn highest_overfishing(&self, years: Years) -> Option<f64> {
        let dated = self.year.iter().zip(&self.p_overfishing);
        dated.filter(|(year, _)| years.contains(**year)).map(|(_, &share)| share).reduce(f64::max)
    }

    pub(crate) fn of_catch_age(projection: projection::Projection, grounds: Grounds) -> Self {
        let projection::Projection { median, p5, p95, year, .. } = &projection;
        let track = |key: &str| {
            Trajectory::new(year[0], &median[key], Some(Band::new(&p5[key], &p95[key], 90)))
        };
        Self {
            name: projection.name.clone(),
            year: year.clone(),
            p_rebuilt: projection.p_rebuilt.clone(),
            p_overfishing: projection.p_overfishing.clone(),
            stock: track("ssb_ratio"),
            fishing: track("f_ratio"),
            catch: track("landings"),
            discards: median["discards"].iter().any(|&dead| dead > 0.0).then(|| track("discards")),
            warnings: projection.warnings(),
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
        Self {
            name: found.name.clone(),
            year: year.clone(),
            p_rebuilt: found.p_rebuilt.clone(),
            p_overfishing: found.p_overfishing.clone(),
            stock: track(&base.b_ratio, bands.map(|all| &all.b_ratio)),
            fishing: track(&base.f_ratio, bands.map(|all| &all.f_ratio)),
            catch: track(&base.catch, bands.map(|all| &all.catch)),
            discards: None,
            warnings: shortfall(&found).into_iter().collect(),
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
