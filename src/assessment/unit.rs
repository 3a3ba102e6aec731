//! Units of removals and yield.

use super::Keyword;

/// BAM's figure, which its results depend on in the sixth digit.
pub const POUNDS_PER_KG: f64 = 2.20462;

/// Of removals and yield. A weight is whole unless it says gutted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// `1000 lb`.
    ThousandPounds,
    /// `1000 lb gutted`.
    ThousandPoundsGutted,
    /// `1000 fish`.
    ThousandFish,
    /// `lb`.
    Pounds,
    /// `kg`.
    Kilograms,
    /// `tonnes`, of 1,000 kg.
    Tonnes,
    /// `fish`.
    Fish,
}

impl Keyword for Unit {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("1000 lb", Self::ThousandPounds),
        ("1000 lb gutted", Self::ThousandPoundsGutted),
        ("1000 fish", Self::ThousandFish),
        ("lb", Self::Pounds),
        ("kg", Self::Kilograms),
        ("tonnes", Self::Tonnes),
        ("fish", Self::Fish),
    ];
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
