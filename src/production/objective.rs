//! How far a path is from the indices, and the slopes of that in the logarithm of each parameter.

use super::path::{DYNAMIC, Logs, Path};
use crate::assessment::production::{Loss, Parameter, Stock, Timing};
use crate::assessment::{Prior, PriorShape};
use crate::math::beta_shapes;
use libm::{exp, log, log1p};

/// The weight of `ln(catch/taken)`, against an index value of average weight.
const SHORTFALL_WEIGHT: f64 = 100.0;

/// One index value.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub index: usize,
    /// Counted from the first year.
    pub year: usize,
    timing: Timing,
    pub log_value: f64,
    /// Multiplies the squared or absolute residual.
    pub weight: f64,
}

/// An outer product's weight, its slopes, and the position of any q that it holds.
type Product = (f64, Logs, Option<usize>);

/// A residual, and what it depends on.
struct Residual {
    value: f64,
    weight: f64,
    /// Of the prediction, so the residual's are their negatives.
    slopes: Logs,
    /// The position of the q that the prediction holds.
    q: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Misfit<'a> {
    pub stock: &'a Stock,
    pub terms: Vec<Term>,
    /// As in [`Stock::parameters`]. The q of an index with no terms is fixed.
    pub parameters: Vec<Parameter>,
    /// Absolute values are rounded off within this of zero, so that they have a slope.
    pub rounding: f64,
    mean_weight: f64,
    has_priors: bool,
    /// `Σ ln σ` of the lognormal likelihood.
    constant: f64,
}

impl<'a> Misfit<'a> {
    pub fn new(stock: &'a Stock) -> Self {
        let (_, mut parameters): (Vec<_>, Vec<Parameter>) = stock.parameters().into_iter().unzip();
        let (mut terms, mut constant) = (Vec::new(), 0.0);
        for (position, index) in stock.indices.iter().enumerate() {
            let (weight, emphasis) = (index.weighting.weight, index.weighting.emphasis);
            let before = terms.len();
            for reading in index.used(stock.years) {
                let weight = match reading.cv.filter(|_| stock.loss == Loss::Lognormal) {
                    Some(cv) => {
                        let variance = log1p((cv / weight) * (cv / weight));
                        constant += emphasis * log(variance) / 2.0;
                        emphasis / (2.0 * variance)
                    }
                    None => emphasis * weight,
                };
                let (year, log_value) = (stock.years.offset(reading.year), log(reading.value));
                terms.push(Term { index: position, year, timing: index.timing, log_value, weight });
            }
            parameters[DYNAMIC + position].estimate &= terms.len() > before;
        }
        let mean_weight = terms.iter().map(|term| term.weight).sum::<f64>() / terms.len() as f64;
        let has_priors = parameters.iter().any(|given| given.estimate && given.prior.is_some());
        Self { stock, terms, parameters, rounding: 0.0, mean_weight, has_priors, constant }
    }

    /// The logarithm of the biomass that a term follows, and its slopes.
    pub fn biomass(term: &Term, path: &Path) -> (f64, Logs) {
        let step = &path.steps[term.year + usize::from(term.timing == Timing::End)];
        let (share, slopes) = match term.timing {
            Timing::Mean => (step.mean, &step.mean_slopes),
            Timing::Start | Timing::End => (step.start, &step.start_slopes),
        };
        (log(share) + path.log_k, std::array::from_fn(|slot| slopes[slot] + path.k_slopes[slot]))
    }

    /// Sets each estimated q to its least-squares value for this path.
    pub fn match_qs(&self, path: &Path, logs: &mut [f64]) {
        for terms in self.terms.chunk_by(|a, b| a.index == b.index) {
            let slot = DYNAMIC + terms[0].index;
            let Parameter { estimate, lower, upper, .. } = self.parameters[slot];
            let gaps = terms.iter().map(|t| t.weight * (t.log_value - Self::biomass(t, path).0));
            if estimate {
                let mean = gaps.sum::<f64>() / terms.iter().map(|term| term.weight).sum::<f64>();
                logs[slot] = mean.clamp(log(lower), log(upper));
            }
        }
    }

    fn each_residual(&self, path: &Path, logs: &[f64], mut visit: impl FnMut(Residual)) {
        for term in &self.terms {
            let ((biomass, slopes), q) = (Self::biomass(term, path), DYNAMIC + term.index);
            let value = term.log_value - logs[q] - biomass;
            visit(Residual { value, weight: term.weight, slopes, q: Some(q) });
        }
        if logs[0] > 0.0 && self.parameters[0].estimate {
            let weight = self.stock.b1_penalty;
            visit(Residual { value: -logs[0], weight, slopes: [1.0, 0.0, 0.0, 0.0], q: None });
        }
        let years = path.steps.iter().zip(&self.stock.catch);
        for (step, &catch) in years.filter(|(step, _)| step.is_capped) {
            let value = log(catch / (step.f * step.mean)) - path.log_k;
            let slopes = std::array::from_fn(|at| step.mean_slopes[at] + path.k_slopes[at]);
            visit(Residual { value, weight: SHORTFALL_WEIGHT * self.mean_weight, slopes, q: None });
        }
    }

