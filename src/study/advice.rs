//! The table that a council votes on, and the days of season that a sector's limit gives.

use super::forecast::{Amounts, Forecast, SectorForecast};
use super::management::Baseline;
use crate::advice::{CatchLimits, Season, WHOLE_YEAR, YearlyLimits};
use crate::assessment::Years;
use serde::Serialize;

/// Catch limits by year. All are of landings; each year's suppose that the earlier ABCs were taken.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Advice {
    /// The table's years.
    pub year: Vec<i32>,
    /// The overfishing limit: the median of the landings at the reference F.
    pub ofl: Amounts,
    /// The base fit's, in the yield unit.
    pub base_ofl: Vec<f64>,
    /// The acceptable biological catch.
    pub abc: Amounts,
    /// The annual catch limit: the ABC less the buffer.
    pub acl: Amounts,
    /// The dead discards that go with the ABC, which are not in it; `None` if the stock has none.
    pub discards: Option<Amounts>,
    /// Those that land fish.
    pub sectors: Vec<SectorAdvice>,
    /// The chance of overfishing if the ABC is taken.
    pub p_overfishing: Vec<f64>,
}

/// One sector's part of the limits.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SectorAdvice {
    /// As `fleets.csv` spells it.
    pub name: String,
    /// Of the landings in the yield unit, by year.
    pub share: Vec<f64>,
    /// In fish, it is at the sector's own projected mean weight.
    pub acl: Amounts,
    /// Its dead discards.
    pub discards: Option<Amounts>,
}

/// How long a sector's landings would take, in each managed year.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SeasonDays {
    /// Its name.
    pub sector: String,
    /// From the start year.
    pub year: Vec<i32>,
    /// At the median catch rate. None is more than 365.
    pub days: Vec<f64>,
    /// The shortest and the longest that are likely; only under a table of catch limits.
    pub range: Option<[Vec<f64>; 2]>,
    /// The median landings of an open day, in single fish or in the yield unit.
    pub daily_rate: Vec<f64>,
    /// Which of the two.
    pub is_in_fish: bool,
    /// The year that the rate was given for, and that rate.
    pub given: (i32, f64),
}

impl Amounts {
    fn of(years: usize, value: impl Fn(usize) -> (f64, Option<f64>)) -> Self {
        let (weight, numbers): (_, Vec<_>) = (0..years).map(value).unzip();
        Self { weight, numbers: numbers.into_iter().collect() }
    }

    fn at(&self, step: usize) -> (f64, Option<f64>) {
        (self.weight[step], self.numbers.as_ref().map(|thousands| thousands[step]))
    }

    fn counted(&self, step: usize, is_in_fish: bool) -> Option<f64> {
        let (weight, thousands) = self.at(step);
        if is_in_fish { thousands.map(|thousands| 1000.0 * thousands) } else { Some(weight) }
    }
}

fn sum(parts: impl Iterator<Item = (f64, Option<f64>)>) -> (f64, Option<f64>) {
    let (weights, numbers): (Vec<f64>, Vec<Option<f64>>) = parts.unzip();
    (weights.iter().sum(), numbers.into_iter().sum())
}

