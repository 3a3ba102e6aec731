//! Equilibrium curves against fishing pressure.

use super::points::points;
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::presentation::format::significant;
use crate::presentation::stock_view::StockView;
use crate::presentation::vocabulary::symbol;

impl StockView<'_> {
    /// Landings and spawning; none but for a catch-age model with a status.
    pub fn long_run_curves(&self) -> Vec<Figure> {
        let Some((results, words)) = self.catch_age().filter(|_| self.status.is_some()) else {
            return Vec::new();
        };
        let (rates, limit, current) =
            (&results.curves.f, results.benchmarks["f_reference"], results.levels.f_current);
        let draw = |mut figure: Figure, quantity: &str, values: &[f64], factor: f64, tone| {
            let values: Vec<f64> = values.iter().map(|value| value * factor).collect();
            let near = |f: f64| {
                significant(
                    values[rates.partition_point(|&rate| rate < f).min(values.len() - 1)],
                    2,
                )
            };
            figure.alternative = format!(
                "{quantity} against fishing pressure: about {} at the limit of {limit:.3} a year, and about {} at the current {current:.3}.",
                near(limit),
                near(current)
            );
            figure.x = Axis {
                to: rates[rates.len() - 1],
                ..Axis::from_zero("Fishing pressure (F, per year)", [])
            };
            figure.y = Axis::from_zero(quantity, values.iter().map(|value| value * 1.08));
            figure.add_column(quantity, &points(rates, &values));
            figure.layers = vec![
                Layer::upright(current, true, current < limit, "Current"),
                Layer::upright(
                    limit,
                    false,
                    limit <= current,
                    format!("Limit ({})", symbol("F", words.point)),
                ),
                Layer::Line { points: points(rates, &values), tone },
            ];
            figure
        };
        let key = "Where yearly landings would settle under a steady fishing pressure, with recruits from the fitted curve.";
        let (figure, label) = (
            self.figure("yield", "Long-run landings", key),
            format!("Landings ({})", words.landings.unit),
        );
        let landings =
            draw(figure, &label, &results.curves.landings, words.landings.factor, Tone::Fishing);
        let key = "A young fish's expected lifetime spawning, as a share of what it would be with no fishing.";
        let figure = self.figure("spawning-potential", "Spawning left by fishing", key);
        vec![
            landings,
            draw(
                figure,
                "Spawning potential ratio (SPR, %)",
                &results.curves.spr,
                100.0,
                Tone::Stock,
            ),
        ]
    }
}
