//! The What if controls that only a model with ages and fleets can follow.

use super::panel::{Form, Slider, plain};
use crate::assessment::Years;
use crate::presentation::vocabulary::{Weights, capitalized, period};
use crate::projection::Proposal;
use crate::study::Measures;

const MM_PER_INCH: f64 = 25.4;

impl Form<'_> {
    pub(super) fn measures(
        &mut self,
        now: &Measures,
        weights: Weights,
        is_closure: bool,
        proposal: &mut Proposal,
    ) {
        self.panel.group = "Who lands it, and what is thrown back";
        if !is_closure {
            proposal.shares = self.shares(&now.sectors);
            proposal.minimum_size = now.sizes.and_then(|sizes| self.minimum_size(sizes, weights));
        }
        let note = now.release_mortality.map_or(
"The tables have no discards, so this acts only on fish released by the other measures. All are taken to die unless you lower it.",
|_| "The share of released fish that die, from the start year on. Descending devices, for instance, lower it.",
);
        let usual = now.release_mortality.unwrap_or(1.0);
        let control = ["release", "Release mortality", note];
        proposal.release_mortality = self.share(control, (usual, 1.0), "of released fish die");
        let note = "At 0%, a cut in landings is a cut in fishing. At 100%, boats fish as hard as today, and throw back what they may not keep.";
        let control = ["discarded", "Catch given up that turns into discards", note];
        proposal.discarded =
            self.share(control, (0.0, 1.0), "of the catch given up is discarded").unwrap_or(0.0);
        self.panel.group = "Nature";
        proposal.recruitment = now.poor_years.filter(|&years| self.is_recruitment_low(years));
    }

    /// A slider of a percentage, which the option's name tells as "40% `subject`".
    fn share(&mut self, control: [&str; 3], span: (f64, f64), subject: &str) -> Option<f64> {
        let ([key, label, note], (usual, most)) = (control, span);
        let share = self.panel.slider(key, label, note, Slider::percent(usual, 0.0..=most))?;
        self.told.push(format!("{}% {subject}", plain(100.0 * share)));
        Some(share)
    }

    fn shares(&mut self, sectors: &[(String, f64)]) -> Option<Vec<f64>> {
        let mut shares: Vec<f64> = sectors.iter().map(|&(_, landings)| landings).collect();
        let total: f64 = shares.iter().sum();
        let open: Vec<usize> = (0..shares.len()).filter(|&sector| shares[sector] > 0.0).collect();
        let (mut left, mut unset) = (1.0, open.clone());
        for &sector in &open[..open.len().saturating_sub(1)] {
            let (name, recent) = (&sectors[sector].0, shares[sector] / total);
            let note = "A share of the landings, with the rest to the other sectors. Until it is moved, each sector keeps its recent share of the fishing, not of the catch.";
            let (key, label) = (format!("share.{name}"), format!("{} share", capitalized(name)));
            if let Some(share) = self.share([&key, &label, note], (recent.min(left), left), name) {
                (shares[sector], left) = (share, (left - share).max(0.0));
                unset.retain(|&other| other != sector);
            }
        }
        let rest: f64 = unset.iter().map(|&sector| shares[sector]).sum();
        unset.iter().for_each(|&sector| shares[sector] *= left / rest);
        (unset.len() < open.len()).then_some(shares)
    }

    fn minimum_size(&mut self, (now, longest): (f64, f64), weights: Weights) -> Option<f64> {
        let (unit, factor, step) = match weights {
            Weights::Tonnes => ("cm", 0.1, 1.0),
            Weights::Pounds | Weights::AsReported => ("inches", 1.0 / MM_PER_INCH, 0.5),
        };
        let today = if now > 0.0 { "It can only be raised" } else { "The tables show none today" };
        let note = format!(
            "{today}. Shorter fish are still caught, and are thrown back to die at the release mortality. The target and the limit stay as they are."
        );
        let slider = Slider { step: Some(step), ..Slider::new(now, now..=longest, unit, factor) };
        let size = self.panel.slider("size", "Minimum size", &note, slider)?;
        self.told.push(format!("minimum size {} {unit}", plain(size * factor)));
        Some(size)
    }

    fn is_recruitment_low(&mut self, years: Years) -> bool {
        let note = format!(
            "Young fish arrive at their average of {} in every projected year, however the stock grows. The target stays as it is.",
            period(years)
        );
        let is_low = self.panel.switch("low_recruitment", "Recruitment stays low", &note, false);
        self.told.extend(is_low.then(|| "low recruitment".to_owned()));
        is_low
    }
}
