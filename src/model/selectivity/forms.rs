//! A form's curve by age, before any scaling.
//!
//! The forms that most stocks use have vector passes of their own here, for speed. Every other is
//! worked out from its formula.

use super::formula::selected;
use crate::assessment::{
    CurveForm, LifeHistory, Logistic, ParameterId, SelectivityCurve, SelectivityForm,
};
use crate::math::{Formula, exp_in_place, normal_tails, padded_row};
use crate::model::growth::Size;

#[derive(Clone)]
pub struct Shape {
    form: SelectivityForm,
    pub curve_form: CurveForm,
    ages: Vec<f64>,
    pub raw: Vec<f64>,
    /// The form's two factors, or for a size limit the scores and their densities.
    first: Vec<f64>,
    second: Vec<f64>,
    formula: Formula,
}

impl Shape {
    pub fn new(form: SelectivityForm, curve: &SelectivityCurve, life: &LifeHistory) -> Self {
        let ages: Vec<f64> = life.ages().map(f64::from).collect();
        let zeros = padded_row(&vec![0.0; ages.len()], 0.0);
        let (curve_form, formula) =
            (curve.form, Formula::new(curve.parameters.clone(), ages.len()));
        let [raw, first, second] = [(); 3].map(|()| zeros.clone());
        Self { form, curve_form, ages, raw, first, second, formula }
    }

    pub fn forward(&mut self, values: &[f64], sizes: &[Size]) {
        let Self { form, ages, raw, first, second, formula, curve_form } = self;
        match *form {
            SelectivityForm::Logistic(rise) => {
                logistic(ages, values[rise.slope], values[rise.a50], raw);
            }
            // g(a; slope, a50) · (1 − g(a; descending_slope, a50 + a50_offset))
            SelectivityForm::DoubleLogistic { rise, a50_offset, descending_slope } => {
                let a50 = values[rise.a50];
                logistic(ages, values[rise.slope], a50, first);
                logistic(ages, -values[descending_slope], a50 + values[a50_offset], second);
                for (raw, (rise, fall)) in raw.iter_mut().zip(first.iter().zip(second)) {
                    *raw = rise * *fall;
                }
            }
            // g(a; slope, a50) below the peak, and exp(−((a − peak)/width)²) from it on
            SelectivityForm::LogisticExponential { rise, peak_age, width } => {
                let (peak, per_width) = (values[peak_age], 1.0 / values[width]);
                logistic(ages, values[rise.slope], values[rise.a50], first);
                for (exponent, age) in second.iter_mut().zip(&*ages) {
                    let distance = (age - peak) * per_width;
                    *exponent = -distance * distance;
                }
                exp_in_place(second);
                for (index, &age) in ages.iter().enumerate() {
                    raw[index] = if age < peak { first[index] } else { second[index] };
                }
            }
            // Φ((size_limit/L − 1)/cv)
            SelectivityForm::BelowSizeLimit { size_limit, growth } => {
                let cv = values[spread(&sizes[growth])];
                for (score, length) in
                    first.iter_mut().zip(&sizes[growth].length.value[..ages.len()])
                {
                    *score = (size_limit / length - 1.0) / cv;
                }
                normal_tails(first, raw, second);
                raw.iter_mut().zip(first).for_each(|(tail, z)| *tail += f64::from(*z >= 0.0));
            }
            SelectivityForm::Level if *curve_form == CurveForm::AtAge => {
                raw[..ages.len()].fill(1.0)
            }
            SelectivityForm::JointLogistic { .. }
            | SelectivityForm::DoubleNormal(_)
            | SelectivityForm::Level => {
                let shares = formula.forward(values, |inputs, age| {
                    selected(*curve_form, |at| inputs[at], ages, ages[age])
                });
                raw.iter_mut().zip(shares).for_each(|(raw, share)| *raw = share);
            }
        }
    }

