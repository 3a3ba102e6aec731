//! One normalised residual for each year of each index and each series of samples, and whether
//! their signs are random.

use super::{Grade, ObservedSeries, SampleSeries};
use crate::assessment::{Assessment, CompositionLikelihood, DataKind, LikelihoodTerm};
use crate::math::moments;
use crate::model::Model;
use serde::Serialize;

/// As in the likelihood.
const EPSILON: f64 = 1e-4;
/// With fewer years, not even two runs are unlikely at the 5% level.
const FEWEST_FOR_RUNS: usize = 8;
/// With fewer, a standard deviation says too little to set a weight by.
const FEWEST_FOR_SPREAD: usize = 4;

/// One series' misses, by year.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Residuals {
    /// As the likelihood's components are named.
    pub series: String,
    /// The same, as a type.
    #[serde(skip)]
    pub term: LikelihoodTerm,
    /// Whether its samples were made from a model.
    pub is_stand_in: bool,
    /// As the fit weighs it.
    pub weight: f64,
    /// Why reweighting leaves it alone, if it does.
    pub keeps_weight: Option<&'static str>,
    /// The years that have a residual.
    pub year: Vec<i32>,
    /// Observed less predicted, over the standard deviation that the likelihood assumes. Those of
    /// samples are of the mean age or length (Francis 2011, method TA1.8).
    pub normalized: Vec<f64>,
    /// Their standard deviation.
    pub sdnr: Option<f64>,
    /// `None` for a series too short to fail it.
    pub runs_test: Option<RunsTest>,
}

/// Whether the signs of some residuals are random.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RunsTest {
    /// Stretches of one sign.
    pub runs: usize,
    /// How many runs chance gives, on average.
    pub expected: f64,
    /// The chance of so few runs, or fewer.
    pub p: f64,
}

/// Of each series that counts in the objective, at `values`.
pub fn residuals(assessment: &Assessment, values: &[f64]) -> Vec<Residuals> {
    let mut model = Model::new(assessment);
    model.objective(values);
    let mut all = Vec::new();
    for ObservedSeries { fleet, weighting, years } in ObservedSeries::indices(assessment, &model) {
        let fleet = &assessment.fleets[fleet];
        let yearly = years.iter().map(|at| {
            (at.year, libm::log((at.observed + EPSILON) / (at.predicted + EPSILON)) / at.sd)
        });
        let term = LikelihoodTerm::Series(DataKind::Index, fleet.id.clone());
        let mut found = Residuals::new(term, weighting.weight, yearly);
        if fleet.index.iter().any(|index| !index.catchability.steps.is_empty()) {
            found.keeps_weight = Some("its catchability walks, and takes up the residuals");
        }
        all.extend((weighting.emphasis > 0.0).then_some(found));
    }
    for samples in SampleSeries::all(assessment, &model, values) {
        let series = samples.given;
        let yearly = samples.rows.iter().map(|row| (row.year, samples.mean_residual(row)));
        let term = LikelihoodTerm::Series(series.bins.kind(), samples.fleet.id.clone());
        let mut found = Residuals::new(term, series.weighting.weight, yearly);
        found.is_stand_in = series.is_stand_in;
        if series.is_stand_in {
            found.keeps_weight = Some("its samples are stand-ins");
        } else if matches!(series.likelihood, CompositionLikelihood::DirichletMultinomial { .. }) {
            found.keeps_weight = Some("its likelihood estimates its own weight");
        }
        all.extend((series.weighting.emphasis > 0.0).then_some(found));
    }
    all
}

impl Residuals {
    fn new(term: LikelihoodTerm, weight: f64, yearly: impl Iterator<Item = (i32, f64)>) -> Self {
        let (year, normalized): (Vec<i32>, Vec<f64>) =
            yearly.filter(|(_, residual)| residual.is_finite()).unzip();
        let sdnr = (year.len() >= FEWEST_FOR_SPREAD).then(|| moments(&normalized).1);
        Self {
            series: term.to_string(),
            term,
            is_stand_in: false,
            weight,
            keeps_weight: sdnr.is_none().then_some("it has too few years"),
            year,
            sdnr,
            runs_test: runs_test(&normalized),
            normalized,
        }
    }

