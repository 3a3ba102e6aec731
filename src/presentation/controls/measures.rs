//! The controls that only a model with ages and fleets can follow.

use super::facts;
use super::form::Form;
use super::panel::{Slider, plain};
use crate::presentation::vocabulary::{Weights, capitalized, period};
use crate::projection::Proposal;

const MM_PER_INCH: f64 = 25.4;
/// Tables give a size limit in whole mm, so one this near a round number of inches is that number.
const ROUNDING_MM: f64 = 1.0;
/// Shares that are typed as decimals add up to 1 only this nearly.
const NEARLY: f64 = 1e-6;

impl Form<'_> {
    /// The sectors' shares, and the minimum size.
    pub(super) fn allocation(&mut self, proposal: &mut Proposal) {
        proposal.shares = proposal.sector_limits.is_none().then(|| self.shares()).flatten();
        let sizes = self.baseline.measures.as_ref().and_then(|now| now.sizes);
        proposal.minimum_size = sizes.and_then(|sizes| self.minimum_size(sizes));
    }

    /// Whether the discards go on, and any cut in them.
    pub(super) fn discards(
        &mut self,
        proposal: &mut Proposal,
        usually_go_on: bool,
        offers_cut: bool,
    ) {
        if !self.has_discards() {
            return;
        }
        let note = "Most are caught by boats that fish for something else, so they keep their latest level when landings fall. Switch this off only if the fishing itself falls.";
        proposal.discards_go_on =
            self.panel.switch("discards_go_on", "Discards go on", note, usually_go_on);
        self.told.push(
            if proposal.discards_go_on {
                "discards go on"
            } else {
                "discards fall with the fishing"
            }
            .to_owned(),
        );
        if offers_cut {
            let control = [
                "cut",
                "Cut dead discards by",
                "By less fishing where the stock is a bycatch, or by better release.",
            ];
            proposal.discard_cut =
                self.share(control, (0.0, 1.0), "fewer dead discards").unwrap_or(0.0);
        }
        if !self.context.since.updates.catches.is_empty() {
            facts::discards_go_on(&mut self.panel);
        }
    }

    /// How many released fish die, and how much of the catch that is given up is released.
    pub(super) fn releases(&mut self, proposal: &mut Proposal) {
        let Some(today) = self.baseline.measures.as_ref().map(|now| now.release_mortality) else {
            return;
        };
        let note = match today {
            Some(_) => {
                "The share of released fish that die, from the start year on. Descending devices, for instance, lower it."
            }
            None => {
                "The tables have no discards, so this acts only on fish released by the other measures. All are taken to die unless you lower it."
            }
        };
        let control = ["release", "Release mortality", note];
        proposal.release_mortality =
            self.share(control, (today.unwrap_or(1.0), 1.0), "of released fish die");
        let note = "At 0%, the fish that may no longer be landed are not caught. At 100%, boats catch them as before, and throw them back.";
        let control = ["discarded", "Catch given up that turns into discards", note];
        proposal.discarded =
            self.share(control, (0.0, 1.0), "of the catch given up is discarded").unwrap_or(0.0);
    }

    pub(super) fn nature(&mut self, proposal: &mut Proposal) {
        let Some(years) = self.baseline.measures.as_ref().and_then(|now| now.poor_years) else {
            return;
        };
        self.panel.group = "Nature";
        let note = format!(
            "From the start year, young fish arrive at no more than their average of {}, however the stock grows. The target stays as it is.",
            period(years)
        );
        let is_low = self.panel.switch("low_recruitment", "Recruitment stays low", &note, false);
        self.told.extend(is_low.then(|| "low recruitment".to_owned()));
        proposal.recruitment = is_low.then_some(years);
    }

    /// A slider of a percentage, which the option's name tells as "40% `subject`".
    pub(super) fn share(
        &mut self,
        control: [&str; 3],
        span: (f64, f64),
        subject: &str,
    ) -> Option<f64> {
        let ([key, label, note], (usual, most)) = (control, span);
        let slider =
            Slider { limits: 0.0..=(most + NEARLY).min(1.0), ..Slider::percent(usual, 0.0..=most) };
        let share = self.panel.slider(key, label, note, slider)?;
        self.told.push(format!("{}% {subject}", plain(100.0 * share)));
        Some(share)
    }

    /// The last sector has no slider, since it gets the rest. A command may still give its share.
    pub(super) fn shares(&mut self) -> Option<Vec<f64>> {
        let sectors = self.baseline.sectors.clone();
        let mut shares: Vec<f64> = sectors.iter().map(|sector| sector.mean[0]).collect();
        let total: f64 = shares.iter().sum();
        let open: Vec<usize> = (0..shares.len()).filter(|&sector| shares[sector] > 0.0).collect();
        let (&last, others) = open.split_last().filter(|_| self.baseline.measures.is_some())?;
        let (mut left, mut unset) = (1.0, open.clone());
        for &sector in std::iter::once(&last).chain(others) {
            let name = &sectors[sector].name;
            let note = "A share of the landings, with the rest to the other sectors. Until it is moved, each sector keeps its recent share of the fishing, not of the catch.";
            let (key, label) = (format!("share.{name}"), format!("{} share", capitalized(name)));
            let share =
                self.share([&key, &label, note], ((shares[sector] / total).min(left), left), name);
            if sector == last && share.is_none() {
                self.panel.controls.pop();
            }
            if let Some(share) = share {
                (shares[sector], left) = (share, (left - share).max(0.0));
                unset.retain(|&other| other != sector);
            }
        }
        if unset.is_empty() && left > NEARLY {
            self.panel.complain("Shares", "must add up to 100%");
            return None;
        }
        let rest: f64 = unset.iter().map(|&sector| shares[sector]).sum();
        unset.iter().for_each(|&sector| shares[sector] *= left / rest);
        (unset.len() < open.len()).then_some(shares)
    }

    fn minimum_size(&mut self, (now, longest): (f64, f64)) -> Option<f64> {
        let (unit, factor, step) = match self.context.weights {
            Weights::Tonnes => ("cm", 0.1, 1.0),
            Weights::Pounds | Weights::AsReported => ("inches", 1.0 / MM_PER_INCH, 0.5),
        };
        let today = if now > 0.0 { "It can only be raised" } else { "The tables show none today" };
        let note = format!(
            "{today}. Shorter fish are still caught, and are thrown back to die at the release mortality. The target and the limit stay as they are."
        );
        let round = (now * factor / step).round() * step / factor;
        let usual = if (round - now).abs() <= ROUNDING_MM { round } else { now };
        let slider = Slider {
            step: Some(step),
            ..Slider::new(usual, usual.min(now)..=longest, unit, factor)
        };
        let size = self
            .panel
            .slider("size", "Minimum size", &note, slider)
            .filter(|&size| size > now.max(usual) + NEARLY)?;
        self.told.push(format!("minimum size {} {unit}", plain(size * factor)));
        Some(size)
    }
}
