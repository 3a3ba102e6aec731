//! The chapter on the weights of the data, and on reweighting them.

use super::teller::{Teller, judged, listed, long_status, remarks};
use crate::diagnostics::{Attempt, Check, Residuals, Reweighting};
use crate::presentation::{Chapter, Grade, Table, significant};

pub fn chapter(teller: &Teller, found: &Reweighting) -> Chapter {
    let rule = "The standard deviation of a series' normalised residuals (SDNR) should be near 1 \
                (Francis 2011). One above the 95th percentile for its number of years calls for \
                care, and so does a status that changes with reweighting. Both together fail.";
    let name = (Check::Weights, "Weights of the data");
    let mut chapter = judged(name, (found.runs, 1.0), rule.to_owned(), || judge(teller, found));
    chapter.paragraphs.push(
        "A series whose SDNR is above 1 scatters more than its CVs or sample sizes claim, and so \
         counts for too much. Reweighting adjusts the weights and refits until each SDNR is 1, \
         by Francis's method for samples."
            .to_owned(),
    );
    let run = found.reweighted.and_then(Attempt::run);
    let rows = found.series.iter().map(|series| {
        let mut weights = run.iter().flat_map(|run| &run.weights);
        let new = weights.find(|new| new.series == series.series);
        let sdnr = series.sdnr.filter(|_| !series.is_stand_in);
        let two = |value: Option<f64>| value.map(|value| format!("{value:.2}")).unwrap_or_default();
        vec![
            teller.series_name(&series.series),
            series.year.len().to_string(),
            significant(series.weight, 3),
            two(sdnr),
            two(sdnr.map(|_| series.highest_sdnr())),
            new.map(|new| significant(new.weight, 3)).unwrap_or_default(),
            two(new.map(|new| new.sdnr)),
        ]
    });
    let header = ["Series", "Years", "Weight", "SDNR", "Its limit", "New weight", "New SDNR"];
    chapter.tables.push(Table::new("Weights, as given and after reweighting", header, rows));
    let mut reasons = indexmap::IndexMap::<&str, Vec<String>>::new();
    for (series, reason) in found.series.iter().filter_map(|one| Some((one, one.keeps_weight?))) {
        reasons.entry(reason).or_default().push(teller.series_name(&series.series));
    }
    chapter.paragraphs.extend(reasons.into_iter().map(|(reason, names)| {
        format!("A series keeps its weight if {reason}: {}.", listed(names))
    }));
    if let Some(attempt) = found.reweighted.filter(|_| found.runs.finished > 0) {
        chapter.warnings = remarks("Reweighting", attempt);
        let fits = [("As given", Attempt::Done(teller.base)), ("Reweighted", attempt)];
        let rows = fits.map(|(name, attempt)| {
            let ssb = attempt.run().map(|run| teller.last_ssb(run)).unwrap_or_default();
            [name.to_owned(), ssb].into_iter().chain(teller.status_cells(attempt)).collect()
        });
        let header =
            ["Weights".to_owned(), teller.ssb_label()].into_iter().chain(teller.status_header());
        chapter.tables.push(Table::new(
            format!("The stock in {}", teller.words.last_year),
            header,
            rows,
        ));
    }
    chapter
}

fn is_overweight(series: &&Residuals) -> bool {
    !series.is_stand_in && series.sdnr.is_some_and(|sdnr| sdnr > series.highest_sdnr())
}

fn judge(teller: &Teller, found: &Reweighting) -> (Grade, String) {
    if found.series.iter().all(|series| series.is_stand_in || series.sdnr.is_none()) {
        return (Grade::Open, "No series has enough years to judge its weight.".to_owned());
    }
    let heavy = listed(found.series.iter().filter(is_overweight).map(|series| {
        format!("{} (SDNR {:.2})", teller.series_name(&series.series), series.sdnr.unwrap_or(0.0))
    }));
    let mut finding = match heavy.as_str() {
        "" => "No series counts for more than its scatter allows.".to_owned(),
        _ => format!("Some data count for more than their scatter allows: {heavy}."),
    };
    let run = found.reweighted.and_then(Attempt::run);
    let agrees = run.and_then(|run| run.agrees_with(teller.base));
    match (agrees, run.and_then(|run| run.status.as_ref())) {
        (Some(true), _) => finding += " Reweighting leaves the status as it is.",
        (Some(false), Some(status)) => {
            finding += &format!(" Reweighting changes the status, to {}.", long_status(status));
        }
        _ => {}
    }
    let faults = usize::from(!heavy.is_empty()) + usize::from(agrees == Some(false));
    ([Grade::Passed, Grade::Caution, Grade::Failed][faults], finding)
}
