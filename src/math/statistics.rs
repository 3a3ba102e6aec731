//! Summaries of samples.

/// Quantiles at increasing `shares`, interpolated as R's default does. Reorders the values.
pub fn quantiles<const N: usize>(values: &mut [f64], shares: [f64; N]) -> [f64; N] {
    if values.is_empty() {
        return [f64::NAN; N];
    }
    let (last, mut settled) = (values.len() - 1, 0);
    shares.map(|share| {
        let position = share * last as f64;
        let rank = position as usize;
        let (_, &mut below, rest) =
            values[settled..].select_nth_unstable_by(rank - settled, f64::total_cmp);
        settled = rank;
        let above =
            rest.iter().copied().reduce(|least, next| if next < least { next } else { least });
        above
            .filter(|&above| above != below)
            .map_or(below, |above| below + (position - rank as f64) * (above - below))
    })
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
