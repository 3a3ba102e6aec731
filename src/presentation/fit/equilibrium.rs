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
        opening += &levels.reference.as_ref().map_or(".".to_owned(), |reference| {
            format!(
                ", and the limit ({}) is {}.",
                symbol("F", words.point),
                amount(reference.level.f)
            )
        });
        let draw = |id, quantity: &str, values: &[f64], scale: &Scale, key, tone| {
            let values = scaled(values, scale.factor);
            let y = Axis::from_zero(format!("{quantity} ({})", scale.unit), values.iter().copied());
            let to = curves.f[curves.f.len() - 1];
            let x = Axis { to, ..Axis::from_zero("Fishing pressure (F, per year)", []) };
            let figure = self.figure(id, quantity, key, x, y);
            values.iter().any(|&value| value > 0.0).then(|| self.against_f(figure, &values, tone))
        };
        let per_recruit = |id, quantity, values, scale, tone| {
            draw(id, quantity, values, scale, "Over the life of one young fish.", tone)
        };
        let settled = |id, quantity, values, scale, tone| {
            let key = "Where it would settle, with recruits from the fitted curve.";
            draw(id, quantity, values, scale, key, tone)
        };
        let (kg, percent) =
            (Scale::unchanged("kg"), Scale { factor: 100.0, ..Scale::unchanged("%") });
        let (yields, caught, kept) = (&curves.yield_per_recruit, Tone::Fishing, Tone::Stock);
        let spr = per_recruit("spr", "Spawning per recruit", &curves.spr, &percent, kept);
        let figures = [
            per_recruit("yield-per-recruit", "Landings per recruit", yields, &kg, caught),
            spr.map(|spr| Figure { title: spr.title + ", as a share of unfished", ..spr }),
            settled(
                "settled-landings",
                "Long-run landings",
                &curves.landings,
                &words.landings,
                caught,
            ),
            settled("settled-ssb", "Long-run spawning stock", &curves.ssb, &words.ssb, kept),
            settled(
                "settled-discards",
                "Long-run dead discards",
                &curves.discards,
                &words.landings,
                caught,
            ),
            settled("settled-biomass", "Long-run biomass", &curves.biomass, &words.biomass, kept),
        ];
        let chapter = chapter("equilibrium", "In the long run", opening);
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
