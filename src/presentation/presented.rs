//! A study as one reader has chosen to see it, which every view, document and file is made from.

use super::chapter::Chapter;
use super::controls::assumptions::in_words;
use super::controls::facts::Facts;
use super::controls::panel::Settings;
use super::document::{Document, outlook};
use super::pins::Pin;
use super::stock_view::StockView;
use super::summary::Summary;
use super::vocabulary::Weights;
use super::{about, bam, checks, fit, published, rebuilding, year_by_year};
use crate::advice::Since;
use crate::formats::{Stock, bam::Proof};
use crate::study::{
    Forecast, ManagementOption, Model, Now, Plan, Result, Sampling, Study, StudyError,
};

/// A study with the units, the option and the pinned options that a reader has chosen.
pub struct Presentation<'a> {
    pub(super) study: &'a Study,
    pub(crate) view: StockView<'a>,
    pub(crate) sampling: Sampling,
    /// The years since the assessment, or why they cannot be read.
    pub(super) since: Result<Since>,
    /// What their reader left out or had to choose.
    pub(super) notes_since: Vec<String>,
    pub(super) option: Option<ManagementOption>,
    /// The option that sets catch limits, and whether the handout has its table.
    pub(super) limits: Option<ManagementOption>,
    pub(super) hands_out_limits: bool,
    /// Whether it must answer at once, and may leave out what only qualifies the answer.
    pub(super) is_draft: bool,
    pub(super) pins: Vec<Pin<'a>>,
}

/// Where a scenario is far from its report's in words, and the two side by side.
type Beside = (Option<String>, Option<Chapter>);

fn sets_limits(option: &ManagementOption) -> bool {
    option.proposal().is_some_and(|proposal| proposal.limits.is_some())
}

impl<'a> Presentation<'a> {
    /// With no option chosen or pinned.
    pub fn new(study: &'a Study, weights: Weights, sampling: Sampling) -> Self {
        Self::after(study, weights, sampling, &Facts::read(study, &Settings::new()))
    }

    pub(super) fn after(
        study: &'a Study,
        weights: Weights,
        sampling: Sampling,
        facts: &Facts,
    ) -> Self {
        let changes = about::changes(study, study.assumptions());
        let view = StockView::new(study.estimates(sampling.trials), weights, changes);
        Self {
            study,
            view,
            sampling,
            since: facts.since.clone().map_err(Into::into),
            notes_since: facts.notes.clone(),
            option: None,
            limits: None,
            hands_out_limits: false,
            is_draft: false,
            pins: Vec::new(),
        }
    }

    /// Chooses the management option, or the table of catch limits, that the files give in full.
    pub fn choose(self, option: ManagementOption) -> Self {
        match sets_limits(&option) {
            true => Self { limits: Some(option), hands_out_limits: true, ..self },
            false => Self { option: Some(option), ..self },
        }
    }

    /// Adds an option of this study, or of the same stock under other assumptions.
    pub fn pin(mut self, study: &'a Study, option: ManagementOption) -> Self {
        let assumptions = in_words(study, study.assumptions());
        let (sets_limits, complaints) = (sets_limits(&option), Vec::new());
        self.pins.push(Pin { assumptions, option: Ok((study, option)), sets_limits, complaints });
        self
    }

    /// A production model has no chances at all without refits, so it has no draft.
    pub(super) fn forecast(&self, study: &Study, option: &ManagementOption) -> Result<Forecast> {
        let forecast = study.project(option, self.sampling)?;
        Some(forecast).filter(|found| !found.p_rebuilt.is_empty()).ok_or(StudyError::TooFewRefits)
    }

    /// Where the stock probably is now. A request for the status alone need not count its replicates.
    pub(super) fn now(&self) -> Option<Now> {
        let asked = Some(self.sampling.replicates).filter(|&count| count > 0);
        let sampling = Sampling {
            replicates: asked.unwrap_or(Sampling::default().replicates),
            ..self.sampling
        };
        self.study.now(self.since.as_ref().ok()?, sampling).ok()?
    }

    /// The stock's own scenarios, after the years since the assessment.
    pub fn scenarios(&self) -> Result<Vec<Forecast>> {
        self.study.scenarios_after(self.since.as_ref().map_err(Clone::clone)?, self.sampling)
    }

