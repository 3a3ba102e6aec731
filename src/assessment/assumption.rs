//! An assumption that differs from the tables', and what it does to an ensemble's draws.

use super::{Assessment, DerivedF, Domain, Fleet, Input, Opened, QuantityError, Shift};
use serde::{Deserialize, Serialize};

/// Picks a whole sector, as it does in `scenarios.csv`.
const OF_SECTOR: &str = "removals.sector:";

/// A "what if the scientists are wrong about…", which calls for another fit.
#[derive(Clone, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Assumption {
    /// Another value for a quantity. Refits that draw it keep their spread around that value.
    Value {
        /// As [`Assessment::set`] names it, or `removals.sector:SECTOR`.
        quantity: String,
        /// The value, or for removals and fecundity a multiplier.
        value: f64,
    },
    /// A series of data is left out.
    Without {
        /// `index`, `age_composition` or `length_composition`.
        data: String,
        /// As `fleets.csv` spells it.
        fleet: String,
    },
}

impl Assumption {
    /// Another value for a quantity, such as `natural_mortality`.
    pub fn value(quantity: &str, value: f64) -> Self {
        Self::Value { quantity: quantity.to_owned(), value }
    }

    /// A sector's landings and discards, in every year, times a factor.
    pub fn sector_catch(sector: &str, factor: f64) -> Self {
        Self::value(&sector_quantity(sector), factor)
    }

    /// Leaves out a fleet's `index`, `age_composition` or `length_composition`.
    pub fn without(data: &str, fleet: &str) -> Self {
        Self::Without { data: data.to_owned(), fleet: fleet.to_owned() }
    }
}

/// The quantity that multiplies the removals of all of a sector's fleets.
pub(crate) fn sector_quantity(sector: &str) -> String {
    format!("{OF_SECTOR}{sector}")
}

impl Fleet {
    /// The share of its released fish that died, by year.
    pub(crate) fn release_mortalities(&self) -> Vec<(i32, f64)> {
        if let Some(DerivedF::Released { years, .. }) = &self.derived_f {
            return years.iter().map(|release| (release.year, release.mortality)).collect();
        }
        let removals = self.removals.iter().flat_map(|series| &series.years);
        removals.map(|removal| (removal.observed.year, removal.release_mortality)).collect()
    }
}

impl Assessment {
    fn input(&self, input: Input) -> f64 {
        match input {
            Input::NaturalMortality => self.life.constant_mortality,
            Input::Parameter(id) => self.parameters[id].value,
            Input::ReleaseMortality { fleet, year } => {
                let mut yearly = self.fleets[fleet].release_mortalities().into_iter();
                yearly.find(|&(known, _)| known == year).map_or(1.0, |(_, mortality)| mortality)
            }
        }
    }

    fn set_input(&mut self, input: Input, value: f64) -> Result<(), QuantityError> {
        let quantity = match input {
            Input::NaturalMortality => "natural_mortality".to_owned(),
            Input::Parameter(id) => self.parameters[id].name.clone(),
            Input::ReleaseMortality { fleet, year } => {
                format!("release_mortality.{}.{year}", self.fleets[fleet].id)
            }
        };
        self.set(&quantity, value)
    }

    /// How its inputs differ from those of `before`, whose fit gave the parameters `fitted`.
    fn shifts_since(&self, before: &Self, fitted: &[f64]) -> Vec<Shift> {
        let mut inputs =
            vec![(Input::NaturalMortality, before.life.constant_mortality, Domain::POSITIVE)];
        let parameters = self.parameters.iter().zip(&before.parameters).enumerate();
        let fixed = parameters.filter(|(_, (now, then))| now != then);
        inputs.extend(fixed.map(|(id, (now, _))| (Input::Parameter(id), fitted[id], now.domain)));
        for (fleet, then) in before.fleets.iter().enumerate() {
            inputs.extend(then.release_mortalities().into_iter().map(|(year, from)| {
                (Input::ReleaseMortality { fleet, year }, from, Domain::PROPORTION)
            }));
        }
        let shift = |(input, from, domain)| Shift { input, from, to: self.input(input), domain };
        inputs.into_iter().map(shift).filter(|shift| shift.from != shift.to).collect()
    }

