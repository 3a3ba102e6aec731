//! The growth curves that the tables name, with their parameters.

use super::builder::Builder;
use super::settings::Settings;
use super::spec::Spec;
use crate::assessment::{Domain, Growth, LengthCurve, LengthWeight, Role, Weight};
use crate::formats::cells::shown;
use crate::formats::tables::parse::Cell;

const POPULATION: &str = "population";

pub struct GrowthCurves {
    curves: Vec<Growth>,
    /// For every curve but a population with `weight_kg`.
    weight: Weight,
    table_weights: Option<Vec<f64>>,
}

impl GrowthCurves {
    pub fn new(settings: &Settings, table_weights: Option<Vec<f64>>) -> Self {
        let names = ["length_weight_a", "length_weight_b"];
        let weight = match &table_weights {
            Some(weights) if names.iter().all(|name| settings.get(name).is_empty()) => {
                Weight::AtAge(weights.clone())
            }
            _ => {
                let purpose = "to turn length into weight, unless life_history.csv has weight_kg";
                let [a, b] = names.map(|name| settings.needed_number(name, purpose));
                Weight::FromLength(LengthWeight { a: a.unwrap_or(1e-8), b: b.unwrap_or(3.0) })
            }
        };
        Self { curves: Vec::new(), weight, table_weights }
    }

    pub fn population(&self) -> &Growth {
        &self.curves[0]
    }

    pub fn finish(self) -> Vec<Growth> {
        self.curves
    }
}

impl Builder<'_> {
    pub fn population_growth(&mut self) {
        let table_weights = self.growth.table_weights.clone();
        let has_curve = table_weights.is_none() || self.parameters.has("growth.population.linf");
        let length = has_curve.then(|| self.length_curve(POPULATION));
        let weight = table_weights.map_or(self.growth.weight.clone(), Weight::AtAge);
        self.growth.curves.push(Growth {
            name: POPULATION.to_owned(),
            length,
            weight,
            weight_parameters: Vec::new(),
        });
        let cell = self.settings.get("length_weight_a");
        match self.growth.curves[0].weight {
            Weight::AtAge(_) if !cell.is_empty() => {
                cell.note("weight_kg is used in its place for the population")
            }
            Weight::FromLength(LengthWeight { a, b }) if self.parameters.is_sound() => {
                let heaviest = a * libm::pow(self.length_at_age(0, f64::INFINITY), b);
                if !(0.002..2000.0).contains(&heaviest) {
                    cell.note(format!("a full-grown fish would weigh {heaviest:.2e} kg; the formula must turn mm into kg"));
                }
            }
            _ => {}
        }
    }

    /// The position of the curve that a cell names; an empty cell means the population's.
    pub fn growth_named(&mut self, cell: Cell) -> usize {
        let name = cell.text().unwrap_or(POPULATION);
        if let Some(known) =
            self.growth.curves.iter().position(|curve| curve.name.eq_ignore_ascii_case(name))
        {
            return known;
        }
        if !self.parameters.has(&format!("growth.{name}.linf")) {
            if self
                .life
                .ages()
                .any(|age| self.parameters.has(&format!("growth.{name}.weight_{age}")))
            {
                return self.weights_alone(name);
            }
            if self.parameters.is_sound() {
                cell.error(format!("parameters.csv has no growth.{}.linf", shown(name)));
            }
            return 0;
        }
        if let Weight::AtAge(_) = self.growth.weight {
            self.log.choose(
                &format!("growth.{name}: weights"),
                "weight_kg",
                "there is no length-weight formula",
            );
        }
        let length = Some(self.length_curve(name));
        self.growth.curves.push(Growth {
            name: name.to_owned(),
            length,
            weight: self.growth.weight.clone(),
            weight_parameters: Vec::new(),
        });
        self.growth.curves.len() - 1
    }

    fn weights_alone(&mut self, name: &str) -> usize {
        let spec = || Spec::new(Role::Growth, Domain::AboveAndAtMost(0.0, 1e4)).bounded(1e-9, 1e4);
        let weight_parameters: Vec<_> = (self.life.ages())
            .map(|age| self.parameters.take(&format!("growth.{name}.weight_{age}"), spec()))
            .collect();
        let starts = weight_parameters.iter().map(|&id| self.parameters.get(id).value).collect();
        let (name, weight) = (name.to_owned(), Weight::AtAge(starts));
        self.growth.curves.push(Growth { name, length: None, weight, weight_parameters });
        self.growth.curves.len() - 1
    }

    /// [`Self::growth_named`], for a use that needs the spread of length at age.
    pub fn growth_with_lengths(&mut self, cell: Cell) -> usize {
        let growth = self.growth_named(cell);
        let name = self.growth.curves[growth].name.clone();
        let cv = Some(self.length_cv(&name));
        self.growth.curves[growth].length = Some(LengthCurve { cv, ..self.length_curve(&name) });
        growth
    }

    /// The mean length in mm under a curve's starting values.
    pub fn length_at_age(&self, growth: usize, age: f64) -> f64 {
        self.growth.curves[growth].length.map_or(0.0, |curve| {
            let [linf, k, t0] =
                [curve.linf, curve.k, curve.t0].map(|id| self.parameters.get(id).value);
            -linf * libm::expm1(-k * (age + 0.5 - t0))
        })
    }

    fn length_curve(&mut self, name: &str) -> LengthCurve {
        // The youngest fish must have a length.
        let latest_t0 = f64::from(self.life.first_age) + 0.49;
        let [linf, k, t0] = [
            ("linf", Domain::AboveAndAtMost(0.0, 1e5), (10.0, 10_000.0)),
            ("k", Domain::AboveAndAtMost(0.0, 20.0), (0.01, 3.0)),
            ("t0", Domain::Between(-100.0, latest_t0), (-10.0, latest_t0)),
        ]
        .map(|(part, domain, (lower, upper))| {
            let spec = Spec::new(Role::Growth, domain).bounded(lower, upper);
            self.parameters.take(&format!("growth.{name}.{part}"), spec)
        });
        let cv = self.parameters.has(&format!("growth.{name}.cv")).then(|| self.length_cv(name));
        LengthCurve { linf, k, t0, cv }
    }

    fn length_cv(&mut self, name: &str) -> usize {
        let spec = Spec::new(Role::Growth, Domain::AboveAndAtMost(0.0, 2.0)).estimated(0.03, 0.4);
        let spec = spec.prior(0.1, 0.025).starting(0.1, "a usual spread of length at age");
        self.parameters.take(&format!("growth.{name}.cv"), spec)
    }
}
