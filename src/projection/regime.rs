//! A scenario's rows, resolved into the rule that governs each fleet in each year.

use super::measures::Measures;
use super::stock::fishing_fleets;
use crate::assessment::{Assessment, Directive, Rule, Variation, Years};

/// Fleets under one rule, as positions among those that a projection has.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub fleets: Vec<usize>,
    pub rule: Rule,
    /// A confined rule is about its own fleets; the other is about the whole fishery.
    pub is_confined: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Regime {
    from_year: i32,
    /// The first holds the fleets that no confined rule has taken.
    pub groups: Vec<Group>,
    /// As positions among the assessment's years.
    pub recruitment: Option<std::ops::RangeInclusive<usize>>,
    pub variation: Variation,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    pub first_year: i32,
    regimes: Vec<Regime>,
    /// Whether any rule is confined. Then each fleet's yield is by its own weights.
    pub is_by_fleet: bool,
    /// The starting ages whose year of recruitment had no deviation.
    pub unseen_ages: Vec<usize>,
    /// The last projected year whose F a later rule looks back on.
    pub remembers_until: Option<i32>,
    pub rebuild_f: f64,
    /// Each replicate's own value for the last regime's F or landings, in place of the rule's.
    pub solved_values: Option<Vec<f64>>,
    /// A proposal's, with the names and kinds of the fleets that it adds.
    pub measures: Option<Measures>,
    pub added_fleets: Vec<(String, &'static str)>,
}

impl Plan {
    pub fn new(assessment: &Assessment, directives: &[Directive], first_year: i32) -> Self {
        let positions: Vec<usize> = fishing_fleets(assessment).collect();
        let general =
            |rule| vec![Group { fleets: (0..positions.len()).collect(), rule, is_confined: false }];
        let offsets = |years: Years| {
            assessment.years.offset(years.first)..=assessment.years.offset(years.last)
        };
        // A choice of variation holds for the whole scenario unless a later row changes it.
        let chosen = directives.iter().find_map(|directive| directive.variation);
        let (groups, variation) =
            (general(Rule::CurrentF(1.0)), chosen.unwrap_or(Variation::Lognormal));
        let mut regime = Regime { from_year: i32::MIN, groups, recruitment: None, variation };
        let mut regimes = vec![regime.clone()];
        for directive in directives {
            let recruitment = directive.recruitment.map(offsets);
            if let Some(named) = &directive.fleets {
                let found = named.iter().filter_map(|fleet| positions.binary_search(fleet).ok());
                let fleets: Vec<usize> = found.collect();
                for group in &mut regime.groups {
                    group.fleets.retain(|fleet| !fleets.contains(fleet));
                }
                regime.groups.push(Group { fleets, rule: directive.rule, is_confined: true });
                regime.recruitment = recruitment.or(regime.recruitment);
            } else {
                (regime.groups, regime.recruitment) = (general(directive.rule), recruitment);
            }
            (regime.from_year, regime.variation) =
                (directive.from_year, directive.variation.unwrap_or(regime.variation));
            regimes.push(regime.clone());
        }
        let is_unseen = |age: &usize| {
            let born = first_year - *age as i32;
            assessment.years.contains(born)
                && assessment.recruitment.deviations.iter().all(|&(year, _)| year != born)
        };
        let remembered = directives.iter().filter_map(|directive| match directive.rule {
            Rule::MeanF(years) => Some(years.last),
            _ => None,
        });
        Self {
            first_year,
            regimes,
            is_by_fleet: directives.iter().any(|directive| directive.fleets.is_some()),
            unseen_ages: (1..assessment.life.age_count() - 1).filter(is_unseen).collect(),
            remembers_until: remembered.max(),
            ..Self::default()
        }
    }

    /// The regime of a year, and whether it is the last.
    pub fn regime(&self, year: i32) -> (&Regime, bool) {
        let position =
            self.regimes.iter().rposition(|regime| regime.from_year <= year).unwrap_or(0);
        (&self.regimes[position], position + 1 == self.regimes.len())
    }

    /// The same plan, with one rule for all fleets from a year on.
    pub fn overruled(&self, year: i32, rule: Rule) -> Self {
        let mut plan = self.clone();
        let later = plan.regimes.iter_mut().filter(|regime| regime.from_year >= year);
        later.flat_map(|regime| &mut regime.groups).for_each(|group| group.rule = rule);
        plan
    }
}
