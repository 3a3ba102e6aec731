use crate::assessment::{Assessment, ChosenDefault, File, Origin};
use crate::chart::Figure;
use crate::ensemble::{EnsembleSummary, Projections, Rebuilding};
use crate::presentation::export::tables;
use crate::presentation::stock_view::StockView;
use crate::presentation::{self, Cell, Export, Format};
use crate::projection::Projection;
use crate::results::{Results, to_json};
use crate::simulate::Truth;
use crate::study::{Estimates, Forecast, Grounds};
use serde::Serialize;
use std::rc::Rc;

pub use crate::diagnostics::Grade;
pub use presentation::text::default_line;
pub use presentation::{
    Benchmark, Gauge, Phrase, Section, Verdict, Vocabulary, Weights, comparison, figure_csv,
    printable, significant, truth_csv,
};

/// A table whose cells are already text.
#[derive(Clone, Debug, Default, Serialize)]
#[allow(missing_docs, reason = "its fields are those of `presentation::Table`")]
pub struct Table {
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub is_prose: bool,
}

/// A chapter with such tables.
#[derive(Clone, Debug, Default, Serialize)]
#[allow(missing_docs, reason = "its fields are those of `presentation::Chapter`")]
pub struct Chapter {
    pub id: String,
    pub title: String,
    pub verdict: Option<Verdict>,
    pub paragraphs: Vec<String>,
    pub warnings: Vec<String>,
    pub figures: Vec<Figure>,
    pub tables: Vec<Table>,
    pub is_folded: bool,
}

/// A chapter's words and its one table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "its fields are those of a chapter and of a table")]
pub struct Passage {
    pub title: String,
    pub paragraphs: Vec<String>,
    pub warnings: Vec<String>,
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// A summary with such chapters, and passages for its refits and its projection.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "its fields are those of `presentation::Summary`")]
pub struct Summary {
    pub name: String,
    pub source: Option<String>,
    pub standing: String,
    pub has_stand_ins: bool,
    pub converged: bool,
    pub years: String,
    pub headline: String,
    pub sentence: Vec<Phrase>,
    pub gauges: Vec<Gauge>,
    pub caveat: Option<String>,
    pub figures: Vec<Figure>,
    pub benchmarks: Vec<Section>,
    pub uncertainty: Option<Passage>,
    pub projection: Option<Passage>,
    pub chapters: Vec<Chapter>,
    pub fit: String,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    pub defaults: Vec<ChosenDefault>,
}

/// What has been worked out beyond the base fit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outlook<'a> {
    /// The refits.
    pub ensemble: Option<&'a EnsembleSummary>,
    /// One that continues the charts.
    pub projection: Option<&'a Projection>,
}

/// A report or a handout.
pub struct Document(pub(crate) presentation::Document);

/// Copies the fields that two structs share, and gives the others.
macro_rules! copied {
    ($from:ident => $($kind:ident)::+ { $($field:ident),*; $($rest:tt)* }) => {
        $($kind)::+ { $($field: $from.$field.clone(),)* $($rest)* }
    };
}

impl From<presentation::Table> for Table {
    fn from(table: presentation::Table) -> Self {
        let rows = table.rows.iter().map(|row| row.iter().map(Cell::to_string).collect()).collect();
        copied!(table => Table { caption, header, is_prose; rows })
    }
}

impl From<presentation::Chapter> for Chapter {
    fn from(chapter: presentation::Chapter) -> Self {
        let tables = chapter.tables.iter().cloned().map(Into::into).collect();
        copied!(chapter => Chapter { id, title, verdict, paragraphs, warnings, figures, is_folded; tables })
    }
}

impl From<presentation::Chapter> for Passage {
    fn from(
        presentation::Chapter { title, paragraphs, warnings, tables, .. }: presentation::Chapter,
    ) -> Self {
        let Table { caption, header, rows, .. } =
            tables.into_iter().next().unwrap_or_default().into();
        Self { title, paragraphs, warnings, caption, header, rows }
    }
}

