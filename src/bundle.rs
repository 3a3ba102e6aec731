//! What the page shows of a bundled stock before its engine has loaded. The site's build works it
//! out in WebAssembly, and `otolith bundle` natively.

use crate::assessment::File;
use crate::ensemble::Ensemble;
use crate::presentation::{
    Abilities, Gauge, PackedFile, Presentation, StatusViews, Summary, Weights, comparison,
};
use crate::results::Results;
use crate::study::{Sampling, Study, StudyError};
use serde::Serialize;
use serde_json::{Value, json};

/// A stock's entry on the page's first screen.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Listing {
    id: String,
    name: String,
    source: Option<String>,
    years: String,
    headline: String,
    gauges: Vec<Gauge>,
    trials: usize,
    seed: String,
}

/// Returns its entry in the catalogue, its first view with its tables, and its refits. `earlier`
/// refits are kept if they are of the same fit, and `extend` adds the trials that are missing.
pub fn stock(
    id: &str,
    study: &mut Study,
    (seed, trials): (u64, usize),
    earlier: &[u8],
    extend: impl FnOnce(&mut Ensemble),
) -> Result<(Value, [File; 2]), StudyError> {
    let fitted = study.catch_age_mut()?;
    fitted.estimate().ok_or(StudyError::NoStatus)?;
    let tables: Vec<PackedFile> = fitted.opened.files.iter().map(Into::into).collect();
    let mut recipe = fitted.ensemble.recipe().clone();
    recipe.seed = seed;
    let mut ensemble = Ensemble::open(earlier, recipe.clone())
        .ok()
        .filter(|earlier| earlier.recipe().seed == seed && earlier.recipe().base == recipe.base)
        .unwrap_or_else(|| Ensemble::rounded(recipe));
    extend(&mut ensemble);
    fitted.adopt(ensemble);

    let sampling = Sampling { trials, ..Sampling::default() };
    let [pounds, tonnes] = [Weights::Pounds, Weights::Tonnes]
        .map(|weights| Presentation::new(study, weights, sampling).summary());
    let Summary { name, source, years, headline, gauges, .. } = pounds.clone();
    let (id, seed) = (id.to_owned(), seed.to_string());
    let listing = Listing { id: id.clone(), name, source, years, headline, gauges, trials, seed };
    let view = StatusViews { pounds, tonnes };
    let plain = Presentation::new(study, Weights::Pounds, sampling).plain_section();
    let first =
        json!({ "abilities": Abilities::of(study), "view": view, "files": tables, "plain": plain });
    let refits = File::new(format!("{id}.refits"), study.save(Some(trials)));
    Ok((json!(listing), [File::new(format!("{id}.json"), first.to_string()), refits]))
}

/// The list of the stocks, with the chart that compares their fits.
pub fn catalogue(listings: &[Value], fits: &[Results]) -> File {
    let comparison = comparison(&Vec::from_iter(fits));
    File::new("catalogue.json", json!({ "stocks": listings, "comparison": comparison }).to_string())
}
