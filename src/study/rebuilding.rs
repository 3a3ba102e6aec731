//! The rebuilding analysis of a study.

use super::error::{Result, StudyError};
use super::fitted::Study;
use super::forecast::Grounds;
use super::management::Sampling;
use crate::assessment::Variation;
use crate::ensemble::Rebuilding;
use crate::projection::Replicates;
use crate::projection::rebuilding::{
    Analysis, LONGEST_WAIT, Options, Strategy, TMaxMethod, Timing,
};

impl Study {
    /// The start and the variation that a rebuilding analysis takes unless it is told otherwise.
    /// The years are checked here, before any refits are spent.
    pub fn rebuilding_options(
        &self,
        start_year: Option<i32>,
        target_year: Option<i32>,
        variation: Option<Variation>,
    ) -> Result<Options> {
        let (study, (_, scenarios)) = (self.catch_age()?, self.catch_age()?.start()?);
        let usual = Options::usual(&study.opened.assessment, scenarios);
        let since = self.since()?;
        let start_year = start_year.unwrap_or(since.first_open(usual.start_year));
        let start_year =
            within_reach("start", start_year, since.first_open(scenarios.years.first))?;
        target_year.map(|year| within_reach("target", year, start_year + 1)).transpose()?;
        Ok(Options { start_year, variation: variation.unwrap_or(usual.variation) })
    }

    /// How long rebuilding takes without fishing, and how long it may take by each method.
    pub fn time_to_rebuild(&self, options: Options, sampling: Sampling) -> Result<Timing> {
        self.analysed(options, sampling, |analysis| analysis.timing())
    }

    /// The time to rebuild, and each replicate's constant F and constant catch that just rebuild
    /// it by the target year, which is by default the start plus T_max by `method`.
    pub fn rebuilding(
        &self,
        options: Options,
        (target_year, method): (Option<i32>, TMaxMethod),
        sampling: Sampling,
    ) -> Result<Rebuilding> {
        let within = |year| within_reach("target", year, options.start_year + 1);
        let asked = target_year.map(within).transpose()?;
        let provenance = self.provenance(sampling)?;
        self.analysed(options, sampling, |analysis| {
            let timing = analysis.timing().by(method);
            let target_year =
                asked.or(timing.t_max.map(|years| options.start_year + years.min(LONGEST_WAIT)));
            let plans = target_year.into_iter().flat_map(|year| {
                Strategy::ALL.map(|strategy| {
                    let solve = |replicate| analysis.solve(strategy, year, replicate);
                    let solved = crate::jobs::all(&solve, sampling.replicates, sampling.threads);
                    analysis.outcome(strategy, year, &solved)
                })
            });
            Rebuilding { provenance, plans: plans.collect(), timing, target_year }
        })
    }

    fn analysed<T>(
        &self,
        options: Options,
        sampling: Sampling,
        work: impl FnOnce(&Analysis) -> T,
    ) -> Result<T> {
        let (study, (base, scenarios)) = (self.catch_age()?, self.catch_age()?.start()?);
        let (members, since) = (study.members(sampling.trials, 1)?, study.rescaled(&self.since()?));
        if members.1 == Grounds::FitAlone {
            return Err(StudyError::TooFewRefits);
        }
        within_reach("start", options.start_year, since.first_open(scenarios.years.first))?;
        let outset = study.outset(&since, scenarios.years.last)?;
        let drawn = study.draws(outset, &members, sampling.replicates)?;
        let replicates = Replicates::drawn(&drawn.0.used(&members.0), &drawn.0);
        Ok(work(&Analysis::after(outset, options, base, &replicates)))
    }
}

fn within_reach(role: &'static str, year: i32, first: i32) -> Result<i32> {
    let last = first + LONGEST_WAIT;
    let refusal = StudyError::Year { role, year, first, last };
    (first..=last).contains(&year).then_some(year).ok_or(refusal)
}
