//! Words, numbers and files as people get them.

#![allow(deprecated, reason = "these reach the presentation by its released names")]

use crate::support::{Tables, full_fit, paired};
use otolith::chart::svg;
use otolith::report::{Summary, Weights, plain_text, result_files, significant};

fn summary(tables: &Tables, weights: Weights) -> Summary {
    let opened = tables.open();
    Summary::new(&opened.assessment, &full_fit(&opened), weights, None)
}

#[test]
fn numbers_keep_their_whole_digits() {
    let shown = [1907.966, 0.10143, 1_234_567.8, 0.0, -12.34, 99.96, f64::NAN]
        .map(|value| significant(value, 3));
    assert_eq!(shown, ["1,908", "0.101", "1,234,568", "0", "-12.3", "100.0", "none"]);
}

#[test]
fn a_ratio_is_never_rounded_onto_or_across_its_threshold() {
    let opened = Tables::example().row("stock", "msst", "0.75").open();
    let mut results = full_fit(&opened);
    for (ssb_ratio, f_ratio, shown) in [
        (0.7496, 1.004, ["0.7496", "1.004"]),
        (0.152, 0.997, ["0.15", "0.997"]),
        (0.003, 2.146, ["0.003", "2.15"]),
    ] {
        let status = results.status.as_mut().unwrap();
        (status.ssb_ratio, status.f_ratio) = (ssb_ratio, f_ratio);
        let gauges = Summary::new(&opened.assessment, &results, Weights::Pounds, None).gauges;
        assert_eq!([&gauges[0].value, &gauges[1].value], shown);
    }
}

#[test]
fn pounds_and_tonnes_convert_weights_alone() {
    let [pounds, tonnes] =
        [Weights::Pounds, Weights::Tonnes].map(|weights| summary(&Tables::example(), weights));
    let rows =
        paired(&pounds.benchmarks, &tonnes.benchmarks).flat_map(|(a, b)| paired(&a.rows, &b.rows));
    for (pounds, tonnes) in rows {
        let [in_pounds, in_tonnes] =
            [pounds, tonnes].map(|row| row.value.replace(',', "").parse::<f64>().unwrap());
        let factor = if tonnes.unit == "tonnes" { 2.20462 } else { 1.0 };
        assert_eq!(pounds.unit == "thousand lb", tonnes.unit == "tonnes");
        crate::support::assert_close(&pounds.symbol, in_pounds, in_tonnes * factor, 0.01);
    }
}

#[test]
fn a_proxy_is_labelled_as_the_proxy() {
    let summary =
        summary(&Tables::example().row("stock", "reference_point", "spr30"), Weights::Pounds);
    assert_eq!([&summary.gauges[0].symbol, &summary.gauges[1].symbol], ["SSB/SSB_F30%", "F/F30%"]);
    assert!(summary.figures.iter().all(|figure| !svg(figure).contains("MSY")));
}

#[test]
fn a_fit_that_did_not_converge_gives_no_verdict_anywhere() {
    let summary = summary(&crate::convergence::confounded(), Weights::Pounds);
    assert_eq!(summary.headline, "The fit did not converge");
    assert!(summary.gauges.iter().all(|gauge| gauge.verdict.text == "Not converged"));
    assert!(
        summary.figures.len() == 5
            && summary.figures.iter().all(|figure| svg(figure).contains("DID NOT CONVERGE"))
    );
}

#[test]
fn a_users_text_stays_text() {
    let mut tables = Tables::example().row("stock", "name", "=1+1 <img src=x>\u{1b}[2J");
    tables.0.iter_mut().for_each(|(_, text)| *text = text.replace("recreational", "@SUM(A1)"));
    let opened = tables.open();
    let results = full_fit(&opened);
    let summary = Summary::new(&opened.assessment, &results, Weights::AsReported, None);
    assert!(!plain_text(&summary).contains('\u{1b}'));
    let files = result_files(&results, &summary.figures);
    let text = |name: &str| {
        String::from_utf8(files.iter().find(|file| file.name == name).unwrap().bytes.clone())
            .unwrap()
    };
    assert!(
        text("fit_status.csv").contains("name,'=1+1")
            && text("fleet_series.csv").contains("\n'@SUM(A1),")
    );
    assert!(
        text("phase.svg").contains("&lt;img src=x&gt;") && !text("phase.svg").contains(['\u{1b}'])
    );
}
