//! The rows of `sensitivities.csv`, checked as far as they can be without the stock.

use super::change::{Change, Conditions, Sensitivity, SeriesName};
use crate::assessment::{DataKind, Domain, File, Keyword, Problem, Problems, suggestion};
use crate::formats::cells::shown;
use crate::formats::log::Log;
use crate::formats::tables::identify::{NamedFile, table_name};
use crate::formats::tables::parse::{Cell, Misread, Row, Table, Tables, canonical, keywords};
use crate::formats::tables::schema::{self, SENSITIVITIES, Schema};
use indexmap::IndexMap;

const MOST_RUNS: usize = 200;
const MOST_CHANGES: usize = 500;

/// A table of runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sensitivities {
    /// In the order of each one's first row.
    pub runs: Vec<Sensitivity>,
    /// Whether the stock has no table, so that these are the usual runs.
    pub are_defaults: bool,
    /// Cells that were adjusted or not used.
    pub notes: Vec<Problem>,
}

keywords! {
    enum Kind {
        Set = "set",
        Setting = "setting",
        Drop = "drop",
        Weight = "weight",
        Emphasis = "emphasis",
        Form = "form",
        Cell = "cell",
        Table = "table",
        Rows = "rows",
        Reweight = "reweight",
    }
}

pub(super) fn parse(file: &File) -> Result<Sensitivities, Problems> {
    let log = Log::default();
    let named = NamedFile { schema: &SENSITIVITIES, name: &file.name, bytes: &file.bytes };
    let runs = runs(Tables::parse(&[named], &[&SENSITIVITIES], &log).get(&SENSITIVITIES));
    let read = log.finish(Some(runs))?;
    Ok(Sensitivities { runs: read.content, are_defaults: false, notes: read.notes })
}

fn runs(table: &Table) -> Vec<Sensitivity> {
    let mut runs: IndexMap<String, Sensitivity> = IndexMap::new();
    for row in table.rows() {
        let name = row.cell("sensitivity").required().text();
        let Some((name, change)) = name.zip(change(row)) else { continue };
        let run = runs.entry(name.to_lowercase()).or_insert_with(|| Sensitivity {
            name: name.to_owned(),
            file: table.file().to_owned(),
            changes: Vec::new(),
        });
        run.changes.push((row.line(), change));
        if run.changes.len() > MOST_CHANGES {
            row.whole().error(format!("a run may have {MOST_CHANGES} rows; use the change rows"));
            break;
        } else if runs.len() > MOST_RUNS {
            row.whole().error(format!("the limit is {MOST_RUNS} runs"));
            break;
        }
    }
    runs.into_values().collect()
}

fn change(row: Row) -> Option<Change> {
    let kind: Kind = row.cell("change").required().keyword()?;
    let (target, value, filter) = (row.cell("target"), row.cell("value"), row.cell("where"));
    // To ignore it would change more than was meant.
    let is_stray = kind != Kind::Cell && !filter.is_empty();
    filter.error_if(is_stray, "only the change cell takes a condition");
    let name = target.required_if(kind != Kind::Reweight).text().map(str::to_owned);
    Some(match kind {
        Kind::Set => Change::Set { value: value.required().number(Domain::Any)?, quantity: name? },
        Kind::Setting => Change::Setting { name: canonical(target.text()?), value: plain(value)? },
        Kind::Drop => Change::Drop { years: value.years(), series: series(target)? },
        Kind::Weight | Kind::Emphasis => {
            let lowest = if kind == Kind::Weight { 1e-6 } else { 0.0 };
            let value = value.required().number(Domain::Between(lowest, 1e6));
            Change::Weigh { series: series(target)?, column: kind.word(), value: value? }
        }
        Kind::Form => Change::Form { form: value.required().text()?.to_owned(), curve: name? },
        Kind::Cell => {
            let (table, column) = target.parsed(table_and_column)?;
            let conditions = filter.parsed(|text| conditions(table, text)).unwrap_or_default();
            Change::Cell { table, column, value: plain(value)?, conditions }
        }
        Kind::Table | Kind::Rows => {
            let source = alternative(value.required());
            let (table, source) = target.parsed(fitted_table).zip(source)?;
            Change::Swap { table, source, is_whole: kind == Kind::Table }
        }
        Kind::Reweight => {
            value.unused("reweighting finds the weights");
            Change::Reweight { series: series(target) }
        }
    })
}

/// The text for another table, whose numbers have decimal points whatever this one's have.
fn plain(cell: Cell) -> Option<String> {
    let text = cell.text().unwrap_or_default();
    if text.contains(',') && text.chars().all(|c| c.is_ascii_digit() || ",.-+eE".contains(c)) {
        return cell.number(Domain::Any).map(|number| number.to_string());
    }
    Some(text.to_owned())
}

fn series(cell: Cell) -> Option<SeriesName> {
    let expected =
        "a series: index.FLEET, age_composition.FLEET, length_composition.FLEET or removals.FLEET";
    cell.as_a(expected, |text| {
        let (given, fleet) = text.split_once('.').filter(|(_, fleet)| !fleet.is_empty())?;
        let &(_, data) = DataKind::WORDS.iter().find(|(word, _)| *word == canonical(given))?;
        Some(SeriesName { data, fleet: fleet.trim().to_owned() })
    })
}

fn table_and_column(text: &str) -> Result<(&'static Schema, String), Misread<'static>> {
    let expected = Misread::Not("a table and a column, such as removals.value");
    let (table, column) = text.split_once('.').ok_or(expected)?;
    fitted_table(table).and_then(|table| Ok((table, column_of(table, column)?)))
}

fn fitted_table(text: &str) -> Result<&'static Schema, Misread<'static>> {
    let name = table_name(text);
    let nearest = || suggestion(&name, schema::FITTED.map(|table| table.name));
    let table = schema::FITTED.into_iter().find(|table| table.name == name);
    table.ok_or_else(|| Misread::Table { nearest: nearest() })
}

/// A bin's heading stays as typed, since its point is a decimal point.
pub(super) fn column_of(table: &Schema, text: &str) -> Result<String, Misread<'static>> {
    let name = canonical(text);
    if table.columns().any(|known| known == name) {
        Ok(name)
    } else if table.has_bins && text.trim().parse::<f64>().is_ok() {
        Ok(text.trim().to_owned())
    } else {
        let nearest = suggestion(&name, table.columns());
        Err(Misread::Column { name: shown(text), table: table.name, nearest })
    }
}

fn conditions(table: &Schema, text: &str) -> Result<Conditions, Misread<'static>> {
    let condition = |part: &str| {
        let expected = Misread::Not("a list of conditions such as fleet=longline; year=2012");
        let sides = part.split_once('=').filter(|(_, held)| !held.contains('='));
        let (column, held) = sides.ok_or(expected)?;
        Ok((column_of(table, column)?, held.trim().to_owned()))
    };
    text.split(';').filter(|part| !part.trim().is_empty()).map(condition).collect()
}

fn alternative(cell: Cell) -> Option<String> {
    let name = |text| Some(table_name(text)).filter(|name| name.starts_with(schema::ALTERNATIVE));
    cell.as_a("the name of a file that starts with alternative_", name)
}
