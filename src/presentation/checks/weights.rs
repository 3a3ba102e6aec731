//! The chapter on the weights of the data, and on reweighting them.

use super::wording::{Wording, listed, long_status, remarks};
use crate::diagnostics::{Attempt, Grade, Residuals, Reweighting};
use crate::presentation::{Cell, Chapter, Table};

pub fn chapter(wording: &Wording, found: &Reweighting) -> Chapter {
    let about = "A series whose SDNR is above 1 scatters more than its CVs or sample sizes claim, \
        and so counts for too much. Reweighting adjusts the weights and refits until each SDNR is \
        1, by Francis's method for samples.";
    let rule = "The standard deviation of a series' normalised residuals (SDNR) should be near 1 \
        (Francis 2011). One above the 95th percentile for its number of years calls for care, and \
        so does a status that changes with reweighting. Both together fail.";
    let mut chapter =
        wording.chapter("Weights of the data", about, rule, || finding(wording, found));
    let run = found.reweighted.and_then(Attempt::run);
    let rows = found.series.iter().map(|series| {
        let new = run.iter().flat_map(|run| &run.weights).find(|new| new.series == series.series);
        let (name, sdnr) = (wording.series_name(&series.term).into(), series.judged_sdnr());
        let weights = [Some(series.weight), new.map(|new| new.weight)];
        let [weight, new_weight] = weights.map(|at| at.map(|at| Cell::significant(at, 3)));
        let spreads = [sdnr, sdnr.map(|_| series.highest_sdnr()), new.map(|new| new.sdnr)];
        let [sdnr, limit, new_sdnr] = spreads.map(|at| at.map(|at| Cell::decimals(at, 2)));
        vec![Some(name), Some(series.year.len().into()), weight, sdnr, limit, new_weight, new_sdnr]
    });
    let header = ["Series", "Years", "Weight", "SDNR", "Its limit", "New weight", "New SDNR"];
    chapter.tables.push(Table::new("Weights, as given and after reweighting", header, rows));
    let mut reasons = indexmap::IndexMap::<&str, Vec<String>>::new();
    for (series, reason) in found.series.iter().filter_map(|one| Some((one, one.keeps_weight?))) {
        reasons.entry(reason).or_default().push(wording.series_name(&series.term));
    }
    chapter.paragraphs.extend(reasons.into_iter().map(|(reason, names)| {
        format!("A series keeps its weight if {reason}: {}.", listed(names))
    }));
    if let Some(attempt) = found.reweighted.filter(|_| found.runs.finished > 0) {
        chapter.warnings = remarks("Reweighting", attempt);
        let fits = [("As given", Attempt::Done(wording.base)), ("Reweighted", attempt)];
        let rows = fits.map(|(name, run)| (vec![name.into(), wording.last_ssb(run)], run));
        let caption = format!("The stock in {}", wording.words.last_year);
        let header = ["Weights", &wording.ssb_label()];
        chapter.tables.push(wording.status_table(caption, &header, rows));
    }
    chapter
}

fn finding(wording: &Wording, found: &Reweighting) -> String {
    let name = |series: &Residuals| wording.series_name(&series.term);
    let heavy =
        listed(found.overweight().map(|(of, sdnr)| format!("{} (SDNR {sdnr:.2})", name(of))));
    let scatter = match found.grade(wording.base) {
        Grade::Open => return "No series has enough years to judge its weight.".to_owned(),
        _ if heavy.is_empty() => "No series counts for more than its scatter allows.".to_owned(),
        _ => format!("Some data count for more than their scatter allows: {heavy}."),
    };
    let run = found.reweighted.and_then(Attempt::run);
    let effect = match run.and_then(|run| run.agrees_with(wording.base).zip(run.status.as_ref())) {
        Some((true, _)) => "leaves the status as it is",
        Some((false, status)) => &format!("changes the status, to {}", long_status(status)),
        None => return scatter,
    };
    format!("{scatter} Reweighting {effect}.")
}
