//! Fits of simulated data, beside the truth.

use crate::options::variants;
use crate::support::{Tables, assert_close, worst_miss};
use otolith::fit::{FitOptions, fit};
use otolith::model::State;
use otolith::simulate::{Design, simulate};

#[test]
fn nearly_noiseless_data_give_the_truth() {
    for (seed, years, fleets) in [(1, 45, 2), (2, 30, 1), (3, 60, 3)] {
        let simulation = simulate(&Design { seed, years, fleets, noise: 0.01 }).unwrap();
        let (results, truth) = (Tables::of(&simulation.files).fit(), simulation.truth);
        let series = [results.series.ssb.clone(), results.series.f.clone()].concat();
        let worst = worst_miss(&series, &[truth.ssb, truth.f].concat());
        println!("seed {seed}: SSB and F within {:.2}%", 100.0 * worst);
        assert!(worst < 0.00235, "seed {seed}: {worst}");
        assert_close(
            "F_MSY",
            results.benchmarks["f_msy"],
            truth.benchmarks.reference.unwrap().level.f,
            0.01,
        );
    }
}

#[test]
fn nearly_noiseless_data_give_the_truth_of_each_option() {
    let mut failures = Vec::new();
    for variant in variants::all(0.01) {
        let (assessment, truth) = variant.observed();
        let found = fit(&assessment, FitOptions::default(), &mut |_| {});
        let quantities = |values: &[f64]| {
            let mut state = State::new(&assessment);
            state.run(values);
            let f = (0..state.ssb().len()).map(|year| state.apical_f(year));
            let particular =
                variant.particular.iter().map(|(name, _)| assessment.parameter_id(name).unwrap());
            [
                state.ssb().iter().copied().chain(f).collect(),
                particular.map(|id| values[id]).collect(),
            ]
        };
        let (estimates, truths): ([Vec<f64>; 2], _) =
            (quantities(&found.values), quantities(&truth));
        let series = 100.0 * worst_miss(&estimates[0], &truths[0]);
        // Some options have no parameters.
        let particular = if variant.particular.is_empty() {
            0.0
        } else {
            100.0 * worst_miss(&estimates[1], &truths[1])
        };
        let line = format!(
            "{}: {:?}; SSB and F within {series:.2}%, its own parameters within {particular:.2}%",
            variant.name, found.convergence
        );
        println!("{line}");
        if !(found.converged() && series < 1.0 && particular < 3.0) {
            failures.push(line);
        }
    }
    assert_eq!(failures, [""; 0]);
}

/// The delta method's errors must describe how far the estimates really fall from the truth.
#[test]
fn standard_errors_match_the_scatter_of_estimates() {
    const STOCKS: u64 = 60;
    let mut squares = [0.0; 3];
    for seed in 0..STOCKS {
        let simulation = simulate(&Design { seed, years: 30, ..Design::default() }).unwrap();
        let (results, truth) = (Tables::of(&simulation.files).fit(), simulation.truth);
        let errors = results.series_standard_errors.as_ref().unwrap();
        let true_f_msy = truth.benchmarks.reference.unwrap().level.f;
        let scores = [
            (results.series.ssb[29] - truth.ssb[29]) / errors.ssb[29],
            (results.series.f[29] - truth.f[29]) / errors.f[29],
            (results.benchmarks["f_msy"] - true_f_msy) / results.benchmark_standard_errors["f_msy"],
        ];
        squares.iter_mut().zip(scores).for_each(|(sum, score)| *sum += score * score);
    }
    // The root mean square of 60 standard normal scores has a standard deviation of 0.09.
    squares
        .iter()
        .for_each(|sum| assert_close("spread of scores", (sum / STOCKS as f64).sqrt(), 1.0, 0.3));
}

#[test]
fn a_seed_decides_the_simulation() {
    let files = |seed| simulate(&Design { seed, ..Design::default() }).unwrap().files;
    assert_eq!(files(7), files(7));
    assert_ne!(Tables::of(&files(7)).text("indices"), Tables::of(&files(8)).text("indices"));
    assert!(Tables::of(&files(7)).open().notes.is_empty());
    assert!(simulate(&Design { years: 2, ..Design::default() }).is_err());
}
