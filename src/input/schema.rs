//! The tables, and the columns that each may have.

#[derive(Debug, PartialEq, Eq)]
pub struct Schema {
    pub name: &'static str,
    /// Whether an assessment must have the table.
    pub is_needed: bool,
    pub required: &'static [&'static str],
    pub optional: &'static [&'static str],
    /// Whether it also has a column for each age or length.
    pub has_bins: bool,
}

impl Schema {
    pub fn columns(&self) -> impl Iterator<Item = &'static str> {
        self.required.iter().chain(self.optional).copied()
    }

    const fn new(name: &'static str, required: &'static [&str], optional: &'static [&str]) -> Self {
        Self { name, is_needed: false, required, optional, has_bins: false }
    }

    const fn needed(self) -> Self {
        Self { is_needed: true, ..self }
    }

    const fn compositions(name: &'static str) -> Self {
        let columns = Self::new(name, &["fleet", "year"], &["sample_size", "fish", "pooled_years"]);
        Self { has_bins: true, ..columns }
    }
}

pub const STOCK: Schema = Schema::new("stock", &["setting", "value"], &[]);
pub const LIFE_HISTORY: Schema = Schema::new(
    "life_history",
    &["age", "natural_mortality", "maturity_female"],
    &["proportion_female", "maturity_male", "fecundity", "weight_kg"],
)
.needed();
pub const FLEETS: Schema =
    Schema::new("fleets", &["fleet", "kind", "unit"], &["name", "sector", "initial_f"]).needed();
pub const REMOVALS: Schema = Schema::new(
    "removals",
    &["fleet", "year", "value"],
    &["cv", "release_mortality", "bootstrap_cv"],
)
.needed();
pub const INDICES: Schema =
    Schema::new("indices", &["fleet", "year", "value"], &["cv", "bootstrap_cv"]);
pub const AGE_COMPOSITIONS: Schema = Schema::compositions("age_compositions");
pub const LENGTH_COMPOSITIONS: Schema = Schema::compositions("length_compositions");
pub const SELECTIVITY: Schema = Schema::new(
    "selectivity",
    &["fleet", "form"],
    &["from_year", "curve", "flat_from_age", "size_limit", "growth"],
);
pub const SERIES: Schema = Schema::new(
    "series",
    &["fleet", "data"],
    &["likelihood", "weight", "emphasis", "measure", "growth", "older_ages"],
);
pub const PARAMETERS: Schema = Schema::new(
    "parameters",
    &["parameter", "value"],
    &["estimate", "lower", "upper", "prior", "prior_mean", "prior_sd"],
);

pub const UNCERTAINTY: Schema =
    Schema::new("uncertainty", &["quantity", "distribution"], &["mean", "sd", "lower", "upper"]);
pub const SCENARIOS: Schema = Schema::new(
    "scenarios",
    &["scenario", "from_year", "rule", "value"],
    &["recruitment", "fleet", "deviations", "target_year", "threshold", "cutoff"],
);

/// Those that a fit needs; a fault in the others does not prevent one.
pub const FITTED: [&Schema; 10] = [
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
];

pub fn all() -> impl Iterator<Item = &'static Schema> {
    FITTED.into_iter().chain([&UNCERTAINTY, &SCENARIOS])
}

/// Tables of an assessment that no command reads.
pub const UNUSED_TABLES: [&str; 1] = ["sensitivities"];
/// Tables that would change the fit, for options that Otolith does not implement.
pub const UNSUPPORTED_TABLES: [&str; 1] = ["ageing_error"];
