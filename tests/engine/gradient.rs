//! The hand-written gradient against central differences.

use crate::options::variants;
use crate::random_model::random_tables;
use crate::support::{assert_close, seeded};
use otolith::assessment::{Assessment, CurveForm, Keyword, Role, SelectivityForm};
use otolith::model::Model;
use proptest::prelude::*;

/// A form's parameters that the random tables do not know start from defaults, which are moved a
/// little. On a whole age two ages can tie for a curve's peak, and the objective then has no slope.
fn random_assessment(seed: u64) -> Assessment {
    let mut opened = random_tables(seed).open();
    for parameter in &mut opened.assessment.parameters {
        let is_default = opened.defaults.iter().any(|chosen| chosen.name == parameter.name);
        if is_default && parameter.role == Role::Selectivity {
            parameter.value += 0.0137;
        }
    }
    opened.assessment
}

/// The parameters in which the gradient is wrong.
fn mismatches(assessment: &Assessment, model: &mut Model, values: &[f64]) -> Vec<String> {
    let (objective, gradient) = model.gradient(values);
    let (gradient, mut wrong) = (gradient.to_vec(), Vec::new());
    assert!(objective.is_finite());
    for (id, parameter) in assessment.parameters.iter().enumerate() {
        // The curve jumps there, so the reader refuses to estimate it.
        let mut parts = CurveForm::WORDS.iter().flat_map(|(_, form)| form.parameters());
        let jumps = parts.any(|part| part.jumps && parameter.name.ends_with(part.name));
        if jumps && values[id].fract() == 0.0 {
            continue;
        }
        let step = 1e-6 * values[id].abs().max(1.0);
        let [above, below] = [step, -step].map(|step| {
            let mut moved = values.to_vec();
            moved[id] += step;
            model.objective(&moved)
        });
        let difference = (above - below) / (2.0 * step);
        // The second term is the rounding error of the difference itself.
        let tolerance = 1e-6 * difference.abs() + 2e-14 * (objective.abs() + 1e3) / step;
        let agrees = (gradient[id] - difference).abs() <= tolerance;
        if !agrees {
            wrong.push(format!("{}: {} against {difference}", parameter.name, gradient[id]));
        }
    }
    // No adjoint or cache is left over from one evaluation to the next.
    assert_eq!(model.gradient(values), (objective, &gradient[..]));
    wrong
}

#[test]
fn agrees_with_central_differences_for_each_option() {
    for variant in variants::all(1.0) {
        let assessment = variant.tables.open().assessment;
        let (mut model, values) = (Model::new(&assessment), variant.true_values(&assessment));
        assert_eq!(mismatches(&assessment, &mut model, &values), [""; 0], "{}", variant.name);
        let gradient = model.gradient(&values).1;
        for (name, _) in &variant.particular {
            assert_ne!(gradient[assessment.parameter_id(name).unwrap()], 0.0, "{name}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn agrees_with_central_differences_on_random_models(seed: u64, is_anchored: bool, is_unsustainable: bool) {
        let mut assessment = random_assessment(seed);
        // This takes an anchored R0 past infinity.
        if is_anchored && is_unsustainable && assessment.set("initial_f", 2.0).is_ok() {
            let _ = assessment.set("recruitment.steepness", 0.3);
        }
        let mut model = Model::new(&assessment);
        model.anchor(is_anchored);
        prop_assert_eq!(mismatches(&assessment, &mut model, &assessment.values()), [""; 0]);
    }

    /// That is the way in for a new form, and it checks each vector pass against its formula.
    #[test]
    fn a_curve_listed_apart_from_its_block_is_the_same_curve(seed: u64) {
        let held = random_assessment(seed);
        let mut listed = held.clone();
        for fleet in &mut listed.fleets {
            for (block, from) in fleet.blocks.iter_mut().zip(&held.fleet(&fleet.id).unwrap().blocks) {
                let curve = held.curve(held.fleet(&fleet.id).unwrap(), from);
                if curve.form != CurveForm::BelowSizeLimit {
                    listed.curves.insert((fleet.id.clone(), block.from_year), curve);
                    block.selectivity.form = SelectivityForm::Level;
                }
            }
        }
        let (mut model, values) = (Model::new(&listed), held.values());
        assert_close("objective", model.objective(&values), Model::new(&held).objective(&values), 1e-10);
        prop_assert_eq!(listed.informed_parameters(), held.informed_parameters());
        let expected = Model::new(&held).gradient(&values).1.to_vec();
        let steepest = expected.iter().fold(1.0, |most: f64, slope| most.max(slope.abs()));
        for (found, expected) in model.gradient(&values).1.iter().zip(expected) {
            prop_assert!((found - expected).abs() <= 1e-9 * expected.abs() + 1e-12 * steepest, "{found} against {expected}");
        }
    }

    #[test]
    fn the_terms_are_listed_once_each_and_sum_to_the_objective(seed: u64) {
        let assessment = random_assessment(seed);
        let mut model = Model::new(&assessment);
        let objective = model.objective(&assessment.values());
        let sum: f64 = assessment.likelihood_terms().iter().map(|term| model.term(term)).sum();
        // What is left over is the penalty on the mean recruitment deviation, which is no term.
        let deviations = assessment.recruitment.deviations.iter().map(|&(_, id)| &assessment.parameters[id]);
        let movable = deviations.clone().filter(|deviation| deviation.estimate).count();
        let shift = deviations.map(|deviation| deviation.value).sum::<f64>() / movable as f64;
        let penalty = if movable > 0 { 1000.0 * shift * shift } else { 0.0 };
        assert_close("sum", sum + penalty, objective, 1e-10);
    }

    #[test]
    fn a_parameter_called_uninformed_has_no_effect_but_its_priors(seed: u64) {
        let mut assessment = random_assessment(seed);
        assessment.parameters.iter_mut().for_each(|parameter| parameter.prior = None);
        let mut model = Model::new(&assessment);
        let (_, gradient) = model.gradient(&assessment.values());
        for (id, is_informed) in assessment.informed_parameters().into_iter().enumerate() {
            prop_assert!(is_informed || gradient[id] == 0.0, "{}: {}", assessment.parameters[id].name, gradient[id]);
        }
    }
}
