//! A catch-age stock, fitted or with another program's stored results.

use super::error::{Result, StudyError};
use super::forecast::{Forecast, Grounds};
use super::kind::Kind;
use super::management::{Baseline, ManagementOption, Plan, Sampling};
use super::recent::Recent;
use super::status::{Estimates, FEWEST_FOR_RANGES};
use super::stock::Stock;
use super::warm_start::WarmStart;
use crate::advice::{Evidence, Since};
use crate::assessment::{
    Assessment, Assumption, Measure, OpenSeries, Opened, Rule, Scenario, Scenarios, Years,
};
use crate::diagnostics::{self, Findings, FitDetail, Options};
use crate::ensemble::{Ensemble, EnsembleSummary, MOST_TRIALS, Member, Recipe, SavedError, Trial};
use crate::fit::Fit;
use crate::jobs::InOrder;
use crate::model::State;
use crate::projection::{
    Draws, FittedStock, Outset, Projection, Replicates, Rescaling, dead, rebuilding,
};
use crate::results::Results;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// The pinned options are asked for with every move of a control.
const MOST_FORECASTS: usize = 30;
/// Those of the drafts and of the final answers, before and after a change.
const MOST_DRAWS: usize = 4;

/// What replicates are drawn from: the updates, the refits, and how many.
type Source = (Since, Grounds, usize);
type Drawn = Rc<(Draws, Option<Evidence>)>;
type Members<'a> = (Vec<&'a FittedStock>, Grounds);

pub(crate) struct CatchAgeStudy {
    stock: Rc<Stock>,
    pub base: Rc<WarmStart>,
    /// With its assumptions, and its catches since the assessment in their terms.
    pub opened: Opened,
    pub fit: Fit,
    pub results: Results,
    pub ensemble: Ensemble,
    arrivals: InOrder<Trial>,
    summary: RefCell<Option<Rc<EnsembleSummary>>>,
    /// By plan and last year.
    forecasts: Recent<(Plan, i32, Source), Forecast>,
    draws: Recent<Source, Drawn>,
    state: OnceCell<State>,
    pub checks: OnceCell<(diagnostics::Plan, RefCell<Findings>)>,
}

impl CatchAgeStudy {
    pub fn new(stock: Rc<Stock>, base: Rc<WarmStart>, mut opened: Opened, fit: Fit) -> Self {
        let reported = stock.reported.as_ref().unwrap_or(&base.opened.assessment);
        let rescaling = Rescaling::new([reported, &opened.assessment], &fit.values);
        if let Some((table, rescaling)) = opened.scenarios.as_mut().ok().zip(rescaling) {
            rescaling.interim(&mut table.content);
        }
        Self {
            results: Results::new(&opened, &fit),
            ensemble: Ensemble::new(Recipe::new(&opened, fit.values.clone(), 0)),
            stock,
            base,
            opened,
            fit,
            arrivals: InOrder::starting_at(0),
            summary: RefCell::default(),
            forecasts: Recent::default(),
            draws: Recent::default(),
            state: OnceCell::new(),
            checks: OnceCell::new(),
        }
    }

    pub fn assuming(&self, assumptions: &[Assumption]) -> Result<Self> {
        let opened = self.base.opened.assuming(assumptions, &self.base.values)?;
        let fit = self.base.fit(&opened.assessment)?;
        Ok(Self::new(self.stock.clone(), self.base.clone(), opened, fit))
    }

    /// What that would come to, sooner; `None` if it has no optimum or no reference point.
    pub fn draft(&self, assumptions: &[Assumption]) -> Result<Option<Member>> {
        let changed = self.base.opened.assuming(assumptions, &self.base.values)?.assessment;
        Ok(self.base.optimum(&changed)?.and_then(|values| Member::new(&changed, &values)))
    }

    pub fn adopt(&mut self, ensemble: Ensemble) {
        self.arrivals = InOrder::starting_at(ensemble.trials().len());
        self.ensemble = ensemble;
        (self.summary, self.forecasts, self.draws) = Default::default();
    }

    pub fn is_stored(&self) -> bool {
        self.results.refitting_off.is_some()
    }

    /// Of as many of the trials as there are; `None` for none.
    pub fn summary(&self, trials: usize) -> Option<Rc<EnsembleSummary>> {
        let trials = Some(trials.min(self.ensemble.trials().len())).filter(|&count| count > 0)?;
        let mut known = self.summary.borrow_mut();
        known.take_if(|summary| summary.trials != trials);
        Some(known.get_or_insert_with(|| Rc::new(self.ensemble.summary(trials))).clone())
    }

