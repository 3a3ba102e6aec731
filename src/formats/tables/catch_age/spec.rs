//! What a parameter is when `parameters.csv` does not say.

use crate::assessment::{Domain, Prior, PriorShape, Role};

#[derive(Clone, Copy)]
pub struct Spec<'a> {
    pub role: Role,
    pub domain: Domain,
    /// `None` when the user must give it.
    pub start: Option<f64>,
    /// Whether `start` is a placeholder for a value that the fit works out.
    pub is_from_data: bool,
    pub estimate: bool,
    pub bounds: (f64, f64),
    pub prior: Option<Prior>,
    /// Shown with the default. `None` for yearly parameters, too many to list.
    pub reason: Option<&'a str>,
}

impl<'a> Spec<'a> {
    pub fn new(role: Role, domain: Domain) -> Self {
        let bounds = (f64::NEG_INFINITY, f64::INFINITY);
        Self {
            role,
            domain,
            start: None,
            is_from_data: false,
            estimate: false,
            bounds,
            prior: None,
            reason: None,
        }
    }

    pub fn estimated(self, lower: f64, upper: f64) -> Self {
        Self { estimate: true, ..self.bounded(lower, upper) }
    }

    /// The bounds that apply if the parameter is estimated.
    pub fn bounded(self, lower: f64, upper: f64) -> Self {
        Self { bounds: (lower, upper), ..self }
    }

    pub fn estimated_if(self, estimate: bool) -> Self {
        Self { estimate, ..self }
    }

    pub fn prior(self, mean: f64, sd: f64) -> Self {
        Self { prior: Some(Prior { shape: PriorShape::Normal, mean, sd }), ..self }
    }

    pub fn starting(self, value: f64, reason: &'a str) -> Self {
        Self { start: Some(value), reason: Some(reason), ..self }
    }

    pub fn unlisted(self, value: f64) -> Self {
        Self { start: Some(value), ..self }
    }

    pub fn worked_out(self) -> Self {
        Self { is_from_data: true, ..self }
    }
}
