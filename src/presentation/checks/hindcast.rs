//! The hindcast's chapter.

use super::teller::{Teller, against, judged, listed, yearly};
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::diagnostics::{Check, Hindcast, IndexSkill};
use crate::presentation::{Chapter, Grade, Table};

const FEWEST_PREDICTIONS: usize = 3;
/// An error this small in the logarithm passes, however little the index moved.
const SMALL_ERROR: f64 = 0.1;
/// Shown before the first prediction.
const YEARS_SHOWN: i32 = 10;

pub fn chapter(teller: &Teller, found: &Hindcast) -> Chapter {
    let rule = format!(
        "An index is predicted well if its mean absolute scaled error (MASE) is under 1, or its \
         mean error in the logarithm is under {SMALL_ERROR}, as in the ss3diags package of \
         Carvalho et al. (2021). Any other calls for care. The check fails if no index is \
         predicted well and one is missed by more than its own noise explains (at the 5% level)."
    );
    let name = (Check::Hindcast, "Hindcast");
    let mut chapter = judged(name, (found.runs, 1.0), rule, || judge(teller, found));
    chapter.paragraphs.push(
        "Each shorter fit of the retrospective predicts the next year's indices, knowing only that \
         year's removals. MASE sets its errors against those of guessing that an index stays as it was."
            .to_owned(),
    );
    let rows = found.indices.iter().map(|index| {
        let result = match has_skill(index) {
            None => "too few to judge",
            Some(true) => "predicted well",
            Some(false) => "no better than guessing",
        };
        vec![
            teller.fleet_name(&index.fleet).to_owned(),
            index.predictions.len().to_string(),
            format!("{:.3}", index.error),
            format!("{:.3}", index.naive_error),
            format!("{:.3}", index.noise_limit),
            index.mase.map(|mase| against(mase, &[1.0])).unwrap_or_default(),
            result.to_owned(),
        ]
    });
    if !found.indices.is_empty() {
        let header = [
            "Index",
            "Predictions",
            "Model's error",
            "Guess's error",
            "Limit of noise",
            "MASE",
            "Result",
        ];
        chapter.tables.push(Table::new(
            "Mean errors in the logarithm, one year ahead",
            header,
            rows,
        ));
    }
    chapter.figures = found.indices.iter().zip(1..).map(|(one, n)| draw(teller, one, n)).collect();
    chapter
}

fn has_skill(index: &IndexSkill) -> Option<bool> {
    (index.predictions.len() >= FEWEST_PREDICTIONS)
        .then_some(index.error < index.naive_error.max(SMALL_ERROR))
}

fn is_beyond_noise(index: &IndexSkill) -> bool {
    has_skill(index) == Some(false) && index.error > index.noise_limit
}

fn judge(teller: &Teller, found: &Hindcast) -> (Grade, String) {
    let named = |wanted| {
        let chosen = found.indices.iter().filter(|index| has_skill(index) == Some(wanted));
        listed(chosen.map(|index| {
            let mase = index.mase.map_or("none".to_owned(), |mase| against(mase, &[1.0]));
            format!("{} (MASE {mase})", teller.fleet_name(&index.fleet))
        }))
    };
    match (named(true).as_str(), named(false).as_str()) {
        ("", "") => (
            Grade::Open,
            format!("No index has {FEWEST_PREDICTIONS} values in the years that were removed."),
        ),
        (good, "") => {
            (Grade::Passed, format!("The model predicts next year's index well: {good}."))
        }
        ("", bad) if !found.indices.iter().any(is_beyond_noise) => (
            Grade::Caution,
            format!(
                "The model predicts next year's index no better than a guess of no change, though \
                 noise in the data could explain its misses: {bad}."
            ),
        ),
        ("", bad) => (
            Grade::Failed,
            format!(
                "The model predicts next year's index no better than a guess of no change: {bad}."
            ),
        ),
        (good, bad) => (
            Grade::Caution,
            format!(
                "The model predicts {good} well, but {bad} no better than a guess of no change."
            ),
        ),
    }
}

fn draw(teller: &Teller, index: &IndexSkill, number: usize) -> Figure {
    let name = teller.fleet_name(&index.fleet);
    let fleet = teller.assessment.fleets.iter().filter(|fleet| fleet.id == index.fleet);
    let first = index.predictions.first().map_or(0, |one| one.year) - YEARS_SHOWN;
    let seen = fleet.flat_map(|fleet| &fleet.index).flat_map(|series| &series.years);
    let (years, values): (Vec<i32>, Vec<f64>) =
        seen.filter(|seen| seen.year >= first).map(|seen| (seen.year, seen.value)).unzip();
    let predicted: Vec<Point> =
        index.predictions.iter().map(|one| (f64::from(one.year), one.predicted)).collect();
    let key = "Each orange dot was predicted by a fit that ended the year before.";
    let mut figure = teller.figure(
        format!("hindcast-{number}"),
        format!("{name}: the index, predicted a year ahead"),
        key,
    );
    figure.x = Axis::years(&years);
    figure.y =
        Axis::from_zero("Index", values.iter().copied().chain(predicted.iter().map(|at| at.1)));
    figure.alternative = format!(
        "The index beside its predictions, whose mean error in the logarithm is {:.2}; that of a \
         guess of no change is {:.2}.",
        index.error, index.naive_error
    );
    let observed = yearly(&years, &values, 1.0);
    figure.add_line("Observed", observed.clone(), Tone::Muted);
    figure.add_column("Predicted", &predicted);
    figure.legend.push(("Predicted".to_owned(), Tone::Fishing));
    let misses =
        index.predictions.iter().zip(&predicted).map(|(one, &at)| [(at.0, one.observed), at]);
    figure.layers.extend([
        Layer::Strokes { ends: misses.collect(), tone: Tone::Fishing },
        Layer::Dots { points: observed, tone: Tone::Muted },
    ]);
    figure.layers.extend(predicted.iter().map(|&at| Layer::Marker {
        at,
        tone: Tone::Fishing,
        is_strong: true,
        label: String::new(),
    }));
    figure
}
