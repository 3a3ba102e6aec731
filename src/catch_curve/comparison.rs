//! Whether catch curves bear out the model's total mortality.

use super::curves::{CatchCurve, FleetCurves};
use crate::math::quantiles;

/// The median Z of some curves, a year. It is NaN where there is none.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Medians {
    /// Of how many curves.
    pub count: usize,
    /// By Chapman and Robson's estimator.
    pub chapman_robson: f64,
    /// By regression.
    pub regression: f64,
    /// The model's, for the same ages and years.
    pub model: f64,
}

/// The yearly Chapman-Robson curves of observed, flat-topped samples, against the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    /// The stock has no age samples.
    NoSamples,
    /// It has only samples that were made from a model.
    OnlyStandIns,
    /// No observed sample is large enough for a curve.
    TooFewFish,
    /// Every sampled fleet takes less of the older fish.
    OnlyDomed,
    /// The curves' Z is within [`Self::WIDE_GAP`] of the model's.
    Near(Medians),
    /// It is further above.
    Above(Medians),
    /// It is further below.
    Below(Medians),
}

impl Medians {
    /// Each estimator's median is over the curves that have it.
    pub fn of<'a>(curves: impl Iterator<Item = &'a CatchCurve> + Clone) -> Self {
        let median = |value: fn(&CatchCurve) -> Option<f64>| {
            quantiles(&mut curves.clone().filter_map(value).collect::<Vec<f64>>(), [0.5])[0]
        };
        let chapman_robson = median(|curve| Some(curve.chapman_robson.z));
        let regression = median(|curve| Some(curve.regression?.z));
        let model = median(|curve| Some(curve.model_z));
        Self { count: curves.count(), chapman_robson, regression, model }
    }
}

impl Comparison {
    /// Catch curves are rough, so only a gap of more than this factor is news.
    pub const WIDE_GAP: f64 = 1.5;

    /// Of all the fleets together.
    pub fn of(fleets: &[FleetCurves]) -> Self {
        let observed = fleets.iter().filter(|fleet| !fleet.is_stand_in);
        let curves = observed.clone().flat_map(|fleet| &fleet.years);
        let medians = Medians::of(curves.clone().filter(|curve| !curve.is_domed));
        let Medians { chapman_robson: z, model, .. } = medians;
        match medians.count {
            0 if fleets.is_empty() => Self::NoSamples,
            0 if observed.count() == 0 => Self::OnlyStandIns,
            0 if curves.count() == 0 => Self::TooFewFish,
            0 => Self::OnlyDomed,
            _ if z.max(model) <= Self::WIDE_GAP * z.min(model) => Self::Near(medians),
            _ if z > model => Self::Above(medians),
            _ => Self::Below(medians),
        }
    }
}
