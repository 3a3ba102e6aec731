//! A workbook to fill in: a guide, and a sheet for each table of a stock that fits as it stands.

use super::stock::simulate;
use super::tables::Design;
use crate::assessment::{File, Problem, Problems};
use crate::formats::tables::schema;
use crate::formats::write::{self, Table, row};
use crate::formats::{Sheet, read_sheets};

const STEPS: [&str; 4] = [
    "Put your stock's numbers in place of these, and keep the sheets' names and headers.",
    "Delete each optional sheet that you do not fill. Its defaults are listed with the results.",
    "You need at least one of indices, age_compositions and length_compositions.",
    "Save, then drop the workbook on the page, or run: otolith fit WORKBOOK.xlsx",
];

/// Each table, and what it holds.
const TABLES: [(&str, &str); 18] = [
    ("stock", "The name, the years, the length-weight coefficients and the reference point"),
    ("life_history", "Natural mortality and maturity at each age; the last is a plus group"),
    ("fleets", "Each fleet of landings or discards, with its unit, and each survey"),
    ("removals", "Landings and discards by fleet and year, or with a column for each fleet"),
    ("indices", "Indices of abundance with their CVs, in either of those layouts"),
    ("age_compositions", "Samples of ages as shares or counts, with a column for each age"),
    ("length_compositions", "The same for lengths, under each bin's midpoint in mm"),
    ("selectivity", "The form of each fleet's curve, in blocks of years"),
    ("series", "The likelihood, weight and other options of each series"),
    (
        "parameters",
        "Values, bounds and priors. Growth goes here, unless life_history has weight_kg",
    ),
    ("ageing_error", "How each true age is read: an sd, or the chance of each reading"),
    ("uncertainty", "The inputs that an ensemble draws afresh in each trial"),
    ("trimming", "Rules that leave some converged trials out of an ensemble"),
    ("scenarios", "The rules of each projection"),
    ("updates", "Catches and index values of the years since the assessment"),
    ("sensitivities", "Runs that each change some input"),
    ("published", "A report's figures, to be shown beside the results"),
    ("provenance", "Where each input came from"),
];

/// With a simulated stock as its worked example.
pub fn workbook() -> Result<File, Problems> {
    workbook_of(&simulate(&Design::default())?.files)
}

/// With these tables, however they were saved.
pub fn workbook_of(files: &[File]) -> Result<File, Problems> {
    let sheets = read_sheets(files)?;
    if sheets.is_empty() {
        return Err(Problem::new("there are no tables to put in a workbook").into());
    }
    let tables = Vec::from_iter([guide()].into_iter().chain(sheets.iter().map(Sheet::table)));
    Ok(File::new("template.xlsx", write::workbook(&tables)?))
}

fn guide() -> Table {
    let mut rows = Vec::from_iter(STEPS.iter().zip(1..).map(|(&text, step)| row![step, text]));
    rows.extend([row![], row!["sheet", "holds", "", "columns that it may have"]]);
    for table in schema::all() {
        let holds = TABLES.iter().find(|known| known.0 == table.name).map_or("", |known| known.1);
        let need = if table.is_needed { "needed" } else { "optional" };
        rows.push(row![table.name, holds, need, Vec::from_iter(table.columns()).join(", ")]);
    }
    Table::new("guide", ["step", "what to do"], rows)
}
