//! Removals stacked by fleet or by sector.

use super::points::yearly;
use crate::assessment::{FleetKind, Keyword};
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::presentation::{significant, stock_view::StockView, vocabulary::Scale};

/// Parts of a total in the yield unit, by year.
pub struct Stack<'a> {
    /// What the amounts are.
    pub noun: &'a str,
    pub years: &'a [i32],
    pub parts: Vec<(String, Vec<f64>)>,
}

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
            let years = &results.series.year;
            self.stacked(self.figure(id, title, key), Stack { noun, years, parts })
        });
        stacks.into_iter().flatten().collect()
    }

    /// `None` without parts.
    pub fn stacked(&self, mut figure: Figure, stack: Stack) -> Option<Figure> {
        let (Stack { noun, years, parts }, Scale { unit, factor }) = (stack, &self.terms.scale);
        let line = |amounts: &[f64]| yearly(years, amounts, *factor);
        let (mut total, mut latest) = (vec![0.0; years.len()], Vec::new());
        figure.x = Axis::years(years);
        for (position, (name, amounts)) in parts.into_iter().enumerate() {
            let (low, tone) = (line(&total), Tone::Series(position));
            total.iter_mut().zip(&amounts).for_each(|(sum, amount)| *sum += amount);
            figure.layers.push(Layer::Area { low, high: line(&total), tone });
            figure.add_entry(&name, &line(&amounts), tone);
            latest.push(format!("{name} {}", significant(amounts.last()? * factor, 3)));
        }
        figure.add_column("Total", &line(&total));
        figure.rows_at = line(&total);
        figure.y = Axis::holding(&format!("{noun} ({unit})"), &figure.rows_at);
        figure.alternative = format!("In {}, in {unit}: {}.", years.last()?, latest.join("; "));
        (!latest.is_empty()).then_some(figure)
    }
}
