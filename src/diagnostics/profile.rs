//! Likelihood profiles: one quantity is held at a series of values, and all else is refitted.

use super::refit::{self, starting_at};
use super::{Attempt, Grade, Run, RunResult, SAME_OBJECTIVE, Tally};
use crate::assessment::{
    Assessment, DataKind, LikelihoodTerm, ParameterId, QuantityError, RecruitmentCurve, Role,
};
use crate::fit::{FitOptions, Refitter};
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

/// Half of χ²₀.₉₅ on one degree of freedom: the rise that bounds a 95% interval.
pub const INTERVAL_RISE: f64 = 1.92;
/// An estimated parameter is profiled this many standard errors to each side.
const REACH: f64 = 4.0;
const FEWEST_POINTS: usize = 3;

/// A part of the objective at each value, above its own lowest.
type Rises = Vec<(f64, f64)>;

/// A quantity to profile.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProfileRequest {
    /// As [`Assessment::set`] names it.
    pub quantity: String,
    /// The lowest and the highest value; without it, a range about the base fit's value.
    #[serde(default)]
    pub range: Option<(f64, f64)>,
}

/// One profile's jobs.
pub(super) struct Profiler {
    request: ProfileRequest,
    parameter: Option<ParameterId>,
    /// The quantity in the base fit; `None` for a release mortality, which may vary by year.
    base_value: Option<f64>,
    /// These cost a Hessian each, so they wait for the first job.
    range: OnceLock<(f64, f64)>,
    refitter: OnceLock<Refitter>,
}

/// The fits at each value of one quantity.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Profile<'a> {
    /// As it was asked for.
    pub quantity: &'a str,
    /// Whether the base fit estimates it.
    pub is_estimated: bool,
    /// Its value in the base fit; `None` for a release mortality, which may vary by year.
    pub base_value: Option<f64>,
    /// How far its jobs have got.
    pub runs: Tally,
    /// The value whose objective is lowest.
    pub best: Option<f64>,
    /// Where the objective has risen by [`INTERVAL_RISE`]; `None` on a side where it does not.
    pub low: Option<f64>,
    /// Likewise, above the best value.
    pub high: Option<f64>,
    /// In order of value.
    pub points: Vec<ProfilePoint<'a>>,
    #[serde(skip)]
    terms: Vec<LikelihoodTerm>,
}

/// The fit at one value.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ProfilePoint<'a> {
    /// `None` until its job has run.
    pub value: Option<f64>,
    /// Its fit.
    #[serde(flatten)]
    pub attempt: Attempt<'a>,
}

/// What a profile says of the base fit.
#[derive(Clone, Debug, PartialEq)]
pub enum ProfileFinding {
    /// Too few of its points converged to say anything.
    TooFewPoints,
    /// The point at this value beats the base fit's own estimate, by this much of the objective.
    BetterFit(f64, f64),
    /// The data put the quantity between the profile's `low` and `high`.
    Interval {
        /// How much worse an assumed value fits, if it lies outside them.
        refuted_by: Option<f64>,
        /// Each kind of data that fits clearly better at another value, and whether that is higher.
        conflicts: Vec<(DataKind, bool)>,
    },
}

impl ProfileRequest {
    /// Over the usual range.
    pub fn of(quantity: &str) -> Self {
        Self { quantity: quantity.to_owned(), range: None }
    }
}

impl Profiler {
    pub fn new(
        assessment: &Assessment,
        base: &[f64],
        request: &ProfileRequest,
    ) -> Result<Self, QuantityError> {
        let quantity = request.quantity.as_str();
        let parameter = assessment.parameter_id(quantity);
        let base_value = match parameter {
            Some(id) => Some(base[id]),
            None if quantity == "natural_mortality" => Some(assessment.life.constant_mortality),
            None => (!quantity.starts_with("release_mortality.")).then_some(1.0),
        };
        for value in request.range.map_or([base_value.unwrap_or(0.5); 2], <[f64; 2]>::from) {
            assessment.clone().set(quantity, value)?;
        }
        if request.range.is_some_and(|(from, to)| from >= to) {
            let cause = "the range must run from a lower value to a higher".to_owned();
            return Err(QuantityError { quantity: quantity.to_owned(), cause });
        }
        let (range, refitter) = (OnceLock::new(), OnceLock::new());
        Ok(Self { request: request.clone(), parameter, base_value, range, refitter })
    }

