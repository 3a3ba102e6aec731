//! Indices and removals, beside their predictions.

use super::{SCORE_95, View, chapter, counted, course, slug, symmetric_axis, whole_axis};
use crate::assessment::{Assessment, FleetKind, Observation, Weighting};
use crate::chart::{Axis, Direction, Figure, Layer, Point, Tone};
use crate::model::{Model, SeriesFit};
use crate::presentation::vocabulary::{Scale, Weights};
use crate::presentation::{Chapter, Table};

pub struct Observed {
    id: String,
    pub name: String,
    /// What was observed, such as `landings`.
    pub kind: &'static str,
    label: String,
    weighting: Weighting,
    pub years: Vec<Year>,
}

pub struct Year {
    pub year: f64,
    observed: f64,
    predicted: f64,
    /// The standard deviation of the logarithm that the likelihood assumes.
    spread: f64,
    /// `ln(observed/predicted)`, in those standard deviations.
    residual: f64,
}

/// Pairs each observation with the next of the model's fits.
fn years(
    seen: impl Iterator<Item = Observation>,
    fits: impl Iterator<Item = SeriesFit>,
    weighting: Weighting,
    factor: f64,
) -> Vec<Year> {
    let years = seen.zip(fits).map(|(seen, fit)| {
        let spread = libm::log1p((seen.cv / weighting.weight).powi(2)).sqrt();
        Year {
            year: f64::from(seen.year),
            observed: factor * fit.observed,
            predicted: factor * fit.predicted,
            spread,
            residual: libm::log(fit.observed / fit.predicted) / spread,
        }
    });
    years.collect()
}

impl Observed {
    pub fn indices(assessment: &Assessment, model: &Model) -> Vec<Self> {
        let mut fits = model.index_fits();
        let all = assessment.fleets.iter().enumerate().filter_map(|(position, fleet)| {
            let series = fleet.index.as_ref()?;
            Some(Self {
                id: format!("index-{}", slug(assessment, position)),
                name: fleet.name.clone(),
                kind: "index",
                label: "Index (relative abundance)".to_owned(),
                weighting: series.weighting,
                years: years(series.years.iter().copied(), &mut fits, series.weighting, 1.0),
            })
        });
        all.filter(|series| !series.years.is_empty()).collect()
    }

    pub fn removals(assessment: &Assessment, model: &Model, weights: Weights) -> Vec<Self> {
        let mut fits = model.removal_fits();
        let all = assessment.fleets.iter().enumerate().filter_map(|(position, fleet)| {
            let series = fleet.removals.as_ref()?;
            let Scale { unit, factor } = Scale::of(series.unit, weights);
            let (kind, label) = match fleet.kind {
                FleetKind::Discards => ("dead discards", "Dead discards"),
                _ => ("landings", "Landings"),
            };
            let seen = fleet.fished_years().map(|removal| removal.observed);
            Some(Self {
                id: format!("removals-{}", slug(assessment, position)),
                name: fleet.name.clone(),
                kind,
                label: format!("{label} ({unit})"),
                weighting: series.weighting,
                years: years(seen, &mut fits, series.weighting, factor),
            })
        });
        all.filter(|series| !series.years.is_empty()).collect()
    }

    pub fn title(&self) -> String {
        let standing = if self.weighting.emphasis == 0.0 { " (not fitted)" } else { "" };
        format!("{}: {}{standing}", self.name, self.kind)
    }

    fn points(&self, value: impl Fn(&Year) -> f64) -> Vec<Point> {
        self.years.iter().map(|year| (year.year, value(year))).collect()
    }

    fn axis(&self) -> Axis {
        whole_axis("", self.years[0].year, self.years[self.years.len() - 1].year)
    }

    fn within_range(&self) -> usize {
        self.years.iter().filter(|year| year.residual.abs() <= SCORE_95).count()
    }

    fn root_mean_square(&self, value: impl Fn(&Year) -> f64) -> f64 {
        let squares: f64 = self.years.iter().map(|year| value(year).powi(2)).sum();
        (squares / self.years.len() as f64).sqrt()
    }
}

impl Year {
    fn miss(&self) -> f64 {
        self.predicted / self.observed - 1.0
    }
}

