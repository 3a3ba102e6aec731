//! The fishing mortality that none of the inferred fleets accounts for.

use super::draft::{Draft, REMAINDERS, Series};
use super::error::Unusable;
use super::run::{Rows, Run};
use crate::assessment::{FleetKind, Keyword, Unit};
use crate::formats::proof::Standing;

/// As a share of a year's apical F.
const ROUNDING: f64 = 1e-5;

impl Draft {
    /// The F by year and age of the fleets of these kinds.
    fn fishing(&self, run: &Run, is_counted: impl Fn(FleetKind) -> bool) -> Rows {
        let mut rates = vec![vec![0.0; run.ages.len()]; run.years.count()];
        for gear in self.gears.iter().filter(|gear| is_counted(gear.kind)) {
            for (year, row) in rates.iter_mut().enumerate() {
                let curve = self.patterns.curve(gear.curves[year]);
                row.iter_mut().zip(curve).for_each(|(rate, share)| *rate += gear.f[year] * share);
            }
        }
        rates
    }

    /// Gives what is left of BAM's F at age to a fleet of landings and one of discards.
    pub fn remainder(&mut self, run: &Run) -> Result<(), Unusable> {
        let (known, apical) = (self.fishing(run, |_| true), run.apical_f());
        let known_landings = self.fishing(run, |kind| kind == FleetKind::Landings);
        let landed = run.matrix("L.age.pred.knum");
        let (mut landings, mut discards) = (known.clone(), known.clone());
        for year in 0..run.years.count() {
            let kept = |rate: f64| if rate > ROUNDING * apical[year] { rate } else { 0.0 };
            for age in 0..run.ages.len() {
                let rest = run.fishing[year][age] - known[year][age];
                if kept(-rest) > 0.0 {
                    return Err(Unusable::ExcessF);
                }
                let ashore = landed.as_ref().map_or(rest, |thousands| {
                    1000.0 * thousands[year][age] / run.mean[year][age] - known_landings[year][age]
                });
                landings[year][age] = kept(ashore.min(rest));
                discards[year][age] = kept(rest - landings[year][age]);
            }
        }
        let whose = REMAINDERS[usize::from(!self.gears.is_empty())];
        let unsplit =
            if landed.is_some() { "" } else { " The file does not say how much is discards." };
        for (code, kind, rates) in [
            (whose.to_owned(), FleetKind::Landings, landings),
            (format!("{whose}.D"), FleetKind::Discards, discards),
        ] {
            let Some((f, curves)) = self.as_fleet(rates) else { continue };
            let growth = self.growth_of(run, &code);
            let position = self.add_gear(&code, kind, (curves, growth));
            let gear = &mut self.gears[position];
            (gear.f, gear.removals) =
                (f, Some((Unit::ThousandFish, Series::unweighted(Vec::new()))));
            self.efforts(run, position);
            let text = format!("The fleet {code} holds it at BAM's values.{unsplit}");
            let subject = format!("The F of {} that belongs to no known fleet", kind.word());
            self.find(Standing::Unmatched, subject, text);
        }
        Ok(())
    }
}
