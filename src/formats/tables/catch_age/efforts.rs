//! The columns of `fleets.csv` that give a fleet an F which is not estimated.

use super::builder::Builder;
use super::fleets::FleetRow;
use super::observations::Observations;
use crate::assessment::{DerivedF, Fleet, FleetKind, Release, Years};

fn fished(fleet: &Fleet) -> impl Iterator<Item = i32> {
    fleet.fished_years().map(|removal| removal.observed.year)
}

impl Builder<'_> {
    pub fn derive_efforts(&mut self, all: &Observations, fleets: &mut [Fleet]) {
        let list = self.list;
        for (fleet, row) in fleets.iter_mut().zip(&list.rows) {
            fleet.derived_f = self.filled(row, fleet);
        }
        for (position, FleetRow { row, id, .. }) in list.rows.iter().enumerate() {
            let Some(fleet) = list.releaser(position) else { continue };
            let (cell, catcher) = (row.cell("released_by"), &fleets[fleet]);
            let mut active = Vec::from_iter(fished(catcher));
            cell.error_if(active.is_empty(), format!("{} has no removals", catcher.id));
            let mut years = Vec::new();
            for year in self.years.iter() {
                let Some(mortality) = all.release_mortality(position, year) else {
                    let needed = "with its release_mortality; the value may be empty";
                    cell.error(format!("removals.csv needs a row of {id} {needed}"));
                    break;
                };
                let log_f = self.parameters.derived(&format!("log_f.{id}.{year}"));
                years.push(Release { year, mortality, log_f });
            }
            if let Some(DerivedF::Filled { years, .. }) = &catcher.derived_f {
                active.extend(years);
            }
            if let Some(idle) = fished(&fleets[position]).find(|year| !active.contains(year)) {
                let catcher = &catcher.id;
                cell.error(format!("{id} has discards in {idle}, when {catcher} did not fish"));
            }
            let (early, is_early) = (row.cell("initial_f"), catcher.fished_before_first_year);
            if early.keyword() != Some(is_early) {
                early.unused(format!("it follows that of {}", catcher.id));
            }
            fleets[position].fished_before_first_year = is_early;
            fleets[position].derived_f = Some(DerivedF::Released { fleet, years });
        }
    }

    fn filled(&mut self, FleetRow { row, id, .. }: &FleetRow, fleet: &Fleet) -> Option<DerivedF> {
        let (cell, from_cell) = (row.cell("filled_years"), row.cell("filled_from"));
        let parse =
            |text: &str| text.split_whitespace().map(Years::parse).collect::<Option<Vec<_>>>();
        let Some(spans) = cell.as_a("a list of years such as 1984-2004 2008", parse) else {
            from_cell.unused("filled_years is empty");
            return None;
        };
        let from = from_cell.years().unwrap_or(self.years);
        let is_filled = |&year: &i32| spans.iter().any(|span| span.contains(year));
        let years: Vec<i32> = self.years.iter().filter(is_filled).collect();
        if fleet.kind == FleetKind::Survey || row.has("released_by") {
            cell.error("this fleet has no F of its own to fill in");
        } else if let Some(seen) = fished(fleet).find(|year| years.contains(year)) {
            cell.error(format!("{id} has removals in {seen}"));
        } else if !fished(fleet).any(|year| from.contains(year)) {
            from_cell.error(format!("{id} has no removals in {from}"));
        } else if years.is_empty() {
            cell.note(format!("none of these years is within the model's, {}", self.years));
        }
        let log_f = self.parameters.derived(&format!("log_f.{id}.filled"));
        Some(DerivedF::Filled { years, from, log_f })
    }
}
