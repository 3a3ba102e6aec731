//! What only a production model's status and scenarios have.

use super::fits::fit_line;
use crate::assessment::Read;
use crate::presentation::options::Compared;
use crate::presentation::stock_view::StockView;
use crate::presentation::{Benchmark, Cell, Chapter, Format, Phrase, Section, Summary, Table};
use crate::production::{Estimate, Fit, Intervals, Stock};
use crate::study::{Estimates, Forecast, Target};
use serde_json::{Value, json};

/// What `otolith production --json` prints.
pub(crate) fn json(
    view: &StockView,
    read: &Read<Stock>,
    seed: Option<u64>,
    projections: &impl serde::Serialize,
) -> Value {
    let Some((fit, intervals)) = view.production() else { return Value::Null };
    let mut json = json!(fit.results);
    json["warnings"] = json!(view.production_warnings());
    json["seed"] = json!(seed);
    json["bootstrap"] = json!(intervals);
    json["projections"] = json!(projections);
    json["notes"] = read.notes.iter().map(ToString::to_string).collect();
    json["defaults"] = json!(read.defaults);
    json
}

impl StockView<'_> {
    pub fn production(&self) -> Option<(&Fit, Option<&Intervals>)> {
        let Estimates::Production { fit, intervals, .. } = &self.estimates else { return None };
        Some((fit, intervals.as_deref()))
    }

    /// The fit's and the bootstrap's.
    pub fn production_warnings(&self) -> Vec<String> {
        let Some((fit, intervals)) = self.production() else { return Vec::new() };
        let later = intervals.iter().flat_map(|all| &all.warnings);
        fit.results.warnings.iter().chain(later).cloned().collect()
    }

    pub(super) fn amount_cell(&self, amount: f64) -> Cell {
        Cell::significant(amount * self.terms.scale.factor, 4)
    }

    /// Completes what every kind of stock shares.
    pub fn production_summary(&self, shared: Summary) -> Summary {
        let Estimates::Production { fit, intervals, read } = &self.estimates else { return shared };
        let (estimate, unit) = (&fit.estimate, &self.terms.scale.unit);
        let amount = |label, symbol, value| {
            Benchmark::new(label, symbol, self.amount_cell(value), None, unit)
        };
        let label = Phrase::term("Limit of fishing pressure", "biomass-f");
        let rows = vec![
            amount(Phrase::term("Long-run catch a year", "msy"), "MSY", estimate.msy),
            Benchmark::new(label, "F_MSY", Cell::significant(estimate.f_msy, 3), None, "per year"),
            amount(Phrase::term("Target biomass", "fished-biomass"), "B_MSY", estimate.b_msy),
            amount(Phrase::plain("Biomass with no fishing"), "K", estimate.k),
        ];
        let title = "In the long run, at the maximum sustainable yield".to_owned();
        Summary {
            benchmarks: vec![Section { title, note: None, rows }],
            uncertainty: intervals.as_deref().map(|all| Chapter {
                paragraphs: Vec::from_iter(self.caveat()),
                warnings: all.warnings.clone(),
                tables: vec![self.estimates_table(fit, Some(all))],
                ..Chapter::new("uncertainty", "The bootstrap")
            }),
            fit: fit_line(fit),
            warnings: fit.results.warnings.clone(),
            notes: read.iter().flat_map(|read| &read.notes).map(ToString::to_string).collect(),
            defaults: read.map_or(Vec::new(), |read| read.defaults.clone()),
            ..shared
        }
    }

    /// The status with its warnings and charts, and every estimate with its ranges.
    pub fn production_status(&self) -> Vec<Chapter> {
        let Some((fit, intervals)) = self.production() else { return Vec::new() };
        let sentence = self.sentence().into_iter().map(|phrase| phrase.text).collect();
        let mut status = Chapter::new("status", self.headline());
        status.paragraphs = [sentence].into_iter().chain(self.caveat()).collect();
        status.warnings = self.production_warnings();
        status.figures = [self.status_figures(None), self.past_catches()].concat();
        let about = "This is a surplus production model. It knows only the catch and the indices, \
                     and nothing of the ages or sizes of the fish.";
        let paragraphs = vec![about.to_owned(), fit_line(fit)];
        let tables = vec![self.estimates_table(fit, intervals)];
        vec![status, Chapter { paragraphs, tables, ..Chapter::new("benchmarks", "Benchmarks") }]
    }

    fn estimates_table(&self, fit: &Fit, intervals: Option<&Intervals>) -> Table {
        let (estimate, unit, year) = (&fit.estimate, &self.terms.scale.unit, self.years.last);
        let Estimate { msy, f_msy, b_msy, k, b1_over_k, exponent, .. } = *estimate;
        let amount = |value| (value, self.terms.scale.factor, Format::Significant(4));
        let plain = |value| (value, 1.0, Format::Significant(3));
        let ratio = |value| (value, 1.0, Format::Decimals(self.ratio_decimals(value)));
        let row = |label: &str, key: &str, (value, factor, format): (f64, f64, Format)| {
            let ends = intervals.map(|all| &all.intervals[key]);
            let ranges = ends.into_iter().flat_map(|ends| [ends.percentile, ends.bias_corrected]);
            let ranges = ranges.map(|[low, high]| match high / low > 1.0 + 1e-9 {
                true => Cell::Range(low * factor, high * factor, format),
                false => "fixed".into(),
            });
            [label.into(), Cell::Number(value * factor, format)].into_iter().chain(ranges).collect()
        };
        let (b_ratio, f_ratio) = (ratio(estimate.b_ratio()), ratio(estimate.f_ratio()));
        let mut rows = vec![
            row(&format!("Biomass at the end of {year} (B/B_MSY)"), "b_ratio", b_ratio),
            row(&format!("Fishing pressure in {year} (F/F_MSY)"), "f_ratio", f_ratio),
            row(&format!("Maximum sustainable yield (MSY, {unit})"), "msy", amount(msy)),
            row("Limit of fishing pressure (F_MSY, per year)", "f_msy", plain(f_msy)),
            row(&format!("Target biomass (B_MSY, {unit})"), "b_msy", amount(b_msy)),
            row(&format!("Unfished biomass (K, {unit})"), "k", amount(k)),
            row("First biomass as a share of that (B1/K)", "b1_over_k", plain(b1_over_k)),
        ];
        if fit.stock.exponent.estimate {
            rows.push(row("Shape of the curve (exponent)", "exponent", plain(exponent)));
        }
        let range = intervals.map(|all| format!("{}% range", all.percent));
        let ranges = range.iter().flat_map(|range| [range.as_str(), "Corrected for bias"]);
        let header = ["Quantity", "Estimate"].into_iter().chain(ranges);
        Table::new("Status and benchmarks", header, rows)
    }

    /// A chapter for each, after a table that compares them if there are several.
    pub fn production_scenarios(&self, forecasts: &[Forecast]) -> Vec<Chapter> {
        let each = forecasts.iter().zip(1..).map(|(forecast, number)| Chapter {
            is_folded: forecasts.len() > 1,
            ..self.scenario_chapter(&format!("projection-{number}"), forecast)
        });
        let compared = (forecasts.len() > 1).then(|| self.scenarios_compared(forecasts));
        compared.into_iter().chain(each).collect()
    }

    /// Each is judged by an even chance in its last year.
    pub fn scenarios_compared(&self, forecasts: &[Forecast]) -> Chapter {
        let options = forecasts.iter().enumerate().map(|(position, forecast)| {
            let (start_year, year) =
                (forecast.year[0] + forecast.sources.len() as i32, forecast.last_year());
            let found = Ok((forecast.clone(), Target { start_year, year, chance: 0.5 }));
            Compared { position, name: forecast.name.clone(), found }
        });
        let tables = vec![self.options_table(&Vec::from_iter(options))];
        let warnings = self.production_warnings();
        Chapter { warnings, tables, ..Chapter::new("options", "The options side by side") }
    }
}
