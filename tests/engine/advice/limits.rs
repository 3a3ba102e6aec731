//! The OFL, the ABC and the ACLs against their definitions.

use super::*;
use crate::support::{assert_all_close, assert_close, assert_mentions};
use otolith::presentation::Cell;

#[test]
fn at_a_p_star_of_a_half_the_abc_is_the_ofl() {
    for more in ["", "&abc.share.commercial=0.8", "&abc.discards_go_on=yes&abc.cut=0.3"] {
        let table = advice(&example(), &format!("abc.p=0.5{more}"));
        assert_eq!(table["abc"], table["ofl"], "{more}");
        assert_eq!(numbers(&table, "/year"), [2027.0, 2028.0, 2029.0, 2030.0, 2031.0]);
    }
}

#[test]
fn the_first_ofl_is_what_the_scenario_at_the_limit_lands() {
    let rows = "scenario,from_year,rule,value\nall,2025,f_current,1\nLimit,2027,f_reference,1\n";
    let studies = example_with(&Tables::example().with("scenarios", rows));
    let (table, scenario) = (advice(&studies, ""), option(&studies, "plan=scenario"));
    assert_close(
        "median",
        number(&table, "/ofl/weight/0"),
        number(&scenario, "/projection/median/landings/2"),
        1e-6,
    );
    assert_close(
        "base",
        number(&table, "/base_ofl/0"),
        number(&scenario, "/projection/base/landings/2"),
        1e-6,
    );
    assert_close(
        "fish",
        number(&table, "/ofl/numbers/0"),
        number(&scenario, "/projection/median/landed_numbers/2"),
        0.03,
    );
}

#[test]
fn put_back_as_catches_each_abc_has_the_chance_of_overfishing_asked_for() {
    for chance in [0.2, 0.3, 0.45] {
        let abc = numbers(&advice(&example(), &format!("abc.p={chance}")), "/abc/weight");
        let rows = (2027..).zip(&abc).map(|(year, abc)| format!("ABC,{year},landings,{abc}\n"));
        let rows = "scenario,from_year,rule,value\nall,2025,f_current,1\n".to_owned()
            + &String::from_iter(rows);
        // Other replicates than those that set the ABCs.
        let studies = example_with(&Tables::example().with("scenarios", rows));
        let sampling = otolith::Sampling { replicates: 3 * REPLICATES + 1, ..Default::default() };
        let put_back = studies.base().scenarios(sampling).unwrap().remove(0);
        let error = 4.0 * (chance * (1.0 - chance) / REPLICATES as f64).sqrt();
        for risk in &put_back.p_overfishing[2..7] {
            assert!((risk - chance).abs() < error, "{risk} for {chance}");
        }
    }
}

#[test]
fn under_other_shares_and_discards_the_chance_is_still_that_asked_for() {
    for more in [
        "abc.share.commercial=0.9",
        "abc.discards_go_on=yes",
        "abc.cut=0.5&abc.share.recreational=0.9",
    ] {
        let table = advice(&example(), &format!("abc.p=0.3&{more}"));
        assert_all_close(more, &numbers(&table, "/p_overfishing"), &[0.3; 5], 0.01);
    }
}

#[test]
fn the_acls_add_up_in_both_units_and_as_printed() {
    let studies = example();
    for (more, left) in [("", 1.0), ("abc.buffer=0.13&abc.share.commercial=0.4907", 0.87)] {
        let table = advice(&studies, more);
        for unit in ["weight", "numbers"] {
            let [first, second] =
                [0, 1].map(|sector| numbers(&table, &format!("/sectors/{sector}/acl/{unit}")));
            let sums = Vec::from_iter(first.iter().zip(&second).map(|(a, b)| (a + b) / left));
            assert_all_close(unit, &sums, &numbers(&table, &format!("/abc/{unit}")), 1e-12);
        }
        for printed in
            &shown(&studies, View::CatchLimits, &format!("abc=p_star&{more}")).chapters[0].tables
        {
            let column = |name: &str| printed.header.iter().position(|heading| heading == name);
            let value = |cell: &Cell| cell.to_string().replace(',', "").parse::<f64>().unwrap();
            for row in &printed.rows {
                let [total, first, second] = [
                    column("Total ACL").or(column("ABC")),
                    column("Commercial ACL"),
                    column("Recreational ACL"),
                ]
                .map(|at| value(&row[at.unwrap()]));
                assert_close("printed", first + second, total, 1e-12);
            }
        }
    }
    let table = advice(&studies, "abc.share.commercial=0.25");
    assert_all_close("share", &numbers(&table, "/sectors/0/share"), &[0.25; 5], 1e-5);
    let mean = |sector| {
        number(&table, &format!("/sectors/{sector}/acl/weight/0"))
            / number(&table, &format!("/sectors/{sector}/acl/numbers/0"))
    };
    let own = |sector| {
        number(&table, &format!("/projection/sectors/{sector}/median/landings/2"))
            / number(&table, &format!("/projection/sectors/{sector}/median/landed_numbers/2"))
    };
    assert!((mean(0) / mean(1) - 1.0).abs() > 0.05);
    assert_close("each sector's own mean weight", mean(0) / mean(1), own(0) / own(1), 1e-9);
}

#[test]
fn a_rebuilding_abc_is_the_landings_at_the_rebuilding_f_and_never_over_the_ofl() {
    let studies = example();
    let table = advice(&studies, "abc=rebuild");
    let plan = option(&studies, "plan=rebuild");
    assert_close(
        "F",
        number(&table, "/projection/rebuild/f"),
        number(&plan, "/projection/rebuild/f"),
        1e-4,
    );
    assert_close(
        "ABC",
        number(&table, "/abc/weight/0"),
        number(&plan, "/projection/median/landings/2"),
        1e-4,
    );
    assert!((number(&table, "/chance") - 0.7).abs() < 0.03);

    let easy = advice(&studies, "abc=rebuild&abc.chance=0.05");
    assert!(number(&easy, "/projection/limits/allowed/0") > number(&easy, "/ofl/weight/0"));
    assert_eq!(easy["abc"], easy["ofl"]);
}

