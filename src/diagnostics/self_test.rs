//! The self-test: data are drawn from the base fit, with the errors that its likelihood assumes,
//! and fitted again. A model that is consistent with itself gets its own answer back.

use super::{Attempt, Grade, Run, RunStatus, Tally};
use crate::assessment::{Assessment, CompositionLikelihood};
use crate::math::quantiles;
use crate::model::Model;
use crate::random::{Purpose, beta, lognormal, multinomial, stream};
use indexmap::IndexMap;
use rand::Rng;
use serde::Serialize;

/// The errors of the refits, where the base fit is the truth.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SelfTest<'a> {
    /// How far its jobs have got.
    pub runs: Tally,
    /// Under the keys of a status, with `ssb` for the last year's and `r0`.
    pub bias: IndexMap<&'static str, Bias>,
    /// From the first year.
    pub ssb_by_year: Vec<Bias>,
    /// One for each set of drawn data.
    #[serde(skip)]
    pub refits: Vec<Attempt<'a>>,
}

/// The spread of `refit/truth − 1`.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Bias {
    /// The middle error.
    pub median: f64,
    /// The 5th percentile.
    pub p5: f64,
    /// The 95th percentile.
    pub p95: f64,
    /// Whether more refits err to one side than chance allows: a sign test at the 5% level.
    pub is_clear: bool,
}

pub(super) fn draw(assessment: &Assessment, values: &[f64], seed: u64, index: usize) -> Assessment {
    let random = &mut stream(seed, Purpose::SelfTest, index);
    let (mut drawn, mut model) = (assessment.clone(), Model::new(assessment));
    model.objective(values);
    let (mut removal_fits, mut index_fits) = (model.removal_fits(), model.index_fits());
    for fleet in &mut drawn.fleets {
        if let Some(series) = &mut fleet.removals {
            let fished = series.years.iter_mut().filter(|removal| removal.dead() > 0.0);
            for (removal, fit) in fished.zip(&mut removal_fits) {
                let error = lognormal(removal.observed.cv / series.weighting.weight, random);
                removal.observed.value = error * fit.predicted / removal.release_mortality;
            }
        }
        if let Some(index) = &mut fleet.index {
            for (seen, fit) in index.years.iter_mut().zip(&mut index_fits) {
                seen.value = fit.predicted * lognormal(seen.cv / index.weighting.weight, random);
            }
        }
    }
    let samples = drawn.fleets.iter_mut().flat_map(|fleet| &mut fleet.compositions);
    for (position, series) in samples.enumerate() {
        for (index, row) in series.rows.iter_mut().enumerate() {
            let shares = &mut row.proportions;
            let bins = shares.len();
            shares.copy_from_slice(&model.predicted_composition(position, index)[..bins]);
            let size = match series.likelihood {
                CompositionLikelihood::DirichletMultinomial { log_theta } => {
                    dirichlet(shares, row.sample_size * libm::exp(values[log_theta]), random);
                    row.sample_size
                }
                CompositionLikelihood::Multinomial => row.sample_size * series.weighting.weight,
                // It describes no way of sampling, and takes its variances from the observed
                // shares, which a handful of fish would make nothing like the real ones.
                CompositionLikelihood::RobustMultinomial => row.fish,
            };
            multinomial(shares, size, random);
        }
    }
    drawn
}

/// Replaces shares by a Dirichlet draw about them, as a chain of betas.
fn dirichlet(shares: &mut [f64], concentration: f64, random: &mut impl Rng) {
    let mut left = 1.0;
    for bin in 0..shares.len() {
        let rest: f64 = shares[bin..].iter().sum();
        let mean = if rest > 0.0 { shares[bin] / rest } else { 0.0 };
        let sd = (mean * (1.0 - mean) / (concentration * rest + 1.0)).sqrt();
        let taken = if sd > 1e-9 { beta(mean, sd, random).unwrap_or(mean) } else { mean };
        shares[bin] = left * taken;
        left -= shares[bin];
    }
}

