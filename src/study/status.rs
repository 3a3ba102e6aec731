//! How a stock stands, in terms that every kind of model shares.

use crate::assessment::{Assessment, Read, Years};
use crate::ensemble::{EnsembleSummary, Spread};
use crate::math::lognormal_interval;
use crate::production::{self, Intervals};
use crate::results::Results;
use crate::simulate::Truth;
use std::rc::Rc;

/// Fewer kept refits would make ranges that jump about.
pub(crate) const FEWEST_FOR_RANGES: usize = 20;

/// A stock's size against its target, and its fishing against its limit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Status {
    /// The spawning stock, or a production model's biomass. It is adverse when overfished.
    pub stock: Ratio,
    /// Fishing pressure. It is adverse when there is overfishing.
    pub fishing: Ratio,
    /// The two ratios in each refit that was kept.
    pub refits: Vec<(f64, f64)>,
}

/// A quantity over its benchmark.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ratio {
    /// The value that status is judged on.
    pub value: f64,
    /// The years that it stands for.
    pub years: Years,
    /// The value at which the verdict changes.
    pub threshold: f64,
    /// Whether it is on the wrong side of that.
    pub is_adverse: bool,
    /// Its likely range: from the refits or, until there are enough, from the standard errors.
    pub range: Option<[f64; 2]>,
    /// The share of the refits that are adverse.
    pub chance: Option<f64>,
    /// Its value in each year.
    pub history: Trajectory,
    /// The same, as it truly was in a simulated stock.
    pub truth: Option<Vec<f64>>,
}

/// A quantity by year.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trajectory {
    /// The year of the first value.
    pub first_year: i32,
    /// Estimates, or a projection's medians.
    pub values: Vec<f64>,
    /// Their likely range.
    pub band: Option<Band>,
}

/// A likely range by year.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Band {
    /// Its lower ends.
    pub low: Vec<f64>,
    /// Its upper ends.
    pub high: Vec<f64>,
    /// How much it holds.
    pub percent: u8,
}

/// A fit of either kind, with the statistics of its refits so far.
#[derive(Clone)]
pub(crate) enum Estimates<'a> {
    CatchAge {
        assessment: &'a Assessment,
        results: &'a Results,
        ensemble: Option<Rc<EnsembleSummary>>,
        truth: Option<&'a Truth>,
    },
    Production {
        fit: &'a production::Fit,
        intervals: Option<Rc<Intervals>>,
        read: Option<&'a Read<production::Stock>>,
    },
}

impl Ratio {
    /// Whether its likely range lies on both sides of the threshold.
    pub fn is_close_call(&self) -> bool {
        self.range.is_some_and(|[low, high]| low < self.threshold && self.threshold < high)
    }
}

impl Band {
    pub(crate) fn new(low: &[f64], high: &[f64], percent: u8) -> Self {
        Self { low: low.to_vec(), high: high.to_vec(), percent }
    }
}

impl Trajectory {
    pub(crate) fn new(first_year: i32, values: &[f64], band: Option<Band>) -> Self {
        Self { first_year, values: values.to_vec(), band }
    }

    /// Its value in a year, if it has one.
    pub fn at(&self, year: i32) -> Option<f64> {
        self.values.get(usize::try_from(year - self.first_year).ok()?).copied()
    }

    /// The mean of the values that it has in these years.
    pub fn mean(&self, years: Years) -> f64 {
        let dated = (self.first_year..).zip(&self.values);
        let within = dated.filter(|(year, _)| years.contains(*year)).map(|(_, value)| value);
        within.clone().sum::<f64>() / within.count() as f64
    }
}

impl Estimates<'_> {
    /// The ensemble, once enough of it is kept to give ranges.
    pub fn firm_ensemble(&self) -> Option<&EnsembleSummary> {
        let Self::CatchAge { ensemble, .. } = self else { return None };
        ensemble.as_deref().filter(|ensemble| ensemble.kept >= FEWEST_FOR_RANGES)
    }

    /// What is amiss with the refits, however few were kept.
    pub fn refit_warnings(&self) -> Vec<String> {
        let Self::CatchAge { ensemble: Some(ensemble), .. } = self else { return Vec::new() };
        ensemble.warnings.clone()
    }

    /// Where the search ended, which is an estimate only if it converged.
    pub fn status(&self) -> Option<Status> {
        let ensemble = self.firm_ensemble();
        match self {
            Self::CatchAge { results, truth, .. } => of_catch_age(results, ensemble, *truth),
            Self::Production { fit, intervals, .. } => {
                Some(of_production(fit, intervals.as_deref()))
            }
        }
    }
}

