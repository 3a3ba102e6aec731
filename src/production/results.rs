//! Everything that a fit says, in the shape of `otolith production --json`.

use super::descent::Solution;
use super::objective::Misfit;
use super::path::DYNAMIC;
use super::{Combined, Estimate, Index, Loss, Stock};
use crate::assessment::Keyword;
use crate::math::moments;
use indexmap::IndexMap;
use libm::{exp, log};
use serde::Serialize;

/// An estimate within this share of a bound is at it.
const NEAR_BOUND: f64 = 1e-3;

/// Biomass and yield are in `unit`, the unit of the catch.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Results {
    /// The stock's.
    pub name: String,
    /// Whether it reached an optimum that takes every catch.
    pub converged: bool,
    /// The word of its [`Shape`](super::Shape).
    pub shape: &'static str,
    /// The word of its [`Loss`].
    pub loss: &'static str,
    /// What was minimised.
    pub objective: f64,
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
    /// `None` if the input does not say.
    pub unit: Option<&'static str>,
    /// At the end of the last year.
    pub status: Status,
    /// The estimates by year.
    pub series: Series,
    /// Those that entered the fit.
    pub indices: Vec<IndexFit>,
    /// Between the indices as they were given.
    pub correlations: Vec<Correlation>,
    /// The index that they were made into, if they were.
    pub combined: Option<Combined>,
    /// By name, fixed ones included.
    pub parameters: IndexMap<String, f64>,
    /// The names of the estimates that a bound holds.
    pub at_bound: Vec<String>,
    /// The years whose catch the stock could not supply.
    pub shortfall_years: Vec<i32>,
    /// The range of the biomass, as a share of K.
    pub contrast: f64,
    /// How many searches were made.
    pub starts: usize,
    /// How many of them reached this optimum.
    pub starts_at_optimum: usize,
    /// Reasons to doubt the status, which belong beside it.
    pub warnings: Vec<String>,
    /// Each warning's cause in a few words.
    pub causes: Vec<&'static str>,
    /// Whether every index is flat, so that the status is no estimate at all.
    pub is_uninformative: bool,
}

/// Where the stock stands against its benchmarks.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Status {
    /// The biomass at the end of the last year, over B_MSY.
    pub b_ratio: f64,
    /// The last year's F over F_MSY.
    pub f_ratio: f64,
    /// Whether `b_ratio` is under `msst`.
    pub overfished: bool,
    /// Whether `f_ratio` is over 1.
    pub overfishing: bool,
    /// The `b_ratio` below which the stock is overfished.
    pub msst: f64,
}

/// A fit's estimates by year.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Series {
    /// The calendar years.
    pub year: Vec<i32>,
    /// At the start of the year.
    pub biomass: Vec<f64>,
    /// Averaged over the year.
    pub mean_biomass: Vec<f64>,
    /// Fishing mortality.
    pub f: Vec<f64>,
    /// The biomass at the start of the year, over B_MSY.
    pub b_ratio: Vec<f64>,
    /// F over F_MSY.
    pub f_ratio: Vec<f64>,
    /// As it was given.
    pub catch: Vec<f64>,
    /// Less than that where F reached its cap.
    pub catch_taken: Vec<f64>,
}

/// An index after its lag, and at the catchability of its first year.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct IndexFit {
    /// Its id.
    pub index: String,
    /// As it is shown to readers.
    pub name: String,
    /// Its catchability.
    pub q: f64,
    /// Its weighted sum of squared or absolute residuals.
    pub loss: f64,
    /// Those that its values speak of.
    pub year: Vec<i32>,
    /// In the index's unit.
    pub observed: Vec<f64>,
    /// `q` times the biomass.
    pub predicted: Vec<f64>,
    /// `ln(observed/predicted)`.
    pub residual: Vec<f64>,
}

/// Of two indices, over the years that they share.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Correlation {
    /// Their names.
    pub between: [String; 2],
    /// How many they share.
    pub years: usize,
    /// Pearson's; NaN if either is constant.
    pub r: f64,
}

impl Results {
    /// Whether the status is an estimate, and not only where a search stopped.
    pub fn has_status(&self) -> bool {
        self.converged && !self.is_uninformative
    }

