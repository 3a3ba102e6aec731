//! The selectivities that BAM stored, which any fleet, index or sample may turn out to use.

use super::compare::apex;
use super::run::{Rows, Run};
use indexmap::IndexMap;

/// Of the single curves that are tried as the selectivity of every year.
const MOST_SINGLE_CURVES: usize = 60;
const MOST_PATTERNS: usize = 100;

#[derive(Default)]
pub struct Patterns {
    /// Each distinct curve by age, keyed by its bits.
    curves: IndexMap<Vec<u64>, Vec<f64>>,
    /// A name, and the position of each year's curve.
    list: Vec<(String, Vec<usize>)>,
}

impl Patterns {
    pub fn new(run: &Run) -> Self {
        let mut patterns = Self::default();
        for (name, value) in run.section("sel.age").take(MOST_PATTERNS) {
            let code = name.strip_prefix("sel.m.").or(name.strip_prefix("sel.v."));
            let Some(code) = code.filter(|code| !code.contains("wgted")) else { continue };
            let curves = run.by_year(value).and_then(|rows| patterns.intern(&rows));
            patterns.list.extend(curves.map(|curves| (code.to_owned(), curves)));
        }
        let stored = 0..patterns.curves.len().min(MOST_SINGLE_CURVES);
        patterns.list.extend(stored.map(|curve| (String::new(), run.every_year(curve))));
        let formed = super::forms::listed_curves(run).into_iter().take(MOST_SINGLE_CURVES);
        for curve in std::iter::once(vec![1.0; run.ages.len()]).chain(formed) {
            let curves = patterns.intern(&run.every_year(curve));
            patterns.list.extend(curves.map(|curves| (String::new(), curves)));
        }
        patterns
    }

    /// A year without a curve, as before a fleet began, has its neighbour's.
    pub fn intern(&mut self, rows: &Rows) -> Option<Vec<usize>> {
        let is_sound = |share: &f64| *share >= 0.0 && share.is_finite();
        let is_curve = |row: &&Vec<f64>| row.iter().all(is_sound) && apex(row) > 0.0;
        let mut last = rows.iter().find(is_curve)?;
        let curves = rows.iter().map(|row| {
            last = Some(row).filter(is_curve).unwrap_or(last);
            let bits = last.iter().map(|share| share.to_bits()).collect();
            self.curves.insert_full(bits, last.clone()).0
        });
        Some(curves.collect())
    }

    pub fn curve(&self, position: usize) -> &[f64] {
        &self.curves[position]
    }

    /// Every pattern, with the one of this name first.
    pub fn candidates(&self, code: &str) -> impl Iterator<Item = &Vec<usize>> {
        let named = |is_named| self.list.iter().filter(move |(name, _)| (name == code) == is_named);
        named(true).chain(named(false)).map(|(_, curves)| curves)
    }

    pub fn named(&self, code: &str) -> Option<&Vec<usize>> {
        self.list.iter().find(|(name, _)| name == code).map(|(_, curves)| curves)
    }
}
