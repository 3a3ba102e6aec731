//! A package of management measures, which takes effect in one year and changes nothing before.
//!
//! From then on each sector is three fleets: the fish that it keeps, the fish that it
//! throws back meanwhile, and the fishing that goes on with nothing kept.

use super::measures::Measures;
use super::regime::Plan;
use super::scenario::{follow, record};
use super::stock::{FittedStock, Lengths, ProjectedFleet};
use super::{FleetProjection, Projection, Replicates, Sectors};
use crate::assessment::{Assessment, Directive, FleetKind, Rule, Years};
use crate::math::{add_scaled, normal_tails, padded};

/// An age with a smaller share than this over the old limit has none over a higher one.
const NONE_LEGAL: f64 = 1e-12;

/// What a proposal's fishing is set by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// In the yield unit.
    Landings(f64),
    /// The effort that, under the old rules, would give this multiple of the reference F.
    Effort(f64),
    /// The most effort that gives this chance of being rebuilt in the year.
    Rebuild {
        /// Between 0 and 1.
        probability: f64,
        /// The target year.
        year: i32,
    },
}

/// A package of management measures.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proposal {
    /// When it takes effect.
    pub start_year: i32,
    /// How hard the stock is then fished.
    pub goal: Goal,
    /// The years of even steps by which the goal is reached; 1 is at once.
    pub steps: u32,
    /// Each sector's share of the landings; without them, its recent share of F.
    pub shares: Option<Vec<f64>>,
    /// The share of released fish that die; `None` keeps today's.
    pub release_mortality: Option<f64>,
    /// In mm. It acts on the fleets whose own limit is lower.
    pub minimum_size: Option<f64>,
    /// Of a sector's cut from its current effort, the share that goes on, with all fish released.
    pub discarded: f64,
    /// As in a scenario, for every projected year.
    pub recruitment: Option<Years>,
}

impl Proposal {
    /// The goal at once, with no other measure.
    pub fn new(start_year: i32, goal: Goal) -> Self {
        Self {
            start_year,
            goal,
            steps: 1,
            shares: None,
            release_mortality: None,
            minimum_size: None,
            discarded: 0.0,
            recruitment: None,
        }
    }

    /// The `interim` rows hold until the start year. Replicates are drawn from the `members` as
    /// for any scenario. `None` without members or replicates.
    pub fn project(
        &self,
        assessment: &Assessment,
        (name, interim, years): (&str, &[Directive], Years),
        (base, members): (&FittedStock, &[&FittedStock]),
        (count, seed): (usize, u64),
    ) -> Option<Projection> {
        let sectors = Sectors::new(assessment);
        let mut directives = vec![Directive::new(years.first, Rule::CurrentF(1.0))];
        directives.extend(interim.iter().filter(|row| row.from_year < self.start_year).cloned());
        let recruitment = self.recruitment;
        directives.iter_mut().for_each(|row| row.recruitment = recruitment.or(row.recruitment));
        // The steps lead from what the base projection would have in the start year without measures.
        let unmanaged = Plan::new(assessment, &directives, years.first);
        let blank = Projection::blank(assessment, "", Years { last: self.start_year, ..years });
        let track = record(blank, [&unmanaged; 2], (base, &Replicates::expected(base))).base;
        let last = |key: &str| track[key].last().copied().unwrap_or(0.0);

        let rule = match self.goal {
            Goal::Landings(amount) => Rule::Landings(amount),
            Goal::Effort(multiple) => Rule::ReferenceF(multiple),
            Goal::Rebuild { probability, year } => Rule::Rebuild { probability, year },
        };
        directives.push(Directive { recruitment, ..Directive::new(self.start_year, rule) });
        let mut plan = Plan::new(assessment, &directives, years.first);
        plan.measures = Some(Measures {
            from_year: self.start_year,
            steps: self.steps.max(1),
            before: (last("landings"), last("f_ratio")),
            shares: self.shares.clone(),
            discarded: self.discarded,
            sector_of: sectors.of_fleet.clone(),
        });

        let usual = Sectors::release_mortality(assessment, base);
        let managed = |stock: &FittedStock| self.managed(stock, &sectors, usual);
        let members: Vec<FittedStock> = members.iter().map(|member| managed(member)).collect();
        let replicates = Replicates::new(&members.iter().collect::<Vec<_>>(), count, seed)?;
        let kinds = [FleetKind::Landings, FleetKind::Discards, FleetKind::Discards];
        let added = |sector| kinds.map(|kind| FleetProjection::blank(sector, kind));
        let mut blank = Projection::blank(assessment, name, years);
        blank.fleets.extend(sectors.names.iter().map(String::as_str).flat_map(added));
        Some(follow(blank, plan, (&managed(base), &replicates)))
    }

    /// The fit, with each sector's three fleets added. `usual` is today's release mortality.
    fn managed(&self, stock: &FittedStock, sectors: &Sectors, usual: Option<f64>) -> FittedStock {
        let blank = |is_landings| ProjectedFleet::blank(is_landings, stock.numbers.len());
        let mut added = vec![[true, false, false].map(blank); sectors.names.len()];
        // Each fit keeps its own doubt about release mortality, scaled to the new level.
        let change = self.release_mortality.zip(usual).map_or(1.0, |(new, old)| new / old);
        let dying = self.release_mortality.or(usual).unwrap_or(1.0);
        for (position, fleet) in stock.fleets.iter().enumerate() {
            let [kept, released, idle] = &mut added[sectors.of_fleet[position]];
            if !fleet.is_landings {
                let scale = fleet.share * change.min(1.0 / fleet.release_mortality);
                released.add(scale, fleet);
                idle.add(scale, fleet);
                continue;
            }
            idle.add(fleet.share * dying, fleet);
            let (old, lengths) = (sectors.size_limits[position], &stock.lengths[fleet.growth]);
            match self.minimum_size.filter(|&new| new > old).zip(lengths.as_ref()) {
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
    fn blank(is_landings: bool, width: usize) -> Self {
        let mut fleet = Self { is_landings, release_mortality: 1.0, ..Self::default() };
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
