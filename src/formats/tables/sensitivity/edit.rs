//! The changes that a run makes to the tables themselves.

use super::change::{Change, SeriesName};
use super::fault::Fault;
use super::read::column_of;
use crate::assessment::{File, Keyword, Problem, Years, suggestion};
use crate::formats::cells::shown;
use crate::formats::names::base_name;
use crate::formats::tables::identify::table_name;
use crate::formats::tables::parse::canonical;
use crate::formats::tables::schema::{self, Schema};
use crate::formats::tables::sheet::Sheet;

/// The columns that tell a table's rows apart, as far as it has them.
const KEYS: [&str; 7] = ["setting", "parameter", "fleet", "data", "age", "year", "from_year"];
const KEYWORDS: [&str; 4] = ["setting", "data", "form", "kind"];

/// A column, and what it must hold.
type Condition<'a> = (&'a str, &'a str);

/// The tables with these series' weights in `series.csv`. A series is named as in `index.survey`.
pub fn with_weights<'a>(
    files: &[File],
    weights: impl IntoIterator<Item = (&'a str, f64)>,
) -> Result<Vec<File>, Problem> {
    let (mut files, mut sheet) = (files.to_vec(), open(files, &schema::SERIES)?);
    for (series, weight) in weights {
        let (data, fleet) = series.split_once('.').unwrap_or((series, ""));
        put(&mut sheet, &[("fleet", fleet), ("data", data)], "weight", &weight.to_string());
    }
    sheet.put_in(&mut files);
    Ok(files)
}

impl Change {
    pub(super) fn edit(&self, files: &mut Vec<File>) -> Result<(), Fault> {
        let Some(table) = self.table() else { return Ok(()) };
        if let Self::Swap { source, is_whole: true, .. } = self {
            let file = alternative(files, table, source)?;
            files.retain(|file| table_name(&file.name) != table.name);
            files.push(file);
            return Ok(());
        }
        let mut sheet = open(files, table).map_err(Fault::UnreadableTable)?;
        match self {
            Self::Setting { name, value } => put(&mut sheet, &[("setting", name)], "value", value),
            Self::Drop { series, years } => drop_rows(&mut sheet, series, *years)?,
            Self::Weigh { series, column, value } => {
                let row = [("fleet", &*series.fleet), ("data", series.data.word())];
                put(&mut sheet, &row, column, &value.to_string());
            }
            Self::Form { curve, form } => change_form(&mut sheet, files, curve, form)?,
            Self::Cell { column, value, conditions, .. } => {
                let conditions = conditions.iter().map(|(column, held)| (&**column, &**held));
                put(&mut sheet, &Vec::from_iter(conditions), column, value);
            }
            Self::Swap { source, .. } => {
                let given = Sheet::read(&alternative(files, table, source)?);
                overlay(&mut sheet, table, &given.map_err(Fault::UnreadableAlternative)?, source)?;
            }
            Self::Set { .. } | Self::Reweight { .. } => {}
        }
        sheet.put_in(files);
        Ok(())
    }
}

pub(super) fn find<'a>(files: &'a [File], table: &str) -> Option<&'a File> {
    files.iter().find(|file| table_name(&file.name) == table)
}

/// A table that is absent has its required columns and no rows.
fn open(files: &[File], table: &Schema) -> Result<Sheet, Problem> {
    find(files, table.name).map_or_else(|| Ok(Sheet::new(table.name, table.required)), Sheet::read)
}

/// Under a name that the reader takes for `table`, and that still shows where it came from.
fn alternative(files: &[File], table: &Schema, source: &str) -> Result<File, Fault> {
    let file = find(files, source).ok_or_else(|| {
        let mut names = Vec::from_iter(files.iter().map(|file| table_name(&file.name)));
        names.retain(|name| name.starts_with(schema::ALTERNATIVE));
        let nearest = suggestion(source, names.iter().map(String::as_str));
        Fault::NoFile { name: shown(source), nearest }
    })?;
    let stem = base_name(&file.name).split('.').next().unwrap_or_default();
    Ok(File::new(format!("{} ({stem}).csv", table.name), file.bytes.clone()))
}

/// As the reader compares them: names in any case, keywords in any spelling, numbers by value.
fn is_same(column: &str, cell: &str, wanted: &str) -> bool {
    match (cell.parse::<f64>(), wanted.parse::<f64>(), Years::parse(wanted)) {
        (Ok(cell), Ok(wanted), _) => cell == wanted,
        (Ok(cell), _, Some(span)) => span.contains(cell as i32),
        _ if KEYWORDS.contains(&column) => canonical(cell) == canonical(wanted),
        _ => cell.to_lowercase() == wanted.to_lowercase(),
    }
}

fn position(sheet: &Sheet, column: &str) -> Option<usize> {
    sheet.column(&canonical(column))
}

fn cell<'a>(sheet: &'a Sheet, row: usize, column: &str) -> &'a str {
    position(sheet, column).map_or("", |column| &sheet.rows[row][column])
}

fn matching(sheet: &Sheet, conditions: &[Condition]) -> Vec<usize> {
    let mut rows: Vec<usize> = (0..sheet.rows.len()).collect();
    for (column, wanted) in conditions {
        let place = position(sheet, column);
        rows.retain(|&row| is_same(column, place.map_or("", |at| &sheet.rows[row][at]), wanted));
    }
    rows
}