    /// A residual's loss, with its first and second derivatives.
    fn loss(&self, residual: f64) -> [f64; 3] {
        if self.stock.loss != Loss::AbsoluteValues {
            return [residual * residual, 2.0 * residual, 2.0];
        }
        let size = (residual * residual + self.rounding * self.rounding).sqrt();
        let per_size = 1.0 / size.max(f64::MIN_POSITIVE);
        let bend = self.rounding * per_size;
        [size, residual * per_size, bend * bend * per_size]
    }

    /// The negative log-likelihood that a sum of losses stands for, and its slope in the sum.
    /// Without CVs, the spread of the errors is the one that suits the sum best.
    fn likelihood(&self, sum: f64) -> (f64, f64) {
        let count = self.terms.len() as f64;
        let power = match self.stock.loss {
            Loss::Lognormal => return (sum + self.constant, 1.0),
            Loss::Squares => count / 2.0,
            Loss::AbsoluteValues => count,
        };
        let sum = sum + 1e-10 * self.mean_weight;
        (power * log(sum / count), power / sum)
    }

    /// A sum of squares has no scale on which to meet a prior, so with priors it is a likelihood.
    fn is_likelihood(&self) -> bool {
        self.has_priors || self.stock.loss == Loss::Lognormal
    }

    fn scaled(&self, sum: f64) -> (f64, f64) {
        if self.is_likelihood() { self.likelihood(sum) } else { (sum, 1.0) }
    }

    /// What the objective is divided by in a search, so that its tolerances suit any weights.
    pub fn unit(&self) -> f64 {
        if self.has_priors && self.stock.loss != Loss::Lognormal { 10.0 } else { self.mean_weight }
    }

    /// An objective as a negative log-likelihood, by which rival fits can be compared.
    pub fn as_likelihood(&self, objective: f64) -> f64 {
        if self.is_likelihood() { objective } else { self.likelihood(objective).0 }
    }

    fn priors(&self, logs: &[f64]) -> impl Iterator<Item = (usize, [f64; 3])> {
        let estimated = self.parameters.iter().enumerate().filter(|(_, given)| given.estimate);
        estimated.filter_map(|(slot, given)| Some((slot, prior(given.prior?, exp(logs[slot])))))
    }

    /// `logs` and `gradient` have an entry for every parameter.
    pub fn objective(&self, path: &Path, logs: &[f64], gradient: &mut [f64]) -> f64 {
        gradient.fill(0.0);
        let mut sum = 0.0;
        self.each_residual(path, logs, |Residual { value, weight, slopes, q }| {
            let [loss, slope, _] = self.loss(value);
            sum += weight * loss;
            (0..DYNAMIC).for_each(|slot| gradient[slot] -= weight * slope * slopes[slot]);
            q.into_iter().for_each(|slot| gradient[slot] -= weight * slope);
        });
        let (mut objective, by_sum) = self.scaled(sum);
        gradient.iter_mut().for_each(|slope| *slope *= by_sum);
        for (slot, [value, slope, _]) in self.priors(logs) {
            objective += value;
            gradient[slot] += slope;
        }
        objective
    }

    /// The Gauss-Newton Hessian, one outer product at a time.
    pub fn curvature(&self, path: &Path, logs: &[f64], mut visit: impl FnMut(Product)) {
        let mut sum = 0.0;
        if self.has_priors {
            self.each_residual(path, logs, |each| sum += each.weight * self.loss(each.value)[0]);
        }
        let by_sum = self.scaled(sum).1;
        self.each_residual(path, logs, |Residual { value, weight, slopes, q }| {
            visit((by_sum * weight * self.loss(value)[2], slopes, q));
        });
        for (slot, [.., bend]) in self.priors(logs) {
            let slopes = std::array::from_fn(|at| f64::from(at == slot));
            visit((bend, slopes, (slot >= DYNAMIC).then_some(slot)));
        }
    }
}

/// A prior's negative log-density less its constant, with its slope and curvature in `ln x`.
fn prior(Prior { shape, mean, sd }: Prior, x: f64) -> [f64; 3] {
    let squared = |score: f64, slope: f64| [score * score / 2.0, score * slope, slope * slope];
    match shape {
        PriorShape::Normal => squared((x - mean) / sd, x / sd),
        PriorShape::Lognormal => squared(log(x / mean) / sd, 1.0 / sd),
        PriorShape::Beta => {
            let ([a, b], odds) = (beta_shapes(mean, sd).map(|shape| shape - 1.0), x / (1.0 - x));
            [-a * log(x) - b * log1p(-x), b * odds - a, (b * odds / (1.0 - x)).max(0.0)]
        }
    }
}
