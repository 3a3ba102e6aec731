//! Draws, trials, the job runner and saved ensembles.

use crate::random_model::{EVERY_RULE, random_tables};
use crate::support::{Tables, assert_close, assert_mentions, example_ensemble};
use otolith::ensemble::{Dropped, Ensemble, Recipe, SavedError, Spread, Trial, Trials};
use otolith::fit::{FitOptions, fit};
use otolith::jobs::Jobs;
use otolith::model::Model;
use std::ops::ControlFlow;

const UNCERTAINTY: &str = "quantity,distribution,mean,sd,lower,upper\n";

fn recipe(tables: &Tables) -> Recipe {
    let opened = tables.open();
    opened.uncertainty.as_ref().unwrap();
    Recipe::new(&opened, opened.assessment.values(), 3)
}

/// Each kept trial is at the tolerance, and at the optimum that a fit from scratch finds.
/// Each that was dropped for its R0 ends at that bound from scratch too.
pub fn assert_cold_fits_agree(ensemble: &Ensemble, count: usize) {
    assert_refits(ensemble.recipe(), ensemble.trials()[..count].iter().cloned().enumerate());
}

fn assert_refits(recipe: &Recipe, trials: impl Iterator<Item = (usize, Trial)>) {
    for (index, trial) in trials {
        let (assessment, _) = recipe.draw(index).unwrap();
        let cold = fit(&assessment, FitOptions::without_hessian(), &mut |_| {});
        let Ok(values) = &trial.fit else {
            assert_eq!(trial.fit, Err(Dropped::R0AtBound));
            assert!(cold.at_bound.contains(&assessment.recruitment.log_r0), "trial {index}");
            continue;
        };
        let mut model = Model::new(&assessment);
        let (objective, gradient) = model.gradient(values);
        assert!(
            cold.converged() && (objective - cold.objective).abs() < 1e-5,
            "trial {index}: {objective} and {}",
            cold.objective
        );
        let mut free = cold.estimated.iter().filter(|id| !cold.at_bound.contains(id));
        assert!(free.all(|&id| gradient[id].abs() < 1e-4 && (values[id] - cold.values[id]).abs() < 0.01), "trial {index}");
    }
}

#[test]
fn a_trial_is_a_full_refit() {
    assert_cold_fits_agree(example_ensemble(), 8);
}

#[test]
fn a_trial_that_starts_from_waypoints_is_one_too_whatever_ran_before_it() {
    let recipe = example_ensemble().recipe();
    let [rising, falling] = [(); 2].map(|()| Trials::new(recipe.clone()));
    let indices = [20, 60, 61, 300, 301, 5000];
    let found = indices.map(|index| (index, rising.run(index)));
    assert!(found.iter().rev().all(|(index, trial)| falling.run(*index) == *trial));
    assert_refits(recipe, found.into_iter());
}

#[test]
fn a_bootstrap_of_5_fish_varies_five_times_as_much_as_one_of_125() {
    let tables = Tables::example().cell("age_compositions", 2, "fish", "5").cell(
        "age_compositions",
        3,
        "fish",
        "125",
    );
    let recipe = recipe(&tables.edit("age_compositions", |cells| {
        cells[4..]
            .iter_mut()
            .enumerate()
            .for_each(|(bin, cell)| *cell = usize::from(bin < 4).to_string());
        true
    }));
    let rows: Vec<_> = (0..3000)
        .map(|index| {
            recipe.draw(index).unwrap().0.fleets.swap_remove(0).compositions.swap_remove(0).rows
        })
        .collect();
    let [few, many] =
        [0, 1].map(|row| Spread::of(rows.iter().map(|rows| rows[row].proportions[0])));
    assert_close("ratio", few.sd / many.sd, 5.0, 0.06);
    assert_close("mean", few.mean, 0.25, 0.05);
    assert!(rows.iter().all(|rows| rows[0].sample_size == 80.0
        && rows[0].proportions[4..].iter().all(|&share| share == 0.0)));
}

