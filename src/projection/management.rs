//! One replicate's year under a proposal: the effort of each sector that meets the goal.

use super::FittedStock;
use super::measures::{Aim, FLEETS_OF_A_SECTOR, Measures, Target, Workspace};
use super::year::{HIGHEST_F, YearState};
use crate::math::{add_scaled, dot};

const MOST_STEPS: usize = 60;
/// As a share of the landings, and of each sector's effort.
const TOLERANCE: f64 = 1e-6;
/// As a share of the reference F.
const PRESSURE_TOLERANCE: f64 = 1e-6;

impl<'a> YearState<'a> {
    /// Sets every effort. `going_on` is the F at which each fleet's discards go on.
    pub fn manage(
        &mut self,
        stock: &'a FittedStock,
        measures: &Measures,
        aim: Aim,
        going_on: &[f64],
    ) {
        let mut work = std::mem::take(&mut self.workspace);
        work.start(stock, measures, going_on);
        match aim.target {
            Target::Pressure(wanted) => {
                self.reach(stock, measures, (wanted, aim.shares), &mut work)
            }
            _ => self.solve(stock, measures, aim, &mut work),
        }
        self.workspace = work;
    }

    /// Finds the effort at which all deaths come to a pressure, by the secant method. Where the
    /// discards that go on pass it by themselves, nothing is landed.
    fn reach(
        &mut self,
        stock: &'a FittedStock,
        measures: &Measures,
        (wanted, shares): (f64, Option<&[f64]>),
        work: &mut Workspace,
    ) {
        let (mut f, mut earlier) = (wanted * stock.reference.f, (0.0, 0.0));
        for _ in 0..MOST_STEPS {
            self.solve(stock, measures, Aim { target: Target::Effort(f), shares }, work);
            self.settle(stock);
            let pressure = self.pressure(stock);
            let slope = (pressure - earlier.1) / (f - earlier.0);
            let step = if slope > 0.0 {
                (wanted - pressure) / slope
            } else {
                (wanted - pressure).signum() * f
            };
            let next = (f + step).clamp(0.0, HIGHEST_F);
            if (pressure - wanted).abs() <= PRESSURE_TOLERANCE || next == f {
                break;
            }
            (earlier, f) = ((f, pressure), next);
        }
    }

    /// The fishery's effort is found by Newton's method, while each sector's is brought into line
    /// with its share of the landings.
    fn solve(
        &mut self,
        stock: &'a FittedStock,
        measures: &Measures,
        aim: Aim,
        work: &mut Workspace,
    ) {
        let (Aim { target, shares }, sectors) = (aim, measures.counted.len());
        let is_by_fleet = self.is_by_fleet;
        let kept = |sector: usize| measures.kept_fish(stock, sector, is_by_fleet);
        let mut effort = match target {
            Target::Effort(f) | Target::Pressure(f) => f,
            Target::Landings(amount) => {
                let exposed: f64 = (0..sectors).map(|at| dot(&self.numbers, kept(at))).sum();
                if exposed > 0.0 { 1.12 * amount / exposed } else { 0.0 }
            }
        };
        self.shortfall = 0.0;
        for _ in 0..MOST_STEPS {
            let peak = work.peak(stock, measures);
            effort = match target {
                Target::Effort(f) | Target::Pressure(f) => f / peak,
                Target::Landings(_) => effort.min(HIGHEST_F / peak),
            };
            self.spread(measures, work, effort);
            self.managed_f = Some(effort * peak);
            if matches!(target, Target::Effort(_)) && shares.is_none() {
                break;
            }
            self.settle(stock);
            (0..sectors).for_each(|at| work.rates[at] = dot(&self.mean_numbers, kept(at)));
            let rate: f64 = work.rates.iter().zip(&work.relative).map(|(a, b)| a * b).sum();
            let mut is_settled = true;
            if let Target::Landings(amount) = target {
                let (missing, is_capped) = (amount - effort * rate, effort >= HIGHEST_F / peak);
                let is_short = missing > TOLERANCE * amount && (is_capped || rate <= 0.0);
                self.shortfall = if is_short { missing / amount } else { 0.0 };
                is_settled = is_short || missing.abs() <= TOLERANCE * amount;
                if !is_settled {
                    let slope = rate + effort * self.rate_slope(stock, measures, work, effort);
                    // Landings are not concave where idle fishing stops, so a step is held in.
                    let next = if slope > 0.0 { effort + missing / slope } else { f64::INFINITY };
                    effort = next.clamp(effort / 4.0, effort * 4.0);
                }
            }
            if work.rebalance(shares) <= TOLERANCE && is_settled {
                break;
            }
        }
    }

    fn spread(&mut self, measures: &Measures, work: &Workspace, effort: f64) {
        let (unmanaged, added) = self.efforts.split_at_mut(measures.fitted_fleets);
        unmanaged.fill(0.0);
        for (sector, fleets) in added.chunks_exact_mut(FLEETS_OF_A_SECTOR).enumerate() {
            let effort = effort * work.relative[sector];
            let idle = measures.idle_share * (work.levels[sector] - effort).max(0.0);
            fleets.copy_from_slice(&[effort, effort, idle]);
        }
    }

    /// How the landings per unit of effort change with the effort, as it thins the stock.
    fn rate_slope(
        &self,
        stock: &FittedStock,
        measures: &Measures,
        work: &mut Workspace,
        effort: f64,
    ) -> f64 {
        work.by_age.fill(0.0);
        for (sector, &relative) in work.relative.iter().enumerate() {
            let is_idle = effort * relative < work.levels[sector];
            let idle = if is_idle { -measures.idle_share } else { 0.0 };
            let fleets = &stock.fleets[measures.kept(sector)..];
            for (fleet, part) in fleets.iter().zip([1.0, 1.0, idle]) {
                add_scaled(&mut work.by_age, part * relative, &fleet.selectivity);
            }
        }
        self.thin(&mut work.by_age);
        let kept = |sector: usize| measures.kept_fish(stock, sector, self.is_by_fleet);
        let sectors = work.relative.iter().enumerate();
        sectors.map(|(sector, relative)| relative * dot(&work.by_age, kept(sector))).sum()
    }
}
