//! Length, weight and spawning output at age.

use super::tracked::Tracked;
use crate::assessment::{Growth, LengthCurve, LengthWeight, LifeHistory, ParameterId, Weight};

#[derive(Clone)]
pub(super) struct Size {
    pub curve: Option<LengthCurve>,
    length_weight: Option<LengthWeight>,
    weight_parameters: Vec<ParameterId>,
    mid_year_ages: Vec<f64>,
    /// `linf`, `k` and `t0` of the last pass, which seldom change.
    computed_for: [f64; 3],
    /// In mm.
    pub length: Tracked,
    /// In kg.
    pub weight: Tracked,
}

impl Size {
    pub fn new(growth: &Growth, life: &LifeHistory) -> Self {
        let mut weight = Tracked::zeros(life.age_count());
        let length_weight = match &growth.weight {
            Weight::FromLength(relation) => Some(*relation),
            Weight::AtAge(table) => {
                weight.value[..table.len()].copy_from_slice(table);
                None
            }
        };
        Self {
            curve: growth.length,
            length_weight,
            weight_parameters: growth.weight_parameters.clone(),
            mid_year_ages: life.ages().map(|age| f64::from(age) + 0.5).collect(),
            computed_for: [f64::NAN; 3],
            length: Tracked::zeros(life.age_count()),
            weight,
        }
    }

    /// One whose lengths and weights another part of the model sets.
    pub fn given(life: &LifeHistory) -> Self {
        let (name, weight) = (String::new(), Weight::AtAge(Vec::new()));
        Self::new(&Growth { name, length: None, weight, weight_parameters: Vec::new() }, life)
    }

    /// `L = linf (1 − e^(−k (age + ½ − t0)))` and `W = a Lᵇ`.
    pub fn forward(&mut self, values: &[f64]) {
        for (weight, &id) in self.weight.value.iter_mut().zip(&self.weight_parameters) {
            *weight = values[id];
        }
        let Some(curve) = self.curve else { return };
        let [linf, k, t0] = [curve.linf, curve.k, curve.t0].map(|id| values[id]);
        if self.computed_for == [linf, k, t0] {
            return;
        }
        self.computed_for = [linf, k, t0];
        for (age, mid_year) in self.mid_year_ages.iter().enumerate() {
            let length = -linf * libm::expm1(-k * (mid_year - t0));
            self.length.value[age] = length;
            if let Some(LengthWeight { a, b }) = self.length_weight {
                self.weight.value[age] = a * libm::pow(length, b);
            }
        }
    }

    pub fn backward(&mut self, gradient: &mut [f64]) {
        if let Some(curve) = self.curve {
            let [linf, k, t0] = self.computed_for;
            let exponent = self.length_weight.map_or(0.0, |relation| relation.b);
            for (age, mid_year) in self.mid_year_ages.iter().enumerate() {
                let length = self.length.value[age];
                let through_weight = self.weight.adjoint[age] * exponent * self.weight.value[age];
                let adjoint = self.length.adjoint[age] + through_weight / length;
                gradient[curve.linf] += adjoint * length / linf;
                gradient[curve.k] += adjoint * (linf - length) * (mid_year - t0);
                gradient[curve.t0] -= adjoint * (linf - length) * k;
            }
        }
        for (adjoint, &id) in self.weight.adjoint.iter().zip(&self.weight_parameters) {
            gradient[id] += adjoint;
        }
        self.length.adjoint.fill(0.0);
        self.weight.adjoint.fill(0.0);
    }
}

/// Spawning output per fish, `E`.
#[derive(Clone)]
pub(super) struct Spawning {
    terms: Vec<(f64, f64)>,
    pub output: Tracked,
}

impl Spawning {
    pub fn new(life: &LifeHistory) -> Self {
        let terms = (0..life.age_count()).map(|age| life.spawning_terms(age)).collect();
        Self { terms, output: Tracked::zeros(life.age_count()) }
    }

    pub fn forward(&mut self, weight: &[f64]) {
        for (age, (per_kg, fixed)) in self.terms.iter().enumerate() {
            self.output.value[age] = per_kg * weight[age] + fixed;
        }
    }

    pub fn backward(&mut self, weight_adjoint: &mut [f64]) {
        for (age, (per_kg, _)) in self.terms.iter().enumerate() {
            weight_adjoint[age] += per_kg * self.output.adjoint[age];
        }
        self.output.adjoint.fill(0.0);
    }
}
