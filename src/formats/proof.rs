//! How well tables that were inferred from another program's output give that program's numbers.

use serde::{Deserialize, Serialize};

/// The largest difference in a prediction: as a share of it, or in a proportion.
pub const PREDICTION_TOLERANCE: f64 = 1e-4;
/// Wider, because BAM searches a grid of F.
pub const BENCHMARK_TOLERANCE: f64 = 0.02;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Proof {
    pub file: String,
    /// Numbers at age, spawning stock and F.
    pub population: Vec<Agreement>,
    pub predictions: Vec<Agreement>,
    pub likelihood: Vec<Pair>,
    pub benchmarks: Vec<Pair>,
    /// `None` if it was not tested, because refitting was already off.
    pub optimum: Option<Optimum>,
    pub findings: Vec<Finding>,
    /// Why a refit cannot be trusted. The tables then fix every parameter at BAM's value.
    pub refitting_off: Option<String>,
    /// What is shown with every result: the values held, and doubts about the benchmarks.
    pub cautions: Vec<String>,
}

/// Many of our numbers against BAM's.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Agreement {
    pub subject: String,
    pub count: usize,
    /// At most 1.
    pub largest_gap: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pair {
    pub subject: String,
    pub bam: f64,
    /// `None` if we have no such number.
    pub ours: Option<f64>,
    pub agrees: bool,
}

/// Whether BAM's estimates are also the best fit of the inferred model, priors included.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Optimum {
    /// The gradient there is no more than rounding leaves.
    Same,
    /// A refit moved some year's spawning stock or F by this share.
    Moved(f64),
    NotFound,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finding {
    pub standing: Standing,
    pub subject: String,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Standing {
    /// Part of BAM's model that the tables lack, so that a refit would be of another model.
    Unmatched,
    /// Not inferred, and held at BAM's values.
    Held,
    /// Something that BAM did, which its users may not expect.
    Unusual,
    Inferred,
}

impl Agreement {
    pub(super) fn new(subject: impl Into<String>, gaps: impl IntoIterator<Item = f64>) -> Self {
        let (count, largest_gap) = gaps
            .into_iter()
            .fold((0, 0.0), |(count, most), gap| (count + 1, gap.min(1.0).max(most)));
        Self { subject: subject.into(), count, largest_gap }
    }

    pub fn agrees(&self) -> bool {
        self.largest_gap <= PREDICTION_TOLERANCE
    }
}

impl Proof {
    pub(super) fn has_population(&self) -> bool {
        self.population.iter().all(Agreement::agrees)
    }

    /// The parts of BAM's model that the tables do not reproduce.
    pub fn failures(&self) -> Vec<&str> {
        let unmatched = self
            .findings
            .iter()
            .filter(|own| own.standing == Standing::Unmatched)
            .map(|own| &own.subject);
        let predictions = self
            .population
            .iter()
            .chain(&self.predictions)
            .filter(|own| !own.agrees())
            .map(|own| &own.subject);
        let terms = self.likelihood.iter().filter(|own| !own.agrees).map(|own| &own.subject);
        let subjects: indexmap::IndexSet<&str> =
            unmatched.chain(predictions).chain(terms).map(String::as_str).collect();
        subjects.into_iter().collect()
    }
}
