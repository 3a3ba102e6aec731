use crate::assessment::{Assessment, Opened};
use crate::diagnostics::{Options, Plan, RunSeries, RunStatus, peeled};

/// A run's estimates by year.
#[deprecated(note = "use `RunSeries`")]
pub type Course = RunSeries;

/// A run's status.
#[deprecated(note = "use `RunStatus`")]
pub type Standing = RunStatus;

/// An assessment without its last `years` of data.
#[deprecated(note = "use `peeled`")]
pub fn peel(assessment: &Assessment, years: usize) -> Result<Assessment, String> {
    peeled(assessment, years).map_err(|error| error.to_string())
}

impl Plan {
    /// `base` is every parameter's value in the base fit.
    #[deprecated(note = "use `formats::plan_checks`")]
    pub fn new(opened: &Opened, base: &[f64], options: Options) -> Self {
        crate::formats::plan_checks(opened, base, options)
    }
}
