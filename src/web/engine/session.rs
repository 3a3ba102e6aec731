//! An open stock, in a worker that holds its studies; and the job workers' side.
//!
//! `settings` are those of an address. Their assumptions say which study is meant, and without them
//! it is the base.

use crate::boundary::{js_error, to_js};
use crate::stock::{open, refusal};
use otolith::presentation::{Abilities, Request, Selection, StatusViews, Units};
use otolith::study::{Runner, Studies, Work};
use otolith::{Presentation, Study};
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Session(pub(crate) Studies);

impl Session {
    fn study(&mut self, settings: JsValue) -> Result<&mut Study, JsValue> {
        let settings = from_value::<Option<_>>(settings)?.unwrap_or_default();
        let request = Request { settings, ..Request::default() };
        let assumptions = Selection::new(&self.0, &request).assumptions().to_vec();
        self.0.get_mut(&assumptions).map_err(js_error)
    }

    fn selection<'a>(&'a self, request: &'a Request) -> Selection<'a> {
        let mut selection = Selection::new(&self.0, request);
        selection.this_year = Some(js_sys::Date::new_0().get_full_year() as i32);
        selection
    }

    fn present<T>(
        &self,
        request: JsValue,
        make: impl FnOnce(&Presentation) -> T,
    ) -> Result<T, JsValue> {
        let request = from_value(request)?;
        Ok(make(&self.selection(&request).presentation().map_err(js_error)?))
    }
}

#[wasm_bindgen]
impl Session {
    /// Fits the stock, calling `on_progress(description, evaluations)` along the way.
    #[wasm_bindgen(constructor)]
    pub fn new(source: &JsValue, on_progress: &js_sys::Function) -> Result<Self, JsValue> {
        let study = Study::new(open(source)?, Default::default(), &mut |progress| {
            let (stage, evaluations) = (progress.stage.description(), progress.evaluations as u32);
            // A fault in the display of progress is no reason to abandon the fit.
            let _ = on_progress.call2(&JsValue::NULL, &stage.into(), &evaluations.into());
        });
        Ok(Self(Studies::new(study.map_err(refusal)?)))
    }

    pub fn abilities(&self) -> Result<JsValue, JsValue> {
        to_js(&Abilities::of(self.0.base()))
    }

    /// Gives every study this seed, forgetting any other's trials. Returns how many the base has.
    #[wasm_bindgen(js_name = useSeed)]
    pub fn use_seed(&mut self, seed: &str) -> Result<usize, JsValue> {
        self.0.use_seed(seed.parse().map_err(js_error)?);
        Ok(self.0.base().trials())
    }

    #[wasm_bindgen(js_name = forgetTrials)]
    pub fn forget_trials(&mut self) {
        let base = self.0.base_mut();
        base.restart(base.seed());
    }

    /// The job of a study's missing runs, and their indices; `null` where it has no fit.
    pub fn pending(
        &mut self,
        work: JsValue,
        trials: usize,
        settings: JsValue,
    ) -> Result<JsValue, JsValue> {
        let work = from_value(work)?;
        to_js(
            &self.study(settings).ok().map(|study| (study.job(work), study.pending(work, trials))),
        )
    }

    /// Takes up a trial, or its failure. Returns how many are in, without a gap.
    pub fn accept(
        &mut self,
        index: usize,
        trial: Option<String>,
        settings: JsValue,
    ) -> Result<usize, JsValue> {
        let study = self.study(settings)?;
        study.accept(Work::Trials, index, trial.as_deref());
        Ok(study.trials())
    }

    #[wasm_bindgen(js_name = acceptCheck)]
    pub fn accept_check(
        &mut self,
        index: usize,
        outcome: Option<String>,
        settings: JsValue,
    ) -> Result<(), JsValue> {
        self.study(settings)?.accept(Work::Checks, index, outcome.as_deref());
        Ok(())
    }

    /// The Status view, in each system of weights.
    pub fn status(&self, request: JsValue) -> Result<JsValue, JsValue> {
        let request: Request = from_value(request)?;
        let [pounds, tonnes] = [Units::Pounds, Units::Tonnes].map(|units| {
            Selection::new(&self.0, &Request { units: Some(units), ..request.clone() }).summary()
        });
        to_js(&StatusViews { pounds, tonnes })
    }

    /// Any other view.
    pub fn content(&self, view: JsValue, request: JsValue) -> Result<JsValue, JsValue> {
        to_js(&self.selection(&from_value(request)?).content(from_value(view)?))
    }

    pub fn report(&self, request: JsValue) -> Result<String, JsValue> {
        self.present(request, |shown| shown.report().html())
    }

    pub fn handout(&self, request: JsValue) -> Result<String, JsValue> {
        let handout = self.present(request, |shown| shown.handout())?;
        Ok(handout
            .ok_or_else(|| {
                js_error(
                    "it needs at least one pinned option that can be projected, or catch limits",
                )
            })?
            .html())
    }

    /// What a packed page shows of the stock where it cannot run.
    #[wasm_bindgen(js_name = plainSection)]
    pub fn plain_section(&self, request: JsValue) -> Result<JsValue, JsValue> {
        to_js(&self.present(request, |shown| shown.plain_section())?)
    }

    /// What `otolith project` writes with `--out`, as a zip or, with the format `xlsx`, as a workbook.
    pub fn archive(&self, request: JsValue, format: Option<String>) -> Result<Vec<u8>, JsValue> {
        let export = self.present(request, |shown| shown.export())?;
        if format.as_deref() == Some("xlsx") { export.workbook() } else { export.zip() }
            .map_err(js_error)
    }

    /// A study's refits as JSON or, given a count of trials, in the compact form.
    pub fn save(&mut self, compact: Option<usize>, settings: JsValue) -> Result<Vec<u8>, JsValue> {
        Ok(self.study(settings)?.save(compact))
    }

    /// Replaces a study's refits by saved ones. Returns their seed.
    pub fn restore(&mut self, bytes: &[u8], settings: JsValue) -> Result<String, JsValue> {
        let study = self.study(settings)?;
        study.restore(bytes).map_err(js_error)?;
        Ok(study.seed().to_string())
    }

    /// How many refits a study has.
    pub fn trials(&mut self, settings: JsValue) -> usize {
        self.study(settings).map_or(0, |study| study.trials())
    }

    /// What `otolith fit --json` prints.
    pub fn json(&self) -> Result<String, JsValue> {
        self.present(js_sys::Object::new().into(), |shown| shown.fit_json(&[]))
    }
}

/// A study's trials, or its checks' runs.
#[wasm_bindgen]
pub struct Jobs(Runner);

#[wasm_bindgen]
impl Jobs {
    #[wasm_bindgen(constructor)]
    pub fn new(source: &JsValue, job: JsValue) -> Result<Self, JsValue> {
        open(source)?.runner(&from_value(job)?).map(Self).map_err(js_error)
    }

    /// As text for the session to accept.
    pub fn run(&self, index: usize) -> String {
        self.0(index)
    }
}
