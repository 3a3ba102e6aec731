//! A stock's status in words.

use super::format::{Format, chance, count, decimals_against, significant};
use super::stock_view::StockView;
use super::summary::{Gauge, Phrase, Summary};
use super::table::Cell;
use super::vocabulary::{capitalized, period, symbol};
use super::{benchmarks, uncertainty};
use crate::assessment::ReferencePoint;
use crate::results::Results;
use crate::study::{Estimates, Forecast, Ratio, Status};

const NO_REFERENCE: &str =
    "The model was fitted, but it has no reference point to measure the stock against.";
const NO_ESTIMATE: &str = "What follows is only where the search stopped. It is not an estimate, and should not be quoted.";

/// An assessment is of the years that its data cover, and says nothing of today.
pub fn verdicts(year: i32, overfished: bool, overfishing: bool) -> String {
    let [stock, fishing] =
        [overfished, overfishing].map(|is_so| if is_so { "was" } else { "was not" });
    let link = if overfished == overfishing { "and" } else { "but" };
    format!("In {year} the stock {stock} overfished, {link} overfishing {fishing} occurring")
}

fn decimals(ratio: &Ratio) -> usize {
    decimals_against(ratio.value, &[ratio.threshold, 1.0])
}

/// As "2.16", on the right side of its lines.
pub fn as_multiple(ratio: &Ratio) -> String {
    format!("{:.*}", decimals(ratio), ratio.value)
}

/// As "15%", likewise.
pub fn as_percent(ratio: &Ratio) -> String {
    format!("{:.*}%", decimals(ratio) - 2, 100.0 * ratio.value)
}

