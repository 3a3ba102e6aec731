//! The studies and the options that a request's settings come to.

use super::controls::panel::{Panel, Settings};
use super::controls::{assumptions, options};
use super::presented::{Pin, Presentation};
use super::request::{MOST_PINS, PAGE_FIELDS, Request};
use crate::assessment::Assumption;
use crate::study::{ManagementOption, Result, Sampling, Studies, Study};
use std::cell::OnceCell;
use std::rc::Rc;

/// A request, read against a stock. The page and the command line both start from one.
pub struct Selection<'a> {
    pub(super) studies: &'a Studies,
    pub(super) request: &'a Request,
    /// How many threads may share the work.
    pub threads: usize,
    pub(super) shown: Assumed<'a>,
    pins: Vec<Assumed<'a>>,
}

// It shares studies with its `Studies`, so the borrow must last until it lets them go.
impl Drop for Selection<'_> {
    fn drop(&mut self) {}
}

/// One set of settings, with the study under its assumptions once that is needed.
pub(super) struct Assumed<'a> {
    settings: &'a Settings,
    pub assumptions: Vec<Assumption>,
    pub panel: Panel<'a>,
    study: OnceCell<Result<Rc<Study>>>,
}

impl<'a> Assumed<'a> {
    fn new(base: &Study, settings: &'a Settings) -> Self {
        let (assumptions, panel) = assumptions::read(base, settings);
        Self { settings, assumptions, panel, study: OnceCell::new() }
    }

    pub fn study(&self, studies: &Studies) -> Result<&Study> {
        let study = self.study.get_or_init(|| studies.get(&self.assumptions));
        study.as_deref().map_err(Clone::clone)
    }
}

impl<'a> Selection<'a> {
    /// It fits nothing until something is asked of it.
    pub fn new(studies: &'a Studies, request: &'a Request) -> Self {
        let read = |settings| Assumed::new(studies.base(), settings);
        let pins = request.pins.iter().take(MOST_PINS).map(read).collect();
        Self { studies, request, threads: 1, shown: read(&request.settings), pins }
    }

    /// Those of the view itself.
    pub fn assumptions(&self) -> &[Assumption] {
        &self.shown.assumptions
    }

    /// The study that the view is of.
    pub fn study(&self) -> Result<&Study> {
        self.shown.study(self.studies)
    }

    /// The assumptions of each study that needs refits: the view's, and then the pinned options'.
    pub fn assumption_sets(&self) -> Vec<Vec<Assumption>> {
        let mut sets = Vec::new();
        let all = [&self.shown].into_iter().chain(&self.pins);
        for study in all.flat_map(|one| one.study(self.studies)) {
            if !sets.iter().any(|known| known == study.assumptions()) {
                sets.push(study.assumptions().to_vec());
            }
        }
        sets
    }

    /// The refits and replicates that are asked for.
    pub fn sampling(&self) -> Sampling {
        let Request { trials, replicates, .. } = *self.request;
        Sampling { trials, replicates, threads: self.threads }
    }

    /// The view's study, with its option and the pinned ones.
    pub fn presentation(&self) -> Result<Presentation<'_>> {
        let (study, weights) = (self.study()?, self.request.weights());
        let pins = self.pins.iter().map(|pin| {
            let mut complaints = pin.panel.complaints.clone();
            let option = pin.study(self.studies).and_then(|study| {
                let (option, panel) = options::read(study, weights, pin.settings)?;
                complaints.extend(panel.complaints);
                Ok((study, option))
            });
            let assumptions = assumptions::in_words(self.studies.base(), &pin.assumptions);
            Pin { assumptions, option, complaints }
        });
        let option = self.option(study).ok().map(|(option, _)| option);
        let shown = Presentation::new(study, weights, self.sampling());
        Ok(Presentation { option, pins: pins.collect(), ..shown })
    }

    /// What the view's own settings come to for a study, with their controls.
    pub(super) fn option(&self, study: &Study) -> Result<(ManagementOption, Panel<'a>)> {
        options::read(study, self.request.weights(), &self.request.settings)
    }

    /// What the page would pass over in the view's own settings.
    pub fn faults(&self) -> Vec<String> {
        self.faults_of(&self.shown)
    }

    /// The same in the pinned options.
    pub fn pin_faults(&self) -> Vec<String> {
        let surplus = (self.request.pins.len() > MOST_PINS)
            .then(|| format!("a stock may have {MOST_PINS} at most"));
        surplus.into_iter().chain(self.pins.iter().flat_map(|pin| self.faults_of(pin))).collect()
    }

    fn faults_of(&self, assumed: &Assumed) -> Vec<String> {
        let mut faults = assumed.panel.faults.clone();
        let mut keys = Vec::from_iter(assumed.settings.keys().map(String::as_str));
        keys.retain(|key| !assumptions::is_assumption(key) && !PAGE_FIELDS.contains(key));
        let read = |study| options::read(study, self.request.weights(), assumed.settings);
        let study = assumed.study(self.studies);
        match study.and_then(|study| keys.first().map(|_| read(study)).transpose()) {
            Ok(None) => {}
            Ok(Some((_, panel))) => {
                keys.retain(|key| panel.controls.iter().all(|control| control.key != *key));
                let unknown = |key| format!("\"{key}\" is not a setting of this option");
                faults.extend(keys.iter().map(unknown).chain(panel.faults));
            }
            Err(error) => faults.push(error.to_string()),
        }
        faults
    }
}
