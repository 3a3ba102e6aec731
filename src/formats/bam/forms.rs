//! The search for the form, and BAM's parameters, that give a stored selectivity curve.

use super::compare::{gap, mapped};
use super::run::{Estimate, Run};
use crate::assessment::{CurveForm, FormParameter, Keyword};
use crate::model::selected;

/// How many of BAM's parameters in a row may hold those of one curve.
const WINDOW: usize = 8;
const UNNAMED_WINDOW: usize = 5;
const MOST_OF_ONE_FLEET: usize = 16;
const TOLERANCE: f64 = 1e-4;
/// Below this, BAM's arithmetic has lost its digits.
const NEGLIGIBLE: f64 = 1e-11;

/// A form as BAM has it, which may scale a logistic too.
#[derive(Clone, Copy, PartialEq)]
pub struct Form {
    pub curve: CurveForm,
    is_scaled: bool,
}

/// What a parameter's name suggests that it is: a slope, a middle, or neither.
type Role = Option<&'static str>;

/// A form, and the positions of its parameters among BAM's.
type Match = (Form, Vec<usize>);

fn role(is_named: impl Fn(&str) -> bool) -> Role {
    ["slope", "50"].into_iter().find(|word| is_named(word))
}

impl Form {
    pub const SCALED_LOGISTIC: Self = Self { curve: CurveForm::Logistic, is_scaled: true };

    fn usual(curve: CurveForm) -> Self {
        Self { curve, is_scaled: curve.is_scaled() }
    }

    /// In the order in which they are tried.
    fn all() -> Vec<Self> {
        let forms = CurveForm::WORDS.iter().map(|&(_, curve)| Self::usual(curve));
        let mut forms: Vec<Self> = forms.filter(|form| !form.parts().is_empty()).collect();
        forms.insert(1, Self::SCALED_LOGISTIC);
        forms
    }

    pub fn word(self) -> &'static str {
        if self == Self::SCALED_LOGISTIC { CurveForm::DoubleLogistic } else { self.curve }.word()
    }

    pub fn parts(self) -> &'static [FormParameter] {
        self.curve.bam_parameters()
    }

    fn roles(self) -> Vec<Role> {
        self.parts().iter().map(|part| role(|word| part.name.contains(word))).collect()
    }

    /// The position among its parts of each parameter of its formula.
    pub fn order(self) -> Vec<usize> {
        let place = |name| self.parts().iter().take_while(|part| part.name != name).count();
        self.curve.parameters().iter().map(|parameter| place(parameter.name)).collect()
    }

    /// These two take the values in the formula's order.
    fn scale(self, values: &[f64], ages: &[f64]) -> f64 {
        let highest = || ages.iter().map(|&age| self.at(values, ages, age)).fold(0.0, f64::max);
        if self.is_scaled { highest() } else { 1.0 }
    }

    fn at(self, values: &[f64], ages: &[f64], age: f64) -> f64 {
        selected::<0>(self.curve, |at| values[at].into(), ages, age).value
    }
}

