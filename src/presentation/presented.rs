//! A study as one reader has chosen to see it, which every view, document and file is made from.

use super::chapter::Chapter;
use super::controls::assumptions::in_words;
use super::document::{Document, outlook};
use super::forecast::grounds;
use super::options::Compared;
use super::stock_view::StockView;
use super::summary::Summary;
use super::vocabulary::Weights;
use super::{about, bam, checks, fit, published, rebuilding, year_by_year};
use crate::formats::{Stock, bam::Proof};
use crate::study::{
    Forecast, ManagementOption, Model, Result, Sampling, Study, StudyError, Target,
};

/// A study with the units, the option and the pinned options that a reader has chosen.
pub struct Presentation<'a> {
    pub(super) study: &'a Study,
    pub(crate) view: StockView<'a>,
    pub(crate) sampling: Sampling,
    pub(super) option: Option<ManagementOption>,
    pub(super) pins: Vec<Pin<'a>>,
}

/// An option that stands beside others, under its own assumptions.
pub(super) struct Pin<'a> {
    pub assumptions: Option<String>,
    pub option: Result<(&'a Study, ManagementOption)>,
    pub complaints: Vec<String>,
}

impl<'a> Presentation<'a> {
    /// With no option chosen or pinned.
    pub fn new(study: &'a Study, weights: Weights, sampling: Sampling) -> Self {
        let changes = about::changes(study, study.assumptions());
        let view = StockView::new(study.estimates(sampling.trials), weights, changes);
        Self { study, view, sampling, option: None, pins: Vec::new() }
    }

    /// Chooses the option that the files give in full, and whose target judges the pinned ones.
    pub fn choose(self, option: ManagementOption) -> Self {
        Self { option: Some(option), ..self }
    }

    /// Adds an option of this study, or of the same stock under other assumptions.
    pub fn pin(mut self, study: &'a Study, option: ManagementOption) -> Self {
        let assumptions = in_words(study, study.assumptions());
        self.pins.push(Pin { assumptions, option: Ok((study, option)), complaints: Vec::new() });
        self
    }

    /// A production model has no chances at all without refits, so it has no draft.
    pub(super) fn forecast(&self, study: &Study, option: &ManagementOption) -> Result<Forecast> {
        let forecast = study.project(option, self.sampling)?;
        Some(forecast).filter(|found| !found.p_rebuilt.is_empty()).ok_or(StudyError::TooFewRefits)
    }

    /// All that the Status view shows.
    pub fn summary(&self) -> Summary {
        self.summary_with(None)
    }

    /// The same, with its charts continued by a forecast.
    pub(crate) fn summary_with(&self, forecast: Option<&Forecast>) -> Summary {
        let (study, view) = (self.study, &self.view);
        let mut summary = view.summary(forecast);
        (summary.edits, summary.assumptions) =
            (about::edits(study), in_words(study, study.assumptions()));
        let caught = view.status.as_ref().map(|_| Chapter {
            figures: view.past_catches(),
            ..Chapter::new("catches", "What was caught")
        });
        let (Ok(fitted), Some((results, words))) = (study.catch_age(), view.catch_age()) else {
            return Summary {
                chapters: caught.into_iter().chain(view.why_status()).collect(),
                ..summary
            };
        };
        let beside = published::of_status(&fitted.opened.published, view);
        let yearly = year_by_year::chapter(results, &words);
        let chapters = [self.proof().map(bam::chapter), beside, caught, Some(yearly)];
        Summary {
            chapters: chapters.into_iter().flatten().chain(view.why_status()).collect(),
            ..summary
        }
    }

