//! The proof that a model inferred from BAM's output is BAM's.

use super::{Cell, Chapter, Format, Table, Verdict, printable, significant};
use crate::formats::bam::{
    Agreement, BENCHMARK_TOLERANCE, Optimum, PREDICTION_TOLERANCE, Pair, Proof, Shortfall, Standing,
};
use crate::results::REPRODUCTION_TOLERANCE;

fn outcome(agrees: bool) -> Cell {
    if agrees { "agrees" } else { "DIFFERS" }.into()
}

fn percent(share: f64) -> Cell {
    let show = |percent: f64| match percent {
        ..1e-4 => "under 0.0001%".to_owned(),
        _ => format!("{}%", significant(percent, 2)),
    };
    Cell::Number(100.0 * share, Format::With(show))
}

fn pairs(caption: &str, label: &str, pairs: &[Pair], format: Format) -> Table {
    let cell = |value| Cell::Number(value, format);
    let rows = pairs.iter().map(|pair| {
        let [bam, ours] = [pair.bam, pair.ours.unwrap_or(f64::NAN)].map(cell);
        vec![pair.subject.as_str().into(), bam, ours, outcome(pair.agrees)]
    });
    Table::new(caption, [label, "BAM", "Otolith", "Outcome"], rows)
}

fn verdict(proof: &Proof) -> Verdict {
    let same = |ending| {
        format!("At BAM's estimates, Otolith gives BAM's predictions and likelihood{ending}")
    };
    let finding = match proof.shortfall() {
        Some(Shortfall::RefittingOff(reason)) => format!(
            "The results shown are BAM's stored ones, and projections start from them. Refitting is off: {reason}."
        ),
        Some(Shortfall::Benchmarks) => same(", but not all of its benchmarks."),
        Some(Shortfall::HeldParts) => same(
            ". Some parts are held at BAM's values, so a refit does not move them and its uncertainty leaves them out.",
        ),
        Some(Shortfall::StatusRule) => {
            same(", but the file leaves open how BAM judged the stock's status.")
        }
        None => same(", so this is BAM's model."),
    };
    let rule = format!(
        "Predictions must agree within {}% and each likelihood term within 0.005 plus two millionths of itself, which allows for the file's seven digits. A refit must stay within {}% of BAM's spawning stock and F, and benchmarks within {}%.",
        100.0 * PREDICTION_TOLERANCE,
        100.0 * REPRODUCTION_TOLERANCE,
        100.0 * BENCHMARK_TOLERANCE
    );
    Verdict { grade: proof.grade(), finding, rule }
}

/// The verdict alone, for a terminal.
pub fn brief(proof: &Proof) -> String {
    let hint = "`otolith convert` shows the comparison.".to_owned();
    printable(&[String::new(), verdict(proof).finding, hint])
}

/// The verdict, with what was inferred and every number that was compared.
pub fn chapter(proof: &Proof) -> Chapter {
    let opening = format!(
        "{} holds BAM's results but not its structure. Otolith inferred that, and ran the inferred model at BAM's estimates.",
        proof.file
    );
    let optimum = proof.optimum.map(|optimum| match optimum {
        Optimum::Same => "BAM's estimates are also this model's best fit, priors included.".into(),
        Optimum::Moved(share) => format!(
            "A refit moves no year's spawning stock or F by more than {}%.",
            significant(100.0 * share.max(1e-6), 2)
        ),
        Optimum::NotFound => "A refit from BAM's estimates did not converge.".into(),
    });
    let [inferred, doubted] = [true, false].map(|is_inferred| {
        let all = proof.findings.iter();
        let all = all.filter(move |one| (one.standing == Standing::Inferred) == is_inferred);
        all.map(|finding| format!("{}: {}", finding.subject, finding.text))
    });
    let differing = proof.benchmarks.iter().filter(|pair| !pair.agrees).map(|pair| {
        let [ours, bam] = [pair.ours.unwrap_or(f64::NAN), pair.bam].map(|at| significant(at, 4));
        format!("{}: Otolith's is {ours}, and BAM's {bam}.", pair.subject)
    });
    let row = |all: &Agreement| {
        let count = Cell::significant(all.count as f64, 1);
        vec![all.subject.as_str().into(), count, percent(all.largest_gap), outcome(all.agrees())]
    };
    let (terms, levels) = (&proof.likelihood, &proof.benchmarks);
    let tables = [
        Table::new(
            "Predictions at BAM's estimates (for ages and lengths, the difference is in percentage points)",
            ["Prediction", "Values", "Largest difference", "Outcome"],
            proof.population.iter().chain(&proof.predictions).map(row),
        ),
        pairs("Negative log-likelihood at BAM's estimates", "Term", terms, Format::Decimals(3)),
        pairs("Benchmarks at BAM's estimates", "Benchmark", levels, Format::Significant(4)),
    ];
    Chapter {
        verdict: Some(verdict(proof)),
        paragraphs: std::iter::once(opening).chain(optimum).chain(inferred).collect(),
        warnings: doubted.chain(differing).collect(),
        tables: tables.into_iter().filter(|table| !table.rows.is_empty()).collect(),
        is_folded: true,
        ..Chapter::new("bam-proof", "Is this BAM's model?")
    }
}
