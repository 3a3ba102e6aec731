//! The outcomes so far, and each check's statistics from them.

use super::{
    AgeProduction, Attempt, Check, Hindcast, Jitter, Outcome, Plan, Profile, ProfilePoint,
    Residuals, Retrospective, Reweighting, SelfTest, SensitivitySet, Tally,
};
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

    fn of(&self, plan: &Plan, check: Check) -> impl Iterator<Item = Option<&Outcome>> {
        let wanted = plan.jobs.iter().zip(&self.0).filter(move |(job, _)| job.0 == check);
        wanted.map(|(_, outcome)| outcome.as_ref())
    }

    /// `plan` is the one that these are the findings of.
    pub fn diagnosis<'a>(&'a self, plan: &'a Plan) -> Diagnosis<'a> {
        let (assessment, base, options) = (plan.assessment(), plan.base(), plan.options());
        let attempts = |check| Vec::from_iter(self.of(plan, check).map(Attempt::of));
        let of = |check| plan.has(check).then(|| attempts(check));
        let peels = [Check::Retrospective, Check::Hindcast].map(attempts).concat();
        let mut points = self.of(plan, Check::Profile).map(|outcome| ProfilePoint {
            value: outcome.and_then(|outcome| outcome.value),
            attempt: Attempt::of(outcome),
        });
        let profiles = plan.profilers.iter().map(|profiler| {
            profiler.summary(assessment, points.by_ref().take(options.profile_points).collect())
        });
        let (opened, cases) = (plan.opened(), &plan.inputs.sensitivities);
        let sensitivity = |runs: Vec<_>| SensitivitySet::new(opened, cases, &runs);
        let retrospective = |_| Retrospective::new(assessment, base, &peels);
        let reduced = |runs: Vec<_>| AgeProduction::new(assessment, base, &runs);
        Diagnosis {
            retrospective: of(Check::Retrospective).map(retrospective),
            hindcast: of(Check::Hindcast).map(|_| Hindcast::new(assessment, &peels)),
            sensitivity: of(Check::Sensitivity).map(sensitivity),
            runs_test: plan.has(Check::RunsTest).then_some(&plan.residuals[..]),
            weights: of(Check::Weights).map(|runs| Reweighting {
                runs: Tally::of(&runs),
                series: &plan.residuals,
                reweighted: runs.first().copied(),
            }),
            age_production: of(Check::AgeProduction).map(reduced),
            profiles: plan.has(Check::Profile).then(|| profiles.collect()),
            self_test: of(Check::SelfTest).map(|runs| SelfTest::new(base, runs)),
            jitter: of(Check::Jitter).map(|runs| Jitter::new(base, options.jitter_spread, runs)),
            refused_profiles: &plan.refused_profiles,
        }
    }
}
