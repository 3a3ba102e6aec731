//! Iterative reweighting, until each series' normalised residuals have a standard deviation of 1.

use super::refit::{self, starting_at};
use super::{Attempt, Grade, Residuals, Run, RunResult, SeriesWeight, Tally, residuals};
use crate::assessment::{Assessment, LikelihoodTerm};
use crate::fit::FitOptions;
use serde::Serialize;

const MOST_ROUNDS: usize = 30;
/// Of an SDNR from 1.
const TOLERANCE: f64 = 0.01;
/// A series that the model can follow exactly would gain weight without end. This is how far its
/// standard deviations may shrink or grow from those of a weight of 1.
const FACTORS: (f64, f64) = (0.02, 5.0);

/// The scatter of each series, and the fit whose weights match it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Reweighting<'a> {
    /// How far its one job has got.
    pub runs: Tally,
    /// With the weights as given.
    pub series: &'a [Residuals],
    /// `None` when no series can be reweighted.
    pub reweighted: Option<Attempt<'a>>,
}

impl Reweighting<'_> {
    /// The series that scatter more than their weights allow, each with its SDNR.
    pub fn overweight(&self) -> impl Iterator<Item = (&Residuals, f64)> {
        let judged = self.series.iter().filter_map(|series| Some((series, series.judged_sdnr()?)));
        judged.filter(|(series, sdnr)| *sdnr > series.highest_sdnr())
    }

    /// An overweight series calls for care, and so does another status. Both together fail.
    pub fn grade(&self, base: &Run) -> Grade {
        let agrees = self.reweighted.and_then(|attempt| attempt.run()?.agrees_with(base));
        match (self.overweight().next(), agrees) {
            _ if self.series.iter().all(|series| series.judged_sdnr().is_none()) => Grade::Open,
            (Some(_), Some(false)) => Grade::Failed,
            (Some(_), _) | (_, Some(false)) => Grade::Caution,
            _ => Grade::Passed,
        }
    }
}

/// Reweights the `chosen` series, or all if none is, from the optimum at `values`. The run is
/// that of the last weights, which it lists; its notes say if they did not settle.
pub(super) fn run(assessment: &Assessment, values: &[f64], chosen: &[String]) -> RunResult {
    let (mut current, mut estimates, mut rounds) = (assessment.clone(), values.to_vec(), 0);
    let is_chosen = |one: &Residuals| chosen.is_empty() || chosen.contains(&one.series);
    let stays = |one: &Residuals| is_near_one(one) || next_weight(one) == one.weight;
    let (series, is_settled) = loop {
        let mut series = residuals(&current, &estimates);
        series.retain(|one| one.keeps_weight.is_none() && is_chosen(one));
        let is_settled = series.iter().all(stays);
        if is_settled || rounds == MOST_ROUNDS {
            break (series, is_settled);
        }
        for one in &series {
            let LikelihoodTerm::Series(data, id) = &one.term else { continue };
            let fleet = current.fleets.iter_mut().find(|fleet| fleet.id == *id);
            if let Some(weighting) = fleet.and_then(|fleet| fleet.weighting_mut(*data)) {
                weighting.weight = next_weight(one);
            }
        }
        let fit = refit::once(&starting_at(&current, &estimates), FitOptions::without_hessian())?;
        (estimates, rounds) = (fit.values, rounds + 1);
    };
    let last = refit::once(&starting_at(&current, &estimates), FitOptions::default())?;
    let mut run = refit::estimates(&current, &last, (assessment, values))?;
    if series.is_empty() {
        run.notes.push("no series can be reweighted".to_owned());
    } else if !is_settled {
        run.notes.push(format!("the weights had not settled after {MOST_ROUNDS} rounds"));
    } else {
        let limited = series.iter().filter(|one| !is_near_one(one)).map(|one| &one.series);
        run.notes.extend(limited.map(|name| format!("the weight of {name} is at its limit")));
    }
    for Residuals { series, weight, sdnr, .. } in series {
        run.weights.extend(sdnr.map(|sdnr| SeriesWeight { series, weight, sdnr }));
    }
    Ok(run)
}

fn is_near_one(series: &Residuals) -> bool {
    series.sdnr.is_none_or(|sdnr| (sdnr - 1.0).abs() < TOLERANCE)
}

/// An index's weight divides its CVs, and that of samples multiplies their size. It has four
/// digits, so that tables which hold it give this very fit.
fn next_weight(series: &Residuals) -> f64 {
    let power = if series.is_index() { 1 } else { 2 };
    let wanted = series.weight / series.sdnr.unwrap_or(1.0).powi(power);
    let allowed = wanted.clamp(FACTORS.0.powi(power), FACTORS.1.powi(power));
    format!("{allowed:.3e}").parse().unwrap_or(allowed)
}
