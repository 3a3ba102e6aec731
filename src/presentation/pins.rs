//! The pinned options, each projected under its own assumptions and judged by its own target.

use super::chapter::Chapter;
use super::forecast::grounds;
use super::options::Compared;
use super::presented::Presentation;
use crate::study::{ManagementOption, Result, Study};

/// An option that stands beside others, under its own assumptions.
pub(super) struct Pin<'a> {
    pub assumptions: Option<String>,
    pub option: Result<(&'a Study, ManagementOption)>,
    /// Whether it is a table of catch limits.
    pub sets_limits: bool,
    pub complaints: Vec<String>,
}

impl Presentation<'_> {
    /// The pinned options' names, with their assumptions wherever those are in question. No two are alike.
    pub(super) fn pin_names(&self) -> Vec<String> {
        let differ = !self.study.assumptions().is_empty()
            || self.pins.iter().any(|pin| pin.assumptions.is_some());
        let names = Vec::from_iter(self.pins.iter().map(|pin| {
            let name = pin.option.as_ref().map_or("An option", |(_, option)| &option.name);
            match &pin.assumptions {
                Some(told) => format!("{name}; assuming {told}"),
                None if differ => format!("{name}; base assumptions"),
                None => name.to_owned(),
            }
        }));
        let distinct = |(position, name): (usize, &String)| match names[..position]
            .iter()
            .filter(|earlier| *earlier == name)
            .count()
        {
            0 => name.clone(),
            earlier => format!("{name} ({})", earlier + 1),
        };
        names.iter().enumerate().map(distinct).collect()
    }

    /// The forecasts of the pins of one kind. Those of What if all run over the same years.
    pub(super) fn compared(&self, of_limits: bool) -> Vec<Compared> {
        let pins = || {
            self.pins
                .iter()
                .zip(self.pin_names())
                .enumerate()
                .filter(|(_, (pin, _))| pin.sets_limits == of_limits)
        };
        let ends = pins().flat_map(|(_, (pin, _))| &pin.option).map(|(_, option)| option.last_year);
        let shared = ends.max().filter(|_| !of_limits);
        let compared = pins().map(|(position, (pin, name))| {
            let found = pin.option.clone().and_then(|(study, option)| {
                let last_year = shared.unwrap_or(option.last_year);
                let option = ManagementOption { last_year, name: name.clone(), ..option };
                let mut found = self.forecast(study, &option)?;
                found.warnings.extend(self.doubts_since(&found, &option.since));
                found.warnings.extend(self.doubts_of(study));
                Ok((found, option.target))
            });
            Compared { position, name, found }
        });
        compared.collect()
    }

    /// What is amiss with a pinned option's refits, and with its fit beyond what the view says.
    fn doubts_of(&self, pinned: &Study) -> Vec<String> {
        let [of_fit, said] = [pinned, self.study]
            .map(|study| study.results().map_or(&[][..], |fit| fit.warnings_and_notes().0));
        let unsaid = of_fit.iter().filter(|warning| !said.contains(warning)).cloned();
        unsaid.chain(pinned.estimates(self.sampling.trials).refit_warnings()).collect()
    }

    /// The pinned management options side by side; `None` if none can be projected.
    pub fn pinned(&self) -> Option<Chapter> {
        self.comparison(false)
    }

    /// The same for the pinned tables of catch limits.
    pub fn pinned_limits(&self) -> Option<Chapter> {
        self.comparison(true)
    }

    fn comparison(&self, of_limits: bool) -> Option<Chapter> {
        let (options, view) = (self.compared(of_limits), self.unassumed());
        let found =
            || options.iter().flat_map(|option| &option.found).map(|(forecast, _)| forecast);
        let thinnest = found().min_by_key(|forecast| forecast.refits())?;
        let mut chapter = if of_limits {
            view.limits_side_by_side(&options)
        } else {
            view.side_by_side(&options)
        };
        let is_even = found().all(|forecast| forecast.refits() == thinnest.refits());
        let subject = if is_even { "Each" } else { "The least firm" };
        let grounds = grounds(subject, thinnest, self.sampling.replicates);
        chapter.paragraphs.push(format!("These options are exploratory. {grounds}"));
        let pins = self.pins.iter().filter(|pin| pin.sets_limits == of_limits);
        chapter.warnings.extend(pins.flat_map(|pin| pin.complaints.clone()));
        Some(chapter)
    }
}
