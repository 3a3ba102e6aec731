//! What multiplies an index's catchability in each year, and shares it among several fleets.

use super::state::State;
use crate::assessment::{Assessment, Catchability, ParameterId};
use crate::math::{add_scaled, dot, largest, padded};

/// One fleet's part in one observation. Only an index of several fleets has more than one.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub observation: usize,
    pub year: usize,
    pub block: usize,
    /// The year's `log_f`, or the index's `log_q`.
    pub log_scale: ParameterId,
    pub factor: f64,
    pub predicted: f64,
    pub by_log_factor: f64,
}

/// One fleet's part in one year of an index that joins several.
#[derive(Clone, Copy)]
pub(super) struct JoinedFleet {
    pub curve: usize,
    /// `None` in a year when none of them fished.
    pub log_f: Option<ParameterId>,
    /// Fish caught for each one killed.
    pub per_death: f64,
}

#[derive(Clone)]
pub(super) struct Modifiers {
    first_year: i32,
    changes: Catchability,
    /// One for each point, or none for an index of one fleet.
    joined: Vec<JoinedFleet>,
    ages: usize,
    by_age: Vec<f64>,
}

impl JoinedFleet {
    fn catch_rate(&self, state: &State) -> f64 {
        self.log_f.map_or(1.0, |id| self.per_death * state.exponential(id))
    }
}

/// `Σx⁶⁵ / Σx⁶⁴`, with each value replaced by its derivative. That is the maximum of a plateau or of
/// a clear peak, and a few percent under it at worst. The true maximum has a kink where the
/// humps of two fleets tie, on which fits stall.
fn smooth_maximum(values: &mut [f64]) -> f64 {
    let (_, most) = largest(values);
    let power_63 = |ratio: f64| (0..5).fold(ratio, |power, _| power * power * ratio);
    let (mut total, mut weighted) = (0.0, 0.0);
    for ratio in values.iter().map(|value| value / most) {
        let weight = power_63(ratio) * ratio;
        (total, weighted) = (total + weight, weighted + weight * ratio);
    }
    let mean = weighted / total;
    for value in values {
        let ratio = *value / most;
        *value = power_63(ratio) * (65.0 * ratio - 64.0 * mean) / total;
    }
    most * mean
}

impl Modifiers {
    pub fn new(assessment: &Assessment, changes: &Catchability, joined: Vec<JoinedFleet>) -> Self {
        let (first_year, ages) = (assessment.years.first, assessment.life.age_count());
        Self { first_year, changes: changes.clone(), joined, ages, by_age: vec![0.0; padded(ages)] }
    }

    /// The rate of a linear rise, and how many years it has acted.
    fn rise(&self, year: i32) -> Option<(ParameterId, f64)> {
        let (years, rate) = self.changes.rise?;
        Some((rate, f64::from(year.clamp(years.first, years.last) - years.first)))
    }

    fn steps(&self, year: i32) -> impl Iterator<Item = ParameterId> {
        self.changes.steps.iter().take_while(move |&&(into, _)| into <= year).map(|&(_, id)| id)
    }

    /// The height over ages of `Σ catch rate · selectivity` of some fleets, whose derivatives are
    /// left in `by_age`.
    fn height(&mut self, state: &State, joined: std::ops::Range<usize>) -> Option<f64> {
        self.by_age.fill(0.0);
        for fleet in self.joined.get(joined)? {
            let selectivity = &state.curves[fleet.curve].at_age.value;
            add_scaled(&mut self.by_age, fleet.catch_rate(state), selectivity);
        }
        Some(smooth_maximum(&mut self.by_age[..self.ages]))
    }

    /// `(1 + rate · years) · (B₀/B)^β · e^(Σ steps)`, times the fleet's catch rate over that height.
    pub fn forward(&mut self, state: &State, points: &mut [Point]) {
        let (values, mut first) = (state.values(), 0);
        for points in points.chunk_by_mut(|a, b| a.observation == b.observation) {
            let year = self.first_year + points[0].year as i32;
            let crowding = self.changes.density.map_or(0.0, |beta| {
                values[beta]
                    * state.population.log_depletion(points[0].year, &state.sizes[0].weight.value)
            });
            let factor = self.rise(year).map_or(1.0, |(rate, years)| 1.0 + values[rate] * years)
                * libm::exp(crowding + self.steps(year).map(|id| values[id]).sum::<f64>());
            let height = self.height(state, first..first + points.len());
            for (position, point) in (first..).zip(points.iter_mut()) {
                let share = |height| self.joined[position].catch_rate(state) / height;
                point.factor = factor * height.map_or(1.0, share);
            }
            first += points.len();
        }
    }

    pub fn backward(&mut self, state: &mut State, points: &[Point], gradient: &mut [f64]) {
        let mut first = 0;
        for points in points.chunk_by(|a, b| a.observation == b.observation) {
            let (offset, by_log) =
                (points[0].year, points.iter().map(|point| point.by_log_factor).sum::<f64>());
            let year = self.first_year + offset as i32;
            if let Some(height) = self.height(state, first..first + points.len()) {
                for (point, fleet) in points.iter().zip(&self.joined[first..]) {
                    let by_selectivity = -by_log * fleet.catch_rate(state) / height;
                    let selectivity = &mut state.curves[fleet.curve].at_age;
                    add_scaled(&mut selectivity.adjoint, by_selectivity, &self.by_age);
                    let by_peak = by_selectivity * dot(&self.by_age, &selectivity.value);
                    if let Some(log_f) = fleet.log_f {
                        gradient[log_f] += point.by_log_factor + by_peak;
                    }
                }
            }
            self.steps(year).for_each(|id| gradient[id] += by_log);
            if let Some((rate, years)) = self.rise(year) {
                gradient[rate] += by_log * years / (1.0 + state.values()[rate] * years);
            }
            if let Some(beta) = self.changes.density {
                let (adjoint, weight) = (by_log * state.values()[beta], &mut state.sizes[0].weight);
                gradient[beta] += by_log * state.population.log_depletion(offset, &weight.value);
                state.population.log_depletion_backward(offset, adjoint, weight);
            }
            first += points.len();
        }
    }
}
