//! A catch-age stock, fitted or with another program's stored results.

use super::error::{Result, StudyError};
use super::forecast::{Forecast, Grounds};
use super::kind::Kind;
use super::management::{Baseline, ManagementOption, Measures, Plan, Sampling};
use super::status::{Estimates, FEWEST_FOR_RANGES};
use super::stock::Stock;
use super::warm_start::WarmStart;
use crate::assessment::{Assumption, FleetKind, Keyword, Opened, Rule, Scenario, Scenarios, Years};
use crate::diagnostics::{self, Findings, FitDetail, Options};
use crate::ensemble::{Ensemble, EnsembleSummary, MOST_TRIALS, Member, Recipe, SavedError, Trial};
use crate::fit::Fit;
use crate::jobs::InOrder;
use crate::projection::{self, FittedStock, Replicates, Sectors, rebuilding, rescale_interim};
use crate::results::Results;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// The pinned options are asked for with every move of a control.
const MOST_REMEMBERED: usize = 18;
/// The years in a run of poor recruitment.
const POOR_RUN: usize = 7;

/// What a forecast was made from: its plan, its last year, and its refits and replicates.
type Request = (Plan, i32, Grounds, usize);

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
    forecasts: RefCell<Vec<(Request, Forecast)>>,
    pub checks: OnceCell<(diagnostics::Plan, RefCell<Findings>)>,
}

impl CatchAgeStudy {
    pub fn new(stock: Rc<Stock>, base: Rc<WarmStart>, mut opened: Opened, fit: Fit) -> Self {
        let reported = stock.reported.as_ref().unwrap_or(&base.opened.assessment);
        if let Ok(table) = &mut opened.scenarios
            && reported.fleets != opened.assessment.fleets
        {
            rescale_interim(&mut table.content, [reported, &opened.assessment], &fit.values);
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
            forecasts: RefCell::default(),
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
        (self.ensemble, self.summary, self.forecasts) =
            (ensemble, RefCell::default(), RefCell::default());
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
    fn members(&self, trials: usize, fewest: usize) -> Result<(Vec<&FittedStock>, Grounds)> {
        let (base, kept) = (self.start()?.0, self.ensemble.members(trials));
        Ok(match kept.len() {
            _ if self.is_stored() => (vec![base], Grounds::StoredResults),
            count if count < fewest => (vec![base], Grounds::FitAlone),
            count => (kept.iter().map(|member| &member.basis).collect(), Grounds::Refits(count)),
        })
    }

    fn recent_mean(&self, yearly: &[f64]) -> f64 {
        let recent = self.results.levels.current_years;
        let values = &yearly[self.opened.assessment.years.offset(recent.first)..][..recent.count()];
        values.iter().sum::<f64>() / values.len() as f64
    }

    fn measures(&self, base: &FittedStock, scenarios: &Scenarios) -> Measures {
        let (assessment, fleets) = (&self.opened.assessment, self.results.fleets.iter());
        let sectors = Sectors::new(assessment);
        let mut landings = vec![0.0; sectors.names.len()];
        for fleet in fleets.filter(|fleet| fleet.kind == FleetKind::Landings.word()) {
            if let Some(sector) = sectors.position(fleet.sector.as_deref()) {
                landings[sector] += self.recent_mean(&fleet.removals);
            }
        }
        let mut rows = scenarios.list.iter().flat_map(|scenario| &scenario.directives);
        Measures {
            sizes: sectors.size_range(base),
            sectors: sectors.names.into_iter().zip(landings).collect(),
            release_mortality: Sectors::release_mortality(assessment, base),
            poor_years: rows.find_map(|row| row.recruitment).or_else(|| self.poorest_run()),
        }
    }

    /// Among the recent years that have a recruitment of their own.
    fn poorest_run(&self) -> Option<Years> {
        let (assessment, recruits) = (&self.opened.assessment, &self.results.series.recruits);
        let estimated =
            Vec::from_iter(assessment.recruitment.deviations.iter().map(|dated| dated.0));
        let log_recruits = |year: &i32| libm::log(recruits[assessment.years.offset(*year)]);
        let strength = |run: &&[i32]| run.iter().map(log_recruits).sum::<f64>();
        let runs = estimated[estimated.len().saturating_sub(3 * POOR_RUN)..].windows(POOR_RUN);
        Years::spanning(runs.min_by(|a, b| strength(a).total_cmp(&strength(b)))?.iter().copied())
    }
}

fn stated_target(scenario: &Scenario) -> Option<(i32, f64)> {
    scenario.directives.iter().find_map(|row| match row.rule {
        Rule::Rebuild { probability, year } => Some((year, probability)),
        _ => None,
    })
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
        let ((base, scenarios), results) = (self.start()?, &self.results);
        let named = |scenario: &Scenario| (scenario.name.clone(), stated_target(scenario));
        Ok(Baseline {
            years: scenarios.years,
            usual_start: rebuilding::Options::usual(&self.opened.assessment, scenarios).start_year,
            scenarios: scenarios.list.iter().map(named).collect(),
            recent: (self.recent_mean(&results.series.landings), results.levels.current_years),
            sustained: results.benchmarks["yield_reference"],
            f_limit: results.benchmarks["f_reference"],
            f_ratio: results.status.as_ref().ok_or(StudyError::NoStatus)?.f_ratio,
            measures: Some(self.measures(base, scenarios)),
        })
    }

    fn project(&self, option: &ManagementOption, sampling: Sampling) -> Result<Forecast> {
        let ((base, scenarios), assessment) = (self.start()?, &self.opened.assessment);
        let (members, grounds) = self.members(sampling.trials, FEWEST_FOR_RANGES)?;
        let request = (option.plan.clone(), option.last_year, grounds, sampling.replicates);
        let (years, seed) = (Years { last: option.last_year, ..scenarios.years }, self.trials().0);
        let draws = (sampling.replicates, seed);
        let remembered = &mut self.forecasts.borrow_mut();
        let position = remembered.iter().position(|(known, _)| *known == request);
        let forecast = position.map(|position| remembered.remove(position).1).or_else(|| {
            let projection = match &option.plan {
                Plan::Scenario(position) => {
                    let drawn = Replicates::new(&members, sampling.replicates, seed)?;
                    let scenario = scenarios.list.get(*position)?;
                    projection::project(assessment, scenario, years, base, &drawn)
                }
                Plan::Proposal(proposal) => {
                    let rows = ("", &scenarios.interim[..], years);
                    proposal.project(assessment, rows, (base, &members), draws)?
                }
            };
            Some(Forecast::of_catch_age(projection, grounds))
        });
        let forecast = forecast.ok_or(StudyError::TooFewRefits)?;
        remembered.insert(0, (request, forecast.clone()));
        remembered.truncate(MOST_REMEMBERED);
        Ok(forecast)
    }

    /// They share one set of replicates, from whatever refits were kept.
    fn scenarios(&self, sampling: Sampling) -> Result<Vec<Forecast>> {
        let (base, Scenarios { list, years, .. }) = self.start()?;
        let (members, grounds) = self.members(sampling.trials, 1)?;
        let drawn = Replicates::new(&members, sampling.replicates, self.ensemble.recipe().seed);
        let drawn =
            drawn.filter(|_| grounds != Grounds::FitAlone).ok_or(StudyError::TooFewRefits)?;
        let assessment = &self.opened.assessment;
        let project = |at: usize| projection::project(assessment, &list[at], *years, base, &drawn);
        let projections = crate::jobs::all(&project, list.len(), sampling.threads).into_iter();
        Ok(projections.map(|projection| Forecast::of_catch_age(projection, grounds)).collect())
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
