//! Drawing observations from a model.

use crate::assessment::Assessment;
use crate::model::Model;
use rand::Rng;
use rand_distr::{Binomial, Distribution, StandardNormal};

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
                multinomial(expected, row.fish, random, &mut row.proportions);
            }
            series_count += 1;
        }
    }
}

/// A factor whose median is 1, as the likelihood assumes.
fn lognormal(cv: f64, random: &mut impl Rng) -> f64 {
    let score: f64 = StandardNormal.sample(random);
    libm::exp(score * libm::log1p(cv * cv).sqrt())
}

/// The proportions in a sample of `fish`, drawn as a chain of binomials.
fn multinomial(expected: &[f64], fish: f64, random: &mut impl Rng, proportions: &mut [f64]) {
    let size = fish.round().max(1.0);
    let (mut left, mut chance_left) = (size as u64, expected.iter().sum::<f64>());
    for (proportion, chance) in proportions.iter_mut().zip(expected) {
        let drawn =
            Binomial::new(left, chance / chance_left).map_or(left, |law| law.sample(random));
        *proportion = drawn as f64 / size;
        (left, chance_left) = (left - drawn, chance_left - chance);
    }
}
