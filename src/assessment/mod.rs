//! The validated description of a stock: plain typed data, with no input or output.

mod biology;
mod caveats;
mod effort;
mod fleet;
mod likelihood;
mod parameter;
pub mod production;
mod quantity;
mod recruitment;
mod reference;
mod scenario;
mod selectivity;
mod uncertainty;
mod unit;
mod usage;
mod words;
mod years;

pub use biology::{Growth, LengthCurve, LengthWeight, LifeHistory, SpawningOutput, Weight};
pub use caveats::Caveats;
pub use effort::{DerivedF, Release, Tie};
pub use fleet::{
    Block, Catchability, CompositionBins, CompositionLikelihood, CompositionRow, CompositionSeries,
    Fleet, FleetKind, IndexSeries, Measure, Observation, OlderAges, Removal, RemovalSeries,
    Weighting,
};
pub use likelihood::{DataKind, LikelihoodTerm};
pub use parameter::{Domain, Parameter, ParameterId, Prior, PriorShape, Role};
pub use quantity::QuantityError;
pub use recruitment::{DeviationPenalty, Recruitment, RecruitmentCurve};
pub use reference::{ReferencePoint, ReferenceRules, Threshold};
pub use scenario::{Directive, Rule, Scenario, Scenarios, Variation};
pub use selectivity::{
    AgeOverride, DoubleNormal, Flattening, LengthForm, Logistic, Retention, Selectivity,
    SelectivityForm, Sieve, Sorting,
};
pub use uncertainty::{Distribution, Uncertainty};
pub use unit::{POUNDS_PER_KG, Unit};
pub use words::{Keyword, nearest, suggestion};
pub use years::Years;

/// A stock's biology, fleets, observations and parameters. The reader builds one and checks
/// that its parts agree; the rest of the crate relies on that.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    pub name: String,
    pub source: Option<String>,
    pub caveats: Caveats,
    pub years: Years,
    pub life: LifeHistory,
    /// The population's curve first, then any for the fish that fleets catch.
    pub growth: Vec<Growth>,
    pub recruitment: Recruitment,
    /// The F that shaped the first year's ages; `None` when it is the sum of the early fleets'
    /// mean F over their first years, which is 0 if no fleet fished before the first year.
    pub initial_f: Option<ParameterId>,
    /// One for each age after the first, or none.
    pub initial_age_deviations: Vec<ParameterId>,
    pub fleets: Vec<Fleet>,
    pub reference: ReferenceRules,
    pub parameters: Vec<Parameter>,
}

impl Assessment {
    /// For a message, with a long list cut short.
    pub(crate) fn parameter_names(&self, ids: &[ParameterId]) -> String {
        const MOST_NAMES: usize = 8;
        let listed: Vec<&str> =
            ids.iter().take(MOST_NAMES).map(|&id| self.parameters[id].name.as_str()).collect();
        match ids.len() - listed.len() {
            0 => listed.join(", "),
            more => format!("{} and {more} more", listed.join(", ")),
        }
    }

    pub fn parameter_id(&self, name: &str) -> Option<ParameterId> {
        self.parameters.iter().position(|parameter| parameter.name == name)
    }

    pub fn has_density_dependent_index(&self) -> bool {
        self.fleets
            .iter()
            .flat_map(|fleet| &fleet.index)
            .any(|index| index.catchability.density.is_some())
    }

    pub fn compositions(&self) -> impl Iterator<Item = &CompositionSeries> {
        self.fleets.iter().flat_map(|fleet| &fleet.compositions)
    }

    /// Every parameter's starting or fixed value, indexed by [`ParameterId`].
    pub fn values(&self) -> Vec<f64> {
        self.parameters.iter().map(|parameter| parameter.value).collect()
    }
}
