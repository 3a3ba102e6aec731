//! `updates.csv`: the catches and index values of the years after the assessment.

use super::columns::{CV, VALUE, index_value};
use super::identify::NamedFile;
use super::parse::{Cell, Row, Table, Tables, canonical};
use super::schema::UPDATES;
use crate::assessment::{
    CatchUnit, Domain, File, FleetKind, Keyword, LaterCatch, LaterIndex, OpenSeries, Problems,
    Read, Scope, UpdateKind, Updates, suggestion,
};
use crate::formats::cells::shown;
use crate::formats::log::Log;
use std::collections::HashMap;

/// How long after an assessment its updates may run.
pub(crate) const MOST_UPDATED_YEARS: i32 = 40;

/// Reads the table against the series that an assessment, which ends in `last_year`, leaves open.
pub(crate) fn read_updates(
    file: &File,
    open: &[OpenSeries],
    last_year: i32,
) -> Result<Read<Updates>, Problems> {
    let log = Log::default();
    let tables = parse(file, &log);
    let (mut updates, mut lines) = (Updates::default(), HashMap::new());
    let table = tables.get(&UPDATES);
    let readings = Readings::new(table, open);
    for row in table.rows() {
        let (year, kind) = (later_year(row, last_year), row.cell("kind").required().keyword());
        let series = kind.and_then(|kind| readings.series(row, kind));
        let Some((year, series)) = year.zip(series) else { continue };
        if row.cell("value").is_empty() {
            row.cell("value").note("no value, so this row is left out");
            continue;
        }
        let is_index = series.kind == UpdateKind::Index;
        let earlier =
            series.members.iter().map(|&at| lines.insert((year, is_index, at), row.line()));
        if let Some(line) = earlier.flatten().min() {
            let what = format!("the {} of {year}", series.kind.word());
            row.cell("fleet")
                .error(format!("row {line} already gives {what} for this fleet, or one of these"));
        }
        if is_index {
            row.cell("unit").unused("an index keeps the scale that it has in the assessment");
            let (value, cv) =
                (index_value(row).filter(|&value| value > 0.0), row.cell("cv").number(CV));
            let series = series.members[0];
            updates.indices.extend(value.map(|value| LaterIndex { year, series, value, cv }));
        } else {
            row.cell("cv").unused("a catch is taken exactly");
            updates.catches.extend(catch(row, year, series));
        }
    }
    updates.catches.sort_by_key(|catch| (catch.year, catch.fleets[0]));
    updates.indices.sort_by_key(|index| (index.year, index.series));
    log.finish(Some(updates))
}

/// Each row's line and its cells, in the order of the manual, whether they are sound or not. A
/// row's series is spelt as its key, and a number as it was understood.
pub(crate) fn written_updates(file: &File, open: &[OpenSeries]) -> Vec<(usize, [String; 6])> {
    let log = Log::default();
    let tables = parse(file, &log);
    let readings = Readings::new(tables.get(&UPDATES), open);
    let rows = tables.get(&UPDATES).rows().map(|row| {
        let kind = row.cell("kind").keyword::<UpdateKind>();
        let series = kind.and_then(|kind| readings.series(row, kind));
        let number = |column| row.cell(column).number(Domain::Any).map(|value| value.to_string());
        let is_spelt = |unit: &&CatchUnit| {
            row.cell("unit").text().is_some_and(|text| canonical(unit.word) == canonical(text))
        };
        let understood = [
            ("fleet", series.map(|series| series.key.clone())),
            ("year", number("year")),
            ("kind", kind.map(|kind| kind.word().to_owned())),
            ("value", number("value")),
            (
                "unit",
                series
                    .and_then(|series| series.units.iter().find(is_spelt))
                    .map(|unit| unit.word.to_owned()),
            ),
            ("cv", number("cv")),
        ];
        (
            row.line(),
            understood.map(|(column, text)| {
                text.unwrap_or_else(|| row.cell(column).label().unwrap_or_default().to_owned())
            }),
        )
    });
    rows.collect()
}

fn parse<'a>(file: &File, log: &'a Log) -> Tables<'a> {
    let named = [NamedFile { schema: &UPDATES, name: &file.name, bytes: &file.bytes }];
    Tables::parse(&named, &[&UPDATES], log)
}

fn later_year(row: Row, last: i32) -> Option<i32> {
    let (cell, latest) = (row.cell("year"), last + MOST_UPDATED_YEARS);
    let year = cell.required().year()?;
    cell.error_if(year <= last, format!("{year} is within the assessment, which ends in {last}"));
    let cause = format!("{year} is more than {MOST_UPDATED_YEARS} years after the assessment");
    cell.error_if(year > latest, cause);
    (last < year && year <= latest).then_some(year)
}

/// What a table's names mean, where one can be both a fleet's and its sector's.
struct Readings<'a> {
    open: &'a [OpenSeries],
    /// Of each kind of catch, how many fleets the table's other names are about.
    scopes: Vec<(UpdateKind, Scope)>,
}

