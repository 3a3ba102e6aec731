//! The years between an assessment and the start of management, as every plan meets them.

use super::regime::{Group, Harvest, Plan, Regime, Unlisted};
use super::replicates::Draws;
use super::scenario::follow;
use super::stock::fishing_fleets;
use super::trajectories::Trajectories;
use super::year::{Counted, Quota};
use super::{FittedStock, MOST_REPLICATES, Projection, Replicates};
use crate::advice::{CatchSource, Evidence, Gaps, Prediction, Since, weigh};
use crate::assessment::{
    Assessment, Directive, FleetKind, LaterCatch, LaterIndex, Measure, Scenario, Years,
};
use crate::math::Grid;

/// At least this many replicates are weighed against new index values.
const FEWEST_WEIGHED: usize = 1000;
/// More are drawn, up to this multiple, while fewer than a tenth of those asked for are in effect.
const MOST_GROWTH: f64 = 10.0;
const SHARE_WANTED: f64 = 0.1;

/// A stock, and all that holds before any plan of its own starts.
#[derive(Clone, Copy)]
pub(crate) struct Outset<'a> {
    pub assessment: &'a Assessment,
    /// The `all` rows of `scenarios.csv`.
    pub rows: &'a [Directive],
    /// The year until which those were written to hold.
    pub usual_start: i32,
    pub since: &'a Since,
    /// Those to project.
    pub years: Years,
}

