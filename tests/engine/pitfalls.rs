//! Kinds of fault that users of other assessment tools have reported. Those of projections,
//! bootstraps, peels and catch curves are with the other tests of each.

use crate::support::{Tables, assert_close, assert_mentions, paired, quick_fit};
use otolith::benchmarks::Benchmarker;
use otolith::ensemble::{Ensemble, Recipe, Trial};
use otolith::formats::open_catch_age;
use otolith::model::{Model, State};

fn closed(fleets: &[&str], years: std::ops::RangeInclusive<i32>) -> Tables {
    Tables::example().edit("removals", |cells| {
        if fleets.contains(&cells[0].as_str()) && years.contains(&cells[1].parse().unwrap()) {
            cells[2] = "0".to_owned();
        }
        true
    })
}

#[test]
fn the_plus_group_is_the_same_in_the_first_year_the_benchmarks_and_the_projections() {
    let tables = Tables::default()
        .with("life_history", "age,natural_mortality,proportion_female,maturity_female,weight_kg\n1,0.2,1,1,1000\n2,0.2,1,1,1000\n3,0.2,1,1,1000\n")
        .with("fleets", "fleet,kind,unit\nboats,landings,fish\n")
        .with("removals", "fleet,year,value\nboats,2000,1\nboats,2001,1\n")
        .with("indices", "fleet,year,value\nboats,2001,1\n");
    let tables = tables
        .with("stock", "setting,value\nspawning_time,0\nprojection_last_year,2150\n")
        .with("scenarios", "scenario,from_year,rule,value\nClosed,2002,f,0\n");
    let assessment = tables.open().assessment;
    let mut state = State::new(&assessment);
    state.run(&assessment.values());
    for (fish, expected) in paired(state.numbers(0), [1.0, 0.8187, 3.6979]) {
        assert_close("survivorship", fish / state.numbers(0)[0], expected, 5e-5);
    }
    let unfished = Benchmarker::new(&assessment).benchmarks(&state).unfished;
    assert_close(
        "fish per recruit",
        unfished.biomass / unfished.recruits,
        1.0 + 0.8187 + 3.6979,
        2e-5,
    );

    // Each fish weighs a tonne and spawns on the first day, so spawning stock counts them.
    let mut ensemble = Ensemble::new(Recipe::new(&tables.open(), assessment.values(), 1));
    ensemble.push(Trial { draws: Vec::new(), evaluations: 0, fit: Ok(assessment.values()) });
    let last = |key: &str| *tables.project(&ensemble, 1)[0].base[key].last().unwrap();
    assert_close("projected", last("ssb") / last("recruits"), 1.0 + 0.8187 + 3.6979, 2e-5);
}

#[test]
fn zero_removals_and_gaps_have_no_f_and_keep_their_compositions() {
    let zeros = closed(&["commercial"], 2000..=2002).fit();
    let gap = closed(&["commercial"], 2000..=2002).edit("removals", |cells| cells[2] != "0").fit();
    assert_eq!((zeros.objective, &zeros.fleets[0].f[20..23]), (gap.objective, &[0.0; 3][..]));
    assert_mentions(&gap.warnings, "commercial has no rows for 2000-2002");

    let assessment = closed(&["commercial"], 2000..=2002).open().assessment;
    let mut model = Model::new(&assessment);
    model.objective(&assessment.values());
    let row =
        assessment.fleets[0].compositions[0].rows.iter().position(|row| row.year == 2001).unwrap();
    let selected =
        |age: usize| model.state().mean_numbers(21)[age] * model.state().selectivity(0, 0)[age];
    let predicted = model.predicted_composition(0, row);
    assert_close("age 5 over age 2", predicted[4] / predicted[1], selected(4) / selected(1), 1e-12);
}

#[test]
fn closed_fleets_have_no_share_in_the_benchmarks() {
    assert_eq!(closed(&["discards"], 2022..=2024).fit().benchmarks["discards_msy"], 0.0);
    // The geometric mean of its three years would be 0.
    assert!(closed(&["discards"], 2023..=2024).fit().benchmarks["discards_msy"] > 0.0);

    let all = ["commercial", "recreational", "discards"];
    let shut = closed(&all, 2022..=2024).fit();
    assert_mentions(
        &shut.warnings,
        "closed in 2022-2024, so the benchmarks assume the selectivity of 2019-2021",
    );
    assert!(
        shut.benchmarks["msy"] > 0.0
            && shut.benchmarks["f_current"] == 0.0
            && !shut.status.unwrap().overfishing
    );
    let partly = closed(&all, 2024..=2024).fit();
    assert_close(
        "current F",
        partly.benchmarks["f_current"],
        (partly.series.f[42] + partly.series.f[43]) / 3.0,
        1e-12,
    );
}

