//! The age-structured production model's chapter.

use super::teller::{Teller, judged, long_status, overlay, percent, remarks};
use crate::chart::Tone;
use crate::diagnostics::{AgeProduction, Attempt, Check, Reduced};
use crate::presentation::{Chapter, Grade, Table, significant};

const NEAR: f64 = 0.25;
/// A factor of 2.
const FAR: f64 = 1.0;
/// A line this far off would flatten the others.
const OFF_THE_CHART: f64 = 9.0;

fn name(model: &Reduced) -> &'static str {
    if model.has_deviations { "With year classes" } else { "Removals and indices alone" }
}

pub fn chapter(teller: &Teller, found: &AgeProduction) -> Chapter {
    let rule = format!(
        "It passes if removals and indices alone give the same status, with spawning stock within \
         {:.0}% on average over the years of the indices. It fails if neither model comes that \
         near, or gives that status within a factor of 2. The method is in Carvalho et al. (2021); the thresholds are Otolith's own.",
        100.0 * NEAR
    );
    let title = (Check::AgeProduction, "Age-structured production model");
    let mut chapter = judged(title, (found.runs, 1.0), rule, || judge(teller, found));
    chapter.paragraphs.push(
        "The model is fitted again without the age and length samples, with its selectivity held \
         and every year class average. A second fit lets the year classes vary. If the answer \
         stays, the removals and indices bear it out by themselves."
            .to_owned(),
    );
    for model in &found.models {
        chapter.warnings.extend(remarks(name(model), model.attempt));
    }
    if found.runs.finished > 0 {
        let models = found.models.iter().map(|model| (name(model), model.attempt, model.gap));
        let all = std::iter::once(("Base fit", Attempt::Done(teller.base), None)).chain(models);
        let rows = all.map(|(name, attempt, gap)| {
            let ssb = attempt.run().map(|run| teller.last_ssb(run)).unwrap_or_default();
            let gap = gap.map(|gap| format!("{:.1}", 100.0 * gap)).unwrap_or_default();
            [name.to_owned(), ssb, gap].into_iter().chain(teller.status_cells(attempt)).collect()
        });
        let header = ["Model".to_owned(), teller.ssb_label(), "Mean gap (%)".to_owned()];
        let caption = format!("The stock in {}", teller.words.last_year);
        chapter.tables.push(Table::new(
            caption,
            header.into_iter().chain(teller.status_header()),
            rows,
        ));
    }
    let is_far = |model: &Reduced| model.gap.is_some_and(|gap| gap > OFF_THE_CHART);
    let lines = found.models.iter().enumerate().filter_map(|(index, model)| {
        let run = model.attempt.run().filter(|_| !is_far(model))?;
        Some((name(model).to_owned(), Tone::Series(index), teller.ssb_line(run)))
    });
    if lines.clone().next().is_some() {
        let mut key =
            "The coloured lines were fitted without the age and length samples.".to_owned();
        if found.models.iter().any(is_far) {
            key += " One model lies too far off to be drawn.";
        }
        let mut figure =
            teller.figure("age-production", "Spawning stock, without the samples", &key);
        overlay(&mut figure, &teller.ssb_label(), teller.ssb_line(teller.base), lines.collect());
        chapter.figures.push(figure);
    }
    chapter
}

fn judge(teller: &Teller, found: &AgeProduction) -> (Grade, String) {
    let fitted =
        found.models.iter().filter_map(|model| Some((model, model.attempt.run()?, model.gap?)));
    let (mut sentences, mut is_borne_out, mut has_support) = (Vec::new(), false, false);
    for (model, run, gap) in fitted {
        let agrees = run.agrees_with(teller.base);
        let status = match (agrees, &run.status) {
            (Some(true), _) => ", with the same status".to_owned(),
            (Some(false), Some(status)) => format!(", and find the stock {}", long_status(status)),
            _ => String::new(),
        };
        let subject = match model.has_deviations {
            true => "With year classes free to vary, the removals and indices put",
            false => "Removals and indices alone put",
        };
        let size = match gap {
            ..1.0 => percent(gap, &[NEAR]),
            _ => format!("a factor of {}", significant(1.0 + gap, 2)),
        };
        sentences
            .push(format!("{subject} spawning stock {size} from the base fit on average{status}."));
        is_borne_out |= !model.has_deviations && gap <= NEAR && agrees != Some(false);
        has_support |= gap <= NEAR || (gap <= FAR && agrees == Some(true));
    }
    let (grade, opening) = match (is_borne_out, has_support) {
        _ if sentences.is_empty() => {
            (Grade::Open, "The stock has no index, which this check needs.")
        }
        (true, _) => (Grade::Passed, "The answer does not rest on the samples alone."),
        (false, true) => (Grade::Caution, "The answer leans on the samples and the year classes."),
        (false, false) => (Grade::Failed, "Without the samples, the answer is another one."),
    };
    sentences.insert(0, opening.to_owned());
    (grade, sentences.join(" "))
}