impl From<presentation::Summary> for Summary {
    fn from(summary: presentation::Summary) -> Self {
        let of_refits = summary.uncertainty.iter().flat_map(|refits| refits.figures.clone());
        copied!(summary => Summary {
            name, source, has_stand_ins, converged, years, headline, sentence, gauges, caveat, benchmarks, fit, warnings, notes, defaults;
            standing: summary.changes().iter().fold(summary.standing.clone(), |all, more| format!("{all} {more}")),
            figures: summary.figures.iter().cloned().chain(of_refits).collect(),
            uncertainty: summary.uncertainty.clone().map(Into::into),
            projection: None,
            chapters: as_text(summary.chapters.clone()),
        })
    }
}

pub(crate) fn as_text(chapters: Vec<presentation::Chapter>) -> Vec<Chapter> {
    chapters.into_iter().map(Into::into).collect()
}

fn typed(chapters: &[Chapter]) -> Vec<presentation::Chapter> {
    chapters.iter().map(|chapter| chapter.typed(|text| text.as_str().into())).collect()
}

impl Table {
    /// One of numbers.
    pub fn new(
        caption: impl Into<String>,
        header: impl IntoIterator<Item = impl ToString>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        presentation::Table::new(caption, header, rows).into()
    }
}

impl Chapter {
    /// An empty one.
    pub fn new(id: impl Into<String>, title: impl Into<String>) -> Self {
        presentation::Chapter::new(id, title).into()
    }

    /// With the passage's words and table.
    pub fn of_passage(
        id: &str,
        Passage { title, paragraphs, warnings, caption, header, rows }: Passage,
    ) -> Self {
        Self {
            paragraphs,
            warnings,
            tables: vec![Table::new(caption, header, rows)],
            ..Self::new(id, title)
        }
    }

    fn typed(&self, cell: fn(&String) -> Cell) -> presentation::Chapter {
        let tables = self.tables.iter().map(|table| {
            let rows = table.rows.iter().map(|row| row.iter().map(cell).collect()).collect();
            copied!(table => presentation::Table { caption, header, is_prose; rows })
        });
        copied!(self => presentation::Chapter { id, title, verdict, paragraphs, warnings, figures, is_folded; tables: tables.collect() })
    }

    /// For a terminal.
    pub fn text(&self) -> String {
        typed(std::slice::from_ref(self))[0].text()
    }

    /// Its tables as CSV, and its figures as SVG.
    pub fn files(&self) -> Vec<File> {
        let number = |text: &String| {
            text.replace(',', "")
                .parse()
                .map_or(text.as_str().into(), |value| Cell::Number(value, Format::Chance))
        };
        let tables = self.typed(number).tables.into_iter().zip(1..);
        let tables =
            tables.map(|(table, number)| table.written(format!("{}-table-{number}", self.id)));
        files(None, tables.collect(), &self.figures)
    }
}

impl Summary {
    /// `truth` is drawn beside the estimates of a simulated stock.
    pub fn new(
        assessment: &Assessment,
        results: &Results,
        weights: Weights,
        truth: Option<&Truth>,
    ) -> Self {
        Self::with_outlook(assessment, results, weights, truth, Outlook::default())
    }

    /// With refits, and a projection from them.
    pub fn with_outlook(
        assessment: &Assessment,
        results: &Results,
        weights: Weights,
        truth: Option<&Truth>,
        outlook: Outlook,
    ) -> Self {
        let is_stored = results.refitting_off.is_some();
        let ensemble = outlook.ensemble.filter(|_| !is_stored).cloned().map(Rc::new);
        let view = StockView::new(
            Estimates::CatchAge { assessment, results, ensemble, truth },
            weights,
            None,
        );
        let projection =
            outlook.projection.filter(|_| is_stored || view.estimates.firm_ensemble().is_some());
        let forecast = projection
            .map(|projection| Forecast::of_catch_age(projection.clone(), Grounds::StoredResults));
        Self::from(view.summary(forecast.as_ref())).continued(&view, forecast.as_ref())
    }

    pub(crate) fn continued(mut self, view: &StockView, forecast: Option<&Forecast>) -> Self {
        if let Some(forecast) = forecast {
            let chapter = view.scenario_chapter("", forecast);
            let ids = ["rebuilt", "landings"].map(str::to_owned);
            let future = chapter.figures.iter().rev().take(2).rev().cloned().zip(ids);
            self.figures.extend(future.map(|(figure, id)| Figure { id, ..figure }));
            self.projection = Some(chapter.into());
        }
        self
    }