impl Bias {
    fn of(errors: impl Iterator<Item = f64>) -> Option<Self> {
        let mut errors: Vec<f64> = errors.filter(|error| error.is_finite()).collect();
        let signs = errors.iter().filter(|error| **error != 0.0).map(|error| error.signum());
        let (lead, count) = (signs.sum::<f64>().abs(), errors.len() as f64);
        let [p5, median, p95] = quantiles(&mut errors, [0.05, 0.5, 0.95]);
        (count > 0.0).then(|| Self { median, p5, p95, is_clear: lead - 1.0 > 1.96 * count.sqrt() })
    }

    fn is_gross(&self) -> bool {
        self.is_clear && self.median.abs() > SelfTest::LIMITS[1]
    }
}

impl<'a> SelfTest<'a> {
    /// Of a median error: the first calls for care, and the second fails if it is clear.
    pub const LIMITS: [f64; 2] = [0.1, 0.2];
    /// Fewer get no grade.
    pub const FEWEST_REFITS: usize = 10;

    pub(super) fn new(base: &Run, refits: Vec<Attempt<'a>>) -> Self {
        let bias = |of: &dyn Fn(&Run) -> Option<f64>| {
            let (truth, runs) = (of(base)?, refits.iter().filter_map(|attempt| attempt.run()));
            Bias::of(runs.filter_map(|run| Some(of(run)? / truth - 1.0)))
        };
        let point = base.status.as_ref().map(|status| &status.reference_point);
        let is_alike = |status: &&RunStatus| Some(&status.reference_point) == point;
        let of_status = |field: fn(&RunStatus) -> f64| {
            bias(&|run| run.status.as_ref().filter(is_alike).map(field))
        };
        let all = [
            ("ssb", bias(&|run| Some(run.last_ssb()))),
            ("ssb_ratio", of_status(|status| status.ssb_ratio)),
            ("f_ratio", of_status(|status| status.f_ratio)),
            ("f_reference", of_status(|status| status.f_reference)),
            ("ssb_reference", of_status(|status| status.ssb_reference)),
            ("yield_reference", of_status(|status| status.yield_reference)),
            ("r0", bias(&|run| Some(run.r0))),
        ];
        let of_year = |year: usize| bias(&|run| run.series.ssb.get(year).copied());
        let ssb_by_year = (0..base.series.ssb.len()).map_while(of_year).collect();
        let bias = all.into_iter().filter_map(|(key, bias)| Some((key, bias?))).collect();
        Self { runs: Tally::of(&refits), bias, ssb_by_year, refits }
    }

    /// The entries of `bias` that are graded: the last year's spawning stock and the two ratios.
    pub fn judged(&self) -> impl Iterator<Item = (&'static str, Bias)> {
        let keys = ["ssb", "ssb_ratio", "f_ratio"].into_iter();
        keys.filter_map(|key| Some((key, *self.bias.get(key)?)))
    }

    /// The position of the year, before the last, whose spawning stock has the worst gross error.
    pub fn worst_earlier_year(&self) -> Option<usize> {
        let errors = self.ssb_by_year.iter().enumerate().rev().skip(1);
        let gross = errors.filter(|(_, bias)| bias.is_gross());
        Some(gross.max_by(|a, b| a.1.median.abs().total_cmp(&b.1.median.abs()))?.0)
    }

    /// By the [`Self::LIMITS`]. A gross error in an earlier year only calls for care.
    pub fn grade(&self) -> Grade {
        let is_rough = self.judged().any(|(_, bias)| bias.median.abs() > Self::LIMITS[0]);
        match self.judged().any(|(_, bias)| bias.is_gross()) {
            _ if self.runs.converged() < Self::FEWEST_REFITS => Grade::Open,
            true => Grade::Failed,
            false => Grade::passed_if(!is_rough && self.worst_earlier_year().is_none()),
        }
    }
}
