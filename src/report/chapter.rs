//! A part of a view or of the report, which the page, the report and the terminal each set in their own way.

use super::export::{csv_file, figure_files, text};
use super::text::{printable, table_lines};
use super::{Passage, Verdict};
use crate::chart::Figure;
pub use crate::diagnostics::Grade;
use crate::input::File;
use serde::Serialize;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Chapter {
    /// Unique in its view, and fit for a file's name.
    pub id: String,
    pub title: String,
    pub verdict: Option<Verdict>,
    pub paragraphs: Vec<String>,
    pub warnings: Vec<String>,
    pub figures: Vec<Figure>,
    pub tables: Vec<Table>,
    /// Whether the page keeps its figures and tables shut until they are asked for.
    pub is_folded: bool,
}

/// The first column labels the rows. Every row is as long as the header.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Table {
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// Whether its cells are sentences, and not numbers.
    pub is_prose: bool,
}

impl Table {
    pub fn new(
        caption: impl Into<String>,
        header: impl IntoIterator<Item = impl ToString>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        let header = header.into_iter().map(|heading| heading.to_string()).collect();
        Self { caption: caption.into(), header, rows: rows.into_iter().collect(), is_prose: false }
    }
}

impl Chapter {
    pub fn new(id: impl Into<String>, title: impl Into<String>) -> Self {
        Self { id: id.into(), title: title.into(), ..Self::default() }
    }

    pub fn of_passage(
        id: &str,
        Passage { title, paragraphs, warnings, caption, header, rows }: Passage,
    ) -> Self {
        Self {
            paragraphs,
            warnings,
            tables: vec![Table::new(caption, header, rows)],
            ..Self::new(id, title)
        }
    }

    /// For a terminal.
    pub fn text(&self) -> String {
        let mut lines = vec![self.title.clone(), String::new()];
        lines.extend(self.verdict.iter().flat_map(|verdict| {
            [format!("{}: {}", verdict.grade.word(), verdict.finding), verdict.rule.clone()]
        }));
        lines.extend(self.paragraphs.iter().cloned());
        lines.extend(self.warnings.iter().map(|warning| format!("Warning: {warning}")));
        for table in &self.tables {
            lines.extend([String::new(), table.caption.clone()]);
            if table.is_prose {
                lines.extend(table.rows.iter().map(|row| format!("  - {}", row.join(": "))));
            } else {
                lines.extend(table_lines(&table.header, &table.rows));
            }
        }
        printable(&lines)
    }

    /// Its tables as CSV, and its figures as SVG.
    pub fn files(&self) -> Vec<File> {
        let tables = self.tables.iter().enumerate().map(|(index, table)| {
            let header: Vec<&str> = table.header.iter().map(String::as_str).collect();
            let cell = |cell: &String| {
                Some(cell.replace(',', ""))
                    .filter(|plain| plain.parse::<f64>().is_ok())
                    .unwrap_or_else(|| text(cell))
            };
            csv_file(
                &format!("{}-table-{}", self.id, index + 1),
                &header,
                table.rows.iter().map(|row| row.iter().map(cell).collect()),
            )
        });
        tables.chain(figure_files(&self.figures)).collect()
    }
}

impl From<crate::presentation::Chapter> for Chapter {
    fn from(chapter: crate::presentation::Chapter) -> Self {
        let crate::presentation::Chapter {
            id,
            title,
            verdict,
            paragraphs,
            warnings,
            figures,
            tables,
            is_folded,
        } = chapter;
        let tables = tables.into_iter().map(Into::into).collect();
        Self { id, title, verdict, paragraphs, warnings, figures, tables, is_folded }
    }
}

impl From<Chapter> for crate::presentation::Chapter {
    fn from(chapter: Chapter) -> Self {
        let Chapter { id, title, verdict, paragraphs, warnings, figures, tables, is_folded } =
            chapter;
        let tables = tables.into_iter().map(|Table { caption, header, rows, is_prose }| {
            crate::presentation::Table {
                is_prose,
                ..crate::presentation::Table::new(caption, header, rows)
            }
        });
        Self {
            id,
            title,
            verdict,
            paragraphs,
            warnings,
            figures,
            tables: tables.collect(),
            is_folded,
        }
    }
}

impl From<crate::presentation::Table> for Table {
    fn from(
        crate::presentation::Table { caption, header, rows, is_prose }: crate::presentation::Table,
    ) -> Self {
        let rows = rows.iter().map(|row| row.iter().map(ToString::to_string).collect()).collect();
        Self { caption, header, rows, is_prose }
    }
}
