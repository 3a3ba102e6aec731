//! `stock.csv`: a value for each named setting.

use super::{recruitment, reference};
use crate::assessment::{
    Caveats, Domain, Keyword, RecruitmentCurve, SpawningOutput, Unit, suggestion,
};
use crate::formats::cells::shown;
use crate::formats::log::Log;
use crate::formats::tables::parse::{Cell, Row, Table, canonical};

/// How a value is checked, before anything is built from it.
#[derive(Clone, Copy)]
enum Kind {
    Text,
    Year,
    Number(Domain),
    ReadBy(fn(Cell) -> bool),
}

const fn keyword<T: Keyword>() -> Kind {
    Kind::ReadBy(|cell| cell.keyword::<T>().is_some())
}

const SETTINGS: [(&str, Kind); 40] = [
    ("name", Kind::Text),
    ("source", Kind::Text),
    ("refitting_off", Kind::Text),
    ("caution", Kind::Text),
    ("reproduces", Kind::Text),
    ("first_year", Kind::Year),
    ("last_year", Kind::Year),
    ("spawning_time", Kind::Number(Domain::PROPORTION)),
    ("length_weight_a", Kind::Number(Domain::SHARE)),
    ("length_weight_b", Kind::Number(Domain::Between(1.0, 5.0))),
    ("spawning_output", keyword::<SpawningOutput>()),
    ("spawning_unit", Kind::Text),
    ("recruitment", keyword::<RecruitmentCurve>()),
    (
        "first_recruit_deviation",
        Kind::ReadBy(|cell| recruitment::is_none(cell) || cell.year().is_some()),
    ),
    ("last_recruit_deviation", Kind::Year),
    ("early_deviations_until", Kind::Year),
    ("early_deviation_weight", Kind::Number(Domain::Between(0.0, 1e9))),
    ("late_deviations_from", Kind::Year),
    ("late_deviation_weight", Kind::Number(Domain::Between(0.0, 1e9))),
    ("initial_age_deviations", keyword::<bool>()),
    ("natural_mortality", Kind::Number(Domain::MORTALITY)),
    ("reference_point", Kind::ReadBy(|cell| reference::point(cell).is_some())),
    ("spr_recruitment", Kind::ReadBy(|cell| reference::mean_years(cell).is_some())),
    ("msst", Kind::ReadBy(|cell| reference::threshold(cell).is_some())),
    ("recent_years", Kind::Number(Domain::AtLeast(1.0))),
    ("gutted_weight_ratio", Kind::Number(Domain::SHARE)),
    ("yield_unit", keyword::<Unit>()),
    ("projection_last_year", Kind::Year),
    ("initial_f_from", keyword::<recruitment::InitialF>()),
    ("mortality_curve", keyword::<super::life_curves::MortalityCurve>()),
    ("mortality_scaled_ages", Kind::ReadBy(|cell| super::life_curves::scaled_ages(cell).is_some())),
    ("maturity_female_a50", Kind::Number(Domain::Any)),
    ("maturity_female_slope", Kind::Number(Domain::POSITIVE)),
    ("maturity_female_sd", Kind::Number(Domain::POSITIVE)),
    ("maturity_male_a50", Kind::Number(Domain::Any)),
    ("maturity_male_slope", Kind::Number(Domain::POSITIVE)),
    ("maturity_male_sd", Kind::Number(Domain::POSITIVE)),
    ("sex_change_a50", Kind::Number(Domain::Any)),
    ("sex_change_slope", Kind::Number(Domain::POSITIVE)),
    ("sex_change_sd", Kind::Number(Domain::POSITIVE)),
];

fn kind_of(name: &str) -> Kind {
    SETTINGS.iter().find(|(known, _)| *known == name).expect("the code names real settings").1
}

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
        let names = SETTINGS.map(|(name, _)| name);
        for row in table.rows() {
            let cell = row.cell("setting").required();
            let Some(given) = cell.text() else { continue };
            let key = canonical(given);
            let Some(name) = names.into_iter().find(|name| *name == key) else {
                cell.error(format!(
                    "\"{}\" is not a setting{}",
                    shown(given),
                    suggestion(&key, names)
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
        for (name, kind) in SETTINGS {
            let cell = settings.get(name);
            match kind {
                Kind::Text => true,
                Kind::Year => cell.year().is_some(),
                Kind::Number(domain) => cell.number(domain).is_some(),
                Kind::ReadBy(read) => read(cell),
            };
        }

        settings
    }

    /// A setting's value; an empty cell if it has no row.
    pub fn get(&self, name: &'static str) -> Cell<'a> {
        debug_assert!(SETTINGS.iter().any(|(known, _)| *known == name));
        let row = self.rows.iter().find(|(known, _)| *known == name);
        row.map_or(self.table.whole(), |(_, row)| row.cell("value")).about(name)
    }

    pub fn number(&self, name: &'static str) -> Option<f64> {
        let Kind::Number(domain) = kind_of(name) else { unreachable!("{name} is not a number") };
        self.get(name).number(domain)
    }

    /// Logs an error if a setting that has no default is absent.
    pub fn needed_number(&self, name: &'static str, purpose: &str) -> Option<f64> {
        if self.get(name).is_empty() && self.is_complete {
            self.get(name).error(format!("this setting is needed {purpose}"));
        }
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

    pub fn caveats(&self) -> Caveats {
        let [refitting_off, caution, reproduces] = ["refitting_off", "caution", "reproduces"]
            .map(|name| self.get(name).text().map(str::to_owned));
        Caveats { refitting_off, caution, reproduces }
    }

    pub fn name(&self) -> String {
        let given = self.get("name").label();
        given
            .unwrap_or_else(|| self.log.choose("name", "Unnamed stock", "none was given"))
            .to_owned()
    }
}
