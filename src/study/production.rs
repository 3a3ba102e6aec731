//! A stock with only catch and indices, and its production model.

use super::error::{Result, StudyError};
use super::forecast::{Forecast, WHOLE_FISHERY};
use super::kind::Kind;
use super::management::{Baseline, ManagementOption, Plan, RECENT_YEARS, RecentLandings, Sampling};
use super::status::{Band, Estimates, Trajectory};
use crate::advice::{Since, YearlyLimits};
use crate::assessment::{Measure, OpenSeries, Read, Updates, Years};
use crate::ensemble::SavedError;
use crate::jobs::InOrder;
use crate::production::{
    self, Estimate, Fit, Harvest, Intervals, MOST_TRIALS, Managed, Plan as Steps, Stock, Trial,
};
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

    /// A plan after the updates. `plan` is given the trials as the index values weigh them.
    fn follow(
        &self,
        fit: &Fit,
        (updates, last_year, trials): (&Updates, i32, usize),
        plan: impl FnOnce(&[Trial]) -> Planned,
    ) -> Forecast {
        let trials = self.first_trials(trials);
        let kept = trials.iter().filter(|trial| trial.estimate.is_some()).count();
        let (weighed, evidence) = production::reweighted(fit, (trials, self.seed), updates).unzip();
        let trials = weighed.as_deref().unwrap_or(trials);
        let Planned { steps, limits, missed } = plan(trials);
        let projection = production::project(fit, trials, &steps, last_year);
        let mut forecast = Forecast::of_production(projection, kept, fit.stock.interval_percent);
        forecast.warnings.extend(missed);
        let knows_limit = matches!(steps.steps.last(), Some((_, Harvest::FMsy(_))));
        Forecast { evidence, limits, knows_limit, ..forecast }
    }

    pub fn scenario(&self, plan: &Steps, asked: (&Updates, i32, usize)) -> Forecast {
        self.follow(&self.fit, asked, |_| {
            production::after_updates(&self.fit.stock, asked.0, plan).into()
        })
    }

    fn plan(
        &self,
        proposal: &Proposal,
        (updates, last_year): (&Updates, i32),
        trials: &[Trial],
    ) -> Planned {
        let (fit, start, steps) = (&self.fit, proposal.start_year, proposal.steps.max(1) as i32);
        let given = production::given_steps(&fit.stock, updates);
        let after =
            |later: Vec<_>| Steps { name: String::new(), steps: [given.clone(), later].concat() };
        let before = production::project(fit, &[], &after(Vec::new()), start).base;
        let earlier = [&fit.stock.catch[..], &before.catch].concat();
        let (catch, f) = (
            earlier[earlier.len() - 1],
            before.f_ratio[before.f_ratio.len() - 1] * fit.results.f_msy,
        );
        let phased = |from: f64, to: f64, rule: fn(f64) -> Harvest| {
            let level = |step: i32| to + (from - to) * f64::from(steps - step) / f64::from(steps);
            after((1..=steps).map(|step| (start + step - 1, rule(level(step)))).collect())
        };
        let (mut rebuilding_f, mut missed) = (0.0, None);
        let mut plan = match proposal.goal {
            Goal::Landings(amount) => phased(catch, amount, Harvest::Catch),
            Goal::Effort(multiple) => phased(f, multiple * fit.results.f_msy, Harvest::F),
            Goal::Rebuild { probability, year } => {
                let (plan, years) = (
                    |to| phased(f, to, Harvest::F),
                    Years { first: year, last: last_year.max(year) },
                );
                let found = production::rebuilding_f(fit, trials, plan, years, probability);
                let wanted = format!("The target of {:.0}% in {year}", 100.0 * probability);
                let unmet = " cannot be met even with no fishing, which is what this shows.";
                (rebuilding_f, missed) =
                    (found.unwrap_or(0.0), found.is_none().then(|| wanted + unmet));
                plan(rebuilding_f)
            }
        };
        let limits = proposal.limits.map(|rules| {
            let (stock, members) = (&fit.stock, vec![&fit.estimate]);
            let base = Managed { stock, members, steps: given.clone(), year: start, rebuilding_f };
            let limits = rules.solve(&base.with_trials(trials), base, earlier[earlier.len() - 2]);
            let later = plan.steps.pop().map(|(_, rule)| (start + rules.years as i32, rule));
            plan = after(
                (start..)
                    .zip(limits.abc.iter().map(|&abc| Harvest::Catch(abc)))
                    .chain(later)
                    .collect(),
            );
            limits
        });
        Planned { steps: plan, limits, missed }
    }

    /// A day's catch follows the biomass at the start of its year.
    fn catch_rate(&self, forecast: &Forecast, season_year: i32) -> Trajectory {
        let (Estimate { biomass, b_msy, .. }, Trajectory { first_year, values, band }) =
            (&self.fit.estimate, &forecast.stock);
        let assessed = Vec::from_iter(biomass[biomass.len() - 2..].iter().map(|b| b / b_msy));
        let then = [&assessed[..], values].concat()[(season_year + 1 - first_year) as usize];
        let relative = |ends: &[f64]| {
            Vec::from_iter(
                assessed[1..].iter().chain(ends).take(ends.len()).map(|ratio| ratio / then),
            )
        };
        let band = band
            .as_ref()
            .map(|ends| Band::new(&relative(&ends.low), &relative(&ends.high), ends.percent));
        Trajectory::new(*first_year, &relative(values), band)
    }
}

