//! A part of a view or of a document, which the page, the report and the terminal each set in their own way.

use super::Table;
use crate::chart::Figure;
use crate::diagnostics::Grade;
use serde::Serialize;

/// One subject in words, figures and tables.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Chapter {
    /// Unique in its view, and fit for a file's name.
    pub id: String,
    /// Empty for one that follows a view's headline.
    pub title: String,
    /// Of a check.
    pub verdict: Option<Verdict>,
    /// What there is to say.
    pub paragraphs: Vec<String>,
    /// What a reader must not miss.
    pub warnings: Vec<String>,
    /// Its charts.
    pub figures: Vec<Figure>,
    /// Its numbers.
    pub tables: Vec<Table>,
    /// Whether the page keeps its figures and tables shut until they are asked for.
    pub is_folded: bool,
}

/// A check's outcome in words.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Verdict {
    /// Whether it passed.
    pub grade: Grade,
    /// In plain words.
    pub finding: String,
    /// The threshold, and where it comes from.
    pub rule: String,
}

impl Chapter {
    pub(crate) fn new(id: impl Into<String>, title: impl Into<String>) -> Self {
        Self { id: id.into(), title: title.into(), ..Self::default() }
    }
}