    pub fn backward(
        &self,
        adjoint: &[f64],
        values: &[f64],
        sizes: &mut [Size],
        gradient: &mut [f64],
    ) {
        let Self { ages, raw, first, second, .. } = self;
        // The adjoint of a logistic factor's logit, as (age, adjoint).
        let logits = |factor| logit_adjoints(ages, adjoint, raw, factor);
        match self.form {
            SelectivityForm::Logistic(rise) => rise_backward(rise, logits(raw), values, gradient),
            SelectivityForm::DoubleLogistic { rise, a50_offset, descending_slope } => {
                rise_backward(rise, logits(first), values, gradient);
                let middle = values[rise.a50] + values[a50_offset];
                let (by_slope, by_middle) =
                    logistic_backward(logits(second), -values[descending_slope], middle);
                gradient[descending_slope] -= by_slope;
                gradient[rise.a50] += by_middle;
                gradient[a50_offset] += by_middle;
            }
            SelectivityForm::LogisticExponential { rise, peak_age, width } => {
                let (peak, per_width) = (values[peak_age], 1.0 / values[width]);
                let rising = ages.partition_point(|&age| age < peak);
                rise_backward(rise, logits(first).take(rising), values, gradient);
                for (index, age) in ages.iter().enumerate().skip(rising) {
                    let distance = (age - peak) * per_width;
                    let by_peak = adjoint[index] * raw[index] * 2.0 * distance * per_width;
                    gradient[peak_age] += by_peak;
                    gradient[width] += by_peak * distance;
                }
            }
            SelectivityForm::BelowSizeLimit { size_limit, growth } => {
                let cv = spread(&sizes[growth]);
                let length = &mut sizes[growth].length;
                for (age, adjoint) in adjoint.iter().enumerate() {
                    let by_score = adjoint * second[age] / values[cv];
                    gradient[cv] -= by_score * first[age];
                    length.adjoint[age] -= by_score * size_limit / length.value[age].powi(2);
                }
            }
            SelectivityForm::JointLogistic { .. }
            | SelectivityForm::DoubleNormal(_)
            | SelectivityForm::Level => {
                self.formula.backward(adjoint, gradient);
            }
        }
    }
}

fn spread(size: &Size) -> ParameterId {
    size.curve.and_then(|curve| curve.cv).expect("the reader gives a size limit's curve its cv")
}

/// `g(a; slope, middle) = 1/(1 + e^(−slope (a − middle)))`.
fn logistic(ages: &[f64], slope: f64, middle: f64, shares: &mut [f64]) {
    shares.iter_mut().zip(ages).for_each(|(share, age)| *share = slope * (middle - age));
    exp_in_place(shares);
    shares.iter_mut().for_each(|share| *share = 1.0 / (1.0 + *share));
}

fn logit_adjoints<'a>(
    ages: &'a [f64],
    adjoint: &'a [f64],
    raw: &'a [f64],
    factor: &'a [f64],
) -> impl Iterator<Item = (f64, f64)> + 'a {
    let terms = adjoint.iter().zip(raw).zip(factor);
    ages.iter().copied().zip(terms.map(|((adjoint, raw), factor)| adjoint * raw * (1.0 - factor)))
}

/// The adjoints of a logistic's slope and middle.
fn logistic_backward(
    logits: impl Iterator<Item = (f64, f64)>,
    slope: f64,
    middle: f64,
) -> (f64, f64) {
    logits.fold((0.0, 0.0), |(by_slope, by_middle), (age, adjoint)| {
        (by_slope + adjoint * (age - middle), by_middle - adjoint * slope)
    })
}

fn rise_backward(
    rise: Logistic,
    logits: impl Iterator<Item = (f64, f64)>,
    values: &[f64],
    gradient: &mut [f64],
) {
    let (by_slope, by_a50) = logistic_backward(logits, values[rise.slope], values[rise.a50]);
    gradient[rise.slope] += by_slope;
    gradient[rise.a50] += by_a50;
}
