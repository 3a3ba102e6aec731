//! The studies and the options that a request's settings come to.

use super::controls::address::{ABC, RULE, SINCE, is_fact, is_of_limits, is_of_what_if};
use super::controls::facts::Facts;
use super::controls::form::{Chosen, Context};
use super::controls::panel::{Panel, Settings};
use super::controls::{assumptions, limits, options};
use super::pins::Pin;
use super::presented::Presentation;
use super::request::{MOST_PINS, Request};
use crate::advice::Since;
use crate::assessment::Assumption;
use crate::study::{Result, Sampling, Studies, Study};
use std::cell::OnceCell;
use std::rc::Rc;

/// A request, read against a stock. The page and the command line both start from one.
pub struct Selection<'a> {
    pub(super) studies: &'a Studies,
    pub(super) request: &'a Request,
    /// How many threads may share the work.
    pub threads: usize,
    /// By the reader's calendar. Catch limits then start in the next, unless they are told otherwise.
    pub this_year: Option<i32>,
    pub(super) facts: Facts,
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
    is_pin: bool,
    pub assumptions: Vec<Assumption>,
    pub panel: Panel<'a>,
    study: OnceCell<Result<Rc<Study>>>,
}

impl<'a> Assumed<'a> {
    fn new(base: &Study, settings: &'a Settings, is_pin: bool) -> Self {
        let (assumptions, panel) = assumptions::read(base, settings);
        Self { settings, is_pin, assumptions, panel, study: OnceCell::new() }
    }

    pub fn study(&self, studies: &Studies) -> Result<&Study> {
        let study = self.study.get_or_init(|| studies.get(&self.assumptions));
        study.as_deref().map_err(Clone::clone)
    }

    fn sets_limits(&self) -> bool {
        self.settings.contains_key(ABC)
    }
}

impl<'a> Selection<'a> {
    /// It fits nothing until something is asked of it.
    pub fn new(studies: &'a Studies, request: &'a Request) -> Self {
        let (base, settings) = (studies.base(), &request.settings);
        let pins =
            request.pins.iter().take(MOST_PINS).map(|pin| Assumed::new(base, pin, true)).collect();
        let (facts, shown) = (Facts::read(base, settings), Assumed::new(base, settings, false));
        Self { studies, request, threads: 1, this_year: None, facts, shown, pins }
    }

    /// Those of the view itself.
    pub fn assumptions(&self) -> &[Assumption] {
        &self.shown.assumptions
    }

    /// The study that the view is of.
    pub fn study(&self) -> Result<&Study> {
        self.shown.study(self.studies)
    }

    /// The years since the assessment, which every option starts from.
    pub fn since(&self) -> Result<Since> {
        Ok(self.facts.since.clone()?)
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

    /// A study after the request's updates, with no option.
    pub(super) fn plain<'s>(&self, study: &'s Study) -> Presentation<'s> {
        Presentation::after(study, self.request.weights(), self.sampling(), &self.facts)
    }

    /// The view's study, with its options and the pinned ones.
    pub fn presentation(&self) -> Result<Presentation<'_>> {
        let study = self.study()?;
        let pins = self.pins.iter().map(|pin| {
            let (mut complaints, sets_limits) = (pin.panel.complaints.clone(), pin.sets_limits());
            let option = self.since().and_then(|_| pin.study(self.studies)).and_then(|study| {
                let Chosen { option, panel, .. } =
                    if sets_limits { self.limits(study, pin) } else { self.option(study, pin) }?;
                complaints.extend(panel.complaints);
                Ok((study, option))
            });
            let assumptions = assumptions::in_words(self.studies.base(), &pin.assumptions);
            Pin { assumptions, option, sets_limits, complaints }
        });
        let chosen = [self.option(study, &self.shown), self.limits(study, &self.shown)];
        let [option, limits] = chosen.map(|chosen| Some(self.since().and(chosen).ok()?.option));
        let hands_out_limits = self.shown.sets_limits();
        Ok(Presentation {
            option,
            limits,
            hands_out_limits,
            is_draft: self.request.is_draft,
            pins: pins.collect(),
            ..self.plain(study)
        })
    }

    /// What some settings come to in What if, with their controls.
    pub(super) fn option(&self, study: &Study, assumed: &Assumed) -> Result<Chosen> {
        self.read(study, assumed, |context, settings| {
            options::read(context, settings, assumed.is_pin)
        })
    }

    /// The same in Catch limits.
    pub(super) fn limits(&self, study: &Study, assumed: &Assumed) -> Result<Chosen> {
        self.read(study, assumed, limits::read)
    }

    /// A pin has the view's facts. While those cannot be read, the controls stand as without any.
    fn read(
        &self,
        study: &Study,
        assumed: &Assumed,
        read: impl FnOnce(Context, &Settings) -> Result<Chosen>,
    ) -> Result<Chosen> {
        let facts = self.request.settings.iter().filter(|(key, _)| is_fact(key) && *key != SINCE);
        let settings = assumed.settings.iter().filter(|(key, _)| !is_fact(key)).chain(facts);
        let settings = settings.map(|(key, value)| (key.clone(), value.clone())).collect();
        let (since, weights) = (&self.since().unwrap_or_default(), self.request.weights());
        read(Context { study, weights, since, this_year: self.this_year }, &settings)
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
        let keys = assumed.settings.keys().map(String::as_str);
        let is_own_fact = |key: &str| is_fact(key) && key != SINCE && !assumed.is_pin;
        let (of_limits, of_what_if): (Vec<&str>, Vec<&str>) = keys
            .filter(|key| is_of_limits(key) || is_of_what_if(key) || is_own_fact(key))
            .partition(|key| is_of_limits(key) || is_fact(key) && assumed.sets_limits());
        let study = match assumed.study(self.studies) {
            Ok(study) => study,
            Err(error) => return faults.into_iter().chain([error.to_string()]).collect(),
        };
        for (keys, sets_limits) in [(of_what_if, false), (of_limits, true)]
            .into_iter()
            .filter(|(keys, _)| !keys.is_empty())
        {
            match if sets_limits {
                self.limits(study, assumed)
            } else {
                self.option(study, assumed)
            } {
                Ok(Chosen { panel, .. }) => {
                    let unknown = keys.iter().filter(|key| **key != RULE && !panel.has_read(key));
                    faults.extend(
                        unknown.map(|key| format!("\"{key}\" is not a setting of this option")),
                    );
                    faults.extend(panel.faults);
                }
                Err(error) => faults.push(error.to_string()),
            }
        }
        faults
    }
}
