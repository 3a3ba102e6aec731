//! What a study is of, in words that go wherever its results go.

use super::controls::assumptions::in_words;
use crate::assessment::Assumption;
use crate::study::Study;

/// Its edits, what was set on the command line, and these assumptions; `None` if there are none.
pub fn changes(study: &Study, assumptions: &[Assumption]) -> Option<String> {
    joined(edits(study), in_words(study, assumptions))
}

/// Edits and assumptions that are already in words.
pub fn joined(edits: Option<String>, assumptions: Option<String>) -> Option<String> {
    sentences([edits, assumptions.map(|told| format!("Your assumptions: {told}"))])
}

fn sentences(parts: [Option<String>; 2]) -> Option<String> {
    parts.into_iter().flatten().reduce(|first, second| format!("{first}. {second}"))
}

/// What was changed in its tables, or set on the command line.
pub fn edits(study: &Study) -> Option<String> {
    let (tables, overrides) = (&study.stock.edited_tables, &study.stock.overrides);
    let named: Vec<String> =
        tables.iter().filter(|name| !name.is_empty()).map(|name| format!("{name}.csv")).collect();
    let edited = tables.first().map(|_| match named.is_empty() {
        true => "Edited tables".to_owned(),
        false => format!("Edited tables: {}", named.join(", ")),
    });
    let set = Vec::from_iter(overrides.iter().map(|(name, value)| format!("{name} = {value}")));
    sentences([edited, set.first().map(|_| format!("Set by hand: {}", set.join("; ")))])
}
