//! An ensemble as a file. See "Saved ensembles" in docs/uncertainty.md.

use super::{Dropped, Ensemble, MOST_TRIALS, Recipe, Trial};
use crate::assessment::Uncertainty;
use crate::model::Model;
use serde::{Deserialize, Serialize};

const FORMAT: &str = "otolith ensemble";
const VERSION: u32 = 1;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum SavedError {
    #[error("this is not a saved ensemble, or it is damaged ({0})")]
    Damaged(String),
    #[error("this ensemble is in version {0} of the format, from a newer Otolith")]
    Newer(u32),
    #[error("this ensemble was run on other tables: {0}")]
    Foreign(&'static str),
}

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    format: String,
    version: u32,
    /// As text, which JavaScript too can read whole.
    seed: String,
    parameters: Vec<String>,
    base: Vec<f64>,
    checks: Vec<f64>,
    uncertainty: Vec<Uncertainty>,
    trials: Vec<SavedTrial>,
}

#[derive(Serialize, Deserialize)]
struct SavedTrial {
    draws: Vec<f64>,
    evaluations: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    values: Vec<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    dropped: Option<Dropped>,
}

/// Numbers that change with whatever would change a trial: the objective at the base values, and
/// sums over the bootstrap's sizes and the parameters' settings. Unlike a hash of the files, they
/// do not mind how the tables were saved, nor a new scenario.
fn checks(recipe: &Recipe) -> Vec<f64> {
    let assessment = &recipe.assessment;
    let by_place = |values: &mut dyn Iterator<Item = f64>| {
        values.enumerate().map(|(place, value)| value * (place + 1) as f64).sum()
    };
    let fleets = || assessment.fleets.iter();
    let removals = fleets().flat_map(|fleet| fleet.fished_years().map(|removal| &removal.observed));
    let indices = fleets().flat_map(|fleet| fleet.index.iter().flat_map(|index| &index.years));
    let rows = fleets().flat_map(|fleet| &fleet.compositions).flat_map(|series| &series.rows);
    let settings = assessment
        .parameters
        .iter()
        .map(|p| if p.estimate { 1.0 + p.lower + 3.0 * p.upper } else { p.value });
    vec![
        Model::new(assessment).objective(&recipe.base),
        by_place(&mut removals.chain(indices).map(|seen| seen.bootstrap_cv)),
        by_place(&mut rows.map(|row| row.fish)),
        by_place(&mut settings.into_iter()),
    ]
}

impl Ensemble {
    pub fn save(&self) -> Vec<u8> {
        let trials = self.trials.iter().map(|trial| SavedTrial {
            draws: trial.draws.clone(),
            evaluations: trial.evaluations,
            values: trial.fit.clone().unwrap_or_default(),
            dropped: trial.fit.as_ref().err().copied(),
        });
        let saved = Saved {
            format: FORMAT.to_owned(),
            version: VERSION,
            seed: self.recipe.seed.to_string(),
            parameters: self
                .recipe
                .assessment
                .parameters
                .iter()
                .map(|parameter| parameter.name.clone())
                .collect(),
            base: self.recipe.base.clone(),
            checks: checks(&self.recipe),
            uncertainty: self.recipe.uncertainty.clone(),
            trials: trials.collect(),
        };
        serde_json::to_vec(&saved).expect("it has only text keys")
    }

    /// Opens a saved ensemble of the recipe's stock. It brings its own seed and base values.
    pub fn open(bytes: &[u8], mut recipe: Recipe) -> Result<Self, SavedError> {
        let damaged = |cause: &dyn ToString| SavedError::Damaged(cause.to_string());
        let heading: Heading = serde_json::from_slice(bytes).map_err(|error| damaged(&error))?;
        if heading.format != FORMAT {
            return Err(damaged(&"it names another format"));
        } else if heading.version > VERSION {
            return Err(SavedError::Newer(heading.version));
        }
        let saved: Saved = serde_json::from_slice(bytes).map_err(|error| damaged(&error))?;
        if !saved.parameters.iter().eq(recipe
            .assessment
            .parameters
            .iter()
            .map(|parameter| &parameter.name))
        {
            return Err(SavedError::Foreign("its parameters differ"));
        } else if saved.uncertainty != recipe.uncertainty {
            return Err(SavedError::Foreign("its uncertainty.csv differs"));
        }
        let is_whole = |trial: &SavedTrial| {
            trial.dropped.is_some()
                || (trial.values.len(), trial.draws.len())
                    == (saved.base.len(), saved.uncertainty.len())
        };
        if saved.base.len() != saved.parameters.len()
            || saved.trials.len() > MOST_TRIALS
            || !saved.trials.iter().all(is_whole)
        {
            return Err(damaged(&"its lists have the wrong lengths"));
        }
        (recipe.seed, recipe.base) =
            (saved.seed.parse().map_err(|error| damaged(&error))?, saved.base);
        let own = checks(&recipe);
        if own.len() != saved.checks.len()
            || !own
                .iter()
                .zip(&saved.checks)
                .all(|(own, theirs)| (own - theirs).abs() <= 1e-10 * own.abs())
        {
            return Err(SavedError::Foreign("its data or settings differ"));
        }
        let mut ensemble = Self::new(recipe);
        for SavedTrial { draws, evaluations, values, dropped } in saved.trials {
            ensemble.push(Trial { draws, evaluations, fit: dropped.map_or(Ok(values), Err) });
        }
        Ok(ensemble)
    }
}
