//! The formula of each form of selectivity. Its derivatives follow by themselves.

use crate::assessment::CurveForm;
use crate::math::Dual;
use std::array::from_fn;

/// How sharply the double normal passes from one of its parts to the next.
const JOIN_SLOPE: f64 = 20.0;

/// The share selected at `x`, before any scaling, where `xs` are all the ages or lengths.
/// `parameter` gives the form's parameters by their position.
#[inline]
pub fn selected<const N: usize>(
    form: CurveForm,
    parameter: impl Fn(usize) -> Dual<N>,
    xs: &[f64],
    x: f64,
) -> Dual<N> {
    let logistic = |a50: Dual<N>, slope: Dual<N>| (slope * (-a50 + x)).logistic();
    match form {
        // The shape of these comes from the growth curve, or from the overrides.
        CurveForm::BelowSizeLimit | CurveForm::AtAge => 1.0.into(),
        CurveForm::Logistic => logistic(parameter(0), parameter(1)),
        CurveForm::DoubleLogistic => {
            let [a50, slope, offset, fall] = from_fn(parameter);
            logistic(a50, slope) * logistic(a50 + offset, -fall)
        }
        CurveForm::LogisticExponential => {
            let [a50, slope, peak, width] = from_fn(parameter);
            let distance = (peak - x) / width;
            if x < peak.value { logistic(a50, slope) } else { (-distance * distance).exp() }
        }
        CurveForm::JointLogistic => {
            let [a50, slope, peak, fall_a50, fall_slope, floor] = from_fn(parameter);
            match x {
                _ if x < peak.value => logistic(a50, slope),
                _ if x == peak.value => 1.0.into(),
                _ => (floor.complement() * logistic(fall_a50, fall_slope)).complement(),
            }
        }
        CurveForm::DoubleNormal => double_normal(from_fn(parameter), xs, x),
    }
}

/// Stock Synthesis's pattern 24 (Methot and Wetzel 2013, appendix A): two half normals, scaled to
/// stated values at the first and last of the `xs`, joined by a level top.
fn double_normal<const N: usize>(parameters: [Dual<N>; 6], xs: &[f64], x: f64) -> Dual<N> {
    let [peak, top, ascending, descending, first, last] = parameters;
    let (lowest, highest, top_start) = (xs[0], xs[xs.len() - 1], peak + (xs[1] - xs[0]));
    let top_end = top_start + (-top_start + 0.99 * highest) * top.logistic();
    let side = |centre: Dual<N>, log_width: Dual<N>, end: f64, end_logit: Dual<N>| {
        let fallen = |x: f64| (-(centre - x) * (centre - x) / log_width.exp()).exp().complement();
        (end_logit.logistic().complement() * fallen(x) / (fallen(end) + 1e-12)).complement()
    };
    let past =
        |centre: Dual<N>| ((-centre + x) * JOIN_SLOPE / ((centre - x).abs() + 1.0)).logistic();
    let after_peak =
        past(top_end).complement() + past(top_end) * side(top_end, descending, highest, last);
    past(peak).complement() * side(peak, ascending, lowest, first) + past(peak) * after_peak
}
