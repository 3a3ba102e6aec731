//! Drawing observations from a model.

use crate::assessment::Assessment;
use crate::model::Model;
use crate::random::{lognormal, multinomial};
use rand::Rng;

/// Replaces every observation by a draw around the model's prediction at `values`: lognormal
/// with its own CV, or a multinomial sample of its own number of fish.
pub fn observe(assessment: &mut Assessment, values: &[f64], random: &mut impl Rng) {
    let mut model = Model::new(assessment);
    model.objective(values);
    let (mut removal_fits, mut index_fits) = (model.removal_fits(), model.index_fits());
    let mut series_count = 0;
    for fleet in &mut assessment.fleets {
        let removals = fleet.removals.iter_mut().flat_map(|series| &mut series.years);
        for (removal, fit) in removals.filter(|removal| removal.dead() > 0.0).zip(&mut removal_fits)
        {
            let released = fit.predicted / removal.release_mortality;
            removal.observed.value = released * lognormal(removal.observed.cv, random);
        }
        for (observed, fit) in
            fleet.index.iter_mut().flat_map(|index| &mut index.years).zip(&mut index_fits)
        {
            observed.value = fit.predicted * lognormal(observed.cv, random);
        }
        for series in &mut fleet.compositions {
            for (index, row) in series.rows.iter_mut().enumerate() {
                let expected =
                    &model.predicted_composition(series_count, index)[..row.proportions.len()];
                row.proportions.copy_from_slice(expected);
                multinomial(&mut row.proportions, row.fish, random);
            }
            series_count += 1;
        }
    }
}
