//! The What if view: the chosen option's future, and the pinned options beside it.

use super::content::ViewContent;
use crate::presentation::chapter::Chapter;
use crate::presentation::controls::form::Chosen;
use crate::presentation::forecast::grounds;
use crate::presentation::outlook::{headline, rebuilding, standing};
use crate::presentation::presented::Presentation;
use crate::presentation::selection::Selection;
use crate::presentation::since::sources_sentence;
use crate::study::{Forecast, ManagementOption, Result, StudyError};

/// An option, and its forecast unless the view says why there is none.
type Answered = (ViewContent, Option<(ManagementOption, Option<Forecast>)>);

impl Presentation<'_> {
    /// What must not be missed of any forecast: its own warnings, and those of what it rests on.
    pub(super) fn cautions(&self, option: &ManagementOption, forecast: &Forecast) -> Vec<String> {
        let of_updates = self.doubts_since(forecast, &option.since);
        [forecast.warnings.clone(), of_updates, self.view.estimates.refit_warnings()].concat()
    }

    /// What follows an option's headline.
    pub(crate) fn option_sentence(&self, option: &ManagementOption, forecast: &Forecast) -> String {
        let trade = self.discard_trade(option, forecast);
        let rest = self.view.forecast_sentence(forecast, option.target, trade.is_none());
        Vec::from_iter(trade.into_iter().chain([rest])).join(" ")
    }

    /// Its headline, and then that.
    pub(crate) fn answer(&self, option: &ManagementOption, forecast: &Forecast) -> String {
        format!("{}. {}", headline(forecast, option.target), self.option_sentence(option, forecast))
    }

    /// An option's charts and tables, each of which says whose it is.
    pub(crate) fn option_chapters(
        &self,
        option: &ManagementOption,
        forecast: &Forecast,
    ) -> Vec<Chapter> {
        let (mut lead, mut yearly) = (
            self.view.outcome_chapter(forecast, option.target),
            self.view.yearly_chapter(forecast),
        );
        lead.warnings = self.cautions(option, forecast);
        lead.warnings.extend(self.size_under_a_limit(option, forecast));
        let (departure, beside) = self.beside_published(option, forecast);
        lead.warnings.extend(departure);
        lead.paragraphs.extend(sources_sentence(forecast));
        yearly.paragraphs.push(grounds("It", forecast, self.sampling.replicates));
        let since = option
            .since
            .updates
            .last_year()
            .and_then(|_| self.since_chapter(forecast, &option.since));
        let chapters = [
            Some(lead),
            self.view.why_option(forecast, option.target),
            self.view.season_chapter(forecast, option),
            Some(self.view.catches_chapter(forecast)),
            since.map(|since| Chapter { is_folded: true, ..since }),
            Some(yearly),
            beside,
        ];
        let mut chapters = Vec::from_iter(chapters.into_iter().flatten());
        let owner = if option.proposal().is_some() { "Your scenario" } else { "Scenario" };
        for figure in chapters.iter_mut().flat_map(|chapter| &mut chapter.figures) {
            figure.credit += &format!(". {owner}: {}{}", option.name, standing(forecast));
        }
        chapters
    }
}

impl Selection<'_> {
    /// A view's controls and pins, with its option's forecast or the reason why it has none.
    pub(super) fn answered(&self, shown: &Presentation, chosen: Result<Chosen>) -> Answered {
        let refused =
            |sentence: &str| ViewContent::saying("This stock cannot be projected", sentence);
        let Chosen { option, panel, restated } = match chosen {
            Ok(chosen) => chosen,
            Err(StudyError::Tables(problems)) => {
                let sentence = "Projections need sound uncertainty and scenario tables.";
                let complaints = problems.0.iter().map(ToString::to_string).collect();
                return (ViewContent { complaints, ..refused(sentence) }, None);
            }
            Err(error) => return (refused(&error.to_string()), None),
        };
        let mut content = ViewContent::with_controls(&panel, option.name.clone());
        (content.pins, content.restated) = (shown.pin_names(), restated);
        // A pin is made of these, and so keeps its assumptions.
        content.changes.extend(self.shown.panel.changes.clone());
        let found = shown.since.clone().and_then(|_| shown.forecast(shown.study, &option));
        let (headline, sentence) = match &found {
            Ok(_) => Default::default(),
            Err(StudyError::Tables(problems)) => {
                content.complaints.extend(problems.0.iter().map(ToString::to_string));
                ("The years since the assessment need mending", "There is no answer until they can be read. They stand in Catch limits.".to_owned())
            }
            Err(StudyError::TooFewRefits) if self.request.trials == 0 => {
                ("This needs refits", "The chances come from refits, and none are asked for. Choose some refits to get an answer.".to_owned())
            }
            Err(error @ StudyError::TooFewRefits) => ("Waiting for refits", error.to_string()),
            Err(error) => ("This option cannot be projected", error.to_string()),
        };
        (
            ViewContent { headline: headline.to_owned(), sentence, ..content },
            Some((option, found.ok())),
        )
    }

    pub(super) fn what_if(&self, shown: &Presentation) -> ViewContent {
        let (mut content, answer) = self.answered(shown, self.option(shown.study, &self.shown));
        let Some((option, Some(found))) = answer else { return content };
        content.headline = headline(&found, option.target);
        content.sentence = shown.option_sentence(&option, &found);
        content.sentence.extend(self.under_the_base(shown, &option));
        content.chapters = shown.option_chapters(&option, &found);
        let start = option.target.start_year;
        content.chapters[0].paragraphs.extend(self.this_year.filter(|&now| start < now).map(|now| {
            format!("This starts in {start}, which has passed. For {}, give the catches since {} in Catch limits, or move the start year.", now + 1, shown.view.years.last)
        }));
        if !self.request.is_draft {
            content.chapters.splice(1..1, shown.pinned());
        }
        content
    }

    /// What the same settings give without the assumptions, if there are any.
    fn under_the_base(&self, shown: &Presentation, changed: &ManagementOption) -> Option<String> {
        let base = self.assumptions().first().map(|_| self.studies.base())?;
        let option = self.option(base, &self.shown).ok()?.option;
        let found = shown.forecast(base, &option).ok().filter(|found| !found.is_draft())?;
        // Today's catch, which is the usual limit, is another number where the history is rescaled.
        let ManagementOption { name, target, .. } = option;
        let named = if name == changed.name { String::new() } else { format!(" (“{name}”)") };
        let landed = shown.view.amount(found.catch.mean(target.first_years()));
        Some(format!(
            " Without your assumptions{named}: {}, and {} of {landed} a year.",
            rebuilding(&found, target)?,
            shown.view.terms.catch
        ))
    }
}
