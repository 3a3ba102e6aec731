//! Jitter: whole fits from scattered starting values, none of which knows the base fit.

use super::{Attempt, Grade, Options, Run, RunResult, SAME_OBJECTIVE, Tally, refit};
use crate::assessment::{Assessment, Role};
use crate::fit::{FitOptions, estimated_parameters};
use crate::random::{Purpose, normal, stream};
use serde::Serialize;

/// Where the scattered starts led.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Jitter<'a> {
    /// How far its jobs have got.
    pub runs: Tally,
    /// As in the plan's options.
    pub spread: f64,
    /// How many ended at the base fit's objective.
    pub same: usize,
    /// How many ended below it.
    pub better: usize,
    /// How many ended above it.
    pub worse: usize,
    /// The lowest, if it beats the base fit.
    pub best: Option<&'a Run>,
    /// Each start's fit.
    pub jitters: Vec<Attempt<'a>>,
}

pub fn run(assessment: &Assessment, base: &Run, options: &Options, draw: usize) -> RunResult {
    let mut random = stream(options.seed, Purpose::Jitter, draw);
    let (mut jittered, estimated) = (assessment.clone(), estimated_parameters(assessment));
    for &id in &estimated {
        let parameter = &mut jittered.parameters[id];
        // Each F is worked out from its removal, given all the rest.
        if parameter.role == Role::LogF {
            parameter.has_start = false;
            continue;
        }
        let span = parameter.upper - parameter.lower;
        let moved =
            parameter.value - parameter.lower + options.jitter_spread * span * normal(&mut random);
        // A start beyond a bound is reflected from it.
        let reflected = span - (moved.rem_euclid(2.0 * span) - span).abs();
        if reflected.is_finite() {
            parameter.value = parameter.lower + reflected;
        }
    }
    let fit = refit::once(&jittered, FitOptions::without_hessian())?;
    let mut run = Run::new(assessment, &fit.values)?.brief();
    if run.objective < base.objective - SAME_OBJECTIVE {
        let named = |&id: &usize| (assessment.parameters[id].name.clone(), fit.values[id]);
        run.parameters = estimated.iter().map(named).collect();
    }
    Ok(run)
}

impl<'a> Jitter<'a> {
    /// A better fit that moves the answer by less than this share changes nothing that matters.
    pub const SLIGHT: f64 = 0.02;

    pub(super) fn new(base: &Run, spread: f64, jitters: Vec<Attempt<'a>>) -> Self {
        let runs = || jitters.iter().filter_map(|attempt| attempt.run());
        let better = || runs().filter(|run| run.objective < base.objective - SAME_OBJECTIVE);
        let worse = runs().filter(|run| run.objective > base.objective + SAME_OBJECTIVE).count();
        let best = better().min_by(|a, b| a.objective.total_cmp(&b.objective));
        let (same, better) = (runs().count() - better().count() - worse, better().count());
        Self { runs: Tally::of(&jitters), spread, same, better, worse, best, jitters }
    }

    /// The fits that converged, grouped by the optimum that they reached, best first.
    pub fn optima(&self) -> Vec<Vec<&'a Run>> {
        let mut runs: Vec<&Run> = self.jitters.iter().filter_map(|attempt| attempt.run()).collect();
        runs.sort_by(|a, b| a.objective.total_cmp(&b.objective));
        runs.chunk_by(|a, b| b.objective - a.objective < SAME_OBJECTIVE).map(Vec::from).collect()
    }

    /// Whether a better fit changes the status, or spawning stock or a ratio more than slightly.
    pub fn changes_answer(&self, base: &Run) -> bool {
        let Some(best) = self.best else { return false };
        let both = best.status.iter().zip(&base.status);
        let ratios = both.flat_map(|(a, b)| [a.ssb_ratio / b.ssb_ratio, a.f_ratio / b.f_ratio]);
        let mut ratios = ratios.chain([best.last_ssb() / base.last_ssb()]);
        ratios.any(|ratio| (ratio - 1.0).abs() > Self::SLIGHT)
            || best.agrees_with(base) == Some(false)
    }

    /// It passes if no start beats a base fit that converged, and half of them return to it.
    pub fn grade(&self, base: &Run, is_base_converged: bool) -> Grade {
        match self.best {
            Some(_) if self.changes_answer(base) => Grade::Failed,
            Some(_) => Grade::Caution,
            None if self.runs.planned == 0 || !is_base_converged => Grade::Open,
            None => Grade::passed_if(2 * self.same >= self.runs.planned),
        }
    }
}
