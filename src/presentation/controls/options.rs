//! The What if controls of every kind of stock, and the management option that they come to.

use super::address::{PLAN, in_todays_keys};
use super::form::{Chosen, Context, Form};
use super::panel::{Panel, Settings, Slider, plain};
use crate::presentation::format::{odds, significant};
use crate::projection::{Goal, Proposal};
use crate::study::{Plan, Result, Target};

/// Where the discard trade's slider starts.
const USUAL_CUT: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Rebuild,
    Catch,
    Pressure,
    Closure,
    NoFishing,
    Trade,
    Scenario,
}

const RULES: [(Rule, &str, &str); 7] = [
    (Rule::Rebuild, "rebuild", "Rebuild on time"),
    (Rule::Catch, "catch", "Catch limit"),
    (Rule::Pressure, "f", "Fishing pressure"),
    (Rule::Closure, "closure", "Closure"),
    (Rule::NoFishing, "none", "No fishing at all"),
    (Rule::Trade, "trade", "Trade discards"),
    (Rule::Scenario, "scenario", "Set scenarios"),
];

/// The option that the settings come to, and its controls.
pub fn read(context: Context, settings: &Settings, is_pin: bool) -> Result<Chosen> {
    let mut form = Form::new(context, Settings::new())?;
    let has_discards = form.has_discards();
    form.panel = Panel::owning(in_todays_keys(settings, is_pin, has_discards));
    let rules = Vec::from_iter(RULES.into_iter().filter(|(rule, ..)| match rule {
        Rule::NoFishing | Rule::Trade => has_discards,
        Rule::Scenario => !form.baseline.scenarios.is_empty(),
        _ => true,
    }));
    let choices = Vec::from_iter(rules.iter().map(|&(_, key, name)| (key, name)));
    // It opens on the stock's own rebuilding plan or, without one, on today's catch.
    let usual = usize::from(form.baseline.stated_plan().is_none());
    let (rule, key, _) = rules[form.panel.buttons([PLAN, "What if we set", ""], &choices, usual)];
    form.stated.insert(PLAN.to_owned(), key.to_owned());
    let (plan, target) = if rule == Rule::Scenario { form.scenario() } else { form.proposal(rule) };
    let is_untouched = form.panel.changes.is_empty() && context.since.updates.last_year().is_none();
    let Some((position, _)) = form.baseline.stated_plan().filter(|_| is_untouched) else {
        return Ok(form.finish(plan, target));
    };
    let whose = if context.study.has_published_figures() { "report's" } else { "stock's own" };
    form.told[0] = format!("The {whose} plan, “{}”", form.baseline.scenarios[position].0);
    Ok(form.finish(Plan::Scenario(position), target))
}

