//! Fitting under other assumptions, from the base fit's optimum and curvature.
//!
//! Every such fit starts from the base, so none depends on what was asked before it.

use super::error::{Result, StudyError};
use crate::assessment::{Assessment, Opened, ParameterId};
use crate::fit::{Fit, FitOptions, Refit, Refitter, estimated_parameters, fit};
use std::cell::RefCell;

const MOST_REFITTERS: usize = 8;

/// The fit without assumptions.
pub(crate) struct WarmStart {
    pub opened: Opened,
    pub values: Vec<f64>,
    /// One for each set of estimated parameters lately met, since making one costs a Hessian.
    refitters: RefCell<Vec<(Vec<ParameterId>, Refitter)>>,
}

impl WarmStart {
    pub fn new(opened: Opened, values: Vec<f64>) -> Self {
        Self { opened, values, refitters: RefCell::default() }
    }

    /// The optimum, without the Hessian that would confirm it; `None` if it was not found.
    pub fn optimum(&self, changed: &Assessment) -> Result<Option<Vec<f64>>> {
        let (estimated, known) = (estimated_parameters(changed), &mut self.refitters.borrow_mut());
        let entry = match known.iter().position(|(ids, _)| *ids == estimated) {
            Some(position) => known.remove(position),
            None => {
                let mut template = self.opened.assessment.clone();
                for (id, parameter) in template.parameters.iter_mut().enumerate() {
                    parameter.estimate = estimated.binary_search(&id).is_ok();
                }
                (estimated, Refitter::new(&template, &self.values))
            }
        };
        let refit = entry.1.refit(changed).0;
        known.insert(0, entry);
        known.truncate(MOST_REFITTERS);
        match refit {
            Refit::Converged(values) => Ok(Some(values)),
            Refit::NotConverged => Ok(None),
            Refit::R0AtBound => Err(StudyError::BeyondBounds),
        }
    }

    /// The whole fit, with its standard errors.
    pub fn fit(&self, changed: &Assessment) -> Result<Fit> {
        let (optimum, mut started) = (self.optimum(changed)?, changed.clone());
        for (parameter, value) in started.parameters.iter_mut().zip(optimum.into_iter().flatten()) {
            if parameter.estimate {
                (parameter.value, parameter.has_start) = (value, true);
            }
        }
        Ok(fit(&started, FitOptions::default(), &mut |_| {}))
    }
}
