//! Answers that do not mislead.

use super::*;
use crate::support::{assert_close, assert_mentions};

#[test]
fn what_if_opens_on_the_stocks_own_rebuilding_plan() {
    let content = shown(&gag(), View::WhatIf, "");
    assert!(content.label.starts_with("The report's plan, “Rebuild by 2040”"), "{}", content.label);
    assert!(
        content.headline.ends_with("An even chance of being rebuilt by 2040"),
        "{}",
        content.headline
    );
    assert!(content.chapters.iter().any(|chapter| chapter.id == "published"));
    let without = example_with(&Tables::example().without(&["scenarios"]));
    assert!(shown(&without, View::WhatIf, "").label.starts_with("Land "));
}

#[test]
fn a_headline_tells_of_overfishing_rebuilding_and_collapse() {
    let studies = gag();
    let todays_catch = option(&studies, "rule=catch");
    let (headline, risks) = (
        todays_catch["headline"].as_str().unwrap(),
        numbers(&todays_catch, "/projection/p_overfishing"),
    );
    let last = 2020 + risks.iter().rposition(|&risk| risk > 0.5).unwrap();
    let course =
        if last == 2049 { "does not end".to_owned() } else { format!("goes on through {last}") };
    let percent = |pointer| format!("{:.0}% chance of", 100.0 * number(&todays_catch, pointer));
    assert!(headline.starts_with(&format!("Overfishing {course}. ")), "{headline}");
    assert!(
        headline.contains(&format!("{} being rebuilt by 2040", percent("/chance"))),
        "{headline}"
    );
    assert!(headline.ends_with(&format!("{} collapse", percent("/p_collapse"))), "{headline}");
    let shortfall =
        numbers(&todays_catch, "/projection/p_shortfall").into_iter().fold(0.0, f64::max);
    assert!(shortfall > 0.2 && number(&todays_catch, "/p_collapse") >= shortfall);

    for (query, start) in [
        ("plan=f&f=2", "Overfishing does not end. "),
        ("plan=f&f=0.3", "Overfishing ends in 2022. "),
        ("plan=f&f=0.3&phase=4", "Overfishing goes on through 2023. "),
        (
            "plan=scenario&scenario=Fishing at the limit",
            "Overfishing is ruled out only by assumption. ",
        ),
    ] {
        let headline = shown(&studies, View::WhatIf, query).headline;
        assert!(headline.starts_with(start), "{query}: {headline}");
    }
}

#[test]
fn one_f_is_given_to_every_replicate_so_a_lighter_plan_is_never_riskier() {
    let studies = gag();
    let risks = [0.7, 0.9, 1.0, 1.1].map(|share| {
        let answer = option(&studies, &format!("rule=f&f={share}"));
        assert_close(
            "F",
            number(&answer, "/projection/p5/f/5"),
            number(&answer, "/projection/p95/f/5"),
            1e-9,
        );
        number(&answer, "/projection/p_overfishing/5")
    });
    assert!(risks.is_sorted_by(|a, b| a < b) && (0.3..0.7).contains(&risks[2]), "{risks:?}");
}

#[test]
fn with_another_mix_overfishing_is_judged_by_what_it_leaves_to_spawn() {
    let studies = red_snapper();
    for share in [0.0, 0.7, 1.0] {
        for counted in ["yes", "no"] {
            let answer = option(
                &studies,
                &format!("plan=f&share.commercial={share}&all_deaths={counted}&target=2074"),
            );
            let last =
                |key: &str| *numbers(&answer, &format!("/projection/base/{key}")).last().unwrap();
            let (stock, pressure) = (last("ssb_ratio"), last("f_ratio"));
            if counted == "yes" {
                assert_close("at its target", stock, 1.0, 0.002);
            } else {
                assert!(
                    (stock - 1.0).abs() > 0.005 && (stock < 1.0) == (pressure > 1.0),
                    "{share}: {stock}, {pressure}"
                );
            }
        }
    }
}

#[test]
fn landings_by_sector_add_up_to_the_limit() {
    let content = shown(&gag(), View::WhatIf, "rule=catch&catch=450");
    let figures = || content.chapters.iter().flat_map(|chapter| &chapter.figures);
    let stacked = figures().find(|figure| figure.id == "landings-by-sector").unwrap();
    for total in &stacked.columns.iter().find(|column| column.name == "Total").unwrap().values[2..]
    {
        assert_close("total", *total, 450.0, 1e-5);
    }
}

#[test]
fn low_recruitment_changes_nothing_before_the_start_and_never_helps() {
    let studies = gag();
    let [usual, low] = ["no", "yes"]
        .map(|is_low| option(&studies, &format!("rule=catch&start=2024&low_recruitment={is_low}")));
    assert_eq!(
        numbers(&low, "/projection/p5/ssb")[..4],
        numbers(&usual, "/projection/p5/ssb")[..4]
    );
    assert!(number(&low, "/p_collapse") >= number(&usual, "/p_collapse"));
    assert!(number(&low, "/chance") < number(&usual, "/chance"));
}

#[test]
fn a_higher_minimum_size_under_a_catch_limit_is_explained() {
    let told = warnings(&shown(&gag(), View::WhatIf, "rule=catch&catch=400&size=800"));
    assert_mentions(&told, "the same amount is still landed, so boats fish longer");
}

#[test]
fn each_pin_is_judged_by_its_own_goal_over_its_own_years() {
    let studies = gag();
    let pins = [
        "plan=f&f=0.5&chance=0.9&target=2045",
        "plan=none&start=2030",
        "plan=catch&catch=200.001",
        "plan=catch&catch=200.002",
    ];
    let request = Request { pins: pins.map(settings).into(), ..request("plan=f&chance=0.2") };
    let content = Selection::new(&studies, &request).content(View::WhatIf);
    let table = &content.chapters.iter().find(|chapter| chapter.id == "options").unwrap().tables[0];
    let cell = |row: usize, heading: &str| {
        table.rows[row][table.header.iter().position(|known| known.starts_with(heading)).unwrap()]
            .to_string()
    };
    assert_eq!([cell(0, "Goal"), cell(1, "Goal")], ["90% in 2045", "50% in 2040"]);
    assert_eq!(cell(0, "Rebuilt by"), option(&studies, pins[0])["rebuilt_by"].to_string());
    assert_eq!(cell(1, "Landings").parse(), Ok(0.0));
    assert_ne!(content.pins[2], content.pins[3]);
}

#[test]
fn a_low_chance_wanted_does_not_call_a_stock_rebuilt() {
    let content = shown(&example(), View::WhatIf, "plan=f&f=1.5&chance=0.01");
    assert!(
        content.sentence.contains("A 1% chance of being at the target"),
        "{}",
        content.sentence
    );
    assert!(!content.headline.contains("stays"), "{}", content.headline);
}
