//! The runs test's chapter.

use super::teller::{Teller, judged, level, listed, yearly};
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::diagnostics::{Check, Residuals, RunsTest, Tally};
use crate::presentation::{Chapter, Grade, Table};

const LEVEL: f64 = 0.05;

pub fn chapter(teller: &Teller, all: &[Residuals]) -> Chapter {
    let tested: Vec<(&Residuals, RunsTest)> = (all.iter().filter(|series| !series.is_stand_in))
        .filter_map(|series| Some((series, series.runs_test?)))
        .collect();
    let strict = LEVEL / tested.len().max(1) as f64;
    let rule = format!(
        "A series is not random if so few runs have a chance under {LEVEL}, as in the ss3diags \
         package of Carvalho et al. (2021). That calls for care. Among many series one may do so \
         by luck, so the check fails only under {LEVEL} divided by their number (Bonferroni)."
    );
    let name = (Check::RunsTest, "Runs test");
    let mut chapter = judged(name, (Tally::default(), 1.0), rule, || {
        let suspect = || tested.iter().filter(|(_, test)| test.p < LEVEL);
        let names = listed(suspect().map(|(series, test)| {
            format!("{} (p {})", teller.series_name(&series.series), chance(test.p))
        }));
        let count = format!("{} of {} series", suspect().count(), tested.len());
        if tested.is_empty() {
            (Grade::Open, "No series has enough years to test.".to_owned())
        } else if suspect().any(|(_, test)| test.p < strict) {
            (
                Grade::Failed,
                format!("The model misses on one side for years on end in {count}: {names}."),
            )
        } else if suspect().next().is_some() {
            (Grade::Caution, format!("The misses may not be random in {count}: {names}."))
        } else {
            (
                Grade::Passed,
                format!("The misses look random in the {} series tested.", tested.len()),
            )
        }
    });
    chapter.paragraphs.push(
        "A run is a stretch of years in which the data all lie on one side of the model. Too few \
         runs mean that something changed which the model holds still, such as catchability or \
         selectivity. Samples are tested by their mean age or length."
            .to_owned(),
    );
    let rows = all.iter().map(|series| {
        let test = series.runs_test.filter(|_| !series.is_stand_in);
        let result = match test {
            None if series.is_stand_in => "stand-ins",
            None => "too short",
            Some(test) if test.p < LEVEL => "not random",
            Some(_) => "random",
        };
        let numbers = test
            .map(|test| [test.runs.to_string(), format!("{:.1}", test.expected), chance(test.p)]);
        let opening = [teller.series_name(&series.series), series.year.len().to_string()];
        opening.into_iter().chain(numbers.unwrap_or_default()).chain([result.to_owned()]).collect()
    });
    let header = ["Series", "Years", "Runs", "Expected", "p", "Result"];
    chapter.tables.push(Table::new("Runs of residuals of one sign", header, rows));
    let shown = tested.iter().filter(|(series, test)| series.is_index() || test.p < LEVEL);
    chapter.figures =
        shown.zip(1..).map(|(&(series, test), n)| draw(teller, series, test, n)).collect();
    chapter
}

fn chance(p: f64) -> String {
    if p < 0.0001 {
        "under 0.0001".to_owned()
    } else {
        format!("{p:.*}", if p < 0.06 { 4 } else { 2 })
    }
}

fn draw(teller: &Teller, series: &Residuals, test: RunsTest, number: usize) -> Figure {
    let key = format!(
        "Above the line, the data are higher than the model. There are {} runs, where chance gives \
         {:.1} (p {}).",
        test.runs,
        test.expected,
        chance(test.p)
    );
    let title = format!("{}: residuals", teller.series_name(&series.series));
    let mut figure = teller.figure(format!("runs-test-{number}"), title, &key);
    let points = yearly(&series.year, &series.normalized, 1.0);
    let reach =
        series.normalized.iter().fold(2.0, |reach: f64, residual| reach.max(residual.abs()));
    figure.x = Axis::years(&[series.year[0] - 1, series.year[series.year.len() - 1] + 1]);
    figure.y = Axis::spanning("Residual (standard deviations)", [-reach, reach]);
    figure.alternative = key;
    figure.add_column("Residual", &points);
    figure.layers.push(level(0.0, false, ""));
    for (is_above, tone) in [(true, Tone::Stock), (false, Tone::Fishing)] {
        let side: Vec<_> = points.iter().copied().filter(|at| (at.1 > 0.0) == is_above).collect();
        let ends = side.iter().map(|&at| [(at.0, 0.0), at]).collect();
        figure.layers.extend([Layer::Strokes { ends, tone }, Layer::Dots { points: side, tone }]);
    }
    figure
}
