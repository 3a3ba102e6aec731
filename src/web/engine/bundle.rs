//! What the site's build calls; see [`otolith::bundle`].

use crate::boundary::js_error;
use crate::stock::{files_to_js, open, refusal};
use js_sys::Array;
use otolith::bundle;
use otolith::ensemble::{Ensemble, Trials};
use otolith::jobs::Jobs;
use otolith::{File, Study};
use wasm_bindgen::prelude::*;

const SEED: u64 = 1;
const TRIALS: usize = 1000;

fn study(source: &JsValue) -> Result<Study, JsValue> {
    Study::new(open(source)?, Default::default(), &mut |_| {}).map_err(refusal)
}

/// The stock's listing as JSON, and then its files.
#[wasm_bindgen(js_name = bundleStock)]
pub fn bundle_stock(id: &str, source: &JsValue, earlier: &[u8]) -> Result<Array, JsValue> {
    let extend = |ensemble: &mut Ensemble| {
        let trials = Trials::new(ensemble.recipe().clone());
        (ensemble.trials().len()..TRIALS).for_each(|index| ensemble.push(trials.run(index)));
    };
    let bundled = bundle::stock(id, &mut study(source)?, (SEED, TRIALS), earlier, extend);
    let (listing, [first, refits]) = bundled.map_err(|error| js_error(format!("{id}: {error}")))?;
    files_to_js(&[File::new(id, listing.to_string()), first, refits])
}

/// From a JSON list of the listings, and the stocks' tables in the same order.
#[wasm_bindgen(js_name = bundleCatalogue)]
pub fn bundle_catalogue(listings: &str, sources: Vec<JsValue>) -> Result<Vec<u8>, JsValue> {
    let listings: Vec<_> = serde_json::from_str(listings).map_err(js_error)?;
    let fit = |source| study(source)?.results().cloned().map_err(js_error);
    let fits = sources.iter().map(fit).collect::<Result<Vec<_>, JsValue>>()?;
    Ok(bundle::catalogue(&listings, &fits).bytes)
}
