//! A stock with its changes, and all that follows from its fit.

use super::advice::{Advice, SeasonDays};
use super::catch_age::CatchAgeStudy;
use super::error::{Result, StudyError};
use super::forecast::Forecast;
use super::jobs::{Job, Work, fit_production};
use super::kind::Kind;
use super::management::{Baseline, ManagementOption, Plan, Sampling};
use super::production::ProductionStudy;
use super::status::{Estimates, Status};
use super::stock::Stock;
use super::warm_start::WarmStart;
use crate::advice::Since;
use crate::assessment::{Assumption, Problems};
use crate::diagnostics::Outcome;
use crate::ensemble::{EnsembleSummary, Provenance};
use crate::fit::{FitOptions, Progress, fit};
use crate::formats;
use crate::projection::{Goal, Proposal, rebuilding::LONGEST_WAIT};
use crate::results::Results;
use std::rc::Rc;

/// An opened stock and its changes, with its fit. Refits, checks and projections are worked out
/// when they are asked for.
pub struct Study {
    pub(crate) stock: Rc<Stock>,
    assumptions: Vec<Assumption>,
    pub(crate) model: Model,
}

pub(crate) enum Model {
    CatchAge(Box<CatchAgeStudy>),
    Production(Box<ProductionStudy>),
}

impl Study {
    /// Fits a stock, telling of its progress. A fit that fails is a study too, which says so.
    pub fn new(
        stock: Stock,
        options: FitOptions,
        on_progress: &mut dyn FnMut(&Progress),
    ) -> Result<Self, Problems> {
        let stock = Rc::new(stock);
        let model = match &stock.contents {
            formats::Stock::CatchAge { tables, .. } => {
                let (opened, found) =
                    ((**tables).clone(), fit(&tables.assessment, options, on_progress));
                let base = Rc::new(WarmStart::new(opened.clone(), found.values.clone()));
                Model::CatchAge(Box::new(CatchAgeStudy::new(stock.clone(), base, opened, found)))
            }
            formats::Stock::Production(read) => {
                let found = fit_production(&read.content)?;
                Model::Production(Box::new(ProductionStudy::new((**read).clone(), found)))
            }
        };
        Ok(Self { stock, assumptions: Vec::new(), model })
    }

    /// The same stock fitted under these assumptions, in place of any that this study has. Their
    /// order does not matter. It has this study's seed, and no refits yet.
    pub fn assuming(&self, assumptions: &[Assumption]) -> Result<Self> {
        let assumptions = in_order(assumptions);
        let mut changed = self.catch_age()?.assuming(&assumptions)?;
        changed.restart(self.seed());
        let model = Model::CatchAge(Box::new(changed));
        Ok(Self { stock: self.stock.clone(), assumptions, model })
    }

    /// What it assumes that its tables do not.
    pub fn assumptions(&self) -> &[Assumption] {
        &self.assumptions
    }

    /// Why the fit is no estimate, if it is not.
    pub fn failure(&self) -> Option<&str> {
        let (converged, warnings) = match &self.model {
            Model::CatchAge(study) => (study.results.converged, &study.results.warnings),
            Model::Production(study) => (study.fit.results.converged, &study.fit.results.warnings),
        };
        warnings.first().filter(|_| !converged).map(String::as_str)
    }

    /// How the stock stands; `None` if the fit failed, or cannot tell.
    pub fn status(&self) -> Option<Status> {
        let can_tell = match &self.model {
            Model::CatchAge(study) => study.results.converged,
            Model::Production(study) => study.fit.results.has_status(),
        };
        self.estimates(usize::MAX).status().filter(|_| can_tell)
    }

    /// One of the stock's own scenarios, by its name, over the years that its tables give.
    pub fn scenario(&self, name: &str) -> Result<ManagementOption> {
        let baseline = self.baseline()?;
        let position = baseline.scenarios.iter().position(|(known, _)| known == name);
        let plan = Plan::Scenario(position.ok_or(StudyError::NoScenario(name.to_owned()))?);
        let since = self.since()?;
        let last_year = baseline.scenario_years(&since).last;
        Ok(ManagementOption { last_year, ..baseline.option(name.to_owned(), plan, &since) })
    }

    /// A package of measures or a table of catch limits, with the stock's updates and its usual target.
    pub fn propose(&self, name: &str, proposal: Proposal) -> Result<ManagementOption> {
        let plan = Plan::Proposal(Box::new(proposal));
        Ok(self.baseline()?.option(name.to_owned(), plan, &self.since()?))
    }

