//! The ensemble in words, its table and its charts.

use super::chapter::Chapter;
use super::format::{chance, count};
use super::stock_view::StockView;
use super::table::{Cell, Table};
use super::vocabulary::{Scale, Vocabulary};
use crate::ensemble::{EnsembleSummary, Spread};
use crate::results::Results;

/// A benchmark or a ratio: its key, its name, its unit, and its value in the fit and in the refits.
type Quantity = (&'static str, &'static str, Scale, f64, Spread);

fn quantities(ensemble: &EnsembleSummary, results: &Results, words: &Vocabulary) -> Vec<Quantity> {
    let Some(status) = results.status.as_ref().filter(|_| ensemble.kept > 0) else {
        return Vec::new();
    };
    let level = |key, label, scale: &Scale| {
        (key, label, scale.clone(), results.benchmarks[key], ensemble.benchmarks[key])
    };
    let [ssb, f] =
        [words.ssb_ratio_symbol(), words.f_ratio_symbol()].map(|symbol| Scale::unchanged(&symbol));
    let thousands = Scale { factor: 0.001, ..Scale::unchanged("thousand fish") };
    vec![
        ("ssb_ratio", "Spawning stock status", ssb, status.ssb_ratio, ensemble.status.ssb_ratio),
        ("f_ratio", "Fishing pressure status", f, status.f_ratio, ensemble.status.f_ratio),
        level("f_reference", "Fishing pressure limit", &Scale::unchanged("per year")),
        level("ssb_reference", "Spawning stock target", &words.ssb),
        level("yield_reference", "Landings at the limit", &words.landings),
        level("b_reference", "Biomass at the limit", &words.biomass),
        level("msst", "Overfished below", &words.ssb),
        level("r_reference", "Recruits at the limit", &thousands),
    ]
}

/// `removals.a.1990-1999 removals.b` reads "removals (a, 1990-1999) with removals (b)".
fn in_words(quantities: &str) -> String {
    let each = quantities.split(' ').map(|quantity| {
        let parts: Vec<String> = quantity.split('.').map(|part| part.replace('_', " ")).collect();
        match &parts[..] {
            _ if quantity == "initial_f" => "initial F".to_owned(),
            [kind, name] if kind == "recruitment" => name.clone(),
            [kind, _, ..] => format!("{kind} ({})", parts[1..].join(", ")),
            _ => parts.concat(),
        }
    });
    each.collect::<Vec<_>>().join(" with ")
}

pub(super) fn luck(ensemble: &EnsembleSummary) -> String {
    let points = (100.0 * ensemble.sampling_error()).ceil();
    format!("With this many refits, a chance may be off by about {points:.0} in 100.")
}

impl StockView<'_> {
    /// `None` for a production model.
    pub fn uncertainty(&self, ensemble: &EnsembleSummary) -> Option<Chapter> {
        let ((results, words), status) = (self.catch_age()?, &ensemble.status);
        let drawn: Vec<String> = ensemble.draws.keys().map(|names| in_words(names)).collect();
        let drawn =
            if drawn.is_empty() { String::new() } else { format!(", and of {}", drawn.join(", ")) };
        let (trials, kept, seed) = (count(ensemble.trials), count(ensemble.kept), ensemble.seed);
        let mut method = format!(
            "The model was refitted {trials} times (seed {seed}), each time to a fresh draw of the data{drawn}. {kept} refits were kept"
        );
        for (reason, &number) in ensemble.dropped.iter().filter(|(_, number)| **number > 0) {
            method += &format!("; {} {}", count(number), reason.description());
        }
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
        let header = ["Quantity", "Fit", "Median", "Standard error", "5%", "95%"];
        let chances = (ensemble.kept > 0).then_some(chances);
        Some(Chapter {
            paragraphs: [method + "."].into_iter().chain(chances).collect(),
            warnings: ensemble.warnings.clone(),
            tables: vec![Table::new("The fit beside its refits", header, rows)],
            figures,
            ..Chapter::new("uncertainty", format!("{}: uncertainty", ensemble.name))
        })
    }
}
