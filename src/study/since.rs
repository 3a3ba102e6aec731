//! The years since a study's assessment, and where they have probably left the stock.

use super::error::Result;
use super::fitted::Study;
use super::forecast::Forecast;
use super::management::{ManagementOption, Plan, Sampling};
use super::status::{FEWEST_FOR_RANGES, Trajectory};
use crate::advice::Since;
use crate::assessment::{File, LaterCatch, OpenSeries, Problems, Read, Updates, Years};
use crate::formats::read_updates;
use serde::Serialize;

/// A catch this many times the recent mean, or this small a share of it, is likely in another unit.
const LIKELY: std::ops::RangeInclusive<f64> = 1.0 / 300.0..=20.0;
const RECENT_YEARS: i32 = 10;

/// Where the stock probably is in the last year of its updates. It is no assessment.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Now {
    /// That year.
    pub year: i32,
    /// The spawning stock, or a production model's biomass, over its target.
    pub ssb_ratio: Likely,
    /// That year's fishing pressure over its limit.
    pub f_ratio: Likely,
    /// The chance of being under the overfished line; `None` for a production model.
    pub p_overfished: Option<f64>,
    /// The chance of overfishing in that year.
    pub p_overfishing: Option<f64>,
    /// How many replicates it rests on, once index values have weighed them.
    pub effective_replicates: f64,
    /// The years up to it.
    #[serde(skip)]
    pub forecast: Forecast,
}

/// A median and its 90% range.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Likely {
    /// The 50th percentile.
    pub median: f64,
    /// The 5th.
    pub p5: f64,
    /// The 95th.
    pub p95: f64,
}

impl Now {
    /// Whether enough replicates fit the index values for their percentiles to be a range.
    pub fn has_range(&self) -> bool {
        self.forecast.evidence.is_none() || self.effective_replicates >= FEWEST_FOR_RANGES as f64
    }
}

impl Likely {
    fn at_end(Trajectory { values, band, .. }: &Trajectory) -> Self {
        let last = values.len() - 1;
        let (p5, p95) =
            band.as_ref().map_or((f64::NAN, f64::NAN), |ends| (ends.low[last], ends.high[last]));
        Self { median: values[last], p5, p95 }
    }
}

impl Study {
    /// What its `updates.csv` gives, which is nothing if it has none.
    pub fn since(&self) -> Result<Since> {
        let read = self.stock.updates.as_ref().map(|file| self.read_updates(file)).transpose()?;
        Ok(Since::new(read.map(|read| read.content).unwrap_or_default()))
    }

    /// Reads a table in the form of `updates.csv`, for this stock.
    pub fn read_updates(&self, table: &File) -> Result<Read<Updates>, Problems> {
        read_updates(table, &self.open_series(), self.kind().years().last)
    }

    /// `None` without updates.
    pub fn now(&self, since: &Since, sampling: Sampling) -> Result<Option<Now>> {
        let Some(year) = since.updates.last_year() else { return Ok(None) };
        let option = self.baseline()?.option("the years since".to_owned(), Plan::Since, since);
        let forecast = self.project(&ManagementOption { last_year: year, ..option }, sampling)?;
        let unweighed =
            if forecast.catch_age().is_some() { sampling.replicates } else { forecast.refits() };
        Ok(Some(Now {
            year,
            ssb_ratio: Likely::at_end(&forecast.stock),
            f_ratio: Likely::at_end(&forecast.fishing),
            p_overfished: forecast.catch_age().and_then(|all| all.p_overfished.last().copied()),
            p_overfishing: forecast.p_overfishing.last().copied(),
            effective_replicates: forecast
                .evidence
                .as_ref()
                .map_or(unweighed as f64, |all| all.effective),
            forecast,
        }))
    }

    /// Whether its assumptions rescale any fleet's history, and so its later catches.
    pub(crate) fn rescales_catches(&self) -> bool {
        self.catch_age().is_ok_and(|study| study.rescales_catches())
    }

    pub(crate) fn open_series(&self) -> Vec<OpenSeries> {
        self.kind().open_series()
    }

    /// The series' last assessed year and value, in its usual unit and as the tables report it.
    pub(crate) fn last_assessed(&self, series: &OpenSeries) -> Option<(i32, f64)> {
        let Some(unit) = series.units.first() else { return series.last_value };
        let last = self.kind().years().last;
        let removed =
            self.kind().removed(&series.members, unit.measure, Years { first: last, last });
        Some((last, removed * unit.scale))
    }

    /// The catches that are far from the last assessed ones, each as a multiple of those.
    pub(crate) fn unlikely_catches<'u>(&self, updates: &'u Updates) -> Vec<(&'u LaterCatch, f64)> {
        let Years { first, last } = self.kind().years();
        let recent = Years { first: first.max(last + 1 - RECENT_YEARS), last };
        let multiples = updates.catches.iter().filter_map(|catch| {
            let mean =
                self.kind().removed(&catch.fleets, catch.measure, recent) / recent.count() as f64;
            (mean > 0.0 && catch.amount > 0.0).then(|| (catch, catch.amount / mean))
        });
        multiples.filter(|(_, multiple)| !LIKELY.contains(multiple)).collect()
    }
}
