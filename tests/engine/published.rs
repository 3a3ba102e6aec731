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
