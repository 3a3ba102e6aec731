//! What a study is of, in words that go wherever its results go.

use super::controls::assumptions::in_words;
use crate::assessment::Assumption;
use crate::study::Study;

/// Its edits, what was set on the command line, and its assumptions; `None` if there are none.
pub fn changes(study: &Study) -> Option<String> {
    changes_under(study, study.assumptions())
}

/// The same, as they would be under other assumptions.
pub fn changes_under(study: &Study, assumptions: &[Assumption]) -> Option<String> {
    let assumptions = in_words(study, assumptions).map(|told| format!("Your assumptions: {told}"));
    let parts = Vec::from_iter(edits(study).into_iter().chain(assumptions));
    (!parts.is_empty()).then(|| parts.join(". "))
}

/// The same, without the assumptions.
pub fn edits(study: &Study) -> Option<String> {
    let (tables, overrides) = (&study.stock.edited_tables, &study.stock.overrides);
    let named: Vec<String> =
        tables.iter().filter(|name| !name.is_empty()).map(|name| format!("{name}.csv")).collect();
    let edited = tables.first().map(|_| match named.is_empty() {
        true => "Edited tables".to_owned(),
        false => format!("Edited tables: {}", named.join(", ")),
    });
    let set = overrides.iter().map(|(name, value)| format!("{name} = {value}"));
    let set =
        overrides.first().map(|_| format!("Set by hand: {}", set.collect::<Vec<_>>().join("; ")));
    let parts = Vec::from_iter(edited.into_iter().chain(set));
    (!parts.is_empty()).then(|| parts.join(". "))
}