    fn estimated(&self, assessment: &Assessment) -> Option<ParameterId> {
        self.parameter.filter(|&id| assessment.parameters[id].estimate)
    }

    fn usual_range(&self, assessment: &Assessment, base: &[f64]) -> (f64, f64) {
        let Some(value) = self.base_value else { return (0.05, 1.0) };
        let Some(id) = self.parameter else { return (0.5 * value, 1.5 * value) };
        let parameter = &assessment.parameters[id];
        let error = self.estimated(assessment).and_then(|id| {
            let fit = refit::quietly(&starting_at(assessment, base), FitOptions::default());
            Some(fit.covariance?.variances().find(|&(known, _)| known == id)?.1.sqrt())
        });
        let is_steepness = assessment.recruitment.steepness == Some(id)
            && assessment.recruitment.curve == RecruitmentCurve::BevertonHolt;
        let reach = error.map(|error| REACH * error).unwrap_or(match parameter.role {
            _ if is_steepness => 0.2,
            Role::LogR0 | Role::LogQ | Role::LogF | Role::LogTheta => 0.5,
            _ if value == 0.0 => 0.5,
            _ => 0.5 * value.abs(),
        });
        let (lower, upper) = (parameter.lower.min(value), parameter.upper.max(value));
        ((value - reach).max(lower), (value + reach).min(upper))
    }

    /// Evenly spaced, except that the usual range is shifted or split to hold the base value.
    pub fn value(&self, assessment: &Assessment, base: &[f64], point: usize, points: usize) -> f64 {
        let (from, to) = *self.range.get_or_init(|| {
            self.request.range.unwrap_or_else(|| self.usual_range(assessment, base))
        });
        let last = (points.max(2) - 1) as f64;
        let between = |from: f64, to: f64, share: f64| from * (1.0 - share) + to * share;
        let middle = self.base_value.filter(|&value| from < value && value < to);
        let Some(middle) = middle.filter(|_| self.request.range.is_none() && points > 2) else {
            return between(from, to, point as f64 / last);
        };
        let (point, at) = (point as f64, (last * (middle - from) / (to - from)).round());
        let at = at.clamp(1.0, last - 1.0);
        match point <= at {
            true => between(from, middle, point / at),
            false => between(middle, to, (point - at) / (last - at)),
        }
    }

    pub fn run(&self, assessment: &Assessment, base: &[f64], value: f64) -> RunResult {
        let refitter = self.refitter.get_or_init(|| {
            let mut template = assessment.clone();
            self.parameter.iter().for_each(|&id| template.parameters[id].estimate = false);
            Refitter::new(&template, base)
        });
        let mut held = starting_at(assessment, base);
        held.set(&self.request.quantity, value)?;
        let values = refit::quickly(refitter, &held)?;
        // Its own prior still counts, so that the profile's lowest point is the base fit.
        self.estimated(assessment).iter().for_each(|&id| held.parameters[id].estimate = true);
        let mut run = Run::new(&held, &values)?;
        Ok(Run { likelihood: std::mem::take(&mut run.likelihood), ..run.brief() })
    }

    pub fn summary<'a>(&'a self, of: &Assessment, points: Vec<ProfilePoint<'a>>) -> Profile<'a> {
        let attempts: Vec<Attempt> = points.iter().map(|point| point.attempt).collect();
        let mut profile = Profile {
            quantity: &self.request.quantity,
            is_estimated: self.estimated(of).is_some(),
            base_value: self.base_value,
            runs: Tally::of(&attempts),
            best: None,
            low: None,
            high: None,
            points,
            terms: of.likelihood_terms(),
        };
        let curve = profile.rises(|run| run.objective);
        if let Some(best) = curve.iter().position(|&(_, rise)| rise == 0.0) {
            profile.best = Some(curve[best].0);
            profile.low = crossing(curve[..=best].iter().rev());
            profile.high = crossing(curve[best..].iter());
        }
        profile
    }
}

/// Where a curve that leaves its minimum first passes the interval's rise. The root of the rise
/// is interpolated, which is exact for a parabola.
fn crossing<'a>(outward: impl Iterator<Item = &'a (f64, f64)> + Clone) -> Option<f64> {
    let mut steps = outward.clone().zip(outward.skip(1));
    let (&(inner, below), &(outer, above)) = steps.find(|(_, outer)| outer.1 >= INTERVAL_RISE)?;
    let share = (INTERVAL_RISE.sqrt() - below.sqrt()) / (above.sqrt() - below.sqrt());
    Some(inner + share * (outer - inner))
}

