//! Standard errors of the parameters and, by the delta method, of what follows from them.

use super::series::trajectories;
use super::{Status, keyed};
use crate::assessment::{Assessment, ParameterId};
use crate::benchmarks::Benchmarker;
use crate::fit::Covariance;
use crate::model::State;
use serde::Serialize;

/// The standard errors of a [`Status`].
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct StatusErrors {
    /// Of SSB over the reference SSB.
    pub ssb_ratio: f64,
    /// Of current F over the reference F.
    pub f_ratio: f64,
}

/// Standard errors by year, in the units of their [`Series`](super::Series).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SeriesErrors {
    /// Of the spawning stock.
    pub ssb: Vec<f64>,
    /// Of the stock's F.
    pub f: Vec<f64>,
    /// Of the fish of the first age.
    pub recruits: Vec<f64>,
    /// Of SSB over the reference SSB.
    pub ssb_ratio: Vec<f64>,
    /// Of F over the reference F.
    pub f_ratio: Vec<f64>,
}

pub(super) struct Errors {
    pub parameters: Vec<(ParameterId, f64)>,
    pub series: SeriesErrors,
    pub status: StatusErrors,
    /// In the order of the benchmarks' keys.
    pub benchmarks: Vec<f64>,
}

impl Errors {
    pub fn new(assessment: &Assessment, values: &[f64], covariance: &Covariance) -> Self {
        let deviations = &assessment.recruitment.deviations;
        let (mut state, mut benchmarker) = (State::new(assessment), Benchmarker::new(assessment));
        let errors = covariance.standard_errors(values, |values, quantities| {
            state.run(values);
            let levels = benchmarker.benchmarks(&state);
            quantities.extend(trajectories(&state, &levels).iter().flatten());
            quantities.extend(deviations.iter().map(|&(_, id)| state.values()[id]));
            let status = Status::new(&levels, state.ssb());
            quantities.extend(status.map_or([f64::NAN; 2], |now| [now.ssb_ratio, now.f_ratio]));
            quantities.extend(keyed::values(&levels));
        });

        let mut errors = errors.into_iter();
        let mut take = |count: usize| errors.by_ref().take(count).collect::<Vec<f64>>();
        let [ssb, f, recruits, ssb_ratio, f_ratio] =
            std::array::from_fn(|_| take(assessment.years.count()));
        let (centred, status) = (take(deviations.len()), take(2));
        let parameters = covariance.variances().map(|(id, variance)| {
            let year = deviations.iter().position(|&(_, other)| other == id);
            (id, year.map_or(variance.sqrt(), |year| centred[year]))
        });
        Self {
            parameters: parameters.collect(),
            series: SeriesErrors { ssb, f, recruits, ssb_ratio, f_ratio },
            status: StatusErrors { ssb_ratio: status[0], f_ratio: status[1] },
            benchmarks: take(usize::MAX),
        }
    }
}
