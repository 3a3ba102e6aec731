//! From tables to an assessment. Each table's cells are checked whatever is wrong elsewhere;
//! a check across tables is made when the tables that it rests on are sound.

mod ageing;
mod builder;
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
mod spec;
mod trimming;
mod uncertainty;

pub use scenarios::read as scenarios;
pub use trimming::read as trimming;
pub use uncertainty::read as uncertainty;

use super::parse::Tables;
use super::schema;
use crate::assessment::{Assessment, Caveats, DataKind, Fleet, Parameter, Problem};
use crate::formats::log::Log;
use builder::Builder;
use compositions::Samples;
use fleets::FleetList;
use observations::Observations;
use parameters::ParameterBook;
use selectivity::BlockRows;
use series::SeriesOptions;

pub fn assessment(tables: &Tables, log: &Log) -> Option<Assessment> {
    let settings = settings::read(tables.get(&schema::STOCK));
    let list = FleetList::read(tables.get(&schema::FLEETS));
    let life = life_history::read(tables.get(&schema::LIFE_HISTORY), &settings);
    let removals = Observations::removals(tables.get(&schema::REMOVALS), &list);
    let indices = Observations::indices(tables.get(&schema::INDICES), &list);
    let ages = Samples::read(tables.get(&schema::AGE_COMPOSITIONS), DataKind::Ages, &list);
    let lengths = Samples::read(tables.get(&schema::LENGTH_COMPOSITIONS), DataKind::Lengths, &list);
    let options = SeriesOptions::read(tables.get(&schema::SERIES), &list);
    let block_rows = BlockRows::read(tables.get(&schema::SELECTIVITY), &list);
    let parameters = ParameterBook::read(tables.get(&schema::PARAMETERS));
    let (years, are_years_set) = builder::span(&settings, removals.span())?;
    let (life, weights) = life?;
    if !list.is_sound {
        return None;
    }

    let mut builder = Builder {
        log,
        settings: &settings,
        list: &list,
        options: &options,
        years,
        are_years_set,
        life,
        parameters,
        growth: Vec::new(),
        weight: growth::weight(&settings, weights.as_ref()),
    };
    builder.population_growth(weights);
    if let Some(rates) = builder.mortality_from_curve() {
        builder.life.natural_mortality = rates;
        life_history::set_constant_mortality(&mut builder.life, &settings);
    }
    let reference = builder.reference();
    let mut fleets: Vec<Fleet> = list.fleets().collect();
    for (position, fleet) in fleets.iter_mut().enumerate() {
        fleet.removals = builder.removals(position, &removals);
        fleet.index = builder.index(position, &indices);
        fleet.compositions.extend(builder.compositions(position, &ages));
        fleet.compositions.extend(builder.compositions(position, &lengths));
    }
    builder.derive_efforts(&removals, &mut fleets);
    ageing::read(tables.get(&schema::AGEING_ERROR), &list, &builder.life, &mut fleets);
    let curves = builder.selectivity(block_rows, &mut fleets);
    let recruitment = builder.recruitment(&fleets);
    let initial_f = builder.initial_f(&fleets);
    let initial_age_deviations = builder.initial_ages(&recruitment, &fleets);
    options.note_unused();
    let caveat = |name| settings.get(name).text().map(str::to_owned);
    let refitting_off = caveat("refitting_off");
    if !log.has_errors() {
        check_data(&fleets, refitting_off.is_none(), log);
        list.note_idle(&fleets);
    }
    let parameters = builder.parameters.finish();
    let estimated = parameters.iter().find(|parameter| parameter.estimate);
    if let Some(Parameter { name, .. }) = estimated.filter(|_| refitting_off.is_some()) {
        let cause = format!("every parameter must then be fixed, but {name} is estimated");
        settings.get("refitting_off").error(cause);
    }
    let (caution, reproduces) = (caveat("caution"), caveat("reproduces"));
    let unnamed = || log.choose("name", "Unnamed stock", "none was given");
    Some(Assessment {
        trimming: Vec::new(),
        shifts: Vec::new(),
        caveats: Caveats { refitting_off, caution, reproduces },
        name: settings.get("name").label().unwrap_or_else(unnamed).to_owned(),
        source: settings.get("source").label().map(str::to_owned),
        years,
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

/// Removals alone say nothing of how many fish there are, and without them nothing gives a scale.
fn check_data(fleets: &[Fleet], is_fitted: bool, log: &Log) {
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
}
