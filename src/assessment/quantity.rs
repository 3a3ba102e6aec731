//! Changing one named quantity of an assessment.

use super::{Assessment, DerivedF, Domain, Fleet, FleetKind, OutOfDomain, Removal, Role};
use super::{SpawningOutput, Threshold, Years, suggestion};

/// Why a quantity could not be set.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{quantity}: {cause}")]
pub struct QuantityError {
    /// As it was given.
    pub quantity: String,
    /// In words.
    pub cause: String,
}

/// A `nearest` is the end of a message, from [`suggestion`].
#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error(transparent)]
    Value(#[from] OutOfDomain),
    #[error("not a quantity of this stock{nearest}")]
    Unknown { nearest: String },
    #[error("this F follows from others, and cannot be set")]
    DerivedF,
    #[error("must be below 1 when msst is 1-M, not {0}")]
    NoThreshold(f64),
    #[error("this stock's spawning output is biomass, not eggs")]
    NoEggs,
    #[error("only a fleet of kind discards has a release mortality")]
    NotDiscards,
    #[error("\"{0}\" is not a span of years such as 1990-1999")]
    NotYears(String),
    #[error("there is no fleet \"{id}\"{nearest}")]
    NoFleet { id: String, nearest: String },
    #[error("{0} has no removals in {1}")]
    NoRemovals(String, Years),
}

impl Assessment {
    /// Sets a quantity: a parameter (which is then fixed), `natural_mortality`,
    /// `release_mortality.FLEET[.FIRST-LAST]`, or the multipliers `removals.FLEET[.FIRST-LAST]`
    /// and `fecundity`. After an error the assessment is unchanged.
    pub fn set(&mut self, quantity: &str, value: f64) -> Result<(), QuantityError> {
        let refusal =
            |cause: Cause| QuantityError { quantity: quantity.into(), cause: cause.to_string() };
        self.change(quantity, value).map_err(refusal)
    }

    /// The same, with the cause of an error as a type.
    pub(crate) fn change(&mut self, quantity: &str, value: f64) -> Result<(), Cause> {
        match quantity.split_once('.') {
            Some(("release_mortality", target)) => self.set_release_mortality(target, value),
            Some(("removals", target)) => self.scale_removals(target, value),
            None if quantity == "natural_mortality" => self.rescale_natural_mortality(value),
            None if quantity == "fecundity" => self.scale_fecundity(value),
            _ => self.fix_parameter(quantity, value),
        }
    }

    /// Quantities in words, for a sentence. Several that share a draw are separated by spaces.
    pub(crate) fn describe(&self, quantities: &str) -> String {
        let mut groups: Vec<(&str, Vec<&str>, Option<Years>)> = Vec::new();
        let mut others = Vec::new();
        for quantity in quantities.split(' ') {
            let (kind, target) = quantity.split_once('.').unwrap_or((quantity, ""));
            let (id, years) = match target.rsplit_once('.') {
                Some((id, years)) if Years::parse(years).is_some() => (id, Years::parse(years)),
                _ => (target, None),
            };
            let fleet = self.fleets.iter().find(|fleet| fleet.id == id).map(|fleet| &*fleet.name);
            let subject = match (kind, fleet) {
                ("release_mortality", Some(fleet)) => {
                    ("the share of released fish that die", fleet)
                }
                ("removals", Some(fleet)) => ("the true catch over the reported catch", fleet),
                _ => {
                    others.push(match (kind, target) {
                        ("initial_f", "") => "fishing pressure before the first year".to_owned(),
                        ("fecundity", "") => "the scale of egg production".to_owned(),
                        ("recruitment", "sigma") => "the variability of recruitment".to_owned(),
                        ("recruitment", "log_r0") => "the log of unfished recruitment".to_owned(),
                        ("recruitment", name) => name.replace('_', " "),
                        _ => quantity.replace(['_', '.'], " "),
                    });
                    continue;
                }
            };
            match groups.iter_mut().find(|group| (group.0, group.2) == (subject.0, years)) {
                Some(group) => group.1.push(subject.1),
                None => groups.push((subject.0, vec![subject.1], years)),
            }
        }
        let groups = groups.into_iter().map(|(subject, fleets, years)| {
            let years = years.map_or(String::new(), |years| format!(", {years}"));
            format!("{subject} ({}{years})", fleets.join(" and "))
        });
        others.into_iter().chain(groups).collect::<Vec<_>>().join(" with ")
    }

