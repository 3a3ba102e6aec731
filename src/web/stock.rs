//! Opening and fitting a stock.

use super::{files_from_js, js_error, to_js};
use crate::fit::{FitOptions, Progress};
use crate::input::{File, MOST_BYTES, read_files};
use crate::report::{Summary, Weights, result_files, zip};
use crate::results::assess;
use crate::simulate::{Design, Truth, fresh_seed, simulate};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Outcome {
    Refused { problems: Vec<String> },
    Fitted { pounds: Box<Summary>, tonnes: Box<Summary>, results: Vec<TextFile> },
}

#[derive(Serialize, serde::Deserialize)]
struct TextFile {
    name: String,
    text: String,
}

/// Fits an array of `{name, bytes}`, calling `on_progress(description, evaluations)` along the way.
#[wasm_bindgen(js_name = fitFiles)]
pub fn fit_files(
    files: &js_sys::Array,
    on_progress: &js_sys::Function,
) -> Result<JsValue, JsValue> {
    to_js(&outcome(&files_from_js(files)?, None, on_progress))
}

#[wasm_bindgen(js_name = fitSimulated)]
pub fn fit_simulated(seed: u32, on_progress: &js_sys::Function) -> Result<JsValue, JsValue> {
    let simulation = simulate(&design(seed)).map_err(js_error)?;
    to_js(&outcome(&simulation.files, Some(&simulation.truth), on_progress))
}

/// A zip of a simulated stock's tables.
#[wasm_bindgen(js_name = simulatedTables)]
pub fn simulated_tables(seed: u32) -> Result<Vec<u8>, JsValue> {
    zip(&simulate(&design(seed)).map_err(js_error)?.files).map_err(js_error)
}

/// A zip of an array of `{name, text}`.
#[wasm_bindgen(js_name = zipTexts)]
pub fn zip_texts(files: JsValue) -> Result<Vec<u8>, JsValue> {
    let texts: Vec<TextFile> = serde_wasm_bindgen::from_value(files)?;
    let files: Vec<File> = texts.into_iter().map(|file| File::new(file.name, file.text)).collect();
    zip(&files).map_err(js_error)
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

fn design(seed: u32) -> Design {
    Design { seed: seed.into(), ..Design::default() }
}

fn outcome(files: &[File], truth: Option<&Truth>, on_progress: &js_sys::Function) -> Outcome {
    let opened = match read_files(files) {
        Ok(opened) => opened,
        Err(problems) => {
            return Outcome::Refused {
                problems: problems.0.iter().map(ToString::to_string).collect(),
            };
        }
    };
    let mut report = |progress: &Progress| {
        // A fault in the display of progress is no reason to abandon the fit.
        let _ = on_progress.call2(
            &JsValue::NULL,
            &progress.stage.description().into(),
            &(progress.evaluations as u32).into(),
        );
    };
    let results = assess(&opened, FitOptions::default(), &mut report);
    let summary = |weights| Box::new(Summary::new(&opened.assessment, &results, weights, truth));
    let files = result_files(&results, &summary(Weights::AsReported).figures).into_iter();
    let texts = files.map(|file| TextFile {
        text: String::from_utf8_lossy(&file.bytes).into_owned(),
        name: file.name,
    });
    Outcome::Fitted {
        pounds: summary(Weights::Pounds),
        tonnes: summary(Weights::Tonnes),
        results: texts.collect(),
    }
}