impl Advice {
    pub(super) fn new(
        forecast: &Forecast,
        found: &YearlyLimits,
        start: i32,
        rules: &CatchLimits,
    ) -> Self {
        let (first, count, sectors) =
            ((start - forecast.year[0]) as usize, found.abc.len(), &forecast.sectors);
        let total = |step: usize| sum(sectors.iter().map(|sector| sector.landings.at(step))).0;
        // A year without landings has no mix of its own, and takes that of the nearest with any.
        let landed = |step: usize| {
            let open = (0..forecast.year.len()).filter(|&other| total(other) > 0.0);
            open.min_by_key(|other| (*other < first, other.abs_diff(step))).unwrap_or(step)
        };
        let part = |sector: &SectorForecast, year: usize, amount: f64| {
            let step = landed(first + year);
            let (scale, (weight, numbers)) =
                (amount / total(step).max(f64::MIN_POSITIVE), sector.landings.at(step));
            let scaled = |part: f64| if part > 0.0 { scale * part } else { 0.0 };
            (scaled(weight), numbers.map(scaled))
        };
        let whole = |amounts: &[f64]| {
            Amounts::of(count, |year| {
                (
                    amounts[year],
                    sum(sectors.iter().map(|sector| part(sector, year, amounts[year]))).1,
                )
            })
        };
        let acl = Vec::from_iter(found.abc.iter().map(|abc| abc * (1.0 - rules.buffer)));
        let has_discards = forecast.discards.is_some();
        let dead = |year| sum(sectors.iter().map(|sector| sector.discards.at(first + year)));
        let landing = sectors.iter().filter(|sector| sector.can_land).map(|sector| SectorAdvice {
            name: sector.name.clone(),
            share: (0..count).map(|year| part(sector, year, 1.0).0).collect(),
            acl: Amounts::of(count, |year| part(sector, year, acl[year])),
            discards: has_discards
                .then(|| Amounts::of(count, |year| sector.discards.at(first + year))),
        });
        Self {
            year: forecast.year[first..][..count].to_vec(),
            ofl: whole(&found.ofl),
            base_ofl: found.base_ofl.clone(),
            abc: whole(&found.abc),
            acl: whole(&acl),
            discards: has_discards.then(|| Amounts::of(count, dead)),
            sectors: landing.collect(),
            p_overfishing: forecast.p_overfishing.iter().skip(first).take(count).copied().collect(),
        }
    }
}

impl SeasonDays {
    /// `None` where the sector had no fish to land in the season's year, which tells no rate.
    pub(super) fn new(
        forecast: &Forecast,
        season: &Season,
        (season_year, start): (i32, i32),
        baseline: &Baseline,
    ) -> Option<Self> {
        let (name, is_in_fish) = (&season.sector, season.is_in_fish);
        let sector =
            forecast.sectors.iter().find(|sector| sector.name == *name && sector.can_land)?;
        let projected = Years { first: forecast.year[0], last: forecast.last_year() };
        let landed = match projected.contains(season_year) {
            true => sector.landings.counted(projected.offset(season_year), is_in_fish)?,
            false => {
                baseline.sectors.iter().find(|known| known.name == *name)?.last
                    [usize::from(is_in_fish)]
            }
        };
        let daily = Some(season.daily(landed)).filter(|daily| *daily > 0.0 && daily.is_finite())?;
        let (rates, first) =
            (sector.catch_rates.get(usize::from(is_in_fish))?, projected.offset(start));
        let advised =
            forecast.advice.iter().flat_map(|advice| &advice.sectors).find(|one| one.name == *name);
        let limits: Vec<f64> = match advised {
            Some(one) => {
                (0..one.share.len()).map(|year| one.acl.counted(year, is_in_fish)).collect()
            }
            None => (first..projected.count())
                .map(|step| sector.landings.counted(step, is_in_fish))
                .collect::<Option<_>>(),
        }?;
        let days = |relative: &[f64]| -> Vec<f64> {
            let length = |(&limit, rate): (&f64, &f64)| {
                if limit > 0.0 { (limit / (daily * rate)).min(WHOLE_YEAR) } else { 0.0 }
            };
            limits.iter().zip(&relative[first..]).map(length).collect()
        };
        Some(Self {
            sector: name.clone(),
            year: (start..).take(limits.len()).collect(),
            days: days(&rates.values),
            range: advised.and(rates.band.as_ref()).map(|band| [days(&band.high), days(&band.low)]),
            daily_rate: rates.values[first..][..limits.len()]
                .iter()
                .map(|rate| daily * rate)
                .collect(),
            is_in_fish,
            given: (season_year, daily),
        })
    }
}
