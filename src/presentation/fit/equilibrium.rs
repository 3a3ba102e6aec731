//! Per-recruit and equilibrium curves against fishing pressure.

use super::view::{View, amount, folded};
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::presentation::Chapter;
use crate::presentation::figures::{against_f, scaled, value_near};
use crate::presentation::vocabulary::{Scale, symbol};

impl View<'_> {
    pub fn equilibrium(&self) -> Chapter {
        let (curves, levels, words) = (&self.results.curves, &self.results.levels, &self.words);
        let (current, name) = (levels.f_current, &symbol("F", words.point));
        let limit = levels.reference.as_ref().map(|reference| reference.level.f);
        let is_under = limit.is_some_and(|limit| current < limit);
        let mut opening = format!(
            "These curves show where the stock would settle if one fishing pressure were kept up \
             for good. The current pressure is {} a year",
            amount(current)
        );
        opening.extend(limit.map(|limit| format!(", and the limit ({name}) is {}", amount(limit))));
        let draw = |id: &str, quantity: &str, values: &[f64], scale: &Scale, key, tone| {
            let values = scaled(values, scale.factor);
            let y = Axis::from_zero(format!("{quantity} ({})", scale.unit), values.iter().copied());
            let mut figure = self.figure(id, quantity, key, Axis::default(), y);
            figure.layers.push(Layer::upright(current, true, is_under, "Current"));
            figure.layers.extend(limit.map(|at| Layer::upright(at, false, !is_under, name)));
            values.iter().find(|&&value| value > 0.0)?;
            let [first, near] = [values[0], value_near(&curves.f, &values, current)].map(amount);
            let told = format!("{first} without fishing, and about {near} at the current pressure");
            figure.alternative = format!("{}: {told}.", figure.y.label);
            Some(against_f(figure, &curves.f, &values, tone))
        };
        let settled = |id, quantity, values, scale, tone| {
            let key = "Where it would settle, with recruits from the fitted curve.";
            let quantity = format!("Long-run {quantity}");
            draw(&format!("settled-{id}"), &quantity, values, scale, key, tone)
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
        let figures = figures.into_iter().flatten().collect();
        Chapter { figures, ..folded("equilibrium", "In the long run", opening + ".") }
    }
}
