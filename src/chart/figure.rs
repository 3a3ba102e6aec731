//! What a chart shows, apart from how it is drawn.

use super::Tone;
use serde::{Deserialize, Serialize};

pub type Point = (f64, f64);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Figure {
    /// Also the name of its files.
    pub id: String,
    pub title: String,
    /// Says what the marks mean.
    pub key: String,
    /// Travels with an exported chart: whose numbers these are.
    pub credit: String,
    /// For a reader who cannot see the chart.
    pub alternative: String,
    pub x: Axis,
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

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Panel {
    pub title: String,
    pub layers: Vec<Layer>,
    /// How many of the figure's rows lie in it, after those of the panels before.
    pub rows: usize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Axis {
    pub label: String,
    pub from: f64,
    pub to: f64,
    /// Whether its ticks are plain whole numbers, as years and ages are.
    pub is_years: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub values: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Direction {
    Horizontal,
    Vertical,
}

/// Whatever falls outside the axes is cut to them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Layer {
    /// A tinted rectangle between two corners.
    Region {
        corner: Point,
        opposite: Point,
        tone: Tone,
    },
    Band {
        low: Vec<Point>,
        high: Vec<Point>,
        tone: Tone,
    },
    /// A solid band, as one part of a stack.
    Area {
        low: Vec<Point>,
        high: Vec<Point>,
        tone: Tone,
    },
    /// Solid dots, such as observations.
    Dots {
        points: Vec<Point>,
        tone: Tone,
    },
    /// Thin strokes, such as error bars.
    Strokes {
        ends: Vec<[Point; 2]>,
        tone: Tone,
    },
    /// Pale bars that rise or hang from zero, each `width` wide along the x axis.
    Bars {
        points: Vec<Point>,
        width: f64,
        tone: Tone,
    },
    /// Discs with areas from 0 to 1, where 1 about fills a `cell` of the axes.
    Bubbles {
        points: Vec<(Point, f64)>,
        cell: Point,
        tone: Tone,
    },
    /// A reference line. Its label prefers the side of lower values if `labels_below`.
    Rule {
        direction: Direction,
        at: f64,
        is_dashed: bool,
        labels_below: bool,
        label: String,
    },
    /// It breaks at a point that is not a number.
    Line {
        points: Vec<Point>,
        tone: Tone,
    },
    Marker {
        at: Point,
        tone: Tone,
        is_strong: bool,
        label: String,
    },
    /// A line of what has not happened yet.
    Dashes {
        points: Vec<Point>,
        tone: Tone,
    },
    /// Faint dots. Those outside the axes are left out.
    Cloud {
        points: Vec<Point>,
        tone: Tone,
    },
    /// The last point of a line, with its value in the right margin.
    Ending {
        at: Point,
        tone: Tone,
        value: String,
        caption: String,
    },
}

impl Axis {
    pub fn years(years: &[i32]) -> Self {
        let year = |year: Option<&i32>| year.map_or(0.0, |&year| f64::from(year));
        Self {
            label: String::new(),
            from: year(years.first()),
            to: year(years.last()).max(year(years.first()) + 1.0),
            is_years: true,
        }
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
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (least, largest) = finite
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
                (low.min(value), high.max(value))
            });
        let (least, largest) = if least <= largest { (least, largest) } else { (0.0, 1.0) };
        let margin = if largest > least { 0.05 * (largest - least) } else { 0.5 };
        Self { label: label.into(), from: least - margin, to: largest + margin, is_years: false }
    }

    /// From zero to a little above the largest finite value.
    pub fn from_zero(label: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let largest = values.into_iter().filter(|value| value.is_finite()).fold(0.0, f64::max);
        Self {
            label: label.into(),
            from: 0.0,
            to: if largest > 0.0 { largest * 1.06 } else { 1.0 },
            is_years: false,
        }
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

    /// Adds a line, with its entry in the legend and its column. The first sets the rows.
    pub fn add_line(&mut self, name: &str, points: Vec<Point>, tone: Tone) {
        self.add_column(name, &points);
        self.legend.push((name.to_owned(), tone));
        self.layers.push(Layer::Line { points, tone });
    }

    /// The same, as dots.
    pub fn add_dots(&mut self, name: &str, points: Vec<Point>, tone: Tone) {
        self.add_column(name, &points);
        self.legend.push((name.to_owned(), tone));
        self.layers.push(Layer::Dots { points, tone });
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
    pub fn new(name: impl Into<String>, values: &[f64]) -> Self {
        Self { name: name.into(), values: values.to_vec() }
    }
}
