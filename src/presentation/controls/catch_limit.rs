//! What if's limit on landings: one total or one for each sector, in weight or in fish.

use super::form::Form;
use super::panel::{Slider, plain, rounded};
use crate::presentation::format::significant;
use crate::presentation::vocabulary::{Scale, capitalized, in_sentence, period};
use crate::projection::{Goal, Proposal, SectorLimit};
use crate::study::RecentLandings;

impl Form<'_> {
    /// Returns the limit in words.
    pub(super) fn catch_limit(&mut self, proposal: &mut Proposal) -> String {
        let sectors = self.baseline.sectors.clone();
        let is_open = |sector: &&RecentLandings| sector.mean[0] > 0.0;
        let choices = [("total", "One total"), ("sector", "One for each sector")];
        let is_by_sector = sectors.iter().filter(is_open).count() > 1
            && self
                .beside(|form| form.panel.buttons(["catch_by", "The limit is", ""], &choices, 0))
                == 1;
        if !is_by_sector {
            let fish = sectors.iter().map(|sector| sector.mean[1]).sum();
            let (limit, told) = self.limit(None, [self.baseline.recent.0, fish]);
            (proposal.goal, proposal.is_in_fish) = (Goal::Landings(limit.amount), limit.is_in_fish);
            return format!("{} {told} a year", self.terms.take);
        }
        let mut parts = Vec::new();
        let limits = sectors.iter().map(|sector| {
            if !is_open(&sector) {
                return SectorLimit { amount: 0.0, is_in_fish: false };
            }
            let (limit, told) = self.limit(Some(&sector.name), sector.mean);
            parts.push(format!("{told} {}", sector.name));
            limit
        });
        (proposal.sector_limits, proposal.goal) = (Some(limits.collect()), Goal::Landings(0.0));
        format!("{} {} a year", self.terms.take, parts.join(" and "))
    }

    /// Adds controls that stand beside the main ones, one tap away.
    fn beside<T>(&mut self, add: impl FnOnce(&mut Self) -> T) -> T {
        let main = std::mem::replace(&mut self.panel.group, "How the limit is set");
        let added = add(self);
        self.panel.group = main;
        added
    }

    /// Each unit has a key of its own, so that a change of unit never rereads a number.
    fn limit(&mut self, sector: Option<&str>, recent: [f64; 2]) -> (SectorLimit, String) {
        let key = |head: &str| sector.map_or(head.to_owned(), |name| format!("{head}.{name}"));
        let whose = sector.map_or("Yearly".to_owned(), capitalized);
        let (choices, label) =
            ([("weight", "Weight"), ("fish", "Fish")], format!("{whose} limit in"));
        let is_in_fish = self.terms.has_fish_counts
            && self.beside(|form| form.panel.buttons([&key("catch_in"), &label, ""], &choices, 0))
                == 1;
        let Scale { unit, factor } =
            if is_in_fish { Scale::unchanged("fish") } else { self.terms.scale.clone() };
        let (catch, mean) = (self.terms.catch, recent[usize::from(is_in_fish)]);
        // A sector, or a count of fish, reaches as far past its recent mean as the total does.
        let (all, years) = self.baseline.recent;
        let sustained = self.baseline.sustained * if all > 0.0 { mean / all } else { 1.0 };
        let (usual, most) = (rounded(mean, 3), (2.0 * mean).max(1.5 * sustained));
        let slider = Slider::new(usual, 0.0..=most, &unit, factor);
        let slider = Slider { limits: 0.0..=rounded(100.0 * most, 1), ..slider };
        let lately = format!(
            "{} averaged {} in {}",
            capitalized(catch),
            significant(mean * factor, 3),
            period(years)
        );
        let note =
            format!("Exactly this much, every year. {lately}.{}", self.terms.under_catch_limit);
        let (key, label) =
            (key(if is_in_fish { "fish" } else { "catch" }), format!("{whose} {catch}"));
        let amount = self.panel.slider(&key, &label, &note, slider).unwrap_or(usual);
        (
            SectorLimit { amount, is_in_fish },
            format!("{} {}", plain(amount * factor), in_sentence(&unit)),
        )
    }
}