    /// The data beside the model.
    pub fn detail(&self) -> FitDetail<'_> {
        FitDetail::new(&self.opened.assessment, &self.results)
    }

    /// The usual plan, unless another was made first.
    pub fn checks(&self) -> &(diagnostics::Plan, RefCell<Findings>) {
        self.checks.get_or_init(|| self.plan_checks(Options::default()))
    }

    pub fn plan_checks(&self, options: Options) -> (diagnostics::Plan, RefCell<Findings>) {
        let plan = crate::formats::plan_checks(&self.opened, &self.fit.values, options);
        let findings = RefCell::new(Findings::new(&plan));
        (plan, findings)
    }

    /// The fit, if it converged and has a reference point.
    pub fn estimate(&self) -> Option<&Member> {
        self.ensemble.base().filter(|_| self.results.converged)
    }

    /// What every projection needs.
    pub fn start(&self) -> Result<(&FittedStock, &Scenarios)> {
        let base = self.estimate().ok_or(StudyError::NoStatus)?;
        if !self.is_stored() {
            self.opened.uncertainty.as_ref().map_err(Clone::clone)?;
        }
        Ok((&base.basis, &self.opened.scenarios.as_ref().map_err(Clone::clone)?.content))
    }

    /// The fits that replicates are drawn from: the refits, if at least `fewest` were kept.
    pub(super) fn members(&self, trials: usize, fewest: usize) -> Result<Members<'_>> {
        let (base, kept) = (self.start()?.0, self.ensemble.members(trials));
        Ok(match kept.len() {
            _ if self.is_stored() => (vec![base], Grounds::StoredResults),
            count if count < fewest => (vec![base], Grounds::FitAlone),
            count => (kept.iter().map(|member| &member.basis).collect(), Grounds::Refits(count)),
        })
    }

    fn rescaling(&self) -> Option<Rescaling<'_>> {
        Rescaling::new([self.reported(), &self.opened.assessment], &self.fit.values)
    }

    pub(super) fn rescales_catches(&self) -> bool {
        let mut fleets = self.reported().fleets.iter().zip(&self.opened.assessment.fleets);
        fleets.any(|(reported, fleet)| reported.removals != fleet.removals)
    }

    /// The assessment as its tables give it.
    fn reported(&self) -> &Assessment {
        self.stock.reported.as_ref().unwrap_or(&self.base.opened.assessment)
    }

    /// At the fit's values.
    pub(super) fn state(&self) -> &State {
        self.state.get_or_init(|| {
            let mut state = State::new(&self.opened.assessment);
            state.run(&self.fit.values);
            state
        })
    }

    /// The updates, with their catches in the terms of this study's history.
    pub(super) fn rescaled(&self, since: &Since) -> Since {
        let mut since = since.clone();
        if let Some(rescaling) = since.updates.catches.first().and_then(|_| self.rescaling()) {
            rescaling.updates(&mut since.updates);
        }
        since
    }

    /// `since` is rescaled already.
    pub(super) fn outset<'a>(&'a self, since: &'a Since, last_year: i32) -> Result<Outset<'a>> {
        let (assessment, scenarios) = (&self.opened.assessment, self.start()?.1);
        let usual_start = rebuilding::Options::usual(assessment, scenarios).start_year;
        let years = Years { last: last_year, ..scenarios.years };
        Ok(Outset { assessment, rows: &scenarios.interim, usual_start, since, years })
    }

    /// The replicates, as the index values weigh them. Every option starts from the same.
    pub(super) fn draws(
        &self,
        outset: Outset,
        (members, grounds): &Members,
        count: usize,
    ) -> Result<Drawn> {
        let (asked, seed) = ((outset.since.clone(), *grounds, count), self.trials().0);
        let draw =
            || outset.draw(members, (count, seed)).map(Rc::new).ok_or(StudyError::TooFewRefits);
        self.draws.recall(asked, MOST_DRAWS, draw)
    }
}

fn forecast(found: Projection, of: Option<&Scenario>, grounds: Grounds, drawn: &Drawn) -> Forecast {
    let last_rule = of.and_then(|scenario| scenario.directives.last()).map(|row| row.rule);
    let knows_limit = matches!(last_rule, Some(Rule::ReferenceF(multiple) | Rule::Control { multiple, .. }) if multiple > 0.0);
    Forecast { evidence: drawn.1.clone(), knows_limit, ..Forecast::of_catch_age(found, grounds) }
}

