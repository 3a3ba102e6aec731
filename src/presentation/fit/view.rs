//! What the Fit view's chapters share.

use crate::assessment::{Assessment, Fleet};
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::diagnostics::FitDetail;
use crate::presentation::figures::{scaled, yearly};
use crate::presentation::{Cell, Chapter, Format, Table, Vocabulary, significant};
use crate::results::{Results, Series};

pub struct View<'a> {
    pub fit: &'a FitDetail<'a>,
    pub assessment: &'a Assessment,
    pub results: &'a Results,
    pub words: Vocabulary,
    pub credit: String,
}

pub const AMOUNT: Format =
    Format::With(|value| if value == 0.0 { "0".to_owned() } else { significant(value, 3) });

/// Values by year, with the name of their column or their part of a stack.
pub type Yearly = (String, Vec<f64>);

impl View<'_> {
    /// One with its captions and axes, and nothing drawn yet.
    pub fn figure(&self, id: &str, title: impl ToString, key: &str, x: Axis, y: Axis) -> Figure {
        let credit = self.credit.clone();
        Figure { credit, x, y, ..Figure::new(format!("fit-{id}"), title.to_string(), key) }
    }

    /// The warning, if the stock has stand-in samples.
    pub fn stand_ins(&self, warning: &str) -> Vec<String> {
        Vec::from_iter(self.words.has_stand_ins.then(|| warning.to_owned()))
    }

    pub fn year_axis(&self) -> Axis {
        Axis::years(&self.results.series.year)
    }

    pub fn by_year(&self, values: &[f64]) -> Vec<Point> {
        yearly(&self.results.series.year, values, 1.0)
    }

    pub fn by_age(&self, values: &[f64]) -> Vec<Point> {
        yearly(self.assessment.life.ages(), values, 1.0)
    }

    pub fn age_axis(&self) -> Axis {
        let ages = self.assessment.life.ages();
        whole_axis("Age (years)", ages.start, ages.end - 1)
    }

    /// The last is marked as the plus group.
    pub fn age_labels(&self) -> Vec<Cell> {
        let ages = self.assessment.life.ages();
        let plus_group = format!("{}+", ages.end - 1).into();
        (ages.start..ages.end - 1).map(Cell::from).chain([plus_group]).collect()
    }

    pub fn year_table(&self, caption: impl Into<String>, columns: &[Yearly]) -> Table {
        table_of(caption, "Year", &self.results.series.year, columns, AMOUNT)
    }

    /// A row for each year and a column for each age, with the total if they add up.
    pub fn age_table(&self, caption: &str, has_total: bool, at_age: &[Vec<f64>]) -> Table {
        let column = |age: usize| at_age.iter().map(|row| row[age]).collect();
        let named = |(age, name)| (format!("Age {name}"), column(age));
        let mut columns: Vec<Yearly> = self.age_labels().iter().enumerate().map(named).collect();
        if has_total {
            columns.push(("Total".to_owned(), at_age.iter().map(|row| row.iter().sum()).collect()));
        }
        self.year_table(caption, &columns)
    }

    /// The parts on top of each other, by year. The smallest are merged if the colours run out.
    pub fn stack(&self, id: &str, title: &str, key: &str, label: &str, parts: &[Yearly]) -> Figure {
        let mut parts = parts.to_vec();
        if parts.len() > Tone::SERIES {
            let size = |(_, values): &Yearly| values.iter().sum::<f64>();
            parts.sort_by(|a, b| size(b).total_cmp(&size(a)));
            let rest = parts.split_off(Tone::SERIES - 1);
            parts.push((format!("{} others", rest.len()), self.totals(&rest)));
        }
        let totals = self.totals(&parts);
        let y = Axis::from_zero(label, totals.iter().copied());
        let mut figure = self.figure(id, title, key, self.year_axis(), y);
        figure.alternative = format!("{label}, in all: {}", trend(&self.by_year(&totals)));
        figure.add_column("Total", &self.by_year(&totals));
        for (index, (name, values)) in parts.iter().enumerate() {
            let [low, high] =
                [index, index + 1].map(|count| self.by_year(&self.totals(&parts[..count])));
            figure.layers.push(Layer::Area { low, high, tone: Tone::Series(index) });
            figure.add_entry(name, &self.by_year(values), Tone::Series(index));
        }
        figure
    }

    pub fn totals(&self, parts: &[Yearly]) -> Vec<f64> {
        let total = |year: usize| parts.iter().fold(0.0, |sum, (_, values)| sum + values[year]);
        (0..self.assessment.years.count()).map(total).collect()
    }
}

