//! Numbers as the points of a chart.

use crate::chart::Point;

pub fn as_numbers(years: &[i32]) -> Vec<f64> {
    years.iter().copied().map(f64::from).collect()
}

pub fn points(x: &[f64], y: &[f64]) -> Vec<Point> {
    x.iter().copied().zip(y.iter().copied()).collect()
}

/// Each value in its year, times a factor.
pub fn yearly(years: impl IntoIterator<Item = i32>, values: &[f64], factor: f64) -> Vec<Point> {
    years.into_iter().zip(values).map(|(year, value)| (year.into(), value * factor)).collect()
}

pub fn percent(shares: &[f64]) -> Vec<f64> {
    shares.iter().map(|share| 100.0 * share).collect()
}
