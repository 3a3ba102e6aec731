//! Recruitment, and the state of the stock in the first year.

use super::compare::{agree, apex, distance, geometric_mean, inner, mapped, paired, scaled};
use super::compare::{terms_agree, times};
use super::draft::{Draft, Point, Series, written};
use super::error::Unusable;
use super::fleets::WIDEST_CV;
use super::run::{Estimate, Run};
use crate::assessment::{FleetKind, Unit};
use crate::formats::proof::Standing;
use crate::model::StockRecruit;

/// Every subset of this many fleets is tried as those that fished before the first year.
const MOST_EARLY_FLEETS: usize = 10;
/// The model's floor on the first year's recruits.
const FEWEST_RECRUITS: f64 = 10.0;

fn survivorship(mortality: &[f64]) -> Vec<f64> {
    let mut alive = vec![1.0];
    for rate in &mortality[..mortality.len() - 1] {
        alive.push(alive[alive.len() - 1] * libm::exp(-rate));
    }
    alive[mortality.len() - 1] /= -libm::expm1(-mortality[mortality.len() - 1]);
    alive
}

fn spawners_per_recruit(run: &Run, mortality: &[f64], output: &[f64]) -> f64 {
    let surviving = mapped(mortality, |rate| libm::exp(-rate * run.spawning_time));
    inner(&times(&survivorship(mortality), &surviving), output)
}

/// How far a year's recruits lie from the curve, in logarithms. The year is not the first.
fn residual(run: &Run, curve: &StockRecruit, year: usize) -> f64 {
    let spawned = year - usize::from(run.ages[0] > 0.0);
    libm::log(run.numbers[year][0] / curve.recruits(run.ssb[spawned], 1.0).value)
}

/// The F at age of the years before the first, by which BAM also thins that year's spawners.
/// A run that is taken up later starts from that year's own.
fn initial_fishing(run: &Run) -> Vec<f64> {
    let time = run.spawning_time;
    let survival = paired(&run.spawners[0], &run.numbers[0], |left, all| left / all);
    let rate = |share: f64, m: f64| (-libm::log(share) / time - m).max(0.0);
    let implied = paired(&survival, &run.natural_mortality(0), rate);
    let gives = |rates: &&[f64]| time == 0.0 || distance(rates, &implied) * time < 1e-5;
    let none = vec![0.0; implied.len()];
    let mut stated = run.at_age("F.initial").into_iter().chain([&run.fishing[0][..], &none]);
    stated.find(gives).map_or(implied.clone(), Vec::from)
}

impl Draft {
    /// Returns the stock-recruit curve.
    pub fn recruitment(&mut self, run: &Run, output: &[f64]) -> Result<StockRecruit, Unusable> {
        let r0 = run.scalar("R0").or(run.scalar("BH.R0"));
        let listed = run.estimate(&["log.R0"]).or(r0.map(libm::log).map(Estimate::fixed));
        let listed = listed.ok_or(Unusable::NoValue("R0"))?;
        // R0 itself has more digits than its logarithm.
        let finer = r0.map(libm::log).filter(|finer| (finer - listed.value).abs() < 2e-5);
        let log_r0 = Estimate { value: finer.unwrap_or(listed.value), ..listed };
        let sigma = run.estimate(&["rec.sigma", "R.sigma.par", "R.sigma.logdevs"]);
        let sigma = sigma.ok_or(Unusable::NoValue("rec.sigma"))?;
        let steepness = run.estimate(&["steep", "BH.steep", "Ricker.steep"]);
        let deviations = run.yearly("logR.dev").unwrap_or_default();
        let is_drawn = |year: &usize| deviations[*year].is_finite() && deviations[*year] != 0.0;
        let mut drawn = (0..deviations.len()).filter(is_drawn);
        let span = drawn.next().map(|first| (first, drawn.next_back().unwrap_or(first)));

        let constant = StockRecruit {
            r0: libm::exp(log_r0.value),
            unfished_spawners: spawners_per_recruit(run, &self.life[1].1, output),
            bias_correction: libm::exp(sigma.value * sigma.value / 2.0),
            ..StockRecruit::default()
        };
        let given = steepness.as_ref().map(|steepness| steepness.value);
        let curved = given.map(|_| StockRecruit { steepness: given, ..constant });
        let curves = [
            ("beverton_holt", "bh", curved),
            ("ricker", "ricker", curved.map(|curve| StockRecruit { is_ricker: true, ..curve })),
            ("constant", "mean", Some(constant)),
        ];
        let stated = run.info("rec.model").to_ascii_lowercase();
        let ranked = curves.into_iter().filter_map(|(word, label, curve)| {
            let curve = curve.filter(|curve| curve.is_ricker || curve.steepness <= Some(1.0))?;
            let fits = |&at: &usize| (residual(run, &curve, at) - deviations[at]).abs() < 2e-5;
            let count = (1..deviations.len()).filter(is_drawn).filter(fits).count();
            Some(((count, stated.starts_with(label)), word, curve))
        });
        let best = ranked.rev().max_by_key(|(rank, ..)| *rank);
        let (_, word, curve) = best.ok_or(Unusable::NoValue("recruitment"))?;
        self.set("recruitment", word);
        self.parameter("recruitment.log_r0", log_r0);
        if let Some(steepness) = steepness.filter(|_| curve.steepness.is_some()) {
            self.parameter("recruitment.steepness", steepness);
        }
        self.parameter("recruitment.sigma", sigma);
        let autocorrelation = run.estimate(&["R.autocorr"]).unwrap_or(Estimate::fixed(0.0));
        self.parameter("recruitment.autocorrelation", autocorrelation);
        if let Some((first, last)) = span {
            let drawn = &deviations[first..=last];
            self.deviations(run, first, drawn, run.deviation_bounds("log.rec.dev"));
            self.penalties(run, first, drawn);
        } else {
            self.set("first_recruit_deviation", "none");
        }
        let initial = run.at_age("log.Nage.init.dev").map(|by_age| &by_age[1..]);
        let initial = initial.filter(|values| values.iter().any(|&value| value != 0.0));
        self.initial_ages(run, initial, run.deviation_bounds("log.Nage.dev"));
        Ok(curve)
    }

