//! What a report's summary takes from its later parts.

use crate::presentation::{Chapter, Table};

/// The tables that were `chosen` or, without any, a line on each scenario; and the checks' verdict.
pub fn outlook(chosen: &[Chapter], scenarios: &[Chapter], checks: &[Chapter]) -> Vec<Chapter> {
    let bare = |chapter: &Chapter| Chapter { figures: Vec::new(), ..chapter.clone() };
    let mut all = Vec::from_iter(chosen.iter().map(bare));
    let rows = scenarios.iter().filter_map(|Chapter { title, paragraphs, warnings, .. }| {
        Some(vec![title.clone(), [paragraphs.get(..1)?, warnings].concat().join(" ")])
    });
    let caption = "The stock's own scenarios, which are set out in full under Projections";
    let table = Table::new(caption, ["Scenario", "Outcome"], rows).prose();
    if all.is_empty() && !table.rows.is_empty() {
        all.push(Chapter { tables: vec![table], ..Chapter::new("scenarios", "The years ahead") });
    }
    all.extend(checks.first().map(|overview| Chapter {
        verdict: overview.verdict.clone(),
        ..Chapter::new(&overview.id, &overview.title)
    }));
    all
}
