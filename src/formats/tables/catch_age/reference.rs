//! The settings that decide a stock's benchmarks and their units.

use super::builder::Builder;
use crate::assessment::{
    Domain, Keyword, LifeHistory, ReferencePoint, ReferenceRules, Threshold, Unit, Years,
};
use crate::formats::tables::parse::{Cell, Misread, canonical};
use crate::formats::tables::settings::Settings;

impl Builder<'_> {
    /// Also sets the life history's gutted weight ratio, which only these units call for.
    pub fn reference(&mut self) -> ReferenceRules {
        let Self { log, settings, years, .. } = *self;
        let (gutted, reason) = (Unit::ThousandPoundsGutted, "as in the SEDAR reports");
        let yield_unit = settings.keyword_or("yield_unit", Unit::ThousandPounds, reason);
        if yield_unit == gutted || self.list.rows.iter().any(|fleet| fleet.unit == Some(gutted)) {
            let purpose = format!("for the unit \"{}\"", gutted.word());
            let ratio = settings.needed_number("gutted_weight_ratio", &purpose);
            self.life.gutted_weight_ratio = ratio.unwrap_or(1.0);
        } else {
            settings.get("gutted_weight_ratio").unused("no unit is gutted");
        }
        let count = years.count() as i32;
        let recent_years = settings.get("recent_years").whole(1, count);
        let usual_years = || log.choose("recent_years", count.min(3), "as in BAM");
        ReferenceRules {
            point: point(settings.get("reference_point")).unwrap_or_else(|| {
                log.choose("reference_point", "msy", "maximum sustainable yield");
                ReferencePoint::Msy
            }),
            spr_recruitment: spr_recruitment(settings, years),
            is_spr_on_curve: settings.get("spr_recruitment").is("equilibrium"),
            msst: msst(settings, &self.life),
            recent_years: recent_years.unwrap_or_else(usual_years) as usize,
            yield_unit,
        }
    }
}

pub fn point(cell: Cell) -> Option<ReferencePoint> {
    let key = |text| canonical(text).replace(['_', '%'], "");
    cell.parsed(|text| ReferencePoint::parse(&key(text)).ok_or(Misread::ReferencePoint))
}

/// `None` also for `expected` and `equilibrium`.
pub fn mean_years(cell: Cell) -> Option<Years> {
    if cell.is("expected") || cell.is("equilibrium") { None } else { cell.years() }
}

pub fn threshold(cell: Cell) -> Option<Threshold> {
    if canonical(&cell.text()?.replace('−', "-")) == "1_m" {
        return Some(Threshold::OneMinusM);
    }
    cell.number(Domain::SHARE).map(Threshold::Share)
}

fn spr_recruitment(settings: &Settings, model: Years) -> Option<Years> {
    let cell = settings.get("spr_recruitment");
    if cell.is_empty() {
        let reason = "the mean recruits of an unfished stock";
        settings.log.choose("spr_recruitment", "expected", reason);
    }
    let given = mean_years(cell)?;
    let within = Years { first: given.first.max(model.first), last: given.last.min(model.last) };
    if within.first > within.last {
        cell.error(format!("{given} is outside the model's years, {model}"));
    } else if within != given {
        cell.note(format!("cut to {within}, within the model's years"));
    }
    Some(within)
}

fn msst(settings: &Settings, life: &LifeHistory) -> Threshold {
    let cell = settings.get("msst");
    let usual = || settings.log.choose("msst", 0.75, "75% of the reference spawning stock");
    let rule = threshold(cell).unwrap_or_else(|| Threshold::Share(usual()));
    if rule == Threshold::OneMinusM {
        cell.error_if(life.constant_mortality >= 1.0, "1-M needs a natural_mortality below 1");
        return rule;
    }
    // A value that agrees with the ages is as it should be; any other was meant to change them.
    let adults = &life.natural_mortality[life.age_of_half_maturity()..];
    let least = adults.iter().copied().fold(f64::INFINITY, f64::min);
    let mean = adults.iter().sum::<f64>() / adults.len() as f64;
    let agrees = (0.95 * least..=1.05 * mean).contains(&life.constant_mortality);
    if settings.get("mortality_curve").is_empty() && !agrees {
        let reason =
            "the fit takes M from life_history.csv; this value only says what that was scaled to";
        settings.get("natural_mortality").unused(reason);
    }
    rule
}
