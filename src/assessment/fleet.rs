//! A fishery or survey, with everything that was observed of it.

use super::{Keyword, ParameterId, Selectivity, Unit, Years};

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
    pub derived_f: Option<DerivedF>,
    pub index: Option<IndexSeries>,
    pub compositions: Vec<CompositionSeries>,
}

impl Fleet {
    /// The position of the block in force in a year. The first block also covers earlier years.
    pub fn block_in(&self, year: i32) -> usize {
        self.blocks.iter().rposition(|block| block.from_year <= year).unwrap_or(0)
    }

    /// The years in which this fleet was seen to kill fish.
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

/// Fishing that has no estimated F of its own.
#[derive(Clone, Debug, PartialEq)]
pub enum DerivedF {
    /// In `years`, which have no data, the geometric mean of the fleet's F over `from`.
    Filled { years: Vec<i32>, from: Years, log_f: ParameterId },
    /// The fish that another fleet throws back: that fleet's F times the release mortality.
    Released { fleet: usize, years: Vec<Release> },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Release {
    pub year: i32,
    pub mortality: f64,
    pub log_f: ParameterId,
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
    /// Divides the CVs, or multiplies a multinomial's sample sizes.
    pub weight: f64,
    /// Multiplies the series' negative log-likelihood.
    pub emphasis: f64,
    /// The small constant that keeps the likelihood's logarithms finite.
    pub offset: f64,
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
    pub catchability: Catchability,
    /// Other fleets whose selectivities join this one's, each weighted by its rate of catching.
    pub with_fleets: Vec<usize>,
    /// In order of year, and all positive.
    pub years: Vec<Observation>,
}

impl IndexSeries {
    pub fn log_q_in(&self, year: i32) -> ParameterId {
        let block = self.catchability.blocks.iter().rfind(|&&(from_year, _)| from_year <= year);
        block.map_or(self.log_q, |&(_, log_q)| log_q)
    }
}

/// The ways in which an index's catchability changes; by default, none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Catchability {
    /// Each later block's first year and `log_q`, in order.
    pub blocks: Vec<(i32, ParameterId)>,
    /// The years of a linear rise, and its yearly rate as a share of the first year's q.
    pub rise: Option<(Years, ParameterId)>,
    /// `β` in `(B₀/B)^β`.
    pub density: Option<ParameterId>,
    /// The step of `log q` into each year of a random walk.
    pub steps: Vec<(i32, ParameterId)>,
    pub step_variance: f64,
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

/// Samples of ages or lengths.
#[derive(Clone, Debug, PartialEq)]
pub struct CompositionSeries {
    pub bins: CompositionBins,
    pub weighting: Weighting,
    pub likelihood: CompositionLikelihood,
    /// Whether the predicted proportions are of the fish's number or of their weight.
    pub measure: Measure,
    /// By true age, the chance of being read as each age; `None` when ages are read without error.
    pub ageing_error: Option<Vec<Vec<f64>>>,
    /// Whether the proportions were made to match published estimates, and not observed.
    pub is_stand_in: bool,
    /// In order of year.
    pub rows: Vec<CompositionRow>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompositionLikelihood {
    DirichletMultinomial { log_theta: ParameterId },
    Multinomial,
    RobustMultinomial,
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