    /// Whether it is of an index, and not of samples.
    pub fn is_index(&self) -> bool {
        self.term.data() == Some(DataKind::Index)
    }

    /// The SDNR that rightly weighted residuals exceed one time in twenty: the root of
    /// `χ²₀.₉₅/df`, by Wilson and Hilferty's approximation.
    pub fn highest_sdnr(&self) -> f64 {
        let variance = 2.0 / (9.0 * (self.year.len() as f64 - 1.0));
        (1.0 - variance + 1.644_853_6 * variance.sqrt()).powi(3).sqrt()
    }

    /// The SDNR, unless the samples are stand-ins, whose scatter is artificial.
    pub fn judged_sdnr(&self) -> Option<f64> {
        self.sdnr.filter(|_| !self.is_stand_in)
    }

    /// The runs test, on the same condition.
    pub fn judged_runs(&self) -> Option<RunsTest> {
        self.runs_test.filter(|_| !self.is_stand_in)
    }
}

impl RunsTest {
    /// The chance under which runs are too few to be random.
    pub const LEVEL: f64 = 0.05;

    /// Whether its chance is under the [`Self::LEVEL`].
    pub fn is_significant(&self) -> bool {
        self.p < Self::LEVEL
    }
}

/// Of the runs tests together. Among many series one may be significant by luck, so they fail
/// only under the level divided by their number (Bonferroni).
pub(super) fn grade(all: &[Residuals]) -> Grade {
    let tests = || all.iter().filter_map(Residuals::judged_runs);
    match tests().count() {
        0 => Grade::Open,
        count if tests().any(|test| test.p < RunsTest::LEVEL / count as f64) => Grade::Failed,
        _ => Grade::passed_if(!tests().any(|test| test.is_significant())),
    }
}

/// Wald and Wolfowitz's test, exact and one-sided: too few runs mean that the model is wrong in
/// one direction for years on end. `None` for a series too short to fail it.
pub fn runs_test(residuals: &[f64]) -> Option<RunsTest> {
    let signs: Vec<bool> = residuals.iter().filter(|r| **r != 0.0).map(|r| *r > 0.0).collect();
    if signs.len() < FEWEST_FOR_RUNS {
        return None;
    }
    let (count, runs) = (signs.len(), signs.chunk_by(|a, b| a == b).count());
    let above = signs.iter().filter(|&&sign| sign).count();
    let below = count - above;
    if runs == 1 {
        // One sign has only one order, so the signs are taken as tosses of a coin.
        let p = libm::pow(0.5, count as f64 - 1.0);
        return Some(RunsTest { runs, expected: (count as f64 + 1.0) / 2.0, p });
    }
    let ln_factorial = |n: usize| libm::lgamma(n as f64 + 1.0);
    let ln_choose = |n: usize, k: usize| match n.checked_sub(k) {
        Some(rest) => ln_factorial(n) - ln_factorial(k) - ln_factorial(rest),
        None => f64::NEG_INFINITY,
    };
    // The share of all orders that cut the two signs into these numbers of stretches.
    let share = |of_above: usize, of_below: usize| {
        let ways = ln_choose(above - 1, of_above - 1) + ln_choose(below - 1, of_below - 1);
        libm::exp(ways - ln_choose(count, above))
    };
    let chances = (2..=runs).map(|runs| {
        let (fewer, more) = (runs / 2, runs.div_ceil(2));
        share(fewer, more) + share(more, fewer)
    });
    let expected = 1.0 + 2.0 * (above * below) as f64 / count as f64;
    Some(RunsTest { runs, expected, p: chances.sum::<f64>().min(1.0) })
}
