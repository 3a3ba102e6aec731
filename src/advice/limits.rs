//! The overfishing limit (OFL) and the acceptable biological catch (ABC) of each year.

use crate::math::{find_root, quantiles};
use serde::Serialize;

/// National Standard 1 allows an ABC this many years to reach its new level.
pub const MOST_PHASE_YEARS: u32 = 3;
/// Of a constant ABC, as a share of the first year's.
const TOLERANCE: f64 = 1e-4;

/// What sets the ABC.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum AbcBasis {
    /// The landings that have this chance of overfishing.
    PStar(f64),
    /// The landings at the one F that rebuilds the stock in time.
    Rebuild {
        /// Between 0 and 1.
        chance: f64,
        /// The target year.
        year: i32,
    },
}

/// How a table of catch limits is worked out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CatchLimits {
    /// What sets the ABC, which never passes the OFL.
    pub basis: AbcBasis,
    /// How many years the table has.
    pub years: usize,
    /// The years of even steps by which the ABC reaches its level; 1 is at once.
    pub steps: u32,
    /// The ABC that those steps lead from; `None` for the landings of the year before.
    pub earlier_abc: Option<f64>,
    /// Whether the ABC is one amount: the largest that its basis allows in every year.
    pub is_constant: bool,
    /// The share of the ABC that is left out of the annual catch limits (ACLs).
    pub buffer: f64,
}

/// Landings in the yield unit, by year. Each year's suppose that the earlier ABCs were taken.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct YearlyLimits {
    /// The median of the replicates' landings at their own reference F.
    pub ofl: Vec<f64>,
    /// The base fit's.
    pub base_ofl: Vec<f64>,
    /// The ABC.
    pub abc: Vec<f64>,
    /// What its basis alone would allow, before any phasing, constancy or cap.
    pub allowed: Vec<f64>,
}

/// Replicates at the start of a year.
pub(crate) trait Fishery: Clone {
    /// What each would land at its own reference F.
    fn at_limit(&self) -> Vec<f64>;
    /// What each would land at the one rebuilding F.
    fn at_rebuilding_f(&self) -> Vec<f64>;
    /// Each lands this much, and a year passes.
    fn land(&mut self, amount: f64);
}

impl CatchLimits {
    /// Five years, at once, with no buffer.
    pub fn new(basis: AbcBasis) -> Self {
        Self { basis, years: 5, steps: 1, earlier_abc: None, is_constant: false, buffer: 0.0 }
    }

    /// `before` is the landings of the year before the first.
    pub(crate) fn solve<F: Fishery>(&self, start: &F, mut base: F, before: f64) -> YearlyLimits {
        let mut limits = self.follow(start, before, None);
        if self.is_constant {
            limits = self.follow(start, before, Some(self.constant(start, before, &limits)));
        }
        for &abc in &limits.abc {
            limits.base_ofl.extend(base.at_limit());
            base.land(abc);
        }
        limits
    }

    /// It lies between the least and the most of the yearly ABCs, or else below them.
    fn constant(&self, start: &impl Fishery, before: f64, yearly: &YearlyLimits) -> f64 {
        let most = yearly.ceilings().fold(0.0, f64::max);
        let spare = |amount: f64| {
            let least = self.follow(start, before, Some(amount)).ceilings().fold(most, f64::min);
            Some(least - amount).filter(|spare| spare.abs() > TOLERANCE * most).unwrap_or(0.0)
        };
        // The first year's ceiling depends on no earlier catch, and binds a stock that is growing.
        let first = yearly.ceilings().next().unwrap_or(0.0);
        if spare(first) >= 0.0 { first } else { find_root(spare, 0.0, first) * (1.0 - TOLERANCE) }
    }

    fn follow(&self, start: &impl Fishery, before: f64, constant: Option<f64>) -> YearlyLimits {
        let (mut fishery, mut limits) = (start.clone(), YearlyLimits::default());
        let before = self.earlier_abc.unwrap_or(before);
        for year in 1..=self.years {
            let mut at_limit = fishery.at_limit();
            let [ofl] = quantiles(&mut at_limit, [0.5]);
            let [allowed] = match self.basis {
                AbcBasis::PStar(chance) => quantiles(&mut at_limit, [chance]),
                AbcBasis::Rebuild { .. } => quantiles(&mut fishery.at_rebuilding_f(), [0.5]),
            };
            let level = constant.unwrap_or(allowed).min(ofl);
            let left = (1.0 - year as f64 / f64::from(self.steps.max(1))).max(0.0);
            let abc = (level + left * (before - level)).min(ofl);
            limits.ofl.push(ofl);
            limits.allowed.push(allowed);
            limits.abc.push(abc);
            if year < self.years {
                fishery.land(abc);
            }
        }
        limits
    }
}

impl YearlyLimits {
    fn ceilings(&self) -> impl Iterator<Item = f64> {
        self.allowed.iter().zip(&self.ofl).map(|(allowed, ofl)| allowed.min(*ofl))
    }
}
