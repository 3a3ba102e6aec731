//! The parameters of a selectivity curve, with starting values read off its samples.

use super::builder::Builder;
use super::selectivity::BlockRow;
use super::spec::Spec;
use crate::assessment::{
    AgeOverride, CompositionBins, CompositionRow, CurveForm, CurveRange, Domain, LifeHistory,
    ParameterId, Role, Selectivity, SelectivityCurve, SelectivityForm,
};
use crate::math::largest;

/// The sampled fish of one curve, summed by age.
pub struct CurveHint(Vec<f64>);

/// Where a curve rises and peaks, in years of age.
pub struct Starts {
    pub a50: f64,
    pub peak: f64,
    pub is_sampled: bool,
    pub reason: &'static str,
}

impl CurveHint {
    pub fn new(life: &LifeHistory) -> Self {
        Self(vec![0.0; life.age_count()])
    }

    /// A length counts toward the youngest age that is, on average, about as long.
    pub fn add(&mut self, bins: &CompositionBins, row: &CompositionRow, builder: &Builder) {
        let oldest = self.0.len() - 1;
        for (bin, share) in row.proportions.iter().enumerate() {
            let age = match bins {
                CompositionBins::Ages { first, .. } => Some(first + bin),
                CompositionBins::Lengths { midpoints, growth } => {
                    let upper_length =
                        |age: i32| builder.length_at_age(*growth, f64::from(age) + 0.5);
                    builder.life.ages().position(|age| upper_length(age) >= midpoints[bin])
                }
            };
            // The last bin is open, so it says nothing of where the curve peaks.
            if bin + 1 < row.proportions.len() {
                self.0[age.unwrap_or(oldest).min(oldest)] += row.sample_size * share;
            }
        }
    }

    pub fn starts(&self, life: &LifeHistory, is_discards: bool) -> Starts {
        let age = |position: usize| f64::from(life.first_age) + position as f64;
        let (mode, most) = largest(&self.0);
        if most > 0.0 {
            let rising = self.0.iter().position(|&fish| fish >= most / 2.0).unwrap_or(mode);
            Starts {
                a50: age(rising),
                peak: age(mode),
                is_sampled: true,
                reason: "read off the samples",
            }
        } else if is_discards {
            let reason = "no samples, so the youngest fish are assumed";
            Starts { a50: age(0), peak: age(1), is_sampled: false, reason }
        } else {
            let (a50, reason) =
                (life.age_of_half_maturity(), "no samples, so the curve follows maturity");
            Starts { a50: age(a50), peak: age(a50 + 2), is_sampled: false, reason }
        }
    }
}

impl Builder<'_> {
    /// A block's curve by age, without its flattening; and the same, if that cannot hold its form.
    pub fn curve(
        &mut self,
        row: &BlockRow,
        growth: usize,
        starts: &Starts,
    ) -> (Selectivity, Option<SelectivityCurve>) {
        let ages = self.life.ages();
        let (lowest, highest) = (f64::from(ages.start), f64::from(ages.end - 1));
        let range = CurveRange { lowest, a50: starts.a50, peak: starts.peak, highest };
        let (form, curve) = match row.size_limit {
            _ if row.is_by_length => (SelectivityForm::Level, None),
            Some(size_limit) => (SelectivityForm::BelowSizeLimit { size_limit, growth }, None),
            None => {
                let parameters = self.form_parameters(row, starts, &range);
                let curve = SelectivityCurve { form: row.form, parameters };
                let held = SelectivityForm::holding(&curve);
                held.map_or((SelectivityForm::Level, Some(curve)), |form| (form, None))
            }
        };
        let mut overrides = self.overrides(&row.curve);
        if row.form == CurveForm::AtAge {
            self.complete(&mut overrides, &row.curve);
        }
        (Selectivity { form, sieve: None, overrides, flattening: None }, curve)
    }

    pub fn form_parameters(
        &mut self,
        row: &BlockRow,
        starts: &Starts,
        range: &CurveRange,
    ) -> Vec<ParameterId> {
        let ids = row.form.parameters().iter().map(|part| {
            let [start, sd, lower, upper] = (part.defaults)(range);
            let spec =
                Spec::new(Role::Selectivity, part.domain).bounded(lower, upper).prior(start, sd);
            let spec =
                spec.starting(start, starts.reason).estimated_if(starts.is_sampled && !part.jumps);
            let id =
                self.parameters.take(&format!("selectivity.{}.{}", row.curve, part.name), spec);
            let parameter = self.parameters.get(id);
            if part.jumps && parameter.estimate {
                let cell = self.parameters.cell(&parameter.name, "estimate");
                cell.error("cannot be estimated, since the curve jumps as it passes an age");
            }
            id
        });
        ids.collect()
    }

    /// Checks that a curve given by age has no gap, and repeats its last value.
    fn complete(&self, overrides: &mut Vec<AgeOverride>, curve: &str) {
        let given = overrides
            .iter()
            .enumerate()
            .take_while(|(position, entry)| entry.age == *position)
            .count();
        if given < overrides.len() || given == 0 {
            let name = format!("selectivity.{curve}.age_{}", self.life.first_age + given as i32);
            return self
                .parameters
                .cell(&name, "parameter")
                .error(format!("the form at_age needs a row for {name}, or for its logit"));
        }
        let last = overrides[given - 1];
        overrides.extend((given..self.life.age_count()).map(|age| AgeOverride { age, ..last }));
    }

    fn overrides(&mut self, curve: &str) -> Vec<AgeOverride> {
        let mut overrides: Vec<AgeOverride> = Vec::new();
        for (position, age) in self.life.ages().enumerate() {
            for (is_logit, prefix, domain, (lower, upper)) in [
                // At 0, a sampled fish of that age would stall a fit.
                (false, "age", Domain::PROPORTION, (1e-4, 1.0)),
                (true, "logit_age", Domain::Between(-100.0, 100.0), (-10.0, 10.0)),
            ] {
                let name = format!("selectivity.{curve}.{prefix}_{age}");
                if !self.parameters.has(&name) {
                    continue;
                }
                if overrides.last().is_some_and(|earlier| earlier.age == position) {
                    self.parameters
                        .cell(&name, "parameter")
                        .error(format!("this curve also has age_{age}; keep one"));
                }
                let parameter = self
                    .parameters
                    .take(&name, Spec::new(Role::Selectivity, domain).bounded(lower, upper));
                overrides.push(AgeOverride { age: position, parameter, is_logit });
            }
        }
        overrides
    }
}