impl Outset<'_> {
    /// One of the stock's scenarios, which takes effect after the last update.
    pub fn project(&self, scenario: &Scenario, base: &FittedStock, all: &Replicates) -> Projection {
        let plan = self.plan(&scenario.directives, None);
        follow(Projection::blank(self.assessment, &scenario.name, self.years), plan, (base, all))
    }

    /// The rows as a plan. The years since the assessment overrule them: up to the last update, or
    /// up to a year with a rule for the gap.
    pub(super) fn plan(&self, directives: &[Directive], gap: Option<(i32, Gaps)>) -> Plan {
        let (assessment, first, updates) = (self.assessment, self.years.first, &self.since.updates);
        let mut plan = Plan::new(assessment, directives, first);
        let known = updates.last_year().unwrap_or(first - 1);
        let (until, gaps) = gap.unwrap_or((known, Gaps::Catch));
        let years = Years { first, last: until.max(known) };
        let sources = self.since.sources(years, self.usual_start, gaps);
        if known < first && sources.iter().all(|&source| source == CatchSource::Tables) {
            return plan;
        }
        let (tables, mut last_given) = (Plan::new(assessment, self.rows, first), first);
        let all = Vec::from_iter(0..fishing_fleets(assessment).count());
        let overruled = years.iter().zip(sources).map(|(year, source)| {
            last_given = if source == CatchSource::Given { year } else { last_given };
            // The past is the same under every plan, so its recruits are the tables' too.
            let mut regime =
                Regime { is_by_fleet: tables.is_by_fleet, ..tables.regime(year).0.clone() };
            match source {
                CatchSource::Tables => {}
                CatchSource::LastPressure => regime.groups = vec![Group::as_last_year(all.clone())],
                CatchSource::Given | CatchSource::LastCatch => self.take(&mut regime, last_given),
            }
            regime
        });
        plan.since = overruled.collect();
        plan
    }

    /// Gives a regime the catches of a year. The other fleets that land fish go on as they were.
    fn take(&self, regime: &mut Regime, year: i32) {
        let (assessment, catches) = (self.assessment, || self.since.updates.catches_in(year));
        let fleets = || fishing_fleets(assessment).enumerate();
        let group = |catch: &LaterCatch| {
            let named = fleets().filter(|(_, (position, _))| catch.fleets.contains(position));
            let harvest = Harvest::Quota(quota(assessment, catch));
            Group { fleets: named.map(|(at, _)| at).collect(), harvest, is_confined: true }
        };
        let unlisted = |kind| {
            let is_listed = |position| catches().any(|catch| catch.fleets.contains(&position));
            let others = fleets().filter(|&(_, (at, fleet))| fleet.kind == kind && !is_listed(at));
            Vec::from_iter(others.map(|(at, _)| at))
        };
        let landing = Group::as_last_year(unlisted(FleetKind::Landings));
        let landed = catches().filter(|catch| catch.kind == FleetKind::Landings);
        regime.is_by_fleet |= !landing.fleets.is_empty() || landed.count() > 1;
        regime.groups = std::iter::once(landing).chain(catches().map(group)).collect();
        let go_on = !self.since.discards_fall;
        regime.unlisted = Unlisted { fleets: unlisted(FleetKind::Discards), go_on };
    }

    /// Draws the replicates. New index values weigh a larger set, from which they are then drawn.
    pub fn draw(
        &self,
        members: &[&FittedStock],
        (count, seed): (usize, u64),
    ) -> Option<(Draws, Option<Evidence>)> {
        let (mut draws, evidence) = match self.since.updates.indices.is_empty() {
            true => (Draws::new(members.len(), count, seed)?, None),
            false => {
                self.weigh_enough(members, count, seed).map(|(all, found)| (all, Some(found)))?
            }
        };
        let (plan, replicates) =
            (self.plan(self.rows, None), Replicates::drawn(&draws.used(members), &draws));
        let mut run = plan.since.first().map(|_| Trajectories::new(&replicates, &plan));
        let years = plan.since.iter().filter_map(|_| {
            let (run, mut solved) =
                (run.as_mut()?, Grid::zeros(count, 1 + members[0].fleets.len()));
            run.advance(&plan, run.shared_landings(&plan), &mut |replicate, _, state| {
                solved[replicate][0] = state.shortfall;
                solved[replicate][1..][..state.efforts.len()].copy_from_slice(&state.efforts);
            });
            Some(solved)
        });
        draws.updated = years.collect();
        Some((draws, evidence))
    }

    fn weigh_enough(
        &self,
        members: &[&FittedStock],
        count: usize,
        seed: u64,
    ) -> Option<(Draws, Evidence)> {
        let attempt = |size| self.weigh(members, &Draws::new(members.len(), size, seed)?, count);
        let size = count.max(FEWEST_WEIGHED);
        let drawn = attempt(size)?;
        let growth = (SHARE_WANTED * size as f64 / drawn.1.effective).min(MOST_GROWTH);
        if growth <= 1.0 || size >= MOST_REPLICATES {
            return Some(drawn);
        }
        attempt((size * growth.ceil() as usize).min(MOST_REPLICATES))
    }

    fn weigh(
        &self,
        members: &[&FittedStock],
        pool: &Draws,
        count: usize,
    ) -> Option<(Draws, Evidence)> {
        let (plan, given) = (self.plan(self.rows, None), &self.since.updates.indices);
        let replicates = Replicates::drawn(&pool.used(members), pool);
        let predictions = given.iter().map(|&given| self.prediction(given, replicates.count()));
        let mut predictions: Vec<Prediction> = predictions.collect::<Option<_>>()?;
        let mut run = Trajectories::new(&replicates, &plan);
        for year in self.years.first..=given.iter().map(|given| given.year).max()? {
            let shared = run.shared_landings(&plan);
            run.advance(&plan, shared, &mut |_, stock, state| {
                for one in predictions.iter_mut().filter(|one| one.given.year == year) {
                    one.predicted.push(state.index(stock, one.given.series));
                }
            });
        }
        let (evidence, picks) = weigh(predictions, count, pool.seed);
        (count > 0).then(|| (pool.resampled(&replicates, &picks), evidence))
    }

    /// With the variance that the fit would give it, and that of any walk of its catchability.
    fn prediction(&self, given: LaterIndex, count: usize) -> Option<Prediction<'_>> {
        let fleet = self.assessment.fleets.get(given.series)?;
        let (index, name) = (fleet.index.as_ref()?, &fleet.name);
        let (last, changes) = (index.years.last()?, &index.catchability);
        let cv = given.cv.unwrap_or(last.cv) / index.weighting.weight;
        let walk = changes.steps.first().map_or(0.0, |_| changes.step_variance);
        let variance = libm::log1p(cv * cv) / index.weighting.emphasis
            + walk * f64::from(given.year - last.year);
        Some(Prediction { name, given, variance, predicted: Vec::with_capacity(count) })
    }
}

fn quota(assessment: &Assessment, catch: &LaterCatch) -> Quota {
    let (unit, gutted) = (assessment.reference.yield_unit, assessment.life.gutted_weight_ratio);
    let (counted, scale) = match catch.measure {
        Measure::Numbers => (Counted::Fish, 1.0),
        Measure::Weight if unit.is_weight() => (Counted::Yield, unit.scale(gutted)),
        Measure::Weight => (Counted::Kilograms, 1.0),
    };
    Quota { is_landings: catch.kind == FleetKind::Landings, counted, amount: scale * catch.amount }
}
