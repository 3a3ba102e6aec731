//! Each management measure against its definition.

use super::support::{Tables, assert_all_close, assert_close, example_ensemble};
use otolith::assessment::{Directive, Rule, Scenario, Years};
use otolith::projection::{Goal, Projection, Proposal, Sectors};

const YEARS: Years = Years { first: 2025, last: 2044 };
/// The position of the start year, 2028.
const START: usize = 3;
const REPLICATES: usize = 400;

fn interim() -> [Directive; 1] {
    [Directive::new(2025, Rule::Landings(300.0))]
}

fn propose(goal: Goal, change: impl FnOnce(&mut Proposal)) -> Projection {
    let mut proposal = Proposal::new(2028, goal);
    change(&mut proposal);
    example_ensemble().propose(&proposal, ("", &interim(), YEARS), usize::MAX, REPLICATES).unwrap()
}

fn scenario(rule: Rule) -> Projection {
    let directives = interim().into_iter().chain([Directive::new(2028, rule)]).collect();
    let replicates = example_ensemble().replicates(usize::MAX, REPLICATES).unwrap();
    example_ensemble()
        .project(&Scenario { name: String::new(), directives }, YEARS, &replicates)
        .unwrap()
}

fn sectors() -> Sectors {
    Sectors::new(&example_ensemble().recipe().assessment)
}

#[track_caller]
fn assert_alike(found: &Projection, expected: &Projection, keys: &[&str]) {
    for (found, expected) in
        [(&found.base, &expected.base), (&found.p5, &expected.p5), (&found.p95, &expected.p95)]
    {
        for key in keys {
            assert_all_close(key, &found[key], &expected[key], 1e-5);
        }
    }
}

#[test]
fn a_goal_with_no_other_measure_is_the_scenario_of_its_rule() {
    let limit = example_ensemble().base().unwrap().reference.level.f;
    let pairs = [
        (Goal::Landings(180.0), Rule::Landings(180.0)),
        (Goal::Effort(0.75), Rule::F(0.75 * limit)),
        (
            Goal::Rebuild { probability: 0.6, year: 2040 },
            Rule::Rebuild { probability: 0.6, year: 2040 },
        ),
    ];
    for (goal, rule) in pairs {
        assert_alike(
            &propose(goal, |_| {}),
            &scenario(rule),
            &["ssb", "f", "landings", "discards"],
        );
    }
}

#[test]
fn no_measure_acts_before_its_start_year() {
    let all = propose(Goal::Landings(100.0), |proposal| {
        (proposal.shares, proposal.discarded) = (Some(vec![0.9, 0.1]), 0.8);
        (proposal.release_mortality, proposal.minimum_size) = (Some(0.05), Some(700.0));
    });
    let none = scenario(Rule::Landings(100.0));
    for (key, yearly) in &all.p95 {
        assert_eq!(yearly[..START], none.p95[key][..START], "{key}");
    }
    assert_ne!(all.p95["ssb"][START], none.p95["ssb"][START]);
}

#[test]
fn a_limit_is_phased_in_by_even_steps() {
    let phased = propose(Goal::Landings(100.0), |proposal| proposal.steps = 4);
    for (year, amount) in [300.0, 250.0, 200.0, 150.0, 100.0, 100.0].into_iter().enumerate() {
        assert_close("landings", phased.p5["landings"][START - 1 + year], amount, 1e-5);
    }
}

#[test]
fn shares_are_shares_of_the_catch_under_any_goal() {
    for goal in [Goal::Landings(150.0), Goal::Effort(0.8)] {
        let projection = propose(goal, |proposal| {
            (proposal.shares, proposal.minimum_size, proposal.discarded) =
                (Some(vec![0.8, 0.2]), Some(600.0), 0.5);
        });
        let by_sector = sectors().landings(&projection);
        for (year, total) in projection.median["landings"].iter().enumerate().skip(START) {
            assert_close("first", by_sector[0][year], 0.8 * total, 1e-5);
            assert_close("second", by_sector[1][year], 0.2 * total, 1e-5);
        }
    }
    let shared = propose(Goal::Effort(0.8), |proposal| proposal.shares = Some(vec![1.0, 0.0]));
    let limit = example_ensemble().base().unwrap().reference.level.f;
    assert_close("F", shared.base["f"][START], 0.8 * limit, 1e-5);
}

