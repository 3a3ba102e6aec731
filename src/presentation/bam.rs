//! The proof that a model inferred from BAM's output is BAM's.

use super::{Chapter, Grade, Table, Verdict, printable, significant};
use crate::bam::{
    Agreement, BENCHMARK_TOLERANCE, Optimum, PREDICTION_TOLERANCE, Pair, Proof, Standing,
};
use crate::results::REPRODUCTION_TOLERANCE;

fn outcome(agrees: bool) -> String {
    if agrees { "agrees" } else { "DIFFERS" }.to_owned()
}

fn percent(share: f64) -> String {
    if share < 1e-6 {
        "under 0.0001%".to_owned()
    } else {
        format!("{}%", significant(100.0 * share, 2))
    }
}

fn pairs(caption: &str, label: &str, pairs: &[Pair], shown: fn(f64) -> String) -> Table {
    let row = |pair: &Pair| {
        vec![
            pair.subject.clone(),
            shown(pair.bam),
            pair.ours.map_or("none".to_owned(), shown),
            outcome(pair.agrees),
        ]
    };
    Table::new(caption, [label, "BAM", "Otolith", "Outcome"], pairs.iter().map(row))
}

fn verdict(proof: &Proof) -> Verdict {
    let has_held = proof.findings.iter().any(|own| own.standing == Standing::Held);
    let same = "At BAM's estimates, Otolith gives BAM's predictions and likelihood";
    let (grade, finding) = match &proof.refitting_off {
        Some(reason) => (
            Grade::Failed,
            format!(
                "The results shown are BAM's stored ones, and projections start from them. Refitting is off: {reason}."
            ),
        ),
        None if proof.benchmarks.iter().any(|own| !own.agrees) => {
            (Grade::Caution, format!("{same}, but not all of its benchmarks."))
        }
        None if has_held => (
            Grade::Caution,
            format!(
                "{same}. Some parts are held at BAM's values, so a refit does not move them and its uncertainty leaves them out."
            ),
        ),
        None if !proof.cautions.is_empty() => (
            Grade::Caution,
            format!("{same}, but the file leaves open how BAM judged the stock's status."),
        ),
        None => (Grade::Passed, format!("{same}, so this is BAM's model.")),
    };
    let rule = format!(
        "Predictions must agree within {}% and each likelihood term within 0.005 plus two millionths of itself, which allows for the file's seven digits. A refit must stay within {}% of BAM's spawning stock and F, and benchmarks within {}%.",
        100.0 * PREDICTION_TOLERANCE,
        100.0 * REPRODUCTION_TOLERANCE,
        100.0 * BENCHMARK_TOLERANCE
    );
    Verdict { grade, finding, rule }
}

/// The verdict alone, for a terminal.
pub fn brief(proof: &Proof) -> String {
    let lines = [
        String::new(),
        verdict(proof).finding,
        "`otolith convert` shows the comparison.".to_owned(),
    ];
    printable(&lines)
}

pub fn chapter(proof: &Proof) -> Chapter {
    let opening = format!(
        "{} holds BAM's results but not its structure. Otolith inferred that, and ran the inferred model at BAM's estimates.",
        proof.file
    );
    let optimum = proof.optimum.map(|optimum| match optimum {
        Optimum::Same => {
            "BAM's estimates are also this model's best fit, priors included.".to_owned()
        }
        Optimum::Moved(share) => format!(
            "A refit moves no year's spawning stock or F by more than {}.",
            percent(share.max(1e-6))
        ),
        Optimum::NotFound => "A refit from BAM's estimates did not converge.".to_owned(),
    });
    let sentences = |is_warning: bool| {
        let own = proof
            .findings
            .iter()
            .filter(move |own| (own.standing != Standing::Inferred) == is_warning);
        own.map(|own| format!("{}: {}", own.subject, own.text))
    };
    let differing = proof.benchmarks.iter().filter(|own| !own.agrees).map(|own| {
        format!(
            "{}: Otolith's is {}, and BAM's {}.",
            own.subject,
            significant(own.ours.unwrap_or(f64::NAN), 4),
            significant(own.bam, 4)
        )
    });
    let row = |own: &Agreement| {
        vec![
            own.subject.clone(),
            significant(own.count as f64, 1),
            percent(own.largest_gap),
            outcome(own.agrees()),
        ]
    };
    let tables = [
        Table::new(
            "Predictions at BAM's estimates (for ages and lengths, the difference is in percentage points)",
            ["Prediction", "Values", "Largest difference", "Outcome"],
            proof.population.iter().chain(&proof.predictions).map(row),
        ),
        pairs("Negative log-likelihood at BAM's estimates", "Term", &proof.likelihood, |term| {
            format!("{term:.3}")
        }),
        pairs("Benchmarks at BAM's estimates", "Benchmark", &proof.benchmarks, |level| {
            significant(level, 4)
        }),
    ];
    Chapter {
        verdict: Some(verdict(proof)),
        paragraphs: std::iter::once(opening).chain(optimum).chain(sentences(false)).collect(),
        warnings: sentences(true).chain(differing).collect(),
        tables: tables.into_iter().filter(|table| !table.rows.is_empty()).collect(),
        is_folded: true,
        ..Chapter::new("bam-proof", "Is this BAM's model?")
    }
}