#[test]
fn removals_are_redrawn_without_bias_by_their_own_bootstrap_cv() {
    let tables = Tables::example().replace(
        "removals",
        "release_mortality",
        "release_mortality,bootstrap_cv",
    );
    let recipe = recipe(&tables.edit("removals", |cells| {
        cells.push(if cells[1] == "1980" { "0.6" } else { "" }.to_owned());
        true
    }));
    let value = |fleet: &otolith::assessment::Fleet, year: usize| {
        fleet.fished_years().nth(year).unwrap().observed
    };
    let fleets: Vec<_> =
        (0..3000).map(|index| recipe.draw(index).unwrap().0.fleets.swap_remove(0)).collect();
    for (year, cv) in [(0, 0.6), (1, 0.05)] {
        let factors = Spread::of(fleets.iter().map(|fleet| {
            value(fleet, year).value / value(&recipe.assessment.fleets[0], year).value
        }));
        assert_close("mean", factors.mean, 1.0, 0.035);
        assert_close("CV", factors.sd, cv, 0.08);
        assert_eq!(value(&fleets[0], year).cv, 0.05);
    }
}

#[test]
fn each_distribution_has_its_moments_and_its_cut() {
    let rows = "natural_mortality,uniform,,,0.1,0.4\nrecruitment.steepness,beta,0.8,0.05,0.3,1\n\
        recruitment.sigma,lognormal,0.5,0.2,,\nremovals.commercial removals.recreational,normal,1,0.2,1,\n";
    let recipe = recipe(&Tables::example().with("uncertainty", format!("{UNCERTAINTY}{rows}")));
    let draws: Vec<_> = (0..3000).map(|index| recipe.draw(index).unwrap().1).collect();
    // The last is a half normal.
    for (row, mean, sd) in
        [(0, 0.25, 0.0866), (1, 0.8, 0.05), (2, 0.5101, 0.103), (3, 1.1596, 0.1206)]
    {
        let spread = Spread::of(draws.iter().map(|draws| draws[row]));
        assert_close("mean", spread.mean, mean, 0.02);
        assert_close("sd", spread.sd, sd, 0.06);
    }
    let (drawn, values) = recipe.draw(0).unwrap();
    assert_close(
        "M",
        drawn.life.natural_mortality[3] / recipe.assessment.life.natural_mortality[3],
        values[0] / 0.18,
        1e-12,
    );
    let sigma = &drawn.parameters[drawn.recruitment.sigma];
    assert!(!sigma.estimate && sigma.value == values[2]);
}

