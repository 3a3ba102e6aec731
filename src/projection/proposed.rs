//! From a proposal to its plan, and to the projection of that plan.

use super::limits::set_limits;
use super::managed_stock::Changes;
use super::measures::{Measures, Target};
use super::regime::Plan;
use super::scenario::{record, solve_rebuild};
use super::trajectories::Trajectories;
use super::year::{Counted, YearState};
use super::{
    Draws, FittedStock, FleetProjection, Goal, Outset, Projection, Proposal, Replicates, Sectors,
};
use crate::advice::Since;
use crate::assessment::{Assessment, Directive, FleetKind, Rule, Years};

/// Of the rounds in which a cut in discards is matched to the extra fishing that it allows.
const CUT_ROUNDS: usize = 12;

impl Proposal {
    /// The `interim` rows hold until the start year. Replicates are drawn from the `members` as
    /// for any scenario. `None` without members or replicates.
    pub fn project(
        &self,
        assessment: &Assessment,
        (name, interim, years): (&str, &[Directive], Years),
        (base, members): (&FittedStock, &[&FittedStock]),
        (count, seed): (usize, u64),
    ) -> Option<Projection> {
        let (since, usual_start) = (&Since::default(), years.first);
        let outset = Outset { assessment, rows: interim, usual_start, since, years };
        let draws = Draws::new(members.len(), count, seed)?;
        Some(Projection { name: name.to_owned(), ..self.follow(outset, (base, members), &draws) })
    }

    /// The start year must come after the outset's last update.
    pub(crate) fn follow(
        &self,
        outset: Outset,
        (base, members): (&FittedStock, &[&FittedStock]),
        draws: &Draws,
    ) -> Projection {
        let Outset { assessment, years, .. } = outset;
        let (mut plan, pressures) = self.plan(outset, base);
        let sectors = Sectors::new(assessment);
        let release_mortality = Sectors::release_mortality(assessment, base);
        let mut changes =
            Changes { proposal: self, sectors, release_mortality, discards_left: 1.0 };
        self.cut_discards(&mut changes, (&plan, &pressures), base);
        let base = &changes.apply(base);
        if !pressures.is_empty() {
            let efforts = base_years(&plan, &pressures, base, |_, state| state.managed_f);
            plan.settle(efforts.into_iter().flatten().map(Target::Effort).collect());
        }
        let used = Vec::from_iter(draws.used(members).into_iter().map(|fit| changes.apply(fit)));
        let replicates = Replicates::drawn(&Vec::from_iter(&used), draws);
        let rebuild = plan.rebuild.map(|target| solve_rebuild(&mut plan, &replicates, target));
        let limits = self.limits.map(|limits| set_limits(&mut plan, &limits, base, &replicates));

        let kinds = [FleetKind::Landings, FleetKind::Discards, FleetKind::Discards];
        let added = |sector| kinds.map(|kind| FleetProjection::blank(sector, kind));
        let mut blank = Projection::blank(assessment, "", years);
        blank.fleets.extend(changes.sectors.names.iter().map(String::as_str).flat_map(added));
        Projection { rebuild, limits, ..record(blank, [&plan; 2], (base, &replicates)) }
    }

