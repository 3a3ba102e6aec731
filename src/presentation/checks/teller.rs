//! What the checks' chapters share: units, names, and the words for runs and their status.

use crate::assessment::{Assessment, ReferencePoint};
use crate::chart::{Axis, Direction, Figure, Layer, Point, Tone};
use crate::diagnostics::{Attempt, Check, Plan, Run, Standing, Tally};
use crate::presentation::figures::rule;
use crate::presentation::format::{count, decimals_against, significant};
use crate::presentation::vocabulary::Vocabulary;
use crate::presentation::vocabulary::capitalized;
use crate::presentation::{Chapter, Grade, Verdict, Weights};
use crate::results::Results;

const MOST_LISTED: usize = 6;

pub struct Teller<'a> {
    pub plan: &'a Plan,
    pub assessment: &'a Assessment,
    pub base: &'a Run,
    pub words: Vocabulary,
    /// MSST over the reference spawning stock.
    pub threshold: f64,
    pub is_converged: bool,
}

impl<'a> Teller<'a> {
    pub fn new(plan: &'a Plan, results: &Results, weights: Weights) -> Self {
        Self {
            plan,
            assessment: plan.assessment(),
            base: plan.base(),
            words: Vocabulary::new(plan.assessment(), results, weights),
            threshold: results.levels.reference.as_ref().map_or(1.0, |found| found.threshold),
            is_converged: results.converged,
        }
    }

    pub fn figure(&self, id: impl Into<String>, title: impl Into<String>, key: &str) -> Figure {
        let standing = match (self.is_converged, super::stand_ins::are_in(self.assessment)) {
            (false, _) => "THE BASE FIT DID NOT CONVERGE: do not quote this chart",
            (true, true) => "Fitted by Otolith with stand-in samples: not official advice",
            (true, false) => "Fitted by Otolith: not official advice",
        };
        Figure {
            id: id.into(),
            title: title.into(),
            key: key.to_owned(),
            credit: format!("{standing}. {}", self.assessment.name),
            ..Figure::default()
        }
    }

    pub fn ssb_label(&self) -> String {
        format!("Spawning stock ({})", self.words.ssb.unit)
    }

    pub fn ssb_line(&self, run: &Run) -> Vec<Point> {
        yearly(&run.series.year, &run.series.ssb, self.words.ssb.factor)
    }

    pub fn last_ssb(&self, run: &Run) -> String {
        significant(run.last_ssb() * self.words.ssb.factor, 4)
    }

    pub fn fleet_name<'s>(&'s self, id: &'s str) -> &'s str {
        let fleet = self.assessment.fleets.iter().find(|fleet| fleet.id == id);
        fleet.map_or(id, |fleet| &fleet.name)
    }

    /// A series or another part of the objective, in words.
    pub fn series_name(&self, key: &str) -> String {
        let Some((data, id)) = key.split_once('.') else {
            return capitalized(&key.replace('_', " "));
        };
        let data = match data {
            "age_composition" => "ages",
            "length_composition" => "lengths",
            other => other,
        };
        format!("{} {data}", self.fleet_name(id))
    }

    pub fn status_header(&self) -> [String; 3] {
        [self.words.ssb_ratio_symbol(), self.words.f_ratio_symbol(), "Status".to_owned()]
    }

    pub fn status_cells(&self, attempt: Attempt) -> [String; 3] {
        let blank = |word: &str| [String::new(), String::new(), word.to_owned()];
        match attempt {
            Attempt::Waiting => blank("waiting"),
            Attempt::Failed(_) => blank("FAILED"),
            Attempt::Done(Run { status: None, .. }) => blank("no reference point"),
            Attempt::Done(Run { status: Some(status), .. }) => {
                let proxy = match ReferencePoint::parse(&status.reference_point) {
                    Some(point) if point != self.words.point => {
                        format!(" (by {})", crate::presentation::vocabulary::symbol("F", point))
                    }
                    _ => String::new(),
                };
                [
                    against(status.ssb_ratio, &[self.threshold, 1.0]),
                    against(status.f_ratio, &[1.0]),
                    format!("{}{proxy}", short_status(status)),
                ]
            }
        }
    }
}

pub fn short_status(status: &Standing) -> &'static str {
    match (status.overfished, status.overfishing) {
        (true, true) => "overfished, overfishing",
        (true, false) => "overfished",
        (false, true) => "overfishing",
        (false, false) => "neither",
    }
}

/// Follows "the stock is".
pub fn long_status(status: &Standing) -> &'static str {
    match (status.overfished, status.overfishing) {
        (true, true) => "overfished and undergoing overfishing",
        (true, false) => "overfished but not undergoing overfishing",
        (false, true) => "undergoing overfishing but not overfished",
        (false, false) => "neither overfished nor undergoing overfishing",
    }
}

