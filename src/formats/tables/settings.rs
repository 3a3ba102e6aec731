//! `stock.csv`: a value for each named setting.

use super::parse::{Cell, Row, Table, canonical};
use crate::assessment::{Domain, Keyword, suggestion};
use crate::formats::cells::shown;
use crate::formats::log::Log;
use indexmap::IndexMap;

/// How a value is checked, before anything is built from it.
#[derive(Clone, Copy)]
pub enum Kind {
    Text,
    Year,
    Number(Domain),
    ReadBy(fn(Cell) -> bool),
}

pub const fn keyword<T: Keyword>() -> Kind {
    Kind::ReadBy(|cell| cell.keyword::<T>().is_some())
}

pub struct Settings<'a> {
    table: &'a Table<'a>,
    known: IndexMap<&'static str, (Kind, Option<Row<'a>>)>,
    pub log: &'a Log,
    /// Whether every row could be read, so that an absent setting is truly absent.
    is_complete: bool,
}

impl<'a> Settings<'a> {
    /// A row of any other name is told that it is not `expected`.
    pub fn read(table: &'a Table<'a>, known: &[(&'static str, Kind)], expected: &str) -> Self {
        let mut known = IndexMap::from_iter(known.iter().map(|&(name, kind)| (name, (kind, None))));
        for row in table.rows() {
            let cell = row.cell("setting").required();
            let Some(given) = cell.text() else { continue };
            let name = canonical(given);
            let Some((_, place)) = known.get_mut(name.as_str()) else {
                let nearest = suggestion(&name, known.keys().copied());
                cell.error(format!("\"{}\" is not {expected}{nearest}", shown(given)));
                continue;
            };
            let first = place.get_or_insert(row).line();
            cell.error_if(first != row.line(), format!("{name} is also set in row {first}"));
        }
        Self { table, known, log: table.log(), is_complete: table.is_sound() }
    }

    /// Reads every value, whether or not it will be used.
    pub fn check(&self) {
        for (&name, &(kind, _)) in &self.known {
            match kind {
                Kind::Text => true,
                Kind::Year => self.get(name).year().is_some(),
                Kind::Number(_) => self.number(name).is_some(),
                Kind::ReadBy(read) => read(self.get(name)),
            };
        }
    }

    /// A setting's value; an empty cell if it has no row.
    pub fn get(&self, name: &'static str) -> Cell<'a> {
        self.known[name].1.map_or(self.table.whole(), |row| row.cell("value")).about(name)
    }

    pub fn number(&self, name: &'static str) -> Option<f64> {
        let Kind::Number(domain) = self.known[name].0 else { unreachable!("{name} is no number") };
        self.get(name).number(domain)
    }

    /// Logs an error if a setting that has no default is absent.
    pub fn needed_number(&self, name: &'static str, purpose: &str) -> Option<f64> {
        let is_absent = self.get(name).is_empty() && self.is_complete;
        self.get(name).error_if(is_absent, format!("this setting is needed {purpose}"));
        self.number(name)
    }

    pub fn number_or(&self, name: &'static str, default: f64, reason: &str) -> f64 {
        self.number(name).unwrap_or_else(|| self.log.choose(name, default, reason))
    }

    pub fn keyword_or<T: Keyword>(&self, name: &'static str, default: T, reason: &str) -> T {
        self.get(name).keyword().unwrap_or_else(|| {
            self.log.choose(name, default.word(), reason);
            default
        })
    }
}
