//! An open stock, in the worker that holds its fit and its ensemble; and the trial workers' side.

use super::{js_error, stock, to_js};
use crate::ensemble::{
    Ensemble, EnsembleSummary, MOST_TRIALS, Projections, Provenance, Recipe, Trial, Trials,
};
use crate::fit::{FitOptions, Progress, fit};
use crate::input::Opened;
use crate::jobs::{InOrder, Jobs};
use crate::projection::Projection;
use crate::report::{
    Outlook, Summary, Weights, ensemble_files, projection_files, result_files, zip,
};
use crate::results::Results;
use crate::simulate::Truth;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Session {
    opened: Opened,
    truth: Option<Truth>,
    results: Results,
    ensemble: Ensemble,
    arrivals: InOrder<Trial>,
}

/// What the page wants to show.
#[derive(Deserialize)]
struct Request {
    trials: usize,
    scenario: Option<usize>,
    replicates: usize,
}

#[derive(Serialize)]
struct View {
    pounds: Summary,
    tonnes: Summary,
}

/// What can be run on this stock, and what stands in the way.
#[derive(Serialize)]
struct Abilities {
    most_trials: usize,
    scenarios: Vec<String>,
    notes: Vec<String>,
}

fn recipe(opened: &Opened, base: Vec<f64>, seed: &str) -> Result<Recipe, JsValue> {
    Ok(Recipe::new(opened, base, seed.parse().map_err(js_error)?))
}

#[wasm_bindgen]
impl Session {
    /// Fits the stock, calling `on_progress(description, evaluations)` along the way.
    #[wasm_bindgen(constructor)]
    pub fn new(source: &JsValue, on_progress: &js_sys::Function) -> Result<Self, JsValue> {
        let (opened, truth) = stock::open(source)?;
        let found = fit(&opened.assessment, FitOptions::default(), &mut |progress: &Progress| {
            // A fault in the display of progress is no reason to abandon the fit.
            let _ = on_progress.call2(
                &JsValue::NULL,
                &progress.stage.description().into(),
                &(progress.evaluations as u32).into(),
            );
        });
        let results = Results::new(&opened, &found);
        let ensemble = Ensemble::new(recipe(&opened, found.values, "0")?);
        Ok(Self { opened, truth, results, ensemble, arrivals: InOrder::starting_at(0) })
    }

    pub fn abilities(&self) -> Result<JsValue, JsValue> {
        let Opened { uncertainty, scenarios, .. } = &self.opened;
        let can_run =
            self.results.converged && self.results.status.is_some() && uncertainty.is_ok();
        let problems = [uncertainty.as_ref().err(), scenarios.as_ref().err()]
            .into_iter()
            .flatten()
            .flat_map(|problems| &problems.0);
        let notes = uncertainty
            .iter()
            .flat_map(|table| &table.notes)
            .chain(scenarios.iter().flat_map(|table| &table.notes));
        let defaults = scenarios.iter().flat_map(|table| &table.defaults).map(|chosen| {
            format!("Default for {}: {} ({})", chosen.name, chosen.value, chosen.reason)
        });
        to_js(&Abilities {
            most_trials: if can_run { MOST_TRIALS } else { 0 },
            scenarios: scenarios
                .iter()
                .flat_map(|table| &table.content.list)
                .map(|scenario| scenario.name.clone())
                .collect(),
            notes: problems.chain(notes).map(ToString::to_string).chain(defaults).collect(),
        })
    }

    /// The base fit's values, from which trials start.
    pub fn base(&self) -> Vec<f64> {
        self.ensemble.recipe().base.clone()
    }

    /// Makes this the ensemble's seed, forgetting any other's trials. Returns how many there are.
    #[wasm_bindgen(js_name = useSeed)]
    pub fn use_seed(&mut self, seed: &str) -> Result<usize, JsValue> {
        if self.ensemble.recipe().seed.to_string() != seed {
            self.adopt(Ensemble::new(recipe(&self.opened, self.base(), seed)?));
        }
        Ok(self.ensemble.trials().len())
    }

