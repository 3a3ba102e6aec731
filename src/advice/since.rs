//! Where each year's catch comes from, between an assessment and the start of management.

use crate::assessment::{Updates, Years};

/// A catch is a fair guess for this many years. Held for longer, it empties some projections and
/// leaves others almost unfished.
const LONGEST_REPEAT: usize = 3;

/// What is known of the years since the assessment, and what is made of it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Since {
    /// The catches and index values.
    pub updates: Updates,
    /// Whether discards that are not given fall with the landings. If not, they go on as lately.
    pub discards_fall: bool,
}

/// What is assumed of years whose catch nobody has stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gaps {
    /// The last stated catch is taken again.
    Catch,
    /// Each fleet fishes as hard as in the year before.
    Pressure,
}

/// Where a year's catch comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CatchSource {
    /// From the updates.
    Given,
    /// Assumed, by the interim rows of `scenarios.csv` or else at the recent F.
    Tables,
    /// Assumed to repeat the last that was given.
    LastCatch,
    /// Assumed, at the F of the year before.
    LastPressure,
}

impl Gaps {
    /// For a gap of this many years.
    pub fn usual(years: usize) -> Self {
        if years <= LONGEST_REPEAT { Self::Catch } else { Self::Pressure }
    }
}

impl Since {
    /// With discards that are not given going on as lately.
    pub fn new(updates: Updates) -> Self {
        Self { updates, discards_fall: false }
    }

    /// The first year that management can still change. The tables' own starts in `usual_start`.
    pub(crate) fn first_open(&self, usual_start: i32) -> i32 {
        self.updates.last_year().map_or(usual_start, |last| usual_start.max(last + 1))
    }

    /// For a model in which a catch that was given holds until the next.
    pub(crate) fn repeated(&self, years: Years) -> Vec<CatchSource> {
        let source = |year| match self.updates.catches.iter().rfind(|catch| catch.year <= year) {
            Some(catch) if catch.year == year => CatchSource::Given,
            Some(_) => CatchSource::LastCatch,
            None => CatchSource::Tables,
        };
        years.iter().map(source).collect()
    }

    /// `gaps` governs the years after the last update. Those before it follow the usual rule, so
    /// that every option starts from the same stock.
    pub(crate) fn sources(&self, years: Years, usual_start: i32, gaps: Gaps) -> Vec<CatchSource> {
        let (updates, last) = (&self.updates, self.updates.last_year().unwrap_or(i32::MIN));
        let is_given = |year: i32| updates.catches_in(year).next().is_some();
        let is_gap = |year: &i32| (usual_start..=last).contains(year) && !is_given(*year);
        let rule = |year: i32| {
            let before = (years.first..year).rev().take_while(is_gap).count();
            if year > last {
                gaps
            } else {
                Gaps::usual(before + (year..).take_while(is_gap).count())
            }
        };
        let source = |year: i32| match rule(year) {
            _ if is_given(year) => CatchSource::Given,
            _ if year < usual_start => CatchSource::Tables,
            Gaps::Catch if (years.first..year).any(is_given) => CatchSource::LastCatch,
            Gaps::Catch => CatchSource::Tables,
            Gaps::Pressure => CatchSource::LastPressure,
        };
        years.iter().map(source).collect()
    }
}