/// A chapter whose verdict is `judge`'s once all its runs are in and one has converged. A run that
/// failed might have told against the model, so a pass needs `least_share` of them converged.
pub fn judged(
    (check, title): (Check, &str),
    (runs, least_share): (Tally, f64),
    rule: String,
    judge: impl FnOnce() -> (Grade, String),
) -> Chapter {
    let Tally { planned, finished, failed } = runs;
    let (grade, finding) = if finished == 0 && planned > 0 {
        (Grade::Open, format!("Not run yet: it needs {}.", plural(planned, "refit")))
    } else if finished < planned {
        (Grade::Open, format!("{finished} of {} are done.", plural(planned, "refit")))
    } else if failed == planned && planned > 0 {
        (Grade::Open, "No run gave a fit, so there is nothing to judge.".to_owned())
    } else {
        let (grade, mut finding) = judge();
        if failed > 0 {
            finding += &format!(" {failed} of {} gave no fit.", plural(planned, "run"));
        }
        let is_thin = (runs.converged() as f64) < least_share * planned as f64;
        (if is_thin && grade == Grade::Passed { Grade::Caution } else { grade }, finding)
    };
    Chapter { verdict: Some(Verdict { grade, finding, rule }), ..Chapter::new(check.key(), title) }
}

/// Why a run failed, or what it noted.
pub fn remarks(name: &str, attempt: Attempt) -> Vec<String> {
    let failure = attempt.failure().map(|cause| format!("{name} failed: {cause}."));
    let notes = attempt.run().into_iter().flat_map(|run| &run.notes);
    failure.into_iter().chain(notes.map(|note| format!("{name}: {note}."))).collect()
}

/// The failures among many runs, counted by cause.
pub fn failures<'a>(noun: &str, attempts: impl IntoIterator<Item = Attempt<'a>>) -> Vec<String> {
    let mut counts = indexmap::IndexMap::<&str, usize>::new();
    for cause in attempts.into_iter().filter_map(Attempt::failure) {
        *counts.entry(cause).or_default() += 1;
    }
    counts
        .iter()
        .map(|(cause, &count)| format!("{} failed: {cause}.", plural(count, noun)))
        .collect()
}

pub fn plural(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

/// `a, b and c`, with a long list cut short.
pub fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > MOST_LISTED {
        let more = items.split_off(MOST_LISTED - 1).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
        None => String::new(),
    }
}

/// With as many decimals as show on which side of each limit it lies.
pub fn against(value: f64, limits: &[f64]) -> String {
    format!("{value:.*}", decimals_against(value, limits).min(4))
}

/// A share as a percentage that does not read as lying across one of the `limits`.
pub fn percent(share: f64, limits: &[f64]) -> String {
    let decimals = decimals_against(share.abs(), limits).min(4) - 2;
    format!("{:.*}%", decimals.min(if share.abs() < 0.01 { 1 } else { 2 }), 100.0 * share.abs())
}

/// A change as a signed percentage.
pub fn change(share: f64) -> String {
    let tenths = (1000.0 * share).round();
    if tenths == 0.0 { "0.0".to_owned() } else { format!("{:.1}", tenths / 10.0) }
}

pub fn yearly(years: &[i32], values: &[f64], factor: f64) -> Vec<Point> {
    years.iter().zip(values).map(|(&year, value)| (f64::from(year), value * factor)).collect()
}

pub fn level(at: f64, is_dashed: bool, label: &str) -> Layer {
    rule(Direction::Horizontal, at, is_dashed, label)
}

/// The runs' lines in colour and the base fit's in ink over them, on axes that hold them all.
pub fn overlay(
    figure: &mut Figure,
    label: &str,
    base: Vec<Point>,
    runs: Vec<(String, Tone, Vec<Point>)>,
) {
    let all = || base.iter().chain(runs.iter().flat_map(|(_, _, line)| line));
    let years = all().map(|point| point.0 as i32);
    figure.x = Axis::years(&[years.clone().min().unwrap_or(0), years.max().unwrap_or(0)]);
    let levels = figure.layers.iter().filter_map(|layer| match layer {
        Layer::Rule { at, .. } => Some(1.15 * at),
        _ => None,
    });
    figure.y = Axis::from_zero(label, all().map(|point| point.1).chain(levels));
    let ends = runs.iter().filter_map(|(name, _, line)| Some((name.as_str(), *line.last()?)));
    let ends = base.last().map(|&end| ("Base fit", end)).into_iter().chain(ends);
    let ends =
        ends.map(|(name, (year, value))| format!("{name}, {} in {year}", significant(value, 3)));
    figure.alternative =
        format!("{label}. The lines end at: {}.", ends.collect::<Vec<_>>().join("; "));
    figure.add_column("Base fit", &base);
    figure.legend.push(("Base fit".to_owned(), Tone::Ink));
    runs.into_iter().for_each(|(name, tone, line)| figure.add_line(&name, line, tone));
    figure.layers.push(Layer::Dashes { points: base, tone: Tone::Ink });
}
