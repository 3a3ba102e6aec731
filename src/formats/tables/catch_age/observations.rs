//! `removals.csv` and `indices.csv`: a value and a CV by fleet and year.

use super::builder::Builder;
use super::fleets::{FleetList, FleetRow};
use super::spec::Spec;
use crate::assessment::{
    DataKind, Domain, FleetKind, IndexSeries, Observation, Removal, RemovalSeries, Role, Years,
};
use crate::formats::tables::columns::{CV, VALUE, index_value};
use crate::formats::tables::parse::{Cell, Dated, Row, Table};

const BOOTSTRAP_CV: Domain = Domain::Between(0.0, 4.0);

type Entry<'a> = Dated<'a, Values>;

struct Values {
    /// 0 when missing.
    value: f64,
    cv: Option<f64>,
    bootstrap_cv: Option<f64>,
    release_mortality: Option<f64>,
}

/// By fleet, in order of year.
pub struct Observations<'a>(Vec<Vec<Entry<'a>>>);

impl<'a> Observations<'a> {
    pub fn removals(table: &'a Table<'a>, fleets: &FleetList<'a>) -> Self {
        let mut removals = Self::read(table, fleets, DataKind::Removals);
        for (entries, &FleetRow { id, kind, .. }) in removals.0.iter_mut().zip(&fleets.rows) {
            for Entry { row, content, .. } in entries.iter_mut() {
                let cell = row.cell("release_mortality");
                content.release_mortality = cell.number(Domain::PROPORTION);
                let is_partial = content.release_mortality.is_some_and(|share| share != 1.0);
                if kind == Some(FleetKind::Survey) {
                    row.cell("fleet").error(format!("{id} is a survey, which removes no fish"));
                } else if kind == Some(FleetKind::Landings) && is_partial {
                    let cause = "lands its fish; only discards have a release mortality";
                    cell.error(format!("{id} {cause}"));
                }
            }
            if kind == Some(FleetKind::Discards) && is_absent(entries, "release_mortality") {
                let reason = "the values are taken as dead fish";
                table.log().choose(&format!("release_mortality.{id}"), 1, reason);
            }
        }
        removals
    }

    pub fn indices(table: &'a Table<'a>, fleets: &FleetList<'a>) -> Self {
        let mut indices = Self::read(table, fleets, DataKind::Index);
        indices.0.iter_mut().for_each(|entries| entries.retain(Entry::has_value));
        indices
    }

    fn read(table: &'a Table<'a>, fleets: &FleetList<'a>, data: DataKind) -> Self {
        let is_index = data == DataKind::Index;
        let entries = table.rows().filter_map(|row| {
            let (fleet, year) = (fleets.find(row), row.cell("year").required().year());
            let value =
                if is_index { index_value(row) } else { removed(row, fleets) }.unwrap_or(0.0);
            // A missing year's CV is often a code too.
            let cv = |name, cvs| row.cell(name).number(if value > 0.0 { cvs } else { Domain::Any });
            let (cv, bootstrap_cv) = (cv("cv", CV), cv("bootstrap_cv", BOOTSTRAP_CV));
            let content = Values { value, cv, bootstrap_cv, release_mortality: None };
            Some((fleet?, Entry { row, year: year?, content }))
        });
        let mut grouped = fleets.by_fleet(entries.collect());
        for (entries, fleet) in grouped.iter_mut().zip(&fleets.rows) {
            if is_absent(entries, "cv") {
                let name = format!("{}: cv in {}", fleet.id, table.file());
                let cv =
                    table.log().choose(&name, if is_index { 0.2 } else { 0.05 }, "a usual value");
                entries.iter_mut().for_each(|entry| entry.content.cv = Some(cv));
            }
        }
        Self(grouped)
    }

    /// That of a fleet's nearest year that gives one.
    pub fn release_mortality(&self, fleet: usize, year: i32) -> Option<f64> {
        let given = self.0[fleet].iter().filter(|entry| entry.content.release_mortality.is_some());
        given.min_by_key(|entry| (entry.year - year).abs())?.content.release_mortality
    }

    pub fn span(&self) -> Option<Years> {
        Years::spanning(self.0.iter().flatten().map(|entry| entry.year))
    }
}

fn removed(row: Row, fleets: &FleetList) -> Option<f64> {
    let cell = row.cell("value");
    if cell.is_empty() && fleets.find(row).is_none_or(|fleet| fleets.releaser(fleet).is_none()) {
        cell.note("no value, so this fleet's F is 0 in this year");
    }
    cell.number(VALUE)
}

/// Whether a fleet with data leaves a column empty throughout. Empty in part is an error.
fn is_absent(entries: &[Entry], column: &'static str) -> bool {
    let given = entries.iter().filter(|entry| entry.has_value());
    let cells: Vec<Cell> = given.map(|entry| entry.row.cell(column)).collect();
    if cells.iter().all(|cell| cell.is_empty()) {
        return !cells.is_empty();
    }
    let cause = "a value is needed here, as this fleet's other years have one";
    cells.iter().for_each(|cell| cell.error_if(cell.is_empty(), cause));
    false
}

impl Entry<'_> {
    fn has_value(&self) -> bool {
        self.content.value > 0.0
    }

    fn observation(&self) -> Option<Observation> {
        let Values { value, cv, bootstrap_cv, .. } = self.content;
        let (year, cv) = (self.year, cv.filter(|_| self.has_value())?);
        Some(Observation { year, value, cv, bootstrap_cv: bootstrap_cv.unwrap_or(cv) })
    }
}

impl Builder<'_> {
    pub fn removals(&mut self, fleet: usize, all: &Observations) -> Option<RemovalSeries> {
        let FleetRow { row, id, unit, .. } = self.list.rows[fleet];
        let (unit, entries) = (unit?, self.keep(id, &all.0[fleet]));
        let is_released = self.list.releaser(fleet).is_some();
        let has_other_f = is_released || row.has("filled_years");
        for (position, entry) in entries.iter().enumerate() {
            let last = entries.get(position + 1).map_or(self.years.last, |next| next.year - 1);
            if last > entry.year && !has_other_f {
                let gap = Years { first: entry.year + 1, last };
                entry.row.whole().note(format!("{id} has no rows for {gap}, so its F is 0 then"));
            }
        }
        let spec = Spec::estimated(Role::LogF, Domain::Between(-100.0, 10.0), (-25.0, 3.0));
        let years = entries.iter().filter_map(|entry| {
            let (observed, name) = (entry.observation()?, format!("log_f.{id}.{}", entry.year));
            let log_f = match is_released {
                true => self.parameters.derived(&name),
                false => self.parameters.take(&name, spec.unlisted(-4.0).worked_out()),
            };
            let release_mortality = entry.content.release_mortality.unwrap_or(1.0);
            Some(Removal { observed, release_mortality, log_f })
        });
        let years: Vec<Removal> = years.collect();
        let is_present = !years.is_empty() || is_released;
        let weighting = is_present.then(|| self.options.weighting(fleet, DataKind::Removals))?;
        Some(RemovalSeries { unit, weighting, years })
    }

    pub fn index(&mut self, fleet: usize, all: &Observations) -> Option<IndexSeries> {
        let id = self.list.rows[fleet].id;
        let entries = self.keep(id, &all.0[fleet]);
        let years = Vec::from_iter(entries.iter().filter_map(|entry| entry.observation()));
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
            with_fleets: self.index_fleets(fleet),
            years,
        })
    }
}
