//! `stock.csv`: a value for each named setting.

use crate::assessment::{Domain, Keyword, suggestion};
use crate::input::log::Log;
use crate::input::table::{Cell, Row, Table, canonical, shown};

const NAMES: [&str; 25] = [
    "name",
    "source",
    "first_year",
    "last_year",
    "spawning_time",
    "length_weight_a",
    "length_weight_b",
    "spawning_output",
    "spawning_unit",
    "recruitment",
    "first_recruit_deviation",
    "last_recruit_deviation",
    "early_deviations_until",
    "early_deviation_weight",
    "late_deviations_from",
    "late_deviation_weight",
    "initial_age_deviations",
    "natural_mortality",
    "reference_point",
    "spr_recruitment",
    "msst",
    "recent_years",
    "gutted_weight_ratio",
    "yield_unit",
    "projection_last_year",
];

pub struct Settings<'a> {
    table: &'a Table<'a>,
    rows: Vec<(&'static str, Row<'a>)>,
    log: &'a Log,
    /// Whether every row could be read, so that an absent setting is truly absent.
    is_complete: bool,
}

impl<'a> Settings<'a> {
    pub fn read(table: &'a Table<'a>, log: &'a Log) -> Self {
        let mut rows: Vec<(&'static str, Row)> = Vec::new();
        for row in table.rows() {
            let cell = row.cell("setting").required();
            let Some(given) = cell.text() else { continue };
            let key = canonical(given);
            let Some(name) = NAMES.into_iter().find(|name| *name == key) else {
                cell.error(format!(
                    "\"{}\" is not a setting{}",
                    shown(given),
                    suggestion(&key, NAMES)
                ));
                continue;
            };
            match rows.iter().find(|(known, _)| *known == name) {
                Some((_, first)) => {
                    cell.error(format!("{name} is also set in row {}", first.line()))
                }
                None => rows.push((name, row)),
            }
        }
        let settings = Self { table, rows, log, is_complete: table.is_sound() };
        settings.get("projection_last_year").year();
        settings
    }

    /// A setting's value; an empty cell if it has no row.
    pub fn get(&self, name: &'static str) -> Cell<'a> {
        debug_assert!(NAMES.contains(&name));
        let row = self.rows.iter().find(|(known, _)| *known == name);
        row.map_or(self.table.whole(), |(_, row)| row.cell("value")).about(name)
    }

    /// Logs an error if a setting that has no default is absent.
    pub fn needed(&self, name: &'static str, purpose: &str) -> Cell<'a> {
        let cell = self.get(name);
        if cell.is_empty() && self.is_complete {
            cell.error(format!("this setting is needed {purpose}"));
        }
        cell
    }

    pub fn number_or(&self, name: &'static str, domain: Domain, default: f64, reason: &str) -> f64 {
        self.get(name).number(domain).unwrap_or_else(|| self.log.choose(name, default, reason))
    }

    pub fn keyword_or<T: Keyword>(&self, name: &'static str, default: T, reason: &str) -> T {
        self.get(name).keyword().unwrap_or_else(|| {
            self.log.choose(name, default.word(), reason);
            default
        })
    }

    pub fn name(&self) -> String {
        let given = self.get("name").label();
        given
            .unwrap_or_else(|| self.log.choose("name", "Unnamed stock", "none was given"))
            .to_owned()
    }
}