impl StockView<'_> {
    /// A forecast continues its charts.
    pub fn summary(&self, forecast: Option<&Forecast>) -> Summary {
        let shared = Summary {
            name: self.name.to_owned(),
            source: self.source.map(str::to_owned),
            standing: self.standing(),
            has_stand_ins: self.has_stand_ins(),
            converged: self.converged,
            years: period(self.years),
            headline: self.headline(),
            sentence: self.sentence(),
            gauges: self.gauges(),
            caveat: self.caveat(),
            figures: self.status_figures(forecast),
            ..Summary::default()
        };
        let (Some((results, words)), Estimates::CatchAge { ensemble, .. }) =
            (self.catch_age(), &self.estimates)
        else {
            return self.production_summary(shared);
        };
        let (warnings, notes) = results.warnings_and_notes();
        let ensemble = ensemble.as_ref().filter(|_| results.refitting_off.is_none());
        Summary {
            benchmarks: benchmarks::sections(results, &words),
            uncertainty: ensemble.and_then(|ensemble| self.uncertainty(ensemble)),
            fit: fit_line(results),
            warnings: warnings.to_vec(),
            notes: notes.to_vec(),
            defaults: results.defaults.clone(),
            ..shared
        }
    }

    /// The status, unless the data of a production model cannot give one.
    fn told_status(&self) -> Option<&Status> {
        let is_void = matches!(self.estimates, Estimates::Production { fit, .. } if !fit.results.has_status());
        self.status.as_ref().filter(|_| !is_void)
    }

    /// The status, or the headline that says why there is no verdict.
    pub fn judged(&self) -> Result<&Status, &'static str> {
        match (&self.estimates, self.told_status()) {
            (Estimates::Production { fit, .. }, _) if !fit.results.shortfall_years.is_empty() => {
                Err("No stock could have supplied this catch")
            }
            _ if !self.converged => Err("The fit did not converge"),
            (Estimates::Production { .. }, None) => {
                Err("These data cannot tell the stock's status")
            }
            (Estimates::CatchAge { .. }, None) => Err("The stock's status cannot be given"),
            (_, Some(status)) => Ok(status),
        }
    }

    pub fn headline(&self) -> String {
        self.judged().map_or_else(str::to_owned, |Status { stock, fishing, .. }| {
            verdicts(self.years.last, stock.is_adverse, fishing.is_adverse)
        })
    }

    pub fn sentence(&self) -> Vec<Phrase> {
        let Some(Status { stock, fishing, .. }) = self.told_status().filter(|_| self.converged)
        else {
            let has_no_reference = self.converged && self.status.is_none();
            return vec![Phrase::plain(if has_no_reference { NO_REFERENCE } else { NO_ESTIMATE })];
        };
        let when = if self.terms.is_year_end { "At the end of" } else { "In" };
        let (percent, times) = (as_percent(stock), as_multiple(fishing));
        let mut phrases = vec![
            Phrase::plain(format!("{when} {} the ", self.years.last)),
            Phrase::term(self.terms.stock, self.terms.stock_term),
            Phrase::plain(format!(" was {percent} of its target, and ")),
            Phrase::term("fishing pressure", self.terms.fishing_term),
            Phrase::plain(format!(" in {} was {times} times its limit. ", period(fishing.years))),
        ];
        phrases.extend(match self.catch_age().map(|(_, words)| words.point) {
            Some(point @ ReferencePoint::Spr(_)) => [
                Phrase::plain("Both are set by a "),
                Phrase::term("proxy", "proxy"),
                Phrase::plain(format!(
                    " ({}) for the maximum sustainable yield.",
                    symbol("F", point)
                )),
            ],
            Some(ReferencePoint::Msy) | None => [
                Phrase::plain("Both are set by the "),
                Phrase::term("maximum sustainable yield", "msy"),
                Phrase::plain("."),
            ],
        });
        if let Some((depleted, excess)) = stock.chance.map(chance).zip(fishing.chance.map(chance)) {
            let told =
                format!(" that it was overfished is {depleted}, and of overfishing {excess}.");
            phrases.extend([Phrase::plain(" The "), Phrase::term("chance", "chance")]);
            phrases.push(Phrase::plain(told));
        } else if stock.is_close_call() || fishing.is_close_call() {
            let subject = match (stock.is_close_call(), fishing.is_close_call()) {
                (true, true) => "each",
                (true, false) => "the spawning stock",
                (false, _) => "overfishing",
            };
            phrases.push(Phrase::plain(format!(
                " The verdict on {subject} is a close call: its likely range lies on both sides of the line."
            )));
        }
        phrases
    }

    fn gauges(&self) -> Vec<Gauge> {
        let (Some(Status { stock, fishing, .. }), terms) = (self.told_status(), &self.terms) else {
            return Vec::new();
        };
        let end =
            |value: f64| if value < 100.0 { format!("{value:.2}") } else { "over 100".to_owned() };
        let gauge = |ratio: &Ratio, [bad, good, term]: [&'static str; 3], chance_of: &str| {
            let value = Cell::decimals(ratio.value, decimals(ratio));
            let range = ratio.range.map(|[low, high]| Cell::Range(low, high, Format::With(end)));
            Gauge {
                period: period(ratio.years),
                value: value.to_string(),
                range: range.as_ref().map(Cell::to_string),
                chance: ratio.chance.map(|share| format!("Chance {chance_of}: {}.", chance(share))),
                verdict: match self.converged {
                    true => Phrase::term(if ratio.is_adverse { bad } else { good }, term),
                    false => Phrase::plain("Not converged"),
                },
                is_adverse: ratio.is_adverse || !self.converged,
                numbers: [value, range.into()],
                ..Gauge::default()
            }
        };
        let when = if terms.is_year_end { "end of " } else { "" };
        let threshold = (stock.threshold * 1e4).round() / 1e4;
        vec![
            Gauge {
                id: terms.stock_id,
                label: Phrase::term(capitalized(terms.stock), terms.stock_term),
                period: format!("{when}{}", self.years.last),
                symbol: terms.stock_symbol.clone(),
                meaning: "times the target".to_owned(),
                rule: format!("Overfished is below {threshold}."),
                ..gauge(stock, ["Overfished", "Not overfished", "overfished"], "overfished")
            },
            Gauge {
                id: "f",
                label: Phrase::term("Fishing pressure", terms.fishing_term),
                symbol: terms.fishing_symbol.clone(),
                meaning: "times the limit".to_owned(),
                rule: "Overfishing is above 1.".to_owned(),
                ..gauge(fishing, ["Overfishing", "No overfishing", "overfishing"], "of overfishing")
            },
        ]
    }

    /// What the ranges leave out, if there are any.
    pub fn caveat(&self) -> Option<String> {
        match (&self.estimates, self.estimates.firm_ensemble()) {
            (Estimates::Production { intervals, .. }, _) => intervals.as_ref().map(|all| {
                format!(
                    "The ranges hold {}% of {} refits to resampled indices. They take the catch and the \
                     model's shape as exact, so the true uncertainty is wider.",
                    all.percent,
                    count(all.kept)
                )
            }),
            (_, Some(ensemble)) => {
                let varied = match ensemble.draws.is_empty() {
                    true => "the data alone, so doubt about fixed inputs is left out",
                    false => "the data and the uncertain inputs",
                };
                let (kept, luck) = (count(ensemble.kept), uncertainty::luck(ensemble));
                let leaning = String::from_iter(ensemble.leanings.iter().map(|told| format!(" {told}")));
                Some(format!("The ranges hold the middle 90% of {kept} refits, each with a fresh draw of {varied}. {luck}{leaning}"))
            }
            (Estimates::CatchAge { results, .. }, None) => {
                let caveat = "The ranges come from the fit's standard errors. They leave out doubt about what was \
                              held fixed, such as natural mortality, so the true uncertainty is wider.";
                self.status.as_ref().and(results.status_standard_errors).map(|_| caveat.to_owned())
            }
        }
    }
}

fn fit_line(results: &Results) -> String {
    let outcome = match (results.converged, results.series_standard_errors.is_some()) {
        _ if results.refitting_off.is_some() => {
            return "Not fitted: every parameter has its stored value.".to_owned();
        }
        (true, true) => "Converged, with a positive definite Hessian",
        (true, false) => "Converged by its gradient; the Hessian was not checked",
        (false, _) => "Did not converge",
    };
    let (objective, gradient) = (significant(results.objective, 8), results.max_gradient);
    let estimated = format!("{} parameters estimated", results.estimated_parameters);
    format!("{outcome}. {estimated}; objective {objective}; largest gradient {gradient:.1e}.")
}
