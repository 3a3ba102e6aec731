//! What the views make of their settings, and the documents and files of an open stock.

#![allow(deprecated, reason = "these reach the presentation by its released names")]

use crate::support::{
    Tables, assert_all_close, assert_close, assert_mentions, example_ensemble, paired, quick_fit,
};
use otolith::ensemble::{Ensemble, SavedError};
use otolith::study::{self, Board, CatchAge, Request, Settings, Subject, Units, View, Work};

fn settings(query: &str) -> Settings {
    query
        .split('&')
        .filter_map(|field| field.split_once('='))
        .map(|(key, value)| (key.into(), value.into()))
        .collect()
}

fn request(query: &str) -> Request {
    Request { trials: usize::MAX, replicates: 300, settings: settings(query), ..Request::default() }
}

fn stock(tables: &Tables) -> CatchAge {
    let mut stock = CatchAge::fit(tables.open(), None, &mut |_, _| {});
    stock.restore(&example_ensemble().save()).unwrap();
    stock
}

fn column(board: &Board, figure: &str, name: &str) -> Vec<f64> {
    let figure = board
        .chapters
        .iter()
        .flat_map(|chapter| &chapter.figures)
        .find(|found| found.id == figure)
        .unwrap();
    figure.columns.iter().find(|column| column.name == name).unwrap().values.clone()
}

#[test]
fn a_catch_limit_is_the_same_fish_in_either_unit() {
    let stock = stock(&Tables::example());
    let landed = |units| {
        let board =
            stock.board(View::WhatIf, &Request { units: Some(units), ..request("catch=220.462") });
        (board.label.clone(), *column(&board, "landings", "Landings").last().unwrap())
    };
    let (pounds, tonnes) = (landed(Units::Pounds), landed(Units::Tonnes));
    assert!(
        pounds.0.starts_with("Land 220.5 thousand lb a year")
            && tonnes.0.starts_with("Land 100 tonnes a year")
    );
    assert_close("pounds", pounds.1, 220.462, 1e-5);
    assert_close("tonnes", tonnes.1, 100.0, 1e-5);
}

#[test]
fn a_setting_that_cannot_be_followed_is_named_and_passed_over() {
    let stock = stock(&Tables::example());
    let faults = [
        ("catch=lots", "“Yearly landings” must be a number"),
        ("catch=NaN", "“Yearly landings” must be a number"),
        ("catch=-1", "“Yearly landings” must be a number from 0"),
        ("start=1990", "“Start year” must be a whole number from 2025 to 2065"),
        ("phase=2.5", "whole number"),
        ("target=99999999999", "“Target year”"),
        ("rule=hope", "no option “hope”"),
        ("low_recruitment=maybe", "yes or no"),
    ];
    for (query, cause) in faults {
        let board = stock.board(View::WhatIf, &request(query));
        assert_mentions(&board.complaints, cause);
        // Without its rule, an address of version 1 is today's catch.
        let usual = request(if query.starts_with("rule") { "" } else { "rule=catch" });
        let usual = stock.board(View::WhatIf, &usual);
        assert!(board.changes == usual.changes && board.sentence == usual.sentence, "{query}");
    }
}

#[test]
fn a_pinned_option_reads_as_it_did_on_its_own() {
    let (stock, pins) =
        (stock(&Tables::example()), ["rule=closure", "rule=f&f=0.5&phase=3", "catch=5000"]);
    let board =
        stock.board(View::WhatIf, &Request { pins: pins.map(settings).into(), ..request("") });
    let table = &board.chapters.iter().find(|chapter| chapter.id == "options").unwrap().tables[0];
    assert_eq!(table.rows.len(), 3);
    for (pin, row) in pins.iter().zip(&table.rows) {
        let alone = stock.board(View::WhatIf, &request(pin));
        assert!(row[0].ends_with(&alone.label) && alone.headline.contains(&row[1]));
        assert!(alone.headline.contains(&format!("{} chance of being rebuilt", row[2])));
        let year = row[3].replace("not by", "to stay by");
        assert!(alone.sentence.contains(&year), "{year}: {}", alone.sentence);
        let landed = if row[5].parse() == Ok(0.0) {
            "No fish is killed".to_owned()
        } else {
            format!("average {} ", row[5])
        };
        assert!(alone.sentence.contains(&landed), "{landed}: {}", alone.sentence);
    }
    assert!(table.rows[2][3].starts_with("not by"));
}

