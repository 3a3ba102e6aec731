//! What a fit says when all is not well.

#![allow(deprecated, reason = "these reach the presentation by its released names")]

use crate::random_model::random_tables;
use crate::support::{Tables, assert_close, assert_mentions, full_fit, quick_fit, seeded};
use otolith::fit::{Convergence, FitOptions, GRADIENT_TOLERANCE, Stage, fit};
use otolith::report::{Summary, Weights, plain_text, result_files};
use proptest::prelude::*;

/// The survey sees one age alone, so its selectivity and its catchability trade off exactly.
pub fn confounded() -> Tables {
    let tables = Tables::example().edit("age_compositions", |cells| cells[0] != "survey");
    let tables = tables.replace("selectivity", "survey,logistic,,", "survey,logistic,1,");
    let tables = tables.row("parameters", "selectivity.survey.slope", "2,no,,,,,");
    tables.row("parameters", "selectivity.survey.a50", "1,yes,-3,5,,,")
}

#[test]
fn confounded_parameters_are_named_and_the_fit_has_not_converged() {
    let results = full_fit(&confounded().open());
    assert_eq!((results.converged, results.convergence), (false, Convergence::NotPositiveDefinite));
    assert_eq!(results.inestimable, ["index.survey.log_q", "selectivity.survey.a50"]);
    assert!(
        results.warnings[0].starts_with("The fit did not converge")
            && results.standard_errors.is_empty()
    );
}

#[test]
fn a_parameter_at_a_bound_is_named_and_has_no_error() {
    let results =
        Tables::example().row("parameters", "selectivity.survey.a50", "3,yes,2.5,9,,,").fit();
    assert_eq!(
        (&results.at_bound[..], results.parameters["selectivity.survey.a50"]),
        (&["selectivity.survey.a50".to_owned()][..], 2.5)
    );
    assert!(!results.standard_errors.contains_key("selectivity.survey.a50"));
    assert_mentions(&results.warnings, "At a bound");
}

#[test]
fn a_parameter_that_no_data_touch_is_held_and_named() {
    let tables = Tables::example()
        .without(&["length_compositions"])
        .edit("removals", |cells| cells[0] != "discards");
    let results = tables.row("parameters", "growth.population.cv", "0.2,yes,0.05,0.4,,,").fit();
    assert_eq!(
        (&results.inestimable[..], results.parameters["growth.population.cv"]),
        (&["growth.population.cv".to_owned()][..], 0.2)
    );
    assert_mentions(&results.warnings, "Cannot be estimated");
}

#[test]
fn a_stock_too_small_for_its_removals_says_so() {
    let results =
        quick_fit(&Tables::example().row("parameters", "recruitment.log_r0", "6,no,,,,,").open());
    assert_mentions(&results.warnings, "could not match the removals");
}

#[test]
fn a_fit_started_from_its_own_estimates_stays_there_cheaply() {
    let mut assessment = Tables::example().open().assessment;
    let mut stages = Vec::new();
    let first =
        fit(&assessment, FitOptions::default(), &mut |progress| stages.push(progress.stage));
    stages.dedup();
    assert_eq!(
        stages,
        [Stage::Scale, Stage::Recruitment, Stage::Selectivity, Stage::All, Stage::Hessian]
    );
    for (parameter, &value) in assessment.parameters.iter_mut().zip(&first.values) {
        (parameter.value, parameter.has_start) = (value, true);
    }
    let second = fit(&assessment, FitOptions::without_hessian(), &mut |_| {});
    assert_close("objective", second.objective, first.objective, 1e-12);
    assert!(second.converged() && second.evaluations < 10, "{}", second.evaluations);
}

/// The survey's selectivity is made to want its peak between two ages, on the maximum's kink.
#[test]
fn an_optimum_where_two_ages_tie_for_the_peak_converges() {
    let tables =
        Tables::example().replace("selectivity", "survey,logistic,,", "survey,double_logistic,,");
    let ties = (0..12).filter(|step| {
        // A fixed catchability leaves the curve's scale to its peak alone.
        let log_q = format!("{},no,,,,,", -14.6 + 0.1 * f64::from(*step));
        let opened = tables.clone().row("parameters", "index.survey.log_q", &log_q).open();
        let found = fit(&opened.assessment, FitOptions::default(), &mut |_| {});
        assert!(found.converged(), "log_q {log_q}: {:?}", found.convergence);
        let mut state = otolith::model::State::new(&opened.assessment);
        state.run(&found.values);
        state.selectivity(3, 0).iter().filter(|&&share| share > 1.0 - 2e-5).count() == 2
    });
    assert!(ties.count() > 0, "no case reached a tie, so none tests it");
}

#[test]
fn with_everything_fixed_the_model_is_only_evaluated() {
    let mut opened = Tables::example().open();
    opened.assessment.parameters.iter_mut().for_each(|parameter| parameter.estimate = false);
    let results = full_fit(&opened);
    assert!(
        results.converged && results.estimated_parameters == 0 && results.objective.is_finite()
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    /// The data of these models are nonsense, which is the hardest kind to fit.
    #[test]
    fn any_model_ends_in_an_honest_report(seed: u64) {
        let opened = random_tables(seed).open();
        let results = full_fit(&opened);
        let summary = Summary::new(&opened.assessment, &results, Weights::Pounds, None);
        prop_assert_eq!(results.converged, !plain_text(&summary).contains("did not converge"));
        prop_assert!(!results.converged || results.max_gradient < GRADIENT_TOLERANCE);
        for parameter in opened.assessment.parameters.iter().filter(|parameter| !parameter.estimate && parameter.role != otolith::assessment::Role::DerivedF) {
            prop_assert_eq!(results.parameters[&parameter.name], parameter.value);
        }
        for file in result_files(&results, &summary.figures) {
            prop_assert!(!String::from_utf8(file.bytes).unwrap().contains("NaN"), "{}", file.name);
        }
    }
}
