//! Recruits by year, and against the spawning stock that bred them.

use super::view::{View, amount, chapter, signed_bars, symmetric_axis, trend, whole_axis};
use crate::chart::{Axis, Column, Figure, Layer, Tone};
use crate::diagnostics::SCORE_95;
use crate::math::{largest, lognormal_interval};
use crate::presentation::Chapter;

const RECRUITS: &str = "Recruits (thousand fish)";
const CURVE_STEPS: u32 = 80;

impl View<'_> {
    pub fn recruitment(&self) -> Chapter {
        let series = &self.results.series;
        let recruits: Vec<f64> = series.recruits.iter().map(|fish| fish / 1000.0).collect();
        let (best, most) = largest(&recruits);
        let [most, latest] = [most, recruits[recruits.len() - 1]].map(amount);
        let opening = format!(
            "Recruits are the young fish that join the stock each year, at age {}. They were most \
             in {}, at {most} thousand; in {} there were {latest} thousand.",
            self.assessment.life.first_age, series.year[best], self.assessment.years.last
        );
        let ending = match self.assessment.recruitment.deviations.last().map(|&(year, _)| year) {
            None => " No year's own strength is estimated: all follow the fitted curve.",
            Some(last) if last >= self.assessment.years.last => "",
            Some(last) => &format!(" After {last} they are not estimated, but follow the curve."),
        };
        let mut figures = vec![self.recruits(&recruits), self.stock_recruit()];
        figures.extend(self.deviations());
        Chapter { figures, ..chapter("recruitment", "Young fish", opening + ending) }
    }

    fn recruits(&self, recruits: &[f64]) -> Figure {
        let errors = self.results.series_standard_errors.iter().flat_map(|all| &all.recruits);
        let range = |(&fish, error): (&f64, &f64)| lognormal_interval(fish, error / 1000.0);
        let (low, high): (Vec<f64>, Vec<f64>) = recruits.iter().zip(errors).map(range).unzip();
        let ceiling = 1.5 * largest(recruits).1;
        let y = Axis::from_zero(RECRUITS, high.iter().chain(recruits).map(|top| top.min(ceiling)));
        let key = if high.is_empty() { "Estimates." } else { "Estimates, with their 95% range." };
        let mut figure = self.figure("recruits", "Recruits", key, self.year_axis(), y);
        let [points, low, high] = [recruits, &low, &high].map(|values| self.by_year(values));
        figure.alternative = format!("{RECRUITS}: {}", trend(&points));
        figure.add_column(RECRUITS, &points);
        if !high.is_empty() {
            figure.add_column("95% range from", &low);
            figure.add_column("95% range to", &high);
            figure.layers.push(Layer::Band { low, high, tone: Tone::Stock });
        }
        figure.layers.push(Layer::Line { points, tone: Tone::Stock });
        figure
    }

    fn stock_recruit(&self) -> Figure {
        let (scale, years) = (&self.words.ssb, self.fit.stock_and_recruits());
        let dots = years.iter().map(|&(_, ssb, recruits)| (ssb * scale.factor, recruits / 1000.0));
        let (dots, parents) = (Vec::from_iter(dots.clone()), dots.map(|at| at.0));
        let x = Axis::from_zero(format!("Spawning stock ({})", scale.unit), parents.clone());
        let expected = |ssb: f64| self.fit.expected_recruits(ssb / scale.factor) / 1000.0;
        let steps = (0..=CURVE_STEPS).map(|step| f64::from(step) / f64::from(CURVE_STEPS));
        // The steps are closer near zero, where the curve bends.
        let line = Vec::from_iter(steps.map(|step| step * step * x.to).map(|s| (s, expected(s))));
        let y = Axis::holding(RECRUITS, dots.iter().chain(&line));
        let mut layers = vec![Layer::Line { points: line, tone: Tone::Stock }];
        layers.push(Layer::Dots { points: dots.clone(), tone: Tone::Ink });
        let mut labelled = years.iter().map(|(year, ..)| year.to_string()).zip(&dots);
        let ends = labelled.clone().take(1).chain(labelled.next_back());
        layers.extend(ends.map(|(year, &at)| Layer::marker(at, Tone::Ink, false, year)));
        let [most, ssb, fifth] = [expected(x.to), x.to, expected(x.to / 5.0)].map(amount);
        let key = "Each year's recruits, against the spawning stock that bred them.";
        Figure {
            alternative: format!(
                "The curve expects {most} thousand recruits from a spawning stock of {ssb} {}, and \
                 {fifth} thousand from a fifth of that.",
                scale.unit
            ),
            layers,
            legend: vec![("A year".to_owned(), Tone::Ink), ("Expected".to_owned(), Tone::Stock)],
            columns: vec![
                Column::of("Year", years.iter().map(|&(year, ..)| year.into())),
                Column::of(&x.label, parents.clone()),
                Column::of(RECRUITS, dots.iter().map(|at| at.1)),
                Column::of("Expected", parents.map(expected)),
            ],
            rows_at: dots,
            ..self.figure("stock-recruit", "Recruits and their parents", key, x, y)
        }
    }

    fn deviations(&self) -> Option<Figure> {
        let all = &self.assessment.recruitment.deviations;
        let x = whole_axis("", all.first()?.0, all.last()?.0);
        let (mut points, mut errors, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        for &(year, id) in all {
            let (year, value) = (f64::from(year), self.fit.state.values()[id]);
            points.push((year, value));
            let name = &self.assessment.parameters[id].name;
            if let Some(&error) = self.results.standard_errors.get(name) {
                errors.push((year, error));
                ends.push([-SCORE_95, SCORE_95].map(|score| (year, value + score * error)));
            }
        }
        let label = "Deviation (log scale)";
        let y = symmetric_axis(label, 0.5, ends.iter().flatten().chain(&points).map(|p| p.1));
        let key = "How far each year's recruits are from the curve: 0.7 is double, and −0.7 half. \
                   Strokes are 95% ranges.";
        let mut figure = self.figure("recruit-deviations", "Good years and bad", key, x, y);
        figure.alternative = format!("{label}: {}", trend(&points));
        figure.add_column(label, &points);
        figure.add_column("Standard error", &errors);
        figure.layers.extend(signed_bars(&points));
        figure.layers.push(Layer::Strokes { ends, tone: Tone::Muted });
        Some(figure)
    }
}
