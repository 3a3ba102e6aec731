//! Units of removals and yield.

use super::keywords;

/// BAM's figure, which its results depend on in the sixth digit.
pub const POUNDS_PER_KG: f64 = 2.20462;

keywords! {
    /// Of removals and yield. A weight is whole unless it says gutted.
    pub enum Unit {
        ThousandPounds = "1000 lb": "Thousands of pounds.",
        ThousandPoundsGutted = "1000 lb gutted": "Thousands of pounds, gutted.",
        ThousandFish = "1000 fish": "Thousands of fish.",
        Pounds = "lb": "Pounds.",
        Kilograms = "kg": "Kilograms.",
        Tonnes = "tonnes": "Of 1,000 kg.",
        Fish = "fish": "Single fish.",
    }
}

impl Unit {
    /// False for a count of fish.
    pub fn is_weight(self) -> bool {
        !matches!(self, Self::Fish | Self::ThousandFish)
    }

    /// A catch in this unit, given its number of fish and its whole weight in kg.
    pub fn amount(self, fish: f64, kg: f64, gutted_weight_ratio: f64) -> f64 {
        self.scale(gutted_weight_ratio) * if self.is_weight() { kg } else { fish }
    }

    /// How much of this unit is in one kg of whole fish or, for a count, in one fish.
    pub fn scale(self, gutted_weight_ratio: f64) -> f64 {
        match self {
            Self::ThousandPounds => POUNDS_PER_KG / 1000.0,
            Self::ThousandPoundsGutted => gutted_weight_ratio * POUNDS_PER_KG / 1000.0,
            Self::Pounds => POUNDS_PER_KG,
            Self::Kilograms | Self::Fish => 1.0,
            Self::Tonnes | Self::ThousandFish => 0.001,
        }
    }
}
