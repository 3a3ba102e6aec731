//! A scenario's rows, resolved into the rule that governs each fleet in each year.

use super::measures::{Measures, Target};
use super::stock::fishing_fleets;
use super::year::Quota;
use crate::assessment::{Assessment, Directive, Rule, Variation, Years};

/// Fleets under one rule, as positions among those that a projection has.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub fleets: Vec<usize>,
    pub harvest: Harvest,
    /// A confined rule is about its own fleets; the other is about the whole fishery.
    pub is_confined: bool,
}

/// How hard a group fishes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Harvest {
    Rule(Rule),
    Quota(Quota),
    /// Each fleet keeps its F of the year before.
    AsLastYear,
}

/// Discard fleets of which a year's updates say nothing. They follow their sector's effort.
#[derive(Clone, Debug, Default)]
pub(super) struct Unlisted {
    pub fleets: Vec<usize>,
    /// Whether they also never fall below their latest F.
    pub go_on: bool,
}

impl Group {
    pub fn as_last_year(fleets: Vec<usize>) -> Self {
        Self { fleets, harvest: Harvest::AsLastYear, is_confined: true }
    }

    /// Whether it is told how many fish it discards.
    pub fn has_stated_discards(&self) -> bool {
        matches!(
            self.harvest,
            Harvest::Rule(Rule::Discards(_)) | Harvest::Quota(Quota { is_landings: false, .. })
        )
    }
}

#[derive(Clone, Debug)]
pub(super) struct Regime {
    pub from_year: i32,
    /// The first holds the fleets that no confined rule has taken.
    pub groups: Vec<Group>,
    /// As positions among the assessment's years.
    pub recruitment: Option<std::ops::RangeInclusive<usize>>,
    pub variation: Variation,
    pub unlisted: Unlisted,
    /// In the years since the assessment, it takes the place of the plan's.
    pub is_by_fleet: bool,
}

/// The first year of a `rebuild` rule, the chance that it asks for, and its target year.
pub(super) type RebuildTarget = (i32, f64, i32);

#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    pub first_year: i32,
    regimes: Vec<Regime>,
    /// One for each of the first years, which nothing can change any more.
    pub since: Vec<Regime>,
    /// Whether any rule is confined. Then each fleet's yield is by its own weights.
    pub is_by_fleet: bool,
    /// The starting ages whose year of recruitment had no deviation.
    pub unseen_ages: Vec<usize>,
    /// The last projected year whose F a later rule looks back on.
    pub remembers_until: Option<i32>,
    pub rebuild: Option<RebuildTarget>,
    pub rebuild_f: f64,
    /// Each replicate's own value for the last regime's F or landings, in place of the rule's.
    pub solved_values: Option<Vec<f64>>,
    pub measures: Option<Measures>,
}

impl Plan {
    pub fn new(assessment: &Assessment, directives: &[Directive], first_year: i32) -> Self {
        let positions: Vec<usize> = fishing_fleets(assessment).map(|(at, _)| at).collect();
        let general = |rule| {
            let (fleets, harvest) = ((0..positions.len()).collect(), Harvest::Rule(rule));
            vec![Group { fleets, harvest, is_confined: false }]
        };
        let offsets = |years: Years| {
            assessment.years.offset(years.first)..=assessment.years.offset(years.last)
        };
        // A choice of variation holds for the whole scenario unless a later row changes it.
        let chosen = directives.iter().find_map(|directive| directive.variation);
        let variation = chosen.unwrap_or(Variation::Lognormal);
        let groups = general(Rule::CurrentF(1.0));
        let (recruitment, unlisted, is_by_fleet) = Default::default();
        let mut regime =
            Regime { from_year: i32::MIN, groups, recruitment, variation, unlisted, is_by_fleet };
        let mut regimes = vec![regime.clone()];
        for directive in directives {
            let recruitment = directive.recruitment.map(offsets);
            if let Some(named) = &directive.fleets {
                let found = named.iter().filter_map(|fleet| positions.binary_search(fleet).ok());
                let fleets: Vec<usize> = found.collect();
                for group in &mut regime.groups {
                    group.fleets.retain(|fleet| !fleets.contains(fleet));
                }
                let harvest = Harvest::Rule(directive.rule);
                regime.groups.push(Group { fleets, harvest, is_confined: true });
                regime.recruitment = recruitment.or(regime.recruitment);
            } else {
                (regime.groups, regime.recruitment) = (general(directive.rule), recruitment);
            }
            regime.from_year = directive.from_year;
            regime.variation = directive.variation.unwrap_or(regime.variation);
            regimes.push(regime.clone());
        }
        let is_unseen = |age: &usize| {
            let born = first_year - *age as i32;
            assessment.years.contains(born)
                && assessment.recruitment.deviations.iter().all(|&(year, _)| year != born)
        };
        let mut plan = Self { first_year, regimes, ..Self::default() };
        plan.unseen_ages = (1..assessment.life.age_count() - 1).filter(is_unseen).collect();
        for &Directive { from_year, rule, ref fleets, .. } in directives {
            plan.is_by_fleet |= fleets.is_some();
            if let Rule::MeanF(years) = rule {
                plan.remembers_until = plan.remembers_until.max(Some(years.last));
            } else if let Rule::Rebuild { probability, year } = rule {
                plan.rebuild.get_or_insert((from_year, probability, year));
            }
        }
        plan
    }

    /// The regime of a year, and whether it is the last.
    pub fn regime(&self, year: i32) -> (&Regime, bool) {
        let step = usize::try_from(year - self.first_year).ok();
        if let Some(past) = step.and_then(|step| self.since.get(step)) {
            return (past, false);
        }
        let at = self.regimes.iter().rposition(|regime| regime.from_year <= year).unwrap_or(0);
        (&self.regimes[at], at + 1 == self.regimes.len())
    }

    /// The first year that its own rows govern.
    pub fn first_open(&self) -> i32 {
        self.first_year + self.since.len() as i32
    }

    /// The first year of its proposal, if it is one's.
    pub fn managed_from(&self) -> i32 {
        self.measures.as_ref().map_or(self.first_open(), |measures| measures.from_year)
    }

    /// Has its proposal aim for these in its first years, whatever its goal.
    pub fn settle(&mut self, targets: Vec<Target>) {
        if let Some(measures) = &mut self.measures {
            measures.settled = targets;
        }
    }

    /// Whether a year's fishing may depend on the efforts of earlier ones.
    pub fn looks_back(&self) -> bool {
        !self.since.is_empty() || self.measures.as_ref().is_some_and(|all| all.discards_go_on)
    }

    /// The same plan, with one rule for all fleets from a year on.
    pub fn overruled(&self, year: i32, rule: Rule) -> Self {
        let mut plan = self.clone();
        let later = plan.regimes.iter_mut().filter(|regime| regime.from_year >= year);
        let groups = later.flat_map(|regime| &mut regime.groups);
        groups.for_each(|group| group.harvest = Harvest::Rule(rule));
        plan
    }
}
