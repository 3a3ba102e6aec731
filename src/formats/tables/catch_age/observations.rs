//! `removals.csv` and `indices.csv`: a value and a CV by fleet and year.

use super::builder::Builder;
use super::fleets::{FleetList, FleetRow};
use super::spec::Spec;
use crate::assessment::{
    DataKind, Domain, FleetKind, IndexSeries, Observation, Removal, RemovalSeries, Role, Years,
};
use crate::formats::log::Log;
use crate::formats::tables::columns::{CV, VALUE, index_value};
use crate::formats::tables::parse::{Cell, Row, Table};

const BOOTSTRAP_CV: Domain = Domain::Between(0.0, 4.0);

pub struct Entry<'a> {
    row: Row<'a>,
    year: i32,
    /// 0 when missing.
    value: f64,
    cv: Option<f64>,
    bootstrap_cv: Option<f64>,
    release_mortality: Option<f64>,
}

/// By fleet, in order of year.
pub struct Observations<'a>(Vec<Vec<Entry<'a>>>);

fn place<'a>(entry: &Entry<'a>) -> (i32, Row<'a>) {
    (entry.year, entry.row)
}

impl<'a> Observations<'a> {
    pub fn removals(table: &'a Table<'a>, fleets: &FleetList<'a>, log: &Log) -> Self {
        let read_value = |row: Row| {
            let cell = row.cell("value");
            if cell.is_empty()
                && fleets.find(row).is_none_or(|fleet| fleets.releaser(fleet).is_none())
            {
                cell.note("no value, so this fleet's F is 0 in this year");
            }
            cell.number(VALUE)
        };
        let mut removals = Self::read(table, fleets, read_value, 0.05, log);
        for (entries, &FleetRow { id, kind, .. }) in removals.0.iter_mut().zip(&fleets.rows) {
            for entry in entries.iter_mut() {
                let cell = entry.row.cell("release_mortality");
                entry.release_mortality = cell.number(Domain::PROPORTION);
                let is_partial = entry.release_mortality.is_some_and(|share| share != 1.0);
                if kind == Some(FleetKind::Survey) {
                    entry
                        .row
                        .cell("fleet")
                        .error(format!("{id} is a survey, which removes no fish"));
                } else if kind == Some(FleetKind::Landings) && is_partial {
                    let cause = "lands its fish; only discards have a release mortality";
                    cell.error(format!("{id} {cause}"));
                }
            }
            if kind == Some(FleetKind::Discards) && is_absent(entries, "release_mortality") {
                log.choose(
                    &format!("release_mortality.{id}"),
                    1,
                    "the values are taken as dead fish",
                );
            }
        }
        removals
    }

    pub fn indices(table: &'a Table<'a>, fleets: &FleetList<'a>, log: &Log) -> Self {
        let mut indices = Self::read(table, fleets, index_value, 0.2, log);
        indices.0.iter_mut().for_each(|entries| entries.retain(|entry| entry.value > 0.0));
        indices
    }

    fn read(
        table: &'a Table<'a>,
        fleets: &FleetList<'a>,
        read_value: impl Fn(Row) -> Option<f64>,
        usual_cv: f64,
        log: &Log,
    ) -> Self {
        let entries = table.rows().filter_map(|row| {
            let (fleet, year) = (fleets.find(row), row.cell("year").required().year());
            let value = read_value(row).unwrap_or(0.0);
            // A missing year's CV is often a code too.
            let [cv, bootstrap_cv] =
                [("cv", CV), ("bootstrap_cv", BOOTSTRAP_CV)].map(|(name, cvs)| {
                    row.cell(name).number(if value > 0.0 { cvs } else { Domain::Any })
                });
            let entry =
                Entry { row, year: year?, value, cv, bootstrap_cv, release_mortality: None };
            Some((fleet?, entry))
        });
        let mut grouped = fleets.by_fleet(entries, place);
        for (entries, fleet) in grouped.iter_mut().zip(&fleets.rows) {
            if is_absent(entries, "cv") {
                let name = format!("{}: cv in {}", fleet.id, table.file());
                log.choose(&name, usual_cv, "a usual value");
                entries.iter_mut().for_each(|entry| entry.cv = Some(usual_cv));
            }
        }
        Self(grouped)
    }

