//! Whether BAM's estimates are the inferred model's best fit, which tests what its stored terms
//! cannot: the priors, the bounds, and which parameters were estimated or shared.

use super::draft::Draft;
use super::proof::{f_gaps, ssb_gaps};
use super::run::Run;
use crate::assessment::{Assessment, ParameterId};
use crate::fit::{FitOptions, estimated_parameters, fit};
use crate::formats::proof::{Optimum, Standing};
use crate::model::Model;

/// BAM's own fits end with gradients up to about this.
const FLAT: f64 = 0.02;
/// As a share of a parameter: what rounding it and its neighbours to seven digits amounts to.
const ROUNDING_STEP: f64 = 2e-6;
/// Of a prior's pull. The data of a parameter that the prior really held would pull back in full.
const LEFT_BY_DATA: f64 = 0.05;

/// The estimated parameters that the objective pulls away from BAM's values.
pub fn pulled(assessment: &Assessment) -> Vec<ParameterId> {
    let (mut model, values) = (Model::new(assessment), assessment.values());
    let gradient = model.gradient(&values).1.to_vec();
    let is_pulled = |&id: &ParameterId| {
        let (parameter, slope) = (&assessment.parameters[id], gradient[id]);
        let mut moved = values.clone();
        moved[id] -= (ROUNDING_STEP * values[id].abs().max(1.0)).copysign(slope);
        let is_free = (parameter.lower..=parameter.upper).contains(&moved[id]);
        !slope.is_finite()
            || (slope.abs() > FLAT && is_free && model.gradient(&moved).1[id] * slope > 0.0)
    };
    estimated_parameters(assessment).into_iter().filter(is_pulled).collect()
}

impl Draft {
    /// BAM's input may state a prior that its program never applies. Returns whether any was such.
    pub fn drop_idle_priors(&mut self, assessment: &Assessment) -> bool {
        let mut without = assessment.clone();
        without.parameters.iter_mut().for_each(|parameter| parameter.prior = None);
        let (count, by_data) = (self.findings.len(), pulled(&without));
        let [slopes, of_data] = [assessment, &without]
            .map(|stock| Model::new(stock).gradient(&stock.values()).1.to_vec());
        let is_slight = |id: ParameterId| of_data[id].abs() < LEFT_BY_DATA * slopes[id].abs();
        for id in
            pulled(assessment).into_iter().filter(|&id| !by_data.contains(&id) || is_slight(id))
        {
            let name = &assessment.parameters[id].name;
            if let Some(estimate) = self.parameters.get_mut(name) {
                estimate.prior = None;
                let text = "The file states one, but BAM's estimate is the best fit without it. It is left out.";
                self.find(Standing::Unusual, format!("The prior of {name}"), text);
            }
        }
        self.findings.len() > count
    }
}

pub fn test(run: &Run, assessment: &Assessment) -> Optimum {
    if pulled(assessment).is_empty() {
        return Optimum::Same;
    }
    let refit = fit(assessment, FitOptions::without_hessian(), &mut |_| {});
    let mut model = Model::new(assessment);
    model.predict_removals(&refit.values);
    let gaps = ssb_gaps(run, model.state()).chain(f_gaps(run, model.state()));
    let moved = Optimum::Moved(gaps.fold(0.0, f64::max).min(1.0));
    if refit.converged() { moved } else { Optimum::NotFound }
}