    /// What follows from an option. Until 20 refits are kept, it is a draft from the fit alone.
    pub fn project(&self, option: &ManagementOption, sampling: Sampling) -> Result<Forecast> {
        let (baseline, proposal) = (self.baseline()?, option.proposal());
        proposal.map_or(Ok(()), |proposal| check_years(proposal, option, baseline.years.first))?;
        let mut forecast = self.kind().project(option, sampling)?.named(&option.name);
        forecast.note_sources(&baseline, &option.since, proposal);
        let Some(Proposal { start_year, limits, season_year, .. }) = proposal else {
            return Ok(forecast);
        };
        let found = forecast.limits.as_ref().zip(limits.as_ref());
        forecast.advice =
            found.map(|(found, rules)| Advice::new(&forecast, found, *start_year, rules));
        let days =
            |season| SeasonDays::new(&forecast, season, ((*season_year)?, *start_year), &baseline);
        forecast.seasons = option.seasons.iter().filter_map(days).collect();
        Ok(forecast)
    }

    /// What follows from each of the stock's own scenarios, after its updates.
    pub fn scenarios(&self, sampling: Sampling) -> Result<Vec<Forecast>> {
        self.scenarios_after(&self.since()?, sampling)
    }

    /// The same after other updates.
    pub fn scenarios_after(&self, since: &Since, sampling: Sampling) -> Result<Vec<Forecast>> {
        let (baseline, mut forecasts) = (self.baseline()?, self.kind().scenarios(since, sampling)?);
        forecasts.iter_mut().for_each(|forecast| forecast.note_sources(&baseline, since, None));
        Ok(forecasts)
    }

    /// The seed of its refits and replicates.
    pub fn seed(&self) -> u64 {
        self.kind().trials().0
    }

    /// How many refits are in.
    pub fn trials(&self) -> usize {
        self.kind().trials().1
    }

    /// Forgets the refits, and takes this seed for the next.
    pub fn restart(&mut self, seed: u64) {
        self.kind_mut().restart(seed);
    }

    /// The runs that are missing: of the first `trials` refits, or of the checks.
    pub fn pending(&self, work: Work, trials: usize) -> Vec<usize> {
        match (work, self.catch_age()) {
            (Work::Trials, _) => (self.trials()..trials.min(self.most_trials())).collect(),
            (Work::Checks, Ok(study)) if !study.is_stored() => study.checks().1.borrow().missing(),
            (Work::Checks, _) => Vec::new(),
        }
    }

    /// What [`Stock::runner`] needs, to make those runs elsewhere.
    pub fn job(&self, work: Work) -> Job {
        // A worker fits a production model again, which takes a moment.
        let starts = |study: &CatchAgeStudy| {
            (study.ensemble.recipe().base.clone(), study.base.values.clone())
        };
        let (values, base_values) = self.catch_age().map(starts).unwrap_or_default();
        let (seed, assumptions) = (self.seed().to_string(), self.assumptions.clone());
        Job { work, seed, assumptions, values, base_values }
    }

    /// Takes up a run's outcome, in any order; `None` is one that crashed.
    pub fn accept(&mut self, work: Work, index: usize, outcome: Option<&str>) {
        if work == Work::Trials {
            self.kind_mut().accept_trial(index, outcome);
        } else if let Ok(study) = self.catch_age() {
            let outcome = outcome.and_then(|text| serde_json::from_str(text).ok());
            let outcome = outcome.unwrap_or_else(|| Outcome::crashed(index));
            study.checks().1.borrow_mut().accept(outcome);
        }
    }