    /// That of a fleet's nearest year that gives one.
    pub fn release_mortality(&self, fleet: usize, year: i32) -> Option<f64> {
        let given = self.0[fleet].iter().filter(|entry| entry.release_mortality.is_some());
        given.min_by_key(|entry| (entry.year - year).abs())?.release_mortality
    }

    pub fn span(&self) -> Option<Years> {
        Years::spanning(self.0.iter().flatten().map(|entry| entry.year))
    }
}

/// Whether a fleet with data leaves a column empty throughout. Empty in part is an error.
fn is_absent(entries: &[Entry], column: &'static str) -> bool {
    let cells: Vec<Cell> =
        entries.iter().filter(|e| e.value > 0.0).map(|e| e.row.cell(column)).collect();
    let empty = cells.iter().filter(|cell| cell.is_empty());
    if empty.clone().count() == cells.len() {
        return !cells.is_empty();
    }
    empty.for_each(|cell| {
        cell.error("a value is needed here, as this fleet's other years have one")
    });
    false
}

impl Entry<'_> {
    fn observation(&self) -> Option<Observation> {
        (self.value > 0.0).then_some(Observation {
            year: self.year,
            value: self.value,
            cv: self.cv?,
            bootstrap_cv: self.bootstrap_cv.or(self.cv)?,
        })
    }
}

impl Builder<'_> {
    pub fn removals(
        &mut self,
        fleets: &FleetList,
        fleet: usize,
        all: &Observations,
    ) -> Option<RemovalSeries> {
        let (id, unit) = (fleets.rows[fleet].id, fleets.rows[fleet].unit?);
        let entries = self.span.keep(id, &all.0[fleet], place);
        let is_released = fleets.releaser(fleet).is_some();
        let has_other_f = is_released || !fleets.rows[fleet].row.cell("filled_years").is_empty();
        for (position, entry) in entries.iter().enumerate() {
            let last = entries.get(position + 1).map_or(self.years.last, |next| next.year - 1);
            if last > entry.year && !has_other_f {
                let gap = Years { first: entry.year + 1, last };
                entry.row.whole().note(format!("{id} has no rows for {gap}, so its F is 0 then"));
            }
        }
        let spec = Spec::new(Role::LogF, Domain::Between(-100.0, 10.0)).estimated(-25.0, 3.0);
        let years = entries.iter().filter_map(|entry| {
            let (observed, name) = (entry.observation()?, format!("log_f.{id}.{}", entry.year));
            let log_f = if is_released {
                self.parameters.derived(&name)
            } else {
                self.parameters.take(&name, spec.unlisted(-4.0).worked_out())
            };
            Some(Removal {
                observed,
                release_mortality: entry.release_mortality.unwrap_or(1.0),
                log_f,
            })
        });
        let years: Vec<Removal> = years.collect();
        (!years.is_empty() || is_released).then(|| RemovalSeries {
            unit,
            weighting: self.options.weighting(fleet, DataKind::Removals),
            years,
        })
    }

    pub fn index(
        &mut self,
        fleets: &FleetList,
        fleet: usize,
        all: &Observations,
    ) -> Option<IndexSeries> {
        let id = fleets.rows[fleet].id;
        let entries = self.span.keep(id, &all.0[fleet], place);
        let years: Vec<Observation> =
            entries.iter().filter_map(|entry| entry.observation()).collect();
        let largest = years.iter().map(|observation| observation.value).reduce(f64::max)?;
        if largest < 0.01 {
            entries[0].row.cell("value").note(format!(
                "{id}'s values are so small that the 0.0001 which the likelihood adds to each \
                 will flatten them; scale the index to a mean of 1"
            ));
        }
        Some(IndexSeries {
            measure: self.options.measure(fleet, id),
            weighting: self.options.weighting(fleet, DataKind::Index),
            log_q: self.log_q(&format!("index.{id}.log_q")),
            catchability: self.catchability(fleet, id, &years),
            with_fleets: self.index_fleets(fleets, fleet),
            years,
        })
    }
}
