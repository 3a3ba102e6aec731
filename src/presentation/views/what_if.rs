//! The What if view: the chosen option's future, and the pinned options beside it.

use super::content::ViewContent;
use crate::presentation::chapter::Chapter;
use crate::presentation::forecast::{grounds, headline, outcome};
use crate::presentation::format::chance;
use crate::presentation::presented::Presentation;
use crate::presentation::selection::Selection;
use crate::study::{Forecast, ManagementOption, Plan, StudyError};

impl Presentation<'_> {
    /// An option's charts and tables, each of which says whose it is.
    pub(crate) fn option_chapters(
        &self,
        option: &ManagementOption,
        forecast: &Forecast,
    ) -> Vec<Chapter> {
        let mut chapters = self.view.option_chapters(forecast, option.target);
        chapters[0].warnings.extend(self.view.estimates.refit_warnings());
        chapters[0].warnings.extend(self.departure_from_published(forecast));
        chapters[2].paragraphs.push(grounds("It", forecast, self.sampling.replicates));
        chapters.extend(self.beside_published(forecast));
        let owner =
            if matches!(option.plan, Plan::Proposal(_)) { "Your scenario" } else { "Scenario" };
        let standing = if forecast.is_draft() { " (a first estimate, without refits)" } else { "" };
        for figure in chapters.iter_mut().flat_map(|chapter| &mut chapter.figures) {
            figure.credit += &format!(". {owner}: {}{standing}", option.name);
        }
        chapters
    }
}

impl Selection<'_> {
    pub(super) fn what_if(&self, shown: &Presentation) -> ViewContent {
        let refused =
            |sentence: &str| ViewContent::saying("This stock cannot be projected", sentence);
        let (option, panel) = match self.option(shown.study) {
            Ok(read) => read,
            Err(StudyError::Tables(problems)) => {
                let sentence = "Projections need sound uncertainty and scenario tables.";
                let complaints = problems.0.iter().map(ToString::to_string).collect();
                return ViewContent { complaints, ..refused(sentence) };
            }
            Err(error) => return refused(&error.to_string()),
        };
        let mut content = ViewContent::with_controls(&panel, option.name.clone());
        content.pins = shown.pin_names();
        // A pin is made of these, and so keeps its assumptions.
        content.changes.extend(self.shown.panel.changes.clone());
        let found = match shown.forecast(shown.study, &option) {
            Ok(found) => found,
            Err(error) => {
                let headline = "Waiting for refits".to_owned();
                return ViewContent { headline, sentence: error.to_string(), ..content };
            }
        };
        content.headline = headline(&found, option.target);
        content.sentence = shown.view.forecast_sentence(&found, option.target);
        content.sentence.extend(self.under_the_base(shown, &option));
        content.chapters = shown.option_chapters(&option, &found);
        if !self.request.is_draft {
            content.chapters.splice(1..1, shown.pinned());
        }
        content
    }

    /// What the same settings give without the assumptions, if there are any.
    fn under_the_base(&self, shown: &Presentation, changed: &ManagementOption) -> Option<String> {
        let base = self.assumptions().first().map(|_| self.studies.base())?;
        let (option, _) = self.option(base).ok()?;
        let found = shown.forecast(base, &option).ok().filter(|found| !found.is_draft())?;
        // Today's catch, which is the usual limit, is another number where the history is rescaled.
        let ManagementOption { name, target, .. } = option;
        let named = if name == changed.name { String::new() } else { format!(" (“{name}”)") };
        let (told, reached) = (outcome(&found, target), chance(found.chance_in(target.year)?));
        Some(format!(" Without your assumptions{named}: {told}, and {reached} in {}.", target.year))
    }
}
