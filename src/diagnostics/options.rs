//! Which checks to make, and with how many runs.

use super::profile::ProfileRequest;
use serde::{Deserialize, Serialize};

/// One of the tests that a review panel asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Check {
    /// Refits without the last years of data.
    Retrospective,
    /// Predicts each index a year ahead, with the retrospective's jobs.
    Hindcast,
    /// Refits under other assumptions.
    Sensitivity,
    /// Tests whether residuals are random, which needs no job.
    RunsTest,
    /// Reweights each series by its scatter.
    Weights,
    /// Refits without the age and length samples.
    AgeProduction,
    /// Holds a quantity at a series of values.
    Profile,
    /// Refits data that are drawn from the fit.
    SelfTest,
    /// Fits from scattered starting values.
    Jitter,
}

impl Check {
    /// In the order in which their jobs run: the quick ones first.
    pub const ALL: [Self; 9] = [
        Self::Retrospective,
        Self::Hindcast,
        Self::Sensitivity,
        Self::RunsTest,
        Self::Weights,
        Self::AgeProduction,
        Self::Profile,
        Self::SelfTest,
        Self::Jitter,
    ];

    /// As the JSON spells it, and the id of its chapter.
    pub fn key(self) -> &'static str {
        match self {
            Self::Retrospective => "retrospective",
            Self::Hindcast => "hindcast",
            Self::Sensitivity => "sensitivity",
            Self::RunsTest => "runs_test",
            Self::Weights => "weights",
            Self::AgeProduction => "age_production",
            Self::Profile => "profile",
            Self::SelfTest => "self_test",
            Self::Jitter => "jitter",
        }
    }
}

/// What a plan is to do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    /// In any order.
    pub checks: Vec<Check>,
    /// Of the jitters and the self-tests.
    pub seed: u64,
    /// The most years to remove.
    pub peels: usize,
    /// With none, R0 and natural mortality are profiled.
    pub profiles: Vec<ProfileRequest>,
    /// Values in each profile.
    pub profile_points: usize,
    /// Scattered starts to fit from.
    pub jitters: usize,
    /// The standard deviation of a jitter, as a share of the span between a parameter's bounds.
    pub jitter_spread: f64,
    /// Sets of data to draw and refit.
    pub self_tests: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            checks: Check::ALL.to_vec(),
            seed: 1,
            peels: 5,
            profiles: Vec::new(),
            profile_points: 15,
            jitters: 50,
            jitter_spread: 0.1,
            self_tests: 50,
        }
    }
}

impl Options {
    /// These checks, with the usual numbers of runs.
    pub fn only(checks: &[Check]) -> Self {
        Self { checks: checks.to_vec(), ..Self::default() }
    }
}
