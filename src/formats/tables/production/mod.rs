//! A stock for the production model: `removals.csv` and `indices.csv`, with no life history.

mod options;

use super::columns::{CV, VALUE, index_value};
use super::identify::{NamedFile, has_table, identify};
use super::parse::{NOT_USED, Row, Table, Tables};
use super::schema::{FLEETS, INDICES, PARAMETERS, REMOVALS, SCENARIOS, STOCK, UPDATES};
use super::settings::Settings;
use crate::assessment::production::{Index, Reading, Stock};
use crate::assessment::{
    Domain, File, FleetKind, Keyword, Problem, Problems, Read, Unit, Years, suggestion,
};
use crate::formats::cells::shown;
use crate::formats::limits::{MOST_FLEETS, MOST_YEARS};
use crate::formats::log::Log;
use crate::formats::names::shown_name;
use indexmap::IndexMap;
use options::SERIES;

/// Any of these shows that a catch-age model is meant, even if its other tables are missing.
const CATCH_AGE_TABLES: [&str; 5] =
    ["life_history", "age_compositions", "length_compositions", "selectivity", "ageing_error"];

/// Each fleet's rows by year, under its id in lower case.
type ByFleet<'a> = IndexMap<String, (&'a str, IndexMap<i32, Row<'a>>)>;

pub fn has_catch_age_tables(files: &[File]) -> bool {
    CATCH_AGE_TABLES.iter().any(|table| has_table(files, table))
}

/// Whether the tables are for the production model alone.
pub fn is_meant(files: &[File]) -> bool {
    let has_data = has_table(files, REMOVALS.name) && has_table(files, INDICES.name);
    has_data && !has_catch_age_tables(files)
}

pub fn read(files: &[File], log: &Log) -> Result<Read<Stock>, Problems> {
    finish(identify(files, log).and_then(|named| stock(&named, log)), log)
}

/// The stock, unless there were errors or it cannot be fitted.
pub fn finish(stock: Option<Stock>, log: &Log) -> Result<Read<Stock>, Problems> {
    if let Some(Err(cause)) = stock.as_ref().filter(|_| !log.has_errors()).map(Stock::validate) {
        log.error(Problem::new(cause.to_string()));
    }
    log.finish(stock)
}

fn stock(named: &[NamedFile], log: &Log) -> Option<Stock> {
    let mut schemas = vec![&STOCK, &REMOVALS, &INDICES, &SERIES, &PARAMETERS, &SCENARIOS];
    let has_fleets = named.iter().any(|file| *file.schema == FLEETS);
    schemas.extend(has_fleets.then_some(&FLEETS));
    let mut used = Vec::new();
    // The updates are read when a study needs them.
    for file in named.iter().filter(|file| *file.schema != UPDATES) {
        let cause = format!("{NOT_USED} by the production model");
        match schemas.iter().find(|schema| schema.name == file.schema.name) {
            Some(schema) => used.push(NamedFile { schema, ..*file }),
            None => log.note_unused(Problem::in_file(&shown_name(file.name), cause)),
        }
    }
    log.choose("model", "surplus production", "there is no life_history.csv");
    let tables = Tables::parse(&used, &schemas, log);
    let expected = "a setting of the production model, which is the model for a stock with no life_history.csv";
    let settings = Settings::read(tables.get(&STOCK), &options::SETTINGS, expected);
    let fleets = has_fleets.then(|| tables.get(&FLEETS)).inspect(|table| check_fleets(table));
    let removals = by_fleet(tables.get(&REMOVALS), fleets);
    let indices = by_fleet(tables.get(&INDICES), fleets);
    let years = span(&removals, &settings, tables.get(&REMOVALS))?;
    let reader = Reader { settings: &settings, fleets, years };
    let (catch, unit) = reader.catch(&removals);
    let indices = indices.values().map(|(id, rows)| reader.index(id, rows));
    let mut stock = Stock { unit, ..Stock::new("Unnamed stock", years, catch, indices.collect()) };
    options::apply(&mut stock, &tables, &settings);
    Some(stock)
}

