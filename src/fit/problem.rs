//! The model as a function of the parameters that are free at the moment.

use super::{Progress, Stage};
use crate::assessment::{Assessment, ParameterId};
use crate::model::Model;
use crate::optimize::{Bounds, Objective, Sample};

pub(super) struct Problem<'a> {
    pub assessment: &'a Assessment,
    pub model: Model,
    /// Every parameter. The free ones hold the last point evaluated, until [`Self::keep`].
    pub values: Vec<f64>,
    pub free: Vec<ParameterId>,
    pub bounds: Vec<Bounds>,
    /// Of the gradient.
    pub tolerance: f64,
    pub progress: Progress,
    report: Option<&'a mut dyn FnMut(&Progress)>,
}

impl<'a> Problem<'a> {
    pub fn new(assessment: &'a Assessment, report: Option<&'a mut dyn FnMut(&Progress)>) -> Self {
        Self {
            assessment,
            model: Model::new(assessment),
            values: assessment.values(),
            free: Vec::new(),
            bounds: Vec::new(),
            tolerance: super::GRADIENT_TOLERANCE,
            progress: Progress::default(),
            report,
        }
    }

    pub fn enter(&mut self, stage: Stage) {
        self.progress.stage = stage;
        self.report.iter_mut().for_each(|report| report(&self.progress));
    }

    /// Frees these parameters alone, and evaluates the objective where they stand.
    pub fn release(&mut self, free: Vec<ParameterId>) -> Sample {
        let parameters = free.iter().map(|&id| &self.assessment.parameters[id]);
        self.bounds = parameters.map(|p| Bounds { lower: p.lower, upper: p.upper }).collect();
        let point: Vec<f64> = free.iter().map(|&id| self.values[id]).collect();
        self.free = free;
        Sample::new(self, &point)
    }

    pub fn keep(&mut self, point: &[f64]) {
        self.free.iter().zip(point).for_each(|(&id, &value)| self.values[id] = value);
    }
}

impl Objective for Problem<'_> {
    fn evaluate(&mut self, point: &[f64], gradient: &mut [f64]) -> f64 {
        self.keep(point);
        let (value, slopes) = self.model.gradient(&self.values);
        gradient.iter_mut().zip(&self.free).for_each(|(slope, &id)| *slope = slopes[id]);
        self.progress.evaluations += 1;
        if self.progress.evaluations.is_multiple_of(100) {
            self.report.iter_mut().for_each(|report| report(&self.progress));
        }
        value
    }
}
