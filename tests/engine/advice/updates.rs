//! The years since the assessment.

use super::*;
use crate::support::{assert_close, assert_mentions};

/// The median of a quantity in 2025 and 2026, after checking that every replicate has it.
#[track_caller]
fn exactly(table: &Value, track: &str, quantity: &str) -> [f64; 2] {
    [0, 1].map(|year| {
        let [low, high] = ["p5", "p95"]
            .map(|end| number(table, &format!("/projection{track}/{end}/{quantity}/{year}")));
        assert_close(quantity, low, high, 1e-4);
        low
    })
}

#[test]
fn each_replicate_takes_the_catches_in_any_unit() {
    let rows = "commercial,2025,landings,100,tonnes;sector:recreational,2025,landings,30000,fish;recreational,2025,discards,9,1000 fish;\
        commercial,2026,landings,150000,lb;Recreational,2026,landings,20;,2026,discards,4000,fish";
    let table = advice(&example(), &format!("since={rows}"));
    for (found, expected) in [
        (exactly(&table, "/sectors/0", "landings"), [220.462, 150.0]),
        (exactly(&table, "/sectors/1", "landed_numbers"), [30.0, 20.0]),
        (exactly(&table, "", "discard_numbers"), [9.0, 4.0]),
    ] {
        (0..2).for_each(|year| assert_close("catch", found[year], expected[year], 1e-4));
    }
    assert_eq!(table["now"]["year"], 2026);
    assert_eq!(table["now"]["effective_replicates"], REPLICATES as f64);
}

#[test]
fn the_table_overrides_the_scenarios_for_its_years_and_changes_no_fit() {
    let tables = Tables::example()
        .with("updates", HEADER.to_owned() + ",2026,landings,111\n,2027,landings,222\n");
    let studies = example_with(&tables);
    assert_eq!(
        studies.base().results().unwrap().objective,
        example().base().results().unwrap().objective
    );
    let sampling = otolith::Sampling { replicates: 200, ..Default::default() };
    let (after, before) = (
        studies.base().scenarios(sampling).unwrap(),
        example().base().scenarios(sampling).unwrap(),
    );
    for (after, before) in after.iter().zip(&before) {
        assert_close("2025", after.catch.values[0], before.catch.values[0], 1e-9);
        assert_close("2026", after.catch.values[1], 111.0, 1e-4);
        assert_close("2027", after.catch.values[2], 222.0, 1e-4);
    }
    assert_eq!(after.last().unwrap().catch.values[3], 0.0);
    assert_eq!(studies.base().rebuilding_options(None, None, None).unwrap().start_year, 2028);
    // The page's grid takes the table's place, and an empty one leaves no updates.
    assert_eq!(advice(&studies, "")["year"][0], 2028);
    assert_eq!(advice(&studies, "since=")["year"][0], 2027);
}

#[test]
fn years_and_fleets_with_no_catch_are_assumed_and_shown_as_assumed() {
    let studies = example();
    let sources = |query: &str| {
        let table = advice(&studies, &format!("since=,2027,landings,300&{query}"));
        let words = table["since"]
            .as_array()
            .unwrap()
            .iter()
            .map(|year| year["source"].as_str().unwrap().to_owned());
        (Vec::from_iter(words).join(" "), table)
    };
    let (short, table) = sources("abc.start=2030");
    assert_eq!(short, "tables tables given last_catch last_catch");
    assert_close("repeated", number(&table, "/since/4/landings"), 300.0, 1e-4);
    let (long, table) = sources("abc.start=2032");
    assert_eq!(long, "tables tables given".to_owned() + &" last_pressure".repeat(4));
    assert_close(
        "held",
        number(&table, "/projection/base/f/6"),
        number(&table, "/projection/base/f/2"),
        1e-9,
    );
    assert!(sources("abc.start=2032&abc.gaps=catch").0.ends_with("last_catch"));

    let content = shown(&studies, View::CatchLimits, "since=commercial,2026,landings,10");
    assert!(content.headline.contains("the catches of 2025 were as assumed"));
    let told =
        Vec::from_iter(content.chapters.iter().flat_map(|chapter| chapter.paragraphs.clone()));
    assert_mentions(&told, "Fleets whose landings are not given for 2026 are assumed");
    let (partial, none) =
        (advice(&studies, "since=commercial,2026,landings,10"), advice(&studies, ""));
    let recreational = |table: &Value| number(table, "/projection/sectors/1/base/landed_numbers/1");
    assert_close("the other fleets", recreational(&partial), recreational(&none), 0.1);
}

