use crate::assessment::Assessment;

#[deprecated(note = "use `formats::composition_sheets`")]
pub use crate::formats::composition_sheets;

/// [`match_estimates`](crate::stand_in::match_estimates), with its error as text.
#[deprecated(note = "use `match_estimates`")]
pub fn calibrate(assessment: &mut Assessment) -> Result<f64, String> {
    crate::stand_in::match_estimates(assessment).map_err(|error| error.to_string())
}
