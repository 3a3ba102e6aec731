//! Bad input gets a message with its file, row, column and cause.

use crate::support::{Tables, assert_mentions, seeded};
use otolith::File;
use otolith::formats::open_catch_age;
use proptest::prelude::*;

#[test]
fn a_bad_cell_is_located_and_blamed_on_nothing_else() {
    for (table, row, column, value, cause) in [
        ("removals", 14, "value", "12O3", "\"12O3\" is not a number"),
        ("removals", 3, "value", "-5", "must be between 0"),
        ("removals", 3, "value", "inf", "\"inf\" is not a number"),
        ("removals", 3, "year", "1981.5", "\"1981.5\" is not a whole number"),
        ("removals", 3, "year", "99999999", "must be between 1 and 9999"),
        ("removals", 3, "cv", "5", "must be between"),
        ("removals", 3, "cv", "", "a value is needed here"),
        (
            "removals",
            3,
            "fleet",
            "comercial",
            "\"comercial\" is not in fleets.csv; the nearest is \"commercial\"",
        ),
        ("removals", 3, "fleet", "survey", "survey is a survey"),
        ("removals", 3, "release_mortality", "0.5", "commercial lands its fish"),
        ("indices", 2, "value", "-1", "must be between 0"),
        ("age_compositions", 5, "7", "x", "\"x\" is not a number"),
        ("age_compositions", 5, "sample_size", "-1", "must be between 0"),
        ("life_history", 4, "maturity_female", "50", "must be between 0 and 1, not 50"),
        ("life_history", 4, "natural_mortality", "0", "must be between"),
        ("life_history", 17, "age", "18", "ages skip from 15 to 18"),
        ("fleets", 2, "unit", "", "the unit of this fleet's removals is needed"),
        ("fleets", 2, "unit", "pounds", "\"pounds\" is not one of"),
        ("fleets", 2, "kind", "landing", "\"landing\" is not one of landings, discards, survey"),
        ("selectivity", 2, "form", "spline", "\"spline\" is not one of logistic"),
        (
            "selectivity",
            2,
            "from_year",
            "1985",
            "commercial has data from 1980, before its first block",
        ),
        ("selectivity", 2, "flat_from_age", "40", "must be between 1 and 16"),
        ("series", 2, "likelihood", "lognormal", "age_composition data need dirichlet_multinomial"),
        (
            "stock",
            6,
            "setting",
            "spawn_time",
            "\"spawn_time\" is not a setting; the nearest is \"spawning_time\"",
        ),
        ("stock", 6, "value", "6", "spawning_time: must be between 0 and 1"),
        ("stock", 10, "value", "hockey", "recruitment: \"hockey\" is not one of"),
        (
            "parameters",
            6,
            "value",
            "25",
            "recruitment.log_r0: the starting value 25 is outside its bounds, 10 to 18",
        ),
        ("parameters", 7, "value", "0.1", "recruitment.steepness: must be above 0.2"),
        (
            "parameters",
            7,
            "parameter",
            "recruitment.stepness",
            "recruitment.stepness: not a parameter of this model; the nearest is \"recruitment.steepness\"",
        ),
        (
            "parameters",
            13,
            "parameter",
            "selectivity.survy.a50",
            "selectivity.survy.a50: not a parameter",
        ),
        ("parameters", 8, "prior_sd", "0", "recruitment.sigma: must be between"),
    ] {
        let problems = Tables::example().cell(table, row, column, value).problems();
        let expected = format!("{table}.csv, row {row}, column {column}: {cause}");
        assert!(
            problems.len() == 1 && problems[0].starts_with(&expected),
            "{expected}\n{problems:#?}"
        );
    }
}

#[test]
fn all_problems_are_reported_together() {
    let tables = Tables::example()
        .cell("removals", 3, "value", "a")
        .cell("removals", 3, "cv", "b")
        .cell("removals", 9, "year", "c");
    let tables = tables.cell("indices", 2, "cv", "d").cell("life_history", 2, "age", "e").cell(
        "parameters",
        2,
        "value",
        "f",
    );
    let tables = tables
        .cell("fleets", 2, "unit", "g")
        .cell("length_compositions", 2, "300", "h")
        .cell("series", 2, "data", "i");
    let problems = tables
        .row("stock", "msst", "j")
        .row("stock", "recruitment", "k")
        .row("stock", "length_weight_b", "l")
        .problems();
    ('a'..='l').for_each(|letter| assert_mentions(&problems, &format!("\"{letter}\" is")));
    assert_eq!(problems.len(), 12, "{problems:#?}");
}

