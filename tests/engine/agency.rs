//! Three real assessments, beside BAM's own results. `--nocapture` prints the agreement.

use crate::support::{Tables, assert_close, assert_mentions, largest, paired, quick_fit, shared};
use otolith::fit::{FitOptions, fit};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

/// The name, BAM's objective and its priors, the count of parameters, and a cap on evaluations.
const STOCKS: [(&str, f64, f64, usize, usize); 3] = [
    ("snowy-grouper", 12828.463, 46.394, 231, 400),
    ("gag", 14419.585, 11.166, 390, 360),
    ("red-snapper", 21109.043, 22.627, 387, 425),
];

/// The README's claims: 0.05% in any year, and 0.03% in any benchmark.
const SERIES: f64 = 5e-4;
const BENCHMARKS: f64 = 3e-4;

fn read(path: &str) -> String {
    std::fs::read_to_string(shared(path).unwrap()).unwrap()
}

/// The largest difference between two JSON objects of numbers or arrays, over the second's keys.
fn worst(found: &Value, expected: &Value, difference: fn(f64, f64) -> f64) -> f64 {
    match expected {
        Value::Object(fields) => {
            largest(fields.iter().map(|(key, value)| worst(&found[key], value, difference)))
        }
        Value::Array(items) => {
            let pairs = paired(found.as_array().unwrap(), items);
            largest(pairs.map(|(found, value)| worst(found, value, difference)))
        }
        number => difference(found.as_f64().unwrap(), number.as_f64().unwrap()).abs(),
    }
}

#[test]
fn each_stock_reaches_bams_optimum() {
    for (stock, objective, priors, count, _) in STOCKS {
        let Some(tables) = Tables::agency(stock) else { return };
        let results = tables.fit();
        let found: Value = serde_json::from_str(&results.to_json()).unwrap();
        let expected: Value =
            serde_json::from_str(&read(&format!("expected/{stock}.json"))).unwrap();
        let absolute =
            |key: &str| worst(&found[key], &expected[key], |found, expected| found - expected);
        let relative = |key: &str| {
            worst(&found[key], &expected[key], |found, expected| found / expected - 1.0)
        };
        println!(
            "{stock}: objective {:.4}, components {:.4}, series {:.4}%, benchmarks {:.4}%",
            results.objective,
            absolute("likelihood"),
            100.0 * relative("series"),
            100.0 * relative("benchmarks"),
        );
        assert_eq!(results.estimated_parameters, count);
        assert!(
            (results.objective - objective).abs() < 0.001
                && (results.likelihood["priors"] - priors).abs() < 0.05
        );
        assert_close(
            "sum of components",
            results.likelihood.values().sum(),
            results.objective,
            1e-10,
        );
        assert!(absolute("likelihood") < 0.0205 && absolute("parameters") < 0.01);
        assert!(relative("series") < SERIES && relative("benchmarks") < BENCHMARKS);
        assert!(results.at_bound.is_empty());
    }
}

#[test]
fn a_fit_takes_no_more_evaluations_than_it_did() {
    for (stock, .., most) in STOCKS {
        let Some(tables) = Tables::agency(stock) else { return };
        let evaluations = quick_fit(&tables.open()).evaluations;
        println!("{stock}: {evaluations} evaluations");
        assert!(evaluations <= most, "{stock} took {evaluations}");
    }
}

#[test]
fn moved_starting_values_reach_the_same_optimum() {
    for (stock, objective, ..) in STOCKS {
        let Some(tables) = Tables::agency(stock) else { return };
        let reaches = |seed: &u64| {
            let mut random = ChaCha8Rng::seed_from_u64(*seed);
            let moved = tables.clone().edit("parameters", |cells| {
                if cells[2] == "yes" {
                    let [value, lower, upper] =
                        [1, 3, 4].map(|column| cells[column].parse::<f64>().unwrap());
                    cells[1] = (value + random.random_range(-0.1..0.1) * (upper - lower))
                        .clamp(lower, upper)
                        .to_string();
                }
                true
            });
            let found = fit(&moved.open().assessment, FitOptions::default(), &mut |_| {});
            found.converged() && (found.objective - objective).abs() < 0.01
        };
        let reached = (0..20).filter(reaches).count();
        println!("{stock}: {reached} of 20");
        assert!(
            reached >= if stock == "red-snapper" { 19 } else { 20 },
            "{stock}: {reached} of 20"
        );
    }
}

