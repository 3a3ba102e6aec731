//! From tables to an assessment. Each table's cells are checked whatever is wrong elsewhere;
//! a check across tables is made when the tables that it rests on are sound.

mod ageing;
mod builder;
mod by_length;
mod catchability;
mod compositions;
mod curves;
mod efforts;
mod fleets;
mod growth;
mod life_curves;
mod life_history;
mod observations;
mod parameters;
mod recruitment;
mod reference;
mod scenarios;
mod selectivity;
mod series;
mod settings;

mod span;
mod spec;
mod uncertainty;

use super::parse::Tables;
use super::schema;
use crate::assessment::{Assessment, Fleet, Problem, Scenarios, Uncertainty};
use crate::formats::log::Log;
use builder::Builder;
use compositions::Samples;
use fleets::FleetList;

use observations::Observations;
use parameters::ParameterBook;
use selectivity::BlockRows;
use series::SeriesOptions;

pub fn assessment(tables: &Tables, log: &Log) -> Option<Assessment> {
    let settings = settings::read(tables.get(&schema::STOCK), log);
    let fleet_list = FleetList::read(tables.get(&schema::FLEETS), log);
    let life = life_history::read(tables.get(&schema::LIFE_HISTORY), &settings);
    let removals = Observations::removals(tables.get(&schema::REMOVALS), &fleet_list, log);
    let indices = Observations::indices(tables.get(&schema::INDICES), &fleet_list, log);
    let ages = Samples::ages(tables.get(&schema::AGE_COMPOSITIONS), &fleet_list, log);
    let lengths = Samples::lengths(tables.get(&schema::LENGTH_COMPOSITIONS), &fleet_list, log);
    let options = SeriesOptions::read(tables.get(&schema::SERIES), &fleet_list, log);
    let block_rows = BlockRows::read(tables.get(&schema::SELECTIVITY), &fleet_list, log);
    let parameters = ParameterBook::read(tables.get(&schema::PARAMETERS), log);
    let span = span::read(&settings, removals.span())?;
    let (life, weights) = life?;
    if !fleet_list.is_sound() {
        return None;
    }

    let mut builder = Builder {
        log,
        settings: &settings,
        options: &options,
        years: span.years,
        span,
        life,
        parameters,
        growth: Vec::new(),
        weight: growth::weight(&settings, weights.as_ref()),
    };
    builder.population_growth(weights);
    if let Some(rates) = builder.mortality_from_curve() {
        builder.life.natural_mortality = rates;
        builder.life.constant_mortality =
            life_history::constant_mortality(&builder.life, &settings);
    }
    let reference = reference::read(&settings, builder.years, &mut builder.life, &fleet_list);
    let mut fleets: Vec<Fleet> = fleet_list.fleets().collect();
    for (position, fleet) in fleets.iter_mut().enumerate() {
        fleet.removals = builder.removals(&fleet_list, position, &removals);
        fleet.index = builder.index(&fleet_list, position, &indices);
        let series =
            [&ages, &lengths].map(|samples| builder.compositions(position, &fleet.id, samples));
        fleet.compositions = series.into_iter().flatten().collect();
    }
    builder.derive_efforts(&fleet_list, &removals, &mut fleets);
    ageing::read(tables.get(&schema::AGEING_ERROR), &fleet_list, &builder.life, &mut fleets);
    let curves = builder.selectivity(block_rows, &mut fleets);
    let recruitment = builder.recruitment(&fleets);
    let initial_f = builder.initial_f(&fleets);
    let initial_age_deviations = builder.initial_age_deviations(&recruitment, &fleets);
    options.note_unused();
    let caveats = settings.caveats();
    check_data(&fleets, &fleet_list, caveats.refitting_off.is_none(), log);
    let parameters = builder.parameters.finish();
    let estimated = parameters.iter().find(|parameter| parameter.estimate);
    if let Some(parameter) = estimated.filter(|_| caveats.refitting_off.is_some()) {
        let cause =
            format!("every parameter must then be fixed, but {} is estimated", parameter.name);
        settings.get("refitting_off").error(cause);
    }
    Some(Assessment {
        shifts: Vec::new(),
        caveats,
        name: settings.name(),
        source: settings.get("source").label().map(str::to_owned),
        years: builder.years,
        life: builder.life,
        growth: builder.growth,
        recruitment,
        initial_f,
        initial_age_deviations,
        fleets,
        curves,
        reference,
        parameters,
    })
}

pub fn uncertainty(tables: &Tables, assessment: &Assessment) -> Vec<Uncertainty> {
    uncertainty::read(tables.get(&schema::UNCERTAINTY), assessment)
}

pub fn scenarios(tables: &Tables, assessment: &Assessment, log: &Log) -> Scenarios {
    let last_year = settings::read(tables.get(&schema::STOCK), log).get("projection_last_year");
    scenarios::read(tables.get(&schema::SCENARIOS), last_year, assessment, log)
}

/// Removals alone say nothing of how many fish there are, and without them nothing gives a scale.
fn check_data(fleets: &[Fleet], list: &FleetList, is_fitted: bool, log: &Log) {
    if log.has_errors() {
        return;
    }
    if fleets.iter().all(|fleet| fleet.fished_years().next().is_none()) {
        let cause = "no fleet removed any fish in the model's years";
        log.error(Problem::in_file("removals.csv", cause));
    }
    let has_data = |fleet: &Fleet| fleet.index.is_some() || !fleet.compositions.is_empty();
    if is_fitted && !fleets.iter().any(has_data) {
        log.error(Problem::new(
            "removals alone cannot be fitted: add indices.csv, age_compositions.csv or \
             length_compositions.csv",
        ));
    }
    list.note_idle(fleets);
}
