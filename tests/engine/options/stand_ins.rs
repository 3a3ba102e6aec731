//! `otolith stand-ins`, on a simulated stock whose fit stands for a published one.

use super::variants;
use crate::support::{Tables, assert_all_close, assert_close};
use std::process::{Command, Output};

/// The tables with a fit's estimates as their values, and flat proportions in place of its samples.
fn as_published(tables: &Tables) -> (Tables, otolith::results::Results) {
    let (results, mut published) = (tables.fit(), tables.clone());
    for parameter in tables.open().assessment.parameters.iter().filter(|given| given.estimate) {
        let (name, start) = (&parameter.name, format!("{},", parameter.name));
        if !published.text("parameters").contains(&format!("\n{start}")) {
            published = published.append("parameters", &format!("{start},yes,,,,,"));
        }
        let value = results.parameters[name].to_string();
        published = published.put("parameters", &start, "value", &value);
        if name.ends_with("log_theta") {
            published = published.put("parameters", &start, "estimate", "no");
        }
    }
    for table in ["age_compositions", "length_compositions"] {
        published = published.edit(table, |cells| {
            cells[4..].fill("1".to_owned());
            true
        });
    }
    for start in ["commercial,age", "commercial,length", "recreational,age", "survey,age"] {
        published = published.put("series", start, "stand_in", "yes");
    }
    (published, results)
}

/// The command's output, and the tables with those that it wrote.
fn run(tables: &Tables) -> (Output, Tables) {
    let folder = tempfile::tempdir().unwrap();
    tables.write(folder.path());
    let mut command = Command::new(env!("CARGO_BIN_EXE_otolith"));
    command.arg("stand-ins").arg(folder.path()).arg("--out").arg(folder.path());
    let output = command.output().unwrap();
    let read = |name: &str| std::fs::read_to_string(folder.path().join(format!("{name}.csv")));
    (output, Tables(tables.0.iter().map(|(name, _)| (name.clone(), read(name).unwrap())).collect()))
}

#[test]
fn a_refit_returns_the_given_values_and_a_second_run_the_same_tables() {
    for tables in [
        variants::plain(1.0).tables,
        variants::named("multinomial").tables,
        variants::named("robust_multinomial").tables,
    ] {
        let (published, original) = as_published(&tables);
        let (output, made) = run(&published);
        assert!(output.status.success(), "{output:?}");
        println!("{}", String::from_utf8_lossy(&output.stdout));
        // What samples hardly bear on is let move a little, by design.
        let refit = made.fit();
        assert_all_close("SSB", &refit.series.ssb, &original.series.ssb, 5e-3);
        assert!(!refit.standard_errors.is_empty());
        for (name, error) in &refit.standard_errors {
            let moved = (refit.parameters[name] - original.parameters[name]).abs();
            assert!(moved < 0.05 * error, "{name} moved by {moved}, with an error of {error}");
        }
        assert_ne!(made.text("age_compositions"), tables.text("age_compositions"));
        assert_eq!(run(&made).1.0, made.0);
    }
}

#[test]
fn real_samples_are_left_as_they_are() {
    let tables = variants::plain(1.0).tables;
    let published = as_published(&tables).0.put("series", "commercial,length", "stand_in", "no");
    let published = published.with("length_compositions", tables.text("length_compositions"));
    let lengths = |tables: &Tables| tables.open().assessment.fleets[0].compositions[1].clone();
    assert_eq!(lengths(&run(&published).1), lengths(&published));
}

#[test]
fn says_what_it_lacks() {
    let published = as_published(&variants::plain(1.0).tables).0;
    for (tables, cause) in [
        (published.clone().put("series", "", "stand_in", ""), "no composition series has stand_in"),
        (
            published.drop_rows("parameters", "log_f.commercial.2001"),
            "must give the published estimate of log_f.commercial.2001",
        ),
    ] {
        let (output, after) = run(&tables);
        assert!(!output.status.success() && after.0 == tables.0);
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
    }
}

#[test]
fn each_bundled_stock_converges_within_three_percent_of_its_report() {
    for opened in crate::support::bundled_stocks() {
        let results = crate::support::full_fit(&opened);
        assert!(results.converged, "{}: {:?}", results.name, results.warnings);
        let (status, level) = (results.status.unwrap(), results.levels.reference.unwrap().level);
        for (quantity, ours) in [
            ("f_reference", level.f),
            ("ssb_reference", level.ssb),
            ("yield_reference", level.landings),
            ("ssb_ratio", status.ssb_ratio),
            ("f_ratio", status.f_ratio),
        ] {
            let mut figures = opened.published.iter();
            let theirs = figures.find(|one| one.quantity == quantity && one.run.is_none()).unwrap();
            assert_close(&format!("{} {quantity}", results.name), ours, theirs.value, 0.03);
        }
    }
}