#[test]
fn missing_index_values_are_left_out() {
    let mut row = 1;
    let without = Tables::example().edit("indices", |_| {
        row += 1;
        row != 5
    });
    for missing in ["0", "", "NA", "-99999"] {
        let tables = Tables::example()
            .cell("indices", 5, "value", missing)
            .cell("indices", 5, "cv", missing);
        assert_eq!(tables.open().assessment, without.open().assessment);
        assert_eq!(tables.notes().len(), usize::from(missing == "0"));
    }
}

#[test]
fn an_index_is_matched_by_year() {
    let assessment = Tables::example()
        .edit("indices", |cells| cells[0] == "survey" && cells[1].as_str() >= "2005")
        .open()
        .assessment;
    assert!(Model::new(&assessment).index_fits().map(|fit| fit.year).eq(25..45));
    let early = Tables::example().append("indices", "survey,1975,1,0.2");
    assert_mentions(
        &early.notes(),
        "survey's data of 1975 are left out, being before first_year (1980)",
    );
    assert_mentions(
        &early.edit("stock", |cells| cells[0] != "first_year").problems(),
        "survey's data of 1975 are before the removals",
    );
}

#[test]
fn an_empty_bin_is_zero_and_a_row_of_zeros_is_skipped() {
    let blank = Tables::example().cell("age_compositions", 2, "3", "");
    assert_eq!(
        blank.open().assessment,
        Tables::example().cell("age_compositions", 2, "3", "0").open().assessment
    );
    assert!(blank.fit().objective.is_finite());
    let zeros =
        Tables::example().append("age_compositions", "survey,1985,20,20,0,0,0,0,0,0,0,0,0,0,0,0");
    assert_eq!(zeros.open().assessment, Tables::example().open().assessment);
    assert_mentions(&zeros.notes(), "this row has no fish, and is skipped");
}

#[test]
fn a_start_outside_its_bounds_names_its_parameter() {
    for (name, row) in [
        ("recruitment.log_r0", "9,yes,10,18,,,"),
        ("selectivity.survey.a50", "7,yes,1,6,,,"),
        ("recruit_deviation.2000", "6,yes,-5,5,,,"),
        ("log_f.commercial.2000", "4,yes,,3,,,"),
    ] {
        let problems = Tables::example().row("parameters", name, row).problems();
        assert_mentions(&problems, &format!("{name}: the starting value {} is outside", &row[..1]));
    }
}

#[test]
fn counts_and_percentages_are_rescaled() {
    let percent = Tables::example().edit("age_compositions", |cells| {
        cells[4..]
            .iter_mut()
            .for_each(|cell| *cell = (cell.parse::<f64>().unwrap() * 100.0).to_string());
        true
    });
    assert_close("objective", percent.fit().objective, Tables::example().fit().objective, 1e-9);
}

#[test]
fn a_stock_that_cannot_replace_itself_has_no_negative_yield() {
    let assessment = Tables::example()
        .row("parameters", "recruitment.steepness", "0.21,no,,,,,")
        .open()
        .assessment;
    let (mut state, mut benchmarker) = (State::new(&assessment), Benchmarker::new(&assessment));
    state.run(&assessment.values());
    let curve = benchmarker.curve(&state, 3.0);
    assert!(curve.iter().all(|level| level.recruits >= 0.0 && level.landings >= 0.0));
    assert_eq!((curve[100].recruits, curve[100].landings), (0.0, 0.0));
    let msy = benchmarker.benchmarks(&state).reference.unwrap().level;
    assert!(
        benchmarker.curve(&state, 0.05).iter().all(|level| level.landings <= msy.landings)
            && msy.landings > 0.0
    );
}

#[test]
fn a_fleets_unit_changes_nothing_but_its_numbers() {
    let base = Tables::example().fit();
    for (old, new, fleet, factor) in [
        ("1000 lb", "tonnes", "commercial", 1.0 / 2.20462),
        ("1000 lb", "kg", "commercial", 1000.0 / 2.20462),
        ("1000 lb", "lb", "commercial", 1000.0),
        ("1000 lb", "1000 lb gutted", "commercial", 0.9),
        ("1000 fish", "fish", "recreational", 1000.0),
    ] {
        let tables = Tables::example().replace("fleets", old, new).row(
            "stock",
            "gutted_weight_ratio",
            "0.9",
        );
        let results = quick_fit(
            &tables
                .edit("removals", |cells| {
                    if cells[0] == fleet {
                        cells[2] = (cells[2].parse::<f64>().unwrap() * factor).to_string();
                    }
                    true
                })
                .open(),
        );
        assert_close(new, results.series.landings[30], base.series.landings[30], 1e-4);
    }
    let in_fish = quick_fit(&Tables::example().row("stock", "yield_unit", "1000 fish").open());
    let observed =
        Tables::example().open().assessment.fleets[1].fished_years().nth(30).unwrap().dead();
    assert_close("recreational landings", in_fish.fleets[1].removals[30], observed, 0.03);
}

