//! Discards under a closure or a lower limit, and the trade of discards for landings.

use super::*;
use crate::support::{assert_close, assert_mentions};

#[test]
fn a_closure_of_red_snapper_is_its_reports_discards_only_projection() {
    let studies = red_snapper();
    let closure = option(&studies, "plan=closure");
    // Table 31 of SEDAR 41.
    assert_eq!(closure["target_year"], 2044);
    assert!((number(&closure, "/chance") - 0.64).abs() <= 0.05, "{}", closure["chance"]);
    assert_eq!(closure["name"], "No landings from 2017; discards go on");

    let none = option(&studies, "plan=none");
    assert_eq!(
        (none["name"].as_str(), none["rebuilt_by"].as_i64()),
        (Some("No fishing at all from 2017"), Some(2021))
    );
    assert_eq!(option(&studies, "rule=closure"), none);
}

#[test]
fn the_landings_that_a_cut_buys_hold_red_snapper_at_its_target() {
    let studies = red_snapper();
    for more in ["", "&discards_go_on=no", "&share.commercial=0.6"] {
        let [cut, uncut] = [0.24, 0.0]
            .map(|cut| option(&studies, &format!("plan=trade&cut={cut}&target=2074{more}")));
        let last = |answer: &Value, key: &str| {
            *numbers(answer, &format!("/projection/base/{key}")).last().unwrap()
        };
        assert_close("long-run SSB", last(&cut, "ssb_ratio"), 1.0, 0.01);
        assert!(last(&cut, "landings") > 1.2 * last(&uncut, "landings"), "{more}");
        let dead = |answer: &Value| number(answer, "/projection/base/discard_numbers/2");
        assert_close("the cut", dead(&cut), 0.76 * dead(&uncut), 1e-4);
    }
    let content =
        shown(&studies, View::WhatIf, "plan=trade&cut=0.24&season.daily_fish.recreational=1000");
    assert!(
        content.sentence.starts_with("The cut buys ")
            && content.sentence.contains("days, in place of"),
        "{}",
        content.sentence
    );
}

#[test]
fn a_cut_can_keep_the_chance_of_rebuilding_instead() {
    let studies = example();
    let [cut, uncut] =
        [0.8, 0.0].map(|cut| option(&studies, &format!("plan=trade&keep=rebuild&cut={cut}")));
    assert_eq!([&cut["chance"], &uncut["chance"]], [0.7, 0.7]);
    assert!(
        number(&cut, "/projection/median/landings/10")
            > number(&uncut, "/projection/median/landings/10")
    );
}

#[test]
fn under_a_lower_limit_discards_go_on_unless_the_fishing_falls() {
    let studies = example();
    let dead = |query: &str| number(&option(&studies, query), "/projection/base/discard_numbers/2");
    let today = dead("plan=scenario&scenario=Current F");
    assert_close("a lower limit", dead("plan=catch&catch=50"), today, 0.1);
    assert_close("a closure", dead("plan=closure"), today, 0.1);
    assert!(dead("plan=catch&catch=50&discards_go_on=no") < 0.1 * today);
    assert!(dead("plan=catch&catch=1500") > 1.3 * today);
}

#[test]
fn released_links_keep_their_meaning_and_are_restated() {
    let studies = example();
    for (released, today) in [
        ("catch=100", "plan=catch&catch=100&discards_go_on=no"),
        ("rule=catch&start=2034", "plan=catch&start=2034&discards_go_on=no&gaps=catch"),
        ("rule=closure", "plan=none"),
        ("rule=closure&discarded=0.5", "plan=closure&discarded=0.5&discards_go_on=no"),
        ("rule=f&f=0.5", "plan=f&f=0.5"),
        ("rule=f&release=0.1", "plan=f&release=0.1&all_deaths=no"),
        ("rule=rebuild&target=2040", "plan=rebuild&target=2040"),
        ("rule=scenario&scenario=No fishing", "plan=scenario&scenario=No fishing"),
    ] {
        assert_eq!(shown(&studies, View::WhatIf, released).restated, settings(today));
        assert_eq!(option(&studies, released), option(&studies, today));
    }
    let request = Request { pins: vec![Settings::new()], ..request("") };
    let pin = Selection::new(&studies, &request).content(View::WhatIf).pins.remove(0);
    assert!(pin.starts_with("Land ") && pin.ends_with("; discards fall with the fishing"), "{pin}");
}

#[test]
fn limits_that_suppose_fewer_discards_say_what_holds_without_that() {
    let studies = red_snapper();
    let told = warnings(&shown(&studies, View::CatchLimits, ""));
    assert_mentions(&told, "If they go on as lately");
    let [falling, going_on] = ["", "abc.discards_go_on=yes"]
        .map(|query| number(&advice(&studies, query), "/abc/weight/0"));
    assert!(going_on < 0.8 * falling);
}
