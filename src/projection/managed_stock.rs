//! A fit under a proposal's measures.
//!
//! From the start year each sector is three fleets: the fish that it keeps, the fish that it
//! throws back meanwhile, and the fishing that goes on with nothing kept.

use super::stock::{FittedStock, Lengths, ProjectedFleet};
use super::{Proposal, Sectors};
use crate::math::{add_scaled, normal_tails, padded};

/// An age with a smaller share than this over the old limit has none over a higher one.
const NONE_LEGAL: f64 = 1e-12;

/// What a proposal does to every fit alike.
pub(super) struct Changes<'a> {
    pub proposal: &'a Proposal,
    pub sectors: Sectors,
    /// Today's.
    pub release_mortality: Option<f64>,
    /// What multiplies the dead discards of a given effort.
    pub discards_left: f64,
}

impl Changes<'_> {
    /// The fit, with each sector's three fleets added.
    pub fn apply(&self, stock: &FittedStock) -> FittedStock {
        let Self { proposal, ref sectors, release_mortality: usual, discards_left } = *self;
        let blanks = |sector| {
            [true, false, false]
                .map(|is_kept| ProjectedFleet::blank(is_kept, sector, stock.numbers.len()))
        };
        let mut added = Vec::from_iter((0..sectors.names.len()).map(blanks));
        // Each fit keeps its own doubt about release mortality, scaled to the new level.
        let change = proposal.release_mortality.zip(usual).map_or(1.0, |(new, old)| new / old);
        let dying = proposal.release_mortality.or(usual).unwrap_or(1.0) * discards_left;
        // Discards that go on do so in full, whatever share of the catch given up joins them.
        let given_up = if proposal.discards_go_on { proposal.discarded } else { 1.0 };
        for (position, fleet) in stock.fleets.iter().enumerate() {
            let [kept, released, idle] = &mut added[fleet.sector];
            if !fleet.is_landings {
                let scale = fleet.share * change.min(1.0 / fleet.release_mortality) * discards_left;
                released.add(scale, fleet);
                idle.add(scale, fleet);
                continue;
            }
            idle.add(fleet.share * dying * given_up, fleet);
            let (old, lengths) = (sectors.size_limits[position], &stock.lengths[fleet.growth]);
            match proposal.minimum_size.filter(|&new| new > old).zip(lengths.as_ref()) {
                Some((new, lengths)) => {
                    let (legal, mut short) = (fleet.over_limit(lengths, old, new), fleet.clone());
                    short.add(-1.0, &legal);
                    kept.add(fleet.share, &legal);
                    released.add(fleet.share * dying, &short);
                }
                None => kept.add(fleet.share, fleet),
            }
        }
        let mut managed = stock.clone();
        managed.fleets.extend(added.into_iter().flatten());
        managed
    }
}

impl Lengths {
    /// By age, the share of fish longer than a limit, and their mean length.
    fn beyond(&self, limit: f64) -> Vec<(f64, f64)> {
        let mut scores = vec![0.0; padded(self.mean.len())];
        for (score, mean) in scores.iter_mut().zip(&self.mean) {
            *score = ((limit - mean) / (self.cv * mean).max(1e-9)).clamp(-25.0, 25.0);
        }
        let (mut tails, mut densities) = (scores.clone(), scores.clone());
        normal_tails(&scores, &mut tails, &mut densities);
        let ages = self.mean.iter().enumerate().map(|(age, mean)| {
            let share = if scores[age] < 0.0 { 1.0 - tails[age] } else { -tails[age] };
            (share, mean * (1.0 + self.cv * densities[age] / share))
        });
        ages.collect()
    }
}

impl ProjectedFleet {
    fn blank(is_landings: bool, sector: usize, width: usize) -> Self {
        let mut fleet =
            Self { is_landings, is_added: true, sector, release_mortality: 1.0, ..Self::default() };
        fleet.rows().into_iter().for_each(|row| row.resize(width, 0.0));
        fleet
    }

    fn rows(&mut self) -> [&mut Vec<f64>; 3] {
        [&mut self.selectivity, &mut self.fleet_yield, &mut self.pooled_yield]
    }

    fn add(&mut self, scale: f64, other: &Self) {
        let theirs = [&other.selectivity, &other.fleet_yield, &other.pooled_yield];
        self.rows().into_iter().zip(theirs).for_each(|(sum, row)| add_scaled(sum, scale, row));
    }

    /// What is still kept when the minimum size rises: fewer fish of each age, but heavier ones.
    fn over_limit(&self, lengths: &Lengths, old: f64, new: f64) -> Self {
        let mut legal = self.clone();
        let limits = lengths.beyond(old).into_iter().zip(lengths.beyond(new));
        for (age, (old, new)) in limits.enumerate() {
            let (fish, weight) = if old.0 > NONE_LEGAL && new.0 > 0.0 && old.1 > 0.0 {
                (new.0 / old.0, (new.0 / old.0 * libm::pow(new.1 / old.1, lengths.power)).min(1.0))
            } else {
                (0.0, 0.0)
            };
            let shares = legal.rows().into_iter().zip([fish, weight, weight]);
            shares.for_each(|(row, share)| row[age] *= share);
        }
        legal
    }
}
