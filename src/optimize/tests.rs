//! The minimiser on functions whose minima are known.

use super::*;
use crate::math::Symmetric;

const FREE: Bounds = Bounds { lower: -10.0, upper: 10.0 };

impl<F: FnMut(&[f64], &mut [f64]) -> f64> Objective for F {
    fn evaluate(&mut self, point: &[f64], gradient: &mut [f64]) -> f64 {
        self(point, gradient)
    }
}

fn rosenbrock(point: &[f64], gradient: &mut [f64]) -> f64 {
    let (x, valley) = (point[0], point[1] - point[0] * point[0]);
    gradient[..2].copy_from_slice(&[2.0 * (x - 1.0) - 400.0 * x * valley, 200.0 * valley]);
    (x - 1.0).powi(2) + 100.0 * valley * valley
}

/// The last sample, and whether its projected gradient vanished.
fn minimize(mut objective: impl Objective, start: &[f64], bounds: &[Bounds]) -> (Sample, bool) {
    let identity = Symmetric::from_fn(start.len(), |row, column| f64::from(row == column));
    let mut minimizer = Minimizer::new(Sample::new(&mut objective, start), bounds, identity);
    let is_done = |minimizer: &Minimizer| minimizer.current().projected_gradient(bounds) < 1e-8;
    for _ in 0..200 {
        if is_done(&minimizer) || minimizer.step(&mut objective) == Step::Stalled {
            break;
        }
    }
    (minimizer.current().clone(), is_done(&minimizer))
}

#[test]
fn follows_a_curved_valley() {
    let (end, converged) = minimize(rosenbrock, &[-1.2, 1.0], &[FREE; 2]);
    assert!(converged && (end.point[0] - 1.0).abs() < 1e-7 && (end.point[1] - 1.0).abs() < 1e-7);
}

#[test]
fn ends_exactly_on_a_bound_and_leaves_one_that_does_not_bind() {
    let (end, converged) = minimize(
        rosenbrock,
        &[-1.2, -1.0],
        &[Bounds { lower: -1.2, upper: 0.3 }, Bounds { lower: -1.0, upper: 2.0 }],
    );
    assert!(converged && end.point[0] == 0.3 && (end.point[1] - 0.09).abs() < 1e-9);
}

#[test]
fn backs_away_from_where_the_function_is_undefined() {
    let barrier = |point: &[f64], gradient: &mut [f64]| {
        gradient[0] = 50.0 - 1.0 / point[0];
        50.0 * point[0] - libm::log(point[0])
    };
    let (end, converged) = minimize(barrier, &[1.0], &[FREE]);
    assert!(converged && (end.point[0] - 0.02).abs() < 1e-9);
}

#[test]
fn converges_where_the_value_has_no_digits_left() {
    let lifted = |point: &[f64], gradient: &mut [f64]| rosenbrock(point, gradient) + 1e7;
    assert!(minimize(lifted, &[-1.2, 1.0], &[FREE; 2]).1);
}

#[test]
fn a_minimum_at_a_kink_is_not_called_converged() {
    let wedge = |point: &[f64], gradient: &mut [f64]| {
        gradient[0] = (point[0] - 0.3).signum();
        (point[0] - 0.3).abs()
    };
    let (end, converged) = minimize(wedge, &[2.0], &[FREE]);
    assert!(!converged && (end.point[0] - 0.3).abs() < 1e-6);
}

#[test]
fn the_hessian_names_the_variables_of_a_flat_direction() {
    let mut trough = |point: &[f64], gradient: &mut [f64]| {
        let sum = point[0] + 100.0 * point[2];
        gradient[..3].copy_from_slice(&[sum, 4.0 * point[1], 100.0 * sum]);
        sum * sum / 2.0 + 2.0 * point[1] * point[1]
    };
    let at = Sample::new(&mut trough, &[0.0; 3]);
    let matrix = hessian(&mut trough, &at, &[FREE; 3]);
    let whole = Curvature::new(&matrix, &[0, 1, 2]);
    assert!(whole.inverse().is_none() && damped_inverse(&matrix).is_some());
    assert_eq!(whole.flat_variables(), [0, 2]);
    assert!((Curvature::new(&matrix, &[0, 1]).inverse().unwrap().get(1, 1) - 0.25).abs() < 1e-9);
}
