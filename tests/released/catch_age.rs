//! Fits, ensembles, projections and checks.

use crate::{files, simulated};
use otolith::assessment::{Directive, QuantityError, Rule, Scenario, Years};
use otolith::diagnostics::{self, Attempt, Check, Course, Findings, Options, Plan, Run, Tally};
use otolith::ensemble::{Dropped, Ensemble, Projections, Provenance, Recipe, Trial, Trials};
use otolith::fit::{Convergence, FitOptions, Progress, Refit, Refitter, Stage, fit};
use otolith::input::{File, Opened, read_files};
use otolith::jobs::Jobs;
use otolith::projection::rebuilding::{self, Analysis, Strategy};
use otolith::projection::{Goal, Projection, Proposal, Track};
use otolith::report::{self, Outlook, Passage, Summary, Weights};
use otolith::results::{Results, Status, assess, to_json};
use std::ops::ControlFlow;

const TRIALS: usize = 24;
const REPLICATES: usize = 200;

fn opened_with_ensemble(tables: &[File]) -> (Opened, Results, Ensemble) {
    let opened = read_files(tables).unwrap();
    let base = fit(&opened.assessment, FitOptions::default(), &mut |_| {});
    assert!(base.converged() && base.covariance.is_some());
    let results = Results::new(&opened, &base);
    let mut ensemble = Ensemble::new(Recipe::new(&opened, base.values, 7));
    ensemble.extend(TRIALS, 2, |_| ControlFlow::Continue(()));
    (opened, results, ensemble)
}

fn ending(projection: &Projection) -> [f64; 3] {
    let (base, median): (&Track, &Track) = (&projection.base, &projection.median);
    [&base["ssb"], &median["landings"], &projection.p_rebuilt].map(|years| years[years.len() - 1])
}

/// Of the fit, the ensemble, a scenario, and an option with a limit on landings.
fn numbers(tables: &[File], landings: f64) -> [[f64; 3]; 4] {
    let (opened, results, ensemble) = opened_with_ensemble(tables);
    let status: &Status = results.status.as_ref().unwrap();
    let summary = ensemble.summary(TRIALS);
    let table = &opened.scenarios.as_ref().unwrap().content;
    let replicates = ensemble.replicates(TRIALS, REPLICATES).unwrap();
    let scenario = ensemble.project(&table.list[1], table.years, &replicates).unwrap();
    let mut proposal = Proposal::new(table.years.first + 3, Goal::Landings(landings));
    proposal.steps = 2;
    let course = ("Option", &table.interim[..], table.years);
    let option = ensemble.propose(&proposal, course, TRIALS, REPLICATES).unwrap();
    [
        [results.objective, status.ssb_ratio, results.benchmark_standard_errors["msy"]],
        [summary.kept as f64, summary.status.ssb_ratio.median, summary.benchmarks["msy"].sd],
        ending(&scenario),
        ending(&option),
    ]
}

#[test]
fn the_simulated_stock_has_the_released_numbers() {
    assert_eq!(
        numbers(&simulated(), 200.0),
        [
            [15773.696987124837, 0.6940369149185538, 30.131677680437146],
            [24.0, 0.689717421633802, 34.38746208949772],
            [1257.233646238618, 846.5910596776625, 0.93],
            [2770.2889015673454, 199.99999999992468, 1.0]
        ]
    );
}

#[test]
fn gag_has_the_released_numbers() {
    // Version 0.1.0 always dropped trials at steepness's bound, which tables must now ask for.
    let rule = File::new("trimming.csv", "quantity,keep_within\nrecruitment.steepness,bounds\n");
    assert_eq!(
        numbers(&[files("stocks/gag"), vec![rule]].concat(), 200.0),
        [
            [13647.401484763084, 0.148518757964839, 34.170804695234125],
            [15.0, 0.13615896786460543, 29.522892393677065],
            [562.1615314693943, 1158.7851719141627, 0.0],
            [6214.357971617242, 199.99999505782898, 0.945]
        ]
    );
}

#[test]
fn a_changed_quantity_is_fitted_and_refitted() {
    let mut opened = read_files(&simulated()).unwrap();
    let base = fit(&opened.assessment, FitOptions::without_hessian(), &mut |_| {});
    let refitter = Refitter::new(&opened.assessment, &base.values);
    let QuantityError { quantity, cause } = opened.set("nothing", 1.0).unwrap_err();
    assert!(quantity == "nothing" && !cause.is_empty());
    opened.set("natural_mortality", 0.15).unwrap();

    let mut stages = Vec::new();
    let results = assess(&opened, FitOptions::default(), &mut |progress: &Progress| {
        stages.push(progress.stage)
    });
    assert_eq!((stages[0], results.convergence), (Stage::Scale, Convergence::Converged));
    assert_eq!([results.objective], [15800.063207324816]);
    assert_eq!(results.to_json(), to_json(&results));
    match refitter.refit(&opened.assessment).0 {
        Refit::Converged(values) => assert_eq!(values.len(), base.values.len()),
        Refit::R0AtBound | Refit::NotConverged => panic!("the refit failed"),
    }
}

