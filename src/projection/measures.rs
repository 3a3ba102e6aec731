//! A proposal's measures, as each replicate meets them.

use super::FittedStock;
use super::year::Counted;
use crate::math::{add_scaled, largest};

/// A sector's fish that are kept, those released meanwhile, and its fishing with nothing kept.
pub(super) const FLEETS_OF_A_SECTOR: usize = 3;

/// What a plan needs to know of a proposal.
#[derive(Clone, Debug)]
pub(super) struct Measures {
    pub from_year: i32,
    pub steps: u32,
    /// The landings and the F that the steps lead away from.
    pub before: (f64, f64),
    /// What the first years aim for, in place of the goal.
    pub settled: Vec<Target>,
    /// The sectors' shares of the landings in the first years. The last holds from then on.
    pub shares: Vec<Vec<f64>>,
    /// What each sector's landings are counted in.
    pub counted: Vec<Counted>,
    /// Of a sector's cut in effort, the share that goes on as idle fishing.
    pub idle_share: f64,
    /// Whether that cut is from the effort of its latest discards, and not from the current F.
    pub discards_go_on: bool,
    /// How many fleets the fit has; those that the sectors add come after them.
    pub fitted_fleets: usize,
    /// The year that the sectors' catch rates are told against, if they are wanted.
    pub season_year: Option<i32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Target {
    Landings(f64),
    /// As the F that it would give under the old rules.
    Effort(f64),
    /// All deaths together, as a multiple of the replicate's own reference F.
    Pressure(f64),
}

/// What one year must come to.
#[derive(Clone, Copy)]
pub(super) struct Aim<'m> {
    pub target: Target,
    pub shares: Option<&'m [f64]>,
}

impl Measures {
    /// A goal as far as it has been phased in, from what went before.
    pub fn phased(&self, year: i32, goal: f64, before: f64) -> f64 {
        let left = (1.0 - f64::from(year - self.from_year + 1) / f64::from(self.steps)).max(0.0);
        goal + left * (before - goal)
    }

    pub fn aim_in(&self, year: i32, goal: Target) -> Aim<'_> {
        let step = (year - self.from_year) as usize;
        let target = self.settled.get(step).copied().unwrap_or_else(|| match goal {
            Target::Landings(amount) => Target::Landings(self.phased(year, amount, self.before.0)),
            Target::Effort(f) => Target::Effort(self.phased(year, f, self.before.1)),
            Target::Pressure(_) => goal,
        });
        Aim { target, shares: self.shares.get(step).or(self.shares.last()).map(Vec::as_slice) }
    }

    /// The position of a sector's kept fish; its released fish and its idle fishing follow.
    pub fn kept(&self, sector: usize) -> usize {
        self.fitted_fleets + FLEETS_OF_A_SECTOR * sector
    }

    /// What a sector lands of one fish of each age, per unit of effort, as its limit counts it.
    pub fn kept_fish<'s>(
        &self,
        stock: &'s FittedStock,
        sector: usize,
        is_by_fleet: bool,
    ) -> &'s [f64] {
        stock.fleets[self.kept(sector)].counts(self.counted[sector], is_by_fleet)
    }
}

/// Kept between replicates, so that a year allocates nothing.
#[derive(Default)]
pub(super) struct Workspace {
    /// By sector: its effort relative to the fishery's, and its landings per unit of effort.
    pub relative: Vec<f64>,
    pub rates: Vec<f64>,
    /// By sector, the effort below which it fishes idly.
    pub levels: Vec<f64>,
    pub by_age: Vec<f64>,
}

impl Workspace {
    /// Starts a replicate's year. `going_on` is the F at which each fleet's discards go on.
    pub fn start(&mut self, stock: &FittedStock, measures: &Measures, going_on: &[f64]) {
        let sectors = measures.counted.len();
        self.relative.clear();
        self.relative.resize(sectors, 1.0);
        self.rates.resize(sectors, 0.0);
        self.by_age.resize(stock.numbers.len(), 0.0);
        self.levels.clear();
        self.levels.extend((0..sectors).map(|sector| {
            let fleets = stock.fleets.iter().zip(going_on).filter(|_| measures.discards_go_on);
            let discarding =
                fleets.filter(|(fleet, _)| fleet.sector == sector && !fleet.is_landings);
            let (shares, f) =
                discarding.fold((0.0, 0.0), |sum, (fleet, f)| (sum.0 + fleet.share, sum.1 + f));
            if shares > 0.0 { f / shares } else { stock.current_f }
        }));
    }

    /// The stock's F per unit of effort, under the old rules.
    pub fn peak(&mut self, stock: &FittedStock, measures: &Measures) -> f64 {
        if measures.shares.is_empty() {
            return 1.0;
        }
        self.by_age.fill(0.0);
        for fleet in &stock.fleets[..measures.fitted_fleets] {
            let f = fleet.share * self.relative[fleet.sector];
            add_scaled(&mut self.by_age, f, &fleet.selectivity);
        }
        largest(&self.by_age).1.max(f64::MIN_POSITIVE)
    }

    /// Gives each sector the effort that lands its share. Returns the largest change.
    pub fn rebalance(&mut self, shares: Option<&[f64]>) -> f64 {
        let total: f64 = self.rates.iter().sum();
        let sectors = self.relative.iter_mut().zip(&self.rates).zip(shares.unwrap_or_default());
        let landing = sectors.filter(|((_, rate), _)| **rate > 0.0);
        landing.fold(0.0, |most: f64, ((relative, rate), share)| {
            let before = std::mem::replace(relative, share * total / rate);
            most.max((*relative - before).abs() / relative.max(before).max(f64::MIN_POSITIVE))
        })
    }
}
