//! Each rule against its definition.

use super::random_model::{EVERY_RULE, random_tables};
use super::support::{Tables, assert_close, assert_mentions, example_ensemble, paired};
use otolith::ensemble::Member;
use otolith::projection::{HIGHEST_F, Projection, Replicates, project as project_from};

const HEADER: &str =
    "scenario,from_year,rule,value,fleet,recruitment,deviations,target_year,threshold,cutoff\n";

/// One scenario, from rows that are separated by semicolons and lack its name.
fn scenario(tables: Tables, rows: &str) -> Tables {
    tables.with(
        "scenarios",
        rows.split(';').fold(HEADER.to_owned(), |text, row| format!("{text}Test,{row}\n")),
    )
}

fn project(rows: &str) -> Projection {
    scenario(Tables::example(), rows).project(example_ensemble(), 2000).remove(0)
}

#[track_caller]
fn assert_all_take(projection: &Projection, key: &str, year: usize, amount: f64) {
    for track in [&projection.base, &projection.p5, &projection.p95] {
        assert_close(key, track[key][year], amount, 1e-6);
    }
}

#[test]
fn a_changing_f_is_followed_and_stays_finite() {
    let projection = project("2025,f,0.8;2026,f,0.6;2027,f,0;2028,f,0.2");
    [0.8, 0.6, 0.0, 0.2]
        .into_iter()
        .enumerate()
        .for_each(|(year, f)| assert_all_take(&projection, "f", year, f));
    assert!(
        [&projection.base, &projection.p5, &projection.p95]
            .iter()
            .flat_map(|track| track.values())
            .flatten()
            .all(|value| value.is_finite())
    );
    assert_eq!((projection.p95["landings"][2], projection.p_overfishing[0]), (0.0, 1.0));
}

#[test]
fn two_hundred_years_at_f_msy_end_at_msy() {
    let age_zero = Tables::example().append("life_history", "0,0.7,0.5,0");
    for tables in [Tables::example(), age_zero] {
        let ensemble = tables.ensemble(1, 1);
        let projection =
            scenario(tables.row("stock", "projection_last_year", "2224"), "2025,f_reference,1")
                .project(&ensemble, 1)
                .remove(0);
        let msy = ensemble.base().unwrap().reference.level;
        for (key, expected) in [
            ("landings", msy.landings),
            ("ssb", msy.ssb),
            ("recruits", msy.recruits),
            ("discard_numbers", msy.discard_numbers),
        ] {
            assert_close(key, projection.base[key][199], expected, 1e-6);
        }
        assert_eq!(projection.p_overfishing[0], 0.0);
    }
}

#[test]
fn a_solved_catch_is_taken_by_every_replicate() {
    let projection = project("2025,landings,400;2027,discards,12");
    assert_all_take(&projection, "landings", 1, 400.0);
    assert_all_take(&projection, "discard_numbers", 2, 12.0);
    assert!(
        projection.p_shortfall.iter().all(|&share| share == 0.0)
            && projection.warnings().is_empty()
    );
    assert_close(
        "fleets",
        projection.fleets[0].base["removals"][0] + projection.fleets[1].base["removals"][0],
        400.0,
        1e-6,
    );
}

#[test]
fn sector_shares_are_shares_of_the_catch() {
    let by_sector = project("2025,landings,300,commercial;2025,landings,200,sector:recreational");
    assert_all_take(&by_sector, "landings", 3, 500.0);
    assert_close("commercial", by_sector.fleets[0].p5["removals"][3], 300.0, 1e-6);
    assert_close("recreational", by_sector.fleets[1].p95["removals"][3], 200.0, 1e-6);
    // A total includes the fleets that have rules of their own.
    let with_rest = project("2025,landings,500;2025,landings,300,commercial");
    assert_close("the rest", with_rest.base["ssb"][19], by_sector.base["ssb"][19], 1e-6);
}

#[test]
fn a_catch_that_cannot_be_taken_stops_at_the_cap_and_is_reported() {
    let projection = project("2025,landings,100000");
    assert_all_take(&projection, "f", 0, HIGHEST_F);
    assert!(projection.p_shortfall.iter().all(|&share| share == 1.0));
    assert_close(
        "shortfall",
        projection.base["shortfall"][0],
        1.0 - projection.base["landings"][0] / 1e5,
        1e-9,
    );
    assert!(projection.p5["ssb"].iter().all(|&ssb| ssb > 0.0));
    assert_mentions(&projection.warnings(), "cannot take the stated catch");
}

