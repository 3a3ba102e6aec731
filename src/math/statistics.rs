//! Summaries of samples.

/// Quantiles at increasing `shares`, interpolated as R's default does. Reorders the values.
pub fn quantiles<const N: usize>(values: &mut [f64], shares: [f64; N]) -> [f64; N] {
    if values.is_empty() {
        return [f64::NAN; N];
    }
    let positions = shares.map(|share| share * (values.len() - 1) as f64);
    // The middle one goes first, and leaves half the values to each of the others.
    let mut results = [f64::NAN; N];
    select(values, 0, &positions, &mut results, f64::INFINITY);
    results
}

/// `values` start at rank `first` of the sample, and `after` is the value that follows them.
fn select(values: &mut [f64], first: usize, positions: &[f64], results: &mut [f64], after: f64) {
    let Some(&position) = positions.get(positions.len() / 2) else { return };
    let rank = position as usize;
    let (lower, &mut value, upper) = values.select_nth_unstable_by(rank - first, f64::total_cmp);
    let next = upper.iter().fold(after, |least, &next| if next < least { next } else { least });
    let (from, until) = (
        positions.partition_point(|&at| (at as usize) < rank),
        positions.partition_point(|&at| at as usize <= rank),
    );
    for (result, position) in results[from..until].iter_mut().zip(&positions[from..]) {
        let share = position - rank as f64;
        *result = if share > 0.0 && next != value { value + share * (next - value) } else { value };
    }
    select(lower, first, &positions[..from], &mut results[..from], value);
    select(upper, rank + 1, &positions[until..], &mut results[until..], after);
}

/// The mean, and the standard deviation of a sample.
pub fn moments(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (mean, if values.len() > 1 { (squares / (count - 1.0)).sqrt() } else { f64::NAN })
}

/// The share of the flags that are set.
pub fn share_of(flags: impl ExactSizeIterator<Item = bool>) -> f64 {
    let count = flags.len() as f64;
    flags.filter(|&flag| flag).count() as f64 / count
}

/// The two shapes of the beta distribution that has these moments.
pub fn beta_shapes(mean: f64, sd: f64) -> [f64; 2] {
    let size = mean * (1.0 - mean) / (sd * sd) - 1.0;
    [mean * size, (1.0 - mean) * size]
}

/// The approximate 95% interval of a positive estimate, symmetric in its logarithm.
pub fn lognormal_interval(value: f64, error: f64) -> (f64, f64) {
    let factor = if value > 0.0 { libm::exp(1.96 * error / value) } else { 1.0 };
    (value / factor, value * factor)
}
