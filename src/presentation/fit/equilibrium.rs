//! Per-recruit and equilibrium curves against fishing pressure.

use super::{View, cell, chapter};
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::presentation::Chapter;
use crate::presentation::figures::points;
use crate::presentation::figures::upright;
use crate::presentation::vocabulary::{Scale, symbol};

const PER_RECRUIT: &str = "Over the life of one young fish.";
const SETTLED: &str = "Where it would settle, with recruits from the fitted curve.";

impl View<'_> {
    pub fn equilibrium(&self) -> Chapter {
        let (curves, levels, words) = (&self.results.curves, &self.results.levels, &self.words);
        let mut opening = format!(
            "These curves show where the stock would settle if one fishing pressure were kept up \
             for good. The current pressure is {} a year",
            cell(levels.f_current)
        );
        opening += &levels.reference.as_ref().map_or(".".to_owned(), |reference| {
            format!(
                ", and the limit ({}) is {}.",
                symbol("F", words.point),
                cell(reference.level.f)
            )
        });
        let (kg, percent) =
            (Scale::unchanged("kg"), Scale { factor: 100.0, ..Scale::unchanged("%") });
        let charts = [
            (
                "yield-per-recruit",
                "Landings per recruit",
                &curves.yield_per_recruit,
                &kg,
                PER_RECRUIT,
            ),
            (
                "spr",
                "Spawning per recruit, as a share of unfished",
                &curves.spr,
                &percent,
                PER_RECRUIT,
            ),
            ("settled-landings", "Long-run landings", &curves.landings, &words.landings, SETTLED),
            ("settled-ssb", "Long-run spawning stock", &curves.ssb, &words.ssb, SETTLED),
            (
                "settled-discards",
                "Long-run dead discards",
                &curves.discards,
                &words.landings,
                SETTLED,
            ),
            ("settled-biomass", "Long-run biomass", &curves.biomass, &words.biomass, SETTLED),
        ];
        let drawn = charts
            .into_iter()
            .enumerate()
            .filter(|(_, (_, _, values, ..))| values.iter().any(|&value| value > 0.0));
        let figures = drawn.map(|(index, (id, title, values, scale, key))| {
            let quantity = title.split(',').next().unwrap_or(title);
            let values: Vec<f64> = values.iter().map(|value| value * scale.factor).collect();
            let y = Axis::from_zero(format!("{quantity} ({})", scale.unit), values.iter().copied());
            let x = Axis {
                to: curves.f[curves.f.len() - 1],
                ..Axis::from_zero("Fishing pressure (F, per year)", [])
            };
            let tone = if index % 2 == 0 { Tone::Fishing } else { Tone::Stock };
            self.against_f(self.figure(id, title, key, x, y), &values, tone)
        });
        let chapter = chapter("equilibrium", "In the long run", opening);
        Chapter { figures: figures.collect(), is_folded: true, ..chapter }
    }

    fn against_f(&self, mut figure: Figure, values: &[f64], tone: Tone) -> Figure {
        let (rates, current) = (&self.results.curves.f, self.results.levels.f_current);
        let limit = self.results.levels.reference.as_ref().map(|reference| reference.level.f);
        let is_under = limit.is_some_and(|limit| current < limit);
        figure.layers.push(upright(current, true, is_under, "Current".to_owned()));
        let name = symbol("F", self.words.point);
        figure.layers.extend(limit.map(|at| upright(at, false, !is_under, name)));
        let near = rates.partition_point(|&rate| rate < current).min(values.len() - 1);
        let (label, points) = (figure.y.label.clone(), points(rates, values));
        figure.alternative = format!(
            "{label}: {} without fishing, and about {} at the current pressure.",
            cell(values[0]),
            cell(values[near])
        );
        figure.add_column(&label, &points);
        figure.layers.push(Layer::Line { points, tone });
        figure
    }
}
