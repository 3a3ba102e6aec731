//! Which fit each replicate follows, and its luck in recruitment.

use super::FittedStock;
use crate::assessment::Variation;
use crate::math::{Grid, exp_in_place, padded_row};
use crate::random::{Purpose, normal, stream};
use rand::RngExt;
use std::sync::{Arc, OnceLock};

/// The most replicates in one projection.
pub const MOST_REPLICATES: usize = 200_000;
/// Draws are kept for the oldest starting age, the longest projection and the search beyond it.
const DRAWN_YEARS: usize = 1000;
const YEARS_BEFORE: i32 = 200;
const VARIATIONS: [Variation; 2] = [Variation::Lognormal, Variation::Resampled];

/// The same replicates serve every scenario, so that scenarios differ by their rules alone.
pub struct Replicates<'a> {
    /// With those of one fit together, so that its year's mortality is worked out once.
    stocks: Vec<&'a FittedStock>,
    /// `None` for the base projection, whose recruits are their expected value.
    seed: Option<u64>,
    /// By year, the lognormal factors and the resampled ones; drawn when first needed.
    factors: Vec<[OnceLock<Vec<f64>>; 2]>,
    updated: Arc<[Grid]>,
}

/// A choice of replicates, apart from the fits themselves, which a proposal changes.
#[derive(Clone, Debug)]
pub(crate) struct Draws {
    pub(super) seed: u64,
    /// Each replicate's position among the members, in order.
    members: Vec<u32>,
    /// By slot of a year, the factors that replicates keep because they were chosen for them.
    inherited: Vec<(usize, Vec<f64>)>,
    /// For each year up to the last update, each replicate's shortfall and then its efforts. Those
    /// years are the same under every plan, and their quotas take long to solve.
    pub(super) updated: Arc<[Grid]>,
}

impl Draws {
    /// With replacement. `None` without members or replicates.
    pub fn new(members: usize, count: usize, seed: u64) -> Option<Self> {
        (members > 0 && count > 0).then(|| {
            let mut random = stream(seed, Purpose::MemberChoice, 0);
            let mut members: Vec<u32> =
                (0..count).map(|_| random.random_range(0..members as u32)).collect();
            members.sort_unstable();
            Self { seed, members, inherited: Vec::new(), updated: Arc::default() }
        })
    }

    /// The members that any replicate follows, each once.
    pub fn used<'a>(&self, members: &[&'a FittedStock]) -> Vec<&'a FittedStock> {
        self.members.chunk_by(u32::eq).map(|alike| members[alike[0] as usize]).collect()
    }

    /// Some of these replicates, with the luck that they have had so far. What follows is new.
    pub(super) fn resampled(&self, lived: &Replicates, picks: &[usize]) -> Self {
        let inherited = lived.factors.iter().enumerate().filter_map(|(slot, kinds)| {
            let factors = kinds.iter().find_map(OnceLock::get)?;
            Some((slot, picks.iter().map(|&pick| factors[pick]).collect()))
        });
        let members = picks.iter().map(|&pick| self.members[pick]).collect();
        Self { seed: self.seed, members, inherited: inherited.collect(), updated: Arc::default() }
    }
}

impl<'a> Replicates<'a> {
    /// Draws members with replacement. `None` without members or replicates.
    pub fn new(members: &[&'a FittedStock], count: usize, seed: u64) -> Option<Self> {
        Draws::new(members.len(), count, seed).map(|all| Self::drawn(&all.used(members), &all))
    }

    /// `used` is what [`Draws::used`] gave, or fits made from those.
    pub(crate) fn drawn(used: &[&'a FittedStock], draws: &Draws) -> Self {
        let alike = draws.members.chunk_by(u32::eq).zip(used);
        let stocks = alike.flat_map(|(alike, &stock)| alike.iter().map(move |_| stock)).collect();
        let mut factors = vec![<[OnceLock<Vec<f64>>; 2]>::default(); DRAWN_YEARS];
        for (slot, inherited) in &draws.inherited {
            factors[*slot] = VARIATIONS.map(|_| inherited.clone().into());
        }
        Self { stocks, seed: Some(draws.seed), factors, updated: draws.updated.clone() }
    }

    pub(super) fn expected(base: &'a FittedStock) -> Self {
        Self { stocks: vec![base], seed: None, factors: Vec::new(), updated: Arc::default() }
    }

    /// A replicate's shortfall and efforts in a year that has been solved already.
    pub(super) fn updated(&self, replicate: usize, step: i32) -> Option<(f64, &[f64])> {
        let (&shortfall, efforts) = self.updated.get(step as usize)?[replicate].split_first()?;
        Some((shortfall, efforts))
    }

    /// At least 1.
    pub fn count(&self) -> usize {
        self.stocks.len()
    }

    pub(super) fn stock(&self, replicate: usize) -> &'a FittedStock {
        self.stocks[replicate]
    }

    /// What multiplies the stock-recruit curve, `step` years after the first projected year.
    pub(super) fn factor(&self, replicate: usize, step: i32, variation: Variation) -> f64 {
        let Some(seed) = self.seed else { return self.stocks[replicate].curve.bias_correction };
        let slot = (step + YEARS_BEFORE) as usize;
        self.factors[slot][variation as usize].get_or_init(|| self.draw(seed, slot, variation))
            [replicate]
    }

    /// The mean of those factors.
    pub(super) fn mean_factor(&self, replicate: usize, variation: Variation) -> f64 {
        let FittedStock { recruit_factors: factors, curve, .. } = self.stocks[replicate];
        match (self.seed, variation) {
            (Some(_), Variation::Resampled) => factors.iter().sum::<f64>() / factors.len() as f64,
            _ => curve.bias_correction,
        }
    }

    fn draw(&self, seed: u64, slot: usize, variation: Variation) -> Vec<f64> {
        let mut random = stream(seed, Purpose::Recruitment, slot);
        if variation == Variation::Resampled {
            let pick =
                |factors: &'a [f64]| factors[random.random_range(0..factors.len() as u32) as usize];
            return self.stocks.iter().map(|stock| &stock.recruit_factors[..]).map(pick).collect();
        }
        let deviations = self.stocks.iter().map(|stock| stock.sigma * normal(&mut random));
        let mut factors = padded_row(&Vec::from_iter(deviations), 0.0);
        exp_in_place(&mut factors);
        factors
    }
}
