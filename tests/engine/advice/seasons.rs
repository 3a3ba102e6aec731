//! Days of season.

use super::*;
use crate::support::{assert_all_close, assert_close, assert_mentions};

#[test]
fn the_days_are_the_limit_over_a_rate_that_moves_with_the_stock() {
    let table = advice(
        &gag(),
        "since=,2020,landings,300&season.year=2020&season.daily_fish.recreational=400",
    );
    let (days, rates) =
        (numbers(&table, "/seasons/0/days"), numbers(&table, "/seasons/0/daily_rate"));
    let fish = Vec::from_iter(days.iter().zip(&rates).map(|(days, rate)| days * rate / 1000.0));
    assert_all_close("fish", &fish, &numbers(&table, "/sectors/1/acl/numbers"), 1e-9);
    assert!(rates[0] > 400.0 && rates.is_sorted(), "{rates:?}");
    assert!(
        number(&table, "/seasons/0/range/0/4") < days[4]
            && days[4] < number(&table, "/seasons/0/range/1/4")
    );
}

#[test]
fn the_same_effort_gives_the_same_season_however_the_stock_moves() {
    let studies = example();
    let pressure = studies.base().status().unwrap().fishing.value;
    for more in ["", "&season.in=weight", "&season.year=2025"] {
        let answer = option(
            &studies,
            &format!("plan=f&f={}&season.days.recreational=100{more}", pressure / 2.0),
        );
        // Half the effort thins the stock less within the year, and so lands a little more than half.
        for days in numbers(&answer, "/seasons/0/days") {
            assert!((48.0..56.0).contains(&days), "{more}: {days}");
        }
    }
}

#[test]
fn a_recent_season_is_its_daily_rate() {
    let studies = example();
    for year in [2024, 2026] {
        let days = |query: &str| {
            numbers(&advice(&studies, &format!("season.year={year}&{query}")), "/seasons/0/days")
        };
        let of_season = days("season.days.recreational=2&season.landed_fish.recreational=22797");
        assert_all_close(
            "days",
            &of_season,
            &days("season.daily_fish.recreational=11398.5"),
            1e-12,
        );
    }
    let last_year = advice(&studies, "season.year=2024&season.days.recreational=10");
    assert_close("the tables' own catch", number(&last_year, "/seasons/0/given/1"), 7598.2, 1e-6);
}

#[test]
fn a_season_is_whole_days_and_at_most_a_year() {
    let studies = example();
    for (rate, told) in [
        ("1", "the whole year of recreational season"),
        ("1e9", "under a day of recreational season"),
    ] {
        let content =
            shown(&studies, View::CatchLimits, &format!("season.daily_fish.recreational={rate}"));
        assert!(content.headline.contains(told), "{}", content.headline);
        let season = content.chapters.iter().find(|chapter| chapter.id == "season").unwrap();
        assert_mentions(&season.paragraphs, "That rate is assumed");
    }
    let later = shown(&studies, View::WhatIf, "season.year=2030&season.days.recreational=5");
    assert_mentions(&later.complaints, "The season of 2030 is not before the start year, 2027");
    assert!(!later.sentence.contains("season"));
    let closed =
        shown(&studies, View::CatchLimits, "since=,2026,landings,0&season.days.recreational=5");
    assert_mentions(&warnings(&closed), "landed nothing in the season's year");
}
