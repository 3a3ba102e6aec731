//! The controls that give a sector's daily catch rate, from which its days of season follow.

use super::form::Form;
use super::panel::Slider;
use crate::advice::{DailyRate, Season, WHOLE_YEAR};
use crate::presentation::vocabulary::{Scale, capitalized};
use crate::projection::Proposal;
use crate::study::{RecentLandings, WHOLE_FISHERY};

impl Form<'_> {
    pub(super) fn seasons(&mut self, proposal: &mut Proposal) {
        self.panel.group = "Days of season";
        let (first, usual) = (self.baseline.years.first - 1, proposal.start_year - 1);
        let note = "The catch rate is taken as that year's. It then rises and falls with the fish that the sector can catch.";
        // The season is a fact that all options share, and it may be later than this one's start.
        let limits = first.into()..=self.latest_start().into();
        let slider = Slider { limits, ..Slider::whole(usual, first..=usual, "") };
        let year = self.panel.slider("season.year", "A recent season's year", note, slider);
        let year = year.map_or(usual, |year| year as i32);
        let choices = [("fish", "Fish"), ("weight", "Weight")];
        let is_in_fish = self.terms.has_fish_counts
            && self.panel.buttons(
                ["season.in", "A day's landings are counted in", ""],
                &choices,
                0,
            ) == 0;
        for sector in self.baseline.sectors.clone().iter().filter(|sector| sector.mean[0] > 0.0) {
            let rate = self.daily_rate(sector, year, is_in_fish);
            self.seasons.extend(rate.map(|rate| Season::new(&sector.name, rate, is_in_fish)));
        }
        if year > usual && !std::mem::take(&mut self.seasons).is_empty() {
            let (start, cause) = (proposal.start_year, "so there are no days of season");
            let told =
                format!("The season of {year} is not before the start year, {start}, {cause}");
            self.panel.complaints.push(format!("{told}."));
            self.panel.faults.push(told);
        }
        proposal.season_year = self.seasons.first().map(|_| year);
    }

    /// A rate is either given, or follows from a season's length. At 0, each is not given.
    fn daily_rate(
        &mut self,
        sector: &RecentLandings,
        year: i32,
        is_in_fish: bool,
    ) -> Option<DailyRate> {
        let Scale { unit, factor } =
            if is_in_fish { Scale::unchanged("fish") } else { self.terms.scale.clone() };
        let (name, counted) = (&sector.name, if is_in_fish { "fish" } else { "weight" });
        let label = |what: &str| {
            if name == WHOLE_FISHERY {
                capitalized(what)
            } else {
                format!("{}: {what}", capitalized(name))
            }
        };
        let amount = |most: f64| Slider {
            limits: 0.0..=1e12,
            ..Slider::new(0.0, 0.0..=most, &unit, factor)
        };
        let (mean, rate_key) =
            (sector.mean[usize::from(is_in_fish)], format!("season.daily_{counted}.{name}"));
        let note = "Give this or the daily rate, and each limit is turned into days. At 0, it is not given.";
        let slider = Slider {
            step: Some(1.0),
            limits: 0.0..=WHOLE_YEAR + 1.0,
            ..Slider::new(0.0, 0.0..=WHOLE_YEAR, "days", 1.0)
        };
        let days = self.panel.slider(
            &format!("season.days.{name}"),
            &label(&format!("open days in {year}")),
            note,
            slider,
        );
        let Some(days) = days else {
            let rate = self.panel.slider(
                &rate_key,
                &label("landings on an open day"),
                "The whole sector's, on an average open day. At 0, it is not given.",
                amount(mean / 2.0),
            );
            return rate.map(DailyRate::Given);
        };
        let note =
            format!("At 0, it is the sector's catch of {year}, as that was given or assumed.");
        let key = format!("season.landed_{counted}.{name}");
        let landings =
            self.panel.slider(&key, &label("landed in that season"), &note, amount(3.0 * mean));
        Some(DailyRate::OfSeason { days, landings })
    }
}
