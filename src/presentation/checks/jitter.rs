//! The jitter's chapter.

use super::teller::{Teller, against, failures, judged, level, long_status, plural};
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::diagnostics::{Attempt, Check, Jitter, Run, SAME_OBJECTIVE};
use crate::presentation::{Chapter, Grade, Table, significant};

/// A better fit that moves the answer by less than this changes nothing that matters.
const SLIGHT: f64 = 0.02;
const MOST_OPTIMA: usize = 12;

pub fn chapter(teller: &Teller, found: &Jitter) -> Chapter {
    let rule = format!(
        "No start should lead to a better fit (Carvalho et al. 2021). The check fails if one is \
         better by {SAME_OBJECTIVE} and changes the status, or spawning stock or either ratio by \
         {:.0}%. A slighter change, or under half the starts returning, calls for care. These \
         thresholds are Otolith's own.",
        100.0 * SLIGHT
    );
    let mut chapter =
        judged((Check::Jitter, "Jitter"), (found.runs, 0.5), rule, || judge(teller, found));
    chapter.paragraphs.push(format!(
        "A search can stop at an optimum that is not the best. The whole fit is therefore made again \
         from scattered starts: each of the tables' starting values moves at random, by {}% of the \
         span of its bounds (seed {}).",
        significant(100.0 * found.spread, 2),
        teller.plan.options().seed
    ));
    chapter.warnings = failures("jitter", found.jitters.iter().copied());
    if found.runs.converged() > 0 {
        chapter.tables.push(optima(teller, found));
        chapter.figures.push(draw(teller, found));
    }
    chapter
}

fn judge(teller: &Teller, found: &Jitter) -> (Grade, String) {
    let (base, starts) = (teller.base, plural(found.runs.planned, "start"));
    if let Some(best) = found.best {
        let pair = best.status.as_ref().zip(base.status.as_ref());
        let ratios =
            pair.iter().flat_map(|(a, b)| [a.ssb_ratio / b.ssb_ratio, a.f_ratio / b.f_ratio]);
        let shifts =
            ratios.chain([best.last_ssb() / base.last_ssb()]).map(|ratio| (ratio - 1.0).abs());
        let matters = shifts.fold(0.0, f64::max) > SLIGHT || best.agrees_with(base) == Some(false);
        let status = best.status.as_ref().map_or(String::new(), |status| {
            format!(
                " There the stock is {}, with {} {} and {} {}.",
                long_status(status),
                teller.words.ssb_ratio_symbol(),
                against(status.ssb_ratio, &[teller.threshold, 1.0]),
                teller.words.f_ratio_symbol(),
                against(status.f_ratio, &[1.0])
            )
        });
        let finding = format!(
            "The base fit is not the best: {} of {starts} found a better one, by up to {:.2} units \
             of the objective{}.{status}",
            found.better,
            base.objective - best.objective,
            if matters { "" } else { ", though the answer hardly moves" },
        );
        return (if matters { Grade::Failed } else { Grade::Caution }, finding);
    }
    let finding = format!(
        "No better fit was found, and {} of {starts} led back to the base fit.",
        found.same
    );
    match found.runs.planned {
        0 => (Grade::Open, "No start was tried.".to_owned()),
        _ if !teller.is_converged => (Grade::Open, format!("{finding} But that did not converge.")),
        planned if 2 * found.same < planned => (Grade::Caution, finding),
        _ => (Grade::Passed, finding),
    }
}

fn optima(teller: &Teller, found: &Jitter) -> Table {
    let mut runs: Vec<&Run> = found.jitters.iter().filter_map(|attempt| attempt.run()).collect();
    runs.sort_by(|a, b| a.objective.total_cmp(&b.objective));
    let groups = runs.chunk_by(|a, b| b.objective - a.objective < SAME_OBJECTIVE);
    let rows = groups.clone().take(MOST_OPTIMA).map(|group| {
        let above = group[0].objective - teller.base.objective;
        let name = if above.abs() <= SAME_OBJECTIVE {
            "The base fit".to_owned()
        } else {
            format!("{above:.2}")
        };
        let opening = [name, group.len().to_string(), teller.last_ssb(group[0])];
        opening.into_iter().chain(teller.status_cells(Attempt::Done(group[0]))).collect()
    });
    let caption = match groups.count() {
        ..=MOST_OPTIMA => "Where the starts led, best first".to_owned(),
        count => format!("Where the starts led: the best {MOST_OPTIMA} of {count} places"),
    };
    let header =
        ["Objective less the base fit's".to_owned(), "Starts".to_owned(), teller.ssb_label()];
    Table::new(caption, header.into_iter().chain(teller.status_header()), rows)
}

fn draw(teller: &Teller, found: &Jitter) -> Figure {
    let ends = found.jitters.iter().zip(1..).filter_map(|(attempt, number)| {
        Some((f64::from(number), attempt.run()?.objective - teller.base.objective))
    });
    let points: Vec<Point> = ends.collect();
    let key = "Each dot is one start. Lower is better, so a dot below the line beats the base fit.";
    let mut figure = teller.figure("jitter", "Where each start led", key);
    figure.x = Axis::from_zero("Start", [found.runs.planned as f64]);
    let heights = points.iter().map(|at| at.1).chain([-1.0, 1.0]);
    figure.y = Axis::spanning("Objective less the base fit's", heights);
    figure.alternative = format!(
        "{} ended at the base fit, {} at a better fit and {} at a worse one.",
        plural(found.same, "start"),
        found.better,
        found.worse
    );
    figure.add_column("Objective less the base fit's", &points);
    let (same, other) = points.iter().partition(|at| at.1.abs() <= SAME_OBJECTIVE);
    figure.layers = vec![
        level(0.0, false, "Base fit"),
        Layer::Dots { points: same, tone: Tone::Stock },
        Layer::Dots { points: other, tone: Tone::Fishing },
    ];
    figure
}