#[test]
fn a_row_that_cannot_be_drawn_is_located() {
    for (row, cause) in [
        ("natural_mortalty,uniform,,,0.1,0.2", "column quantity: natural_mortalty: not a quantity"),
        ("natural_mortality,uniform,,,0.1,", "column upper: a value is needed"),
        ("natural_mortality,normal,0.1,0.1,,", "set lower and upper to suit"),
        ("natural_mortality,normal,0.1,0.001,0.2,0.3", "next to nothing"),
        ("recruitment.steepness,beta,0.8,0.5,0.3,0.9", "column sd: a beta distribution"),
        ("initial_f initial_f,uniform,,,0.1,0.2", "drawn twice"),
    ] {
        let message = Tables::example()
            .with("uncertainty", format!("{UNCERTAINTY}{row}\n"))
            .open()
            .uncertainty
            .unwrap_err()
            .to_string();
        assert!(
            message.starts_with("uncertainty.csv, row 2") && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn a_quantity_that_was_set_is_not_drawn() {
    let mut opened = Tables::example().open();
    opened.set("natural_mortality", 0.2).unwrap();
    assert!(
        opened
            .uncertainty
            .unwrap()
            .content
            .iter()
            .all(|row| row.quantities != ["natural_mortality"])
    );
}

#[test]
fn dropped_trials_are_counted_by_reason() {
    let tables = Tables::example().without(&["uncertainty"]).row(
        "parameters",
        "recruitment.steepness",
        "0.7,yes,0.3,0.8,,,",
    );
    let tables = tables.with("trimming", "quantity,keep_within\nrecruitment.steepness,bounds\n");
    let mut ensemble = tables.ensemble(30, 1);
    ensemble.push(Trial::FAILED);
    let summary = ensemble.summary(usize::MAX);
    let at_bound = summary.dropped[&Dropped::SteepnessAtBound];
    assert!(at_bound > 0 && summary.kept > 0 && summary.dropped[&Dropped::Failed] == 1);
    assert_eq!(summary.kept + at_bound + 1, 31);
    assert_mentions(&summary.warnings, "only the data were bootstrapped");

    let log_r0 =
        example_ensemble().recipe().base[example_ensemble().recipe().assessment.recruitment.log_r0];
    let capped = Tables::example()
        .row("parameters", "recruitment.log_r0", &format!("13,yes,10,{},,,", log_r0 + 0.01))
        .ensemble(12, 1);
    assert!((1..12).contains(&capped.summary(12).dropped[&Dropped::R0AtBound]));
    assert_cold_fits_agree(&capped, 12);
}

#[test]
fn percentiles_and_densities_describe_the_sample() {
    let spread = Spread::of([5.0, 1.0, 4.0, 2.0, 3.0, f64::NAN]);
    assert_eq!(
        [spread.p5, spread.p25, spread.median, spread.p95, spread.sd],
        [1.2, 2.0, 3.0, 4.8, 2.5f64.sqrt()]
    );
    let summary = example_ensemble().summary(usize::MAX);
    let density = &summary.densities["f_reference"];
    assert_close("area", density.density.iter().sum::<f64>() * density.x[0], 1.0, 0.04);
    assert_eq!(summary.series["ssb_ratio"].median[44], summary.status.ssb_ratio.median);
    assert_eq!(summary.running.p_overfished.last(), Some(&summary.status.p_overfished));
}

#[test]
fn the_runner_keeps_order_outlives_a_panic_and_stops_when_told() {
    let mut results = Vec::new();
    let job = |index: usize| {
        if index == 5 { std::panic::resume_unwind(Box::new(())) } else { index * index }
    };
    otolith::jobs::run(&job, 3..usize::MAX / 2, 3, |result| {
        results.push(result);
        if results.len() == 5 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert_eq!(results, [Some(9), Some(16), None, Some(36), Some(49)]);
}

#[test]
fn a_saved_ensemble_opens_on_its_own_tables_alone() {
    let saved = example_ensemble().save();
    let open = |bytes: &[u8], tables: Tables| Ensemble::open(bytes, recipe(&tables));
    let reopened = open(&saved, Tables::example().append("scenarios", "New,2030,f,0.1,")).unwrap();
    assert_eq!(
        otolith::results::to_json(&reopened.summary(99)),
        otolith::results::to_json(&example_ensemble().summary(99))
    );
    for other in [
        Tables::example().cell("indices", 5, "value", "9"),
        Tables::example().cell("age_compositions", 2, "fish", "7"),
        Tables::example().cell("uncertainty", 2, "upper", "0.3"),
        Tables::example().row("parameters", "initial_f", "0.05,no,,,,,"),
        Tables::example().row("stock", "last_year", "2020"),
    ] {
        assert!(matches!(open(&saved, other), Err(SavedError::Foreign(_))));
    }
    let text = String::from_utf8(saved).unwrap();
    assert_eq!(
        open(text.replace("\"version\":1", "\"version\":2").as_bytes(), Tables::example()).err(),
        Some(SavedError::Newer(2))
    );
    for damaged in
        [&text[..text.len() / 2], &text.replacen("\"values\":[", "\"values\":[1,", 1), "[]"]
    {
        assert!(matches!(open(damaged.as_bytes(), Tables::example()), Err(SavedError::Damaged(_))));
    }
}

/// Users keep these files, so this one must open in every later release.
#[test]
fn version_1_of_a_saved_ensemble_opens() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/saved/version-1");
    let opened = crate::support::read_paths(&[&folder]).unwrap();
    let saved = std::fs::read(folder.join("ensemble.json")).unwrap();
    let summary = Ensemble::open(&saved, Recipe::new(&opened, opened.assessment.values(), 0))
        .unwrap()
        .summary(usize::MAX);
    assert_eq!((summary.seed, summary.kept), (4, 3));
    assert_close("median", summary.status.ssb_ratio.median, 1.0868012083926233, 1e-9);
}

#[test]
fn any_model_can_be_refitted_and_projected_under_every_rule() {
    let mut projected = 0;
    for seed in 0..60 {
        let tables = random_tables(seed).with("scenarios", EVERY_RULE);
        let ensemble = tables.ensemble(3, seed);
        if ensemble.base().is_some() && ensemble.summary(3).kept > 0 {
            let projection = tables.project(&ensemble, 20).remove(0);
            assert!(
                projection
                    .base
                    .values()
                    .chain(projection.p95.values())
                    .flatten()
                    .all(|value| *value >= 0.0 && value.is_finite()),
                "seed {seed}"
            );
            projected += 1;
        }
    }
    assert!(projected > 10, "{projected}");
}
