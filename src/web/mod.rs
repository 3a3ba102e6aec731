//! The browser's boundary. Workers call [`session`]; the page calls [`charts`].

mod charts;
mod session;
mod stock;

use crate::input::File;
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
}

/// Plain objects, with `null` for what is absent.
fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// From an array of `{name, bytes}`.
fn files_from_js(files: &js_sys::Array) -> Result<Vec<File>, JsValue> {
    let converted = files.iter().map(|file| {
        let field = |name: &str| js_sys::Reflect::get(&file, &name.into());
        let name = field("name")?.as_string().unwrap_or_default();
        Ok(File::new(name, js_sys::Uint8Array::new(&field("bytes")?).to_vec()))
    });
    converted.collect()
}

fn js_error(error: impl ToString) -> JsValue {
    js_sys::Error::new(&error.to_string()).into()
}
