//! Indices and removals, beside their predictions.

use crate::assessment::{Assessment, Observation, Weighting};
use crate::model::{Model, SeriesFit};

/// The half-width of a 95% normal interval, in standard deviations.
pub const SCORE_95: f64 = 1.96;

/// A fleet's index or its dead removals, in their own unit.
#[derive(Clone, Debug)]
pub struct ObservedSeries {
    /// Its position in the assessment.
    pub fleet: usize,
    pub weighting: Weighting,
    pub years: Vec<ObservedYear>,
}

/// One value of an index or of removals.
#[derive(Clone, Copy, Debug)]
pub struct ObservedYear {
    pub year: i32,
    pub observed: f64,
    pub predicted: f64,
    /// The standard deviation of the logarithm that the likelihood assumes.
    pub sd: f64,
}

type Pair = (Observation, SeriesFit);

impl ObservedSeries {
    pub(super) fn indices(assessment: &Assessment, model: &Model) -> Vec<Self> {
        let mut fits = model.index_fits();
        let all = assessment.fleets.iter().enumerate().filter_map(|(position, fleet)| {
            let index = fleet.index.as_ref()?;
            Self::new(position, index.weighting, index.years.iter().copied().zip(&mut fits))
        });
        all.collect()
    }

    pub(super) fn removals(assessment: &Assessment, model: &Model) -> Vec<Self> {
        let mut fits = model.removal_fits();
        let all = assessment.fleets.iter().enumerate().filter_map(|(position, fleet)| {
            let seen = fleet.fished_years().map(|removal| removal.observed);
            Self::new(position, fleet.removals.as_ref()?.weighting, seen.zip(&mut fits))
        });
        all.collect()
    }

    /// `None` for a series without years.
    fn new(fleet: usize, weighting: Weighting, pairs: impl Iterator<Item = Pair>) -> Option<Self> {
        let years = pairs.map(|(seen, SeriesFit { observed, predicted, .. })| {
            let sd = libm::log1p((seen.cv / weighting.weight).powi(2)).sqrt();
            ObservedYear { year: seen.year, observed, predicted, sd }
        });
        Some(Self { fleet, weighting, years: years.collect() }).filter(|new| !new.years.is_empty())
    }

    /// In how many years the prediction lies within the observation's 95% range.
    pub fn within_range(&self) -> usize {
        self.years.iter().filter(|year| year.residual().abs() <= SCORE_95).count()
    }

    /// The root mean squares of the residuals, and of `ln(observed/predicted)`.
    pub fn root_mean_squares(&self) -> [f64; 2] {
        [ObservedYear::residual, ObservedYear::log_ratio].map(|value| {
            let squares: f64 = self.years.iter().map(|year| value(year).powi(2)).sum();
            (squares / self.years.len() as f64).sqrt()
        })
    }
}

impl ObservedYear {
    fn log_ratio(&self) -> f64 {
        libm::log(self.observed / self.predicted)
    }

    /// `ln(observed/predicted)`, in standard deviations.
    pub fn residual(&self) -> f64 {
        self.log_ratio() / self.sd
    }

    /// How far off the prediction is, as a share of the observation.
    pub fn miss(&self) -> f64 {
        (self.predicted / self.observed - 1.0).abs()
    }

    /// The 95% range about the observation.
    pub fn range(&self) -> [f64; 2] {
        [-SCORE_95, SCORE_95].map(|score| self.observed * libm::exp(score * self.sd))
    }
}
