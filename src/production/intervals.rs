//! What a bootstrap's trials say together.

use super::{Estimate, Fit, Trial};
use crate::math::{find_root, quantiles, share_of};
use indexmap::IndexMap;
use serde::Serialize;

/// Fewer trials would make ranges that jump about.
const FEWEST_KEPT: usize = 20;
/// Replacing more than this share of the draws narrows the intervals enough to say so.
const MANY_REPLACED: f64 = 0.05;

type Quantity<'a> = &'a dyn Fn(&Estimate) -> f64;

/// What a bootstrap's trials say together.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Intervals {
    /// How many were run.
    pub trials: usize,
    /// How many of those gave an estimate.
    pub kept: usize,
    /// Draws that were replaced for ending at a bound.
    pub replaced_at_bound: u32,
    /// Draws that were replaced for not converging.
    pub replaced_unconverged: u32,
    /// How much each interval and band holds.
    pub percent: u8,
    /// `msy`, `k`, `f_msy`, `b_msy`, `b1_over_k`, `exponent`, `b_ratio`, `f_ratio` and each q.
    pub intervals: IndexMap<String, Interval>,
    /// The share of trials that end below MSST.
    pub p_overfished: f64,
    /// The share whose last F is above F_MSY.
    pub p_overfishing: f64,
    /// This one runs to the start of the year after the last.
    pub b_ratio: Band,
    /// F over F_MSY.
    pub f_ratio: Band,
    /// Reasons to doubt the intervals.
    pub warnings: Vec<String>,
    /// Each trial's two ratios.
    #[serde(skip)]
    pub cloud: Vec<(f64, f64)>,
}

/// One quantity over the trials.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Interval {
    /// The base fit's.
    pub estimate: f64,
    /// The trials'.
    pub median: f64,
    /// The ends of the plain interval.
    pub percentile: [f64; 2],
    /// The ends after Efron's correction.
    pub bias_corrected: [f64; 2],
}

/// Percentiles by year.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Band {
    /// The interval's lower end.
    pub low: Vec<f64>,
    /// The 50th percentile.
    pub median: Vec<f64>,
    /// The interval's upper end.
    pub high: Vec<f64>,
}

fn normal_share(score: f64) -> f64 {
    libm::erfc(-score / std::f64::consts::SQRT_2) / 2.0
}

fn normal_score(share: f64) -> f64 {
    find_root(|score| normal_share(score) - share, -6.0, 6.0)
}

fn tail(percent: u8) -> f64 {
    (100.0 - f64::from(percent)) / 200.0
}

impl Interval {
    /// The bias correction is Efron's: both ends move by twice the normal score of the share of
    /// trials that fall below the estimate.
    pub fn new(estimate: f64, values: &mut [f64], percent: u8) -> Self {
        let (count, tail) = (values.len() as f64, tail(percent));
        let below = share_of(values.iter().map(|&value| value < estimate));
        let bias = normal_score(below.clamp(0.5 / count, 1.0 - 0.5 / count));
        let moved = [tail, 1.0 - tail].map(|share| normal_share(2.0 * bias + normal_score(share)));
        let [low, median, high] = quantiles(values, [tail, 0.5, 1.0 - tail]);
        Self { estimate, median, percentile: [low, high], bias_corrected: quantiles(values, moved) }
    }
}

impl Band {
    /// From the values of each year.
    pub(super) fn new(years: usize, percent: u8, values: impl Fn(usize) -> Vec<f64>) -> Self {
        let (mut band, tail) = (Self::default(), tail(percent));
        for year in 0..years {
            let [low, median, high] = quantiles(&mut values(year), [tail, 0.5, 1.0 - tail]);
            band.low.push(low);
            band.median.push(median);
            band.high.push(high);
        }
        band
    }
}

/// The trials' estimates, or none if they are too few.
pub(super) fn kept(trials: &[Trial]) -> Vec<&Estimate> {
    let kept: Vec<&Estimate> = trials.iter().flat_map(|trial| &trial.estimate).collect();
    if kept.len() < FEWEST_KEPT { Vec::new() } else { kept }
}

impl Intervals {
    /// `None` if too few trials were kept.
    pub fn new(fit: &Fit, trials: &[Trial]) -> Option<Self> {
        let (stock, kept) = (&fit.stock, kept(trials));
        let (years, percent) = (kept.first()?.f.len(), stock.interval_percent);
        let all = |value: Quantity| Vec::from_iter(kept.iter().copied().map(value));
        let interval = |of: Quantity| Interval::new(of(&fit.estimate), &mut all(of), percent);
        let named = [
            ("msy", interval(&|each| each.msy)),
            ("k", interval(&|each| each.k)),
            ("f_msy", interval(&|each| each.f_msy)),
            ("b_msy", interval(&|each| each.b_msy)),
            ("b1_over_k", interval(&|each| each.b1_over_k)),
            ("exponent", interval(&|each| each.exponent)),
            ("b_ratio", interval(&Estimate::b_ratio)),
            ("f_ratio", interval(&Estimate::f_ratio)),
        ];
        let mut intervals = IndexMap::from(named.map(|(name, ends)| (name.to_owned(), ends)));
        for (position, index) in stock.indices.iter().enumerate() {
            let name = format!("index.{}.q", index.id);
            if fit.results.parameters.contains_key(&name) {
                intervals.insert(name, interval(&|each| each.q[position]));
            }
        }
        let at_bound: u32 = trials.iter().map(|trial| trial.at_bound).sum();
        let unconverged: u32 = trials.iter().map(|trial| trial.unconverged).sum();
        let replaced = f64::from(at_bound + unconverged);
        let share = replaced / (replaced + kept.len() as f64);
        let warning = format!(
            "{:.0}% of the bootstrap's draws were replaced ({at_bound} ran to a bound, and \
             {unconverged} did not converge), so the ranges are narrower than the data warrant.",
            100.0 * share
        );
        Some(Self {
            trials: trials.len(),
            kept: kept.len(),
            replaced_at_bound: at_bound,
            replaced_unconverged: unconverged,
            percent,
            intervals,
            p_overfished: share_of(kept.iter().map(|each| each.b_ratio() < stock.msst)),
            p_overfishing: share_of(kept.iter().map(|each| each.f_ratio() > 1.0)),
            b_ratio: Band::new(years + 1, percent, |at| all(&|each| each.biomass[at] / each.b_msy)),
            f_ratio: Band::new(years, percent, |at| all(&|each| each.f[at] / each.f_msy)),
            warnings: Vec::from_iter((share > MANY_REPLACED).then_some(warning)),
            cloud: kept.iter().map(|each| (each.b_ratio(), each.f_ratio())).collect(),
        })
    }
}
