//! The Assumptions view: a refit under other assumptions, drawn over the base fit.

use super::content::ViewContent;
use super::others::NO_STATUS;
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::ensemble::Member;
use crate::presentation::about;
use crate::presentation::chapter::Chapter;
use crate::presentation::controls::assumptions::in_words;
use crate::presentation::figures::{mark_mean, yearly};
use crate::presentation::format::{decimals_against, significant};
use crate::presentation::selection::Selection;
use crate::presentation::status::verdicts;
use crate::presentation::stock_view::StockView;
use crate::presentation::table::{Cell, Table};
use crate::presentation::vocabulary::{Vocabulary, capitalized, symbol};
use crate::results::Series;
use crate::study::{CatchAgeStudy, StudyError};

const BASE: &str = "Base";
const CHANGED: &str = "Your assumptions";

type Values = fn(&Series) -> &[f64];

struct Overlay<'a> {
    base: &'a Member,
    changed: Option<&'a Member>,
    view: StockView<'a>,
    words: Vocabulary,
}

impl Selection<'_> {
    pub(super) fn assumptions_view(&self) -> ViewContent {
        let (study, weights) = (self.studies.base(), self.request.weights());
        let fitted = study.catch_age().ok();
        let Some((fitted, base)) = fitted.zip(fitted.and_then(CatchAgeStudy::estimate)) else {
            let sentence = "This view needs a converged fit with a reference point.";
            return ViewContent::saying("There is no base to compare with", sentence);
        };
        let (told, refit) = (in_words(study, self.assumptions()), self.refit(fitted));
        let (changed, warnings) = refit.clone().unwrap_or_default();
        let changed =
            changed.filter(|fit| told.is_some() && fit.reference.point == base.reference.point);
        let changes = about::changes(study, self.assumptions());
        let view = StockView::new(study.estimates(0), weights, changes);
        let words = Vocabulary::new(&fitted.opened.assessment, &fitted.results, weights);
        let overlay = Overlay { base, changed: changed.as_ref(), view, words };
        let (status, label) =
            (&overlay.changed.unwrap_or(base).status, capitalized(told.as_deref().unwrap_or("")));
        let (headline, sentence) = if told.is_some() && changed.is_none() {
            let cause = "The refit did not converge, or has no reference point like the base's.";
            let cause = refit.err().map_or(cause.to_owned(), |error| error.to_string());
            (NO_STATUS.to_owned(), format!("{cause} Only the base fit is drawn."))
        } else {
            (
                verdicts(overlay.view.years.last, status.overfished, status.overfishing),
                overlay.sentence(),
            )
        };
        let chapters = overlay.chapters(warnings);
        let controls = ViewContent::with_controls(&self.shown.panel, label);
        ViewContent { headline, sentence, chapters, ..controls }
    }

    /// The changed fit and its warnings. A draft skips the Hessian.
    fn refit(&self, base: &CatchAgeStudy) -> Result<(Option<Member>, Vec<String>), StudyError> {
        if self.request.is_draft {
            // With nothing changed too, so that the first move of a slider does not wait for the curvature.
            return Ok((base.draft(self.assumptions())?, Vec::new()));
        }
        let study = self.study()?.catch_age()?;
        let warnings =
            study.results.warnings_and_notes().0.iter().filter(|_| !self.assumptions().is_empty());
        Ok((study.estimate().cloned(), warnings.cloned().collect()))
    }
}

/// The two ratios, with the decimals that keep them on the right side of their lines.
fn ratios(Member { status, reference, .. }: &Member) -> [Cell; 2] {
    [(status.ssb_ratio, reference.threshold), (status.f_ratio, 1.0)]
        .map(|(ratio, threshold)| Cell::decimals(ratio, decimals_against(ratio, &[threshold, 1.0])))
}

