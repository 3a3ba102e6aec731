use crate::assessment::Assessment;
use crate::benchmarks::{Benchmarker, Benchmarks, Reference};
use crate::model::State;
use crate::projection::FittedStock;
use crate::results::{Series, Status};

/// What follows from one fit of the ensemble.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Member {
    /// All its reference points.
    pub levels: Benchmarks,
    /// The one that its status is measured against.
    pub reference: Reference,
    /// In its last year.
    pub status: Status,
    /// Its estimates by year.
    pub series: Series,
    /// What a projection starts from.
    pub basis: FittedStock,
}

impl Member {
    /// `None` for a fit that has no reference point.
    pub fn new(assessment: &Assessment, values: &[f64]) -> Option<Self> {
        let (mut state, mut benchmarker) = (State::new(assessment), Benchmarker::new(assessment));
        state.run(values);
        let levels = benchmarker.benchmarks(&state);
        let (reference, recent) = (levels.reference.clone()?, &benchmarker.recent);
        Some(Self {
            status: Status::new(&levels, state.ssb())?,
            series: Series::new(assessment, &state, &levels),
            basis: FittedStock::new(assessment, &state, recent, &reference, levels.f_current),
            reference,
            levels,
        })
    }
}
