//! A block's curves: its row, and its parameters, with starting values read off its samples.

use super::builder::Builder;
use super::spec::Spec;
use crate::assessment::{
    AgeOverride, CompositionBins, CompositionRow, CurveForm, CurveRange, Domain, LengthForm,
    LengthPattern, LengthSelectivity, LifeHistory, Logistic, Parameter, ParameterId, Retention,
    Role, Selectivity, SelectivityCurve, SelectivityForm,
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
    pub cells: Row<'a>,
    /// `None` for the first year.
    pub from_year: Option<i32>,
    pub curve: String,
    pub form: CurveForm,
    /// Only the form `below_size_limit` has one, and it always does.
    pub size_limit: Option<f64>,
    pub is_by_length: bool,
}

impl<'a> BlockRow<'a> {
    pub fn new(cells: Row<'a>, curve: &str, form: CurveForm) -> Self {
        let curve = curve.to_owned();
        Self { cells, from_year: None, curve, form, size_limit: None, is_by_length: false }
    }

    pub fn read(row: Row<'a>) -> Option<Self> {
        let (year_cell, limit) = (row.cell("from_year"), row.cell("size_limit"));
        let (from_year, form) = (year_cell.year(), row.cell("form").required().keyword()?);
        let mut block = Self::new(row, row.cell("curve").text().unwrap_or_default(), form);
        if form == CurveForm::BelowSizeLimit {
            block.size_limit = Some(limit.required().number(Domain::POSITIVE)?);
        } else {
            limit.unused("only the form below_size_limit has one");
        }
        block.is_by_length = row.cell("by").keyword() == Some(Dimension::Length);
        let can_be = matches!(form, CurveForm::Logistic | CurveForm::DoubleNormal);
        let cause = "only logistic and double_normal can be by length";
        row.cell("by").error_if(block.is_by_length && !can_be, cause);
        (from_year.is_some() || year_cell.is_empty()).then_some(Self { from_year, ..block })
    }

    pub fn cell(&self, column: &'static str) -> Cell<'a> {
        self.cells.cell(column)
    }
}

/// Where a curve rises and peaks, in years of age.
pub struct Starts {
    a50: f64,
    peak: f64,
    is_sampled: bool,
    reason: &'static str,
}

/// What a block's curve is built from.
pub struct Draft<'a> {
    pub row: &'a BlockRow<'a>,
    pub growth: usize,
    pub starts: Starts,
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
    fn spec(&self, domain: Domain, [start, sd, lower, upper]: [f64; 4]) -> Spec<'static> {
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
    pub fn curve(&mut self, draft: &Draft) -> (Selectivity, Option<SelectivityCurve>) {
        let Draft { row, growth, ref starts } = *draft;
        let ages = self.life.ages();
        let (lowest, highest) = (f64::from(ages.start), f64::from(ages.end - 1));
        let range = CurveRange { lowest, a50: starts.a50, peak: starts.peak, highest };
        let (form, curve) = match row.size_limit {
            _ if row.is_by_length => (SelectivityForm::Level, None),
            Some(size_limit) => (SelectivityForm::BelowSizeLimit { size_limit, growth }, None),
            None => {
                let parameters = self.form_parameters(draft, &range);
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

    fn form_parameters(&mut self, draft: &Draft, range: &CurveRange) -> Vec<ParameterId> {
        let ids = draft.row.form.parameters().iter().map(|part| {
            let mut spec = draft.starts.spec(part.domain, (part.defaults)(range));
            spec.estimate &= !part.jumps;
            let name = format!("selectivity.{}.{}", draft.row.curve, part.name);
            let id = self.parameters.take(&name, spec);
            let Parameter { name, estimate, .. } = self.parameters.get(id);
            let cause = "cannot be estimated, since the curve jumps as it passes an age";
            self.parameters.cell(name, "estimate").error_if(part.jumps && *estimate, cause);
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
                let spec = Spec::fixed(Role::Selectivity, domain, bounds);
                let parameter = self.parameters.take(&name, spec);
                overrides.push(AgeOverride { age: position, parameter, is_logit });
            }
        }
        overrides
    }

    /// From the columns that select a catch by length.
    pub fn by_length(&mut self, draft: &Draft, is_released: bool) -> Option<LengthSelectivity> {
        let Draft { row, growth, ref starts } = *draft;
        let (cut, retention) = (row.cell("cut_length"), row.cell("retention").text());
        if let Some(length) = cut.number(Domain::POSITIVE) {
            let cause = "a key cannot be cut where a curve by length already shapes it";
            cut.error_if(row.is_by_length || retention.is_some(), cause);
            let ages = [f64::from(self.life.first_age), f64::INFINITY];
            let [shortest, longest] = ages.map(|age| self.length_at_age(growth, age));
            if self.parameters.is_sound() && length > 1.3 * longest {
                cut.error("no fish grow this long; the length must be in mm");
            } else if self.parameters.is_sound() && length < 0.3 * shortest {
                cut.error("even the youngest fish are far longer; the length must be in mm");
            }
            let sorting = LengthPattern::Cut { length, keeps_longer: !is_released };
            return Some(LengthSelectivity { growth, sorting });
        }
        let ages = [starts.a50, starts.peak, f64::INFINITY];
        let [middle, peak, longest] = ages.map(|age| self.length_at_age(growth, age).round());
        let range = CurveRange { lowest: 0.0, a50: middle, peak, highest: longest };
        let gear = row.is_by_length.then(|| {
            // A row with any other form has been refused.
            if row.form == CurveForm::DoubleNormal {
                let ids = self.form_parameters(draft, &range);
                return LengthForm::DoubleNormal(std::array::from_fn(|at| ids[at]));
            }
            let prefix = format!("selectivity.{}", row.curve);
            LengthForm::Logistic(self.logistic(&prefix, starts, &range))
        });
        let retention = retention.map(|name| {
            let rise = self.logistic(&format!("retention.{name}"), starts, &range);
            let spec = Spec::fixed(Role::Selectivity, Domain::SHARE, (0.01, 1.0));
            let spec = spec.starting(1.0, "all large fish are kept");
            let asymptote = self.parameters.take(&format!("retention.{name}.asymptote"), spec);
            Retention { rise, asymptote, is_released }
        });
        let has_curves = gear.is_some() || retention.is_some();
        let sorting = LengthPattern::Curves { gear, retention };
        has_curves.then_some(LengthSelectivity { growth, sorting })
    }

    fn logistic(&mut self, prefix: &str, starts: &Starts, lengths: &CurveRange) -> Logistic {
        let (longest, steep) = (lengths.highest, (25_000.0 / lengths.highest).round() / 1000.0);
        let l50 = starts.spec(Domain::POSITIVE, [lengths.a50, longest / 5.0, 1.0, 1.5 * longest]);
        let slope = starts.spec(Domain::POSITIVE, [steep, steep, steep / 20.0, 20.0 * steep]);
        let mut take = |part, spec| self.parameters.take(&format!("{prefix}.{part}"), spec);
        Logistic { a50: take("l50", l50), slope: take("slope", slope) }
    }
}
