//! The validated description of a stock: plain typed data, with no input or output.

mod assumption;
mod biology;
mod caveats;
mod effort;
mod fleet;
mod forms;
mod likelihood;
mod opened;
mod parameter;
mod problem;
pub mod production;
mod quantity;
mod recruitment;
mod reference;
mod scenario;
mod selectivity;
mod stock;
mod uncertainty;
mod unit;
mod usage;
mod words;
mod years;

pub use assumption::Assumption;
pub(crate) use assumption::sector_quantity;
pub use biology::{Growth, LengthCurve, LengthWeight, LifeHistory, SpawningOutput, Weight};
pub use caveats::{Caveats, RefittingOff};
pub use effort::Tie;
pub use fleet::{
    Block, Catchability, CompositionBins, CompositionLikelihood, CompositionRow, CompositionSeries,
    DerivedF, Fleet, FleetKind, IndexSeries, Measure, Observation, OlderAges, Release, Removal,
    RemovalSeries, Weighting,
};
pub(crate) use forms::CurveRange;
pub use forms::{CurveForm, FormParameter};
pub use likelihood::{DataKind, LikelihoodTerm};
pub use opened::{File, Opened, Origin, Published};
pub use parameter::{Domain, OutOfDomain, Parameter, ParameterId, Prior, PriorShape, Role};
pub use problem::{ChosenDefault, Problem, Problems, Read};
pub(crate) use quantity::Cause as QuantityCause;
pub use quantity::QuantityError;
pub use recruitment::{DeviationPenalty, Recruitment, RecruitmentCurve};
pub use reference::{ReferencePoint, ReferenceRules, Threshold};
pub use scenario::{Directive, Rule, Scenario, Scenarios, Variation};
pub use selectivity::{
    AgeOverride, DoubleNormal, Flattening, LengthForm, LengthPattern, LengthSelectivity, Logistic,
    Retention, Selectivity, SelectivityCurve, SelectivityForm,
};
pub use stock::Assessment;
pub use uncertainty::{Distribution, Uncertainty};
pub use unit::{POUNDS_PER_KG, Unit};
pub use words::{Keyword, nearest, suggestion};
pub use years::Years;

pub use crate::deprecated::assessment::*;