#[test]
fn discards_that_are_not_given_go_on_through_a_closed_year() {
    let studies = example();
    let dead = |query: &str| number(&advice(&studies, query), "/projection/base/discard_numbers/0");
    let usual = dead("");
    assert_close("closed", dead("since=,2025,landings,0"), usual, 0.1);
    assert_eq!(dead("since=,2025,landings,0&since.discards_go_on=no"), 0.0);
    assert!(dead("since=,2025,landings,1500") > 1.3 * usual);
}

#[test]
fn an_index_value_pulls_the_stock_toward_it_by_its_precision() {
    let studies = example();
    let now = |rows: &str| {
        advice(&studies, &format!("since=,2025,landings,700;,2028,landings,700;{rows}"))["now"]
            .take()
    };
    let expected = number(
        &advice(&studies, "since=,2025,landings,700;,2028,landings,700;survey,2028,index,1"),
        "/index_evidence/values/0/predicted/1",
    );
    let reading =
        |times: f64, cv: &str| now(&format!("survey,2028,index,{},,{cv}", times * expected));
    let ordered =
        [reading(0.7, "0.08"), reading(0.7, ""), now(""), reading(1.4, ""), reading(1.4, "0.08")];
    let medians = ordered.each_ref().map(|now| number(now, "/ssb_ratio/median"));
    assert!(medians.is_sorted_by(|a, b| 1.03 * a < *b), "{medians:?}");
    let width = |now: &Value| number(now, "/ssb_ratio/p95") / number(now, "/ssb_ratio/p5");
    assert!(width(&reading(1.0, "0.08")) < width(&ordered[2]));
    let effective = |now: &Value| number(now, "/effective_replicates");
    assert!(
        effective(&ordered[0]) < effective(&ordered[1])
            && effective(&ordered[1]) < REPLICATES as f64
    );
    assert_close(
        "a vague value",
        number(&reading(1.4, "4"), "/ssb_ratio/median"),
        medians[2],
        0.02,
    );
}

#[test]
fn an_index_value_that_nothing_fits_draws_more_replicates_and_is_named() {
    let (studies, query) = (example(), "since=survey,2026,index,12.7");
    assert!(
        number(&advice(&studies, query), "/index_evidence/weighed") >= 10.0 * REPLICATES as f64
    );
    for view in [View::CatchLimits, View::WhatIf, View::Status] {
        let content = shown(&studies, view, query);
        assert_mentions(&warnings(&content), "Trap survey reads 12.7 in 2026");
        assert_eq!(
            content.headline.contains("disagree with the assessment"),
            view != View::Status,
            "{}",
            content.headline
        );
    }
    let quiet = warnings(&shown(&studies, View::CatchLimits, "since=survey,2026,index,1.27"));
    assert!(!quiet.concat().contains("disagree"), "{quiet:?}");
}

#[test]
fn status_keeps_its_verdict_and_sets_the_update_apart() {
    let (studies, [plain, updated]) =
        (example(), ["", "since=,2025,landings,0;,2028,landings,0"].map(request));
    let [plain, updated] =
        [plain, updated].map(|request| Selection::new(&studies, &request).summary());
    assert!(plain.now.is_none());
    assert_eq!(
        (&plain.headline, &plain.gauges[0].value),
        (&updated.headline, &updated.gauges[0].value)
    );
    let now = updated.now.unwrap();
    assert!(now.paragraphs[0].starts_with("In 2028 the spawning stock was probably about"));
    assert_mentions(&now.paragraphs, "an update, and not an assessment");
}

