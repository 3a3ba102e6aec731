//! The years of the model, and what becomes of data outside them.

use super::settings::Settings;
use crate::assessment::{Problem, Years};
use crate::formats::limits::MOST_YEARS;
use crate::formats::log::Log;
use crate::formats::tables::parse::Row;

pub struct Span {
    pub years: Years,
    first_is_set: bool,
    last_is_set: bool,
}

pub fn read(settings: &Settings, removals: Option<Years>, log: &Log) -> Option<Span> {
    let (first, last) = (settings.get("first_year").year(), settings.get("last_year").year());
    let chosen =
        |name, year: Option<i32>| Some(log.choose(name, year?, "the span of the removals"));
    let years = Years {
        first: first.or_else(|| chosen("first_year", removals.map(|years| years.first)))?,
        last: last.or_else(|| chosen("last_year", removals.map(|years| years.last)))?,
    };
    if years.last <= years.first || years.count() > MOST_YEARS {
        let Years { first: from, last: to } = years;
        let cause =
            format!("the model would run from {from} to {to}; it needs 2 to {MOST_YEARS} years");
        match (first, last) {
            (_, Some(_)) => settings.get("last_year").error(cause),
            (Some(_), None) => settings.get("first_year").error(cause),
            (None, None) => log.error(Problem::in_file("removals.csv", cause)),
        }
        return None;
    }
    Some(Span { years, first_is_set: first.is_some(), last_is_set: last.is_some() })
}

impl Span {
    /// The entries of one fleet that fall in the model's years. Cutting data at a year that the
    /// user set earns a note; at a year that was only a default, it is an error.
    pub fn keep<'a, 'e, T>(
        &self,
        fleet: &str,
        entries: &'e [T],
        place: impl Fn(&T) -> (i32, Row<'a>),
    ) -> Vec<&'e T> {
        let Years { first, last } = self.years;
        for (is_early, is_set) in [(true, self.first_is_set), (false, self.last_is_set)] {
            let is_outside = |year: i32| if is_early { year < first } else { year > last };
            let outside: Vec<_> =
                entries.iter().map(&place).filter(|&(year, _)| is_outside(year)).collect();
            let Some(years) = Years::spanning(outside.iter().map(|&(year, _)| year)) else {
                continue;
            };
            let (side, setting, limit) = if is_early {
                ("before", "first_year", first)
            } else {
                ("after", "last_year", last)
            };
            let cell = outside[0].1.cell("year");
            if is_set {
                cell.note(format!(
                    "{fleet}'s data of {years} are left out, being {side} {setting} ({limit})"
                ));
            } else {
                cell.error(format!(
                    "{fleet}'s data of {years} are {side} the removals ({}); remove those rows, \
                     or set {setting} in stock.csv",
                    self.years
                ));
            }
        }
        entries.iter().filter(|entry| self.years.contains(place(entry).0)).collect()
    }
}
