//! Setting a quantity must equal editing the tables.

use crate::support::{Tables, assert_close, quick_fit};

fn assert_same_fit(base: &Tables, quantity: &str, value: f64, edited: &Tables) {
    let mut opened = base.open();
    opened.set(quantity, value).unwrap();
    let (set, typed) = (quick_fit(&opened), quick_fit(&edited.open()));
    assert_close(quantity, set.objective, typed.objective, 1e-9);
    assert_close(quantity, set.benchmarks["msst"], typed.benchmarks["msst"], 1e-4);
    assert!(set.parameters.keys().eq(typed.parameters.keys()));
    assert!(
        (set.benchmarks["msst"] / quick_fit(&base.open()).benchmarks["msst"] - 1.0).abs() > 1e-3,
        "{quantity} changed nothing"
    );
}

fn scaled(
    tables: &Tables,
    table: &str,
    column: usize,
    factor: f64,
    applies: impl Fn(&[String]) -> bool,
) -> Tables {
    tables.clone().edit(table, |cells| {
        if applies(cells) {
            cells[column] = (cells[column].parse::<f64>().unwrap() * factor).to_string();
        }
        true
    })
}

#[test]
fn each_kind_of_quantity_equals_its_edit() {
    let base = Tables::example().without(&["uncertainty"]);
    let late = |fleet: &'static str| {
        move |cells: &[String]| cells[0] == fleet && cells[1].as_str() >= "2010"
    };
    let mortality =
        scaled(&base, "life_history", 1, 1.5, |_| true).row("stock", "natural_mortality", "0.27");
    assert_same_fit(&base, "natural_mortality", 0.27, &mortality);
    assert_same_fit(
        &base,
        "recruitment.sigma",
        0.8,
        &base.clone().row("parameters", "recruitment.sigma", "0.8,no,,,,,"),
    );
    assert_same_fit(
        &base,
        "removals.recreational.2010-2024",
        1.4,
        &scaled(&base, "removals", 2, 1.4, late("recreational")),
    );
    assert_same_fit(
        &base,
        "release_mortality.discards.2010-2024",
        0.75,
        &scaled(&base, "removals", 4, 3.0, late("discards")),
    );
    assert_same_fit(
        &base,
        "release_mortality.discards",
        0.0,
        &base.clone().edit("removals", |cells| cells[0] != "discards"),
    );

    let eggs = base.replace("life_history", "maturity_female", "maturity_female,fecundity").row(
        "stock",
        "spawning_output",
        "eggs",
    );
    let eggs = eggs.edit("life_history", |cells| {
        cells.push(cells[0].clone());
        true
    });
    assert_same_fit(&eggs, "fecundity", 2.0, &scaled(&eggs, "life_history", 4, 2.0, |_| true));
}

#[test]
fn a_fixed_deviation_keeps_its_value_and_the_rest_make_the_sum_zero() {
    let mut opened = Tables::example().open();
    opened.set("recruit_deviation.2000", 1.5).unwrap();
    let results = quick_fit(&opened);
    let deviations =
        results.parameters.iter().filter(|(name, _)| name.starts_with("recruit_deviation"));
    assert!(deviations.map(|(_, value)| value).sum::<f64>().abs() < 1e-12);
    assert_eq!(results.parameters["recruit_deviation.2000"], 1.5);
}

#[test]
fn a_bad_quantity_is_refused_and_changes_nothing() {
    let mut opened = Tables::example().open();
    let before = opened.assessment.clone();
    for (quantity, value, cause) in [
        ("recruitment.steepnes", 0.7, "the nearest is \"recruitment.steepness\""),
        ("recruitment.steepness", 0.2, "must be above 0.2"),
        ("natural_mortality", f64::NAN, "must be a finite number"),
        ("release_mortality.commercial", 0.5, "only a fleet of kind discards"),
        ("release_mortality.discards", 25.0, "between 0 and 1"),
        ("removals.comercial.1990-1999", 2.0, "the nearest is \"commercial\""),
        ("removals.commercial.1900-1910", 2.0, "no removals in 1900-1910"),
        ("removals.commercial.1999-1990", 2.0, "not a span of years"),
        ("fecundity", 2.0, "biomass, not eggs"),
    ] {
        let message = opened.set(quantity, value).unwrap_err().to_string();
        assert!(message.starts_with(quantity) && message.contains(cause), "{message}");
    }
    assert_eq!(opened.assessment, before);
}
