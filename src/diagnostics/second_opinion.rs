//! What simpler models make of a catch-age stock's data.

use super::Grade;
use super::failure::in_one_line;
use crate::assessment::production::{Stock, StockError};
use crate::assessment::{Assessment, Problem, Problems};
use crate::catch_curve::{Comparison, FleetCurves, catch_curves};
use crate::production;
use crate::results::{Results, Status};

/// A production model's status and catch curves' mortality, to set beside a catch-age fit's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SecondOpinion {
    /// The surplus production model.
    pub production: Result<ProductionOpinion, NoOpinion>,
    /// Of each fleet with age samples.
    pub catch_curves: Vec<FleetCurves>,
}

/// A production fit, beside the catch-age fit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProductionOpinion {
    /// The production model's.
    pub fit: production::Fit,
    /// How the assessment's data were converted; `None` for the stock's own ASPIC run.
    pub conversion: Option<Vec<Problem>>,
    /// The catch-age model's.
    pub status: Status,
    /// Each year's mean biomass, which is nearest to spawning time, over B_MSY.
    pub mean_b_ratios: Vec<f64>,
    /// The years in which only one of the models finds the stock overfished.
    pub disputed_overfished: Vec<i32>,
    /// The years in which only one of them finds overfishing.
    pub disputed_overfishing: Vec<i32>,
}

/// Why there is no production fit to compare.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum NoOpinion {
    /// The catch-age fit did not converge, or has no reference point.
    #[error("The catch-age model has no status to compare.")]
    NoStatus,
    /// The stock's ASPIC file is faulty.
    #[error("The production model could not be fitted: {}.", in_one_line(.0))]
    Unreadable(#[from] Problems),
    /// The data do not suit a production model.
    #[error("The production model could not be fitted: {0}.")]
    Unfit(#[from] StockError),
}

impl SecondOpinion {
    /// `values` and `results` are the catch-age fit's. Without an `aspic_run` of the stock's own,
    /// the production model takes the assessment's removals and indices.
    pub fn new(
        assessment: &Assessment,
        values: &[f64],
        results: &Results,
        aspic_run: Option<Result<Stock, Problems>>,
    ) -> Self {
        let status = results.status.clone().filter(|_| results.converged);
        let production = status.ok_or(NoOpinion::NoStatus).and_then(|status| {
            let Some(stock) = aspic_run else {
                let converted = production::in_weight(assessment, values);
                let opinion = ProductionOpinion::new(&converted.content, results, status)?;
                return Ok(ProductionOpinion { conversion: Some(converted.notes), ..opinion });
            };
            ProductionOpinion::new(&stock?, results, status)
        });
        Self { production, catch_curves: catch_curves(assessment, values, None) }
    }

    /// Of the production model, and of the catch curves.
    pub fn grades(&self) -> [Grade; 2] {
        let production = self.production.as_ref().map_or(Grade::Open, ProductionOpinion::grade);
        [production, Comparison::of(&self.catch_curves).into()]
    }
}

impl ProductionOpinion {
    fn new(stock: &Stock, results: &Results, status: Status) -> Result<Self, NoOpinion> {
        let fit = production::Fit::new(stock)?;
        let (catch_age, series) = (&results.series, &fit.results.series);
        let mean_b_ratios: Vec<f64> =
            series.mean_biomass.iter().map(|biomass| biomass / fit.results.b_msy).collect();
        let disputed = |ratios: &[f64], others: &[f64], limit: f64| {
            let differs = |&(year, &ratio): &(&i32, &f64)| {
                let at = series.year.iter().position(|known| known == year);
                at.is_some_and(|at| (ratio < limit) != (others[at] < limit))
            };
            catch_age.year.iter().zip(ratios).filter(differs).map(|(&year, _)| year).collect()
        };
        Ok(Self {
            disputed_overfished: disputed(&catch_age.ssb_ratio, &mean_b_ratios, fit.stock.msst),
            disputed_overfishing: disputed(&catch_age.f_ratio, &series.f_ratio, 1.0),
            fit,
            conversion: None,
            status,
            mean_b_ratios,
        })
    }

    /// It passes when both models give one status, and the production model has no warning.
    pub fn grade(&self) -> Grade {
        let (status, production) = (&self.status, &self.fit.results);
        let agree = (status.overfished, status.overfishing)
            == (production.status.overfished, production.status.overfishing);
        match production.has_status() {
            true => Grade::passed_if(agree && production.warnings.is_empty()),
            false => Grade::Open,
        }
    }
}
