//! The released parts of the JavaScript module that the page no longer calls.

#![allow(deprecated)]

use crate::boundary::{js_error, to_js};
use crate::session::Session;
use crate::stock::{files, refusal};
use otolith::presentation::{Request, Units};
use otolith::study::{self, Runner, Work};
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
impl Session {
    /// @deprecated Use `pending`.
    pub fn base(&self) -> Vec<f64> {
        self.0.base().job(Work::Trials).values
    }

    /// @deprecated Use `pending`.
    #[wasm_bindgen(js_name = pendingChecks)]
    pub fn pending_checks(&self) -> Result<JsValue, JsValue> {
        to_js(&self.0.base().pending(Work::Checks, 0))
    }

    /// @deprecated Use `status`.
    pub fn view(&self, request: JsValue) -> Result<JsValue, JsValue> {
        let request: Request = from_value(request)?;
        let status =
            |units| self.0.released_status(&Request { units: Some(units), ..request.clone() });
        let views = [("pounds", status(Units::Pounds)), ("tonnes", status(Units::Tonnes))];
        to_js(&std::collections::BTreeMap::from(views))
    }

    /// @deprecated Use `content`.
    pub fn board(&self, view: JsValue, request: JsValue) -> Result<JsValue, JsValue> {
        self.content(view, request)
    }
}

/// @deprecated Use `Jobs`.
#[wasm_bindgen]
pub struct TrialJobs(Runner);

#[wasm_bindgen]
impl TrialJobs {
    #[wasm_bindgen(constructor)]
    pub fn new(
        source: &JsValue,
        base: Vec<f64>,
        seed: &str,
        work: JsValue,
    ) -> Result<Self, JsValue> {
        let (work, seed) = (from_value::<Option<Work>>(work)?, seed.parse().map_err(js_error)?);
        study::runner(&files(source)?, work.unwrap_or(Work::Trials), base, seed)
            .map(Self)
            .map_err(refusal)
    }

    pub fn run(&self, index: usize) -> String {
        self.0(index)
    }
}
