//! The self-test's chapter.

use super::wording::{Wording, change, failures, listed, percent};
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::diagnostics::{Bias, Grade, SelfTest};
use crate::presentation::vocabulary::{capitalized, symbol};
use crate::presentation::{Chapter, Table, figures::yearly};

pub fn chapter(wording: &Wording, found: &SelfTest) -> Chapter {
    let about = format!(
        "The base fit is taken as the truth. New removals, indices and samples are drawn from it, \
         with the errors that the model assumes, and fitted (seed {}). A model should at least get \
         its own answer back.",
        wording.plan.options().seed
    );
    let [rough, gross] = SelfTest::LIMITS.map(|limit| 100.0 * limit);
    let rule = format!(
        "A median error above {rough:.0}% in the last year's spawning stock or in either ratio \
         calls for care. One above {gross:.0}% fails, if a sign test shows that it is not chance; \
         in an earlier year it calls for care. The method is that of Deroba et al. (2015); the \
         thresholds are Otolith's own."
    );
    let mut chapter = wording.chapter("Self-test", about, rule, || finding(wording, found));
    chapter.warnings = failures("refit", found.refits.iter().copied());
    if wording.assessment.drops_older_ages() {
        let caveat = "Here older_ages = dropped leaves the oldest fish out of the predicted ages, \
            which then sum to less than any sample does. That alone can bias the refits.";
        chapter.paragraphs.push(caveat.to_owned());
    }
    if found.runs.converged() > 0 {
        let rows = found.bias.iter().map(|(key, bias)| {
            let errors = [bias.median, bias.p5, bias.p95].map(change);
            [&[capitalized(&name(wording, key)).into()], &errors[..]].concat()
        });
        let header = ["Estimate", "Median error (%)", "5th percentile (%)", "95th percentile (%)"];
        chapter.tables.push(Table::new("The refits against the truth", header, rows));
        chapter.figures.push(draw(wording, found));
    }
    chapter
}

fn name(wording: &Wording, key: &str) -> String {
    let words = &wording.words;
    match key {
        "ssb" => format!("spawning stock in {}", words.last_year),
        "ssb_ratio" => words.ssb_ratio_symbol(),
        "f_ratio" => words.f_ratio_symbol(),
        "f_reference" => symbol("F", words.point),
        "ssb_reference" => symbol("SSB", words.point),
        "yield_reference" => symbol("Y", words.point),
        _ => "unfished recruits (R0)".to_owned(),
    }
}

fn finding(wording: &Wording, found: &SelfTest) -> String {
    let opening = match found.grade() {
        Grade::Open => return format!("A verdict needs {} refits.", SelfTest::FEWEST_REFITS),
        Grade::Failed => "The model does not get its own answer back",
        Grade::Caution => "The model gets its own answer back only roughly",
        Grade::Passed => "The model gets its own answer back",
    };
    let error = |Bias { median, .. }| {
        let side = if median > 0.0 { "high" } else { "low" };
        format!("{} too {side}", percent(median, &SelfTest::LIMITS))
    };
    let errors =
        found.judged().map(|(key, bias)| format!("{} is {}", name(wording, key), error(bias)));
    let worst = found.worst_earlier_year().map_or(String::new(), |at| {
        let (year, bias) = (wording.base.series.year[at], found.ssb_by_year[at]);
        format!(" Spawning stock in {year} is {}.", error(bias))
    });
    format!("{opening}: at the median, {}.{worst}", listed(errors))
}

fn draw(wording: &Wording, found: &SelfTest) -> Figure {
    let (years, tone) = (&wording.base.series.year, Tone::Stock);
    let errors = |part: fn(&Bias) -> f64| Vec::from_iter(found.ssb_by_year.iter().map(part));
    let parts = [errors(|bias| bias.median), errors(|bias| bias.p5), errors(|bias| bias.p95)];
    let [median, low, high] = parts.map(|errors| yearly(years, &errors, 100.0));
    let key = "The line is the median error of the refits, and the band holds 90% of them.";
    let title = "Error in spawning stock, where the truth is known";
    let mut figure = wording.figure("self-test", title, key);
    let heights = low.iter().chain(&high).map(|at| at.1).chain([-10.0, 10.0]);
    (figure.x, figure.y) = (Axis::years(years), Axis::spanning("Error (%)", heights));
    let span = median.iter().map(|at| at.1);
    figure.alternative = format!(
        "Over the years, the median error in spawning stock lies between {:.0}% and {:.0}%.",
        span.clone().fold(f64::INFINITY, f64::min),
        span.fold(f64::NEG_INFINITY, f64::max)
    );
    figure.add_column("Median (%)", &median);
    figure.add_column("5th percentile", &low);
    figure.add_column("95th percentile", &high);
    figure.layers = vec![Layer::Band { low, high, tone }, Layer::level(0.0, false, "Truth")];
    figure.layers.push(Layer::Line { points: median, tone });
    figure
}
