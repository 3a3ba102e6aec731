//! All that the Status view shows.

use super::about;
use super::chapter::Chapter;
use super::table::{Cell, Table};
use crate::assessment::{ChosenDefault, Origin};
use crate::chart::Figure;
use serde::Serialize;

/// A study's status, in one system of weights.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Summary {
    /// The stock's.
    pub name: String,
    /// The report or file that it came from.
    pub source: Option<String>,
    /// Whose numbers these are, and how far they may be quoted.
    pub standing: String,
    /// What was changed in its tables.
    pub edits: Option<String>,
    /// What it assumes that the tables do not.
    pub assumptions: Option<String>,
    /// Whether any samples were made, and not observed.
    pub has_stand_ins: bool,
    /// Whether the fit is an estimate.
    pub converged: bool,
    /// The first and the last.
    pub years: String,
    /// The two verdicts.
    pub headline: String,
    /// The two ratios in words.
    pub sentence: Vec<Phrase>,
    /// The same in figures; none when there is no status.
    pub gauges: Vec<Gauge>,
    /// What the ranges leave out, if there are any.
    pub caveat: Option<String>,
    /// The ratios over time, the phase plot, and the long-run curves.
    pub figures: Vec<Figure>,
    /// The long-run levels.
    pub benchmarks: Vec<Section>,
    /// The refits, with their distributions as its figures.
    pub uncertainty: Option<Chapter>,
    /// Where the stock probably is now, if the years since the assessment are given.
    pub now: Option<Chapter>,
    /// Whatever else the view shows.
    pub chapters: Vec<Chapter>,
    /// How the search ended.
    pub fit: String,
    /// What a reader must know before relying on it.
    pub warnings: Vec<String>,
    /// What the reader of the tables adjusted, left out or doubted.
    pub notes: Vec<String>,
    /// What it chose where they were silent.
    pub defaults: Vec<ChosenDefault>,
}

/// A status in each system of weights, so that the page's switch answers at once.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StatusViews {
    /// In thousands of pounds.
    pub pounds: Summary,
    /// In tonnes.
    pub tonnes: Summary,
}

/// A run of text, which may be a term that the page's glossary explains.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Phrase {
    /// As it is read.
    pub text: String,
    /// Its key in the glossary.
    pub term: Option<&'static str>,
}

/// One of the two ratios, with its verdict.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Gauge {
    /// `ssb`, `biomass` or `f`.
    pub id: &'static str,
    /// What is measured.
    pub label: Phrase,
    /// When.
    pub period: String,
    /// An underscore starts a subscript.
    pub symbol: String,
    /// With the decimals that keep it on its side of the threshold.
    pub value: String,
    /// What the value is a multiple of.
    pub meaning: String,
    /// How the verdict follows from the value.
    pub rule: String,
    /// Its likely range.
    pub range: Option<String>,
    /// How many of the refits reach the adverse verdict.
    pub chance: Option<String>,
    /// Such as "Not overfished".
    pub verdict: Phrase,
    /// Whether that is bad news.
    pub is_adverse: bool,
    /// The value and the range, unrounded.
    #[serde(skip)]
    pub(crate) numbers: [Cell; 2],
}

/// Benchmarks under one heading.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Section {
    /// The heading.
    pub title: String,
    /// How its numbers must not be read.
    pub note: Option<String>,
    /// The benchmarks.
    pub rows: Vec<Benchmark>,
}

/// A long-run level.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Benchmark {
    /// Its name in words.
    pub label: Phrase,
    /// An underscore starts a subscript.
    pub symbol: String,
    /// Rounded for reading.
    pub value: String,
    /// Its standard error.
    pub error: Option<String>,
    /// Of both.
    pub unit: String,
    #[serde(skip)]
    numbers: [Cell; 2],
}

impl Phrase {
    pub(crate) fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), term: None }
    }

    pub(crate) fn term(text: impl Into<String>, term: &'static str) -> Self {
        Self { text: text.into(), term: Some(term) }
    }
}

