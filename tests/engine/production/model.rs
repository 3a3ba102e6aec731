//! Each option recovers a known stock.

use super::{Truth, fitted, noise, open};
use crate::support::{assert_close, paired};
use otolith::production::{Bootstrap, Harvest, Interval, Plan, Results, project};

#[track_caller]
fn assert_recovers(results: &Results, truth: &Truth, share: f64) {
    assert_close("MSY", results.msy, truth.msy, share);
    assert_close("K", results.k, 1000.0, share);
    assert_close("F_MSY", results.f_msy, 0.25, share);
    assert_close("B1/K", results.b1_over_k, 0.8, share);
}

#[test]
fn each_shape_is_recovered() {
    for (shape, exponent) in
        [("logistic", 2.0), ("fox", 1.0), ("pella_tomlinson", 3.0), ("pella_tomlinson", 0.6)]
    {
        let truth = Truth::new(exponent);
        let tables = truth.exact().with("stock", format!("setting,value\nshape,{shape}"));
        let results = fitted(&open(&tables)).results;
        assert_recovers(&results, &truth, 2e-3);
        assert_close("exponent", results.exponent, exponent, 5e-3);
        assert_close("q", results.indices[0].q, 0.002, 2e-3);
    }
}

#[test]
fn timing_lag_and_rising_catchability_are_undone() {
    let truth = Truth::new(2.0);
    let next = |at: usize, _| truth.years.get(at + 1).map_or(1.0, |year| year[1]);
    let tables = truth
        .tables(&[
            ("spring", &|_, year| year[0]),
            ("winter", &|_, year| year[2]),
            ("young", &next),
            ("creeping", &|at, year| year[1] * (1.0 + 0.03 * at.min(19) as f64)),
        ])
        .with("series", "fleet,timing,lag,q_rises_until\nspring,start,,\nwinter,end,,\nyoung,,1,\ncreeping,,,2000")
        .with("parameters", "parameter,value\nindex.creeping.q_rate,0.03");
    let results = fitted(&open(&tables)).results;
    assert!(results.objective < 1e-8, "{}", results.objective);
    assert_recovers(&results, &truth, 1e-4);
}

#[test]
fn absolute_values_and_a_wide_cv_each_shrug_off_an_outlier() {
    let truth = Truth::new(2.0);
    let tables =
        truth.tables(&[("survey", &|at, year| year[1] * if at == 27 { 6.0 } else { 1.0 })]);
    assert!((fitted(&open(&tables)).results.f_msy / 0.25 - 1.0).abs() > 0.05);

    let absolute = tables.clone().with("stock", "setting,value\nobjective,least_absolute_values");
    let results = fitted(&open(&absolute)).results;
    assert_recovers(&results, &truth, 2e-3);
    assert_close("objective", results.objective, libm::log(6.0), 2e-3);

    let with_cvs = tables.replace("indices", "value", "value,cv").edit("indices", |row| {
        row.push(if row[1] == "2008" { "4" } else { "0.01" }.to_owned());
        true
    });
    let results = fitted(&open(&with_cvs)).results;
    assert_eq!(results.loss, "lognormal");
    assert_recovers(&results, &truth, 2e-3);
}

#[test]
fn bounds_fixed_values_priors_and_the_penalty_each_hold() {
    let truth = Truth::new(2.0);
    let tables = truth.tables(&[("survey", &|at, year| year[1] * noise(at, 0.2))]);
    let header = "parameter,value,estimate,lower,upper,prior,prior_mean,prior_sd";
    let with = |row: &str| {
        fitted(&open(&tables.clone().with("parameters", format!("{header}\n{row}")))).results
    };
    let free = fitted(&open(&tables)).results;
    assert_close("the same optimum in K", with("k,,yes").objective, free.objective, 1e-7);
    let bounded = with("msy,150,yes,140,200");
    assert_eq!(bounded.at_bound, ["msy"]);
    assert_close("the same as fixed there", bounded.objective, with("msy,140,no").objective, 1e-7);
    assert_close("fixed q", with("index.survey.q,0.5,no").indices[0].q, 0.5, 1e-12);
    for shape in ["normal", "lognormal", "beta"] {
        assert_close(shape, with(&format!("f_msy,,yes,,,{shape},0.4,0.0005")).f_msy, 0.4, 2e-3);
        let pulled = with(&format!("f_msy,,yes,,,{shape},0.4,0.1")).f_msy;
        assert!(free.f_msy + 1e-3 < pulled && pulled < 0.39, "{shape}: {pulled}");
    }

    let high = truth.tables(&[("survey", &|at, year| {
        year[1] * if at < 3 { 2.0 - 0.3 * at as f64 } else { 1.0 }
    })]);
    let [free, held] = [0.0, 1.0].map(|weight| {
        fitted(&open(&high.clone().with("stock", format!("setting,value\nb1_penalty,{weight}"))))
            .results
    });
    assert!(free.b1_over_k > held.b1_over_k && held.b1_over_k > 1.0);
    let penalty = held.objective - held.indices[0].loss;
    assert_close("penalty", penalty, libm::log(held.b1_over_k).powi(2), 1e-9);
}

