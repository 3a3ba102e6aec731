//! What each index sees, and how its catchability changes.

use super::compare::{agree, common_ratio, inner, times};
use super::draft::{Draft, Series, written};
use super::error::MOST_SERIES;
use super::lognormal;
use super::run::{Estimate, Run};
use crate::assessment::{FleetKind, Unit};
use crate::formats::proof::Standing;
use indexmap::IndexSet;
use std::iter::{once, repeat};

/// More steps in catchability than this are a sign of the wrong selectivity.
const MOST_BLOCKS: usize = 4;
const LOG_Q_BOUNDS: (f64, f64) = (-40.0, 30.0);

/// A guess at the fish that an index follows.
struct Exposure {
    curves: Vec<usize>,
    /// For an index of weight.
    growth: Option<Vec<usize>>,
}

/// What BAM stored of the changes in an index's catchability, each by year.
struct Changes {
    rise: Option<Vec<f64>>,
    density: Option<Vec<f64>>,
    /// The step of its logarithm into the next year.
    walk: Option<Vec<f64>>,
}

impl Changes {
    fn new(run: &Run, code: &str) -> Self {
        let varying = |name: &str, level: f64| {
            let differs = |&value: &f64| value.is_finite() && value != level && value != 0.0;
            run.yearly(name).filter(|values| values.iter().any(differs))
        };
        let rate = format!("q.{code}.rate.mult");
        // Only an index of a fishery, which has a rate, depends on density.
        let density = varying("q.DD.mult", 1.0).filter(|_| run.yearly(&rate).is_some());
        let walk = varying(&format!("q.{code}.RW.log.dev"), 0.0);
        Self { rise: varying(&rate, 1.0), density, walk }
    }

    fn step(&self, from: usize) -> f64 {
        self.walk.as_ref().map(|steps| steps[from]).filter(|step| step.is_finite()).unwrap_or(0.0)
    }

    fn factor(&self, first: usize, year: usize) -> f64 {
        let multipliers = self.rise.iter().chain(&self.density).map(|by| by[year]);
        multipliers.product::<f64>() * libm::exp((first..year).map(|from| self.step(from)).sum())
    }
}

/// A year, and the catchability from it on.
type Level = (usize, f64);

/// The start of each run of years that share one catchability.
fn blocks(catchabilities: impl Iterator<Item = Level>, most: usize) -> Option<Vec<Level>> {
    let mut blocks: Vec<Level> = Vec::new();
    for (year, q) in catchabilities {
        if blocks.last().is_none_or(|&(_, level)| !agree(level, q)) {
            blocks.push((year, q));
        }
        if blocks.len() > most || !(q > 0.0 && q.is_finite()) {
            return None;
        }
    }
    Some(blocks)
}

impl Draft {
    pub fn indices(&mut self, run: &Run) {
        for code in run.series_named("U.", ".ob").into_iter().take(MOST_SERIES) {
            if let Some(series) = lognormal::series(run, &format!("U.{code}")) {
                self.index(run, code, series);
            }
        }
    }

    fn guesses(&self, run: &Run, code: &str) -> Vec<Exposure> {
        let named = self.gears.iter().find(|gear| gear.code == code);
        let of_gears = named.into_iter().chain(&self.gears).map(|gear| gear.growth.clone());
        let steady = (0..self.growth.len().min(12)).map(|growth| run.every_year(growth));
        let weights: IndexSet<_> = once(None).chain(of_gears.chain(steady).map(Some)).collect();
        let patterns = named.iter().map(|gear| &gear.curves).chain(self.patterns.candidates(code));
        let pairs = patterns.flat_map(|curves| repeat(curves.clone()).zip(weights.clone()));
        pairs.map(|(curves, growth)| Exposure { curves, growth }).collect()
    }

    fn exposed(&self, run: &Run, guess: &Exposure, year: usize) -> f64 {
        let fish = times(&run.mid_year[year], self.patterns.curve(guess.curves[year]));
        let Some(growth) = &guess.growth else { return fish.iter().sum() };
        Unit::ThousandPounds.scale(1.0) * inner(&fish, &self.growth[growth[year]].weights)
    }

