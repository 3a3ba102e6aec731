//! How many days a sector may fish: its limit, over what it lands on an open day.

/// A season cannot be longer.
pub const WHOLE_YEAR: f64 = 365.0;

/// What is known of how fast one sector lands fish.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Season {
    /// Its name.
    pub sector: String,
    /// In the year of the option's `season_year`. It then moves with the fish that the sector can catch.
    pub rate: DailyRate,
    /// Whether the rate's amounts are single fish, and not the yield unit.
    pub is_in_fish: bool,
}

/// A sector's landings on an open day.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum DailyRate {
    /// As such.
    Given(f64),
    /// From a season's length and landings.
    OfSeason {
        /// The open days.
        days: f64,
        /// `None` for the sector's landings in that year, as given or assumed.
        landings: Option<f64>,
    },
}

impl Season {
    /// For the sector of this name.
    pub fn new(sector: &str, rate: DailyRate, is_in_fish: bool) -> Self {
        Self { sector: sector.to_owned(), rate, is_in_fish }
    }

    /// `landed` is the sector's landings in the season's year.
    pub(crate) fn daily(&self, landed: f64) -> f64 {
        match self.rate {
            DailyRate::Given(rate) => rate,
            DailyRate::OfSeason { days, landings } => landings.unwrap_or(landed) / days,
        }
    }
}
