//! Following one scenario, and solving for its rebuilding F.

use super::output::YEARS_OF_GRACE;
use super::recorder::Recorder;
use super::regime::{Plan, RebuildTarget};
use super::trajectories::Trajectories;
use super::{FittedStock, HIGHEST_F, Projection, Rebuild, Replicates};
use crate::assessment::{Assessment, Rule, Scenario, Years};
use crate::math::find_root;

/// In the logarithm of SSB.
const REBUILD_TOLERANCE: f64 = 1e-6;

/// The base fit, and the replicates of its ensemble.
type Fits<'a> = (&'a FittedStock, &'a Replicates<'a>);

/// Projects one scenario. `base` is the base fit, and `replicates` come from its ensemble.
pub fn project(
    assessment: &Assessment,
    scenario: &Scenario,
    years: Years,
    base: &FittedStock,
    replicates: &Replicates,
) -> Projection {
    let plan = Plan::new(assessment, &scenario.directives, years.first);
    follow(Projection::blank(assessment, &scenario.name, years), plan, (base, replicates))
}

/// Solves the rebuilding rule among the plan's rows, if there is one, and records the outcome.
pub(super) fn follow(blank: Projection, mut plan: Plan, (base, replicates): Fits) -> Projection {
    let rebuild = plan.rebuild.map(|target| solve_rebuild(&mut plan, replicates, target));
    Projection { rebuild, ..record(blank, [&plan; 2], (base, replicates)) }
}

/// Fills in a blank projection. The plans are the base projection's and the replicates'.
pub(super) fn record(blank: Projection, [base_plan, plan]: [&Plan; 2], fits: Fits) -> Projection {
    let (expected, replicates) = (Replicates::expected(fits.0), fits.1);
    let mut base_run = Trajectories::new(&expected, base_plan);
    let mut run = Trajectories::new(replicates, plan);
    let mut recorder = Recorder::new(blank, replicates.count(), plan);
    for _ in 0..recorder.projection.year.len() {
        let shared = run.shared_landings(plan);
        run.advance(plan, shared, &mut |replicate, fit, year| recorder.note(replicate, fit, year));
        base_run.advance(base_plan, shared, &mut |_, fit, year| recorder.note_base(fit, year));
        recorder.close_year();
    }
    recorder.projection
}

/// Sets the plan's rebuilding F. Every F tried meets the same random numbers.
pub(super) fn solve_rebuild(
    plan: &mut Plan,
    replicates: &Replicates,
    target: RebuildTarget,
) -> Rebuild {
    let ((from_year, probability, year), count) = (target, replicates.count());
    let mut start = Trajectories::new(replicates, plan);
    let is_past = year < plan.first_open();
    start.run_until(plan, from_year.max(plan.first_open()).min(year + 1));
    // Enough replicates are rebuilt just when the one of this rank is.
    let rank = count - ((probability * count as f64 - 1e-9).ceil() as usize).clamp(1, count);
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
        let guess = replicates.stock(0).reference.f;
        // No F changes a target year that the updates have passed.
        let cap = if is_past { guess } else { HIGHEST_F };
        outcome.f = largest_allowed(margin_at, guess, cap, REBUILD_TOLERANCE);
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
