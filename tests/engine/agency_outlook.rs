//! Ensembles and projections beside the SEDAR reports. `OTOLITH_TRIALS=4000` runs the full count.

use crate::support::{Tables, assert_close, paired, worst_miss};
use otolith::ensemble::{Dropped, Ensemble};
use otolith::projection::rebuilding::{Analysis, Options, TMaxMethod};
use std::sync::OnceLock;

const FULL_TRIALS: f64 = 4000.0;

fn snowy_grouper() -> Option<(Tables, &'static Ensemble)> {
    static ENSEMBLE: OnceLock<Ensemble> = OnceLock::new();
    let tables = Tables::agency("snowy-grouper")?;
    let ensemble = ENSEMBLE.get_or_init(|| tables.ensemble(trials(), 1));
    Some((tables, ensemble))
}

fn gag() -> Option<(Tables, &'static Ensemble)> {
    static ENSEMBLE: OnceLock<Ensemble> = OnceLock::new();
    let tables = Tables::agency("gag")?;
    let ensemble = ENSEMBLE.get_or_init(|| tables.ensemble(trials(), 1));
    Some((tables, ensemble))
}

fn trials() -> usize {
    std::env::var("OTOLITH_TRIALS").map_or(800, |count| count.parse().unwrap())
}

/// What fewer trials add to a limit: two standard errors of a share's difference from the full run's.
fn sampling_allowance(share: f64, ensemble: &Ensemble) -> f64 {
    let (trials, kept) =
        (ensemble.trials().len() as f64, ensemble.members(usize::MAX).len() as f64);
    2.0 * (share * (1.0 - share) / kept * (1.0 - trials / FULL_TRIALS).max(0.0)).sqrt()
}

/// SEDAR 36 Update, Table 16 and section 4.
#[test]
fn snowy_groupers_ensemble_is_the_reports() {
    let Some((_, ensemble)) = snowy_grouper() else { return };
    let summary = ensemble.summary(usize::MAX);
    let share = |count: usize| count as f64 / summary.trials as f64;
    assert!((share(summary.kept) - 0.76).abs() <= 0.04 + sampling_allowance(0.76, ensemble));
    assert_eq!(summary.dropped[&Dropped::NotConverged] + summary.dropped[&Dropped::Failed], 0);
    // The README's claim, with no allowance for fewer trials.
    for (name, spread, published) in [
        ("F_MSY", summary.benchmarks["f_msy"], 0.10),
        ("SSB_MSY", summary.benchmarks["ssb_msy"], 1930.9),
        ("MSY", summary.benchmarks["msy"], 533.6),
        ("F ratio", summary.status.f_ratio, 1.08),
        ("SSB ratio", summary.status.ssb_ratio, 0.37),
    ] {
        assert_close(name, spread.median, published, 0.02);
    }
    for (found, published) in
        [(summary.status.p_below_reference, 0.82), (summary.status.p_overfishing, 0.55)]
    {
        assert!(
            (found - published).abs() <= 0.02 + sampling_allowance(published, ensemble),
            "{found}"
        );
    }
    let evaluations: usize = ensemble.trials().iter().map(|trial| trial.evaluations).sum();
    assert!(share(evaluations) < 105.0, "{} evaluations a trial", share(evaluations));
}

/// Tables 18 to 23: base SSB and the chance of being rebuilt, in 2039.
#[test]
fn snowy_groupers_projections_are_the_reports() {
    let Some((tables, ensemble)) = snowy_grouper() else { return };
    let published = [
        (1409.0, 0.384),
        (1993.0, 0.521),
        (4214.0, 0.819),
        (1957.0, 0.504),
        (782.0, 0.015),
        (1721.0, 0.434),
    ];
    let projections = tables.project(ensemble, 20_000);
    for (projection, (ssb, chance)) in paired(&projections, published) {
        let (name, found) = (&projection.name, projection.p_rebuilt[20]);
        assert!(
            (found - chance).abs() <= 0.02 + sampling_allowance(chance, ensemble),
            "{name}: {found}"
        );
        if projection.rebuild.is_none() {
            assert_close(name, projection.base["ssb"][20], ssb, 0.003);
            continue;
        }
        // F_rebuild is a median too, so the chances that its sampling error allows bracket it.
        let [high, low] =
            [-1.0, 1.0].map(|sign| {
                let wanted = format!("rebuild,{}", 0.5 + sign * sampling_allowance(0.5, ensemble));
                let rows = tables
                    .clone()
                    .edit("scenarios", |cells| cells[0] == "all" || cells[2] == "rebuild");
                rows.replace("scenarios", "rebuild,0.5", &wanted).project(ensemble, 20_000)[0].base
                    ["ssb"][20]
            });
        assert!(high <= 1.005 * ssb && low >= 0.995 * ssb, "{name}: {high} to {low}");
    }
}

