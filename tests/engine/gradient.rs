//! The hand-written gradient against central differences.

use crate::random_model::random_tables;
use crate::support::seeded;
use otolith::model::Model;
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn agrees_with_central_differences_on_random_models(seed: u64, is_anchored: bool, is_unsustainable: bool) {
        let mut assessment = random_tables(seed).open().assessment;
        // This takes an anchored R0 past infinity.
        if is_anchored && is_unsustainable && assessment.set("initial_f", 2.0).is_ok() {
            let _ = assessment.set("recruitment.steepness", 0.3);
        }
        let (mut model, values) = (Model::new(&assessment), assessment.values());
        model.anchor(is_anchored);
        let (objective, gradient) = model.gradient(&values);
        let gradient = gradient.to_vec();
        prop_assert!(objective.is_finite());
        for (id, parameter) in assessment.parameters.iter().enumerate() {
            let step = 1e-6 * values[id].abs().max(1.0);
            let [above, below] = [step, -step].map(|step| {
                let mut moved = values.clone();
                moved[id] += step;
                model.objective(&moved)
            });
            let difference = (above - below) / (2.0 * step);
            // The second term is the rounding error of the difference itself.
            let tolerance = 1e-6 * difference.abs() + 2e-14 * (objective.abs() + 1e3) / step;
            prop_assert!((gradient[id] - difference).abs() <= tolerance, "{}: {} against {difference}", parameter.name, gradient[id]);
        }
        // No adjoint or cache is left over from one evaluation to the next.
        prop_assert_eq!(model.gradient(&values), (objective, &gradient[..]));
    }

    #[test]
    fn a_parameter_called_uninformed_has_no_effect_but_its_priors(seed: u64) {
        let mut assessment = random_tables(seed).open().assessment;
        assessment.parameters.iter_mut().for_each(|parameter| parameter.prior = None);
        let mut model = Model::new(&assessment);
        let (_, gradient) = model.gradient(&assessment.values());
        for (id, is_informed) in assessment.informed_parameters().into_iter().enumerate() {
            prop_assert!(is_informed || gradient[id] == 0.0, "{}: {}", assessment.parameters[id].name, gradient[id]);
        }
    }
}
