//! The chapters on age and length samples, with their charts.

use super::view::{View, amount, chapter, counted, folded, slug, trend, whole_axis};
use crate::chart::{Axis, Column, Figure, Layer, Panel, Point, Tone};
use crate::diagnostics::{SCORE_95, Sample, SampleSeries};
use crate::presentation::figures::{points, scaled};
use crate::presentation::{Cell, Chapter, Table};

pub const STAND_INS: &str = "Stand-in samples were never observed. They were made so that the \
    published estimates come back, and so their close fit shows nothing about the model.";
const MOST_PANELS: usize = 24;
/// So many panels fill a figure of the usual height.
const USUAL_PANELS: f64 = 11.0;
/// The residual that the largest bubble stands for.
const LARGEST_BUBBLE: f64 = 3.0;

impl SampleSeries<'_> {
    fn kind(&self) -> &'static str {
        if self.is_ages() { "ages" } else { "lengths" }
    }

    fn id(&self) -> String {
        format!("{}-{}", self.kind(), slug(self.position, self.fleet))
    }

    /// The series' name with `subject` after it, and then whether it is real and fitted.
    pub(super) fn title(&self, subject: &str) -> String {
        let note = match (self.given.is_stand_in, self.given.weighting.emphasis > 0.0) {
            (true, true) => " (stand-in samples)",
            (true, false) => " (stand-in samples, not fitted)",
            (false, false) => " (not fitted)",
            (false, true) => "",
        };
        format!("{}: {}{subject}{note}", self.fleet.name, self.kind())
    }

    /// What the legends call the samples.
    fn source(&self) -> &'static str {
        if self.given.is_stand_in { "Stand-in" } else { "Observed" }
    }

    fn quantity(&self) -> &'static str {
        if self.is_ages() { "Age (years)" } else { "Length (mm)" }
    }

    /// The least gap between bins.
    fn step(&self) -> f64 {
        self.bins.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min)
    }

    fn bin_axis(&self) -> Axis {
        let (from, to) = (self.bins[0], self.bins[self.bins.len() - 1]);
        let axis = Axis { label: self.quantity().to_owned(), from, to, is_years: self.is_ages() };
        axis.padded(0.6 * self.step())
    }

    /// The observed and the predicted percentages.
    fn percentages(&self, sample: &Sample) -> [Vec<Point>; 2] {
        [&sample.observed, &sample.predicted].map(|all| points(&self.bins, &scaled(all, 100.0)))
    }

    fn layers(&self, sample: &Sample) -> Vec<Layer> {
        let [observed, predicted] = self.percentages(sample);
        vec![
            Layer::Bars { points: observed, width: 0.84 * self.step(), tone: Tone::Muted },
            Layer::Line { points: predicted, tone: Tone::Stock },
        ]
    }

    fn legend(&self) -> Vec<(String, Tone)> {
        vec![(self.source().to_owned(), Tone::Muted), ("Model".to_owned(), Tone::Stock)]
    }

    /// A row for each bin of each sample.
    fn columns(&self, rows: &[Sample]) -> Vec<Column> {
        let column = |name: &str, values: &dyn Fn(&Sample) -> Vec<f64>| {
            Column::of(name, rows.iter().flat_map(values))
        };
        vec![
            column("Year", &|row| vec![row.year.into(); self.bins.len()]),
            column(self.quantity(), &|_| self.bins.clone()),
            column(&format!("{} (%)", self.source()), &|row| scaled(&row.observed, 100.0)),
            column("Model (%)", &|row| scaled(&row.predicted, 100.0)),
            column("Residual", &|row| row.residuals().collect()),
        ]
    }

    fn by_year(&self, value: impl Fn(&Sample) -> f64) -> Vec<Point> {
        self.rows.iter().map(|row| (row.year.into(), value(row))).collect()
    }
}

fn share_axis<'a>(rows: impl IntoIterator<Item = &'a Sample>) -> Axis {
    let shares = rows.into_iter().flat_map(|row| row.observed.iter().chain(&row.predicted));
    Axis::from_zero("Share of fish (%)", shares.map(|share| 100.0 * share))
}

