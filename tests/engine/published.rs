//! Every stock in `stocks/` against the figures that its report published.

#![allow(deprecated, reason = "these reach the presentation by its released names")]

use crate::support::assert_close;
use crate::support::read_paths;
use otolith::assessment::Opened;
use otolith::study::{CatchAge, Request, Subject};

fn bundled() -> Vec<Opened> {
    let folders = std::fs::read_dir("stocks").unwrap().map(|entry| entry.unwrap().path());
    let stocks: Vec<_> =
        folders.filter(|path| path.is_dir()).map(|folder| read_paths(&[folder]).unwrap()).collect();
    assert!(stocks.len() >= 4);
    stocks
}

#[test]
fn each_refits_to_its_reports_benchmarks_and_says_what_it_is() {
    for opened in bundled() {
        assert!(
            opened.uncertainty.is_ok() && opened.scenarios.is_ok() && !opened.provenance.is_empty()
        );
        let published = opened.published.clone();
        let stock = CatchAge::fit(opened, None, &mut |_, _| {});
        let (results, summary) = (stock.results(), stock.status(&Request::default()));
        let status = results.status.as_ref().unwrap();
        let levels = ["f_reference", "ssb_reference", "yield_reference"]
            .map(|key| (key, results.benchmarks[key]));
        for (key, ours) in
            levels.into_iter().chain([("ssb_ratio", status.ssb_ratio), ("f_ratio", status.f_ratio)])
        {
            let theirs = published
                .iter()
                .find(|figure| figure.run.is_none() && figure.quantity == key)
                .unwrap();
            assert_close(&format!("{}: {key}", results.name), ours, theirs.value, 0.03);
        }
        assert!(
            results.converged && summary.warnings.is_empty(),
            "{}: {:?}",
            results.name,
            summary.warnings
        );
        assert!(
            summary.standing.contains("stand-in")
                && summary.standing.contains("Not current advice")
        );
        assert!(summary.figures.iter().all(|figure| figure.credit.contains("stand-in")));
    }
}

#[test]
fn a_projection_stands_beside_its_reports_medians_and_says_when_it_is_far_from_them() {
    use otolith::{Assumption, Presentation, Sampling, Study, Weights};
    let tables = crate::support::Tables::of(&otolith::formats::load(&["stocks/gag"]).unwrap());
    let sampling = Sampling { replicates: 300, ..Sampling::default() };
    let told = |study: &Study| {
        let forecast = study.project(&study.scenario("Fishing at the limit").unwrap(), sampling);
        let shown = Presentation::new(study, Weights::Pounds, sampling);
        shown.scenario_chapters(&[forecast.unwrap()])[0].text()
    };
    let mut study = otolith::open(&tables.files()).unwrap();
    assert!(!told(&study).contains("Landings, median"));
    study.refit(24).unwrap();
    let text = told(&study);
    let row = text.lines().find(|line| line.contains("2025: Landings, median")).unwrap();
    assert!(row.contains(" 596 ") && row.ends_with("Table 19"), "{row}");

    let option = study.scenario("Fishing at the limit").unwrap();
    let (ours, saved) =
        (study.project(&option, sampling).unwrap().catch.values[5], study.save(None));
    let beside = |theirs: f64| {
        let row = format!(
            "quantity,value,run,year\nmedian_landings,{theirs},Fishing at the limit,2025\n"
        );
        let mut study = otolith::open(&tables.clone().with("published", row).files()).unwrap();
        study.restore(&saved).unwrap();
        study
    };
    let opening = "This differs from the report's own projection";
    assert!(!told(&beside(ours / 0.92)).contains(opening));
    let far = beside(ours / 0.88);
    let text = told(&far);
    assert!(
        text.contains(opening)
            && text.contains(&format!("Landings in 2025: a median of {ours:.0} ")),
        "{text}"
    );
    let mut changed = far.assuming(&[Assumption::value("natural_mortality", 0.2)]).unwrap();
    changed.refit(24).unwrap();
    assert!(!told(&changed).contains(opening));
}
