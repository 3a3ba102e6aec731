//! What one of an option's measures does, found by projecting the option again without it.

use super::format::{chance, significant};
use super::presented::Presentation;
use super::seasons::length;
use super::vocabulary::period;
use crate::advice::CatchLimits;
use crate::projection::{Goal, Proposal};
use crate::study::{Forecast, ManagementOption};

impl Presentation<'_> {
    /// A table's first year needs no later ones, unless they all share one ABC.
    fn otherwise(
        &self,
        option: &ManagementOption,
        change: impl FnOnce(&mut Proposal),
    ) -> Option<Forecast> {
        let mut other = option.with(change);
        if let Some(Proposal { limits: Some(limits), start_year, goal, .. }) =
            other.proposal().cloned()
            && !limits.is_constant
        {
            other =
                other.with(|proposal| proposal.limits = Some(CatchLimits { years: 1, ..limits }));
            other.last_year =
                if matches!(goal, Goal::Rebuild { .. }) { other.last_year } else { start_year };
        }
        self.forecast(self.study, &other).ok()
    }

    /// The landings and the days that a cut in dead discards buys in the first year.
    pub(super) fn discard_trade(
        &self,
        option: &ManagementOption,
        forecast: &Forecast,
    ) -> Option<String> {
        let proposal = option.proposal().filter(|proposal| proposal.discard_cut > 0.0)?;
        let is_solved = proposal.counts_all_deaths
            || proposal.limits.is_some()
            || matches!(proposal.goal, Goal::Rebuild { .. });
        let uncut =
            is_solved.then(|| self.otherwise(option, |other| other.discard_cut = 0.0))??;
        let (year, step) = (proposal.start_year, (proposal.start_year - forecast.year[0]) as usize);
        let landed = |found: &Forecast| {
            found.advice.as_ref().map_or(found.catch.values[step], |advice| advice.acl.weight[0])
        };
        let (with, without) = (landed(forecast), landed(&uncut));
        if with <= 0.0 {
            return Some(
                "Even after that cut, the dead discards alone leave no room for landings."
                    .to_owned(),
            );
        }
        let [now, before] =
            [with, without].map(|amount| significant(amount * self.view.terms.scale.factor, 3));
        let days = forecast.seasons.iter().zip(&uncut.seasons).map(|(cut, uncut)| {
            format!(
                " The {} season is {}, in place of {}.",
                cut.sector,
                length(cut.days[0]),
                length(uncut.days[0])
            )
        });
        let gain = self.view.amount(with - without);
        Some(format!(
            "The cut buys {gain} of landings in {year}: {now} in place of {before}.{}",
            String::from_iter(days)
        ))
    }

    /// What the first ABC would be if the discards that it supposes to fall did not.
    pub(super) fn if_discards_go_on(
        &self,
        option: &ManagementOption,
        forecast: &Forecast,
    ) -> Option<String> {
        option
            .proposal()
            .filter(|proposal| !proposal.discards_go_on && forecast.discards.is_some())?;
        let supposed = "These limits suppose that dead discards fall with the fishing, as the reports' own do.";
        if self.is_draft {
            return Some(supposed.to_owned());
        }
        let advice = self
            .otherwise(option, |other| (other.discards_go_on, other.discard_cut) = (true, 0.0))?
            .advice?;
        let (abc, falling) = (advice.abc.weight[0], forecast.advice.as_ref()?.abc.weight[0]);
        (abc < 0.99 * falling).then(|| match abc > 0.0 {
            true => format!(
                "{supposed} If they go on as lately, the {} ABC is only {}.",
                advice.year[0],
                self.view.amount(abc)
            ),
            false => format!(
                "{supposed} If they go on as lately, they leave no room for any landings in {}.",
                advice.year[0]
            ),
        })
    }

    /// Why a higher minimum size can do harm under a catch limit.
    pub(super) fn size_under_a_limit(
        &self,
        option: &ManagementOption,
        forecast: &Forecast,
    ) -> Option<String> {
        option
            .proposal()
            .filter(|all| all.minimum_size.is_some() && matches!(all.goal, Goal::Landings(_)))?;
        let (usual, soon) = (
            self.otherwise(option, |other| other.minimum_size = None)?,
            option.target.first_years(),
        );
        let dead = |found: &Forecast| found.discards.as_ref().map_or(0.0, |dead| dead.mean(soon));
        let [with, without] =
            [forecast, &usual].map(|found| found.chance_in(option.target.year).unwrap_or(0.0));
        let (year, before) =
            (option.target.year, significant(dead(&usual) * self.view.terms.scale.factor, 3));
        let verdict = if with < without { "does harm" } else { "spares no catch" };
        Some(format!(
            "Under a catch limit a higher minimum size {verdict}: the same amount is still landed, so boats fish longer for it and throw back the short fish, some of which die. Dead discards average {} a year in {}, against {before} without it, and the chance of being at the target in {year} is {}, against {}.",
            self.view.amount(dead(forecast)),
            period(soon),
            chance(with),
            chance(without)
        ))
    }
}
