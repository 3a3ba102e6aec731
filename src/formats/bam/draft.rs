//! An assessment as it is inferred, beside the stored outputs that it must reproduce.

use super::patterns::Patterns;
use super::run::{Estimate, Rows};
use crate::assessment::{DataKind, FleetKind, Unit, Years};
use crate::formats::proof::{Finding, Standing};
use indexmap::IndexMap;

/// The codes of the fleets that hold all of the F, and the rest of it.
pub const REMAINDERS: [&str; 2] = ["All", "Other"];

#[derive(Default)]
pub struct Draft {
    pub settings: IndexMap<&'static str, String>,
    pub life: Vec<(&'static str, Vec<f64>)>,
    /// The population's first.
    pub growth: Vec<Growth>,
    pub gutted_ratio: Option<f64>,
    pub patterns: Patterns,
    /// The forms of the curves in use, by their positions in `patterns`.
    pub curves: IndexMap<usize, Curve>,
    pub gears: Vec<Gear>,
    /// By their names in the tables.
    pub parameters: IndexMap<String, Estimate>,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Default)]
pub struct Growth {
    pub name: String,
    /// `linf`, `k` and `t0`; `None` when only weights are known.
    pub curve: Option<[Estimate; 3]>,
    pub cv: Option<Estimate>,
    pub lengths: Vec<f64>,
    /// Whole kg.
    pub weights: Vec<f64>,
}

/// The cells of a row of `selectivity.csv`.
#[derive(Clone, Default)]
pub struct Curve {
    pub name: String,
    pub form: &'static str,
    pub flat_from_age: String,
    /// In mm, with the position of the growth curve.
    pub size_limit: Option<(f64, usize)>,
}

/// For each year, the position of a selectivity curve and of a growth curve.
pub type Blocks = (Vec<usize>, Vec<usize>);

/// A fleet or a survey. The vectors are by year.
#[derive(Clone)]
pub struct Gear {
    /// As BAM's names spell it, such as `rHB.D`.
    pub code: String,
    pub id: String,
    pub kind: FleetKind,
    pub curves: Vec<usize>,
    pub growth: Vec<usize>,
    pub f: Vec<f64>,
    pub is_early: bool,
    /// The years without data, and those whose mean F they have.
    pub filled: Option<(Vec<i32>, Years)>,
    pub removals: Option<(Unit, Series)>,
    pub release_mortality: Option<f64>,
    pub index: Option<Series>,
    pub samples: Vec<Samples>,
}

/// The cells of a row of `series.csv`, by column.
pub type Options = Vec<(&'static str, String)>;

/// Removals or an index.
#[derive(Clone, Default)]
pub struct Series {
    pub points: Vec<Point>,
    pub weight: f64,
    pub emphasis: f64,
    /// BAM's negative log-likelihood, before the emphasis.
    pub term: Option<f64>,
    pub options: Options,
}

#[derive(Clone, Copy)]
pub struct Point {
    pub year: usize,
    pub observed: f64,
    pub predicted: f64,
    /// Once divided by the series' weight.
    pub cv: f64,
}

#[derive(Clone, Default)]
pub struct Samples {
    pub is_ages: bool,
    pub bins: Vec<f64>,
    pub rows: Vec<Sample>,
    /// By true age, the chance of each reading.
    pub ageing_error: Option<Rows>,
    pub emphasis: f64,
    pub term: Option<f64>,
    pub options: Options,
}

#[derive(Clone)]
pub struct Sample {
    pub year: usize,
    pub size: f64,
    pub fish: f64,
    /// The years that BAM predicts it from, with their weights, unless that is its own.
    pub pooled: Vec<(usize, f64)>,
    pub observed: Vec<f64>,
    pub predicted: Vec<f64>,
}

impl Series {
    pub fn unweighted(points: Vec<Point>) -> Self {
        Self { points, weight: 1.0, emphasis: 1.0, ..Self::default() }
    }
}

impl Samples {
    pub fn data(&self) -> DataKind {
        if self.is_ages { DataKind::Ages } else { DataKind::Lengths }
    }
}

/// How a finding names a series of samples.
pub fn subject_of(is_ages: bool, code: &str) -> String {
    format!("{} of {code}", if is_ages { "Ages" } else { "Lengths" })
}

pub fn is_remainder(code: &str) -> bool {
    REMAINDERS.contains(&code.trim_end_matches(".D"))
}

/// Letters, digits and underscores, so that it can be part of a parameter's name.
pub fn identifier(code: &str) -> String {
    let kept = |letter: char| if letter.is_ascii_alphanumeric() { letter } else { '_' };
    let id: String = code.chars().take(30).map(kept).collect();
    if id.starts_with(|letter: char| letter.is_ascii_alphabetic()) { id } else { format!("x{id}") }
}

/// Nine digits, which loses none of BAM's seven.
pub fn written(value: f64) -> String {
    let scientific = format!("{value:.8e}");
    let Ok(rounded) = scientific.parse::<f64>() else { return scientific };
    let is_short = rounded == 0.0 || (1e-5..1e15).contains(&rounded.abs());
    if is_short { rounded.to_string() } else { format!("{rounded:e}") }
}

impl Draft {
    pub fn set(&mut self, setting: &'static str, value: impl ToString) {
        self.settings.insert(setting, value.to_string());
    }

    pub fn parameter(&mut self, name: impl Into<String>, estimate: Estimate) {
        self.parameters.insert(name.into(), estimate);
    }

    pub fn find(&mut self, standing: Standing, subject: impl ToString, text: impl ToString) {
        let (subject, text) = (subject.to_string(), text.to_string());
        self.findings.push(Finding { standing, subject, text });
    }

    /// A part of BAM's model that is lacking, and explains the other findings.
    pub fn find_first(&mut self, subject: impl ToString, text: impl ToString) {
        self.find(Standing::Unmatched, subject, text);
        self.findings.rotate_right(1);
    }

    /// Returns its position.
    pub fn add_gear(&mut self, code: &str, kind: FleetKind, (curves, growth): Blocks) -> usize {
        let mut id = identifier(code);
        let suffix = if kind == FleetKind::Survey { "_survey" } else { "_again" };
        while self.gears.iter().any(|gear| gear.id.eq_ignore_ascii_case(&id)) {
            id += suffix;
        }
        self.gears.push(Gear {
            code: code.to_owned(),
            id,
            kind,
            f: vec![0.0; curves.len()],
            curves,
            growth,
            is_early: false,
            filled: None,
            removals: None,
            release_mortality: None,
            index: None,
            samples: Vec::new(),
        });
        self.gears.len() - 1
    }
}
