//! The ensemble's distributions, and whether it has enough trials.

use super::points::{points, scaled};
use crate::chart::{Axis, Column, Figure, Layer, Tone};
use crate::ensemble::{EnsembleSummary, Running};
use crate::presentation::{significant, stock_view::StockView, vocabulary::Scale};

impl StockView<'_> {
    /// Of the quantity `key`, whose value in the fit is `base`; `None` if it has no density.
    pub fn density(
        &self,
        ensemble: &EnsembleSummary,
        (key, label): (&str, &str),
        scale: &Scale,
        [base, median, low, high]: [f64; 4],
    ) -> Option<Figure> {
        let density = ensemble.densities.get(key).filter(|density| !density.x.is_empty())?;
        let (x, shape) = (scaled(&density.x, scale.factor), &density.density);
        let peak = shape.iter().copied().fold(0.0, f64::max);
        let heights: Vec<f64> = shape.iter().map(|height| 100.0 * height / peak).collect();
        let line = points(&x, &heights);
        let tone = if key.starts_with(['f', 'y']) { Tone::Fishing } else { Tone::Stock };
        let [shown, low, high] = [median, low, high].map(|value| significant(value, 3));
        let summary = format!("Median {shown}; 90% of refits lie between {low} and {high}.");
        let mut figure = self.figure(format!("density-{}", key.replace('_', "-")), label, &summary);
        figure.x = Axis::up_to(&scale.unit, x[x.len() - 1].max(base));
        figure.y = Axis::from_zero("How common (peak = 100)", [100.0]);
        figure.layers = vec![
            Layer::Band { low: points(&x, &vec![0.0; x.len()]), high: line.clone(), tone },
            Layer::upright(base, false, base <= median, "Fit"),
            Layer::upright(median, true, median < base, "Median"),
            Layer::Line { points: line.clone(), tone },
        ];
        let columns = vec![Column::new(&scale.unit, &x), Column::new("How common", &heights)];
        Some(Figure { alternative: summary, columns, rows_at: line, ..figure })
    }

    /// The answers as trials were added: the stock's in blue, and the fishery's in orange.
    pub fn settling(&self, ensemble: &EnsembleSummary) -> [Figure; 2] {
        let running = &ensemble.running;
        let kept: Vec<f64> = running.kept.iter().map(|&count| count as f64).collect();
        let draw = |id: &str, title, quantity, factor, lines: [(&str, &[f64]); 2]| {
            let key = "The answer as refits were added. Lines that have gone flat mean that there were enough.";
            let mut figure = self.figure(id, title, key);
            let lines = lines.map(|(name, values)| (name, scaled(values, factor)));
            figure.x = Axis::up_to("Refits kept", ensemble.kept as f64);
            let heights = lines.iter().flat_map(|line| scaled(&line.1, 1.1));
            figure.y = Axis::from_zero(quantity, heights);
            for ((name, values), tone) in lines.into_iter().zip([Tone::Stock, Tone::Fishing]) {
                let shown = |at: usize| significant(values[at], 2);
                let (half, last) = (shown(values.len() / 2), shown(values.len() - 1));
                figure.alternative += &format!("{name}: {half} halfway, and {last} at the end. ");
                let line = points(&kept, &values);
                figure.add_column(name, &line);
                let marker = Layer::marker(line[line.len() * 2 / 3], tone, false, name);
                figure.layers.extend([Layer::Line { points: line, tone }, marker]);
            }
            figure
        };
        let Running { p_overfished, p_overfishing, ssb_ratio_sd, f_ratio_sd, .. } = running;
        let chances = [("Overfished", &p_overfished[..]), ("Overfishing", p_overfishing)];
        let spreads = [("Spawning stock", &ssb_ratio_sd[..]), ("Fishing pressure", f_ratio_sd)];
        let spread = "Standard deviation of the ratio";
        [
            draw("settling-chances", "Have the chances settled?", "Chance (%)", 100.0, chances),
            draw("settling-spread", "Has the spread settled?", spread, 1.0, spreads),
        ]
    }
}
