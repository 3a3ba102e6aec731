//! The stock, its fishing and its catch through the years, and on into a forecast.

use super::points::yearly;
use crate::assessment::Years;
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::presentation::format::{chance, significant};
use crate::presentation::status::as_multiple;
use crate::presentation::stock_view::StockView;
use crate::presentation::vocabulary::{Scale, capitalized, in_sentence, period};
use crate::study::{Band, Detail, Estimates, Forecast, Trajectory};

/// A band may stretch the axis this far beyond its line, and is cut off there.
const BAND_HEADROOM: f64 = 2.0;
/// The years of catch that are shown before a forecast.
const RECENT_YEARS: usize = 10;

/// A forecast, and whether a chart's key names it. A view of one option names it above.
#[derive(Clone, Copy)]
pub struct Future<'a> {
    pub forecast: &'a Forecast,
    pub is_named: bool,
}

/// One quantity of a forecast, if there is one.
type Ahead<'a> = Option<(&'a Trajectory, Future<'a>)>;

/// A quantity to draw.
struct Series<'a> {
    name: &'a str,
    tone: Tone,
    factor: f64,
    past: &'a Trajectory,
    future: Ahead<'a>,
    truth: Option<&'a [f64]>,
}

impl Future<'_> {
    fn under(self) -> String {
        if self.is_named { format!(" under “{}”", self.forecast.name) } else { String::new() }
    }
}

/// Adds the series to a figure that has its words, its y axis and its reference lines.
fn draw(mut figure: Figure, series: Series, unit: &str, shown: impl Fn(f64) -> String) -> Figure {
    let Series { name, tone, factor, past, future, truth } = series;
    let (ahead, years) = (future.map(|(ahead, _)| ahead), || past.first_year..);
    let joined = |before: &[f64], after: &[f64]| yearly(years(), &[before, after].concat(), factor);
    let line = joined(&past.values, ahead.map_or(&[], |ahead| &ahead.values));
    let now = past.values.len() - 1;
    let (first, present, last) = (line[0], line[now], line[line.len() - 1]);
    let peak = line[..=now].iter().fold(first, |peak, &at| if at.1 > peak.1 { at } else { peak });
    let told = |(year, value): Point| format!("{} in {year}", shown(value));
    let [peak, latest] = [peak, present].map(told);
    let start = format!("{} {unit} in {}", shown(first.1), first.0);
    figure.x = Axis::years(&[past.first_year, last.0 as i32]);
    figure.alternative = format!("It was {start}, highest at {peak}, and {latest}.");
    figure.add_column(name, &line);
    let true_line = truth.map(|truth| joined(truth, &[]));
    let mut top =
        line.iter().chain(true_line.iter().flatten()).fold(figure.y.to, |top, at| top.max(at.1));

    let later = ahead.and_then(|ahead| ahead.band.as_ref());
    if let Some(&Band { percent, .. }) = later.or(past.band.as_ref()) {
        // Ranges that hold different shares must not be drawn as one.
        let earlier = past.band.as_ref().filter(|band| band.percent == percent);
        let edge = |of: fn(&Band) -> &[f64]| {
            joined(earlier.map_or(&past.values, of), later.map_or(&[], of))
        };
        let (low, high) = (edge(|band| &band.low), edge(|band| &band.high));
        figure.add_column(&format!("{percent}% range, low"), &low);
        figure.add_column(&format!("{percent}% range, high"), &high);
        let highest = high.iter().fold(top, |top, at| top.max(at.1));
        let cut = if highest > top * BAND_HEADROOM { ", which runs off the top" } else { "" };
        figure.key += &format!(" The band is the likely ({percent}%) range{cut}.");
        top = highest.min(top * BAND_HEADROOM);
        figure.layers.insert(0, Layer::Band { low, high, tone });
    }
    if let Some(points) = true_line {
        figure.add_column("Simulated truth", &points);
        figure.layers.push(Layer::Line { points, tone: Tone::Muted });
        figure.key += " The thin grey line is the simulated truth.";
    }
    figure.layers.push(Layer::Line { points: line[..=now].to_vec(), tone });
    if let Some((_, future)) = future {
        let (corner, opposite) = ((present.0, 0.0), (last.0, f64::MAX));
        figure.layers.insert(0, Layer::Region { corner, opposite, tone: Tone::Muted });
        let dashes = Layer::Dashes { points: line[now..].to_vec(), tone };
        figure.layers.extend([Layer::marker(present, tone, true, ""), dashes]);
        let (year, under, name) = (present.0, future.under(), &future.forecast.name);
        figure.key += &format!(" After {year}, the dashes are the middle projection{under}.");
        figure.alternative += &format!(" Under {name}, it is projected to be {}.", told(last));
    }
    figure.layers.push(Layer::ending(last, tone, shown(last.1)));
    figure.y = Axis::from_zero(figure.y.label, [top]);
    figure
}

