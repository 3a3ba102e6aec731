//! The search for the form, and BAM's parameters, that give a stored selectivity curve.

use super::compare::gap;
use super::run::{Estimate, Run};

/// How many of BAM's parameters in a row may hold those of one curve.
const WINDOW: usize = 8;
const UNNAMED_WINDOW: usize = 5;
const MOST_OF_ONE_FLEET: usize = 16;
const TOLERANCE: f64 = 1e-4;
/// Below this, BAM's own arithmetic has lost its digits.
const NEGLIGIBLE: f64 = 1e-11;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Logistic,
    /// Divided by its maximum.
    ScaledLogistic,
    DoubleLogistic,
    LogisticExponential,
    JointLogistic,
}

/// What a parameter's name suggests that it is.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Middle,
    Slope,
    Other,
}

fn role(estimate: &Estimate) -> Role {
    match () {
        () if estimate.is_named("slope") => Role::Slope,
        () if estimate.is_named("50") => Role::Middle,
        () => Role::Other,
    }
}

fn logistic(age: f64, middle: f64, slope: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-slope * (age - middle)))
}

impl Form {
    const ALL: [Self; 5] = [
        Self::Logistic,
        Self::ScaledLogistic,
        Self::DoubleLogistic,
        Self::LogisticExponential,
        Self::JointLogistic,
    ];

    pub fn word(self) -> &'static str {
        match self {
            Self::Logistic => "logistic",
            Self::ScaledLogistic | Self::DoubleLogistic => "double_logistic",
            Self::LogisticExponential => "logistic_exponential",
            Self::JointLogistic => "joint_logistic",
        }
    }

    pub fn parts(self) -> &'static [&'static str] {
        match self {
            Self::Logistic | Self::ScaledLogistic => &["a50", "slope"],
            Self::DoubleLogistic => &["a50", "slope", "a50_offset", "descending_slope"],
            Self::LogisticExponential => &["a50", "slope", "peak_age", "width"],
            Self::JointLogistic => {
                &["a50", "slope", "descending_a50", "descending_slope", "peak_age", "floor"]
            }
        }
    }

    fn role(self, part: usize) -> Role {
        match (self, part) {
            (Self::LogisticExponential, 2..) | (_, 4..) => Role::Other,
            (_, 0 | 2) => Role::Middle,
            _ => Role::Slope,
        }
    }

    fn scale(self, values: &[f64], ages: &[f64]) -> f64 {
        if self == Self::Logistic {
            1.0
        } else {
            ages.iter().map(|&age| self.at(values, age)).fold(0.0, f64::max)
        }
    }

    fn at(self, values: &[f64], age: f64) -> f64 {
        let rise = logistic(age, values[0], values[1]);
        match self {
            Self::DoubleLogistic => rise * logistic(age, values[0] + values[2], -values[3]),
            Self::LogisticExponential if age >= values[2] => {
                libm::exp(-((age - values[2]) / values[3]).powi(2))
            }
            Self::JointLogistic if age == values[4] => 1.0,
            Self::JointLogistic if age > values[4] => {
                1.0 - (1.0 - values[5]) * logistic(age, values[2], values[3])
            }
            _ => rise,
        }
    }
}

/// The curves that runs of BAM's parameters would give, for a survey whose own was not stored.
pub fn listed_curves(run: &Run) -> Vec<Vec<f64>> {
    let pool: Vec<&Estimate> = run.estimates.iter().filter(|own| own.is_named("sel")).collect();
    let curves = [Form::Logistic, Form::DoubleLogistic].into_iter().flat_map(|form| {
        let is_whole = move |parts: &&[&Estimate]| {
            parts.iter().enumerate().all(|(part, own)| role(own) == form.role(part))
        };
        pool.windows(form.parts().len()).filter(is_whole).map(move |parts| {
            let values: Vec<f64> = parts.iter().map(|own| own.value).collect();
            let scale = form.scale(&values, &run.ages);
            run.ages.iter().map(|&age| form.at(&values, age) / scale).collect()
        })
    });
    curves.collect()
}

pub fn miss(ours: f64, stored: f64) -> f64 {
    if (ours - stored).abs() < NEGLIGIBLE { 0.0 } else { gap(ours, stored) }
}

/// A stored curve, of which only some ages need follow the form.
pub struct Target<'a> {
    pub ages: &'a [f64],
    pub shares: &'a [f64],
    pub span: std::ops::Range<usize>,
}