/// A few later trials have two optima, and the two starts part ways; see docs/validation.md.
#[test]
fn snowy_groupers_first_twenty_trials_end_where_cold_fits_do() {
    let Some((_, ensemble)) = snowy_grouper() else { return };
    crate::ensemble::assert_cold_fits_agree(ensemble, 20);
}

#[test]
fn a_long_wait_allows_three_longest_times() {
    let Some((tables, ensemble)) = snowy_grouper() else { return };
    let opened = tables
        .with("scenarios", "scenario,from_year,rule,value\nall,2019,f,0.5\nPlan,2023,f,0\n")
        .open();
    let (table, replicates) =
        (opened.scenarios.unwrap().content, ensemble.replicates(usize::MAX, 500).unwrap());
    let options = Options::usual(&opened.assessment, &table);
    let timing = Analysis::new(
        &opened.assessment,
        &table,
        options,
        &ensemble.base().unwrap().basis,
        &replicates,
    )
    .timing();
    assert!(timing.t_min > Some(10));
    assert_eq!(
        timing.t_max,
        timing.t_min.map(|years| years + timing.generation_time.round() as i32)
    );
    let by = |method| timing.clone().by(method).t_max.unwrap();
    assert_eq!(Some(by(TMaxMethod::Generation)), timing.t_max);
    assert_eq!(by(TMaxMethod::Twice), 2 * timing.t_min.unwrap());
    // Half have been rebuilt by then, though some of those have since fallen back.
    let rows = "scenario,from_year,rule,value,deviations\nall,2019,f,0.5,resampled\nPlan,2023,f_reference,0.75,resampled\n";
    let tables = Tables::agency("snowy-grouper").unwrap().with("scenarios", rows);
    let projection = &tables.row("stock", "projection_last_year", "2119").project(ensemble, 500)[0];
    let chance = projection.p_rebuilt[4 + by(TMaxMethod::ReducedF) as usize];
    assert!(by(TMaxMethod::ReducedF) > timing.t_min.unwrap());
    assert!((0.4..0.55).contains(&chance), "{chance}");
}

#[test]
fn gags_trials_take_few_evaluations() {
    let Some((_, ensemble)) = gag() else { return };
    let evaluations: usize =
        ensemble.trials()[200..300].iter().map(|trial| trial.evaluations).sum();
    assert!(evaluations < 100 * 45, "{evaluations} evaluations in 100 trials");
}

/// SEDAR 71, Tables 15, 19 and 20.
#[test]
fn gags_ensemble_and_median_projections_are_the_reports() {
    let Some((tables, ensemble)) = gag() else { return };
    let summary = ensemble.summary(usize::MAX);
    assert_close("F_MSY", summary.benchmarks["f_msy"].median, 0.35, 0.08);
    assert_close("SSB_MSY", summary.benchmarks["ssb_msy"].median, 1659.4, 0.08);
    assert_eq!(summary.warnings, [""; 0]);
    let projections = tables.project(ensemble, 20_000);
    assert_close("landings in 2025", projections[2].median["landings"][5], 596.0, 0.10);
    assert_close("F_rebuild", projections[3].rebuild.unwrap().f, 0.33, 0.09);
}

/// SEDAR 71, Tables 17 to 19: base SSB from 2020 to 2029. Table 18 was run at F = 0.94.
#[test]
fn gags_base_projections_are_the_reports() {
    let Some(tables) = Tables::agency("gag") else { return };
    let ensemble = tables.ensemble(4, 1);
    let projections = tables.replace("scenarios", "f_current,1", "f,0.94").project(&ensemble, 1);
    let published = [
        [225.0, 212.0, 274.0, 498.0, 812.0, 1175.0, 1565.0, 1990.0, 2463.0, 2976.0],
        [225.0, 212.0, 233.0, 278.0, 306.0, 321.0, 332.0, 345.0, 360.0, 372.0],
        [225.0, 212.0, 257.0, 392.0, 536.0, 660.0, 766.0, 869.0, 977.0, 1084.0],
    ];
    let limits = [0.0185, 0.0255, 0.0185];
    for ((projection, ssb), limit) in paired(paired(&projections[..3], published), limits) {
        let worst = worst_miss(&projection.base["ssb"][..10], &ssb);
        println!("gag, {}: SSB within {:.1}%", projection.name, 100.0 * worst);
        assert!(worst < limit, "{}", projection.name);
    }
}