    /// That the tables are BAM's model, if they came from its output.
    pub(super) fn proof(&self) -> Option<&'a Proof> {
        let Stock::CatchAge { proof, .. } = &self.study.stock.contents else { return None };
        proof.as_ref()
    }

    /// The pinned options' names, with their assumptions wherever those are in question.
    pub(super) fn pin_names(&self) -> Vec<String> {
        let differ = !self.study.assumptions().is_empty()
            || self.pins.iter().any(|pin| pin.assumptions.is_some());
        let names = self.pins.iter().map(|pin| {
            let name = pin.option.as_ref().map_or("An option", |(_, option)| &option.name);
            match &pin.assumptions {
                Some(told) => format!("{name}; assuming {told}"),
                None if differ => format!("{name}; base assumptions"),
                None => name.to_owned(),
            }
        });
        names.collect()
    }

    /// The pinned options' forecasts, all over the same years, and the one target that judges them.
    pub(super) fn compared(&self) -> Option<(Vec<Compared>, Target)> {
        let options = || self.pins.iter().flat_map(|pin| &pin.option).map(|(_, option)| option);
        let start_year = options().map(|option| option.target.start_year).min()?;
        let target = self.option.as_ref().or(options().next())?.target;
        let target = Target { start_year, year: target.year.max(start_year), ..target };
        let last_year = options().map(|option| option.last_year).fold(target.year, i32::max);
        let compared = self.pins.iter().zip(self.pin_names()).map(|(pin, name)| {
            let found = pin.option.clone().and_then(|(study, option)| {
                let option = ManagementOption { last_year, name: name.clone(), ..option };
                let mut found = self.forecast(study, &option)?;
                found.warnings.extend(self.doubts_of(study));
                Ok(found)
            });
            (name, found)
        });
        Some((compared.collect(), target))
    }

    /// What is amiss with a pinned option's refits, and with its fit beyond what the view says.
    fn doubts_of(&self, pinned: &Study) -> Vec<String> {
        let [of_fit, said] = [pinned, self.study]
            .map(|study| study.results().map_or(&[][..], |fit| fit.warnings_and_notes().0));
        let unsaid = of_fit.iter().filter(|warning| !said.contains(warning)).cloned();
        unsaid.chain(pinned.estimates(self.sampling.trials).refit_warnings()).collect()
    }

    /// The pinned options side by side; `None` if none can be projected.
    pub fn pinned(&self) -> Option<Chapter> {
        let (options, target) = self.compared()?;
        let found = || options.iter().flat_map(|option| &option.1);
        let thinnest = found().min_by_key(|forecast| forecast.refits())?;
        let mut chapter = self.unassumed().side_by_side(&options, target);
        let is_even = found().all(|forecast| forecast.refits() == thinnest.refits());
        let subject = if is_even { "Each" } else { "The least firm" };
        let grounds = grounds(subject, thinnest, self.sampling.replicates);
        chapter.paragraphs.push(format!("These options are exploratory. {grounds}"));
        chapter.warnings.extend(self.pins.iter().flat_map(|pin| pin.complaints.clone()));
        Some(chapter)
    }

    /// Each pinned option names its own assumptions, so their charts must not claim the view's.
    pub(super) fn unassumed(&self) -> StockView<'a> {
        StockView::new(self.view.estimates.clone(), self.view.weights, about::edits(self.study))
    }

    /// Says of each figure what was changed, where its maker did not know.
    pub(super) fn stamped(&self, mut chapters: Vec<Chapter>) -> Vec<Chapter> {
        for figure in chapters.iter_mut().flat_map(|chapter| &mut chapter.figures) {
            figure.credit = self.view.with_changes(std::mem::take(&mut figure.credit));
        }
        chapters
    }

    /// The data beside the model, and everything that the model estimated.
    pub fn fit_chapters(&self) -> Vec<Chapter> {
        match &self.study.model {
            Model::CatchAge(study) => {
                self.stamped(fit::chapters(&study.detail(), self.view.weights))
            }
            Model::Production(study) => self.view.production_fit(&study.fit),
        }
    }

    /// A chapter for each check, with what has been found so far.
    pub fn check_chapters(&self) -> Vec<Chapter> {
        let Ok(study) = self.study.catch_age() else { return Vec::new() };
        let (plan, findings) = study.checks();
        self.stamped(checks::chapters(plan, &findings.borrow(), &study.results, self.view.weights))
    }

    /// The same, or nothing if none has been run.
    pub(super) fn checks_so_far(&self) -> Vec<Chapter> {
        let begun = self.study.catch_age().ok().and_then(|study| study.checks.get());
        let has_run = begun
            .is_some_and(|(plan, findings)| plan.is_empty() || findings.borrow().finished() > 0);
        if has_run { self.check_chapters() } else { Vec::new() }
    }

    /// The report's own figures for a forecast, if it is one of the report's.
    pub(super) fn beside_published(&self, forecast: &Forecast) -> Option<Chapter> {
        published::of_forecast(&self.study.catch_age().ok()?.opened.published, forecast, &self.view)
    }

    /// Where such a forecast is far from the report's, in a sentence or two.
    pub(super) fn departure_from_published(&self, forecast: &Forecast) -> Option<String> {
        published::departure(&self.study.catch_age().ok()?.opened.published, forecast, &self.view)
    }

    /// The scenarios and, for an overfished stock, the time that it has to rebuild. Any of them
    /// may be read alone, so each says what is amiss with the refits.
    fn projection_chapters(&self, forecasts: &[Forecast]) -> Vec<Chapter> {
        let is_overfished = self.study.status().is_some_and(|status| status.stock.is_adverse);
        let options =
            self.study.rebuilding_options(None, None, None).ok().filter(|_| is_overfished);
        let timing = options.and_then(|all| self.study.time_to_rebuild(all, self.sampling).ok());
        let mut chapters = self.scenario_chapters(forecasts);
        chapters.extend(timing.as_ref().map(rebuilding::timing_chapter));
        for chapter in &mut chapters {
            chapter.warnings.extend(self.view.estimates.refit_warnings());
        }
        chapters
    }

    /// A chapter for each of these forecasts, which for a production model follow a comparison.
    pub fn scenario_chapters(&self, forecasts: &[Forecast]) -> Vec<Chapter> {
        if let Model::Production(_) = self.study.model {
            return self.view.production_scenarios(forecasts);
        }
        let chapters = forecasts.iter().zip(1..).map(|(forecast, number)| {
            let mut chapter = self.view.scenario_chapter(&format!("scenario-{number}"), forecast);
            chapter.warnings.extend(self.departure_from_published(forecast));
            let beside = self.beside_published(forecast);
            chapter.tables.extend(beside.into_iter().flat_map(|beside| beside.tables));
            chapter
        });
        chapters.collect()
    }

    /// Where the tables came from, and what the reader made of them.
    pub(super) fn sources(&self, summary: &Summary) -> Vec<Chapter> {
        summary.sources(self.study.catch_age().map_or(&[], |study| &study.opened.provenance))
    }

    /// Every table and figure in one printable document.
    pub fn report(&self) -> Document {
        let (summary, scenarios) =
            (self.summary(), self.study.scenarios(self.sampling).unwrap_or_default());
        let data = self.view.production_data().into_iter().chain(self.sources(&summary));
        let (pinned, checks) = (self.pinned(), self.checks_so_far());
        let scenarios = self.projection_chapters(&scenarios);
        let outlook = outlook(pinned.as_slice(), &scenarios, &checks);
        let parts = vec![
            ("Status", summary.as_chapters()),
            ("Pinned options", pinned.into_iter().collect()),
            ("Projections", scenarios),
            ("Fit", self.fit_chapters()),
            ("Checks", checks),
            ("Data", data.collect()),
        ];
        Document::report(&summary, outlook, parts)
    }

    /// The status and the pinned options on one page; `None` if none can be projected.
    pub fn handout(&self) -> Option<Document> {
        Some(Document::handout(&self.summary(), vec![self.pinned()?]))
    }
}