    fn fix_parameter(&mut self, name: &str, value: f64) -> Result<(), Cause> {
        let Some(id) = self.parameter_id(name) else {
            let parameters = self.parameters.iter().map(|parameter| parameter.name.as_str());
            let known = parameters.chain(["natural_mortality", "fecundity"]);
            return Err(Cause::Unknown { nearest: suggestion(name, known) });
        };
        let parameter = &mut self.parameters[id];
        if parameter.role == Role::DerivedF {
            return Err(Cause::DerivedF);
        }
        parameter.value = parameter.domain.validate(value)?;
        parameter.has_start = true;
        parameter.estimate = false;
        Ok(())
    }

    fn rescale_natural_mortality(&mut self, value: f64) -> Result<(), Cause> {
        let factor = Domain::MORTALITY.validate(value)? / self.life.constant_mortality;
        if self.reference.msst == Threshold::OneMinusM && value >= 1.0 {
            return Err(Cause::NoThreshold(value));
        }
        self.life.natural_mortality.iter_mut().for_each(|rate| *rate *= factor);
        self.life.constant_mortality = value;
        Ok(())
    }

    fn scale_fecundity(&mut self, factor: f64) -> Result<(), Cause> {
        if self.life.spawning_output != SpawningOutput::Eggs {
            return Err(Cause::NoEggs);
        }
        Domain::POSITIVE.validate(factor)?;
        self.life.fecundity.iter_mut().for_each(|eggs| *eggs *= factor);
        Ok(())
    }

    fn set_release_mortality(&mut self, target: &str, value: f64) -> Result<(), Cause> {
        Domain::PROPORTION.validate(value)?;
        let (fleet, years) = self.fleet_and_years(target)?;
        if fleet.kind != FleetKind::Discards {
            return Err(Cause::NotDiscards);
        }
        let mut has_releases = false;
        if let Some(DerivedF::Released { years: releases, .. }) = &mut fleet.derived_f {
            for release in releases.iter_mut().filter(|release| years.contains(release.year)) {
                (release.mortality, has_releases) = (value, true);
            }
        }
        let observed =
            removals_in(fleet, years).or_else(|none| has_releases.then(Vec::new).ok_or(none))?;
        observed.into_iter().for_each(|removal| removal.release_mortality = value);
        Ok(())
    }

    fn scale_removals(&mut self, target: &str, factor: f64) -> Result<(), Cause> {
        Domain::NOT_NEGATIVE.validate(factor)?;
        let (fleet, years) = self.fleet_and_years(target)?;
        removals_in(fleet, years)?.into_iter().for_each(|removal| removal.observed.value *= factor);
        Ok(())
    }

    /// What `FLEET` or `FLEET.FIRST-LAST` means.
    fn fleet_and_years(&mut self, target: &str) -> Result<(&mut Fleet, Years), Cause> {
        let position = |id: &str| self.fleets.iter().position(|fleet| fleet.id == id);
        let (id, years) = match target.rsplit_once('.') {
            Some((id, years)) if position(target).is_none() => {
                (id, Years::parse(years).ok_or(Cause::NotYears(years.to_owned()))?)
            }
            _ => (target, self.years),
        };
        let Some(fleet) = position(id) else {
            let known = self.fleets.iter().map(|fleet| fleet.id.as_str());
            return Err(Cause::NoFleet { id: id.to_owned(), nearest: suggestion(id, known) });
        };
        Ok((&mut self.fleets[fleet], years))
    }
}

fn removals_in(fleet: &mut Fleet, years: Years) -> Result<Vec<&mut Removal>, Cause> {
    let all = fleet.removals.iter_mut().flat_map(|series| &mut series.years);
    let chosen: Vec<_> = all.filter(|removal| years.contains(removal.observed.year)).collect();
    if chosen.is_empty() { Err(Cause::NoRemovals(fleet.id.clone(), years)) } else { Ok(chosen) }
}
