//! The charts of a stock's status, its uncertainty and its future.

mod curves;
mod fleets;
mod future;
mod phase;
mod ratios;
mod uncertainty;

pub use future::rebuilt;

use super::Outlook;
use super::vocabulary::Vocabulary;
use crate::benchmarks::Reference;
use crate::chart::{Direction, Figure, Layer, Point};
use crate::results::{Results, Status};
use crate::simulate::Truth;

pub(crate) use fleets::Stack;

pub(crate) struct Source<'a> {
    results: &'a Results,
    words: &'a Vocabulary,
    status: &'a Status,
    reference: &'a Reference,
    truth: Option<&'a Truth>,
    outlook: Outlook<'a>,
}

impl<'a> Source<'a> {
    /// `None` for a fit without a status.
    pub fn new(
        results: &'a Results,
        words: &'a Vocabulary,
        truth: Option<&'a Truth>,
        outlook: Outlook<'a>,
    ) -> Option<Self> {
        let (status, reference) = results.status.as_ref().zip(results.levels.reference.as_ref())?;
        Some(Self { results, words, status, reference, truth, outlook })
    }

    pub fn all(&self) -> Vec<Figure> {
        let mut figures = vec![
            self.spawning_stock(),
            self.fishing_pressure(),
            self.phase(),
            self.yield_curve(),
            self.spr_curve(),
        ];
        figures.extend(
            self.outlook.ensemble.into_iter().flat_map(|ensemble| self.uncertainty(ensemble)),
        );
        figures.extend(
            self.outlook.projection.into_iter().flat_map(|projection| self.future(projection)),
        );
        figures
    }

    fn years(&self) -> Vec<f64> {
        as_numbers(&self.results.series.year)
    }

    pub fn credit(&self) -> String {
        let standing = match (self.results.converged, self.truth) {
            (false, _) => "THE FIT DID NOT CONVERGE: do not quote this chart",
            _ if self.results.refitting_off.is_some() => {
                "Stored results, drawn by Otolith: not official advice"
            }
            (true, Some(_)) => "Simulated data, fitted by Otolith: not a real stock",
            (true, None) if self.words.has_stand_ins => {
                "Reconstructed by Otolith with stand-in samples: not current advice"
            }
            (true, None) => "Fitted by Otolith: not official advice",
        };
        format!("{standing}. {}", self.results.name)
    }
}

pub(crate) fn as_numbers(years: &[i32]) -> Vec<f64> {
    years.iter().copied().map(f64::from).collect()
}

pub(crate) fn points(x: &[f64], y: &[f64]) -> Vec<Point> {
    x.iter().copied().zip(y.iter().copied()).collect()
}

pub(crate) fn rule(direction: Direction, at: f64, is_dashed: bool, label: &str) -> Layer {
    Layer::Rule { direction, at, is_dashed, labels_below: is_dashed, label: label.to_owned() }
}

pub(crate) fn percent(shares: &[f64]) -> Vec<f64> {
    shares.iter().map(|share| 100.0 * share).collect()
}

/// A vertical rule, whose label stands to its left if `labels_below`.
pub(crate) fn upright(
    at: f64,
    is_dashed: bool,
    labels_below: bool,
    label: impl Into<String>,
) -> Layer {
    Layer::Rule { direction: Direction::Vertical, at, is_dashed, labels_below, label: label.into() }
}
