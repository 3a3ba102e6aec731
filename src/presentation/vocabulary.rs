//! The symbols and units in which one stock's results are told.

use crate::assessment::{
    Assessment, Keyword, POUNDS_PER_KG, ReferencePoint, SpawningOutput, Unit, Years,
};
use crate::results::Results;
use crate::study::Estimates;

/// The system that weights are shown in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    /// As in the JSON: the stock in tonnes, and yield in its `yield_unit`.
    AsReported,
    /// Thousands of pounds.
    Pounds,
    /// Metric tonnes.
    Tonnes,
}

/// A unit to show, and the factor that takes a result to it.
#[derive(Clone)]
pub struct Scale {
    pub unit: String,
    pub factor: f64,
}

/// The reference point and the units of a catch-age stock.
pub struct Vocabulary {
    /// The one that status is judged by.
    pub point: ReferencePoint,
    /// Of the assessment.
    pub last_year: i32,
    /// Whether any samples were made, and not observed.
    pub has_stand_ins: bool,
    /// Of the spawning stock, which may be eggs.
    pub ssb: Scale,
    /// Of total biomass.
    pub biomass: Scale,
    /// Of landings and discards.
    pub landings: Scale,
}

/// `recreational` as a label.
pub fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().map_or(String::new(), |first| first.to_uppercase().chain(letters).collect())
}

pub fn period(Years { first, last }: Years) -> String {
    if first == last { first.to_string() } else { format!("{first}–{last}") }
}

/// A unit for reading. Its keyword belongs to the tables and the JSON: "300 1000 lb" would be misread.
pub fn unit_in_words(unit: Unit) -> &'static str {
    match unit {
        Unit::ThousandPounds => "thousand lb",
        Unit::ThousandPoundsGutted => "thousand lb, gutted",
        Unit::ThousandFish => "thousand fish",
        Unit::Pounds | Unit::Kilograms | Unit::Tonnes | Unit::Fish => unit.word(),
    }
}

impl Scale {
    pub fn unchanged(unit: &str) -> Self {
        Self { unit: unit.to_owned(), factor: 1.0 }
    }

    pub fn of(unit: Unit, weights: Weights) -> Self {
        let (label, per_kg) = match weights {
            Weights::Pounds if unit.is_weight() => ("thousand lb", POUNDS_PER_KG / 1000.0),
            Weights::Tonnes if unit.is_weight() => ("tonnes", 0.001),
            _ => return Self::unchanged(unit_in_words(unit)),
        };
        let dressing = if unit == Unit::ThousandPoundsGutted { ", gutted" } else { "" };
        Self { unit: format!("{label}{dressing}"), factor: per_kg / unit.scale(1.0) }
    }
}

impl Vocabulary {
    /// For a fit of this assessment.
    pub fn new(assessment: &Assessment, results: &Results, weights: Weights) -> Self {
        let (biomass, found) =
            (Scale::of(Unit::Tonnes, weights), results.levels.reference.as_ref());
        Self {
            point: found.map_or(assessment.reference.point, |reference| reference.point),
            last_year: assessment.years.last,
            has_stand_ins: assessment.has_stand_ins(),
            ssb: match assessment.life.spawning_output {
                SpawningOutput::Eggs => Scale::unchanged(&assessment.life.spawning_unit),
                _ => biomass.clone(),
            },
            biomass,
            landings: Scale::of(assessment.reference.yield_unit, weights),
        }
    }

    /// Such as `SSB/SSB_MSY`.
    pub fn ssb_ratio_symbol(&self) -> String {
        format!("SSB/{}", symbol("SSB", self.point))
    }

    /// Such as `F/F30%`.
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

/// What a label of the target or the limit ends with: nothing, or the proxy that sets them.
pub fn proxy_note(point: ReferencePoint) -> String {
    match point {
        ReferencePoint::Msy => String::new(),
        ReferencePoint::Spr(_) => format!(" (proxy {})", symbol("F", point)),
    }
}

/// A unit to follow a number. A comma would break the sentence, and a user's own unit, such as
/// "100 million eggs", would run into the number.
pub fn in_sentence(unit: &str) -> String {
    match unit.split_once(", ") {
        Some((unit, kind)) => format!("{unit} ({kind})"),
        None if unit.starts_with(|first: char| first.is_ascii_digit()) => {
            format!("units of {unit}")
        }
        None => unit.to_owned(),
    }
}

/// The words in which a kind of model's stock and catch are told.
pub(crate) struct Terms {
    /// What is judged against the target, as a noun and as a gauge's id and glossary term.
    pub stock: &'static str,
    pub stock_id: &'static str,
    pub stock_term: &'static str,
    pub fishing_term: &'static str,
    /// The ids of the figures of the stock and of the catch.
    pub figure_ids: [&'static str; 2],
    pub stock_symbol: String,
    pub fishing_symbol: String,
    /// The labels of the two ratios' axes.
    pub stock_axis: String,
    pub fishing_axis: String,
    /// Whether a year's stock is that at its end.
    pub is_year_end: bool,
    /// A plural noun, the verb for it, and its unit.
    pub catch: &'static str,
    pub take: &'static str,
    pub scale: Scale,
    /// Whether its catches can be told in fish as well.
    pub has_fish_counts: bool,
    /// What is assumed under a catch limit, under a fishing pressure, and before either starts.
    pub under_catch_limit: &'static str,
    pub under_pressure: &'static str,
    pub interim: &'static str,
}

impl Terms {
    pub fn new(estimates: &Estimates, weights: Weights) -> Self {
        match estimates {
            Estimates::CatchAge { assessment, results, .. } => {
                let words = Vocabulary::new(assessment, results, weights);
                Self {
                    stock: "spawning stock",
                    stock_id: "ssb",
                    stock_term: "ssb",
                    fishing_term: "f",
                    figure_ids: ["spawning-stock", "landings"],
                    stock_symbol: words.ssb_ratio_symbol(),
                    fishing_symbol: words.f_ratio_symbol(),
                    stock_axis: format!("Times the target{}", proxy_note(words.point)),
                    fishing_axis: format!("Times the limit{}", proxy_note(words.point)),
                    is_year_end: false,
                    catch: "landings",
                    take: "Land",
                    scale: words.landings,
                    under_catch_limit: "",
                    has_fish_counts: assessment.reference.yield_unit.is_weight(),
                    under_pressure: "Every projection gets that one F, and catches follow the stock.",
                    interim: "the catches of the years between are assumed, unless you give them in Catch limits",
                }
            }
            Estimates::Production { fit, .. } => Self {
                stock: "biomass",
                stock_id: "biomass",
                stock_term: "fished-biomass",
                fishing_term: "biomass-f",
                figure_ids: ["biomass", "catch"],
                stock_symbol: "B/B_MSY".to_owned(),
                fishing_symbol: "F/F_MSY".to_owned(),
                stock_axis: "Times the target".to_owned(),
                fishing_axis: "Times the limit".to_owned(),
                is_year_end: true,
                catch: "catches",
                take: "Catch",
                scale: (fit.stock.unit)
                    .map_or(Scale::unchanged("units of catch"), |unit| Scale::of(unit, weights)),
                under_catch_limit: " They include dead discards, as far as the data do.",
                has_fish_counts: false,
                under_pressure: "Catches follow the stock.",
                interim: "the years between keep the last year's fishing pressure",
            },
        }
    }
}
