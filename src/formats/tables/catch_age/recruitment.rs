//! Recruitment and the first year's ages, from the settings and the parameters.

use super::builder::Builder;
use super::spec::Spec;
use crate::assessment::{
    DeviationPenalty, Domain, Fleet, ParameterId, Recruitment, RecruitmentCurve, Role, Years,
};
use crate::formats::tables::parse::keywords;

keywords! {
    pub enum InitialF {
        Parameter = "parameter",
        FirstYears = "first_years",
    }
}

fn deviation(role: Role) -> Spec<'static> {
    Spec::estimated(role, Domain::Between(-50.0, 50.0), (-5.0, 5.0)).unlisted(0.0)
}

fn first_sample_year(fleets: &[Fleet]) -> Option<i32> {
    let series = fleets.iter().flat_map(|fleet| &fleet.compositions);
    series.flat_map(|series| &series.rows).map(|row| row.year).min()
}

impl Builder<'_> {
    pub fn recruitment(&mut self, fleets: &[Fleet]) -> Recruitment {
        let reason = "as in most BAM assessments";
        let curve = self.settings.keyword_or("recruitment", RecruitmentCurve::BevertonHolt, reason);
        let years = self.deviation_years(fleets);
        let mut take = |part, spec| self.parameters.take(&format!("recruitment.{part}"), spec);
        let spec = Spec::estimated(Role::LogR0, Domain::Between(0.0, 50.0), (3.0, 30.0));
        let log_r0 = take("log_r0", spec.starting(13.0, "the size of the stock").worked_out());
        let role = Role::Recruitment;
        let within =
            |low, high, bounds| Spec::fixed(role, Domain::AboveAndAtMost(low, high), bounds);
        let spec = if curve == RecruitmentCurve::Ricker {
            within(0.0, 20.0, (0.05, 6.0)).estimated_if(true).starting(1.5, "the Ricker curve's h")
        } else {
            let reason =
                "SEDAR 36's value for reef fish, from a meta-analysis; MSY depends strongly on it";
            within(0.2, 1.0, (0.21, 0.99)).starting(0.84, reason)
        };
        let steepness = (curve != RecruitmentCurve::Constant).then(|| take("steepness", spec));
        let is_seen = years.is_some() && first_sample_year(fleets).is_some();
        let spec = within(0.0, 5.0, (0.2, 1.2)).prior(0.6, 0.15).estimated_if(is_seen);
        let sigma = take("sigma", spec.starting(0.6, "the spread of recruitment that BAM assumes"));
        let spec = Spec::fixed(Role::Recruitment, Domain::Between(-1.0, 1.0), (-0.99, 0.99));
        let autocorrelation = take("autocorrelation", spec.starting(0.0, "independent years"));
        let spec = deviation(Role::RecruitDeviation);
        let take = |year| (year, self.parameters.take(&format!("recruit_deviation.{year}"), spec));
        let deviations = years.into_iter().flat_map(Years::iter).map(take).collect();
        let (until, from) = (|last| Years { first: 0, last }, |first| Years { first, last: 9999 });
        let early = self.penalty(["early_deviations_until", "early_deviation_weight"], until);
        let late = self.penalty(["late_deviations_from", "late_deviation_weight"], from);
        let penalties = early.into_iter().chain(late).collect();
        Recruitment { log_r0, curve, steepness, sigma, autocorrelation, deviations, penalties }
    }

    /// `None` when `first_recruit_deviation` is `none`.
    fn deviation_years(&self, fleets: &[Fleet]) -> Option<Years> {
        let cells = ["first_recruit_deviation", "last_recruit_deviation"]
            .map(|name| self.settings.get(name));
        if cells[0].is("none") {
            cells[1].unused("there are no deviations");
            return None;
        }
        let [first, last] = cells.map(|cell| {
            let year = cell.year()?;
            let within = year.clamp(self.years.first, self.years.last);
            if within != year {
                cell.note(format!("{within} is used, to stay within the model's years"));
            }
            Some(within)
        });
        let usual = || self.log.choose("last_recruit_deviation", self.years.last, "the last year");
        let last = last.unwrap_or_else(usual);
        let first = first.unwrap_or_else(|| {
            let indices = fleets.iter().flat_map(|fleet| &fleet.index);
            let seen = indices.map(|index| index.years[0].year).chain(first_sample_year(fleets));
            let seen = seen.min().unwrap_or(last);
            let born = (seen - self.life.age_count() as i32 / 3).clamp(self.years.first, last);
            let reason = "the oldest year class that the data show well";
            self.log.choose("first_recruit_deviation", born, reason)
        });
        cells[0].error_if(first > last, format!("{first} is after last_recruit_deviation, {last}"));
        Some(Years { first, last })
    }

    fn penalty(&self, names: [&'static str; 2], of: fn(i32) -> Years) -> Option<DeviationPenalty> {
        let [limit, weight] = names;
        if self.settings.get(limit).is_empty() {
            self.settings.get(weight).unused(format!("{limit} is not set"));
            return None;
        }
        let weight = self.settings.number_or(weight, 1.0, "as in BAM");
        Some(DeviationPenalty { years: of(self.settings.get(limit).year()?), weight })
    }

    pub fn initial_f(&mut self, fleets: &[Fleet]) -> Option<ParameterId> {
        let rule = self.settings.get("initial_f_from");
        let mut early = fleets.iter().filter(|fleet| fleet.fished_before_first_year);
        if rule.keyword() == Some(InitialF::FirstYears) {
            rule.error_if(early.next().is_none(), "no fleet has initial_f = yes in fleets.csv");
            return None;
        }
        if !early.any(|fleet| fleet.removals.is_some()) {
            let cell = self.parameters.cell("initial_f", "value");
            if cell.number(Domain::Any).is_some_and(|rate| rate > 0.0) && !self.log.has_errors() {
                cell.error("no fleet with removals has initial_f = yes in fleets.csv, so none can have fished this hard");
            }
            let reason = "the stock starts unfished, as no fleet is marked initial_f";
            self.log.choose("initial_f", 0, reason);
            return None;
        }
        let start = (self.life.constant_mortality * 500.0).round().max(2.0) / 1000.0;
        let bounds = (0.0, start.max(2.0));
        let spec = Spec::estimated(Role::InitialF, Domain::Between(0.0, 10.0), bounds);
        let spec = spec.prior(start, start / 2.0).starting(start, "half of natural mortality");
        Some(self.parameters.take("initial_f", spec))
    }

    /// The deviations of the first year's ages.
    pub fn initial_ages(&mut self, recruits: &Recruitment, fleets: &[Fleet]) -> Vec<ParameterId> {
        let from_start = recruits.deviations.first().is_some_and(|head| head.0 == self.years.first);
        let reach = self.years.first + self.life.age_count() as i32 / 3;
        let is_seen = from_start && first_sample_year(fleets).is_some_and(|year| year <= reach);
        let reason = match is_seen {
            true => "early samples show the first year's ages",
            false => "no early samples show them",
        };
        if !self.settings.keyword_or("initial_age_deviations", is_seen, reason) {
            return Vec::new();
        }
        let names = self.life.ages().skip(1).map(|age| format!("initial_age_deviation.{age}"));
        let spec = deviation(Role::InitialAgeDeviation);
        names.map(|name| self.parameters.take(&name, spec)).collect()
    }
}