#[test]
fn a_phased_abc_moves_in_even_steps_and_never_passes_the_ofl() {
    let studies = example();
    let table = advice(&studies, "abc.p=0.2&abc.phase=3&abc.from=90");
    let (abc, level) =
        (numbers(&table, "/abc/weight"), numbers(&table, "/projection/limits/allowed"));
    for (year, left) in [2.0 / 3.0, 1.0 / 3.0, 0.0, 0.0].into_iter().enumerate() {
        assert_close("step", abc[year], level[year] + left * (90.0 - level[year]), 1e-12);
    }
    let query = "abc.p=0.2&abc.phase=3&abc.from=5000";
    let table = advice(&studies, query);
    assert_eq!(numbers(&table, "/abc/weight")[..2], numbers(&table, "/ofl/weight")[..2]);
    assert_mentions(
        &warnings(&shown(&studies, View::CatchLimits, query)),
        "not the 20% asked for, because the ABC is phased in",
    );
}

#[test]
fn a_constant_abc_is_the_largest_within_the_rule_in_every_year() {
    // Unfished for ten years, the stock then falls; fished hard, it then grows.
    for rule in ["f,0", "f_current,1.5"] {
        let rows = format!("scenario,from_year,rule,value\nall,2025,{rule}\nNone,2035,f,0\n");
        let table = advice(
            &example_with(&Tables::example().with("scenarios", rows)),
            "abc.p=0.3&abc.constant=yes",
        );
        let (abc, risks) = (numbers(&table, "/abc/weight"), numbers(&table, "/p_overfishing"));
        assert_eq!(abc, [abc[0]; 5], "{rule}");
        let highest = risks.iter().copied().fold(0.0, f64::max);
        assert!((0.295..=0.3005).contains(&highest), "{rule}: {risks:?}");
        assert_eq!(risks[0] == highest, rule != "f,0", "{rule}: {risks:?}");
    }
}

#[test]
fn a_limit_in_fish_or_by_sector_is_landed_exactly() {
    let studies = example();
    let total = option(&studies, "plan=catch&catch_in=fish&fish=22797");
    let split = option(
        &studies,
        "plan=catch&catch_by=sector&catch.commercial=125&catch_in.recreational=fish&fish.recreational=22797&phase=2",
    );
    for end in ["p5", "p95"] {
        assert_close(
            "fish",
            number(&total, &format!("/projection/{end}/landed_numbers/4")),
            22.797,
            1e-5,
        );
        assert_close(
            "weight",
            number(&split, &format!("/projection/sectors/0/{end}/landings/4")),
            125.0,
            1e-5,
        );
        assert_close(
            "fish",
            number(&split, &format!("/projection/sectors/1/{end}/landed_numbers/4")),
            22.797,
            1e-5,
        );
    }
    let unmanaged = option(&studies, "plan=scenario&scenario=Current F");
    let halfway = (125.0 + number(&unmanaged, "/projection/sectors/0/base/landings/2")) / 2.0;
    assert_close(
        "phased",
        number(&split, "/projection/sectors/0/median/landings/2"),
        halfway,
        1e-3,
    );
    assert!(
        split["name"]
            .as_str()
            .unwrap()
            .starts_with("Land 125 thousand lb commercial and 22,797 fish recreational a year")
    );
}

#[test]
fn limits_start_next_year_and_their_link_keeps_that_year() {
    let (studies, request) = (example(), request(""));
    let mut selection = Selection::new(&studies, &request);
    selection.this_year = Some(2031);
    let content = selection.content(View::CatchLimits);
    assert_eq!(content.restated, settings("abc=p_star&abc.start=2032"));
    assert!(content.headline.starts_with("A 2032 catch limit of "), "{}", content.headline);
    assert!(
        content.headline.ends_with("if discards fall and the catches of 2025–2031 were as assumed")
    );
    assert_eq!(content.updates.unwrap().assumed.len(), 7);
}

#[test]
fn pinned_limits_stand_side_by_side_and_go_into_every_document() {
    let studies = example();
    let pins =
        ["abc=p_star&abc.p=0.3", "plan=closure", "abc=rebuild&abc.buffer=0.1"].map(settings).into();
    let request = Request { pins, replicates: 300, ..request("abc=p_star&abc.p=0.25") };
    let selection = Selection::new(&studies, &request);
    let letters = |view| {
        let compared = selection
            .content(view)
            .chapters
            .into_iter()
            .find(|chapter| chapter.id == "options")
            .unwrap();
        String::from_iter(compared.tables[0].rows.iter().map(|row| row[0].to_string().remove(0)))
    };
    assert_eq!([letters(View::CatchLimits), letters(View::WhatIf)], ["AC", "B"]);

    let (presented, content) =
        (selection.presentation().unwrap(), selection.content(View::CatchLimits));
    let acl = format!(">{}<", content.chapters[0].tables[0].rows[0][3]);
    for document in [presented.handout().unwrap(), presented.report()] {
        let html = document.html();
        assert!(
            html.contains(&acl) && html.contains(&content.headline) && html.contains("10% buffer")
        );
    }
    let names = Vec::from_iter(presented.export().files().into_iter().map(|file| file.name));
    for name in [
        "advice.json",
        "advice-limits-table-1.csv",
        "advice-limits-table-2.csv",
        "pinned-limits-options-table-1.csv",
    ] {
        assert!(names.iter().any(|known| known == name), "{name}");
    }
}
