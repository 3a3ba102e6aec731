//! A fishery or survey, with everything that was observed of it.

use super::{Keyword, ParameterId, Selectivity, Unit};

#[derive(Clone, Debug, PartialEq)]
pub struct Fleet {
    /// As the tables and parameter names spell it.
    pub id: String,
    pub name: String,
    pub kind: FleetKind,
    pub sector: Option<String>,
    pub fished_before_first_year: bool,
    /// In order of year; empty only for a fleet of which nothing was observed.
    pub blocks: Vec<Block>,
    pub removals: Option<RemovalSeries>,
    pub index: Option<IndexSeries>,
    pub compositions: Vec<CompositionSeries>,
}

impl Fleet {
    /// The position of the block in force in a year. The first block also covers earlier years.
    pub fn block_in(&self, year: i32) -> usize {
        self.blocks.iter().rposition(|block| block.from_year <= year).unwrap_or(0)
    }

    /// The years in which this fleet killed fish, which are those with an F.
    pub fn fished_years(&self) -> impl Iterator<Item = &Removal> {
        self.removals.iter().flat_map(|series| &series.years).filter(|year| year.dead() > 0.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FleetKind {
    Landings,
    Discards,
    Survey,
}

impl Keyword for FleetKind {
    const WORDS: &'static [(&'static str, Self)] =
        &[("landings", Self::Landings), ("discards", Self::Discards), ("survey", Self::Survey)];
}

/// A run of years with one selectivity.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub from_year: i32,
    pub selectivity: Selectivity,
    /// The position in `Assessment::growth` of the curve of the fish caught.
    pub growth: usize,
}

/// How much a series counts in the objective.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weighting {
    /// Divides the CVs.
    pub weight: f64,
    /// Multiplies the series' negative log-likelihood.
    pub emphasis: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    pub year: i32,
    pub value: f64,
    pub cv: f64,
    /// The CV by which an ensemble redraws it.
    pub bootstrap_cv: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RemovalSeries {
    pub unit: Unit,
    pub weighting: Weighting,
    /// In order of year.
    pub years: Vec<Removal>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Removal {
    /// Fish landed or released.
    pub observed: Observation,
    /// 1 for landings.
    pub release_mortality: f64,
    pub log_f: ParameterId,
}

impl Removal {
    pub fn dead(&self) -> f64 {
        self.observed.value * self.release_mortality
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct IndexSeries {
    pub measure: Measure,
    pub weighting: Weighting,
    pub log_q: ParameterId,
    /// In order of year, and all positive.
    pub years: Vec<Observation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Numbers,
    Weight,
}

impl Keyword for Measure {
    const WORDS: &'static [(&'static str, Self)] =
        &[("numbers", Self::Numbers), ("weight", Self::Weight)];
}

/// Samples of ages or lengths, with a Dirichlet-multinomial likelihood.
#[derive(Clone, Debug, PartialEq)]
pub struct CompositionSeries {
    pub bins: CompositionBins,
    pub emphasis: f64,
    pub log_theta: ParameterId,
    /// In order of year.
    pub rows: Vec<CompositionRow>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CompositionBins {
    /// `count` consecutive ages from the position `first`. Younger fish join the first bin.
    Ages { first: usize, count: usize, older_ages: OlderAges },
    /// Midpoints in mm, under the length key of a growth curve.
    Lengths { midpoints: Vec<f64>, growth: usize },
}

impl CompositionBins {
    pub fn count(&self) -> usize {
        match self {
            Self::Ages { count, .. } => *count,
            Self::Lengths { midpoints, .. } => midpoints.len(),
        }
    }

    /// As `series.csv` and the likelihood components spell it.
    pub fn data_name(&self) -> &'static str {
        match self {
            Self::Ages { .. } => "age_composition",
            Self::Lengths { .. } => "length_composition",
        }
    }
}

/// What becomes of predicted fish older than the last age bin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OlderAges {
    Pooled,
    Dropped,
}

impl Keyword for OlderAges {
    const WORDS: &'static [(&'static str, Self)] =
        &[("pooled", Self::Pooled), ("dropped", Self::Dropped)];
}

#[derive(Clone, Debug, PartialEq)]
pub struct CompositionRow {
    pub year: i32,
    pub sample_size: f64,
    pub fish: f64,
    /// The years that the sample stands for, with weights that sum to 1.
    pub pooled_years: Vec<(i32, f64)>,
    pub proportions: Vec<f64>,
}
