//! The best fit from many starts.

use super::curve::log_peak;
use super::descent::{Solution, descend};
use super::objective::Misfit;
use super::path::{Logs, Path};
use super::{Estimate, Parameter, Results, Size, Stock, StockError, combine, results, warnings};
use libm::{exp, log};

/// Optima this close in negative log-likelihood are the same one.
const SAME: f64 = 0.01;
/// And this close, the data cannot choose between them.
const RIVAL: f64 = 2.0;
/// Besides the input's own guess.
const STARTS: usize = 60;
const BISECTIONS: usize = 44;

/// A production model at its best optimum.
#[derive(Clone, Debug)]
pub struct Fit {
    /// As it was fitted, so with its indices combined if it asked for that.
    pub stock: Stock,
    /// Its parameters, biomass and F.
    pub estimate: Estimate,
    /// Those again, with its status, residuals and warnings.
    pub results: Results,
    pub(super) solution: Solution,
}

impl Fit {
    /// The best optimum from many starts. An error says why the stock cannot be fitted at all; a fit
    /// that fails says so in its results.
    pub fn new(given: &Stock) -> Result<Self, StockError> {
        given.validate()?;
        let (stock, combined) = combine::if_asked(given)?;
        let mut misfit = Misfit::new(&stock);
        let mut found = Vec::new();
        for path in paths(&stock) {
            let start = Solution::starting(&misfit, path);
            found.push(descend(&mut misfit, start));
        }
        let starts = found.len();
        let score = |solution: &Solution| misfit.as_likelihood(solution.objective);
        found.retain(|solution| solution.objective.is_finite());
        found.sort_by(|a, b| a.objective.total_cmp(&b.objective));
        let least = score(found.first().ok_or(StockError::Undefined)?);
        let converged = found.iter().filter(|solution| solution.converged);
        let within = |margin: f64| converged.clone().filter(move |at| score(at) <= least + margin);
        let solution = within(SAME).next().unwrap_or(&found[0]).clone();
        let estimate = Estimate::new(&solution);
        let mut results = Results::new(&misfit, &solution, &estimate);
        (results.starts, results.starts_at_optimum) = (starts, within(SAME).count());
        (results.correlations, results.combined) = (results::correlations(given), combined);
        warnings::add(given, within(RIVAL).skip(1).map(Estimate::new), &mut results);
        Ok(Self { stock, estimate, results, solution })
    }
}

/// The `index`th number of a sequence that fills 0 to 1 evenly (Halton's).
fn spread(mut index: usize, base: usize) -> f64 {
    let (mut sum, mut place) = (0.0, 1.0);
    while index > 0 {
        place /= base as f64;
        sum += place * (index % base) as f64;
        index /= base;
    }
    sum
}

/// The nearest logarithm that a parameter may have.
fn allowed(parameter: Parameter, wanted: f64) -> f64 {
    let Parameter { estimate, value, lower, upper, .. } = parameter;
    if estimate { wanted.clamp(log(lower), log(upper)) } else { log(value) }
}

/// Starts spread over every history that the catch allows.
fn paths(stock: &Stock) -> impl Iterator<Item = Path> {
    let mut guess = Path::new(stock);
    let given = [stock.b1_over_k, stock.msy, stock.size.parameter(), stock.exponent];
    guess.run(stock, given.map(|parameter| allowed(parameter, log(parameter.value))));
    std::iter::once(guess).chain((1..=STARTS).map(|index| start(stock, index)))
}

/// Most sizes of stock are either fished out by the catch or untouched by it. So a start chooses
/// a productivity, and then the size at which the catch depletes the stock as far as it wants.
fn start(stock: &Stock, index: usize) -> Path {
    let between = |low: f64, high: f64, base| log(low) + log(high / low) * spread(index, base);
    let first = allowed(stock.b1_over_k, between(0.1, 1.1, 2));
    let (f_msy, last) = (between(0.03, 0.9, 3), exp(between(0.08, 0.95, 5)));
    let exponent = allowed(stock.exponent, between(0.5, 4.0, 7));
    let peak = log_peak(exponent).0;
    let logs_at = |k: f64| -> Logs {
        let (msy, size) = match stock.size {
            Size::K(size) => (allowed(stock.msy, k + f_msy + peak), allowed(size, k)),
            Size::FMsy(rate) => {
                let msy = allowed(stock.msy, k + allowed(rate, f_msy) + peak);
                (msy, allowed(rate, msy - k - peak))
            }
        };
        [first, msy, size, exponent]
    };
    let largest = log(stock.catch.iter().copied().fold(0.0, f64::max));
    let (mut small, mut large, mut path) = (largest - 1.0, largest + 9.0, Path::new(stock));
    for _ in 0..BISECTIONS {
        let middle = (small + large) / 2.0;
        path.run(stock, logs_at(middle));
        let end = path.steps[stock.catch.len()].start;
        let is_enough = end > last && path.steps.iter().all(|step| !step.is_capped);
        if is_enough && end < 1.05 * last {
            return path;
        }
        *(if is_enough { &mut large } else { &mut small }) = middle;
    }
    path.run(stock, logs_at(large));
    path
}
