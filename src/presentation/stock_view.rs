//! A fit of either kind in a reader's units, which sentences, tables and figures are made from.

use super::format::decimals_against;
use super::vocabulary::{Terms, Vocabulary, Weights};
use crate::assessment::{Assessment, Years};
use crate::chart::Figure;
use crate::results::Results;
use crate::study::{Estimates, Status};

pub struct StockView<'a> {
    pub estimates: Estimates<'a>,
    pub name: &'a str,
    pub source: Option<&'a str>,
    pub years: Years,
    pub converged: bool,
    /// Where the search ended, even if that is no estimate.
    pub status: Option<Status>,
    pub terms: Terms,
    pub weights: Weights,
    /// Its edits and assumptions, in words.
    pub changes: Option<String>,
}

impl<'a> StockView<'a> {
    pub fn new(estimates: Estimates<'a>, weights: Weights, changes: Option<String>) -> Self {
        let (name, source, years, converged) = match estimates {
            Estimates::CatchAge { assessment, results, .. } => {
                (&results.name, &results.source, assessment.years, results.converged)
            }
            Estimates::Production { fit, .. } => {
                (&fit.stock.name, &fit.stock.source, fit.stock.years, fit.results.converged)
            }
        };
        let (status, terms) = (estimates.status(), Terms::new(&estimates, weights));
        let source = source.as_deref();
        Self { estimates, name, source, years, converged, status, terms, weights, changes }
    }

    /// Of a catch-age fit alone, with no refits and no word of its changes.
    pub fn of_fit(assessment: &'a Assessment, results: &'a Results, weights: Weights) -> Self {
        Self::new(
            Estimates::CatchAge { assessment, results, ensemble: None, truth: None },
            weights,
            None,
        )
    }

    /// What only a catch-age model has, and the words for it.
    pub fn catch_age(&self) -> Option<(&'a Results, Vocabulary)> {
        let Estimates::CatchAge { assessment, results, .. } = self.estimates else { return None };
        Some((results, Vocabulary::new(assessment, results, self.weights)))
    }

    pub fn has_stand_ins(&self) -> bool {
        self.catch_age().is_some_and(|(_, words)| words.has_stand_ins)
    }

    /// Whose numbers these are, and how far they may be quoted.
    pub fn standing(&self) -> String {
        let source = self.source.map_or(String::new(), |source| format!(" Source: {source}."));
        let (report, last) = (self.source.unwrap_or("a report"), self.years.last);
        let fitted = "Fitted by Otolith, and not official advice.";
        let data = format!("with data to {last} and stand-in age and length samples");
        match self.estimates {
            Estimates::CatchAge { truth: Some(_), .. } => {
                "Invented data with a known truth, not a real fishery.".to_owned()
            }
            _ if self.has_stand_ins() && self.changes.is_some() => format!(
                "Not the published assessment: a changed copy of a reconstruction of {report}, {data}. Not current advice."
            ),
            _ if self.has_stand_ins() => {
                format!("A reconstruction of {report}, {data}. Not current advice.")
            }
            _ if self.changes.is_some() && self.source.is_some() => {
                format!("Not the assessment of {report}, but a changed copy. {fitted}")
            }
            Estimates::CatchAge { .. } => format!("{fitted}{source}"),
            Estimates::Production { .. } => {
                format!("A production model, which knows only catch and indices. {fitted}{source}")
            }
        }
    }

    /// The same in a line, since a chart that is taken away must carry the doubts with it.
    pub fn credit(&self) -> String {
        let causes =
            self.production().map_or(String::new(), |(fit, _)| fit.results.causes.join(", "));
        let standing = match self.estimates {
            Estimates::Production { fit, .. } => match fit.results.warnings.first() {
                _ if !self.converged => {
                    &format!("THE FIT FAILED ({causes}): do not quote this chart")
                }
                Some(_) => &format!("Production model, not official advice. WARNING: {causes}"),
                None => "Production model, fitted by Otolith: not official advice",
            },
            Estimates::CatchAge { results, truth, .. } => match truth {
                _ if !self.converged => "THE FIT DID NOT CONVERGE: do not quote this chart",
                _ if results.refitting_off.is_some() => {
                    "Stored results, drawn by Otolith: not official advice"
                }
                Some(_) => "Simulated data, fitted by Otolith: not a real stock",
                None if self.has_stand_ins() => {
                    "Reconstructed by Otolith with stand-in samples: not current advice"
                }
                None => "Fitted by Otolith: not official advice",
            },
        };
        self.with_changes(format!("{standing}. {}", self.name))
    }

    /// A line about the stock, followed by its changes.
    pub fn with_changes(&self, line: String) -> String {
        self.changes.iter().fold(line, |line, changes| format!("{line}. {changes}"))
    }

    /// One with its words, and nothing drawn yet.
    pub fn figure(&self, id: impl Into<String>, title: impl Into<String>, key: &str) -> Figure {
        Figure { credit: self.credit(), ..Figure::new(id, title, key) }
    }

    /// The decimals that keep a ratio on the right side of the stock's lines.
    pub fn ratio_decimals(&self, ratio: f64) -> usize {
        let threshold = self.status.as_ref().map_or(1.0, |status| status.stock.threshold);
        // A projection at exactly the limit reads 1.00, whatever its last bits.
        decimals_against((ratio * 1e8).round() / 1e8, &[threshold, 1.0])
    }

    pub fn ratio_text(&self, ratio: f64) -> String {
        format!("{ratio:.*}", self.ratio_decimals(ratio))
    }
}
