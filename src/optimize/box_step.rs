//! The step that minimises a quadratic model within the bounds, by an active-set method.

use super::Bounds;
use crate::math::Symmetric;
use nalgebra::{DMatrix, DVector};

/// Every iterate descends, so stopping early costs only the quality of one step.
const MOST_CHANGES: usize = 24;

/// A variable that the step leaves at a bound.
#[derive(Clone, Copy)]
struct Pinned {
    index: usize,
    step: f64,
    is_lower: bool,
}

pub struct BoxStep {
    pinned: Vec<Pinned>,
    target: Vec<f64>,
    pub step: Vec<f64>,
}

impl BoxStep {
    pub fn new(length: usize) -> Self {
        Self { pinned: Vec::new(), target: vec![0.0; length], step: vec![0.0; length] }
    }

    /// Minimises `gᵀd + ½ dᵀ H⁻¹ d` with `point + d` in bounds, given `H` and `newton = H g`.
    pub fn solve(&mut self, inverse: &Symmetric, newton: &[f64], point: &[f64], bounds: &[Bounds]) {
        self.pinned.clear();
        self.step.fill(0.0);
        for (index, (&position, bounds)) in point.iter().zip(bounds).enumerate() {
            if position <= bounds.lower || position >= bounds.upper {
                self.pinned.push(Pinned { index, step: 0.0, is_lower: position <= bounds.lower });
            }
        }
        for _ in 0..MOST_CHANGES {
            let Some(pressures) = self.aim(inverse, newton) else { return };
            let (share, blocker) = self.reach(point, bounds);
            for (step, target) in self.step.iter_mut().zip(&self.target) {
                *step = if blocker.is_some() { *step + share * (target - *step) } else { *target };
            }
            if let Some(blocker) = blocker {
                self.step[blocker.index] = blocker.step;
                self.pinned.push(blocker);
                continue;
            }
            let pull = |slot: usize| {
                if self.pinned[slot].is_lower { -pressures[slot] } else { pressures[slot] }
            };
            let pulled = (0..self.pinned.len()).filter(|&slot| pull(slot) > 0.0);
            let Some(slot) = pulled.max_by(|&a, &b| pull(a).total_cmp(&pull(b))) else { return };
            self.pinned.swap_remove(slot);
        }
    }

    /// Sets `target` to the best step with the pinned variables held. Returns the model's
    /// gradient `λ` at each of those, from `d = −H g + H[:, pinned] λ`.
    fn aim(&mut self, inverse: &Symmetric, newton: &[f64]) -> Option<DVector<f64>> {
        self.target.iter_mut().zip(newton).for_each(|(target, newton)| *target = -newton);
        let (pinned, count) = (&self.pinned, self.pinned.len());
        let block =
            DMatrix::from_fn(count, count, |a, b| inverse.get(pinned[a].index, pinned[b].index));
        let needed =
            DVector::from_fn(count, |slot, _| pinned[slot].step + newton[pinned[slot].index]);
        let pressures = block.cholesky()?.solve(&needed);
        for (held, pressure) in pinned.iter().zip(&pressures) {
            for (row, target) in self.target[..inverse.size()].iter_mut().enumerate() {
                *target += pressure * inverse.get(row, held.index);
            }
        }
        pinned.iter().for_each(|held| self.target[held.index] = held.step);
        Some(pressures)
    }

    /// How much of the way to `target` stays in bounds, and the variable that ends it.
    fn reach(&self, point: &[f64], bounds: &[Bounds]) -> (f64, Option<Pinned>) {
        let mut reach = (1.0, None);
        for (index, (position, bounds)) in point.iter().zip(bounds).enumerate() {
            let (from, to) = (self.step[index], self.target[index]);
            let limit = to.clamp(bounds.lower - position, bounds.upper - position);
            if limit != to && (limit - from) / (to - from) < reach.0 {
                reach = (
                    (limit - from) / (to - from),
                    Some(Pinned { index, step: limit, is_lower: to < limit }),
                );
            }
        }
        reach
    }
}
