//! Days of season, in words and in a table.

use super::chapter::Chapter;
use super::format::{Format, significant};
use super::stock_view::StockView;
use super::table::{Cell, Table};
use super::vocabulary::{capitalized, in_sentence};
use crate::advice::WHOLE_YEAR;
use crate::study::{Forecast, ManagementOption, SeasonDays};

/// Of an option that runs for decades, the table gives this many years.
const MOST_YEARS: usize = 10;

/// Whole days, rounded down: a part of a day would pass the limit.
fn days(days: f64) -> String {
    match days {
        ..=0.0 => "0".to_owned(),
        ..1.0 => "under 1".to_owned(),
        ..WHOLE_YEAR => format!("{:.0}", (days + 1e-3).floor()),
        _ => "all year".to_owned(),
    }
}

pub fn days_cell(length: f64) -> Cell {
    Cell::Number(length, Format::With(days))
}

/// As "41 days".
pub fn length(length: f64) -> String {
    match length {
        ..=0.0 => "no days".to_owned(),
        ..1.0 => "under a day".to_owned(),
        ..2.0 => "1 day".to_owned(),
        ..WHOLE_YEAR => format!("{} days", days(length)),
        _ => "the whole year".to_owned(),
    }
}

/// As "a recreational season of about 41 days".
pub fn first_year(season: &SeasonDays, is_named: bool) -> String {
    let whose = if is_named { format!("{} ", season.sector) } else { String::new() };
    let about = if (1.0..WHOLE_YEAR).contains(&season.days[0]) { "about " } else { "" };
    format!("{about}{} of {whose}season", length(season.days[0]))
}

pub fn heading(season: &SeasonDays, is_named: bool) -> String {
    if is_named { format!("{} days", capitalized(&season.sector)) } else { "Days".to_owned() }
}

impl StockView<'_> {
    /// `None` where no rate was given.
    pub fn season_chapter(
        &self,
        forecast: &Forecast,
        option: &ManagementOption,
    ) -> Option<Chapter> {
        let (scale, is_named) = (&self.terms.scale, forecast.sectors.len() > 1);
        let tables = forecast.seasons.iter().map(|season| {
            let (unit, factor) = if season.is_in_fish {
                ("fish".to_owned(), 1.0)
            } else {
                (in_sentence(&scale.unit), scale.factor)
            };
            let rows =
                season.year.iter().take(MOST_YEARS).enumerate().map(|(step, &year)| {
                    let mut row = vec![
                        year.into(),
                        Cell::significant(season.daily_rate[step] * factor, 3),
                        days_cell(season.days[step]),
                    ];
                    row.extend(season.range.iter().map(|[short, long]| {
                        Cell::Range(short[step], long[step], Format::With(days))
                    }));
                    row
                });
            let header = ["Year", "Landed on an open day", "Days", "Likely range"];
            let (year, rate) = (season.given.0, significant(season.given.1 * factor, 3));
            let caption =
                format!("{}, from {rate} {unit} a day in {year}", heading(season, is_named));
            Table::new(caption, &header[..3 + season.range.iter().len()], rows)
        });
        let is_missing =
            |name: &&String| forecast.seasons.iter().all(|season| season.sector != **name);
        let missing = option.seasons.iter().map(|season| &season.sector).filter(is_missing);
        let warnings = missing.map(|name| {
            format!(
                "The {name} sector landed nothing in the season's year, which gives no daily rate."
            )
        });
        let assumed = "The days are the sector's limit over its landings on an open day. That rate is assumed: it rises and falls with the fish that the sector can catch, so a growing stock can have a shorter season. A longer season spreads the same anglers more thinly, and a shorter one crowds them, which this leaves out.";
        option.seasons.first().map(|_| Chapter {
            paragraphs: vec![assumed.to_owned()],
            warnings: warnings.collect(),
            tables: tables.collect(),
            ..Chapter::new("season", "Days of season")
        })
    }
}
