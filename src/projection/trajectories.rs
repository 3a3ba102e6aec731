//! A run of replicates on their way through a plan.

use super::measures::{Measures, Target};
use super::regime::{Group, Plan, Regime};
use super::year::{Quota, YearState};
use super::{FittedStock, Replicates};
use crate::assessment::Rule;
use crate::math::{Grid, quantiles};
use std::ops::Range;

/// Of the rounds in which quotas that compete for the same fish are solved in turn.
const MOST_ROUNDS: usize = 400;
const SETTLED: f64 = 1e-9;

/// Sees each replicate's year once it is settled.
pub(super) type Observer<'o> = dyn FnMut(usize, &FittedStock, &YearState) + 'o;

#[derive(Clone)]
pub(super) struct Trajectories<'a> {
    replicates: &'a Replicates<'a>,
    members: Range<usize>,
    /// The next to be fished.
    year: i32,
    /// These hold a row for each of the members.
    numbers: Grid,
    last_ssb: Vec<f64>,
    /// For each remembered year, each member's efforts by fleet.
    past_efforts: Vec<Grid>,
}

impl<'a> Trajectories<'a> {
    pub fn new(replicates: &'a Replicates<'a>, plan: &Plan) -> Self {
        let mut numbers = Grid::zeros(replicates.count(), replicates.stock(0).ages);
        let variation = plan.regime(plan.first_year).0.variation;
        for (replicate, row) in numbers.rows_mut().enumerate() {
            let stock = replicates.stock(replicate);
            row.copy_from_slice(&stock.numbers);
            for &age in &plan.unseen_ages {
                row[age] *= replicates.factor(replicate, -(age as i32), variation)
                    / stock.curve.bias_correction;
            }
        }
        let members = 0..replicates.count();
        let last_ssb =
            members.clone().map(|replicate| replicates.stock(replicate).last_ssb).collect();
        let (year, past_efforts) = (plan.first_year, Vec::new());
        Self { replicates, members, year, numbers, last_ssb, past_efforts }
    }

    /// One of its replicates, to go on alone.
    pub fn only(&self, replicate: usize) -> Self {
        let row = replicate - self.members.start;
        let single = |grid: &Grid| {
            let mut single = Grid::zeros(1, grid.width());
            single[0].copy_from_slice(&grid[row]);
            single
        };
        Self {
            members: replicate..replicate + 1,
            numbers: single(&self.numbers),
            last_ssb: vec![self.last_ssb[row]],
            past_efforts: self.past_efforts.iter().map(single).collect(),
            ..*self
        }
    }

    /// Each replicate's SSB in the last year fished, over its own reference SSB.
    pub fn ssb_ratios(&self) -> Vec<f64> {
        let ssbs = self.members.clone().zip(&self.last_ssb);
        ssbs.map(|(replicate, ssb)| ssb / self.replicates.stock(replicate).reference_ssb).collect()
    }

    /// Fishes every year before this one.
    pub fn run_until(&mut self, plan: &Plan, year: i32) {
        let mut state = self.state(plan);
        while self.year < year {
            let landings = self.shared_landings(plan);
            self.advance_in(&mut state, plan, landings, &mut |_, _, _| {});
        }
    }

    /// Under P*, the coming year's landings: that quantile of what each replicate would land at
    /// its own reference F. Under any other rule, NaN.
    pub fn shared_landings(&self, plan: &Plan) -> f64 {
        let Rule::PStar(chance) = plan.regime(self.year).0.groups[0].rule else { return f64::NAN };
        let mut limits = Vec::with_capacity(self.members.len());
        self.clone().advance(
            &plan.overruled(i32::MIN, Rule::ReferenceF(1.0)),
            f64::NAN,
            &mut |_, stock, state| {
                let landing =
                    (0..stock.fleets.len()).filter(|&fleet| stock.fleets[fleet].is_landings);
                limits.push(landing.map(|fleet| state.removals(stock, fleet).0).sum());
            },
        );
        quantiles(&mut limits, [chance])[0]
    }

    pub fn advance(&mut self, plan: &Plan, shared_landings: f64, observe: &mut Observer) {
        self.advance_in(&mut self.state(plan), plan, shared_landings, observe);
    }

    fn state(&self, plan: &Plan) -> YearState<'a> {
        YearState::new(self.replicates.stock(0), plan.is_by_fleet)
    }

    fn advance_in(
        &mut self,
        state: &mut YearState<'a>,
        plan: &Plan,
        shared_landings: f64,
        observe: &mut Observer,
    ) {
        let (regime, is_last) = plan.regime(self.year);
        let is_remembered = plan.remembers_until.is_some_and(|last| self.year <= last);
        let mut efforts =
            is_remembered.then(|| Grid::zeros(self.members.len(), state.efforts.len()));
        for (row, replicate) in self.members.clone().enumerate() {
            let stock = self.replicates.stock(replicate);
            let solved = plan.solved_values.as_ref().filter(|_| is_last).map(|values| values[row]);
            let year = YearRules { run: self, plan, regime, stock, row, solved, shared_landings };
            state.numbers.copy_from_slice(&self.numbers[row]);
            year.fish(state, replicate);
            observe(replicate, stock, state);
            state.survivors(stock.ages, &mut self.numbers[row]);
            self.last_ssb[row] = state.ssb;
            efforts.iter_mut().for_each(|efforts| {
                efforts[row][..state.efforts.len()].copy_from_slice(&state.efforts)
            });
        }
        self.past_efforts.extend(efforts);
        self.year += 1;
    }
}

