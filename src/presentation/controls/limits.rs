//! The Catch limits controls, and the table of limits that they come to.

use super::address::ABC;
use super::form::{Chosen, Context, Form};
use super::panel::{Settings, Slider, plain, rounded};
use crate::advice::{AbcBasis, CatchLimits, MOST_PHASE_YEARS};
use crate::assessment::Years;
use crate::presentation::format::odds;
use crate::presentation::vocabulary::{in_sentence, period};
use crate::projection::Proposal;
use crate::study::{Plan, Result};

const PREFIX: &str = "abc.";
const USUAL_P_STAR: f64 = 0.4;
const MOST_YEARS: f64 = 50.0;

/// The option that the settings come to, and its controls.
pub fn read(context: Context, settings: &Settings) -> Result<Chosen> {
    let mut form = Form::new(context, settings.clone())?;
    let choices = [("p_star", "A chance of overfishing (P*)"), ("rebuild", "A rebuilding plan")];
    let basis = form.panel.buttons([ABC, "Set the catch by", ""], &choices, 0);
    (form.panel.prefix, form.panel.group) = (PREFIX, "When");
    let next_year = context.this_year.map_or(i32::MIN, |year| (year + 1).min(form.latest_start()));
    let start = form.start_year(form.first_open().max(next_year));
    // A link must give the same table after New Year.
    form.stated.extend([
        (ABC.to_owned(), choices[basis].0.to_owned()),
        (format!("{PREFIX}start"), start.to_string()),
    ]);

    form.panel.group = "";
    let mut target = form.baseline.usual_target(start, None);
    let (basis, told) = if basis == 0 {
        let note = "The chance that landing the ABC is overfishing. At 50% the ABC is the OFL. A council sets this by its own rule.";
        let slider = Slider { limits: 0.001..=0.5, ..Slider::percent(USUAL_P_STAR, 0.05..=0.5) };
        let chance = form
            .panel
            .slider("p", "Chance of overfishing (P*)", note, slider)
            .unwrap_or(USUAL_P_STAR);
        (AbcBasis::PStar(chance), format!("P* of {}%", plain(100.0 * chance)))
    } else {
        target = form.target(target);
        let told = format!("Rebuilding by {} with {}", target.year, odds(target.chance));
        (AbcBasis::Rebuild { chance: target.chance, year: target.year }, told)
    };
    let limits = form.limits(CatchLimits::new(basis));
    let years = Years { first: start, last: start + limits.years as i32 - 1 };
    form.told.insert(0, format!("{told}, for {}", period(years)));
    let mut proposal = Proposal::catch_limits(start, limits);
    form.panel.group = "When";
    form.gaps(&mut proposal);
    form.panel.group = "Who lands it, and what is thrown back";
    proposal.shares = form.shares();
    // The reference F is of landings and discards together, as the reports' own limits are.
    form.discards(&mut proposal, false, true);
    form.seasons(&mut proposal);
    form.nature(&mut proposal);
    form.panel.lead_with_main_controls();
    Ok(form.finish(Plan::Proposal(Box::new(proposal)), target))
}

impl Form<'_> {
    fn limits(&mut self, mut limits: CatchLimits) -> CatchLimits {
        self.panel.group = "When";
        let slider = Slider {
            limits: 1.0..=MOST_YEARS,
            ..Slider::whole(limits.years as i32, 1..=10, "years")
        };
        limits.years = self
            .panel
            .slider(
                "years",
                "Years in the table",
                "Each year's limits suppose that the earlier ABCs were landed.",
                slider,
            )
            .map_or(limits.years, |years| years as usize);
        self.panel.group = "From the ABC to the limits";
        let note = "The annual catch limits (ACLs) are the ABC less this share, which allows for catches that run over.";
        let control = ["buffer", "Buffer", note];
        limits.buffer = self.share(control, (0.0, 1.0), "buffer").unwrap_or(0.0);
        let note = "The largest single amount that the rule allows in every year of the table.";
        limits.is_constant =
            self.panel.switch("constant", "One ABC for all the years", note, false);
        self.told.extend(limits.is_constant.then(|| "one ABC for all the years".to_owned()));
        let note = "Even steps to the new level, which never pass the OFL. 1 is at once.";
        let slider = Slider::whole(1, 1..=MOST_PHASE_YEARS as i32, "years");
        let Some(steps) = self.panel.slider("phase", "Phased in over", note, slider) else {
            return limits;
        };
        let (scale, most) =
            (self.terms.scale.clone(), (2.0 * self.baseline.recent.0).max(self.baseline.sustained));
        let slider = Slider::new(0.0, 0.0..=most, &scale.unit, scale.factor);
        let slider = Slider { limits: 0.0..=rounded(100.0 * most, 1), ..slider };
        let note =
            "The steps lead from this. At 0, they lead from the landings of the year before.";
        (limits.steps, limits.earlier_abc) =
            (steps as u32, self.panel.slider("from", "The ABC until now", note, slider));
        let from = limits
            .earlier_abc
            .map(|abc| format!(" from {} {}", plain(abc * scale.factor), in_sentence(&scale.unit)));
        self.told.push(format!("phased in over {steps} years{}", from.unwrap_or_default()));
        limits
    }
}
