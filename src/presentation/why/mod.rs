//! "Why?": a verdict or an option's answer in a few sentences and a picture of the stock's own numbers.

mod fishing;
mod limits;
mod option;
mod stock;

use super::chapter::Chapter;
use super::figures::yearly;
use super::format::significant;
use super::stock_view::StockView;
use crate::assessment::Years;
use crate::chart::Point;
use crate::study::Trajectory;

/// The ids of the chapters on the two verdicts.
pub const WHY_STOCK: &str = "why-stock";
pub const WHY_FISHING: &str = "why-fishing";

/// How many years a sentence looks back, and how many a picture does.
const YEARS_TOLD: i32 = 10;
const YEARS_DRAWN: i32 = 20;

impl StockView<'_> {
    /// A chapter for each verdict; none where there are no verdicts.
    pub fn why_status(&self) -> Vec<Chapter> {
        let Ok(status) = self.judged() else { return Vec::new() };
        let evidence = self.estimates.evidence(status);
        vec![self.why_stock(&status.stock, &evidence), self.why_fishing(&status.fishing, &evidence)]
    }

    /// As many of the assessment's last years as it has.
    fn last_years(&self, count: i32) -> Years {
        Years { first: self.years.first.max(self.years.last + 1 - count), last: self.years.last }
    }
}

/// The points of a series from a year on.
fn line_from(year: i32, series: &Trajectory, factor: f64) -> Vec<Point> {
    let mut line = yearly(series.first_year.., &series.values, factor);
    line.retain(|point| point.0 >= f64::from(year));
    line
}

/// A part of a whole. It reads as none or as all only if it is.
fn percent(share: f64) -> String {
    match share {
        _ if share > 0.0 && share < 0.005 => "under 1%".to_owned(),
        0.995..0.999_999 => "over 99%".to_owned(),
        _ => format!("{:.0}%", 100.0 * share),
    }
}

/// "40% of" or "2.5 times", to go before what is compared with.
fn against(ratio: f64) -> String {
    match ratio {
        ..0.995 => format!("{} of", percent(ratio)),
        ..1.05 => "about the same as".to_owned(),
        _ => format!("{} times", significant(ratio, 2)),
    }
}

/// To three digits, since it is an estimate.
fn fish(thousands: f64) -> String {
    match thousands {
        ..0.9995 => significant(1000.0 * thousands, 1),
        ..999.5 => format!("{} thousand", significant(thousands, 3)),
        _ => format!("{} million", significant(thousands / 1000.0, 3)),
    }
}

/// As "7 of the 10 years to 2019".
fn of_the_years(count: usize, years: Years) -> String {
    let (all, last) = (years.count(), years.last);
    match count {
        0 => format!("none of the {all} years to {last}"),
        _ if count == all => format!("each of the {all} years to {last}"),
        _ => format!("{count} of the {all} years to {last}"),
    }
}