#[test]
fn every_input_moves_some_output_or_is_called_unused() {
    let outputs = |tables: &Tables| {
        let results = quick_fit(&tables.open());
        (
            format!(
                "{:?}",
                (results.objective, &results.benchmarks, &results.name, &results.source)
            ),
            results.warnings,
        )
    };
    let base = Tables::example().row("stock", "early_deviations_until", "1990").row(
        "stock",
        "late_deviations_from",
        "2020",
    );
    let settings = [
        ("name", "Other"),
        ("source", "Other"),
        ("first_year", "1982"),
        ("last_year", "2020"),
        ("spawning_time", "0.1"),
        ("length_weight_a", "2e-8"),
        ("length_weight_b", "3.1"),
        ("spawning_unit", "eggs"),
        ("recruitment", "constant"),
        ("first_recruit_deviation", "1990"),
        ("last_recruit_deviation", "2020"),
        ("early_deviations_until", "1995"),
        ("early_deviation_weight", "5"),
        ("late_deviations_from", "2022"),
        ("late_deviation_weight", "5"),
        ("initial_age_deviations", "yes"),
        ("natural_mortality", "0.3"),
        ("reference_point", "spr40"),
        ("spr_recruitment", "1990-2000"),
        ("msst", "0.5"),
        ("recent_years", "5"),
        ("gutted_weight_ratio", "0.9"),
        ("yield_unit", "tonnes"),
    ];
    let mut changed: Vec<(&str, Tables)> =
        settings.map(|(name, value)| (name, base.clone().row("stock", name, value))).into();
    for (table, row, column, value) in [
        ("life_history", 6, "proportion_female", "0.9"),
        ("life_history", 6, "maturity_female", "0.1"),
        ("fleets", 2, "initial_f", "no"),
        ("removals", 9, "cv", "0.3"),
        ("selectivity", 2, "flat_from_age", "3"),
        ("selectivity", 2, "size_limit", "300"),
        ("series", 2, "measure", "weight"),
        ("series", 2, "older_ages", "dropped"),
    ] {
        changed.push((column, base.clone().cell(table, row, column, value)));
    }
    let before = outputs(&base);
    for (input, tables) in changed {
        let (numbers, warnings) = outputs(&tables);
        assert!(
            numbers != before.0
                || warnings.iter().any(|note| note.contains(input) && note.contains("not used")),
            "{input}"
        );
    }
}

#[test]
fn a_setting_that_needs_others_is_never_passed_over_in_silence() {
    let base = Tables::example().open().assessment;
    let curves = ["maturity_female", "maturity_male", "sex_change"]
        .iter()
        .flat_map(|curve| ["a50", "slope", "sd"].map(|part| (format!("{curve}_{part}"), "2")));
    let others = [
        ("initial_f_from", "first_years"),
        ("mortality_curve", "lorenzen"),
        ("mortality_scaled_ages", "2-16"),
        ("spawning_output", "mature_biomass"),
    ];
    for (name, value) in curves.chain(others.map(|(name, value)| (name.to_owned(), value))) {
        let (is_changed, messages) =
            match open_catch_age(&Tables::example().row("stock", &name, value).files()) {
                Ok(opened) => (opened.assessment != base, opened.notes),
                Err(problems) => (false, problems.0),
            };
        let subject = name.rsplit_once('_').unwrap().0;
        let is_named = messages.iter().any(|message| message.to_string().contains(subject));
        assert!(is_changed || is_named, "{name}: {messages:?}");
    }
}

#[test]
fn an_unknown_setting_or_column_is_named_with_the_nearest() {
    let setting = Tables::example().row("stock", "spawn_time", "0.5").problems();
    assert_mentions(&setting, "\"spawn_time\" is not a setting; the nearest is \"spawning_time\"");
    let column = Tables::example().replace("life_history", "proportion_female", "percent_female");
    assert_mentions(&column.notes(), "column percent_female: not read, being not a column");
    assert_mentions(&column.notes(), "the nearest is \"proportion_female\"");
}

#[test]
fn cutting_the_years_leaves_no_orphans_in_the_fit() {
    // This removes the discards, and the commercial fleet's second block.
    let results = Tables::example().row("stock", "last_year", "2003").fit();
    assert!(
        results.parameters.keys().all(|name| !name.contains("limit") && !name.contains("discards"))
    );
    assert_mentions(&results.warnings, "the block starts after the last year");
}
