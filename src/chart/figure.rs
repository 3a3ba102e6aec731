//! What a chart shows, apart from how it is drawn.

use super::Tone;
use serde::{Deserialize, Serialize};

/// An x and a y, in the units of the axes.
pub type Point = (f64, f64);
/// A line's name and points.
pub(crate) type Curve = (String, Vec<Point>);

/// A chart, with its captions and its numbers.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Figure {
    /// Also the name of its files.
    pub id: String,
    /// Stands above it.
    pub title: String,
    /// Says what the marks mean.
    pub key: String,
    /// Travels with an exported chart: whose numbers these are.
    pub credit: String,
    /// For a reader who cannot see the chart.
    pub alternative: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// From the bottom up.
    pub layers: Vec<Layer>,
    /// The numbers behind it, for hovering and for CSV.
    pub columns: Vec<Column>,
    /// Where each row of the columns lies on the chart.
    pub rows_at: Vec<Point>,
    /// What each row is of, where the columns' numbers cannot say.
    pub row_names: Vec<String>,
    /// Drawn above the plot.
    pub legend: Vec<(String, Tone)>,
    /// Multiplies the usual height, for a figure that the usual shape does not suit.
    pub tallness: Option<f64>,
    /// Names that take the place of the y axis's numbers. Each is written above its own `y`: 0
    /// for the first, 1 for the next, and so on. See [`Axis::lanes`].
    pub lanes: Vec<String>,
    /// Small charts that share the axes, and take the place of the layers.
    pub panels: Vec<Panel>,
}

/// One small chart of several.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Panel {
    /// Stands above its corner.
    pub title: String,
    /// From the bottom up.
    pub layers: Vec<Layer>,
    /// How many of the figure's rows lie in it, after those of the panels before.
    pub rows: usize,
}

/// A linear scale.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Axis {
    /// The quantity, with its unit.
    pub label: String,
    /// The value at the left or the bottom.
    pub from: f64,
    /// The value at the right or the top.
    pub to: f64,
    /// Whether its ticks are plain whole numbers, as years and ages are.
    pub is_years: bool,
}

/// One column of the numbers behind a figure.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Column {
    /// Its heading.
    pub name: String,
    /// One for each row; NaN where there is none.
    pub values: Vec<f64>,
}

/// Which way a rule runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Direction {
    /// Across, at a y.
    Horizontal,
    /// Up, at an x.
    Vertical,
}

/// Whatever falls outside the axes is cut to them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Layer {
    /// A tinted rectangle between two corners.
    Region {
        /// Any corner.
        corner: Point,
        /// The one across from it.
        opposite: Point,
        /// Its colour.
        tone: Tone,
    },
    /// A pale band, such as a range.
    Band {
        /// Its lower edge.
        low: Vec<Point>,
        /// Its upper edge.
        high: Vec<Point>,
        /// Its colour.
        tone: Tone,
    },
    /// A solid band, as one part of a stack.
    Area {
        /// Its lower edge.
        low: Vec<Point>,
        /// Its upper edge.
        high: Vec<Point>,
        /// Its colour.
        tone: Tone,
    },
    /// Solid dots, such as observations.
    Dots {
        /// Their centres.
        points: Vec<Point>,
        /// Their colour.
        tone: Tone,
    },
    /// Thin strokes, such as error bars.
    Strokes {
        /// The two ends of each.
        ends: Vec<[Point; 2]>,
        /// Their colour.
        tone: Tone,
    },
    /// Pale bars that rise or hang from zero, each `width` wide along the x axis.
    Bars {
        /// The middle of each one's far end.
        points: Vec<Point>,
        /// In the units of the x axis.
        width: f64,
        /// Their colour.
        tone: Tone,
    },
    /// Discs with areas from 0 to 1, where 1 about fills a `cell` of the axes.
    Bubbles {
        /// Each one's centre and area.
        points: Vec<(Point, f64)>,
        /// A width and a height, in the units of the axes.
        cell: Point,
        /// Their colour.
        tone: Tone,
    },
    /// A reference line. Its label prefers the side of lower values if `labels_below`.
    Rule {
        /// Which way it runs.
        direction: Direction,
        /// Where it crosses the other axis.
        at: f64,
        /// Whether it is dashed, as a threshold is.
        is_dashed: bool,
        /// The side that its label prefers.
        labels_below: bool,
        /// It may be empty.
        label: String,
    },
    /// It breaks at a point that is not a number.
    Line {
        /// In the order in which they are joined.
        points: Vec<Point>,
        /// Its colour.
        tone: Tone,
    },
    /// One dot that stands out.
    Marker {
        /// Its centre.
        at: Point,
        /// Its colour.
        tone: Tone,
        /// Whether it is large.
        is_strong: bool,
        /// It may be empty.
        label: String,
    },
    /// A line of what has not happened yet.
    Dashes {
        /// In the order in which they are joined.
        points: Vec<Point>,
        /// Its colour.
        tone: Tone,
    },
    /// Faint dots. Those outside the axes are left out.
    Cloud {
        /// Their centres.
        points: Vec<Point>,
        /// Their colour.
        tone: Tone,
    },
    /// The last point of a line, with its value in the right margin.
    Ending {
        /// Where the line ends.
        at: Point,
        /// The line's colour.
        tone: Tone,
        /// In bold.
        value: String,
        /// Stands above the value.
        caption: String,
    },
}

