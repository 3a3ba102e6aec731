//! A block's curve: its row, and its parameters, with starting values read off its samples.

use super::builder::Builder;
use super::spec::Spec;
use crate::assessment::{
    AgeOverride, CompositionBins, CompositionRow, CurveForm, CurveRange, Domain, LifeHistory,
    ParameterId, Role, Selectivity, SelectivityCurve, SelectivityForm,
};
use crate::formats::tables::parse::{Cell, Row, keywords};
use crate::math::largest;

keywords! {
    enum Dimension {
        Age = "age",
        Length = "length",
    }
}

#[derive(Clone)]
pub struct BlockRow<'a> {
    row: Row<'a>,
    /// `None` for the first year.
    pub from_year: Option<i32>,
    pub curve: String,
    pub form: CurveForm,
    /// Only the form `below_size_limit` has one, and it always does.
    pub size_limit: Option<f64>,
    pub is_by_length: bool,
}

impl<'a> BlockRow<'a> {
    pub fn new(row: Row<'a>, curve: &str, form: CurveForm) -> Self {
        let curve = curve.to_owned();
        Self { row, from_year: None, curve, form, size_limit: None, is_by_length: false }
    }

    pub fn read(row: Row<'a>) -> Option<Self> {
        let (year_cell, limit) = (row.cell("from_year"), row.cell("size_limit"));
        let (from_year, form) = (year_cell.year(), row.cell("form").required().keyword()?);
        let mut block = Self::new(row, row.cell("curve").text().unwrap_or_default(), form);
        match form {
            CurveForm::BelowSizeLimit => {
                block.size_limit = Some(limit.required().number(Domain::POSITIVE)?)
            }
            _ => limit.unused("only the form below_size_limit has one"),
        }
        block.is_by_length = row.cell("by").keyword() == Some(Dimension::Length);
        if block.is_by_length && !matches!(form, CurveForm::Logistic | CurveForm::DoubleNormal) {
            row.cell("by").error("only logistic and double_normal can be by length");
        }
        (from_year.is_some() || year_cell.is_empty()).then_some(Self { from_year, ..block })
    }

    pub fn cell(&self, column: &'static str) -> Cell<'a> {
        self.row.cell(column)
    }
}

/// Where a curve rises and peaks, in years of age.
pub struct Starts {
    pub a50: f64,
    pub peak: f64,
    pub is_sampled: bool,
    pub reason: &'static str,
}

impl Starts {
    /// `fish` are those that were sampled, by age.
    pub fn of(fish: &[f64], life: &LifeHistory, is_discards: bool) -> Self {
        let ((mode, most), mature) = (largest(fish), life.age_of_half_maturity());
        let (a50, peak, reason) = if most > 0.0 {
            let rising = fish.iter().position(|&count| count >= most / 2.0).unwrap_or(mode);
            (rising, mode, "read off the samples")
        } else if is_discards {
            (0, 1, "no samples, so the youngest fish are assumed")
        } else {
            (mature, mature + 2, "no samples, so the curve follows maturity")
        };
        let age = |position: usize| f64::from(life.first_age) + position as f64;
        Self { a50: age(a50), peak: age(peak), is_sampled: most > 0.0, reason }
    }

    /// For a parameter of the curve, with a prior about its start.
    pub fn spec(&self, domain: Domain, [start, sd, lower, upper]: [f64; 4]) -> Spec<'static> {
        let spec = Spec::fixed(Role::Selectivity, domain, (lower, upper)).prior(start, sd);
        spec.starting(start, self.reason).estimated_if(self.is_sampled)
    }
}

impl Builder<'_> {
    /// A length counts toward the youngest age that is, on average, about as long.
    pub fn count_by_age(&self, fish: &mut [f64], bins: &CompositionBins, row: &CompositionRow) {
        let oldest = fish.len() - 1;
        // The last bin is open, so it says nothing of where the curve peaks.
        for (bin, share) in row.proportions.iter().enumerate().take(row.proportions.len() - 1) {
            let age = match bins {
                CompositionBins::Ages { first, .. } => Some(first + bin),
                CompositionBins::Lengths { midpoints, growth } => {
                    let upper_length = |age: i32| self.length_at_age(*growth, f64::from(age) + 0.5);
                    self.life.ages().position(|age| upper_length(age) >= midpoints[bin])
                }
            };
            fish[age.unwrap_or(oldest).min(oldest)] += row.sample_size * share;
        }
    }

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
            let mut spec = starts.spec(part.domain, (part.defaults)(range));
            spec.estimate &= !part.jumps;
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
        let given = (0..overrides.len()).take_while(|&age| overrides[age].age == age).count();
        if given < overrides.len() || given == 0 {
            let name = format!("selectivity.{curve}.age_{}", self.life.first_age + given as i32);
            let cause = format!("the form at_age needs a row for {name}, or for its logit");
            return self.parameters.cell(&name, "parameter").error(cause);
        }
        let last = overrides[given - 1];
        overrides.extend((given..self.life.age_count()).map(|age| AgeOverride { age, ..last }));
    }

    fn overrides(&mut self, curve: &str) -> Vec<AgeOverride> {
        let mut overrides: Vec<AgeOverride> = Vec::new();
        for (position, age) in self.life.ages().enumerate() {
            for (is_logit, prefix, domain, bounds) in [
                // At 0, a sampled fish of that age would stall a fit.
                (false, "age", Domain::PROPORTION, (1e-4, 1.0)),
                (true, "logit_age", Domain::Between(-100.0, 100.0), (-10.0, 10.0)),
            ] {
                let name = format!("selectivity.{curve}.{prefix}_{age}");
                if !self.parameters.has(&name) {
                    continue;
                }
                let is_repeat = overrides.last().is_some_and(|earlier| earlier.age == position);
                let cell = self.parameters.cell(&name, "parameter");
                cell.error_if(is_repeat, format!("this curve also has age_{age}; keep one"));
                let parameter =
                    self.parameters.take(&name, Spec::fixed(Role::Selectivity, domain, bounds));
                overrides.push(AgeOverride { age: position, parameter, is_logit });
            }
        }
        overrides
    }
}
