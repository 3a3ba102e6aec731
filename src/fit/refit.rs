//! Refitting an assessment whose data or fixed inputs have changed, from an earlier fit.
//!
//! Two things make it quick. BFGS starts from the earlier fit's inverse Hessian. And the first
//! year's recruits stand in for R0: where the stock can barely sustain its initial F, R0 lies far
//! along a curved ridge, which is straight in those terms and continues past an infinite R0.

use super::problem::Problem;
use super::{Convergence, FitOptions, GRADIENT_TOLERANCE, estimated_parameters, fit, stages};
use crate::assessment::{Assessment, Parameter, ParameterId};
use crate::math::Symmetric;
use crate::optimize::{Bounds, Sample, damped_inverse, hessian};

/// In the logarithm of fish. The lower is above the model's floor on them.
const FIRST_RECRUITS: Bounds = Bounds { lower: 2.5, upper: 60.0 };
/// How often the tolerance is cut tenfold until the gradient is small in terms of R0 too.
const MOST_TIGHTENINGS: usize = 5;
const ROUGH_TOLERANCE: f64 = 1e-2;

type Search = fn(&mut Problem, Sample, Symmetric) -> stages::Descent;

/// Fits changed copies of one assessment quickly, from its optimum.
pub struct Refitter {
    is_anchored: bool,
    estimated: Vec<ParameterId>,
    pub(crate) start: Option<Start>,
}

/// An optimum in terms that change little with the data, so that several can be averaged.
#[derive(Clone)]
pub(crate) struct Start {
    /// Every parameter. The first year's recruits may stand for R0, and each `log_f` is less the
    /// logarithm of its dead fish, so that an F follows its removal.
    pub values: Vec<f64>,
    pub inverse: Symmetric,
}

/// How a refit ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Refit {
    /// Every parameter's value, at the same gradient tolerance as any fit.
    Converged(Vec<f64>),
    /// The optimum needs an R0 beyond its bounds.
    R0AtBound,
    /// Not even a fit from scratch reached an optimum.
    NotConverged,
}

impl Refitter {
    /// `assessment` has the same parameters estimated as those to come, and `values` are near its optimum.
    pub fn new(assessment: &Assessment, values: &[f64]) -> Self {
        let (log_r0, estimated) = (assessment.recruitment.log_r0, estimated_parameters(assessment));
        let parameter = &assessment.parameters[log_r0];
        let is_anchored = parameter.estimate
            && parameter.prior.is_none()
            && assessment.recruitment.steepness.is_some()
            && !assessment.has_density_dependent_index();
        let mut refitter = Self { is_anchored, estimated, start: None };
        let mut problem = Problem::new(assessment, None);
        problem.model.objective(values);
        problem.values.copy_from_slice(values);
        if is_anchored {
            problem.values[log_r0] = libm::log(problem.model.state().initial_recruits());
        }
        let (values, at) = (without_removals(&problem), refitter.release(&mut problem));
        problem.model.hold_peaks(true);
        let bounds = problem.bounds.clone();
        let inverse = damped_inverse(&hessian(&mut problem, &at, &bounds));
        refitter.start = inverse.map(|inverse| Start { values, inverse });
        refitter
    }

    /// Also returns the count of evaluations. Where the quick way fails, it fits from scratch.
    pub fn refit(&self, assessment: &Assessment) -> (Refit, usize) {
        self.refit_from(assessment, None)
    }

    /// Tries a `guess` at the optimum first, and gives it up if it does not lead there soon.
    pub(crate) fn refit_from(&self, stock: &Assessment, guess: Option<Start>) -> (Refit, usize) {
        let mut problem = Problem::new(stock, None);
        let mut quick = self.descend(&mut problem, guess, stages::try_briefly);
        if quick == Refit::NotConverged {
            quick = self.descend(&mut problem, self.start.clone(), stages::converge);
        }
        if quick != Refit::NotConverged {
            return (quick, problem.progress.evaluations);
        }
        let cold = fit(stock, FitOptions::without_hessian(), &mut |_| {});
        let evaluations = problem.progress.evaluations + cold.evaluations;
        let values = cold.converged().then_some(cold.values);
        (values.map_or(Refit::NotConverged, Refit::Converged), evaluations)
    }