#[test]
fn a_table_on_its_own_is_checked_too() {
    let table =
        Tables::example().cell("removals", 14, "value", "\"1,2O3\"").text("removals").to_owned();
    let problems = Tables::default().with("removals", table).problems();
    assert_mentions(&problems, "removals.csv, row 14, column value: \"1,2O3\" is not a number");
    assert_mentions(&problems, "fleets.csv: this table is needed, and is missing");
}

#[test]
fn faults_of_shape_are_named() {
    let example = Tables::example;
    for (tables, message) in [
        (
            example().replace("removals", ",cv,", ",cvs,"),
            "row 1, column cvs: not a column of this table; the nearest is \"cv\"",
        ),
        (example().replace("indices", "value,cv", "value,value"), "this column appears twice"),
        (example().replace("indices", "year,", "when,"), "the column \"year\" is missing"),
        (
            example().replace("age_compositions", ",11,12", ",11,13"),
            "ages must be whole and consecutive",
        ),
        (
            example().replace("length_compositions", ",350,", ",n/a,"),
            "column n/a: not a column of this table, nor an age or length",
        ),
        (example().append("indices", "survey,2024,1,0.2"), "this year of survey is also in row"),
        (example().append("indices", "survey,1990,1,234,0.2"), "\"0.2\" is under no heading"),
        (example().cell("indices", 2, "value", "\"1,234\""), "\"1,234\" is ambiguous"),
        (example().cell("indices", 2, "value", "\"1,5\""), "\"1,5\" has a decimal comma"),
        (
            example().replace("stock", "Simulated reef", "\"Simulated reef"),
            "stock.csv, row 2: a quotation mark opens here and never closes",
        ),
        (example().with("removals", ""), "removals.csv: no header row"),
        (
            example().with("removals", "fleet,year,value\n"),
            "removals.csv: this table is needed, and has no rows",
        ),
        (example().with("removals", "PK\u{3}\u{4}\0\0"), "removals.csv: this is not a text file"),
        (example().with("Removals (1)", "x"), "the removals table is also in removals.csv"),
        (
            example().without(&["indices"]).with("indicies", "x"),
            "indicies.csv: not the name of a table; the nearest is indices.csv",
        ),
        (example().with("ageing_error", "x"), "no header row names the columns age"),
        (example().row("stock", "last_year", "1900"), "the model would run from 1980 to 1900"),
        (
            example().replace("fleets", "1000 lb", "1000 lb gutted"),
            "gutted_weight_ratio: this setting is needed",
        ),
        (
            example().edit("parameters", |cells| cells[0] != "growth.population.k"),
            "a row for growth.population.k is needed",
        ),
        (Tables::default(), "no assessment tables were found"),
    ] {
        assert_mentions(&tables.problems(), message);
    }
}

#[test]
fn a_flood_of_problems_is_counted() {
    let problems = Tables::example()
        .edit("removals", |cells| {
            cells[2] = "?".to_owned();
            true
        })
        .problems();
    assert_eq!((problems.len(), problems[50].as_str()), (51, "removals.csv: and 59 more"));
}

#[test]
fn a_zip_that_is_damaged_or_swells_is_refused() {
    let swollen =
        otolith::formats::write::zip(&[File::new("removals.csv", vec![b' '; 40 << 20])]).unwrap();
    for (bytes, cause) in
        [(b"PK\x03\x04".to_vec(), "cannot be opened as a zip"), (swollen, "exceed the limit")]
    {
        let message = open_catch_age(&[File::new("stock.zip", bytes)]).unwrap_err().to_string();
        assert!(message.starts_with("stock.zip: ") && message.contains(cause), "{message}");
    }
}

const ODD_CELLS: [&str; 16] = [
    "", "0", "-1", "1", "2", "1e300", "1e-300", "9999", "NA", "peak", "none", "survey", "\"",
    "é,;", "1-2", "0.999",
];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_change_of_cells_makes_the_reader_or_the_model_panic(
        seed in 0..20u64,
        changes in prop::collection::vec(any::<(usize, usize, usize, usize)>(), 1..4),
    ) {
        let mut tables = crate::random_model::random_tables(seed);
        for (table, row, column, cell) in changes {
            let count = tables.0.len();
            let text = &mut tables.0[table % count].1;
            let mut rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
            let (row, cell) = (row % rows.len(), ODD_CELLS[cell % ODD_CELLS.len()]);
            let column = column % rows[row].len();
            rows[row][column] = cell;
            *text = rows.iter().map(|cells| cells.join(",") + "\n").collect();
        }
        match open_catch_age(&tables.files()) {
            Ok(opened) => {
                let results = crate::support::quick_fit(&opened);
                prop_assert!(results.objective.is_finite() || !results.converged);
            }
            Err(problems) => prop_assert!(!problems.0.is_empty()),
        }
    }
}
