//! Numbers as the points of a chart.

use crate::chart::Point;
use std::borrow::Borrow;

pub fn as_numbers(years: &[i32]) -> Vec<f64> {
    years.iter().copied().map(f64::from).collect()
}

pub fn points(x: &[f64], y: &[f64]) -> Vec<Point> {
    x.iter().copied().zip(y.iter().copied()).collect()
}

/// Each value in its year, times a factor.
pub fn yearly(years: impl IntoIterator<Item: Borrow<i32>>, y: &[f64], factor: f64) -> Vec<Point> {
    let years = years.into_iter().map(|year| f64::from(*year.borrow()));
    years.zip(scaled(y, factor)).collect()
}

pub fn scaled(values: &[f64], factor: f64) -> Vec<f64> {
    values.iter().map(|value| value * factor).collect()
}
