//! Selectivity at age: a form, scaled if it is a dome, then overrides, then flattening.

mod forms;

use super::Tracked;
use super::growth::Size;
use crate::assessment::{AgeOverride, Flattening, LifeHistory, Selectivity};
use crate::math::{dot, largest};
use forms::Shape;

#[derive(Clone)]
pub(super) struct Curve {
    shape: Shape,
    overrides: Vec<AgeOverride>,
    flattening: Option<Flattening>,
    ages: usize,
    /// The age and value by which the form was divided.
    scaled_by: Option<(usize, f64)>,
    flat_from: usize,
    pub at_age: Tracked,
}

impl Curve {
    pub fn new(selectivity: &Selectivity, life: &LifeHistory) -> Self {
        Self {
            shape: Shape::new(selectivity.form, life),
            overrides: selectivity.overrides.clone(),
            flattening: selectivity.flattening,
            ages: life.age_count(),
            scaled_by: None,
            flat_from: 0,
            at_age: Tracked::zeros(life.age_count()),
        }
    }

    pub fn forward(&mut self, values: &[f64], sizes: &[Size]) {
        self.shape.forward(values, sizes);
        let (raw, at_age) = (&self.shape.raw[..self.ages], &mut self.at_age.value[..self.ages]);
        self.scaled_by = self.shape.is_scaled().then(|| largest(raw));
        let scale = self.scaled_by.map_or(1.0, |(_, peak)| 1.0 / peak);
        at_age.iter_mut().zip(raw).for_each(|(scaled, raw)| *scaled = raw * scale);
        for entry in &self.overrides {
            at_age[entry.age] = override_value(entry, values).0;
        }
        self.flat_from = match self.flattening {
            Some(Flattening::FromAge(age)) => age,
            Some(Flattening::FromPeak) => largest(at_age).0,
            None => self.ages - 1,
        };
        let plateau = at_age[self.flat_from];
        at_age[self.flat_from..].fill(plateau);
    }

    pub fn backward(&mut self, values: &[f64], sizes: &mut [Size], gradient: &mut [f64]) {
        let adjoint = &mut self.at_age.adjoint;
        adjoint[self.flat_from] = adjoint[self.flat_from..self.ages].iter().sum();
        adjoint[self.flat_from + 1..].fill(0.0);
        for entry in &self.overrides {
            let own = std::mem::take(&mut adjoint[entry.age]);
            gradient[entry.parameter] += own * override_value(entry, values).1;
        }
        if let Some((peak_age, peak)) = self.scaled_by {
            let scale = 1.0 / peak;
            adjoint.iter_mut().for_each(|adjoint| *adjoint *= scale);
            adjoint[peak_age] -= dot(adjoint, &self.shape.raw) * scale;
        }
        self.shape.backward(&adjoint[..self.ages], values, sizes, gradient);
        adjoint.fill(0.0);
    }
}

/// The selectivity that an override sets, and its derivative in the parameter.
fn override_value(entry: &AgeOverride, values: &[f64]) -> (f64, f64) {
    let value = values[entry.parameter];
    if entry.is_logit {
        let share = 1.0 / (1.0 + libm::exp(-value));
        (share, share * (1.0 - share))
    } else {
        (value, 1.0)
    }
}
