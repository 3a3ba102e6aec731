//! Projections from an ensemble, in the shape of `otolith project` and `otolith rebuild`.

use super::{Ensemble, EnsembleSummary};
use crate::assessment::{ChosenDefault, Directive, Read, Scenario, Scenarios, Years};
use crate::projection::rebuilding::{Outcome, Timing};
use crate::projection::{FittedStock, Projection, Proposal, Replicates, project};
use crate::results::Units;
use serde::Serialize;

/// What a set of projections rests on.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Provenance {
    /// The stock's.
    pub name: String,
    /// Of the trials and the replicates.
    pub seed: u64,
    /// How many were run.
    pub trials: usize,
    /// How many of those the replicates are drawn from.
    pub kept: usize,
    /// In each projection.
    pub replicates: usize,
    /// Of SSB and yield.
    pub units: Units,
    /// Those about the ensemble and the scenarios.
    pub warnings: Vec<String>,
    /// What the scenarios' table left unsaid.
    pub defaults: Vec<ChosenDefault>,
}

/// The output of `otolith project`.
#[derive(Clone, Debug, Serialize)]
pub struct Projections {
    /// What they rest on.
    #[serde(flatten)]
    pub provenance: Provenance,
    /// In the table's order.
    pub scenarios: Vec<Projection>,
}

/// The output of `otolith rebuild`.
#[derive(Clone, Debug, Serialize)]
pub struct Rebuilding {
    /// What it rests on.
    #[serde(flatten)]
    pub provenance: Provenance,
    /// How long rebuilding may take.
    #[serde(flatten)]
    pub timing: Timing,
    /// `None`, with no plans, if most replicates never rebuild and no year was asked for.
    pub target_year: Option<i32>,
    /// One for each strategy.
    pub plans: Vec<Outcome>,
}

impl Provenance {
    /// With the ensemble's warnings, and the notes on the scenarios.
    pub fn new(ensemble: &EnsembleSummary, replicates: usize, scenarios: &Read<Scenarios>) -> Self {
        let EnsembleSummary { seed, trials, kept, .. } = *ensemble;
        let notes = scenarios.notes.iter().map(ToString::to_string);
        let warnings = ensemble.warnings.iter().cloned().chain(notes).collect();
        let (name, units) = (ensemble.name.clone(), ensemble.units.clone());
        let defaults = scenarios.defaults.clone();
        Self { name, seed, trials, kept, replicates, units, warnings, defaults }
    }
}

impl Projections {
    /// Adds each scenario's warnings to the provenance's.
    pub fn new(mut provenance: Provenance, scenarios: Vec<Projection>) -> Self {
        for scenario in &scenarios {
            let named = |warning| format!("{}: {warning}", scenario.name);
            provenance.warnings.extend(scenario.warnings().into_iter().map(named));
        }
        Self { provenance, scenarios }
    }
}

impl Ensemble {
    /// Drawn from the members of the first `trials`; `None` if none was kept. Where refitting is
    /// off, all follow the base.
    pub fn replicates(&self, trials: usize, count: usize) -> Option<Replicates<'_>> {
        Replicates::new(&self.stocks(trials), count, self.recipe.seed)
    }

    fn stocks(&self, trials: usize) -> Vec<&FittedStock> {
        let is_stored = self.recipe.assessment.caveats.refitting_off.is_some();
        let members = if is_stored { self.base.iter().collect() } else { self.members(trials) };
        members.into_iter().map(|member| &member.basis).collect()
    }

    /// A proposal under its name, after the interim rows. It meets the same replicates as a scenario.
    pub fn propose(
        &self,
        proposal: &Proposal,
        scenario: (&str, &[Directive], Years),
        trials: usize,
        replicates: usize,
    ) -> Option<Projection> {
        let fits = (&self.base.as_ref()?.basis, &self.stocks(trials)[..]);
        proposal.project(&self.recipe.assessment, scenario, fits, (replicates, self.recipe.seed))
    }

    /// `None` if the base fit has no reference point.
    pub fn project(
        &self,
        scenario: &Scenario,
        years: Years,
        replicates: &Replicates,
    ) -> Option<Projection> {
        let base = &self.base.as_ref()?.basis;
        Some(project(&self.recipe.assessment, scenario, years, base, replicates))
    }
}
