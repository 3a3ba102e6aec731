//! A form and parameters for each selectivity curve in use.

use super::draft::{Curve, Draft, Growth, written};
use super::forms::{Form, Target, miss};
use super::run::{Estimate, Run};
use crate::formats::proof::Standing;
use crate::math::find_root;
use indexmap::IndexMap;

/// Past these, curves are held at BAM's values without a search.
const MOST_SEARCHED: usize = 40;
const MOST_PARAMETERS: usize = 200;
/// Of the youngest ages, which BAM often sets apart from a form.
const MOST_SET_APART: usize = 3;

struct Explainer<'a> {
    run: &'a Run<'a>,
    pool: Vec<&'a Estimate>,
    /// The curves that follow a form at every age, with its values.
    formed: Vec<(Curve, Form, Vec<f64>)>,
}

/// The first of the oldest ages that share one value.
fn plateau(shares: &[f64]) -> usize {
    shares.iter().rposition(|&share| Some(&share) != shares.last()).map_or(0, |age| age + 1)
}

/// The normal distribution's share below a score.
type Normal = fn(f64) -> f64;

fn exact_normal(score: f64) -> f64 {
    libm::erfc(-score / std::f64::consts::SQRT_2) / 2.0
}

/// Abramowitz and Stegun's 26.2.17, which BAM's programs use. Its far tails are off by percents.
fn approximate_normal(score: f64) -> f64 {
    const TERMS: [f64; 5] = [1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530];
    let t = 1.0 / (1.0 + 0.2316419 * score.abs());
    let density = libm::exp(-score * score / 2.0) / std::f64::consts::TAU.sqrt();
    let tail = density * TERMS.iter().fold(0.0, |sum, term| (sum + term) * t);
    if score < 0.0 { tail } else { 1.0 - tail }
}

/// The size limit under which these shares of fish lie, and how many young ages do not follow it.
fn size_limit(shares: &[f64], growth: &Growth, slack: f64) -> Option<(f64, usize)> {
    let (cv, lengths) = (growth.cv.as_ref()?.value, &growth.lengths);
    let telling = |age: &usize| (1e-12..0.999).contains(&shares[*age]);
    let age = (MOST_SET_APART.min(shares.len() / 3)..shares.len()).find(telling)?;
    let found = [approximate_normal as Normal, exact_normal].into_iter().filter_map(|normal| {
        let below = |limit: f64, age: usize| normal((limit / lengths[age] - 1.0) / cv);
        let limit = find_root(|limit| below(limit, age) - shares[age], 0.0, 10.0 * lengths[age]);
        let limit = (limit * 100.0).round() / 100.0;
        let differs = |&age: &usize| {
            let ours = below(limit, age);
            (ours - shares[age]).abs() > slack && miss(ours, shares[age]) > 2e-4
        };
        let apart = (0..shares.len()).rfind(differs).map_or(0, |age| age + 1);
        (apart <= age && (apart..shares.len()).filter(telling).count() >= 2)
            .then_some((limit, apart))
    });
    found.min_by_key(|&(_, apart)| apart)
}

impl Draft {
    /// Without `has_forms`, every curve is a value for each age.
    pub fn selectivity(&mut self, run: &Run, has_forms: bool) {
        let mut used: IndexMap<usize, (String, String)> = IndexMap::new();
        for gear in &self.gears {
            let has_blocks = gear.curves.iter().any(|&curve| curve != gear.curves[0]);
            for (year, &curve) in gear.curves.iter().enumerate() {
                let name = || {
                    if has_blocks {
                        format!("{}_{}", gear.id, run.year(year))
                    } else {
                        gear.id.clone()
                    }
                };
                used.entry(curve)
                    .or_insert_with(|| (name(), gear.code.trim_end_matches(".D").to_owned()));
            }
        }
        // A curve that is flat from a young age says too little, and is best known as a copy.
        used.sort_by_cached_key(|&curve, _| std::cmp::Reverse(plateau(self.patterns.curve(curve))));
        let pool = run
            .estimates
            .iter()
            .filter(|own| has_forms && own.is_named("sel"))
            .take(MOST_PARAMETERS)
            .collect();
        let mut explainer = Explainer { run, pool, formed: Vec::new() };
        let mut held = Vec::new();
        for (count, (position, (name, fleet))) in used.into_iter().enumerate() {
            let shares = self.patterns.curve(position).to_vec();
            let formed = (has_forms && count < MOST_SEARCHED)
                .then(|| explainer.explain(self, &shares, &name, &fleet));
            let (curve, apart) = formed.flatten().unwrap_or_else(|| {
                (
                    Curve { name: name.clone(), form: "at_age", ..Curve::default() },
                    plateau(&shares) + 1,
                )
            });
            if !explainer.by_age(self, &name, &shares[..apart]) {
                held.push(name);
            }
            self.curves.insert(position, curve);
        }
        if !held.is_empty() {
            let more = if held.len() > 8 {
                format!(" and {} more", held.len() - 8)
            } else {
                String::new()
            };
            let subject = format!("Selectivity of {}{more}", held[..held.len().min(8)].join(", "));
            self.find(
                Standing::Held,
                subject,
                "At some ages no form and parameters give it. There it is held at BAM's values.",
            );
        }
    }
}

