//! The Fit view: the data beside the model, and everything that the model estimated.

mod compositions;
mod coverage;
mod equilibrium;
mod fishing;
mod parameters;
mod population;
mod recruitment;
mod sample_figures;
mod samples;
mod selectivity;
mod series;

use super::figures::{as_numbers, points};
use super::format::significant;
use super::vocabulary::{Vocabulary, Weights};
use super::{Chapter, Table};
use crate::assessment::Assessment;
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::model::{Model, State};
use crate::results::Results;
use samples::Samples;
use series::Observed;

/// The half-width of a 95% normal interval, in standard deviations.
const SCORE_95: f64 = 1.96;

/// The view's chapters, in order. `results` are those of a fit of this `assessment`.
pub fn chapters(assessment: &Assessment, results: &Results, weights: Weights) -> Vec<Chapter> {
    let fitted = assessment.parameters.iter().map(|parameter| {
        results.parameters.get(&parameter.name).copied().unwrap_or(parameter.value)
    });
    let mut model = Model::new(assessment);
    model.objective(&fitted.collect::<Vec<_>>());
    let words = Vocabulary::new(assessment, results, weights);
    let view = View { assessment, results, words, state: model.state() };
    let (indices, removals) =
        (Observed::indices(assessment, &model), Observed::removals(assessment, &model, weights));
    let samples = Samples::all(assessment, &model);

    let mut chapters = vec![view.coverage(&removals, &indices, &samples)];
    chapters.extend(view.indices(&indices));
    chapters.extend(view.removals(&removals));
    chapters.extend(view.compositions(&samples));
    chapters.extend([view.selectivity(), view.recruitment(), view.abundance(), view.fishing()]);
    chapters.extend([view.catch_at_age(), view.history(), view.equilibrium()]);
    chapters.extend([view.parameters(), view.likelihood()]);
    if !results.converged {
        let warning = "The fit did not converge, so do not quote these numbers.";
        chapters.iter_mut().for_each(|chapter| chapter.warnings.insert(0, warning.to_owned()));
    }
    chapters
}

struct View<'a> {
    assessment: &'a Assessment,
    results: &'a Results,
    words: Vocabulary,
    state: &'a State,
}

/// Values by year, with the name of their column or their part of a stack.
type Yearly = (String, Vec<f64>);

impl View<'_> {
    /// One with its captions and axes, and nothing drawn yet.
    fn figure(&self, id: &str, title: impl Into<String>, key: &str, x: Axis, y: Axis) -> Figure {
        let standing = match (self.results.converged, self.has_stand_ins()) {
            (false, _) => "THE FIT DID NOT CONVERGE: do not quote this chart",
            (true, true) => "Fitted by Otolith with stand-in samples: not official advice",
            (true, false) => "Fitted by Otolith: not official advice",
        };
        Figure {
            id: format!("fit-{id}"),
            title: title.into(),
            key: key.to_owned(),
            credit: format!("{standing}. {}", self.results.name),
            x,
            y,
            ..Figure::default()
        }
    }

    fn has_stand_ins(&self) -> bool {
        self.assessment.compositions().any(|series| series.is_stand_in)
    }

    fn offsets(&self) -> std::ops::Range<usize> {
        0..self.assessment.years.count()
    }

    fn year_axis(&self) -> Axis {
        Axis::years(&self.results.series.year)
    }

    fn by_year(&self, values: &[f64]) -> Vec<Point> {
        points(&as_numbers(&self.results.series.year), values)
    }

    fn ages(&self) -> Vec<f64> {
        self.assessment.life.ages().map(f64::from).collect()
    }

    /// The last is marked as the plus group.
    fn age_names(&self) -> Vec<String> {
        let ages = self.assessment.life.ages();
        ages.clone()
            .map(|age| format!("{age}{}", if age + 1 == ages.end { "+" } else { "" }))
            .collect()
    }

    fn year_table(&self, caption: impl Into<String>, columns: &[Yearly]) -> Table {
        let names = self.results.series.year.iter().map(i32::to_string);
        table_of(caption, "Year", names, columns)
    }

    /// A row for each year and a column for each age, with the total if they add up.
    fn age_table(&self, caption: &str, has_total: bool, at_age: &[Vec<f64>]) -> Table {
        let names = self.age_names().into_iter().enumerate();
        let mut columns: Vec<Yearly> = names
            .map(|(age, name)| (format!("Age {name}"), at_age.iter().map(|row| row[age]).collect()))
            .collect();
        if has_total {
            columns.push(("Total".to_owned(), at_age.iter().map(|row| row.iter().sum()).collect()));
        }
        self.year_table(caption, &columns)
    }

    /// The parts on top of each other, by year. The smallest are merged if the colours run out.
    fn stack(&self, id: &str, title: &str, key: &str, label: &str, parts: &[Yearly]) -> Figure {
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
        figure.alternative = format!("{label}, in all: {}", course(&self.by_year(&totals)));
        figure.add_column("Total", &self.by_year(&totals));
        for (index, (name, values)) in parts.iter().enumerate() {
            let [low, high] =
                [index, index + 1].map(|count| self.by_year(&self.totals(&parts[..count])));
            figure.layers.push(Layer::Area { low, high, tone: Tone::Series(index) });
            figure.legend.push((name.clone(), Tone::Series(index)));
            figure.add_column(name, &self.by_year(values));
        }
        figure
    }

    fn totals(&self, parts: &[Yearly]) -> Vec<f64> {
        let total = |year: usize| parts.iter().fold(0.0, |sum, (_, values)| sum + values[year]);
        self.offsets().map(total).collect()
    }
}

