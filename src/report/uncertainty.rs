//! The ensemble in words, and its table.

use super::Passage;
use super::format::{chance, count, significant};
use super::vocabulary::{Scale, Vocabulary};
use crate::ensemble::{EnsembleSummary, Spread};
use crate::results::Results;

/// A benchmark or a ratio, in the base fit and across the ensemble.
pub(super) struct Quantity {
    pub key: &'static str,
    pub label: String,
    pub scale: Scale,
    pub base: f64,
    pub spread: Spread,
}

pub(super) fn quantities(
    ensemble: &EnsembleSummary,
    results: &Results,
    words: &Vocabulary,
) -> Vec<Quantity> {
    let Some(status) = results.status.as_ref().filter(|_| ensemble.kept > 0) else {
        return Vec::new();
    };
    let ratios = [
        (
            "ssb_ratio",
            "Spawning stock status",
            words.ssb_ratio_symbol(),
            status.ssb_ratio,
            ensemble.status.ssb_ratio,
        ),
        (
            "f_ratio",
            "Fishing pressure status",
            words.f_ratio_symbol(),
            status.f_ratio,
            ensemble.status.f_ratio,
        ),
    ]
    .map(|(key, label, symbol, base, spread)| Quantity {
        key,
        label: label.to_owned(),
        scale: Scale::unchanged(&symbol),
        base,
        spread,
    });
    let levels = [
        ("f_reference", "Fishing pressure limit", Scale::unchanged("per year")),
        ("ssb_reference", "Spawning stock target", words.ssb.clone()),
        ("yield_reference", "Landings at the limit", words.landings.clone()),
        ("b_reference", "Biomass at the limit", words.biomass.clone()),
        ("msst", "Overfished below", words.ssb.clone()),
        (
            "r_reference",
            "Recruits at the limit",
            Scale { factor: 0.001, ..Scale::unchanged("thousand fish") },
        ),
    ]
    .map(|(key, label, scale)| Quantity {
        key,
        label: label.to_owned(),
        scale,
        base: results.benchmarks[key],
        spread: ensemble.benchmarks[key],
    });
    ratios.into_iter().chain(levels).collect()
}

/// `removals.a.1990-1999 removals.b` reads "removals (a, 1990-1999) with removals (b)".
fn in_words(quantities: &str) -> String {
    let each =
        quantities.split(' ').map(|name| name.replace("initial_f", "initial F").replace('_', " "));
    let each = each.map(|name| match name.split_once('.') {
        Some(("recruitment", part)) => part.to_owned(),
        Some((kind, parts)) => format!("{kind} ({})", parts.replace('.', ", ")),
        None => name,
    });
    each.collect::<Vec<_>>().join(" with ")
}

/// The 95% sampling error of the least certain chance; for chances near 0 or 1, the rule of three.
pub(super) fn luck(ensemble: &EnsembleSummary) -> String {
    let (status, kept) = (&ensemble.status, ensemble.kept as f64);
    let errors = [status.p_overfished, status.p_below_reference, status.p_overfishing]
        .map(|share| 1.96 * (share * (1.0 - share) / kept).sqrt());
    let worst = errors.into_iter().fold(3.0 / kept, f64::max).min(1.0);
    format!(
        "With this many refits, a chance may be off by about {:.0} in 100.",
        (100.0 * worst).ceil()
    )
}

pub(super) fn passage(
    ensemble: &EnsembleSummary,
    results: &Results,
    words: &Vocabulary,
) -> Passage {
    let drawn: Vec<String> = ensemble.draws.keys().map(|names| in_words(names)).collect();
    let drawn =
        if drawn.is_empty() { String::new() } else { format!(", and of {}", drawn.join(", ")) };
    let mut method = format!(
        "The model was refitted {} times (seed {}), each time to a fresh draw of the data{drawn}. {} refits were kept",
        count(ensemble.trials),
        ensemble.seed,
        count(ensemble.kept)
    );
    for (reason, &number) in ensemble.dropped.iter().filter(|(_, number)| **number > 0) {
        method += &format!("; {} {}", count(number), reason.description());
    }
    let status = &ensemble.status;
    let chances = format!(
        "The spawning stock is overfished in {} of them and below its target in {}, and there is overfishing in {}. {}",
        chance(status.p_overfished),
        chance(status.p_below_reference),
        chance(status.p_overfishing),
        luck(ensemble),
    );
    let rows = quantities(ensemble, results, words).into_iter().map(
        |Quantity { label, scale, base, spread, .. }| {
            let numbers = [base, spread.median, spread.sd, spread.p5, spread.p95]
                .map(|value| significant(value * scale.factor, 3));
            std::iter::once(format!("{label} ({})", scale.unit)).chain(numbers).collect()
        },
    );
    Passage {
        title: format!("{}: uncertainty", ensemble.name),
        paragraphs: std::iter::once(method + ".")
            .chain((ensemble.kept > 0).then_some(chances))
            .collect(),
        warnings: ensemble.warnings.clone(),
        caption: "The base fit beside the refits".to_owned(),
        header: ["Quantity", "Base", "Median", "Standard error", "5%", "95%"]
            .map(str::to_owned)
            .into(),
        rows: rows.collect(),
    }
}
