//! Times one stock natively, and prints JSON for `benches/compare.js`.
//!
//! `cargo bench --bench native -- [STOCK]`; without a stock it takes the simulated one.

use otolith::fit::{FitOptions, fit};
use otolith::input::{Problems, read_files, read_paths};
use otolith::model::Model;
use otolith::results::assess;
use otolith::simulate::{Design, simulate};
use serde_json::{Value, json};
use std::hint::black_box;
use std::time::Instant;

const RUNS: usize = 5;
const GRADIENTS: usize = 500;

/// Milliseconds for each run after one to warm up, and the objective reached.
fn time(repeats: usize, mut work: impl FnMut() -> f64) -> Value {
    let objective = work();
    let runs = (0..RUNS).map(|_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1000.0 / repeats as f64
    });
    json!({ "objective": objective, "times": runs.collect::<Vec<_>>() })
}

/// The process's peak resident memory, where Linux tells it.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find(|line| line.starts_with("VmHWM:"))?;
    Some(line.split_whitespace().nth(1)?.parse::<f64>().ok()? / 1024.0)
}

fn main() -> Result<(), Problems> {
    let opened = match std::env::args().skip(1).find(|argument| !argument.starts_with("--")) {
        Some(stock) => read_paths(&[stock])?,
        None => read_files(&simulate(&Design::default())?.files)?,
    };
    let assessment = &opened.assessment;
    let quick = || fit(assessment, FitOptions::without_hessian(), &mut |_| {});
    let report = json!({
        "name": assessment.name,
        "evaluations": quick().evaluations,
        "gradient": time(GRADIENTS, || Model::new(assessment).repeat_gradient(assessment, GRADIENTS)),
        "fit": time(1, || quick().objective),
        "assess": time(1, || assess(&opened, FitOptions::default(), &mut |_| {}).objective),
        "megabytes": peak_megabytes(),
    });
    println!("{report}");
    Ok(())
}
