//! A catch-age stock's estimates in each year.

use super::chapter::Chapter;
use super::table::{Cell, Table};
use super::vocabulary::Vocabulary;
use crate::results::Results;

pub fn chapter(results: &Results, words: &Vocabulary) -> Chapter {
    let (series, unit) = (&results.series, &words.landings.unit);
    let per_threshold =
        results.levels.reference.as_ref().map_or(f64::NAN, |point| 1.0 / point.threshold);
    let table = |caption: String, columns: Vec<(String, &[f64], f64)>| {
        let rows = series.year.iter().enumerate().map(|(index, &year)| {
            let cells = columns
                .iter()
                .map(|(_, values, factor)| Cell::significant(values[index] * factor, 3));
            [year.into()].into_iter().chain(cells).collect::<Vec<Cell>>()
        });
        let header = ["Year"].into_iter().chain(columns.iter().map(|column| column.0.as_str()));
        Table::new(caption, header, rows)
    };
    let stock = vec![
        ("F".to_owned(), &series.f[..], 1.0),
        (words.f_ratio_symbol(), &series.f_ratio, 1.0),
        (format!("Biomass ({})", words.biomass.unit), &series.biomass, words.biomass.factor),
        (format!("SSB ({})", words.ssb.unit), &series.ssb, words.ssb.factor),
        (words.ssb_ratio_symbol(), &series.ssb_ratio, 1.0),
        ("SSB/MSST".to_owned(), &series.ssb_ratio, per_threshold),
        ("Recruits (thousands)".to_owned(), &series.recruits, 0.001),
        ("SPR".to_owned(), &series.spr, 1.0),
    ];
    let fleets = results
        .fleets
        .iter()
        .map(|fleet| (fleet.name.clone(), &fleet.removals[..], words.landings.factor));
    Chapter {
        tables: vec![
            table("Estimates and status by year".to_owned(), stock),
            table(format!("Landings and dead discards by fleet, in {unit}"), fleets.collect()),
        ],
        is_folded: true,
        ..Chapter::new("time-series", "Year by year")
    }
}
