//! Each check passes a stock that is right, and objects to one that is wrong in its way.

use super::{Checked, scaled};
use crate::support::{Tables, assert_close};
use otolith::diagnostics::Grade;
use otolith::diagnostics::{Check, Findings, Options, ProfileRequest, runs_test};
use otolith::fit::{FitOptions, fit};
use otolith::results::Results;

fn checked(tables: &Tables, checks: &[Check]) -> Checked {
    let options = Options { jitters: 6, self_tests: 20, ..Options::only(checks) };
    Checked::new(&tables.open(), options)
}

fn profiled(tables: &Tables, quantity: &str, range: Option<(f64, f64)>) -> Checked {
    let profiles = vec![ProfileRequest { quantity: quantity.to_owned(), range }];
    let options = Options { profiles, profile_points: 9, ..Options::only(&[Check::Profile]) };
    Checked::new(&tables.open(), options)
}

/// The commercial gear gets 10% better each year.
fn drifting() -> Tables {
    let creep =
        |fleet: &str, year| if fleet == "commercial" { 1.1f64.powi(year - 1987) } else { 1.0 };
    scaled(Tables::example(), "indices", creep)
}

#[test]
fn a_correct_model_fails_nothing() {
    let all = checked(&Tables::example(), &Check::ALL);
    for (check, words) in [
        (Check::Retrospective, "The estimates hold"),
        (Check::RunsTest, "look random"),
        (Check::Weights, "No series counts for more"),
        (Check::AgeProduction, "with the same status"),
        (Check::SelfTest, "gets its own answer back:"),
        (Check::Jitter, "6 of 6 starts"),
    ] {
        all.assert_verdict(check, Grade::Passed, words);
    }
    assert!(all.chapters().iter().all(|one| one.verdict.as_ref().unwrap().grade != Grade::Failed));
}

#[test]
fn unreported_catch_fails_the_retrospective_and_the_hindcast() {
    let reported = |_: &str, year| if year >= 2016 { 0.25 } else { 1.0 };
    let tables = scaled(Tables::example(), "removals", reported);
    let found = checked(&tables, &[Check::Retrospective, Check::Hindcast]);
    found.assert_verdict(Check::Retrospective, Grade::Failed, "too hopeful");
    found.assert_verdict(Check::Hindcast, Grade::Failed, "no better than a guess");
}

#[test]
fn drifting_catchability_fails_the_runs_test() {
    let found = checked(&drifting(), &[Check::RunsTest, Check::Weights]);
    found.assert_verdict(Check::RunsTest, Grade::Failed, "Commercial index");
    found.assert_verdict(Check::Weights, Grade::Caution, "Commercial index (SDNR");
}

#[test]
fn the_runs_test_counts_every_order_of_the_signs() {
    let signs = |bits: u32| (0..10).map(|at| f64::from(bits >> at & 1) - 0.5).collect::<Vec<_>>();
    let runs = |bits: u32| 1 + ((bits ^ bits >> 1) & 0x1ff).count_ones();
    for bits in [0b1111100000, 0b0000000001, 0b0011100110, 0b0101010101, 0b1110001111u32] {
        let orders: Vec<u32> =
            (0..1024u32).filter(|one| one.count_ones() == bits.count_ones()).collect();
        let as_few = orders.iter().filter(|&&order| runs(order) <= runs(bits)).count();
        let test = runs_test(&signs(bits)).unwrap();
        assert_eq!(test.runs, runs(bits) as usize);
        assert_close("p", test.p, as_few as f64 / orders.len() as f64, 1e-10);
    }
    assert_close("one sign", runs_test(&[1.0; 10]).unwrap().p, 2.0 / 1024.0, 1e-12);
    assert_eq!(runs_test(&[1.0; 7]), None);
}

#[test]
fn reweighting_returns_the_official_weights_of_gag() {
    let Some(tables) = Tables::agency("gag") else { return };
    let unweighted = tables.cell("series", 2, "weight", "1").cell("series", 3, "weight", "1");
    let json = Checked::only(&unweighted, Check::Weights).json();
    for (index, official) in [0.9, 0.52].into_iter().enumerate() {
        let found = json["reweighted"]["weights"][index]["weight"].as_f64().unwrap();
        assert_close("weight", found, official, 0.02);
    }
}

