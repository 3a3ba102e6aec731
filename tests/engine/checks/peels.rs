//! Peels, Mohn's rho and the hindcast.

use super::Checked;
use crate::support::{Tables, assert_close, quick_fit};
use otolith::diagnostics::Grade;
use otolith::diagnostics::{Check, Options, mohn_rho, peeled};
use otolith::fit::{FitOptions, fit};

fn peels(tables: &Tables, peels: usize) -> Checked {
    let options = Options { peels, ..Options::only(&[Check::Retrospective, Check::Hindcast]) };
    Checked::new(&tables.open(), options)
}

#[test]
fn bams_first_peels_are_matched_and_five_peels_converge() {
    let first_peels = [
        ("snowy-grouper", Some((2017, 765.45, 0.1019))),
        ("gag", Some((2018, 234.11, 0.3502))),
        ("red-snapper", None),
    ];
    for (stock, expected) in first_peels {
        let Some(tables) = Tables::agency(stock) else { return };
        let checked = peels(&tables, 5);
        let found = checked.findings.diagnosis(&checked.plan).retrospective.unwrap();
        assert_eq!(found.runs.converged(), 5, "{stock}");
        let Some((year, ssb, f_msy)) = expected else { continue };
        let first = found.peels[0].attempt.run().unwrap();
        assert_eq!(found.peels[0].last_year, year);
        assert_close(stock, first.last_ssb(), ssb, 0.01);
        assert_close(stock, first.benchmarks["f_msy"].unwrap(), f_msy, 0.01);
    }
}

#[test]
fn mohns_rho_is_the_mean_change_in_each_peels_last_year() {
    for later in [100.0, 5.0] {
        let base = [80.0, 100.0, later];
        assert_close("one peel", mohn_rho(&base, [&[1.0, 110.0][..]]).unwrap(), 0.1, 1e-12);
        let two = mohn_rho(&base, [&[1.0, 110.0][..], &[40.0]]).unwrap();
        assert_close("two peels", two, (0.1 - 0.5) / 2.0, 1e-12);
    }
    assert_eq!(mohn_rho(&[0.0, 1.0], [&[0.0][..]]), None);
}

#[test]
fn a_peel_is_the_assessment_that_the_shorter_tables_give() {
    let ending = |last: i32| {
        Tables::example()
            .row("stock", "last_year", &last.to_string())
            .row("stock", "last_recruit_deviation", &(last - 1).to_string())
            .row("stock", "late_deviations_from", &(last - 3).to_string())
            .row("stock", "spr_recruitment", "1990-2024")
    };
    let checked = peels(&ending(2024), 2);
    let found = checked.findings.diagnosis(&checked.plan).retrospective.unwrap();
    let (peeled, direct) = (found.peels[1].attempt.run().unwrap(), quick_fit(&ending(2022).open()));
    assert_close("objective", peeled.objective, direct.objective, 1e-9);
    assert_eq!(peeled.series.year, direct.series.year);
    for key in ["ssb_msy", "ssb_spr30", "f_current"] {
        assert_close(key, peeled.benchmarks[key].unwrap(), direct.benchmarks[key], 1e-4);
    }
}

#[test]
fn a_peel_that_removes_a_series_and_a_block_fixes_their_parameters() {
    let is_kept = |cells: &mut Vec<String>| cells[0] != "survey" || cells[1].as_str() >= "2023";
    let tables = Tables::example()
        .edit("indices", is_kept)
        .edit("age_compositions", is_kept)
        .append("selectivity", "recreational,2023,late,logistic,,");
    let peeled = peeled(&tables.open().assessment, 2).unwrap();
    let found = fit(&peeled, FitOptions::default(), &mut |_| {});
    assert!(found.converged());
    for name in ["index.survey.log_q", "selectivity.survey.a50", "selectivity.late.a50"] {
        let id = peeled.parameter_id(name).unwrap();
        assert!(!found.estimated.contains(&id) && found.values[id] == peeled.parameters[id].value);
    }
    assert_eq!(peels(&tables, 3).findings.failed(), 0);
}

#[test]
fn a_peel_without_data_fails_and_the_rest_go_on() {
    let is_late = |cells: &mut Vec<String>| cells[1].as_str() >= "2023";
    let tables = Tables::example().without(&["length_compositions"]);
    let checked = peels(&tables.edit("indices", is_late).edit("age_compositions", is_late), 2);
    let json = checked.json();
    let [first, second] = [0, 1].map(|index| &json["retrospective"]["peels"][index]);
    assert_eq!((&first["converged"], &second["converged"]), (&true.into(), &false.into()));
    assert_eq!(second["failure"], "no index or sample is left");
    assert!(checked.chapters()[1].text().contains("FAILED"));
    assert_ne!(checked.chapters()[1].verdict.as_ref().unwrap().grade, Grade::Passed);
}

#[test]
fn a_hindcast_knows_the_years_removals_but_not_its_index() {
    let predicted = |table: &str, fleet: &'static str| {
        let doubled = |id: &str, year| if (id, year) == (fleet, 2024) { 2.0 } else { 1.0 };
        let checked = peels(&super::scaled(Tables::example(), table, doubled), 1);
        let found = checked.findings.diagnosis(&checked.plan).hindcast.unwrap();
        let [index] = &found.indices[..] else { panic!("only the survey runs to the last year") };
        let one = index.predictions[0].clone();
        let errors = [one.predicted, one.naive].map(|guess| libm::log(one.observed / guess).abs());
        assert_close("MASE", index.mase.unwrap(), errors[0] / errors[1], 1e-12);
        one
    };
    let (usual, index) = (predicted("indices", ""), predicted("indices", "survey"));
    assert!(Tables::example().text("indices").contains(&format!("survey,2023,{},", usual.naive)));
    assert_close("observed", index.observed, 2.0 * usual.observed, 1e-12);
    assert_close("predicted", index.predicted, usual.predicted, 1e-4);
    let share = predicted("removals", "recreational").predicted / usual.predicted;
    assert!((0.9..0.995).contains(&share), "{share}");
}
