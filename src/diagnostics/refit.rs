//! The two ways in which a check fits a changed assessment.

use super::{Run, RunError, RunResult};
use crate::assessment::{Assessment, ParameterId};
use crate::fit::{Convergence, Fit, FitOptions, Refit, Refitter, fit};

/// The start from the tables must beat the warm one by this much to be another optimum.
const LEAST_GAIN: f64 = 1e-3;

/// With its estimated parameters starting from `values`.
pub(super) fn starting_at(assessment: &Assessment, values: &[f64]) -> Assessment {
    let mut started = assessment.clone();
    for (parameter, value) in started.parameters.iter_mut().zip(values) {
        if parameter.estimate && value.is_finite() {
            parameter.value = value.clamp(parameter.lower, parameter.upper);
            parameter.has_start = true;
        }
    }
    started
}

/// Fixes each parameter that no data bear on any longer.
pub(super) fn fix_orphans(assessment: &mut Assessment) {
    let informed = assessment.informed_parameters();
    for (parameter, is_informed) in assessment.parameters.iter_mut().zip(informed) {
        parameter.estimate &= is_informed;
    }
}

pub(super) fn quietly(assessment: &Assessment, options: FitOptions) -> Fit {
    fit(assessment, options, &mut |_| {})
}

/// For a run that is quoted by itself. It is fitted from the `warm` values (NaN where there is
/// none) and from the tables' own, so that it does not merely cling to the base fit. The better
/// of the two must have a positive definite Hessian.
pub(super) fn thoroughly(assessment: &Assessment, warm: &[f64]) -> Result<Fit, RunError> {
    let quick = FitOptions::without_hessian();
    let (warm, cold) = (quietly(&starting_at(assessment, warm), quick), quietly(assessment, quick));
    let is_lower = cold.objective < warm.objective - LEAST_GAIN || !warm.objective.is_finite();
    let is_cold_better =
        if warm.converged() == cold.converged() { is_lower } else { cold.converged() };
    let best = if is_cold_better { cold } else { warm };
    let values = match best.convergence {
        Convergence::Converged => best.values,
        Convergence::Undefined => return Err(failure(assessment, &best)),
        // It may have crawled along the ridge in R0, which a refit follows.
        _ => match Refitter::new(assessment, &best.values).refit(assessment).0 {
            Refit::Converged(values) => values,
            Refit::R0AtBound => return Err(RunError::R0AtBound),
            Refit::NotConverged => return Err(failure(assessment, &best)),
        },
    };
    once(&starting_at(assessment, &values), FitOptions::default())
}

/// For one of many runs that differ from the base fit in their data or in one number.
pub(super) fn quickly(refitter: &Refitter, assessment: &Assessment) -> Result<Vec<f64>, RunError> {
    match refitter.refit(assessment).0 {
        Refit::Converged(values) => Ok(values),
        Refit::R0AtBound => Err(RunError::R0AtBound),
        Refit::NotConverged => Err(RunError::NotConverged),
    }
}

/// One fit, which must converge.
pub(super) fn once(assessment: &Assessment, options: FitOptions) -> Result<Fit, RunError> {
    let fit = quietly(assessment, options);
    if fit.converged() { Ok(fit) } else { Err(failure(assessment, &fit)) }
}

/// The estimates of a fit, with a note of the parameters that are newly at a bound.
pub fn estimates(assessment: &Assessment, fit: &Fit, base: (&Assessment, &[f64])) -> RunResult {
    let (mut run, (base, base_values)) = (Run::new(assessment, &fit.values)?, base);
    let is_new = |&id: &ParameterId| {
        let same = base.parameter_id(&assessment.parameters[id].name);
        same.is_none_or(|same| base_values[same] != fit.values[id])
    };
    let at_bound: Vec<ParameterId> = fit.at_bound.iter().copied().filter(is_new).collect();
    if !at_bound.is_empty() {
        run.notes.push(format!("{} ended at a bound", assessment.parameter_names(&at_bound)));
    }
    Ok(run)
}

fn failure(assessment: &Assessment, fit: &Fit) -> RunError {
    match fit.convergence {
        Convergence::Undefined => RunError::Undefined,
        Convergence::NotPositiveDefinite if !fit.inestimable.is_empty() => {
            RunError::Inestimable(assessment.parameter_names(&fit.inestimable))
        }
        Convergence::NotPositiveDefinite => RunError::NotPositiveDefinite,
        _ => RunError::NotConverged,
    }
}
