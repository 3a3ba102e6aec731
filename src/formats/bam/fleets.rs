//! The fleets that kill fish: their F, selectivity and units, and the F that none accounts for.

use super::biology::stored_catch;
use super::compare::{agree, all_agree, apex, cellwise, common_ratio, gap, inner, mapped};
use super::compare::{run_with_mean, times};
use super::draft::{Draft, Point, REMAINDERS, Series};
use super::error::{MOST_SERIES, Unusable};
use super::lognormal;
use super::run::{Estimate, Rows, Run};
use crate::assessment::{FleetKind, Keyword, Unit, Years};
use crate::formats::proof::Standing;
use Unit::{Fish, Kilograms, Pounds, ThousandFish, ThousandPounds, Tonnes};

/// So wide that a value put in for a year without data pulls on nothing.
pub const WIDEST_CV: f64 = 4.0;
const UNITS: [Unit; 6] = [ThousandFish, ThousandPounds, Fish, Pounds, Tonnes, Kilograms];

/// What rounding leaves, as a share of a year's apical F.
const ROUNDING: f64 = 1e-5;

/// With the ratio of gutted to whole weight, if it needs one.
type Measure = (Unit, Option<f64>);

impl Draft {
    pub fn fleets(&mut self, run: &Run) -> Result<(), Unusable> {
        for (letter, kind) in [("L", FleetKind::Landings), ("D", FleetKind::Discards)] {
            for name in run.series_named(&format!("{letter}."), ".ob") {
                if self.gears.len() == MOST_SERIES {
                    return Err(Unusable::TooManyFleets);
                }
                let discards = format!("{}.D", name.trim_end_matches(".D"));
                let code = if letter == "D" { &discards } else { name };
                let series = lognormal::series(run, &format!("{letter}.{name}"));
                if series.is_some_and(|series| self.fleet(run, code, kind, series).is_none()) {
                    let text =
                        "The file has no F or no selectivity for them, so they are left out.";
                    self.find(Standing::Unmatched, format!("Removals of {code}"), text);
                }
            }
        }
        Ok(())
    }

    fn fleet(&mut self, run: &Run, code: &str, kind: FleetKind, series: Series) -> Option<()> {
        let growth = self.growth_of(run, code);
        let fleet = code.trim_end_matches(".D");
        let stored_f = |name: &str| run.yearly(&format!("F.{name}"));
        let names = [code, &format!("L.{code}"), &format!("D.{fleet}")];
        let named = names.into_iter().find_map(stored_f);
        let others = run.series_named("F.", "").into_iter().take(3 * MOST_SERIES);
        let stored = named.clone().into_iter().chain(others.filter_map(stored_f)).find_map(|f| {
            let unit = |curves: &Vec<_>| self.unit(run, &series, &f, [curves, &growth]);
            let mut patterns = self.patterns.candidates(code);
            let (curves, unit) = patterns.find_map(|curves| Some((curves, unit(curves)?)))?;
            Some((f, curves.clone(), Some(unit)))
        });
        let (f, curves, unit) = stored.or_else(|| {
            // Where the file stores no curve, F and selectivity are worked back from the catch at age.
            let rates =
                stored_catch(run, code, 'n').map(|dead| cellwise(&dead, &run.mean, |a, b| a / b));
            let implied = rates.and_then(|rates| self.as_fleet(rates));
            let (f, curves) = implied.or_else(|| named.zip(self.patterns.named(code).cloned()))?;
            let unit = self.unit(run, &series, &f, [&curves, &growth]);
            Some((f, curves, unit))
        })?;
        if unit.is_none() {
            let text = "No unit turns the fleet's catch at age into BAM's predictions.";
            self.find(Standing::Unmatched, format!("Removals of {code}"), text);
        }
        let (unit, ratio) = unit.unwrap_or((ThousandFish, None));
        self.gutted_ratio = self.gutted_ratio.or(ratio);
        let position = self.add_gear(code, kind, (curves, growth));
        let gear = &mut self.gears[position];
        gear.f = mapped(&f, |rate| if rate > 0.0 { rate } else { 0.0 });
        gear.removals = Some((unit, series));
        if let Some(fleet) = code.strip_suffix(".D") {
            let share = run.scalar(&format!("D.mort.{fleet}"));
            gear.release_mortality = share.filter(|&share| share > 0.0 && share <= 1.0);
            if gear.release_mortality.is_none() {
                let text =
                    "The file gives no single release mortality, so the tables count dead fish.";
                self.find(Standing::Inferred, format!("Removals of {code}"), text);
            }
        }
        self.efforts(run, position);
        Some(())
    }

