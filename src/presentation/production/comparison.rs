//! A catch-age stock's second opinions.

use super::catch_curves::catch_curve_chapter;
use crate::assessment::Years;
use crate::chart::{Axis, Figure, Layer, Tone};
use crate::diagnostics::{ProductionOpinion, SecondOpinion};
use crate::presentation::vocabulary::{Vocabulary, period};
use crate::presentation::{Cell, Chapter, Format, Table, Verdict, Weights};
use crate::presentation::{figures::yearly, format::decimals_against, stock_view::StockView};
use crate::results::Results;
use crate::study::Estimates;

/// The production model's status beside the catch-age model's, and catch curves beside its Z.
pub fn second_opinion_chapters(
    opinion: &SecondOpinion,
    results: &Results,
    words: &Vocabulary,
) -> [Chapter; 2] {
    let rule = "It passes when both models give the same verdicts on overfished and on \
        overfishing, and the production model has no warning. They share their data, so agreement \
        checks the model's structure and not the data.";
    let mut chapter = Chapter::new("production", "A second opinion: the production model");
    let finding = match &opinion.production {
        Ok(opinion) => Both { opinion, results, words }.fill(&mut chapter),
        Err(cause) => cause.to_string(),
    };
    chapter.verdict = Some(Verdict { grade: opinion.grades()[0], finding, rule: rule.to_owned() });
    [chapter, catch_curve_chapter(results, &opinion.catch_curves)]
}

struct Both<'a> {
    opinion: &'a ProductionOpinion,
    results: &'a Results,
    words: &'a Vocabulary,
}

