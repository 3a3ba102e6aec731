//! The numbers that a fit may estimate.

use super::keywords;
use std::fmt;

/// A position in [`Assessment::parameters`](super::Assessment::parameters), and in every vector
/// of values or derivatives.
pub type ParameterId = usize;

/// A number of the model, fixed or estimated.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// As `parameters.csv` spells it.
    pub name: String,
    /// What it describes.
    pub role: Role,
    /// The fixed value, or where the fit starts.
    pub value: f64,
    /// False when `value` is a placeholder that the fit replaces by a start from the data.
    pub has_start: bool,
    /// Whether the fit may move it.
    pub estimate: bool,
    /// The least that an estimate may be.
    pub lower: f64,
    /// The most that an estimate may be.
    pub upper: f64,
    /// It counts only while the parameter is estimated.
    pub prior: Option<Prior>,
    /// Where the model is defined, which holds the bounds.
    pub domain: Domain,
}

/// What a parameter describes, which decides when the fit releases it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Length or weight at age.
    Growth,
    /// The logarithm of unfished recruitment.
    LogR0,
    /// Steepness, and the spread and autocorrelation of the deviations.
    Recruitment,
    /// The F before the first year.
    InitialF,
    /// A curve of selectivity or retention.
    Selectivity,
    /// The logarithm of a catchability.
    LogQ,
    /// What makes a catchability change over the years.
    Catchability,
    /// The dispersion of a Dirichlet-multinomial.
    LogTheta,
    /// The logarithm of one fleet's F in one year.
    LogF,
    /// One year's recruits over the curve's, as a logarithm.
    RecruitDeviation,
    /// One age of the first year over its equilibrium, as a logarithm.
    InitialAgeDeviation,
    /// A `log_f` that the model works out from others; see [`DerivedF`](super::DerivedF).
    DerivedF,
}

impl Parameter {
    /// What it describes, for a reader who does not know its name.
    pub(crate) fn subject(&self) -> &'static str {
        match self.role {
            Role::Growth => "growth",
            Role::LogR0 => "the young fish of an unfished stock",
            Role::Recruitment => "how the young fish follow their parents",
            Role::InitialF => "fishing before the first year",
            Role::Selectivity => "which fish a fleet catches",
            Role::LogQ | Role::Catchability => "how an index follows the stock",
            Role::LogTheta => "the scatter of the samples",
            Role::LogF | Role::DerivedF => "a year's fishing",
            Role::RecruitDeviation => "a year's young fish",
            Role::InitialAgeDeviation => "the first year's fish",
        }
    }
}

/// What is believed of a parameter before the fit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prior {
    /// The distribution.
    pub shape: PriorShape,
    /// Of a lognormal prior: the median, and the standard deviation of the logarithm.
    pub mean: f64,
    /// The standard deviation.
    pub sd: f64,
}

keywords! {
    /// The distribution of a prior.
    pub enum PriorShape {
        Normal = "normal": "On the value itself.",
        Lognormal = "lognormal": "Normal on its logarithm.",
        Beta = "beta": "For a value between 0 and 1.",
    }
}

/// The values that make sense for a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domain {
    /// Every finite number.
    Any,
    /// The end is left out.
    Above(f64),
    /// The end is included.
    AtLeast(f64),
    /// Both ends are included.
    Between(f64, f64),
    /// Above the first number, and at most the second.
    AboveAndAtMost(f64, f64),
}

impl Domain {
    /// Above 0.
    pub const POSITIVE: Self = Self::Above(0.0);
    /// 0 or more.
    pub const NOT_NEGATIVE: Self = Self::AtLeast(0.0);
    /// From 0 to 1.
    pub const PROPORTION: Self = Self::Between(0.0, 1.0);
    /// A proportion that is not zero.
    pub const SHARE: Self = Self::AboveAndAtMost(0.0, 1.0);
    /// A yearly rate of natural mortality.
    pub const MORTALITY: Self = Self::Between(0.001, 10.0);

    /// The domain with its open end included. Tables often give that end as a bound.
    pub fn closed(self) -> Self {
        match self {
            Self::Above(low) => Self::AtLeast(low),
            Self::AboveAndAtMost(low, high) => Self::Between(low, high),
            closed => closed,
        }
    }

    /// Moves a value off the open end, where the model is undefined.
    pub fn pull_inside(self, value: f64) -> f64 {
        match self {
            Self::Above(low) | Self::AboveAndAtMost(low, _) if value <= low => low + 1e-6,
            _ => value,
        }
    }

    /// The value, if it is finite and within the domain.
    pub fn validate(self, value: f64) -> Result<f64, OutOfDomain> {
        let is_inside = match self {
            Self::Any => true,
            Self::Above(low) => value > low,
            Self::AtLeast(low) => value >= low,
            Self::Between(low, high) => value >= low && value <= high,
            Self::AboveAndAtMost(low, high) => value > low && value <= high,
        };
        let domain = if value.is_finite() { self } else { Self::Any };
        if is_inside && value.is_finite() { Ok(value) } else { Err(OutOfDomain { domain, value }) }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => write!(out, "a finite number"),
            Self::Above(low) => write!(out, "above {low}"),
            Self::AtLeast(low) => write!(out, "{low} or more"),
            Self::Between(low, high) => write!(out, "between {low} and {high}"),
            Self::AboveAndAtMost(low, high) => write!(out, "above {low} and at most {high}"),
        }
    }
}

/// A number that makes no sense for what it measures.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("must be {domain}, not {value}")]
pub struct OutOfDomain {
    /// What it had to be.
    pub domain: Domain,
    /// What it was.
    pub value: f64,
}
