//! The age-structured production model's chapter.

use super::wording::{Wording, long_status, overlay, percent, remarks};
use crate::chart::Tone;
use crate::diagnostics::{AgeProduction, Attempt, Grade, Reduced, Run};
use crate::presentation::{Cell, Chapter, figures::yearly, significant};

/// A line this far off would flatten the others.
const OFF_THE_CHART: f64 = 9.0;

fn name(model: &Reduced) -> &'static str {
    if model.has_deviations { "With year classes" } else { "Removals and indices alone" }
}

pub fn chapter(wording: &Wording, found: &AgeProduction) -> Chapter {
    let about = "The model is fitted again without the age and length samples, with its \
        selectivity held and every year class average. A second fit lets the year classes vary. \
        If the answer stays, the removals and indices bear it out by themselves.";
    let rule = format!(
        "It passes if removals and indices alone give the same status, with spawning stock within \
         {:.0}% on average over the years of the indices. It fails if neither model comes that \
         near, or gives that status within a factor of {}. The method is in Carvalho et al. \
         (2021); the thresholds are Otolith's own.",
        100.0 * AgeProduction::NEAR,
        1.0 + AgeProduction::FAR
    );
    let title = "Age-structured production model";
    let mut chapter = wording.chapter(title, about, rule, || finding(wording.base, found));
    chapter.warnings.extend(found.models.iter().flat_map(|one| remarks(name(one), one.attempt)));
    let label = wording.ssb_label();
    if found.runs.finished > 0 {
        let models = found.models.iter().map(|model| (name(model), model.attempt, model.gap));
        let all = std::iter::once(("Base fit", Attempt::Done(wording.base), None)).chain(models);
        let rows = all.map(|(name, attempt, gap)| {
            let gap = gap.map(|gap| Cell::decimals(100.0 * gap, 1));
            (vec![name.into(), wording.last_ssb(attempt), gap.into()], attempt)
        });
        let caption = format!("The stock in {}", wording.words.last_year);
        let header = ["Model", &label, "Mean gap (%)"];
        chapter.tables.push(wording.status_table(caption, &header, rows));
    }
    let is_far = |model: &Reduced| model.gap.is_some_and(|gap| gap > OFF_THE_CHART);
    let line = |run: &Run| yearly(&run.series.year, &run.series.ssb, wording.words.ssb.factor);
    let lines = found.models.iter().enumerate().filter_map(|(index, model)| {
        let run = model.attempt.run().filter(|_| !is_far(model))?;
        Some((name(model).to_owned(), Tone::Series(index), line(run)))
    });
    let key = "The coloured lines were fitted without the age and length samples.";
    let mut figure = wording.figure("age-production", "Spawning stock, without the samples", key);
    if found.models.iter().any(is_far) {
        figure.key += " One model lies too far off to be drawn.";
    }
    if lines.clone().next().is_some() {
        chapter.figures.push(overlay(figure, &label, line(wording.base), lines.collect()));
    }
    chapter
}

fn finding(base: &Run, found: &AgeProduction) -> String {
    let opening = match found.grade(base) {
        Grade::Passed => "The answer does not rest on the samples alone.",
        Grade::Caution => "The answer leans on the samples and the year classes.",
        Grade::Failed => "Without the samples, the answer is another one.",
        Grade::Open => "The stock has no index, which this check needs.",
    };
    let sentences = found.models.iter().filter_map(|model| {
        let (run, gap) = (model.attempt.run()?, model.gap?);
        let status = match (run.agrees_with(base), &run.status) {
            (Some(true), _) => ", with the same status".to_owned(),
            (Some(false), Some(status)) => format!(", and find the stock {}", long_status(status)),
            _ => String::new(),
        };
        let subject = match model.has_deviations {
            true => "With year classes free to vary, the removals and indices put",
            false => "Removals and indices alone put",
        };
        let size = match gap {
            ..1.0 => percent(gap, &[AgeProduction::NEAR]),
            _ => format!("a factor of {}", significant(1.0 + gap, 2)),
        };
        Some(format!(" {subject} spawning stock {size} from the base fit on average{status}."))
    });
    opening.to_owned() + &sentences.collect::<String>()
}
