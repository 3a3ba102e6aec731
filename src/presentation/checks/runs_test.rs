//! The runs test's chapter.

use super::wording::{Wording, listed};
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::diagnostics::{Grade, Residuals, RunsTest};
use crate::presentation::{Cell, Chapter, Format, Table, figures::yearly};

pub fn chapter(wording: &Wording, all: &[Residuals]) -> Chapter {
    let about = "A run is a stretch of years in which the data all lie on one side of the model. \
        Too few runs mean that something changed which the model holds still, such as \
        catchability or selectivity. Samples are tested by their mean age or length.";
    let rule = format!(
        "A series is not random if so few runs have a chance under {0}, as in the ss3diags \
         package of Carvalho et al. (2021). That calls for care. Among many series one may do so \
         by luck, so the check fails only under {0} divided by their number (Bonferroni).",
        RunsTest::LEVEL
    );
    let tested = || all.iter().filter_map(|series| Some((series, series.judged_runs()?)));
    let mut chapter = wording.chapter("Runs test", about, rule, || {
        let (count, suspect) = (tested().count(), || tested().filter(|(_, t)| t.is_significant()));
        let names = listed(suspect().map(|(series, test)| {
            format!("{} (p {})", wording.series_name(&series.term), chance(test.p))
        }));
        let which = format!("{} of {count} series: {names}", suspect().count());
        match wording.judgement.grade {
            Grade::Open => "No series has enough years to test.".to_owned(),
            Grade::Failed => format!("The model misses on one side for years on end in {which}."),
            Grade::Caution => format!("The misses may not be random in {which}."),
            Grade::Passed => format!("The misses look random in the {count} series tested."),
        }
    });
    let rows = all.iter().map(|series| {
        let test = series.judged_runs();
        let result = match test {
            None if series.is_stand_in => "stand-ins",
            None => "too short",
            Some(test) if test.is_significant() => "not random",
            Some(_) => "random",
        };
        let numbers = test.map(|RunsTest { runs, expected, p, .. }| {
            [runs.into(), Cell::decimals(expected, 1), Cell::Number(p, Format::With(chance))]
        });
        let opening = [wording.series_name(&series.term).into(), series.year.len().into()];
        [&opening[..], &numbers.unwrap_or_default(), &[result.into()]].concat()
    });
    let header = ["Series", "Years", "Runs", "Expected", "p", "Result"];
    chapter.tables.push(Table::new("Runs of residuals of one sign", header, rows));
    let shown = tested().filter(|(series, test)| series.is_index() || test.is_significant());
    chapter.figures = shown.zip(1..).map(|((one, test), n)| draw(wording, one, test, n)).collect();
    chapter
}

fn chance(p: f64) -> String {
    let decimals = if p < 0.06 { 4 } else { 2 };
    if p < 0.0001 { "under 0.0001".to_owned() } else { format!("{p:.decimals$}") }
}

fn draw(wording: &Wording, series: &Residuals, test: RunsTest, number: usize) -> Figure {
    let (RunsTest { runs, expected, .. }, p) = (test, chance(test.p));
    let key = format!(
        "Above the line, the data are higher than the model. There are {runs} runs, where chance \
         gives {expected:.1} (p {p})."
    );
    let title = format!("{}: residuals", wording.series_name(&series.term));
    let mut figure = wording.figure(format!("runs-test-{number}"), title, &key);
    let points = yearly(&series.year, &series.normalized, 1.0);
    let reach = points.iter().map(|at| at.1.abs()).fold(2.0, f64::max);
    figure.x = Axis::years(&[series.year[0] - 1, series.year[series.year.len() - 1] + 1]);
    figure.y = Axis::spanning("Residual (standard deviations)", [-reach, reach]);
    figure.alternative = key;
    figure.add_column("Residual", &points);
    figure.layers.push(Layer::level(0.0, false, ""));
    for (is_above, tone) in [(true, Tone::Stock), (false, Tone::Fishing)] {
        let side: Vec<_> = points.iter().copied().filter(|at| (at.1 > 0.0) == is_above).collect();
        let ends = side.iter().map(|&at| [(at.0, 0.0), at]).collect();
        figure.layers.extend([Layer::Strokes { ends, tone }, Layer::Dots { points: side, tone }]);
    }
    figure
}