impl Both<'_> {
    /// Returns the finding.
    fn fill(&self, chapter: &mut Chapter) -> String {
        let fit = &self.opinion.fit;
        let source = fit.stock.source.as_deref().unwrap_or_default();
        let origin = match &self.opinion.conversion {
            Some(notes) => notes.iter().map(ToString::to_string).collect(),
            None => format!(
                "It is the stock's own run, {source}, which no change to the tables affects."
            ),
        };
        let about = "A surplus production model knows only the catch and the indices.";
        chapter.paragraphs.push(format!("{about} {origin}"));
        chapter.paragraphs.extend(fit.results.has_status().then(|| self.disputes()));
        chapter.warnings.clone_from(&fit.results.warnings);
        (chapter.figures, chapter.tables) = (self.figures(), vec![self.table()]);
        self.finding()
    }

    /// A ratio at exactly a limit reads as that limit, whatever its last bits.
    fn format(&self, ratio: f64) -> Format {
        let limits = [self.opinion.fit.stock.msst, 1.0];
        Format::Decimals(decimals_against((ratio * 1e8).round() / 1e8, &limits))
    }

    fn finding(&self) -> String {
        let question = |name: &str, answers: [&str; 2], found: [(bool, f64); 2]| {
            let [first, second] = found.map(|(_, ratio)| self.format(ratio).show(ratio));
            let [answer, other] = found.map(|(is_so, _)| answers[usize::from(is_so)]);
            let both =
                format!("Both models find {answer} ({first} and {second} times the {name}).");
            let apart = format!(
                "They disagree: the catch-age model finds {answer} ({first} times the {name}), and \
                 the production model {other} ({second})."
            );
            if answer == other { both } else { apart }
        };
        let (ours, production) = (&self.opinion.status, &self.opinion.fit.results);
        let other = production.status;
        let found = [(ours.overfished, ours.ssb_ratio), (other.overfished, other.b_ratio)];
        let stock = question("target", ["the stock not overfished", "the stock overfished"], found);
        let found = [(ours.overfishing, ours.f_ratio), (other.overfishing, other.f_ratio)];
        let fishing = question("limit", ["no overfishing", "overfishing"], found);
        let (causes, both) = (production.causes.join(", "), format!("{stock} {fishing}"));
        match (production.has_status(), production.warnings.is_empty()) {
            (false, _) => format!("The production model gives no status ({causes})."),
            (true, true) => both,
            (true, false) => format!("{both} The production model is in doubt: {causes}."),
        }
    }

    fn disputes(&self) -> String {
        let told = |subject: &str, years: &[i32]| {
            let runs = years.chunk_by(|a, b| a + 1 == *b);
            let spans = runs.filter_map(|run| Years::spanning(run.iter().copied())).map(period);
            match years {
                [] => format!("agree on {subject} in every year that they share"),
                _ => format!("disagree on {subject} in {}", Vec::from_iter(spans).join(", ")),
            }
        };
        let stock = told("whether the stock was overfished", &self.opinion.disputed_overfished);
        let fishing = told("overfishing", &self.opinion.disputed_overfishing);
        format!("Year by year, they {stock}. They {fishing}.")
    }

    fn figures(&self) -> Vec<Figure> {
        let ProductionOpinion { fit, mean_b_ratios, .. } = self.opinion;
        let (catch_age, production) = (&self.results.series, &fit.results.series);
        let (ssb, f) = (self.words.ssb_ratio_symbol(), self.words.f_ratio_symbol());
        let key = format!("Spawning stock ({ssb}), and the year's mean biomass (B/B_MSY).");
        let mut stock = Figure::new("production-stock", "The stock in both models", key);
        stock.layers = Layer::stock_levels(fit.stock.msst);
        let key = format!("On the most fished age ({f}), and on the whole biomass (F/F_MSY).");
        let mut fishing = Figure::new("production-fishing", "Fishing pressure in both models", key);
        fishing.layers.push(Layer::fishing_limit());
        vec![
            self.draw(stock, "Times the target", [&catch_age.ssb_ratio, mean_b_ratios]),
            self.draw(fishing, "Times the limit", [&catch_age.f_ratio, &production.f_ratio]),
        ]
    }

    fn draw(&self, mut figure: Figure, label: &str, ratios: [&[f64]; 2]) -> Figure {
        let fit = &self.opinion.fit;
        let years = [&self.results.series.year, &fit.results.series.year];
        let [first, second] = ratios.map(|ratios| ratios[ratios.len() - 1]);
        let estimates = Estimates::Production { fit, intervals: None, read: None };
        figure.credit = StockView::new(estimates, Weights::AsReported, None).credit();
        figure.alternative = format!(
            "In the last year it is {first:.2} in the catch-age model, and {second:.2} in the \
             production model."
        );
        let last_year = self.words.last_year.max(fit.stock.years.last);
        figure.x = Axis::years(&[years[0][0].min(years[1][0]), last_year]);
        figure.y = Axis::from_zero(label, ratios.concat().into_iter().chain([1.2]));
        for (at, name) in ["Catch-age model", "Production model"].into_iter().enumerate() {
            figure.add_line(name, yearly(years[at], ratios[at], 1.0), Tone::Series(at));
        }
        figure
    }

    fn table(&self) -> Table {
        let (ProductionOpinion { fit, status, .. }, words) = (self.opinion, self.words);
        let (production, year) = (fit.results.status, fit.stock.years.last);
        let cell = |ratio: f64, symbol: &str, when: String| {
            Cell::Qualified(ratio, self.format(ratio), format!("({symbol}, {when})"))
        };
        let current = period(self.results.levels.current_years);
        let ssb = cell(status.ssb_ratio, &words.ssb_ratio_symbol(), words.last_year.to_string());
        let f = cell(status.f_ratio, &words.f_ratio_symbol(), current);
        let biomass = cell(production.b_ratio, "B/B_MSY", format!("end of {year}"));
        let pressure = cell(production.f_ratio, "F/F_MSY", year.to_string());
        let rows =
            [vec!["Stock".into(), ssb, biomass], vec!["Fishing pressure".into(), f, pressure]];
        let header = ["Quantity", "Catch-age model", "Production model"];
        Table::new("Each model's own status", header, rows)
    }
}
