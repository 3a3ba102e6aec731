//! The prior of a row of `parameters.csv`, for either model.

use super::parse::Cell;
use crate::assessment::{Domain, Prior, PriorShape};

/// `cell` gives the row's cell in a column, and `means` is for the shapes other than the beta.
pub fn read<'a>(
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
    if shape == PriorShape::Beta && sd * sd >= mean * (1.0 - mean) {
        cell("prior_sd").error("a beta prior with this mean cannot be so wide");
    }
    Some(Prior { shape, mean, sd })
}
