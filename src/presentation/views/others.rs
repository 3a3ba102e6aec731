//! The choice among the views, and those that have no controls.

use super::content::{Abilities, ViewContent};
use crate::presentation::controls::assumptions::in_words;
use crate::presentation::presented::Presentation;
use crate::presentation::request::View;
use crate::presentation::selection::Selection;
use crate::presentation::summary::{Phrase, Summary};
use crate::presentation::text::default_line;
use crate::study::{Model, Study};

pub(super) const NO_STATUS: &str = "No status under these assumptions";

impl Abilities {
    /// Of a study without assumptions.
    pub fn of(study: &Study) -> Self {
        use View::{Assumptions, CatchLimits, Checks, Data, Fit, Status, WhatIf};
        let mut views = vec![Status, WhatIf, CatchLimits, Assumptions, Fit, Checks, Data];
        let can_refit = study.catch_age().is_ok_and(|study| !study.is_stored());
        views.retain(|view| can_refit || ![Assumptions, Checks].contains(view));
        let mut notes = Vec::new();
        if let Ok(study) = study.catch_age() {
            let (draws, plans) =
                (study.opened.uncertainty.as_ref(), study.opened.scenarios.as_ref());
            let problems = [draws.err(), plans.err()].into_iter().flatten().flat_map(|all| &all.0);
            let told = [draws.map(|table| &table.notes), plans.map(|table| &table.notes)];
            let told = problems.chain(told.into_iter().flatten().flatten());
            notes.extend(told.map(ToString::to_string));
            notes.extend(plans.iter().flat_map(|table| &table.defaults).map(default_line));
        }
        match study.stock.updates.as_ref().map(|table| study.read_updates(table)) {
            Some(Ok(read)) => notes.extend(read.notes.iter().map(ToString::to_string)),
            Some(Err(problems)) => notes.extend(problems.0.iter().map(ToString::to_string)),
            None => {}
        }
        let scenarios = study.baseline().into_iter().flat_map(|baseline| baseline.scenarios);
        let scenarios = scenarios.map(|(name, _)| name).collect();
        Self { views, most_trials: study.most_trials(), scenarios, notes }
    }
}

impl Selection<'_> {
    /// The Status view. Under assumptions that give no fit, it has none of the base's numbers.
    pub fn summary(&self) -> Summary {
        let present = |study| self.plain(study).summary();
        let mut summary = self.study().map(present).unwrap_or_else(|error| {
            let Summary { name, source, edits, has_stand_ins, years, .. } =
                present(self.studies.base());
            Summary {
                standing: "Not the assessment, but a changed copy.".to_owned(),
                assumptions: in_words(self.studies.base(), self.assumptions()),
                headline: NO_STATUS.to_owned(),
                sentence: vec![Phrase::plain(error.to_string())],
                ..Summary { name, source, edits, has_stand_ins, years, ..Summary::default() }
            }
        });
        summary.warnings.extend(self.shown.panel.complaints.iter().cloned());
        summary
    }

    /// What a view shows; for Status, its summary as chapters.
    pub fn content(&self, view: View) -> ViewContent {
        if matches!(view, View::Assumptions | View::Checks) {
            let Ok(study) = self.studies.base().catch_age() else {
                let sentence = "This stock has only catch and indices.";
                return ViewContent::saying("This view needs a catch-age model", sentence);
            };
            if let Err(refusal) = study.opened.assessment.caveats.require_refitting() {
                return ViewContent::saying("This view needs refits", &refusal.to_string());
            } else if view == View::Assumptions {
                return self.assumptions_view();
            }
        }
        let shown = match self.presentation() {
            Ok(shown) => shown,
            Err(error) => return ViewContent::saying(NO_STATUS, &error.to_string()),
        };
        let (chapters, headline, sentence) = match view {
            View::WhatIf => return self.what_if(&shown),
            View::CatchLimits => return self.catch_limits(&shown),
            View::Status | View::Assumptions => {
                (shown.summary().as_chapters(), &*shown.view.headline(), String::new())
            }
            View::Fit => {
                (shown.fit_chapters(), "Does the model match the data?", shown.fit_sentence())
            }
            View::Checks => {
                let sentence = "These are the tests that a review panel asks for. Most of them fit the model again, many times over.";
                (shown.check_chapters(), "Can it be trusted?", sentence.to_owned())
            }
            View::Data => (shown.sources(&shown.summary()), "", String::new()),
        };
        ViewContent { chapters, ..ViewContent::saying(headline, &sentence) }
    }
}

impl Presentation<'_> {
    fn fit_sentence(&self) -> String {
        match &self.study.model {
            Model::Production(study) => return crate::presentation::production::fit_line(&study.fit),
            Model::CatchAge(study) if study.is_stored() => "These are stored results, set beside the data without a fit.",
            _ if self.view.converged => "The model settled on its best fit. Here is what was observed, beside what it expects.",
            _ => "The fit did not converge, so these are not the model's best predictions.",
        }
        .to_owned()
    }
}
