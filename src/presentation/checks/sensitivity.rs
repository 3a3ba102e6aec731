//! The sensitivity runs' chapter.

use super::sensitivity_figures::figures;
use super::wording::{Wording, against, listed, long_status, plural, remarks};
use crate::diagnostics::{Attempt, Run, RunStatus, SensitivitySet, StatusSpread};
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
    let source = match found.are_defaults {
        true => " The stock has no sensitivities.csv, so these are Otolith's usual runs.",
        false => "",
    };
    let about = format!("Each run changes an assumption or some data, and fits again.{source}");
    let mut chapter = wording.chapter("Sensitivity runs", about, rule, || finding(wording, found));
    chapter.warnings.clone_from(&found.warnings);
    for run in &found.sensitivities {
        chapter.warnings.extend(remarks(run.name, run.attempt));
    }
    let runs = found.sensitivities.iter().map(|run| (run.name, run.attempt, &run.published));
    let base = ("Base fit", Attempt::Done(wording.base), &found.published);
    let entries: Vec<Entry> = std::iter::once(base).chain(runs).collect();
    if found.runs.finished > 0 {
        chapter.tables.push(results(wording, &entries));
        let others =
            found.published_only.iter().map(|(name, figures)| (*name, Attempt::Waiting, figures));
        let all: Vec<Entry> = entries.iter().copied().chain(others).collect();
        chapter.tables.extend(beside_published(wording, &all));
    }
    if !found.sensitivities.is_empty() {
        let rows = found.sensitivities.iter().map(|run| vec![run.name, &run.changes]);
        chapter.tables.push(Table::new("What each run changes", ["Run", "Changes"], rows).prose());
    }
    chapter.figures = figures(wording, &found.sensitivities);
    chapter
}

fn finding(wording: &Wording, found: &SensitivitySet) -> String {
    let Some((spread, base)) = found.spread(wording.base).zip(wording.base.status.as_ref()) else {
        return match found.runs.planned {
            0 => "The table of runs could not be read.".to_owned(),
            _ => "Without a reference point, there is no status to compare.".to_owned(),
        };
    };
    let StatusSpread { count, dissenting, ssb_ratios, f_ratios, .. } = spread;
    let (status, planned) = (long_status(base), plural(found.runs.planned, "run"));
    let opening = match dissenting.len() {
        0 => format!("The stock is {status} in the base fit, and in {count} of {planned}"),
        others => format!(
            "The base fit finds the stock {status}, but the status changes in {others} of {}: {}",
            plural(count, "run"),
            listed(dissenting)
        ),
    };
    let [ssb_low, ssb_high] = ssb_ratios.map(|ratio| wording.ssb_ratio(ratio));
    let [f_low, f_high] = f_ratios.map(|ratio| against(ratio, &[1.0]));
    format!(
        "{opening}. Spawning stock ranges from {ssb_low} to {ssb_high} times its target, and \
         fishing pressure from {f_low} to {f_high} times its limit."
    )
}

fn headings(wording: &Wording) -> [String; 5] {
    let words = &wording.words;
    [
        format!("{} (per year)", symbol("F", words.point)),
        format!("{} ({})", symbol("SSB", words.point), words.ssb.unit),
        format!("{} ({})", symbol("Y", words.point), words.landings.unit),
        words.ssb_ratio_symbol(),
        words.f_ratio_symbol(),
    ]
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
        let curve = [
            run.and_then(|run| run.steepness).map(|steepness| Cell::decimals(steepness, 2)),
            run.map(|run| Cell::significant(run.r0 / 1000.0, 3)),
        ];
        (std::iter::once(name.into()).chain(levels.chain(curve).map(Cell::from)).collect(), attempt)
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
