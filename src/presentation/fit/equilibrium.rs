//! Per-recruit and equilibrium curves against fishing pressure.

use super::view::{View, amount, chapter, points, scaled};
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::presentation::Chapter;
use crate::presentation::vocabulary::{Scale, symbol};

impl View<'_> {
    pub fn equilibrium(&self) -> Chapter {
        let (curves, levels, words) = (&self.results.curves, &self.results.levels, &self.words);
        let mut opening = format!(
            "These curves show where the stock would settle if one fishing pressure were kept up \
             for good. The current pressure is {} a year",
            amount(levels.f_current)
        );
        if let Some(reference) = &levels.reference {
            let (name, limit) = (symbol("F", words.point), amount(reference.level.f));
            opening += &format!(", and the limit ({name}) is {limit}");
        }
        let draw = |id: &str, quantity: &str, values: &[f64], scale: &Scale, key, tone| {
            let values = scaled(values, scale.factor);
            let y = Axis::from_zero(format!("{quantity} ({})", scale.unit), values.iter().copied());
            let to = curves.f[curves.f.len() - 1];
            let x = Axis { to, ..Axis::from_zero("Fishing pressure (F, per year)", []) };
            let figure = self.figure(id, quantity, key, x, y);
            values.iter().any(|&value| value > 0.0).then(|| self.against_f(figure, &values, tone))
        };
        let settled = |name, quantity, values, scale, tone| {
            let key = "Where it would settle, with recruits from the fitted curve.";
            draw(
                &format!("settled-{name}"),
                &format!("Long-run {quantity}"),
                values,
                scale,
                key,
                tone,
            )
        };
        let (kg, key) = (Scale::unchanged("kg"), "Over the life of one young fish.");
        let percent = Scale { factor: 100.0, ..Scale::unchanged("%") };
        let (yields, caught, kept) = (&curves.yield_per_recruit, Tone::Fishing, Tone::Stock);
        let spr = draw("spr", "Spawning per recruit", &curves.spr, &percent, key, kept);
        let figures = [
            draw("yield-per-recruit", "Landings per recruit", yields, &kg, key, caught),
            spr.map(|spr| Figure { title: spr.title + ", as a share of unfished", ..spr }),
            settled("landings", "landings", &curves.landings, &words.landings, caught),
            settled("ssb", "spawning stock", &curves.ssb, &words.ssb, kept),
            settled("discards", "dead discards", &curves.discards, &words.landings, caught),
            settled("biomass", "biomass", &curves.biomass, &words.biomass, kept),
        ];
        let chapter = chapter("equilibrium", "In the long run", opening + ".");
        Chapter { figures: figures.into_iter().flatten().collect(), is_folded: true, ..chapter }
    }

    fn against_f(&self, mut figure: Figure, values: &[f64], tone: Tone) -> Figure {
        let (rates, current) = (&self.results.curves.f, self.results.levels.f_current);
        let limit = self.results.levels.reference.as_ref().map(|reference| reference.level.f);
        let is_under = limit.is_some_and(|limit| current < limit);
        figure.layers.push(Layer::upright(current, true, is_under, "Current"));
        let name = symbol("F", self.words.point);
        figure.layers.extend(limit.map(|at| Layer::upright(at, false, !is_under, name)));
        let near = rates.partition_point(|&rate| rate < current).min(values.len() - 1);
        let (label, points) = (figure.y.label.clone(), points(rates.iter().copied(), values));
        figure.alternative = format!(
            "{label}: {} without fishing, and about {} at the current pressure.",
            amount(values[0]),
            amount(values[near])
        );
        figure.add_column(&label, &points);
        figure.layers.push(Layer::Line { points, tone });
        figure
    }
}
