//! An ASPIC run as the tables that give the same fit, so that it can be edited like any stock.

use crate::assessment::production::{Index, Stock};
use crate::assessment::{File, Keyword};
use crate::formats::write::{Table, Value, csv, row};

const CATCH: &str = "all";

pub fn of(stock: &Stock) -> Vec<File> {
    let settings = [
        row!["name", &stock.name],
        row!["source", stock.source.as_deref().unwrap_or_default()],
        row!["shape", stock.shape().word()],
        row!["objective", stock.loss.word()],
        row!["b1_penalty", stock.b1_penalty],
        row!["max_f", stock.max_f],
        row!["interval_percent", i32::from(stock.interval_percent)],
    ];
    let surveys = stock.indices.iter().map(|index| [&index.id, &index.name, "survey", ""]);
    let fleets = std::iter::once([CATCH, "All removals", "landings", ""]).chain(surveys);
    let removals = stock.years.iter().zip(&stock.catch).map(|(at, &catch)| row![CATCH, at, catch]);
    let indices = stock.indices.iter().flat_map(|index| readings(index, stock.years.first));
    let series = stock.indices.iter().map(|index| {
        let weight = index.weighting.weight;
        let [weight, emphasis] = if weight > 0.0 { [weight, 1.0] } else { [1.0, 0.0] };
        row![&index.id, "index", weight, emphasis, index.timing.word()]
    });
    let mut parameters = stock.parameters();
    parameters.retain(|(name, given)| name != "exponent" && *given != Index::FREE_Q);
    let parameters = parameters.into_iter().map(|(name, given)| {
        let [lower, upper] = [given.lower, given.upper].map(|at| given.estimate.then_some(at));
        row![name, given.value, given.estimate.word(), lower, upper]
    });
    let tables = [
        Table::new("stock", ["setting", "value"], settings),
        Table::new("fleets", ["fleet", "name", "kind", "unit"], fleets),
        Table::new("removals", ["fleet", "year", "value"], removals),
        Table::new("indices", ["fleet", "year", "value"], indices),
        Table::new("series", ["fleet", "data", "weight", "emphasis", "timing"], series),
        Table::new("parameters", ["parameter", "value", "estimate", "lower", "upper"], parameters),
    ];
    tables.iter().map(csv).collect()
}

/// A series of catch alone keeps its place by a row with no value.
fn readings(index: &Index, first_year: i32) -> impl Iterator<Item = Vec<Value>> {
    let given = index.readings.iter().map(|reading| (reading.year, Some(reading.value)));
    let blank = index.readings.is_empty().then_some((first_year, None));
    given.chain(blank).map(|(year, value)| row![&index.id, year, value])
}
