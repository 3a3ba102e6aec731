//! One replicate's year under a proposal: the effort of each sector that meets the goal.

use super::FittedStock;
use super::measures::{FLEETS_OF_A_SECTOR, Measures, Target, Workspace};
use super::year::{HIGHEST_F, YearState};
use crate::math::{add_scaled, dot};

const MOST_STEPS: usize = 60;
/// As a share of the landings, and of each sector's effort.
const TOLERANCE: f64 = 1e-6;

impl<'a> YearState<'a> {
    /// Sets every effort. The fishery's is found by Newton's method, while each sector's is
    /// brought into line with its share of the landings.
    pub fn manage(&mut self, stock: &'a FittedStock, measures: &Measures, target: Target) {
        let sectors = (stock.fleets.len() - measures.sector_of.len()) / FLEETS_OF_A_SECTOR;
        let mut work = std::mem::take(&mut self.workspace);
        work.relative.clear();
        work.relative.resize(sectors, 1.0);
        work.rates.resize(sectors, 0.0);
        work.by_age.resize(self.numbers.len(), 0.0);
        let is_by_fleet = self.is_by_fleet;
        let kept = |sector: usize| stock.fleets[measures.kept(sector)].yields(is_by_fleet);
        let mut effort = match target {
            Target::Effort(f) => f,
            Target::Landings(amount) => {
                let exposed: f64 = (0..sectors).map(|at| dot(&self.numbers, kept(at))).sum();
                if exposed > 0.0 { 1.12 * amount / exposed } else { 0.0 }
            }
        };
        self.shortfall = 0.0;
        for _ in 0..MOST_STEPS {
            let peak = work.peak(stock, measures);
            effort = match target {
                Target::Effort(f) => f / peak,
                Target::Landings(_) => effort.min(HIGHEST_F / peak),
            };
            self.spread(stock, measures, &work.relative, effort);
            if matches!(target, Target::Effort(_)) && measures.shares.is_none() {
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
                    let slope = rate + effort * self.rate_slope(stock, measures, &mut work, effort);
                    // Landings are not concave where idle fishing stops, so a step is held in.
                    let next = if slope > 0.0 { effort + missing / slope } else { f64::INFINITY };
                    effort = next.clamp(effort / 4.0, effort * 4.0);
                }
            }
            if work.rebalance(measures) <= TOLERANCE && is_settled {
                break;
            }
        }
        self.workspace = work;
    }

    fn spread(&mut self, stock: &FittedStock, measures: &Measures, relative: &[f64], effort: f64) {
        let (unmanaged, added) = self.efforts.split_at_mut(measures.sector_of.len());
        unmanaged.fill(0.0);
        for (fleets, relative) in added.chunks_exact_mut(FLEETS_OF_A_SECTOR).zip(relative) {
            let effort = effort * relative;
            let idle = measures.discarded * (stock.current_f - effort).max(0.0);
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
            let is_idle = effort * relative < stock.current_f;
            let idle = if is_idle { -measures.discarded } else { 0.0 };
            let fleets = &stock.fleets[measures.kept(sector)..];
            for (fleet, part) in fleets.iter().zip([1.0, 1.0, idle]) {
                add_scaled(&mut work.by_age, part * relative, &fleet.selectivity);
            }
        }
        self.thin(&mut work.by_age);
        let kept = |sector: usize| stock.fleets[measures.kept(sector)].yields(self.is_by_fleet);
        let sectors = work.relative.iter().enumerate();
        sectors.map(|(sector, relative)| relative * dot(&work.by_age, kept(sector))).sum()
    }
}
