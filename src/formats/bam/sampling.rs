//! Which likelihood, applied to BAM's predicted proportions, gives its stored term.

use super::compare::terms_agree;
use super::draft::{Sample, Samples, written};
use super::run::{Estimate, Run};

const MOST_THETAS: usize = 80;

enum Form {
    Dirichlet(Estimate),
    Multinomial(f64),
    Robust(f64),
}

impl Form {
    /// The small constants that BAM's programs use with it, the usual one first.
    fn offsets(&self) -> [f64; 3] {
        if matches!(self, Self::Dirichlet(_)) { [0.0, 1e-5, 1e-4] } else { [1e-4, 1e-5, 1e-3] }
    }

    fn term(&self, row: &Sample, offset: f64) -> f64 {
        let (pairs, size) = (row.observed.iter().zip(&row.predicted), row.size);
        match *self {
            Self::Dirichlet(Estimate { value, .. }) => {
                let beta = size * libm::exp(value);
                let bins = pairs.filter(|(o, _)| **o > 0.0).map(|(o, p)| {
                    libm::lgamma(size * o + beta * p + offset) - libm::lgamma(beta * p + offset)
                });
                libm::lgamma(size + beta) - libm::lgamma(beta) - bins.sum::<f64>()
            }
            Self::Multinomial(weight) => {
                let pairs = pairs.map(|(o, p)| (o + offset, p + offset));
                pairs.map(|(o, p)| -weight * size * o * libm::log(p / o)).sum()
            }
            Self::Robust(weight) => {
                let each = |(o, p): (&f64, &f64)| {
                    let variance = o * (1.0 - o) + 0.1 / row.observed.len() as f64;
                    let kernel = libm::exp(-weight * size * (o - p) * (o - p) / (2.0 * variance));
                    libm::log(variance) / 2.0 - libm::log(offset + kernel)
                };
                pairs.map(each).sum()
            }
        }
    }
}

/// Sets the samples' likelihood and drops the rows that BAM found too small. Returns their
/// `log_theta`, if they have one; `None` if BAM did not fit them at all.
pub fn choose(run: &Run, code: &str, samples: &mut Samples) -> Option<Option<Estimate>> {
    let kinds = if samples.is_ages { ["agec", "ac", "acomp"] } else { ["lenc", "lc", "lcomp"] };
    let named = |prefix: &str, suffix: &str| {
        kinds.iter().find_map(|kind| run.scalar(&format!("{prefix}.{kind}.{code}{suffix}")))
    };
    let (stored, weight) = (named("lk", ""), named("w", "").unwrap_or(1.0));
    if stored == Some(0.0) {
        return None;
    }
    let is_named = |theta: &&Estimate| {
        let is_code = |word: &&str| !["log", "dm"].contains(word) && !kinds.contains(word);
        theta.name.split('.').filter(is_code).eq(code.split('.'))
    };
    let thetas = run.estimates.iter().filter(|one| one.is_named("dm") || one.is_named("dirich"));
    let (of_series, others): (Vec<_>, Vec<_>) = thetas.take(MOST_THETAS).partition(is_named);
    let dirichlet = |estimate: &Estimate| Form::Dirichlet(estimate.clone());
    let mut forms: Vec<Form> = of_series.into_iter().map(dirichlet).collect();
    forms.extend([weight, 1.0].into_iter().flat_map(|w| [Form::Robust(w), Form::Multinomial(w)]));
    forms.extend(others.into_iter().map(dirichlet));

    let any_term = || run.terms().filter(|&term| term != 0.0).collect();
    let terms: Vec<f64> = stored.map_or_else(any_term, |term| vec![term]);
    let mut by_size: Vec<&Sample> = samples.rows.iter().collect();
    by_size.sort_by(|a, b| a.size.total_cmp(&b.size));
    let mut guesses = forms.iter().flat_map(|form| form.offsets().map(|offset| (form, offset)));
    let found = guesses.find_map(|(form, offset)| {
        let each: Vec<f64> = by_size.iter().map(|row| form.term(row, offset)).collect();
        let is_cut = |&first: &usize| {
            first == 0 || (stored.is_some() && by_size[first].size > by_size[first - 1].size)
        };
        (0..each.len()).filter(is_cut).find_map(|first| {
            let term = terms.iter().find(|&&term| terms_agree(each[first..].iter().sum(), term))?;
            Some((form, offset, by_size[first].size, *term))
        })
    });
    // The proof then shows that the term is not BAM's.
    let first = |stored| (&forms[0], forms[0].offsets()[0], 0.0, stored);
    let (form, offset, smallest, term) = found.or(stored.map(first))?;
    samples.options.extend((offset != form.offsets()[0]).then(|| ("offset", written(offset))));
    samples.rows.retain(|row| row.size >= smallest);
    (samples.term, samples.emphasis) = (Some(term), named("w", ".mult").unwrap_or(1.0));
    let (word, weight, theta) = match form {
        Form::Dirichlet(theta) => ("dirichlet_multinomial", 1.0, Some(theta.clone())),
        Form::Multinomial(weight) => ("multinomial", *weight, None),
        Form::Robust(weight) => ("robust_multinomial", *weight, None),
    };
    samples.options.extend([("likelihood", word.to_owned()), ("weight", written(weight))]);
    Some(theta)
}
