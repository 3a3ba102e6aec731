//! One replicate's year: each fleet's F, the catch that it takes, and the fish that survive.

use super::FittedStock;
use super::measures::Workspace;
use super::regime::Group;
use super::stock::ProjectedFleet;
use crate::math::{Lanes, add_scaled, dot, exp_in_place, lane_sum, largest, update_rows};

/// A catch rule's F stops here, which takes 99% of the selected fish.
pub const HIGHEST_F: f64 = 5.0;
/// As a share of the catch.
const CATCH_TOLERANCE: f64 = 1e-9;
/// After a Newton step of this share of F, the error is its square, which is within that.
const LAST_STEP: f64 = 2e-5;
const MOST_STEPS: usize = 60;
/// An F at age this near to the recent mix's differs by rounding alone.
const SAME_MIX: f64 = 1e-10;

/// What a catch rule asks for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quota {
    /// Landings, or else dead discards.
    pub is_landings: bool,
    pub counted: Counted,
    pub amount: f64,
}

/// What an amount of catch is in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Counted {
    Yield,
    Fish,
    Kilograms,
}

#[derive(Default)]
pub(super) struct YearState<'a> {
    pub is_by_fleet: bool,
    /// Under a proposal: the F that its effort would give under the old rules.
    pub managed_f: Option<f64>,
    pub workspace: Workspace,
    /// Each fleet's F.
    pub efforts: Vec<f64>,
    /// The fit and the efforts that the vectors by age were worked out for.
    settled_for: (Option<&'a FittedStock>, Vec<f64>),
    /// Survival through the year, and then to spawning.
    survivals: Vec<f64>,
    mean_share: Vec<f64>,
    total: Vec<f64>,
    pub apical_f: f64,
    /// At the start of the year.
    pub numbers: Vec<f64>,
    pub ssb: f64,
    /// The largest share of any quota that could not be taken.
    pub shortfall: f64,
    /// The fit and the fleets of the last pattern, and what came of it.
    patterned: (Option<&'a FittedStock>, Vec<usize>, (bool, f64)),
    /// Fish averaged over the year.
    pub mean_numbers: Vec<f64>,
    /// The F at age, and the counted catch per mean fish, of a group per unit and of the others;
    /// and the survival at a trial F.
    scratch: [Vec<f64>; 5],
}

impl<'a> YearState<'a> {
    pub fn new(stock: &FittedStock) -> Self {
        let (zeros, efforts) = (vec![0.0; stock.numbers.len()], vec![0.0; stock.fleets.len()]);
        Self {
            settled_for: (None, efforts.clone()),
            efforts,
            survivals: zeros.repeat(2),
            mean_share: zeros.clone(),
            mean_numbers: zeros.clone(),
            total: zeros.clone(),
            scratch: std::array::from_fn(|_| zeros.clone()),
            numbers: zeros,
            ..Self::default()
        }
    }

    /// Gives a group an F of its own, at its most selected age.
    pub fn set_group_f(&mut self, stock: &'a FittedStock, group: &Group, f: f64) {
        let (is_closed, apical) = self.pattern(stock, group);
        for &at in &group.fleets {
            self.efforts[at] = f / apical * stock.fleets[at].part(is_closed);
        }
    }

    /// Leaves the group's F at age in the first scratch row. Returns whether it was closed, and its peak.
    fn pattern(&mut self, stock: &'a FittedStock, group: &Group) -> (bool, f64) {
        let (known, fleets, outcome) = &mut self.patterned;
        // `==` on the lists would call `memcmp` for every replicate and year.
        if known.is_some_and(|known| std::ptr::eq(known, stock)) && fleets.iter().eq(&group.fleets)
        {
            return *outcome;
        }
        let members = group.fleets.iter().map(|&at| &stock.fleets[at]);
        let is_closed = members.clone().all(|fleet| fleet.share == 0.0);
        self.scratch[0].fill(0.0);
        for fleet in members {
            add_scaled(&mut self.scratch[0], fleet.part(is_closed), &fleet.selectivity);
        }
        (*known, *outcome) = (Some(stock), (is_closed, largest(&self.scratch[0]).1.max(1e-300)));
        fleets.clone_from(&group.fleets);
        *outcome
    }

    /// Sets a group's F to take a quota, with the other fleets as they are, by Newton's method.
    /// Returns how far its F moved, as a share.
    pub fn take(&mut self, stock: &'a FittedStock, group: &Group, quota: Quota) -> f64 {
        let (is_closed, apical) = self.pattern(stock, group);
        let [unit_f, unit_catch, other_z, other_catch, survival] = &mut self.scratch;
        other_z.copy_from_slice(&stock.natural_mortality);
        unit_catch.fill(0.0);
        other_catch.fill(0.0);
        let (mut efforts, mut units) = (0.0, 0.0);
        for (at, fleet) in stock.fleets.iter().enumerate() {
            let counted = fleet.counts(quota.counted, self.is_by_fleet);
            let is_member = group.fleets.contains(&at);
            let is_counted = fleet.is_landings == quota.is_landings;
            let unit = fleet.part(is_closed);
            if is_member {
                (efforts, units) = (efforts + self.efforts[at], units + unit);
            } else {
                add_scaled(other_z, self.efforts[at], &fleet.selectivity);
            }
            if is_counted && is_member {
                add_scaled(unit_catch, unit, counted);
            } else if is_counted && !group.is_confined {
                add_scaled(other_catch, self.efforts[at], counted);
            }
        }
        // The start depends on this replicate alone, so its result never depends on another's.
        let (before, cap) = (if units > 0.0 { efforts / units } else { 0.0 }, HIGHEST_F / apical);
        let exposed = dot(&self.numbers, unit_catch);
        let mut scale =
            if before > 0.0 { before } else { (1.12 * quota.amount / exposed).min(cap) };
        let mut missing = 0.0;
        for _ in 0..MOST_STEPS {
            scale = if exposed > 0.0 { scale } else { 0.0 };
            update_rows([survival], [other_z, unit_f], |_, [z, unit]| [-(z + unit * scale)]);
            exp_in_place(survival);
            let (mut caught, mut slope) = (Lanes::ZERO, Lanes::ZERO);
            let inputs = [&self.numbers[..], other_z, unit_f, unit_catch, other_catch];
            update_rows([survival], inputs, |[survival], [numbers, z, f, unit, other]| {
                let (per_z, counted) = (Lanes::ONE / (z + f * scale), unit * scale + other);
                let share = (Lanes::ONE - survival) * per_z;
                caught += numbers * share * counted;
                slope += numbers * (share * unit + (survival - share) * per_z * f * counted);
                [survival]
            });
            missing = quota.amount - lane_sum(caught);
            let slope = lane_sum(slope);
            let next = if slope > 0.0 { (scale + missing / slope).clamp(0.0, cap) } else { scale };
            if missing.abs() <= CATCH_TOLERANCE * quota.amount || next == scale {
                break;
            }
            let is_last = (next - scale).abs() <= LAST_STEP * scale && next < cap;
            scale = next;
            if is_last {
                missing = 0.0;
                break;
            }
        }
        for &at in &group.fleets {
            self.efforts[at] = scale * stock.fleets[at].part(is_closed);
        }
        if missing > 100.0 * CATCH_TOLERANCE * quota.amount {
            self.shortfall = self.shortfall.max(missing / quota.amount);
        }
        (scale - before).abs() / scale.max(before).max(1e-300)
    }

    /// Works out the year's mortality from the efforts, and its SSB.
    pub fn settle(&mut self, stock: &'a FittedStock) {
        let (known, efforts) = &mut self.settled_for;
        let width = self.numbers.len();
        if !known.is_some_and(|known| std::ptr::eq(known, stock)) || *efforts != self.efforts {
            *known = Some(stock);
            efforts.copy_from_slice(&self.efforts);
            self.total.fill(0.0);
            for (fleet, effort) in stock.fleets.iter().zip(efforts).filter(|(_, f)| **f > 0.0) {
                add_scaled(&mut self.total, *effort, &fleet.selectivity);
            }
            self.apical_f = largest(&self.total).1;
            let (through, to_spawning) = self.survivals.split_at_mut(width);
            let outputs = [&mut self.total[..], through, to_spawning];
            update_rows(outputs, [&stock.natural_mortality], |[fishing, _, _], [natural]| {
                let total = fishing + natural;
                [total, -total, total * -stock.spawning_time]
            });
            exp_in_place(&mut self.survivals);
            update_rows([&mut self.mean_share], [&self.survivals, &self.total], |_, [alive, z]| {
                [(Lanes::ONE - alive) / z]
            });
        }
        let (mut ssb, to_spawning) = (Lanes::ZERO, &self.survivals[width..]);
        let inputs = [&self.numbers, &self.mean_share, to_spawning, &stock.spawning_output];
        update_rows([&mut self.mean_numbers], inputs, |_, [numbers, share, alive, output]| {
            ssb += numbers * alive * output;
            [numbers * share]
        });
        self.ssb = lane_sum(ssb);
    }

    /// Turns a rise in mortality by age into the change that it makes to the mean numbers.
    pub fn thin(&self, by_age: &mut [f64]) {
        let inputs = [&self.numbers[..], &self.survivals, &self.mean_share, &self.total];
        update_rows([by_age], inputs, |[rise], [numbers, survival, share, total]| {
            [rise * numbers * (survival - share) / total]
        });
    }

    /// A fleet's dead fish, in the yield unit and in number.
    #[inline]
    pub fn removals(&self, stock: &FittedStock, at: usize) -> (f64, f64) {
        let (fleet, effort) = (&stock.fleets[at], self.efforts[at]);
        let caught = |per_fish| {
            if effort > 0.0 { effort * dot(&self.mean_numbers, per_fish) } else { 0.0 }
        };
        (caught(fleet.yields(self.is_by_fleet)), caught(&fleet.selectivity))
    }

    /// The year's fishing pressure, as a multiple of the reference F.
    pub fn pressure(&self, stock: &FittedStock) -> f64 {
        let (ages, f) = (stock.ages, self.apical_f);
        let mut rates =
            self.total.iter().zip(&stock.natural_mortality).zip(&stock.pressure.selectivity);
        if rates
            .all(|((total, natural), selected)| (total - natural - f * selected).abs() <= SAME_MIX)
        {
            return f / stock.reference.f;
        }
        let (through, to_spawning) = self.survivals.split_at(self.numbers.len());
        let (mut alive, mut spawners) = (1.0, 0.0);
        for age in 0..ages {
            alive /= if age + 1 == ages { 1.0 - through[age] } else { 1.0 };
            spawners += alive * to_spawning[age] * stock.spawning_output[age];
            alive *= through[age];
        }
        stock.pressure.multiple(spawners)
    }

    /// What a fleet's index would read at mid-year.
    pub fn index(&self, stock: &FittedStock, fleet: usize) -> f64 {
        let Some(index) = &stock.indices[fleet] else { return f64::NAN };
        let ages = self.numbers.iter().zip(&self.survivals).zip(&index.per_fish);
        let seen: f64 = ages.map(|((fish, survival), each)| fish * survival.sqrt() * each).sum();
        let crowding =
            |(beta, shares): &(f64, Vec<f64>)| libm::pow(dot(&self.numbers, shares), -beta);
        seen * index.crowding.as_ref().map_or(1.0, crowding)
    }

    /// Writes next year's fish, without its recruits.
    pub fn survivors(&self, ages: usize, next: &mut [f64]) {
        let fish = self.numbers.iter().zip(&self.survivals);
        for (next, (now, survival)) in next[1..ages].iter_mut().zip(fish) {
            *next = now * survival;
        }
        next[ages - 1] += self.numbers[ages - 1] * self.survivals[ages - 1];
    }
}

impl ProjectedFleet {
    /// Its part in a group's F. The fleets of a closed group reopen in equal parts.
    fn part(&self, is_closed: bool) -> f64 {
        if is_closed { 1.0 } else { self.share }
    }

    /// Its selectivity, times what one fish counts for.
    pub fn counts(&self, counted: Counted, is_by_fleet: bool) -> &[f64] {
        match counted {
            Counted::Yield => self.yields(is_by_fleet),
            Counted::Fish => &self.selectivity,
            Counted::Kilograms => &self.kilograms,
        }
    }

    pub fn yields(&self, is_by_fleet: bool) -> &[f64] {
        if is_by_fleet { &self.fleet_yield } else { &self.pooled_yield }
    }
}