    /// A rough optimum, good only to start other refits from.
    pub(crate) fn approach(&self, assessment: &Assessment, from: Start) -> Option<Start> {
        let mut problem = Problem::new(assessment, None);
        let at = self.place(&mut problem, &from.values)?;
        problem.tolerance = ROUGH_TOLERANCE;
        let (_, inverse, convergence) = stages::try_briefly(&mut problem, at, from.inverse);
        (convergence == Convergence::Converged)
            .then(|| Start { values: without_removals(&problem), inverse })
    }

    fn bounds(&self, assessment: &Assessment, id: ParameterId) -> Bounds {
        let Parameter { lower, upper, .. } = assessment.parameters[id];
        let is_anchor = self.is_anchored && id == assessment.recruitment.log_r0;
        if is_anchor { FIRST_RECRUITS } else { Bounds { lower, upper } }
    }

    fn release(&self, problem: &mut Problem) -> Sample {
        problem.model.anchor(self.is_anchored);
        let start = problem.release(self.estimated.clone());
        let bounds = self.estimated.iter().map(|&id| self.bounds(problem.assessment, id));
        problem.bounds = bounds.collect();
        start
    }

    /// `None` if the problem estimates other parameters.
    fn place(&self, problem: &mut Problem, start: &[f64]) -> Option<Sample> {
        let assessment = problem.assessment;
        if estimated_parameters(assessment) != self.estimated {
            return None;
        }
        let mut values = start.to_vec();
        for fit in problem.model.removal_fits() {
            values[fit.log_scale] = start[fit.log_scale] + libm::log(fit.observed);
        }
        for &id in &self.estimated {
            let Bounds { lower, upper } = self.bounds(assessment, id);
            problem.values[id] = values[id].clamp(lower, upper);
        }
        Some(self.release(problem))
    }

    fn descend(&self, problem: &mut Problem, start: Option<Start>, search: Search) -> Refit {
        let Some(Start { values, mut inverse }) = start else { return Refit::NotConverged };
        let Some(mut current) = self.place(problem, &values) else { return Refit::NotConverged };
        problem.tolerance = GRADIENT_TOLERANCE;
        for _ in 0..MOST_TIGHTENINGS {
            let convergence;
            (current, inverse, convergence) = search(problem, current, inverse);
            if convergence != Convergence::Converged {
                break;
            }
            if let Some(outcome) = self.judge(problem) {
                return outcome;
            }
            problem.tolerance /= 10.0;
        }
        Refit::NotConverged
    }

    /// `None` while the gradient, in the model's own parameters, is still too large.
    fn judge(&self, problem: &mut Problem) -> Option<Refit> {
        let Problem { assessment, model, values, .. } = problem;
        model.predict_removals(values);
        let mut values = model.state().values().to_vec();
        if !self.is_anchored {
            return Some(Refit::Converged(values));
        }
        let log_r0 = assessment.recruitment.log_r0;
        values[log_r0] = libm::log(model.state().stock_recruit().r0);
        let Parameter { lower, upper, .. } = assessment.parameters[log_r0];
        if !(lower..upper).contains(&values[log_r0]) {
            return Some(Refit::R0AtBound);
        }
        model.anchor(false);
        let (_, gradient) = model.gradient(&values);
        let is_flat = self.estimated.iter().all(|&id| {
            let Parameter { lower, upper, .. } = assessment.parameters[id];
            let bounds = Bounds { lower, upper };
            gradient[id].abs() < GRADIENT_TOLERANCE || bounds.hold(values[id], gradient[id])
        });
        model.anchor(true);
        is_flat.then_some(Refit::Converged(values))
    }
}

/// The problem's values, in the terms of a [`Start`].
fn without_removals(problem: &Problem) -> Vec<f64> {
    let mut values = problem.values.clone();
    for fit in problem.model.removal_fits() {
        values[fit.log_scale] = problem.values[fit.log_scale] - libm::log(fit.observed);
    }
    values
}
