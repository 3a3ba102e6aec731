//! The weights of pooled years, where a sample's prediction leaves them open.
//!
//! Neighbouring years look so alike that many mixtures give one prediction, but each pulls the year
//! classes another way. BAM's own weights leave no pull at its estimates, which decides among them.

use super::compare::scaled;
use super::draft::Draft;
use super::pooling::{not_negative_fit, sizeable};
use crate::assessment::{Assessment, Role};
use crate::fit::estimated_parameters;
use crate::model::Model;

/// A slope that rounding can leave counts like a difference in a proportion that it can.
const SLOPE_WEIGHT: f64 = 2e-5;
const NUDGE: f64 = 1e-5;
/// Each is a year of a pooled row, and costs a gradient.
const MOST_WEIGHTS: usize = 400;

/// A row's fleet, its series within the fleet and among all, and its position.
struct Place {
    fleet: usize,
    series: usize,
    counted: usize,
    row: usize,
}

fn pooled_rows(assessment: &Assessment) -> Vec<Place> {
    let fleets = assessment.fleets.iter().map(|fleet| fleet.compositions.iter().enumerate());
    let all = fleets.enumerate().flat_map(|(fleet, all)| all.map(move |series| (fleet, series)));
    let places = all.enumerate().flat_map(|(counted, (fleet, (series, samples)))| {
        let pooled = samples.rows.iter().enumerate().filter(|(_, row)| row.pooled_years.len() > 1);
        pooled.map(move |(row, _)| Place { fleet, series, counted, row })
    });
    places.collect()
}

/// What the weights must meet: each pooled row's prediction, and then the slope in each parameter
/// that has no prior to confuse it.
fn conditions(assessment: &Assessment, places: &[Place]) -> (Vec<Vec<f64>>, Vec<f64>) {
    let mut model = Model::new(assessment);
    let gradient = model.gradient(&assessment.values()).1.to_vec();
    let roles = [Role::RecruitDeviation, Role::InitialAgeDeviation, Role::LogF];
    let ids = estimated_parameters(assessment).into_iter();
    let ids = ids.filter(|&id| roles.contains(&assessment.parameters[id].role));
    let shares = places.iter().map(|at| model.predicted_composition(at.counted, at.row).to_vec());
    (shares.collect(), ids.map(|id| SLOPE_WEIGHT * gradient[id]).collect())
}

impl Draft {
    /// Returns whether it changed any weights.
    pub fn balance_pooled_years(&mut self, assessment: &Assessment) -> bool {
        let (places, years) = (pooled_rows(assessment), assessment.years);
        if places.is_empty() || places.len() * years.count() > MOST_WEIGHTS {
            return false;
        }
        let (predicted, slopes) = conditions(assessment, &places);
        let mut columns = Vec::new();
        for (position, &Place { fleet, series, row, .. }) in places.iter().enumerate() {
            let given = &assessment.fleets[fleet].compositions[series].rows[row].pooled_years;
            let mut moved = assessment.clone();
            for year in years.iter() {
                let rest = given.iter().map(|&(year, weight)| (year, weight * (1.0 - NUDGE)));
                let sample = &mut moved.fleets[fleet].compositions[series].rows[row];
                sample.pooled_years = rest.chain([(year, NUDGE)]).collect();
                let (nudged, nudged_slopes) = conditions(&moved, &places);
                // This row's prediction from the year alone, and how the year turns the slopes.
                let mut column = Vec::new();
                for (row, (before, after)) in predicted.iter().zip(nudged).enumerate() {
                    let alone = |(p, q)| if row == position { p + (q - p) / NUDGE } else { 0.0 };
                    column.extend(before.iter().zip(after).map(alone));
                }
                column.extend(slopes.iter().zip(nudged_slopes).map(|(p, q)| (q - p) / NUDGE));
                columns.push(column);
            }
        }
        let wanted = [predicted.concat(), scaled(&slopes, -1.0)].concat();
        let weights = not_negative_fit(&Vec::from_iter(columns.iter().map(Vec::as_slice)), &wanted);
        for (at, weights) in places.iter().zip(weights.chunks(years.count())) {
            let data = assessment.fleets[at.fleet].compositions[at.series].bins.kind();
            let samples = self.gears[at.fleet].samples.iter_mut().find(|one| one.data() == data);
            if let Some(row) = samples.and_then(|series| series.rows.get_mut(at.row)) {
                row.pooled = sizeable(0.., weights);
            }
        }
        true
    }
}
