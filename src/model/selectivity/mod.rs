//! Selectivity at age: a form, scaled if it is a dome, then by length, overrides and flattening.

pub(super) mod by_length;
mod forms;
pub(crate) mod formula;
mod peak;

use super::growth::Size;
use super::tracked::Tracked;
use crate::assessment::{AgeOverride, Flattening, LifeHistory, Selectivity, SelectivityCurve};
use crate::math::{add_product, dot};
use by_length::LengthSelections;
use forms::Shape;
use peak::Peak;

#[derive(Clone)]
pub(super) struct Curve {
    shape: Shape,
    /// The selection by length whose share of each age multiplies the form.
    pub selection: Option<usize>,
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
    pub fn new(
        (selectivity, curve): &(&Selectivity, SelectivityCurve),
        life: &LifeHistory,
        selection: Option<usize>,
    ) -> Self {
        Self {
            shape: Shape::new(selectivity.form, curve, life),
            selection,
            overrides: selectivity.overrides.clone(),
            flattening: selectivity.flattening,
            ages: life.age_count(),
            scaled_by: None,
            plateau: None,
            holds_peaks: false,
            at_age: Tracked::zeros(life.age_count()),
        }
    }

    pub fn forward(&mut self, values: &[f64], sizes: &[Size], selections: &LengthSelections) {
        self.shape.forward(values, sizes);
        let (raw, at_age) = (&self.shape.raw[..self.ages], &mut self.at_age.value[..self.ages]);
        if !self.holds_peaks {
            self.scaled_by = self.shape.curve_form.is_scaled().then(|| Peak::of(raw));
        }
        let scale = self.scaled_by.map_or(1.0, |peak| 1.0 / peak.value(raw));
        at_age.iter_mut().zip(raw).for_each(|(scaled, raw)| *scaled = raw * scale);
        if let Some(selection) = self.selection {
            let passed = &selections.list[selection].passed.value;
            at_age.iter_mut().zip(passed).for_each(|(selected, passed)| *selected *= passed);
        }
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

    pub fn backward(
        &mut self,
        values: &[f64],
        sizes: &mut [Size],
        selections: &mut LengthSelections,
        gradient: &mut [f64],
    ) {
        let adjoint = &mut self.at_age.adjoint;
        adjoint[self.ages..].fill(0.0);
        if let Some(plateau) = self.plateau {
            let by_level = adjoint[plateau.first_age() + 1..].iter_mut().map(std::mem::take).sum();
            plateau.backward(by_level, adjoint);
        }
        for entry in &self.overrides {
            let by_override = std::mem::take(&mut adjoint[entry.age]);
            gradient[entry.parameter] += by_override * override_value(entry, values).1;
        }
        let scale = self.scaled_by.map_or(1.0, |peak| 1.0 / peak.value(&self.shape.raw));
        if let Some(passed) = self.selection.map(|selection| &mut selections.list[selection].passed)
        {
            add_product(&mut passed.adjoint, scale, adjoint, &self.shape.raw);
            adjoint.iter_mut().zip(&passed.value).for_each(|(adjoint, passed)| *adjoint *= passed);
        }
        if let Some(peak) = self.scaled_by {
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
