//! The table of benchmarks.

use super::summary::{Benchmark, Phrase, Section};
use super::table::Cell;
use super::vocabulary::{Scale, Vocabulary, period, symbol};
use crate::assessment::ReferencePoint;
use crate::benchmarks::REDUCED_PERCENTS;
use crate::results::Results;

pub fn sections(results: &Results, words: &Vocabulary) -> Vec<Section> {
    let row = |key: &str, label: Phrase, symbol: String, scale: &Scale| {
        let value = results.benchmarks.get(key).filter(|value| value.is_finite())? * scale.factor;
        let error = results.benchmark_standard_errors.get(key).filter(|error| error.is_finite());
        let error = error.map(|error| Cell::significant(error * scale.factor, 2));
        Some(Benchmark::new(label, &symbol, Cell::significant(value, 3), error, &scale.unit))
    };
    let (rate, point) = (Scale::unchanged("per year"), words.point);
    let thousands = Scale { factor: 0.001, ..Scale::unchanged("thousand fish") };
    let (title, yield_label) = match point {
        ReferencePoint::Msy => {
            ("At the maximum sustainable yield".to_owned(), Phrase::term("Yearly landings", "msy"))
        }
        ReferencePoint::Spr(_) => (
            format!("At the proxy {}", symbol("F", point)),
            Phrase::term("Yearly landings", "proxy"),
        ),
    };
    let has_discards = results.benchmarks["discards_reference"] > 0.0;
    let discards = |key, scale| {
        row(key, Phrase::term("Yearly dead discards", "discards"), symbol("D", point), scale)
            .filter(|_| has_discards)
    };
    let reference = vec![
        row("f_reference", Phrase::term("Fishing pressure limit", "f"), symbol("F", point), &rate),
        row(
            "ssb_reference",
            Phrase::term("Spawning stock target", "ssb"),
            symbol("SSB", point),
            &words.ssb,
        ),
        row("msst", Phrase::term("Overfished below", "overfished"), "MSST".to_owned(), &words.ssb),
        row("yield_reference", yield_label, symbol("Y", point), &words.landings),
        discards("discards_reference", &words.landings),
        discards("discard_numbers_reference", &Scale::unchanged("thousand fish")),
        row(
            "b_reference",
            Phrase::term("Total biomass", "biomass"),
            symbol("B", point),
            &words.biomass,
        ),
        row(
            "r_reference",
            Phrase::term("Yearly recruits", "recruits"),
            symbol("R", point),
            &thousands,
        ),
    ];
    let reduced = REDUCED_PERCENTS.iter().rev().map(|percent| {
        let label = Phrase::plain(format!("At {percent}% of the limit"));
        row(
            &format!("yield_{percent}"),
            label,
            format!("{percent}% of {}", symbol("F", point)),
            &words.landings,
        )
    });
    let current =
        Phrase::term(format!("Pressure in {}", period(results.levels.current_years)), "f");
    let others =
        results.levels.points.iter().filter(|(other, _)| *other != point).map(|&(other, _)| {
            let label = match other {
                ReferencePoint::Msy => Phrase::term("Giving the largest yield", "msy"),
                ReferencePoint::Spr(percent) => {
                    Phrase::term(format!("Leaving {percent}% of spawning"), "spr")
                }
            };
            row(&format!("f_{}", other.key()), label, symbol("F", other), &rate)
        });
    let comparisons = [
        row(
            "ssb_unfished",
            Phrase::term("Unfished spawning stock", "ssb"),
            "SSB_F=0".to_owned(),
            &words.ssb,
        ),
        row("f_current", current, "F_current".to_owned(), &rate),
    ];
    let sections = [
        (title, reference),
        ("Yearly landings with a safety margin".to_owned(), reduced.collect()),
        ("For comparison".to_owned(), comparisons.into_iter().chain(others).collect()),
    ];
    let filled =
        sections.map(|(title, rows)| Section { title, rows: rows.into_iter().flatten().collect() });
    filled.into_iter().filter(|section| !section.rows.is_empty()).collect()
}
