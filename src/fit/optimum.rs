//! A fit from scratch, and what it found.

use super::problem::Problem;
use super::{Convergence, Covariance, Progress, Stage, stages};
use crate::assessment::{Assessment, Parameter, ParameterId};
use crate::optimize::{Curvature, Sample, hessian};

/// How much a fit works out.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FitOptions {
    /// Without the Hessian there are no standard errors, and the gradient alone judges convergence.
    pub hessian: bool,
}

impl Default for FitOptions {
    fn default() -> Self {
        Self { hessian: true }
    }
}

impl FitOptions {
    /// For a quicker fit with no standard errors.
    pub fn without_hessian() -> Self {
        Self { hessian: false }
    }
}

/// Where a fit ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// Every parameter, fixed ones included.
    pub values: Vec<f64>,
    /// The negative log-likelihood, with priors and penalties.
    pub objective: f64,
    /// The value of each of [`Assessment::likelihood_terms`], under its key.
    pub components: Vec<(String, f64)>,
    /// Why it stopped.
    pub convergence: Convergence,
    /// The largest among the parameters that no bound holds.
    pub max_gradient: f64,
    /// The parameter that has `max_gradient`.
    pub steepest: Option<ParameterId>,
    /// Of the gradient.
    pub evaluations: usize,
    /// The parameters that were free.
    pub estimated: Vec<ParameterId>,
    /// Those of them that a bound holds.
    pub at_bound: Vec<ParameterId>,
    /// Marked for estimation, but no data depend on them. Unless they have a prior, they are held.
    pub uninformed: Vec<ParameterId>,
    /// Those along which the objective is flat or falls.
    pub inestimable: Vec<ParameterId>,
    /// `None` without a positive definite Hessian.
    pub covariance: Option<Covariance>,
}

impl Fit {
    /// Whether it ended at an optimum.
    pub fn converged(&self) -> bool {
        self.convergence == Convergence::Converged
    }
}

/// Finds the optimum that the assessment's starting values lead to. It always returns; see
/// [`Fit::convergence`] for what was found.
pub fn fit(assessment: &Assessment, options: FitOptions, report: &mut dyn FnMut(&Progress)) -> Fit {
    let (parameters, informed) = (&assessment.parameters, assessment.informed_parameters());
    let uninformed =
        (0..parameters.len()).filter(|&id| parameters[id].estimate && !informed[id]).collect();
    let estimated = estimated_parameters(assessment);

    let mut problem = Problem::new(assessment, Some(report));
    let (optimum, mut convergence) = stages::descend(&mut problem, &estimated);
    let is_held =
        |slot: &usize| problem.bounds[*slot].hold(optimum.point[*slot], optimum.gradient[*slot]);
    let (held, free): (Vec<usize>, Vec<usize>) = (0..estimated.len()).partition(is_held);
    let (mut covariance, mut inestimable) = (None, Vec::new());
    if options.hessian && convergence == Convergence::Converged {
        match curvature(&mut problem, &optimum, &free) {
            Ok(found) => covariance = Some(found),
            Err(flat) => (inestimable, convergence) = (flat, Convergence::NotPositiveDefinite),
        }
    }
    problem.keep(&optimum.point);
    let objective = problem.model.objective(&problem.values);
    let steepness = |slot: &&usize| optimum.gradient[**slot].abs().to_bits();
    Fit {
        values: problem.model.state().values().to_vec(),
        objective,
        components: problem.model.components(),
        convergence,
        max_gradient: optimum.projected_gradient(&problem.bounds),
        steepest: free.iter().max_by_key(steepness).map(|&slot| estimated[slot]),
        evaluations: problem.progress.evaluations,
        at_bound: held.iter().map(|&slot| estimated[slot]).collect(),
        estimated,
        uninformed,
        inestimable,
        covariance,
    }
}

/// Those marked for estimation on which the data or a prior bear, in order.
pub fn estimated_parameters(assessment: &Assessment) -> Vec<ParameterId> {
    let parameters = assessment.parameters.iter().zip(assessment.informed_parameters()).enumerate();
    let is_free = |p: &Parameter, is_informed| p.estimate && (is_informed || p.prior.is_some());
    parameters.filter_map(|(id, (p, is_informed))| is_free(p, is_informed).then_some(id)).collect()
}

/// Of the estimated parameters, wherever `values` are.
pub(crate) fn hessian_at(assessment: &Assessment, values: &[f64]) -> crate::math::Symmetric {
    let mut problem = Problem::new(assessment, None);
    problem.values.copy_from_slice(values);
    let (at, bounds) = (problem.release(estimated_parameters(assessment)), problem.bounds.clone());
    problem.model.hold_peaks(true);
    hessian(&mut problem, &at, &bounds)
}

/// The parameters to blame for a Hessian that has no inverse.
type Flat = Vec<ParameterId>;

/// The covariance of the `free` slots.
fn curvature(problem: &mut Problem, at: &Sample, free: &[usize]) -> Result<Covariance, Flat> {
    problem.enter(Stage::Hessian);
    let bounds = problem.bounds.clone();
    let optimum = Sample::new(problem, &at.point);
    problem.model.hold_peaks(true);
    let curvature = Curvature::new(&hessian(problem, &optimum, &bounds), free);
    problem.model.hold_peaks(false);
    let ids: Vec<ParameterId> = free.iter().map(|&slot| problem.free[slot]).collect();
    match curvature.inverse() {
        Some(matrix) => Ok(Covariance { ids, matrix }),
        None => Err(curvature.flat_variables().iter().map(|&slot| ids[slot]).collect()),
    }
}
