//! A catch-age stock's second opinions.

use super::catch_curves::catch_curve_chapter;
use crate::assessment::Years;
use crate::catch_curve::catch_curves;
use crate::chart::{Axis, Direction, Figure, Layer, Tone};
use crate::input::Opened;
use crate::presentation::figures::rule;
use crate::presentation::vocabulary::{Vocabulary, period};
use crate::presentation::{Chapter, Grade, Table, Verdict, Weights};
use crate::production::{self, Fit};
use crate::report::production::{View, points};
use crate::results::{Results, Status};

const TITLE: &str = "A second opinion: the production model";
const RULE: &str = "It passes when both models give the same verdicts on overfished and on \
    overfishing, and the production model has no warning. They share their data, so agreement \
    checks the model's structure and not the data.";

/// The production model's status beside the catch-age model's, and catch curves beside its Z.
/// `values` are the catch-age fit's parameters.
pub fn checks(
    opened: &Opened,
    values: &[f64],
    results: &Results,
    weights: Weights,
) -> Vec<Chapter> {
    let second =
        second_opinion(opened, values, results, weights).unwrap_or_else(|finding| Chapter {
            verdict: Some(Verdict { grade: Grade::Open, finding, rule: RULE.to_owned() }),
            ..Chapter::new("production", TITLE)
        });
    vec![second, catch_curve_chapter(results, &catch_curves(&opened.assessment, values, None))]
}

fn second_opinion(
    opened: &Opened,
    values: &[f64],
    results: &Results,
    weights: Weights,
) -> Result<Chapter, String> {
    let status = results
        .status
        .as_ref()
        .filter(|_| results.converged)
        .ok_or("The catch-age model has no status to compare.")?;
    let failed = |cause: String| {
        format!("The production model could not be fitted: {}.", cause.replace('\n', "; "))
    };
    let (stock, origin) = match production::own_run(opened) {
        Some(run) => {
            let stock = run.map_err(|problems| failed(problems.to_string()))?.content;
            let file = stock.source.clone().unwrap_or_default();
            (
                stock,
                format!(
                    "It is the stock's own run, {file}, which no change to the tables affects."
                ),
            )
        }
        None => {
            let read = production::in_weight(&opened.assessment, values);
            (read.content, read.notes.iter().map(ToString::to_string).collect())
        }
    };
    let fit = production::fit(&stock).map_err(failed)?;
    let words = Vocabulary::new(&opened.assessment, results, weights);
    let both = Both { view: View::new(&fit, &[], weights), fit: &fit, results, status, words };
    let about =
        format!("A surplus production model knows only the catch and the indices. {origin}");
    Ok(Chapter {
        verdict: Some(both.verdict()),
        paragraphs: [about].into_iter().chain(both.disagreements()).collect(),
        warnings: fit.results.warnings.clone(),
        figures: both.figures(),
        tables: vec![both.table()],
        ..Chapter::new("production", TITLE)
    })
}

struct Both<'a> {
    view: View<'a>,
    fit: &'a Fit,
    results: &'a Results,
    status: &'a Status,
    words: Vocabulary,
}

/// As `1990–1993, 1998`.
fn spans(years: &[i32]) -> String {
    let runs =
        years.chunk_by(|a, b| a + 1 == *b).filter_map(|run| Years::spanning(run.iter().copied()));
    runs.map(period).collect::<Vec<_>>().join(", ")
}

