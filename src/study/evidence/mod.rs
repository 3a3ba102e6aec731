//! What lies behind a status or a forecast: the trends of the indices, the ages of the fish, the
//! young ones, and the fish that fishing kills.

mod ages;
mod deaths;
mod indices;
mod outlook;

pub use ages::{Ages, Recruits, Sampled};
pub use deaths::{Death, Toll};
pub use indices::{Course, Index};
pub use outlook::Growth;

use super::status::{Estimates, Status};
use crate::diagnostics::FitDetail;

/// The numbers that explain a status.
pub struct Evidence {
    /// Those that count in the fit; the ones that reach latest come first.
    pub indices: Vec<Index>,
    pub toll: Toll,
    /// These three are a catch-age model's. The deaths are the largest first.
    pub ages: Option<Ages>,
    pub recruits: Option<Recruits>,
    pub deaths: Vec<Death>,
    /// A production model's.
    pub growth: Option<Growth>,
}

impl Estimates<'_> {
    /// `status` is its own.
    pub fn evidence(&self, status: &Status) -> Evidence {
        let stock = &status.stock.history;
        match *self {
            Self::CatchAge { assessment, results, .. } => {
                let fit = FitDetail::new(assessment, results);
                Evidence {
                    indices: Index::of_catch_age(&fit, stock),
                    toll: Toll::of_catch_age(&fit),
                    ages: Ages::new(&fit),
                    recruits: Recruits::new(assessment, results),
                    deaths: Death::all(&fit, status.fishing.years),
                    growth: None,
                }
            }
            Self::Production { fit, .. } => Evidence {
                indices: Index::of_production(fit, stock),
                toll: Toll::of_production(fit),
                ages: None,
                recruits: None,
                deaths: Vec::new(),
                growth: Some(Growth::past(fit)),
            },
        }
    }
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
    sum / count
}
