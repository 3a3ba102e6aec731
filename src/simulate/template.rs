//! A workbook to fill in: a guide, and a sheet for each table of a stock that fits as it stands.

use super::{Design, simulate};
use crate::assessment::{File, Problem, Problems};
use crate::formats::{Sheet, read_sheets, write};

const STEPS: [(&str, &str); 4] = [
    ("1", "Put your stock's numbers in place of these, and keep the sheets' names and headers."),
    (
        "2",
        "Delete each optional sheet that you do not fill. Its defaults are listed with the results.",
    ),
    ("3", "You need at least one of indices, age_compositions and length_compositions."),
    ("4", "Save, then drop the workbook on the page, or run: otolith fit WORKBOOK.xlsx"),
];

/// Each table, whether it is needed, and what it holds.
const TABLES: [(&str, &str, &str); 16] = [
    (
        "stock",
        "optional",
        "The name, the years, the length-weight coefficients and the reference point",
    ),
    (
        "life_history",
        "needed",
        "Natural mortality and maturity at each age; the last is a plus group",
    ),
    ("fleets", "needed", "Each fleet of landings or discards, with its unit, and each survey"),
    (
        "removals",
        "needed",
        "Landings and discards by fleet and year, or with a column for each fleet",
    ),
    ("indices", "optional", "Indices of abundance with their CVs, in either of those layouts"),
    (
        "age_compositions",
        "optional",
        "Samples of ages as shares or counts, with a column for each age",
    ),
    ("length_compositions", "optional", "The same for lengths, under each bin's midpoint in mm"),
    ("selectivity", "optional", "The form of each fleet's curve, in blocks of years"),
    ("series", "optional", "The likelihood, weight and other options of each series"),
    (
        "parameters",
        "optional",
        "Values, bounds and priors. Growth goes here, unless life_history has weight_kg",
    ),
    ("ageing_error", "optional", "How each true age is read: an sd, or the chance of each reading"),
    ("uncertainty", "optional", "The inputs that an ensemble draws afresh in each trial"),
    ("scenarios", "optional", "The rules of each projection"),
    ("sensitivities", "optional", "Runs that each change some input"),
    ("published", "optional", "A report's figures, to be shown beside the results"),
    ("provenance", "optional", "Where each input came from"),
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
    let tables = Vec::from_iter([guide()].iter().chain(&sheets).map(Sheet::table));
    Ok(File::new("template.xlsx", write::workbook(&tables)?))
}

fn guide() -> Sheet {
    let mut guide = Sheet::new("guide", ["step", "what to do"]);
    guide.rows.extend(STEPS.map(|(step, text)| vec![step.to_owned(), text.to_owned()]));
    guide.rows.push(vec![String::new(); 2]);
    guide.rows.push(["sheet", "holds", "", "columns that it may have"].map(String::from).into());
    for Sheet { name, mut header, .. } in Sheet::blanks() {
        let known = TABLES.into_iter().find(|&(table, ..)| table == name);
        let (_, need, holds) = known.unwrap_or(("", "optional", ""));
        header.retain(|column| column.starts_with(char::is_alphabetic));
        guide.rows.push(vec![name, holds.to_owned(), need.to_owned(), header.join(", ")]);
    }
    guide
}
