//! The retrospective: how the last year's estimates change as years are added.

use super::{Attempt, Grade, Run, RunResult, RunSeries, Tally, hindcast, peeled, refit};
use crate::assessment::Assessment;
use serde::Serialize;

/// From this M on, a fish counts as short-lived.
const SHORT_LIVED: f64 = 0.4;

/// The fits without the last years, beside the full fit.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Retrospective<'a> {
    /// How far its jobs have got.
    pub runs: Tally,
    /// Without one year, then two, and so on.
    pub peels: Vec<Peel<'a>>,
    /// Over the peels that converged.
    pub mohn_rho: MohnRho,
    /// Short-lived fish are allowed a larger rho.
    #[serde(skip)]
    pub is_short_lived: bool,
}

/// One fit without the last years.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Peel<'a> {
    /// The last year of its data.
    pub last_year: i32,
    /// Its fit.
    #[serde(flatten)]
    pub attempt: Attempt<'a>,
    /// Of this peel alone: the change in its last year, against the full fit.
    #[serde(skip)]
    pub change: MohnRho,
}

/// [`mohn_rho`] of three series.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct MohnRho {
    /// Of spawning stock.
    pub ssb: Option<f64>,
    /// Of F.
    pub f: Option<f64>,
    /// Of recruits.
    pub recruits: Option<f64>,
}

/// What the peels show, with the rhos that show it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pattern {
    /// Both are within the limits; this is spawning stock's.
    Absent(f64),
    /// Spawning stock's, which comes first, is within them, but F's is not.
    InFishing(f64, f64),
    /// Spawning stock's is outside them.
    InStock(f64),
}

/// The first job, whose `number` is 0, removes one year.
pub(super) fn run(assessment: &Assessment, base: &[f64], number: usize) -> RunResult {
    let peeled = peeled(assessment, number + 1)?;
    let fit = refit::thoroughly(&peeled, base)?;
    let mut run = refit::estimates(&peeled, &fit, (assessment, base))?;
    run.predictions = hindcast::predict(assessment, number + 1, &fit.values);
    Ok(run)
}

/// The mean of `peel/base − 1`, each in its peel's last year. All the series start in the same
/// year. A year in which the base is 0, as F is in a closed fishery, has no ratio and is left out.
pub fn mohn_rho<'a>(base: &[f64], peels: impl IntoIterator<Item = &'a [f64]>) -> Option<f64> {
    let change = |peel: &[f64]| Some(peel.last()? / base.get(peel.len() - 1)? - 1.0);
    let changes = Vec::from_iter(peels.into_iter().filter_map(change).filter(|it| it.is_finite()));
    (!changes.is_empty()).then(|| changes.iter().sum::<f64>() / changes.len() as f64)
}

impl MohnRho {
    fn of(base: &Run, peels: &[Attempt]) -> Self {
        let rho = |column: fn(&RunSeries) -> &[f64]| {
            let runs = peels.iter().filter_map(|attempt| attempt.run());
            mohn_rho(column(&base.series), runs.map(|run| column(&run.series)))
        };
        Self { ssb: rho(|by| &by.ssb), f: rho(|by| &by.f), recruits: rho(|by| &by.recruits) }
    }
}

impl<'a> Retrospective<'a> {
    pub(super) fn new(assessment: &Assessment, base: &Run, attempts: &[Attempt<'a>]) -> Self {
        let peels = attempts.iter().zip(1..).map(|(&attempt, years)| Peel {
            last_year: assessment.years.last - years,
            attempt,
            change: MohnRho::of(base, &[attempt]),
        });
        let (runs, mohn_rho) = (Tally::of(attempts), MohnRho::of(base, attempts));
        let is_short_lived = assessment.life.constant_mortality >= SHORT_LIVED;
        Self { runs, peels: peels.collect(), mohn_rho, is_short_lived }
    }

    /// The lowest and the highest rho of no concern (Hurtado-Ferro et al. 2015).
    pub fn limits(&self) -> [f64; 2] {
        if self.is_short_lived { [-0.22, 0.30] } else { [-0.15, 0.20] }
    }

    fn outside(&self, rho: Option<f64>) -> Option<f64> {
        rho.filter(|rho| !(self.limits()[0]..=self.limits()[1]).contains(rho))
    }

    /// `None` without a peel.
    pub fn pattern(&self) -> Option<Pattern> {
        let MohnRho { ssb, f, .. } = self.mohn_rho;
        Some(match (self.outside(ssb), self.outside(f)) {
            (Some(ssb), _) => Pattern::InStock(ssb),
            (None, Some(f)) => Pattern::InFishing(ssb?, f),
            (None, None) => Pattern::Absent(ssb?),
        })
    }

    /// The recruits' rho, if it is outside the limits. The newest year class is always uncertain,
    /// so it does not bear on the grade; but projections start from it.
    pub fn large_recruit_rho(&self) -> Option<f64> {
        self.outside(self.mohn_rho.recruits)
    }

    /// A pattern in spawning stock fails, and one in F alone calls for care.
    pub fn grade(&self) -> Grade {
        self.pattern().map_or(Grade::Open, |pattern| match pattern {
            Pattern::Absent(_) => Grade::Passed,
            Pattern::InFishing(..) => Grade::Caution,
            Pattern::InStock(_) => Grade::Failed,
        })
    }
}
