//! How young fish enter the stock.

use super::{ParameterId, Years, keywords};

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

keywords! {
    /// How recruits depend on SSB.
    pub enum RecruitmentCurve {
        BevertonHolt = "beverton_holt": "They level off.",
        Constant = "constant": "They do not.",
        Ricker = "ricker": "They peak, and then fall.",
    }
}
