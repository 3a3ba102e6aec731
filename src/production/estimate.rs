//! What one fit says of a stock.

use super::curve::{Curve, log_peak};
use super::descent::Solution;
use super::path::DYNAMIC;
use libm::exp;
use serde::{Deserialize, Serialize};

/// Biomass and yield are in the unit of the catch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The maximum sustainable yield.
    pub msy: f64,
    /// The carrying capacity.
    pub k: f64,
    /// The F that gives MSY.
    pub f_msy: f64,
    /// The biomass that gives MSY.
    pub b_msy: f64,
    /// The first year's biomass, as a share of K.
    pub b1_over_k: f64,
    /// `n` in the production function.
    pub exponent: f64,
    /// By index, in its first year.
    pub q: Vec<f64>,
    /// At the start of each year, and of the year after the last.
    pub biomass: Vec<f64>,
    /// By year.
    pub f: Vec<f64>,
}

impl Estimate {
    pub(super) fn new(Solution { logs, path, .. }: &Solution) -> Self {
        let (k, years) = (exp(path.log_k), path.steps.len() - 1);
        Self {
            msy: exp(logs[1]),
            k,
            f_msy: path.curve.rate / path.curve.exponent,
            b_msy: k * exp(log_peak(logs[3]).0),
            b1_over_k: exp(logs[0]),
            exponent: path.curve.exponent,
            q: logs[DYNAMIC..].iter().map(|&log_q| exp(log_q)).collect(),
            biomass: path.steps.iter().map(|step| k * step.start).collect(),
            f: path.steps[..years].iter().map(|step| step.f).collect(),
        }
    }

    /// The biomass that the last year left, over B_MSY.
    pub fn b_ratio(&self) -> f64 {
        self.biomass[self.f.len()] / self.b_msy
    }

    /// The last year's F over F_MSY.
    pub fn f_ratio(&self) -> f64 {
        self.f[self.f.len() - 1] / self.f_msy
    }

    /// The catch that would keep the stock at this biomass.
    pub fn production(&self, biomass: f64) -> f64 {
        self.k * self.curve().production(biomass / self.k)
    }

    pub(super) fn curve(&self) -> Curve {
        Curve::new(self.f_msy, self.exponent)
    }
}
