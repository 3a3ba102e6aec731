//! Age and length samples beside their predictions, and the measures of how well they agree.

use crate::assessment::CompositionLikelihood::DirichletMultinomial;
use crate::assessment::{Assessment, CompositionBins, CompositionSeries, Fleet};
use crate::model::Model;

/// Keeps a residual finite in a bin where the model expects no fish.
const LEAST_SHARE: f64 = 1e-4;

/// One fleet's samples of ages, or of lengths.
#[derive(Clone, Debug)]
pub struct SampleSeries<'a> {
    pub fleet: &'a Fleet,
    /// The fleet's, in the assessment.
    pub position: usize,
    pub given: &'a CompositionSeries,
    /// Ages, or midpoints in mm.
    pub bins: Vec<f64>,
    pub rows: Vec<Sample>,
}

/// One year's proportions by bin.
#[derive(Clone, Debug)]
pub struct Sample {
    /// The calendar year; the first, for a pool of years.
    pub year: i32,
    pub size: f64,
    /// The size of a multinomial sample that is as precise as the likelihood takes this one to be.
    pub effective_size: f64,
    pub observed: Vec<f64>,
    pub predicted: Vec<f64>,
}

impl<'a> SampleSeries<'a> {
    /// Of a `model` that has been evaluated at `values`.
    pub(super) fn all(assessment: &'a Assessment, model: &Model, values: &[f64]) -> Vec<Self> {
        let all = assessment.fleets.iter().enumerate().flat_map(|(position, fleet)| {
            fleet.compositions.iter().map(move |series| (position, fleet, series))
        });
        let all = all.enumerate().map(|(index, (position, fleet, given))| {
            let bins = match given.bins {
                CompositionBins::Ages { first, count, .. } => {
                    assessment.life.ages().skip(first).take(count).map(f64::from).collect()
                }
                CompositionBins::Lengths { ref midpoints, .. } => midpoints.clone(),
            };
            let effective = |size: f64| match given.likelihood {
                DirichletMultinomial { log_theta } => {
                    let beta = size * libm::exp(values[log_theta]);
                    size * (1.0 + beta) / (size + beta)
                }
                _ => size * given.weighting.weight,
            };
            let rows = given.rows.iter().enumerate().map(|(row, sample)| Sample {
                year: sample.year,
                size: sample.sample_size,
                effective_size: effective(sample.sample_size),
                observed: sample.proportions.clone(),
                predicted: model.predicted_composition(index, row)[..given.bins.count()].to_vec(),
            });
            Self { fleet, position, given, bins, rows: rows.collect() }
        });
        all.filter(|series| !series.rows.is_empty()).collect()
    }

    pub fn is_ages(&self) -> bool {
        matches!(self.given.bins, CompositionBins::Ages { .. })
    }

    /// All years as one sample, each weighted by its size.
    pub fn pooled(&self) -> Sample {
        let size: f64 = self.rows.iter().map(|row| row.size).sum();
        let pool = |shares: fn(&Sample) -> &[f64]| {
            let of = |bin: usize| self.rows.iter().map(|row| row.size * shares(row)[bin]).sum();
            (0..self.bins.len()).map(of).map(|sum: f64| sum / size).collect()
        };
        Sample {
            year: self.rows[0].year,
            size,
            effective_size: self.rows.iter().map(|row| row.effective_size).sum(),
            observed: pool(|row| &row.observed),
            predicted: pool(|row| &row.predicted),
        }
    }

    /// A sample's mean age or length, the model's, and the standard error of the sample's.
    pub fn means(&self, sample: &Sample) -> [f64; 3] {
        sample.means(|bin| self.bins[bin])
    }

    /// `(observed mean − predicted mean) / standard error`.
    pub(super) fn mean_residual(&self, sample: &Sample) -> f64 {
        let origin = if self.is_ages() { self.bins[0] } else { 0.0 };
        let [observed, predicted, error] = sample.means(|bin| self.bins[bin] - origin);
        (observed - predicted) / error
    }

    pub fn mean_angle(&self) -> f64 {
        self.rows.iter().map(Sample::angle).sum::<f64>() / self.rows.len() as f64
    }
}

impl Sample {
    fn means(&self, at: impl Fn(usize) -> f64) -> [f64; 3] {
        let mean = |shares: &[f64], of: &dyn Fn(usize) -> f64| {
            let sum: f64 = shares.iter().enumerate().map(|(bin, share)| share * of(bin)).sum();
            sum / shares.iter().sum::<f64>()
        };
        let expected = mean(&self.predicted, &at);
        let variance = mean(&self.predicted, &|bin| (at(bin) - expected).powi(2));
        [mean(&self.observed, &at), expected, (variance / self.effective_size).sqrt()]
    }

    /// Pearson's, by bin.
    pub fn residuals(&self) -> impl Iterator<Item = f64> {
        self.observed.iter().zip(&self.predicted).map(|(observed, predicted)| {
            let variance = (predicted * (1.0 - predicted)).max(LEAST_SHARE) / self.effective_size;
            (observed - predicted) / variance.sqrt()
        })
    }

    /// The angular deviation: the angle in degrees between the two vectors of proportions.
    pub fn angle(&self) -> f64 {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let (o, p) = (&self.observed, &self.predicted);
        libm::acos((dot(o, p) / (dot(o, o) * dot(p, p)).sqrt()).clamp(0.0, 1.0)).to_degrees()
    }
}
