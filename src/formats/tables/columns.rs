//! The columns that the catch-age and the production model read alike.

use super::parse::{Cell, Row};
use crate::assessment::{Domain, Prior, PriorShape};

/// Of removals or an index.
pub const VALUE: Domain = Domain::Between(0.0, 1e15);
/// Larger CVs are percentages typed by mistake.
pub const CV: Domain = Domain::Between(1e-6, 4.0);
/// What BAM and its kin write for a year without an index.
const MISSING_CODES: [f64; 4] = [-99.0, -999.0, -9999.0, -99999.0];

#[derive(Debug, thiserror::Error)]
pub enum BadBounds {
    #[error("the lower bound, {0}, must be below the upper, {1}")]
    Crossed(f64, f64),
    #[error("the starting value {0} is outside its bounds, {1} to {2}")]
    Start(f64, f64, f64),
}

pub fn index_value(row: Row) -> Option<f64> {
    let cell = row.cell("value");
    if cell.number(Domain::Any).filter(|value| !MISSING_CODES.contains(value))? == 0.0 {
        cell.note("an index of 0 has no logarithm, so this year is taken as missing");
    }
    cell.number(VALUE)
}

/// `cell` gives the row's cell in a column, and `means` is for the shapes other than the beta.
pub fn prior<'a>(
    cell: impl Fn(&'static str) -> Cell<'a>,
    means: impl Fn(PriorShape) -> Domain,
    sds: Domain,
) -> Option<Prior> {
    if cell("prior").is_empty() || cell("prior").is("none") {
        cell("prior_mean").unused("no prior is named");
        return None;
    }
    let shape = cell("prior").keyword()?;
    let means = if shape == PriorShape::Beta { Domain::SHARE } else { means(shape) };
    let mean = cell("prior_mean").required().number(means);
    let (mean, sd) = mean.zip(cell("prior_sd").required().number(sds))?;
    let is_too_wide = shape == PriorShape::Beta && sd * sd >= mean * (1.0 - mean);
    cell("prior_sd").error_if(is_too_wide, "a beta prior with this mean cannot be so wide");
    Some(Prior { shape, mean, sd })
}
