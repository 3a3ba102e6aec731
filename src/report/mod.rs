//! Results as people read them: sentences, tables and figures, shared by the page and the
//! command line.

mod benchmarks;
mod export;
mod figures;
mod format;
mod status;
mod text;
mod vocabulary;

pub use export::{figure_csv, result_files, truth_csv, zip};
pub use format::significant;
pub use text::plain_text;
pub use vocabulary::Weights;

use crate::assessment::Assessment;
use crate::chart::Figure;
use crate::input::ChosenDefault;
use crate::results::Results;
use crate::simulate::Truth;
use serde::Serialize;
use vocabulary::Vocabulary;

/// A fit's status, in one system of weights.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    pub name: String,
    pub source: Option<String>,
    pub converged: bool,
    pub years: String,
    pub headline: String,
    pub sentence: Vec<Phrase>,
    /// The two ratios; none when there is no status.
    pub gauges: Vec<Gauge>,
    /// What the ranges leave out, if there are any.
    pub caveat: Option<&'static str>,
    pub figures: Vec<Figure>,
    pub benchmarks: Vec<Section>,
    pub fit: String,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    pub defaults: Vec<ChosenDefault>,
}

/// A run of text, which may be a term that the page's glossary explains.
#[derive(Clone, Debug, Serialize)]
pub struct Phrase {
    pub text: String,
    pub term: Option<&'static str>,
}

#[derive(Clone, Debug, Serialize)]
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
    fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), term: None }
    }

    fn term(text: impl Into<String>, term: &'static str) -> Self {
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
        let words = Vocabulary::new(assessment, results, weights);
        let (warnings, notes) = results.warnings_and_notes();
        Self {
            name: results.name.clone(),
            source: results.source.clone(),
            converged: results.converged,
            years: vocabulary::period(assessment.years),
            headline: status::headline(results),
            sentence: status::sentence(results, &words),
            gauges: status::gauges(results, &words),
            caveat: results
                .status
                .as_ref()
                .and(results.status_standard_errors)
                .map(|_| status::CAVEAT),
            figures: figures::all(results, &words, truth),
            benchmarks: benchmarks::sections(results, &words),
            fit: status::fit_line(results),
            warnings: warnings.to_vec(),
            notes: notes.to_vec(),
            defaults: results.defaults.clone(),
        }
    }
}
