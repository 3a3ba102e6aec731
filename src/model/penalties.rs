//! The terms of the objective that involve parameters alone. Each adds its own gradient.

use crate::assessment::{Assessment, ParameterId, Prior, PriorShape};
use crate::math::beta_shapes;

#[derive(Clone)]
pub(super) struct Penalties {
    sigma: ParameterId,
    autocorrelation: ParameterId,
    /// Each year's deviation, with the weight of its early or late penalty.
    deviations: Vec<(ParameterId, f64)>,
    initial_ages: Vec<ParameterId>,
    /// Each step of a catchability's walk, with one over its variance.
    steps: Vec<(ParameterId, f64)>,
    priors: Vec<(ParameterId, Prior)>,
    /// The terms of the priors that no parameter moves.
    prior_constant: f64,
}

impl Penalties {
    pub fn new(assessment: &Assessment) -> Self {
        let recruitment = &assessment.recruitment;
        let weight_in = |year: i32| {
            let applying =
                recruitment.penalties.iter().filter(|penalty| penalty.years.contains(year));
            applying.map(|penalty| penalty.weight).sum()
        };
        let estimated = assessment.parameters.iter().enumerate().filter(|(_, p)| p.estimate);
        let priors: Vec<_> = estimated.filter_map(|(id, p)| Some((id, p.prior?))).collect();
        let deviations = recruitment.deviations.iter().map(|&(year, id)| (id, weight_in(year)));
        let steps = assessment.fleets.iter().flat_map(|fleet| &fleet.index).flat_map(|index| {
            let walk = &index.catchability;
            walk.steps.iter().map(|&(_, id)| (id, 1.0 / walk.step_variance))
        });
        Self {
            sigma: recruitment.sigma,
            autocorrelation: recruitment.autocorrelation,
            deviations: deviations.collect(),
            initial_ages: assessment.initial_age_deviations.clone(),
            prior_constant: priors.iter().map(|&(_, prior)| constant(prior)).sum(),
            steps: steps.collect(),
            priors,
        }
    }

    /// `Σ [(d − ρ d_before + σ²/2)²/(2σ²) + ln σ + weight · d²]`.
    pub fn recruitment(&self, values: &[f64], gradient: &mut [f64]) -> f64 {
        let (sigma, rho) = (values[self.sigma], values[self.autocorrelation]);
        let (per_sigma, count) = (1.0 / sigma, self.deviations.len() as f64);
        let (mut sum, mut by_sigma) = (count * libm::log(sigma), count * per_sigma);
        let mut before: Option<ParameterId> = None;
        for &(id, weight) in &self.deviations {
            let (deviation, carried) = (values[id], before.map_or(0.0, |id| values[id]));
            let score = (deviation - rho * carried) * per_sigma + sigma / 2.0;
            sum += score * score / 2.0 + weight * deviation * deviation;
            by_sigma += score * (1.0 - score * per_sigma);
            gradient[id] += score * per_sigma + 2.0 * weight * deviation;
            if let Some(before) = before.replace(id) {
                gradient[before] -= score * per_sigma * rho;
                gradient[self.autocorrelation] -= score * per_sigma * carried;
            }
        }
        gradient[self.sigma] += by_sigma;
        sum
    }

    /// `Σ d²`.
    pub fn initial_ages(&self, values: &[f64], gradient: &mut [f64]) -> f64 {
        self.initial_ages.iter().fold(0.0, |sum, &id| {
            gradient[id] += 2.0 * values[id];
            sum + values[id] * values[id]
        })
    }

    /// `Σ step²/(2 variance)`.
    pub fn catchability(&self, values: &[f64], gradient: &mut [f64]) -> f64 {
        self.steps.iter().fold(0.0, |sum, &(id, precision)| {
            gradient[id] += precision * values[id];
            sum + precision * values[id] * values[id] / 2.0
        })
    }

    /// `½ ((x − mean)/sd)² + ln sd`, the same on `ln(x/mean)`, or the beta's `−ln density`.
    pub fn priors(&self, values: &[f64], gradient: &mut [f64]) -> f64 {
        self.priors.iter().fold(self.prior_constant, |sum, &(id, prior)| {
            let (x, squared) =
                (values[id], |score: f64, per: f64| (score * score / 2.0, score / per));
            let (value, slope) = match prior.shape {
                PriorShape::Normal => squared((x - prior.mean) / prior.sd, prior.sd),
                PriorShape::Lognormal => {
                    squared(libm::log(x / prior.mean) / prior.sd, prior.sd * x)
                }
                PriorShape::Beta => {
                    let [a, b] = beta_shapes(prior.mean, prior.sd).map(|shape| 1.0 - shape);
                    (a * libm::log(x) + b * libm::log1p(-x), a / x - b / (1.0 - x))
                }
            };
            gradient[id] += slope;
            sum + value
        })
    }
}

fn constant(prior: Prior) -> f64 {
    if prior.shape != PriorShape::Beta {
        return libm::log(prior.sd);
    }
    let [a, b] = beta_shapes(prior.mean, prior.sd);
    libm::lgamma(a) + libm::lgamma(b) - libm::lgamma(a + b)
}