/// What a proposal comes to, with a warning if its goal cannot be met.
struct Planned {
    steps: Steps,
    limits: Option<YearlyLimits>,
    missed: Option<String>,
}

impl From<Steps> for Planned {
    fn from(steps: Steps) -> Self {
        Self { steps, limits: None, missed: None }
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
        let (mean, latest) = (
            Trajectory::new(first, &stock.catch, None).mean(recent),
            stock.catch[stock.catch.len() - 1],
        );
        let whole = RecentLandings {
            name: WHOLE_FISHERY.to_owned(),
            mean: [mean, 0.0],
            last: [latest, 0.0],
        };
        let baseline = Baseline {
            sectors: vec![whole],
            years: Years { first: next, last: stock.projection_last_year.max(next) },
            usual_start: next,
            scenarios: plans.map(|plan| (plan.name, None)).collect(),
            recent: (mean, recent),
            sustained: results.msy,
            f_limit: results.f_msy,
            f_ratio: results.status.f_ratio,
            measures: None,
        };
        results.has_status().then_some(baseline).ok_or(StudyError::NoStatus)
    }

    fn project(&self, option: &ManagementOption, sampling: Sampling) -> Result<Forecast> {
        let asked @ (updates, last_year, _) =
            (&option.since.updates, option.last_year, sampling.trials);
        match &option.plan {
            Plan::Scenario(position) => {
                let plan = production::usual_plans(&self.fit.stock).into_iter().nth(*position);
                Ok(self.scenario(&plan.ok_or(StudyError::NoScenario(option.name.clone()))?, asked))
            }
            Plan::Proposal(proposal) => {
                let mut found = self.follow(&self.fit, asked, |trials| {
                    self.plan(proposal, (updates, last_year), trials)
                });
                let rate = proposal.season_year.map(|year| self.catch_rate(&found, year));
                found.sectors[0].catch_rates.extend(rate);
                Ok(found)
            }
            Plan::Since => {
                // Where a stock is now has a 90% range, whatever its own intervals hold.
                let mut fit = self.fit.clone();
                fit.stock.interval_percent = 90;
                let steps = production::given_steps(&fit.stock, updates);
                Ok(self.follow(&fit, asked, |_| Steps { name: String::new(), steps }.into()))
            }
        }
    }

    fn scenarios(&self, since: &Since, sampling: Sampling) -> Result<Vec<Forecast>> {
        let asked = (&since.updates, self.baseline()?.scenario_years(since).last, sampling.trials);
        Ok(production::usual_plans(&self.fit.stock)
            .iter()
            .map(|plan| self.scenario(plan, asked))
            .collect())
    }

    fn years(&self) -> Years {
        self.fit.stock.years
    }

    fn open_series(&self) -> Vec<OpenSeries> {
        OpenSeries::of_production(&self.fit.stock)
    }

    fn removed(&self, _: &[usize], _: Measure, years: Years) -> f64 {
        let Stock { catch, unit, years: all, .. } = &self.fit.stock;
        let caught: f64 = catch[all.offset(years.first)..][..years.count()].iter().sum();
        caught / unit.map_or(1.0, |unit| unit.scale(1.0))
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
