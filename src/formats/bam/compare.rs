//! Whether numbers agree, given that BAM writes seven digits.

/// The relative gap that rounding can leave after a few steps of arithmetic.
pub const ROUNDING: f64 = 2e-5;

/// The difference as a share of the larger; infinite if either is not a number.
pub fn gap(a: f64, b: f64) -> f64 {
    let share = if a == b { 0.0 } else { (a - b).abs() / a.abs().max(b.abs()) };
    if share.is_nan() { f64::INFINITY } else { share }
}

pub fn agree(a: f64, b: f64) -> bool {
    gap(a, b) <= ROUNDING
}

pub fn all_agree(a: &[f64], b: &[f64]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| agree(a, b))
}

/// The largest plain difference, for proportions and rates; infinite if any is not a number.
pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    let gaps = a.iter().zip(b).map(|(a, b)| (a - b).abs());
    gaps.fold(0.0, |most, gap| if gap.is_nan() { f64::INFINITY } else { gap.max(most) })
}

/// The one positive factor that turns the second of each pair into the first, if there is one.
pub fn common_ratio(pairs: impl IntoIterator<Item = (f64, f64)>) -> Option<f64> {
    let (mut sum, mut count) = (0.0, 0.0);
    for ratio in pairs.into_iter().map(|(a, b)| a / b) {
        if !(ratio > 0.0 && ratio.is_finite() && (count == 0.0 || agree(ratio, sum / count))) {
            return None;
        }
        (sum, count) = (sum + ratio, count + 1.0);
    }
    (count > 0.0).then(|| sum / count)
}

/// For terms of the negative log-likelihood.
pub fn terms_agree(ours: f64, stored: f64) -> bool {
    (ours - stored).abs() <= 0.005 + 2e-6 * stored.abs()
}

pub fn mapped(values: &[f64], change: impl Fn(f64) -> f64) -> Vec<f64> {
    values.iter().copied().map(change).collect()
}

pub fn paired(a: &[f64], b: &[f64], join: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    a.iter().zip(b).map(|(&a, &b)| join(a, b)).collect()
}

pub fn cellwise(a: &[Vec<f64>], b: &[Vec<f64>], join: impl Fn(f64, f64) -> f64) -> Vec<Vec<f64>> {
    a.iter().zip(b).map(|(a, b)| paired(a, b, &join)).collect()
}

pub fn times(a: &[f64], b: &[f64]) -> Vec<f64> {
    paired(a, b, |a, b| a * b)
}

pub fn scaled(values: &[f64], factor: f64) -> Vec<f64> {
    mapped(values, |value| value * factor)
}

/// The largest of some rates.
pub fn apex(rates: &[f64]) -> f64 {
    rates.iter().copied().fold(0.0, f64::max)
}

pub fn inner(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    libm::exp(values.iter().map(|&value| libm::log(value)).sum::<f64>() / values.len() as f64)
}

/// The longest run of positions whose mean is `wanted`.
pub fn run_with_mean(values: &[f64], wanted: impl Fn(f64) -> bool) -> Option<(usize, usize)> {
    let mut sums = vec![0.0];
    values.iter().for_each(|value| sums.push(sums[sums.len() - 1] + value));
    let runs = |length| (length..=values.len()).map(move |end| (end - length, end));
    let mean = |(start, end): (usize, usize)| (sums[end] - sums[start]) / (end - start) as f64;
    let (start, end) = (1..=values.len()).rev().flat_map(runs).find(|&run| wanted(mean(run)))?;
    Some((start, end - 1))
}
