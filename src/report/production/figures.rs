//! The charts of a production model's status.

use super::{View, points};
use crate::chart::{Axis, Column, Direction, Figure, Layer, Point, Tone};
use crate::production::{Band, Projection};
use crate::report::figures::rule;
use crate::report::format::decimals_against;

/// A band may stretch the axis this far beyond its line, and is cut off there.
const BAND_HEADROOM: f64 = 2.0;
const MOST_DOTS: usize = 1500;

/// A yearly quantity with its range, and both on into a projection.
pub(super) struct Course<'a> {
    pub name: &'a str,
    pub tone: Tone,
    pub first_year: i32,
    pub past: Vec<f64>,
    pub past_band: Option<[Vec<f64>; 2]>,
    pub future: Option<(&'a str, Vec<f64>)>,
    pub future_band: Option<[Vec<f64>; 2]>,
}

fn ends(band: &Band) -> [Vec<f64>; 2] {
    [band.low.clone(), band.high.clone()]
}

impl View<'_> {
    /// Adds a course to a figure that has its words and its reference lines.
    pub(super) fn draw(
        &self,
        mut figure: Figure,
        course: Course,
        shown: impl Fn(f64) -> String,
    ) -> Figure {
        let Course { name, tone, first_year, past, past_band, future, future_band } = course;
        let (percent, now) = (self.fit.stock.interval_percent, past.len() - 1);
        let ahead = future.as_ref().map_or(&[][..], |(_, values)| values);
        let line = points(first_year.., &[&past, ahead].concat());
        let (first, present, last) = (line[0], line[now], line[line.len() - 1]);
        figure.x = Axis::years(&[first_year, last.0 as i32]);
        figure.credit = self.credit();
        figure.alternative = format!(
            "{} was {} in {}, and {} in {}.",
            figure.y.label,
            shown(first.1),
            first.0,
            shown(present.1),
            present.0
        );
        figure.add_column(name, &line);
        let mut top = line.iter().fold(figure.y.to, |top, point| top.max(point.1));
        if past_band.is_some() || future_band.is_some() {
            let [low, high] = [0, 1].map(|end| {
                let before = past_band.as_ref().map_or(&past, |band| &band[end]);
                let after = future_band.as_ref().map_or(&[][..], |band| &band[end]);
                points(first_year.., &[before, after].concat())
            });
            figure.add_column(&format!("{percent}% range, low"), &low);
            figure.add_column(&format!("{percent}% range, high"), &high);
            figure.key +=
                &format!(" The band holds the middle {percent}% of the bootstrap's refits.");
            let highest = high.iter().fold(top, |top, point| top.max(point.1));
            if highest > top * BAND_HEADROOM {
                figure.key += " It runs off the top.";
            }
            top = highest.min(top * BAND_HEADROOM);
            figure.layers.insert(0, Layer::Band { low, high, tone });
        }
        figure.layers.push(Layer::Line { points: line[..=now].to_vec(), tone });
        if let Some((plan, _)) = future {
            let ahead = Layer::Region {
                corner: (present.0, 0.0),
                opposite: (last.0, f64::MAX),
                tone: Tone::Muted,
            };
            figure.layers.insert(0, ahead);
            figure.layers.push(Layer::Dashes { points: line[now..].to_vec(), tone });
            figure.layers.push(Layer::Marker {
                at: present,
                tone,
                is_strong: true,
                label: String::new(),
            });
            figure.key +=
                &format!(" After {}, the dashes are the projection under “{plan}”.", present.0);
            figure.alternative +=
                &format!(" Under {plan}, it is projected to be {} in {}.", shown(last.1), last.0);
        }
        figure.layers.push(Layer::Ending {
            at: last,
            tone,
            value: shown(last.1),
            caption: last.0.to_string(),
        });
        figure.y = Axis::from_zero(figure.y.label, [top]);
        figure
    }

    pub(crate) fn ratio_text(&self, ratio: f64) -> String {
        // A projection at exactly the limit reads 1.00, whatever its last bits.
        let rounded = (ratio * 1e8).round() / 1e8;
        format!("{rounded:.*}", decimals_against(rounded, &[self.fit.stock.msst, 1.0]))
    }

    fn b_ratios(&self) -> Vec<f64> {
        let estimate = &self.fit.estimate;
        estimate.biomass.iter().map(|biomass| biomass / estimate.b_msy).collect()
    }

    pub(super) fn biomass(&self, projection: Option<&Projection>) -> Figure {
        let figure = Figure {
            id: "biomass".to_owned(),
            title: "Biomass over time".to_owned(),
            key: "The line is the estimate at the end of each year.".to_owned(),
            y: Axis::from_zero("Times the target (B/B_MSY)", [1.2]),
            layers: vec![
                rule(Direction::Horizontal, self.fit.stock.msst, true, "Overfished below"),
                rule(Direction::Horizontal, 1.0, false, "Target"),
            ],
            ..Figure::default()
        };
        let course = Course {
            name: "B/B_MSY",
            tone: Tone::Stock,
            first_year: self.fit.stock.years.first - 1,
            past: self.b_ratios(),
            past_band: self.intervals.as_ref().map(|all| ends(&all.b_ratio)),
            future: projection.map(|own| (own.name.as_str(), own.base.b_ratio.clone())),
            future_band: projection.and_then(|own| Some(ends(&own.bands.as_ref()?.b_ratio))),
        };
        self.draw(figure, course, |ratio| self.ratio_text(ratio))
    }

    pub(super) fn fishing_pressure(&self, projection: Option<&Projection>) -> Figure {
        let figure = Figure {
            id: "fishing-pressure".to_owned(),
            title: "Fishing pressure over time".to_owned(),
            key: "The line is each year's estimate.".to_owned(),
            y: Axis::from_zero("Times the limit (F/F_MSY)", [1.2]),
            layers: vec![rule(Direction::Horizontal, 1.0, false, "Overfishing above")],
            ..Figure::default()
        };
        let course = Course {
            name: "F/F_MSY",
            tone: Tone::Fishing,
            first_year: self.fit.stock.years.first,
            past: self.fit.results.series.f_ratio.clone(),
            past_band: self.intervals.as_ref().map(|all| ends(&all.f_ratio)),
            future: projection.map(|own| (own.name.as_str(), own.base.f_ratio.clone())),
            future_band: projection.and_then(|own| Some(ends(&own.bands.as_ref()?.f_ratio))),
        };
        self.draw(figure, course, |ratio| self.ratio_text(ratio))
    }

    pub(super) fn catch(&self, projection: Option<&Projection>) -> Figure {
        let msy = self.fit.estimate.msy * self.scale.factor;
        let figure = Figure {
            id: "catch".to_owned(),
            title: "Catch".to_owned(),
            key:
                "Landings and dead discards, beside the most that the stock could yield every year."
                    .to_owned(),
            y: Axis::from_zero(format!("Catch ({})", self.scale.unit), [msy]),
            layers: vec![rule(Direction::Horizontal, msy, false, "MSY")],
            ..Figure::default()
        };
        let band = projection.and_then(|own| own.bands.as_ref()).map(|bands| &bands.catch);
        let course = Course {
            name: "Catch",
            tone: Tone::Fishing,
            first_year: self.fit.stock.years.first,
            past: self.amounts(&self.fit.stock.catch),
            past_band: None,
            future: projection.map(|own| (own.name.as_str(), self.amounts(&own.base.catch))),
            future_band: band.map(|band| [self.amounts(&band.low), self.amounts(&band.high)]),
        };
        self.draw(figure, course, |catch| crate::report::significant(catch, 3))
    }

    pub(super) fn phase(&self) -> Figure {
        let (series, msst) = (&self.fit.results.series, self.fit.stock.msst);
        let b_ratios = &self.b_ratios()[1..];
        let path: Vec<Point> =
            b_ratios.iter().copied().zip(series.f_ratio.iter().copied()).collect();
        let (first, now) = (path[0], path[path.len() - 1]);
        let cloud = self
            .intervals
            .as_ref()
            .map_or(&[][..], |all| &all.cloud[..all.cloud.len().min(MOST_DOTS)]);
        let reach =
            |name: &str| self.intervals.as_ref().map(|all| 1.2 * all.intervals[name].percentile[1]);
        let x = Axis::from_zero(
            "Biomass (B/B_MSY)",
            b_ratios.iter().copied().chain([1.6]).chain(reach("b_ratio")),
        );
        let pressures = series.f_ratio.iter().map(|ratio| ratio * 1.08);
        let y = Axis::from_zero(
            "Fishing pressure (F/F_MSY)",
            pressures.chain([1.6]).chain(reach("f_ratio")),
        );
        let mut layers = vec![
            Layer::Region { corner: (0.0, y.to), opposite: (msst, 0.0), tone: Tone::Fishing },
            Layer::Region { corner: (0.0, y.to), opposite: (x.to, 1.0), tone: Tone::Fishing },
            Layer::Region { corner: (x.to, 0.0), opposite: (msst, 1.0), tone: Tone::Stock },
            Layer::Cloud { points: cloud.to_vec(), tone: Tone::Stock },
            rule(Direction::Vertical, 1.0, false, "Target"),
            rule(Direction::Vertical, msst, true, "Overfished"),
            rule(Direction::Horizontal, 1.0, false, "Overfishing above"),
            Layer::Line { points: path.clone(), tone: Tone::Muted },
        ];
        let decade = if path.len() > 100 { 100 } else { 10 };
        for (index, (&year, &at)) in series.year.iter().zip(&path).enumerate() {
            let is_strong = index + 1 == path.len();
            let is_clear_of_ends = index >= decade as usize / 2 && index + 3 < path.len();
            if index == 0 || is_strong || (year % decade == 0 && is_clear_of_ends) {
                let tone = if is_strong { Tone::Ink } else { Tone::Muted };
                layers.push(Layer::Marker { at, tone, is_strong, label: year.to_string() });
            }
        }
        let cloud_key = match cloud.len() {
            0 => String::new(),
            count => format!(" The small dots are the status in {count} refits."),
        };
        let years: Vec<f64> = series.year.iter().copied().map(f64::from).collect();
        Figure {
            id: "phase".to_owned(),
            title: "The path the stock has taken".to_owned(),
            key: format!(
                "The line joins the years in order, each with the biomass that it left. The blue \
                 ground is neither overfished nor overfishing. The large dot is the status.{cloud_key}"
            ),
            credit: self.credit(),
            alternative: format!(
                "Fishing pressure against biomass. The stock began at {:.2} times its target, fished \
                 at {:.2} times the limit, and is now at {:.2} times the target, fished at {:.2} \
                 times the limit.",
                first.0, first.1, now.0, now.1
            ),
            x,
            y,
            layers,
            columns: vec![
                Column::new("Year", &years),
                Column::new("B/B_MSY", b_ratios),
                Column::new("F/F_MSY", &series.f_ratio),
            ],
            rows_at: path,
            ..Figure::default()
        }
    }
}
