//! The checks that a review panel asks for, as many independent jobs from one base fit.
//!
//! A [`Plan`] lists the jobs, and runs any one of them. [`Findings`] takes up their outcomes in
//! any order, and a [`Diagnosis`] holds the statistics of those that are in. The verdicts are in
//! [`report::checks`](crate::report::checks).

mod age_production;
mod findings;
mod grade;
mod hindcast;
mod jitter;
mod peel;
mod plan;
mod profile;
mod refit;
mod residuals;
mod retrospective;
mod reweight;
mod run;
mod self_test;
mod sensitivity;

pub use age_production::{AgeProduction, Reduced};
pub use findings::{Attempt, Diagnosis, Findings, Tally};
pub use grade::{Grade, production_grade};
pub use hindcast::{Hindcast, IndexSkill, Prediction};
pub use jitter::{Jitter, SAME_OBJECTIVE};
pub use peel::peel;
pub use plan::Plan;
pub use profile::{INTERVAL_RISE, Profile, ProfilePoint, ProfileRequest};
pub use residuals::{Residuals, RunsTest, residuals, runs_test};
pub use retrospective::{MohnRho, Peel, Retrospective, mohn_rho};
pub use reweight::{Reweighting, SeriesWeight};
pub use run::{Course, Outcome, Run, Standing};
pub use self_test::{Bias, SelfTest};
pub use sensitivity::{SensitivityRun, SensitivitySet};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Check {
    Retrospective,
    /// Shares the retrospective's jobs.
    Hindcast,
    Sensitivity,
    /// Needs no job.
    RunsTest,
    Weights,
    AgeProduction,
    Profile,
    SelfTest,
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    pub checks: Vec<Check>,
    /// Of the jitters and the self-tests.
    pub seed: u64,
    pub peels: usize,
    /// With none, R0 and natural mortality are profiled.
    pub profiles: Vec<ProfileRequest>,
    pub profile_points: usize,
    pub jitters: usize,
    /// The standard deviation of a jitter, as a share of the span between a parameter's bounds.
    pub jitter_spread: f64,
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
    pub fn only(checks: &[Check]) -> Self {
        Self { checks: checks.to_vec(), ..Self::default() }
    }
}
