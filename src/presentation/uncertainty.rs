//! The ensemble in words, its table and its charts.

use super::chapter::Chapter;
use super::format::{self, chance, count};
use super::stock_view::StockView;
use super::table::{Cell, Table};
use super::vocabulary::{Scale, Vocabulary};
use crate::ensemble::{EnsembleSummary, Spread};
use crate::results::Results;
use crate::study::Estimates;

/// A benchmark or a ratio: its key, its name, its unit, and its value in the fit and in the refits.
type Quantity = (&'static str, &'static str, Scale, f64, Spread);

fn quantities(ensemble: &EnsembleSummary, results: &Results, words: &Vocabulary) -> Vec<Quantity> {
    let Some(status) = results.status.as_ref().filter(|_| ensemble.kept > 0) else {
        return Vec::new();
    };
    let level = |key, label, scale: &Scale| {
        (key, label, scale.clone(), results.benchmarks[key], ensemble.benchmarks[key])
    };
    let ssb = Scale::unchanged(&format!("times the target, {}", words.ssb_ratio_symbol()));
    let f = Scale::unchanged(&format!("times the limit, {}", words.f_ratio_symbol()));
    let thousands = Scale { factor: 0.001, ..Scale::unchanged("thousand fish") };
    vec![
        ("ssb_ratio", "Spawning stock", ssb, status.ssb_ratio, ensemble.status.ssb_ratio),
        ("f_ratio", "Fishing pressure", f, status.f_ratio, ensemble.status.f_ratio),
        level("f_reference", "Fishing pressure limit", &Scale::unchanged("per year")),
        level("ssb_reference", "Spawning stock target", &words.ssb),
        level("yield_reference", "Long-run landings at the limit", &words.landings),
        level("b_reference", "Long-run weight of all fish at the limit", &words.biomass),
        level("msst", "Overfished below", &words.ssb),
        level("r_reference", "Long-run young fish at the limit", &thousands),
    ]
}

pub(super) fn luck(ensemble: &EnsembleSummary) -> String {
    let points = (100.0 * ensemble.sampling_error()).ceil();
    format!("With this many refits, a chance may be off by about {points:.0} in 100.")
}

impl StockView<'_> {
    /// `None` for a production model.
    pub fn uncertainty(&self, ensemble: &EnsembleSummary) -> Option<Chapter> {
        let ((results, words), status) = (self.catch_age()?, &ensemble.status);
        let Estimates::CatchAge { assessment, .. } = self.estimates else { return None };
        let drawn = Vec::from_iter(ensemble.draws.keys().map(|names| assessment.describe(names)));
        let drawn =
            drawn.first().map_or(String::new(), |_| format!(", and of: {}", drawn.join("; ")));
        let (trials, kept, seed) = (count(ensemble.trials), count(ensemble.kept), ensemble.seed);
        let mut method = format!(
            "The model was refitted {trials} times (seed {seed}), each time to a fresh draw of the data{drawn}. {kept} refits were kept"
        );
        let dropped = ensemble.dropped.iter().map(|(reason, &lost)| (lost, reason.description()));
        let trimmed = ensemble.trimmed.iter().map(|left| (left.trials, left.rule.as_str()));
        for (number, reason) in dropped.chain(trimmed).filter(|(number, _)| *number > 0) {
            method += &format!("; {} {reason}", count(number));
        }
        let scaling = ensemble.draws.contains_key("natural_mortality").then(|| {
            let rate = format::trimmed(assessment.life.constant_mortality, 3);
            format!("A drawn natural mortality is set against the tables' single rate of {rate} a year, and the fit's rate at every age is scaled alike.")
        });
        let chances = format!(
            "The spawning stock is overfished in {} of them and below its target in {}, and there is overfishing in {}. {}",
            chance(status.p_overfished),
            chance(status.p_below_reference),
            chance(status.p_overfishing),
            luck(ensemble),
        );
        let (mut rows, mut figures) = (Vec::new(), Vec::new());
        let is_firm = self.estimates.firm_ensemble().is_some();
        for (key, label, scale, base, spread) in quantities(ensemble, results, &words) {
            let numbers = [base, spread.median, spread.sd, spread.p5, spread.p95];
            let numbers @ [base, median, _, low, high] = numbers.map(|value| value * scale.factor);
            let name = [Cell::from(format!("{label} ({})", scale.unit))];
            rows.push([&name[..], &numbers.map(|value| Cell::significant(value, 3))].concat());
            let density = self.density(ensemble, (key, label), &scale, [base, median, low, high]);
            figures.extend(density.filter(|_| is_firm));
        }
        figures.extend(is_firm.then(|| self.settling(ensemble)).into_iter().flatten());
        let header = ["Quantity", "Fit", "Median", "Standard error", "Low (5%)", "High (95%)"];
        let chances = (ensemble.kept > 0).then_some(chances);
        Some(Chapter {
            paragraphs: [method + "."].into_iter().chain(chances).chain(scaling).collect(),
            warnings: ensemble.warnings.clone(),
            tables: vec![Table::new("The fit beside its refits", header, rows)],
            figures,
            ..Chapter::new("uncertainty", format!("{}: uncertainty", ensemble.name))
        })
    }
}