    fn index(&mut self, run: &Run, code: &str, mut series: Series) {
        let (changes, guesses) = (Changes::new(run, code), self.guesses(run, code));
        let first = series.points[0].year;
        let fit = |guess, most, has_changes: bool| {
            let each = series.points.iter().map(|point| {
                let factor = if has_changes { changes.factor(first, point.year) } else { 1.0 };
                (point.year, point.predicted / self.exposed(run, guess, point.year) / factor)
            });
            Some((guess, blocks(each, most)?))
        };
        let within = |most, has_changes| guesses.iter().find_map(|one| fit(one, most, has_changes));
        let limits = [1, MOST_BLOCKS.min(series.points.len() / 3)];
        let found = limits.into_iter().find_map(|most| within(most, true));
        let (is_explained, subject) = (found.is_some(), format!("Index {code}"));
        let found = found.or_else(|| within(usize::MAX, false));
        let is_fitted = series.term.is_some_and(|term| term != 0.0) && series.emphasis > 0.0;
        if !is_explained {
            let text = "No stored selectivity gives BAM's predictions, so each year has a catchability that does.";
            self.find(Standing::Unmatched, subject, text);
        } else if !is_fitted {
            (series.emphasis, series.term) = (0.0, None);
            self.find(Standing::Inferred, subject, "BAM predicts it but does not fit it.");
        }
        let Some((guess, levels)) = found else { return };
        let measure = if guess.growth.is_some() { "weight" } else { "numbers" };
        let starts = Vec::from_iter(levels.iter().skip(1).map(|at| run.year(at.0).to_string()));
        series.options.extend([("measure", measure.to_owned()), ("q_blocks", starts.join(" "))]);
        let position = self.observer(code, guess);
        self.catchabilities(run, position, &levels, is_explained && is_fitted);
        if is_explained {
            self.changes(run, position, &changes, &mut series);
        }
        self.gears[position].index = Some(series);
    }

    /// The fleet of this name if it has the index's selectivity and weights, and else a new survey.
    fn observer(&mut self, code: &str, guess: &Exposure) -> usize {
        let named = self.gears.iter().position(|gear| {
            gear.code == code
                && gear.index.is_none()
                && gear.curves == guess.curves
                && guess.growth.as_ref().is_none_or(|growth| *growth == gear.growth)
        });
        named.unwrap_or_else(|| {
            let growth = guess.growth.clone().unwrap_or(vec![0; guess.curves.len()]);
            self.add_gear(code, FleetKind::Survey, (guess.curves.clone(), growth))
        })
    }

    fn catchabilities(&mut self, run: &Run, position: usize, levels: &[Level], is_fitted: bool) {
        let (id, code) = (self.gears[position].id.clone(), &self.gears[position].code);
        // The same parameter in another unit of weight.
        let is_named = |q: &&Estimate| q.name.ends_with(&format!(".{code}")) && levels.len() == 1;
        let by_name = run.named("log.q").find(is_named);
        let bounds = by_name.and_then(|q| q.bounds).and(Some(LOG_Q_BOUNDS));
        let by_name = by_name.map(|q| Estimate { bounds, prior: None, ..q.clone() });
        for (block, &(year, q)) in levels.iter().enumerate() {
            let value = libm::log(q);
            let known = run.named("log.q").find(|q| (q.value - value).abs() < 3e-5);
            let unknown = Estimate::within(value, Some(LOG_Q_BOUNDS));
            let known = known.or(by_name.as_ref()).cloned().unwrap_or(unknown);
            let suffix = if block == 0 { String::new() } else { format!("_{}", run.year(year)) };
            let estimate = Estimate { value, bounds: known.bounds.filter(|_| is_fitted), ..known };
            self.parameter(format!("index.{id}.log_q{suffix}"), estimate);
        }
    }

    fn changes(&mut self, run: &Run, position: usize, changes: &Changes, series: &mut Series) {
        let (id, code) = (self.gears[position].id.clone(), self.gears[position].code.clone());
        let (first, last) = (series.points[0].year, series.points[series.points.len() - 1].year);
        if let Some(rise) = changes.rise.as_ref().filter(|_| last > first) {
            let until = (first + 1..=last).rfind(|&at| rise[at] > rise[at - 1]).unwrap_or(last);
            let rate = (rise[until] / rise[first] - 1.0) / (until - first) as f64;
            let is_it = |q: &Estimate| common_ratio([(q.value, rate), (1.0, 1.0)]).is_some();
            let listed = run.estimate(&["q.rate"]).filter(is_it);
            self.parameter(format!("index.{id}.q_rate"), listed.unwrap_or(Estimate::fixed(rate)));
            series.options.push(("q_rises_until", run.year(until).to_string()));
        }
        if let Some(beta) = changes.density.as_ref().and(run.estimate(&["q.DD.beta", "q.beta"])) {
            self.parameter(format!("index.{id}.q_beta"), beta);
            series.options.push(("q_density", "yes".to_owned()));
        }
        if changes.walk.is_some() {
            let squares: f64 = (first..last).map(|from| changes.step(from).powi(2)).sum();
            let term = run.scalar(&format!("lk.U.{code}.RWq")).filter(|&term| term > 0.0);
            let implied = term.map(|term| squares / (2.0 * term));
            let stated =
                run.scalar("var.RWq").filter(|&it| implied.is_none_or(|ours| agree(it, ours)));
            series.options.push(("q_walk_variance", written(stated.or(implied).unwrap_or(1.0))));
            let bounds = run.deviation_bounds(&format!("log.q.dev.{code}.RWq"));
            for from in first..last {
                let name = format!("index.{id}.q_step_{}", run.year(from + 1));
                self.parameter(name, Estimate::within(changes.step(from), bounds));
            }
        }
    }
}
