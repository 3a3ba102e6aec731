//! The Catch limits view: the years since the assessment, and the table that follows from them.

use super::content::ViewContent;
use crate::advice::AbcBasis;
use crate::presentation::chapter::Chapter;
use crate::presentation::figures::Future;
use crate::presentation::forecast::grounds;
use crate::presentation::format::chance;
use crate::presentation::outlook::standing;
use crate::presentation::presented::Presentation;
use crate::presentation::selection::Selection;
use crate::presentation::since::sources_sentence;
use crate::study::{Forecast, Grounds, ManagementOption};

/// A chance of overfishing this far above the one asked for is no rounding.
const NOTICEABLE: f64 = 0.02;

impl Presentation<'_> {
    /// The headline of an option that sets catch limits, and the sentences under it.
    pub(crate) fn limits_answer(
        &self,
        option: &ManagementOption,
        forecast: &Forecast,
    ) -> Option<[String; 2]> {
        let (advice, view) = (forecast.advice.as_ref()?, &self.view);
        let sentences = self
            .discard_trade(option, forecast)
            .into_iter()
            .chain([view.advice_sentence(advice, forecast, option)]);
        Some([view.advice_headline(advice, forecast, option), Vec::from_iter(sentences).join(" ")])
    }

    /// Its tables first, and then all that stands behind them.
    pub(crate) fn limits_chapters(
        &self,
        option: &ManagementOption,
        forecast: &Forecast,
    ) -> Vec<Chapter> {
        let (Some(advice), view) = (&forecast.advice, &self.view) else { return Vec::new() };
        let mut warnings = self.cautions(option, forecast);
        warnings.extend(self.if_discards_go_on(option, forecast));
        if let Some(AbcBasis::PStar(asked)) =
            option.proposal().and_then(|all| all.limits).map(|all| all.basis)
        {
            let worst =
                advice.year.iter().zip(&advice.p_overfishing).max_by(|a, b| a.1.total_cmp(b.1));
            warnings.extend(worst.filter(|(_, risk)| **risk > asked + NOTICEABLE).map(|(year, &risk)| {
                let is_closed = advice.abc.weight[(year - advice.year[0]) as usize] <= 0.0;
                let cause = if is_closed { "the dead discards alone come to that" } else { "the ABC is phased in" };
                format!("In {year} the chance of overfishing is {}, and not the {} asked for, because {cause}.", chance(risk), chance(asked))
            }));
        }
        warnings.extend((forecast.grounds == Grounds::StoredResults).then(|| {
            "Without refits only recruitment varies, so the ABC is nearer to the OFL than the true doubt would put it.".to_owned()
        }));
        let lead = Chapter {
            paragraphs: sources_sentence(forecast)
                .into_iter()
                .chain(forecast.notes.clone())
                .collect(),
            warnings,
            tables: view.advice_tables(advice, forecast),
            ..Chapter::new("limits", "")
        };
        let future = Some(Future { forecast, is_named: false });
        let figures =
            std::iter::once(view.advice_figure(advice, forecast)).chain(view.stock_figure(future));
        let outlook = Chapter {
            figures: figures.collect(),
            ..Chapter::new("outlook", "The limits, and the stock under them")
        };
        let mut behind = view.advice_grounds(advice, forecast);
        behind.paragraphs.push(grounds("The table", forecast, self.sampling.replicates));
        let since = self.since_chapter(forecast, &option.since).map(|mut since| {
            since.paragraphs.splice(..0, self.now().map(|now| self.now_sentence(&now)));
            Chapter { is_folded: true, ..since }
        });
        let rules = option.proposal().and_then(|proposal| proposal.limits);
        let why = rules.and_then(|rules| view.why_limits(forecast, &rules));
        let chapters = [
            Some(lead),
            why,
            view.season_chapter(forecast, option),
            Some(outlook),
            since,
            Some(behind),
        ];
        let mut chapters = Vec::from_iter(chapters.into_iter().flatten());
        for figure in chapters.iter_mut().flat_map(|chapter| &mut chapter.figures) {
            figure.credit +=
                &format!(". Exploratory limits: {}{}", option.name, standing(forecast));
        }
        chapters
    }
}

impl Selection<'_> {
    pub(super) fn catch_limits(&self, shown: &Presentation) -> ViewContent {
        let (mut content, answer) = self.answered(shown, self.limits(shown.study, &self.shown));
        let Some((option, forecast)) = answer else { return content };
        content.updates =
            Some(shown.updates_grid(&self.facts, option.target.start_year, forecast.as_ref()));
        let Some(forecast) = forecast else { return content };
        [content.headline, content.sentence] =
            shown.limits_answer(&option, &forecast).unwrap_or_default();
        content.chapters = shown.limits_chapters(&option, &forecast);
        if !self.request.is_draft {
            content.chapters.splice(1..1, shown.pinned_limits());
        }
        content
    }
}
