//! The grid in which the years since the assessment are typed or pasted.

use crate::advice::CatchSource;
use crate::assessment::{Keyword, OpenSeries, Problem, Scope, UpdateKind};
use crate::formats::{MOST_UPDATED_YEARS, written_updates};
use crate::presentation::controls::facts::Facts;
use crate::presentation::format::{significant, trimmed};
use crate::presentation::presented::Presentation;
use crate::presentation::vocabulary::{capitalized, in_sentence};
use crate::study::Forecast;
use serde::Serialize;

/// What is given of the years since the assessment, and what could be.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct UpdatesGrid {
    /// From the year after the assessment to the year before the limits start.
    pub years: Vec<i32>,
    /// Every column that may be offered.
    pub series: Vec<UpdateSeries>,
    /// As they were written, sound or not.
    pub rows: Vec<UpdateRow>,
    /// The years with no catch given.
    pub assumed: Vec<AssumedYear>,
    /// What keeps the rows from being used.
    pub problems: Vec<UpdateProblem>,
}

/// A series that the assessment leaves open.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct UpdateSeries {
    /// As the `fleet` column spells it; empty for all.
    pub fleet: String,
    /// As the `kind` column spells it.
    #[cfg_attr(test, ts(type = r#""landings" | "discards" | "index""#))]
    pub kind: &'static str,
    /// How many fleets it is of.
    #[cfg_attr(test, ts(type = r#""all" | "sector" | "fleet""#))]
    pub level: &'static str,
    /// Its column's heading.
    pub label: String,
    /// The first is the usual one. An index has none.
    pub units: Vec<&'static str>,
    /// Its last assessed value.
    pub hint: String,
}

/// A row of `updates.csv`, as text.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct UpdateRow {
    /// That of its series, where it names one in any other way.
    pub fleet: String,
    /// After the assessment's last.
    pub year: String,
    /// `landings`, `discards` or `index`.
    pub kind: String,
    /// The catch or the index value.
    pub value: String,
    /// Empty for the usual one.
    pub unit: String,
    /// Of an index value.
    pub cv: String,
}

/// A year whose catch is assumed.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AssumedYear {
    /// The year.
    pub year: i32,
    /// The median, with its unit.
    pub landings: String,
}

/// A fault in the rows.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct UpdateProblem {
    /// Its position among them.
    pub row: Option<usize>,
    /// By its heading.
    pub column: Option<String>,
    /// In words.
    pub cause: String,
}

fn label(series: &OpenSeries) -> String {
    match (series.kind, series.scope) {
        (UpdateKind::Index, _) => format!("{} index", series.name),
        (UpdateKind::Landings, Scope::All) => "All landings".to_owned(),
        (UpdateKind::Discards, Scope::All) => "All dead discards".to_owned(),
        (UpdateKind::Landings, Scope::Sector) => format!("{} landings", capitalized(&series.name)),
        (UpdateKind::Discards, Scope::Sector) => {
            format!("{} dead discards", capitalized(&series.name))
        }
        (UpdateKind::Landings, Scope::Fleet) => series.name.clone(),
        (UpdateKind::Discards, Scope::Fleet) => format!("{}, dead", series.name),
    }
}

impl Presentation<'_> {
    /// `start` is the first year of the limits.
    pub(super) fn updates_grid(
        &self,
        facts: &Facts,
        start: i32,
        forecast: Option<&Forecast>,
    ) -> UpdatesGrid {
        let (open, scale, last) =
            (self.study.open_series(), &self.view.terms.scale, self.view.years.last);
        let series = open.iter().map(|series| {
            let units = Vec::from_iter(series.units.iter().map(|unit| unit.word));
            let hint = self.study.last_assessed(series).map(|(year, value)| match units.first() {
                Some(&unit) if !unit.is_empty() => {
                    format!("{year}: {} ({unit})", significant(value, 3))
                }
                _ => format!("{year}: {}", trimmed(value, 3)),
            });
            let (kind, level, hint) =
                (series.kind.word(), series.scope.word(), hint.unwrap_or_default());
            UpdateSeries {
                fleet: series.key.clone(),
                kind,
                level,
                label: label(series),
                units,
                hint,
            }
        });
        let written =
            facts.table.as_ref().map(|table| written_updates(table, &open)).unwrap_or_default();
        let problems = facts.since.as_ref().err().into_iter().flat_map(|all| &all.0);
        let problems = problems.map(|Problem { row, column, cause, .. }| UpdateProblem {
            row: written.iter().position(|(line, _)| Some(*line) == *row),
            column: column.clone(),
            cause: cause.clone(),
        });
        let dated = forecast
            .into_iter()
            .flat_map(|all| all.year.iter().zip(&all.sources).zip(&all.catch.values));
        let assumed = dated.filter(|((_, source), _)| **source != CatchSource::Given).map(
            |((&year, _), landed)| AssumedYear {
                year,
                landings: format!(
                    "{} {}",
                    significant(landed * scale.factor, 3),
                    in_sentence(&scale.unit)
                ),
            },
        );
        let given = written.iter().filter_map(|(_, cells)| cells[1].parse::<i32>().ok());
        let until =
            given.filter(|year| *year <= last + MOST_UPDATED_YEARS).fold(start - 1, i32::max);
        let rows = written.iter().cloned().map(|(_, [fleet, year, kind, value, unit, cv])| {
            UpdateRow { fleet, year, kind, value, unit, cv }
        });
        UpdatesGrid {
            years: (last + 1..=until.max(last + 1)).collect(),
            series: series.collect(),
            rows: rows.collect(),
            assumed: assumed.collect(),
            problems: problems.collect(),
        }
    }
}