    fn deviations(&mut self, run: &Run, first: usize, values: &[f64], bounds: Option<(f64, f64)>) {
        self.set("first_recruit_deviation", run.year(first));
        self.set("last_recruit_deviation", run.year(first + values.len() - 1));
        for (year, &value) in (run.year(first)..).zip(values) {
            let value = if value.is_finite() { value } else { 0.0 };
            self.parameter(format!("recruit_deviation.{year}"), Estimate::within(value, bounds));
        }
    }

    fn initial_ages(&mut self, run: &Run, values: Option<&[f64]>, bounds: Option<(f64, f64)>) {
        self.set("initial_age_deviations", if values.is_some() { "yes" } else { "no" });
        for (age, &value) in run.ages[1..].iter().zip(values.into_iter().flatten()) {
            self.parameter(format!("initial_age_deviation.{age}"), Estimate::within(value, bounds));
        }
    }

    /// The early and late years whose squared deviations sum to BAM's two penalties.
    fn penalties(&mut self, run: &Run, first: usize, deviations: &[f64]) {
        let years: Vec<(i32, f64)> = (run.year(first)..).zip(deviations.iter().copied()).collect();
        let backward = years.iter().rev().copied().collect();
        for (term, weight, settings, years) in [
            ("lk.SRearly", "w.R.init", ["early_deviations_until", "early_deviation_weight"], years),
            ("lk.SRend", "w.R.end", ["late_deviations_from", "late_deviation_weight"], backward),
        ] {
            let term = run.scalar(term).unwrap_or(0.0);
            let weight = run.scalar(weight).unwrap_or(1.0);
            let sums = years.iter().scan(0.0, |sum, &(year, deviation)| {
                *sum += deviation * deviation;
                Some((year, *sum))
            });
            let misses = sums.flat_map(|(year, sum)| [sum, weight * sum].map(|ours| (year, ours)));
            let nearest = misses.min_by(|a, b| (a.1 - term).abs().total_cmp(&(b.1 - term).abs()));
            let is_it = |ours| term > 0.0 && weight > 0.0 && terms_agree(ours, term);
            if let Some((year, _)) = nearest.filter(|&(_, ours)| is_it(ours)) {
                self.set(settings[0], year);
                self.set(settings[1], written(weight));
            }
        }
    }

