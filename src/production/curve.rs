//! One year of a stock's biomass under a constant F, with biomass as a share of K.
//!
//! `db/dt = ρ b (1 − b^(n−1))/(n − 1) − F b`, where `ρ = n F_MSY`. With `n = 2` this is the
//! logistic, and `ρ` is its `r`. As `n` goes to 1 it becomes Fox's `−ρ b ln b − F b`.

use libm::{exp, expm1, log, log1p};

/// A stock that is fished out stays at this share of K, so that its logarithm exists.
pub const REMNANT: f64 = 1e-12;

/// Gauss-Legendre's eight points on −1 to 1: the positive ones, with their weights.
const QUADRATURE: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];
const MOST_F_STEPS: usize = 60;

#[derive(Clone, Copy, Debug)]
pub struct Curve {
    pub rate: f64,
    pub exponent: f64,
    /// Whether the slopes in the exponent are wanted.
    pub is_bending: bool,
}

/// A biomass, with the slopes of its logarithm.
#[derive(Clone, Copy, Debug, Default)]
pub struct Level {
    pub value: f64,
    /// In the logarithm of the year's first biomass.
    pub by_start: f64,
    pub by_f: f64,
    /// These two are in `ln ρ` and `ln n`.
    pub by_rate: f64,
    pub by_exponent: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Year {
    pub f: f64,
    pub mean: Level,
    pub end: Level,
    /// Whether F stopped at its cap, short of the catch.
    pub is_capped: bool,
}

/// `(eˣ − 1)/x` and its slope, given `eˣ`.
fn relative_growth(x: f64, exponential: f64) -> (f64, f64) {
    if x.abs() > 0.01 {
        let value = (exponential - 1.0) / x;
        return (value, (exponential - value) / x);
    }
    let series = |terms: [f64; 6]| terms.iter().rev().fold(0.0, |sum, term| sum * x + term);
    (
        series([1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0]),
        series([1.0 / 2.0, 1.0 / 3.0, 1.0 / 8.0, 1.0 / 30.0, 1.0 / 144.0, 1.0 / 840.0]),
    )
}

/// `ln(B_MSY/K) = −ln n/(n − 1)`, and its slope in `ln n`.
pub fn log_peak(log_exponent: f64) -> (f64, f64) {
    let (growth, slope) = relative_growth(log_exponent, exp(log_exponent));
    (-1.0 / growth, slope / (growth * growth))
}

impl Curve {
    pub fn new(f_msy: f64, exponent: f64) -> Self {
        Self { rate: exponent * f_msy, exponent, is_bending: false }
    }

    /// What the stock adds in a year at this biomass.
    pub fn production(self, biomass: f64) -> f64 {
        if biomass <= 0.0 {
            return 0.0;
        }
        let power = (self.exponent - 1.0) * log(biomass);
        -self.rate * biomass * log(biomass) * relative_growth(power, exp(power)).0
    }

    pub fn at_f(self, start: f64, f: f64) -> Year {
        let is_logistic = self.exponent == 2.0 && !self.is_bending;
        if is_logistic { self.logistic(start, f) } else { self.general(start, f) }
    }

    /// The year whose F takes the catch, from a guess at that F.
    ///
    /// Yield is concave in F, so Newton's steps rise to the least F that takes it. If they pass
    /// the cap or the peak of the yield, none does.
    pub fn at_catch(self, start: f64, catch: f64, guess: f64, max_f: f64) -> Year {
        let mut f = if guess < max_f { guess } else { 0.0 };
        for attempt in 0..MOST_F_STEPS {
            let mut year = self.at_f(start, f);
            let slope = 1.0 + f * year.mean.by_f;
            let step = (catch / year.mean.value - f) / slope;
            if slope > 0.0 && step.abs() <= 1e-7 * f {
                year.f += step;
                year.mean.value *= 1.0 + year.mean.by_f * step;
                year.end.value *= 1.0 + year.end.by_f * step;
                return self.with_bend(start, year);
            }
            match slope > 0.0 {
                true if f + step <= max_f => f = (f + step).max(0.0),
                false if attempt == 0 => f = 0.0,
                _ => break,
            }
        }
        self.with_bend(start, Year { is_capped: true, ..self.at_f(start, max_f) })
    }