    fn typed(&self) -> presentation::Summary {
        let is_of_refits = |figure: &Figure| {
            ["density-", "settling-"].iter().any(|start| figure.id.starts_with(start))
        };
        let (spreads, figures) = self.figures.iter().cloned().partition(is_of_refits);
        let refits = self.uncertainty.clone().map(|passage| Chapter {
            figures: spreads,
            ..Chapter::of_passage("uncertainty", passage)
        });
        copied!(self => presentation::Summary {
            name, source, standing, has_stand_ins, converged, years, headline, sentence, gauges, caveat, benchmarks, fit, warnings, notes, defaults;
            now: None,
            figures, uncertainty: typed(refits.as_slice()).pop(), chapters: typed(&self.chapters), edits: None, assumptions: None,
        })
    }

    /// The sentence, without its glossary.
    pub fn plain_sentence(&self) -> String {
        self.typed().plain_sentence()
    }

    /// All that the Status view shows.
    pub fn as_chapters(&self) -> Vec<Chapter> {
        as_text(self.typed().as_chapters())
    }

    /// Where the tables came from.
    pub fn sources(&self, provenance: &[Origin]) -> Vec<Chapter> {
        as_text(self.typed().sources(provenance))
    }
}

impl Document {
    /// Of these parts, each with its title.
    pub fn report(summary: &Summary, parts: Vec<(&str, Vec<Chapter>)>) -> Self {
        let parts = parts.into_iter().map(|(title, chapters)| (title, typed(&chapters)));
        Self(presentation::Document::report(&summary.typed(), Vec::new(), parts.collect()))
    }

    /// One page.
    pub fn handout(summary: &Summary, options: Chapter) -> Self {
        Self(presentation::Document::handout(&summary.typed(), typed(&[options])))
    }

    /// The whole page.
    pub fn html(&self) -> String {
        self.0.html()
    }
}

/// The files in one archive.
pub fn zip(files: &[File]) -> zip::result::ZipResult<Vec<u8>> {
    crate::formats::write::zipped(files)
}

/// For a terminal.
pub fn plain_text(summary: &Summary) -> String {
    presentation::text::plain_text(&summary.typed())
}

/// For a terminal.
pub fn passage_text(passage: &Passage) -> String {
    Chapter::of_passage("", passage.clone()).text()
}

/// A projection in words and a table.
pub fn projection_passage(
    assessment: &Assessment,
    results: &Results,
    projection: &Projection,
) -> Passage {
    let estimates = Estimates::CatchAge { assessment, results, ensemble: None, truth: None };
    let forecast = Forecast::of_catch_age(projection.clone(), Grounds::StoredResults);
    StockView::new(estimates, Weights::AsReported, None).scenario_chapter("", &forecast).into()
}

fn rebuilding_chapter(analysis: &Rebuilding) -> presentation::Chapter {
    let scale = presentation::vocabulary::Scale::unchanged(analysis.provenance.units.landings);
    presentation::rebuilding::chapter(analysis, &scale)
}

/// The rebuilding analysis in words and a table.
pub fn rebuilding_passage(analysis: &Rebuilding) -> Passage {
    rebuilding_chapter(analysis).into()
}

/// Its charts.
pub fn rebuilding_figures(analysis: &Rebuilding) -> Vec<Figure> {
    rebuilding_chapter(analysis).figures
}

fn files(
    json: Option<File>,
    tables: Vec<crate::formats::write::Table>,
    figures: &[Figure],
) -> Vec<File> {
    let mut export = Export { tables, others: Vec::new() };
    export.add_figures("", figures);
    json.into_iter().chain(export.files()).collect()
}

/// The JSON, the same as CSV tables, and the figures as SVG.
pub fn result_files(results: &Results, figures: &[Figure]) -> Vec<File> {
    files(Some(File::new("fit.json", results.to_json())), tables::of_fit(results), figures)
}

/// The same for an ensemble.
pub fn ensemble_files(ensemble: &EnsembleSummary, figures: &[Figure]) -> Vec<File> {
    files(
        Some(File::new("ensemble.json", to_json(ensemble))),
        tables::of_ensemble(ensemble),
        figures,
    )
}

