//! Following one scenario, and solving for its rebuilding F.

use super::output::{Recorder, YEARS_OF_GRACE};
use super::regime::Plan;
use super::trajectories::Trajectories;
use super::{FittedStock, HIGHEST_F, Projection, Rebuild, Replicates};
use crate::assessment::{Assessment, Directive, Rule, Scenario, Years};
use crate::math::find_root;

/// In the logarithm of SSB.
const REBUILD_TOLERANCE: f64 = 1e-6;

/// Projects one scenario. `base` is the base fit, and `replicates` come from its ensemble.
pub fn project(
    assessment: &Assessment,
    scenario: &Scenario,
    years: Years,
    base: &FittedStock,
    replicates: &Replicates,
) -> Projection {
    let plan = Plan::new(assessment, &scenario.directives, years.first);
    follow(assessment, (&scenario.name, &scenario.directives, years), plan, base, replicates)
}

/// Solves the rebuilding rule among the plan's rows, if there is one, and records the outcome.
pub(super) fn follow(
    assessment: &Assessment,
    (name, directives, years): (&str, &[Directive], Years),
    mut plan: Plan,
    base: &FittedStock,
    replicates: &Replicates,
) -> Projection {
    let rebuild = directives.iter().find_map(|directive| match directive.rule {
        Rule::Rebuild { probability, year } => {
            Some(solve_rebuild(&mut plan, replicates, directive.from_year, probability, year))
        }
        _ => None,
    });
    Projection { rebuild, ..record(assessment, name, years, [&plan; 2], base, replicates) }
}

/// The plans are the base projection's and the replicates'.
pub(super) fn record(
    assessment: &Assessment,
    name: &str,
    years: Years,
    [base_plan, plan]: [&Plan; 2],
    base: &FittedStock,
    replicates: &Replicates,
) -> Projection {
    let expected = Replicates::expected(base);
    let (mut base_run, mut run) =
        (Trajectories::new(&expected, base_plan), Trajectories::new(replicates, plan));
    let mut recorder =
        Recorder::new(assessment, &plan.added_fleets, name, years, replicates.count());
    for _ in years.iter() {
        let landings = run.shared_landings(plan);
        run.advance(plan, landings, &mut |replicate, stock, state| {
            recorder.note(replicate, stock, state)
        });
        base_run
            .advance(base_plan, landings, &mut |_, stock, state| recorder.note_base(stock, state));
        recorder.close_year();
    }
    recorder.finish()
}

/// Sets the plan's rebuilding F. Every F tried meets the same random numbers.
fn solve_rebuild(
    plan: &mut Plan,
    replicates: &Replicates,
    from_year: i32,
    probability: f64,
    year: i32,
) -> Rebuild {
    let mut start = Trajectories::new(replicates, plan);
    start.run_until(plan, from_year);
    // Enough replicates are rebuilt just when the one of this rank is.
    let rank = replicates.count()
        - ((probability * replicates.count() as f64 - 1e-9).ceil() as usize)
            .clamp(1, replicates.count());
    let margin = |run: &Trajectories| {
        libm::log(*run.ssb_ratios().select_nth_unstable_by(rank, f64::total_cmp).1)
    };
    let mut margin_at = |f: f64| {
        let mut run = start.clone();
        plan.rebuild_f = f;
        run.run_until(plan, year + 1);
        margin(&run)
    };
    let is_attainable = margin_at(0.0) >= 0.0;
    let mut outcome = Rebuild { probability, year, f: 0.0, is_attainable, earliest_year: None };
    if is_attainable {
        let guess = replicates.stock(0).reference_f;
        outcome.f = largest_allowed(margin_at, guess, HIGHEST_F, REBUILD_TOLERANCE);
    } else {
        let unfished = plan.overruled(from_year, Rule::F(0.0));
        outcome.earliest_year = (year..=year + YEARS_OF_GRACE).find(|&year| {
            start.run_until(&unfished, year + 1);
            margin(&start) >= 0.0
        });
    }
    plan.rebuild_f = outcome.f;
    outcome
}

/// The largest value up to `cap` at which a falling `margin`, not negative at 0, is still not
/// negative. There the margin is at most twice the tolerance, unless the cap is reached.
pub(super) fn largest_allowed(
    mut margin: impl FnMut(f64) -> f64,
    guess: f64,
    cap: f64,
    tolerance: f64,
) -> f64 {
    let mut off_centre = |value: f64| {
        Some(margin(value) - tolerance).filter(|off| off.abs() > tolerance).unwrap_or(0.0)
    };
    let (mut low, mut high) = (0.0, guess.min(cap));
    while off_centre(high) > 0.0 {
        if high >= cap {
            return cap;
        }
        (low, high) = (high, (2.0 * high).min(cap));
    }
    find_root(off_centre, low, high)
}
