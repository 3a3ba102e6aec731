//! The jitter's chapter.

use super::wording::{Wording, failures, long_status, plural};
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::diagnostics::{Attempt, Jitter, SAME_OBJECTIVE};
use crate::presentation::{Cell, Chapter, Table, significant};

const MOST_OPTIMA: usize = 12;

pub fn chapter(wording: &Wording, found: &Jitter) -> Chapter {
    let (spread, seed) = (significant(100.0 * found.spread, 2), wording.plan.options().seed);
    let about = format!(
        "A search can stop at an optimum that is not the best. The whole fit is therefore made again \
         from scattered starts: each of the tables' starting values moves at random, by {spread}% \
         of the span of its bounds (seed {seed})."
    );
    let rule = format!(
        "No start should lead to a better fit (Carvalho et al. 2021). The check fails if one is \
         better by {SAME_OBJECTIVE} and changes the status, or spawning stock or either ratio by \
         {:.0}%. A slighter change, or under half the starts returning, calls for care. These \
         thresholds are Otolith's own.",
        100.0 * Jitter::SLIGHT
    );
    let mut chapter = wording.chapter("Jitter", about, rule, || finding(wording, found));
    chapter.warnings = failures("jitter", found.jitters.iter().copied());
    if found.runs.converged() > 0 {
        chapter.tables.push(optima(wording, found));
        chapter.figures.push(draw(wording, found));
    }
    chapter
}

fn finding(wording: &Wording, found: &Jitter) -> String {
    let (same, better, starts) = (found.same, found.better, plural(found.runs.planned, "start"));
    if found.runs.planned == 0 {
        return "No start was tried.".to_owned();
    }
    let Some(best) = found.best else {
        let doubt = if wording.results.converged { "" } else { " But that did not converge." };
        let back = format!("{same} of {starts} led back to the base fit");
        return format!("No better fit was found, and {back}.{doubt}");
    };
    let status = best.status.as_ref().map_or(String::new(), |status| {
        let ([ssb, f], [ssb_ratio, f_ratio]) = (wording.symbols(), wording.ratios(status));
        let status = long_status(status);
        format!(" There the stock is {status}, with {ssb} {ssb_ratio} and {f} {f_ratio}.")
    });
    let gain = wording.base.objective - best.objective;
    let moves =
        if found.changes_answer(wording.base) { "" } else { ", though the answer hardly moves" };
    format!(
        "The base fit is not the best: {better} of {starts} found a better one, by up to \
         {gain:.2} units of the objective{moves}.{status}"
    )
}

fn optima(wording: &Wording, found: &Jitter) -> Table {
    let optima = found.optima();
    let rows = optima.iter().take(MOST_OPTIMA).map(|runs| {
        let (above, run) = (runs[0].objective - wording.base.objective, Attempt::Done(runs[0]));
        let is_base = above.abs() <= SAME_OBJECTIVE;
        let name = if is_base { "The base fit".into() } else { Cell::decimals(above, 2) };
        (vec![name, runs.len().into(), wording.last_ssb(run)], run)
    });
    let caption = match optima.len() {
        ..=MOST_OPTIMA => "Where the starts led, best first".to_owned(),
        count => format!("Where the starts led: the best {MOST_OPTIMA} of {count} places"),
    };
    let header = ["Objective less the base fit's", "Starts", &wording.ssb_label()];
    wording.status_table(caption, &header, rows)
}

fn draw(wording: &Wording, found: &Jitter) -> Figure {
    let end = |(attempt, x): (&Attempt, i32)| {
        Some((x.into(), attempt.run()?.objective - wording.base.objective))
    };
    let points: Vec<Point> = found.jitters.iter().zip(1..).filter_map(end).collect();
    let key = "Each dot is one start. Lower is better, so a dot below the line beats the base fit.";
    let mut figure = wording.figure("jitter", "Where each start led", key);
    figure.x = Axis::from_zero("Start", [found.runs.planned as f64]);
    let heights = points.iter().map(|at| at.1).chain([-1.0, 1.0]);
    figure.y = Axis::spanning("Objective less the base fit's", heights);
    let (same, Jitter { better, worse, .. }) = (plural(found.same, "start"), found);
    let others = format!("{better} at a better fit and {worse} at a worse one");
    figure.alternative = format!("{same} ended at the base fit, {others}.");
    figure.add_column("Objective less the base fit's", &points);
    let (same, other) = points.iter().partition(|at| at.1.abs() <= SAME_OBJECTIVE);
    figure.layers.push(Layer::level(0.0, false, "Base fit"));
    figure.layers.push(Layer::Dots { points: same, tone: Tone::Stock });
    figure.layers.push(Layer::Dots { points: other, tone: Tone::Fishing });
    figure
}
