use crate::production::{Fit, Stock};

#[deprecated(note = "use `formats::production_run`")]
pub use crate::formats::production_run as own_run;

/// [`Fit::new`], with its error as text.
#[deprecated(note = "use `Fit::new`")]
pub fn fit(given: &Stock) -> Result<Fit, String> {
    Fit::new(given).map_err(|error| error.to_string())
}
