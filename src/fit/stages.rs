//! The descent: parameters are released in stages, each with BFGS.
//!
//! BFGS starts from the Hessian's diagonal, which costs a fraction of the whole and nearly always
//! serves. Only when it stalls or crawls is the whole Hessian measured, and BFGS started again.

use super::problem::Problem;
use super::{Convergence, Stage, start};
use crate::assessment::{ParameterId, Role};
use crate::math::Symmetric;
use crate::optimize::{Minimizer, Sample, Step, damped_inverse, hessian, second_derivative};

const YEAR_CLASSES: &[Role] =
    &[Role::LogR0, Role::LogF, Role::LogQ, Role::RecruitDeviation, Role::InitialAgeDeviation];
/// What each stage before the last adds. Selectivity waits for the year classes, since a curve
/// fitted to the wrong ages can end at another optimum.
const EARLY_STAGES: [(Stage, &[Role]); 2] =
    [(Stage::Recruitment, YEAR_CLASSES), (Stage::Selectivity, &[Role::Selectivity])];
/// An early stage need only bring its parameters near their optimum.
const EARLY_STEPS: usize = 30;
/// Far from the optimum a curvature may be near zero, so it is raised until a parameter's first
/// move is no longer than this.
const FIRST_MOVE: f64 = 0.1;
/// Steps between Hessians: this, and one for each parameter.
const BASE_STEPS: usize = 400;
const MOST_HESSIANS: usize = 8;
/// A stall that a fresh Hessian could not improve by this much is final.
const LEAST_GAIN: f64 = 1e-7;

/// Where BFGS ended, what it has learnt of the inverse Hessian, and why it stopped.
pub(super) type Descent = (Sample, Symmetric, Convergence);
/// An inverse Hessian, with the parameters that it is of.
type Learnt = (Vec<ParameterId>, Symmetric);

/// Leaves the problem with all the `estimated` parameters free.
pub(super) fn descend(problem: &mut Problem, estimated: &[ParameterId]) -> (Sample, Convergence) {
    let assessment = problem.assessment;
    problem.enter(Stage::Scale);
    problem.values = start::best(assessment, &mut problem.model);

    let start = problem.release(estimated.to_vec());
    if !start.value.is_finite() {
        return (start, Convergence::Undefined);
    } else if start.projected_gradient(&problem.bounds) < problem.tolerance {
        return (start, Convergence::Converged);
    }

    let (mut roles, mut learnt) = (Vec::new(), (Vec::new(), Symmetric::zeros(0)));
    for (stage, added) in EARLY_STAGES {
        problem.enter(stage);
        roles.extend_from_slice(added);
        let is_released = |&id: &ParameterId| roles.contains(&assessment.parameters[id].role);
        let start = problem.release(estimated.iter().copied().filter(is_released).collect());
        let inverse = first_inverse(problem, &start, &learnt);
        learnt = (problem.free.clone(), minimize(problem, start, inverse, EARLY_STEPS).1);
    }

    problem.enter(Stage::All);
    let start = problem.release(estimated.to_vec());
    let inverse = first_inverse(problem, &start, &learnt);
    let (best, _, convergence) = converge(problem, start, inverse);
    (best, convergence)
}

pub(super) fn converge(problem: &mut Problem, start: Sample, inverse: Symmetric) -> Descent {
    let (bounds, steps) = (problem.bounds.clone(), BASE_STEPS + problem.free.len());

    let (mut best, mut learnt, mut convergence) = minimize(problem, start, inverse, steps);
    for _ in 0..MOST_HESSIANS {
        if convergence == Convergence::Converged {
            break;
        }
        let Some(inverse) = damped_inverse(&hessian(problem, &best, &bounds)) else { break };
        let before = best.value;
        (best, learnt, convergence) = minimize(problem, best, inverse, steps);
        if convergence == Convergence::Stalled && before - best.value < LEAST_GAIN {
            break;
        }
    }
    problem.keep(&best.point);
    (best, learnt, convergence)
}

/// BFGS alone, for a start that is not worth a Hessian.
pub(super) fn try_briefly(problem: &mut Problem, start: Sample, inverse: Symmetric) -> Descent {
    minimize(problem, start, inverse, BASE_STEPS)
}

fn minimize(problem: &mut Problem, start: Sample, inverse: Symmetric, mut steps: usize) -> Descent {
    let mut minimizer = Minimizer::new(start, &problem.bounds, inverse);
    let convergence = loop {
        if minimizer.current().projected_gradient(&problem.bounds) < problem.tolerance {
            break Convergence::Converged;
        } else if steps == 0 {
            break Convergence::OutOfSteps;
        } else if minimizer.step(problem) == Step::Stalled {
            break Convergence::Stalled;
        }
        steps -= 1;
    };
    let (end, inverse) = minimizer.into_parts();
    problem.keep(&end.point);
    (end, inverse, convergence)
}

/// What the stage before `learnt` of its parameters, and a diagonal for those new to this one.
fn first_inverse(problem: &mut Problem, at: &Sample, (earlier, learnt): &Learnt) -> Symmetric {
    let slots = Vec::from_iter(problem.free.iter().map(|id| earlier.binary_search(id).ok()));
    // The curvature in a `log_f` is nearly all that of its own removal, so it need not be measured.
    let mut known = vec![None; problem.values.len()];
    problem.model.removal_fits().for_each(|fit| known[fit.log_scale] = Some(fit.precision));
    Symmetric::from_fn(slots.len(), |row, column| match (slots[row], slots[column]) {
        (Some(row), Some(column)) => learnt.get(row, column),
        _ if row != column => 0.0,
        _ => {
            let bounds = problem.bounds[row];
            let curvature = known[problem.free[row]]
                .unwrap_or_else(|| second_derivative(problem, at, row, bounds));
            1.0 / curvature.abs().max(at.gradient[row].abs() / FIRST_MOVE).max(1.0)
        }
    })
}