impl Target<'_> {
    /// How many ages say something of the shape.
    fn evidence(&self) -> usize {
        self.shares[self.span.clone()]
            .iter()
            .filter(|share| (1e-7..1.0 - 1e-6).contains(*share))
            .count()
    }

    /// The largest relative error of a form, if that is within the tolerance.
    pub fn error(&self, form: Form, values: &[f64]) -> Option<f64> {
        let at = |age: usize| form.at(values, self.ages[age]);
        // Nearly every guess fails on the ratio of two ages, which needs no maximum.
        let mut sizeable = self.span.clone().filter(|&age| self.shares[age] > 1e-7);
        if let Some((a, b)) = sizeable.next().zip(sizeable.next_back())
            && gap(at(a) * self.shares[b], at(b) * self.shares[a]) > 2.0 * TOLERANCE
        {
            return None;
        }
        let scale = form.scale(values, self.ages);
        let error = self
            .span
            .clone()
            .map(|age| miss(at(age) / scale, self.shares[age]))
            .fold(0.0, f64::max);
        (error < TOLERANCE).then_some(error)
    }

    /// The positions in `pool` of the parameters. Their names guide the search, or else are ignored.
    pub fn search(
        &self,
        pool: &[&Estimate],
        fleet: &str,
        trusts_names: bool,
    ) -> Option<(Form, Vec<usize>)> {
        let roles: Vec<Role> = pool.iter().map(|own| role(own)).collect();
        let width = if trusts_names { WINDOW } else { UNNAMED_WINDOW };
        let own: Vec<usize> = (0..pool.len())
            .filter(|&own| pool[own].name.contains(fleet))
            .take(MOST_OF_ONE_FLEET)
            .collect();
        // A share near 0 or 1 is matched by chance too easily.
        let is_telling =
            self.shares[self.span.clone()].iter().any(|own| (0.01..0.99).contains(own));
        let is_supported = self.evidence() >= if trusts_names || is_telling { 1 } else { 3 };
        Form::ALL.into_iter().filter(|_| is_supported).find_map(|form| {
            let mut search = Search {
                target: self,
                form,
                pool,
                roles: trusts_names.then_some(&roles),
                chosen: Vec::new(),
                values: Vec::new(),
                best: None,
            };
            for first in 0..pool.len() {
                let reach = if form == Form::Logistic && trusts_names { pool.len() } else { width };
                let near: Vec<usize> =
                    (first.saturating_sub(reach - 1)..pool.len().min(first + reach)).collect();
                search.extend(&[first], &near, reach);
            }
            if search.best.is_none() && trusts_names && form.parts().len() <= 4 {
                search.extend(&own, &own, pool.len());
            }
            // On thin evidence, only an exact match of parameters that BAM lists in order will do.
            let is_thin = self.evidence() < if trusts_names { form.parts().len() / 2 } else { 3 };
            let (_, chosen) = search.best.filter(|(score, _)| !is_thin || *score == (false, 0))?;
            Some((form, chosen))
        })
    }
}

struct Search<'a> {
    target: &'a Target<'a>,
    form: Form,
    pool: &'a [&'a Estimate],
    roles: Option<&'a [Role]>,
    chosen: Vec<usize>,
    values: Vec<f64>,
    /// Among exact matches, the parameters that lie closest together in BAM's list.
    best: Option<((bool, usize), Vec<usize>)>,
}

impl Search<'_> {
    fn extend(&mut self, next: &[usize], later: &[usize], width: usize) {
        let part = self.chosen.len();
        if part == self.form.parts().len() {
            let Some(error) = self.target.error(self.form, &self.values) else { return };
            let scatter = self.chosen.windows(2).map(|pair| (pair[0] + 1).abs_diff(pair[1])).sum();
            let score = (error > TOLERANCE / 10.0, scatter);
            if self.best.as_ref().is_none_or(|(best, _)| score < *best) {
                self.best = Some((score, self.chosen.clone()));
            }
            return;
        }
        for &own in next {
            let fits = self.roles.is_none_or(|roles| roles[own] == self.form.role(part));
            if fits && self.chosen.iter().all(|&other| other != own && other.abs_diff(own) < width)
            {
                self.chosen.push(own);
                self.values.push(self.pool[own].value);
                self.extend(later, later, width);
                self.chosen.pop();
                self.values.pop();
            }
        }
    }
}
