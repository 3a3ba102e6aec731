//! What the site's build calls; see [`otolith::bundle`].

use crate::boundary::js_error;
use crate::stock::{files_to_js, refusal, tables};
use js_sys::Array;
use otolith::bundle;
use otolith::ensemble::{Ensemble, Trials};
use otolith::input::{File, Opened, read_files};
use otolith::jobs::Jobs;
use otolith::results::assess;
use wasm_bindgen::prelude::*;

const SEED: u64 = 1;
const TRIALS: usize = 1000;

fn open(source: &JsValue) -> Result<Opened, JsValue> {
    read_files(&tables(source)?.0).map_err(refusal)
}

/// The stock's listing as JSON, and then its files.
#[wasm_bindgen(js_name = bundleStock)]
pub fn bundle_stock(id: &str, source: &JsValue, earlier: &[u8]) -> Result<Array, JsValue> {
    let extend = |ensemble: &mut Ensemble| {
        let trials = Trials::new(ensemble.recipe().clone());
        (ensemble.trials().len()..TRIALS).for_each(|index| ensemble.push(trials.run(index)));
    };
    let bundled = bundle::stock(id, open(source)?, (SEED, TRIALS), earlier, extend)
        .ok_or_else(|| js_error(format!("{id}: the fit did not converge.")))?;
    let [first, refits] = bundled.files;
    files_to_js(&[File::new(id, bundled.listing.to_string()), first, refits])
}

/// From a JSON list of the listings, and the stocks' tables in the same order.
#[wasm_bindgen(js_name = bundleCatalogue)]
pub fn bundle_catalogue(listings: &str, sources: Vec<JsValue>) -> Result<Vec<u8>, JsValue> {
    let listings: Vec<_> = serde_json::from_str(listings).map_err(js_error)?;
    let fit = |source| Ok(assess(&open(source)?, Default::default(), &mut |_| {}));
    let fits = sources.iter().map(fit).collect::<Result<Vec<_>, JsValue>>()?;
    Ok(bundle::catalogue(&listings, &fits).bytes)
}
