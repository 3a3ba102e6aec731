//! The charts of a stock's status and benchmarks.

use super::format::{decimals_against, interval, significant};
use super::vocabulary::{Vocabulary, period, symbol};
use crate::benchmarks::Reference;
use crate::chart::{Axis, Column, Direction, Figure, Layer, Point, Tone};
use crate::results::{Results, Status};
use crate::simulate::Truth;

/// A band may stretch the axis this far beyond its line, and is cut off there.
const BAND_HEADROOM: f64 = 1.35;

struct Source<'a> {
    results: &'a Results,
    words: &'a Vocabulary,
    status: &'a Status,
    reference: &'a Reference,
    truth: Option<&'a Truth>,
}

/// One of the two ratios through the years.
struct Ratio<'a> {
    id: &'a str,
    title: &'a str,
    /// What it is divided by, in words.
    against: &'a str,
    symbol: String,
    tone: Tone,
    values: &'a [f64],
    errors: Option<&'a [f64]>,
    truth: Option<Vec<f64>>,
    rules: Vec<Layer>,
}

pub fn all(results: &Results, words: &Vocabulary, truth: Option<&Truth>) -> Vec<Figure> {
    let Some((status, reference)) = results.status.as_ref().zip(results.levels.reference.as_ref())
    else {
        return Vec::new();
    };
    let source = Source { results, words, status, reference, truth };
    vec![
        source.spawning_stock(),
        source.fishing_pressure(),
        source.phase(),
        source.yield_curve(),
        source.spr_curve(),
    ]
}

fn points(x: &[f64], y: &[f64]) -> Vec<Point> {
    x.iter().copied().zip(y.iter().copied()).collect()
}

fn rule(direction: Direction, at: f64, is_dashed: bool, label: &str) -> Layer {
    Layer::Rule { direction, at, is_dashed, labels_below: is_dashed, label: label.to_owned() }
}

