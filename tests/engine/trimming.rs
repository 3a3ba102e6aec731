//! Which trials a stock keeps, and what is said when that changes what was drawn.

use crate::support::{Tables, assert_close, assert_mentions, example_ensemble};
use otolith::ensemble::{Dropped, Ensemble, Recipe, SavedError, Trial};
use otolith::presentation::{Request, Selection, View};
use otolith::study::Studies;
use otolith::{Assumption, Presentation, Sampling, Weights};
use serde_json::Value;

const HEADER: &str = "quantity,keep_within,lower,upper\n";
const MOVED: &str = "of the refits moved the median of natural mortality from";
const FEW: Sampling = Sampling { trials: usize::MAX, replicates: 300, threads: 1 };

fn trimmed(tables: Tables, rows: &str) -> Tables {
    tables.with("trimming", format!("{HEADER}{rows}\n"))
}

fn reopen(saved: &[u8], tables: &Tables) -> Result<Ensemble, SavedError> {
    let opened = tables.open();
    opened.uncertainty.as_ref().unwrap();
    Ensemble::open(saved, Recipe::new(&opened, opened.assessment.values(), 0))
}

/// The example's forty trials, which were saved without these rules.
fn under(rows: &str) -> Ensemble {
    reopen(&example_ensemble().save(), &trimmed(Tables::example(), rows)).unwrap()
}

fn gag() -> Tables {
    Tables::of(&otolith::formats::load(&["stocks/gag"]).unwrap())
}

#[test]
fn a_fit_at_steepness_s_bound_is_kept_unless_the_tables_say_otherwise() {
    let ensemble = gag().ensemble(60, 1);
    let kept = ensemble.summary(60);
    assert_eq!((kept.kept, kept.moved_draws.len()), (60, 0));

    let strict = trimmed(gag(), "recruitment.steepness,bounds,,");
    let strict = reopen(&ensemble.save(), &strict).unwrap().summary(60);
    let id = ensemble.recipe().assessment.recruitment.steepness.unwrap();
    let fits = ensemble.trials().iter().flat_map(|trial| &trial.fit);
    let at_bound = fits.filter(|values| values[id] >= 0.99).count();
    assert!(at_bound > 10);
    assert_eq!(strict.dropped[&Dropped::SteepnessAtBound], at_bound);
    assert_eq!(strict.kept, 60 - at_bound);
    let [moved] = &strict.moved_draws[..] else { panic!("{:?}", strict.moved_draws) };
    assert_eq!(moved.drawn, kept.draws["natural_mortality"].median);
    assert_eq!(moved.kept, strict.draws["natural_mortality"].median);
    assert!(moved.kept > moved.drawn);
    assert_mentions(&strict.warnings, MOVED);
}

#[test]
fn each_kind_of_quantity_can_be_kept_within_values() {
    let all = example_ensemble();
    let (members, stock) = (all.members(40), &all.recipe().assessment);
    assert_eq!(members.len(), 40);
    let of_trials = |value: &dyn Fn(&Trial) -> f64| Vec::from_iter(all.trials().iter().map(value));
    let log_r0 = of_trials(&|trial| trial.fit.as_ref().unwrap()[stock.recruitment.log_r0]);
    for (quantity, values) in [
        ("natural_mortality", of_trials(&|trial| trial.draws[0])),
        ("r0", log_r0.iter().copied().map(libm::exp).collect()),
        ("recruitment.log_r0", log_r0),
        ("F_reference", members.iter().map(|fit| fit.reference.level.f).collect()),
        ("ssb_reference", members.iter().map(|fit| fit.reference.level.ssb).collect()),
        ("yield_reference", members.iter().map(|fit| fit.reference.level.landings).collect()),
        ("ssb_ratio", members.iter().map(|fit| fit.status.ssb_ratio).collect()),
        ("f_ratio", members.iter().map(|fit| fit.status.f_ratio).collect()),
    ] {
        let mut sorted = values.clone();
        sorted.sort_by(f64::total_cmp);
        let (low, high) = (sorted[2], sorted[35]);
        let ensemble = under(&format!("{quantity},values,{low},{high}"));
        let inside = members.iter().zip(values).filter(|&(_, value)| low < value && value < high);
        let wanted = Vec::from_iter(inside.map(|(fit, _)| fit.status.ssb_ratio));
        let found = Vec::from_iter(ensemble.members(40).iter().map(|fit| fit.status.ssb_ratio));
        assert_eq!(found, wanted, "{quantity}");
        let summary = ensemble.summary(40);
        assert_eq!((summary.kept, summary.trimmed[0].trials), (32, 8), "{quantity}");
    }
}