#[test]
fn an_ensemble_is_projected_analysed_and_reported() {
    let (opened, results, ensemble) = opened_with_ensemble(&simulated());
    let Recipe { assessment, uncertainty, base, seed } = ensemble.recipe().clone();
    let Trial { draws, fit, evaluations } =
        Trials::new(Recipe { assessment, uncertainty, base, seed }).run(3);
    let fit: Result<Vec<f64>, Dropped> = fit;
    assert!(evaluations > 0 && draws == ensemble.trials()[3].draws && fit.is_ok());

    let directive = Directive {
        from_year: 2025,
        rule: Rule::Rebuild { probability: 0.7, year: 2040 },
        fleets: None,
        recruitment: None,
        variation: None,
    };
    let scenario = Scenario { name: "Rebuild".to_owned(), directives: vec![directive] };
    let replicates = ensemble.replicates(TRIALS, REPLICATES).unwrap();
    let years = Years { first: 2025, last: 2040 };
    let projection = ensemble.project(&scenario, years, &replicates).unwrap();

    let (assessment, table) = (&opened.assessment, opened.scenarios.as_ref().unwrap());
    let options = rebuilding::Options::usual(assessment, &table.content);
    let basis = &ensemble.base().unwrap().basis;
    let analysis = Analysis::new(assessment, &table.content, options, basis, &replicates);
    let timing: rebuilding::Timing = analysis.timing();
    let catch = analysis.solve(Strategy::ConstantCatch, 2045, 0).unwrap();
    assert_eq!(
        [projection.rebuild.as_ref().unwrap().f, timing.generation_time, catch],
        [0.18113911958790566, 11.30749039799189, 963.1657724206827]
    );

    let spread = ensemble.summary(TRIALS);
    let outlook = Outlook { ensemble: Some(&spread), projection: Some(&projection) };
    let summary = Summary::with_outlook(assessment, &results, Weights::Tonnes, None, outlook);
    assert!(summary.gauges[0].range.is_some() && summary.uncertainty.is_some());
    let passage: Passage = report::projection_passage(assessment, &results, &projection);
    assert_eq!(passage.rows[0][0], "2025");
    assert!(report::passage_text(&passage).contains(&passage.title));
    let projections =
        Projections::new(Provenance::new(&spread, REPLICATES, table), vec![projection]);
    for (written, name) in [
        (report::result_files(&results, &summary.figures), "fit.json"),
        (report::ensemble_files(&spread, &[]), "ensemble.json"),
        (report::projection_files(&projections, &[Vec::new()]), "projections.json"),
    ] {
        let names: Vec<String> = written.into_iter().map(|file| file.name).collect();
        assert!(names.iter().any(|written| written == name), "{names:?}");
    }
}

#[test]
fn a_retrospective_is_planned_and_run() {
    let opened = read_files(&simulated()).unwrap();
    let base = fit(&opened.assessment, FitOptions::without_hessian(), &mut |_| {}).values;
    let options = Options { peels: 2, ..Options::only(&[Check::Retrospective, Check::RunsTest]) };
    let plan = Plan::new(&opened, &base, options);
    let mut findings = Findings::new(&plan);
    for job in findings.missing() {
        let diagnostics::Outcome { index, value, result } = plan.run(job);
        let result: Result<Run, String> = result;
        findings.accept(diagnostics::Outcome { index, value, result });
    }
    let retrospective = findings.diagnosis(&plan).retrospective.unwrap();
    let Tally { planned, finished, failed } = retrospective.runs;
    assert_eq!((planned, finished, failed), (2, 2, 0));
    let Attempt::Done(run) = retrospective.peels[0].attempt else { panic!("no first peel") };
    let (series, status): (&Course, &diagnostics::Standing) =
        (&run.series, run.status.as_ref().unwrap());
    let sdnr = diagnostics::residuals(&opened.assessment, &base)[0].sdnr.unwrap();
    let rho = retrospective.mohn_rho.ssb.unwrap();
    assert_eq!(
        [rho, series.ssb[0], status.f_ratio, sdnr],
        [0.004724110496554856, 2903.7822750505297, 1.0957578791939775, 0.8862361242755933]
    );

    let refusal: String = diagnostics::peel(&opened.assessment, 100).unwrap_err();
    assert_eq!(refusal, "too few years are left");
}
