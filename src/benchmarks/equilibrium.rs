use super::fishery::{Fishery, Removals};
use crate::model::PerRecruit;

/// Where the stock settles under a constant F.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Equilibrium {
    /// At the most selected age.
    pub f: f64,
    /// Spawners per recruit, over those without fishing.
    pub spr: f64,
    /// Whole kg landed for each recruit.
    pub yield_per_recruit: f64,
    /// In fish.
    pub recruits: f64,
    /// In the stock's spawning unit.
    pub ssb: f64,
    /// In tonnes.
    pub biomass: f64,
    /// In the stock's yield unit.
    pub landings: f64,
    /// Dead discards, in the yield unit.
    pub discards: f64,
    /// Landings, in thousands of fish.
    pub landed_numbers: f64,
    /// Dead discards, in thousands of fish.
    pub discard_numbers: f64,
}

pub(super) struct Calculator {
    pub fishery: Fishery,
    per_recruit: PerRecruit,
    mortality: Vec<f64>,
    by_mortality: Vec<f64>,
}

impl Calculator {
    pub fn new(fishery: Fishery) -> Self {
        let mortality = fishery.natural_mortality.clone();
        let per_recruit = PerRecruit::new(fishery.weight.len(), fishery.spawning_time);
        Self { fishery, per_recruit, by_mortality: mortality.clone(), mortality }
    }

    /// Follows one recruit through life, and returns its spawning output `φ`.
    pub fn spawners(&mut self, f: f64) -> f64 {
        for (age, selectivity) in self.fishery.selectivity().enumerate() {
            self.mortality[age] = self.fishery.natural_mortality[age] + f * selectivity;
        }
        self.per_recruit.forward(&self.mortality);
        self.per_recruit.spawners(&self.fishery.spawning_output)
    }

    /// `(1 − e^(−Z))/Z`.
    fn mean_share(&self, age: usize) -> f64 {
        (1.0 - self.per_recruit.survival[age]) / self.mortality[age]
    }

    /// Fish and kg removed from one recruit's life: `Σ l · F · (1 − e^(−Z))/Z`.
    fn removed(&self, f: f64, removals: &Removals) -> (f64, f64) {
        let ages = removals.selectivity.iter().enumerate();
        ages.fold((0.0, 0.0), |(fish, kg), (age, selectivity)| {
            let caught = self.per_recruit.alive.value[age] * f * selectivity * self.mean_share(age);
            (fish + caught, kg + caught * removals.weight[age])
        })
    }

    /// With the given recruits, or else those of the bias-corrected stock-recruit curve.
    pub fn equilibrium(&mut self, f: f64, recruits: Option<f64>) -> Equilibrium {
        let spawners = self.spawners(f);
        let (fishery, curve) = (&self.fishery, self.fishery.stock_recruit);
        let recruits =
            recruits.unwrap_or_else(|| curve.equilibrium(spawners, curve.bias_correction).value);
        let (landed, discarded) =
            (self.removed(f, &fishery.landings), self.removed(f, &fishery.discards));
        let in_yield_unit = |(fish, kg)| {
            recruits * fishery.yield_unit.amount(fish, kg, fishery.gutted_weight_ratio)
        };
        let weights = self.per_recruit.alive.value.iter().zip(&fishery.weight);
        Equilibrium {
            f,
            spr: spawners / curve.unfished_spawners,
            yield_per_recruit: landed.1,
            recruits,
            ssb: recruits * spawners,
            biomass: recruits * weights.map(|(alive, weight)| alive * weight).sum::<f64>() / 1000.0,
            landings: in_yield_unit(landed),
            discards: in_yield_unit(discarded),
            landed_numbers: recruits * landed.0 / 1000.0,
            discard_numbers: recruits * discarded.0 / 1000.0,
        }
    }

    /// Equilibrium landings in kg, and their derivative in F.
    pub fn yield_and_slope(&mut self, f: f64) -> (f64, f64) {
        let (spawners, curve) = (self.spawners(f), self.fishery.stock_recruit);
        let recruits = curve.equilibrium(spawners, curve.bias_correction);
        let Fishery { landings, spawning_output, .. } = &self.fishery;
        let (per_recruit, mut slope) = (self.removed(f, landings).1, 0.0);
        let landed = landings.selectivity.iter().zip(&landings.weight);
        for (age, (selectivity, weight)) in landed.enumerate() {
            let (share, alive) = (self.mean_share(age), self.per_recruit.alive.value[age]);
            let share_slope = (self.per_recruit.survival[age] - share) / self.mortality[age];
            let exposed = recruits.value * selectivity * weight;
            slope += exposed * alive * share;
            self.per_recruit.alive.adjoint[age] = exposed * f * share;
            self.by_mortality[age] = exposed * f * alive * share_slope;
        }
        let by_spawners = recruits.by_input * per_recruit;
        self.per_recruit.mortality_backward(by_spawners, spawning_output, &mut self.by_mortality);
        let by_age = self.by_mortality.iter().zip(self.fishery.selectivity());
        slope = by_age.fold(slope, |sum, (by_mortality, selected)| sum + by_mortality * selected);
        (recruits.value * per_recruit, slope)
    }
}
