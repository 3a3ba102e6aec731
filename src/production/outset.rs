//! The years since a production model's data end, and its catch limits after them.

use super::intervals::kept;
use super::projection::trajectory;
use super::{Estimate, Fit, Harvest, Index, Plan, Stock, Timing, Trial};
use crate::advice::{Evidence, Fishery, Prediction, weigh};
use crate::assessment::{LaterIndex, Updates};
use libm::log;

/// Each kept trial is drawn this often on average, so that drawing adds little noise of its own.
const DRAWS_PER_TRIAL: usize = 4;

/// The catches that were given. Each holds until the next step.
pub(crate) fn given_steps(stock: &Stock, updates: &Updates) -> Vec<(i32, Harvest)> {
    let scale = stock.unit.map_or(1.0, |unit| unit.scale(1.0));
    updates.catches.iter().map(|catch| (catch.year, Harvest::Catch(scale * catch.amount))).collect()
}

/// A plan that takes effect only after the last update.
pub(crate) fn after_updates(stock: &Stock, updates: &Updates, plan: &Plan) -> Plan {
    let open = updates.last_year().map_or(i32::MIN, |last| last + 1);
    let mut steps = given_steps(stock, updates);
    steps.extend(plan.steps.iter().map(|&(from, rule)| (from.max(open), rule)));
    Plan { name: plan.name.clone(), steps }
}

/// What an index would read in a year. `biomass` is that at the start of each year.
fn predicted(stock: &Stock, (index, q): (&Index, f64), biomass: &[f64], year: i32) -> Option<f64> {
    let step = usize::try_from(year + index.lag - stock.years.first).ok()?;
    let (start, end) = (*biomass.get(step)?, *biomass.get(step + 1)?);
    let risen = year.min(index.q_rises_until.unwrap_or(year)) - index.readings.first()?.year;
    let seen = match index.timing {
        Timing::Start => start,
        Timing::Mean => (start * end).sqrt(),
        Timing::End => end,
    };
    Some(q * (1.0 + index.q_rise * f64::from(risen.max(0))) * seen)
}

/// The trials drawn again, by how well each predicts the new index values. `None` without any of those.
pub(crate) fn reweighted(
    fit: &Fit,
    (trials, seed): (&[Trial], u64),
    updates: &Updates,
) -> Option<(Vec<Trial>, Evidence)> {
    let (stock, members) = (&fit.stock, Some(kept(trials)).filter(|all| !all.is_empty())?);
    let lagged =
        |given: &LaterIndex| Some(given.year + stock.indices.get(given.series)?.lag.max(0));
    let years =
        Vec::from_iter(stock.years.last + 1..=updates.indices.iter().filter_map(lagged).max()?);
    let plan = Plan { name: String::new(), steps: given_steps(stock, updates) };
    let paths = Vec::from_iter(members.iter().map(|member| {
        let ahead = trajectory(stock, member, &plan, &years).0.b_ratio;
        [member.biomass.clone(), ahead.iter().map(|ratio| ratio * member.b_msy).collect()].concat()
    }));
    let predictions = updates.indices.iter().map(|&given| {
        let index = stock.indices.get(given.series)?;
        let of = |(member, path): (&&Estimate, &Vec<f64>)| {
            predicted(stock, (index, member.q[given.series]), path, given.year)
        };
        let stated = |cv: f64| libm::log1p((cv / index.weighting.weight).powi(2));
        let variance = given.cv.map_or_else(|| scatter(fit, given.series), stated);
        let predicted = members.iter().zip(&paths).map(of).collect::<Option<_>>()?;
        Some(Prediction {
            name: &index.name,
            given,
            variance: variance / index.weighting.emphasis,
            predicted,
        })
    });
    let count = DRAWS_PER_TRIAL * members.len();
    let (evidence, picks) = weigh(predictions.collect::<Option<_>>()?, count, seed);
    let trial = |pick: usize| Trial { estimate: Some(members[pick].clone()), ..Trial::default() };
    Some((picks.into_iter().map(trial).collect(), evidence))
}

/// The variance of an index's logarithm about the base fit.
fn scatter(Fit { stock, estimate, .. }: &Fit, series: usize) -> f64 {
    let index = (&stock.indices[series], estimate.q[series]);
    let squares = Vec::from_iter(index.0.readings.iter().filter_map(|reading| {
        Some(log(reading.value / predicted(stock, index, &estimate.biomass, reading.year)?).powi(2))
    }));
    let sum: f64 = squares.iter().sum();
    if sum > 0.0 { sum / squares.len() as f64 } else { f64::INFINITY }
}

/// Some fits, as the rules for catch limits see them.
#[derive(Clone)]
pub(crate) struct Managed<'a> {
    pub stock: &'a Stock,
    pub members: Vec<&'a Estimate>,
    /// What is taken before `year`.
    pub steps: Vec<(i32, Harvest)>,
    pub year: i32,
    pub rebuilding_f: f64,
}

impl<'a> Managed<'a> {
    /// The same with the kept trials as its fits, if there are enough.
    pub fn with_trials(&self, trials: &'a [Trial]) -> Self {
        let members = Some(kept(trials)).filter(|all| !all.is_empty());
        Self { members: members.unwrap_or_else(|| self.members.clone()), ..self.clone() }
    }

    fn catches(&self, rule: Harvest) -> Vec<f64> {
        let plan =
            Plan { name: String::new(), steps: [&self.steps[..], &[(self.year, rule)]].concat() };
        let years = Vec::from_iter(self.stock.years.last + 1..=self.year);
        let caught =
            |member: &&Estimate| trajectory(self.stock, member, &plan, &years).0.catch.pop();
        self.members.iter().filter_map(caught).collect()
    }
}

impl Fishery for Managed<'_> {
    fn at_limit(&self) -> Vec<f64> {
        self.catches(Harvest::FMsy(1.0))
    }

    fn at_rebuilding_f(&self) -> Vec<f64> {
        self.catches(Harvest::F(self.rebuilding_f))
    }

    fn land(&mut self, amount: f64) {
        self.steps.push((self.year, Harvest::Catch(amount)));
        self.year += 1;
    }
}
