//! The rules that decide one replicate's year.

use super::measures::{Aim, Measures, Target};
use super::regime::{Group, Harvest, Plan, Regime};
use super::year::{Counted, Quota, YearState};
use super::{FittedStock, Replicates};
use crate::assessment::Rule;
use crate::math::Grid;

/// Of the rounds in which quotas that compete for the same fish are solved in turn.
const MOST_ROUNDS: usize = 400;
const SETTLED: f64 = 1e-9;
/// The same for the catches since the assessment, which have several quotas in every year.
const NEAR_ENOUGH: f64 = 1e-5;

/// What a replicate's earlier years leave to this one.
pub(super) struct Past<'y> {
    pub ssb: f64,
    /// For each remembered year, each replicate's efforts by fleet; and this replicate's row.
    pub efforts: &'y [Grid],
    pub row: usize,
    /// By fleet: its F of the last year, and the F at which its discards go on.
    pub latest: [&'y [f64]; 2],
}

pub(super) struct YearRules<'y, 'a> {
    pub year: i32,
    pub past: Past<'y>,
    pub plan: &'y Plan,
    pub regime: &'y Regime,
    pub stock: &'a FittedStock,
    pub solved: Option<f64>,
    /// The landings of every replicate, under P*.
    pub shared: f64,
}

