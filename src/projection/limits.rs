//! A catch-age stock's replicates, as the rules for catch limits see them.

use super::measures::Target;
use super::regime::Plan;
use super::trajectories::Trajectories;
use super::{FittedStock, Replicates};
use crate::advice::{CatchLimits, Fishery, YearlyLimits};
use crate::math::quantiles;

#[derive(Clone)]
struct Managed<'a> {
    run: Trajectories<'a>,
    plan: &'a Plan,
}

impl<'a> Managed<'a> {
    /// At the start of the first managed year, with the median landings of any projected year before.
    fn start(replicates: &'a Replicates, plan: &'a Plan) -> (Self, Option<f64>) {
        let (mut run, year) = (Trajectories::new(replicates, plan), plan.managed_from());
        run.run_until(plan, year - 1);
        let landed = (run.year() < year).then(|| quantiles(&mut run.next_landings(plan), [0.5])[0]);
        run.run_until(plan, year);
        (Self { run, plan }, landed)
    }

    fn aiming(&self, target: Target) -> Plan {
        let mut plan = self.plan.clone();
        plan.settle(vec![target; (self.run.year() - plan.managed_from()) as usize + 1]);
        plan
    }
}

impl Fishery for Managed<'_> {
    fn at_limit(&self) -> Vec<f64> {
        self.run.next_landings(&self.aiming(Target::Pressure(1.0)))
    }

    fn at_rebuilding_f(&self) -> Vec<f64> {
        self.run.next_landings(&self.aiming(Target::Effort(self.plan.rebuild_f)))
    }

    fn land(&mut self, amount: f64) {
        self.run.run_until(&self.aiming(Target::Landings(amount)), self.run.year() + 1);
    }
}

/// Works out the limits, and has the plan land its ABCs. Any rebuilding F must be solved already.
pub(super) fn set_limits(
    plan: &mut Plan,
    rules: &CatchLimits,
    base: &FittedStock,
    replicates: &Replicates,
) -> YearlyLimits {
    let expected = Replicates::expected(base);
    let (start, before) = Managed::start(replicates, plan);
    let limits = rules.solve(
        &start,
        Managed::start(&expected, plan).0,
        before.unwrap_or(base.last_landings),
    );
    plan.settle(limits.abc.iter().map(|&abc| Target::Landings(abc)).collect());
    limits
}
