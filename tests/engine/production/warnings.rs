//! Data that cannot give a status say so wherever the status is shown.

#![allow(deprecated, reason = "these reach the presentation by its released names")]

use super::{RED_GROUPER, Truth, fitted, noise, open, open_aspic};
use crate::support::{Tables, assert_mentions, quick_fit};
use otolith::File;
use otolith::fit::FitOptions;
use otolith::formats::open_catch_age;
use otolith::production::{self, Stock, usual_plans};
use otolith::report::production::{View, checks};
use otolith::report::{Grade, Weights};

/// Returns the headline.
#[track_caller]
fn assert_warned(stock: &Stock, warning: &str, cause: &str) -> &'static str {
    let fit = production::fit(stock).unwrap();
    let view = View::new(&fit, &[], Weights::AsReported);
    let projections: Vec<_> =
        usual_plans(stock).iter().map(|plan| view.project(plan, 2030)).collect();
    for chapter in view.what_if(&projections).iter().chain([&view.status()[0], &view.fit()[0]]) {
        assert_mentions(&chapter.warnings, warning);
        for figure in &chapter.figures {
            assert!(figure.credit.contains(cause), "{}", figure.credit);
        }
    }
    view.headline()
}

#[test]
fn sound_data_have_no_warning() {
    let tables = Truth::new(2.0).tables(&[
        ("one", &|at, year| year[1] * noise(at, 0.3)),
        ("two", &|at, year| year[1] * noise(at + 50, 0.3)),
    ]);
    assert_eq!(fitted(&open(&tables)).results.warnings, [""; 0]);
}

#[test]
fn a_flat_index_gives_no_status() {
    for size in [0.0, 0.3] {
        let tables = Truth::new(2.0).tables(&[("survey", &|at, _| noise(at, size))]);
        let headline = assert_warned(&open(&tables), "“survey” is flat", "a flat index");
        assert_eq!(headline, "These data cannot tell the stock's status");
    }
}

#[test]
fn a_catch_larger_than_any_stock_is_named() {
    let stock = open_aspic(&RED_GROUPER.replace("594858", "5948580000")).unwrap();
    let headline =
        assert_warned(&stock, "catch of 1995 is larger than any stock", "a catch too large");
    assert_eq!(headline, "No stock could have supplied this catch");
    // With no bounds given, the stock could grow to fit it.
    let tables = Truth::new(2.0).exact().cell("removals", 12, "value", "1e6");
    assert_warned(&open(&tables), "The catch of 1991", "a catch too large");
}

#[test]
fn indices_that_contradict_each_other_are_named() {
    let tables = Truth::new(2.0)
        .tables(&[("one", &|_, year| year[1]), ("two", &|_, year| 1000.0 - year[1])]);
    assert_warned(&open(&tables), "“one” and “two” (correlation -1.00)", "indices in conflict");
    let pair = "“MARMAP index” and “RVC index” (correlation -0.37)";
    assert_warned(&open_aspic(RED_GROUPER).unwrap(), pair, "indices in conflict");
}

#[test]
fn the_checks_of_a_catch_age_stock_compare_the_models() {
    let second_opinion = |files: &[File]| {
        let opened = open_catch_age(files).unwrap();
        assert!(opened.notes.iter().all(|note| !note.to_string().contains(".inp")));
        let found =
            otolith::fit::fit(&opened.assessment, FitOptions::without_hessian(), &mut |_| {});
        checks(&opened, &found.values, &quick_fit(&opened), Weights::Tonnes).remove(0)
    };
    let files = Tables::example().files();
    let agreed = second_opinion(&files);
    assert_mentions(&agreed.paragraphs, "turned into weight");
    assert_eq!(agreed.figures.iter().map(|figure| figure.legend.len()).collect::<Vec<_>>(), [2, 2]);

    let with_run =
        |text: &str| second_opinion(&[&files[..], &[File::new("run.inp", text)]].concat());
    let given = with_run(RED_GROUPER);
    assert_mentions(&given.warnings, "contradict");
    assert_eq!(given.tables[0].rows[1][2], "1.90 (F/F_MSY, 2008)");
    assert_eq!(given.verdict.unwrap().grade, Grade::Caution);
    let refused = with_run(&RED_GROUPER.replace("YLD", "EFT")).verdict.unwrap();
    assert!(refused.grade == Grade::Open && refused.finding.contains("EFT"));
}