/// The same for projections; `figures` holds those of each scenario.
pub fn projection_files(projections: &Projections, figures: &[Vec<Figure>]) -> Vec<File> {
    let numbered = figures.iter().zip(1..).flat_map(|(figures, number)| {
        figures.iter().map(move |figure| Figure {
            id: format!("scenario-{number}-{}", figure.id),
            ..figure.clone()
        })
    });
    let json = File::new("projections.json", to_json(projections));
    files(
        Some(json),
        tables::of_projections("projection", &projections.scenarios),
        &Vec::from_iter(numbered),
    )
}

/// The same for a rebuilding analysis.
pub fn rebuilding_files(analysis: &Rebuilding) -> Vec<File> {
    let json = File::new("rebuilding.json", to_json(analysis));
    files(Some(json), tables::of_rebuilding(analysis), &rebuilding_figures(analysis))
}

/// The proof of an `.rdat`.
pub mod bam {
    use super::*;
    pub use presentation::bam::brief;

    /// The proof in words and tables.
    pub fn chapter(proof: &crate::bam::Proof) -> Chapter {
        presentation::bam::chapter(proof).into()
    }
}

/// The checks.
pub mod checks {
    use super::*;
    use crate::diagnostics::{Findings, Plan};

    /// A chapter for each check.
    pub fn chapters(
        plan: &Plan,
        findings: &Findings,
        results: &Results,
        weights: Weights,
    ) -> Vec<Chapter> {
        as_text(presentation::checks::chapters(plan, findings, results, weights))
    }

    /// What `otolith check --json` prints.
    pub fn json(plan: &Plan, findings: &Findings, chapters: &[Chapter]) -> serde_json::Value {
        presentation::checks::json(plan, findings, &typed(chapters))
    }

    /// What `otolith check --out` writes.
    pub fn files(
        plan: &Plan,
        findings: &Findings,
        chapters: &[Chapter],
    ) -> Vec<crate::input::File> {
        let json = crate::results::to_json(&json(plan, findings, chapters));
        let each = chapters.iter().flat_map(|chapter| {
            chapter.files().into_iter().chain(chapter.figures.iter().map(figure_csv))
        });
        [File::new("checks.json", json)].into_iter().chain(each).collect()
    }
}

/// The Fit view.
pub mod fit {
    use super::*;

    /// Its chapters.
    pub fn chapters(assessment: &Assessment, results: &Results, weights: Weights) -> Vec<Chapter> {
        as_text(presentation::fit::chapters(
            &crate::diagnostics::FitDetail::new(assessment, results),
            weights,
        ))
    }
}

/// The production model and catch curves.
pub mod production {
    use super::*;
    use crate::catch_curve::FleetCurves;

    /// Catch curves beside the model's total mortality.
    pub fn catch_curve_chapter(results: &Results, fleets: &[FleetCurves]) -> Chapter {
        presentation::production::catch_curve_chapter(results, fleets).into()
    }

    /// Every curve of a fleet.
    pub fn catch_curve_table(fleet: &FleetCurves) -> Table {
        presentation::production::catch_curve_table(fleet).into()
    }

    /// The second opinions.
    pub fn checks(
        opened: &crate::input::Opened,
        values: &[f64],
        results: &Results,
        weights: Weights,
    ) -> Vec<Chapter> {
        let aspic_run = crate::formats::production_run(opened).map(|read| Ok(read?.content));
        let opinion =
            crate::diagnostics::SecondOpinion::new(&opened.assessment, values, results, aspic_run);
        let words = presentation::Vocabulary::new(&opened.assessment, results, weights);
        as_text(presentation::production::second_opinion_chapters(&opinion, results, &words).into())
    }

    use crate::assessment::Read;
    use crate::production::{self, Fit, Intervals, Plan, Stock, Trial};

    /// The reader's notes and defaults, if there are any.
    pub fn reading_chapter(read: &Read<Stock>) -> Option<Chapter> {
        presentation::production::reading_chapter(read).map(Into::into)
    }

    /// The catch and the indices.
    pub fn data_chapter(stock: &Stock) -> Chapter {
        presentation::production::data_chapter(stock).into()
    }