impl Axis {
    /// From the first of the years to the last, without a label.
    pub fn years(years: &[i32]) -> Self {
        let year = |year: Option<&i32>| year.map_or(0.0, |&year| f64::from(year));
        let (from, to) = (year(years.first()), year(years.last()));
        Self { label: String::new(), from, to: to.max(from + 1.0), is_years: true }
    }

    /// From the top down, with room for a name above each of `count` lanes.
    pub fn lanes(count: usize) -> Self {
        Self { from: count as f64 - 0.6, to: -0.75, ..Self::default() }
    }

    /// With this much more room at each end.
    pub fn padded(self, margin: f64) -> Self {
        Self { from: self.from - margin, to: self.to + margin, ..self }
    }

    /// A little beyond the least and the largest finite values.
    pub fn spanning(label: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let spans = values.into_iter().filter(|value| value.is_finite()).map(|at| (at, at));
        let span = spans.reduce(|(low, high), (value, _)| (low.min(value), high.max(value)));
        let (least, largest) = span.unwrap_or((0.0, 1.0));
        let margin = if largest > least { 0.05 * (largest - least) } else { 0.5 };
        Self { label: label.into(), from: least - margin, to: largest + margin, is_years: false }
    }

    /// From zero to a little above the largest finite value.
    pub fn from_zero(label: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let largest = values.into_iter().filter(|value| value.is_finite()).fold(0.0, f64::max);
        Self::up_to(&label.into(), if largest > 0.0 { largest * 1.06 } else { 1.0 })
    }

    /// The same, for the heights of some points.
    pub(crate) fn holding<'a>(label: &str, points: impl IntoIterator<Item = &'a Point>) -> Self {
        Self::from_zero(label, points.into_iter().map(|point| point.1))
    }

    pub(crate) fn up_to(label: &str, to: f64) -> Self {
        Self { label: label.to_owned(), to, ..Self::default() }
    }
}

impl Layer {
    /// A [`Layer::Marker`].
    pub fn marker(at: Point, tone: Tone, is_strong: bool, label: impl Into<String>) -> Self {
        Self::Marker { at, tone, is_strong, label: label.into() }
    }

    /// A [`Layer::Ending`], captioned with its x value.
    pub fn ending(at: Point, tone: Tone, value: impl Into<String>) -> Self {
        Self::Ending { at, tone, value: value.into(), caption: at.0.to_string() }
    }

    /// A horizontal rule. A dashed one is labelled below.
    pub fn level(at: f64, is_dashed: bool, label: impl Into<String>) -> Self {
        let (direction, label) = (Direction::Horizontal, label.into());
        Self::Rule { direction, at, is_dashed, labels_below: is_dashed, label }
    }