fn of_catch_age(
    results: &Results,
    ensemble: Option<&EnsembleSummary>,
    truth: Option<&Truth>,
) -> Option<Status> {
    let (status, reference) = results.status.as_ref().zip(results.levels.reference.as_ref())?;
    let (series, last) = (&results.series, *results.series.year.last()?);
    let history = |key: &str, values: &[f64], errors: Option<&Vec<f64>>| {
        let of_refits =
            ensemble.map(|all| Band::new(&all.series[key].p5, &all.series[key].p95, 90));
        let of_errors = errors.map(|errors| {
            let ends = values.iter().zip(errors).map(|(&at, &error)| lognormal_interval(at, error));
            let (low, high) = ends.unzip();
            Band { low, high, percent: 95 }
        });
        Trajectory::new(series.year[0], values, of_refits.or(of_errors))
    };
    let range = |value: f64, error: Option<f64>, spread: Option<Spread>| {
        let of_error = error.filter(|error| error.is_finite());
        let of_error = of_error.map(|error| lognormal_interval(value, error).into());
        spread.map(|spread| [spread.p5, spread.p95]).or(of_error)
    };
    let (errors, yearly) =
        (results.status_standard_errors, results.series_standard_errors.as_ref());
    let spreads = ensemble.map(|ensemble| &ensemble.status);
    let known = truth.and_then(|truth| Some((truth, truth.benchmarks.reference.as_ref()?.level)));
    let over = |values: &[f64], level: f64| values.iter().map(|value| value / level).collect();
    let stock = Ratio {
        value: status.ssb_ratio,
        years: Years { first: last, last },
        threshold: reference.threshold,
        is_adverse: status.overfished,
        range: range(status.ssb_ratio, errors.map(|e| e.ssb_ratio), spreads.map(|s| s.ssb_ratio)),
        chance: spreads.map(|all| all.p_overfished),
        history: history("ssb_ratio", &series.ssb_ratio, yearly.map(|all| &all.ssb_ratio)),
        truth: known.map(|(truth, level)| over(&truth.ssb, level.ssb)),
    };
    let fishing = Ratio {
        value: status.f_ratio,
        years: results.levels.current_years,
        threshold: 1.0,
        is_adverse: status.overfishing,
        range: range(status.f_ratio, errors.map(|e| e.f_ratio), spreads.map(|s| s.f_ratio)),
        chance: spreads.map(|all| all.p_overfishing),
        history: history("f_ratio", &series.f_ratio, yearly.map(|all| &all.f_ratio)),
        truth: known.map(|(truth, level)| over(&truth.f, level.f)),
    };
    Some(Status { stock, fishing, refits: ensemble.map_or(Vec::new(), |all| all.cloud.clone()) })
}

/// Its biomass is that at the end of each year.
fn of_production(fit: &production::Fit, intervals: Option<&Intervals>) -> Status {
    let (status, Years { first, last }) = (fit.results.status, fit.stock.years);
    let band =
        |ends: &production::Band| Band::new(&ends.low, &ends.high, fit.stock.interval_percent);
    let biomass = Vec::from_iter(fit.estimate.biomass.iter().map(|b| b / fit.estimate.b_msy));
    let stock = Ratio {
        value: status.b_ratio,
        years: Years { first: last, last },
        threshold: status.msst,
        is_adverse: status.overfished,
        range: intervals.map(|all| all.intervals["b_ratio"].percentile),
        chance: intervals.map(|all| all.p_overfished),
        history: Trajectory::new(first - 1, &biomass, intervals.map(|all| band(&all.b_ratio))),
        truth: None,
    };
    let yearly = &fit.results.series.f_ratio;
    let fishing = Ratio {
        value: status.f_ratio,
        threshold: 1.0,
        is_adverse: status.overfishing,
        range: intervals.map(|all| all.intervals["f_ratio"].percentile),
        chance: intervals.map(|all| all.p_overfishing),
        history: Trajectory::new(first, yearly, intervals.map(|all| band(&all.f_ratio))),
        ..stock.clone()
    };
    Status { stock, fishing, refits: intervals.map_or(Vec::new(), |all| all.cloud.clone()) }
}