#[test]
fn standard_errors_are_bams() {
    for (stock, count) in [("snowy-grouper", 20), ("gag", 17)] {
        let Some(tables) = Tables::agency(stock) else { return };
        let (results, listing) = (tables.fit(), read(&format!("bam/{stock}.std")));
        let rows = listing.lines().skip(1).map(|line| line.split_whitespace().collect::<Vec<_>>());
        let rows = rows.filter(|row| {
            ["log_R0", "rec_sigma", "selpar"].iter().any(|start| row[1].starts_with(start))
        });
        let theirs: Vec<[f64; 2]> =
            rows.map(|row| [2, 3].map(|column| row[column].parse().unwrap())).collect();
        let is_compared = |name: &str| {
            name.starts_with("selectivity") || name.ends_with("log_r0") || name.ends_with("sigma")
        };
        let ours = results.standard_errors.iter().filter(|(name, _)| is_compared(name));
        // BAM's names differ, so a parameter is known by its estimate.
        let misses = ours.map(|(name, error)| {
            let distance = |row: &&[f64; 2]| (row[0] - results.parameters[name]).abs();
            let [value, expected] =
                *theirs.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
            assert_close(name, results.parameters[name], value, 1e-3);
            assert_close(name, *error, expected, 1.25e-4);
            (error / expected - 1.0).abs()
        });
        let misses: Vec<f64> = misses.collect();
        assert_eq!(misses.len(), count);
        println!("{stock}: standard errors within {:.3}%", 100.0 * largest(misses));
    }
}

#[test]
fn dead_discards_and_numbers_at_msy_are_bams() {
    for stock in ["gag", "red-snapper"] {
        let Some(tables) = Tables::agency(stock) else { return };
        let (results, output) = (quick_fit(&tables.open()), read(&format!("bam/{stock}.rdat")));
        for (ours, theirs) in [
            ("discards_msy", "Dmsy.klb"),
            ("discard_numbers_msy", "Dmsy.knum"),
            ("landed_numbers_msy", "msy.knum"),
            ("discards_spr30", "D.F30.klb"),
            ("f_spr40", "F40"),
        ] {
            let line = output
                .lines()
                .find_map(|line| line.trim().strip_prefix(&format!("{theirs} = ")))
                .unwrap();
            assert_close(
                ours,
                results.benchmarks[ours],
                line.trim_end_matches([',', ')']).parse().unwrap(),
                BENCHMARKS,
            );
        }
    }
}

/// SEDAR 36 Update, Table 16.
#[test]
fn snowy_groupers_yields_below_f_msy_are_the_reports() {
    let Some(tables) = Tables::agency("snowy-grouper") else { return };
    let results = quick_fit(&tables.open());
    for (key, published) in [("yield_85", 527.5), ("yield_75", 518.5), ("yield_65", 503.0)] {
        assert_close(key, results.benchmarks[key], published, BENCHMARKS);
    }
    assert_mentions(&results.warnings, "older_ages = dropped");
}

/// SEDAR 36 Update, Table 17: F_MSY, SSB_MSY, MSY, F/F_MSY and SSB/SSB_MSY. The last is
/// printed with as little as one digit, so its limit is absolute.
#[test]
fn set_reproduces_snowy_groupers_sensitivity_runs() {
    let Some(tables) = Tables::agency("snowy-grouper") else { return };
    for (quantity, value, published) in [
        ("natural_mortality", 0.05, [0.066, 9039.98, 1431.0, 2.44, 0.06]),
        ("natural_mortality", 0.12, [0.171, 682.98, 399.0, 0.46, 1.42]),
        ("initial_f", 0.12, [0.101, 1827.95, 509.0, 1.16, 0.37]),
        ("initial_f", 0.19, [0.102, 2011.11, 562.0, 1.10, 0.35]),
        ("recruitment.steepness", 0.74, [0.081, 4205.61, 909.0, 1.59, 0.14]),
        ("recruitment.steepness", 0.94, [0.137, 1042.38, 415.0, 0.71, 0.80]),
    ] {
        let mut opened = tables.open();
        opened.set(quantity, value).unwrap();
        let results = crate::support::full_fit(&opened);
        let (levels, status) = (&results.benchmarks, results.status.as_ref().unwrap());
        let found =
            [levels["f_msy"], levels["ssb_msy"], levels["msy"], status.f_ratio, status.ssb_ratio];
        println!("{quantity}={value}: {found:.3?}");
        assert!(results.converged);
        (0..4).for_each(|column| assert_close(quantity, found[column], published[column], 0.02));
        assert!((found[4] - published[4]).abs() <= 0.01, "{quantity}: {found:?}");
    }
}

#[test]
fn each_stock_converges_from_a_newcomers_tables() {
    for (stock, ..) in STOCKS {
        let Some(tables) = Tables::agency(stock) else { return };
        let results = crate::defaults::newcomers(tables).fit();
        let ratios = results.status.as_ref().map(|status| (status.ssb_ratio, status.f_ratio));
        println!("{stock}: {} defaults, ratios {ratios:.2?}", results.defaults.len());
        let listed: Vec<String> =
            results.defaults.iter().map(|chosen| chosen.name.clone()).collect();
        for name in
            ["recruitment.steepness", "selectivity.handline.a50", "spawning_time", "likelihoods"]
        {
            assert_mentions(&listed, name);
        }
    }
}
