//! The best fit from many starts.

use super::descent::{Solution, descend};
use super::objective::Misfit;
use super::results::{self, Multistart};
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
        let mut found: Vec<Solution> = starts::paths(&stock)
            .map(|path| {
                let start = Solution::starting(&misfit, path);
                descend(&mut misfit, start)
            })
            .collect();
        let starts = found.len();
        let score = |solution: &Solution| misfit.as_likelihood(solution.objective);
        found.retain(|solution| solution.objective.is_finite());
        found.sort_by(|a, b| a.objective.total_cmp(&b.objective));
        let least = score(found.first().ok_or(StockError::Undefined)?);
        let within = |margin: f64| {
            found
                .iter()
                .filter(move |solution| solution.converged && score(solution) <= least + margin)
        };
        let solution = within(SAME).next().unwrap_or(&found[0]).clone();
        let rivals = within(RIVAL).skip(1).map(Estimate::new).collect();
        let searches = Multistart { starts, agreeing: within(SAME).count(), rivals };
        let estimate = Estimate::new(&solution);
        let mut results = Results::new(&misfit, &solution, &estimate, &searches);
        results.correlations = results::correlations(given);
        results.combined = combined;
        warnings::add(given, &searches, &mut results);
        Ok(Self { stock, estimate, results, solution })
    }
}
