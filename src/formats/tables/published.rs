//! `published.csv` and `provenance.csv`: what a stock's report says, and how its tables were made.

use super::identify::NamedFile;
use super::parse::{Cell, Misread, Tables};
use super::schema::{PROVENANCE, PUBLISHED};
use crate::assessment::{Domain, Origin, Problem, Published};
use crate::formats::log::Log;

const QUANTITIES: [&str; 21] = [
    "f_reference",
    "ssb_reference",
    "yield_reference",
    "msst",
    "ssb_ratio",
    "msst_ratio",
    "f_ratio",
    "p_overfished",
    "p_overfishing",
    "ssb",
    "f",
    "landings",
    "discards",
    "p_rebuilt",
    "median_f_reference",
    "median_ssb_reference",
    "median_yield_reference",
    "median_ssb_ratio",
    "median_f_ratio",
    "median_ssb",
    "median_landings",
];

/// A fault in these tables changes no result, so it is a note, and they are left out.
pub(super) fn read(files: &[NamedFile], notes: &mut Vec<Problem>) -> (Vec<Published>, Vec<Origin>) {
    let log = Log::default();
    let tables = Tables::parse(files, &[&PUBLISHED, &PROVENANCE], &log);
    let text = |cell: Cell| cell.text().map(str::to_owned);
    let published = tables.get(&PUBLISHED).rows().filter_map(|row| {
        let quantity = row.cell("quantity").required().parsed(|given| {
            let known = QUANTITIES.into_iter().find(|known| known.eq_ignore_ascii_case(given));
            known.ok_or(Misread::Quantity(given, &QUANTITIES))
        });
        let value = row.cell("value").required().number(Domain::NOT_NEGATIVE);
        let [run, source] = ["run", "source"].map(|column| text(row.cell(column)));
        let year = row.cell("year").year();
        Some(Published { quantity: quantity?, value: value?, run, year, source })
    });
    let origins = tables.get(&PROVENANCE).rows().map(|row| {
        let cell = |column| text(row.cell(column)).unwrap_or_default();
        Origin { subject: cell("subject"), source: cell("source"), assumption: cell("assumption") }
    });
    let read = (published.collect(), origins.collect());

    log.finish(Some(read)).map(|read| read.content).unwrap_or_else(|problems| {
        for mut problem in problems.0 {
            problem.cause += "; so no published figure is shown";
            notes.push(problem);
        }
        Default::default()
    })
}