impl View<'_> {
    pub fn indices(&self, all: &[Observed]) -> Option<Chapter> {
        let count: usize = all.iter().map(|series| series.years.len()).sum();
        let opening = format!(
            "An index tracks whether there are more fish or fewer. The model passes within the 95% \
             range of {} of the {}; if those ranges were right, it would miss about 1 in 20.",
            all.iter().map(Observed::within_range).sum::<usize>(),
            counted(count, "yearly value", "yearly values")
        );
        let chapter = chapter("indices", "Indices of abundance", opening);
        (count > 0).then(|| self.with_fits(chapter, all))
    }

    pub fn removals(&self, all: &[Observed]) -> Option<Chapter> {
        let years = all.iter().flat_map(|series| series.years.iter().map(move |y| (series, y)));
        let (series, worst) = years.max_by(|a, b| a.1.miss().abs().total_cmp(&b.1.miss().abs()))?;
        let opening = format!(
            "The model sets each fleet's fishing pressure to take what was reported, so these \
             should match closely. The largest miss is {:.1}%, for the {} of {} in {}.",
            100.0 * worst.miss().abs(),
            series.kind,
            series.name,
            worst.year
        );
        let chapter = chapter("removals", "Landings and discards", opening);
        Some(Chapter { is_folded: true, ..self.with_fits(chapter, all) })
    }

    fn with_fits(&self, chapter: Chapter, all: &[Observed]) -> Chapter {
        let rows = all.iter().map(|series| {
            vec![
                series.title(),
                series.years.len().to_string(),
                series.within_range().to_string(),
                format!("{:.2}", series.root_mean_square(|year| year.residual)),
                format!("{:.1}", 100.0 * series.root_mean_square(|y| y.residual * y.spread)),
                format!("{:.2}", series.weighting.weight),
            ]
        });
        let table = Table::new(
            "How closely each series is matched. The residual and the miss are root mean squares; \
             a residual near 1 means that the series scatters as much as its CVs say.",
            ["Series", "Years", "In 95% range", "Residual", "Miss (log scale, %)", "Weight"],
            rows,
        );
        let figures = all.iter().flat_map(|series| [self.overlay(series), self.residuals(series)]);
        Chapter { figures: figures.collect(), tables: vec![table], ..chapter }
    }

    fn overlay(&self, series: &Observed) -> Figure {
        let [low, high] = [-SCORE_95, SCORE_95]
            .map(|score| series.points(|year| year.observed * libm::exp(score * year.spread)));
        let (observed, predicted) = (series.points(|y| y.observed), series.points(|y| y.predicted));
        // One vague year must not flatten the rest, so a range may run off the top.
        let most = Axis::from_zero("", observed.iter().chain(&predicted).map(|point| point.1)).to;
        let tops = high.iter().map(|point| point.1.min(1.6 * most));
        let y = Axis::from_zero(&series.label, tops.chain([most]));
        let key = "Each stroke is the 95% range that the fit allows that observation.";
        let mut figure = self.figure(&series.id, series.title(), key, series.axis(), y);
        figure.alternative =
            format!("Observed: {} Model: {}", course(&observed), course(&predicted));
        let ends = low.iter().zip(&high).map(|(&low, &high)| [low, high]).collect();
        figure.layers.push(Layer::Strokes { ends, tone: Tone::Muted });
        figure.add_dots("Observed", observed, Tone::Ink);
        figure.add_column("Model", &predicted);
        let tone = if series.kind == "index" { Tone::Stock } else { Tone::Fishing };
        let runs = predicted.chunk_by(|a, b| b.0 - a.0 == 1.0);
        let points = runs.flat_map(|run| run.iter().copied().chain([(f64::NAN, f64::NAN)]));
        figure.layers.insert(1, Layer::Line { points: points.collect(), tone });
        figure.legend.push(("Model".to_owned(), tone));
        figure.add_column("95% range from", &low);
        figure.add_column("95% range to", &high);
        figure
    }

    fn residuals(&self, series: &Observed) -> Figure {
        let points = series.points(|year| year.residual);
        let y = symmetric_axis("Residual (standard deviations)", 2.3, points.iter().map(|p| p.1));
        let key = "Above zero, more was observed than the model expects. Long runs on one side, \
                   or many bars past the dashes, are signs of a poor fit.";
        let (id, title) = (format!("{}-residuals", series.id), series.title() + ", residuals");
        let mut figure = self.figure(&id, title, key, series.axis(), y);
        figure.alternative = format!(
            "{} of {} residuals lie within ±{SCORE_95}.",
            series.within_range(),
            points.len()
        );
        figure.layers.extend([-SCORE_95, SCORE_95].map(|at| Layer::Rule {
            direction: Direction::Horizontal,
            at,
            is_dashed: true,
            labels_below: false,
            label: String::new(),
        }));
        figure.add_column("Residual", &points);
        figure.layers.extend(signed_bars(&points));
        figure
    }
}

/// Blue above zero, and orange below.
pub fn signed_bars(points: &[Point]) -> [Layer; 2] {
    let (above, below) = points.iter().partition(|(_, value)| *value >= 0.0);
    [(above, Tone::Stock), (below, Tone::Fishing)].map(|(points, tone)| Layer::Bars {
        points,
        width: 0.75,
        tone,
    })
}
