//! What every kind of model must do, to share status, projection and presentation.

use super::error::Result;
use super::forecast::Forecast;
use super::management::{Baseline, ManagementOption, Sampling};
use super::status::Estimates;
use crate::advice::Since;
use crate::assessment::{Measure, OpenSeries, Years};
use crate::ensemble::SavedError;

pub(crate) trait Kind {
    /// With the statistics of as many of the first `trials` as there are.
    fn estimates(&self, trials: usize) -> Estimates<'_>;
    fn baseline(&self) -> Result<Baseline>;
    fn project(&self, option: &ManagementOption, sampling: Sampling) -> Result<Forecast>;
    fn scenarios(&self, since: &Since, sampling: Sampling) -> Result<Vec<Forecast>>;
    /// Those of the assessment.
    fn years(&self) -> Years;
    /// What updates may continue.
    fn open_series(&self) -> Vec<OpenSeries>;
    /// The fish or the kg that some fleets killed in some years, as the tables report them.
    fn removed(&self, fleets: &[usize], measure: Measure, years: Years) -> f64;
    /// 0 where refits cannot be made, or would tell nothing.
    fn most_trials(&self) -> usize;
    /// The seed of the trials, and how many are in without a gap.
    fn trials(&self) -> (u64, usize);
    /// Forgets the trials.
    fn restart(&mut self, seed: u64);
    /// A trial's outcome as JSON, or `None` for one that crashed.
    fn accept_trial(&mut self, index: usize, outcome: Option<&str>);
    /// All the trials as JSON, or this many in the form that pages carry.
    fn save(&self, compact: Option<usize>) -> Vec<u8>;
    fn restore(&mut self, bytes: &[u8]) -> Result<(), SavedError>;
}