impl<'a> Profile<'a> {
    /// The points that converged, in order of value.
    pub fn converged(&self) -> impl Iterator<Item = (f64, &'a Run)> {
        self.points.iter().filter_map(|point| point.value.zip(point.attempt.run()))
    }

    /// A part of the objective at each value, above its own lowest.
    pub fn rises(&self, part: impl Fn(&Run) -> f64) -> Vec<(f64, f64)> {
        let lowest = self.converged().map(|(_, run)| part(run)).fold(f64::INFINITY, f64::min);
        self.converged().map(|(value, run)| (value, part(run) - lowest)).collect()
    }

    fn rises_of(&self, is_wanted: impl Fn(&LikelihoodTerm) -> bool) -> Rises {
        let terms = self.terms.iter().filter(|term| is_wanted(term));
        let keys: Vec<String> = terms.map(ToString::to_string).collect();
        self.rises(|run| keys.iter().filter_map(|key| run.likelihood.get(key)).sum())
    }

    /// The rises of each kind of data that the stock has, and then of all the rest.
    pub fn by_kind(&self) -> Vec<(Option<DataKind>, Rises)> {
        let data = [DataKind::Index, DataKind::Ages, DataKind::Lengths, DataKind::Removals];
        let kinds = data.map(Some).into_iter().chain([None]);
        let present = kinds.filter(|&kind| self.terms.iter().any(|term| term.data() == kind));
        present.map(|kind| (kind, self.rises_of(|term| term.data() == kind))).collect()
    }

    /// The rises of each series, the steepest first.
    pub fn by_series(&self) -> Vec<(&LikelihoodTerm, Rises)> {
        let series = self.terms.iter().filter(|term| term.data().is_some());
        let mut all: Vec<_> = series.map(|one| (one, self.rises_of(|term| term == one))).collect();
        let height = |rises: &Rises| rises.iter().map(|at| at.1).fold(0.0, f64::max);
        all.sort_by(|a, b| height(&b.1).total_cmp(&height(&a.1)));
        all
    }

    /// Against the plan's `base` fit.
    pub fn finding(&self, base: &Run) -> ProfileFinding {
        let Some(value) = self.best.filter(|_| self.runs.converged() >= FEWEST_POINTS) else {
            return ProfileFinding::TooFewPoints;
        };
        let lowest = self.converged().map(|(_, run)| run.objective).fold(f64::INFINITY, f64::min);
        let gain = base.objective - lowest;
        if self.is_estimated && gain > SAME_OBJECTIVE {
            return ProfileFinding::BetterFit(value, gain);
        }
        let conflicts = self.by_kind().into_iter().filter_map(|(kind, rises)| {
            rises.iter().find(|&&(at, loss)| at == value && loss > INTERVAL_RISE)?;
            Some((kind?, rises.iter().find(|point| point.1 == 0.0)?.0 > value))
        });
        let refuted_by = (gain > INTERVAL_RISE).then_some(gain);
        ProfileFinding::Interval { refuted_by, conflicts: conflicts.collect() }
    }

    /// A better fit fails. An unbounded estimate, a refuted assumption or a conflict calls for care.
    pub fn grade(&self, base: &Run) -> Grade {
        match self.finding(base) {
            ProfileFinding::TooFewPoints => Grade::Open,
            ProfileFinding::BetterFit(..) => Grade::Failed,
            ProfileFinding::Interval { refuted_by, conflicts } => {
                let is_unbounded = self.is_estimated && self.low.and(self.high).is_none();
                Grade::passed_if(!is_unbounded && refuted_by.is_none() && conflicts.is_empty())
            }
        }
    }
}

/// The points of all the profiles, and the worst of their grades.
pub(super) fn together(profiles: &[Profile], base: &Run) -> (Tally, Grade) {
    let points = profiles.iter().flat_map(|profile| &profile.points);
    let runs = Tally::of(&points.map(|point| point.attempt).collect::<Vec<_>>());
    (runs, Grade::worst(profiles.iter().map(|profile| profile.grade(base))))
}