fn check_fleets(table: &Table) {
    for row in table.rows().take(MOST_FLEETS) {
        let first = row.cell("fleet").required().text().and_then(|id| find(table, id));
        let line = first.unwrap_or(row).line();
        row.cell("fleet").error_if(line != row.line(), format!("this fleet is also in row {line}"));
        for column in ["sector", "initial_f", "filled_years", "filled_from", "released_by"] {
            row.cell(column).unused("a production model has no fleets of its own");
        }
    }
}

fn find<'a>(fleets: &'a Table, id: &str) -> Option<Row<'a>> {
    fleets.rows().take(MOST_FLEETS).find(|row| row.cell("fleet").is(id))
}

fn by_fleet<'a>(table: &'a Table<'a>, fleets: Option<&Table>) -> ByFleet<'a> {
    let mut grouped = ByFleet::new();
    for row in table.rows() {
        let (cell, year) = (row.cell("fleet").required(), row.cell("year").required().year());
        let Some((id, year)) = cell.text().zip(year) else { continue };
        if let Some(fleets) = fleets.filter(|table| table.is_sound() && find(table, id).is_none()) {
            let known = fleets.rows().take(MOST_FLEETS).filter_map(|row| row.cell("fleet").text());
            cell.error(format!("\"{}\" is not in fleets.csv{}", shown(id), suggestion(id, known)));
        }
        let (_, rows) = grouped.entry(id.to_lowercase()).or_insert((id, IndexMap::new()));
        if let Some(first) = rows.insert(year, row) {
            let line = first.line();
            row.whole().error(format!("this year of {} is also in row {line}", shown(id)));
        }
        if grouped.len() > MOST_FLEETS {
            table.whole().error(format!("there may be at most {MOST_FLEETS} fleets"));
            break;
        }
    }
    grouped.values_mut().for_each(|(_, rows)| rows.sort_unstable_keys());
    grouped
}

fn span(removals: &ByFleet, settings: &Settings, table: &Table) -> Option<Years> {
    let all = Years::spanning(removals.values().flat_map(|(_, rows)| rows.keys().copied()))?;
    let first = settings.get("first_year").year().unwrap_or(all.first);
    let last = settings.get("last_year").year().unwrap_or(all.last);
    if last <= first || (last - first) as usize >= MOST_YEARS {
        let cause =
            format!("the model would run from {first} to {last}; it needs 2 to {MOST_YEARS} years");
        table.whole().error(cause);
        return None;
    }
    Some(Years { first, last })
}

/// How much of each fleet's unit makes one of the stock's, and the stock's unit.
fn scales(removals: &ByFleet, fleets: &Table, settings: &Settings) -> (Vec<f64>, Option<Unit>) {
    let rows: Vec<Option<Row>> = removals.values().map(|(id, _)| find(fleets, id)).collect();
    // A lone fleet's removals are added to no others, so their unit is only a label.
    let unit_of = |row: Row| row.cell("unit").required_if(rows.len() != 1).keyword();
    let units: Vec<Option<Unit>> = rows.iter().map(|row| row.and_then(unit_of)).collect();
    let mut given = units.iter().flatten().copied();
    let first = given.clone().find(|unit| unit.is_weight()).or(given.next());
    let Some(common) = settings.get("yield_unit").keyword().or(first) else {
        return (vec![1.0; rows.len()], None);
    };
    let ratio = settings.get("gutted_weight_ratio");
    let scale = |(row, unit): (&Option<Row>, &Option<Unit>)| {
        let Some((row, unit)) = row.zip(*unit) else { return 1.0 };
        let is_gutted = [unit, common].map(|each| each == Unit::ThousandPoundsGutted);
        if row.cell("kind").required().keyword() == Some(FleetKind::Survey) {
            row.cell("kind").error("a survey removes no fish, but this fleet has removals");
        } else if unit.is_weight() != common.is_weight() {
            let cause = format!("{} cannot be added to {}", unit.word(), common.word());
            let advice = "give all removals in weight";
            row.cell("unit").error(format!("{cause} without a life history; {advice}"));
        } else if is_gutted[0] != is_gutted[1] && ratio.is_empty() {
            ratio.error("this setting is needed to add gutted and whole weights");
        } else if !unit.is_weight() {
            row.cell("unit").note("the removals are in numbers, so the model's biomass is too");
        }
        let ratio = ratio.number(Domain::SHARE).unwrap_or(1.0);
        unit.scale(ratio) / common.scale(ratio)
    };
    (rows.iter().zip(&units).map(scale).collect(), Some(common))
}

