//! The checks that a review panel asks for, as many independent jobs from one base fit.
//!
//! A [`Plan`] lists the jobs, and runs any one of them. [`Findings`] takes up their outcomes in
//! any order, a [`Diagnosis`] holds the statistics of those that are in, and a [`Review`] grades
//! them. A [`FitDetail`] sets one fit beside its data.

mod age_production;
mod attempt;
mod failure;
mod findings;
mod fit_detail;
mod grade;
mod hindcast;
mod jitter;
mod observations;
mod options;
mod peel;
mod plan;
mod profile;
mod refit;
mod residuals;
mod retrospective;
mod review;
mod reweight;
mod run;
mod samples;
mod second_opinion;
mod self_test;
mod sensitivity;

pub use crate::deprecated::diagnostics::*;
pub use age_production::{AgeProduction, Reduced};
pub use attempt::{Attempt, Tally};
pub use failure::RunError;
pub use findings::{Diagnosis, Findings};
pub use fit_detail::FitDetail;
pub(crate) use fit_detail::is_near_bound;
pub use grade::{Grade, production_grade};
pub use hindcast::{Hindcast, IndexSkill};
pub use jitter::Jitter;
pub(crate) use observations::{ObservedSeries, ObservedYear, SCORE_95};
pub use options::{Check, Options};
pub use peel::peeled;
pub use plan::Plan;
pub(crate) use plan::PlanInputs;
pub use profile::{INTERVAL_RISE, Profile, ProfileFinding, ProfilePoint, ProfileRequest};
pub use residuals::{Residuals, RunsTest, residuals, runs_test};
pub use retrospective::{MohnRho, Pattern, Peel, Retrospective, mohn_rho};
pub use review::{Judgement, Obstacle, Review};
pub use reweight::Reweighting;
use run::RunResult;
pub use run::{Outcome, Prediction, Run, RunSeries, RunStatus, SAME_OBJECTIVE, SeriesWeight};
pub(crate) use samples::{Sample, SampleSeries};
pub use second_opinion::{NoOpinion, ProductionOpinion, SecondOpinion};
pub use self_test::{Bias, SelfTest};
pub(crate) use sensitivity::{SensitivityCase, SensitivityCases};
pub use sensitivity::{SensitivityRun, SensitivitySet, Variant};
