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
        let last_ssb = members.clone().map(|at| replicates.stock(at).last_ssb).collect();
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

    pub fn first_stock(&self) -> &'a FittedStock {
        self.replicates.stock(self.members.start)
    }

    /// Each replicate's SSB in the last year fished, over its own reference SSB.
    pub fn ssb_ratios(&self) -> Vec<f64> {
        let ssbs = self.members.clone().zip(&self.last_ssb);
        ssbs.map(|(replicate, ssb)| ssb / self.replicates.stock(replicate).reference.ssb).collect()
    }

    /// Fishes every year before this one.
    pub fn run_until(&mut self, plan: &Plan, year: i32) {
        let mut state = YearState::new(self.first_stock(), plan);
        while self.year < year {
            let landings = self.shared_landings(plan);
            self.step(&mut state, plan, landings, &mut |_, _, _| {});
        }
    }

    /// Under P*, the coming year's landings: that quantile of what each replicate would land at
    /// its own reference F. Under any other rule, NaN.
    pub fn shared_landings(&self, plan: &Plan) -> f64 {
        let Rule::PStar(chance) = plan.regime(self.year).0.groups[0].rule else { return f64::NAN };
        let mut limits = Vec::with_capacity(self.members.len());
        let at_reference = plan.overruled(i32::MIN, Rule::ReferenceF(1.0));
        self.clone().advance(&at_reference, f64::NAN, &mut |_, stock, state| {
            let landing = (0..stock.fleets.len()).filter(|&fleet| stock.fleets[fleet].is_landings);
            limits.push(landing.map(|fleet| state.removals(stock, fleet).0).sum());
        });
        quantiles(&mut limits, [chance])[0]
    }

    pub fn advance(&mut self, plan: &Plan, shared_landings: f64, observe: &mut Observer) {
        self.step(&mut YearState::new(self.first_stock(), plan), plan, shared_landings, observe);
    }

    fn step(&mut self, state: &mut YearState<'a>, plan: &Plan, shared: f64, see: &mut Observer) {
        let (regime, is_last) = plan.regime(self.year);
        let is_remembered = plan.remembers_until.is_some_and(|last| self.year <= last);
        let fleets = state.efforts.len();
        let mut efforts = is_remembered.then(|| Grid::zeros(self.members.len(), fleets));
        for (row, replicate) in self.members.clone().enumerate() {
            let stock = self.replicates.stock(replicate);
            let solved = plan.solved_values.as_ref().filter(|_| is_last).map(|values| values[row]);
            let year = YearRules { run: self, plan, regime, stock, row, solved, shared };
            state.numbers.copy_from_slice(&self.numbers[row]);
            year.fish(state, replicate);
            see(replicate, stock, state);
            state.survivors(stock.ages, &mut self.numbers[row]);
            self.last_ssb[row] = state.ssb;
            efforts.iter_mut().for_each(|past| past[row][..fleets].copy_from_slice(&state.efforts));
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
    /// The landings of every replicate, under P*.
    shared: f64,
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
            let is_settled = |now: f64| (recruits(state.ssb) - now).abs() <= SETTLED * now;
            if self.stock.first_age > 0 || is_settled(state.numbers[0]) {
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
            Rule::ReferenceF(multiple) => Target::Effort(multiple * self.stock.reference.f),
            Rule::F(f) => Target::Effort(f),
            Rule::Rebuild { .. } => Target::Effort(self.plan.rebuild_f),
            // A proposal has no other goal.
            _ => return None,
        };
        Some((measures, measures.target_in(year, goal, self.stock)))
    }

    /// Gives a group's fleets their recent shares of the rule's F. A quota's start from no fishing.
    fn set_rates(&self, state: &mut YearState<'a>, group: &Group) {
        let stock = self.stock;
        let f = match group.rule {
            Rule::F(f) if group.is_confined => return state.set_group_f(stock, group, f),
            Rule::F(f) => self.solved.unwrap_or(f),
            Rule::CurrentF(multiple) | Rule::Closure(multiple) => multiple * stock.current_f,
            Rule::ReferenceF(multiple) => multiple * stock.reference.f,
            Rule::Rebuild { .. } => self.plan.rebuild_f,
            Rule::Landings(_) | Rule::Discards(_) | Rule::PStar(_) => 0.0,
            Rule::Control { multiple, threshold, cutoff } => {
                let threshold = threshold.unwrap_or(stock.threshold);
                let ramp = match self.run.last_ssb[self.row] / stock.reference.ssb {
                    ratio if ratio >= threshold => 1.0,
                    ratio if ratio <= cutoff => 0.0,
                    ratio => (ratio - cutoff) / (threshold - cutoff),
                };
                multiple * ramp * stock.reference.f
            }
            Rule::MeanF(years) => {
                let first = (years.first - self.plan.first_year) as usize;
                let past = &self.run.past_efforts[first..][..years.count()];
                for &fleet in &group.fleets {
                    let sum: f64 = past.iter().map(|efforts| efforts[self.row][fleet]).sum();
                    state.efforts[fleet] = sum / past.len() as f64;
                }
                return;
            }
        };
        let is_closure = matches!(group.rule, Rule::Closure(_));
        for &at in &group.fleets {
            let fleet = &stock.fleets[at];
            state.efforts[at] = if is_closure && fleet.is_landings { 0.0 } else { f * fleet.share };
        }
    }

    fn quota<'g>(&self, group: &'g Group) -> Option<(&'g Group, Quota)> {
        let (is_landings, amount) = match group.rule {
            Rule::Landings(amount) => (true, self.solved.unwrap_or(amount)),
            Rule::PStar(_) => (true, self.shared),
            Rule::Discards(thousands) => (false, 1000.0 * thousands),
            _ => return None,
        };
        (!group.fleets.is_empty()).then_some((group, Quota { is_landings, amount }))
    }

    fn take_quotas(&self, state: &mut YearState<'a>) {
        let quotas = || self.regime.groups.iter().rev().filter_map(|group| self.quota(group));
        for _ in 0..MOST_ROUNDS {
            state.shortfall = 0.0;
            let moves = quotas().map(|(group, quota)| state.take(self.stock, group, quota));
            if moves.fold(0.0, f64::max) <= SETTLED || quotas().count() == 1 {
                break;
            }
        }
    }
}
