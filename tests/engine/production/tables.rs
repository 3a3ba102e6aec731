//! Removals and indices alone, and those of a full assessment.

use super::{RED_GROUPER, Truth, fitted, open};
use crate::support::{Tables, assert_close, quick_fit};
use otolith::File;
use otolith::assessment::Unit;
use otolith::fit::{FitOptions, fit};
use otolith::formats::write::zip;
use otolith::formats::{is_production_only, open_production};
use otolith::production::{Harvest, in_weight};

#[test]
fn only_a_stock_with_nothing_of_ages_is_for_the_production_model_alone() {
    let (run, example) = (File::new("run.inp", RED_GROUPER), Tables::example());
    assert!(is_production_only(std::slice::from_ref(&run)));
    assert!(is_production_only(&[File::new("run.zip", zip(std::slice::from_ref(&run)).unwrap())]));
    assert!(is_production_only(&Truth::new(2.0).exact().files()));
    assert!(!is_production_only(&[example.files(), vec![run]].concat()));
    assert!(!is_production_only(&example.without(&["life_history"]).files()));
    assert!(!is_production_only(&[]));
}

fn two_fleets() -> Tables {
    let rows = (1981..2011).map(|year| format!("bycatch,{year},2204.62,0.25\n"));
    let tables = Truth::new(2.0).exact().replace("removals", "value", "value,release_mortality");
    tables
        .append("removals", &rows.collect::<String>())
        .with("fleets", "fleet,kind,unit\nall,landings,tonnes\nbycatch,discards,lb\nsurvey,survey,")
}

#[test]
fn fleets_are_added_in_one_unit_and_discards_count_when_dead() {
    let stock = open(&two_fleets());
    assert_eq!(stock.unit, Some(Unit::Tonnes));
    assert_close("catch", stock.catch[4], Truth::new(2.0).years[4][3] + 0.25, 1e-12);
}

#[test]
fn scenarios_become_plans() {
    let rows = "scenario,from_year,rule,value\nall,2011,landings,90\nEase,2013,f_reference,0.5";
    let plans = open(&two_fleets().with("scenarios", rows)).plans;
    assert_eq!(plans.len(), 1);
    assert_eq!(plans[0].steps, [(2011, Harvest::Catch(90.0)), (2013, Harvest::FMsy(0.5))]);
}

#[test]
fn faults_are_located() {
    let with = |table: &str, text: &str| two_fleets().with(table, text);
    for (tables, message) in [
        (
            two_fleets().replace("fleets", "lb", "fish"),
            "fleets.csv, row 3, column unit: fish cannot be added",
        ),
        (two_fleets().cell("removals", 3, "value", "1O"), "removals.csv, row 3, column value"),
        (two_fleets().append("indices", "survey,1975,1"), "1975 are before the removals"),
        (two_fleets().append("indices", "survey,1990,1"), "this year of survey is also in row 11"),
        (
            two_fleets().edit("indices", |row| row[1].as_str() < "1985"),
            "needs more than 4 index values",
        ),
        (with("stock", "setting,value\nshap,fox"), "the nearest is \"shape\""),
        (with("stock", "setting,value\nobjective,lognormal"), "needs CVs, and survey has none"),
        (with("series", "fleet,lag\nsurvy,1"), "the nearest is \"survey\""),
        (
            with("parameters", "parameter,value,upper\nmsy,500,200"),
            "msy: the starting value 500 is outside",
        ),
        (with("parameters", "parameter,value\nk,900\nf_msy,0.2"), "not both"),
        (
            with("scenarios", "scenario,from_year,rule,value\na,2011,rebuild,0.5"),
            "\"rebuild\" is not a rule",
        ),
    ] {
        let refusal = open_production(&tables.files()).unwrap_err().to_string();
        assert!(refusal.contains(message), "no \"{message}\" in: {refusal}");
    }
}

#[test]
fn an_assessments_removals_in_weight_are_those_that_its_fit_finds() {
    let opened = Tables::example().open();
    let values = fit(&opened.assessment, FitOptions::without_hessian(), &mut |_| {}).values;
    let (stock, series) =
        (in_weight(&opened.assessment, &values).content, quick_fit(&opened).series);
    for (at, catch) in stock.catch.iter().enumerate() {
        assert_close("catch", *catch, series.landings[at] + series.discards[at], 0.05);
    }
}

/// Run 323 of its Table 32. The report gives only some of the inputs; see docs/validation.md.
#[test]
fn red_snapper_is_near_its_reports_run_with_a_fixed_start() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/saved/red-snapper-production");
    let mut stock = open_production(&otolith::formats::load(&[folder]).unwrap()).unwrap().content;
    stock.set_quantity("b1_over_k", 0.467).unwrap();
    let results = fitted(&stock).results;
    assert_close("MSY", results.msy, 807.0, 0.1);
    assert_close("F_MSY", results.f_msy, 0.321, 0.1);
    assert_close("K", results.k, 5030.0, 0.1);
}
