//! Opening a stock from what the page hands over, and the few things that need no fit.

use super::{files_from_js, js_error};
use crate::input::{MOST_BYTES, Opened, Problems, read_files};
use crate::report::zip;
use crate::simulate::{Design, Truth, fresh_seed, simulate};
use wasm_bindgen::prelude::*;

fn design(seed: u32) -> Design {
    Design { seed: seed.into(), ..Design::default() }
}

/// `source` is `{files: [{name, bytes}]}` or a simulated stock's `{seed}`.
/// Tables that cannot be read throw an array of their problems.
pub fn open(source: &JsValue) -> Result<(Opened, Option<Truth>), JsValue> {
    let refusal = |problems: Problems| {
        problems
            .0
            .iter()
            .map(|problem| JsValue::from(problem.to_string()))
            .collect::<js_sys::Array>()
    };
    let (files, truth) = match js_sys::Reflect::get(source, &"seed".into())?.as_f64() {
        Some(seed) => {
            let simulation = simulate(&design(seed as u32)).map_err(js_error)?;
            (simulation.files, Some(simulation.truth))
        }
        None => (files_from_js(&js_sys::Reflect::get(source, &"files".into())?.dyn_into()?)?, None),
    };
    Ok((read_files(&files).map_err(refusal)?, truth))
}

/// A zip of a simulated stock's tables.
#[wasm_bindgen(js_name = simulatedTables)]
pub fn simulated_tables(seed: u32) -> Result<Vec<u8>, JsValue> {
    zip(&simulate(&design(seed)).map_err(js_error)?.files).map_err(js_error)
}

#[wasm_bindgen(js_name = freshSeed)]
pub fn draw_seed() -> Result<u32, JsValue> {
    fresh_seed().map(|seed| seed as u32).map_err(js_error)
}

/// So that the page need not load a file that the reader would refuse.
#[wasm_bindgen(js_name = mostBytes)]
pub fn most_bytes() -> usize {
    MOST_BYTES
}

/// For the benchmark.
#[wasm_bindgen]
pub fn workload(source: &JsValue) -> Result<crate::timing::Workload, JsValue> {
    Ok(crate::timing::Workload::new(open(source)?.0))
}