    /// Sets the quantities that a trial drew, each moved as far as its assumption was.
    pub(crate) fn set_draws<'a>(
        &mut self,
        mut draws: impl Iterator<Item = (&'a str, f64)>,
    ) -> Result<(), QuantityError> {
        let shifts = std::mem::take(&mut self.shifts);
        shifts.iter().try_for_each(|shift| self.set_input(shift.input, shift.from))?;
        draws.try_for_each(|(quantity, value)| self.set(quantity, value))?;
        let redo = |by: &Shift| self.set_input(by.input, by.moved(self.input(by.input)));
        shifts.iter().try_for_each(redo)
    }

    /// What moves the draws of a quantity, of which `drawn` is one; for a span, in its last year.
    pub(crate) fn shift_of(&self, quantity: &str, drawn: f64) -> Option<Shift> {
        let mut trial = self.shifts.first().map(|_| self.clone())?;
        trial.set(quantity, drawn).ok()?;
        self.shifts.iter().rfind(|shift| trial.input(shift.input) != shift.to).copied()
    }

    /// The value that a draw of a quantity replaces, before any assumption moved it; for a span,
    /// in its last year. `drawn` is any such draw, and `fitted` holds the fit's parameters.
    pub(crate) fn undrawn(&self, quantity: &str, drawn: f64, fitted: &[f64]) -> Option<f64> {
        if let Some(shift) = self.shift_of(quantity, drawn) {
            return Some(shift.from);
        }
        match quantity.split('.').next()? {
            "natural_mortality" => Some(self.life.constant_mortality),
            "removals" | "fecundity" => Some(1.0),
            "release_mortality" => {
                let mut trial = self.clone();
                trial.set(quantity, drawn).ok()?;
                let [own, set] =
                    [self, &trial].map(|of| of.fleets.iter().flat_map(Fleet::release_mortalities));
                own.zip(set).filter(|(own, set)| own != set).last().map(|((_, own), _)| own)
            }
            _ => self.parameter_id(quantity).map(|id| fitted[id]),
        }
    }

    /// The fleets that were seen to kill fish.
    pub(crate) fn fishing(&self) -> impl Iterator<Item = &Fleet> {
        self.fleets.iter().filter(|fleet| fleet.fished_years().next().is_some())
    }

    /// The named sectors of those fleets.
    pub(crate) fn sectors(&self) -> Vec<&str> {
        let names = self.fishing().filter_map(|fleet| fleet.sector.as_deref());
        names.collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }
}

impl Opened {
    /// These tables under other assumptions. `fit` holds the parameters of their own fit.
    pub(crate) fn assuming(&self, all: &[Assumption], fit: &[f64]) -> Result<Self, QuantityError> {
        let mut changed = self.clone();
        for assumption in all {
            match assumption {
                Assumption::Value { quantity, value } => changed.fix(quantity, *value)?,
                Assumption::Without { data, fleet } => changed.leave_out(data, fleet)?,
            }
        }
        changed.uncertainty.clone_from(&self.uncertainty);
        changed.assessment.shifts = changed.assessment.shifts_since(&self.assessment, fit);
        Ok(changed)
    }

    /// [`Opened::set`], which takes a sector too, and then sets each of its fleets.
    pub(crate) fn fix(&mut self, quantity: &str, value: f64) -> Result<(), QuantityError> {
        let sector = quantity.strip_prefix(OF_SECTOR);
        let Some(name) = sector else { return self.set(quantity, value) };
        let fleets = self.assessment.fishing().filter(|fleet| fleet.sector.as_deref() == sector);
        let quantities = Vec::from_iter(fleets.map(|fleet| format!("removals.{}", fleet.id)));
        if quantities.is_empty() {
            let nearest = super::suggestion(name, self.assessment.sectors());
            let cause = format!("there is no sector \"{name}\" with removals{nearest}");
            return Err(QuantityError { quantity: quantity.to_owned(), cause });
        }
        quantities.iter().try_for_each(|quantity| self.set(quantity, value))
    }
}
