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
    draft: &'a mut Draft,
    ages: &'a [f64],
    pool: Vec<&'a Estimate>,
    /// The curves that follow a form at every age, with its values.
    formed: Vec<(Curve, Form, Vec<f64>)>,
}

/// The first of the oldest ages that share one value.
fn plateau(shares: &[f64]) -> usize {
    shares.iter().rposition(|&share| Some(&share) != shares.last()).map_or(0, |age| age + 1)
}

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
    let found = [approximate_normal, exact_normal].into_iter().filter_map(|normal| {
        let below = |limit: f64, age: usize| normal((limit / lengths[age] - 1.0) / cv);
        let limit = find_root(|limit| below(limit, age) - shares[age], 0.0, 10.0 * lengths[age]);
        let limit = (limit * 100.0).round() / 100.0;
        let differs = |&age: &usize| {
            let ours = below(limit, age);
            (ours - shares[age]).abs() > slack && miss(ours, shares[age]) > 2e-4
        };
        let apart = (0..shares.len()).rfind(differs).map_or(0, |age| age + 1);
        let following = (apart..shares.len()).filter(telling).count();
        (apart <= age && following >= 2).then_some((limit, apart))
    });
    found.min_by_key(|&(_, apart)| apart)
}

impl Draft {
    /// Without `has_forms`, every curve is a value for each age.
    pub fn selectivity(&mut self, run: &Run, has_forms: bool) {
        let mut used: IndexMap<usize, (String, String)> = IndexMap::new();
        for gear in &self.gears {
            let has_blocks = gear.curves.iter().any(|&curve| curve != gear.curves[0]);
            let fleet = gear.code.trim_end_matches(".D");
            for (year, &curve) in gear.curves.iter().enumerate() {
                let start = if has_blocks { format!("_{}", run.year(year)) } else { String::new() };
                used.entry(curve).or_insert((format!("{}{start}", gear.id), fleet.to_owned()));
            }
        }
        // A curve that is flat from a young age says too little, and is best known as a copy.
        used.sort_by_cached_key(|&curve, _| std::cmp::Reverse(plateau(self.patterns.curve(curve))));
        let pool = run.named("sel").filter(|_| has_forms).take(MOST_PARAMETERS).collect();
        let mut explainer = Explainer { draft: self, ages: &run.ages, pool, formed: Vec::new() };
        let mut held = Vec::new();
        for (count, (position, (name, fleet))) in used.into_iter().enumerate() {
            let shares = explainer.draft.patterns.curve(position).to_vec();
            let is_searched = has_forms && count < MOST_SEARCHED;
            let formed = is_searched.then(|| explainer.explain(&shares, &name, &fleet)).flatten();
            let by_age = Curve { name: name.clone(), form: "at_age", ..Curve::default() };
            let (curve, apart) = formed.unwrap_or((by_age, plateau(&shares) + 1));
            if !explainer.by_age(&name, &shares[..apart]) {
                held.push(name);
            }
            explainer.draft.curves.insert(position, curve);
        }
        if !held.is_empty() {
            let more = held.split_off(held.len().min(8)).len();
            let more = if more > 0 { format!(" and {more} more") } else { String::new() };
            let text =
                "At some ages no form and parameters give it. There it is held at BAM's values.";
            self.find(Standing::Held, format!("Selectivity of {}{more}", held.join(", ")), text);
        }
    }
}