#[test]
fn multiples_use_each_members_own_rates() {
    let (current, reference) = (project("2025,f_current,0.5"), project("2025,f_reference,0.75"));
    assert_close(
        "F",
        current.base["f"][0],
        0.5 * example_ensemble().base().unwrap().levels.f_current,
        1e-12,
    );
    assert_all_take(&reference, "f_ratio", 5, 0.75);
    assert!(reference.p95["f"][0] > 1.2 * reference.p5["f"][0]);
    // Until its first row, a scenario goes on at the current F.
    assert_eq!(project("2030,f,0").base["f"][4], 2.0 * current.base["f"][0]);
}

#[test]
fn a_closure_kills_only_discards_and_a_mean_f_carries_it_on() {
    let (closed, open) = (project("2025,closure,1"), project("2025,f_current,1"));
    assert!(closed.p95["landings"].iter().all(|&landings| landings == 0.0));
    assert!(closed.base["discards"][0] > open.base["discards"][0]);
    let projection = project("2025,f,0,landings;2025,discards,20,discards;2027,f_mean,2025-2026");
    assert_all_take(&projection, "discard_numbers", 1, 20.0);
    let f = &projection.base["f"];
    assert_close("mean F", f[10], (f[0] + f[1]) / 2.0, 1e-12);
    assert_eq!(projection.p95["landings"][10], 0.0);
    assert_all_take(&project("2025,f,0;2025,f,0.3,commercial"), "f", 0, 0.3);
}

#[test]
fn f_rebuild_is_the_largest_f_that_gives_the_chance() {
    let projection = project("2025,f_current,1;2027,rebuild,0.7,,,,2035");
    let rebuild = projection.rebuild.unwrap();
    assert!(rebuild.is_attainable && projection.p_rebuilt[10] == 0.7);
    assert_all_take(&projection, "f", 15, rebuild.f);
    assert!(project(&format!("2025,f_current,1;2027,f,{}", rebuild.f + 1e-5)).p_rebuilt[10] < 0.7);
}

#[test]
fn a_target_out_of_reach_says_so_with_the_earliest_year() {
    let projection = project("2025,f,1;2028,rebuild,0.9,,,,2029");
    let rebuild = projection.rebuild.unwrap();
    let earliest =
        projection.year[projection.p_rebuilt.iter().position(|&share| share >= 0.9).unwrap()];
    assert_eq!(
        (rebuild.is_attainable, rebuild.f, rebuild.earliest_year),
        (false, 0.0, Some(earliest))
    );
    assert_mentions(
        &projection.warnings(),
        &format!("The earliest year that can be met is {earliest}"),
    );
}

#[test]
fn p_star_is_each_years_chance_of_overfishing() {
    let projection = project("2025,p_star,0.3");
    for year in 0..20 {
        assert!(
            (projection.p_overfishing[year] - 0.3).abs() < 0.002,
            "{:?}",
            projection.p_overfishing
        );
        assert_all_take(&projection, "landings", year, projection.median["landings"][year]);
    }
}

#[test]
fn the_control_rule_lowers_f_with_last_years_stock() {
    let base = project("2025,f,2;2027,control_rule,0.9,,,,,0.8,0.2").base;
    let ramps: Vec<f64> =
        (2..20).map(|year| ((base["ssb_ratio"][year - 1] - 0.2) / 0.6).clamp(0.0, 1.0)).collect();
    paired(&ramps, &base["f_ratio"][2..])
        .for_each(|(ramp, ratio)| assert_close("F", *ratio, 0.9 * ramp, 1e-12));
    assert!(
        ramps.contains(&0.0)
            && ramps.contains(&1.0)
            && ramps.iter().any(|ramp| (0.1..0.9).contains(ramp))
    );
}

