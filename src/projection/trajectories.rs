//! A run of replicates on their way through a plan.

use super::latest::Latest;
use super::regime::{Harvest, Plan};
use super::year::YearState;
use super::year_rules::{Past, YearRules};
use super::{FittedStock, Replicates};
use crate::assessment::Rule;
use crate::math::{Grid, quantiles};
use std::ops::Range;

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
    /// Where the plan looks back.
    latest: Option<Latest>,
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
        let latest = plan.looks_back().then(|| Latest::new(replicates));
        Self { replicates, members, year, numbers, last_ssb, past_efforts, latest }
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
            latest: self.latest.as_ref().map(|latest| latest.map(single)),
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
        let mut state = YearState::new(self.first_stock());
        while self.year < year {
            let landings = self.shared_landings(plan);
            self.step(&mut state, plan, landings, &mut |_, _, _| {});
        }
    }

    /// Under P*, the coming year's landings: that quantile of what each replicate would land at
    /// its own reference F. Under any other rule, NaN.
    pub fn shared_landings(&self, plan: &Plan) -> f64 {
        let harvest = plan.regime(self.year).0.groups[0].harvest;
        let Harvest::Rule(Rule::PStar(chance)) = harvest else { return f64::NAN };
        let mut at_reference = plan.overruled(i32::MIN, Rule::ReferenceF(1.0));
        at_reference.since.clear();
        quantiles(&mut self.next_landings(&at_reference), [chance])[0]
    }

    /// What each replicate would land in the coming year.
    pub fn next_landings(&self, plan: &Plan) -> Vec<f64> {
        let mut landings = Vec::with_capacity(self.members.len());
        self.clone().advance(plan, f64::NAN, &mut |_, stock, state| {
            let landing = (0..stock.fleets.len()).filter(|&fleet| stock.fleets[fleet].is_landings);
            landings.push(landing.map(|fleet| state.removals(stock, fleet).0).sum());
        });
        landings
    }

    /// The next to be fished.
    pub fn year(&self) -> i32 {
        self.year
    }

    pub fn advance(&mut self, plan: &Plan, shared_landings: f64, observe: &mut Observer) {
        self.step(&mut YearState::new(self.first_stock()), plan, shared_landings, observe);
    }

    fn step(&mut self, state: &mut YearState<'a>, plan: &Plan, shared: f64, see: &mut Observer) {
        let (regime, is_last) = plan.regime(self.year);
        let is_remembered = plan.remembers_until.is_some_and(|last| self.year <= last);
        let fleets = state.efforts.len();
        state.is_by_fleet =
            if self.year < plan.first_open() { regime.is_by_fleet } else { plan.is_by_fleet };
        let mut efforts = is_remembered.then(|| Grid::zeros(self.members.len(), fleets));
        for (row, replicate) in self.members.clone().enumerate() {
            let stock = self.replicates.stock(replicate);
            let solved = plan.solved_values.as_ref().filter(|_| is_last).map(|values| values[row]);
            let latest = self.latest.as_ref().map_or([&[][..]; 2], |latest| latest.of(row));
            let past = Past { ssb: self.last_ssb[row], efforts: &self.past_efforts, row, latest };
            let rules = YearRules { year: self.year, past, plan, regime, stock, solved, shared };
            state.numbers.copy_from_slice(&self.numbers[row]);
            rules.fish(state, self.replicates, replicate);
            if let Some(latest) = self.latest.as_mut().filter(|_| state.managed_f.is_none()) {
                latest.note(
                    (row, (self.year - plan.first_year) as usize),
                    stock,
                    regime,
                    &state.efforts,
                );
            }
            see(replicate, stock, state);
            state.survivors(stock.ages, &mut self.numbers[row]);
            self.last_ssb[row] = state.ssb;
            efforts.iter_mut().for_each(|past| past[row][..fleets].copy_from_slice(&state.efforts));
        }
        self.past_efforts.extend(efforts);
        self.year += 1;
    }
}