struct Reader<'a> {
    settings: &'a Settings<'a>,
    fleets: Option<&'a Table<'a>>,
    years: Years,
}

impl Reader<'_> {
    /// Cutting data at a year that the user set earns a note; at one that was a default, an error.
    fn keeps(&self, id: &str, year: i32, row: Row) -> bool {
        let years = self.years;
        let (side, setting) =
            if year < years.first { ("before", "first_year") } else { ("after", "last_year") };
        let (id, cell) = (shown(id), self.settings.get(setting));
        if !years.contains(year) && cell.is_empty() {
            let cause = format!("{id}'s data of {year} are {side} the removals ({years})");
            let advice = format!("remove the row, or set {setting} in stock.csv");
            row.cell("year").error(format!("{cause}; {advice}"));
        } else if !years.contains(year) {
            cell.note(format!("{id}'s data {side} it are left out"));
        }
        years.contains(year)
    }

    fn catch(&self, removals: &ByFleet) -> (Vec<f64>, Option<Unit>) {
        let note = |cause: &str| self.settings.log.note(Problem::in_file("removals.csv", cause));
        let (scales, unit) = match self.fleets {
            Some(fleets) => scales(removals, fleets, self.settings),
            None => (vec![1.0; removals.len()], self.settings.get("yield_unit").keyword()),
        };
        if self.fleets.is_none() && removals.len() > 1 {
            let advice = "if their units differ, give them in fleets.csv";
            note(&format!("the fleets' removals are added as they stand; {advice}"));
        }
        let mut catch = vec![None; self.years.count()];
        for ((id, rows), scale) in removals.values().zip(scales) {
            let is_released = rows.values().any(|row| row.has("release_mortality"));
            for (&year, &row) in rows.iter().filter(|(year, row)| self.keeps(id, **year, **row)) {
                let (cell, mortality) = (row.cell("value"), row.cell("release_mortality"));
                if cell.is_empty() {
                    cell.note("no value, so this fleet's removals are 0 in this year");
                }
                let value = cell.number(VALUE).unwrap_or(0.0);
                let mortality = mortality.required_if(is_released && value > 0.0);
                let dead = value * mortality.number(Domain::PROPORTION).unwrap_or(1.0);
                *catch[self.years.offset(year)].get_or_insert(0.0) += dead / scale;
            }
        }
        for (year, _) in self.years.iter().zip(&catch).filter(|(_, catch)| catch.is_none()) {
            note(&format!("{year} has no rows, so its catch is 0"));
        }
        (catch.into_iter().map(Option::unwrap_or_default).collect(), unit)
    }

    fn index(&self, id: &str, rows: &IndexMap<i32, Row>) -> Index {
        let name = self.fleets.and_then(|fleets| find(fleets, id)?.cell("name").text());
        let has_cvs = rows.values().any(|row| row.has("cv"));
        let reading = |(&year, &row): (&i32, &Row)| {
            let (value, cv) = (index_value(row).filter(|&value| value > 0.0)?, row.cell("cv"));
            let cv = if has_cvs { cv.required().number(CV) } else { None };
            self.keeps(id, year, row).then_some(Reading { year, value, cv })
        };
        Index::new(id, name.unwrap_or(id), rows.iter().filter_map(reading).collect())
    }
}