impl Both<'_> {
    fn verdict(&self) -> Verdict {
        let (own, other) = (self.status, &self.fit.results);
        let question = |name: &str, own: (bool, f64), other: (bool, f64), answers: [&str; 2]| {
            let [first, second] = [own.1, other.1].map(|ratio| self.view.ratio_text(ratio));
            let [own_answer, other_answer] =
                [own.0, other.0].map(|is_so| answers[usize::from(is_so)]);
            match own.0 == other.0 {
                true => format!(
                    "Both models find {own_answer} ({first} and {second} times the {name})."
                ),
                false => format!(
                    "They disagree: the catch-age model finds {own_answer} ({first} times the \
                     {name}), and the production model {other_answer} ({second})."
                ),
            }
        };
        let (stock, fishing) = (
            question(
                "target",
                (own.overfished, own.ssb_ratio),
                (other.status.overfished, other.status.b_ratio),
                ["the stock not overfished", "the stock overfished"],
            ),
            question(
                "limit",
                (own.overfishing, own.f_ratio),
                (other.status.overfishing, other.status.f_ratio),
                ["no overfishing", "overfishing"],
            ),
        );
        let agree = (own.overfished, own.overfishing)
            == (other.status.overfished, other.status.overfishing);
        let (grade, finding) = if !other.has_status() {
            (
                Grade::Open,
                format!("The production model gives no status ({}).", other.causes.join(", ")),
            )
        } else if other.warnings.is_empty() {
            (if agree { Grade::Passed } else { Grade::Caution }, format!("{stock} {fishing}"))
        } else {
            let causes = other.causes.join(", ");
            (
                Grade::Caution,
                format!("{stock} {fishing} The production model is in doubt: {causes}."),
            )
        };
        Verdict { grade, finding, rule: RULE.to_owned() }
    }

    /// The production model's mean biomass of each year, which is nearest to spawning time.
    fn mean_b_ratios(&self) -> Vec<f64> {
        let results = &self.fit.results;
        results.series.mean_biomass.iter().map(|biomass| biomass / results.b_msy).collect()
    }

    fn disagreements(&self) -> Option<String> {
        let (own, other, msst) = (&self.results.series, &self.fit.results, self.fit.stock.msst);
        let apart = |own_ratios: &[f64], other_ratios: &[f64], line: f64| -> Vec<i32> {
            let differs = |&(year, &ratio): &(&i32, &f64)| {
                let at = other.series.year.iter().position(|known| known == year);
                at.is_some_and(|at| (ratio < line) != (other_ratios[at] < line))
            };
            own.year.iter().zip(own_ratios).filter(differs).map(|(&year, _)| year).collect()
        };
        let told = |subject: &str, years: Vec<i32>| match years.is_empty() {
            true => format!("agree on {subject} in every year that they share"),
            false => format!("disagree on {subject} in {}", spans(&years)),
        };
        other.has_status().then(|| {
            format!(
                "Year by year, they {}. They {}.",
                told(
                    "whether the stock was overfished",
                    apart(&own.ssb_ratio, &self.mean_b_ratios(), msst)
                ),
                told("overfishing", apart(&own.f_ratio, &other.series.f_ratio, 1.0))
            )
        })
    }

    fn figures(&self) -> Vec<Figure> {
        let (own, other) = (&self.results.series, &self.fit.results.series);
        let years =
            [own.year[0].min(other.year[0]), self.words.last_year.max(self.fit.stock.years.last)];
        let figure = |id: &str,
                      title: &str,
                      label: &str,
                      key: String,
                      ratios: [&[f64]; 2],
                      layers: Vec<Layer>| {
            let last = |ratios: &[f64]| ratios[ratios.len() - 1];
            let mut figure = Figure {
                id: format!("production-{id}"),
                title: title.to_owned(),
                key,
                credit: self.view.credit(),
                alternative: format!(
                    "In the last year it is {:.2} in the catch-age model, and {:.2} in the production model.",
                    last(ratios[0]),
                    last(ratios[1])
                ),
                x: Axis::years(&years),
                y: Axis::from_zero(label, ratios.concat().into_iter().chain([1.2])),
                layers,
                ..Figure::default()
            };
            figure.add_line(
                "Catch-age model",
                points(own.year.iter().copied(), ratios[0]),
                Tone::Series(0),
            );
            figure.add_line(
                "Production model",
                points(other.year.iter().copied(), ratios[1]),
                Tone::Series(1),
            );
            figure
        };
        vec![
            figure(
                "stock",
                "The stock in both models",
                "Times the target",
                format!(
                    "Spawning stock ({}), and the year's mean biomass (B/B_MSY).",
                    self.words.ssb_ratio_symbol()
                ),
                [&own.ssb_ratio, &self.mean_b_ratios()],
                vec![
                    rule(Direction::Horizontal, self.fit.stock.msst, true, "Overfished below"),
                    rule(Direction::Horizontal, 1.0, false, "Target"),
                ],
            ),
            figure(
                "fishing",
                "Fishing pressure in both models",
                "Times the limit",
                format!(
                    "On the most fished age ({}), and on the whole biomass (F/F_MSY).",
                    self.words.f_ratio_symbol()
                ),
                [&own.f_ratio, &other.f_ratio],
                vec![rule(Direction::Horizontal, 1.0, false, "Overfishing above")],
            ),
        ]
    }

    fn table(&self) -> Table {
        let (own, other, year) = (self.status, self.fit.results.status, self.fit.stock.years.last);
        let cell = |ratio: f64, symbol: &str, when: String| {
            format!("{} ({symbol}, {when})", self.view.ratio_text(ratio))
        };
        let rows = [
            vec![
                "Stock".to_owned(),
                cell(
                    own.ssb_ratio,
                    &self.words.ssb_ratio_symbol(),
                    self.words.last_year.to_string(),
                ),
                cell(other.b_ratio, "B/B_MSY", format!("end of {year}")),
            ],
            vec![
                "Fishing pressure".to_owned(),
                cell(
                    own.f_ratio,
                    &self.words.f_ratio_symbol(),
                    period(self.results.levels.current_years),
                ),
                cell(other.f_ratio, "F/F_MSY", year.to_string()),
            ],
        ];
        Table::new(
            "Each model's own status",
            ["Quantity", "Catch-age model", "Production model"],
            rows,
        )
    }
}