    /// A fit with its bootstrap so far, in one system of weights.
    pub struct View<'a> {
        fit: &'a Fit,
        trials: &'a [Trial],
        intervals: Option<Intervals>,
        weights: Weights,
    }

    impl<'a> View<'a> {
        /// Of these trials.
        pub fn new(fit: &'a Fit, trials: &'a [Trial], weights: Weights) -> Self {
            Self { fit, trials, intervals: Intervals::new(fit, trials), weights }
        }

        fn shown<'b>(&'b self, read: Option<&'b Read<Stock>>) -> StockView<'b> {
            let intervals = self.intervals.clone().map(Rc::new);
            StockView::new(
                Estimates::Production { fit: self.fit, intervals, read },
                self.weights,
                None,
            )
        }

        fn forecasts(&self, projections: &[production::Projection]) -> Vec<Forecast> {
            let (kept, percent) = (
                self.intervals.as_ref().map_or(0, |all| all.kept),
                self.fit.stock.interval_percent,
            );
            projections
                .iter()
                .map(|one| Forecast::of_production(one.clone(), kept, percent))
                .collect()
        }

        /// `None` with too few trials.
        pub fn intervals(&self) -> Option<&Intervals> {
            self.intervals.as_ref()
        }

        /// The fit's and the bootstrap's.
        pub fn warnings(&self) -> Vec<String> {
            self.shown(None).production_warnings()
        }

        /// What `otolith production --json` prints.
        pub fn json(
            &self,
            read: &Read<Stock>,
            seed: Option<u64>,
            projections: &[production::Projection],
        ) -> serde_json::Value {
            presentation::production::json(&self.shown(None), read, seed, &projections)
        }

        /// The Fit view.
        pub fn fit(&self) -> Vec<Chapter> {
            as_text(self.shown(None).production_fit(self.fit))
        }

        /// How the search ended.
        pub fn fit_line(&self) -> String {
            presentation::production::fit_line(self.fit)
        }

        /// The verdicts.
        pub fn headline(&self) -> &'static str {
            let view = self.shown(None);
            match view.judged().map(|status| (status.stock.is_adverse, status.fishing.is_adverse)) {
                Ok((true, true)) => "Overfished, and overfishing is occurring",
                Ok((true, false)) => "Overfished, but overfishing is not occurring",
                Ok((false, true)) => "Not overfished, but overfishing is occurring",
                Ok((false, false)) => "Not overfished, and overfishing is not occurring",
                Err(cause) => cause,
            }
        }

        /// The ratios in words.
        pub fn sentence(&self) -> String {
            self.shown(None).sentence().into_iter().map(|phrase| phrase.text).collect()
        }

        /// What the ranges leave out.
        pub fn caveat(&self) -> Option<String> {
            self.shown(None).caveat()
        }

        /// The status and the benchmarks.
        pub fn status(&self) -> Vec<Chapter> {
            as_text(self.shown(None).production_status())
        }

        /// The Status view.
        pub fn summary(&self, read: &Read<Stock>) -> Summary {
            let shown = self.shown(Some(read));
            let caught = Chapter {
                figures: shown.past_catches(),
                ..Chapter::new("catches", "What was caught")
            };
            Summary { chapters: vec![caught], ..shown.summary(None).into() }
        }

        /// From the fit and its trials.
        pub fn project(&self, plan: &Plan, last_year: i32) -> production::Projection {
            production::project(self.fit, self.trials, plan, last_year)
        }

        /// A comparison, if there are several, and a chapter for each.
        pub fn what_if(&self, projections: &[production::Projection]) -> Vec<Chapter> {
            as_text(self.shown(None).production_scenarios(&self.forecasts(projections)))
        }

        /// The projections in one table.
        pub fn comparison(&self, projections: &[production::Projection]) -> Chapter {
            self.shown(None).scenarios_compared(&self.forecasts(projections)).into()
        }

        /// One projection.
        pub fn projection(&self, position: usize, projection: &production::Projection) -> Chapter {
            let forecast = &self.forecasts(std::slice::from_ref(projection))[0];
            self.shown(None)
                .scenario_chapter(&format!("projection-{}", position + 1), forecast)
                .into()
        }
    }
}