    /// Makes the missing refits on threads, calling `on_trial` after each until it says to stop.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn run_trials(
        &mut self,
        sampling: Sampling,
        mut on_trial: impl FnMut() -> std::ops::ControlFlow<()>,
    ) -> Result<()> {
        let missing = self.trials()..sampling.trials.min(self.most_trials());
        if !missing.is_empty() {
            let runner = self.stock.runner(&self.job(Work::Trials))?;
            crate::jobs::run(&runner, missing, sampling.threads, |outcome| {
                self.accept(Work::Trials, self.trials(), outcome.as_deref());
                on_trial()
            });
        }
        Ok(())
    }

    /// Refits to redrawn data and inputs, on all the machine's threads, until there are `trials`.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn refit(&mut self, trials: usize) -> Result<()> {
        self.run_trials(Sampling { trials, ..Sampling::default() }, || {
            std::ops::ControlFlow::Continue(())
        })
    }

    /// All the refits as JSON, or this many in the compact form that pages carry.
    pub fn save(&self, compact: Option<usize>) -> Vec<u8> {
        self.kind().save(compact)
    }

    /// Replaces the refits, and their seed, by saved ones of the same study.
    pub fn restore(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(self.kind_mut().restore(bytes)?)
    }

    /// Whether an assumption can be made of this stock, without fitting it.
    pub(crate) fn admits(&self, assumption: &Assumption) -> Result<()> {
        let base = &self.catch_age()?.base;
        Ok(base.opened.assuming(std::slice::from_ref(assumption), &base.values).map(drop)?)
    }

    /// A catch-age stock's fit, in full.
    pub fn results(&self) -> Result<&Results> {
        Ok(&self.catch_age()?.results)
    }

    /// The statistics of its first `trials` refits, with the warnings of the fit that they start from.
    pub fn ensemble(&self, trials: usize) -> Result<EnsembleSummary> {
        let study = self.catch_age()?;
        let known = study.summary(trials).map(Rc::unwrap_or_clone);
        let mut summary = known.unwrap_or_else(|| study.ensemble.summary(0));
        let of_fit = study.results.warnings_and_notes().0.iter();
        summary.warnings.extend(of_fit.map(|warning| format!("In the base fit: {warning}")));
        let notes = study.opened.uncertainty.clone()?.notes;
        summary.warnings.extend(notes.iter().map(ToString::to_string));
        Ok(summary)
    }

    /// What its projections rest on.
    pub(crate) fn provenance(&self, sampling: Sampling) -> Result<Provenance> {
        let scenarios = self.catch_age()?.opened.scenarios.as_ref().map_err(Clone::clone)?;
        Ok(Provenance::new(&self.ensemble(sampling.trials)?, sampling.replicates, scenarios))
    }

    /// Whether its tables carry figures of a report.
    pub(crate) fn has_published_figures(&self) -> bool {
        self.catch_age().is_ok_and(|study| !study.opened.published.is_empty())
    }

    pub(crate) fn most_trials(&self) -> usize {
        self.kind().most_trials()
    }

    pub(crate) fn estimates(&self, trials: usize) -> Estimates<'_> {
        self.kind().estimates(trials)
    }

    pub(crate) fn baseline(&self) -> Result<Baseline> {
        self.kind().baseline()
    }

    pub(crate) fn catch_age(&self) -> Result<&CatchAgeStudy> {
        let Model::CatchAge(study) = &self.model else { return Err(StudyError::NoAges) };
        Ok(study)
    }

    pub(crate) fn catch_age_mut(&mut self) -> Result<&mut CatchAgeStudy> {
        let Model::CatchAge(study) = &mut self.model else { return Err(StudyError::NoAges) };
        Ok(study)
    }

    pub(super) fn kind(&self) -> &dyn Kind {
        match &self.model {
            Model::CatchAge(study) => &**study,
            Model::Production(study) => &**study,
        }
    }

    fn kind_mut(&mut self) -> &mut dyn Kind {
        match &mut self.model {
            Model::CatchAge(study) => &mut **study,
            Model::Production(study) => &mut **study,
        }
    }
}

/// Management cannot start in a year that the assessment or the updates have covered.
fn check_years(proposal: &Proposal, option: &ManagementOption, projected: i32) -> Result<()> {
    let within = |role, year, first, last| {
        (first..=last).contains(&year).then_some(()).ok_or(StudyError::Year {
            role,
            year,
            first,
            last,
        })
    };
    let (start, latest) = (proposal.start_year, projected + LONGEST_WAIT);
    let first = option.since.updates.last_year().map_or(projected, |last| last + 1);
    let length =
        proposal.limits.map_or(1, |limits| limits.years.clamp(1, LONGEST_WAIT as usize)) as i32;
    within("start", start, first, latest.min(option.last_year + 1 - length))?;
    proposal.season_year.map_or(Ok(()), |year| within("season", year, projected - 1, start - 1))?;
    let Goal::Rebuild { year, .. } = proposal.goal else { return Ok(()) };
    within("target", year, start, latest)
}

/// Multipliers are applied in this order, so that the last bits do not depend on the caller's.
pub(crate) fn in_order(assumptions: &[Assumption]) -> Vec<Assumption> {
    let mut sorted = assumptions.to_vec();
    sorted.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    sorted
}
