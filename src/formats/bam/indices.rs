//! What each index sees, and how its catchability changes.

use super::compare::{agree, common_ratio, inner, times};
use super::draft::{Draft, Series, written};
use super::fleets::MOST_SERIES;
use super::lognormal;
use super::run::{Estimate, Run};
use crate::assessment::{FleetKind, Unit};
use crate::formats::proof::Standing;

/// More steps in catchability than this are a sign of the wrong selectivity.
const MOST_BLOCKS: usize = 4;
const LOG_Q_BOUNDS: (f64, f64) = (-40.0, 30.0);

/// A guess at the fish that an index follows.
struct View {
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
            run.yearly(name).filter(|own| {
                own.iter().any(|&value| value.is_finite() && value != level && value != 0.0)
            })
        };
        let rise = varying(&format!("q.{code}.rate.mult"), 1.0);
        // Only an index of a fishery, which has a rate, depends on density.
        let is_fishery = run.yearly(&format!("q.{code}.rate.mult")).is_some();
        let density = varying("q.DD.mult", 1.0).filter(|_| is_fishery);
        Self { rise, density, walk: varying(&format!("q.{code}.RW.log.dev"), 0.0) }
    }

    fn step(&self, from: usize) -> f64 {
        self.walk.as_ref().map(|steps| steps[from]).filter(|step| step.is_finite()).unwrap_or(0.0)
    }

    fn factor(&self, first: usize, year: usize) -> f64 {
        let multiplier: f64 =
            [&self.rise, &self.density].into_iter().flatten().map(|own| own[year]).product();
        multiplier * libm::exp((first..year).map(|from| self.step(from)).sum())
    }
}

