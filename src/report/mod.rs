//! Results as people read them: sentences, tables and figures, shared by the page and the
//! command line.

mod benchmarks;
mod chapter;
mod comparison;
mod document;
mod export;
pub(crate) mod figures;
pub(crate) mod options;
mod outlook_files;
pub(crate) mod overlay;
pub mod production;
pub(crate) mod projection;
pub(crate) mod published;
mod rebuilding;
pub(crate) mod sedar;
pub(crate) mod status;
mod text;
mod uncertainty;

pub use crate::deprecated::report::{bam, checks, fit};
pub use crate::presentation::Verdict;
pub(crate) use crate::presentation::{format, vocabulary};
pub use chapter::{Chapter, Grade, Table};
pub use comparison::comparison;
pub use document::Document;
pub use export::{figure_csv, result_files, truth_csv, zip};
pub use format::significant;
pub use outlook_files::{ensemble_files, projection_files, rebuilding_files};
pub use projection::projection_passage;
pub use rebuilding::{rebuilding_figures, rebuilding_passage};
pub use text::{default_line, passage_text, plain_text, printable};
pub use vocabulary::{Vocabulary, Weights};

use crate::assessment::Assessment;
use crate::chart::Figure;
use crate::ensemble::EnsembleSummary;
use crate::input::ChosenDefault;
use crate::projection::Projection;
use crate::results::Results;
use crate::simulate::Truth;
use serde::Serialize;

pub(crate) const FEWEST_FOR_RANGES: usize = 20;

/// A fit's status, in one system of weights.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    pub name: String,
    pub source: Option<String>,
    /// Whose numbers these are, and how far they may be quoted.
    pub standing: String,
    pub has_stand_ins: bool,
    pub converged: bool,
    pub years: String,
    pub headline: String,
    pub sentence: Vec<Phrase>,
    /// The two ratios; none when there is no status.
    pub gauges: Vec<Gauge>,
    /// What the ranges leave out, if there are any.
    pub caveat: Option<String>,
    pub figures: Vec<Figure>,
    pub benchmarks: Vec<Section>,
    pub uncertainty: Option<Passage>,
    pub projection: Option<Passage>,
    /// Whatever else the Status view shows.
    pub chapters: Vec<Chapter>,
    pub fit: String,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    pub defaults: Vec<ChosenDefault>,
}

/// What has been worked out beyond the base fit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outlook<'a> {
    pub ensemble: Option<&'a EnsembleSummary>,
    pub projection: Option<&'a Projection>,
}

/// One subject, in words and a table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Passage {
    pub title: String,
    pub paragraphs: Vec<String>,
    pub warnings: Vec<String>,
    pub caption: String,
    /// The first column labels the rows, and the rest are numbers.
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// A run of text, which may be a term that the page's glossary explains.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Phrase {
    pub text: String,
    pub term: Option<&'static str>,
}

#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Gauge {
    pub id: &'static str,
    pub label: Phrase,
    pub period: String,
    /// An underscore starts a subscript.
    pub symbol: String,
    pub value: String,
    pub meaning: String,
    /// How the verdict follows from the value.
    pub rule: String,
    pub range: Option<String>,
    /// How many of the ensemble's refits reach the adverse verdict.
    pub chance: Option<String>,
    pub verdict: Phrase,
    pub is_adverse: bool,
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Section {
    pub title: String,
    pub rows: Vec<Benchmark>,
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Benchmark {
    pub label: Phrase,
    pub symbol: String,
    pub value: String,
    pub error: Option<String>,
    pub unit: String,
}

impl Phrase {
    pub(crate) fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), term: None }
    }

    pub(crate) fn term(text: impl Into<String>, term: &'static str) -> Self {
        Self { text: text.into(), term: Some(term) }
    }
}

impl Summary {
    /// `truth` is drawn beside the estimates of a simulated stock.
    pub fn new(
        assessment: &Assessment,
        results: &Results,
        weights: Weights,
        truth: Option<&Truth>,
    ) -> Self {
        Self::with_outlook(assessment, results, weights, truth, Outlook::default())
    }

    pub fn with_outlook(
        assessment: &Assessment,
        results: &Results,
        weights: Weights,
        truth: Option<&Truth>,
        outlook: Outlook,
    ) -> Self {
        let uncertainty = outlook.ensemble.filter(|_| results.refitting_off.is_none());
        // Too few refits would make ranges that jump about, so the standard errors stand until then.
        let outlook = if uncertainty.is_some_and(|ensemble| ensemble.kept >= FEWEST_FOR_RANGES) {
            outlook
        } else {
            let is_stored = results.refitting_off.is_some();
            Outlook { ensemble: None, projection: outlook.projection.filter(|_| is_stored) }
        };
        let words = Vocabulary::new(assessment, results, weights);
        let (warnings, notes) = results.warnings_and_notes();
        Self {
            name: results.name.clone(),
            source: results.source.clone(),
            standing: status::standing(results, &words, truth.is_some()),
            has_stand_ins: words.has_stand_ins,
            chapters: Vec::new(),
            converged: results.converged,
            years: vocabulary::period(assessment.years),
            headline: status::headline(results),
            sentence: status::sentence(results, &words, outlook.ensemble),
            gauges: status::gauges(results, &words, outlook.ensemble),
            caveat: status::caveat(results, outlook.ensemble),
            figures: figures::Source::new(results, &words, truth, outlook)
                .map_or(Vec::new(), |source| source.all()),
            uncertainty: uncertainty
                .map(|ensemble| uncertainty::passage(ensemble, results, &words)),
            projection: outlook
                .projection
                .map(|projection| projection::passage(projection, &words)),
            benchmarks: benchmarks::sections(results, &words),
            fit: status::fit_line(results),
            warnings: warnings.to_vec(),
            notes: notes.to_vec(),
            defaults: results.defaults.clone(),
        }
    }
}
