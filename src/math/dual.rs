//! A number that carries its derivatives, for small formulas that are seldom used.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// How many slopes one pass of a [`Formula`] carries.
const SLOPES: usize = 9;

/// Only a [`Formula`] can seed or read the slopes. With `N = 0` it is a plain number.
#[derive(Clone, Copy, Debug)]
pub struct Dual<const N: usize = SLOPES> {
    pub value: f64,
    slopes: [f64; N],
}

/// A curve's values at fixed points, with their slopes in any number of inputs.
#[derive(Clone)]
pub struct Formula {
    /// Positions among the values and in the gradient. One that is repeated counts once.
    inputs: Vec<usize>,
    seeds: Vec<Dual>,
    /// For each pass, every point. A pass has the slopes in the next [`SLOPES`] inputs.
    passes: Vec<Vec<Dual>>,
}

impl Formula {
    pub fn new(inputs: Vec<usize>, points: usize) -> Self {
        let passes = vec![vec![0.0.into(); points]; inputs.len().div_ceil(SLOPES).max(1)];
        Self { seeds: vec![0.0.into(); inputs.len()], inputs, passes }
    }

    /// Sets each point to `curve(inputs, position)`, and returns their values.
    pub fn forward(
        &mut self,
        values: &[f64],
        curve: impl Fn(&[Dual], usize) -> Dual,
    ) -> impl Iterator<Item = f64> {
        for (pass, points) in self.passes.iter_mut().enumerate() {
            for (seed, &input) in self.seeds.iter_mut().zip(&self.inputs) {
                let first = self.inputs.iter().take_while(|&&other| other != input).count();
                let slopes = std::array::from_fn(|slot| f64::from(pass * SLOPES + slot == first));
                *seed = Dual { value: values[input], slopes };
            }
            points.iter_mut().enumerate().for_each(|(at, point)| *point = curve(&self.seeds, at));
        }
        self.passes[0].iter().map(|point| point.value)
    }

    pub fn backward(&self, adjoints: &[f64], gradient: &mut [f64]) {
        for (points, inputs) in self.passes.iter().zip(self.inputs.chunks(SLOPES)) {
            for (point, adjoint) in points.iter().zip(adjoints) {
                for (&input, slope) in inputs.iter().zip(point.slopes) {
                    gradient[input] += adjoint * slope;
                }
            }
        }
    }
}

impl<const N: usize> Dual<N> {
    fn chain(self, value: f64, slope: f64) -> Self {
        Self { value, slopes: self.slopes.map(|inner| inner * slope) }
    }

    pub fn exp(self) -> Self {
        let value = libm::exp(self.value);
        self.chain(value, value)
    }

    /// `1/(1 + e^(−x))`.
    pub fn logistic(self) -> Self {
        let value = 1.0 / (1.0 + libm::exp(-self.value));
        self.chain(value, value * (1.0 - value))
    }

    pub fn abs(self) -> Self {
        self.chain(self.value.abs(), self.value.signum())
    }

    /// `1 − x`.
    pub fn complement(self) -> Self {
        self.chain(1.0 - self.value, -1.0)
    }
}

impl<const N: usize> From<f64> for Dual<N> {
    fn from(value: f64) -> Self {
        Self { value, slopes: [0.0; N] }
    }
}

impl<const N: usize> Neg for Dual<N> {
    type Output = Self;

    fn neg(self) -> Self {
        self.chain(-self.value, -1.0)
    }
}

impl<const N: usize, T: Into<Self>> Add<T> for Dual<N> {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        let slopes = std::array::from_fn(|slot| self.slopes[slot] + other.slopes[slot]);
        Self { value: self.value + other.value, slopes }
    }
}

impl<const N: usize, T: Into<Self>> Sub<T> for Dual<N> {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self.add(-other.into())
    }
}

impl<const N: usize, T: Into<Self>> Mul<T> for Dual<N> {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into();
        self.chain(self.value * other.value, other.value).add(other.chain(0.0, self.value))
    }
}

impl<const N: usize, T: Into<Self>> Div<T> for Dual<N> {
    type Output = Self;

    fn div(self, other: T) -> Self {
        let other = other.into();
        let inverse = other.value.recip();
        self.mul(other.chain(inverse, -inverse.powi(2)))
    }
}