impl Source<'_> {
    fn years(&self) -> Vec<f64> {
        self.results.series.year.iter().copied().map(f64::from).collect()
    }

    fn credit(&self) -> String {
        let standing = match (self.results.converged, self.truth) {
            (false, _) => "THE FIT DID NOT CONVERGE: do not quote this chart",
            (true, Some(_)) => "Simulated data, fitted by Otolith: not a real stock",
            (true, None) => "Fitted by Otolith: not official advice",
        };
        format!("{standing}. {}", self.results.name)
    }

    fn true_ratio(
        &self,
        series: fn(&Truth) -> &[f64],
        level: fn(&Reference) -> f64,
    ) -> Option<Vec<f64>> {
        let (truth, reference) =
            self.truth.and_then(|truth| Some((truth, truth.benchmarks.reference.as_ref()?)))?;
        Some(series(truth).iter().map(|value| value / level(reference)).collect())
    }

    fn spawning_stock(&self) -> Figure {
        self.over_time(Ratio {
            id: "spawning-stock",
            title: "Spawning stock",
            against: "target",
            symbol: self.words.ssb_ratio_symbol(),
            tone: Tone::Stock,
            values: &self.results.series.ssb_ratio,
            errors: self
                .results
                .series_standard_errors
                .as_ref()
                .map(|errors| &errors.ssb_ratio[..]),
            truth: self.true_ratio(|truth| &truth.ssb, |reference| reference.level.ssb),
            rules: vec![
                rule(Direction::Horizontal, self.reference.threshold, true, "Overfished below"),
                rule(Direction::Horizontal, 1.0, false, "Target"),
            ],
        })
    }

    fn fishing_pressure(&self) -> Figure {
        let mut figure = self.over_time(Ratio {
            id: "fishing-pressure",
            title: "Fishing pressure",
            against: "limit",
            symbol: self.words.f_ratio_symbol(),
            tone: Tone::Fishing,
            values: &self.results.series.f_ratio,
            errors: self.results.series_standard_errors.as_ref().map(|errors| &errors.f_ratio[..]),
            truth: self.true_ratio(|truth| &truth.f, |reference| reference.level.f),
            rules: vec![rule(Direction::Horizontal, 1.0, false, "Overfishing above")],
        });
        let current = self.results.levels.current_years;
        if current.count() > 1 {
            figure.key += &format!(" Status is judged on the mean of {}.", period(current));
        }
        figure
    }

    fn over_time(&self, ratio: Ratio) -> Figure {
        let Ratio { values, tone, against, .. } = ratio;
        let (years, line) = (self.years(), points(&self.years(), values));
        let (first, last) = (line[0], line[line.len() - 1]);
        let peak = line
            .iter()
            .copied()
            .fold(first, |peak, point| if point.1 > peak.1 { point } else { peak });
        let mut columns = vec![Column::new("Year", &years), Column::new(&ratio.symbol, values)];
        let (mut layers, mut key, mut highest) =
            (Vec::new(), "The line is each year's estimate.".to_owned(), peak.1.max(1.2));
        if let Some(errors) = ratio.errors {
            let (low, high): (Vec<f64>, Vec<f64>) =
                values.iter().zip(errors).map(|(&value, &error)| interval(value, error)).unzip();
            highest = high.iter().copied().fold(highest, f64::max).min(highest * BAND_HEADROOM);
            layers.push(Layer::Band {
                low: points(&years, &low),
                high: points(&years, &high),
                tone,
            });
            columns.extend([
                Column::new("95% range, low", &low),
                Column::new("95% range, high", &high),
            ]);
            key =
                "The line is each year's estimate, and the band its likely (95%) range.".to_owned();
        }
        layers.extend(ratio.rules);
        if let Some(truth) = &ratio.truth {
            highest = truth.iter().copied().fold(highest, f64::max);
            layers.push(Layer::Line { points: points(&years, truth), tone: Tone::Muted });
            columns.push(Column::new("Simulated truth", truth));
            key += " The thin grey line is the simulated truth.";
        }
        let decimals = decimals_against(last.1, &[self.reference.threshold, 1.0]);
        layers.push(Layer::Line { points: line.clone(), tone });
        let (value, caption) = (format!("{:.decimals$}", last.1), last.0.to_string());
        layers.push(Layer::Ending { at: last, tone, value, caption });
        Figure {
            id: ratio.id.to_owned(),
            title: format!("{} over time", ratio.title),
            key,
            credit: self.credit(),
            alternative: format!(
                "{} was {:.2} times its {against} in {}, highest at {:.2} in {}, and {:.decimals$} in {}.",
                ratio.title, first.1, first.0, peak.1, peak.0, last.1, last.0
            ),
            x: Axis::years(&self.results.series.year),
            y: Axis::from_zero(format!("Times the {against} ({})", ratio.symbol), [highest]),
            layers,
            columns,
            rows_at: line,
        }
    }

    fn phase(&self) -> Figure {
        let (series, status, threshold) =
            (&self.results.series, self.status, self.reference.threshold);
        let (path, now) =
            (points(&series.ssb_ratio, &series.f_ratio), (status.ssb_ratio, status.f_ratio));
        let (ssb, f) = (self.words.ssb_ratio_symbol(), self.words.f_ratio_symbol());
        let (x, y) = (
            Axis::from_zero(
                format!("Spawning stock ({ssb})"),
                series.ssb_ratio.iter().copied().chain([1.6]),
            ),
            Axis::from_zero(
                format!("Fishing pressure ({f})"),
                series.f_ratio.iter().map(|ratio| ratio * 1.08).chain([1.6]),
            ),
        );
        let mut layers = vec![
            Layer::Region { corner: (0.0, y.to), opposite: (threshold, 0.0), tone: Tone::Fishing },
            Layer::Region { corner: (0.0, y.to), opposite: (x.to, 1.0), tone: Tone::Fishing },
            Layer::Region { corner: (x.to, 0.0), opposite: (threshold, 1.0), tone: Tone::Stock },
            rule(Direction::Vertical, 1.0, false, "Target"),
            rule(Direction::Vertical, threshold, true, "Overfished"),
            rule(Direction::Horizontal, 1.0, false, "Overfishing above"),
            Layer::Line { points: path.clone(), tone: Tone::Muted },
        ];
        let decade = if series.year.len() > 100 { 100 } else { 10 };
        for (index, (&year, &at)) in series.year.iter().zip(&path).enumerate() {
            let is_clear_of_ends = index >= decade as usize / 2 && index + 3 < path.len();
            if index == 0 || (year % decade == 0 && is_clear_of_ends) {
                layers.push(Layer::Marker {
                    at,
                    tone: Tone::Muted,
                    is_strong: false,
                    label: year.to_string(),
                });
            }
        }
        layers.push(Layer::Marker {
            at: now,
            tone: Tone::Ink,
            is_strong: true,
            label: self.words.last_year.to_string(),
        });
        Figure {
            id: "phase".to_owned(),
            title: "The path the stock has taken".to_owned(),
            key: format!(
                "The line joins the years in order. Blue is neither overfished nor overfishing. The large dot is the status, \
                 with fishing pressure averaged over {}.",
                period(self.results.levels.current_years)
            ),
            credit: self.credit(),
            alternative: format!(
                "Fishing pressure against spawning stock. The stock began at {:.2} times its target, fished at {:.2} times \
                 the limit, and its status is now {:.2} times the target, fished at {:.2} times the limit.",
                path[0].0, path[0].1, now.0, now.1
            ),
            x,
            y,
            layers,
            columns: vec![
                Column::new("Year", &self.years()),
                Column::new(ssb, &series.ssb_ratio),
                Column::new(f, &series.f_ratio),
            ],
            rows_at: path,
        }
    }

    fn yield_curve(&self) -> Figure {
        let scale = &self.words.landings;
        let landings: Vec<f64> =
            self.results.curves.landings.iter().map(|value| value * scale.factor).collect();
        let key = "Where yearly landings would settle under a steady fishing pressure, with recruits from the fitted curve.";
        self.against_f(
            "yield",
            "Long-run landings",
            key,
            &format!("Landings ({})", scale.unit),
            &landings,
            Tone::Fishing,
        )
    }

    fn spr_curve(&self) -> Figure {
        let percent: Vec<f64> = self.results.curves.spr.iter().map(|ratio| 100.0 * ratio).collect();
        let key = "A young fish's expected lifetime spawning, as a share of what it would be with no fishing.";
        self.against_f(
            "spawning-potential",
            "Spawning left by fishing",
            key,
            "Spawning potential ratio (SPR, %)",
            &percent,
            Tone::Stock,
        )
    }

    fn against_f(
        &self,
        id: &str,
        title: &str,
        key: &str,
        quantity: &str,
        values: &[f64],
        tone: Tone,
    ) -> Figure {
        let (rates, limit, current) =
            (&self.results.curves.f, self.reference.level.f, self.results.levels.f_current);
        let line = points(rates, values);
        let near = |f: f64| {
            significant(values[rates.partition_point(|&rate| rate < f).min(values.len() - 1)], 2)
        };
        let upright = |at, is_dashed, labels_below, label| Layer::Rule {
            direction: Direction::Vertical,
            at,
            is_dashed,
            labels_below,
            label,
        };
        let x = Axis {
            to: rates[rates.len() - 1],
            ..Axis::from_zero("Fishing pressure (F, per year)", [])
        };
        Figure {
            id: id.to_owned(),
            title: title.to_owned(),
            key: key.to_owned(),
            credit: self.credit(),
            alternative: format!(
                "{quantity} against fishing pressure: about {} at the limit of {limit:.3} a year, and about {} at the current {current:.3}.",
                near(limit),
                near(current)
            ),
            y: Axis::from_zero(quantity, values.iter().map(|value| value * 1.08)),
            layers: vec![
                upright(current, true, current < limit, "Current".to_owned()),
                upright(
                    limit,
                    false,
                    limit <= current,
                    format!("Limit ({})", symbol("F", self.words.point)),
                ),
                Layer::Line { points: line.clone(), tone },
            ],
            columns: vec![Column::new(&x.label, rates), Column::new(quantity, values)],
            x,
            rows_at: line,
        }
    }
}