#[test]
fn a_closure_in_which_every_fish_is_still_caught_and_dies_saves_none() {
    let fishing_on = propose(Goal::Effort(0.0), |proposal| proposal.discarded = 1.0);
    let (today, idle) = (scenario(Rule::CurrentF(1.0)), propose(Goal::Effort(0.0), |_| {}));
    assert_eq!((fishing_on.base["landings"][START], idle.base["discards"][START]), (0.0, 0.0));
    assert!(
        today.base["ssb"][10] < fishing_on.base["ssb"][10]
            && fishing_on.base["ssb"][10] < idle.base["ssb"][10]
    );

    // Without discard fleets, every released fish dies.
    let tables = Tables::example().edit("removals", |row| !row[0].contains("discards"));
    let ensemble = [
        "fleets",
        "selectivity",
        "series",
        "length_compositions",
        "age_compositions",
        "parameters",
        "uncertainty",
    ]
    .iter()
    .fold(tables, |tables, table| tables.edit(table, |row| !row[0].contains("discards")))
    .ensemble(1, 1);
    let mut closure = Proposal::new(2025, Goal::Effort(0.0));
    closure.discarded = 1.0;
    let closed = ensemble.propose(&closure, ("", &[], YEARS), 1, 1).unwrap();
    let current = Scenario { name: String::new(), directives: Vec::new() };
    let open = ensemble.project(&current, YEARS, &ensemble.replicates(1, 1).unwrap()).unwrap();
    assert_alike(&closed, &open, &["ssb", "f"]);
    assert_close("discards", closed.base["discards"][5], open.base["landings"][5], 1e-9);
}

#[test]
fn release_mortality_scales_the_dead_discards() {
    let (base, assessment) =
        (example_ensemble().base().unwrap(), &example_ensemble().recipe().assessment);
    let usual = Sectors::release_mortality(assessment, &base.basis).unwrap();
    // At so low an effort, discards hardly thin the stock within the year.
    let dead = |mortality| {
        propose(Goal::Effort(1e-6), |proposal| proposal.release_mortality = mortality).base["discards"]
            [START]
    };
    assert_close("half", dead(Some(usual / 2.0)), dead(None) / 2.0, 1e-5);
    assert_close("usual", dead(Some(usual)), dead(None), 1e-12);
    assert_eq!(dead(Some(0.0)), 0.0);
}

#[test]
fn a_minimum_size_moves_small_fish_from_the_landings_to_the_discards() {
    let with = |size| {
        propose(Goal::Effort(1.0), |proposal| {
            (proposal.minimum_size, proposal.release_mortality) = (size, Some(1.0))
        })
    };
    let (none, raised) = (with(None), with(Some(700.0)));
    // Every released fish dies here, so the same fish die, and the same weight.
    assert_alike(&raised, &none, &["ssb", "f"]);
    let sum = |projection: &Projection, keys: [&str; 2]| {
        keys.iter().map(|key| projection.base[key][START]).sum()
    };
    for keys in [["landings", "discards"], ["landed_numbers", "discard_numbers"]] {
        assert_close(keys[0], sum(&raised, keys), sum(&none, keys), 1e-9);
    }
    let mean_weight = |projection: &Projection| {
        projection.base["landings"][START] / projection.base["landed_numbers"][START]
    };
    assert!(raised.base["landings"][START] < 0.9 * none.base["landings"][START]);
    assert!(mean_weight(&raised) > 1.1 * mean_weight(&none));
    assert!(with(Some(5000.0)).base["landings"][START] < 1e-9);
}

#[test]
fn a_limit_that_cannot_be_taken_is_reported_and_stays_finite() {
    let greedy = propose(Goal::Landings(1e6), |proposal| {
        (proposal.shares, proposal.discarded) = (Some(vec![0.5, 0.5]), 1.0)
    });
    assert_eq!(greedy.p_shortfall[START], 1.0);
    assert!(greedy.p5.values().chain(greedy.p95.values()).flatten().all(|value| value.is_finite()));
    assert!(greedy.warnings()[0].contains("cannot take the stated catch"));
}

#[test]
fn low_recruitment_is_the_mean_of_its_years_from_the_start_year_and_never_a_gain() {
    let recruits = &example_ensemble().base().unwrap().series.recruits;
    let [poor, rich] = [f64::min, f64::max].map(|pick: fn(f64, f64) -> f64| {
        let means = Vec::from_iter(recruits.windows(2).map(|pair| (pair[0] * pair[1]).sqrt()));
        let mean = means.iter().copied().reduce(pick).unwrap();
        let first = 1980 + means.iter().position(|&other| other == mean).unwrap() as i32;
        let years = Some(Years { first, last: first + 1 });
        (mean, propose(Goal::Effort(1.0), |proposal| proposal.recruitment = years).base)
    });
    let usual = propose(Goal::Effort(1.0), |_| {}).base;
    assert_eq!(poor.1["recruits"][..START], usual["recruits"][..START]);
    for year in [START, 19] {
        assert_close("recruits", poor.1["recruits"][year], poor.0, 1e-9);
    }
    assert_eq!(rich.1["recruits"], usual["recruits"]);
}
