//! The table of benchmarks.

use super::vocabulary::{Scale, Vocabulary, period, symbol};
use super::{Benchmark, Cell, Phrase, Section};
use crate::assessment::ReferencePoint;
use crate::benchmarks::REDUCED_PERCENTS;
use crate::results::Results;

/// Long-run landings are easily taken for a catch limit.
const LONG_RUN: &str = "Long-run landings are the average of a stock that has been rebuilt and has \
    settled. They are not what may be caught now: for next year's limits, see Catch limits.";
const LIGHTER: &str =
    "These too are for a rebuilt stock. None is an acceptable catch (ABC) for any year.";

pub fn sections(results: &Results, words: &Vocabulary) -> Vec<Section> {
    let row = |key: &str, label: Phrase, symbol: &str, scale: &Scale| {
        let value = results.benchmarks.get(key).filter(|value| value.is_finite())? * scale.factor;
        let error = results.benchmark_standard_errors.get(key).filter(|error| error.is_finite());
        let error = error.map(|error| Cell::significant(error * scale.factor, 2));
        Some(Benchmark::new(label, symbol, Cell::significant(value, 3), error, &scale.unit))
    };
    let &Vocabulary { point, ref ssb, ref biomass, ref landings, .. } = words;
    let level = |key, label: &str, term, quantity, scale| {
        row(key, Phrase::term(label, term), &symbol(quantity, point), scale)
    };
    let (rate, fish) = (&Scale::unchanged("per year"), &Scale::unchanged("thousand fish"));
    let (thousands, limit) = (&Scale { factor: 0.001, ..fish.clone() }, symbol("F", point));
    let (title, yield_term) = match point {
        ReferencePoint::Msy => {
            ("In the long run, at the maximum sustainable yield".to_owned(), "msy")
        }
        ReferencePoint::Spr(_) => {
            (format!("In the long run, at the fishing limit (the proxy {limit})"), "proxy")
        }
    };
    let has_discards = results.benchmarks["discards_reference"] > 0.0;
    let discards = |key, scale| level(key, "Long-run dead discards a year", "discards", "D", scale);
    let reference = vec![
        level("f_reference", "Fishing pressure limit", "f", "F", rate),
        level("ssb_reference", "Spawning stock target", "ssb", "SSB", ssb),
        row("msst", Phrase::term("Overfished below", "overfished"), "MSST", ssb),
        level("yield_reference", "Long-run landings a year", yield_term, "Y", landings),
        discards("discards_reference", landings).filter(|_| has_discards),
        discards("discard_numbers_reference", fish).filter(|_| has_discards),
        level("b_reference", "Long-run weight of all fish", "biomass", "B", biomass),
        level("r_reference", "Long-run young fish a year", "recruits", "R", thousands),
    ];
    let reduced = REDUCED_PERCENTS.iter().rev().map(|percent| {
        let label = Phrase::plain(format!("Long-run landings at {percent}% of the fishing limit"));
        row(&format!("yield_{percent}"), label, &format!("{percent}% of {limit}"), landings)
    });
    let current = format!("Fishing pressure in {}", period(results.levels.current_years));
    let mut comparisons = vec![
        row("ssb_unfished", Phrase::term("Unfished spawning stock", "ssb"), "SSB_F=0", ssb),
        row("f_current", Phrase::term(current, "f"), "F_current", rate),
    ];
    for &(other, _) in results.levels.points.iter().filter(|(other, _)| *other != point) {
        let label = match other {
            ReferencePoint::Msy => {
                Phrase::term("Pressure with the largest long-run landings", "msy")
            }
            ReferencePoint::Spr(spr) => {
                Phrase::term(format!("Pressure that leaves {spr}% of spawning"), "spr")
            }
        };
        comparisons.push(row(&format!("f_{}", other.key()), label, &symbol("F", other), rate));
    }
    let sections = [
        (title, Some(LONG_RUN), reference),
        ("In the long run, with lighter fishing".to_owned(), Some(LIGHTER), reduced.collect()),
        ("For comparison".to_owned(), None, comparisons),
    ];
    let filled = sections.map(|(title, note, rows)| Section {
        title,
        note: note.map(str::to_owned),
        rows: rows.into_iter().flatten().collect(),
    });
    filled.into_iter().filter(|section| !section.rows.is_empty()).collect()
}
