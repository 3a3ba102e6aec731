//! The share of each age that a fleet's gear can catch.

use super::ParameterId;

/// A form, then the overrides, then the flattening. Ages are positions from the first age.
#[derive(Clone, Debug, PartialEq)]
pub struct Selectivity {
    pub form: SelectivityForm,
    pub overrides: Vec<AgeOverride>,
    pub flattening: Option<Flattening>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Logistic {
    pub a50: ParameterId,
    pub slope: ParameterId,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SelectivityForm {
    Logistic(Logistic),
    DoubleLogistic {
        rise: Logistic,
        a50_offset: ParameterId,
        descending_slope: ParameterId,
    },
    LogisticExponential {
        rise: Logistic,
        peak_age: ParameterId,
        width: ParameterId,
    },
    /// The fish shorter than `size_limit` mm under a growth curve.
    BelowSizeLimit {
        size_limit: f64,
        growth: usize,
    },
}

/// Replaces one age's selectivity by a parameter, or by the inverse logit of one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AgeOverride {
    pub age: usize,
    pub parameter: ParameterId,
    pub is_logit: bool,
}

/// Copies one age's selectivity to all older ages.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flattening {
    FromAge(usize),
    FromPeak,
}
