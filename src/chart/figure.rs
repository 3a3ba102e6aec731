//! What a chart shows, apart from how it is drawn.

use super::Tone;
use serde::{Deserialize, Serialize};

pub type Point = (f64, f64);

#[derive(Clone, Debug, Serialize, Deserialize)]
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
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Axis {
    pub label: String,
    pub from: f64,
    pub to: f64,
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
    /// A reference line. Its label prefers the side of lower values if `labels_below`.
    Rule {
        direction: Direction,
        at: f64,
        is_dashed: bool,
        labels_below: bool,
        label: String,
    },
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

impl Column {
    pub fn new(name: impl Into<String>, values: &[f64]) -> Self {
        Self { name: name.into(), values: values.to_vec() }
    }
}
