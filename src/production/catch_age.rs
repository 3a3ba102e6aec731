//! A catch-age assessment's data, as a production model needs them.

use super::{Index, Loss, Reading, Stock};
use crate::assessment::{Assessment, Measure, Problem, Read, Unit};
use crate::model::Model;

/// Removals and indices in weight. Numbers are weighed by the mean weight of the fish that the
/// fleet caught in that year, as fitted with these parameter `values`.
pub fn in_weight(assessment: &Assessment, values: &[f64]) -> Read<Stock> {
    let mut model = Model::new(assessment);
    model.objective(values);
    let (state, years) = (model.state(), assessment.years);
    let gutted = assessment.life.gutted_weight_ratio;
    let unit = Some(assessment.reference.yield_unit).filter(|unit| unit.is_weight());
    let unit = unit.unwrap_or(Unit::Tonnes);
    let (mut catch, mut indices) = (vec![0.0; years.count()], Vec::new());
    for (position, fleet) in assessment.fleets.iter().enumerate() {
        let fish_kg = |year: i32| {
            let (fish, kg) = state.selected(assessment, position, year);
            kg / fish
        };
        for (year, log_f) in assessment.efforts(position) {
            let observed = fleet.removals.as_ref().and_then(|series| {
                let dead = fleet.fished_years().find(|each| each.observed.year == year)?.dead();
                let amount = dead / series.unit.scale(gutted);
                Some(if series.unit.is_weight() { amount } else { amount * fish_kg(year) })
            });
            // A year whose F follows from others has only the model's own catch.
            let fitted = || state.exponential(log_f) * state.selected(assessment, position, year).1;
            catch[years.offset(year)] += observed.unwrap_or_else(fitted) * unit.scale(gutted);
        }
        let Some(series) = &fleet.index else { continue };
        let readings = series.years.iter().map(|seen| {
            let weight = if series.measure == Measure::Numbers { fish_kg(seen.year) } else { 1.0 };
            // Steps in catchability that the catch-age model estimates are taken out.
            let step =
                state.exponential(series.log_q_in(seen.year)) / state.exponential(series.log_q);
            Reading { year: seen.year, value: seen.value * weight / step, cv: Some(seen.cv) }
        });
        let rise = series.catchability.rise;
        indices.push(Index {
            weighting: series.weighting,
            q_rise: rise.map_or(0.0, |(_, rate)| values[rate]),
            q_rises_until: rise.map(|(years, _)| years.last),
            ..Index::new(&fleet.id, &fleet.name, readings.collect())
        });
    }
    let content = Stock {
        source: assessment.source.clone(),
        msst: assessment.msst_share(),
        unit: Some(unit),
        loss: Loss::Lognormal,
        ..Stock::new(&assessment.name, years, catch, indices)
    };
    let note = "The removals and indices are the assessment's, with numbers turned into weight by \
                the catch-age model's mean weights.";
    Read { content, notes: vec![Problem::new(note)], defaults: Vec::new() }
}
