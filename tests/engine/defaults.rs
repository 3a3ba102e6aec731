//! Fits from the fewest tables.

use crate::support::{Tables, assert_close, assert_mentions};

/// Life history, fleets, growth with length-weight, removals, indices and age compositions.
pub fn newcomers(tables: Tables) -> Tables {
    let growth = ["linf", "k", "t0"].map(|part| format!("growth.population.{part}"));
    let tables = tables.without(&[
        "selectivity",
        "series",
        "length_compositions",
        "uncertainty",
        "scenarios",
    ]);
    let tables = tables.edit("stock", |cells| {
        cells[0].starts_with("length_weight") || cells[0] == "gutted_weight_ratio"
    });
    tables.edit("parameters", |cells| growth.contains(&cells[0]))
}

#[test]
fn every_parameter_without_a_row_is_listed() {
    let (results, full) = (newcomers(Tables::example()).fit(), Tables::example().fit());
    let listed: Vec<&str> = results.defaults.iter().map(|chosen| chosen.name.as_str()).collect();
    let is_given_or_yearly = |name: &str| {
        name.starts_with("growth")
            || name.ends_with(|last: char| last.is_ascii_digit())
                && !name.ends_with("a50")
                && !name.ends_with("r0")
    };
    for name in results.parameters.keys().filter(|name| !is_given_or_yearly(name)) {
        assert!(listed.contains(&name.as_str()), "{name} is not in {listed:?}");
    }
    assert!(full.defaults.is_empty(), "{:?}", full.defaults);
    assert_close("last SSB", results.series.ssb[44], full.series.ssb[44], 0.3);
}

#[test]
fn any_one_kind_of_data_will_do() {
    let lengths = Tables::example().text("length_compositions").to_owned();
    newcomers(Tables::example()).without(&["indices"]).fit();
    newcomers(Tables::example()).without(&["age_compositions"]).fit();
    newcomers(Tables::example())
        .without(&["age_compositions", "indices"])
        .with("length_compositions", lengths)
        .fit();
    assert_mentions(
        &newcomers(Tables::example()).without(&["age_compositions", "indices"]).problems(),
        "removals alone",
    );
}

#[test]
fn weights_at_age_replace_the_growth_curve() {
    let with_curve = newcomers(Tables::example());
    let with_weights = with_curve.clone().without(&["stock", "parameters"]).replace(
        "life_history",
        "maturity_female",
        "maturity_female,weight_kg",
    );
    let with_weights = with_weights.edit("life_history", |cells| {
        let length = 900.0 * (1.0 - libm::exp(-0.18 * (cells[0].parse::<f64>().unwrap() + 1.3)));
        cells.push((1.5e-8 * length.powi(3)).to_string());
        true
    });
    assert_close("objective", with_weights.fit().objective, with_curve.fit().objective, 1e-9);
    assert_mentions(
        &with_curve.without(&["stock", "parameters"]).problems(),
        "length_weight_a: this setting is needed",
    );
}

#[test]
fn ages_may_start_at_zero_and_recruit_in_the_year_of_spawning() {
    let tables = Tables::example().append("life_history", "0,0.7,0.5,0").row(
        "stock",
        "first_recruit_deviation",
        "none",
    );
    let assessment = tables.open().assessment;
    let mut state = otolith::model::State::new(&assessment);
    state.run(&assessment.values());
    let curve = state.stock_recruit();
    assert_eq!(state.numbers(5)[0], curve.recruits(state.ssb()[5], curve.bias_correction).value);
    assert_mentions(
        &tables.clone().row("stock", "first_recruit_deviation", "1984").fit().warnings,
        "younger fish are counted in this first bin",
    );
    assert_mentions(
        &tables.replace("life_history", "0,0.7,0.5,0", "0,0.7,0.5,0.1").problems(),
        "age 0 cannot spawn",
    );
}

#[test]
fn a_fleet_without_samples_borrows_a_curve() {
    let opened = newcomers(Tables::example())
        .edit("age_compositions", |cells| cells[0] != "recreational")
        .open();
    assert_eq!(opened.assessment.fleets[1].blocks, opened.assessment.fleets[0].blocks);
    assert!(
        opened.defaults.iter().any(|chosen| chosen.name == "selectivity.recreational"
            && chosen.value == "that of commercial")
    );
}

#[test]
fn blocks_without_a_curve_name_do_not_share_one() {
    let opened = Tables::example()
        .cell("selectivity", 2, "curve", "")
        .cell("selectivity", 3, "curve", "")
        .open();
    let blocks = &opened.assessment.fleets[0].blocks;
    assert_ne!(blocks[0].selectivity, blocks[1].selectivity);
    assert!(opened.defaults.iter().any(|chosen| chosen.value == "commercial_2006"));
}