#[test]
fn percentiles_are_of_the_trials_asked_for_whatever_the_order_of_the_rows() {
    let tails = under("r0,percentiles,10,90");
    assert_eq!([tails.members(40).len(), tails.members(20).len()], [32, 16]);
    assert_eq!(under("r0,percentiles,,90").members(40).len(), 36);
    assert_eq!(
        tails.summary(40).trimmed[0].rule,
        "had unfished recruitment (R0) outside percentiles 10 to 90"
    );

    let mut rows = ["r0,percentiles,10,90", "f_ratio,percentiles,20,", "ssb_ratio,values,0.6,"];
    let forward = under(&rows.join("\n")).summary(40);
    rows.reverse();
    assert_eq!(forward.cloud, under(&rows.join("\n")).summary(40).cloud);
    assert_eq!(forward.kept + forward.trimmed.iter().map(|left| left.trials).sum::<usize>(), 40);
    assert_eq!(under("r0,values,,1\nr0,percentiles,5,95").summary(40).kept, 0);
}

#[test]
fn a_rule_on_what_an_assumption_has_fixed_drops_nothing() {
    let tables = trimmed(gag(), "recruitment.steepness,values,,0.9");
    let base = otolith::open(&tables.files()).unwrap();
    let mut study = base.assuming(&[Assumption::value("recruitment.steepness", 0.95)]).unwrap();
    study.refit(3).unwrap();
    assert_eq!(study.ensemble(3).unwrap().kept, 3);
}

#[test]
fn a_faulty_rule_is_located_and_stops_the_ensemble_alone() {
    for (row, cause) in [
        ("natural_mortalty,values,0.1,", "the nearest is \"natural_mortality\""),
        ("r0,value,1,", "column keep_within"),
        ("r0,bounds,,", "only an estimated parameter has bounds"),
        ("r0,values,,", "a lower or an upper limit is needed"),
        ("r0,values,5,2", "column upper: must be above"),
        ("r0,percentiles,5,105", "column upper"),
        ("r0,percentiles,0.025,0.975", "percentiles run from 0 to 100"),
    ] {
        let message = trimmed(Tables::example(), row).open().uncertainty.unwrap_err().to_string();
        assert!(message.starts_with("trimming.csv, row 2") && message.contains(cause), "{message}");
    }
}

#[test]
fn trials_lost_at_random_move_no_median() {
    let all = example_ensemble();
    for every in 2..8 {
        let mut ensemble = all.restarted(1);
        for (index, mut trial) in all.trials().iter().cloned().enumerate() {
            trial.fit = trial.fit.ok().filter(|_| index % every > 0).ok_or(Dropped::NotConverged);
            ensemble.push(trial);
        }
        assert!(ensemble.summary(40).moved_draws.is_empty(), "every {every}");
    }
}

