//! Summaries and chapters as plain text, for a terminal.

use super::chapter::Chapter;
use super::summary::Summary;
use super::table::{Cell, Table};
use crate::assessment::ChosenDefault;

/// The status and the benchmarks.
pub fn plain_text(summary: &Summary) -> String {
    let source = summary.source.as_ref().map_or(String::new(), |source| format!(" ({source})"));
    let sentence = summary.plain_sentence();
    let mut lines = vec![format!("{}{source}, {}", summary.name, summary.years), String::new()];
    let changes = summary.changes();
    lines.extend((summary.has_stand_ins || changes.is_some()).then(|| summary.standing.clone()));
    lines.extend(changes);
    lines.extend([format!("{}.", summary.headline), sentence, String::new()]);
    let gauges = summary.gauges.iter().map(|gauge| {
        let label = format!("{}, {}", gauge.label.text, gauge.period);
        let range = gauge.range.iter().map(|range| format!("95% range {range}")).collect();
        [label, gauge.symbol.clone(), gauge.value.clone(), range, gauge.verdict.text.clone()]
    });
    lines.extend(aligned(&gauges.collect::<Vec<_>>()));
    lines.extend(summary.caveat.iter().map(|caveat| format!("  {caveat}")));

    let rows = summary.benchmarks.iter().flat_map(|section| &section.rows).map(|row| {
        let error = row.error.as_ref().map_or(String::new(), |error| format!("± {error}"));
        [row.label.text.clone(), row.symbol.clone(), row.value.clone(), error, row.unit.clone()]
    });
    let mut rows = aligned(&rows.collect::<Vec<_>>()).into_iter();
    for section in &summary.benchmarks {
        lines.extend([String::new(), section.title.clone()]);
        lines.extend(rows.by_ref().take(section.rows.len()));
        lines.extend(section.note.iter().map(|note| format!("  {note}")));
    }

    lines.extend([String::new(), summary.fit.clone()]);
    let defaults = summary.defaults.iter().map(explained);
    for (title, items) in [
        ("Warnings", &summary.warnings),
        ("Notes on the tables", &summary.notes),
        ("Defaults chosen", &defaults.collect()),
    ] {
        if !items.is_empty() {
            lines.extend([String::new(), title.to_owned()]);
            lines.extend(items.iter().map(|item| format!("  - {item}")));
        }
    }
    printable(&lines)
}

/// A default, with its reason.
pub fn default_line(chosen: &ChosenDefault) -> String {
    format!("Default for {}", explained(chosen))
}

fn explained(ChosenDefault { name, value, reason, .. }: &ChosenDefault) -> String {
    format!("{name}: {value} ({reason})")
}

impl Chapter {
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
            lines.extend(table_lines(table));
        }
        printable(&lines)
    }
}

/// Sentences as a list, and numbers in columns with all but the first to the right.
fn table_lines(Table { header, rows, is_prose, .. }: &Table) -> Vec<String> {
    let body: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(Cell::to_string).collect()).collect();
    if *is_prose {
        return body.iter().map(|row| format!("  - {}", row.join(": "))).collect();
    }
    let rows = || std::iter::once(header).chain(&body);
    let widths: Vec<usize> = (0..header.len())
        .map(|column| rows().map(|row| row[column].chars().count()).max().unwrap_or(0))
        .collect();
    let cell = |(column, (cell, &width)): (usize, (&String, &usize))| match column {
        0 => format!("  {cell:width$}"),
        _ => format!("  {cell:>width$}"),
    };
    rows().map(|row| row.iter().zip(&widths).enumerate().map(cell).collect()).collect()
}

/// Names come from the user's files, and must not carry terminal escapes.
pub fn printable(lines: &[String]) -> String {
    lines.iter().map(|line| line.replace(char::is_control, " ") + "\n").collect()
}

/// In columns, with the value to the right.
fn aligned(rows: &[[String; 5]]) -> Vec<String> {
    let widest =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let [labels, symbols, values, errors] = std::array::from_fn(widest);
    let lines = rows.iter().map(|[label, symbol, value, error, unit]| {
        format!("  {label:labels$}  {symbol:symbols$}  {value:>values$}  {error:errors$}  {unit}")
    });
    lines.collect()
}
