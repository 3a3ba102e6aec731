//! Age and length samples beside their predictions, and the measures of how well they agree.

use super::slug;
use crate::assessment::{Assessment, CompositionBins, CompositionLikelihood};
use crate::model::Model;

/// Keeps a residual finite in a bin where the model expects no fish.
const LEAST_SHARE: f64 = 1e-4;

pub struct Samples {
    pub id: String,
    name: String,
    pub is_ages: bool,
    pub is_stand_in: bool,
    is_fitted: bool,
    /// Ages, or midpoints in mm.
    pub bins: Vec<f64>,
    pub rows: Vec<Sample>,
}

pub struct Sample {
    pub year: f64,
    pub size: f64,
    /// The size of the multinomial sample that the likelihood takes it for.
    pub effective_size: f64,
    pub observed: Vec<f64>,
    pub predicted: Vec<f64>,
}

impl Samples {
    pub fn all(assessment: &Assessment, model: &Model) -> Vec<Self> {
        let fleets = assessment.fleets.iter().enumerate();
        let owned = fleets.flat_map(|(position, fleet)| {
            fleet.compositions.iter().map(move |series| (position, series))
        });
        let all = owned.enumerate().map(|(index, (fleet, series))| {
            let (is_ages, bins) = match series.bins {
                CompositionBins::Ages { first, count, .. } => {
                    (true, assessment.life.ages().skip(first).take(count).map(f64::from).collect())
                }
                CompositionBins::Lengths { ref midpoints, .. } => (false, midpoints.clone()),
            };
            let effective = |size: f64| match series.likelihood {
                CompositionLikelihood::DirichletMultinomial { log_theta } => {
                    let theta = model.state().exponential(log_theta);
                    (1.0 + theta * size) / (1.0 + theta)
                }
                _ => series.weighting.weight * size,
            };
            let rows = series.rows.iter().enumerate().map(|(row, sample)| Sample {
                year: f64::from(sample.year),
                size: sample.sample_size,
                effective_size: effective(sample.sample_size),
                observed: sample.proportions.clone(),
                predicted: model.predicted_composition(index, row)[..series.bins.count()].to_vec(),
            });
            let kind = if is_ages { "ages" } else { "lengths" };
            Self {
                id: format!("{kind}-{}", slug(assessment, fleet)),
                name: format!("{}: {kind}", assessment.fleets[fleet].name),
                is_ages,
                is_stand_in: series.is_stand_in,
                is_fitted: series.weighting.emphasis > 0.0,
                bins,
                rows: rows.collect(),
            }
        });
        all.filter(|series| !series.rows.is_empty()).collect()
    }

    /// The series' name with `subject` after it, and then whether it is real and fitted.
    pub fn title(&self, subject: &str) -> String {
        let standing = match (self.is_stand_in, self.is_fitted) {
            (true, true) => " (stand-in samples)",
            (true, false) => " (stand-in samples, not fitted)",
            (false, false) => " (not fitted)",
            (false, true) => "",
        };
        format!("{}{subject}{standing}", self.name)
    }

    /// What the legends call the samples.
    pub fn source(&self) -> &'static str {
        if self.is_stand_in { "Stand-in" } else { "Observed" }
    }

    pub fn quantity(&self) -> &'static str {
        if self.is_ages { "Age (years)" } else { "Length (mm)" }
    }

    /// The least gap between bins.
    pub fn step(&self) -> f64 {
        self.bins.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min)
    }

    /// All years as one sample, each weighted by its size.
    pub fn pooled(&self) -> Sample {
        let size: f64 = self.rows.iter().map(|row| row.size).sum();
        let pool = |shares: fn(&Sample) -> &[f64]| {
            let of = |bin: usize| self.rows.iter().map(|row| row.size * shares(row)[bin]).sum();
            (0..self.bins.len()).map(of).map(|sum: f64| sum / size).collect()
        };
        Sample {
            year: f64::NAN,
            size,
            effective_size: self.rows.iter().map(|row| row.effective_size).sum(),
            observed: pool(|row| &row.observed),
            predicted: pool(|row| &row.predicted),
        }
    }

    /// The mean age or length of some proportions, and their variance about it.
    pub fn moments(&self, shares: &[f64]) -> (f64, f64) {
        let total: f64 = shares.iter().sum();
        let mean_of = |value: &dyn Fn(f64) -> f64| {
            shares.iter().zip(&self.bins).map(|(share, &bin)| share * value(bin)).sum::<f64>()
                / total
        };
        let mean = mean_of(&|bin| bin);
        (mean, mean_of(&|bin| (bin - mean).powi(2)))
    }

    pub fn mean_angle(&self) -> f64 {
        self.rows.iter().map(Sample::angle).sum::<f64>() / self.rows.len() as f64
    }
}

impl Sample {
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
