//! The work that the benchmark times in the browser.

use super::{files_from_js, js_error};
use crate::fit::{FitOptions, fit};
use crate::input::{Opened, read_files};
use crate::model::Model;
use crate::results::assess;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Workload(Opened);

/// Each method returns the objective that it reached.
#[wasm_bindgen]
impl Workload {
    #[wasm_bindgen(constructor)]
    pub fn new(files: &js_sys::Array) -> Result<Self, JsValue> {
        read_files(&files_from_js(files)?).map(Self).map_err(js_error)
    }

    pub fn gradients(&self, count: usize) -> f64 {
        Model::new(&self.0.assessment).repeat_gradient(&self.0.assessment, count)
    }

    pub fn fit(&self) -> f64 {
        fit(&self.0.assessment, FitOptions::without_hessian(), &mut |_| {}).objective
    }

    pub fn assess(&self) -> f64 {
        assess(&self.0, FitOptions::default(), &mut |_| {}).objective
    }
}
