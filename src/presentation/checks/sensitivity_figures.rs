//! The sensitivity runs over time, and on the phase plot.

use super::wording::{Wording, overlay, plural, yearly};
use crate::chart::{Axis, Column, Figure, Layer, Point, Tone};
use crate::diagnostics::{RunSeries, RunStatus, SensitivityRun};

pub fn figures(wording: &Wording, runs: &[SensitivityRun]) -> Vec<Figure> {
    let Some(base) = &wording.base.status else { return Vec::new() };
    if runs.iter().all(|run| run.status().is_none()) {
        return Vec::new();
    }
    // No chart has more runs than there are colours.
    let size = runs.len().div_ceil(runs.len().div_ceil(Tone::SERIES));
    let groups = runs.chunks(size).enumerate();
    let groups = groups.filter(|(_, group)| group.iter().any(|run| run.status().is_some()));
    let over_time = groups.flat_map(|(index, group)| {
        let (first, last) = (index * size + 1, index * size + group.len());
        let is_split = size < runs.len();
        let part = if is_split { &format!("runs {first} to {last}") } else { "each run" };
        over_time(wording, group, index + 1, part)
    });
    std::iter::once(phase(wording, base, runs)).chain(over_time).collect()
}

fn over_time(wording: &Wording, runs: &[SensitivityRun], number: usize, part: &str) -> [Figure; 2] {
    let draw =
        |id: &str, subject: &str, label: String, layers, column: fn(&RunSeries) -> &[f64]| {
            let line = |series: &RunSeries| yearly(&series.year, column(series), 1.0);
            let lines = runs.iter().enumerate().filter_map(|(index, run)| {
                let series = &run.attempt.run().filter(|run| run.status.is_some())?.series;
                Some((run.name.to_owned(), Tone::Series(index), line(series)))
            });
            let key =
                "Each run is measured against its own benchmarks. The dashes are the base fit.";
            let id = format!("sensitivity-{id}-{number}");
            let figure =
                Figure { layers, ..wording.figure(id, format!("{subject} in {part}"), key) };
            overlay(figure, &label, line(&wording.base.series), lines.collect())
        };
    let stock = format!("Times the target ({})", wording.words.ssb_ratio_symbol());
    let fishing = format!("Times the limit ({})", wording.words.f_ratio_symbol());
    let overfished = Layer::level(wording.threshold(), true, "Overfished below");
    let levels = vec![overfished, Layer::level(1.0, false, "Target")];
    let limit = vec![Layer::level(1.0, false, "Overfishing above")];
    [
        draw("ssb", "Spawning stock", stock, levels, |series| &series.ssb_ratio),
        draw("f", "Fishing pressure", fishing, limit, |series| &series.f_ratio),
    ]
}

/// A run's code, such as `S3`, if its name starts with one.
fn short_name(name: &str) -> &str {
    let code =
        name.split_whitespace().next().filter(|word| word.ends_with(|c: char| c.is_ascii_digit()));
    code.unwrap_or(name)
}

fn phase(wording: &Wording, base: &RunStatus, runs: &[SensitivityRun]) -> Figure {
    let placed = runs.iter().filter_map(|run| Some((run.name, run.status()?)));
    let placed: Vec<(&str, &RunStatus)> = placed.chain([("Base fit", base)]).collect();
    let points: Vec<Point> =
        placed.iter().map(|(_, status)| (status.ssb_ratio, status.f_ratio)).collect();
    let (across, up): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
    let (ssb, f) = (wording.words.ssb_ratio_symbol(), wording.words.f_ratio_symbol());
    let reach =
        |values: &[f64]| values.iter().fold(1.2, |reach: f64, value| reach.max(1.08 * value));
    let x = Axis::from_zero(format!("Spawning stock ({ssb})"), [reach(&across)]);
    let y = Axis::from_zero(format!("Fishing pressure ({f})"), [reach(&up)]);
    let threshold = wording.threshold();
    let mut layers = Layer::quadrants(&x, &y, threshold).to_vec();
    layers.extend([
        Layer::upright(1.0, false, false, "Target"),
        Layer::upright(threshold, true, true, "Overfished"),
        Layer::level(1.0, false, "Overfishing above"),
    ]);
    let last = placed.len() - 1;
    layers.extend(placed.iter().zip(&points).enumerate().map(|(index, ((name, _), &at))| {
        let tone = if index == last { Tone::Ink } else { Tone::Stock };
        Layer::marker(at, tone, index == last, short_name(name))
    }));
    let same = placed[..last].iter().filter(|(_, status)| status.has_verdicts_of(base)).count();
    let key = "Each dot is one run's status, and the large one is the base fit's. The blue ground \
               is neither overfished nor overfishing.";
    Figure {
        alternative: format!("Of {}, {same} give the base fit's status.", plural(last, "run")),
        x,
        y,
        layers,
        columns: vec![Column::new(ssb, &across), Column::new(f, &up)],
        rows_at: points,
        row_names: placed.iter().map(|(name, _)| (*name).to_owned()).collect(),
        ..wording.figure("sensitivity-phase", "Status in each run", key)
    }
}
