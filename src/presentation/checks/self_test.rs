//! The self-test's chapter.

use super::teller::{Teller, change, failures, judged, level, listed, percent, yearly};
use crate::assessment::{Assessment, CompositionBins, OlderAges};
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::diagnostics::{Bias, Check, SelfTest};
use crate::presentation::vocabulary::symbol;
use crate::presentation::{Chapter, Grade, Table};

/// Of a median error: the first calls for care, and the second fails.
const LIMITS: [f64; 2] = [0.1, 0.2];
const FEWEST_REFITS: usize = 10;
const JUDGED: [&str; 3] = ["ssb", "ssb_ratio", "f_ratio"];

pub fn chapter(teller: &Teller, found: &SelfTest) -> Chapter {
    let rule = format!(
        "A median error above {:.0}% in the last year's spawning stock or in either ratio calls for \
         care. One above {:.0}% fails, if a sign test shows that it is not chance; in an \
         earlier year it calls for care. The method is \
         that of Deroba et al. (2015); the thresholds are Otolith's own.",
        100.0 * LIMITS[0],
        100.0 * LIMITS[1]
    );
    let mut chapter =
        judged((Check::SelfTest, "Self-test"), (found.runs, 0.8), rule, || judge(teller, found));
    chapter.paragraphs.push(format!(
        "The base fit is taken as the truth. New removals, indices and samples are drawn from it, \
         with the errors that the model assumes, and fitted (seed {}). A model should at least get \
         its own answer back.",
        teller.plan.options().seed
    ));
    chapter.warnings = failures("refit", found.refits.iter().copied());
    if drops_older_ages(teller.assessment) {
        chapter.paragraphs.push(
            "Here older_ages = dropped leaves the oldest fish out of the predicted ages, which then \
             sum to less than any sample does. That alone can bias the refits."
                .to_owned(),
        );
    }
    if found.runs.converged() > 0 {
        let rows = found.bias.iter().map(|(key, bias)| {
            let name = crate::presentation::vocabulary::capitalized(&name(teller, key));
            std::iter::once(name).chain([bias.median, bias.p5, bias.p95].map(change)).collect()
        });
        let header = ["Estimate", "Median error (%)", "5th percentile (%)", "95th percentile (%)"];
        chapter.tables.push(Table::new("The refits against the truth", header, rows));
        chapter.figures.push(draw(teller, found));
    }
    chapter
}

fn drops_older_ages(assessment: &Assessment) -> bool {
    assessment.compositions().any(|series| {
        matches!(series.bins, CompositionBins::Ages { first, count, older_ages: OlderAges::Dropped }
            if first + count < assessment.life.age_count())
    })
}

fn name(teller: &Teller, key: &str) -> String {
    let words = &teller.words;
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

fn judge(teller: &Teller, found: &SelfTest) -> (Grade, String) {
    if found.runs.converged() < FEWEST_REFITS {
        return (Grade::Open, format!("A verdict needs {FEWEST_REFITS} refits."));
    }
    let judged = || found.bias.iter().filter(|(key, _)| JUDGED.contains(key));
    let error = |bias: &Bias| {
        let side = if bias.median > 0.0 { "high" } else { "low" };
        format!("{} too {side}", percent(bias.median, &LIMITS))
    };
    let errors =
        listed(judged().map(|(key, bias)| format!("{} is {}", name(teller, key), error(bias))));
    let earlier = teller.base.series.year.iter().zip(&found.ssb_by_year).rev().skip(1);
    let worst = (earlier.filter(|(_, bias)| bias.is_clear && bias.median.abs() > LIMITS[1]))
        .max_by(|a, b| a.1.median.abs().total_cmp(&b.1.median.abs()));
    let (grade, opening) = if judged().any(|(_, b)| b.is_clear && b.median.abs() > LIMITS[1]) {
        (Grade::Failed, "The model does not get its own answer back")
    } else if judged().any(|(_, bias)| bias.median.abs() > LIMITS[0]) || worst.is_some() {
        (Grade::Caution, "The model gets its own answer back only roughly")
    } else {
        (Grade::Passed, "The model gets its own answer back")
    };
    let worst = worst.map_or(String::new(), |(year, bias)| {
        format!(" Spawning stock in {year} is {}.", error(bias))
    });
    (grade, format!("{opening}: at the median, {errors}.{worst}"))
}

fn draw(teller: &Teller, found: &SelfTest) -> Figure {
    let years = &teller.base.series.year;
    let line = |part: fn(&Bias) -> f64| {
        yearly(years, &found.ssb_by_year.iter().map(part).collect::<Vec<_>>(), 100.0)
    };
    let (median, low, high) = (line(|b| b.median), line(|b| b.p5), line(|b| b.p95));
    let key = "The line is the median error of the refits, and the band holds 90% of them.";
    let mut figure =
        teller.figure("self-test", "Error in spawning stock, where the truth is known", key);
    figure.x = Axis::years(years);
    figure.y =
        Axis::spanning("Error (%)", low.iter().chain(&high).map(|at| at.1).chain([-10.0, 10.0]));
    let span = median.iter().map(|at| at.1);
    figure.alternative = format!(
        "Over the years, the median error in spawning stock lies between {:.0}% and {:.0}%.",
        span.clone().fold(f64::INFINITY, f64::min),
        span.fold(f64::NEG_INFINITY, f64::max)
    );
    for (name, points) in
        [("Median (%)", &median), ("5th percentile", &low), ("95th percentile", &high)]
    {
        figure.add_column(name, points);
    }
    figure.layers = vec![
        Layer::Band { low, high, tone: Tone::Stock },
        level(0.0, false, "Truth"),
        Layer::Line { points: median, tone: Tone::Stock },
    ];
    figure
}