impl Form<'_> {
    fn scenario(&mut self) -> (Plan, Target) {
        let names = self.baseline.scenarios.iter().map(|(name, _)| (name.clone(), name.clone()));
        let note = "The stock's own scenarios or, if its tables give none, the usual ones.";
        let position = self.panel.choice("scenario", "Scenario", note, names.collect(), true);
        let (name, stated) = self.baseline.scenarios[position].clone();
        self.told.push(name);
        (
            Plan::Scenario(position),
            self.judged_by(self.baseline.usual_target(self.first_open(), stated)),
        )
    }

    /// A target that sets no fishing, and only judges it.
    fn judged_by(&mut self, usual: Target) -> Target {
        self.panel.group = "The goal";
        let target = self.target(usual);
        let told = format!("judged by {} in {}", odds(target.chance), target.year);
        self.told.extend((target != usual).then_some(told));
        target
    }

    fn proposal(&mut self, rule: Rule) -> (Plan, Target) {
        self.panel.group = "When";
        let start = self.start_year(self.first_open());
        let (mut proposal, mut target) =
            (Proposal::new(start, Goal::Effort(0.0)), self.baseline.usual_target(start, None));
        self.panel.group = "";
        let told = match rule {
            Rule::Catch => self.catch_limit(&mut proposal),
            Rule::Pressure => self.pressure(&mut proposal),
            Rule::Rebuild => {
                format!("The most fishing with {}", self.rebuilding(&mut proposal, &mut target))
            }
            Rule::Trade => self.trade(&mut proposal, &mut target),
            Rule::Closure | Rule::NoFishing | Rule::Scenario => String::new(),
        };
        self.panel.group = "When";
        let note =
            "Even steps, from what would otherwise be taken in the start year. 1 is at once.";
        let steps =
            self.panel.slider("phase", "Phased in over", note, Slider::whole(1, 1..=10, "years"));
        proposal.steps = steps.map_or(1, |steps| steps as u32);
        self.told.extend(steps.map(|steps| format!("phased in over {steps} years")));
        self.gaps(&mut proposal);
        let is_open = !matches!(rule, Rule::Closure | Rule::NoFishing);
        self.panel.group = "Who lands it, and what is thrown back";
        if is_open {
            self.allocation(&mut proposal);
        }
        if rule != Rule::NoFishing {
            // A rule of effort says that the fishing falls. A rule of catch does not.
            self.discards(
                &mut proposal,
                !matches!(rule, Rule::Rebuild | Rule::Pressure),
                rule != Rule::Trade,
            );
            self.releases(&mut proposal);
        }
        if is_open {
            self.seasons(&mut proposal);
        }
        self.nature(&mut proposal);
        let told = match is_open {
            true => format!("{told} from {start}"),
            false if proposal.discards_go_on || proposal.discarded > 0.0 => {
                format!("No landings from {start}")
            }
            false => format!("No fishing at all from {start}"),
        };
        self.told.insert(0, told);
        if !matches!(proposal.goal, Goal::Rebuild { .. }) {
            target = self.judged_by(target);
        }
        self.panel.lead_with_main_controls();
        (Plan::Proposal(Box::new(proposal)), target)
    }

    fn rebuilding(&mut self, proposal: &mut Proposal, target: &mut Target) -> String {
        *target = self.target(*target);
        proposal.goal = Goal::Rebuild { probability: target.chance, year: target.year };
        format!("{} of rebuilding by {},", odds(target.chance), target.year)
    }

    fn pressure(&mut self, proposal: &mut Proposal) -> String {
        let now = self.baseline.f_ratio;
        let (limit, assumed) = (significant(self.baseline.f_limit, 3), self.terms.under_pressure);
        let lately = format!("fishing was last at {:.0}% of it", 100.0 * now);
        let note =
            format!("The limit is thought to be an F of {limit} a year, and {lately}. {assumed}");
        let slider = Slider::percent(1.0, 0.0..=(1.2 * now).max(2.0));
        let slider = Slider { limits: 0.0..=(2.0 * now).max(10.0).ceil(), ..slider };
        let multiple = self.panel.slider("f", "Share of the limit", &note, slider).unwrap_or(1.0);
        proposal.goal = Goal::Effort(multiple);
        self.panel.group = "Who lands it, and what is thrown back";
        let note = "The landings are then what the discards leave room for. If not, the share is of the effort under today's rules, and other measures change what that effort kills.";
        let has_choice = self.baseline.measures.is_some();
        proposal.counts_all_deaths = has_choice
            && self.panel.switch(
                "all_deaths",
                "Every dead fish counts toward the share",
                note,
                true,
            );
        match has_choice && !proposal.counts_all_deaths {
            true => format!("The effort that is now {}% of the limit,", plain(100.0 * multiple)),
            false => format!("Fish at {}% of the limit", plain(100.0 * multiple)),
        }
    }

    fn trade(&mut self, proposal: &mut Proposal, target: &mut Target) -> String {
        let note = "By less fishing where the stock is a bycatch, or by better release. The fish that this saves are landed instead.";
        let slider = Slider::percent(USUAL_CUT, 0.0..=1.0);
        proposal.discard_cut =
            self.panel.slider("cut", "Cut dead discards by", note, slider).unwrap_or(USUAL_CUT);
        let cut = format!(
            "Cut dead discards by {}%, and land the most that keeps",
            plain(100.0 * proposal.discard_cut)
        );
        let choices = [("limit", "Fishing at its limit"), ("rebuild", "The chance of rebuilding")];
        if self.panel.buttons(["keep", "And land the most that keeps", ""], &choices, 0) == 1 {
            self.panel.group = "The goal";
            return format!("{cut} {}", self.rebuilding(proposal, target));
        }
        (proposal.goal, proposal.counts_all_deaths) = (Goal::Effort(1.0), true);
        format!("{cut} fishing at its limit,")
    }
}