impl Explainer<'_> {
    /// Also returns how many of the youngest ages have values of their own.
    fn explain(
        &mut self,
        draft: &mut Draft,
        shares: &[f64],
        name: &str,
        fleet: &str,
    ) -> Option<(Curve, usize)> {
        let (ages, flat) = (&self.run.ages[..], plateau(shares));
        let flat_from = |end: usize| match end {
            _ if end == ages.len() => String::new(),
            _ if shares[flat] == 1.0 => "peak".to_owned(),
            _ => written(ages[flat]),
        };
        let whole = Target { ages, shares, span: 0..ages.len() };
        let flattened = Target { ages, shares, span: 0..flat + 1 };
        let mut copies = self.formed.iter().filter(|_| flat > 0);
        if let Some((curve, ..)) =
            copies.find(|(_, form, values)| flattened.error(*form, values).is_some())
        {
            return Some((Curve { flat_from_age: flat_from(flat + 1), ..curve.clone() }, 0));
        }
        let plain = if flat + 1 < ages.len() { vec![whole, flattened] } else { vec![whole] };
        let find = |targets: &[Target], trusts_names| {
            targets.iter().find_map(|target| {
                Some((target.span.clone(), target.search(&self.pool, fleet, trusts_names)?))
            })
        };
        let named = find(&plain, true);
        if named.is_none() {
            // Some programs take out the share of lengths below 0, by any of their growth curves.
            let cvs = draft.growth.iter().filter_map(|own| Some(own.cv.as_ref()?.value));
            let slack = 2.0 * exact_normal(-1.0 / cvs.fold(0.0, f64::max));
            let mut limits = draft.growth.iter().enumerate();
            if let Some((growth, (limit, apart))) =
                limits.find_map(|(position, own)| Some((position, size_limit(shares, own, slack)?)))
            {
                draft.use_growth(growth, true);
                let curve = Curve {
                    name: name.to_owned(),
                    form: "below_size_limit",
                    size_limit: Some((limit, growth)),
                    ..Curve::default()
                };
                return Some((curve, apart));
            }
        }
        let later = (1..=MOST_SET_APART).filter(|first| first + 3 <= flat);
        let later: Vec<Target> =
            later.map(|first| Target { ages, shares, span: first..flat + 1 }).collect();
        let (span, (form, chosen)) =
            named.or_else(|| find(&later, true)).or_else(|| find(&plain, false))?;
        for (part, &position) in form.parts().iter().zip(&chosen) {
            let own = self.pool[position];
            let bounds = own.bounds.filter(|_| !part.jumps);
            draft.parameter(
                format!("selectivity.{name}.{}", part.name),
                Estimate { bounds, ..own.clone() },
            );
        }
        if form == Form::SCALED_LOGISTIC {
            // A double logistic that never falls is the form that is scaled.
            for part in ["a50_offset", "descending_slope"] {
                draft.parameter(format!("selectivity.{name}.{part}"), Estimate::fixed(0.0));
            }
        }
        let values = Vec::from_iter(form.order().iter().map(|&part| self.pool[chosen[part]].value));
        let goes_on =
            Target { ages, shares, span: span.start..ages.len() }.error(form, &values).is_some();
        let flat_from_age = flat_from(if goes_on { ages.len() } else { span.end });
        let curve =
            Curve { name: name.to_owned(), form: form.word(), flat_from_age, size_limit: None };
        if span.start == 0 {
            self.formed.push((curve.clone(), form, values));
        }
        Some((curve, span.start))
    }

    /// Gives the youngest ages their own values. Returns whether each is a parameter, 0, ½ or 1.
    fn by_age(&self, draft: &mut Draft, name: &str, shares: &[f64]) -> bool {
        let mut is_explained = true;
        for (age, &share) in self.run.ages.iter().zip(shares) {
            let is_plain = [0.0, 0.5, 1.0].iter().any(|plain| (share - plain).abs() < 1e-7);
            let pool = || self.pool.iter().filter(|_| !is_plain);
            let logit = pool().find(|own| miss(1.0 / (1.0 + libm::exp(-own.value)), share) < 5e-6);
            let direct = || {
                pool().find(|own| miss(own.value, share) < 1e-6).map(|own| ("age", (*own).clone()))
            };
            let found = logit.map(|own| ("logit_age", (*own).clone())).or_else(direct);
            is_explained &= is_plain || found.is_some();
            let (prefix, estimate) = found.unwrap_or(("age", Estimate::fixed(share.min(1.0))));
            draft.parameter(format!("selectivity.{name}.{prefix}_{age}"), estimate);
        }
        is_explained
    }
}
