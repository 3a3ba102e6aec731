//! A management option, the goal that it is judged by, and the fishery that it starts from.

use crate::advice::{Season, Since};
use crate::assessment::Years;
use crate::projection::{Goal, Proposal};

/// Options are followed at least this long, so that a late rebuilding year can be seen.
const LEAST_YEARS: i32 = 30;
/// And at least this long after they start.
const LEAST_MANAGED: i32 = 15;
/// A plan that starts after the stated target year is given the law's usual time.
const USUAL_PLAN: i32 = 10;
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
    /// The years since the assessment.
    pub since: Since,
    /// The sectors whose days of season are wanted. A proposal's `season_year` dates their rates.
    pub seasons: Vec<Season>,
    pub(crate) plan: Plan,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Plan {
    /// Its position among the stock's.
    Scenario(usize),
    Proposal(Box<Proposal>),
    /// The years since the assessment, and no management.
    Since,
}

impl ManagementOption {
    /// Its measures, unless it is one of the stock's scenarios.
    pub fn proposal(&self) -> Option<&Proposal> {
        let Plan::Proposal(proposal) = &self.plan else { return None };
        Some(proposal)
    }

    /// The same with other measures, to see what one of them does.
    pub(crate) fn with(&self, change: impl FnOnce(&mut Proposal)) -> Self {
        let mut other = self.clone();
        if let Plan::Proposal(proposal) = &mut other.plan {
            change(proposal);
        }
        other
    }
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
    /// In the order of a projection's.
    pub sectors: Vec<RecentLandings>,
    /// The mean catch of the last years, and those years.
    pub recent: (f64, Years),
    /// The catch at the reference point.
    pub sustained: f64,
    pub f_limit: f64,
    pub f_ratio: f64,
    pub measures: Option<Measures>,
}

/// One sector's, each in the yield unit and in single fish.
#[derive(Clone)]
pub(crate) struct RecentLandings {
    pub name: String,
    /// Of the recent years.
    pub mean: [f64; 2],
    /// In the assessment's last year.
    pub last: [f64; 2],
}

/// What the measures act on that only a model with ages and fleets can follow.
pub(crate) struct Measures {
    pub has_discards: bool,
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

    /// The year and the chance of the first rebuilding rule among the scenarios, and its position.
    pub fn stated_plan(&self) -> Option<(usize, (i32, f64))> {
        self.scenarios.iter().enumerate().find_map(|(at, &(_, stated))| Some((at, stated?)))
    }

    /// That of the stock's own rebuilding plan, for management that starts in this year.
    pub fn usual_target(&self, start_year: i32, stated: Option<(i32, f64)>) -> Target {
        let stated = stated.or(self.stated_plan().map(|(_, stated)| stated));
        let (year, chance) = stated.unwrap_or((self.years.last, 0.5));
        let year = if year < start_year { start_year + USUAL_PLAN - 1 } else { year };
        Target { start_year, year, chance }
    }

    /// With the target of the plan's own rebuilding rule, or else the usual one.
    pub fn option(&self, name: String, plan: Plan, since: &Since) -> ManagementOption {
        let open = since.first_open(self.usual_start);
        let (start_year, stated) = match &plan {
            Plan::Scenario(position) => (open, self.scenarios[*position].1),
            Plan::Proposal(proposal) => match proposal.goal {
                Goal::Rebuild { probability, year } => {
                    (proposal.start_year, Some((year, probability)))
                }
                _ => (proposal.start_year, None),
            },
            Plan::Since => (open, None),
        };
        self.judged(name, plan, since, self.usual_target(start_year, stated))
    }

    pub fn judged(
        &self,
        name: String,
        plan: Plan,
        since: &Since,
        target: Target,
    ) -> ManagementOption {
        let last_year = self.usual_last_year().max(target.start_year + LEAST_MANAGED - 1);
        let (since, seasons) = (since.clone(), Vec::new());
        let mut option = ManagementOption { name, plan, target, last_year, since, seasons };
        // A table of limits says nothing of the years after it, unless a rebuilding plan goes on.
        option.last_year = match option.proposal() {
            Some(Proposal { limits: Some(limits), start_year, goal, .. }) => {
                let end = start_year + limits.years as i32 - 1;
                if matches!(goal, Goal::Rebuild { .. }) { end.max(target.year) } else { end }
            }
            _ => last_year.max(target.year),
        };
        option
    }

    /// The years that the scenarios cover, which go on past any updates.
    pub fn scenario_years(&self, since: &Since) -> Years {
        let after = since.updates.last_year().filter(|&last| last >= self.years.last);
        Years { last: after.map_or(self.years.last, |last| last + USUAL_PLAN), ..self.years }
    }
}
