//! The tables that the page hands over, and the things that need no fit.

use crate::boundary::{js_error, to_js};
use js_sys::{Array, Object, Reflect, Uint8Array};
use otolith::formats::{self, MOST_BYTES, Sheet, read_sheets, write};
use otolith::presentation::{Pack, PackedStock, PlainSection};
use otolith::simulate::{Design, Simulation, fresh_seed, simulate};
use otolith::study::{Stock, with_edits};
use otolith::{File, Problems};
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

fn simulation(seed: u32) -> Result<Simulation, JsValue> {
    simulate(&Design { seed: seed.into(), ..Design::default() }).map_err(js_error)
}

/// Tables that cannot be read throw an array of their problems.
pub fn refusal(problems: Problems) -> JsValue {
    problems.0.iter().map(|problem| JsValue::from(problem.to_string())).collect::<Array>().into()
}

fn seed_of(source: &JsValue) -> Result<Option<u32>, JsValue> {
    Ok(Reflect::get(source, &"seed".into())?.as_f64().map(|seed| seed as u32))
}

/// `source` is a simulated stock's `{seed}`, or `{files: [{name, bytes}], isEdited}`.
pub fn open(source: &JsValue) -> Result<Stock, JsValue> {
    let stock = match seed_of(source)? {
        Some(seed) => Stock::simulated(simulation(seed)?),
        None => Stock::open(&files(source)?),
    };
    let mut stock = stock.map_err(refusal)?;
    if Reflect::get(source, &"isEdited".into())?.is_truthy() {
        stock.note_unnamed_edits();
    }
    Ok(stock)
}

pub fn files(source: &JsValue) -> Result<Vec<File>, JsValue> {
    if let Some(seed) = seed_of(source)? {
        return Ok(simulation(seed)?.files);
    }
    let given: Array = Reflect::get(source, &"files".into())?.dyn_into()?;
    let files = given.iter().map(|file| {
        let field = |name: &str| Reflect::get(&file, &name.into());
        let name = field("name")?.as_string().unwrap_or_default();
        Ok(File::new(name, Uint8Array::new(&field("bytes")?).to_vec()))
    });
    files.collect()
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
    formats::plain_tables(&files(source)?).map_err(refusal)
}

/// The source's tables as cells, and then every table with its columns and no rows.
#[wasm_bindgen]
pub fn sheets(source: &JsValue) -> Result<JsValue, JsValue> {
    to_js(&(read_sheets(&plain_tables(source)?).map_err(refusal)?, Sheet::blanks()))
}

/// The source's tables, with these in place of their namesakes.
#[wasm_bindgen(js_name = withSheets)]
pub fn with_sheets(source: &JsValue, sheets: JsValue) -> Result<Array, JsValue> {
    let edited = from_value::<Vec<Sheet>>(sheets)?.iter().map(Sheet::file).collect();
    files_to_js(&with_edits(plain_tables(source)?, edited))
}

/// One sheet as CSV, or any number as a `zip` or an `xlsx`. Text is guarded against being run.
#[wasm_bindgen(js_name = sheetsFile)]
pub fn sheets_file(sheets: JsValue, format: &str) -> Result<Vec<u8>, JsValue> {
    let files: Vec<File> = from_value::<Vec<Sheet>>(sheets)?.iter().map(Sheet::file).collect();
    match (format, &files[..]) {
        ("csv", [file]) => Ok(file.bytes.clone()),
        ("xlsx", _) => formats::workbook::from_csv(&files).map(|book| book.bytes).map_err(js_error),
        _ => write::zip(&files).map_err(js_error),
    }
}

/// A zip of a simulated stock's tables.
#[wasm_bindgen(js_name = simulatedTables)]
pub fn simulated_tables(seed: u32) -> Result<Vec<u8>, JsValue> {
    write::zip(&simulation(seed)?.files).map_err(js_error)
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

/// Whether any format would read a file of this name.
#[wasm_bindgen(js_name = isReadable)]
pub fn is_readable(name: &str) -> bool {
    formats::is_readable(name)
}

/// `sections`, if given, are the stocks' `plainSection`s.
#[wasm_bindgen(js_name = packedPage)]
pub fn packed_page(
    page: &str,
    start: String,
    stocks: JsValue,
    sections: JsValue,
) -> Result<Vec<u8>, JsValue> {
    let pack = Pack::new(Some(start), from_value::<Vec<PackedStock>>(stocks)?);
    let sections = from_value::<Option<Vec<PlainSection>>>(sections)?.unwrap_or_default();
    Ok(pack.fill_showing(page, &sections).map_err(js_error)?.into_bytes())
}
