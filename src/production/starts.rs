//! Starts spread over every history that the catch allows.

use super::curve::log_peak;
use super::path::{Logs, Path};
use crate::assessment::production::{Parameter, Size, Stock};
use libm::{exp, log};

/// Besides the input's own guess.
const STARTS: usize = 60;
const BISECTIONS: usize = 44;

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

pub fn paths(stock: &Stock) -> impl Iterator<Item = Path> {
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
