//! The curve of bare counts by age, with no model to say where selection is full.

use super::estimators::{Mortality, Tail, Unusable, by_age, counted, log_linear};
use serde::Serialize;

/// Catches at consecutive ages.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Counts {
    /// From the youngest.
    pub catches: Vec<f64>,
    /// The age of the first.
    pub first_age: usize,
    /// Where the curve starts; `None` for the age with the largest catch.
    pub from_age: Option<usize>,
    /// Whether the last holds all older fish too.
    pub has_plus_group: bool,
}

/// Total mortality from bare counts.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CountsCurve {
    /// From the mean age; `None` unless the catches are whole fish.
    pub chapman_robson: Option<Mortality>,
    /// From the slope of the logarithms, without a plus group.
    pub regression: Mortality,
    /// The youngest age in the curve.
    pub first_age: usize,
    /// The oldest.
    pub last_age: usize,
    /// What was left out or is doubtful.
    pub warnings: Vec<String>,
}

impl Counts {
    /// With no plus group, and a curve that starts at the peak.
    pub fn new(catches: Vec<f64>, first_age: usize) -> Self {
        Self { catches, first_age, ..Self::default() }
    }

    /// Fails if fewer than three of its single ages have fish.
    pub fn curve(&self) -> Result<CountsCurve, Unusable> {
        let (all, pooled) = (&self.catches, usize::from(self.has_plus_group));
        by_age(all)?;
        // A last age that is the largest is a plus group, declared or not, and no peak.
        let single = &all[..all.len().saturating_sub(1)];
        let peak = single.iter().position(|catch| single.iter().all(|other| other <= catch));
        let peak = peak.ok_or(Unusable::TooFewAges)?;
        let start = self.from_age.map_or(peak, |age| age.saturating_sub(self.first_age));
        let catches = by_age(all.get(start..).unwrap_or_default())?;
        let regression = log_linear(&catches[..catches.len().saturating_sub(pooled)])?;
        let counted =
            counted(&catches, if self.has_plus_group { Tail::Pooled } else { Tail::Open });

        let [first_age, peak_age, last_age] =
            [start, peak, all.len() - 1].map(|position| self.first_age + position);
        let mut warnings = Vec::from_iter(counted.err().map(|cause| cause.to_string()));
        if self.from_age.is_none() && peak > 0 {
            warnings.push(format!("The counts rise until age {peak_age}, so younger fish are not yet fully caught, and are left out."));
        } else if start < peak {
            warnings.push(format!("The counts rise until age {peak_age}, so a curve from age {first_age} understates Z."));
        }
        if !self.has_plus_group && all[all.len() - 1] > all[all.len() - 2] {
            warnings.push("The last count is larger than the one before. If it holds all older fish too, it must be declared a plus group, or Z is understated.".to_owned());
        }
        Ok(CountsCurve { chapman_robson: counted.ok(), regression, first_age, last_age, warnings })
    }
}
