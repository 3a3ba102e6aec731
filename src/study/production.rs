//! A stock with only catch and indices, and its production model.

use super::error::{Result, StudyError};
use super::forecast::Forecast;
use super::kind::Kind;
use super::management::{Baseline, ManagementOption, Plan, RECENT_YEARS, Sampling};
use super::status::{Estimates, Trajectory};
use crate::assessment::{Read, Years};
use crate::ensemble::SavedError;
use crate::jobs::InOrder;
use crate::production::{self, Fit, Harvest, Intervals, MOST_TRIALS, Plan as Steps, Stock, Trial};
use crate::projection::{Goal, Proposal};
use std::rc::Rc;

pub(crate) struct ProductionStudy {
    pub read: Read<Stock>,
    pub fit: Fit,
    seed: u64,
    trials: Vec<Trial>,
    arrivals: InOrder<Trial>,
}

impl ProductionStudy {
    pub fn new(read: Read<Stock>, fit: Fit) -> Self {
        Self { read, fit, seed: 0, trials: Vec::new(), arrivals: InOrder::starting_at(0) }
    }

    fn first_trials(&self, count: usize) -> &[Trial] {
        &self.trials[..count.min(self.trials.len())]
    }

    pub fn follow(&self, plan: &Steps, last_year: i32, trials: usize) -> Forecast {
        let trials = self.first_trials(trials);
        let kept = trials.iter().filter(|trial| trial.estimate.is_some()).count();
        let projection = production::project(&self.fit, trials, plan, last_year);
        Forecast::of_production(projection, kept, self.fit.stock.interval_percent)
    }

    /// The proposal as a plan, and a warning if its goal cannot be met.
    fn plan(&self, proposal: &Proposal, last_year: i32, trials: usize) -> (Steps, Option<String>) {
        let (fit, start, steps) = (&self.fit, proposal.start_year, proposal.steps as i32);
        let unchanged = Steps { name: String::new(), steps: Vec::new() };
        let before = production::project(fit, &[], &unchanged, start).base;
        let [catch, f_ratio] =
            [before.catch, before.f_ratio].map(|yearly| yearly[yearly.len() - 1]);
        let phased = |from: f64, to: f64, rule: fn(f64) -> Harvest| {
            let level = |step: i32| to + (from - to) * f64::from(steps - step) / f64::from(steps);
            let steps = (1..=steps).map(|step| (start + step - 1, rule(level(step))));
            Steps { name: String::new(), steps: steps.collect() }
        };
        match proposal.goal {
            Goal::Landings(amount) => (phased(catch, amount, Harvest::Catch), None),
            Goal::Effort(multiple) => (phased(f_ratio, multiple, Harvest::FMsy), None),
            Goal::Rebuild { probability, year } => {
                let plan = |f: f64| phased(f_ratio * fit.results.f_msy, f, Harvest::F);
                let (trials, years) =
                    (self.first_trials(trials), Years { first: year, last: last_year.max(year) });
                let f = production::rebuilding_f(fit, trials, plan, years, probability);
                let wanted = format!("The target of {:.0}% in {year}", 100.0 * probability);
                let missed = " cannot be met even with no fishing, which is what this shows.";
                (plan(f.unwrap_or(0.0)), f.is_none().then(|| wanted + missed))
            }
        }
    }
}

impl Kind for ProductionStudy {
    fn estimates(&self, trials: usize) -> Estimates<'_> {
        let intervals = Intervals::new(&self.fit, self.first_trials(trials)).map(Rc::new);
        Estimates::Production { fit: &self.fit, intervals, read: Some(&self.read) }
    }

    fn baseline(&self) -> Result<Baseline> {
        let (stock, results) = (&self.fit.stock, &self.fit.results);
        let (Years { first, last }, next) = (stock.years, stock.years.last + 1);
        let recent = Years { first: first.max(next - RECENT_YEARS), last };
        let plans = production::usual_plans(stock).into_iter();
        let baseline = Baseline {
            years: Years { first: next, last: stock.projection_last_year.max(next) },
            usual_start: next,
            scenarios: plans.map(|plan| (plan.name, None)).collect(),
            recent: (Trajectory::new(first, &stock.catch, None).mean(recent), recent),
            sustained: results.msy,
            f_limit: results.f_msy,
            f_ratio: results.status.f_ratio,
            measures: None,
        };
        results.has_status().then_some(baseline).ok_or(StudyError::NoStatus)
    }

    fn project(&self, option: &ManagementOption, sampling: Sampling) -> Result<Forecast> {
        let (plan, missed) = match &option.plan {
            Plan::Scenario(position) => {
                let plan = production::usual_plans(&self.fit.stock).into_iter().nth(*position);
                (plan.ok_or(StudyError::NoScenario(option.name.clone()))?, None)
            }
            Plan::Proposal(proposal) => self.plan(proposal, option.last_year, sampling.trials),
        };
        let mut forecast = self.follow(&plan, option.last_year, sampling.trials);
        forecast.warnings.extend(missed);
        Ok(forecast)
    }

    fn scenarios(&self, sampling: Sampling) -> Result<Vec<Forecast>> {
        let (plans, years) = (production::usual_plans(&self.fit.stock), self.baseline()?.years);
        Ok(plans.iter().map(|plan| self.follow(plan, years.last, sampling.trials)).collect())
    }

    fn most_trials(&self) -> usize {
        if self.fit.results.has_status() { MOST_TRIALS } else { 0 }
    }

    fn trials(&self) -> (u64, usize) {
        (self.seed, self.trials.len())
    }

    fn restart(&mut self, seed: u64) {
        (self.seed, self.trials, self.arrivals) = (seed, Vec::new(), InOrder::starting_at(0));
    }

    fn accept_trial(&mut self, index: usize, outcome: Option<&str>) {
        let trial = outcome.and_then(|text| serde_json::from_str(text).ok());
        self.trials.extend(self.arrivals.accept(index, trial.unwrap_or(Trial::FAILED)));
    }

    fn save(&self, compact: Option<usize>) -> Vec<u8> {
        self.fit.save_trials(self.seed, self.first_trials(compact.unwrap_or(usize::MAX)))
    }

    fn restore(&mut self, bytes: &[u8]) -> Result<(), SavedError> {
        (self.seed, self.trials) = self.fit.open_trials(bytes)?;
        self.arrivals = InOrder::starting_at(self.trials.len());
        Ok(())
    }
}
