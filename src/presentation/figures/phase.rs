//! Fishing pressure against the size of the stock.

use super::points::{as_numbers, points};
use crate::assessment::ReferencePoint;
use crate::chart::{Axis, Column, Figure, Layer, Tone};
use crate::presentation::stock_view::StockView;
use crate::presentation::vocabulary::{Vocabulary, capitalized, period, symbol};
use crate::study::{Ratio, Status};

/// More dots would only be slower to draw.
const MOST_DOTS: usize = 1500;

pub fn phase_rules(threshold: f64) -> [Layer; 3] {
    let overfished = Layer::upright(threshold, true, true, "Overfished");
    [
        Layer::upright(1.0, false, false, "Target"),
        overfished,
        Layer::level(1.0, false, "Overfishing above"),
    ]
}

impl StockView<'_> {
    pub fn phase(&self) -> Option<Figure> {
        let (Status { stock, fishing, refits }, terms) = (self.status.as_ref()?, &self.terms);
        let (pressures, years) = (&fishing.history.values, Vec::from_iter(self.years.iter()));
        let sizes = &stock.history.values[stock.history.values.len() - pressures.len()..];
        let (path, now) = (points(sizes, pressures), (stock.value, fishing.value));
        let cloud = &refits[..refits.len().min(MOST_DOTS)];
        let reach =
            |ratio: &Ratio| ratio.chance.and(ratio.range).map_or(1.6, |[_, high]| high.max(1.6));
        let key = "The line joins the years in order. The blue ground is neither overfished nor \
                   overfishing. The large dot is the status";
        let mut figure = self.figure("phase", "The path that the stock took", key);
        let label = format!("{} (times its target)", capitalized(terms.stock));
        figure.x = Axis::from_zero(label, sizes.iter().copied().chain([reach(stock)]));
        let heights = pressures.iter().map(|ratio| ratio * 1.08).chain([reach(fishing)]);
        figure.y = Axis::from_zero("Fishing pressure (times its limit)", heights);
        let layers = &mut figure.layers;
        layers.extend(Layer::quadrants(&figure.x, &figure.y, stock.threshold));
        layers.push(Layer::Cloud { points: cloud.to_vec(), tone: Tone::Stock });
        layers.extend(phase_rules(stock.threshold));
        layers.push(Layer::Line { points: path.clone(), tone: Tone::Muted });
        let decade = if years.len() > 100 { 100 } else { 10 };
        for (index, (&year, &at)) in years.iter().zip(&path).enumerate() {
            let is_clear_of_ends = index >= decade as usize / 2 && index + 3 < path.len();
            if index == 0 || (year % decade == 0 && is_clear_of_ends) {
                layers.push(Layer::marker(at, Tone::Muted, false, year.to_string()));
            }
        }
        layers.push(Layer::marker(now, Tone::Ink, true, self.years.last.to_string()));
        let averaged = format!(", with fishing pressure averaged over {}", period(fishing.years));
        figure.key.extend((fishing.years.count() > 1).then_some(averaged));
        if !cloud.is_empty() {
            figure.key += &format!(". The small dots are the status in {} refits", cloud.len());
        }
        if let Some((_, Vocabulary { point: point @ ReferencePoint::Spr(_), .. })) =
            self.catch_age()
        {
            figure.key +=
                &format!(". The target and the limit are the proxy's ({})", symbol("F", point));
        }
        figure.alternative = format!(
            "Fishing pressure against {}. The stock began at {:.2} times its target, fished at {:.2} times \
             the limit, and in {} it stood at {:.2} times the target, fished at {:.2} times the limit.",
            terms.stock, path[0].0, path[0].1, self.years.last, now.0, now.1
        );
        figure.columns = vec![
            Column::new("Year", &as_numbers(&years)),
            Column::new(&terms.stock_symbol, sizes),
            Column::new(&terms.fishing_symbol, pressures),
        ];
        Some(Figure { key: figure.key + ".", rows_at: path, ..figure })
    }
}