fn chapter(id: &str, title: impl Into<String>, opening: String) -> Chapter {
    Chapter { paragraphs: vec![opening], ..Chapter::new(format!("fit-{id}"), title) }
}

fn table_of(
    caption: impl Into<String>,
    heading: &str,
    names: impl Iterator<Item = String>,
    columns: &[Yearly],
) -> Table {
    let header = std::iter::once(heading).chain(columns.iter().map(|(name, _)| name.as_str()));
    let rows = names.enumerate().map(|(row, name)| {
        std::iter::once(name).chain(columns.iter().map(|(_, values)| cell(values[row]))).collect()
    });
    Table::new(caption, header, rows)
}

fn cell(value: f64) -> String {
    if value == 0.0 { "0".to_owned() } else { significant(value, 3) }
}

/// An axis of whole numbers, such as years or ages, with half a step of room at each end.
fn whole_axis(label: &str, first: f64, last: f64) -> Axis {
    Axis { label: label.to_owned(), from: first, to: last, is_years: true }.padded(0.6)
}

/// An axis with zero in its middle, which reaches at least to `least`.
fn symmetric_axis(label: &str, least: f64, values: impl Iterator<Item = f64>) -> Axis {
    let axis = Axis::from_zero(label, values.map(f64::abs).chain([least]));
    Axis { from: -axis.to, ..axis }
}

/// How a yearly series ran, for a reader who cannot see it.
fn course(points: &[Point]) -> String {
    let known = || points.iter().filter(|(_, value)| value.is_finite());
    let told = |point: Option<&Point>| {
        point.map_or("none".to_owned(), |(year, value)| format!("{} in {year}", cell(*value)))
    };
    let highest = known().max_by(|a, b| a.1.total_cmp(&b.1));
    format!(
        "first {}, highest {}, last {}.",
        told(known().next()),
        told(highest),
        told(known().next_back())
    )
}

/// `1 year`, `2 years`.
fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// A fleet's part of an id. Its position keeps apart names that differ only in what a file's name
/// cannot hold.
fn slug(assessment: &Assessment, fleet: usize) -> String {
    let letters = assessment.fleets[fleet].id.chars().take(30);
    let plain = letters.map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '-' });
    format!("{}-{}", fleet + 1, plain.collect::<String>().to_lowercase())
}
