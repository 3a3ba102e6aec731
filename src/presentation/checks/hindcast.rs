//! The hindcast's chapter.

use super::wording::{Wording, against, listed};
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::diagnostics::{Grade, Hindcast, IndexSkill};
use crate::presentation::{Cell, Chapter, Table, figures::yearly};

/// Shown before the first prediction.
const YEARS_SHOWN: i32 = 10;
const HEADER: [&str; 7] =
    ["Index", "Predictions", "Model's error", "Guess's error", "Limit of noise", "MASE", "Result"];

pub fn chapter(wording: &Wording, found: &Hindcast) -> Chapter {
    let about = "Each shorter fit of the retrospective predicts the next year's indices, knowing \
        only that year's removals. MASE sets its errors against those of guessing that an index \
        stays as it was.";
    let rule = format!(
        "An index is predicted well if its mean absolute scaled error (MASE) is under 1, or its \
         mean error in the logarithm is under {}, as in the ss3diags package of \
         Carvalho et al. (2021). Any other calls for care. The check fails if no index is \
         predicted well and one is missed by more than its own noise explains (at the 5% level).",
        Hindcast::SMALL_ERROR
    );
    let mut chapter = wording.chapter("Hindcast", about, rule, || finding(wording, found));
    let rows = found.indices.iter().map(|index| {
        let result = match index.has_skill() {
            None => "too few to judge",
            Some(true) => "predicted well",
            Some(false) => "no better than guessing",
        };
        let (name, count) = (wording.fleet_name(&index.fleet), index.predictions.len());
        let errors = [index.error, index.naive_error, index.noise_limit];
        let [error, naive, noise] = errors.map(|error| Cell::decimals(error, 3));
        let mase = index.mase.map(|mase| against(mase, &[1.0]));
        vec![name.into(), count.into(), error, naive, noise, mase.into(), result.into()]
    });
    let table = Table::new("Mean errors in the logarithm, one year ahead", HEADER, rows);
    chapter.tables.extend((!found.indices.is_empty()).then_some(table));
    chapter.figures = found.indices.iter().zip(1..).map(|(one, n)| draw(wording, one, n)).collect();
    chapter
}

fn finding(wording: &Wording, found: &Hindcast) -> String {
    let told = |index: &IndexSkill| {
        let mase = against(index.mase.unwrap_or(f64::NAN), &[1.0]);
        format!("{} (MASE {mase})", wording.fleet_name(&index.fleet))
    };
    let [good, bad] = found.by_skill().map(|indices| listed(indices.into_iter().map(told)));
    let (poorly, fewest) = ("no better than a guess of no change", Hindcast::FEWEST_PREDICTIONS);
    match found.grade() {
        Grade::Open => format!("No index has {fewest} values in the years that were removed."),
        Grade::Passed => format!("The model predicts next year's index well: {good}."),
        Grade::Caution if good.is_empty() => format!(
            "The model predicts next year's index {poorly}, though noise in the data could \
             explain its misses: {bad}."
        ),
        Grade::Caution => format!("The model predicts {good} well, but {bad} {poorly}."),
        Grade::Failed => format!("The model predicts next year's index {poorly}: {bad}."),
    }
}

fn draw(wording: &Wording, index: &IndexSkill, number: usize) -> Figure {
    let IndexSkill { fleet, predictions, error, naive_error, .. } = index;
    let (name, fleet) = (wording.fleet_name(fleet), wording.assessment.fleet(fleet).into_iter());
    let first = predictions.first().map_or(0, |one| one.year) - YEARS_SHOWN;
    let seen = fleet.flat_map(|fleet| &fleet.index).flat_map(|series| &series.years);
    let (years, values): (Vec<i32>, Vec<f64>) =
        seen.filter(|seen| seen.year >= first).map(|seen| (seen.year, seen.value)).unzip();
    let predicted: Vec<Point> =
        predictions.iter().map(|at| (at.year.into(), at.predicted)).collect();
    let key = "Each orange dot was predicted by a fit that ended the year before.";
    let title = format!("{name}: the index, predicted a year ahead");
    let mut figure = wording.figure(format!("hindcast-{number}"), title, key);
    let observed = yearly(&years, &values, 1.0);
    figure.x = Axis::years(&years);
    figure.y = Axis::holding("Index", observed.iter().chain(&predicted));
    figure.alternative = format!(
        "The index beside its predictions, whose mean error in the logarithm is {error:.2}; that \
         of a guess of no change is {naive_error:.2}."
    );
    figure.add_line("Observed", observed.clone(), Tone::Muted);
    figure.add_entry("Predicted", &predicted, Tone::Fishing);
    let ends = predictions.iter().zip(&predicted).map(|(one, &at)| [(at.0, one.observed), at]);
    figure.layers.push(Layer::Strokes { ends: ends.collect(), tone: Tone::Fishing });
    figure.layers.push(Layer::Dots { points: observed, tone: Tone::Muted });
    figure.layers.extend(predicted.iter().map(|&at| Layer::marker(at, Tone::Fishing, true, "")));
    figure
}
