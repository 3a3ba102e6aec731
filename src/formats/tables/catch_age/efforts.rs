//! The columns of `fleets.csv` that give a fleet an F which is not estimated.

use super::builder::Builder;
use super::fleets::{FleetList, FleetRow};
use super::observations::Observations;
use crate::assessment::{DerivedF, Fleet, FleetKind, Release, Years};

impl Builder<'_> {
    pub fn derive_efforts(
        &mut self,
        list: &FleetList,
        removals: &Observations,
        fleets: &mut [Fleet],
    ) {
        for (fleet, row) in fleets.iter_mut().zip(&list.rows) {
            fleet.derived_f = self.filled(row, fleet);
        }
        for position in 0..fleets.len() {
            let Some(catcher) = list.releaser(position) else { continue };
            let (cell, id) = (list.rows[position].row.cell("released_by"), list.rows[position].id);
            if fleets[catcher].fished_years().next().is_none() {
                cell.error(format!("{} has no removals", fleets[catcher].id));
            }
            let mut years = Vec::new();
            for year in self.years.iter() {
                let Some(mortality) = removals.release_mortality(position, year) else {
                    cell.error(format!("removals.csv needs a row of {id} with its release_mortality; the value may be empty"));
                    break;
                };
                years.push(Release {
                    year,
                    mortality,
                    log_f: self.parameters.derived(&format!("log_f.{id}.{year}")),
                });
            }
            let is_fished = |year: i32| {
                let is_filled = matches!(&fleets[catcher].derived_f, Some(DerivedF::Filled { years, .. }) if years.contains(&year));
                is_filled
                    || fleets[catcher].fished_years().any(|removal| removal.observed.year == year)
            };
            if let Some(idle) =
                fleets[position].fished_years().find(|removal| !is_fished(removal.observed.year))
            {
                cell.error(format!(
                    "{id} has discards in {}, when {} did not fish",
                    idle.observed.year, fleets[catcher].id
                ));
            }
            let early = list.rows[position].row.cell("initial_f");
            if early.keyword() != Some(fleets[catcher].fished_before_first_year) {
                early.unused(&format!("it follows that of {}", fleets[catcher].id));
            }
            fleets[position].fished_before_first_year = fleets[catcher].fished_before_first_year;
            fleets[position].derived_f = Some(DerivedF::Released { fleet: catcher, years });
        }
    }

    fn filled(&mut self, FleetRow { row, id, .. }: &FleetRow, fleet: &Fleet) -> Option<DerivedF> {
        let (cell, from_cell) = (row.cell("filled_years"), row.cell("filled_from"));
        let spans = cell.parsed(|text| {
            let spans = text.split_whitespace().map(Years::parse).collect::<Option<Vec<_>>>();
            spans.ok_or("is not a list of years such as 1984-2004 2008")
        });
        let Some(spans) = spans else {
            from_cell.unused("filled_years is empty");
            return None;
        };
        let from = from_cell.years().unwrap_or(self.years);
        let years: Vec<i32> = self
            .years
            .iter()
            .filter(|&year| spans.iter().any(|span| span.contains(year)))
            .collect();
        if fleet.kind == FleetKind::Survey || !row.cell("released_by").is_empty() {
            cell.error("this fleet has no F of its own to fill in");
        } else if let Some(seen) =
            fleet.fished_years().find(|removal| years.contains(&removal.observed.year))
        {
            cell.error(format!("{id} has removals in {}", seen.observed.year));
        } else if !fleet.fished_years().any(|removal| from.contains(removal.observed.year)) {
            from_cell.error(format!("{id} has no removals in {from}"));
        } else if years.is_empty() {
            cell.note(format!("none of these years is within the model's, {}", self.years));
        }
        Some(DerivedF::Filled {
            years,
            from,
            log_f: self.parameters.derived(&format!("log_f.{id}.filled")),
        })
    }
}
