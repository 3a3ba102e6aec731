//! The sensitivity runs' chapter.

use super::sensitivity_figures::figures;
use super::teller::{Teller, against, judged, listed, long_status, plural, remarks};
use crate::diagnostics::{Attempt, Check, Run, SensitivitySet, Standing};
use crate::presentation::vocabulary::{Scale, symbol};
use crate::presentation::{Chapter, Grade, Table, significant};
use indexmap::IndexMap;

type Field = fn(&Standing) -> f64;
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

pub fn chapter(teller: &Teller, found: &SensitivitySet) -> Chapter {
    let rule = "It passes if every run gives the base fit's status, which is how SEDAR 71 (section \
                4.12) reads its runs. It fails if more than half give another, a threshold of \
                Otolith's own. The runs are not all equally likely.";
    let name = (Check::Sensitivity, "Sensitivity runs");
    let mut chapter = judged(name, (found.runs, 1.0), rule.to_owned(), || judge(teller, found));
    let source = match found.are_defaults {
        true => " The stock has no sensitivities.csv, so these are Otolith's usual runs.",
        false => "",
    };
    chapter
        .paragraphs
        .push(format!("Each run changes an assumption or some data, and fits again.{source}"));
    chapter.warnings.clone_from(&found.warnings);
    for run in &found.sensitivities {
        chapter.warnings.extend(remarks(run.name, run.attempt));
    }
    let runs = found.sensitivities.iter().map(|run| (run.name, run.attempt, &run.published));
    let base = ("Base fit", Attempt::Done(teller.base), &found.published);
    let entries: Vec<Entry> = std::iter::once(base).chain(runs).collect();
    if found.runs.finished > 0 {
        chapter.tables.push(results(teller, &entries));
        let others =
            found.published_only.iter().map(|(name, figures)| (*name, Attempt::Waiting, figures));
        let all: Vec<Entry> = entries.iter().copied().chain(others).collect();
        chapter.tables.extend(beside_published(teller, &all));
    }
    if !found.sensitivities.is_empty() {
        let rows =
            found.sensitivities.iter().map(|run| vec![run.name.to_owned(), run.changes.clone()]);
        let changes = Table::new("What each run changes", ["Run", "Changes"], rows);
        chapter.tables.push(Table { is_prose: true, ..changes });
    }
    chapter.figures = figures(teller, &found.sensitivities);
    chapter
}

fn judge(teller: &Teller, found: &SensitivitySet) -> (Grade, String) {
    let runs = found.sensitivities.iter();
    let runs: Vec<(&str, &Standing)> =
        runs.filter_map(|run| Some((run.name, run.attempt.run()?.status.as_ref()?))).collect();
    let Some(base) = teller.base.status.as_ref().filter(|_| !runs.is_empty()) else {
        let cause = match found.runs.planned {
            0 => "The table of runs could not be read.",
            _ => "Without a reference point, there is no status to compare.",
        };
        return (Grade::Open, cause.to_owned());
    };
    let others: Vec<&str> =
        runs.iter().filter(|(_, status)| !status.has_verdicts_of(base)).map(|run| run.0).collect();
    let span = |field: Field, limits: &[f64]| {
        let values = || runs.iter().map(|(_, status)| field(status));
        let (low, high) = (values().fold(f64::INFINITY, f64::min), values().fold(0.0, f64::max));
        format!("from {} to {}", against(low, limits), against(high, limits))
    };
    let spans = format!(
        "Spawning stock ranges {} times its target, and fishing pressure {} times its limit.",
        span(|status| status.ssb_ratio, &[teller.threshold, 1.0]),
        span(|status| status.f_ratio, &[1.0])
    );
    let (status, count) = (long_status(base), plural(runs.len(), "run"));
    if others.is_empty() {
        let is_whole = runs.len() == found.runs.converged();
        let grade = if is_whole { Grade::Passed } else { Grade::Caution };
        return (
            grade,
            format!(
                "The stock is {status} in the base fit, and in {} of {}. {spans}",
                runs.len(),
                plural(found.runs.planned, "run")
            ),
        );
    }
    let finding = format!(
        "The base fit finds the stock {status}, but the status changes in {} of {count}: {}. {spans}",
        others.len(),
        listed(&others)
    );
    (if 2 * others.len() > runs.len() { Grade::Failed } else { Grade::Caution }, finding)
}

fn headings(teller: &Teller) -> [String; 5] {
    let words = &teller.words;
    [
        format!("{} (per year)", symbol("F", words.point)),
        format!("{} ({})", symbol("SSB", words.point), words.ssb.unit),
        format!("{} ({})", symbol("Y", words.point), words.landings.unit),
        words.ssb_ratio_symbol(),
        words.f_ratio_symbol(),
    ]
}

/// A run that has units of its own, such as eggs, shows them.
fn shown(teller: &Teller, run: &Run, quantity: &str, value: f64) -> String {
    let scaled = |scale: &Scale, unit: &str, base_unit: &str| match unit == base_unit {
        true => significant(value * scale.factor, 4),
        false => format!("{} {unit}", significant(value, 3)),
    };
    match quantity {
        "f_reference" => significant(value, 3),
        "ssb_reference" => scaled(&teller.words.ssb, &run.ssb_unit, &teller.base.ssb_unit),
        "yield_reference" => {
            scaled(&teller.words.landings, &run.yield_unit, &teller.base.yield_unit)
        }
        "ssb_ratio" => against(value, &[teller.threshold, 1.0]),
        _ => against(value, &[1.0]),
    }
}

fn results(teller: &Teller, entries: &[Entry]) -> Table {
    let rows = entries.iter().map(|&(name, attempt, _)| {
        let run = attempt.run();
        let levels = QUANTITIES[..3].iter().map(|(quantity, field)| {
            run.and_then(|run| Some(shown(teller, run, quantity, field(run.status.as_ref()?))))
        });
        let curve = [
            run.and_then(|run| run.steepness).map(|steepness| format!("{steepness:.2}")),
            run.map(|run| significant(run.r0 / 1000.0, 3)),
        ];
        let numbers = levels.chain(curve).map(Option::unwrap_or_default);
        std::iter::once(name.to_owned())
            .chain(numbers)
            .chain(teller.status_cells(attempt))
            .collect()
    });
    let header = std::iter::once("Run".to_owned())
        .chain(headings(teller).into_iter().take(3))
        .chain(["Steepness", "R0 (thousands)"].map(str::to_owned))
        .chain(teller.status_header());
    Table::new("Benchmarks and status in each run", header, rows)
}

fn beside_published(teller: &Teller, entries: &[Entry]) -> Option<Table> {
    let is_published = |entry: &&Entry| QUANTITIES.iter().any(|(key, _)| entry.2.contains_key(key));
    entries[1..].iter().find(is_published)?;
    let rows = entries.iter().filter(is_published).map(|&(name, attempt, published)| {
        let pairs = QUANTITIES.iter().flat_map(|(quantity, field)| {
            let (run, status) = (attempt.run(), attempt.run().and_then(|run| run.status.as_ref()));
            let values = [status.map(field), published.get(quantity).copied()];
            values.map(|value| {
                value.map(|value| shown(teller, run.unwrap_or(teller.base), quantity, value))
            })
        });
        std::iter::once(name.to_owned()).chain(pairs.map(Option::unwrap_or_default)).collect()
    });
    let pairs = headings(teller).into_iter().flat_map(|ours| [ours, "Published".to_owned()]);
    let header = std::iter::once("Run".to_owned()).chain(pairs);
    Some(Table::new("Otolith's figures, each followed by the report's", header, rows))
}
