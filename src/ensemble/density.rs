use crate::math::{exp_in_place, moments, padded_row, quantiles};
use serde::Serialize;

const POINTS: usize = 120;

/// A smooth picture of a sample's distribution.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Density {
    /// Evenly spaced values.
    pub x: Vec<f64>,
    /// The probability density at each.
    pub density: Vec<f64>,
}

impl Density {
    /// A Gaussian kernel on the logarithms, since these quantities are positive and skewed, with
    /// Silverman's bandwidth. It runs from 0 to a little past the 95th percentile, and is empty for
    /// a sample without spread.
    pub fn of(values: &[f64]) -> Self {
        let mut logs: Vec<f64> =
            values.iter().filter(|&&value| value > 0.0).map(|&value| libm::log(value)).collect();
        let [low, high, top] = quantiles(&mut logs, [0.25, 0.75, 0.95]);
        let width =
            0.9 * moments(&logs).1.min((high - low) / 1.34) * libm::pow(logs.len() as f64, -0.2);
        if width <= 1e-9 || width.is_nan() {
            return Self::default();
        }
        let end = 1.25 * libm::exp(top);
        let x: Vec<f64> = (1..=POINTS).map(|step| end * step as f64 / POINTS as f64).collect();
        let logs = padded_row(&logs, f64::INFINITY);
        let scale = 1.0 / (values.len() as f64 * width * std::f64::consts::TAU.sqrt());
        let mut heights = logs.clone();
        let density = x.iter().map(|&x| {
            let centre = libm::log(x);
            for (height, log) in heights.iter_mut().zip(&logs) {
                *height = -0.5 * ((log - centre) / width).powi(2);
            }
            exp_in_place(&mut heights);
            scale * heights.iter().sum::<f64>() / x
        });
        Self { density: density.collect(), x }
    }
}
