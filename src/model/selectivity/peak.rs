//! The maximum of a curve over ages, with its corner rounded off.
//!
//! A plain maximum has a kink where two ages tie, and a fit can have its optimum exactly there,
//! where no gradient vanishes. Within [`TIE`] of a tie the two ages are blended, which changes
//! the maximum by at most a quarter of that.

use crate::math::largest;

/// As a share of the maximum.
const TIE: f64 = 1e-5;

/// The maximum as a weighted sum of two adjacent ages, whose weights are also its derivatives.
#[derive(Clone, Copy, Default)]
pub struct Peak {
    /// The younger first; the same age twice away from a tie.
    ages: [usize; 2],
    weights: [f64; 2],
}

impl Peak {
    pub fn at(age: usize) -> Self {
        Self { ages: [age; 2], weights: [1.0, 0.0] }
    }

    /// Near a tie, `m + d²/4w + w/4`: `m` is the two values' mean, `d` their gap, and `w = TIE · m`.
    pub fn of(values: &[f64]) -> Self {
        let (age, _) = largest(values);
        let has_older_rival =
            age + 1 < values.len() && (age == 0 || values[age + 1] >= values[age - 1]);
        let ages = if has_older_rival { [age, age + 1] } else { [age - 1, age] };
        let [younger, older] = ages.map(|age| values[age]);
        let gap = (younger - older) / (TIE * (younger + older) / 2.0);
        if gap.abs() < 1.0 {
            let even = 0.5 + TIE * (1.0 - gap * gap) / 8.0;
            Self { ages, weights: [even + gap / 2.0, even - gap / 2.0] }
        } else {
            Self::at(age)
        }
    }

    pub fn first_age(&self) -> usize {
        self.ages[0]
    }

    pub fn value(&self, values: &[f64]) -> f64 {
        self.weights[0] * values[self.ages[0]] + self.weights[1] * values[self.ages[1]]
    }

    pub fn backward(&self, by_peak: f64, adjoint: &mut [f64]) {
        for (age, weight) in self.ages.into_iter().zip(self.weights) {
            adjoint[age] += weight * by_peak;
        }
    }
}
