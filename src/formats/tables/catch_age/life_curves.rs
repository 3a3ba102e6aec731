//! Natural mortality, maturity and sex change from curves, in place of columns of the life history.

use super::builder::Builder;
use crate::assessment::{Domain, LengthWeight, Weight, Years};
use crate::formats::tables::parse::{Cell, keywords};
use crate::formats::tables::settings::Settings;
use std::ops::Range;

keywords! {
    pub enum MortalityCurve {
        Lorenzen = "lorenzen",
        Charnov = "charnov",
    }
}

/// The settings of a curve: its midpoint, and either a logistic's slope or a normal's spread.
pub type Ogive = [&'static str; 3];
pub const OGIVES: [Ogive; 3] = [
    ["maturity_female_a50", "maturity_female_slope", "maturity_female_sd"],
    ["maturity_male_a50", "maturity_male_slope", "maturity_male_sd"],
    ["sex_change_a50", "sex_change_slope", "sex_change_sd"],
];

/// The share at each age; `None` if the settings give no such curve.
pub fn ogive(settings: &Settings, [a50, slope, sd]: Ogive, ages: Range<i32>) -> Option<Vec<f64>> {
    let Some(middle) = settings.number(a50) else {
        [slope, sd].iter().for_each(|name| settings.get(name).unused(format!("{a50} is not set")));
        return None;
    };
    let cause = format!("must be an age in years, and {middle} is far past the oldest");
    settings.get(a50).error_if(middle > f64::from(2 * ages.end), cause);
    let shape = (settings.number(slope), settings.number(sd));
    let has_one = shape.0.is_some() != shape.1.is_some();
    settings.get(a50).error_if(!has_one, format!("this needs either {slope} or {sd}"));
    let share = |age: i32| match (f64::from(age) - middle, shape) {
        (past, (_, Some(sd))) => libm::erfc(-past / (sd * std::f64::consts::SQRT_2)) / 2.0,
        (past, (slope, _)) => 1.0 / (1.0 + libm::exp(-slope.unwrap_or(1.0) * past)),
    };
    Some(ages.map(share).collect())
}

pub fn scaled_ages(cell: Cell) -> Option<Years> {
    cell.as_a("a span of ages such as 4-51", |text| Years::parse(text).filter(|to| to.last <= 1000))
}

impl Builder<'_> {
    /// M at age from the population's growth; `None` unless the settings ask for it.
    pub fn mortality_from_curve(&self) -> Option<Vec<f64>> {
        let cell = self.settings.get("mortality_curve");
        let ages_cell = self.settings.get("mortality_scaled_ages");
        let Some(curve) = cell.keyword::<MortalityCurve>() else {
            ages_cell.unused("mortality_curve is not set");
            return None;
        };
        let (growth, ages) = (&self.growth[0], self.life.ages());
        if curve == MortalityCurve::Charnov && growth.length.is_none() {
            cell.error("Charnov's curve needs the growth curve growth.population");
            return None;
        }
        let rate = |age: i32| {
            let length = self.length_at_age(0, f64::from(age));
            if let Some(ids) = growth.length.filter(|_| curve == MortalityCurve::Charnov) {
                let [k, linf] = [ids.k, ids.linf].map(|id| self.parameters.get(id).value);
                return k * libm::pow(length / linf, -1.5);
            }
            let kg = match &growth.weight {
                Weight::FromLength(LengthWeight { a, b }) => a * libm::pow(length, *b),
                Weight::AtAge(table) => table[(age.min(ages.end - 1) - ages.start) as usize],
            };
            3.69 * libm::pow(1000.0 * kg, -0.305)
        };
        let scale = match scaled_ages(ages_cell) {
            Some(span) if span.first < ages.start => {
                ages_cell.error(format!("the model's first age is {}", ages.start));
                return None;
            }
            Some(span) => {
                let purpose = "to scale the mortality curve";
                let constant = self.settings.needed_number("natural_mortality", purpose)?;
                constant * span.count() as f64 / span.iter().map(rate).sum::<f64>()
            }
            None => {
                self.log.choose("mortality_scaled_ages", "none", "the curve is used as it is");
                1.0
            }
        };
        let checked = |age| Domain::MORTALITY.validate(scale * rate(age)).map_err(|it| (age, it));
        let rates: Result<Vec<f64>, _> = ages.clone().map(checked).collect();
        if let Some((age, cause)) = rates.as_ref().err().filter(|_| !self.log.has_errors()) {
            cell.error(format!("at age {age} the curve's M {cause}; check the growth"));
        }
        rates.ok()
    }
}
