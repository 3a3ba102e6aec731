//! The What if controls of every kind of stock, and the management option that they come to.

use super::panel::{Form, Panel, Settings, Slider, plain, rounded};
use crate::presentation::format::{chance, odds, significant};
use crate::presentation::vocabulary::{Terms, Weights, capitalized, in_sentence, period};
use crate::projection::{Goal, Proposal};
use crate::study::{Baseline, ManagementOption, Plan, Study, StudyError, Target};

const LATEST_START: i32 = 15;

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Catch,
    Pressure,
    Closure,
    Rebuild,
    Scenario,
}

const RULES: [(Rule, &str, &str); 5] = [
    (Rule::Catch, "catch", "Catch limit"),
    (Rule::Pressure, "f", "Fishing pressure"),
    (Rule::Closure, "closure", "Closure"),
    (Rule::Rebuild, "rebuild", "Rebuild on time"),
    (Rule::Scenario, "scenario", "Set scenarios"),
];

struct Reader<'a> {
    baseline: Baseline,
    terms: Terms,
    form: Form<'a>,
}

/// The option that the settings come to, and its controls.
pub fn read<'a>(
    study: &Study,
    weights: Weights,
    settings: &'a Settings,
) -> Result<(ManagementOption, Panel<'a>), StudyError> {
    let (baseline, terms) = (study.baseline()?, Terms::new(&study.estimates(0), weights));
    let mut form = Form { panel: Panel::new(settings), told: Vec::new() };
    let rules = &RULES[..RULES.len() - usize::from(baseline.scenarios.is_empty())];
    let choices = rules.iter().map(|&(_, key, name)| (key.to_owned(), name.to_owned()));
    let rule = rules[form.panel.choice("rule", "What if we set", "", choices.collect(), false)].0;
    let mut reader = Reader { baseline, terms, form };
    let is_set = rule == Rule::Scenario;
    let (plan, target) = if is_set { reader.scenario() } else { reader.proposal(rule, weights) };
    let Form { panel, told } = reader.form;
    Ok((reader.baseline.option(told.join("; "), plan, target), panel))
}

impl Reader<'_> {
    fn scenario(&mut self) -> (Plan, Target) {
        let names = self.baseline.scenarios.iter().map(|(name, _)| (name.clone(), name.clone()));
        let note = "The stock's own scenarios or, if its tables give none, the usual ones.";
        let position = self.form.panel.choice("scenario", "Scenario", note, names.collect(), true);
        self.form.told.push(self.baseline.scenarios[position].0.clone());
        (Plan::Scenario(position), self.target(&Plan::Scenario(position)))
    }

    fn proposal(&mut self, rule: Rule, weights: Weights) -> (Plan, Target) {
        let (goal, told) = match rule {
            Rule::Catch => self.catch_limit(),
            Rule::Pressure => self.pressure(),
            _ => (Goal::Effort(0.0), format!("No {}", self.terms.catch)),
        };
        let (first, usual) = (self.baseline.years.first, self.baseline.usual_start);
        let panel = &mut self.form.panel;
        panel.group = "When";
        let note = format!("Nothing changes before this year: {}.", self.terms.interim);
        let slider = Slider::whole(usual, first..=first + LATEST_START, "");
        let start =
            panel.slider("start", "Start year", &note, slider).map_or(usual, |year| year as i32);
        let note =
            "Even steps, from what would otherwise be taken in the start year. 1 is at once.";
        let steps =
            panel.slider("phase", "Phased in over", note, Slider::whole(1, 1..=10, "years"));
        let mut proposal = Proposal::new(start, goal);
        proposal.steps = steps.map_or(1, |steps| steps as u32);
        let target @ Target { year, chance, .. } = self.target(&Plan::Proposal(proposal.clone()));
        self.form.told.push(if rule == Rule::Rebuild {
            proposal.goal = Goal::Rebuild { probability: chance, year };
            format!("The most fishing with {} of rebuilding by {year}, from {start}", odds(chance))
        } else {
            format!("{told} from {start}")
        });
        self.form.told.extend(steps.map(|steps| format!("phased in over {steps} years")));
        if let Some(now) = &self.baseline.measures {
            self.form.measures(now, weights, rule == Rule::Closure, &mut proposal);
        }
        (Plan::Proposal(proposal), target)
    }

    fn catch_limit(&mut self) -> (Goal, String) {
        let (Terms { scale, catch, take, .. }, (recent, years)) =
            (&self.terms, self.baseline.recent);
        let (usual, most) = (rounded(recent, 3), (2.0 * recent).max(1.5 * self.baseline.sustained));
        let slider = Slider::new(usual, 0.0..=most, &scale.unit, scale.factor);
        let slider = Slider { limits: 0.0..=rounded(100.0 * most, 1), ..slider };
        let mean = significant(recent * scale.factor, 3);
        let lately = format!("{} averaged {mean} in {}", capitalized(catch), period(years));
        let note =
            format!("Exactly this much, every year. {lately}. {}", self.terms.under_catch_limit);
        let label = format!("Yearly {catch}");
        let amount = self.form.panel.slider("catch", &label, &note, slider).unwrap_or(usual);
        let shown = plain(amount * scale.factor);
        (Goal::Landings(amount), format!("{take} {shown} {} a year", in_sentence(&scale.unit)))
    }

    fn pressure(&mut self) -> (Goal, String) {
        let now = self.baseline.f_ratio;
        let (limit, assumed) = (significant(self.baseline.f_limit, 3), self.terms.under_pressure);
        let lately = format!("fishing was last at {:.0}% of it", 100.0 * now);
        let note = format!("The limit is an F of {limit} a year, and {lately}. {assumed}");
        let slider = Slider::percent(1.0, 0.0..=(1.2 * now).max(2.0));
        let slider = Slider { limits: 0.0..=(2.0 * now).max(10.0).ceil(), ..slider };
        let multiple =
            self.form.panel.slider("f", "Share of the limit", &note, slider).unwrap_or(1.0);
        (Goal::Effort(multiple), format!("Fish at {}% of the limit", plain(100.0 * multiple)))
    }

    fn target(&mut self, plan: &Plan) -> Target {
        let (usual, panel) = (self.baseline.usual_target(plan), &mut self.form.panel);
        panel.group = "The goal";
        let note =
            format!("The year by which the {} should be back at its target.", self.terms.stock);
        let slider =
            Slider::whole(usual.year, usual.start_year..=self.baseline.latest_target(), "");
        let year = panel.slider("target", "Target year", &note, slider);
        let year = year.map_or(usual.year, |year| year as i32);
        let note = format!(
            "The stock counts as rebuilt once this share of the projections are at the target. The usual plan asks for {}.",
            chance(usual.chance)
        );
        let slider = Slider::percent(usual.chance, 0.05..=0.95);
        let asked = panel.slider("chance", "Chance wanted", &note, slider);
        Target { year, chance: asked.unwrap_or(usual.chance), ..usual }
    }
}
