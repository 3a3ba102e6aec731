//! Fishing pressure when the fleets' mix has changed.
//!
//! The reference F belongs to the recent mix. Any other is judged by the spawning output that it
//! leaves each recruit, as the F of the recent mix that would leave the same.

use crate::model::PerRecruit;

/// Of the multiples of the reference F that are tabulated, each is `2^(1/4)` times the one before.
const PER_DOUBLING: i32 = 4;
const DOUBLINGS: std::ops::RangeInclusive<i32> = -4..=6;

#[derive(Clone, Debug, Default)]
pub(super) struct PressureScale {
    /// The recent mix's F at age, when the stock's is 1.
    pub selectivity: Vec<f64>,
    /// Multiples of the reference F, with the logarithm of the spawners per recruit at each.
    levels: Vec<(f64, f64)>,
}

impl PressureScale {
    pub fn new(
        selectivity: Vec<f64>,
        (natural_mortality, reference_f): (&[f64], f64),
        mut per_recruit: PerRecruit,
        spawning_output: &[f64],
    ) -> Self {
        let steps = PER_DOUBLING * DOUBLINGS.start()..=PER_DOUBLING * DOUBLINGS.end();
        let multiples = steps.map(|step| libm::exp2(f64::from(step) / f64::from(PER_DOUBLING)));
        let mut mortality = natural_mortality.to_vec();
        let levels = std::iter::once(0.0).chain(multiples).map(|multiple| {
            for (age, total) in mortality.iter_mut().enumerate() {
                *total = natural_mortality[age] + multiple * reference_f * selectivity[age];
            }
            per_recruit.forward(&mortality);
            (multiple, libm::log(per_recruit.spawners(spawning_output)))
        });
        Self { levels: levels.collect(), selectivity }
    }

    /// The multiple of the reference F that leaves this many spawners per recruit.
    pub fn multiple(&self, spawners: f64) -> f64 {
        let wanted = libm::log(spawners.max(f64::MIN_POSITIVE));
        let after = self.levels.partition_point(|level| level.1 > wanted);
        let Some(&(high, at_high)) = self.levels.get(after.max(1)) else {
            return self.levels[after - 1].0;
        };
        let (low, at_low) = self.levels[after.max(1) - 1];
        (low + (high - low) * (at_low - wanted) / (at_low - at_high)).max(0.0)
    }
}
