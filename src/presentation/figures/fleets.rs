//! Removals stacked by fleet or by sector.

use super::points::yearly;
use crate::assessment::{FleetKind, Keyword};
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::presentation::{significant, stock_view::StockView, vocabulary::Scale};

/// The named parts of a total in the yield unit, by year.
type Parts = Vec<(String, Vec<f64>)>;

impl StockView<'_> {
    /// Landings, and dead discards if there are any; or a production model's one catch.
    pub fn past_catches(&self) -> Vec<Figure> {
        let Some((results, _)) = self.catch_age() else { return vec![self.catch_figure(None)] };
        let kinds = [(FleetKind::Landings, "Landings"), (FleetKind::Discards, "Dead discards")];
        let stacks = kinds.map(|(kind, noun)| {
            let key = "As the model fits them, all in one unit and stacked to their total.";
            let (id, title) = (format!("{}-by-fleet", kind.word()), format!("{noun} by fleet"));
            let fleets = results.fleets.iter().filter(|fleet| fleet.kind == kind.word());
            let parts = fleets.map(|fleet| (fleet.name.clone(), fleet.removals.clone())).collect();
            self.stacked(self.figure(id, title, key), noun, &results.series.year, parts)
        });
        stacks.into_iter().flatten().collect()
    }

    /// `None` without parts. `of` says what the amounts are.
    pub fn stacked(&self, figure: Figure, of: &str, years: &[i32], parts: Parts) -> Option<Figure> {
        let Scale { unit, factor } = &self.terms.scale;
        let line = |amounts: &[f64]| yearly(years, amounts, *factor);
        let (mut total, mut latest) = (vec![0.0; years.len()], Vec::new());
        let mut figure = Figure { x: Axis::years(years), ..figure };
        for (position, (name, amounts)) in parts.into_iter().enumerate() {
            let (low, tone) = (line(&total), Tone::Series(position));
            total.iter_mut().zip(&amounts).for_each(|(sum, amount)| *sum += amount);
            figure.layers.push(Layer::Area { low, high: line(&total), tone });
            figure.add_entry(&name, &line(&amounts), tone);
            latest.push(format!("{name} {}", significant(amounts.last()? * factor, 3)));
        }
        figure.add_column("Total", &line(&total));
        figure.rows_at = line(&total);
        figure.y = Axis::holding(&format!("{of} ({unit})"), &figure.rows_at);
        figure.alternative = format!("In {}, in {unit}: {}.", years.last()?, latest.join("; "));
        (!latest.is_empty()).then_some(figure)
    }
}
