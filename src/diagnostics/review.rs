//! The grade of each check, and of the assessment as a whole.

use super::{Check, Diagnosis, Findings, Grade, Plan, SecondOpinion, Tally, profile, residuals};
use crate::results::Results;

/// The checks' statistics so far, with their grades.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Review<'a> {
    /// What the grades rest on.
    pub diagnosis: Diagnosis<'a>,
    /// Of each check in the plan, in the order of [`Check::ALL`].
    pub judgements: Vec<Judgement>,
    /// Only a plan of every check has one.
    pub second_opinion: Option<&'a SecondOpinion>,
    /// All the plan's jobs.
    pub runs: Tally,
    /// The worst of the checks' and the second opinions', once every job is in.
    pub grade: Grade,
}

/// A check's grade, with allowance made for runs that failed and for stand-in samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgement {
    /// Which check it is of.
    pub check: Check,
    /// Open whenever there is an obstacle.
    pub grade: Grade,
    /// The check's jobs.
    pub runs: Tally,
    /// Why its statistics are not judged, if they are not.
    pub obstacle: Option<Obstacle>,
}

/// What keeps a check from being judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// There is nothing to check against.
    BaseNotConverged,
    /// None of its jobs is in.
    NotRun,
    /// Some of its jobs are not in.
    Unfinished,
    /// Every one of its runs failed.
    NoFit,
}

impl<'a> Review<'a> {
    /// `results` are those of the plan's base fit.
    pub fn new(plan: &'a Plan, findings: &'a Findings, results: &Results) -> Self {
        let diagnosis = findings.diagnosis(plan);
        let judge = |check| Judgement::new(check, plan, &diagnosis, results.converged);
        let judgements: Vec<Judgement> = Check::ALL.into_iter().filter_map(judge).collect();
        let is_whole = judgements.len() == Check::ALL.len();
        let second_opinion = is_whole.then(|| plan.second_opinion(results));
        let others = second_opinion.into_iter().flat_map(SecondOpinion::grades);
        let runs =
            Tally { planned: plan.len(), finished: findings.finished(), failed: findings.failed() };
        let grade = match Grade::worst(judgements.iter().map(|one| one.grade).chain(others)) {
            _ if runs.finished < runs.planned => Grade::Open,
            // Runs that gave no fit must not pass for want of a verdict.
            Grade::Passed if runs.failed > 0 => Grade::Caution,
            worst => worst,
        };
        Self { diagnosis, judgements, second_opinion, runs, grade }
    }
}

impl Judgement {
    fn new(check: Check, plan: &Plan, found: &Diagnosis, is_converged: bool) -> Option<Self> {
        let (base, Diagnosis { age_production, jitter, .. }) = (plan.base(), found);
        let (runs, grade) = match check {
            Check::Retrospective => found.retrospective.as_ref().map(|it| (it.runs, it.grade())),
            Check::Hindcast => found.hindcast.as_ref().map(|it| (it.runs, it.grade())),
            Check::Sensitivity => found.sensitivity.as_ref().map(|it| (it.runs, it.grade(base))),
            Check::RunsTest => found.runs_test.map(|all| (Tally::default(), residuals::grade(all))),
            Check::Weights => found.weights.as_ref().map(|it| (it.runs, it.grade(base))),
            Check::AgeProduction => age_production.as_ref().map(|it| (it.runs, it.grade(base))),
            Check::Profile => found.profiles.as_deref().map(|all| profile::together(all, base)),
            Check::SelfTest => found.self_test.as_ref().map(|it| (it.runs, it.grade())),
            Check::Jitter => jitter.as_ref().map(|it| (it.runs, it.grade(base, is_converged))),
        }?;
        let obstacle = match runs {
            // A jitter may find the optimum that the base fit missed.
            _ if !is_converged && check != Check::Jitter => Some(Obstacle::BaseNotConverged),
            Tally { planned: 0, .. } => None,
            Tally { finished: 0, .. } => Some(Obstacle::NotRun),
            _ if runs.finished < runs.planned => Some(Obstacle::Unfinished),
            _ => (runs.converged() == 0).then_some(Obstacle::NoFit),
        };
        // A run that failed might have told against the model, so a pass needs enough that did not.
        let least_share = match check {
            Check::Jitter => 0.5,
            Check::Profile | Check::SelfTest => 0.8,
            _ => 1.0,
        };
        let is_thin = (runs.converged() as f64) < least_share * runs.planned as f64;
        // Stand-ins were made so that the full fit returns the published estimates. A check that
        // turns on them can neither pass nor fail outright.
        let is_swayed = plan.assessment().has_stand_ins()
            && matches!(check, Check::Retrospective | Check::Hindcast | Check::Profile);
        let grade = match grade {
            _ if obstacle.is_some() => Grade::Open,
            Grade::Passed if is_thin || is_swayed => Grade::Caution,
            Grade::Failed if is_swayed => Grade::Caution,
            grade => grade,
        };
        Some(Self { check, grade, runs, obstacle })
    }
}
