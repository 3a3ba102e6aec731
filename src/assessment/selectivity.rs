//! The share of each age that a fleet's gear can catch.

use super::{CurveForm, ParameterId};

/// A curve by age, made by its four parts in order. Ages are positions from the first age.
#[derive(Clone, Debug, PartialEq)]
pub struct Selectivity {
    /// The curve that the rest start from.
    pub form: SelectivityForm,
    /// Selectivity by length, which may multiply it.
    pub sieve: Option<LengthSelectivity>,
    /// Ages whose values are then replaced.
    pub overrides: Vec<AgeOverride>,
    /// What makes the oldest ages alike.
    pub flattening: Option<Flattening>,
}

/// `1/(1 + e^(−slope (x − a50)))`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Logistic {
    /// Where it is a half.
    pub a50: ParameterId,
    /// Per year of age, or per mm.
    pub slope: ParameterId,
}

/// A form with its parameters. This enum is closed: a [`CurveForm`] that has no variant here is
/// `Level`, and stands in [`Assessment::curves`](super::Assessment::curves).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SelectivityForm {
    /// Rises to 1, and stays there.
    Logistic(Logistic),
    /// A rising logistic times a falling one.
    DoubleLogistic {
        /// The young side.
        rise: Logistic,
        /// From the middle of the rise to that of the fall.
        a50_offset: ParameterId,
        /// Of the fall.
        descending_slope: ParameterId,
    },
    /// A logistic up to a peak, and half a normal curve after it.
    LogisticExponential {
        /// The young side.
        rise: Logistic,
        /// Where the fall starts.
        peak_age: ParameterId,
        /// In years past the peak, at which it is 1/e.
        width: ParameterId,
    },
    /// The fish shorter than `size_limit` mm under a growth curve.
    BelowSizeLimit {
        /// In mm.
        size_limit: f64,
        /// A position in `Assessment::growth`.
        growth: usize,
    },
    /// A logistic up to a peak, and another that falls to a floor.
    JointLogistic {
        /// The young side.
        rise: Logistic,
        /// Where it is 1.
        peak_age: ParameterId,
        /// The old side.
        fall: Logistic,
        /// What the oldest ages tend to.
        floor: ParameterId,
    },
    /// Two half normals, joined by a level top.
    DoubleNormal(DoubleNormal),
    /// Every age fully, which leaves the shape to the overrides or to length.
    Level,
}

/// Any form with its parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct SelectivityCurve {
    /// The formula.
    pub form: CurveForm,
    /// In the order of [`CurveForm::parameters`].
    pub parameters: Vec<ParameterId>,
}

impl SelectivityForm {
    /// The variant that holds a curve, if one does. A size limit's needs more than a curve has.
    pub(crate) fn holding(curve: &SelectivityCurve) -> Option<Self> {
        let id = |at: usize| curve.parameters.get(at).copied().unwrap_or_default();
        let logistic = |at| Logistic { a50: id(at), slope: id(at + 1) };
        let (rise, peak_age) = (logistic(0), id(2));
        let variants = [
            Self::Level,
            Self::Logistic(rise),
            Self::DoubleLogistic { rise, a50_offset: id(2), descending_slope: id(3) },
            Self::LogisticExponential { rise, peak_age, width: id(3) },
            Self::JointLogistic { rise, peak_age, fall: logistic(3), floor: id(5) },
            Self::DoubleNormal(std::array::from_fn(id)),
        ];
        variants.into_iter().find(|variant| variant.curve() == *curve)
    }

    pub(crate) fn curve(self) -> SelectivityCurve {
        let (form, parameters) = match self {
            Self::Level => (CurveForm::AtAge, Vec::new()),
            Self::BelowSizeLimit { .. } => (CurveForm::BelowSizeLimit, Vec::new()),
            Self::Logistic(rise) => (CurveForm::Logistic, vec![rise.a50, rise.slope]),
            Self::DoubleLogistic { rise, a50_offset, descending_slope: fall } => {
                (CurveForm::DoubleLogistic, vec![rise.a50, rise.slope, a50_offset, fall])
            }
            Self::LogisticExponential { rise, peak_age, width } => {
                (CurveForm::LogisticExponential, vec![rise.a50, rise.slope, peak_age, width])
            }
            Self::JointLogistic { rise, peak_age, fall, floor } => {
                let ids = vec![rise.a50, rise.slope, peak_age, fall.a50, fall.slope, floor];
                (CurveForm::JointLogistic, ids)
            }
            Self::DoubleNormal(ids) => (CurveForm::DoubleNormal, ids.to_vec()),
        };
        SelectivityCurve { form, parameters }
    }
}

/// Stock Synthesis's pattern 24: the peak, the logit of the top's width, the logarithms of the
/// two sides' widths, and the logits of the first and last values.
pub type DoubleNormal = [ParameterId; 6];

/// What selects a fleet's catch by length, and so sets the sizes of the fish in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LengthSelectivity {
    /// The position of the growth curve whose lengths are selected.
    pub growth: usize,
    /// Which lengths it selects.
    pub sorting: LengthPattern,
}

/// Which lengths a fleet selects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LengthPattern {
    /// Only fish above a length in mm, or only those below. Selectivity at age is as it was.
    Cut {
        /// In mm.
        length: f64,
        /// False for discards.
        keeps_longer: bool,
    },
    /// Selectivity at age is multiplied by the share of each age that passes both.
    Curves {
        /// What the gear catches.
        gear: Option<LengthForm>,
        /// What is kept of that.
        retention: Option<Retention>,
    },
}

/// In mm; a logistic's `a50` is a length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LengthForm {
    /// Rises to 1, and stays there.
    Logistic(Logistic),
    /// Two half normals, joined by a level top.
    DoubleNormal(DoubleNormal),
}

/// The share kept at each length: `asymptote` times a logistic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Retention {
    /// By length in mm.
    pub rise: Logistic,
    /// The share kept of the longest fish.
    pub asymptote: ParameterId,
    /// Whether this fleet is the fish that were not kept.
    pub is_released: bool,
}

impl LengthPattern {
    /// The gear's, and then the retention's.
    pub fn parameters(self) -> Vec<ParameterId> {
        let Self::Curves { gear, retention } = self else { return Vec::new() };
        let gear = gear.map_or(Vec::new(), |form| match form {
            LengthForm::Logistic(rise) => vec![rise.a50, rise.slope],
            LengthForm::DoubleNormal(ids) => ids.to_vec(),
        });
        let kept =
            retention.iter().flat_map(|kept| [kept.rise.a50, kept.rise.slope, kept.asymptote]);
        gear.into_iter().chain(kept).collect()
    }
}

/// Replaces one age's selectivity by a parameter, or by the inverse logit of one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AgeOverride {
    /// Counted from the first age.
    pub age: usize,
    /// What replaces it.
    pub parameter: ParameterId,
    /// Whether that is the logit of the selectivity.
    pub is_logit: bool,
}

/// Copies one age's selectivity to all older ages.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flattening {
    /// The age at this position.
    FromAge(usize),
    /// The most selected age.
    FromPeak,
}
