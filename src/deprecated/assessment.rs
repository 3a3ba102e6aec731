use crate::assessment::production::{Index, Stock};
use crate::assessment::{Caveats, Domain};

#[deprecated(note = "use `LengthPattern`")]
pub use crate::assessment::LengthPattern as Sorting;
#[deprecated(note = "use `LengthSelectivity`")]
pub use crate::assessment::LengthSelectivity as Sieve;

impl Domain {
    /// [`Self::validate`], with its error as text.
    #[deprecated(note = "use `validate`")]
    pub fn check(self, value: f64) -> Result<f64, String> {
        self.validate(value).map_err(|error| error.to_string())
    }
}

impl Caveats {
    /// [`Self::require_refitting`], with its error as text.
    #[deprecated(note = "use `require_refitting`")]
    pub fn allow_refit(&self) -> Result<(), String> {
        self.require_refitting().map_err(|error| error.to_string())
    }
}

impl Stock {
    /// [`Self::find_index`], with its error as text.
    #[deprecated(note = "use `find_index`")]
    pub fn index_mut(&mut self, key: &str) -> Result<&mut Index, String> {
        self.find_index(key).map_err(|error| error.to_string())
    }

    /// [`Self::set_quantity`], with its error as text.
    #[deprecated(note = "use `set_quantity`")]
    pub fn set(&mut self, quantity: &str, value: f64) -> Result<(), String> {
        self.set_quantity(quantity, value).map_err(|error| error.to_string())
    }

    /// [`Self::truncate`], with its error as text.
    #[deprecated(note = "use `truncate`")]
    pub fn end_in(&mut self, last: i32) -> Result<(), String> {
        self.truncate(last).map_err(|error| error.to_string())
    }

    /// [`Self::validate`], with its error as text.
    #[deprecated(note = "use `validate`")]
    pub fn check(&self) -> Result<(), String> {
        self.validate().map_err(|error| error.to_string())
    }
}
