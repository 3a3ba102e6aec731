//! A management option, the goal that it is judged by, and the fishery that it starts from.

use crate::assessment::Years;
use crate::projection::Proposal;

/// Options are followed at least this long, so that a late rebuilding year can be seen.
const LEAST_YEARS: i32 = 30;
/// How many years count as the short run.
const FIRST_YEARS: i32 = 5;
/// How many of the last years make the recent catch, where the stock does not say.
pub(super) const RECENT_YEARS: i32 = 3;

/// How many random runs an answer rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sampling {
    /// The most refits to use, of those that have been run.
    pub trials: usize,
    /// The random projections to make from them.
    pub replicates: usize,
    /// How many threads share the work. No result depends on it.
    pub threads: usize,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { trials: usize::MAX, replicates: 20_000, threads: crate::jobs::default_threads() }
    }
}

/// What may be done with a fishery. [`Study::scenario`](super::Study::scenario) and
/// [`Study::propose`](super::Study::propose) make one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ManagementOption {
    /// What tables and charts call it.
    pub name: String,
    /// What it is judged by.
    pub target: Target,
    /// How far it is projected.
    pub last_year: i32,
    pub(crate) plan: Plan,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Plan {
    /// Its position among the stock's.
    Scenario(usize),
    Proposal(Proposal),
}

/// When, and how surely, a stock should be rebuilt.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    /// The first year of management.
    pub start_year: i32,
    /// The year by which it should be at its target size.
    pub year: i32,
    /// The share of the projections that must be there.
    pub chance: f64,
}

impl Target {
    /// The short run.
    pub fn first_years(self) -> Years {
        Years { first: self.start_year, last: (self.start_year + FIRST_YEARS - 1).min(self.year) }
    }

    /// From the start to the target year.
    pub fn all_years(self) -> Years {
        Years { first: self.start_year, last: self.year }
    }
}

/// How the fishery stands as any option begins.
pub(crate) struct Baseline {
    /// Those that the stock's scenarios cover.
    pub years: Years,
    pub usual_start: i32,
    /// Each one's name, and the year and the chance of its rebuilding rule.
    pub scenarios: Vec<(String, Option<(i32, f64)>)>,
    /// The mean catch of the last years, and those years.
    pub recent: (f64, Years),
    /// The catch at the reference point.
    pub sustained: f64,
    pub f_limit: f64,
    pub f_ratio: f64,
    pub measures: Option<Measures>,
}

/// What the measures act on that only a model with ages and fleets can follow.
pub(crate) struct Measures {
    /// Each sector's name and its recent landings.
    pub sectors: Vec<(String, f64)>,
    /// Today's minimum size, and the length that fish grow toward, in mm.
    pub sizes: Option<(f64, f64)>,
    pub release_mortality: Option<f64>,
    /// The years that stand for low recruitment.
    pub poor_years: Option<Years>,
}

impl Baseline {
    pub fn usual_last_year(&self) -> i32 {
        self.years.last.max(self.years.first + LEAST_YEARS - 1)
    }

    pub fn latest_target(&self) -> i32 {
        self.usual_last_year() + LEAST_YEARS
    }

    /// That of the plan's own rebuilding rule, or else of the first among the scenarios.
    pub fn usual_target(&self, plan: &Plan) -> Target {
        let (start_year, stated) = match plan {
            Plan::Scenario(position) => (self.usual_start, self.scenarios[*position].1),
            Plan::Proposal(proposal) => (proposal.start_year, None),
        };
        let stated = stated.or_else(|| self.scenarios.iter().find_map(|&(_, stated)| stated));
        let (year, chance) = stated.unwrap_or((self.years.last, 0.5));
        Target { start_year, year: year.max(start_year), chance }
    }

    pub fn option(&self, name: String, plan: Plan, target: Target) -> ManagementOption {
        ManagementOption { name, plan, target, last_year: self.usual_last_year().max(target.year) }
    }
}
