//! What an ensemble is of, and each trial's data and inputs.

use crate::assessment::{Assessment, Distribution, Observation, Opened, Uncertainty};
use crate::random::{Purpose, beta, lognormal, multinomial, normal, stream};
use libm::exp;
use rand::{Rng, RngExt};

const MOST_REJECTIONS: usize = 1_000_000;

/// What decides every trial: trial `i` depends on this and on `i` alone.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// The stock, with its real data.
    pub assessment: Assessment,
    /// The inputs that each trial draws.
    pub uncertainty: Vec<Uncertainty>,
    /// Every parameter of the base fit.
    pub base: Vec<f64>,
    /// Of every draw.
    pub seed: u64,
}

impl Recipe {
    /// Draws nothing from an `uncertainty.csv` that could not be read; check that first.
    pub fn new(opened: &Opened, base: Vec<f64>, seed: u64) -> Self {
        let uncertainty =
            opened.uncertainty.as_ref().map_or(Vec::new(), |table| table.content.clone());
        Self { assessment: opened.assessment.clone(), uncertainty, base, seed }
    }

    /// The assessment that a trial fits, and its draw for each row of uncertainty.
    /// `None` if a draw could not be made.
    pub fn draw(&self, index: usize) -> Option<(Assessment, Vec<f64>)> {
        let (mut assessment, mut random) =
            (self.assessment.clone(), stream(self.seed, Purpose::Trial, index));
        bootstrap(&mut assessment, &mut random);
        let draws = self.draw_inputs(&mut random)?;
        Some((self.with_draws(assessment, &draws)?, draws))
    }

    pub(super) fn draw_inputs(&self, random: &mut impl Rng) -> Option<Vec<f64>> {
        self.uncertainty.iter().map(|row| draw_within(row, random)).collect()
    }

    pub(super) fn with_draws(&self, mut stock: Assessment, draws: &[f64]) -> Option<Assessment> {
        let rows = self.uncertainty.iter().zip(draws);
        let drawn =
            rows.flat_map(|(row, &value)| row.quantities.iter().map(move |name| (&**name, value)));
        stock.set_draws(drawn).ok().map(|()| stock)
    }
}

fn bootstrap(assessment: &mut Assessment, random: &mut impl Rng) {
    for fleet in &mut assessment.fleets {
        let removals = fleet.removals.iter_mut().flat_map(|series| &mut series.years);
        let index = fleet.index.iter_mut().flat_map(|index| &mut index.years);
        let observations = removals.map(|removal| &mut removal.observed).chain(index);
        for Observation { value, bootstrap_cv: cv, .. } in observations {
            // The factor's mean is 1.
            *value *= lognormal(*cv, random) / (1.0 + *cv * *cv).sqrt();
        }
        for row in fleet.compositions.iter_mut().flat_map(|series| &mut series.rows) {
            multinomial(&mut row.proportions, row.fish, random);
        }
    }
}

fn draw_within(row: &Uncertainty, random: &mut impl Rng) -> Option<f64> {
    let draw = || match row.distribution {
        Distribution::Uniform => Some(row.lower + (row.upper - row.lower) * random.random::<f64>()),
        Distribution::Normal { mean, sd } => Some(mean + sd * normal(random)),
        Distribution::Lognormal { median, log_sd: sd } => Some(median * exp(sd * normal(random))),
        Distribution::Beta { mean, sd } => beta(mean, sd, random),
    };
    let is_within = |&value: &f64| row.lower < value && value < row.upper;
    std::iter::from_fn(draw).take(MOST_REJECTIONS).find(is_within)
}
