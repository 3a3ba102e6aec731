//! What a report's summary takes from its later parts.

use crate::presentation::{Chapter, Table};

/// Where the stock is now; the tables of the limits and the pins that were `chosen` or, without any,
/// a line on each scenario; and the checks' verdict.
pub fn outlook(
    [now, chosen @ ..]: [Option<&Chapter>; 4],
    scenarios: &[Chapter],
    checks: &[Chapter],
) -> Vec<Chapter> {
    let bare = |chapter: &Chapter, tables: usize| Chapter {
        figures: Vec::new(),
        tables: chapter.tables.iter().take(tables).cloned().collect(),
        ..chapter.clone()
    };
    let mut all = Vec::from_iter(now.map(|now| bare(now, 0)));
    all.extend(chosen.iter().flatten().map(|chapter| bare(chapter, 1)));
    // The other chapters among them compare the scenarios, or are of none.
    let scenarios = Vec::from_iter(scenarios.iter().filter(|chapter| !chapter.figures.is_empty()));
    let mut shared = scenarios.first().map_or(Vec::new(), |first| first.warnings.clone());
    shared.retain(|warning| scenarios.iter().all(|chapter| chapter.warnings.contains(warning)));
    let rows = scenarios.iter().filter_map(|Chapter { title, paragraphs, warnings, .. }| {
        let own = warnings.iter().filter(|warning| !shared.contains(warning));
        let told = Vec::from_iter([paragraphs.first()?].into_iter().chain(own).cloned());
        Some(vec![title.clone(), told.join(" ")])
    });
    let caption = "The stock's own scenarios, which are set out in full under Projections";
    let table = Table::new(caption, ["Scenario", "Outcome"], rows).prose();
    if chosen.iter().all(Option::is_none) && !table.rows.is_empty() {
        let chapter = Chapter::new("scenarios", "The years ahead");
        all.push(Chapter { tables: vec![table], warnings: shared, ..chapter });
    }
    all.extend(checks.first().map(|overview| Chapter {
        verdict: overview.verdict.clone(),
        ..Chapter::new(&overview.id, &overview.title)
    }));
    all
}