    /// With the pressure that the base fit must meet in each year, where all deaths are counted.
    fn plan(&self, outset: Outset, base: &FittedStock) -> (Plan, Vec<Target>) {
        let (Outset { assessment, years, .. }, start) = (outset, self.start_year);
        let mut directives = vec![Directive::new(years.first, Rule::CurrentF(1.0))];
        directives.extend(outset.rows.iter().filter(|row| row.from_year < start).cloned());
        let outset = Outset { rows: &directives.clone(), ..outset };
        // The steps lead from what the base projection would have in the start year without measures.
        let unmanaged = outset.plan(&directives, Some((start, self.gaps)));
        let blank = Projection::blank(assessment, "", Years { last: start, ..years });
        let before = record(blank, [&unmanaged; 2], (base, &Replicates::expected(base)));
        let last = |yearly: &[f64]| yearly.last().copied().unwrap_or(0.0);
        let landed = |track: &super::Track, is_in_fish| match is_in_fish {
            true => 1000.0 * last(&track["landed_numbers"]),
            false => last(&track["landings"]),
        };

        let limits = self.sector_limits.as_deref();
        let rule = match self.goal {
            _ if limits.is_some() => {
                Rule::Landings(limits.into_iter().flatten().map(|one| one.amount).sum())
            }
            Goal::Landings(amount) => Rule::Landings(amount),
            Goal::Effort(multiple) => Rule::F(multiple * base.reference.f),
            Goal::Rebuild { probability, year } => Rule::Rebuild { probability, year },
        };
        directives.push(Directive { recruitment: self.recruitment, ..Directive::new(start, rule) });
        let mut plan = outset.plan(&directives, Some((start - 1, self.gaps)));
        let is_total_in_fish = self.is_in_fish && matches!(self.goal, Goal::Landings(_));
        let is_in_fish = |sector| {
            limits
                .and_then(|all| all.get(sector))
                .map_or(is_total_in_fish, |limit: &super::SectorLimit| limit.is_in_fish)
        };
        let sectors = 0..before.sectors.len();
        let counted = |sector| if is_in_fish(sector) { Counted::Fish } else { Counted::Yield };
        let pressure = last(&before.base["f_ratio"]);
        let mut measures = Measures {
            from_year: start,
            steps: self.steps.max(1),
            before: (landed(&before.base, is_total_in_fish), pressure * base.reference.f),
            settled: Vec::new(),
            shares: Vec::from_iter(self.shares.clone()),
            counted: sectors.clone().map(counted).collect(),
            idle_share: if self.discards_go_on { 1.0 } else { self.discarded },
            discards_go_on: self.discards_go_on,
            fitted_fleets: base.fleets.len(),
            season_year: self.season_year,
        };
        if let Some(limits) = limits {
            let earlier =
                Vec::from_iter(sectors.map(|at| landed(&before.sectors[at].base, is_in_fish(at))));
            let shares = (start..start + measures.steps as i32).map(|year| {
                let phased = limits.iter().zip(&earlier);
                let amounts = Vec::from_iter(
                    phased.map(|(to, &from)| measures.phased(year, to.amount, from)),
                );
                let total = amounts.iter().sum::<f64>();
                amounts
                    .iter()
                    .map(|amount| if total > 0.0 { amount / total } else { 1.0 })
                    .collect()
            });
            (measures.shares, measures.before.0) = (shares.collect(), earlier.iter().sum());
        }
        // A sector's limit is in its own fish, and not in the mean fish of the benchmarks.
        plan.is_by_fleet |= limits.is_some() || self.limits.is_some() && self.shares.is_some();
        let pressures = match (rule, self.goal) {
            (Rule::F(_), Goal::Effort(multiple)) if self.counts_all_deaths => (start..=years.last)
                .map(|year| Target::Pressure(measures.phased(year, multiple, pressure)))
                .collect(),
            _ => Vec::new(),
        };
        plan.measures = Some(measures);
        (plan, pressures)
    }

    /// A cut makes room for more fishing, which brings discards of its own. So the deaths of a given
    /// effort are scaled until the base fit's first year has the cut that was asked for.
    fn cut_discards(
        &self,
        changes: &mut Changes,
        (plan, pressures): (&Plan, &[Target]),
        base: &FittedStock,
    ) {
        let left = 1.0 - self.discard_cut;
        let first = match self.goal {
            _ if self.discard_cut == 0.0 => return,
            Goal::Rebuild { .. } => Target::Pressure(1.0),
            _ if self.limits.is_some() => Target::Pressure(1.0),
            _ if !pressures.is_empty() => pressures[pressures.len() - 1],
            // The fishing does not answer the cut.
            _ => return changes.discards_left = left,
        };
        let discarded = |changes: &Changes| -> f64 {
            let dead = base_years(plan, &[first], &changes.apply(base), |stock, state| {
                let discarding =
                    (0..stock.fleets.len()).filter(|&at| !stock.fleets[at].is_landings);
                discarding.map(|at| state.removals(stock, at).1).sum::<f64>()
            });
            dead[0]
        };
        let wanted = left * discarded(changes);
        changes.discards_left = left;
        for _ in 0..if wanted > 0.0 { CUT_ROUNDS } else { 0 } {
            changes.discards_left *= wanted / discarded(changes);
        }
    }
}

/// Reads each managed year of the base projection, as it meets these targets.
fn base_years<T>(
    plan: &Plan,
    targets: &[Target],
    base: &FittedStock,
    read: impl Fn(&FittedStock, &YearState) -> T,
) -> Vec<T> {
    let (expected, mut plan, mut found) = (Replicates::expected(base), plan.clone(), Vec::new());
    plan.settle(targets.to_vec());
    let mut run = Trajectories::new(&expected, &plan);
    run.run_until(&plan, plan.managed_from());
    for _ in targets {
        run.advance(&plan, f64::NAN, &mut |_, stock, state| found.push(read(stock, state)));
    }
    found
}