pub fn chapter(id: &str, title: impl Into<String>, opening: impl Into<String>) -> Chapter {
    Chapter { paragraphs: vec![opening.into()], ..Chapter::new(format!("fit-{id}"), title) }
}

pub fn folded(id: &str, title: impl Into<String>, opening: impl Into<String>) -> Chapter {
    Chapter { is_folded: true, ..chapter(id, title, opening) }
}

pub fn table_of(
    caption: impl Into<String>,
    heading: &str,
    labels: &[impl Into<Cell> + Clone],
    columns: &[Yearly],
    format: Format,
) -> Table {
    let header = std::iter::once(heading).chain(columns.iter().map(|(name, _)| name.as_str()));
    let rows = labels.iter().cloned().enumerate().map(|(row, label)| {
        let numbers = columns.iter().map(|(_, values)| Cell::Number(values[row], format));
        std::iter::once(label.into()).chain(numbers).collect()
    });
    Table::new(caption, header, rows)
}

pub fn column(name: &str, values: &[f64], factor: f64) -> Yearly {
    (name.to_owned(), scaled(values, factor))
}

/// F under the name `f`, the stock, the `more` of its ratios, and its recruits.
pub fn stock_columns(series: &Series, words: &Vocabulary, f: &str, more: &[Yearly]) -> Vec<Yearly> {
    let Vocabulary { biomass, ssb, .. } = words;
    let first = [
        column(f, &series.f, 1.0),
        column(&words.f_ratio_symbol(), &series.f_ratio, 1.0),
        column(&format!("Biomass ({})", biomass.unit), &series.biomass, biomass.factor),
        column(&format!("SSB ({})", ssb.unit), &series.ssb, ssb.factor),
        column(&words.ssb_ratio_symbol(), &series.ssb_ratio, 1.0),
    ];
    [&first, more, &[column("Recruits (thousands)", &series.recruits, 0.001)]].concat()
}

pub fn amount(value: f64) -> Cell {
    Cell::Number(value, AMOUNT)
}

/// An axis of whole numbers, such as years or ages, with half a step of room at each end.
pub fn whole_axis(label: &str, first: i32, last: i32) -> Axis {
    Axis { label: label.to_owned(), from: first.into(), to: last.into(), is_years: true }
        .padded(0.6)
}

/// An axis with zero in its middle, which reaches at least to `least`.
pub fn symmetric_axis(label: &str, least: f64, values: impl Iterator<Item = f64>) -> Axis {
    let axis = Axis::from_zero(label, values.map(f64::abs).chain([least]));
    Axis { from: -axis.to, ..axis }
}

/// Blue above zero, and orange below.
pub fn signed_bars(points: &[Point]) -> [Layer; 2] {
    let (above, below) = points.iter().partition(|(_, value)| *value >= 0.0);
    let bars = |points, tone| Layer::Bars { points, width: 0.75, tone };
    [bars(above, Tone::Stock), bars(below, Tone::Fishing)]
}

/// How a yearly series ran, for a reader who cannot see it.
pub fn trend(points: &[Point]) -> String {
    let known = || points.iter().filter(|(_, value)| value.is_finite());
    let told = |point: Option<&Point>| {
        point.map_or("none".to_owned(), |(year, value)| format!("{} in {year}", amount(*value)))
    };
    let highest = known().max_by(|a, b| a.1.total_cmp(&b.1));
    let [first, highest, last] = [known().next(), highest, known().next_back()].map(told);
    format!("first {first}, highest {highest}, last {last}.")
}

/// `1 year`, `2 years`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// A fleet's part of an id. Its position keeps apart names that differ only in what a file's name
/// cannot hold.
pub fn slug(position: usize, fleet: &Fleet) -> String {
    let plain = |letter: char| if letter.is_ascii_alphanumeric() { letter } else { '-' };
    let name: String = fleet.id.chars().take(30).map(plain).collect();
    format!("{}-{}", position + 1, name.to_lowercase())
}
