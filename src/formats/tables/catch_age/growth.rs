//! The growth curves that the tables name, with their parameters.

use super::builder::Builder;
use super::spec::Spec;
use crate::assessment::{Domain, Growth, LengthCurve, LengthWeight, Role, Weight};
use crate::formats::cells::shown;
use crate::formats::tables::parse::Cell;
use crate::formats::tables::settings::Settings;

const POPULATION: &str = "population";

/// The formula, or the life history's weights if they are all that is given.
pub fn weight(settings: &Settings, table_weights: Option<&Vec<f64>>) -> Weight {
    let names = ["length_weight_a", "length_weight_b"];
    let has_formula = names.iter().any(|name| !settings.get(name).is_empty());
    if let Some(weights) = table_weights.filter(|_| !has_formula) {
        return Weight::AtAge(weights.clone());
    }
    let purpose = "to turn length into weight, unless life_history.csv has weight_kg";
    let [a, b] = names.map(|name| settings.needed_number(name, purpose));
    Weight::FromLength(LengthWeight { a: a.unwrap_or(1e-8), b: b.unwrap_or(3.0) })
}

impl Builder<'_> {
    /// Returns its position.
    fn add_growth(&mut self, name: &str, length: Option<LengthCurve>, weight: Weight) -> usize {
        let name = name.to_owned();
        self.growth.push(Growth { name, length, weight, weight_parameters: Vec::new() });
        self.growth.len() - 1
    }

    pub fn population_growth(&mut self, table_weights: Option<Vec<f64>>) {
        let has_curve = table_weights.is_none() || self.parameters.has("growth.population.linf");
        let length = has_curve.then(|| self.length_curve(POPULATION));
        let weight = table_weights.map_or(self.weight.clone(), Weight::AtAge);
        self.add_growth(POPULATION, length, weight);
        let cell = self.settings.get("length_weight_a");
        if let Weight::FromLength(LengthWeight { a, b }) = self.growth[0].weight {
            let heaviest = a * libm::pow(self.length_at_age(0, f64::INFINITY), b);
            if self.parameters.is_sound() && !(0.002..2000.0).contains(&heaviest) {
                let cause = format!("a full-grown fish would weigh {heaviest:.2e} kg");
                cell.note(format!("{cause}; the formula must turn mm into kg"));
            }
        } else if !cell.is_empty() {
            cell.note("weight_kg is used in its place for the population");
        }
    }

    /// The position of the curve that a cell names; an empty cell means the population's.
    pub fn growth_named(&mut self, cell: Cell) -> usize {
        let name = cell.text().unwrap_or(POPULATION);
        let known = self.growth.iter().position(|curve| curve.name.eq_ignore_ascii_case(name));
        let has = |part: &str| self.parameters.has(&format!("growth.{name}.{part}"));
        if let Some(known) = known {
            return known;
        } else if !has("linf") && self.life.ages().any(|age| has(&format!("weight_{age}"))) {
            return self.weights_alone(name);
        } else if !has("linf") {
            let cause = format!("parameters.csv has no growth.{}.linf", shown(name));
            cell.error_if(self.parameters.is_sound(), cause);
            return 0;
        }
        if let Weight::AtAge(_) = self.weight {
            let reason = "there is no length-weight formula";
            self.log.choose(&format!("growth.{name}: weights"), "weight_kg", reason);
        }
        let length = Some(self.length_curve(name));
        self.add_growth(name, length, self.weight.clone())
    }

    fn weights_alone(&mut self, name: &str) -> usize {
        let spec = Spec::fixed(Role::Growth, Domain::AboveAndAtMost(0.0, 1e4), (1e-9, 1e4));
        let take = |age| self.parameters.take(&format!("growth.{name}.weight_{age}"), spec);
        let ids: Vec<_> = self.life.ages().map(take).collect();
        let starts = ids.iter().map(|&id| self.parameters.get(id).value).collect();
        let position = self.add_growth(name, None, Weight::AtAge(starts));
        self.growth[position].weight_parameters = ids;
        position
    }

    /// [`Self::growth_named`], for a use that needs the spread of length at age.
    pub fn growth_with_lengths(&mut self, cell: Cell) -> usize {
        let growth = self.growth_named(cell);
        let name = self.growth[growth].name.clone();
        let cv = Some(self.length_cv(&name));
        self.growth[growth].length = Some(LengthCurve { cv, ..self.length_curve(&name) });
        growth
    }

    /// The mean length in mm under a curve's starting values.
    pub fn length_at_age(&self, growth: usize, age: f64) -> f64 {
        let Some(curve) = self.growth[growth].length else { return 0.0 };
        let [linf, k, t0] = [curve.linf, curve.k, curve.t0].map(|id| self.parameters.get(id).value);
        -linf * libm::expm1(-k * (age + 0.5 - t0))
    }

    fn length_curve(&mut self, name: &str) -> LengthCurve {
        // The youngest fish must have a length.
        let latest_t0 = f64::from(self.life.first_age) + 0.49;
        let mut take = |part: &str, domain, bounds| {
            let spec = Spec::fixed(Role::Growth, domain, bounds);
            self.parameters.take(&format!("growth.{name}.{part}"), spec)
        };
        let linf = take("linf", Domain::AboveAndAtMost(0.0, 1e5), (10.0, 10_000.0));
        let k = take("k", Domain::AboveAndAtMost(0.0, 20.0), (0.01, 3.0));
        let t0 = take("t0", Domain::Between(-100.0, latest_t0), (-10.0, latest_t0));
        let cv = self.parameters.has(&format!("growth.{name}.cv")).then(|| self.length_cv(name));
        LengthCurve { linf, k, t0, cv }
    }

    fn length_cv(&mut self, name: &str) -> usize {
        let spec = Spec::estimated(Role::Growth, Domain::AboveAndAtMost(0.0, 2.0), (0.03, 0.4));
        let spec = spec.prior(0.1, 0.025).starting(0.1, "a usual spread of length at age");
        self.parameters.take(&format!("growth.{name}.cv"), spec)
    }
}
