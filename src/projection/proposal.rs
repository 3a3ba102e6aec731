//! A package of management measures, which takes effect in one year and changes nothing before.

use crate::advice::{AbcBasis, CatchLimits, Gaps};
use crate::assessment::Years;

/// What a proposal's fishing is set by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// In the yield unit.
    Landings(f64),
    /// The effort that, under the old rules, would give this multiple of the base fit's reference
    /// F. Every replicate gets that one F, since nobody knows which of them is true.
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
    /// From the start year, recruits are never expected to pass the geometric mean of these years.
    pub recruitment: Option<Years>,
    /// Whether the discard fleets keep their latest F when landings fall. If not, they fall too.
    pub discards_go_on: bool,
    /// The share by which dead discards are cut, from what they would otherwise be.
    pub discard_cut: f64,
    /// Whether [`Goal::Effort`] is the pressure of all deaths together, under the new measures. The
    /// landings are then whatever the discards leave room for.
    pub counts_all_deaths: bool,
    /// Whether [`Goal::Landings`] is in single fish.
    pub is_in_fish: bool,
    /// A limit for each sector, in place of the goal and the shares.
    pub sector_limits: Option<Vec<SectorLimit>>,
    /// Sets the first years' landings to their ABCs.
    pub limits: Option<CatchLimits>,
    /// What is assumed between the last stated catch and the start year.
    pub gaps: Gaps,
    /// The year of the daily catch rates that seasons are worked out from; before the start year,
    /// and not before the assessment's last.
    pub season_year: Option<i32>,
}

/// What one sector may land in a year.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SectorLimit {
    /// In the yield unit, or in single fish.
    pub amount: f64,
    /// Which of the two.
    pub is_in_fish: bool,
}

impl Proposal {
    /// The goal at once, with no other measure, and with discards that follow the effort.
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
            discards_go_on: false,
            discard_cut: 0.0,
            counts_all_deaths: false,
            is_in_fish: false,
            sector_limits: None,
            limits: None,
            gaps: Gaps::Catch,
            season_year: None,
        }
    }

    /// A table of catch limits. After its years, a rebuilding plan goes on at its F.
    pub fn catch_limits(start_year: i32, limits: CatchLimits) -> Self {
        let goal = match limits.basis {
            AbcBasis::PStar(_) => Goal::Effort(1.0),
            AbcBasis::Rebuild { chance, year } => Goal::Rebuild { probability: chance, year },
        };
        Self { limits: Some(limits), ..Self::new(start_year, goal) }
    }
}