/// The rows that meet the conditions or, if none does, a new one that does.
fn matching_or_new(sheet: &mut Sheet, conditions: &[Condition]) -> Vec<usize> {
    let mut rows = matching(sheet, conditions);
    if rows.is_empty() {
        rows.push(sheet.rows.len());
        sheet.rows.push(vec![String::new(); sheet.header.len()]);
        conditions.iter().for_each(|(column, held)| write(sheet, &rows, column, held));
    }
    rows
}

/// Adds the column if the sheet lacks it.
fn write(sheet: &mut Sheet, rows: &[usize], column: &str, value: &str) {
    let place = position(sheet, column).unwrap_or_else(|| {
        sheet.header.push(column.to_owned());
        sheet.rows.iter_mut().for_each(|row| row.push(String::new()));
        sheet.header.len() - 1
    });
    rows.iter().for_each(|&row| value.clone_into(&mut sheet.rows[row][place]));
}

fn put(sheet: &mut Sheet, conditions: &[Condition], column: &str, value: &str) {
    let rows = matching_or_new(sheet, conditions);
    write(sheet, &rows, column, value);
}

fn drop_rows(sheet: &mut Sheet, series: &SeriesName, years: Option<Years>) -> Result<(), Fault> {
    let (fleet, years) = (series.fleet.as_str(), years.map(|years| years.to_string()));
    let mut conditions = vec![("fleet", fleet)];
    if matching(sheet, &conditions).is_empty() {
        let nearest = suggestion(fleet, (0..sheet.rows.len()).map(|row| cell(sheet, row, "fleet")));
        return Err(Fault::NoRows { table: sheet.name.clone(), fleet: shown(fleet), nearest });
    }
    conditions.extend(years.as_deref().map(|years| ("year", years)));
    let dropped = matching(sheet, &conditions);
    let mut rows = 0..;
    sheet.rows.retain(|_| rows.next().is_some_and(|row| dropped.binary_search(&row).is_err()));
    if dropped.is_empty() { Err(Fault::NoYears(series.to_string())) } else { Ok(()) }
}

/// A block that names no curve goes by its fleet's name, with the year if it is not the first.
fn curve_name(sheet: &Sheet, row: usize) -> String {
    let [curve, fleet, year] = ["curve", "fleet", "from_year"].map(|name| cell(sheet, row, name));
    let start = |row: usize| cell(sheet, row, "from_year").parse::<f64>().unwrap_or(0.0);
    let blocks = matching(sheet, &[("fleet", fleet)]);
    match curve {
        "" if blocks.iter().any(|&other| start(other) < start(row)) => format!("{fleet}_{year}"),
        "" => fleet.to_owned(),
        _ => curve.to_owned(),
    }
}

fn change_form(sheet: &mut Sheet, files: &[File], curve: &str, form: &str) -> Result<(), Fault> {
    let names: Vec<String> = (0..sheet.rows.len()).map(|row| curve_name(sheet, row)).collect();
    let mut rows = Vec::from_iter(0..names.len());
    rows.retain(|&row| names[row].eq_ignore_ascii_case(curve));
    let as_fleet = [("fleet", curve)];
    let is_fleet =
        || open(files, &schema::FLEETS).is_ok_and(|all| !matching(&all, &as_fleet).is_empty());
    // A fleet without rows has a default curve of its own name.
    if rows.is_empty() && matching(sheet, &as_fleet).is_empty() && is_fleet() {
        rows = matching_or_new(sheet, &as_fleet);
    }
    if rows.is_empty() {
        let nearest = suggestion(curve, names.iter().map(String::as_str));
        return Err(Fault::NoCurve { name: shown(curve), nearest });
    }
    write(sheet, &rows, "form", form);
    Ok(())
}

fn overlay(sheet: &mut Sheet, table: &Schema, given: &Sheet, source: &str) -> Result<(), Fault> {
    let mut keys = Vec::from_iter(table.columns().filter(|column| KEYS.contains(column)));
    let is_given = |key: &&str| given.column(key).is_some();
    if let Some(key) = keys.iter().find(|key| table.required.contains(key) && !is_given(key)) {
        return Err(Fault::NoKey(shown(source), key));
    }
    let mut columns = Vec::new();
    for (place, heading) in given.header.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
        // A bin may be headed as the table itself heads it, such as `age_3`.
        let present = position(sheet, heading).map(|_| Ok(heading.clone()));
        let name = present.unwrap_or_else(|| column_of(table, heading));
        columns.push((place, name.map_err(|cause| Fault::Heading(shown(source), cause))?));
    }
    columns.retain(|(_, name)| !keys.contains(&&*canonical(name)));
    keys.retain(is_given);
    for (index, row) in given.rows.iter().enumerate() {
        let conditions = Vec::from_iter(keys.iter().map(|&key| (key, cell(given, index, key))));
        let rows = matching_or_new(sheet, &conditions);
        columns.iter().for_each(|(place, name)| write(sheet, &rows, name, &row[*place]));
    }
    Ok(())
}
