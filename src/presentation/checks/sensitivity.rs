//! The sensitivity runs' chapter.

use super::wording::{Wording, against, listed, long_status, overlay, plural, remarks};
use crate::chart::{Axis, Column, Figure, Layer, Point, Tone};
use crate::diagnostics::{Attempt, Run, RunSeries, RunStatus, SensitivityRun, SensitivitySet};
use crate::presentation::figures::{phase_rules, yearly};
use crate::presentation::vocabulary::{Scale, symbol};
use crate::presentation::{Cell, Chapter, Format, Table};
use indexmap::IndexMap;

type Field = fn(&RunStatus) -> f64;
/// Under their names in `published.csv`.
const QUANTITIES: [(&str, Field); 5] = [
    ("f_reference", |status| status.f_reference),
    ("ssb_reference", |status| status.ssb_reference),
    ("yield_reference", |status| status.yield_reference),
    ("ssb_ratio", |status| status.ssb_ratio),
    ("f_ratio", |status| status.f_ratio),
];

/// A row of a table: the base fit or a run, with its published figures.
type Entry<'a> = (&'a str, Attempt<'a>, &'a IndexMap<&'static str, f64>);

pub fn chapter(wording: &Wording, found: &SensitivitySet) -> Chapter {
    let rule = "It passes if every run gives the base fit's status, which is how SEDAR 71 (section \
                4.12) reads its runs. It fails if more than half give another, a threshold of \
                Otolith's own. The runs are not all equally likely.";
    let usual = " The stock has no sensitivities.csv, so these are Otolith's usual runs.";
    let source = if found.are_defaults { usual } else { "" };
    let about = format!("Each run changes an assumption or some data, and fits again.{source}");
    let mut chapter = wording.chapter("Sensitivity runs", about, rule, || finding(wording, found));
    let noted = found.sensitivities.iter().flat_map(|run| remarks(run.name, run.attempt));
    chapter.warnings = found.warnings.iter().cloned().chain(noted).collect();
    let runs = found.sensitivities.iter().map(|run| (run.name, run.attempt, &run.published));
    let base = ("Base fit", Attempt::Done(wording.base), &found.published);
    let mut entries: Vec<Entry> = std::iter::once(base).chain(runs).collect();
    if found.runs.finished > 0 {
        chapter.tables.push(results(wording, &entries));
        let others = found.published_only.iter();
        entries.extend(others.map(|(name, figures)| (*name, Attempt::Waiting, figures)));
        chapter.tables.extend(beside_published(wording, &entries));
    }
    if !found.sensitivities.is_empty() {
        let rows = found.sensitivities.iter().map(|run| vec![run.name, &run.changes]);
        chapter.tables.push(Table::new("What each run changes", ["Run", "Changes"], rows).prose());
    }
    chapter.figures = figures(wording, &found.sensitivities).unwrap_or_default();
    chapter
}

fn finding(wording: &Wording, found: &SensitivitySet) -> String {
    let Some((spread, base)) = found.spread(wording.base).zip(wording.base.status.as_ref()) else {
        return match found.runs.planned {
            0 => "The table of runs could not be read.".to_owned(),
            _ => "Without a reference point, there is no status to compare.".to_owned(),
        };
    };
    let (count, status) = (spread.count, long_status(base));
    let [planned, judged] = [found.runs.planned, count].map(|runs| plural(runs, "run"));
    let opening = match (spread.dissenting.len(), listed(spread.dissenting)) {
        (0, _) => format!("The stock is {status} in the base fit, and in {count} of {planned}"),
        (others, names) => format!(
            "The base fit finds the stock {status}, but the status changes in {others} of {judged}: {names}"
        ),
    };
    let [ssb_low, ssb_high] = spread.ssb_ratios.map(|ratio| wording.ssb_ratio(ratio));
    let [f_low, f_high] = spread.f_ratios.map(|ratio| against(ratio, &[1.0]));
    format!(
        "{opening}. Spawning stock ranges from {ssb_low} to {ssb_high} times its target, and \
         fishing pressure from {f_low} to {f_high} times its limit."
    )
}