/// Marks the mean that status is judged on. Where the chart ends with those years, that is its
/// bold number, and not the last year's own value.
pub fn mark_mean(figure: &mut Figure, years: Years, mean: f64, shown: &str) {
    if years.count() == 1 {
        return;
    }
    let (points, named) = (yearly(years.iter(), &vec![mean; years.count()], 1.0), period(years));
    let (at, tone) = ((f64::from(years.last), mean), Tone::Ink);
    let is_last = figure.x.to == at.0;
    figure.add_column(&format!("Mean of {named}"), &points);
    figure.alternative += &format!(" Its mean in {named}, on which status is judged, was {shown}.");
    let marks = if is_last { "dot and the bold number are" } else { "short bar is" };
    let key = format!("{} The {marks} the mean of {named}, on which status is judged.", figure.key);
    figure.key = key.trim_start().to_owned();
    figure.layers.push(Layer::Line { points, tone });
    if is_last {
        figure.layers.retain(|layer| !matches!(layer, Layer::Ending { .. }));
        let caption = format!("{}–{:02}", years.first, years.last % 100);
        figure.layers.push(Layer::Ending { at, tone, value: shown.to_owned(), caption });
    }
}

impl StockView<'_> {
    /// The ratios over time, the phase plot and the long-run curves; none without a status.
    pub fn status_figures(&self, forecast: Option<&Forecast>) -> Vec<Figure> {
        let future = forecast.map(|forecast| Future { forecast, is_named: true });
        let ratios = [self.stock_figure(future), self.fishing_figure(future), self.phase()];
        ratios.into_iter().flatten().chain(self.long_run_curves().into_iter().flatten()).collect()
    }

    pub fn stock_figure(&self, future: Option<Future>) -> Option<Figure> {
        let (ratio, terms) = (&self.status.as_ref()?.stock, &self.terms);
        let key = match terms.is_year_end {
            true => "The line is the estimate at the end of each year.",
            false => "The line is each year's estimate.",
        };
        let (name, id) = (&terms.stock_symbol, terms.figure_ids[0]);
        let mut figure = self.figure(id, format!("{} over time", capitalized(terms.stock)), key);
        figure.y = Axis::from_zero(&terms.stock_axis, [1.2]);
        figure.layers = Layer::stock_levels(ratio.threshold);
        let (past, truth) = (&ratio.history, ratio.truth.as_deref());
        let future = future.map(|future| (&future.forecast.stock, future));
        let series = Series { name, tone: Tone::Stock, factor: 1.0, past, future, truth };
        // A plan that is solved to end at its target reads 1.00, and not 0.9999.
        let shown = |value: f64| future.map_or(value, |_| (value * 1e3).round() / 1e3);
        Some(draw(figure, series, "times its target", |value| self.ratio_text(shown(value))))
    }

    pub fn fishing_figure(&self, future: Option<Future>) -> Option<Figure> {
        let (ratio, name) = (&self.status.as_ref()?.fishing, &self.terms.fishing_symbol);
        let key = "The line is each year's estimate.";
        let mut figure = self.figure("fishing-pressure", "Fishing pressure over time", key);
        figure.y = Axis::from_zero(&self.terms.fishing_axis, [1.2]);
        figure.layers.push(Layer::fishing_limit());
        let (past, truth) = (&ratio.history, ratio.truth.as_deref());
        let future = future.map(|future| (&future.forecast.fishing, future));
        let series = Series { name, tone: Tone::Fishing, factor: 1.0, past, future, truth };
        let mut figure = draw(figure, series, "times its limit", |value| self.ratio_text(value));
        mark_mean(&mut figure, ratio.years, ratio.value, &as_multiple(ratio));
        Some(figure)
    }

    fn catch(&self, mut figure: Figure, past: &Trajectory, future: Ahead) -> Figure {
        let (name, Scale { unit, factor }) = (&figure.title.clone(), self.terms.scale.clone());
        figure.y.label = format!("{name} ({unit})");
        let series = Series { name, tone: Tone::Fishing, factor, past, future, truth: None };
        draw(figure, series, &in_sentence(&unit), |amount| significant(amount, 3))
    }

    /// A production model's whole catch, or else the recent landings.
    pub fn catch_figure(&self, future: Option<Future>) -> Figure {
        let id = self.terms.figure_ids[1];
        match self.estimates {
            Estimates::CatchAge { results, .. } => {
                let future = future.map(|future| (&future.forecast.catch, future));
                self.recent_catch(id, "Landings", &results.series.landings, future)
            }
            Estimates::Production { fit, .. } => {
                let msy = fit.estimate.msy * self.terms.scale.factor;
                let key = "Landings and dead discards, beside the most that the stock could yield every year.";
                let mut figure = self.figure(id, "Catch", key);
                figure.y = Axis::from_zero("", [msy]);
                figure.layers.push(Layer::level(msy, false, "Maximum sustainable yield"));
                // A phased catch steps away from the fit's own, so that is the line.
                let ahead = future.map(|Future { forecast, .. }| match &forecast.detail {
                    Detail::Production(all) => {
                        Trajectory { values: all.base.catch.clone(), ..forecast.catch.clone() }
                    }
                    Detail::CatchAge(_) => forecast.catch.clone(),
                });
                let past = Trajectory::new(self.years.first, &fit.stock.catch, None);
                self.catch(figure, &past, ahead.as_ref().zip(future))
            }
        }
    }

    pub fn discards_figure(&self, future: Future) -> Option<Figure> {
        let ahead = Some((future.forecast.discards.as_ref()?, future));
        let past = &self.catch_age()?.0.series.discards;
        Some(self.recent_catch("discards", "Dead discards", past, ahead))
    }

    fn recent_catch(&self, id: &str, title: &str, all: &[f64], future: Ahead) -> Figure {
        let skipped = all.len().saturating_sub(RECENT_YEARS);
        let past = Trajectory::new(self.years.first + skipped as i32, &all[skipped..], None);
        self.catch(self.figure(id, title, "The line is the recent years."), &past, future)
    }

    /// `None` for a forecast without chances.
    pub fn rebuilt_figure(&self, future: Future, wanted: f64) -> Option<Figure> {
        let Forecast { year, p_rebuilt, .. } = future.forecast;
        let line = yearly(year, p_rebuilt, 100.0);
        let (first, last, wanted) = (*line.first()?, *line.last()?, (wanted * 1e3).round() / 10.0);
        let (stock, under) = (self.terms.stock, future.under());
        let key =
            format!("The share of projections with the {stock} at or above its target{under}.");
        let told = |(year, percent): Point| format!("{} in {year}", chance(percent / 100.0));
        let ending = match last.1 / 100.0 {
            ..0.01 => "<1%".to_owned(),
            share @ ..=0.99 => chance(share),
            _ => ">99%".to_owned(),
        };
        let mut figure = self.figure("rebuilt", "Chance that the stock is rebuilt", &key);
        figure.alternative = format!("It is {}, and {}.", told(first), told(last));
        (figure.x, figure.y) = (Axis::years(year), Axis::up_to("Chance (%)", 100.0));
        figure.add_column("Chance rebuilt (%)", &line);
        figure.layers = vec![
            Layer::level(wanted, false, format!("{wanted}%")),
            Layer::Line { points: line, tone: Tone::Stock },
            Layer::ending(last, Tone::Stock, ending),
        ];
        Some(figure)
    }
}