impl Kind for CatchAgeStudy {
    fn estimates(&self, trials: usize) -> Estimates<'_> {
        Estimates::CatchAge {
            assessment: &self.opened.assessment,
            results: &self.results,
            ensemble: self.summary(trials),
            truth: self.stock.truth.as_ref(),
        }
    }

    fn baseline(&self) -> Result<Baseline> {
        self.fishery()
    }

    fn project(&self, option: &ManagementOption, sampling: Sampling) -> Result<Forecast> {
        let ((base, scenarios), members) =
            (self.start()?, self.members(sampling.trials, FEWEST_FOR_RANGES)?);
        let source = (option.since.clone(), members.1, sampling.replicates);
        self.forecasts.recall(
            (option.plan.clone(), option.last_year, source),
            MOST_FORECASTS,
            || {
                let since = self.rescaled(&option.since);
                let outset = self.outset(&since, option.last_year)?;
                let drawn = self.draws(outset, &members, sampling.replicates)?;
                let unmanaged =
                    Scenario { name: String::new(), directives: scenarios.interim.clone() };
                let scenario = match &option.plan {
                    Plan::Proposal(proposal) => {
                        let projection = proposal.follow(outset, (base, &members.0), &drawn.0);
                        return Ok(forecast(projection, None, members.1, &drawn));
                    }
                    Plan::Scenario(position) => scenarios.list.get(*position),
                    Plan::Since => Some(&unmanaged),
                };
                let scenario =
                    scenario.ok_or_else(|| StudyError::NoScenario(option.name.clone()))?;
                let replicates = Replicates::drawn(&drawn.0.used(&members.0), &drawn.0);
                Ok(forecast(
                    outset.project(scenario, base, &replicates),
                    Some(scenario),
                    members.1,
                    &drawn,
                ))
            },
        )
    }

    /// They share one set of replicates, from whatever refits were kept.
    fn scenarios(&self, since: &Since, sampling: Sampling) -> Result<Vec<Forecast>> {
        let ((base, Scenarios { list, .. }), members) =
            (self.start()?, self.members(sampling.trials, 1)?);
        if members.1 == Grounds::FitAlone {
            return Err(StudyError::TooFewRefits);
        }
        let since = self.rescaled(since);
        let outset = self.outset(&since, self.fishery()?.scenario_years(&since).last)?;
        let drawn = self.draws(outset, &members, sampling.replicates)?;
        let replicates = Replicates::drawn(&drawn.0.used(&members.0), &drawn.0);
        let project = |at: usize| outset.project(&list[at], base, &replicates);
        let projections =
            crate::jobs::all(&project, list.len(), sampling.threads).into_iter().zip(list);
        Ok(projections
            .map(|(found, scenario)| forecast(found, Some(scenario), members.1, &drawn))
            .collect())
    }

    fn years(&self) -> Years {
        self.opened.assessment.years
    }

    fn open_series(&self) -> Vec<OpenSeries> {
        OpenSeries::of_catch_age(&self.opened.assessment)
    }

    fn removed(&self, fleets: &[usize], measure: Measure, years: Years) -> f64 {
        fleets
            .iter()
            .map(|&fleet| dead(self.reported(), self.state(), (fleet, years), measure))
            .sum()
    }

    fn most_trials(&self) -> usize {
        let has_status = self.results.converged && self.results.status.is_some();
        let can_refit = !self.is_stored() && self.opened.uncertainty.is_ok();
        if has_status && can_refit { MOST_TRIALS } else { 0 }
    }

    fn trials(&self) -> (u64, usize) {
        (self.ensemble.recipe().seed, self.ensemble.trials().len())
    }

    fn restart(&mut self, seed: u64) {
        self.adopt(self.ensemble.restarted(seed));
    }

    fn accept_trial(&mut self, index: usize, outcome: Option<&str>) {
        let trial = outcome.and_then(|text| serde_json::from_str(text).ok());
        let due = self.arrivals.accept(index, trial.unwrap_or(Trial::FAILED));
        due.for_each(|trial| self.ensemble.push(trial));
    }

    fn save(&self, compact: Option<usize>) -> Vec<u8> {
        compact.map_or_else(|| self.ensemble.save(), |count| self.ensemble.save_compact(count))
    }

    fn restore(&mut self, bytes: &[u8]) -> Result<(), SavedError> {
        self.adopt(Ensemble::open(bytes, self.ensemble.recipe().clone())?);
        Ok(())
    }
}
