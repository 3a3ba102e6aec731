//! The trials so far, and which of them are kept.

use super::{Dropped, Member, Recipe, Trial, compact};

/// The most trials in one ensemble.
pub const MOST_TRIALS: usize = 100_000;

/// The trials from 0 up, however many there are so far.
#[derive(Clone, Debug)]
pub struct Ensemble {
    pub(super) recipe: Recipe,
    pub(super) base: Option<Member>,
    pub(super) trials: Vec<Trial>,
    /// For each trial, what follows from it or why it was dropped.
    pub(super) outcomes: Vec<Result<Member, Dropped>>,
    /// Whether each trial's values are rounded as it is taken up.
    pub(super) is_rounded: bool,
}

impl Ensemble {
    /// One with no trials yet.
    pub fn new(recipe: Recipe) -> Self {
        let base = Member::new(&recipe.assessment, &recipe.base);
        Self { recipe, base, trials: Vec::new(), outcomes: Vec::new(), is_rounded: false }
    }

    /// One whose trials keep about four decimals, so that its compact file is a quarter the size.
    pub fn rounded(recipe: Recipe) -> Self {
        Self { is_rounded: true, ..Self::new(recipe) }
    }

    /// The same, with no trials and this seed.
    pub fn restarted(&self, seed: u64) -> Self {
        Self { is_rounded: self.is_rounded, ..Self::new(Recipe { seed, ..self.recipe.clone() }) }
    }

    /// What its trials are of.
    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// The base fit; `None` if it has no reference point.
    pub fn base(&self) -> Option<&Member> {
        self.base.as_ref()
    }

    /// In order, dropped ones included.
    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// Takes up the next trial.
    pub fn push(&mut self, mut trial: Trial) {
        if let Some(values) = trial.fit.as_mut().ok().filter(|_| self.is_rounded) {
            compact::round(&self.recipe.assessment, values);
        }
        self.outcomes.push(self.judge(&trial));
        self.trials.push(trial);
    }

    /// The members that were kept of the first `count` trials.
    pub fn members(&self, count: usize) -> Vec<&Member> {
        self.trimmed(count).0.into_iter().map(|(_, member)| member).collect()
    }

    fn judge(&self, trial: &Trial) -> Result<Member, Dropped> {
        let values = trial.fit.as_ref().map_err(|&reason| reason)?;
        let drawn = self.recipe.with_draws(self.recipe.assessment.clone(), &trial.draws);
        let assessment = drawn.ok_or(Dropped::Failed)?;
        let is_at_bound = |id: usize| {
            let parameter = &assessment.parameters[id];
            parameter.estimate && (values[id] <= parameter.lower || values[id] >= parameter.upper)
        };
        let is_strict = assessment.trimming.iter().any(|rule| self.is_steepness_bound(rule));
        if is_at_bound(assessment.recruitment.log_r0) {
            return Err(Dropped::R0AtBound);
        } else if is_strict && assessment.recruitment.steepness.is_some_and(is_at_bound) {
            return Err(Dropped::SteepnessAtBound);
        }
        // Ratios to MSY and to a proxy must not be pooled.
        let point = self.base.as_ref().map(|base| base.reference.point);
        let member =
            Member::new(&assessment, values).filter(|member| Some(member.reference.point) == point);
        member.ok_or(Dropped::NoReferencePoint)
    }

    /// Runs trials on threads until there are `count`, or until `report` says to stop.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn extend(
        &mut self,
        count: usize,
        threads: usize,
        mut report: impl FnMut(&Self) -> std::ops::ControlFlow<()>,
    ) {
        if self.trials.len() < count {
            let trials = super::Trials::new(self.recipe.clone());
            crate::jobs::run(&trials, self.trials.len()..count, threads, |trial| {
                self.push(trial.unwrap_or(Trial::FAILED));
                report(self)
            });
        }
    }
}
