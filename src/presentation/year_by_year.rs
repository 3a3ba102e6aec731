//! A catch-age stock's estimates in each year.

use super::{Chapter, Format, Vocabulary, figures::scaled, fit::table_of};
use crate::results::Results;

pub fn chapter(results: &Results, words: &Vocabulary) -> Chapter {
    let (series, Vocabulary { biomass, ssb, landings, .. }) = (&results.series, words);
    let per_threshold = results.levels.reference.as_ref().map_or(f64::NAN, |at| 1.0 / at.threshold);
    let column = |name: &str, values: &[f64], factor| (name.to_owned(), scaled(values, factor));
    let stock = vec![
        column("F", &series.f, 1.0),
        column(&words.f_ratio_symbol(), &series.f_ratio, 1.0),
        column(&format!("Biomass ({})", biomass.unit), &series.biomass, biomass.factor),
        column(&format!("SSB ({})", ssb.unit), &series.ssb, ssb.factor),
        column(&words.ssb_ratio_symbol(), &series.ssb_ratio, 1.0),
        column("SSB/MSST", &series.ssb_ratio, per_threshold),
        column("Recruits (thousands)", &series.recruits, 0.001),
        column("SPR", &series.spr, 1.0),
    ];
    let fleets = results.fleets.iter().map(|of| column(&of.name, &of.removals, landings.factor));
    let table = |caption: &str, columns: Vec<_>| {
        table_of(caption, "Year", &series.year, &columns, Format::Significant(3))
    };
    let caption = format!("Landings and dead discards by fleet, in {}", landings.unit);
    let tables =
        vec![table("Estimates and status by year", stock), table(&caption, fleets.collect())];
    Chapter { tables, is_folded: true, ..Chapter::new("time-series", "Year by year") }
}
