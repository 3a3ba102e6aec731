//! The catches since the assessment, which are counted as its history was.

use super::rebuilding;
use crate::assessment::{Assessment, Directive, FleetKind, Rule, Scenarios, Years};
use crate::model::State;

/// Rescales the catches of the years before management starts, as each fleet's recent removals
/// were rescaled from `reported` to `changed`. `values` are the parameters of the changed fit.
///
/// A catch of several fleets is taken to be shared as their reported catches recently were.
pub(crate) fn rescale_interim(scenarios: &mut Scenarios, stocks: [&Assessment; 2], values: &[f64]) {
    let [reported, changed] = stocks;
    let start_year = rebuilding::Options::usual(changed, scenarios).start_year;
    let mut state = State::new(changed);
    state.run(values);
    let Years { last, .. } = changed.years;
    let recent = Years { first: last + 1 - changed.reference.recent_years as i32, last };
    let lists = scenarios.list.iter_mut().map(|scenario| &mut scenario.directives);
    for Directive { from_year, rule, fleets, .. } in lists.chain([&mut scenarios.interim]).flatten()
    {
        let (amount, kind) = match rule {
            Rule::Landings(amount) if *from_year < start_year => (amount, FleetKind::Landings),
            Rule::Discards(amount) if *from_year < start_year => (amount, FleetKind::Discards),
            _ => continue,
        };
        let counts = |fleet: &usize| {
            changed.fleets[*fleet].kind == kind
                && fleets.as_ref().is_none_or(|named| named.contains(fleet))
        };
        let total = |assessment, years| -> f64 {
            let counted = (0..changed.fleets.len()).filter(counts);
            counted.map(|fleet| dead(assessment, &state, fleet, years)).sum()
        };
        // A fishery that was lately closed has only its earlier catches to go by.
        let years = [recent, changed.years].into_iter().find(|&span| total(reported, span) > 0.0);
        *amount *= years.map_or(1.0, |years| total(changed, years) / total(reported, years));
    }
}

/// A fleet's dead fish as a rule counts them: landings in the yield unit, and discards in number.
fn dead(assessment: &Assessment, state: &State, position: usize, years: Years) -> f64 {
    let (fleet, gutted) = (&assessment.fleets[position], assessment.life.gutted_weight_ratio);
    let Some(series) = &fleet.removals else { return 0.0 };
    let removals = fleet.fished_years().filter(|removal| years.contains(removal.observed.year));
    let amounts = removals.map(|removal| {
        let (selected, selected_kg) = state.selected(assessment, position, removal.observed.year);
        let (amount, fish_kg) =
            (removal.dead() / series.unit.scale(gutted), selected_kg / selected);
        let fish = if series.unit.is_weight() { amount / fish_kg } else { amount };
        match fleet.kind {
            FleetKind::Discards => fish,
            _ => assessment.reference.yield_unit.amount(fish, fish * fish_kg, gutted),
        }
    });
    amounts.sum()
}
