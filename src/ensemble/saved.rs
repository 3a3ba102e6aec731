//! An ensemble as a file. See "Saved ensembles" in docs/uncertainty.md.

use super::envelope::{self, SavedError, damaged};
use super::{Dropped, Ensemble, MOST_TRIALS, Recipe, Trial, compact};
use crate::assessment::Uncertainty;
use crate::fit::GRADIENT_TOLERANCE;
use crate::model::Model;
use serde::{Deserialize, Serialize};

const FORMAT: &str = "otolith ensemble";

#[derive(Serialize, Deserialize)]
struct Saved {
    /// As text, which JavaScript too can read whole.
    seed: String,
    parameters: Vec<String>,
    base: Vec<f64>,
    checks: Vec<f64>,
    /// Version 0.1.0 wrote none.
    #[serde(default)]
    drawn_check: Option<f64>,
    uncertainty: Vec<Uncertainty>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    rounded: bool,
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
    let settings = (assessment.parameters.iter())
        .map(|p| if p.estimate { 1.0 + p.lower + 3.0 * p.upper } else { p.value });
    vec![
        Model::new(assessment).objective(&recipe.base),
        by_place(&mut removals.chain(indices).map(|seen| seen.bootstrap_cv)),
        by_place(&mut rows.map(|row| row.fish)),
        by_place(&mut settings.into_iter()),
    ]
}

/// The objective of the first trial's data and inputs, at the base values. It changes with what
/// only a draw brings into play, such as the natural mortality that the ages are rescaled from.
fn drawn_check(recipe: &Recipe) -> Option<f64> {
    let (assessment, _) = recipe.draw(0)?;
    let mut values = recipe.base.clone();
    for (value, parameter) in values.iter_mut().zip(&assessment.parameters) {
        if recipe.uncertainty.iter().any(|row| row.quantities.contains(&parameter.name)) {
            *value = parameter.value;
        }
    }
    Some(Model::new(&assessment).objective(&values)).filter(|objective| objective.is_finite())
}

/// What a file without that check has in its place: its first fit must still be an optimum.
fn is_still_optimal(recipe: &Recipe, trials: &[SavedTrial]) -> bool {
    let Some(index) = trials.iter().position(|trial| trial.dropped.is_none()) else { return true };
    let (Some((assessment, _)), values) = (recipe.draw(index), &trials[index].values) else {
        return false;
    };
    let (log_r0, mut model) = (assessment.recruitment.log_r0, Model::new(&assessment));
    let scale = &assessment.parameters[log_r0];
    let is_free = scale.estimate && scale.lower < values[log_r0] && values[log_r0] < scale.upper;
    !is_free || model.gradient(values).1[log_r0].abs() < 100.0 * GRADIENT_TOLERANCE
}

fn names(recipe: &Recipe) -> Vec<String> {
    recipe.assessment.parameters.iter().map(|parameter| parameter.name.clone()).collect()
}

impl Saved {
    /// The values of the trials that have any.
    fn fitted(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        let kept = self.trials.iter_mut().filter(|trial| trial.dropped.is_none());
        kept.map(|trial| &mut trial.values)
    }

    fn read(bytes: &[u8]) -> Result<Self, SavedError> {
        let parse = |json: &[u8]| envelope::read(json, FORMAT, damaged("it names another format"));
        if !bytes.starts_with(b"PK") {
            return parse(bytes);
        }
        let [json, planes] = compact::read(bytes)?;
        let mut saved: Self = parse(&json)?;
        let rows = compact::rows(&planes, saved.fitted().count(), saved.parameters.len())
            .filter(|rows| rows.iter().flatten().all(|value| value.is_finite()))
            .ok_or(damaged("its values do not match its trials"))?;
        saved.fitted().zip(rows).for_each(|(values, row)| *values = row);
        Ok(saved)
    }
}

impl Ensemble {
    /// Every trial, as JSON.
    pub fn save(&self) -> Vec<u8> {
        envelope::write(FORMAT, &self.saved(usize::MAX))
    }

    /// The first `count` trials, in the form that pages carry. [`Self::open`] reads either.
    pub fn save_compact(&self, count: usize) -> Vec<u8> {
        let mut saved = self.saved(count);
        let rows: Vec<_> = saved.fitted().map(std::mem::take).collect();
        compact::write(&envelope::write(FORMAT, &saved), &rows)
            .expect("writing to memory cannot fail")
    }

    fn saved(&self, count: usize) -> Saved {
        let trials = self.trials.iter().take(count).map(|trial| SavedTrial {
            draws: trial.draws.clone(),
            evaluations: trial.evaluations,
            values: trial.fit.clone().unwrap_or_default(),
            dropped: trial.fit.as_ref().err().copied(),
        });
        Saved {
            seed: self.recipe.seed.to_string(),
            parameters: names(&self.recipe),
            base: self.recipe.base.clone(),
            checks: checks(&self.recipe),
            drawn_check: drawn_check(&self.recipe),
            uncertainty: self.recipe.uncertainty.clone(),
            rounded: self.is_rounded,
            trials: trials.collect(),
        }
    }

    /// Opens a saved ensemble of the recipe's stock. It brings its own seed and base values.
    pub fn open(bytes: &[u8], mut recipe: Recipe) -> Result<Self, SavedError> {
        let saved = Saved::read(bytes)?;
        if saved.parameters != names(&recipe) {
            return Err(SavedError::Foreign("its parameters differ"));
        } else if saved.uncertainty != recipe.uncertainty {
            return Err(SavedError::Foreign("its uncertainty.csv differs"));
        }
        let (width, inputs) = (saved.base.len(), saved.uncertainty.len());
        let mut kept = saved.trials.iter().filter(|trial| trial.dropped.is_none());
        let is_whole = kept.all(|trial| trial.values.len() == width && trial.draws.len() == inputs);
        if !is_whole || width != saved.parameters.len() || saved.trials.len() > MOST_TRIALS {
            return Err(damaged("its lists have the wrong lengths"));
        }
        (recipe.seed, recipe.base) = (saved.seed.parse().map_err(damaged)?, saved.base);
        envelope::compare(&checks(&recipe), &saved.checks, 1e-10)?;
        if let Some(check) = saved.drawn_check {
            envelope::compare(drawn_check(&recipe).as_slice(), &[check], 1e-10)?;
        } else if !saved.rounded && !is_still_optimal(&recipe, &saved.trials) {
            return Err(SavedError::Foreign("its data or settings differ"));
        }
        let mut ensemble = Self { is_rounded: saved.rounded, ..Self::new(recipe) };
        for SavedTrial { draws, evaluations, values, dropped } in saved.trials {
            ensemble.push(Trial { draws, evaluations, fit: dropped.map_or(Ok(values), Err) });
        }
        Ok(ensemble)
    }
}
