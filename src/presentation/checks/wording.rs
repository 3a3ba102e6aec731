//! What the checks' chapters share: units, names, and the words for runs and their status.

use crate::assessment::{Assessment, DataKind, LikelihoodTerm, ReferencePoint};
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::diagnostics::{Attempt, Check, Judgement, Obstacle, Plan, Run, RunStatus, Tally};
use crate::presentation::format::{count, decimals_against, significant};
use crate::presentation::vocabulary::{Vocabulary, symbol};
use crate::presentation::{Cell, Chapter, Format, Table, Verdict};
use crate::results::Results;

const MOST_LISTED: usize = 6;

/// How one check of one stock is put into words.
pub struct Wording<'a> {
    pub plan: &'a Plan,
    pub assessment: &'a Assessment,
    pub base: &'a Run,
    pub results: &'a Results,
    pub words: &'a Vocabulary,
    pub credit: &'a str,
    pub judgement: Judgement,
}

impl Wording<'_> {
    /// With the check's verdict, whose `finding` is asked for only if nothing stands in its way.
    pub fn chapter(
        &self,
        title: &str,
        about: impl Into<String>,
        rule: impl Into<String>,
        finding: impl FnOnce() -> String,
    ) -> Chapter {
        let Judgement { check, grade, runs, obstacle, .. } = self.judgement;
        let Tally { planned, finished, failed } = runs;
        let refits = plural(planned, "refit");
        let mut finding = match obstacle {
            Some(Obstacle::BaseNotConverged) => {
                "The base fit did not converge, so there is nothing to check against.".to_owned()
            }
            Some(Obstacle::NotRun) => format!("Not run yet: it needs {refits}."),
            Some(Obstacle::Unfinished) => format!("{finished} of {refits} are done."),
            Some(Obstacle::NoFit) => "No run gave a fit, so there is nothing to judge.".to_owned(),
            None if failed == 0 => finding(),
            None => format!("{} {failed} of {} gave no fit.", finding(), plural(planned, "run")),
        };
        if self.words.has_stand_ins && obstacle != Some(Obstacle::BaseNotConverged) {
            let all = self.assessment.compositions().all(|series| series.is_stand_in);
            let subject = if all { "The age and length samples" } else { "Some of the samples" };
            finding += &format!(" {subject} are stand-ins: {}.", effect_of_stand_ins(check));
        }
        let verdict = Some(Verdict { grade, finding, rule: rule.into() });
        Chapter { verdict, paragraphs: vec![about.into()], ..Chapter::new(check.key(), title) }
    }

    pub fn figure(&self, id: impl ToString, title: impl ToString, key: impl ToString) -> Figure {
        let figure = Figure::new(id.to_string(), title.to_string(), key.to_string());
        Figure { credit: self.credit.to_owned(), ..figure }
    }

    /// Of the spawning stock's ratio, and of F's.
    pub fn symbols(&self) -> [String; 2] {
        [self.words.ssb_ratio_symbol(), self.words.f_ratio_symbol()]
    }

    pub fn ratios(&self, status: &RunStatus) -> [Cell; 2] {
        [self.ssb_ratio(status.ssb_ratio), against(status.f_ratio, &[1.0])]
    }

    /// MSST over the reference spawning stock.
    pub fn threshold(&self) -> f64 {
        self.results.levels.reference.as_ref().map_or(1.0, |reference| reference.threshold)
    }

    pub fn ssb_ratio(&self, ratio: f64) -> Cell {
        against(ratio, &[self.threshold(), 1.0])
    }

    pub fn ssb_label(&self) -> String {
        format!("Spawning stock ({})", self.words.ssb.unit)
    }

    pub fn last_ssb(&self, attempt: Attempt) -> Cell {
        attempt.run().map(|run| Cell::significant(run.last_ssb() * self.words.ssb.factor, 4)).into()
    }

    pub fn fleet_name<'s>(&'s self, id: &'s str) -> &'s str {
        self.assessment.fleet(id).map_or(id, |fleet| &fleet.name)
    }

    pub fn series_name(&self, term: &LikelihoodTerm) -> String {
        let LikelihoodTerm::Series(data, fleet) = term else { return term.to_string() };
        let noun = match data {
            DataKind::Removals => "removals",
            DataKind::Index => "index",
            DataKind::Ages => "ages",
            DataKind::Lengths => "lengths",
        };
        format!("{} {noun}", self.fleet_name(fleet))
    }

    /// A row for each run, which ends with its two ratios and its status.
    pub fn status_table<'r>(
        &self,
        caption: impl Into<String>,
        header: &[&str],
        rows: impl IntoIterator<Item = (Vec<Cell>, Attempt<'r>)>,
    ) -> Table {
        let [ssb, f] = self.symbols();
        let rows = rows.into_iter().map(|(cells, run)| [cells, self.status_cells(run)].concat());
        Table::new(caption, [header, &[&ssb, &f, "Status"]].concat(), rows)
    }

    fn status_cells(&self, attempt: Attempt) -> Vec<Cell> {
        let blank = |word: &str| vec![Cell::Empty, Cell::Empty, word.into()];
        let status = match attempt {
            Attempt::Waiting => return blank("waiting"),
            Attempt::Failed(_) => return blank("FAILED"),
            Attempt::Done(Run { status: None, .. }) => return blank("no reference point"),
            Attempt::Done(Run { status: Some(status), .. }) => status,
        };
        let told = match (status.overfished, status.overfishing) {
            (true, true) => "overfished, overfishing",
            (true, false) => "overfished",
            (false, true) => "overfishing",
            (false, false) => "neither",
        };
        let proxy =
            ReferencePoint::parse(&status.reference_point).filter(|&by| by != self.words.point);
        let proxy = proxy.map_or(String::new(), |proxy| format!(" (by {})", symbol("F", proxy)));
        [&self.ratios(status)[..], &[format!("{told}{proxy}").into()]].concat()
    }
}