    /// Without what comes of the other searches, of the indices as they were given, or of doubts.
    pub(super) fn new(misfit: &Misfit, solution: &Solution, estimate: &Estimate) -> Self {
        let (stock, steps) = (misfit.stock, &solution.path.steps[..estimate.f.len()]);
        let Estimate { msy, k, f_msy, b_msy, b1_over_k, exponent, .. } = *estimate;
        let (b_ratio, f_ratio) = (estimate.b_ratio(), estimate.f_ratio());
        let (overfished, overfishing) = (b_ratio < stock.msst, f_ratio > 1.0);
        let biomass = &estimate.biomass[..steps.len()];
        let names = stock.parameters().into_iter().map(|(name, _)| name);
        let named = names.zip(&misfit.parameters).zip(&solution.logs).enumerate();
        let has_terms = |slot| misfit.terms.iter().any(|term| DYNAMIC + term.index == slot);
        let used = named.filter(|&(slot, _)| slot < DYNAMIC || has_terms(slot));
        let (mut parameters, mut at_bound) = (IndexMap::new(), Vec::new());
        for (_, ((name, parameter), &value)) in used {
            let is_near = |bound: f64| (value - log(bound)).abs() < NEAR_BOUND;
            if parameter.estimate && (is_near(parameter.lower) || is_near(parameter.upper)) {
                at_bound.push(name.clone());
            }
            parameters.insert(name, if parameter.estimate { exp(value) } else { parameter.value });
        }
        let capped = stock.years.iter().zip(steps).filter(|(_, step)| step.is_capped);
        let (least, most) = (estimate.biomass.iter())
            .fold((f64::INFINITY, 0.0), |(least, most), &b| (b.min(least), b.max(most)));
        Self {
            name: stock.name.clone(),
            converged: solution.converged && capped.clone().next().is_none(),
            shape: stock.shape().word(),
            loss: stock.loss.word(),
            objective: solution.objective,
            msy,
            k,
            f_msy,
            b_msy,
            b1_over_k,
            exponent,
            unit: stock.unit.map(Keyword::word),
            status: Status { b_ratio, f_ratio, overfished, overfishing, msst: stock.msst },
            series: Series {
                year: stock.years.iter().collect(),
                biomass: biomass.to_vec(),
                mean_biomass: steps.iter().map(|step| k * step.mean).collect(),
                f: estimate.f.clone(),
                b_ratio: biomass.iter().map(|biomass| biomass / b_msy).collect(),
                f_ratio: estimate.f.iter().map(|f| f / f_msy).collect(),
                catch: stock.catch.clone(),
                catch_taken: steps.iter().map(|step| k * step.mean * step.f).collect(),
            },
            indices: index_fits(misfit, solution),
            correlations: Vec::new(),
            combined: None,
            parameters,
            at_bound,
            shortfall_years: capped.map(|(year, _)| year).collect(),
            contrast: (most - least) / k,
            starts: 0,
            starts_at_optimum: 0,
            warnings: Vec::new(),
            causes: Vec::new(),
            is_uninformative: false,
        }
    }
}

fn index_fits(misfit: &Misfit, Solution { logs, path, .. }: &Solution) -> Vec<IndexFit> {
    let stock = misfit.stock;
    let fits = misfit.terms.chunk_by(|a, b| a.index == b.index).map(|terms| {
        let (index, log_q) = (&stock.indices[terms[0].index], logs[DYNAMIC + terms[0].index]);
        let predicted = terms.iter().map(|term| log_q + Misfit::biomass(term, path).0);
        let residual = terms.iter().zip(predicted.clone()).map(|(term, at)| term.log_value - at);
        let size = |r: f64| if stock.loss == Loss::AbsoluteValues { r.abs() } else { r * r };
        IndexFit {
            index: index.id.clone(),
            name: index.name.clone(),
            q: exp(log_q),
            loss: terms.iter().zip(residual.clone()).map(|(term, r)| term.weight * size(r)).sum(),
            year: index.used(stock.years).map(|reading| reading.year).collect(),
            observed: index.used(stock.years).map(|reading| reading.value).collect(),
            residual: residual.collect(),
            predicted: predicted.map(exp).collect(),
        }
    });
    fits.collect()
}

/// Pearson's; NaN if either series is constant.
pub(super) fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let ((mean_a, sd_a), (mean_b, sd_b)) = (moments(a), moments(b));
    let products: f64 = a.iter().zip(b).map(|(a, b)| (a - mean_a) * (b - mean_b)).sum();
    let varies = sd_a > 1e-12 * mean_a.abs() && sd_b > 1e-12 * mean_b.abs();
    if varies { products / ((a.len() as f64 - 1.0) * sd_a * sd_b) } else { f64::NAN }
}

/// Of each pair of indices that share three years or more.
pub(super) fn correlations(stock: &Stock) -> Vec<Correlation> {
    let pair = |a: &Index, b: &Index| {
        let other = |year| b.used(stock.years).find(|other| other.year == year);
        let shared = a.used(stock.years).filter_map(|at| Some((at.value, other(at.year)?.value)));
        let (first, second): (Vec<f64>, Vec<f64>) = shared.unzip();
        let (between, years) = ([a.name.clone(), b.name.clone()], first.len());
        (years >= 3).then(|| Correlation { between, years, r: correlation(&first, &second) })
    };
    let later = |(at, a)| stock.indices[at + 1..].iter().filter_map(move |b| pair(a, b));
    stock.indices.iter().enumerate().flat_map(later).collect()
}

impl IndexFit {
    /// The root mean square of its residuals.
    pub(crate) fn typical_miss(&self) -> f64 {
        let squares: f64 = self.residual.iter().map(|miss| miss * miss).sum();
        (squares / self.residual.len() as f64).sqrt()
    }
}
