//! The symbols and units in which one stock's results are told.

use crate::assessment::{
    Assessment, Keyword, POUNDS_PER_KG, ReferencePoint, SpawningOutput, Unit, Years,
};
use crate::results::Results;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    /// As in the JSON: the stock in tonnes, and yield in its `yield_unit`.
    AsReported,
    Pounds,
    Tonnes,
}

/// A unit to show, and the factor that takes a result to it.
#[derive(Clone)]
pub struct Scale {
    pub unit: String,
    pub factor: f64,
}

pub struct Vocabulary {
    pub point: ReferencePoint,
    pub last_year: i32,
    pub has_stand_ins: bool,
    pub ssb: Scale,
    pub biomass: Scale,
    pub landings: Scale,
}

/// `recreational` as a label.
pub fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().map_or(String::new(), |first| first.to_uppercase().chain(letters).collect())
}

pub fn period(years: Years) -> String {
    years.to_string().replace('-', "–")
}

impl Scale {
    pub fn unchanged(unit: &str) -> Self {
        Self { unit: unit.to_owned(), factor: 1.0 }
    }

    pub fn of(unit: Unit, weights: Weights) -> Self {
        let (label, per_kg) = match weights {
            Weights::Pounds if unit.is_weight() => ("thousand lb", POUNDS_PER_KG / 1000.0),
            Weights::Tonnes if unit.is_weight() => ("tonnes", 0.001),
            _ => return Self::unchanged(unit.word()),
        };
        let dressing = if unit == Unit::ThousandPoundsGutted { ", gutted" } else { "" };
        Self { unit: format!("{label}{dressing}"), factor: per_kg / unit.scale(1.0) }
    }
}

impl Vocabulary {
    pub fn new(assessment: &Assessment, results: &Results, weights: Weights) -> Self {
        let biomass = Scale::of(Unit::Tonnes, weights);
        Self {
            point: results
                .levels
                .reference
                .as_ref()
                .map_or(assessment.reference.point, |reference| reference.point),
            last_year: assessment.years.last,
            has_stand_ins: assessment.compositions().any(|series| series.is_stand_in),
            ssb: match assessment.life.spawning_output {
                SpawningOutput::Eggs => Scale::unchanged(&assessment.life.spawning_unit),
                _ => biomass.clone(),
            },
            biomass,
            landings: Scale::of(assessment.reference.yield_unit, weights),
        }
    }

    pub fn ssb_ratio_symbol(&self) -> String {
        format!("SSB/{}", symbol("SSB", self.point))
    }

    pub fn f_ratio_symbol(&self) -> String {
        format!("F/{}", symbol("F", self.point))
    }
}

/// `F_MSY` and `SSB_MSY`, or for a proxy `F30%` and `SSB_F30%`.
pub fn symbol(quantity: &str, point: ReferencePoint) -> String {
    match (quantity, point) {
        ("Y", ReferencePoint::Msy) => "MSY".to_owned(),
        (_, ReferencePoint::Msy) => format!("{quantity}_MSY"),
        ("F", ReferencePoint::Spr(percent)) => format!("F{percent}%"),
        (_, ReferencePoint::Spr(percent)) => format!("{quantity}_F{percent}%"),
    }
}

/// A unit with its qualifier in brackets, since a comma would break the sentence around it.
pub fn in_sentence(unit: &str) -> String {
    unit.split_once(", ").map_or(unit.to_owned(), |(unit, kind)| format!("{unit} ({kind})"))
}
