//! What is known of the fish themselves: mortality, spawning and growth.

use super::{ParameterId, keywords};

/// The vectors hold a value for each age; the last age is a plus group.
#[derive(Clone, Debug, PartialEq)]
pub struct LifeHistory {
    /// The age of recruits, in years.
    pub first_age: i32,
    /// M, per year.
    pub natural_mortality: Vec<f64>,
    /// The single M to which the vector was scaled.
    pub constant_mortality: f64,
    /// Of all fish of an age.
    pub proportion_female: Vec<f64>,
    /// The share of females that are mature.
    pub maturity_female: Vec<f64>,
    /// The share of males that are mature.
    pub maturity_male: Vec<f64>,
    /// Per mature female per year, in `spawning_unit`.
    pub fecundity: Vec<f64>,
    /// What SSB measures.
    pub spawning_output: SpawningOutput,
    /// The label of SSB: `tonnes` unless the output is eggs.
    pub spawning_unit: String,
    /// As a fraction of the year.
    pub spawning_time: f64,
    /// Gutted weight over whole weight.
    pub gutted_weight_ratio: f64,
}

impl LifeHistory {
    /// The plus group included.
    pub fn age_count(&self) -> usize {
        self.natural_mortality.len()
    }

    /// In years.
    pub fn ages(&self) -> std::ops::Range<i32> {
        self.first_age..self.first_age + self.age_count() as i32
    }

    /// The spawning output of the average fish of an age: per kg of its weight, and regardless
    /// of its weight. One of the two is zero.
    pub fn spawning_terms(&self, age: usize) -> (f64, f64) {
        let females = self.proportion_female[age] * self.maturity_female[age];
        let males = (1.0 - self.proportion_female[age]) * self.maturity_male[age];
        match self.spawning_output {
            SpawningOutput::MatureBiomass => ((females + males) / 1000.0, 0.0),
            SpawningOutput::FemaleBiomass => (females / 1000.0, 0.0),
            SpawningOutput::MaleBiomass => (males / 1000.0, 0.0),
            SpawningOutput::Eggs => (0.0, females * self.fecundity[age]),
        }
    }

    /// Whether the age at this position adds to SSB.
    pub fn spawns_at(&self, age: usize) -> bool {
        self.spawning_terms(age) != (0.0, 0.0)
    }

    /// The position of the first age at which females are at least half as mature as they get.
    pub fn age_of_half_maturity(&self) -> usize {
        let fullest = self.maturity_female.iter().copied().fold(0.0, f64::max);
        self.maturity_female.iter().position(|&mature| mature >= fullest / 2.0).unwrap_or(0)
    }
}

keywords! {
    /// What SSB measures.
    pub enum SpawningOutput {
        MatureBiomass = "mature_biomass": "Tonnes of mature fish of both sexes.",
        FemaleBiomass = "female_biomass": "Tonnes of mature females.",
        MaleBiomass = "male_biomass": "Tonnes of mature males.",
        Eggs = "eggs": "The fecundity of mature females.",
    }
}

/// Size at age, of the population or of the fish that a fleet catches.
#[derive(Clone, Debug, PartialEq)]
pub struct Growth {
    /// As the tables and parameter names spell it.
    pub name: String,
    /// `None` when only weights are known.
    pub length: Option<LengthCurve>,
    /// The whole weight of a fish at mid-year.
    pub weight: Weight,
    /// For a curve that is only a weight for each age, those parameters; else empty.
    pub weight_parameters: Vec<ParameterId>,
}

/// Von Bertalanffy growth in mm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LengthCurve {
    /// The asymptotic length.
    pub linf: ParameterId,
    /// The growth coefficient, per year.
    pub k: ParameterId,
    /// The age at which length would be 0.
    pub t0: ParameterId,
    /// The spread of length at age; `None` when nothing needs it.
    pub cv: Option<ParameterId>,
}

/// Where weights at age come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Weight {
    /// In kg.
    AtAge(Vec<f64>),
    /// From the mean length at age.
    FromLength(LengthWeight),
}

/// `W = a Lᵇ`, from mm to kg.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LengthWeight {
    /// The coefficient.
    pub a: f64,
    /// The exponent.
    pub b: f64,
}
