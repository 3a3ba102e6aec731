//! Total mortality from age samples.

use crate::support::{Tables, assert_close, assert_mentions, quick_fit};
use otolith::assessment::CompositionBins;
use otolith::catch_curve::{Unusable, catch_curves, chapman_robson, regression};
use otolith::diagnostics::Grade;
use otolith::fit::{FitOptions, fit};
use otolith::presentation::production::catch_curve_chapter;

#[test]
fn the_textbook_sample_gives_its_published_estimates() {
    let counts = [112.0, 45.0, 58.0, 12.0, 8.0];
    let (counted, line) = (chapman_robson(&counts).unwrap(), regression(&counts).unwrap());
    assert_close("survival", counted.survival, 0.494600, 1e-6);
    assert_close("Chapman-Robson Z", counted.z, 0.701826, 1e-6);
    assert_close("regression Z", line.z, 0.659987, 1e-6);
    assert_close("its standard error", line.standard_error, 0.136741, 4e-6);
}

#[test]
fn catch_rates_are_refused_as_counts_and_suit_the_regression() {
    let rates = [0.089, 0.070, 0.055, 0.024, 0.018, 0.023, 0.028];
    assert_eq!(chapman_robson(&rates), Err(Unusable::NotCounts));
    assert!(Unusable::NotCounts.to_string().contains("needs counts"));
    let in_thousandths = regression(&rates.map(|rate| 1000.0 * rate)).unwrap();
    assert_close("Z", regression(&rates).unwrap().z, in_thousandths.z, 1e-12);
}

#[test]
fn samples_that_make_no_curve_say_why() {
    assert_eq!(chapman_robson(&[]), Err(Unusable::TooFewAges));
    assert_eq!(chapman_robson(&[40.0, 0.0, 0.0]), Err(Unusable::TooFewAges));
    assert_eq!(regression(&[9.0, -1.0, 2.0]), Err(Unusable::NotACatch));
    let with_gap = regression(&[64.0, 32.0, 0.0, 8.0]).unwrap();
    assert_close("Z across an empty age", with_gap.z, std::f64::consts::LN_2, 1e-12);
}

#[test]
fn a_steady_stock_gives_its_z_by_year_and_by_cohort_despite_the_plus_group() {
    let (mut assessment, survival) = (Tables::example().open().assessment, libm::exp(-0.2));
    for fleet in &mut assessment.fleets {
        fleet.index = None;
        let is_ages = |bins: &CompositionBins| matches!(bins, CompositionBins::Ages { .. });
        let series = fleet.compositions.iter_mut().filter(|series| is_ages(&series.bins));
        for row in series.flat_map(|series| &mut series.rows) {
            let last = row.proportions.len() - 1;
            for (age, share) in row.proportions.iter_mut().enumerate() {
                *share = survival.powi(age as i32) * if age == last { 1.0 } else { 1.0 - survival };
            }
            row.fish = 5000.0;
        }
    }
    let fleets = catch_curves(&assessment, &assessment.values(), Some(3));
    assert!(fleets.iter().any(|fleet| fleet.years.len() > 3 && fleet.cohorts.len() > 3));
    for curve in fleets.iter().flat_map(|fleet| fleet.years.iter().chain(&fleet.cohorts)) {
        assert!(curve.first_age >= 3);
        assert_close("Chapman-Robson", curve.chapman_robson.z, 0.2, 1e-9);
        assert_close("regression", curve.regression.unwrap().z, 0.2, 1e-9);
    }
}

#[test]
fn observed_samples_check_the_model_and_stand_ins_do_not() {
    let mut opened = Tables::example().open();
    let results = quick_fit(&opened);
    let values = fit(&opened.assessment, FitOptions::without_hessian(), &mut |_| {}).values;
    let mut fleets = catch_curves(&opened.assessment, &values, None);
    let grade = |fleets: &[_]| catch_curve_chapter(&results, fleets).verdict.unwrap().grade;
    assert_eq!(grade(&fleets), Grade::Passed);
    fleets.iter_mut().flat_map(|fleet| &mut fleet.years).for_each(|curve| curve.model_z *= 3.0);
    assert_eq!(grade(&fleets), Grade::Caution);

    let samples = opened.assessment.fleets.iter_mut().flat_map(|fleet| &mut fleet.compositions);
    samples.for_each(|series| series.is_stand_in = true);
    let fleets = catch_curves(&opened.assessment, &values, None);
    assert_eq!(grade(&fleets), Grade::Open);
    assert_mentions(&catch_curve_chapter(&results, &fleets).warnings, "stand-ins");
}

#[test]
fn uneven_counts_widen_the_standard_error_and_even_ones_do_not_narrow_it() {
    let uneven = chapman_robson(&[100.0, 20.0, 70.0, 5.0, 40.0, 2.0]).unwrap();
    assert_close("corrected for overdispersion", uneven.standard_error, 0.179, 0.003);
    let even =
        chapman_robson(&[512.0, 256.0, 128.0, 64.0, 32.0, 16.0, 8.0, 4.0, 2.0, 1.0]).unwrap();
    assert_close("binomial", even.standard_error, 0.5 / (1023.0 * 0.5f64).sqrt(), 0.02);
}

#[test]
fn counts_that_rise_first_or_end_in_a_plus_group_are_not_fitted_as_they_are() {
    let folder = tempfile::tempdir().unwrap();
    let curve = |flags: &str| {
        let line = format!("catch-curve --json --counts {flags}");
        let (status, json, errors) = crate::command_line::typed(folder.path(), &line);
        assert_eq!(status, 0, "{errors}");
        let json: serde_json::Value = serde_json::from_str(&json).unwrap();
        let z = ["chapman_robson", "regression"].map(|key| json[key]["z"].as_f64().unwrap());
        (z, serde_json::from_value::<Vec<String>>(json["warnings"].clone()).unwrap())
    };
    let (textbook, quiet) = curve("112,45,58,12,8");
    assert_eq!(quiet, [""; 0]);
    let (from_peak, told) = curve("3,40,112,45,58,12,8");
    assert_eq!(from_peak, textbook);
    assert_mentions(&told, "rise until age 3");
    assert_eq!(curve("3,140,112,45,58,12,8 --first-age 0 --from-age 2"), (textbook, quiet));
    assert_mentions(&curve("3,40,112,45,58,12,8 --from-age 2").1, "understates Z");

    let pooled = "256,192,144,108,324";
    assert_mentions(&curve(pooled).1, "plus group");
    for z in curve(&format!("{pooled} --plus-group")).0 {
        assert_close("Z", z, -libm::log(0.75), 1e-12);
    }
    for flags in ["5", "9,5,2 --from-age 7", "9,5,2 --plus-group"] {
        let line = format!("catch-curve --counts {flags}");
        let (status, _, errors) = crate::command_line::typed(folder.path(), &line);
        assert!(status == 2 && errors.contains("three ages"), "{flags}: {errors}");
    }
}
