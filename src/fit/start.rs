//! Starting values worked out from the data.
//!
//! For a given R0, each F follows from its removal and each catchability from its index, so the
//! size of the stock can be searched along a line.

use crate::assessment::{Assessment, Parameter, ParameterId, Role};
use crate::model::Model;

/// No fleet starts with a higher F, even if its removals then go untaken.
const HIGHEST_LOG_F: f64 = 0.7;
const MOST_CATCH_ROUNDS: usize = 40;
/// In the logarithm of any removal.
const CATCH_TOLERANCE: f64 = 0.005;
const FIRST_STRIDE: f64 = 0.4;
const FINEST_STRIDE: f64 = 0.04;

/// An objective, and the values that give it.
type Scored = (f64, Vec<f64>);

struct Search<'a> {
    assessment: &'a Assessment,
    model: &'a mut Model,
    may_move: fn(&Parameter) -> bool,
    values: Vec<f64>,
    best: Scored,
}

/// The tables' values, with R0, the Fs and the catchabilities made to fit the data. Where the
/// tables give Fs of their own, as after an earlier fit, those stay if they are better.
pub(super) fn best(assessment: &Assessment, model: &mut Model) -> Vec<f64> {
    let searched = search(assessment, model, |p| p.estimate);
    let is_given = |p: &Parameter| p.role == Role::LogF && p.estimate && p.has_start;
    let has_given = assessment.parameters.iter().any(is_given);
    let given = has_given.then(|| search(assessment, model, |p| p.estimate && !p.has_start));
    given.filter(|given| given.0 < searched.0).unwrap_or(searched).1
}

fn search(assessment: &Assessment, model: &mut Model, may_move: fn(&Parameter) -> bool) -> Scored {
    let (log_r0, values) = (assessment.recruitment.log_r0, assessment.values());
    let (scale, best) = (&assessment.parameters[log_r0], (f64::INFINITY, values.clone()));
    let mut search = Search { assessment, model, may_move, values, best };
    if may_move(scale) && !scale.has_start {
        search.guess_scale(log_r0);
    }
    search.score();
    if may_move(scale) {
        search.walk(log_r0);
    }
    search.best
}

impl Search<'_> {
    fn set(&mut self, id: ParameterId, value: f64) {
        let parameter = &self.assessment.parameters[id];
        if value.is_finite() {
            self.values[id] = value.clamp(parameter.lower, parameter.upper);
        }
    }

    /// The R0 at which the mean F is half of M, were the stock never depleted.
    fn guess_scale(&mut self, log_r0: ParameterId) {
        let mut unfished = self.values.clone();
        self.model.removal_fits().for_each(|fit| unfished[fit.log_scale] = -30.0);
        self.model.predict_removals(&unfished);
        let role = |id: ParameterId| self.assessment.parameters[id].role;
        let estimated = self.model.removal_fits().filter(|fit| role(fit.log_scale) == Role::LogF);
        let needed: f64 = estimated.map(|fit| fit.observed / fit.predicted).sum();
        let mean_f = needed * libm::exp(-30.0) / self.assessment.years.count() as f64;
        let excess = libm::log(mean_f / (self.assessment.life.constant_mortality / 2.0));
        self.set(log_r0, self.values[log_r0] + excess);
    }

    /// Strides up or down while that helps, then halves the stride. Larger stocks are
    /// tried first, because one too small for its removals is a false optimum.
    fn walk(&mut self, log_r0: ParameterId) {
        let mut stride = FIRST_STRIDE;
        while stride > FINEST_STRIDE {
            let before = self.best.0;
            while self.try_stride(log_r0, stride) {}
            if self.best.0 == before {
                while self.try_stride(log_r0, -stride) {}
            }
            stride /= 2.0;
        }
    }

    fn try_stride(&mut self, log_r0: ParameterId, stride: f64) -> bool {
        self.values.copy_from_slice(&self.best.1);
        self.set(log_r0, self.values[log_r0] + stride);
        self.values[log_r0] != self.best.1[log_r0] && self.score()
    }

    /// Matches the Fs and catchabilities to the current R0. Returns whether that is the best yet.
    fn score(&mut self) -> bool {
        self.match_removals();
        self.model.objective(&self.values);
        self.match_indices();
        let objective = self.model.objective(&self.values);
        let is_best = objective < self.best.0 - 0.1;
        if is_best {
            self.best = (objective, self.values.clone());
        }
        is_best
    }

    fn match_removals(&mut self) {
        let may_move = |id: ParameterId| (self.may_move)(&self.assessment.parameters[id]);
        for _ in 0..MOST_CATCH_ROUNDS {
            self.model.predict_removals(&self.values);
            let mut largest_change: f64 = 0.0;
            for fit in self.model.removal_fits().filter(|fit| may_move(fit.log_scale)) {
                let parameter = &self.assessment.parameters[fit.log_scale];
                let log_f = &mut self.values[fit.log_scale];
                let wanted = (*log_f + libm::log(fit.observed / fit.predicted)).min(HIGHEST_LOG_F);
                let allowed = wanted.clamp(parameter.lower, parameter.upper);
                largest_change = largest_change.max((allowed - *log_f).abs());
                *log_f = allowed;
            }
            if largest_change < CATCH_TOLERANCE {
                break;
            }
        }
    }

    /// Each catchability moves by the mean residual of its years.
    fn match_indices(&mut self) {
        let may_move = |id: ParameterId| (self.may_move)(&self.assessment.parameters[id]);
        let mut shifts = std::collections::BTreeMap::<ParameterId, (f64, f64)>::new();
        for fit in self.model.index_fits().filter(|fit| may_move(fit.log_scale)) {
            let (sum, count) = shifts.entry(fit.log_scale).or_default();
            (*sum, *count) = (*sum + libm::log(fit.observed / fit.predicted), *count + 1.0);
        }
        for (id, (sum, count)) in shifts {
            self.set(id, self.values[id] + sum / count);
        }
    }
}
