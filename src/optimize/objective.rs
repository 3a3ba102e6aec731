//! A function to minimise, its bounds, and its value at a point.

/// A function to minimise.
pub trait Objective {
    /// The value at a point, with the gradient written to `gradient`. NaN where it is undefined.
    fn evaluate(&mut self, point: &[f64], gradient: &mut [f64]) -> f64;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub lower: f64,
    pub upper: f64,
}

impl Bounds {
    /// Whether a variable rests on a bound against which the gradient presses it.
    pub fn hold(self, position: f64, slope: f64) -> bool {
        (position <= self.lower && slope >= 0.0) || (position >= self.upper && slope <= 0.0)
    }
}

/// A point with its value and gradient. The vectors are padded with zeros.
#[derive(Clone, Debug)]
pub struct Sample {
    pub point: Vec<f64>,
    pub gradient: Vec<f64>,
    pub value: f64,
}

impl Sample {
    pub fn new(objective: &mut impl Objective, point: &[f64]) -> Self {
        let point = crate::math::padded_row(point, 0.0);
        let mut sample = Self { gradient: vec![0.0; point.len()], point, value: f64::NAN };
        sample.evaluate(objective);
        sample
    }

    pub(super) fn evaluate(&mut self, objective: &mut impl Objective) {
        self.value = objective.evaluate(&self.point, &mut self.gradient);
        if !self.gradient.iter().sum::<f64>().is_finite() {
            self.value = f64::NAN;
        }
    }

    /// The largest gradient among the variables that no bound holds; infinite if undefined.
    pub fn projected_gradient(&self, bounds: &[Bounds]) -> f64 {
        if !self.value.is_finite() {
            return f64::INFINITY;
        }
        let variables = bounds.iter().zip(&self.point).zip(&self.gradient);
        let free =
            variables.filter(|((bounds, position), slope)| !bounds.hold(**position, **slope));
        free.fold(0.0, |largest, (_, slope)| slope.abs().max(largest))
    }
}
