//! A catch-age stock's estimates in each year.

use super::fit::{column, stock_columns, table_of};
use super::{Chapter, Format, Vocabulary};
use crate::results::Results;

pub fn chapter(results: &Results, words: &Vocabulary) -> Chapter {
    let (series, landings) = (&results.series, &words.landings);
    let per_threshold = results.levels.reference.as_ref().map_or(f64::NAN, |at| 1.0 / at.threshold);
    let of_msst = column("SSB/MSST", &series.ssb_ratio, per_threshold);
    let mut stock = stock_columns(series, words, "F", &[of_msst]);
    stock.push(column("SPR", &series.spr, 1.0));
    let fleets = results.fleets.iter().map(|of| column(&of.name, &of.removals, landings.factor));
    let table = |caption: &str, columns: &[_]| {
        table_of(caption, "Year", &series.year, columns, Format::Significant(3))
    };
    let caption = format!("Landings and dead discards by fleet, in {}", landings.unit);
    let by_fleet = table(&caption, &fleets.collect::<Vec<_>>());
    let tables = vec![table("Estimates and status by year", &stock), by_fleet];
    Chapter { tables, is_folded: true, ..Chapter::new("time-series", "Year by year") }
}
