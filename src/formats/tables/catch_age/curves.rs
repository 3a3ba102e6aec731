//! The parameters of a selectivity curve, with starting values read off its samples.

use super::builder::Builder;
use super::selectivity::BlockRow;
use super::spec::Spec;
use crate::assessment::{
    AgeOverride, CompositionBins, CompositionRow, Domain, DoubleNormal, Keyword, LifeHistory,
    Logistic, ParameterId, Role, Selectivity, SelectivityForm,
};
use crate::math::largest;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Logistic,
    DoubleLogistic,
    LogisticExponential,
    BelowSizeLimit,
    AtAge,
    JointLogistic,
    DoubleNormal,
}

impl Keyword for Form {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("logistic", Self::Logistic),
        ("double_logistic", Self::DoubleLogistic),
        ("logistic_exponential", Self::LogisticExponential),
        ("below_size_limit", Self::BelowSizeLimit),
        ("at_age", Self::AtAge),
        ("joint_logistic", Self::JointLogistic),
        ("double_normal", Self::DoubleNormal),
    ];
}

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
    /// A block's curve, without its flattening.
    pub fn curve(&mut self, row: &BlockRow, growth: usize, starts: &Starts) -> Selectivity {
        let ages = self.life.ages();
        let (youngest, oldest) = (f64::from(ages.start), f64::from(ages.end - 1));
        let any_age = Domain::Between(-1000.0, 1000.0);
        let rate = Domain::Between(0.0, 1000.0);
        let mut take =
            |part: &str, domain: Domain, start: f64, sd: f64, (lower, upper): (f64, f64)| {
                let spec =
                    Spec::new(Role::Selectivity, domain).bounded(lower, upper).prior(start, sd);
                let spec = spec
                    .starting(start, starts.reason)
                    .estimated_if(starts.is_sampled && part != "peak_age");
                self.parameters.take(&format!("selectivity.{}.{part}", row.curve), spec)
            };
        let mut rise = || Logistic {
            a50: take(
                "a50",
                any_age,
                starts.a50,
                (starts.a50 / 2.0).max(1.0),
                (youngest - 2.0, oldest + 1.0),
            ),
            slope: take("slope", rate, 2.0, 1.0, (0.1, 10.0)),
        };
        let form = match row.form {
            _ if row.is_by_length => SelectivityForm::Level,
            Form::AtAge => SelectivityForm::Level,
            Form::JointLogistic => SelectivityForm::JointLogistic {
                rise: rise(),
                peak_age: take("peak_age", any_age, starts.peak, 1.0, (youngest, oldest)),
                fall: Logistic {
                    a50: take(
                        "descending_a50",
                        any_age,
                        starts.peak + 3.0,
                        2.0,
                        (youngest, oldest + 5.0),
                    ),
                    slope: take("descending_slope", rate, 1.0, 0.5, (0.01, 10.0)),
                },
                floor: take("floor", Domain::PROPORTION, 0.3, 0.3, (0.0, 1.0)),
            },
            Form::DoubleNormal => SelectivityForm::DoubleNormal(self.double_normal(
                row,
                starts,
                (youngest, starts.peak, oldest),
            )),
            Form::Logistic => SelectivityForm::Logistic(rise()),
            Form::DoubleLogistic => {
                let offset = starts.peak - starts.a50 + 2.0;
                SelectivityForm::DoubleLogistic {
                    rise: rise(),
                    a50_offset: take(
                        "a50_offset",
                        any_age,
                        offset,
                        offset / 2.0,
                        (0.0, oldest + 3.0),
                    ),
                    descending_slope: take("descending_slope", rate, 1.0, 0.5, (0.01, 10.0)),
                }
            }
            Form::LogisticExponential => SelectivityForm::LogisticExponential {
                rise: rise(),
                peak_age: take("peak_age", any_age, starts.peak, 1.0, (youngest, oldest)),
                width: take(
                    "width",
                    Domain::POSITIVE,
                    oldest / 2.0,
                    oldest / 4.0,
                    (0.1, 4.0 * oldest),
                ),
            },
            Form::BelowSizeLimit => SelectivityForm::BelowSizeLimit {
                size_limit: row.size_limit.unwrap_or(0.0),
                growth,
            },
        };
        if let SelectivityForm::LogisticExponential { peak_age, .. }
        | SelectivityForm::JointLogistic { peak_age, .. } = form
        {
            self.refuse_estimate(peak_age);
        }
        let mut overrides = self.overrides(&row.curve);
        if row.form == Form::AtAge {
            self.complete(&mut overrides, &row.curve);
        }
        Selectivity { form, sieve: None, overrides, flattening: None }
    }

    /// `span` is the lowest age or length, a start for the peak, and the highest.
    pub fn double_normal(
        &mut self,
        row: &BlockRow,
        starts: &Starts,
        (lowest, peak, highest): (f64, f64, f64),
    ) -> DoubleNormal {
        let (range, wide) = (highest - lowest, Domain::Between(-50.0, 50.0));
        let log_width = |share: f64| (20.0 * libm::log(share * range)).round() / 10.0;
        let widths = (log_width(0.01), log_width(3.0));
        [
            (
                "peak",
                Domain::Any,
                peak.max(lowest + range / 20.0),
                range / 5.0,
                (lowest + range / 50.0, highest),
            ),
            ("top", wide, -3.0, 1.0, (-10.0, 5.0)),
            ("ascending_width", wide, log_width(0.12), 1.0, widths),
            ("descending_width", wide, log_width(0.25), 1.0, widths),
            ("first", wide, -4.0, 2.0, (-15.0, 10.0)),
            ("last", wide, -1.0, 2.0, (-15.0, 10.0)),
        ]
        .map(|(part, domain, start, sd, (lower, upper))| {
            let spec = Spec::new(Role::Selectivity, domain).bounded(lower, upper).prior(start, sd);
            let spec = spec.starting(start, starts.reason).estimated_if(starts.is_sampled);
            self.parameters.take(&format!("selectivity.{}.{part}", row.curve), spec)
        })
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

    fn refuse_estimate(&self, peak_age: ParameterId) {
        let parameter = self.parameters.get(peak_age);
        if parameter.estimate {
            let cell = self.parameters.cell(&parameter.name, "estimate");
            cell.error("cannot be estimated, since the curve jumps as it passes an age");
        }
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