#[test]
fn an_assumption_gives_the_fit_that_setting_it_gives() {
    let (tables, stock) = (Tables::example(), stock(&Tables::example()));
    for (quantity, value) in
        [("natural_mortality", 0.25), ("recruitment.steepness", 0.6), ("removals.commercial", 1.5)]
    {
        let mut opened = tables.open();
        opened.set(quantity, value).unwrap();
        let expected = quick_fit(&opened).series.ssb_ratio;
        for is_draft in [true, false] {
            let board = stock.board(
                View::Assumptions,
                &Request { is_draft, ..request(&format!("set.{quantity}={value}")) },
            );
            let found = column(&board, "spawning-stock", "Your assumptions");
            assert_all_close(quantity, &found, &expected, 1e-4);
            assert_eq!(column(&board, "spawning-stock", "Base"), stock.results().series.ssb_ratio);
        }
    }
    let without = tables
        .edit("indices", |row| row[0] != "survey")
        .edit("parameters", |row| !row[0].starts_with("index.survey"));
    let expected =
        without.edit("series", |row| row[..2] != ["survey", "index"]).fit().series.ssb_ratio;
    let board = stock.board(View::Assumptions, &request("use.index.survey=no"));
    assert_close(
        "no index",
        column(&board, "spawning-stock", "Your assumptions")[44],
        expected[44],
        1e-4,
    );
}

#[test]
fn an_assumption_that_no_stock_can_meet_gives_no_status() {
    let stock = opened(&otolith::formats::load(&["stocks/snowy-grouper"]).unwrap(), 0);
    for is_draft in [true, false] {
        let asked = Request { is_draft, ..request("set.recruitment.steepness=0.45") };
        let board = stock.board(View::Assumptions, &asked);
        assert_eq!(board.headline, "No status under these assumptions");
        assert!(board.sentence.starts_with("No stock of a size"), "{}", board.sentence);
    }
}

#[test]
fn the_report_sets_a_wide_table_in_parts_and_loses_no_column() {
    let html = opened(&Tables::example().files(), 0).report(&request("")).html();
    let headers = html.split("<thead>").skip(1).map(|rest| rest.split_once("</thead>").unwrap().0);
    let headers: Vec<&str> = headers.collect();
    assert!(headers.iter().all(|header| header.matches("<th ").count() <= 13));
    let parts_with = |age: i32| {
        let is_by_year = |header: &&&str| header.starts_with("<tr><th scope=\"col\">Year<");
        headers
            .iter()
            .filter(is_by_year)
            .filter(|picture| picture.contains(&format!(">Age {age}<")))
            .count()
    };
    assert!(parts_with(1) > 0 && (2..16).all(|age| parts_with(age) == parts_with(1)));
}

#[test]
fn names_stay_text_in_the_documents() {
    let name = "<img src=x onerror=alert(1)>";
    let tables = Tables::example().row("stock", "name", name).cell("fleets", 2, "name", name);
    let (stock, request) =
        (stock(&tables), Request { pins: vec![settings("rule=closure")], ..request("") });
    for document in [stock.report(&request), stock.handout(&request).unwrap()] {
        let html = document.html();
        assert!(
            html.contains("&lt;img src=x") && !html.contains("<img") && !html.contains("<script")
        );
        assert!(html.contains("No fishing at all from") && html.contains("<svg"));
    }
    assert!(stock.handout(&Request { pins: Vec::new(), ..request }).is_none());
}

