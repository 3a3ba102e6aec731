//! The age-structured production model: what removals and indices say without the samples.

use super::refit::{self, fix_orphans};
use super::{Attempt, Grade, Run, RunResult, Tally};
use crate::assessment::{Assessment, Role, Years};
use serde::Serialize;

/// The fits without samples, beside the base fit.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AgeProduction<'a> {
    /// How far its jobs have got.
    pub runs: Tally,
    /// The first has no recruitment deviations. A second has the base fit's years of them, if any.
    pub models: Vec<Reduced<'a>>,
}

/// One fit without samples.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Reduced<'a> {
    /// Whether its year classes may vary.
    pub has_deviations: bool,
    /// How far its spawning stock is from the base fit's over the span of the indices, as a share:
    /// `e^(mean |ln ratio|) − 1`.
    pub gap: Option<f64>,
    /// Its fit.
    #[serde(flatten)]
    pub attempt: Attempt<'a>,
}

/// The span of the indices that count; `None` if there are none, and so no such model.
pub(super) fn index_years(assessment: &Assessment) -> Option<Years> {
    let indices = assessment.fleets.iter().flat_map(|fleet| &fleet.index);
    let counted = indices.filter(|index| index.weighting.emphasis > 0.0);
    Years::spanning(counted.flat_map(|index| &index.years).map(|seen| seen.year))
}

/// Only the scale is estimated again: R0, the Fs and catchability, and the deviations if asked.
pub(super) fn run(assessment: &Assessment, base: &[f64], has_deviations: bool) -> RunResult {
    use Role::{Catchability, LogF, LogQ, LogR0, RecruitDeviation};
    let mut reduced = assessment.clone();
    reduced.fleets.iter_mut().for_each(|fleet| fleet.compositions.clear());
    reduced.initial_age_deviations.clear();
    if !has_deviations {
        reduced.recruitment.deviations.clear();
    }
    for (parameter, &value) in reduced.parameters.iter_mut().zip(base) {
        let is_free = [LogR0, LogF, LogQ, Catchability, RecruitDeviation].contains(&parameter.role);
        if parameter.estimate && !is_free {
            (parameter.estimate, parameter.value) = (false, value);
        }
    }
    fix_orphans(&mut reduced);
    refit::estimates(&reduced, &refit::thoroughly(&reduced, base)?, (assessment, base))
}

impl<'a> AgeProduction<'a> {
    /// A gap that bears the base fit out.
    pub const NEAR: f64 = 0.25;
    /// A factor of 2, beyond which the same status is no support.
    pub const FAR: f64 = 1.0;

    pub(super) fn new(assessment: &Assessment, base: &Run, attempts: &[Attempt<'a>]) -> Self {
        let gap = |run: &Run| {
            let years = index_years(assessment)?;
            let gaps = years.iter().map(|year| assessment.years.offset(year)).map(|year| {
                Some(libm::log(run.series.ssb.get(year)? / base.series.ssb[year]).abs())
            });
            Some(libm::expm1(gaps.sum::<Option<f64>>()? / years.count() as f64))
        };
        let models = attempts.iter().zip([false, true]).map(|(&attempt, has_deviations)| {
            let gap = attempt.run().and_then(gap);
            Reduced { has_deviations, gap, attempt }
        });
        Self { runs: Tally::of(attempts), models: models.collect() }
    }

    /// It passes if the model without deviations is near the base fit, and has its status.
    pub fn grade(&self, base: &Run) -> Grade {
        let grades = self.models.iter().filter_map(|model| {
            let (gap, agrees) = (model.gap?, model.attempt.run()?.agrees_with(base));
            let is_support = gap <= Self::NEAR || (gap <= Self::FAR && agrees == Some(true));
            let is_proof = gap <= Self::NEAR && !model.has_deviations && agrees != Some(false);
            Some(if is_support { Grade::passed_if(is_proof) } else { Grade::Failed })
        });
        grades.min_by_key(|&grade| grade as u8).unwrap_or(Grade::Open)
    }
}
