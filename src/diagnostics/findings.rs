//! The outcomes so far, and each check's statistics from them.

use super::age_production::AgeProduction;
use super::attempt::{Attempt, Tally};
use super::hindcast::Hindcast;
use super::jitter::Jitter;
use super::options::Check;
use super::plan::{Job, Plan};
use super::profile::{Profile, ProfilePoint};
use super::residuals::Residuals;
use super::retrospective::Retrospective;
use super::reweight::Reweighting;
use super::run::Outcome;
use super::self_test::SelfTest;
use super::sensitivity::SensitivitySet;
use serde::Serialize;

/// A place for the outcome of each of a plan's jobs.
#[derive(Clone, Debug, PartialEq)]
pub struct Findings(Vec<Option<Outcome>>);

/// The statistics of each check in a plan, from the jobs that have finished.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Diagnosis<'a> {
    /// Of the peels.
    pub retrospective: Option<Retrospective<'a>>,
    /// Of the peels' predictions.
    pub hindcast: Option<Hindcast>,
    /// Of the runs under other assumptions.
    pub sensitivity: Option<SensitivitySet<'a>>,
    /// Of each series that counts in the fit.
    pub runs_test: Option<&'a [Residuals]>,
    /// Of the reweighted fit.
    pub weights: Option<Reweighting<'a>>,
    /// Of the fits without samples.
    pub age_production: Option<AgeProduction<'a>>,
    /// One for each quantity.
    pub profiles: Option<Vec<Profile<'a>>>,
    /// Of the refits of drawn data.
    pub self_test: Option<SelfTest<'a>>,
    /// Of the fits from scattered starts.
    pub jitter: Option<Jitter<'a>>,
    /// Why a profile that was asked for is not there.
    #[serde(skip)]
    pub refused_profiles: &'a [String],
}

impl Findings {
    /// With none of the plan's jobs done.
    pub fn new(plan: &Plan) -> Self {
        Self(vec![None; plan.len()])
    }

    /// In any order. An outcome that is not of this plan's jobs is ignored.
    pub fn accept(&mut self, outcome: Outcome) {
        if let Some(place) = self.0.get_mut(outcome.index) {
            *place = Some(outcome);
        }
    }

    /// How many jobs are in.
    pub fn finished(&self) -> usize {
        self.0.iter().flatten().count()
    }

    /// How many of those gave no fit.
    pub fn failed(&self) -> usize {
        self.0.iter().flatten().filter(|outcome| outcome.result.is_err()).count()
    }

    /// The jobs that have yet to run.
    pub fn missing(&self) -> Vec<usize> {
        (0..self.0.len()).filter(|&index| self.0[index].is_none()).collect()
    }

    /// Runs all of a plan's jobs, calling `on_each` as one more is taken up.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn gather(plan: &Plan, threads: usize, mut on_each: impl FnMut()) -> Self {
        let mut outcomes = Vec::new();
        crate::jobs::run(plan, 0..plan.len(), threads, |outcome| {
            outcomes.push(outcome.or_else(|| Some(Outcome::crashed(outcomes.len()))));
            on_each();
            std::ops::ControlFlow::Continue(())
        });
        Self(outcomes)
    }

    fn of(&self, plan: &Plan, is_wanted: impl Fn(Job) -> bool) -> Vec<Option<&Outcome>> {
        let wanted = plan.jobs.iter().zip(&self.0).filter(|(job, _)| is_wanted(**job));
        wanted.map(|(_, outcome)| outcome.as_ref()).collect()
    }

    fn profiles<'a>(&'a self, plan: &'a Plan) -> Vec<Profile<'a>> {
        let profiles = plan.profilers.iter().enumerate().map(|(index, profiler)| {
            let is_point =
                |job| matches!(job, Job::ProfilePoint { profile, .. } if profile == index);
            let points = self.of(plan, is_point).into_iter().map(|outcome| ProfilePoint {
                value: outcome.and_then(|outcome| outcome.value),
                attempt: Attempt::of(outcome),
            });
            profiler.summary(plan.assessment(), points.collect())
        });
        profiles.collect()
    }

    /// `plan` is the one that these are the findings of.
    pub fn diagnosis<'a>(&'a self, plan: &'a Plan) -> Diagnosis<'a> {
        let (assessment, base) = (plan.assessment(), plan.base());
        let of = |check, is_wanted: fn(Job) -> bool| {
            let attempts = self.of(plan, is_wanted).into_iter().map(Attempt::of);
            plan.has(check).then(|| attempts.collect::<Vec<_>>())
        };
        let is_peel = |job| matches!(job, Job::Peel { .. });
        let is_reduced = |job| matches!(job, Job::AgeProduction { .. });
        Diagnosis {
            retrospective: of(Check::Retrospective, is_peel)
                .map(|peels| Retrospective::new(assessment, base, &peels)),
            hindcast: of(Check::Hindcast, is_peel).map(|peels| Hindcast::new(assessment, &peels)),
            sensitivity: of(Check::Sensitivity, |job| matches!(job, Job::Sensitivity(_)))
                .map(|runs| SensitivitySet::new(plan.opened(), &plan.inputs.sensitivities, &runs)),
            runs_test: plan.has(Check::RunsTest).then_some(&plan.residuals[..]),
            weights: of(Check::Weights, |job| job == Job::Reweight).map(|runs| Reweighting {
                runs: Tally::of(&runs),
                series: &plan.residuals,
                reweighted: runs.first().copied(),
            }),
            age_production: of(Check::AgeProduction, is_reduced)
                .map(|runs| AgeProduction::new(assessment, base, &runs)),
            profiles: plan.has(Check::Profile).then(|| self.profiles(plan)),
            self_test: of(Check::SelfTest, |job| matches!(job, Job::SelfTest(_)))
                .map(|runs| SelfTest::new(base, runs)),
            jitter: of(Check::Jitter, |job| matches!(job, Job::Jitter(_)))
                .map(|runs| Jitter::new(base, plan.options().jitter_spread, runs)),
            refused_profiles: &plan.refused_profiles,
        }
    }
}