#[test]
fn recruits_are_lognormal_low_or_resampled() {
    let single = Tables::example().ensemble(1, 1);
    let run = |rows| scenario(Tables::example(), rows).project(&single, 20_000).remove(0);
    let (member, recipe) = (single.members(1)[0], single.recipe());
    let values = single.trials()[0].fit.as_ref().unwrap();
    let sigma = values[recipe.assessment.recruitment.sigma];
    let lognormal = run("2025,f,0");
    assert_close(
        "spread",
        libm::log(lognormal.p95["recruits"][0] / lognormal.p5["recruits"][0]),
        2.0 * 1.645 * sigma,
        0.03,
    );

    let low = run("2025,f,0,,2010-2015");
    let mean = |recruits: &[f64]| libm::pow(recruits[30..36].iter().product(), 1.0 / 6.0);
    (0..20).for_each(|year| {
        assert_close(
            "base",
            low.base["recruits"][year],
            mean(&single.base().unwrap().series.recruits),
            1e-12,
        )
    });
    assert_close(
        "median",
        low.median["recruits"][0],
        mean(&member.series.recruits) * libm::exp(-sigma * sigma / 2.0),
        0.015,
    );

    let resampled = run("2025,f,0,,,resampled");
    let mut deviations: Vec<f64> =
        recipe.assessment.recruitment.deviations.iter().map(|&(_, id)| values[id]).collect();
    deviations.sort_by(f64::total_cmp);
    // The 5% and 95% points of 41 equally likely values are the third from each end.
    assert_close(
        "range",
        libm::log(resampled.p95["recruits"][0] / resampled.p5["recruits"][0]),
        deviations[38] - deviations[2],
        1e-9,
    );
}

#[test]
fn starting_ages_without_a_deviation_get_their_own_noise() {
    let spread = |tables: Tables| {
        let projection =
            scenario(tables.clone(), "2025,f,0").project(&tables.ensemble(1, 1), 2000).remove(0);
        projection.p95["ssb"][0] / projection.p5["ssb"][0]
    };
    assert!(
        spread(Tables::example()) < 1.01
            && spread(Tables::example().row("stock", "last_recruit_deviation", "2019")) > 1.2
    );
}

#[test]
fn a_stock_without_scenarios_gets_the_usual_ones() {
    let tables = Tables::example()
        .without(&["scenarios"])
        .edit("stock", |cells| cells[0] != "projection_last_year");
    let table = tables.open().scenarios.unwrap();
    assert_eq!(
        (table.content.list.len(), table.content.years.last, table.defaults.len()),
        (4, 2044, 2)
    );
}

#[test]
fn a_rule_that_makes_no_sense_is_located() {
    for (rows, cause) in [
        ("2025,landings,-1", "row 2, column value: must be between"),
        ("2025,rebuild,50", "row 2, column value: must be between 0.001 and 0.999"),
        ("2050,f,0", "row 2, column from_year: 2050 is after the last projected year"),
        ("2025,f,0,comercial", "the nearest is \"commercial\""),
        ("2025,landings,5,discards", "none of this row's fleets has landings"),
        ("2025,rebuild,0.5,commercial", "applies to all fleets together"),
        ("2025,f_mean,2025-2026", "must be projected years before 2025"),
        ("2025,f,0,,1900-1990", "column recruitment: these years must lie within"),
        ("2025,f,0;2025,f,1", "row 3: row 2 already gives"),
        ("2025,rebuild,0.5;2030,rebuild,0.6", "only one rebuild rule"),
        ("2025,p_star,0.4;2026,f,0,commercial", "cannot be combined with p_star"),
    ] {
        let message = scenario(Tables::example(), rows).open().scenarios.unwrap_err().to_string();
        assert!(message.starts_with("scenarios.csv") && message.contains(cause), "{message}");
    }
}

/// From the values as they are drawn. The ensemble's tests do the same from fits, which take longer.
#[test]
fn any_model_can_be_projected_under_every_rule() {
    let mut projected = 0;
    for seed in 0..60 {
        let opened = random_tables(seed).with("scenarios", EVERY_RULE).open();
        let (assessment, table) = (&opened.assessment, opened.scenarios.unwrap().content);
        if let Some(Member { basis, .. }) = Member::new(assessment, &assessment.values()) {
            let replicates = Replicates::new(&[&basis], 20, seed).unwrap();
            let projection =
                project_from(assessment, &table.list[0], table.years, &basis, &replicates);
            let mut values = projection.base.values().chain(projection.p95.values()).flatten();
            assert!(values.all(|value| *value >= 0.0 && value.is_finite()), "seed {seed}");
            projected += 1;
        }
    }
    assert!(projected > 10, "{projected}");
}
