//! The stock-recruit curve, with its partial derivatives.

use crate::assessment::{Recruitment, RecruitmentCurve};

/// The curve at one set of parameter values.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StockRecruit {
    /// Unfished recruitment in fish, before the bias correction.
    pub r0: f64,
    /// `None` for constant recruitment.
    pub steepness: Option<f64>,
    /// Whether the curve is Ricker's, and not Beverton and Holt's.
    pub is_ricker: bool,
    /// `φ₀`.
    pub unfished_spawners: f64,
    /// `ς = e^(σ²/2)`, the mean of a lognormal deviation.
    pub bias_correction: f64,
}

/// A number of recruits and its derivatives. The input is SSB, or spawners per recruit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Recruits {
    pub value: f64,
    pub by_input: f64,
    by_log_r0: f64,
    by_steepness: f64,
    by_unfished_spawners: f64,
    by_log_correction: f64,
}

impl Recruits {
    /// A number that does not depend on the curve.
    pub(super) fn exactly(value: f64) -> Self {
        Self { value, ..Self::default() }
    }
}

impl StockRecruit {
    pub(super) fn new(ids: &Recruitment, values: &[f64], unfished_spawners: f64) -> Self {
        Self {
            r0: libm::exp(values[ids.log_r0]),
            steepness: ids.steepness.map(|id| values[id]),
            is_ricker: ids.curve == RecruitmentCurve::Ricker,
            unfished_spawners,
            bias_correction: libm::exp(values[ids.sigma].powi(2) / 2.0),
        }
    }

    /// `factor · 0.8 R0 h S / (0.2 R0 φ₀ (1 − h) + (h − 0.2) S)`.
    #[inline]
    pub fn recruits(&self, ssb: f64, factor: f64) -> Recruits {
        let Some(h) = self.steepness else { return self.constant(factor) };
        if self.is_ricker {
            return self.ricker(h, ssb, factor);
        }
        let unfished_ssb = self.r0 * self.unfished_spawners;
        let fixed = 0.2 * unfished_ssb * (1.0 - h);
        let per_denominator = 1.0 / (fixed + (h - 0.2) * ssb);
        let per_spawner = factor * 0.8 * self.r0 * h * per_denominator;
        let (value, fixed_share) = (per_spawner * ssb, fixed * per_denominator);
        Recruits {
            value,
            by_input: per_spawner * fixed_share,
            by_log_r0: value * (1.0 - fixed_share),
            by_steepness: value * (1.0 / h - (ssb - 0.2 * unfished_ssb) * per_denominator),
            by_unfished_spawners: -value * fixed_share / self.unfished_spawners,
            by_log_correction: value,
        }
    }

    /// Recruits in equilibrium at `φ` spawners per recruit, with the bias correction `b`:
    /// `R0 (4 h b φ − φ₀ (1 − h)) / ((5h − 1) φ)`, and 0 for a stock that cannot replace itself.
    pub fn equilibrium(&self, spawners: f64, correction: f64) -> Recruits {
        let recruits = self.signed_equilibrium(spawners, correction);
        if recruits.value > 0.0 && recruits.value.is_finite() {
            recruits
        } else {
            Recruits::default()
        }
    }

    /// The same formula, negative where the stock cannot replace itself.
    pub(super) fn signed_equilibrium(&self, spawners: f64, correction: f64) -> Recruits {
        let Some(h) = self.steepness else { return self.constant(correction) };
        if self.is_ricker {
            return self.ricker_equilibrium(h, spawners, correction);
        }
        let (scale, depletion) = (self.r0 / (5.0 * h - 1.0), self.unfished_spawners / spawners);
        let (gain, loss) = (scale * 4.0 * h * correction, scale * (1.0 - h) * depletion);
        let value = gain - loss;
        Recruits {
            value,
            by_input: loss / spawners,
            by_log_r0: value,
            by_steepness: gain / h + scale * depletion - 5.0 * value / (5.0 * h - 1.0),
            by_unfished_spawners: -loss / self.unfished_spawners,
            by_log_correction: gain,
        }
    }

    /// `factor · (S/φ₀) e^(h (1 − S/(R0 φ₀)))`.
    fn ricker(&self, h: f64, ssb: f64, factor: f64) -> Recruits {
        let fullness = ssb / (self.r0 * self.unfished_spawners);
        let per_spawner = factor * libm::exp(h * (1.0 - fullness)) / self.unfished_spawners;
        let value = per_spawner * ssb;
        Recruits {
            value,
            by_input: per_spawner * (1.0 - h * fullness),
            by_log_r0: value * h * fullness,
            by_steepness: value * (1.0 - fullness),
            by_unfished_spawners: value * (h * fullness - 1.0) / self.unfished_spawners,
            by_log_correction: value,
        }
    }

    /// `R0 (φ₀/φ) (1 + ln(b φ/φ₀)/h)`.
    fn ricker_equilibrium(&self, h: f64, spawners: f64, correction: f64) -> Recruits {
        let scale = self.r0 * self.unfished_spawners / spawners;
        let log_ratio = libm::log(correction * spawners / self.unfished_spawners);
        let value = scale * (1.0 + log_ratio / h);
        Recruits {
            value,
            by_input: (scale / h - value) / spawners,
            by_log_r0: value,
            by_steepness: -scale * log_ratio / (h * h),
            by_unfished_spawners: (value - scale / h) / self.unfished_spawners,
            by_log_correction: scale / h,
        }
    }

    fn constant(&self, factor: f64) -> Recruits {
        let value = self.r0 * factor;
        Recruits { value, by_log_r0: value, by_log_correction: value, ..Recruits::default() }
    }
}

/// The adjoints of a [`StockRecruit`], gathered over all its uses.
#[derive(Default)]
pub(super) struct StockRecruitAdjoint {
    pub log_r0: f64,
    steepness: f64,
    log_bias_correction: f64,
    pub unfished_spawners: f64,
}

impl StockRecruitAdjoint {
    /// `is_corrected` says whether the recruits' factor was the bias correction.
    pub fn add(&mut self, recruits: &Recruits, adjoint: f64, is_corrected: bool) {
        self.log_r0 += adjoint * recruits.by_log_r0;
        self.steepness += adjoint * recruits.by_steepness;
        self.unfished_spawners += adjoint * recruits.by_unfished_spawners;
        if is_corrected {
            self.log_bias_correction += adjoint * recruits.by_log_correction;
        }
    }

    pub fn backward(&self, ids: &Recruitment, values: &[f64], gradient: &mut [f64]) {
        gradient[ids.log_r0] += self.log_r0;
        gradient[ids.sigma] += self.log_bias_correction * values[ids.sigma];
        if let Some(steepness) = ids.steepness {
            gradient[steepness] += self.steepness;
        }
    }
}