/// The first year and the catchability of each run of years that share one.
fn blocks(
    catchabilities: impl Iterator<Item = (usize, f64)>,
    most: usize,
) -> Option<Vec<(usize, f64)>> {
    let mut blocks: Vec<(usize, f64)> = Vec::new();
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

    fn views(&self, run: &Run, code: &str) -> Vec<View> {
        let own = self.gears.iter().find(|gear| gear.code == code);
        let curves = (0..self.growth.len().min(12)).map(|growth| vec![growth; run.years.count()]);
        let mut weights: Vec<Option<Vec<usize>>> = vec![None];
        for growth in
            own.into_iter().chain(&self.gears).map(|gear| gear.growth.clone()).chain(curves)
        {
            if !weights.iter().flatten().any(|known| *known == growth) {
                weights.push(Some(growth));
            }
        }
        let patterns =
            own.map(|gear| &gear.curves).into_iter().chain(self.patterns.candidates(code));
        patterns
            .flat_map(|curves| {
                weights.iter().map(|growth| View { curves: curves.clone(), growth: growth.clone() })
            })
            .collect()
    }

    fn exposed(&self, run: &Run, view: &View, year: usize) -> f64 {
        let fish = times(&run.mid_year[year], self.patterns.curve(view.curves[year]));
        view.growth.as_ref().map_or(fish.iter().sum(), |growth| {
            Unit::ThousandPounds.scale(1.0) * inner(&fish, &self.growth[growth[year]].weights)
        })
    }

    fn index(&mut self, run: &Run, code: &str, mut series: Series) {
        let (changes, views, first) =
            (Changes::new(run, code), self.views(run, code), series.points[0].year);
        let fit = |view, most, has_changes: bool| {
            let each = series.points.iter().map(|point| {
                let factor = if has_changes { changes.factor(first, point.year) } else { 1.0 };
                (point.year, point.predicted / self.exposed(run, view, point.year) / factor)
            });
            Some((view, blocks(each, most)?))
        };
        let mut limits = [1, MOST_BLOCKS.min(series.points.len() / 3)].into_iter();
        let found = limits.find_map(|most| views.iter().find_map(|view| fit(view, most, true)));
        let is_explained = found.is_some();
        if !is_explained {
            let text = "No stored selectivity gives BAM's predictions, so each year has a catchability that does.";
            let finding = (format!("Index {code}"), text);
            let yearly = views.iter().find_map(|view| fit(view, usize::MAX, false));
            self.find(Standing::Unmatched, finding.0, finding.1);
            let Some((view, levels)) = yearly else { return };
            let position = self.observer(code, view, &mut series);
            self.catchabilities(run, position, &levels, false, &mut series);
            self.gears[position].index = Some(series);
        } else if let Some((view, levels)) = found {
            let position = self.observer(code, view, &mut series);
            let is_fitted = series.term.is_some_and(|term| term != 0.0) && series.emphasis > 0.0;
            if !is_fitted {
                (series.emphasis, series.term) = (0.0, None);
                self.find(
                    Standing::Inferred,
                    format!("Index {code}"),
                    "BAM predicts it but does not fit it.",
                );
            }
            self.catchabilities(run, position, &levels, is_fitted, &mut series);
            self.changes(run, position, &changes, &mut series);
            self.gears[position].index = Some(series);
        }
    }

    /// The fleet of this name if it has the index's selectivity and weights, and else a new survey.
    fn observer(&mut self, code: &str, view: &View, series: &mut Series) -> usize {
        series
            .options
            .push(("measure", if view.growth.is_some() { "weight" } else { "numbers" }.to_owned()));
        let own = self.gears.iter().position(|gear| {
            gear.code == code
                && gear.index.is_none()
                && gear.curves == view.curves
                && view.growth.as_ref().is_none_or(|own| *own == gear.growth)
        });
        own.unwrap_or_else(|| {
            let growth = view.growth.clone().unwrap_or(vec![0; view.curves.len()]);
            self.add_gear(code, FleetKind::Survey, view.curves.clone(), growth)
        })
    }

    fn catchabilities(
        &mut self,
        run: &Run,
        position: usize,
        levels: &[(usize, f64)],
        is_fitted: bool,
        series: &mut Series,
    ) {
        let (id, code) = (self.gears[position].id.clone(), self.gears[position].code.clone());
        let listed = || run.estimates.iter().filter(|own| own.is_named("log.q"));
        for (block, &(year, q)) in levels.iter().enumerate() {
            let log_q = libm::log(q);
            let by_value = listed().find(|own| (own.value - log_q).abs() < 3e-5);
            // The same parameter in another unit of weight.
            let by_name = || {
                let own = listed()
                    .find(|own| own.name.ends_with(&format!(".{code}")) && levels.len() == 1)?;
                Some(Estimate {
                    bounds: own.bounds.map(|_| LOG_Q_BOUNDS),
                    prior: None,
                    ..own.clone()
                })
            };
            let estimate = by_value
                .cloned()
                .or_else(by_name)
                .unwrap_or(Estimate::within(log_q, Some(LOG_Q_BOUNDS)));
            let suffix = if block == 0 { String::new() } else { format!("_{}", run.year(year)) };
            let bounds = estimate.bounds.filter(|_| is_fitted);
            self.parameter(
                format!("index.{id}.log_q{suffix}"),
                Estimate { value: log_q, bounds, ..estimate },
            );
        }
        let starts: Vec<String> =
            levels.iter().skip(1).map(|&(year, _)| run.year(year).to_string()).collect();
        series.options.push(("q_blocks", starts.join(" ")));
    }

    fn changes(&mut self, run: &Run, position: usize, changes: &Changes, series: &mut Series) {
        let (id, code) = (self.gears[position].id.clone(), self.gears[position].code.clone());
        let (first, last) = (series.points[0].year, series.points[series.points.len() - 1].year);
        if let Some(rise) = changes.rise.as_ref().filter(|_| last > first) {
            let until =
                (first + 1..=last).rfind(|&year| rise[year] > rise[year - 1]).unwrap_or(last);
            let rate = (rise[until] / rise[first] - 1.0) / (until - first) as f64;
            let listed = run
                .estimate(&["q.rate"])
                .filter(|own| common_ratio([(own.value, rate), (1.0, 1.0)]).is_some());
            self.parameter(format!("index.{id}.q_rate"), listed.unwrap_or(Estimate::fixed(rate)));
            series.options.push(("q_rises_until", run.year(until).to_string()));
        }
        if let Some(beta) = changes.density.as_ref().and(run.estimate(&["q.DD.beta", "q.beta"])) {
            self.parameter(format!("index.{id}.q_beta"), beta);
            series.options.push(("q_density", "yes".to_owned()));
        }
        if changes.walk.is_some() {
            let squares: f64 = (first..last).map(|from| changes.step(from).powi(2)).sum();
            let implied = run
                .scalar(&format!("lk.U.{code}.RWq"))
                .filter(|&term| term > 0.0)
                .map(|term| squares / (2.0 * term));
            let stated = run
                .scalar("var.RWq")
                .filter(|&own| implied.is_none_or(|implied| agree(own, implied)));
            series.options.push(("q_walk_variance", written(stated.or(implied).unwrap_or(1.0))));
            let bounds = run.deviation_bounds(&format!("log.q.dev.{code}.RWq"));
            for from in first..last {
                let name = format!("index.{id}.q_step_{}", run.year(from + 1));
                self.parameter(name, Estimate::within(changes.step(from), bounds));
            }
        }
    }
}