impl Explainer<'_> {
    /// Also returns how many of the youngest ages have values of their own.
    fn explain(&mut self, shares: &[f64], name: &str, fleet: &str) -> Option<(Curve, usize)> {
        let (ages, flat, draft) = (self.ages, plateau(shares), &mut *self.draft);
        let flat_from = |end: usize| match end {
            _ if end == ages.len() => String::new(),
            _ if shares[flat] == 1.0 => "peak".to_owned(),
            _ => written(ages[flat]),
        };
        let curve = |form| Curve { name: name.to_owned(), form, ..Curve::default() };
        let over = |span| Target { ages, shares, span };
        let (whole, flattened) = (over(0..ages.len()), over(0..flat + 1));
        let is_copy =
            |(_, form, values): &&(_, _, Vec<_>)| flattened.error(*form, values).is_some();
        if let Some((curve, ..)) = self.formed.iter().filter(|_| flat > 0).find(is_copy) {
            return Some((Curve { flat_from_age: flat_from(flat + 1), ..curve.clone() }, 0));
        }
        let plain = if flat + 1 < ages.len() { vec![whole, flattened] } else { vec![whole] };
        let find = |targets: &[Target], trusts_names| {
            let search = |target: &Target| target.search(&self.pool, fleet, trusts_names);
            targets.iter().find_map(|target| Some((target.span.clone(), search(target)?)))
        };
        let named = find(&plain, true);
        if named.is_none() {
            // Some programs take out the share of lengths below 0, by any of their growth curves.
            let cvs = draft.growth.iter().filter_map(|growth| Some(growth.cv.as_ref()?.value));
            let slack = 2.0 * exact_normal(-1.0 / cvs.fold(0.0, f64::max));
            let limit = |growth| Some((growth, size_limit(shares, &draft.growth[growth], slack)?));
            if let Some((growth, (limit, apart))) = (0..draft.growth.len()).find_map(limit) {
                draft.use_growth(growth, true);
                let size_limit = Some((limit, growth));
                return Some((Curve { size_limit, ..curve("below_size_limit") }, apart));
            }
        }
        let later = (1..=MOST_SET_APART).filter(|first| first + 3 <= flat);
        let later: Vec<Target> = later.map(|first| over(first..flat + 1)).collect();
        let found = named.or_else(|| find(&later, true)).or_else(|| find(&plain, false));
        let (span, (form, chosen)) = found?;
        for (part, &position) in form.parts().iter().zip(&chosen) {
            let mut estimate = self.pool[position].clone();
            estimate.bounds.take_if(|_| part.jumps);
            draft.parameter(format!("selectivity.{name}.{}", part.name), estimate);
        }
        if form == Form::SCALED_LOGISTIC {
            // A double logistic that never falls is the form that is scaled.
            for part in ["a50_offset", "descending_slope"] {
                draft.parameter(format!("selectivity.{name}.{part}"), Estimate::fixed(0.0));
            }
        }
        let values = Vec::from_iter(form.order().iter().map(|&part| self.pool[chosen[part]].value));
        let goes_on = over(span.start..ages.len()).error(form, &values).is_some();
        let flat_from_age = flat_from(if goes_on { ages.len() } else { span.end });
        let curve = Curve { flat_from_age, ..curve(form.word()) };
        if span.start == 0 {
            self.formed.push((curve.clone(), form, values));
        }
        Some((curve, span.start))
    }

    /// Gives the youngest ages their own values. Returns whether each is a parameter, 0, ½ or 1.
    fn by_age(&mut self, name: &str, shares: &[f64]) -> bool {
        let mut is_explained = true;
        for (age, &share) in self.ages.iter().zip(shares) {
            let is_plain = [0.0, 0.5, 1.0].iter().any(|plain| (share - plain).abs() < 1e-7);
            let pool = || self.pool.iter().copied().filter(|_| !is_plain);
            let logit = pool().find(|bam| miss(1.0 / (1.0 + libm::exp(-bam.value)), share) < 5e-6);
            let found = logit.or_else(|| pool().find(|bam| miss(bam.value, share) < 1e-6));
            is_explained &= is_plain || found.is_some();
            let prefix = if logit.is_some() { "logit_age" } else { "age" };
            let estimate = found.cloned().unwrap_or(Estimate::fixed(share.min(1.0)));
            self.draft.parameter(format!("selectivity.{name}.{prefix}_{age}"), estimate);
        }
        is_explained
    }
}
