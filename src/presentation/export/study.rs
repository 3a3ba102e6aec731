//! Which files a study comes to. Each says what it is of.

use super::files::{Export, figure_table, labelled};
use super::tables;
use crate::ensemble::{Projections, Rebuilding};
use crate::formats::write::{Table, row};
use crate::presentation::chapter::Chapter;
use crate::presentation::options::Compared;
use crate::presentation::outlook::{headline, overfishing};
use crate::presentation::presented::Presentation;
use crate::presentation::{checks, production, rebuilding};
use crate::results::to_json;
use crate::study::{Forecast, Model, Result, Target};
use serde_json::{Value, json};

/// An option's answer, and then its whole projection.
fn answer(forecast: &Forecast, target: Target) -> Value {
    json!({
        "name": forecast.name,
        "headline": headline(forecast, target),
        "target_year": target.year,
        "chance_wanted": target.chance,
        "chance": forecast.chance_in(target.year),
        "rebuilt_by": forecast.rebuilt_by(target.chance),
        "overfishing": overfishing(forecast, target).brief,
        "p_collapse": forecast.p_collapse,
        "seasons": forecast.seasons,
        "refits": forecast.refits(),
        "projection": forecast.detail,
    })
}

/// A table of catch limits, with the years before it and the whole projection under it.
fn advice(forecast: &Forecast, target: Target) -> Value {
    let years = forecast.year.iter().zip(&forecast.sources).zip(&forecast.catch.values);
    let years = years.map(|((year, source), landings)| json!({ "year": year, "source": source, "landings": landings }));
    let mut json = json!(forecast.advice);
    json["option"] = json!(forecast.name);
    json["seasons"] = json!(forecast.seasons);
    json["since"] = years.collect();
    json["index_evidence"] = json!(forecast.evidence);
    json["target_year"] = json!(target.year);
    json["chance"] = json!(forecast.chance_in(target.year));
    json["projection"] = json!(forecast.detail);
    json
}

