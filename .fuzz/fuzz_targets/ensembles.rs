//! The bytes are a saved ensemble of a small stock, or the JSON inside a compact one.
#![no_main]

use otolith::assessment::File;
use otolith::ensemble::{Ensemble, Recipe};
use otolith::formats::write::zip;
use otolith::formats::{load, open_catch_age};
use std::sync::LazyLock;

static RECIPE: LazyLock<Recipe> = LazyLock::new(|| {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/saved/version-1");
    let opened = open_catch_age(&load(&[folder]).unwrap()).unwrap();
    Recipe::new(&opened, opened.assessment.values(), 1)
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(ensemble) = Ensemble::open(bytes, RECIPE.clone()) {
        Ensemble::open(&ensemble.save_compact(usize::MAX), RECIPE.clone()).unwrap();
        // As many values as its trials have, made of the same bytes.
        let fitted = ensemble.trials().iter().filter(|trial| trial.fit.is_ok()).count();
        let size = 8 * fitted * RECIPE.assessment.parameters.len();
        let values: Vec<u8> = bytes.iter().rev().copied().cycle().take(size).collect();
        let parts = [File::new("ensemble.json", bytes), File::new("values.bin", values)];
        let _ = Ensemble::open(&zip(&parts).unwrap(), RECIPE.clone());
    }
});