    fn with_bend(self, start: f64, mut year: Year) -> Year {
        const STEP: f64 = 1e-5;
        if self.is_bending {
            let bent = |step: f64| Self { exponent: self.exponent * (1.0 + step), ..self };
            let [up, down] = [STEP, -STEP].map(|step| bent(step).general(start, year.f));
            year.mean.by_exponent = log(up.mean.value / down.mean.value) / (2.0 * STEP);
            year.end.by_exponent = log(up.end.value / down.end.value) / (2.0 * STEP);
        }
        year
    }

    /// With `α = r − F` and `x = r b (e^α − 1)/α`, the mean is `ln(1 + x)/r` and the end is
    /// `b e^α/(1 + x)`.
    fn logistic(self, start: f64, f: f64) -> Year {
        let (r, exponential) = (self.rate, exp(self.rate - f));
        let (growth, slope) = relative_growth(r - f, exponential);
        let (x, by_alpha) = (r * start * growth, slope / growth);
        let (logarithm, crowding) = (log1p(x), x / (1.0 + x));
        let (to_mean, x_by_rate) = (crowding / logarithm, 1.0 + r * by_alpha);
        let mean = Level {
            value: logarithm / r,
            by_start: to_mean,
            by_f: -to_mean * by_alpha,
            by_rate: to_mean * x_by_rate - 1.0,
            by_exponent: 0.0,
        };
        let end = Level {
            value: start * exponential / (1.0 + x),
            by_start: 1.0 - crowding,
            by_f: crowding * by_alpha - 1.0,
            by_rate: r - crowding * x_by_rate,
            by_exponent: 0.0,
        };
        Year { f, mean, end, is_capped: false }
    }

    /// With `p = n − 1`, `w = (1 − b^−p)/p` follows the linear `dw/dt = −(ρ − pF) w − F`. So the
    /// biomass is exact at every moment, and only its mean needs quadrature.
    fn general(self, start: f64, f: f64) -> Year {
        let (p, log_start) = (self.exponent - 1.0, log(start));
        let first = if p == 0.0 { log_start } else { -expm1(-p * log_start) / p };
        let decay = self.rate - p * f;
        let at = |time: f64| {
            let left = exp(-decay * time);
            let (growth, slope) = relative_growth(-decay * time, left);
            let w = first * left - f * time * growth;
            let by_decay = time * (f * time * slope - first * left);
            // Rounding can take `b^−p` below zero for a stock that is all but gone.
            let by_w = 1.0 / (1.0 - p * w).max(f64::EPSILON);
            let log_biomass =
                if p == 0.0 { w } else { -log1p((-p * w).max(f64::EPSILON - 1.0)) / p };
            Level {
                value: exp(log_biomass),
                by_start: by_w * (1.0 - p * first) * left,
                by_f: -by_w * (time * growth + p * by_decay),
                by_rate: by_w * self.rate * by_decay,
                by_exponent: 0.0,
            }
        };
        let mut mean = Level::default();
        for (offset, weight) in QUADRATURE {
            for level in [at(0.5 - offset / 2.0), at(0.5 + offset / 2.0)] {
                let part = level.value * weight / 2.0;
                mean.value += part;
                mean.by_start += part * level.by_start;
                mean.by_f += part * level.by_f;
                mean.by_rate += part * level.by_rate;
            }
        }
        for slope in [&mut mean.by_start, &mut mean.by_f, &mut mean.by_rate] {
            *slope /= mean.value;
        }
        Year { f, mean, end: at(1.0), is_capped: false }
    }
}
