//! Survivorship and spawners per recruit under a constant mortality.

use super::tracked::Tracked;
use crate::math::{exp_in_place, padded};

#[derive(Clone)]
pub(crate) struct PerRecruit {
    ages: usize,
    spawning_time: f64,
    /// `e^(−Z)`.
    pub survival: Vec<f64>,
    survival_to_spawning: Vec<f64>,
    /// Survivorship `l` at the start of each age; the plus group holds all older fish.
    pub alive: Tracked,
}

impl PerRecruit {
    pub fn new(ages: usize, spawning_time: f64) -> Self {
        let zeros = vec![0.0; padded(ages)];
        let (survival, survival_to_spawning) = (zeros.clone(), zeros);
        Self { ages, spawning_time, survival, survival_to_spawning, alive: Tracked::zeros(ages) }
    }

    /// `l₁ = 1`, `lₐ = lₐ₋₁ e^(−Zₐ₋₁)`, and the plus group over `1 − e^(−Z)`.
    pub fn forward(&mut self, mortality: &[f64]) {
        for (age, rate) in mortality.iter().enumerate() {
            self.survival[age] = -rate;
            self.survival_to_spawning[age] = -rate * self.spawning_time;
        }
        exp_in_place(&mut self.survival);
        exp_in_place(&mut self.survival_to_spawning);
        let mut alive = 1.0;
        for (slot, survival) in self.alive.value[..self.ages].iter_mut().zip(&self.survival) {
            *slot = alive;
            alive *= survival;
        }
        self.alive.value[self.ages - 1] /= 1.0 - self.survival[self.ages - 1];
    }

    /// `φ = Σ lₐ e^(−t Zₐ) Eₐ`.
    pub fn spawners(&self, output: &[f64]) -> f64 {
        let terms = self.alive.value.iter().zip(&self.survival_to_spawning).zip(output);
        terms.map(|((alive, survival), output)| alive * survival * output).sum()
    }

    pub fn output_backward(&self, spawners_adjoint: f64, output_adjoint: &mut [f64]) {
        let (alive, survival) = (&self.alive.value, &self.survival_to_spawning);
        crate::math::add_product(output_adjoint, spawners_adjoint, alive, survival);
    }

    /// Carries the adjoints of `φ` and of survivorship to the mortality.
    pub fn mortality_backward(
        &mut self,
        spawners_adjoint: f64,
        output: &[f64],
        adjoint: &mut [f64],
    ) {
        // Mortality at one age thins every older age by the same factor.
        let mut older = 0.0;
        for age in (0..self.ages).rev() {
            let alive = self.alive.value[age];
            let spawning = spawners_adjoint * alive * self.survival_to_spawning[age] * output[age];
            let at_age = spawning + std::mem::take(&mut self.alive.adjoint[age]) * alive;
            adjoint[age] -= older + self.spawning_time * spawning;
            if age == self.ages - 1 {
                adjoint[age] -= at_age * self.survival[age] / (1.0 - self.survival[age]);
            }
            older += at_age;
        }
    }
}
