//! The work that the benchmark times, the same natively and in the browser.

use crate::assessment::{LikelihoodTerm, Opened};
use crate::ensemble::{Ensemble, Recipe, Trials};
use crate::fit::{FitOptions, fit};
use crate::jobs::Jobs;
use crate::model::Model;
use crate::results::assess;

pub const REPLICATES: usize = 20_000;

/// Each method returns a number from its result, by which two machines can be compared.
pub struct Workload {
    opened: Opened,
    trials: Trials,
    ensemble: Ensemble,
}

impl Workload {
    pub fn new(opened: Opened) -> Self {
        let base = fit(&opened.assessment, FitOptions::without_hessian(), &mut |_| {}).values;
        let recipe = Recipe::new(&opened, base, 1);
        Self { trials: Trials::new(recipe.clone()), ensemble: Ensemble::new(recipe), opened }
    }

    pub fn ensemble(&mut self) -> &mut Ensemble {
        &mut self.ensemble
    }

    /// Every estimated parameter moves a little each time, as in a fit, so nothing is cached.
    pub fn gradients(&self, count: usize) -> f64 {
        let assessment = &self.opened.assessment;
        let (mut model, mut values) = (Model::new(assessment), assessment.values());
        (0..count).fold(f64::NAN, |_, _| {
            for (value, parameter) in values.iter_mut().zip(&assessment.parameters) {
                *value += if parameter.estimate { 1e-9 } else { 0.0 };
            }
            model.gradient(&values).0
        })
    }

    pub fn fit(&self) -> f64 {
        fit(&self.opened.assessment, FitOptions::without_hessian(), &mut |_| {}).objective
    }

    pub fn assess(&self) -> f64 {
        assess(&self.opened, FitOptions::default(), &mut |_| {}).objective
    }

    pub fn objective_without_priors(&self) -> f64 {
        let results = assess(&self.opened, FitOptions::without_hessian(), &mut |_| {});
        results.objective - results.term(&LikelihoodTerm::Priors)
    }

    /// Adds trials to the ensemble, dropped ones included. Returns their mean evaluations.
    pub fn trials(&mut self, count: usize) -> f64 {
        let first = self.ensemble.trials().len();
        (first..first + count).for_each(|index| self.ensemble.push(self.trials.run(index)));
        self.ensemble.trials()[first..].iter().map(|trial| trial.evaluations as f64).sum::<f64>()
            / count as f64
    }

    pub fn scenarios(&self) -> usize {
        self.opened.scenarios.as_ref().map_or(0, |table| table.content.list.len())
    }

    /// Draws 20,000 replicates and projects them. Returns the last year's chance of being rebuilt.
    pub fn project(&self, scenario: usize) -> Option<f64> {
        self.project_replicates(scenario, REPLICATES)
    }

    pub fn project_replicates(&self, scenario: usize, count: usize) -> Option<f64> {
        let table = &self.opened.scenarios.as_ref().ok()?.content;
        let replicates = self.ensemble.replicates(usize::MAX, count)?;
        self.ensemble.project(table.list.get(scenario)?, table.years, &replicates)?.p_rebuilt.pop()
    }
}
