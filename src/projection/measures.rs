//! A proposal's measures, as each replicate meets them.

use super::FittedStock;
use crate::math::{add_scaled, largest};

/// A sector's fish that are kept, those released meanwhile, and its fishing with nothing kept.
pub(super) const FLEETS_OF_A_SECTOR: usize = 3;

/// What a plan needs to know of a proposal.
#[derive(Clone, Debug)]
pub(super) struct Measures {
    pub from_year: i32,
    pub steps: u32,
    /// The landings and the F ratio that the steps lead away from.
    pub before: (f64, f64),
    pub shares: Option<Vec<f64>>,
    pub discarded: f64,
    /// For each fleet of the fit; those that the sectors add come after them.
    pub sector_of: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Landings(f64),
    /// As the F that it would give under the old rules.
    Effort(f64),
}

impl Measures {
    /// The goal as far as it has been phased in.
    pub fn target_in(&self, year: i32, goal: Target, stock: &FittedStock) -> Target {
        let left = (1.0 - f64::from(year - self.from_year + 1) / f64::from(self.steps)).max(0.0);
        let blend = |goal: f64, before: f64| goal + left * (before - goal);
        match goal {
            Target::Landings(amount) => Target::Landings(blend(amount, self.before.0)),
            Target::Effort(f) => Target::Effort(blend(f, self.before.1 * stock.reference.f)),
        }
    }

    /// The position of a sector's kept fish; its released fish and its idle fishing follow.
    pub fn kept(&self, sector: usize) -> usize {
        self.sector_of.len() + FLEETS_OF_A_SECTOR * sector
    }
}

/// Kept between replicates, so that a year allocates nothing.
#[derive(Default)]
pub(super) struct Workspace {
    /// By sector: its effort relative to the fishery's, and its landings per unit of effort.
    pub relative: Vec<f64>,
    pub rates: Vec<f64>,
    pub by_age: Vec<f64>,
}

impl Workspace {
    /// The stock's F per unit of effort, under the old rules.
    pub fn peak(&mut self, stock: &FittedStock, measures: &Measures) -> f64 {
        if measures.shares.is_none() {
            return 1.0;
        }
        self.by_age.fill(0.0);
        for (fleet, &sector) in stock.fleets.iter().zip(&measures.sector_of) {
            add_scaled(&mut self.by_age, fleet.share * self.relative[sector], &fleet.selectivity);
        }
        largest(&self.by_age).1.max(f64::MIN_POSITIVE)
    }

    /// Gives each sector the effort that lands its share. Returns the largest change.
    pub fn rebalance(&mut self, measures: &Measures) -> f64 {
        let total: f64 = self.rates.iter().sum();
        let sectors =
            self.relative.iter_mut().zip(&self.rates).zip(measures.shares.iter().flatten());
        let landing = sectors.filter(|((_, rate), _)| **rate > 0.0);
        landing.fold(0.0, |most: f64, ((relative, rate), share)| {
            let before = std::mem::replace(relative, share * total / rate);
            most.max((*relative - before).abs() / relative.max(before).max(f64::MIN_POSITIVE))
        })
    }
}