impl<'a> Readings<'a> {
    fn new(table: &Table, open: &'a [OpenSeries]) -> Self {
        let mut readings = Self { open, scopes: Vec::new() };
        for row in table.rows() {
            let kinds = [UpdateKind::Landings, UpdateKind::Discards];
            let kind = kinds.into_iter().find(|kind| row.cell("kind").is(kind.word()));
            let text = row.cell("fleet").text().unwrap_or_default();
            let named = kind.and_then(|kind| match readings.named(text, kind) {
                [Some(_), Some(_)] => None,
                [fleet, sector] => fleet.or(sector),
            });
            readings.scopes.extend(named.map(|series| (series.kind, series.scope)));
        }
        readings
    }

    /// The fleet and the sector of this name, unless they are the same fleets.
    fn named(&self, text: &str, kind: UpdateKind) -> [Option<&'a OpenSeries>; 2] {
        let keyed = |key: &str| {
            self.open
                .iter()
                .find(|series| series.kind == kind && series.key.eq_ignore_ascii_case(key))
        };
        let (fleet, sector) = (keyed(text), keyed(&format!("sector:{text}")));
        [fleet, sector.filter(|sector| fleet.is_none_or(|fleet| fleet.members != sector.members))]
    }

    /// Such a name is the sector's in a table by sector, and otherwise the fleet's.
    fn series(&self, row: Row, kind: UpdateKind) -> Option<&'a OpenSeries> {
        let cell = row.cell("fleet");
        let [Some(fleet), Some(sector)] = self.named(cell.text().unwrap_or_default(), kind) else {
            return find(cell, kind, self.open);
        };
        let [by_fleet, by_sector] =
            [Scope::Fleet, Scope::Sector].map(|scope| self.scopes.contains(&(kind, scope)));
        if by_sector && !by_fleet {
            return Some(sector);
        } else if by_sector == by_fleet {
            let (id, name) = (&fleet.key, &fleet.name);
            cell.note(format!(
                "\"{id}\" is read as the one fleet, {name}; write {} for its whole sector",
                sector.key
            ));
        }
        Some(fleet)
    }
}

/// The cell names a fleet or a sector, in that order; an empty one means all.
fn find<'a>(cell: Cell, kind: UpdateKind, open: &'a [OpenSeries]) -> Option<&'a OpenSeries> {
    let (text, word) = (cell.text().unwrap_or_default(), kind.word());
    let of_kind = || open.iter().filter(|series| series.kind == kind);
    let keyed = |key: &str| of_kind().find(|series| series.key.eq_ignore_ascii_case(key));
    let named = || of_kind().find(|series| series.name.eq_ignore_ascii_case(text));
    let is_whole = ["", "all", "total"].iter().any(|whole| whole.eq_ignore_ascii_case(text));
    let whole = || of_kind().find(|series| series.scope == Scope::All || of_kind().count() == 1);
    let found = keyed(text).or_else(|| keyed(&format!("sector:{text}"))).or_else(named);
    let found = found.or_else(|| whole().filter(|_| is_whole));
    let keys = || of_kind().map(|series| series.key.trim_start_matches("sector:"));
    let keys = || keys().filter(|key| !key.is_empty());
    match found {
        Some(_) => {}
        None if of_kind().next().is_none() => {
            let advice = if kind == UpdateKind::Discards { " apart from its catch" } else { "" };
            cell.error(format!("the assessment has no {word}{advice}"));
        }
        None if is_whole => {
            cell.error(format!("name one of the indices: {}", Vec::from_iter(keys()).join(", ")));
        }
        None if keys().next().is_none() => {
            cell.error("a production model has one catch, so leave this empty and give the total");
        }
        None => cell.error(format!(
            "\"{}\" has no {word} in the assessment{}",
            shown(text),
            suggestion(text, keys())
        )),
    }
    found
}

fn catch(row: Row, year: i32, series: &OpenSeries) -> Option<LaterCatch> {
    let (cell, value) = (row.cell("unit"), row.cell("value").number(VALUE));
    let words = Vec::from_iter(series.units.iter().map(|unit| unit.word)).join(", ");
    let expected = match words.is_empty() {
        true => "a unit that can be used, since the stock's own is not known".to_owned(),
        false => format!("one of {words}"),
    };
    let spelt = |text| series.units.iter().find(|unit| canonical(unit.word) == canonical(text));
    let unit = if cell.is_empty() { series.units.first() } else { cell.as_a(&expected, spelt) };
    let &CatchUnit { measure, scale, .. } = unit?;
    let is_landed = series.kind == UpdateKind::Landings;
    let kind = if is_landed { FleetKind::Landings } else { FleetKind::Discards };
    Some(LaterCatch { year, kind, fleets: series.members.clone(), amount: value? / scale, measure })
}