    /// Replaces the deviations by those that give BAM's numbers at age, whatever its rules were.
    pub fn pin_numbers(&mut self, run: &Run, curve: &StockRecruit, output: &[f64]) {
        let mortality = paired(&initial_fishing(run), &self.life[1].1, |f, m| f + m);
        let recruits = curve.equilibrium(spawners_per_recruit(run, &mortality, output), 1.0).value;
        let deviation = |fish, alive| libm::log(fish / recruits.max(FEWEST_RECRUITS) / alive);
        let first = paired(&run.numbers[0], &survivorship(&mortality), deviation);
        let later = (1..run.years.count()).map(|year| residual(run, curve, year));
        self.deviations(run, 0, &std::iter::once(first[0]).chain(later).collect::<Vec<_>>(), None);
        self.initial_ages(run, Some(&first[1..]), None);
        let text = "BAM's rule for them was not found, so each year and age has a deviation that gives its numbers.";
        self.find(Standing::Unmatched, "Recruits and the first year's ages", text);
    }

    /// The fleets that fished before the first year, and how hard.
    pub fn initial_f(&mut self, run: &Run) {
        let wanted = initial_fishing(run);
        let apical = apex(&wanted);
        if apical == 0.0 {
            return;
        }
        let fishing = self.gears.iter().filter(|gear| gear.removals.is_some());
        let rates = Vec::from_iter(fishing.take(MOST_EARLY_FLEETS).map(|gear| {
            let first = Vec::from_iter(gear.f.iter().copied().filter(|&rate| rate > 0.0).take(3));
            (geometric_mean(&first), self.patterns.curve(gear.curves[0]))
        }));
        let listed = run.estimate(&["F.init"]);
        let guesses = (1..1_usize << rates.len()).filter_map(|subset| {
            let members = (0..rates.len()).filter(|at| subset >> at & 1 == 1).map(|at| rates[at]);
            let total: f64 = members.clone().map(|(rate, _)| rate).sum();
            let share = |age: usize| members.clone().map(|(f, curve)| f / total * curve[age]).sum();
            let shape: Vec<f64> = (0..wanted.len()).map(share).collect();
            let rate = inner(&shape, &wanted) / inner(&shape, &shape);
            let is_listed = listed.as_ref().is_some_and(|listed| agree(listed.value, rate));
            let is_close = distance(&scaled(&shape, rate), &wanted) < 1e-5 * apical;
            is_close.then_some((subset, rate, agree(rate, total), is_listed))
        });
        let rank = |&(subset, _, is_sum, is_listed): &(usize, _, bool, bool)| {
            (!is_sum, !is_listed, subset.count_ones())
        };
        let Some((subset, rate, is_sum, is_listed)) = guesses.min_by_key(rank) else {
            return self.earlier_fishing(run, &wanted, apical);
        };
        for (fleet, gear) in self.gears.iter_mut().take(MOST_EARLY_FLEETS).enumerate() {
            gear.is_early = subset >> fleet & 1 == 1;
        }
        match listed.filter(|_| is_listed) {
            _ if is_sum => self.set("initial_f_from", "first_years"),
            Some(listed) => self.parameter("initial_f", listed),
            None => {
                self.parameter("initial_f", Estimate::fixed(rate));
                let text =
                    "BAM's rule for its level was not found, so that is held at BAM's value.";
                self.find(Standing::Held, "F before the first year", text);
            }
        }
    }

    /// A fleet that takes no fish in the model's years, and carries the F of the years before.
    fn earlier_fishing(&mut self, run: &Run, rates: &[f64], apical: f64) {
        let curve = mapped(rates, |rate| rate / apical);
        let Some(curves) = self.patterns.intern(&run.every_year(curve)) else { return };
        let blocks = (curves, run.every_year(0));
        let position = self.add_gear("before_first_year", FleetKind::Landings, blocks);
        let (gear, log_f) = (&mut self.gears[position], -40.0);
        let predicted = libm::exp(log_f) * inner(&run.mean[0], self.patterns.curve(gear.curves[0]));
        let points = vec![Point { year: 0, observed: predicted, predicted, cv: WIDEST_CV }];
        gear.removals = Some((Unit::Fish, Series::unweighted(points)));
        gear.is_early = true;
        let name = format!("log_f.{}.{}", gear.id, run.years.first);
        self.parameter(name, Estimate::fixed(log_f));
        self.parameter("initial_f", Estimate::fixed(apical));
        let text = "No mix of the fleets gives it. The fleet before_first_year holds it at BAM's values, and takes no fish later.";
        self.find(Standing::Held, "F before the first year", text);
    }
}
