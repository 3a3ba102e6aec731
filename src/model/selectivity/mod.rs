//! Selectivity at age: a form, scaled if it is a dome, then overrides, then flattening.

mod forms;
mod peak;

use super::Tracked;
use super::growth::Size;
use crate::assessment::{AgeOverride, Flattening, LifeHistory, Selectivity};
use crate::math::dot;
use forms::Shape;
use peak::Peak;

#[derive(Clone)]
pub(super) struct Curve {
    shape: Shape,
    overrides: Vec<AgeOverride>,
    flattening: Option<Flattening>,
    ages: usize,
    /// What the form was divided by.
    scaled_by: Option<Peak>,
    /// What the ages after it were set to.
    plateau: Option<Peak>,
    /// Keeps the last pass's peaks, whatever the values now.
    pub holds_peaks: bool,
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
            plateau: None,
            holds_peaks: false,
            at_age: Tracked::zeros(life.age_count()),
        }
    }

    pub fn forward(&mut self, values: &[f64], sizes: &[Size]) {
        self.shape.forward(values, sizes);
        let (raw, at_age) = (&self.shape.raw[..self.ages], &mut self.at_age.value[..self.ages]);
        if !self.holds_peaks {
            self.scaled_by = self.shape.is_scaled().then(|| Peak::of(raw));
        }
        let scale = self.scaled_by.map_or(1.0, |peak| 1.0 / peak.value(raw));
        at_age.iter_mut().zip(raw).for_each(|(scaled, raw)| *scaled = raw * scale);
        for entry in &self.overrides {
            at_age[entry.age] = override_value(entry, values).0;
        }
        if !self.holds_peaks {
            self.plateau = self.flattening.map(|flattening| match flattening {
                Flattening::FromAge(age) => Peak::at(age),
                Flattening::FromPeak => Peak::of(at_age),
            });
        }
        if let Some(plateau) = self.plateau {
            let level = plateau.value(at_age);
            at_age[plateau.first_age() + 1..].fill(level);
        }
    }

    pub fn backward(&mut self, values: &[f64], sizes: &mut [Size], gradient: &mut [f64]) {
        let adjoint = &mut self.at_age.adjoint;
        adjoint[self.ages..].fill(0.0);
        if let Some(plateau) = self.plateau {
            let by_level = adjoint[plateau.first_age() + 1..].iter_mut().map(std::mem::take).sum();
            plateau.backward(by_level, adjoint);
        }
        for entry in &self.overrides {
            let own = std::mem::take(&mut adjoint[entry.age]);
            gradient[entry.parameter] += own * override_value(entry, values).1;
        }
        if let Some(peak) = self.scaled_by {
            let scale = 1.0 / peak.value(&self.shape.raw);
            adjoint.iter_mut().for_each(|adjoint| *adjoint *= scale);
            peak.backward(-dot(adjoint, &self.shape.raw) * scale, adjoint);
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
