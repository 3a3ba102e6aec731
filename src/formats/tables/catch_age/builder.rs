//! What is settled before the fleets are built, and what becomes of data outside the model's years.

use super::fleets::FleetList;
use super::parameters::ParameterBook;
use super::series::SeriesOptions;
use crate::assessment::{Growth, LifeHistory, Problem, Weight, Years};
use crate::formats::limits::MOST_YEARS;
use crate::formats::log::Log;
use crate::formats::tables::parse::Dated;
use crate::formats::tables::settings::Settings;
use std::cmp::Ordering::{Greater, Less};

/// What every later part of an assessment is built against.
pub struct Builder<'a> {
    pub log: &'a Log,
    pub settings: &'a Settings<'a>,
    pub list: &'a FleetList<'a>,
    pub options: &'a SeriesOptions<'a>,
    pub years: Years,
    /// Whether the user gave the first year, and the last.
    pub are_years_set: [bool; 2],
    pub life: LifeHistory,
    pub parameters: ParameterBook<'a>,
    /// The population's first.
    pub growth: Vec<Growth>,
    /// For every curve but a population with `weight_kg`.
    pub weight: Weight,
}

/// The model's years, and whether the user gave the first, and the last.
pub fn span(settings: &Settings, removals: Option<Years>) -> Option<(Years, [bool; 2])> {
    let (first, last) = (settings.get("first_year").year(), settings.get("last_year").year());
    let chosen = |name, year: i32| settings.log.choose(name, year, "the span of the removals");
    let years = Years {
        first: first.or_else(|| Some(chosen("first_year", removals?.first)))?,
        last: last.or_else(|| Some(chosen("last_year", removals?.last)))?,
    };
    if years.last <= years.first || years.count() > MOST_YEARS {
        let Years { first: from, last: to } = years;
        let cause =
            format!("the model would run from {from} to {to}; it needs 2 to {MOST_YEARS} years");
        match (first, last) {
            (_, Some(_)) => settings.get("last_year").error(cause),
            (Some(_), None) => settings.get("first_year").error(cause),
            (None, None) => settings.log.error(Problem::in_file("removals.csv", cause)),
        }
        return None;
    }
    Some((years, [first.is_some(), last.is_some()]))
}

impl Builder<'_> {
    /// The entries of one fleet that fall in the model's years. Cutting data at a year that the
    /// user set earns a note; at a year that was only a default, it is an error.
    pub fn keep<'a, T>(&self, fleet: &str, entries: &'a [Dated<'a, T>]) -> Vec<&'a Dated<'a, T>> {
        let Years { first, last } = self.years;
        for (side, setting, limit, beyond, is_set) in [
            ("before", "first_year", first, Less, self.are_years_set[0]),
            ("after", "last_year", last, Greater, self.are_years_set[1]),
        ] {
            let mut outside = entries.iter().filter(|entry| entry.year.cmp(&limit) == beyond);
            let years = Years::spanning(outside.clone().map(|entry| entry.year));
            let Some((years, entry)) = years.zip(outside.next()) else { continue };
            let (cell, data) = (entry.row.cell("year"), format!("{fleet}'s data of {years}"));
            if is_set {
                cell.note(format!("{data} are left out, being {side} {setting} ({limit})"));
            } else {
                let advice = format!("remove those rows, or set {setting} in stock.csv");
                cell.error(format!("{data} are {side} the removals ({}); {advice}", self.years));
            }
        }
        entries.iter().filter(|entry| self.years.contains(entry.year)).collect()
    }
}
