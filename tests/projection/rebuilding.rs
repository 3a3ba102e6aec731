//! The rebuilding analysis.

use super::support::{Tables, assert_close, example_ensemble};
use otolith::projection::rebuilding::{Analysis, Options, Strategy};

const REPLICATES: usize = 200;

/// The example stock after three hard years, so that not every replicate can rebuild in time.
fn analyse(check: impl FnOnce(&Analysis)) {
    let scenarios = "scenario,from_year,rule,value\nall,2025,f,0.8\nPlan,2028,f,0\n";
    let (opened, ensemble) =
        (Tables::example().with("scenarios", scenarios).open(), example_ensemble());
    let (table, replicates) =
        (opened.scenarios.unwrap().content, ensemble.replicates(usize::MAX, REPLICATES).unwrap());
    let options = Options::usual(&opened.assessment, &table);
    assert_eq!(options.start_year, 2028);
    check(&Analysis::new(
        &opened.assessment,
        &table,
        options,
        &ensemble.base().unwrap().basis,
        &replicates,
    ));
}

#[test]
fn each_replicate_that_can_rebuild_ends_at_its_own_target() {
    analyse(|analysis| {
        let (timing, target) = (analysis.timing(), 2032);
        for strategy in [Strategy::ConstantF, Strategy::ConstantCatch] {
            let solved: Vec<_> = (0..REPLICATES)
                .map(|replicate| analysis.solve(strategy, target, replicate))
                .collect();
            for (replicate, value) in solved.iter().enumerate() {
                let ratio = analysis.ssb_ratio(strategy, target, replicate, value.unwrap_or(0.0));
                assert!(
                    if value.is_some() { (1.0..1.0 + 1e-7).contains(&ratio) } else { ratio < 1.0 },
                    "{ratio}"
                );
            }
            let outcome = analysis.outcome(strategy, target, &solved);
            assert!(
                (0.05..0.5).contains(&outcome.cannot_rebuild) && outcome.p5 == 0.0,
                "{}",
                outcome.cannot_rebuild
            );
            assert_close(
                "rebuilt",
                outcome.projection.p_rebuilt[7],
                1.0 - outcome.cannot_rebuild,
                1e-12,
            );
            assert_close(
                "in time",
                timing.time_to_rebuild[..=4].iter().sum(),
                1.0 - outcome.cannot_rebuild,
                1e-12,
            );
            assert_close(
                "periods",
                outcome.periods.iter().map(|period| period.landings).sum(),
                outcome.total_landings,
                1e-12,
            );
            assert_eq!(outcome.cumulative_landings.len(), 4);
            let held = if strategy == Strategy::ConstantF { "f" } else { "landings" };
            (3..=7).for_each(|year| {
                assert_close(held, outcome.projection.median[held][year], outcome.median, 1e-6)
            });
        }
    });
}

#[test]
fn t_min_is_the_median_wait_and_a_short_one_allows_ten_years() {
    analyse(|analysis| {
        let timing = analysis.timing();
        let by = |years: i32| timing.time_to_rebuild[..=years as usize].iter().sum::<f64>();
        let t_min = timing.t_min.unwrap();
        assert!(by(t_min) >= 0.5 && by(t_min - 1) < 0.5 && timing.never_rebuilt == 0.0);
        assert_eq!(timing.t_max, Some(10));
        assert_eq!(Vec::from_iter(timing.t_max_by_method.into_values()), [Some(10); 3]);
    });
}

#[test]
fn generation_time_extends_the_plus_group() {
    // With equal spawning at every age from 1, the mean age is 1/(1 − e^−M).
    let tables = Tables::example().with(
        "life_history",
        (1..=16)
            .fold("age,natural_mortality,maturity_female,weight_kg\n".to_owned(), |text, age| {
                format!("{text}{age},0.2,1,2\n")
            }),
    );
    let tables = tables.row("stock", "reference_point", "spr30");
    assert_close(
        "generation",
        tables.ensemble(0, 1).base().unwrap().basis.generation_time(),
        1.0 / (1.0 - libm::exp(-0.2)),
        1e-12,
    );
}
