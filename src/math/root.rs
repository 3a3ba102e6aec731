//! The root of a function of one variable.

const MOST_STEPS: usize = 200;

/// The root between two points at which `function` has opposite signs, to rounding error, by
/// regula falsi with the Illinois rule.
pub fn find_root(mut function: impl FnMut(f64) -> f64, mut older: f64, mut newer: f64) -> f64 {
    let (mut older_value, mut newer_value) = (function(older), function(newer));
    for _ in 0..MOST_STEPS {
        let step = newer_value * (newer - older) / (older_value - newer_value);
        if !step.is_finite() || step.abs() <= 4.0 * f64::EPSILON * newer.abs() {
            break;
        }
        let value = function(newer + step);
        if (value < 0.0) == (newer_value < 0.0) {
            older_value /= 2.0;
        } else {
            (older, older_value) = (newer, newer_value);
        }
        (newer, newer_value) = (newer + step, value);
    }
    newer
}
