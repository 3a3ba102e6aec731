//! Tables, pictures and JSON on their way to a folder, a zip or a workbook.

use crate::assessment::{File, Problem};
use crate::chart::{Figure, svg};
use crate::formats::write::{self, Table, Value};
use crate::presentation::chapter::Chapter;
use crate::presentation::figures::as_numbers;
use crate::simulate::Truth;

/// All that a command writes with `--out`, and that the page gives as a zip or a workbook.
#[derive(Clone, Debug, Default)]
pub struct Export {
    pub(crate) tables: Vec<Table>,
    /// JSON and SVG.
    pub(crate) others: Vec<File>,
}

/// Adds a last column, whose first cell says what the table is of.
pub(super) fn labelled(mut table: Table, about: &str) -> Table {
    table.header.push("about".to_owned());
    let cells = std::iter::once(about.into()).chain(std::iter::repeat(Value::Empty));
    table.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
    table
}

/// A column that is too short has empty cells.
pub(super) fn of_columns(name: &str, columns: &[(&str, &[f64])]) -> Table {
    let rows = 0..columns.first().map_or(0, |(_, values)| values.len());
    let row = |index: usize| columns.iter().map(move |(_, values)| values.get(index).copied());
    Table::new(name, columns.iter().map(|(heading, _)| heading), rows.map(row))
}

pub(super) fn figure_table(figure: &Figure) -> Table {
    let columns = figure.columns.iter().map(|column| (column.name.as_str(), &column.values[..]));
    let mut table = of_columns(&figure.id, &Vec::from_iter(columns));
    if !figure.row_names.is_empty() {
        table.header.insert(0, "Name".to_owned());
        let names = figure.row_names.iter().map(Value::from).chain(std::iter::repeat(Value::Empty));
        table.rows.iter_mut().zip(names).for_each(|(row, name)| row.insert(0, name));
    }
    table
}

/// The numbers behind a figure.
pub fn figure_csv(figure: &Figure) -> File {
    write::csv(&figure_table(figure))
}

/// The same, with a last column that says whose they are.
pub fn labelled_figure_csv(figure: &Figure) -> File {
    let about = format!("{}. {}. {}", figure.title, figure.y.label, figure.credit);
    write::csv(&labelled(figure_table(figure), &about))
}

/// A simulated stock's true spawning stock, F and recruits.
pub fn truth_csv(Truth { year, ssb, f, recruits, .. }: &Truth) -> File {
    let columns = [("year", &as_numbers(year)), ("ssb", ssb), ("f", f), ("recruits", recruits)];
    write::csv(&of_columns("truth", &columns.map(|(name, values)| (name, &values[..]))))
}

impl Export {
    /// Only `NAME.json`.
    pub fn of_json(name: &str, json: &str) -> Self {
        Self { tables: Vec::new(), others: vec![File::new(format!("{name}.json"), json)] }
    }

    /// The tables as CSV, with the JSON and the pictures.
    pub fn files(&self) -> Vec<File> {
        self.tables.iter().map(write::csv).chain(self.others.iter().cloned()).collect()
    }

    /// Those files in one archive.
    pub fn zip(&self) -> Result<Vec<u8>, Problem> {
        write::zip(&self.files())
    }

    /// The tables as an `.xlsx`, a sheet for each.
    pub fn workbook(&self) -> Result<Vec<u8>, Problem> {
        write::workbook(&self.tables)
    }

    pub(crate) fn add_figures(&mut self, prefix: &str, figures: &[Figure]) {
        for figure in figures {
            self.add_file(&format!("{prefix}{}.svg", figure.id), svg(figure));
        }
    }

    pub(super) fn add_file(&mut self, name: &str, text: String) {
        self.others.push(File::new(name, text));
    }

    /// Their tables, each with its caption and `about`, and their figures.
    pub(crate) fn add_chapters(&mut self, prefix: &str, chapters: &[Chapter], about: &str) {
        for chapter in chapters {
            for (table, number) in chapter.tables.iter().zip(1..) {
                let written = table.written(format!("{prefix}{}-table-{number}", chapter.id));
                let mut parts = vec![&chapter.title, &table.caption, about];
                parts.retain(|part| !part.is_empty());
                self.tables.push(labelled(written, &parts.join(". ")));
            }
            self.add_figures(prefix, &chapter.figures);
        }
    }
}
