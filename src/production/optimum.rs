//! The best fit from many starts.

use super::descent::{Solution, descend};
use super::objective::Misfit;
use super::results;
use super::{Estimate, Results, Stock, StockError, combine, starts, warnings};

/// Optima this close in negative log-likelihood are the same one.
const SAME: f64 = 0.01;
/// And this close, the data cannot choose between them.
const RIVAL: f64 = 2.0;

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
        for path in starts::paths(&stock) {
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
