//! `otolith::report`, which is now [`crate::presentation`].

use crate::presentation;
use crate::report::{Chapter, Table, Weights};

fn as_text(chapters: Vec<presentation::Chapter>) -> Vec<Chapter> {
    chapters.into_iter().map(Into::into).collect()
}

fn typed(chapters: &[Chapter]) -> Vec<presentation::Chapter> {
    chapters.iter().cloned().map(Into::into).collect()
}

/// The proof of an `.rdat`.
pub mod bam {
    use super::*;
    pub use presentation::bam::brief;

    /// The proof in words and tables.
    pub fn chapter(proof: &crate::bam::Proof) -> Chapter {
        presentation::bam::chapter(proof).into()
    }
}

/// The checks.
pub mod checks {
    use super::*;
    use crate::diagnostics::{Findings, Plan};
    use crate::results::Results;

    /// A chapter for each check.
    pub fn chapters(
        plan: &Plan,
        findings: &Findings,
        results: &Results,
        weights: Weights,
    ) -> Vec<Chapter> {
        as_text(presentation::checks::chapters(plan, findings, results, weights))
    }

    /// What `otolith check --json` prints.
    pub fn json(plan: &Plan, findings: &Findings, chapters: &[Chapter]) -> serde_json::Value {
        presentation::checks::json(plan, findings, &typed(chapters))
    }

    /// What `otolith check --out` writes.
    pub fn files(
        plan: &Plan,
        findings: &Findings,
        chapters: &[Chapter],
    ) -> Vec<crate::input::File> {
        presentation::checks::files(plan, findings, &typed(chapters))
    }
}

/// The Fit view.
pub mod fit {
    use super::*;
    use crate::assessment::Assessment;
    use crate::results::Results;

    /// Its chapters.
    pub fn chapters(assessment: &Assessment, results: &Results, weights: Weights) -> Vec<Chapter> {
        as_text(presentation::fit::chapters(
            &crate::diagnostics::FitDetail::new(assessment, results),
            weights,
        ))
    }
}

/// The production model and catch curves.
pub mod production {
    use super::*;
    use crate::catch_curve::FleetCurves;
    use crate::results::Results;

    /// Catch curves beside the model's total mortality.
    pub fn catch_curve_chapter(results: &Results, fleets: &[FleetCurves]) -> Chapter {
        presentation::production::catch_curve_chapter(results, fleets).into()
    }

    /// Every curve of a fleet.
    pub fn catch_curve_table(fleet: &FleetCurves) -> Table {
        presentation::production::catch_curve_table(fleet).into()
    }

    /// The second opinions.
    pub fn checks(
        opened: &crate::input::Opened,
        values: &[f64],
        results: &Results,
        weights: Weights,
    ) -> Vec<Chapter> {
        let aspic_run = crate::formats::production_run(opened).map(|read| Ok(read?.content));
        let opinion =
            crate::diagnostics::SecondOpinion::new(&opened.assessment, values, results, aspic_run);
        let words = presentation::Vocabulary::new(&opened.assessment, results, weights);
        as_text(presentation::production::second_opinion_chapters(&opinion, results, &words).into())
    }
}