#[test]
fn a_moved_median_is_said_beside_all_that_rests_on_it() {
    let tables = trimmed(Tables::example(), "natural_mortality,percentiles,40,");
    let mut study = otolith::open(&tables.files()).unwrap();
    study.restore(&example_ensemble().save()).unwrap();
    let (forecasts, option) =
        (study.scenarios(FEW).unwrap(), study.scenario("No fishing").unwrap());
    let shown = Presentation::new(&study, Weights::Pounds, FEW).pin(&study, option);
    let summary = shown.summary();
    assert_mentions(&[summary.caveat.unwrap()], MOVED);
    assert_mentions(&summary.uncertainty.unwrap().paragraphs, "16 had natural mortality outside");
    // Beside the status, the pins, each scenario and the refits.
    assert!(shown.report().html().matches(MOVED).count() >= 3 + forecasts.len());
    assert_mentions(&[shown.handout().unwrap().html()], MOVED);
    assert_mentions(&[shown.scenarios_text(&forecasts)], MOVED);
    for json in [shown.ensemble_json(), shown.projections_json(&forecasts, false)] {
        let json: Value = serde_json::from_str(&json).unwrap();
        assert_mentions(&[json["warnings"].to_string()], MOVED);
    }
    let updated = tables.with("updates", "fleet,year,kind,value\nall,2025,landings,500\n");
    let mut updated = otolith::open(&updated.files()).unwrap();
    updated.restore(&example_ensemble().save()).unwrap();
    let now = Presentation::new(&updated, Weights::Pounds, FEW).summary().now;
    assert_mentions(&now.unwrap().warnings, MOVED);
    let studies = Studies::new(study);
    let request = Request { trials: 40, replicates: 300, ..Request::default() };
    for view in [View::WhatIf, View::CatchLimits] {
        let content = Selection::new(&studies, &request).content(view);
        assert_mentions(&content.chapters[0].warnings, MOVED);
    }
}

fn warnings(tables: &Tables) -> Vec<String> {
    tables.ensemble(1, 1).summary(1).warnings
}

#[test]
fn draws_that_are_not_centred_on_the_fit_are_named() {
    let drawing = |row: &str| {
        let table = format!("quantity,distribution,lower,upper\n{row}\n");
        warnings(&Tables::example().with("uncertainty", table))
    };
    for (row, told) in [
        (
            "natural_mortality,uniform,0.2,0.3",
            "natural mortality at 0.18, but all of the draws of uncertainty.csv are higher",
        ),
        (
            "natural_mortality,uniform,0.1,0.19",
            "at 0.18, but most of the draws of uncertainty.csv are lower",
        ),
        ("removals.commercial,uniform,1.1,1.3", "catch (Commercial) at 1, but all"),
        ("recruitment.steepness,uniform,0.5,0.6", "steepness at 0."),
    ] {
        assert_mentions(&drawing(row), told);
    }
    let releases = gag().replace("uncertainty", "0.3,0.5", "0.45,0.6");
    assert_mentions(&warnings(&releases), "at 0.4, but all");
    // The fit does not read this setting, so the warning says what does.
    let edited = warnings(&gag().row("stock", "natural_mortality", "0.19"));
    assert_mentions(&edited, "by its ratio to natural_mortality in stock.csv");
}

#[test]
fn sound_draws_are_not_and_an_assumption_takes_them_along() {
    let is_quiet = |told: &[String]| told.iter().all(|told| !told.contains("centred"));
    let agency = ["gag", "snowy-grouper"].into_iter().filter_map(Tables::agency);
    let bundled = crate::support::bundled_stocks().into_iter().map(|all| Tables::of(&all.files));
    for tables in agency.chain(bundled).chain([Tables::example()]) {
        assert!(is_quiet(&warnings(&tables)), "{:?}", warnings(&tables));
    }
    let base = otolith::open(&Tables::example().files()).unwrap();
    let mut study = base.assuming(&[Assumption::value("natural_mortality", 0.3)]).unwrap();
    study.refit(20).unwrap();
    let summary = study.ensemble(20).unwrap();
    assert!(is_quiet(&summary.warnings), "{:?}", summary.warnings);
    assert_close("M", summary.draws["natural_mortality"].median, 0.3, 0.1);
}

#[test]
fn a_saved_ensemble_is_tied_to_the_mortality_that_its_draws_were_scaled_from() {
    let edited = Tables::example().row("stock", "natural_mortality", "0.19");
    let mut released: Value = serde_json::from_slice(&example_ensemble().save()).unwrap();
    released.as_object_mut().unwrap().remove("drawn_check").unwrap();
    let mut rounded = Ensemble::rounded(example_ensemble().recipe().clone());
    rounded.push(example_ensemble().trials()[0].clone());
    for saved in [example_ensemble().save(), released.to_string().into(), rounded.save_compact(1)] {
        assert!(reopen(&saved, &Tables::example()).is_ok());
        assert!(matches!(reopen(&saved, &edited), Err(SavedError::Foreign(_))));
    }
}