impl Overlay<'_> {
    fn sentence(&self) -> String {
        let [base_ssb, base_f] = ratios(self.base);
        let Some(changed) = self.changed else {
            return format!(
                "The spawning stock was {base_ssb} times its target, and fishing pressure {base_f} times its limit. Change an assumption, and the whole model is fitted again."
            );
        };
        let [ssb, f] = ratios(changed);
        let verdicts = |fit: &Member| (fit.status.overfished, fit.status.overfishing);
        let effect = if verdicts(changed) == verdicts(self.base) { "stands" } else { "changes" };
        format!(
            "The verdict {effect}. The spawning stock was {ssb} times its target (base: {base_ssb}), and fishing pressure {f} times its limit (base: {base_f})."
        )
    }

    fn chapters(&self, warnings: Vec<String>) -> Vec<Chapter> {
        let (words, threshold) =
            (&self.words, self.changed.unwrap_or(self.base).reference.threshold);
        let start = |id: &str, title: &str, label: String, layers: Vec<Layer>| {
            let y = Axis::from_zero(label, layers.first().map(|_| 1.15));
            Figure { y, layers, ..self.view.figure(id, title, "") }
        };
        let lines = Layer::stock_levels(threshold);
        let label = self.view.terms.stock_axis.clone();
        let stock = start("spawning-stock", "Spawning stock against its target", label, lines);
        let label = self.view.terms.fishing_axis.clone();
        let lines = vec![Layer::fishing_limit()];
        let pressure =
            start("fishing-pressure", "Fishing pressure against its limit", label, lines);
        let label = format!("Spawning stock ({})", words.ssb.unit);
        let output = start("spawning-output", "Spawning stock", label, Vec::new());
        let label = "Recruits (thousand fish)".to_owned();
        let recruits = start("recruits", "Young fish joining the stock", label, Vec::new());
        let mut pressure = self.draw(pressure, Tone::Fishing, |series| &series.f_ratio, 1.0);
        if let Some(status) = &self.view.status {
            let shown = self.changed.unwrap_or(self.base);
            let [_, mean] = ratios(shown);
            mark_mean(&mut pressure, status.fishing.years, shown.status.f_ratio, &mean.to_string());
        }
        let ratios = vec![self.draw(stock, Tone::Stock, |series| &series.ssb_ratio, 1.0), pressure];
        let sizes = vec![
            self.draw(output, Tone::Stock, |series| &series.ssb, words.ssb.factor),
            self.draw(recruits, Tone::Stock, |series| &series.recruits, 0.001),
        ];
        let reach = "What you change here holds in every other view, and in all that you pin, link or download.";
        vec![
            Chapter { figures: ratios, warnings, ..Chapter::new("outcome", "") },
            Chapter {
                paragraphs: vec![reach.to_owned()],
                tables: vec![self.table()],
                ..Chapter::new("levels", "Targets and limits")
            },
            Chapter { figures: sizes, ..Chapter::new("sizes", "The size of the stock") },
        ]
    }

    fn table(&self) -> Table {
        let words = &self.words;
        let names = [
            "Spawning stock (times the target)".to_owned(),
            "Fishing pressure (times the limit)".to_owned(),
            format!("Spawning stock target ({})", words.ssb.unit),
            format!("Fishing pressure limit ({}, per year)", symbol("F", words.point)),
            format!("Long-run landings at the limit ({})", words.landings.unit),
        ];
        let mut rows = names.map(|name| vec![Cell::from(name)]);
        for fit in [self.base].into_iter().chain(self.changed) {
            let level = &fit.reference.level;
            let levels =
                [level.ssb * words.ssb.factor, level.f, level.landings * words.landings.factor];
            let cells =
                ratios(fit).into_iter().chain(levels.map(|value| Cell::significant(value, 3)));
            rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
        }
        let header = ["Quantity", BASE].into_iter().chain(self.changed.map(|_| CHANGED));
        Table::new("An assumption moves the targets as well as the stock", header, rows)
    }

    fn draw(&self, mut figure: Figure, tone: Tone, values: Values, factor: f64) -> Figure {
        figure.x = Axis::years(&self.base.series.year);
        let base = (BASE, self.base, if self.changed.is_some() { Tone::Muted } else { tone });
        let (mut heights, mut end) = (Vec::new(), (0.0, 0.0));
        let changed = self.changed.map(|fit| (CHANGED, fit, tone));
        for (name, fit, tone) in [base].into_iter().chain(changed) {
            let line = yearly(self.view.years.iter(), values(&fit.series), factor);
            end = line[line.len() - 1];
            figure.alternative += &format!("{name}: {} in {}. ", significant(end.1, 3), end.0);
            figure.add_line(name, line.clone(), tone);
            heights.extend(line.iter().map(|point| point.1));
            figure.rows_at = line;
        }
        heights
            .extend(matches!(figure.layers[..], [Layer::Rule { .. }, ..]).then_some(figure.y.to));
        let value = if end.1 < 10.0 { format!("{:.2}", end.1) } else { significant(end.1, 3) };
        figure.layers.push(Layer::ending(end, tone, value));
        Figure { y: Axis::from_zero(figure.y.label.clone(), heights), ..figure }
    }
}