/// What decides one replicate's year.
struct YearRules<'y, 'a> {
    run: &'y Trajectories<'a>,
    plan: &'y Plan,
    regime: &'y Regime,
    stock: &'a FittedStock,
    row: usize,
    solved: Option<f64>,
    shared_landings: f64,
}

impl<'a> YearRules<'_, 'a> {
    fn fish(&self, state: &mut YearState<'a>, replicate: usize) {
        let (replicates, variation) = (self.run.replicates, self.regime.variation);
        let factor = replicates.factor(replicate, self.run.year - self.plan.first_year, variation);
        let steady = self.regime.recruitment.clone().map(|years| {
            let logs = &self.stock.log_recruits[years];
            libm::exp(logs.iter().sum::<f64>() / logs.len() as f64) * factor
                / replicates.mean_factor(replicate, variation)
        });
        let recruits =
            |ssb: f64| steady.unwrap_or_else(|| self.stock.curve.recruits(ssb, factor).value);
        state.numbers[0] = recruits(self.run.last_ssb[self.row]);
        let managed = self.managed();
        if managed.is_none() {
            self.regime.groups.iter().for_each(|group| self.set_rates(state, group));
        }
        // Recruits of age 0 come from this year's SSB, which depends on the F that a quota needs.
        for _ in 0..MOST_ROUNDS {
            match managed {
                Some((measures, target)) => state.manage(self.stock, measures, target),
                None => self.take_quotas(state),
            }
            state.settle(self.stock);
            if self.stock.first_age > 0
                || (recruits(state.ssb) - state.numbers[0]).abs() <= SETTLED * state.numbers[0]
            {
                break;
            }
            state.numbers[0] = recruits(state.ssb);
        }
    }

    /// A proposal that is in force, and what it aims for this year.
    fn managed(&self) -> Option<(&Measures, Target)> {
        let year = self.run.year;
        let measures = self.plan.measures.as_ref().filter(|measures| year >= measures.from_year)?;
        let goal = match self.regime.groups[0].rule {
            Rule::Landings(amount) => Target::Landings(amount),
            Rule::ReferenceF(multiple) => Target::Effort(multiple * self.stock.reference_f),
            Rule::F(f) => Target::Effort(f),
            Rule::Rebuild { .. } => Target::Effort(self.plan.rebuild_f),
            // A proposal has no other goal.
            _ => return None,
        };
        Some((measures, measures.target_in(year, goal, self.stock)))
    }

    /// A quota's fleets start from no fishing.
    fn set_rates(&self, state: &mut YearState<'a>, group: &Group) {
        let stock = self.stock;
        match group.rule {
            Rule::F(f) if group.is_confined => state.set_group_f(stock, group, f),
            Rule::F(f) => state.share_out(stock, group, self.solved.unwrap_or(f)),
            Rule::CurrentF(multiple) => state.share_out(stock, group, multiple * stock.current_f),
            Rule::ReferenceF(multiple) => {
                state.share_out(stock, group, multiple * stock.reference_f)
            }
            Rule::Rebuild { .. } => state.share_out(stock, group, self.plan.rebuild_f),
            Rule::Landings(_) | Rule::Discards(_) | Rule::PStar(_) => {
                state.share_out(stock, group, 0.0)
            }
            Rule::Closure(multiple) => {
                state.share_out(stock, group, multiple * stock.current_f);
                let landing = group.fleets.iter().filter(|&&fleet| stock.fleets[fleet].is_landings);
                landing.for_each(|&fleet| state.efforts[fleet] = 0.0);
            }
            Rule::Control { multiple, threshold, cutoff } => {
                let ratio = self.run.last_ssb[self.row] / stock.reference_ssb;
                let threshold = threshold.unwrap_or(stock.threshold);
                let ramp = if ratio >= threshold {
                    1.0
                } else if ratio <= cutoff {
                    0.0
                } else {
                    (ratio - cutoff) / (threshold - cutoff)
                };
                state.share_out(stock, group, multiple * ramp * stock.reference_f);
            }
            Rule::MeanF(years) => {
                let past = &self.run.past_efforts[(years.first - self.plan.first_year) as usize..]
                    [..years.count()];
                for &fleet in &group.fleets {
                    state.efforts[fleet] =
                        past.iter().map(|efforts| efforts[self.row][fleet]).sum::<f64>()
                            / past.len() as f64;
                }
            }
        }
    }

    fn quota(&self, group: &Group) -> Option<Quota> {
        match group.rule {
            _ if group.fleets.is_empty() => None,
            Rule::Landings(amount) => {
                Some(Quota { is_landings: true, amount: self.solved.unwrap_or(amount) })
            }
            Rule::PStar(_) => Some(Quota { is_landings: true, amount: self.shared_landings }),
            Rule::Discards(thousands) => {
                Some(Quota { is_landings: false, amount: 1000.0 * thousands })
            }
            _ => None,
        }
    }

    fn take_quotas(&self, state: &mut YearState<'a>) {
        let quotas = || {
            self.regime.groups.iter().rev().filter_map(|group| Some((group, self.quota(group)?)))
        };
        for _ in 0..MOST_ROUNDS {
            state.shortfall = 0.0;
            let moved = quotas()
                .map(|(group, quota)| state.take(self.stock, group, quota))
                .fold(0.0, f64::max);
            if moved <= SETTLED || quotas().count() == 1 {
                break;
            }
        }
    }
}
