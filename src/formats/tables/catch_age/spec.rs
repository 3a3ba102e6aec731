//! What a parameter is when `parameters.csv` does not say.

use crate::assessment::{Domain, Prior, PriorShape, Role};

#[derive(Clone, Copy)]
pub struct Spec<'a> {
    pub role: Role,
    pub domain: Domain,
    pub start: Start<'a>,
    pub estimate: bool,
    /// Those that apply if the parameter is estimated.
    pub bounds: (f64, f64),
    pub prior: Option<Prior>,
}

#[derive(Clone, Copy, Default)]
pub struct Start<'a> {
    /// `None` when the user must give it.
    pub value: Option<f64>,
    /// Whether the value is a placeholder for one that the fit works out.
    pub is_from_data: bool,
    /// Shown with the default. `None` for yearly parameters, too many to list.
    pub reason: Option<&'a str>,
}

impl<'a> Spec<'a> {
    pub fn fixed(role: Role, domain: Domain, bounds: (f64, f64)) -> Self {
        Self { role, domain, start: Start::default(), estimate: false, bounds, prior: None }
    }

    pub fn estimated(role: Role, domain: Domain, bounds: (f64, f64)) -> Self {
        Self::fixed(role, domain, bounds).estimated_if(true)
    }

    pub fn estimated_if(self, estimate: bool) -> Self {
        Self { estimate, ..self }
    }

    pub fn prior(self, mean: f64, sd: f64) -> Self {
        Self { prior: Some(Prior { shape: PriorShape::Normal, mean, sd }), ..self }
    }

    pub fn starting(self, value: f64, reason: &'a str) -> Self {
        Self { start: Start { value: Some(value), reason: Some(reason), ..self.start }, ..self }
    }

    pub fn unlisted(self, value: f64) -> Self {
        Self { start: Start { value: Some(value), ..self.start }, ..self }
    }

    pub fn worked_out(self) -> Self {
        Self { start: Start { is_from_data: true, ..self.start }, ..self }
    }
}
