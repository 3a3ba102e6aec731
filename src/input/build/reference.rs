//! The settings that decide a stock's benchmarks and their units.

use super::fleets::FleetList;
use super::settings::Settings;
use crate::assessment::{
    Domain, Keyword, LifeHistory, ReferencePoint, ReferenceRules, Threshold, Unit, Years,
};
use crate::input::log::Log;
use crate::input::table::canonical;

/// Also sets the life history's gutted weight ratio, which only these units call for.
pub fn read(
    settings: &Settings,
    years: Years,
    life: &mut LifeHistory,
    fleets: &FleetList,
    log: &Log,
) -> ReferenceRules {
    let point = settings.get("reference_point").parsed(|text| {
        let key = canonical(text).replace(['_', '%'], "");
        ReferencePoint::parse(&key).ok_or("is neither msy nor spr and a percentage, such as spr30")
    });
    let yield_unit =
        settings.keyword_or("yield_unit", Unit::ThousandPounds, "as in the SEDAR reports");
    let gutted = Unit::ThousandPoundsGutted;
    if yield_unit == gutted || fleets.rows.iter().any(|fleet| fleet.unit == Some(gutted)) {
        let cell =
            settings.needed("gutted_weight_ratio", &format!("for the unit \"{}\"", gutted.word()));
        life.gutted_weight_ratio = cell.number(Domain::AboveAndAtMost(0.0, 1.0)).unwrap_or(1.0);
    } else {
        settings.get("gutted_weight_ratio").unused("no unit is gutted");
    }
    let count = years.count() as i32;
    let recent_years = settings.get("recent_years").whole(1, count);
    ReferenceRules {
        point: point.unwrap_or_else(|| {
            log.choose("reference_point", "msy", "maximum sustainable yield");
            ReferencePoint::Msy
        }),
        spr_recruitment: spr_recruitment(settings, years, log),
        msst: threshold(settings, life, log),
        recent_years: recent_years
            .unwrap_or_else(|| log.choose("recent_years", count.min(3), "as in BAM"))
            as usize,
        yield_unit,
    }
}

fn spr_recruitment(settings: &Settings, model: Years, log: &Log) -> Option<Years> {
    let cell = settings.get("spr_recruitment");
    let text = cell.text().unwrap_or_else(|| {
        log.choose("spr_recruitment", "expected", "the mean recruits of an unfished stock")
    });
    if text.eq_ignore_ascii_case("expected") {
        return None;
    }
    let given = cell.years()?;
    let within = Years { first: given.first.max(model.first), last: given.last.min(model.last) };
    if within.first > within.last {
        cell.error(format!("{given} is outside the model's years, {model}"));
    } else if within != given {
        cell.note(format!("cut to {within}, within the model's years"));
    }
    Some(within)
}

fn threshold(settings: &Settings, life: &LifeHistory, log: &Log) -> Threshold {
    let cell = settings.get("msst");
    if cell.text().is_some_and(|text| canonical(&text.replace('−', "-")) == "1_m") {
        if life.constant_mortality >= 1.0 {
            cell.error("1-M needs a natural_mortality below 1");
        }
        return Threshold::OneMinusM;
    }
    let share = cell.number(Domain::AboveAndAtMost(0.0, 1.0));
    Threshold::Share(
        share.unwrap_or_else(|| log.choose("msst", 0.75, "75% of the reference spawning stock")),
    )
}