impl Presentation<'_> {
    /// Results as the command line prints them. A changed study's have `changes` too.
    pub fn json(&self, results: &impl serde::Serialize) -> String {
        let mut json = json!(results);
        if let Some(changes) = self.view.changes.as_ref().filter(|_| json.is_object()) {
            json["changes"] = json!({
                "description": changes,
                "edited_tables": self.study.stock.edited_tables,
                "assumptions": self.study.assumptions(),
            });
        }
        to_json(&json)
    }

    /// What `otolith fit` prints or, with forecasts and for its kind of stock, `otolith production`.
    pub fn fit_json(&self, forecasts: &[Forecast]) -> String {
        self.json(&self.fit_value(forecasts))
    }

    fn fit_value(&self, forecasts: &[Forecast]) -> Value {
        match &self.study.model {
            Model::CatchAge(study) => json!(study.results),
            Model::Production(study) => {
                let seed = (self.refits() > 0).then(|| self.study.seed());
                let projections = Vec::from_iter(forecasts.iter().map(|forecast| &forecast.detail));
                production::json(&self.view, &study.read, seed, &projections)
            }
        }
    }

    /// What `otolith ensemble` prints.
    pub fn ensemble_json(&self) -> String {
        let ensemble = self.study.ensemble(self.sampling.trials);
        ensemble.map_or_else(|_| self.fit_json(&[]), |all| self.json(&all))
    }

    /// What `otolith project` prints, with the chosen option and the pinned ones if they are wanted.
    pub fn projections_json(&self, forecasts: &[Forecast], has_options: bool) -> String {
        let projections = forecasts.iter().filter_map(Forecast::catch_age).cloned();
        let mut json = match self.study.provenance(self.sampling) {
            Ok(provenance) => json!(Projections::new(provenance, projections.collect())),
            Err(_) => self.fit_value(forecasts),
        };
        if has_options {
            json["option"] = json!(self.chosen().map(|(found, target)| answer(&found, target)));
            json["pins"] = self.pins_value(false, answer);
        }
        self.json(&json)
    }

    fn pins_value(&self, of_limits: bool, value: fn(&Forecast, Target) -> Value) -> Value {
        let pins =
            self.compared(of_limits).into_iter().map(|Compared { name, found, .. }| match found {
                Ok((found, target)) => value(&found, target),
                Err(error) => json!({ "name": name, "failure": error.to_string() }),
            });
        pins.collect()
    }

    /// What `otolith advice` prints.
    pub fn advice_json(&self) -> Result<String> {
        let (option, forecast) = self.advised()?;
        let stock =
            json!({ "name": self.view.name, "seed": self.study.seed(), "trials": self.refits() });
        let mut json =
            self.study.provenance(self.sampling).map_or(stock, |provenance| json!(provenance));
        let [headline, _] = self.limits_answer(option, &forecast).unwrap_or_default();
        let lead = self
            .limits_chapters(option, &forecast)
            .into_iter()
            .take(1)
            .flat_map(|lead| lead.warnings);
        let known = json["warnings"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|told| Some(told.as_str()?.to_owned()));
        let warnings = indexmap::IndexSet::<String>::from_iter(known.chain(lead));
        let rest = json!({ "warnings": warnings, "headline": headline, "now": self.now(), "pins": self.pins_value(true, advice) });
        for (key, value) in
            [advice(&forecast, option.target), rest].iter().filter_map(Value::as_object).flatten()
        {
            json[key] = value.clone();
        }
        Ok(self.json(&json))
    }

    /// The status and the refits, with the catch limits.
    pub fn export_advice(&self) -> Export {
        let mut export = self.export_with(&[]);
        self.add_advice(&mut export, &self.view.credit());
        export
    }

    fn add_advice(&self, export: &mut Export, credit: &str) {
        if let (Ok(json), Some(option)) = (self.advice_json(), &self.limits) {
            export.add_file("advice.json", json);
            export.tables[0].rows.push(row!["catch limits", &option.name]);
            export.add_chapters(
                "advice-",
                &self.advice_chapters(),
                &format!("{credit}. Exploratory limits: {}", option.name),
            );
        }
        export.add_chapters(
            "pinned-limits-",
            &Vec::from_iter(self.pinned_limits()),
            &self.unassumed().credit(),
        );
    }

    /// What `otolith check` prints, or `None` for a stock that has no checks.
    pub fn checks_json(&self, chapters: &[Chapter]) -> Option<String> {
        let (plan, findings) = self.study.catch_age().ok()?.checks();
        Some(self.json(&checks::json(plan, &findings.borrow(), chapters)))
    }

    pub(crate) fn chosen(&self) -> Option<(Forecast, Target)> {
        let option = self.option.as_ref()?;
        Some((self.forecast(self.study, option).ok()?, option.target))
    }

    fn refits(&self) -> usize {
        self.study.trials().min(self.sampling.trials)
    }

    fn about(&self) -> Table {
        let (summary, refits) = (self.summary(), self.refits());
        let unit = &self.view.terms.scale.unit;
        let units = format!(
            "Catches are in {unit} in the tables named “…-table-N”. The others are in the units of the JSON."
        );
        let rows = [
            row!["stock", format!("{}, {}", summary.name, summary.years)],
            row!["standing", &summary.standing],
            row!["edits", summary.edits.as_deref().unwrap_or("none")],
            row!["assumptions", summary.assumptions.as_deref().unwrap_or("those of the tables")],
            row!["status", format!("{}. {}", summary.headline, summary.plain_sentence())],
            row!["refits", refits],
            row!["units", units],
        ];
        let seed = (refits > 0).then(|| row!["seed", self.study.seed().to_string()]);
        let warnings = summary.warnings.iter().map(|warning| row!["warning", warning]);
        Table::new("about", ["item", "value"], rows.into_iter().chain(seed).chain(warnings))
    }

    /// Programs that read an unchanged study's tables meet no new column.
    fn add_tables(&self, export: &mut Export, tables: impl IntoIterator<Item = Table>) {
        let about = self.view.with_changes(self.view.name.to_owned());
        let label =
            |table| if self.view.changes.is_some() { labelled(table, &about) } else { table };
        export.tables.extend(tables.into_iter().map(label));
    }

    /// Everything: the fit, its refits and checks so far, the scenarios, and the options.
    pub fn export(&self) -> Export {
        self.export_with(&self.scenarios().unwrap_or_default())
    }

    /// The same with these forecasts as the scenarios. Without any, it has no options either.
    pub fn export_with(&self, forecasts: &[Forecast]) -> Export {
        let mut export = Export { tables: vec![self.about()], others: Vec::new() };
        let credit = self.view.credit();
        if !forecasts.is_empty() {
            self.add_options(&mut export, &credit);
            self.add_advice(&mut export, &credit);
        }
        match &self.study.model {
            Model::Production(study) => {
                export.add_file("production.json", self.fit_json(forecasts));
                let notes = Vec::from_iter(production::reading_chapter(&study.read));
                let chapters = [self.view.production_status(), notes, self.fit_chapters()];
                export.add_chapters("", &chapters.concat(), &credit);
            }
            Model::CatchAge(study) => {
                export.add_chapters("", &self.summary().as_chapters(), &credit);
                export.add_file("fit.json", self.fit_json(&[]));
                self.add_tables(&mut export, tables::of_fit(&study.results));
                let ensemble = self.study.ensemble(self.sampling.trials);
                if let Some(ensemble) = ensemble.ok().filter(|all| all.trials > 0) {
                    export.add_file("ensemble.json", self.json(&ensemble));
                    self.add_tables(&mut export, tables::of_ensemble(&ensemble));
                }
                if !forecasts.is_empty() {
                    export.add_file("projections.json", self.projections_json(forecasts, true));
                    let projections = forecasts.iter().filter_map(Forecast::catch_age);
                    self.add_tables(&mut export, tables::of_projections("projection", projections));
                }
            }
        }
        export.add_chapters("", &self.scenario_chapters(forecasts), &credit);
        let checks = self.checks_so_far();
        export.add_chapters("", &checks, &credit);
        let figures = checks.iter().flat_map(|check| &check.figures);
        self.add_tables(&mut export, figures.map(figure_table));
        if let Some(json) = checks.first().and_then(|_| self.checks_json(&checks)) {
            export.add_file("checks.json", json);
        }
        export
    }

    fn add_options(&self, export: &mut Export, credit: &str) {
        if let Some(((found, target), option)) = self.chosen().zip(self.option.as_ref()) {
            let (name, told) = (&option.name, self.answer(option, &found));
            export.tables[0].rows.extend([row!["option", name], row!["outcome", told]]);
            let mut chapters = self.option_chapters(option, &found);
            let alone = Compared { position: 0, name: name.clone(), found: Ok((found, target)) };
            chapters[0].tables.push(self.view.options_table(&[alone]));
            export.add_chapters("option-", &chapters, &format!("{credit}. Option: {name}"));
        }
        let edited = self.unassumed().credit();
        export.add_chapters("pinned-", &Vec::from_iter(self.pinned()), &edited);
    }

    /// The fit and its refits, with the rebuilding analysis.
    pub fn export_rebuilding(&self, analysis: &Rebuilding) -> Export {
        let mut export = self.export_with(&[]);
        export.add_file("rebuilding.json", self.json(analysis));
        self.add_tables(&mut export, tables::of_rebuilding(analysis));
        let chapter = rebuilding::chapter(analysis, &self.view.terms.scale);
        export.add_figures("", &self.stamped(vec![chapter])[0].figures);
        export
    }

    /// Chapters that are no part of any view, such as catch curves, under one JSON file.
    pub fn export_chapters(&self, name: &str, json: &str, chapters: Vec<Chapter>) -> Export {
        let mut export = Export { tables: vec![self.about()], ..Export::of_json(name, json) };
        export.add_chapters("", &self.stamped(chapters), &self.view.credit());
        export
    }
}