    /// The unit in which these rates, curves and weights give BAM's predictions.
    fn unit(&self, run: &Run, series: &Series, f: &[f64], by: [&[usize]; 2]) -> Option<Measure> {
        let [curves, growth] = by;
        let ratio = |is_weight: bool| {
            common_ratio(series.points.iter().map(|&Point { year, predicted, .. }| {
                let caught = times(&run.mean[year], self.patterns.curve(curves[year]));
                let kg = inner(&caught, &self.growth[growth[year]].weights);
                (predicted, f[year] * if is_weight { kg } else { caught.iter().sum() })
            }))
        };
        let ratios = [ratio(false), ratio(true)];
        let ratio = |unit: &Unit| ratios[usize::from(unit.is_weight())];
        let fits = |unit: &Unit| ratio(unit).is_some_and(|by| agree(by, unit.scale(1.0)));
        if let Some(unit) = UNITS.into_iter().find(fits) {
            return Some((unit, None));
        }
        let gutted = ratios[1]? / ThousandPounds.scale(1.0);
        let usual = (0.6..1.0).contains(&gutted);
        let is_gutted = self.gutted_ratio.map_or(usual, |first| agree(first, gutted));
        is_gutted.then_some((Unit::ThousandPoundsGutted, Some(gutted)))
    }

    /// F by year and age as each year's apical F and curve; `None` if there is no fishing.
    fn as_fleet(&mut self, by_year: Rows) -> Option<(Vec<f64>, Vec<usize>)> {
        let (mut f, mut rows) = (Vec::new(), Rows::new());
        for rates in by_year {
            let apical = apex(&rates);
            let curve = mapped(&rates, |rate| rate / apical);
            let earlier = rows.iter().find(|earlier| all_agree(earlier, &curve)).cloned();
            rows.push(earlier.unwrap_or(curve));
            f.push(apical);
        }
        Some((f, self.patterns.intern(&rows)?))
    }

    /// An estimated F for each year with data, and the rule that gave any other year its F.
    fn efforts(&mut self, run: &Run, position: usize) {
        let gear = &mut self.gears[position];
        let Some((unit, series)) = &mut gear.removals else { return };
        let (f, id, code) = (&gear.f, gear.id.clone(), gear.code.clone());
        series.points.retain(|point| f[point.year] > 0.0);
        let seen: Vec<usize> = series.points.iter().map(|point| point.year).collect();
        let is_unseen = |year: &usize| f[*year] > 0.0 && !seen.contains(year);
        let mut unseen: Vec<usize> = (0..f.len()).filter(is_unseen).collect();
        let logs: Vec<f64> = seen.iter().map(|&year| libm::log(f[year])).collect();
        let level = common_ratio(unseen.iter().map(|&year| (f[year], 1.0)));
        let from = |level| run_with_mean(&logs, |mean| gap(libm::exp(mean), level) < 2e-6);
        if let Some((first, last)) = level.and_then(from) {
            let from = Years { first: run.year(seen[first]), last: run.year(seen[last]) };
            gear.filled = Some((unseen.drain(..).map(|year| run.year(year)).collect(), from));
        }
        let ratio = self.gutted_ratio.unwrap_or(1.0);
        for &year in &unseen {
            let caught = times(&run.mean[year], self.patterns.curve(gear.curves[year]));
            let kg = inner(&caught, &self.growth[gear.growth[year]].weights);
            let predicted = f[year] * unit.amount(caught.iter().sum(), kg, ratio);
            let cv = WIDEST_CV / series.weight.max(1.0) * 0.999;
            series.points.push(Point { year, observed: predicted, predicted, cv });
        }
        series.points.sort_by_key(|point| point.year);
        let years = seen.iter().map(|year| (year, Some((-25.0, 3.0))));
        for (&year, bounds) in years.chain(unseen.iter().map(|year| (year, None))) {
            let estimate = Estimate::within(libm::log(self.gears[position].f[year]), bounds);
            self.parameter(format!("log_f.{id}.{}", run.year(year)), estimate);
        }
        if let Some(years) = Years::spanning(unseen.iter().map(|&year| run.year(year))) {
            let lack = format!("{} years of {years} have an F but no data.", unseen.len());
            let text = "It is held at BAM's, and BAM's catch stands in for the data.";
            self.find(Standing::Held, format!("F of {code}"), format!("{lack} {text}"));
        }
    }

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
            (gear.f, gear.removals) = (f, Some((ThousandFish, Series::unweighted(Vec::new()))));
            self.efforts(run, position);
            let text = format!("The fleet {code} holds it at BAM's values.{unsplit}");
            let subject = format!("The F of {} that belongs to no known fleet", kind.word());
            self.find(Standing::Unmatched, subject, text);
        }
        Ok(())
    }
}
