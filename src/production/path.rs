//! A stock's biomass through the years, given its catch, with the slopes in the parameters.
//!
//! Below B_MSY a given catch magnifies every error: a depleted stock's path can be thousands of
//! times as sensitive as its parameters, and the fits lie in a thin, bent valley. So a path can
//! also be pinned by its biomass in one year, with one parameter solved for to match (multiple
//! shooting). In those terms the valley is wide.

use super::curve::{Curve, Level, REMNANT, log_peak};
use crate::assessment::production::{Size, Stock};
use libm::{exp, log};

/// How many parameters the biomass depends on: B1/K, MSY, K or F_MSY, and the exponent.
pub const DYNAMIC: usize = 4;
/// The logarithms of those parameters, or slopes in them.
pub type Logs = [f64; DYNAMIC];

const MOST_SWEEPS: usize = 12;
/// A path is pinned only where it is at least this sensitive.
const SENSITIVE: f64 = 4.0;

/// The year whose first biomass stands in for a parameter.
#[derive(Clone, Copy, Debug)]
pub struct Pin {
    pub year: usize,
    pub parameter: usize,
}

/// Biomass is a share of K.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    pub start: f64,
    pub start_slopes: Logs,
    pub mean: f64,
    pub mean_slopes: Logs,
    pub f: f64,
    pub is_capped: bool,
    /// The mean over the start, from which the next F is guessed.
    shape: f64,
    /// The change in `ln start` that would close the gaps between the years so far.
    drift: f64,
}

#[derive(Clone, Debug)]
pub struct Path {
    pub logs: Logs,
    pub log_k: f64,
    pub k_slopes: Logs,
    pub curve: Curve,
    /// One for each year, and one whose `start` ends the last.
    pub steps: Vec<Step>,
}

/// `ln(a/b)` and its inverse, near enough for Newton's method and without a logarithm.
fn gap(a: f64, b: f64) -> f64 {
    2.0 * (a - b) / (a + b)
}

fn factor(gap: f64) -> f64 {
    let gap = gap.clamp(-1.0, 1.0);
    (2.0 + gap) / (2.0 - gap)
}

impl Path {
    pub fn new(stock: &Stock) -> Self {
        let (logs, k_slopes) = ([0.0; DYNAMIC], [0.0; DYNAMIC]);
        let steps = vec![Step { shape: 1.0, ..Step::default() }; stock.catch.len() + 1];
        Self { logs, log_k: 0.0, k_slopes, curve: Curve::new(1.0, 2.0), steps }
    }

    pub fn copy_from(&mut self, other: &Self) {
        let mut steps = std::mem::take(&mut self.steps);
        steps.copy_from_slice(&other.steps);
        *self = Self { steps, ..*other };
    }

    /// Each year from the one before.
    pub fn run(&mut self, stock: &Stock, logs: Logs) {
        self.logs = logs;
        self.sweep(stock, true);
    }

    /// Moves a whole path to `logs`, whose pinned entry is the logarithm of the pinned biomass.
    /// Returns whether a path was found.
    pub fn run_pinned(&mut self, stock: &Stock, logs: Logs, pin: Pin) -> bool {
        for _ in 0..MOST_SWEEPS {
            let mut moves: Logs = std::array::from_fn(|slot| logs[slot] - self.logs[slot]);
            moves[pin.parameter] = 0.0;
            let response = |step: &Step, moves: &Logs| {
                (0..DYNAMIC).fold(step.drift, |sum, at| sum + step.start_slopes[at] * moves[at])
            };
            let pinned = &self.steps[pin.year];
            let wanted = logs[pin.parameter] - log(pinned.start) - response(pinned, &moves);
            moves[pin.parameter] = wanted / pinned.start_slopes[pin.parameter];
            let mut largest = moves.iter().fold(0.0, |largest, step| step.abs().max(largest));
            if !moves[pin.parameter].is_finite() || largest > 5.0 {
                return false;
            }
            for step in &mut self.steps {
                let change = response(step, &moves);
                step.start *= factor(change);
                largest = change.abs().max(largest);
            }
            let solved = self.logs[pin.parameter] + moves[pin.parameter];
            self.logs = logs;
            self.logs[pin.parameter] = solved;
            self.sweep(stock, false);
            // The error left is the square of this.
            if largest < 1e-6 {
                return true;
            }
        }
        false
    }