#[test]
fn a_combined_index_follows_the_indices_that_agree() {
    let truth = Truth::new(2.0);
    let tables = truth.tables(&[
        ("one", &|at, year| year[1] * noise(at, 0.05)),
        ("two", &|at, year| 0.01 * year[1] * noise(at + 50, 0.05)),
        ("wild", &|at, year| year[1] * noise(at + 100, 1.0)),
    ]);
    let results =
        fitted(&open(&tables.with("stock", "setting,value\ncombine_indices,yes"))).results;
    let combined = results.combined.as_ref().unwrap();
    let errors: Vec<f64> = combined.process_errors.iter().map(|(_, sd)| *sd).collect();
    assert!(errors[0] < 0.08 && errors[1] < 0.08 && (0.5..1.0).contains(&errors[2]), "{errors:?}");
    let mean = truth.years.iter().map(|year| year[1]).sum::<f64>() / 30.0;
    for (value, year) in paired(&combined.value, &truth.years) {
        assert_close("combined index", *value, year[1] / mean, 0.08);
    }
    assert_eq!(results.indices.len(), 1);
    assert_recovers(&results, &truth, 0.1);
}

#[test]
fn the_bias_correction_moves_both_ends_towards_the_estimate() {
    let mut values: Vec<f64> = (0..=1000).map(f64::from).collect();
    // 30% of the values are below the estimate, and Φ(2 Φ⁻¹(0.3) ∓ 1.2816) is 0.0099 and 0.592.
    let interval = Interval::new(299.5, &mut values, 80);
    assert_eq!(interval.percentile.map(f64::round), [100.0, 900.0]);
    assert_eq!(interval.bias_corrected.map(f64::round), [10.0, 591.0]);
}

#[test]
fn projections_settle_where_the_benchmarks_say_and_report_a_shortfall() {
    for (shape, exponent) in [("logistic", 2.0), ("fox", 1.0)] {
        let tables =
            Truth::new(exponent).tables(&[("survey", &|at, year| year[1] * noise(at, 0.1))]);
        let fit = fitted(&open(&tables.with("stock", format!("setting,value\nshape,{shape}"))));
        let trials = Bootstrap::new(&fit).run_all(1, 30, 2);
        let under = |steps: &[(i32, Harvest)]| {
            project(&fit, &trials, &Plan { name: String::new(), steps: steps.to_vec() }, 2210)
        };
        let at_limit = under(&[(2011, Harvest::FMsy(1.0))]);
        assert_close("biomass", at_limit.base.b_ratio[199], 1.0, 1e-9);
        assert_close("catch", at_limit.base.catch[199], fit.results.msy, 1e-7);
        let closed = under(&[(2012, Harvest::F(0.0))]);
        assert_close(
            "F before the plan",
            closed.base.f_ratio[0],
            fit.results.status.f_ratio,
            1e-12,
        );
        assert_close("unfished", closed.base.b_ratio[199] * fit.results.b_msy, fit.results.k, 1e-9);
        assert_eq!(closed.p_rebuilt[199], 1.0);
        let modest = under(&[(2011, Harvest::Catch(50.0))]);
        assert_close("a catch that can be taken", modest.base.catch[3], 50.0, 1e-9);
        assert_eq!((modest.shortfall_year, modest.p_shortfall), (None, Some(0.0)));
        let greedy = under(&[(2011, Harvest::Catch(1e4)), (2100, Harvest::F(0.2))]);
        assert_eq!((greedy.shortfall_year, greedy.p_shortfall), (Some(2011), Some(1.0)));
        let band = greedy.bands.unwrap().b_ratio;
        assert!(band.low.iter().chain(&band.high).all(|ratio| ratio.is_finite() && *ratio > 0.0));
    }
}