fn headings(wording: &Wording) -> [String; 5] {
    let (words, [ssb_ratio, f_ratio]) = (wording.words, wording.symbols());
    let levels = [("F", "per year"), ("SSB", &words.ssb.unit), ("Y", &words.landings.unit)];
    let [f, ssb, landings] =
        levels.map(|(of, unit)| format!("{} ({unit})", symbol(of, words.point)));
    [f, ssb, landings, ssb_ratio, f_ratio]
}

/// A run that has units of its own, such as eggs, shows them.
fn shown(wording: &Wording, run: &Run, quantity: &str, value: f64) -> Cell {
    let (words, base) = (wording.words, wording.base);
    let scaled = |scale: &Scale, unit: &str, base_unit: &str| match unit == base_unit {
        true => Cell::significant(value * scale.factor, 4),
        false => Cell::Qualified(value, Format::Significant(3), unit.to_owned()),
    };
    match quantity {
        "f_reference" => Cell::significant(value, 3),
        "ssb_reference" => scaled(&words.ssb, &run.ssb_unit, &base.ssb_unit),
        "yield_reference" => scaled(&words.landings, &run.yield_unit, &base.yield_unit),
        "ssb_ratio" => wording.ssb_ratio(value),
        _ => against(value, &[1.0]),
    }
}

fn results(wording: &Wording, entries: &[Entry]) -> Table {
    let rows = entries.iter().map(|&(name, attempt, _)| {
        let run = attempt.run();
        let levels = QUANTITIES[..3].iter().map(|(quantity, field)| {
            Some(shown(wording, run?, quantity, field(run?.status.as_ref()?)))
        });
        let steepness = run.and_then(|run| run.steepness).map(|value| Cell::decimals(value, 2));
        let cells = levels.chain([steepness, run.map(|run| Cell::significant(run.r0 / 1000.0, 3))]);
        (std::iter::once(name.into()).chain(cells.map(Cell::from)).collect(), attempt)
    });
    let [f, ssb, landings, ..] = &headings(wording);
    let header = ["Run", f, ssb, landings, "Steepness", "R0 (thousands)"];
    wording.status_table("Benchmarks and status in each run", &header, rows)
}

fn beside_published(wording: &Wording, entries: &[Entry]) -> Option<Table> {
    let is_published = |entry: &&Entry| QUANTITIES.iter().any(|(key, _)| entry.2.contains_key(key));
    entries[1..].iter().find(is_published)?;
    let rows = entries.iter().filter(is_published).map(|&(name, attempt, published)| {
        let run = attempt.run().unwrap_or(wording.base);
        let status = attempt.run().and_then(|run| run.status.as_ref());
        let pairs = QUANTITIES.iter().flat_map(|(quantity, field)| {
            let values = [status.map(field), published.get(quantity).copied()];
            values.map(|value| value.map(|value| shown(wording, run, quantity, value)))
        });
        std::iter::once(name.into()).chain(pairs.map(Cell::from)).collect()
    });
    let pairs = headings(wording).into_iter().flat_map(|ours| [ours, "Published".to_owned()]);
    let header = std::iter::once("Run".to_owned()).chain(pairs);
    Some(Table::new("Otolith's figures, each followed by the report's", header, rows))
}

fn figures(wording: &Wording, runs: &[SensitivityRun]) -> Option<Vec<Figure>> {
    let has_status = |runs: &[SensitivityRun]| runs.iter().any(|run| run.status().is_some());
    let base = wording.base.status.as_ref().filter(|_| has_status(runs))?;
    // No chart has more runs than there are colours.
    let size = runs.len().div_ceil(runs.len().div_ceil(Tone::SERIES));
    let groups = runs.chunks(size).enumerate().filter(|(_, group)| has_status(group));
    let over_time = groups.flat_map(|(index, group)| {
        let (first, last) = (index * size + 1, index * size + group.len());
        let part = if size < runs.len() { &format!("runs {first} to {last}") } else { "each run" };
        over_time(wording, group, index + 1, part)
    });
    Some(std::iter::once(phase(wording, base, runs)).chain(over_time).collect())
}

