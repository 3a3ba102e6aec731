//! Several stocks on one phase plot.

use crate::chart::{Axis, Column, Figure, Layer, Point, Tone};
use crate::results::Results;

/// Where each stock stood in its last year. Stocks that have no status are left out.
pub fn comparison(stocks: &[&Results]) -> Figure {
    let placed = stocks.iter().filter_map(|stock| {
        let (status, year) = (stock.status.as_ref()?, stock.series.year.last()?);
        Some((format!("{}, {year}", stock.name), (status.ssb_ratio, status.f_ratio)))
    });
    let (names, places): (Vec<String>, Vec<Point>) = placed.unzip();
    let (ssb, f): (Vec<f64>, Vec<f64>) = places.iter().copied().unzip();
    let axis = |label, values: &[f64]| {
        Axis::from_zero(label, values.iter().map(|value| 1.12 * value).chain([1.4]))
    };
    let x = axis("Spawning stock (times its target)", &ssb);
    let y = axis("Fishing pressure (times its limit)", &f);
    let mut layers = Vec::from(Layer::quadrants(&x, &y, 1.0));
    layers.push(Layer::upright(1.0, false, false, "Target"));
    layers.push(Layer::level(1.0, false, "Overfishing above"));
    let mut alternative = String::new();
    for (name, &(ssb, f)) in names.iter().zip(&places) {
        alternative +=
            &format!("{name}: {ssb:.2} times its target, fished at {f:.2} times its limit. ");
        layers.push(Layer::marker((ssb, f), Tone::Ink, true, name));
    }
    let key = "Each in the last year of its assessment. Further left is fewer fish, and higher is harder fishing. The blue ground is the goal.";
    Figure {
        credit: "Reconstructed by Otolith from published reports: not current advice".to_owned(),
        alternative,
        x,
        y,
        layers,
        columns: vec![Column::new("Times the target", &ssb), Column::new("Times the limit", &f)],
        rows_at: places,
        row_names: names,
        ..Figure::new("stocks", "Where each stock stood", key)
    }
}