impl<'a> YearRules<'_, 'a> {
    pub fn fish(&self, state: &mut YearState<'a>, replicates: &Replicates, replicate: usize) {
        let (managed, variation) = (self.managed(), self.regime.variation);
        let factor = replicates.factor(replicate, self.year - self.plan.first_year, variation);
        let steady = self.regime.recruitment.clone().map(|years| {
            let logs = &self.stock.log_recruits[years];
            libm::exp(logs.iter().sum::<f64>() / logs.len() as f64) * factor
                / replicates.mean_factor(replicate, variation)
        });
        let recruits = |ssb: f64| match (steady, || self.stock.curve.recruits(ssb, factor).value) {
            // A proposal's poor recruitment must not prop up a stock that is collapsing.
            (Some(steady), of_curve) if managed.is_some() => steady.min(of_curve()),
            (steady, of_curve) => steady.unwrap_or_else(of_curve),
        };
        state.numbers[0] = recruits(self.past.ssb);
        state.managed_f = None;
        let updated = replicates.updated(replicate, self.year - self.plan.first_year);
        if let Some((shortfall, efforts)) = updated {
            state.shortfall = shortfall;
            state.efforts.iter_mut().zip(efforts).for_each(|(f, solved)| *f = *solved);
        } else if managed.is_none() {
            self.regime.groups.iter().for_each(|group| self.set_rates(state, group));
            self.set_unlisted(state);
        }
        // Recruits of age 0 come from this year's SSB, which depends on the F that a quota needs.
        for _ in 0..MOST_ROUNDS {
            match managed {
                Some((measures, aim)) => {
                    state.manage(self.stock, measures, aim, self.past.latest[1])
                }
                None if updated.is_some() => {}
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
    fn managed(&self) -> Option<(&Measures, Aim<'_>)> {
        let measures = self.plan.measures.as_ref().filter(|all| self.year >= all.from_year)?;
        let goal = match self.regime.groups[0].harvest {
            Harvest::Rule(Rule::Landings(amount)) => Target::Landings(amount),
            Harvest::Rule(Rule::F(f)) => Target::Effort(f),
            Harvest::Rule(Rule::Rebuild { .. }) => Target::Effort(self.plan.rebuild_f),
            // A proposal has no other goal.
            _ => return None,
        };
        Some((measures, measures.aim_in(self.year, goal)))
    }

    /// Gives a group's fleets their recent shares of the rule's F. A quota's start from no fishing.
    fn set_rates(&self, state: &mut YearState<'a>, group: &Group) {
        let stock = self.stock;
        let rule = match group.harvest {
            Harvest::Rule(rule) => rule,
            Harvest::Quota(_) => Rule::Landings(0.0),
            Harvest::AsLastYear => {
                return group
                    .fleets
                    .iter()
                    .for_each(|&at| state.efforts[at] = self.past.latest[0][at]);
            }
        };
        let f = match rule {
            Rule::F(f) if group.is_confined => return state.set_group_f(stock, group, f),
            Rule::F(f) => self.solved.unwrap_or(f),
            Rule::CurrentF(multiple) | Rule::Closure(multiple) => multiple * stock.current_f,
            Rule::ReferenceF(multiple) => multiple * stock.reference.f,
            Rule::Rebuild { .. } => self.plan.rebuild_f,
            Rule::Landings(_) | Rule::Discards(_) | Rule::PStar(_) => 0.0,
            Rule::Control { multiple, threshold, cutoff } => {
                let threshold = threshold.unwrap_or(stock.threshold);
                let ramp = match self.past.ssb / stock.reference.ssb {
                    ratio if ratio >= threshold => 1.0,
                    ratio if ratio <= cutoff => 0.0,
                    ratio => (ratio - cutoff) / (threshold - cutoff),
                };
                multiple * ramp * stock.reference.f
            }
            Rule::MeanF(years) => {
                let first = (years.first - self.plan.first_year) as usize;
                let past = &self.past.efforts[first..][..years.count()];
                for &fleet in &group.fleets {
                    let sum: f64 = past.iter().map(|efforts| efforts[self.past.row][fleet]).sum();
                    state.efforts[fleet] = sum / past.len() as f64;
                }
                return;
            }
        };
        let is_closure = matches!(rule, Rule::Closure(_));
        for &at in &group.fleets {
            let fleet = &stock.fleets[at];
            state.efforts[at] = if is_closure && fleet.is_landings { 0.0 } else { f * fleet.share };
        }
    }

    /// Gives the discard fleets that no group holds their sector's effort. Returns how far any moved.
    fn set_unlisted(&self, state: &mut YearState<'a>) -> f64 {
        let (fleets, unlisted) = (&self.stock.fleets, &self.regime.unlisted);
        unlisted.fleets.iter().fold(0.0, |most: f64, &at| {
            let effort_of = |sector: Option<usize>| {
                let landing = fleets.iter().zip(&state.efforts).filter(|(fleet, _)| {
                    fleet.is_landings
                        && fleet.share > 0.0
                        && sector.is_none_or(|is| is == fleet.sector)
                });
                let (shares, f) =
                    landing.fold((0.0, 0.0), |sum, (fleet, f)| (sum.0 + fleet.share, sum.1 + f));
                (shares > 0.0).then(|| f / shares)
            };
            let effort = effort_of(Some(fleets[at].sector)).or_else(|| effort_of(None));
            let tied = effort.unwrap_or(self.stock.current_f) * fleets[at].share;
            let f = if unlisted.go_on { tied.max(self.past.latest[1][at]) } else { tied };
            let before = std::mem::replace(&mut state.efforts[at], f);
            most.max((f - before).abs() / f.max(before).max(f64::MIN_POSITIVE))
        })
    }

    fn quota<'g>(&self, group: &'g Group) -> Option<(&'g Group, Quota)> {
        let landings = |amount| Quota { is_landings: true, counted: Counted::Yield, amount };
        let quota = match group.harvest {
            Harvest::Quota(quota) => quota,
            Harvest::Rule(Rule::Landings(amount)) => landings(self.solved.unwrap_or(amount)),
            Harvest::Rule(Rule::PStar(_)) => landings(self.shared),
            Harvest::Rule(Rule::Discards(thousands)) => {
                Quota { is_landings: false, counted: Counted::Fish, amount: 1000.0 * thousands }
            }
            _ => return None,
        };
        (!group.fleets.is_empty()).then_some((group, quota))
    }

    fn take_quotas(&self, state: &mut YearState<'a>) {
        let quotas = || self.regime.groups.iter().rev().filter_map(|group| self.quota(group));
        let settled = if self.year < self.plan.first_open() { NEAR_ENOUGH } else { SETTLED };
        for _ in 0..MOST_ROUNDS {
            state.shortfall = 0.0;
            let moves = quotas().map(|(group, quota)| state.take(self.stock, group, quota));
            let moved = moves.fold(0.0, f64::max);
            let is_settled = moved <= settled || quotas().count() == 1;
            if self.set_unlisted(state) <= settled && is_settled {
                break;
            }
        }
    }
}
