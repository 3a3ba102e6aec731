//! A CSV file as rows of cells under known columns.

pub(super) mod body;
mod cell;
mod header;
mod number;
mod records;
pub(super) mod wide;

pub(crate) use cell::keywords;
pub use cell::{Cell, Misread, NOT_USED, canonical};

use super::identify::NamedFile;
use super::schema::Schema;
use crate::assessment::Problem;
use crate::formats::cells::{self, shown};
use crate::formats::limits::Budget;
use crate::formats::log::Log;
use crate::formats::names::shown_name;
use body::Body;
use cell::Source;
use header::Header;
use number::Notation;
use records::Record;
use std::collections::BTreeSet;
use wide::FleetColumns;

/// A table that is absent or unreadable has no rows.
pub struct Table<'a> {
    schema: &'static Schema,
    source: Source<'a>,
    header: Header,
    records: Vec<Record>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    table: &'a Table<'a>,
    record: &'a Record,
    /// In the wide layout, where each line holds a row of every fleet.
    fleet: Option<&'a FleetColumns>,
}

/// A row that belongs to a year, with what was read from it.
pub struct Dated<'a, T> {
    pub row: Row<'a>,
    pub year: i32,
    pub content: T,
}

pub struct Tables<'a>(Vec<Table<'a>>);

impl<'a> Tables<'a> {
    pub fn parse(files: &[NamedFile], schemas: &[&'static Schema], log: &'a Log) -> Self {
        let mut budget = Budget::CELLS;
        let tables = schemas.iter().map(|&schema| {
            let file = files.iter().find(|file| file.schema == schema);
            let name = file.map_or(format!("{}.csv", schema.name), |file| shown_name(file.name));
            let source = Source { file: name, notation: Notation::default(), log };
            let (header, records) = Default::default();
            let mut table = Table { schema, source, header, records };
            let Some(file) = file else {
                table.whole().error_if(schema.is_needed, "this table is needed, and is missing");
                return table;
            };
            table.fill(file.bytes, &mut budget).unwrap_or_else(|problem| log.error(problem));
            let is_blank = table.rows().next().is_none() && table.is_sound();
            if is_blank && schema.is_needed {
                table.whole().error("this table is needed, and has no rows");
            } else if is_blank {
                table.whole().note("this table has no rows");
            }
            table
        });
        Self(tables.collect())
    }

    pub fn get(&self, schema: &Schema) -> &Table<'a> {
        self.0.iter().find(|table| table.schema == schema).expect("every schema has a table")
    }
}

impl Table<'_> {
    fn fill(&mut self, bytes: &[u8], budget: &mut Budget) -> Result<(), Problem> {
        let Source { file, log, .. } = &self.source;
        let body = Body::read(file, bytes, Some(self.schema), budget)?;
        if !body.has_known_header {
            let columns = self.schema.required.join(", ");
            let cause = format!("no header row names the columns {columns}");
            return Err(Problem::in_file(file, cause));
        }
        body.disorder.iter().for_each(|problem| log.error(problem.clone()));
        body.notes.iter().for_each(|note| log.note(note.clone()));
        let Some(header) = Header::read(&self.source, self.schema, &body) else { return Ok(()) };
        let read = header.read_columns();
        (self.header, self.source.notation) = (header, body.notation);
        self.records = body.rows.into_iter().filter(|row| self.check_row(row, &read)).collect();
        Ok(())
    }

    /// Names the row's faults of form, and returns whether its cells are under their headings.
    fn check_row(&self, record: &Record, read: &BTreeSet<usize>) -> bool {
        let row = Row { table: self, record, fleet: None };
        if let Some(stray) = record.stray_cell(&self.header.labels) {
            let advice = "is there a stray separator, or one inside a number?";
            row.whole().error(format!("\"{}\" is under no heading; {advice}", shown(stray)));
            return false;
        }
        if record.cells.iter().any(|cell| cell.contains('\n')) {
            row.whole().note("a quoted cell runs over several lines, which are read as one row");
        }
        for &position in read.range(..record.cells.len()) {
            let text = record.at(position);
            if let Some(cause) = cells::fault_cause(text) {
                row.at(position).error(cause);
            } else if cells::is_not_available(text) {
                row.at(position).note(format!("\"{text}\" is read as an empty cell"));
            }
        }
        true
    }

    pub fn log(&self) -> &Log {
        self.source.log
    }

    /// A row of empty cells, for what has none in the file.
    pub fn blank_row(&self) -> Row<'_> {
        static BLANK: Record = Record { line: 0, cells: vec![], width: 0, opens_with_quote: false };
        Row { table: self, record: &BLANK, fleet: None }
    }

    pub fn file(&self) -> &str {
        &self.source.file
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let long = self.header.fleets.is_empty().then_some(None);
        long.into_iter().chain(self.header.fleets.iter().map(Some)).flat_map(move |fleet| {
            let is_in = move |record: &&Record| fleet.is_none_or(|fleet| fleet.is_in(record));
            self.records.iter().filter(is_in).map(move |record| Row { table: self, record, fleet })
        })
    }

    /// Whether no error was found in it so far. Faults of one table are not blamed on others.
    pub fn is_sound(&self) -> bool {
        !self.source.log.has_errors_in(&self.source.file)
    }

    /// An empty cell, whose messages are about the table as a whole.
    pub fn whole(&self) -> Cell<'_> {
        self.source.place(None, None)
    }

    /// The age or length of each bin, in increasing order, with its heading.
    pub fn bins(&self) -> impl Iterator<Item = (f64, Cell<'_>)> {
        let Header { bins, labels, line, .. } = &self.header;
        bins.iter().map(|&(bin, at)| (bin, self.source.place(Some(*line), Some(&labels[at]))))
    }
}

impl<'a> Row<'a> {
    pub fn line(self) -> usize {
        self.record.line
    }

    /// An absent column has empty cells.
    pub fn cell(self, column: &'static str) -> Cell<'a> {
        debug_assert!(self.table.schema.columns().any(|known| known == column));
        if let Some(fleet) = self.fleet.filter(|_| column == "fleet") {
            let line = Some(self.table.header.line);
            return Cell { line, raw: &fleet.name, ..self.at(fleet.columns["value"]) };
        }
        let of_fleet = self.fleet.and_then(|fleet| fleet.columns.get(column));
        let position = of_fleet.or_else(|| self.table.header.columns.get(column));
        position.map_or(Cell { column: Some(column), ..self.whole() }, |&at| self.at(at))
    }

    pub fn has(self, column: &'static str) -> bool {
        !self.cell(column).is_empty()
    }

    /// The cells under [`Table::bins`].
    pub fn bins(self) -> impl Iterator<Item = Cell<'a>> {
        self.table.header.bins.iter().map(move |&(_, position)| self.at(position))
    }

    /// An empty cell, whose messages are about the row as a whole.
    pub fn whole(self) -> Cell<'a> {
        Cell { line: Some(self.record.line), ..self.table.whole() }
    }

    fn at(self, position: usize) -> Cell<'a> {
        let column = Some(self.table.header.labels[position].as_str());
        Cell { column, raw: self.record.at(position), ..self.whole() }
    }
}
