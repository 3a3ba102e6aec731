//! The tables that the page hands over, and the things that need no fit.

use crate::boundary::{js_error, to_js};
use js_sys::{Array, Object, Reflect, Uint8Array};
use otolith::input::{File, MOST_BYTES, Problems, Sheet, read_sheets, to_workbook};
use otolith::report::zip;
use otolith::simulate::{Design, Truth, fresh_seed, simulate};
use otolith::study::pack::{Pack, PackedStock};
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

fn design(seed: u32) -> Design {
    Design { seed: seed.into(), ..Design::default() }
}

/// Tables that cannot be read throw an array of their problems.
pub fn refusal(problems: Problems) -> JsValue {
    problems.0.iter().map(|problem| JsValue::from(problem.to_string())).collect::<Array>().into()
}

/// `source` is `{files: [{name, bytes}]}` or a simulated stock's `{seed}`.
pub fn tables(source: &JsValue) -> Result<(Vec<File>, Option<Truth>), JsValue> {
    if let Some(seed) = Reflect::get(source, &"seed".into())?.as_f64() {
        let simulation = simulate(&design(seed as u32)).map_err(js_error)?;
        return Ok((simulation.files, Some(simulation.truth)));
    }
    let given: Array = Reflect::get(source, &"files".into())?.dyn_into()?;
    let files = given.iter().map(|file| {
        let field = |name: &str| Reflect::get(&file, &name.into());
        let name = field("name")?.as_string().unwrap_or_default();
        Ok(File::new(name, Uint8Array::new(&field("bytes")?).to_vec()))
    });
    Ok((files.collect::<Result<_, JsValue>>()?, None))
}

pub fn files_to_js(files: &[File]) -> Result<Array, JsValue> {
    let converted = files.iter().map(|file| {
        let object = Object::new();
        Reflect::set(&object, &"name".into(), &file.name.as_str().into())?;
        Reflect::set(&object, &"bytes".into(), &Uint8Array::from(&file.bytes[..]))?;
        Ok(JsValue::from(object))
    });
    converted.collect()
}

/// The source as plain tables, whatever it came in.
fn plain_tables(source: &JsValue) -> Result<Vec<File>, JsValue> {
    otolith::study::tables(&tables(source)?.0).map_err(refusal)
}

/// The source's tables as cells, and then every table with its columns and no rows.
#[wasm_bindgen]
pub fn sheets(source: &JsValue) -> Result<JsValue, JsValue> {
    to_js(&(read_sheets(&plain_tables(source)?).map_err(refusal)?, Sheet::blanks()))
}

/// The source's tables, with these in place of their namesakes.
#[wasm_bindgen(js_name = withSheets)]
pub fn with_sheets(source: &JsValue, sheets: JsValue) -> Result<Array, JsValue> {
    let mut files = plain_tables(source)?;
    from_value::<Vec<Sheet>>(sheets)?.iter().for_each(|sheet| sheet.put_in(&mut files));
    files_to_js(&files)
}

/// One sheet as CSV, or any number as a `zip` or an `xlsx`. Text is guarded against being run.
#[wasm_bindgen(js_name = sheetsFile)]
pub fn sheets_file(sheets: JsValue, format: &str) -> Result<Vec<u8>, JsValue> {
    let files: Vec<File> = from_value::<Vec<Sheet>>(sheets)?.iter().map(Sheet::file).collect();
    match (format, &files[..]) {
        ("csv", [file]) => Ok(file.bytes.clone()),
        _ => gathered(&files, format),
    }
}

pub fn gathered(files: &[File], format: &str) -> Result<Vec<u8>, JsValue> {
    match format {
        "xlsx" => to_workbook(files).map(|workbook| workbook.bytes).map_err(js_error),
        _ => zip(files).map_err(js_error),
    }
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

#[wasm_bindgen(js_name = packedPage)]
pub fn packed_page(page: &str, start: String, stocks: JsValue) -> Result<Vec<u8>, JsValue> {
    let pack = Pack::new(Some(start), from_value::<Vec<PackedStock>>(stocks)?);
    Ok(pack.page(page).map_err(js_error)?.into_bytes())
}