    /// The year and the parameter, of those allowed, between which the path is most sensitive.
    pub fn best_pin(&self, is_allowed: impl Fn(usize) -> bool) -> Option<Pin> {
        let sound = self.steps.iter().take_while(|step| !step.is_capped).count();
        let allowed = (0..DYNAMIC - 1).filter(|&parameter| is_allowed(parameter));
        let pins =
            allowed.flat_map(|parameter| (1..sound).map(move |year| Pin { year, parameter }));
        let reach = |pin: &Pin| self.steps[pin.year].start_slopes[pin.parameter].abs();
        let best = pins.max_by(|a, b| reach(a).total_cmp(&reach(b)));
        best.filter(|pin| reach(pin) > SENSITIVE && sound == self.steps.len())
    }

    /// Sets K and the curve, and returns the slopes of `ln ρ`.
    fn derive(&mut self, stock: &Stock) -> Logs {
        let [_, msy, size, exponent] = self.logs;
        let (peak, by_exponent) = log_peak(exponent);
        let other = (msy - size - peak, [0.0, 1.0, -1.0, -by_exponent]);
        let given = (size, [0.0, 0.0, 1.0, 0.0]);
        let ((log_k, k_slopes), (log_f_msy, mut rate_slopes)) = match stock.size {
            Size::K(_) => (given, other),
            Size::FMsy(_) => (other, given),
        };
        let is_bending = stock.exponent.estimate;
        let exponent = if is_bending { exp(exponent) } else { stock.exponent.value };
        self.curve = Curve { is_bending, ..Curve::new(exp(log_f_msy), exponent) };
        (self.log_k, self.k_slopes) = (log_k, k_slopes);
        rate_slopes[3] += 1.0;
        rate_slopes
    }

    /// Works out each year from its first biomass: the year before's last if `is_chained`, and
    /// otherwise the one that it has.
    fn sweep(&mut self, stock: &Stock, is_chained: bool) {
        let rate_slopes = self.derive(stock);
        let per_k = exp(-self.log_k);
        let (mut arriving, mut slopes, mut drift) = (exp(self.logs[0]), [1.0, 0.0, 0.0, 0.0], 0.0);
        for (position, step) in self.steps.iter_mut().enumerate() {
            if is_chained {
                step.start = arriving;
            }
            drift += gap(arriving, step.start);
            (step.start_slopes, step.drift) = (slopes, drift);
            let Some(catch) = stock.catch.get(position).map(|catch| catch * per_k) else { break };
            let guess = catch / (step.start * step.shape);
            let year = self.curve.at_catch(step.start, catch, guess, stock.max_f);
            // F follows the mean biomass, since their product is the catch.
            let f_by_mean =
                if year.is_capped { 0.0 } else { -year.f / (1.0 + year.f * year.mean.by_f) };
            let direct = |level: &Level, slot: usize| {
                let bend = if slot == DYNAMIC - 1 { level.by_exponent } else { 0.0 };
                level.by_start * step.start_slopes[slot] + level.by_rate * rate_slopes[slot] + bend
            };
            let mut mean_slopes = [0.0; DYNAMIC];
            for slot in 0..DYNAMIC {
                let mean = direct(&year.mean, slot);
                let f = f_by_mean * (mean + self.k_slopes[slot]);
                mean_slopes[slot] = mean + year.mean.by_f * f;
                slopes[slot] = direct(&year.end, slot) + year.end.by_f * f;
            }
            drift *= year.end.by_start + year.end.by_f * f_by_mean * year.mean.by_start;
            arriving = year.end.value;
            if arriving < REMNANT {
                (arriving, slopes, drift) = (REMNANT, [0.0; DYNAMIC], 0.0);
            }
            let (mean, is_capped) = (year.mean.value, year.is_capped);
            let shape = if is_capped || !mean.is_finite() { 1.0 } else { mean / step.start };
            *step = Step { mean, mean_slopes, f: year.f, is_capped, shape, ..*step };
        }
    }
}
