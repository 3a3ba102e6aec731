//! The list of jobs, which is the same wherever it is made from the same stock, fit and options.

use super::profile::{ProfileRequest, Profiler};
use super::residuals::{Residuals, residuals};
use super::{Check, Options, Outcome, Run, SecondOpinion, SensitivityCase};
use super::{age_production, jitter, refit, retrospective, reweight, self_test, sensitivity};
use crate::assessment::production::Stock;
use crate::assessment::{Assessment, Opened, Problem, Problems};
use crate::fit::Refitter;
use crate::jobs::Jobs;
use crate::results::Results;
use std::sync::OnceLock;

/// What the checks take from a stock's files, besides its assessment.
pub(crate) struct PlanInputs {
    pub sensitivities: sensitivity::Table,
    /// The stock's own production run, if it has one.
    pub aspic_run: Option<Result<Stock, Problems>>,
}

/// The jobs that some checks of one base fit need.
pub struct Plan {
    opened: Opened,
    options: Options,
    values: Vec<f64>,
    base: Run,
    pub(super) residuals: Vec<Residuals>,
    pub(super) inputs: PlanInputs,
    pub(super) profilers: Vec<Profiler>,
    /// Why a profile that was asked for has no jobs.
    pub(super) refused_profiles: Vec<String>,
    /// Each one's check, and its place among that check's jobs.
    pub(super) jobs: Vec<(Check, usize)>,
    /// For the self-tests. It costs a Hessian, so it waits for the first of them.
    refitter: OnceLock<Refitter>,
    second_opinion: OnceLock<SecondOpinion>,
}

impl Plan {
    /// `base` is every parameter's value in the base fit. Nothing is fitted here.
    pub(crate) fn of(opened: &Opened, base: &[f64], options: Options, inputs: PlanInputs) -> Self {
        let assessment = &opened.assessment;
        let usual = ["recruitment.log_r0", "natural_mortality"].map(ProfileRequest::of);
        let requests = if options.profiles.is_empty() { &usual[..] } else { &options.profiles };
        let (mut profilers, mut refused_profiles) = (Vec::new(), Vec::new());
        for request in requests {
            match Profiler::new(assessment, base, request) {
                Ok(profiler) => profilers.push(profiler),
                Err(cause) => refused_profiles.push(cause.to_string()),
            }
        }
        let mut plan = Self {
            opened: opened.clone(),
            options,
            values: base.to_vec(),
            base: Run::at(assessment, base),
            residuals: residuals(assessment, base),
            inputs,
            profilers,
            refused_profiles,
            jobs: Vec::new(),
            refitter: OnceLock::new(),
            second_opinion: OnceLock::new(),
        };
        let wanted = Check::ALL.into_iter().filter(|&check| plan.has(check));
        let jobs = |check| (0..plan.job_count(check)).map(move |number| (check, number));
        plan.jobs = wanted.flat_map(jobs).collect();
        plan
    }

    fn job_count(&self, check: Check) -> usize {
        let (options, assessment) = (&self.options, self.assessment());
        let sensitivities = self.inputs.sensitivities.as_ref();
        match check {
            Check::Hindcast if self.has(Check::Retrospective) => 0,
            Check::Retrospective | Check::Hindcast => options.peels,
            Check::Sensitivity => sensitivities.map_or(0, |table| table.runs.len()),
            Check::RunsTest => 0,
            Check::Weights => self.residuals.iter().any(|one| one.keeps_weight.is_none()).into(),
            Check::AgeProduction if age_production::index_years(assessment).is_none() => 0,
            Check::AgeProduction => 1 + usize::from(!assessment.recruitment.deviations.is_empty()),
            Check::Profile => self.profilers.len() * options.profile_points,
            Check::SelfTest => options.self_tests,
            Check::Jitter => options.jitters,
        }
    }

    /// The number of jobs.
    pub fn len(&self) -> usize {
        self.jobs.len()
    }

    /// Whether its checks need no job.
    pub fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }

    /// Whether a check was asked for.
    pub fn has(&self, check: Check) -> bool {
        self.options.checks.contains(&check)
    }

    /// What was asked for.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The stock that is checked.
    pub fn opened(&self) -> &Opened {
        &self.opened
    }

    /// That stock's assessment.
    pub fn assessment(&self) -> &Assessment {
        &self.opened.assessment
    }

    /// Every parameter of the base fit.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The estimates of the base fit.
    pub fn base(&self) -> &Run {
        &self.base
    }

    /// Worked out at the first call, and then kept. `results` are those of the base fit.
    pub fn second_opinion(&self, results: &Results) -> &SecondOpinion {
        self.second_opinion.get_or_init(|| {
            let aspic_run = self.inputs.aspic_run.clone();
            SecondOpinion::new(self.assessment(), &self.values, results, aspic_run)
        })
    }

    /// Every fault in the input that the checks rest on. The plan runs in spite of them: the runs
    /// that they touch fail, and say why.
    pub fn problems(&self) -> Vec<Problem> {
        let variant = |case: &SensitivityCase| (case.variant)(&self.opened).err();
        let faults = match &self.inputs.sensitivities {
            _ if !self.has(Check::Sensitivity) => Vec::new(),
            Ok(table) if table.are_defaults => Vec::new(),
            Ok(table) => table.runs.iter().filter_map(variant).collect(),
            Err(problems) => vec![problems.clone()],
        };
        let refused = self.refused_profiles.iter().filter(|_| self.has(Check::Profile));
        faults.into_iter().flat_map(|found| found.0).chain(refused.map(Problem::new)).collect()
    }

    /// The outcome depends on the index alone.
    pub fn run(&self, index: usize) -> Outcome {
        let (assessment, base, options) = (self.assessment(), &self.values[..], &self.options);
        let Some(&(check, number)) = self.jobs.get(index) else { return Outcome::crashed(index) };
        let mut value = None;
        let result = match check {
            Check::Retrospective | Check::Hindcast => retrospective::run(assessment, base, number),
            Check::Sensitivity => match &self.inputs.sensitivities {
                Ok(table) => sensitivity::run(&self.opened, base, &table.runs[number]),
                Err(problems) => Err(problems.clone().into()),
            },
            Check::RunsTest => unreachable!("the runs test has no jobs"),
            Check::Weights => reweight::run(assessment, base, &[]),
            Check::AgeProduction => age_production::run(assessment, base, number > 0),
            Check::Profile => {
                let points = options.profile_points;
                let profiler = &self.profilers[number / points];
                let held = profiler.value(assessment, base, number % points, points);
                value = held.is_finite().then_some(held);
                profiler.run(assessment, base, held)
            }
            Check::SelfTest => {
                let refitter = self.refitter.get_or_init(|| Refitter::new(assessment, base));
                let drawn = self_test::draw(assessment, base, options.seed, number);
                refit::quickly(refitter, &drawn).and_then(|at| Ok(Run::new(&drawn, &at)?.brief()))
            }
            Check::Jitter => jitter::run(assessment, &self.base, options, number),
        };
        Outcome { index, value, result: result.map_err(|error| error.to_string()) }
    }
}

impl Jobs for Plan {
    type Output = Outcome;

    fn run(&self, index: usize) -> Outcome {
        Self::run(self, index)
    }
}