    /// Takes up a trial, or its failure. Returns how many are in, without a gap.
    pub fn accept(&mut self, index: usize, trial: Option<String>) -> usize {
        let trial =
            trial.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or(Trial::FAILED);
        self.arrivals.accept(index, trial).for_each(|due| self.ensemble.push(due));
        self.ensemble.trials().len()
    }

    pub fn view(&self, request: JsValue) -> Result<JsValue, JsValue> {
        let request: Request = serde_wasm_bindgen::from_value(request)?;
        let ensemble = self.ensemble_summary(&request);
        let projections = self.project(&request, |index| Some(index) == request.scenario);
        let outlook = Outlook { ensemble: ensemble.as_ref(), projection: projections.first() };
        to_js(&View {
            pounds: self.summary(Weights::Pounds, outlook),
            tonnes: self.summary(Weights::Tonnes, outlook),
        })
    }

    /// A zip of what `otolith fit`, `ensemble` and `project` write.
    pub fn archive(&self, request: JsValue) -> Result<Vec<u8>, JsValue> {
        let request: Request = serde_wasm_bindgen::from_value(request)?;
        let ensemble = self.ensemble_summary(&request);
        let figures = self
            .summary(Weights::AsReported, Outlook { ensemble: ensemble.as_ref(), projection: None })
            .figures;
        let mut files = result_files(&self.results, &figures);
        files.extend(ensemble.iter().flat_map(|ensemble| ensemble_files(ensemble, &[])));
        if let Some((ensemble, table)) = ensemble.as_ref().zip(self.opened.scenarios.as_ref().ok())
        {
            let provenance = Provenance::new(ensemble, request.replicates, table);
            files.extend(projection_files(
                &Projections::new(provenance, self.project(&request, |_| true)),
                &[],
            ));
        }
        zip(&files).map_err(js_error)
    }

    pub fn save(&self) -> Vec<u8> {
        self.ensemble.save()
    }

    /// Replaces the ensemble by a saved one, and returns its seed.
    pub fn restore(&mut self, bytes: &[u8]) -> Result<String, JsValue> {
        self.adopt(Ensemble::open(bytes, self.ensemble.recipe().clone()).map_err(js_error)?);
        Ok(self.ensemble.recipe().seed.to_string())
    }

    /// What `otolith fit --json` prints.
    pub fn json(&self) -> String {
        self.results.to_json()
    }
}

impl Session {
    fn adopt(&mut self, ensemble: Ensemble) {
        self.arrivals = InOrder::starting_at(ensemble.trials().len());
        self.ensemble = ensemble;
    }

    fn ensemble_summary(&self, request: &Request) -> Option<EnsembleSummary> {
        (request.trials.min(self.ensemble.trials().len()) > 0)
            .then(|| self.ensemble.summary(request.trials))
    }

    fn project(&self, request: &Request, is_wanted: impl Fn(usize) -> bool) -> Vec<Projection> {
        let replicates = self.ensemble.replicates(request.trials, request.replicates);
        let Some((table, replicates)) = self.opened.scenarios.as_ref().ok().zip(replicates) else {
            return Vec::new();
        };
        let wanted = table.content.list.iter().enumerate().filter(|&(index, _)| is_wanted(index));
        wanted
            .filter_map(|(_, scenario)| {
                self.ensemble.project(scenario, table.content.years, &replicates)
            })
            .collect()
    }

    fn summary(&self, weights: Weights, outlook: Outlook) -> Summary {
        Summary::with_outlook(
            &self.opened.assessment,
            &self.results,
            weights,
            self.truth.as_ref(),
            outlook,
        )
    }
}

#[wasm_bindgen]
pub struct TrialJobs(Trials);

#[wasm_bindgen]
impl TrialJobs {
    #[wasm_bindgen(constructor)]
    pub fn new(source: &JsValue, base: Vec<f64>, seed: &str) -> Result<Self, JsValue> {
        Ok(Self(Trials::new(recipe(&stock::open(source)?.0, base, seed)?)))
    }

    /// As text for [`Session::accept`].
    pub fn run(&self, index: usize) -> Result<String, JsValue> {
        serde_json::to_string(&self.0.run(index)).map_err(js_error)
    }
}
