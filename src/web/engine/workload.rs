//! What the benchmark calls; see [`timing::Workload`].

use crate::stock::{files, refusal};
use otolith::formats::open_catch_age;
use otolith::timing;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Workload(timing::Workload);

#[wasm_bindgen]
pub fn workload(source: &JsValue) -> Result<Workload, JsValue> {
    Ok(Workload(timing::Workload::new(open_catch_age(&files(source)?).map_err(refusal)?)))
}

#[wasm_bindgen]
impl Workload {
    pub fn gradients(&self, count: usize) -> f64 {
        self.0.gradients(count)
    }

    pub fn fit(&self) -> f64 {
        self.0.fit()
    }

    pub fn assess(&self) -> f64 {
        self.0.assess()
    }

    pub fn trials(&mut self, count: usize) -> f64 {
        self.0.trials(count)
    }

    pub fn scenarios(&self) -> usize {
        self.0.scenarios()
    }

    pub fn project(&self, scenario: usize) -> Option<f64> {
        self.0.project(scenario)
    }
}

#[wasm_bindgen(js_name = isDput)]
pub fn is_dput(bytes: &[u8]) -> bool {
    otolith::formats::bam::is_dput(bytes)
}