/// The curves that runs of BAM's parameters would give, for a survey whose own was not stored.
pub fn listed_curves(run: &Run) -> Vec<Vec<f64>> {
    let pool: Vec<&Estimate> = run.named("sel").collect();
    let forms = [CurveForm::Logistic, CurveForm::DoubleLogistic].map(Form::usual);
    let curves = forms.into_iter().flat_map(|form| {
        let is_whole = move |parts: &&[&Estimate]| {
            parts.iter().map(|part| role(|word| part.is_named(word))).eq(form.roles())
        };
        pool.windows(form.parts().len()).filter(is_whole).map(move |parts| {
            let values: Vec<f64> = form.order().iter().map(|&part| parts[part].value).collect();
            let scale = form.scale(&values, &run.ages);
            mapped(&run.ages, |age| form.at(&values, &run.ages, age) / scale)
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
    /// The largest relative error of a form, if that is within the tolerance.
    pub fn error(&self, form: Form, values: &[f64]) -> Option<f64> {
        let at = |age: usize| form.at(values, self.ages, self.ages[age]);
        // Nearly every guess fails on the ratio of two ages, which needs no maximum.
        let mut sizeable = self.span.clone().filter(|&age| self.shares[age] > 1e-7);
        if let Some((a, b)) = sizeable.next().zip(sizeable.next_back())
            && gap(at(a) * self.shares[b], at(b) * self.shares[a]) > 2.0 * TOLERANCE
        {
            return None;
        }
        let scale = form.scale(values, self.ages);
        let misses = self.span.clone().map(|age| miss(at(age) / scale, self.shares[age]));
        let error = misses.fold(0.0, f64::max);
        (error < TOLERANCE).then_some(error)
    }

    /// The names of the parameters in `pool` guide the search, or else are ignored.
    pub fn search(&self, pool: &[&Estimate], fleet: &str, trusts_names: bool) -> Option<Match> {
        let roles: Vec<Role> = pool.iter().map(|one| role(|word| one.is_named(word))).collect();
        let width = if trusts_names { WINDOW } else { UNNAMED_WINDOW };
        let named = (0..pool.len()).filter(|&at| pool[at].name.contains(fleet));
        let named: Vec<usize> = named.take(MOST_OF_ONE_FLEET).collect();
        let shares = &self.shares[self.span.clone()];
        // How many ages say something of the shape.
        let evidence = shares.iter().filter(|share| (1e-7..1.0 - 1e-6).contains(*share)).count();
        // A share near 0 or 1 is matched by chance too easily.
        let is_telling = shares.iter().any(|share| (0.01..0.99).contains(share));
        let is_supported = evidence >= if trusts_names || is_telling { 1 } else { 3 };
        Form::all().into_iter().filter(|_| is_supported).find_map(|form| {
            let roles = trusts_names.then(|| (&roles[..], form.roles()));
            let (order, chosen, values) = (form.order(), Vec::new(), Vec::new());
            let mut search =
                Search { target: self, form, pool, roles, order, chosen, values, best: None };
            for first in 0..pool.len() {
                let is_plain = form == Form::usual(CurveForm::Logistic);
                let reach = if is_plain && trusts_names { pool.len() } else { width };
                let near = first.saturating_sub(reach - 1)..pool.len().min(first + reach);
                search.extend(&[first], &Vec::from_iter(near), reach);
            }
            if search.best.is_none() && trusts_names && form.parts().len() <= 4 {
                search.extend(&named, &named, pool.len());
            }
            // On thin evidence, only an exact match of parameters that BAM lists in order will do.
            let is_thin = evidence < if trusts_names { form.parts().len() / 2 } else { 3 };
            let (_, chosen) = search.best.filter(|(score, _)| !is_thin || *score == (false, 0))?;
            Some((form, chosen))
        })
    }
}

struct Search<'a> {
    target: &'a Target<'a>,
    form: Form,
    pool: &'a [&'a Estimate],
    /// Those of the pool and of the form's parts, if names are trusted.
    roles: Option<(&'a [Role], Vec<Role>)>,
    order: Vec<usize>,
    chosen: Vec<usize>,
    values: Vec<f64>,
    /// Among exact matches, the parameters that lie closest together in BAM's list.
    best: Option<((bool, usize), Vec<usize>)>,
}

impl Search<'_> {
    fn extend(&mut self, next: &[usize], later: &[usize], width: usize) {
        let part = self.chosen.len();
        if part == self.order.len() {
            self.values.clear();
            self.values.extend(self.order.iter().map(|&part| self.pool[self.chosen[part]].value));
            let Some(error) = self.target.error(self.form, &self.values) else { return };
            let scatter = self.chosen.windows(2).map(|pair| (pair[0] + 1).abs_diff(pair[1])).sum();
            let score = (error > TOLERANCE / 10.0, scatter);
            if self.best.as_ref().is_none_or(|(best, _)| score < *best) {
                self.best = Some((score, self.chosen.clone()));
            }
            return;
        }
        for &at in next {
            let fits = self.roles.as_ref().is_none_or(|(pool, parts)| pool[at] == parts[part]);
            if fits && self.chosen.iter().all(|&other| other != at && other.abs_diff(at) < width) {
                self.chosen.push(at);
                self.extend(later, later, width);
                self.chosen.pop();
            }
        }
    }
}
