//! Indices and removals, beside their predictions.

use super::view::{View, chapter, counted, signed_bars, slug, symmetric_axis, trend, whole_axis};
use crate::assessment::FleetKind;
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::diagnostics::{ObservedSeries, ObservedYear, SCORE_95};
use crate::presentation::vocabulary::{Scale, Weights, capitalized};
use crate::presentation::{Cell, Chapter, Table};

/// A series with its names and its unit.
pub struct Observed<'a> {
    pub data: &'a ObservedSeries,
    id: String,
    name: &'a str,
    /// What was observed, such as `landings`.
    kind: &'static str,
    scale: Scale,
    pub tone: Tone,
}

impl Observed<'_> {
    pub fn title(&self) -> String {
        let note = if self.data.weighting.emphasis == 0.0 { " (not fitted)" } else { "" };
        format!("{}: {}{note}", self.name, self.kind)
    }

    fn points(&self, value: impl Fn(&ObservedYear) -> f64) -> Vec<Point> {
        self.data.years.iter().map(|year| (year.year.into(), value(year))).collect()
    }

    fn axis(&self) -> Axis {
        whole_axis("", self.data.years[0].year, self.data.years[self.data.years.len() - 1].year)
    }
}

impl<'a> View<'a> {
    pub fn indices(&self) -> Vec<Observed<'a>> {
        let all = self.fit.indices.iter().map(|data| {
            let fleet = &self.assessment.fleets[data.fleet];
            let id = format!("index-{}", slug(data.fleet, fleet));
            let scale = Scale::unchanged("relative abundance");
            Observed { data, id, name: &fleet.name, kind: "index", scale, tone: Tone::Stock }
        });
        all.collect()
    }

    pub fn removals(&self, weights: Weights) -> Vec<Observed<'a>> {
        let all = self.fit.removals.iter().filter_map(|data| {
            let fleet = &self.assessment.fleets[data.fleet];
            let id = format!("removals-{}", slug(data.fleet, fleet));
            let kind = if fleet.kind == FleetKind::Discards { "dead discards" } else { "landings" };
            let scale = Scale::of(fleet.removals.as_ref()?.unit, weights);
            Some(Observed { data, id, name: &fleet.name, kind, scale, tone: Tone::Fishing })
        });
        all.collect()
    }

    pub fn index_fits(&self, all: &[Observed]) -> Option<Chapter> {
        let count: usize = all.iter().map(|series| series.data.years.len()).sum();
        let within: usize = all.iter().map(|series| series.data.within_range()).sum();
        let opening = format!(
            "An index tracks whether there are more fish or fewer. The model passes within the 95% \
             range of {within} of the {}; if those ranges were right, it would miss about 1 in 20.",
            counted(count, "yearly value", "yearly values")
        );
        let chapter = chapter("indices", "Indices of abundance", opening);
        (count > 0).then(|| self.with_fits(chapter, all))
    }

    pub fn removal_fits(&self, all: &[Observed]) -> Option<Chapter> {
        let years =
            all.iter().flat_map(|series| series.data.years.iter().map(move |y| (series, y)));
        let (series, worst) = years.max_by(|a, b| a.1.miss().total_cmp(&b.1.miss()))?;
        let (miss, Observed { kind, name, .. }, year) = (100.0 * worst.miss(), series, worst.year);
        let opening = format!(
            "The model sets each fleet's fishing pressure to take what was reported, so these \
             should match closely. The largest miss is {miss:.1}%, for the {kind} of {name} in {year}."
        );
        let chapter = chapter("removals", "Landings and discards", opening);
        Some(Chapter { is_folded: true, ..self.with_fits(chapter, all) })
    }

    fn with_fits(&self, chapter: Chapter, all: &[Observed]) -> Chapter {
        let rows = all.iter().map(|series| {
            let (data, [residual, miss]) = (series.data, series.data.root_mean_squares());
            let [years, within] = [data.years.len(), data.within_range()].map(Cell::from);
            let (residual, miss) = (Cell::decimals(residual, 2), Cell::decimals(100.0 * miss, 1));
            let weight = Cell::decimals(data.weighting.weight, 2);
            vec![series.title().into(), years, within, residual, miss, weight]
        });
        let caption = "How closely each series is matched. The residual and the miss are root mean \
            squares; a residual near 1 means that the series scatters as much as its CVs say.";
        let header =
            ["Series", "Years", "In 95% range", "Residual", "Miss (log scale, %)", "Weight"];
        let figures = all.iter().flat_map(|series| [self.overlay(series), self.residuals(series)]);
        let tables = vec![Table::new(caption, header, rows)];
        Chapter { figures: figures.collect(), tables, ..chapter }
    }

    fn overlay(&self, series: &Observed) -> Figure {
        let (Scale { unit, factor }, tone) = (&series.scale, series.tone);
        let label = format!("{} ({unit})", capitalized(series.kind));
        let [low, high] = [0, 1].map(|end| series.points(|year| factor * year.range()[end]));
        let observed = series.points(|year| factor * year.observed);
        let predicted = series.points(|year| factor * year.predicted);
        // One vague year must not flatten the rest, so a range may run off the top.
        let most = Axis::holding("", observed.iter().chain(&predicted)).to;
        let tops = high.iter().map(|point| point.1.min(1.6 * most));
        let y = Axis::from_zero(label, tops.chain([most]));
        let key = "Each stroke is the 95% range that the fit allows that observation.";
        let mut figure = self.figure(&series.id, series.title(), key, series.axis(), y);
        figure.alternative = format!("Observed: {} Model: {}", trend(&observed), trend(&predicted));
        let ends = low.iter().zip(&high).map(|(&low, &high)| [low, high]).collect();
        figure.layers.push(Layer::Strokes { ends, tone: Tone::Muted });
        figure.add_dots("Observed", observed, Tone::Ink);
        figure.add_entry("Model", &predicted, tone);
        let runs = predicted.chunk_by(|a, b| b.0 - a.0 == 1.0);
        let points = runs.flat_map(|run| run.iter().copied().chain([(f64::NAN, f64::NAN)]));
        figure.layers.insert(1, Layer::Line { points: points.collect(), tone });
        figure.add_column("95% range from", &low);
        figure.add_column("95% range to", &high);
        figure
    }

    fn residuals(&self, series: &Observed) -> Figure {
        let points = series.points(ObservedYear::residual);
        let y = symmetric_axis("Residual (standard deviations)", 2.3, points.iter().map(|p| p.1));
        let key = "Above zero, more was observed than the model expects. Long runs on one side, \
                   or many bars past the dashes, are signs of a poor fit.";
        let (id, title) = (format!("{}-residuals", series.id), series.title() + ", residuals");
        let mut figure = self.figure(&id, title, key, series.axis(), y);
        let (within, count) = (series.data.within_range(), points.len());
        figure.alternative = format!("{within} of {count} residuals lie within ±{SCORE_95}.");
        figure.layers.extend([-SCORE_95, SCORE_95].map(|at| Layer::level(at, true, "")));
        figure.add_column("Residual", &points);
        figure.layers.extend(signed_bars(&points));
        figure
    }
}