    /// A vertical rule, whose label stands to its left if `labels_below`.
    pub fn upright(at: f64, is_dashed: bool, labels_below: bool, label: impl Into<String>) -> Self {
        let (direction, label) = (Direction::Vertical, label.into());
        Self::Rule { direction, at, is_dashed, labels_below, label }
    }

    /// The rules of a chart of the stock over its target.
    pub(crate) fn stock_levels(threshold: f64) -> Vec<Self> {
        vec![Self::level(threshold, true, "Overfished below"), Self::level(1.0, false, "Target")]
    }

    /// A longer label finds no room beside the rule on a phone.
    pub(crate) fn fishing_limit() -> Self {
        Self::level(1.0, false, "Limit")
    }

    /// A phase plot's ground: overfished left of `threshold`, overfishing above 1, and neither.
    pub fn quadrants(x: &Axis, y: &Axis, threshold: f64) -> [Self; 3] {
        [
            Self::Region { corner: (0.0, y.to), opposite: (threshold, 0.0), tone: Tone::Fishing },
            Self::Region { corner: (0.0, y.to), opposite: (x.to, 1.0), tone: Tone::Fishing },
            Self::Region { corner: (x.to, 0.0), opposite: (threshold, 1.0), tone: Tone::Stock },
        ]
    }
}

impl Figure {
    /// With its captions, and nothing drawn yet.
    pub fn new(id: impl Into<String>, title: impl Into<String>, key: impl Into<String>) -> Self {
        Self { id: id.into(), title: title.into(), key: key.into(), ..Self::default() }
    }

    /// Adds a column, with its entry in the legend.
    pub(crate) fn add_entry(&mut self, name: &str, points: &[Point], tone: Tone) {
        self.add_column(name, points);
        self.legend.push((name.to_owned(), tone));
    }

    /// Adds a line, with its entry in the legend and its column. The first sets the rows.
    pub fn add_line(&mut self, name: &str, points: Vec<Point>, tone: Tone) {
        self.add_entry(name, &points, tone);
        self.layers.push(Layer::Line { points, tone });
    }

    /// The same, as dots.
    pub fn add_dots(&mut self, name: &str, points: Vec<Point>, tone: Tone) {
        self.add_entry(name, &points, tone);
        self.layers.push(Layer::Dots { points, tone });
    }

    /// A line for each named curve, in the colours of a series.
    pub(crate) fn add_lines(&mut self, curves: impl IntoIterator<Item = Curve>) {
        for (index, (name, points)) in curves.into_iter().enumerate() {
            self.add_line(&name, points, Tone::Series(index));
        }
    }

    /// Its values join the rows of the same x, and any other x gets a new row.
    pub fn add_column(&mut self, name: &str, points: &[Point]) {
        if self.columns.is_empty() {
            let is_dated = self.x.is_years && self.x.label.is_empty();
            self.columns.push(Column::new(if is_dated { "Year" } else { &self.x.label }, &[]));
        }
        self.columns.push(Column::new(name, &vec![f64::NAN; self.rows_at.len()]));
        for &(x, y) in points {
            let row = self.rows_at.partition_point(|&(known, _)| known < x);
            if self.rows_at.get(row).is_none_or(|&(known, _)| known != x) {
                self.rows_at.insert(row, (x, y));
                self.columns.iter_mut().for_each(|column| column.values.insert(row, f64::NAN));
                self.columns[0].values[row] = x;
            }
            self.columns.iter_mut().rev().take(1).for_each(|column| column.values[row] = y);
        }
    }
}

impl Column {
    /// With a copy of the values.
    pub fn new(name: impl Into<String>, values: &[f64]) -> Self {
        Self { name: name.into(), values: values.to_vec() }
    }

    pub(crate) fn of(name: &str, values: impl Iterator<Item = f64>) -> Self {
        Self { name: name.to_owned(), values: values.collect() }
    }
}
