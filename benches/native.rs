//! Times one stock natively, and prints JSON for `benches/compare.js`.
//!
//! `cargo bench --bench native -- [STOCK] [FLAG]`; without a stock it takes the simulated one.
//! `--whole` times a full ensemble and every scenario, on two threads. `--growth` times trials and
//! replicates at two sizes. `--scaling` sets a simulated stock beside the same with ten times the
//! years, and with ten times the fleets.

use otolith::Problems;
use otolith::fit::{FitOptions, fit};
use otolith::formats::{load, open_catch_age};
use otolith::simulate::{Design, simulate};
use otolith::timing::{REPLICATES, Workload};
use serde_json::{Value, json};
use std::ops::ControlFlow;
use std::time::Instant;

const GRADIENTS: usize = 500;
const TRIALS: usize = 1000;
const WHOLE_TRIALS: usize = 4000;

/// Milliseconds for each of the `repeats` in each run, and the work's last result.
fn time(runs: usize, repeats: usize, mut work: impl FnMut() -> f64) -> Value {
    let mut result = f64::NAN;
    let times = (0..runs).map(|_| {
        let start = Instant::now();
        result = work();
        start.elapsed().as_secs_f64() * 1000.0 / repeats as f64
    });
    json!({ "times": times.collect::<Vec<_>>(), "result": result })
}

/// The process's peak resident memory, where Linux tells it.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find(|line| line.starts_with("VmHWM:"))?;
    Some(line.split_whitespace().nth(1)?.parse::<f64>().ok()? / 1024.0)
}

/// The time of a gradient at each size, over that at the first; and how each fit ends.
fn scaling() -> Result<Value, Problems> {
    let usual = Design { fleets: 4, ..Design::default() };
    let designs = [
        usual,
        Design { years: 10 * usual.years, ..usual },
        Design { fleets: 10 * usual.fleets, ..usual },
    ];
    let (mut cases, mut first) = (Vec::new(), None);
    for design in designs {
        let opened = open_catch_age(&simulate(&design)?.files)?;
        let start = Instant::now();
        let found = fit(&opened.assessment, FitOptions::without_hessian(), &mut |_| {});
        let seconds = start.elapsed().as_secs_f64();
        let workload = Workload::new(opened);
        let runs = time(9, GRADIENTS, || workload.gradients(GRADIENTS));
        let times = runs["times"].as_array().into_iter().flatten().filter_map(Value::as_f64);
        // The fastest run is the one that other work disturbed least.
        let gradient = times.fold(f64::INFINITY, f64::min);
        cases.push(json!({
            "years": design.years,
            "fleets": design.fleets,
            "parameters": found.estimated.len(),
            "gradientMilliseconds": gradient,
            "gradientRatio": gradient / *first.get_or_insert(gradient),
            "fitSeconds": seconds,
            "evaluations": found.evaluations,
            "convergence": found.convergence,
        }));
    }
    Ok(cases.into())
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64() * 1000.0
}

fn whole(workload: &mut Workload) -> Value {
    let trials =
        milliseconds(|| workload.ensemble().extend(WHOLE_TRIALS, 2, |_| ControlFlow::Continue(())));
    let scenarios =
        milliseconds(|| Vec::from_iter((0..workload.scenarios()).map(|at| workload.project(at))));
    json!({ "trials": trials, "scenarios": scenarios })
}

fn growth(workload: &mut Workload) -> Value {
    let trials = [WHOLE_TRIALS / 10, WHOLE_TRIALS].map(|count| {
        *workload.ensemble() = workload.ensemble().restarted(1);
        milliseconds(|| workload.ensemble().extend(count, 1, |_| ControlFlow::Continue(())))
    });
    // The fastest run is the one that other work disturbed least.
    let replicates = [REPLICATES, 10 * REPLICATES].map(|count| {
        let runs = (0..3).map(|_| milliseconds(|| workload.project_replicates(0, count)));
        runs.fold(f64::INFINITY, f64::min)
    });
    json!({ "trials": trials, "replicates": replicates })
}

fn rounds(workload: &mut Workload) -> Value {
    json!({
        "gradient": time(5, GRADIENTS, || workload.gradients(GRADIENTS)),
        "fit": time(5, 1, || workload.fit()),
        "assess": time(5, 1, || workload.assess()),
        "withoutPriors": workload.objective_without_priors(),
        "fitMegabytes": peak_megabytes(),
        "trial": time(1, TRIALS, || workload.trials(TRIALS)),
        "scenarios": Vec::from_iter((0..workload.scenarios()).map(|scenario| time(1, 1, || workload.project(scenario).unwrap_or(f64::NAN)))),
    })
}

fn main() -> Result<(), Problems> {
    let has = |flag: &str| std::env::args().any(|argument| argument == flag);
    if has("--scaling") {
        println!("{:#}", scaling()?);
        return Ok(());
    }
    let opened = match std::env::args().skip(1).find(|argument| !argument.starts_with("--")) {
        Some(stock) => open_catch_age(&load(&[stock])?)?,
        None => open_catch_age(&simulate(&Design::default())?.files)?,
    };
    let (name, mut workload) = (opened.assessment.name.clone(), Workload::new(opened));
    let mut report = match () {
        () if has("--whole") => whole(&mut workload),
        () if has("--growth") => growth(&mut workload),
        () => rounds(&mut workload),
    };
    (report["name"], report["megabytes"]) = (name.into(), peak_megabytes().into());
    println!("{report}");
    Ok(())
}
