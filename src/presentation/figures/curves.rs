//! Equilibrium curves against fishing pressure.

use super::points::{points, scaled};
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::presentation::vocabulary::{period, proxy_note};
use crate::presentation::{significant, stock_view::StockView};

/// Draws a curve against the fishing `rates`, on a figure that has its y axis and its rules.
pub fn against_f(mut figure: Figure, rates: &[f64], values: &[f64], tone: Tone) -> Figure {
    figure.x = Axis::up_to("Fishing pressure (F, per year)", rates[rates.len() - 1]);
    figure.add_column(&figure.y.label.clone(), &points(rates, values));
    figure.layers.push(Layer::Line { points: points(rates, values), tone });
    figure
}

/// A curve's value at the first of its `rates` that reaches `f`.
pub fn value_near(rates: &[f64], values: &[f64], f: f64) -> f64 {
    values[rates.partition_point(|&rate| rate < f).min(values.len() - 1)]
}

impl StockView<'_> {
    /// Landings and spawning; none but for a catch-age model with a status.
    pub fn long_run_curves(&self) -> Option<[Figure; 2]> {
        let (results, words) = self.catch_age().filter(|_| self.status.is_some())?;
        let (curves, current) = (&results.curves, results.levels.f_current);
        let (limit, recent) =
            (results.benchmarks["f_reference"], period(results.levels.current_years));
        let draw = |mut figure: Figure, quantity: &str, values: Vec<f64>, tone| {
            let near = |f| significant(value_near(&curves.f, &values, f), 2);
            let (at_limit, at_current) = (near(limit), near(current));
            figure.alternative = format!(
                "{quantity} against fishing pressure: about {at_limit} at the limit of {limit:.3} a year, and about {at_current} at the {current:.3} of {recent}."
            );
            figure.y = Axis::from_zero(quantity, scaled(&values, 1.08));
            figure.layers = vec![
                Layer::upright(current, true, current < limit, &recent),
                Layer::upright(
                    limit,
                    false,
                    limit <= current,
                    format!("Limit{}", proxy_note(words.point)),
                ),
            ];
            against_f(figure, &curves.f, &values, tone)
        };
        let key = "Where yearly landings would settle under a steady fishing pressure, with recruits from the fitted curve.";
        let landings = self.figure("yield", "Long-run landings", key);
        let label = format!("Landings ({})", words.landings.unit);
        let key = "A young fish's expected lifetime spawning, as a share of what it would be with no fishing.";
        let spr = self.figure("spawning-potential", "Spawning left by fishing", key);
        Some([
            draw(landings, &label, scaled(&curves.landings, words.landings.factor), Tone::Fishing),
            draw(spr, "Spawning potential ratio (SPR, %)", scaled(&curves.spr, 100.0), Tone::Stock),
        ])
    }
}
