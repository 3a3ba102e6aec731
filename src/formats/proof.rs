//! How well tables that were inferred from another program's output give that program's numbers.

use crate::diagnostics::Grade;
use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

/// The largest difference in a prediction: as a share of it, or in a proportion.
pub const PREDICTION_TOLERANCE: f64 = 1e-4;
/// Wider, because BAM searches a grid of F.
pub const BENCHMARK_TOLERANCE: f64 = 0.02;

/// The inferred model at BAM's estimates, beside what BAM stored.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Proof {
    /// The name of the `.rdat`.
    pub file: String,
    /// Numbers at age, spawning stock and F.
    pub population: Vec<Agreement>,
    /// Of each series of data.
    pub predictions: Vec<Agreement>,
    /// Each term, and the total.
    pub likelihood: Vec<Pair>,
    /// The reference points, the threshold and current F.
    pub benchmarks: Vec<Pair>,
    /// `None` if it was not tested, because refitting was already off.
    pub optimum: Option<Optimum>,
    /// What was learnt of the model, gravest first.
    pub findings: Vec<Finding>,
    /// Why a refit cannot be trusted. The tables then fix every parameter at BAM's value.
    pub refitting_off: Option<String>,
    /// What is shown with every result: the values held, and doubts about the benchmarks.
    pub cautions: Vec<String>,
}

/// Many of our numbers against BAM's.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Agreement {
    /// What the numbers are.
    pub subject: String,
    /// How many were compared.
    pub count: usize,
    /// At most 1.
    pub largest_gap: f64,
}

/// One of our numbers against BAM's.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pair {
    /// What it is, with its unit.
    pub subject: String,
    /// As BAM stored it.
    pub bam: f64,
    /// `None` if we have no such number.
    pub ours: Option<f64>,
    /// Whether they differ by no more than is allowed.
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
    /// A refit did not converge.
    NotFound,
}

/// Something that was learnt of BAM's model.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finding {
    /// How much it matters.
    pub standing: Standing,
    /// The part of the model.
    pub subject: String,
    /// In whole sentences.
    pub text: String,
}

/// What a finding means for a refit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Standing {
    /// Part of BAM's model that the tables lack, so that a refit would be of another model.
    Unmatched,
    /// Not inferred, and held at BAM's values.
    Held,
    /// Something that BAM did, which its users may not expect.
    Unusual,
    /// A choice that the file did not state.
    Inferred,
}

/// The gravest thing that a proof found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall<'a> {
    /// The tables are another model, for this reason.
    RefittingOff(&'a str),
    /// The predictions and the likelihood are BAM's, but not all the benchmarks.
    Benchmarks,
    /// Some parts are held at BAM's values.
    HeldParts,
    /// The file leaves open how BAM judged the status.
    StatusRule,
}

impl Agreement {
    pub(super) fn new(subject: impl Into<String>, gaps: impl IntoIterator<Item = f64>) -> Self {
        let add = |(count, most), gap: f64| (count + 1, gap.min(1.0).max(most));
        let (count, largest_gap) = gaps.into_iter().fold((0, 0.0), add);
        Self { subject: subject.into(), count, largest_gap }
    }

    /// Whether every gap is within [`PREDICTION_TOLERANCE`].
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
        let unmatched = self.findings.iter().filter(|found| found.standing == Standing::Unmatched);
        let gaps = self.population.iter().chain(&self.predictions).filter(|gaps| !gaps.agrees());
        let terms = self.likelihood.iter().filter(|term| !term.agrees);
        let mut subjects = IndexSet::<_>::from_iter(unmatched.map(|found| found.subject.as_str()));
        subjects.extend(gaps.map(|gaps| gaps.subject.as_str()));
        subjects.extend(terms.map(|term| term.subject.as_str()));
        subjects.into_iter().collect()
    }

    /// `None` if the tables are BAM's model in full.
    pub fn shortfall(&self) -> Option<Shortfall<'_>> {
        let is_held = self.findings.iter().any(|finding| finding.standing == Standing::Held);
        match &self.refitting_off {
            Some(reason) => Some(Shortfall::RefittingOff(reason)),
            None if self.benchmarks.iter().any(|pair| !pair.agrees) => Some(Shortfall::Benchmarks),
            None if is_held => Some(Shortfall::HeldParts),
            None => (!self.cautions.is_empty()).then_some(Shortfall::StatusRule),
        }
    }

    /// It fails if refitting is off. Any other shortfall calls for care.
    pub fn grade(&self) -> Grade {
        let is_whole = self.shortfall().is_none();
        if self.refitting_off.is_some() { Grade::Failed } else { Grade::passed_if(is_whole) }
    }
}
