//! A fishery or survey, with everything that was observed of it.

use super::{ParameterId, Selectivity, Unit, Years, keywords};

/// A fishery's landings, its discards, or a survey.
#[derive(Clone, Debug, PartialEq)]
pub struct Fleet {
    /// As the tables and parameter names spell it.
    pub id: String,
    /// As it is shown to readers.
    pub name: String,
    /// Whether it lands, discards or only samples fish.
    pub kind: FleetKind,
    /// Such as commercial or recreational.
    pub sector: Option<String>,
    /// Whether it has a share of the initial F.
    pub fished_before_first_year: bool,
    /// In order of year; empty only for a fleet of which nothing was observed.
    pub blocks: Vec<Block>,
    /// What it landed or released.
    pub removals: Option<RemovalSeries>,
    /// Its fishing that has no estimated F.
    pub derived_f: Option<DerivedF>,
    /// Its index of abundance.
    pub index: Option<IndexSeries>,
    /// Its ages and its lengths, one series of each at most.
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

keywords! {
    /// What a fleet does with its catch.
    pub enum FleetKind {
        Landings = "landings": "Keeps it.",
        Discards = "discards": "Releases it, and a share dies.",
        Survey = "survey": "Takes too few fish to count.",
    }
}

/// Fishing that has no estimated F of its own.
#[derive(Clone, Debug, PartialEq)]
pub enum DerivedF {
    /// In `years`, which have no data, the geometric mean of the fleet's F over `from`.
    Filled {
        /// Those without data.
        years: Vec<i32>,
        /// The years that are averaged.
        from: Years,
        /// The one F that the filled years share.
        log_f: ParameterId,
    },
    /// The fish that another fleet throws back: that fleet's F times the release mortality.
    Released {
        /// The position of the fleet that catches them.
        fleet: usize,
        /// In order.
        years: Vec<Release>,
    },
}

/// One year of a fleet that is released by another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Release {
    /// The calendar year.
    pub year: i32,
    /// The share of released fish that die.
    pub mortality: f64,
    /// Of the fish that die.
    pub log_f: ParameterId,
}

/// A run of years with one selectivity.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// Its first year.
    pub from_year: i32,
    /// The curve in force.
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

/// One year's removal or index value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    /// The calendar year.
    pub year: i32,
    /// In its series' unit.
    pub value: f64,
    /// Its coefficient of variation, before any weight.
    pub cv: f64,
    /// The CV by which an ensemble redraws it.
    pub bootstrap_cv: f64,
}

/// A fleet's landings or discards.
#[derive(Clone, Debug, PartialEq)]
pub struct RemovalSeries {
    /// Of the observed values.
    pub unit: Unit,
    /// How much it counts.
    pub weighting: Weighting,
    /// In order of year.
    pub years: Vec<Removal>,
}

/// One year's landings or discards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Removal {
    /// Fish landed or released.
    pub observed: Observation,
    /// 1 for landings.
    pub release_mortality: f64,
    /// The logarithm of that year's F.
    pub log_f: ParameterId,
}

impl Removal {
    /// The fish killed, in the series' unit.
    pub fn dead(&self) -> f64 {
        self.observed.value * self.release_mortality
    }
}

/// An index of abundance.
#[derive(Clone, Debug, PartialEq)]
pub struct IndexSeries {
    /// Whether it follows numbers or biomass.
    pub measure: Measure,
    /// How much it counts.
    pub weighting: Weighting,
    /// The logarithm of its first catchability.
    pub log_q: ParameterId,
    /// How that changes.
    pub catchability: Catchability,
    /// Other fleets whose selectivities join this one's, each weighted by its rate of catching.
    pub with_fleets: Vec<usize>,
    /// In order of year, and all positive.
    pub years: Vec<Observation>,
}

impl IndexSeries {
    /// The `log_q` of the block that a year is in.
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
    /// Of each of those steps.
    pub step_variance: f64,
}

keywords! {
    /// How fish are counted.
    pub enum Measure {
        Numbers = "numbers": "By the head.",
        Weight = "weight": "By whole weight.",
    }
}

/// Samples of ages or lengths.
#[derive(Clone, Debug, PartialEq)]
pub struct CompositionSeries {
    /// Its ages or lengths.
    pub bins: CompositionBins,
    /// How much it counts.
    pub weighting: Weighting,
    /// The distribution of its samples.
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

/// The distribution of a sample's proportions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompositionLikelihood {
    /// With an estimated effective sample size.
    DirichletMultinomial {
        /// The logarithm of `θ`; the larger, the closer to a multinomial.
        log_theta: ParameterId,
    },
    /// With the sample size times the series' weight.
    Multinomial,
    /// A normal approximation that outliers sway less.
    RobustMultinomial,
}

/// What a sample's proportions are of.
#[derive(Clone, Debug, PartialEq)]
pub enum CompositionBins {
    /// `count` consecutive ages from the position `first`. Younger fish join the first bin.
    Ages {
        /// Counted from the stock's first age.
        first: usize,
        /// The number of bins.
        count: usize,
        /// What becomes of fish older than the last.
        older_ages: OlderAges,
    },
    /// Midpoints in mm, under the length key of a growth curve.
    Lengths {
        /// In increasing order.
        midpoints: Vec<f64>,
        /// A position in `Assessment::growth`.
        growth: usize,
    },
}

impl CompositionBins {
    /// The number of bins.
    pub fn count(&self) -> usize {
        match self {
            Self::Ages { count, .. } => *count,
            Self::Lengths { midpoints, .. } => midpoints.len(),
        }
    }
}

keywords! {
    /// What becomes of predicted fish older than the last age bin.
    pub enum OlderAges {
        Pooled = "pooled": "They join it.",
        Dropped = "dropped": "They are left out.",
    }
}

/// One sample of ages or lengths.
#[derive(Clone, Debug, PartialEq)]
pub struct CompositionRow {
    /// The year that it is listed under.
    pub year: i32,
    /// As the likelihood counts it; often the number of trips.
    pub sample_size: f64,
    /// The number measured, which an ensemble redraws.
    pub fish: f64,
    /// The years that the sample stands for, with weights that sum to 1.
    pub pooled_years: Vec<(i32, f64)>,
    /// By bin.
    pub proportions: Vec<f64>,
}
