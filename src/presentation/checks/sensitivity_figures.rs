//! The sensitivity runs over time, and on the phase plot.

use super::teller::{Teller, level, overlay, plural, yearly};
use crate::chart::{Axis, Column, Figure, Layer, Point, Tone};
use crate::diagnostics::{Course, SensitivityRun, Standing};
use crate::presentation::figures::upright;

pub fn figures(teller: &Teller, runs: &[SensitivityRun]) -> Vec<Figure> {
    let Some(base) = &teller.base.status else { return Vec::new() };
    if runs.iter().all(|run| status(run).is_none()) {
        return Vec::new();
    }
    // No chart has more runs than there are colours.
    let size = runs.len().div_ceil(runs.len().div_ceil(Tone::SERIES));
    let groups = runs.chunks(size).enumerate();
    let groups = groups.filter(|(_, group)| group.iter().any(|run| status(run).is_some()));
    let over_time = groups.flat_map(|(index, group)| {
        let (first, last) = (index * size + 1, index * size + group.len());
        let part = if size < runs.len() {
            format!("runs {first} to {last}")
        } else {
            "each run".to_owned()
        };
        over_time(teller, group, index + 1, &part)
    });
    std::iter::once(phase(teller, base, runs)).chain(over_time).collect()
}

fn status<'a>(run: &SensitivityRun<'a>) -> Option<&'a Standing> {
    run.attempt.run()?.status.as_ref()
}

fn over_time(teller: &Teller, runs: &[SensitivityRun], number: usize, part: &str) -> [Figure; 2] {
    let draw = |id: &str, subject: &str, label: String, layers, column: fn(&Course) -> &[f64]| {
        let line = |series: &Course| yearly(&series.year, column(series), 1.0);
        let lines = runs.iter().enumerate().filter_map(|(index, run)| {
            let series = &run.attempt.run().filter(|run| run.status.is_some())?.series;
            Some((run.name.to_owned(), Tone::Series(index), line(series)))
        });
        let key = "Each run is measured against its own benchmarks. The dashes are the base fit.";
        let id = format!("sensitivity-{id}-{number}");
        let mut figure =
            Figure { layers, ..teller.figure(id, format!("{subject} in {part}"), key) };
        overlay(&mut figure, &label, line(&teller.base.series), lines.collect());
        figure
    };
    let words = &teller.words;
    [
        draw(
            "ssb",
            "Spawning stock",
            format!("Times the target ({})", words.ssb_ratio_symbol()),
            vec![level(teller.threshold, true, "Overfished below"), level(1.0, false, "Target")],
            |series| &series.ssb_ratio,
        ),
        draw(
            "f",
            "Fishing pressure",
            format!("Times the limit ({})", words.f_ratio_symbol()),
            vec![level(1.0, false, "Overfishing above")],
            |series| &series.f_ratio,
        ),
    ]
}

/// A run's code, such as `S3`, if its name starts with one.
fn short_name(name: &str) -> String {
    let code =
        name.split_whitespace().next().filter(|word| word.ends_with(|c: char| c.is_ascii_digit()));
    code.unwrap_or(name).to_owned()
}

fn phase(teller: &Teller, base: &Standing, runs: &[SensitivityRun]) -> Figure {
    let placed = runs.iter().filter_map(|run| Some((run.name, status(run)?)));
    let placed: Vec<(&str, &Standing)> = placed.chain([("Base fit", base)]).collect();
    let points: Vec<Point> =
        placed.iter().map(|(_, status)| (status.ssb_ratio, status.f_ratio)).collect();
    let (across, up): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
    let (ssb, f) = (teller.words.ssb_ratio_symbol(), teller.words.f_ratio_symbol());
    let reach =
        |values: &[f64]| values.iter().fold(1.2, |reach: f64, value| reach.max(1.08 * value));
    let x = Axis::from_zero(format!("Spawning stock ({ssb})"), [reach(&across)]);
    let y = Axis::from_zero(format!("Fishing pressure ({f})"), [reach(&up)]);
    let threshold = teller.threshold;
    let mut layers = vec![
        Layer::Region { corner: (0.0, y.to), opposite: (threshold, 0.0), tone: Tone::Fishing },
        Layer::Region { corner: (0.0, y.to), opposite: (x.to, 1.0), tone: Tone::Fishing },
        Layer::Region { corner: (x.to, 0.0), opposite: (threshold, 1.0), tone: Tone::Stock },
        upright(1.0, false, false, "Target"),
        upright(threshold, true, true, "Overfished"),
        level(1.0, false, "Overfishing above"),
    ];
    let last = placed.len() - 1;
    layers.extend(placed.iter().zip(&points).enumerate().map(|(index, ((name, _), &at))| {
        let tone = if index == last { Tone::Ink } else { Tone::Stock };
        Layer::Marker { at, tone, is_strong: index == last, label: short_name(name) }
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
        ..teller.figure("sensitivity-phase", "Status in each run", key)
    }
}