#[test]
fn francis_weights_undo_inflated_sample_sizes() {
    let series = Tables::example().text("series").replace("dirichlet_multinomial", "multinomial");
    let inflated = Tables::example().with("series", series).edit("age_compositions", |cells| {
        cells[2] = (10.0 * cells[2].parse::<f64>().unwrap()).to_string();
        true
    });
    let json = Checked::only(&inflated, Check::Weights).json();
    let weights = json["reweighted"]["weights"].as_array().unwrap();
    assert!(weights.iter().all(|one| (one["sdnr"].as_f64().unwrap() - 1.0).abs() < 0.01));
    let ages = weights.iter().filter(|one| one["series"].as_str().unwrap().starts_with("age"));
    let logs: Vec<f64> = ages.map(|one| libm::log(one["weight"].as_f64().unwrap())).collect();
    // Some ninety mean ages measure a variance to about 15%, and the fit takes up a part of it.
    let mean = libm::exp(logs.iter().sum::<f64>() / 3.0);
    assert!(logs.len() == 3 && (0.07..0.2).contains(&mean), "{mean}");
}

#[test]
fn a_profile_is_lowest_at_the_fit_and_as_wide_as_the_hessian_says() {
    let (found, fit) =
        (profiled(&Tables::example(), "recruitment.sigma", None), Tables::example().fit());
    let profile = &found.findings.diagnosis(&found.plan).profiles.unwrap()[0];
    assert_close("best", profile.best.unwrap(), fit.parameters["recruitment.sigma"], 1e-4);
    let width = 2.0 * 1.96 * fit.standard_errors["recruitment.sigma"];
    assert_close("width", profile.high.unwrap() - profile.low.unwrap(), width, 0.05);
    for (value, run) in profile.converged() {
        assert_close("sum", run.likelihood.values().sum(), run.objective, 1e-9);
        // Its own prior counts, or the objective would not be the fit's.
        assert!(Some(value) != profile.best || (run.objective - fit.objective).abs() < 1e-5);
    }
    assert_eq!(profile.runs.converged(), 9);
}

#[test]
fn a_profile_objects_to_a_wrong_natural_mortality() {
    let right = profiled(&Tables::example(), "natural_mortality", None);
    right.assert_verdict(Check::Profile, Grade::Passed, "allows the assumed 0.180");
    let doubled =
        Tables::example().row("stock", "natural_mortality", "0.36").edit("life_history", |cells| {
            cells[1] = (2.0 * cells[1].parse::<f64>().unwrap()).to_string();
            true
        });
    let wrong = profiled(&doubled, "natural_mortality", Some((0.1, 0.36)));
    wrong.assert_verdict(Check::Profile, Grade::Caution, "the assumed 0.360 fits");
}

#[test]
fn jitter_and_a_profile_find_a_fit_that_is_not_the_best() {
    let (opened, mut held) = (Tables::example().open(), Tables::example().open());
    let best = Tables::example().fit();
    held.set("recruitment.log_r0", best.parameters["recruitment.log_r0"] + 0.3).unwrap();
    let stuck = fit(&held.assessment, FitOptions::without_hessian(), &mut |_| {});
    let profiles = vec![ProfileRequest::of("recruitment.log_r0")];
    let options = Options {
        jitters: 2,
        profiles,
        profile_points: 5,
        ..Options::only(&[Check::Profile, Check::Jitter])
    };
    let plan = otolith::formats::plan_checks(&opened, &stuck.values, options);
    let findings = Findings::gather(&plan, 2, || {});
    let found = Checked { plan, findings, results: Results::new(&opened, &stuck) };
    found.assert_verdict(Check::Jitter, Grade::Failed, "2 of 2 starts found a better one");
    found.assert_verdict(Check::Profile, Grade::Failed, "The base fit is not the best");
    let log_r0 = found.json()["jitter"]["best"]["parameters"]["recruitment.log_r0"].as_f64();
    assert_close("log R0", log_r0.unwrap(), best.parameters["recruitment.log_r0"], 1e-5);
}

#[test]
fn indices_that_contradict_the_samples_fail_the_production_model() {
    let rising = |_: &str, year| 1.08f64.powi(year - 2000);
    let found = Checked::only(&scaled(Tables::example(), "indices", rising), Check::AgeProduction);
    found.assert_verdict(Check::AgeProduction, Grade::Failed, "the answer is another one");
    let none = Checked::only(&Tables::example().without(&["indices"]), Check::AgeProduction);
    none.assert_verdict(Check::AgeProduction, Grade::Open, "no index");
}

#[test]
fn a_model_that_leaves_out_old_fish_fails_its_self_test() {
    let series = Tables::example().text("series").replace("pooled", "dropped");
    let ages = Tables::example().text("age_compositions").to_owned();
    let young =
        ages.lines().map(|line| line.split(',').take(4 + 7).collect::<Vec<_>>().join(",") + "\n");
    let tables = Tables::example()
        .with("series", series)
        .with("age_compositions", young.collect::<String>());
    checked(&tables, &[Check::SelfTest]).assert_verdict(Check::SelfTest, Grade::Failed, "too low");
}