impl View<'_> {
    /// One for all years together, and then one for each series by year.
    pub fn compositions(&self) -> Option<Vec<Chapter>> {
        let all = Some(&self.fit.samples).filter(|all| !all.is_empty())?;
        let opening = "The ages and lengths of sampled fish tell the model which fish each fleet \
                       catches, and which years bred many. With all years together, the line \
                       should follow the bars.";
        let rows = all.iter().map(|series| {
            let (pooled, years) = (series.pooled(), series.rows.len().into());
            let [size, effective] = [pooled.size, pooled.effective_size].map(amount);
            let angle = Cell::decimals(series.mean_angle(), 1);
            vec![series.title("").into(), years, size, effective, angle]
        });
        let caption =
            "The samples of all years. The effective size is what the likelihood takes them for.";
        let angle = "Mean angular deviation (°)";
        let header = ["Series", "Years", "Sample size", "Effective size", angle];
        let mut together = chapter("samples", "Ages and lengths", opening);
        together.warnings = self.stand_ins(STAND_INS);
        together.figures = all.iter().map(|series| self.pooled(series)).collect();
        together.tables.push(Table::new(caption, header, rows));
        Some([together].into_iter().chain(all.iter().map(|series| self.by_years(series))).collect())
    }

    fn by_years(&self, series: &SampleSeries) -> Chapter {
        let worst = series.rows.iter().max_by(|a, b| a.angle().total_cmp(&b.angle()));
        let worst = worst.filter(|_| series.rows.len() > 1).map_or(String::new(), |row| {
            format!(" The worst year is {}, at {:.0}°.", row.year, row.angle())
        });
        let (years, angle) = (counted(series.rows.len(), "year", "years"), series.mean_angle());
        let opening = format!(
            "Over {years}, the samples and the model differ by an angle of {angle:.0}° on average, \
             where 0° is a perfect match and 90° none.{worst}"
        );
        let rows = series.rows.iter().map(|row| {
            let [observed, predicted, _] = series.means(row);
            let numbers = [row.size, row.effective_size, observed, predicted].map(amount);
            [&[row.year.into()], &numbers[..], &[Cell::decimals(row.angle(), 1)]].concat()
        });
        let (source, unit) = (series.source(), if series.is_ages() { "years" } else { "mm" });
        let [seen, model] = [source, "Model's"].map(|whose| format!("{whose} mean ({unit})"));
        let angle = "Angular deviation (°)";
        let header = ["Year", "Sample size", "Effective size", &seen, &model, angle];
        let (title, mut figures) = (series.title(" by year"), self.yearly_panels(series));
        figures.extend([self.bubbles(series), self.angles(series), self.means(series)]);
        let tables = vec![Table::new(&title, header, rows)];
        Chapter { figures, tables, ..folded(&series.id(), title, opening) }
    }

    fn pooled(&self, series: &SampleSeries) -> Figure {
        let pooled = series.pooled();
        let key = "All years together, each weighted by its sample size.";
        let (id, x) = (format!("{}-pooled", series.id()), series.bin_axis());
        let mut figure = self.figure(&id, series.title(""), key, x, share_axis([&pooled]));
        let [observed, predicted] = series.percentages(&pooled);
        figure.add_column(&format!("{} (%)", series.source()), &observed);
        figure.add_column("Model (%)", &predicted);
        let [seen, expected, _] = series.means(&pooled).map(amount);
        let told = format!("the samples' mean is {seen}, and the model's {expected}");
        figure.alternative = format!("{}: {told}.", series.quantity());
        Figure { layers: series.layers(&pooled), legend: series.legend(), ..figure }
    }

    /// As many figures as keep the panels legible.
    fn yearly_panels(&self, series: &SampleSeries) -> Vec<Figure> {
        let alternative = "A small chart for each year, of the sample's shares and the model's. \
                           The table gives each year's means.";
        let pages = series.rows.len().div_ceil(MOST_PANELS);
        let figures = series.rows.chunks(series.rows.len().div_ceil(pages)).map(|rows| {
            let (first, last) = (rows[0].year, rows[rows.len() - 1].year);
            let span =
                if first == last { format!(", {first}") } else { format!(", {first}–{last}") };
            let panels = rows.iter().map(|row| Panel {
                title: row.year.to_string(),
                layers: series.layers(row),
                rows: series.bins.len(),
            });
            let (id, y) = (format!("{}-from-{first}", series.id()), share_axis(&series.rows));
            Figure {
                alternative: alternative.to_owned(),
                panels: panels.collect(),
                legend: series.legend(),
                columns: series.columns(rows),
                rows_at: rows.iter().flat_map(|row| series.percentages(row)[0].clone()).collect(),
                tallness: Some((rows.len() as f64 / USUAL_PANELS).max(1.0)),
                ..self.figure(&id, series.title(&span), "One panel a year.", series.bin_axis(), y)
            }
        });
        figures.collect()
    }

    /// One of a series' charts through its years.
    fn over_years(&self, series: &SampleSeries, names: [&str; 2], key: &str, y: Axis) -> Figure {
        let ([id, subject], rows) = (names, &series.rows);
        let x = whole_axis("", rows[0].year, rows[rows.len() - 1].year);
        self.figure(&format!("{}-{id}", series.id()), series.title(subject), key, x, y)
    }

    fn bubbles(&self, series: &SampleSeries) -> Figure {
        let cells = series.rows.iter().flat_map(|row| {
            series.bins.iter().map(|&bin| (row.year.into(), bin)).zip(row.residuals())
        });
        let cells: Vec<(Point, f64)> = cells.collect();
        let layers = [(1.0, Tone::Stock), (-1.0, Tone::Fishing)].map(|(sign, tone)| {
            let areas = cells.iter().map(|&(at, value)| (at, sign * value / LARGEST_BUBBLE));
            let points = areas.filter(|&(_, area)| area > 0.0).collect();
            Layer::Bubbles { points, cell: (1.0, series.step()), tone }
        });
        let key = format!(
            "A bubble's area is its Pearson residual, up to {LARGEST_BUBBLE}. Rows, columns or \
             diagonals of one colour are patterns that the model misses."
        );
        let large = cells.iter().filter(|(_, value)| value.abs() > SCORE_95).count();
        let legend = [("More than the model", Tone::Stock), ("Fewer", Tone::Fishing)];
        Figure {
            alternative: format!("{large} of {} residuals lie beyond ±{SCORE_95}.", cells.len()),
            layers: layers.to_vec(),
            legend: legend.map(|(name, tone)| (name.to_owned(), tone)).to_vec(),
            columns: series.columns(&series.rows),
            rows_at: cells.iter().map(|&(at, _)| at).collect(),
            tallness: (series.bins.len() > 16).then_some(1.25),
            ..self.over_years(series, ["residuals", ", residuals"], &key, series.bin_axis())
        }
    }

    fn angles(&self, series: &SampleSeries) -> Figure {
        let (label, points) = ("Angular deviation (degrees)", series.by_year(Sample::angle));
        let y = Axis::from_zero(label, points.iter().map(|point| point.1).chain([30.0]));
        let key = "The angle between a year's shares and the model's: 0° is a perfect match.";
        let mut figure = self.over_years(series, ["angles", ", mismatch by year"], key, y);
        figure.alternative = format!("{label}: {}", trend(&points));
        figure.add_column(label, &points);
        figure.add_column("Sample size", &series.by_year(|row| row.size));
        figure.layers.push(Layer::Bars { points, width: 0.75, tone: Tone::Stock });
        figure
    }

    fn means(&self, series: &SampleSeries) -> Figure {
        let [observed, predicted, errors] =
            [0, 1, 2].map(|at| series.by_year(|row| series.means(row)[at]));
        let ends = observed.iter().zip(errors).map(|(&(year, mean), (_, error))| {
            [-SCORE_95, SCORE_95].map(|score| (year, (mean + score * error).max(series.bins[0])))
        });
        let ends: Vec<[Point; 2]> = ends.collect();
        let label = format!("Mean {}", series.quantity().to_lowercase());
        let y = Axis::spanning(label, ends.iter().flatten().chain(&predicted).map(|point| point.1));
        let key = "Each stroke is the 95% range of the mean of a sample of that effective size.";
        let mut figure = self.over_years(series, ["means", ", mean by year"], key, y);
        figure.alternative = format!("Samples: {} Model: {}", trend(&observed), trend(&predicted));
        figure.layers.push(Layer::Strokes { ends, tone: Tone::Muted });
        figure.add_dots(series.source(), observed, Tone::Ink);
        figure.add_line("Model", predicted, Tone::Stock);
        figure.layers.swap(1, 2);
        figure
    }
}