impl Benchmark {
    pub(crate) fn new(
        label: Phrase,
        symbol: &str,
        value: Cell,
        error: Option<Cell>,
        unit: &str,
    ) -> Self {
        Self {
            label,
            symbol: symbol.to_owned(),
            value: value.to_string(),
            error: error.as_ref().map(Cell::to_string),
            unit: unit.to_owned(),
            numbers: [value, error.into()],
        }
    }
}

impl Summary {
    /// The sentence, without its glossary.
    pub fn plain_sentence(&self) -> String {
        self.sentence.iter().map(|phrase| phrase.text.as_str()).collect()
    }

    /// Its edits and assumptions, as sentences.
    pub(crate) fn changes(&self) -> Option<String> {
        about::joined(self.edits.clone(), self.assumptions.clone()).map(|told| told + ".")
    }

    /// All of it, for a document.
    pub(crate) fn as_chapters(&self) -> Vec<Chapter> {
        let gauges = self.gauges.iter().map(|gauge| {
            let name = format!("{}, {} ({})", gauge.label.text, gauge.period, gauge.symbol);
            [&[name.into()], &gauge.numbers[..], &[gauge.verdict.text.as_str().into()]].concat()
        });
        let header = ["Measure", "Estimate", "Likely range", "Verdict"];
        let opening = [self.plain_sentence(), self.fit.clone()];
        let status = Chapter {
            paragraphs: opening.into_iter().chain(self.caveat.clone()).collect(),
            warnings: self.warnings.clone(),
            tables: vec![Table::new("Status", header, gauges)],
            figures: self.figures.clone(),
            ..Chapter::new("status", &self.headline)
        };
        let sections = self.benchmarks.iter().map(|section| {
            let rows = section.rows.iter().map(|row| {
                let name = format!("{} ({})", row.label.text, row.symbol);
                [&[name.into()], &row.numbers[..], &[row.unit.as_str().into()]].concat()
            });
            Table::new(&section.title, ["Quantity", "Estimate", "Standard error", "Unit"], rows)
        });
        let notes = self.benchmarks.iter().filter_map(|section| section.note.clone());
        let benchmarks = Chapter {
            paragraphs: notes.collect(),
            tables: sections.collect(),
            ..Chapter::new("benchmarks", "Benchmarks")
        };
        let titled = |refits| Chapter { title: "How sure is this?".to_owned(), ..refits };
        let uncertainty = self.uncertainty.clone().map(titled);
        std::iter::once(status)
            .chain(self.now.clone())
            .chain([benchmarks])
            .chain(self.chapters.clone())
            .chain(uncertainty)
            .collect()
    }

    /// Where the tables came from, and what the reader made of them.
    pub(crate) fn sources(&self, provenance: &[Origin]) -> Vec<Chapter> {
        let chapter = |[id, title, caption]: [&str; 3], header: &[&str], rows: Vec<Vec<&str>>| {
            let table =
                Some(Table::new(caption, header, rows)).filter(|all| !all.rows.is_empty())?;
            Some(Chapter { tables: vec![table.prose()], ..Chapter::new(id, title) })
        };
        let names = ["provenance", "Where the tables came from", "Sources and assumptions"];
        let rows = provenance.iter().map(|row| vec![&*row.subject, &row.source, &row.assumption]);
        let origins = chapter(names, &["Subject", "Source", "What was assumed"], rows.collect());
        let names = ["defaults", "Defaults", "Chosen where the tables were silent"];
        let rows = self.defaults.iter().map(|row| vec![&*row.name, &row.value, &row.reason]);
        let defaults = chapter(names, &["Input", "Default", "Why"], rows.collect());
        let names =
            ["notes", "Notes on the tables", "What the reader adjusted, left out or doubted"];
        let notes =
            chapter(names, &["Note"], self.notes.iter().map(|note| vec![&**note]).collect());
        [origins, defaults, notes].into_iter().flatten().collect()
    }
}
