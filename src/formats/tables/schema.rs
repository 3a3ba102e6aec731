//! The tables, and the columns that each may have.

use crate::formats::limits::MOST_ROWS;

type Columns = &'static [&'static str];

#[derive(Debug, PartialEq, Eq)]
pub struct Schema {
    pub name: &'static str,
    /// Whether an assessment must have the table.
    pub is_needed: bool,
    pub required: Columns,
    pub optional: Columns,
    /// Whether it also has a column for each age or length.
    pub has_bins: bool,
}

impl Schema {
    pub fn columns(&self) -> impl Iterator<Item = &'static str> {
        self.required.iter().chain(self.optional).copied()
    }

    const fn new(name: &'static str, required: Columns, optional: Columns) -> Self {
        Self { name, is_needed: false, required, optional, has_bins: false }
    }

    const fn needed(name: &'static str, required: Columns, optional: Columns) -> Self {
        Self { is_needed: true, ..Self::new(name, required, optional) }
    }

    const fn compositions(name: &'static str) -> Self {
        let columns = Self::new(name, &["fleet", "year"], &["sample_size", "fish", "pooled_years"]);
        Self { has_bins: true, ..columns }
    }
}

pub const STOCK: Schema = Schema::new("stock", &["setting", "value"], &[]);
pub const LIFE_HISTORY: Schema = Schema::needed(
    "life_history",
    &["age"],
    &[
        "natural_mortality",
        "maturity_female",
        "proportion_female",
        "maturity_male",
        "fecundity",
        "weight_kg",
    ],
);
pub const FLEETS: Schema = Schema::needed(
    "fleets",
    &["fleet", "kind", "unit"],
    &["name", "sector", "initial_f", "filled_years", "filled_from", "released_by"],
);
pub const REMOVALS: Schema = Schema::needed(
    "removals",
    &["fleet", "year", "value"],
    &["cv", "release_mortality", "bootstrap_cv"],
);
pub const INDICES: Schema =
    Schema::new("indices", &["fleet", "year", "value"], &["cv", "bootstrap_cv"]);
pub const AGE_COMPOSITIONS: Schema = Schema::compositions("age_compositions");
pub const LENGTH_COMPOSITIONS: Schema = Schema::compositions("length_compositions");
pub const SELECTIVITY: Schema = Schema::new(
    "selectivity",
    &["fleet", "form"],
    &[
        "from_year",
        "curve",
        "flat_from_age",
        "size_limit",
        "growth",
        "by",
        "cut_length",
        "retention",
    ],
);
pub const SERIES: Schema = Schema::new(
    "series",
    &["fleet", "data"],
    &[
        "likelihood",
        "weight",
        "emphasis",
        "offset",
        "measure",
        "growth",
        "older_ages",
        "stand_in",
        "with_fleets",
        "q_blocks",
        "q_rises_until",
        "q_density",
        "q_walk_variance",
    ],
);
pub const PARAMETERS: Schema = Schema::new(
    "parameters",
    &["parameter", "value"],
    &["estimate", "lower", "upper", "prior", "prior_mean", "prior_sd", "same_as"],
);

pub const AGEING_ERROR: Schema =
    Schema { has_bins: true, ..Schema::new("ageing_error", &["age"], &["fleet", "sd"]) };

pub const SENSITIVITIES: Schema =
    Schema::new("sensitivities", &["sensitivity", "change"], &["target", "value", "where"]);
pub const PUBLISHED: Schema =
    Schema::new("published", &["quantity", "value"], &["run", "year", "source"]);
pub const PROVENANCE: Schema = Schema::new("provenance", &["subject"], &["source", "assumption"]);
pub const UNCERTAINTY: Schema =
    Schema::new("uncertainty", &["quantity", "distribution"], &["mean", "sd", "lower", "upper"]);
pub const TRIMMING: Schema =
    Schema::new("trimming", &["quantity", "keep_within"], &["lower", "upper"]);
pub const SCENARIOS: Schema = Schema::new(
    "scenarios",
    &["scenario", "from_year", "rule", "value"],
    &["recruitment", "fleet", "deviations", "target_year", "threshold", "cutoff"],
);

pub const UPDATES: Schema =
    Schema::new("updates", &["year", "kind", "value"], &["fleet", "unit", "cv"]);

/// Those that a fit needs; a fault in the others does not prevent one.
pub const FITTED: [&Schema; 11] = [
    &STOCK,
    &LIFE_HISTORY,
    &FLEETS,
    &REMOVALS,
    &INDICES,
    &AGE_COMPOSITIONS,
    &LENGTH_COMPOSITIONS,
    &SELECTIVITY,
    &SERIES,
    &PARAMETERS,
    &AGEING_ERROR,
];

pub fn all() -> impl Iterator<Item = &'static Schema> {
    let others =
        [&UNCERTAINTY, &TRIMMING, &SCENARIOS, &UPDATES, &SENSITIVITIES, &PUBLISHED, &PROVENANCE];
    FITTED.into_iter().chain(others)
}

pub fn named(name: &str) -> Option<&'static Schema> {
    all().find(|schema| schema.name == name)
}

/// The start of the name of a table that a sensitivity run swaps in.
pub const ALTERNATIVE: &str = "alternative_";

/// With titles and header. The rows of the shorter tables are each compared with the others.
pub fn most_rows(table: Option<&Schema>) -> usize {
    let short = [STOCK, LIFE_HISTORY, FLEETS, SELECTIVITY, SERIES, UNCERTAINTY, SCENARIOS, UPDATES];
    match table {
        Some(table) if short.contains(table) => 10_000,
        Some(_) => 250_000,
        None => MOST_ROWS,
    }
}

/// The table that names the edited ones. It travels with them into every file and pack.
pub const EDITS: &str = "edits";
