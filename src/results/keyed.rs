//! The benchmarks as a flat list of numbers, under their JSON keys.

use crate::benchmarks::{Benchmarks, Equilibrium, REDUCED_PERCENTS};

type Field = (&'static str, fn(&Equilibrium) -> f64);

const FIELDS: [Field; 9] = [
    ("f", |level| level.f),
    ("ssb", |level| level.ssb),
    ("b", |level| level.biomass),
    ("r", |level| level.recruits),
    ("yield", |level| level.landings),
    ("landed_numbers", |level| level.landed_numbers),
    ("discards", |level| level.discards),
    ("discard_numbers", |level| level.discard_numbers),
    ("spr", |level| level.spr),
];

/// Calls `visit` with the two halves of each key, and its value.
fn walk(levels: &Benchmarks, mut visit: impl FnMut(&str, &dyn Fn() -> String, f64)) {
    let reference = levels.reference.as_ref();
    let mut of_level = |suffix: &dyn Fn() -> String, level: Option<&Equilibrium>| {
        for (name, field) in FIELDS {
            visit(name, suffix, level.map_or(f64::NAN, field));
        }
    };
    levels.points.iter().for_each(|(point, level)| of_level(&|| point.key(), level.as_ref()));
    of_level(&|| "reference".to_owned(), reference.map(|found| &found.level));
    for (index, percent) in REDUCED_PERCENTS.iter().enumerate() {
        for (name, field) in [FIELDS[1], FIELDS[4]] {
            let value = reference.map_or(f64::NAN, |found| field(&found.reduced[index]));
            visit(name, &|| percent.to_string(), value);
        }
    }
    visit("ssb", &|| "unfished".to_owned(), levels.unfished.ssb);
    visit("f", &|| "current".to_owned(), levels.f_current);
    let msst = reference.map_or(f64::NAN, |found| found.threshold * found.level.ssb);
    visit("msst", &String::new, msst);
}

pub fn keys(levels: &Benchmarks) -> Vec<String> {
    let mut keys = Vec::new();
    walk(levels, |name, suffix, _| {
        keys.push(match (name, suffix().as_str()) {
            ("yield", "msy") => "msy".to_owned(),
            (_, "") => name.to_owned(),
            (_, suffix) => format!("{name}_{suffix}"),
        });
    });
    keys
}

/// In the order of [`keys`].
pub fn values(levels: &Benchmarks) -> Vec<f64> {
    let mut values = Vec::new();
    walk(levels, |_, _, value| values.push(value));
    values
}
