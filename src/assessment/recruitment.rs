//! How young fish enter the stock.

use super::{Keyword, ParameterId, Years};

/// The stock-recruit curve, and the yearly deviations from it.
#[derive(Clone, Debug, PartialEq)]
pub struct Recruitment {
    /// The logarithm of unfished recruitment, in fish.
    pub log_r0: ParameterId,
    /// The form of the curve.
    pub curve: RecruitmentCurve,
    /// The curve's `h`; `None` when recruitment does not depend on the stock.
    pub steepness: Option<ParameterId>,
    /// The standard deviation of the deviations.
    pub sigma: ParameterId,
    /// Between one year's deviation and the next.
    pub autocorrelation: ParameterId,
    /// For consecutive years.
    pub deviations: Vec<(i32, ParameterId)>,
    /// Those on the early and the late deviations.
    pub penalties: Vec<DeviationPenalty>,
}

/// Draws early or late deviations, of which the data say little, toward zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DeviationPenalty {
    /// Those that it applies to.
    pub years: Years,
    /// Multiplies each squared deviation.
    pub weight: f64,
}

/// How recruits depend on SSB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecruitmentCurve {
    /// They level off.
    BevertonHolt,
    /// They do not.
    Constant,
    /// They peak, and then fall.
    Ricker,
}

impl Keyword for RecruitmentCurve {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("beverton_holt", Self::BevertonHolt),
        ("constant", Self::Constant),
        ("ricker", Self::Ricker),
    ];
}