    /// The names of the sectors that land fish, and whether catches can be counted in fish too.
    pub fn landing_sectors(&self) -> Result<(Vec<String>, bool)> {
        let sectors =
            self.study.baseline()?.sectors.into_iter().filter(|sector| sector.mean[0] > 0.0);
        Ok((sectors.map(|sector| sector.name).collect(), self.view.terms.has_fish_counts))
    }

    /// The table of catch limits that was chosen, with its forecast.
    pub(super) fn advised(&self) -> Result<(&ManagementOption, Forecast)> {
        let option = self
            .since
            .as_ref()
            .map_err(Clone::clone)
            .and(self.limits.as_ref().ok_or(StudyError::NoStatus))?;
        Ok((option, self.forecast(self.study, option)?))
    }

    /// That table for a document: under its headline, and with its option's name.
    pub(super) fn advice_chapters(&self) -> Vec<Chapter> {
        let Ok((option, forecast)) = self.advised() else { return Vec::new() };
        let mut chapters = self.limits_chapters(option, &forecast);
        if let Some((lead, [headline, sentence])) =
            chapters.first_mut().zip(self.limits_answer(option, &forecast))
        {
            lead.title = headline;
            lead.paragraphs
                .insert(0, format!("{sentence} These limits are exploratory: {}.", option.name));
        }
        chapters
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
        summary.now = view.status.as_ref().and_then(|_| self.now_chapter());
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

    /// The report's own figures for an option, if it is one of the report's scenarios.
    pub(super) fn beside_published(
        &self,
        option: &ManagementOption,
        forecast: &Forecast,
    ) -> Beside {
        let Plan::Scenario(position) = option.plan else { return Beside::default() };
        let scenarios = self.study.baseline().into_iter().flat_map(|baseline| baseline.scenarios);
        let named = scenarios.skip(position).map(|(name, _)| forecast.clone().named(&name)).next();
        named.map(|scenario| self.published(&scenario)).unwrap_or_default()
    }

    /// A projection after updates is no longer the report's.
    fn published(&self, scenario: &Forecast) -> Beside {
        let is_reported =
            self.since.as_ref().is_ok_and(|since| since.updates.last_year().is_none());
        let Some(study) = self.study.catch_age().ok().filter(|_| is_reported) else {
            return Beside::default();
        };
        let (all, view) = (&study.opened.published, &self.view);
        (published::departure(all, scenario, view), published::of_forecast(all, scenario, view))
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
            let (departure, beside) = self.published(forecast);
            chapter.warnings.extend(departure);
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
        let (summary, scenarios) = (self.summary(), self.scenarios().unwrap_or_default());
        let data = self.view.production_data().into_iter().chain(self.sources(&summary));
        let (pinned, checks) = (self.pinned(), self.checks_so_far());
        let scenarios = self.projection_chapters(&scenarios);
        let (advice, pinned_limits) = (self.advice_chapters(), self.pinned_limits());
        let chosen = advice.first().filter(|_| self.hands_out_limits);
        let chosen = [summary.now.as_ref(), chosen, pinned_limits.as_ref(), pinned.as_ref()];
        let outlook = outlook(chosen, &scenarios, &checks);
        let parts = vec![
            ("Status", summary.as_chapters()),
            ("Catch limits", advice.into_iter().chain(pinned_limits).collect()),
            ("Pinned options", pinned.into_iter().collect()),
            ("Projections", scenarios),
            ("Fit", self.fit_chapters()),
            ("Checks", checks),
            ("Data", data.collect()),
        ];
        Document::report(&summary, outlook, parts)
    }

    /// The status, with the pinned options and any catch limits that were chosen; `None` if there are
    /// none that can be projected. Two or more tables leave no room for charts.
    pub fn handout(&self) -> Option<Document> {
        let advice = if self.hands_out_limits { self.advice_chapters() } else { Vec::new() };
        let charts =
            advice.iter().filter(|one| one.id == "outlook").flat_map(|one| one.figures.clone());
        let chosen =
            advice.first().map(|lead| Chapter { figures: charts.collect(), ..lead.clone() });
        let mut chapters =
            Vec::from_iter([chosen, self.pinned_limits(), self.pinned()].into_iter().flatten());
        if chapters.len() > 1 {
            chapters.iter_mut().for_each(|chapter| chapter.figures.clear());
        }
        (!chapters.is_empty()).then(|| Document::handout(&self.summary(), chapters))
    }
}