fn over_time(wording: &Wording, runs: &[SensitivityRun], number: usize, part: &str) -> [Figure; 2] {
    let key = "Each run is measured against its own benchmarks. The dashes are the base fit.";
    let draw = |id, subject, label: String, layers, column: fn(&RunSeries) -> &[f64]| {
        let line = |series: &RunSeries| yearly(&series.year, column(series), 1.0);
        let lines = runs.iter().enumerate().filter_map(|(index, run)| {
            let series = &run.attempt.run().filter(|run| run.status.is_some())?.series;
            Some((run.name.to_owned(), Tone::Series(index), line(series)))
        });
        let (id, title) = (format!("sensitivity-{id}-{number}"), format!("{subject} in {part}"));
        let figure = Figure { layers, ..wording.figure(id, title, key) };
        overlay(figure, &label, line(&wording.base.series), lines.collect())
    };
    let [ssb, f] = wording.symbols();
    let (stock, fishing) = (format!("Times the target ({ssb})"), format!("Times the limit ({f})"));
    let (levels, limit) = (Layer::stock_levels(wording.threshold()), Layer::fishing_limit());
    [
        draw("ssb", "Spawning stock", stock, levels, |series| &series.ssb_ratio),
        draw("f", "Fishing pressure", fishing, vec![limit], |series| &series.f_ratio),
    ]
}

/// A run's code, such as `S3`, if its name starts with one.
fn short_name(name: &str) -> &str {
    let is_code = |word: &&str| word.ends_with(|last: char| last.is_ascii_digit());
    name.split_whitespace().next().filter(is_code).unwrap_or(name)
}

fn phase(wording: &Wording, base: &RunStatus, runs: &[SensitivityRun]) -> Figure {
    let placed = runs.iter().filter_map(|run| Some((run.name, run.status()?)));
    let placed: Vec<(&str, &RunStatus)> = placed.chain([("Base fit", base)]).collect();
    let rows_at: Vec<Point> = placed.iter().map(|(_, at)| (at.ssb_ratio, at.f_ratio)).collect();
    let (across, up): (Vec<f64>, Vec<f64>) = rows_at.iter().copied().unzip();
    let ([ssb, f], threshold, last) = (wording.symbols(), wording.threshold(), placed.len() - 1);
    let reach = |values: &[f64]| values.iter().map(|value| 1.08 * value).fold(1.2, f64::max);
    let x = Axis::from_zero(format!("Spawning stock ({ssb})"), [reach(&across)]);
    let y = Axis::from_zero(format!("Fishing pressure ({f})"), [reach(&up)]);
    let mut layers = [Layer::quadrants(&x, &y, threshold), phase_rules(threshold)].concat();
    layers.extend(placed.iter().zip(&rows_at).enumerate().map(|(index, ((name, _), &at))| {
        let tone = if index == last { Tone::Ink } else { Tone::Stock };
        Layer::marker(at, tone, index == last, short_name(name))
    }));
    let same = placed[..last].iter().filter(|(_, status)| status.has_verdicts_of(base)).count();
    let alternative = format!("Of {}, {same} give the base fit's status.", plural(last, "run"));
    let key = "Each dot is one run's status, and the large one is the base fit's. The blue ground \
               is neither overfished nor overfishing.";
    let figure = wording.figure("sensitivity-phase", "Status in each run", key);
    let columns = vec![Column::new(ssb, &across), Column::new(f, &up)];
    let row_names = placed.iter().map(|(name, _)| (*name).to_owned()).collect();
    Figure { alternative, x, y, layers, columns, rows_at, row_names, ..figure }
}
