//! Random draws. One seed has many independent streams, so no job's draws depend on another's.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Beta, Binomial, Distribution, StandardNormal};

#[derive(Clone, Copy)]
pub enum Purpose {
    Trial,
    MemberChoice,
    Recruitment,
    Jitter,
    SelfTest,
    Waypoint,
    Resampling,
}

pub fn stream(seed: u64, purpose: Purpose, index: usize) -> ChaCha8Rng {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    random.set_stream(((purpose as u64 + 1) << 48) | index as u64);
    random
}

/// `rand_distr` calls the platform's `exp` and `ln`, so its last bits are cut off to keep a draw
/// the same on every machine.
fn portable(draw: f64) -> f64 {
    const GRID: f64 = (1u64 << 32) as f64;
    (draw * GRID).round() / GRID
}

pub fn normal(random: &mut impl Rng) -> f64 {
    portable(StandardNormal.sample(random))
}

/// `None` if no beta distribution has these moments.
pub fn beta(mean: f64, sd: f64, random: &mut impl Rng) -> Option<f64> {
    let [a, b] = crate::math::beta_shapes(mean, sd);
    Some(portable(Beta::new(a, b).ok()?.sample(random)))
}

/// A factor with this CV, whose median is 1. Its mean is `√(1 + cv²)`.
pub fn lognormal(cv: f64, random: &mut impl Rng) -> f64 {
    libm::exp(normal(random) * libm::log1p(cv * cv).sqrt())
}

/// Replaces chances by the proportions in a sample of `fish`, drawn as a chain of binomials.
pub fn multinomial(shares: &mut [f64], fish: f64, random: &mut impl Rng) {
    let size = fish.round().max(1.0);
    let (mut left, mut chance_left) = (size as u64, shares.iter().sum::<f64>());
    let last = shares.iter().rposition(|&chance| chance > 0.0);
    for (bin, share) in shares.iter_mut().enumerate() {
        // The last bin takes the rest, whatever rounding has left of its chance.
        let law = Binomial::new(left, *share / chance_left).ok().filter(|_| Some(bin) != last);
        let drawn = law.map_or(left, |law| law.sample(random));
        (left, chance_left) = (left - drawn, chance_left - *share);
        *share = drawn as f64 / size;
    }
}