#[test]
fn a_compact_ensemble_is_exact_and_a_rounded_one_reproduces_itself() {
    let (exact, all) = (example_ensemble(), usize::MAX);
    let open = |bytes: &[u8]| Ensemble::open(bytes, exact.recipe().clone());
    assert_eq!(open(&exact.save_compact(all)).unwrap().save(), exact.save());
    assert_eq!(open(&exact.save_compact(7)).unwrap().trials(), &exact.trials()[..7]);

    let fill = |mut ensemble: Ensemble| {
        exact.trials().iter().for_each(|trial| ensemble.push(trial.clone()));
        ensemble
    };
    let rounded = fill(Ensemble::rounded(exact.recipe().clone()));
    let carried = rounded.save_compact(all);
    assert_eq!(fill(open(&carried).unwrap().restarted(exact.recipe().seed)).save(), rounded.save());
    assert!(2 * carried.len() < exact.save_compact(all).len());
    for (rounded, exact) in paired(rounded.members(all), exact.members(all)) {
        assert_close("SSB ratio", rounded.status.ssb_ratio, exact.status.ssb_ratio, 5e-4);
        assert_close("F ratio", rounded.status.f_ratio, exact.status.f_ratio, 5e-4);
    }
    assert!(matches!(open(&carried[..carried.len() / 2]), Err(SavedError::Damaged(_))));
}

fn opened(files: &[otolith::File], trials: usize) -> Box<dyn Subject> {
    let mut stock = study::open(files, None, &mut |_, _| {}).unwrap();
    let runner = study::runner(files, Work::Trials, stock.base(), 0).unwrap();
    (0..trials).rev().for_each(|index| stock.accept(Work::Trials, index, Some(&runner(index))));
    stock
}

#[test]
fn a_production_stock_has_the_same_views() {
    let files =
        [otolith::File::new("run.inp", include_str!("../../stocks/red-grouper/production.inp"))];
    let mut stock = opened(&files, 100);
    let summary = stock.status(&request(""));
    assert_eq!([&summary.gauges[0].value, &summary.gauges[1].value], ["0.78", "1.90"]);
    assert!(summary.gauges[0].range.is_some());
    assert_mentions(&summary.warnings, "contradict each other");

    let shown = |query: &str| stock.board(View::WhatIf, &request(query));
    let phased = column(&shown("catch=300000&start=2010&phase=2"), "catch", "Catch");
    let usual = column(&shown("catch=300000&start=2020"), "catch", "Catch");
    assert_eq!(phased[..32], usual[..32]);
    assert_close("halfway", phased[32], (usual[32] + 3e5) / 2.0, 1e-6);
    assert_close("the limit", phased[33], 3e5, 1e-6);
    assert!(shown("rule=rebuild&target=2014&chance=0.7").sentence.ends_with("comes in 2014."));
    // Any more fishing would pass a later target only to fall back.
    assert!(shown("rule=rebuild&target=2018&chance=0.7").sentence.ends_with("comes in 2016."));
    assert_mentions(
        &shown("rule=rebuild&target=2009&chance=0.95").chapters[0].warnings,
        "cannot be met",
    );
    assert_mentions(&shown("catch=3000000").chapters[0].warnings, "fished out");

    let pinned = Request { pins: vec![settings("rule=closure")], ..request("") };
    for document in [stock.report(&pinned), stock.handout(&pinned).unwrap()] {
        assert!(
            ["No fishing at all from 2009", "contradict each other"]
                .iter()
                .all(|words| document.html().contains(words))
        );
    }
    let saved = stock.save(Some(30));
    stock.restore(&saved).unwrap();
    assert_eq!(stock.trials(), (0, 30));
    let edited = opened(&study::tables(&files).unwrap(), 0).status(&request(""));
    assert_eq!(edited.gauges[0].value, "0.78");
}

#[test]
fn stored_results_are_projected_and_never_refitted() {
    let values = quick_fit(&Tables::example().open()).parameters;
    let rows: String = values.iter().map(|(name, value)| format!("{name},{value},no\n")).collect();
    let tables = Tables::example().with("parameters", format!("parameter,value,estimate\n{rows}"));
    let stock = opened(&tables.row("stock", "refitting_off", "a test").files(), 0);
    let abilities = stock.abilities();
    assert_eq!(
        (abilities.most_trials, &abilities.views[..]),
        (0, &["status", "what-if", "fit", "data"][..])
    );
    let board = stock.board(View::WhatIf, &request("rule=closure"));
    assert!(board.headline.ends_with("chance of being rebuilt by 2044"), "{}", board.headline);
    assert!(
        board.chapters.iter().any(|chapter| chapter.text().contains("from the stored results"))
    );
    assert!(stock.board(View::Assumptions, &request("")).sentence.contains("a test"));
}