#[test]
fn a_rescaled_history_rescales_the_catches_since() {
    let query = "since=commercial,2025,landings,200;recreational,2025,landings,40&set.removals.sector:recreational=0.5";
    let mut studies = example();
    studies
        .get_mut(&[otolith::Assumption::sector_catch("recreational", 0.5)])
        .unwrap()
        .refit(25)
        .unwrap();
    let table = advice(&studies, query);
    assert_close(
        "commercial",
        number(&table, "/projection/sectors/0/median/landings/0"),
        200.0,
        1e-4,
    );
    assert_close(
        "recreational",
        number(&table, "/projection/sectors/1/median/landed_numbers/0"),
        20.0,
        1e-4,
    );
}

#[test]
fn a_catch_in_the_wrong_unit_is_named() {
    for (value, told) in [("700000", "times their mean"), ("0.7", "one part in")] {
        let content =
            shown(&example(), View::CatchLimits, &format!("since=,2025,landings,{value}"));
        assert_mentions(&warnings(&content), "Check the unit: the landings of all fleets in 2025");
        assert_mentions(&warnings(&content), told);
        let is_short =
            warnings(&content).concat().contains("too few fish for the catches that were given");
        assert_eq!(is_short, value == "700000");
    }
}

#[test]
fn a_bad_row_is_located_kept_in_the_grid_and_gives_no_answer() {
    let studies = example();
    for (row, column, cause) in [
        (",2026,landings,1O0", "value", "is not a number"),
        (",2026,landings,-5", "value", "0"),
        (",2024,landings,5", "year", "within the assessment, which ends in 2024"),
        (",2226,landings,5", "year", "more than 40 years after"),
        (",2026,catch,5", "kind", "is not one of landings, discards, index"),
        ("comercial,2026,landings,5", "fleet", "the nearest is \"commercial\""),
        ("survey,2026,landings,5", "fleet", "has no landings"),
        ("recreational,2026,index,5", "fleet", "has no index"),
        (",2026,landings,5,stone", "unit", "is not one of 1000 lb,"),
        (",2026,landings,5,1000 lb gutted", "unit", "is not one of"),
        ("commercial,2025,landings,5", "fleet", "row 2 already gives the landings of 2025"),
        ("survey,2026,index,1,,0", "cv", "0"),
    ] {
        let query = format!("since=,2025,landings,300;{row}");
        let content = shown(&studies, View::CatchLimits, &query);
        assert!(content.chapters.is_empty() && !content.controls.is_empty(), "{row}");
        assert_mentions(&content.complaints, &format!("updates.csv, row 3, column {column}: "));
        let grid = content.updates.unwrap();
        let problem = &grid.problems[0];
        assert_eq!(
            (grid.rows.len(), problem.row, problem.column.as_deref()),
            (2, Some(1), Some(column)),
            "{row}"
        );
        assert!(problem.cause.contains(cause), "{row}: {}", problem.cause);
        assert!(shown(&studies, View::WhatIf, &query).chapters.is_empty());
    }
}

#[test]
fn a_name_that_a_fleet_shares_with_its_sector_is_read_by_its_company() {
    let studies = gag();
    let read = |other: &str| {
        let content = shown(
            &studies,
            View::CatchLimits,
            &format!("since=recreational,2020,landings,9,1000 fish;{other}"),
        );
        let is_noted =
            warnings(&content).concat().contains("write sector:recreational for its whole sector");
        (content.updates.unwrap().rows.remove(0).fleet, is_noted)
    };
    assert_eq!(read("commercial,2020,landings,200"), ("sector:recreational".to_owned(), false));
    assert_eq!(read("headboat,2020,landings,1"), ("recreational".to_owned(), false));
    assert_eq!(read(""), ("recreational".to_owned(), true));
}
