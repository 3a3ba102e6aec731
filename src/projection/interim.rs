//! The catches since the assessment, which are counted as its history was.

use super::rebuilding;
use super::stock::dead;
use crate::assessment::{
    Assessment, Directive, FleetKind, Measure, Rule, Scenarios, Updates, Years,
};
use crate::model::State;

/// How each fleet's recent removals were rescaled. A catch of several fleets is taken to be shared
/// as their reported catches recently were.
pub(crate) struct Rescaling<'a> {
    reported: &'a Assessment,
    changed: &'a Assessment,
    state: State,
}

impl<'a> Rescaling<'a> {
    /// `values` are the parameters of the changed fit. `None` where no fleet differs.
    pub fn new([reported, changed]: [&'a Assessment; 2], values: &[f64]) -> Option<Self> {
        (reported.fleets != changed.fleets).then(|| {
            let mut state = State::new(changed);
            state.run(values);
            Self { reported, changed, state }
        })
    }

    /// The catches of the years before management starts.
    pub fn interim(&self, scenarios: &mut Scenarios) {
        let start_year = rebuilding::Options::usual(self.changed, scenarios).start_year;
        let is_weight = self.changed.reference.yield_unit.is_weight();
        let landed = if is_weight { Measure::Weight } else { Measure::Numbers };
        let lists = scenarios.list.iter_mut().map(|scenario| &mut scenario.directives);
        let rows = lists.chain([&mut scenarios.interim]).flatten();
        for Directive { rule, fleets, .. } in rows.filter(|row| row.from_year < start_year) {
            let (amount, kind, measure) = match rule {
                Rule::Landings(amount) => (amount, FleetKind::Landings, landed),
                Rule::Discards(amount) => (amount, FleetKind::Discards, Measure::Numbers),
                _ => continue,
            };
            *amount *= self.factor(kind, fleets.as_deref(), measure);
        }
    }

    pub fn updates(&self, updates: &mut Updates) {
        for catch in &mut updates.catches {
            catch.amount *= self.factor(catch.kind, Some(&catch.fleets), catch.measure);
        }
    }

    fn factor(&self, kind: FleetKind, fleets: Option<&[usize]>, measure: Measure) -> f64 {
        let Self { reported, changed, state } = self;
        let Years { last, .. } = changed.years;
        let recent = Years { first: last + 1 - changed.reference.recent_years as i32, last };
        let counts = |fleet: &usize| {
            changed.fleets[*fleet].kind == kind && fleets.is_none_or(|named| named.contains(fleet))
        };
        let total = |assessment, years| -> f64 {
            let counted = (0..changed.fleets.len()).filter(counts);
            counted.map(|fleet| dead(assessment, state, (fleet, years), measure)).sum()
        };
        // A fishery that was lately closed has only its earlier catches to go by.
        let years = [recent, changed.years].into_iter().find(|&span| total(reported, span) > 0.0);
        years.map_or(1.0, |years| total(changed, years) / total(reported, years))
    }
}
