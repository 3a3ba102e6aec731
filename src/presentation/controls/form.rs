//! What the controls of What if and of Catch limits share: the stock that they are about, the start
//! year, and the target.

use super::address::is_fact;
use super::panel::{Panel, Settings, Slider};
use crate::advice::{Gaps, Season, Since};
use crate::assessment::Years;
use crate::formats::MOST_UPDATED_YEARS;
use crate::presentation::format::chance;
use crate::presentation::vocabulary::{Terms, Weights, period};
use crate::projection::Proposal;
use crate::study::{Baseline, ManagementOption, Plan, Result, Study, Target};

/// What an option's settings are read against.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub study: &'a Study,
    pub weights: Weights,
    pub since: &'a Since,
    /// By the reader's calendar, if that is known.
    pub this_year: Option<i32>,
}

/// What some settings come to.
pub struct Chosen {
    pub option: ManagementOption,
    pub panel: Panel<'static>,
    /// The option alone, in full and in today's keys.
    pub restated: Settings,
}

/// The controls so far, and what has been chosen with them, in words.
pub(super) struct Form<'a> {
    pub context: Context<'a>,
    pub baseline: Baseline,
    pub terms: Terms,
    pub panel: Panel<'static>,
    pub told: Vec<String>,
    pub seasons: Vec<Season>,
    /// The settings that an option keeps even while they are the usual ones.
    pub stated: Settings,
}

impl<'a> Form<'a> {
    pub fn new(context: Context<'a>, settings: Settings) -> Result<Self> {
        let Context { study, weights, .. } = context;
        let (baseline, terms) = (study.baseline()?, Terms::new(&study.estimates(0), weights));
        let (told, seasons, stated) = Default::default();
        Ok(Self { context, baseline, terms, panel: Panel::owning(settings), told, seasons, stated })
    }

    pub fn finish(self, plan: Plan, target: Target) -> Chosen {
        let Self { context, baseline, panel, told, seasons, mut stated, .. } = self;
        let option = baseline.judged(told.join("; "), plan, context.since, target);
        stated.extend(panel.changes.clone().into_iter().filter(|(key, _)| !is_fact(key)));
        Chosen { option: ManagementOption { seasons, ..option }, panel, restated: stated }
    }

    pub fn has_discards(&self) -> bool {
        self.baseline.measures.as_ref().is_some_and(|now| now.has_discards)
    }

    /// The first year that neither the tables nor the updates have settled.
    pub fn first_open(&self) -> i32 {
        self.context.since.first_open(self.baseline.usual_start)
    }

    /// The year after the last that updates may have.
    pub fn latest_start(&self) -> i32 {
        self.baseline.years.first + MOST_UPDATED_YEARS
    }

    pub fn start_year(&mut self, usual: i32) -> i32 {
        let known = self.context.since.updates.last_year();
        let (first, latest) =
            (known.map_or(self.baseline.years.first, |last| last + 1), self.latest_start());
        let shown = (usual.max(self.context.this_year.unwrap_or(usual)) + 5).min(latest);
        let slider = Slider {
            limits: first.into()..=latest.max(usual).into(),
            ..Slider::whole(usual, first..=shown, "")
        };
        let note = match known {
            Some(last) => format!(
                "Nothing changes before this year. The years since the assessment are given up to {last}."
            ),
            None => format!("Nothing changes before this year: {}.", self.terms.interim),
        };
        self.panel.slider("start", "Start year", &note, slider).map_or(usual, |year| year as i32)
    }

    /// What is assumed of the years between the last stated catch and the start, if there are any.
    pub fn gaps(&mut self, proposal: &mut Proposal) {
        let years = Years { first: self.first_open(), last: proposal.start_year - 1 };
        if years.last < years.first || self.baseline.measures.is_none() {
            return;
        }
        let rules = [
            (Gaps::Catch, "catch", "The last catch repeats", "the last catch repeated"),
            (Gaps::Pressure, "pressure", "Fishing pressure stays", "fishing pressure unchanged"),
        ];
        let usual = rules.iter().position(|rule| rule.0 == Gaps::usual(years.count())).unwrap_or(0);
        let choices = rules.map(|(_, key, label, _)| (key, label));
        let label = format!("In {}, with no catch given", period(years));
        let note = "Held for many years, one catch empties some projections and leaves others almost unfished.";
        let chosen = self.panel.buttons(["gaps", &label, note], &choices, usual);
        proposal.gaps = rules[chosen].0;
        self.told
            .extend((chosen != usual).then(|| format!("{} in {}", rules[chosen].3, period(years))));
    }

    pub fn target(&mut self, usual: Target) -> Target {
        let note =
            format!("The year by which the {} should be back at its target.", self.terms.stock);
        let latest = self.baseline.latest_target().max(usual.year);
        let slider = Slider::whole(usual.year, usual.start_year..=latest, "");
        let year = self.panel.slider("target", "Target year", &note, slider);
        let year = year.map_or(usual.year, |year| year as i32);
        let note = format!(
            "The share of the projections that must be at the target by then. The usual plan asks for {}.",
            chance(usual.chance)
        );
        let slider = Slider { limits: 0.01..=0.99, ..Slider::percent(usual.chance, 0.05..=0.95) };
        let asked = self.panel.slider("chance", "Chance wanted", &note, slider);
        Target { year, chance: asked.unwrap_or(usual.chance), ..usual }
    }
}
