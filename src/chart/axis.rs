//! Tick marks at round numbers.

use super::Axis;
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::{RangedCoordf64, RangedCoordi32};

impl Axis {
    /// At most `most` ticks, with their labels.
    pub(super) fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        if self.is_years {
            let whole = self.from.ceil() as i32..self.to.floor() as i32;
            let round = |most| RangedCoordi32::from(whole.clone()).key_points(most);
            let mut years = round(most.max(3));
            // One year alone gives no scale, so every other one of the next finer step stands in.
            if years.len() < 2 {
                let finer = round(2 * most.max(3));
                years = finer
                    .iter()
                    .copied()
                    .step_by(finer.len().div_ceil(most.max(3)).max(1))
                    .collect();
            }
            return years.into_iter().map(|year| (f64::from(year), year.to_string())).collect();
        }
        // Plotters would search without end for the round numbers of such a range.
        if !(self.to - self.from).is_normal() || self.to - self.from < 1e-12 * self.to.abs() {
            return Vec::new();
        }
        let values = RangedCoordf64::from(self.from..self.to).key_points(most.max(4));
        let step = values.get(1).map_or(self.to - self.from, |second| second - values[0]);
        let (divisor, suffix) = match self.to.max(-self.from) {
            1e12.. => (1e12, "T"),
            1e9.. => (1e9, "B"),
            1e6.. => (1e6, "M"),
            1e4.. => (1e3, "k"),
            _ => (1.0, ""),
        };
        let decimals = (-libm::log10(step / divisor) - 1e-9).ceil().clamp(0.0, 12.0) as usize;
        let tick = |value: f64| match value.abs() < 1e-6 * step {
            true => (0.0, "0".to_owned()),
            false => (value, format!("{:.decimals$}{suffix}", value / divisor).replace('-', "−")),
        };
        values.into_iter().map(tick).collect()
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        ((value - self.from) / (self.to - self.from)).clamp(0.0, 1.0)
    }
}
