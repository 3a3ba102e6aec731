//! Leaving out the trials that a stock's own rules reject.

use super::{Ensemble, Member, Trial};
use crate::assessment::{Limits, TrialQuantity, TrialResult, Trim};
use crate::math::quantiles;
use serde::Serialize;

/// The trials that one row of `trimming.csv` left out, and no earlier row.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Trimmed {
    /// Follows a count of trials, as "had steepness at or above 0.99".
    pub rule: String,
    /// How many.
    pub trials: usize,
}

pub(super) type Kept<'a> = Vec<(&'a Trial, &'a Member)>;

impl Ensemble {
    /// Those of the first `count` trials that the statistics are of, and what each rule left out.
    pub(super) fn trimmed(&self, count: usize) -> (Kept<'_>, Vec<Trimmed>) {
        let outcomes = self.trials.iter().zip(&self.outcomes).take(count);
        let mut kept: Kept =
            outcomes.filter_map(|(trial, outcome)| Some((trial, outcome.as_ref().ok()?))).collect();
        let rules = self.recipe.assessment.trimming.iter();
        let (ranked, fixed): (Vec<&Trim>, Vec<&Trim>) = rules
            .filter(|rule| !self.is_steepness_bound(rule))
            .partition(|rule| matches!(rule.limits, Limits::Percentiles(_)));
        let mut trimmed = Vec::new();
        for rules in [fixed, ranked] {
            // Every percentile is of the same trials, so that the rows' order changes nothing.
            let tests = Vec::from_iter(rules.iter().map(|rule| self.test(rule, &kept)));
            for (rule, passes) in rules.iter().zip(tests) {
                let before = kept.len();
                kept.retain(|&(trial, member)| {
                    self.value_of(&rule.quantity, trial, member).is_none_or(&passes)
                });
                trimmed.push(Trimmed { rule: self.breach(rule), trials: before - kept.len() });
            }
        }
        (kept, trimmed)
    }

    /// The one rule that has a reason of its own among the dropped trials.
    pub(super) fn is_steepness_bound(&self, rule: &Trim) -> bool {
        let steepness = self.recipe.assessment.recruitment.steepness.map(TrialQuantity::Parameter);
        rule.limits == Limits::Bounds && steepness.as_ref() == Some(&rule.quantity)
    }

    fn test(&self, rule: &Trim, among: &Kept) -> impl Fn(f64) -> bool + use<> {
        let [low, high] = match (rule.limits, &rule.quantity) {
            (Limits::Values(ends), _) => ends,
            (Limits::Bounds, &TrialQuantity::Parameter(id)) => {
                let parameter = &self.recipe.assessment.parameters[id];
                [parameter.lower, parameter.upper]
            }
            (Limits::Bounds, _) => [f64::NEG_INFINITY, f64::INFINITY],
            (Limits::Percentiles(ends), quantity) => {
                let values = among.iter().filter_map(|(of, fit)| self.value_of(quantity, of, fit));
                let shares = ends.map(|percent| percent / 100.0);
                let [low, high] = quantiles(&mut values.collect::<Vec<_>>(), shares);
                [low.next_down(), high.next_up()]
            }
        };
        move |value| low < value && value < high
    }

    /// `None` for what no longer varies, as when an assumption has fixed it.
    fn value_of(&self, quantity: &TrialQuantity, trial: &Trial, member: &Member) -> Option<f64> {
        let (assessment, values) = (&self.recipe.assessment, trial.fit.as_ref().ok()?);
        Some(match quantity {
            TrialQuantity::Drawn(name) => {
                let mut rows = self.recipe.uncertainty.iter();
                trial.draws[rows.position(|row| row.quantities.contains(name))?]
            }
            &TrialQuantity::Parameter(id) => {
                assessment.parameters[id].estimate.then_some(values[id])?
            }
            TrialQuantity::Result(result) => match result {
                TrialResult::R0 => libm::exp(values[assessment.recruitment.log_r0]),
                TrialResult::FReference => member.reference.level.f,
                TrialResult::SsbReference => member.reference.level.ssb,
                TrialResult::YieldReference => member.reference.level.landings,
                TrialResult::SsbRatio => member.status.ssb_ratio,
                TrialResult::FRatio => member.status.f_ratio,
            },
        })
    }

    fn breach(&self, rule: &Trim) -> String {
        let assessment = &self.recipe.assessment;
        let name = match &rule.quantity {
            TrialQuantity::Drawn(name) => assessment.describe(name),
            &TrialQuantity::Parameter(id) => assessment.describe(&assessment.parameters[id].name),
            TrialQuantity::Result(result) => result.description().to_owned(),
        };
        match rule.limits {
            Limits::Bounds => format!("had {name} at a bound"),
            Limits::Values([f64::NEG_INFINITY, high]) => format!("had {name} at or above {high}"),
            Limits::Values([low, f64::INFINITY]) => format!("had {name} at or below {low}"),
            Limits::Values([low, high]) => format!("had {name} outside {low} to {high}"),
            Limits::Percentiles([low, high]) => {
                format!("had {name} outside percentiles {low} to {high}")
            }
        }
    }
}
