//! What the page shows of a bundled stock before its engine has loaded. The site's build works it
//! out in WebAssembly, and `otolith bundle` natively.

use crate::ensemble::Ensemble;
use crate::input::{File, Opened};
use crate::report::comparison;
use crate::results::Results;
use crate::study::pack::PackedFile;
use crate::study::{CatchAge, Request, Subject, Units};
use serde_json::{Value, json};

/// One stock's part of the site.
pub struct Bundled {
    /// Its entry in the catalogue.
    pub listing: Value,
    /// Its first view with its tables, and its refits.
    pub files: [File; 2],
    /// The base fit.
    pub results: Results,
}

/// `None` if the fit does not converge. `earlier` refits are kept if they are of the same fit, and
/// `extend` adds the trials that the ensemble lacks.
pub fn stock(
    id: &str,
    opened: Opened,
    (seed, trials): (u64, usize),
    earlier: &[u8],
    extend: impl FnOnce(&mut Ensemble),
) -> Option<Bundled> {
    let tables: Vec<PackedFile> = opened.files.iter().map(Into::into).collect();
    let mut stock = CatchAge::fit(opened, None, &mut |_, _| {});
    let results = Some(stock.results().clone()).filter(|results| results.converged)?;
    let mut recipe = stock.ensemble().recipe().clone();
    recipe.seed = seed;
    let mut ensemble = Ensemble::open(earlier, recipe.clone())
        .ok()
        .filter(|earlier| earlier.recipe().seed == seed && earlier.recipe().base == recipe.base)
        .unwrap_or_else(|| Ensemble::rounded(recipe));
    extend(&mut ensemble);
    stock.adopt(ensemble);

    let [pounds, tonnes] = [Units::Pounds, Units::Tonnes]
        .map(|units| stock.status(&Request { units: Some(units), trials, ..Request::default() }));
    let listing = json!({
        "id": id, "name": pounds.name, "source": pounds.source, "years": pounds.years,
        "headline": pounds.headline, "gauges": pounds.gauges,
        "trials": trials, "seed": seed.to_string(),
    });
    let first = json!({
        "abilities": stock.abilities(),
        "view": { "pounds": pounds, "tonnes": tonnes },
        "files": tables,
    });
    let files = [
        File::new(format!("{id}.json"), first.to_string()),
        File::new(format!("{id}.refits"), stock.save(Some(trials))),
    ];
    Some(Bundled { listing, files, results })
}

/// The list of the stocks, with the chart that compares their fits.
pub fn catalogue(listings: &[Value], fits: &[Results]) -> File {
    let comparison = comparison(&Vec::from_iter(fits));
    File::new("catalogue.json", json!({ "stocks": listings, "comparison": comparison }).to_string())
}
