//! The Fit view: the data beside the model, and everything that the model estimated.

mod compositions;
mod coverage;
mod equilibrium;
mod fishing;
mod parameters;
mod population;
mod recruitment;
mod selectivity;
mod series;
mod view;

pub(super) use view::{column, stock_columns, table_of};

use super::stock_view::StockView;
use super::{Chapter, Vocabulary, Weights};
use crate::diagnostics::FitDetail;

/// The view's chapters, in order.
pub fn chapters(fit: &FitDetail, weights: Weights) -> Vec<Chapter> {
    let (assessment, results) = (fit.assessment, fit.results);
    let words = Vocabulary::new(assessment, results, weights);
    let credit = StockView::of_fit(assessment, results, weights).credit();
    let view = view::View { fit, assessment, results, words, credit };
    let (indices, removals) = (view.indices(), view.removals(weights));
    let mut chapters = vec![view.coverage(&removals, &indices)];
    chapters.extend(view.index_fits(&indices).into_iter().chain(view.removal_fits(&removals)));
    chapters.extend(view.compositions().unwrap_or_default());
    chapters.extend([view.selectivity(), view.recruitment(), view.abundance(), view.fishing()]);
    chapters.extend([view.catch_at_age(), view.history(), view.equilibrium()]);
    chapters.extend([view.parameters(), view.likelihood()]);
    if !results.converged {
        let warning = "The fit did not converge, so do not quote these numbers.";
        chapters.iter_mut().for_each(|chapter| chapter.warnings.insert(0, warning.to_owned()));
    }
    chapters
}