fn effect_of_stand_ins(check: Check) -> &'static str {
    match check {
        Check::Retrospective => {
            "they were made for the full fit, and can hide a real pattern or make a false one"
        }
        Check::Hindcast => {
            "they were made knowing the later years, so this is no true test of prediction"
        }
        Check::Sensitivity => "each run only approximates what the real samples would give",
        Check::RunsTest => "their residuals mean nothing, and are not tested",
        Check::Weights => "their scatter is artificial, and they are not reweighted",
        Check::AgeProduction => "this check leaves the samples out, so it is little affected",
        Check::Profile => {
            "their curves are artificial, and an estimate's lowest point is the published value by design"
        }
        Check::SelfTest => "this check draws new samples, so it is little affected",
        Check::Jitter => "the real samples may have optima that these do not",
    }
}

/// Follows "the stock is".
pub fn long_status(status: &RunStatus) -> &'static str {
    match (status.overfished, status.overfishing) {
        (true, true) => "overfished and undergoing overfishing",
        (true, false) => "overfished but not undergoing overfishing",
        (false, true) => "undergoing overfishing but not overfished",
        (false, false) => "neither overfished nor undergoing overfishing",
    }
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
    let told = |(cause, count)| format!("{} failed: {cause}.", plural(count, noun));
    counts.into_iter().map(told).collect()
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
pub fn against(value: f64, limits: &[f64]) -> Cell {
    Cell::decimals(value, decimals_against(value, limits).min(4))
}

/// A share as a percentage that does not read as lying across one of the `limits`.
pub fn percent(share: f64, limits: &[f64]) -> String {
    let decimals = decimals_against(share.abs(), limits).min(4) - 2;
    format!("{:.*}%", decimals.min(if share.abs() < 0.01 { 1 } else { 2 }), 100.0 * share.abs())
}

/// A change as a signed percentage.
pub fn change(share: f64) -> Cell {
    // Adding zero takes the sign from a change that rounds to nothing.
    let show = |percent: f64| format!("{:.1}", (10.0 * percent).round() / 10.0 + 0.0);
    Cell::Number(100.0 * share, Format::With(show))
}

/// A run's name, colour and points.
type Line = (String, Tone, Vec<Point>);

/// The runs' lines in colour and the base fit's in ink over them, on axes that hold them all.
pub fn overlay(mut figure: Figure, label: &str, base: Vec<Point>, runs: Vec<Line>) -> Figure {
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
    let told = |(name, (year, value))| format!("{name}, {} in {year}", significant(value, 3));
    let ends = Vec::from_iter(ends.map(told)).join("; ");
    figure.alternative = format!("{label}. The lines end at: {ends}.");
    figure.add_entry("Base fit", &base, Tone::Ink);
    runs.into_iter().for_each(|(name, tone, line)| figure.add_line(&name, line, tone));
    figure.layers.push(Layer::Dashes { points: base, tone: Tone::Ink });
    figure
}
