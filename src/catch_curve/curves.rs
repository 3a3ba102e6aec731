//! The curves of each fleet's age samples, by year and by cohort.

use super::estimators::{Mortality, Tail, geometric, log_linear};
use crate::assessment::{
    Assessment, CompositionBins, CompositionRow, CompositionSeries, Fleet, Measure, OlderAges,
};
use crate::model::{Model, State};
use serde::Serialize;

/// An age is fully selected at this share of the highest selectivity.
const FULL: f64 = 0.95;
/// Selectivity that falls below this share at older ages is a dome.
const DOME: f64 = 0.8;
/// Fewer fully selected fish make no curve.
pub const FEWEST_FISH: f64 = 10.0;

/// The curves of one fleet's age samples.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FleetCurves {
    /// The fleet's id.
    pub fleet: String,
    /// Its name, for showing.
    pub name: String,
    /// Whether the samples were made from a model, and so cannot check one.
    pub is_stand_in: bool,
    /// Whether the cohorts' proportions were scaled by the fleet's index.
    pub cohorts_use_index: bool,
    /// Across the ages of one year's sample.
    pub years: Vec<CatchCurve>,
    /// Along one year class, through the years' samples.
    pub cohorts: Vec<CatchCurve>,
}

/// Total mortality over the fully selected ages of one sample or one cohort.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CatchCurve {
    /// Of the sample, or in which the cohort was of age 0.
    pub year: i32,
    /// The youngest age in the curve.
    pub first_age: i32,
    /// The oldest age at which fish were caught.
    pub last_age: i32,
    /// How many fish it rests on.
    pub fish: f64,
    /// From the mean age.
    pub chapman_robson: Mortality,
    /// From the slope of the logarithms; `None` with too few ages.
    pub regression: Option<Mortality>,
    /// The model's, over the same ages and years, weighted by its numbers.
    pub model_z: f64,
    /// Whether the fleet takes less of the older fish, which a catch curve mistakes for deaths.
    pub is_domed: bool,
}

/// One fully selected age of one sample.
#[derive(Clone, Copy)]
struct Cell {
    year: i32,
    age: i32,
    fish: f64,
    share: f64,
    is_pooled: bool,
    is_falling: bool,
    model_z: f64,
    model_numbers: f64,
}

struct Sampled<'a> {
    assessment: &'a Assessment,
    state: &'a State,
    position: usize,
    fleet: &'a Fleet,
    from_age: Option<i32>,
}

/// For each fleet with age samples, under the model with these parameter `values`. Curves start
/// at `from_age`, or else at the age that the model finds fully selected.
pub fn catch_curves(
    assessment: &Assessment,
    values: &[f64],
    from_age: Option<i32>,
) -> Vec<FleetCurves> {
    let mut model = Model::new(assessment);
    model.objective(values);
    let state = model.state();
    let fleets = assessment.fleets.iter().enumerate().flat_map(|(position, fleet)| {
        let sampled = Sampled { assessment, state, position, fleet, from_age };
        fleet.compositions.iter().filter_map(move |series| sampled.curves(series))
    });
    fleets.collect()
}

impl Sampled<'_> {
    fn curves(&self, series: &CompositionSeries) -> Option<FleetCurves> {
        let CompositionBins::Ages { first, older_ages, .. } = series.bins else { return None };
        let tail = if older_ages == OlderAges::Pooled { Tail::Pooled } else { Tail::Cut };
        let samples: Vec<Vec<Cell>> =
            series.rows.iter().map(|row| self.cells(row, first, tail)).collect();
        let years = samples.iter().filter_map(|cells| curve(cells.first()?.year, cells, tail));

        // A sample pooled over years mixes its cohorts.
        let single =
            series.rows.iter().zip(&samples).filter(|(row, _)| row.pooled_years.len() <= 1);
        let abundances: Option<Vec<f64>> =
            single.clone().map(|(row, _)| self.abundance(row, first)).collect();
        let mut cells: Vec<Cell> = Vec::new();
        for (position, (_, sample)) in single.enumerate() {
            let scale = abundances.as_ref().map_or(1.0, |all| all[position]);
            let single_ages = sample.iter().filter(|cell| !cell.is_pooled);
            cells.extend(single_ages.map(|&cell| Cell { share: cell.share * scale, ..cell }));
        }
        cells.sort_by_key(|cell| (cell.year - cell.age, cell.age));
        let cohorts = cells.chunk_by(|a, b| a.year - a.age == b.year - b.age);
        let cohort = |cells: &[Cell]| curve(cells[0].year - cells[0].age, cells, Tail::Cut);
        Some(FleetCurves {
            fleet: self.fleet.id.clone(),
            name: self.fleet.name.clone(),
            is_stand_in: series.is_stand_in,
            cohorts_use_index: abundances.is_some(),
            years: years.collect(),
            cohorts: cohorts.filter_map(cohort).collect(),
        })
    }

    fn cells(&self, row: &CompositionRow, first: usize, tail: Tail) -> Vec<Cell> {
        let (year, youngest) =
            (self.assessment.years.offset(row.year), self.assessment.life.ages().start);
        let selectivity = self.state.selectivity(self.position, self.fleet.block_in(row.year));
        let peak = selectivity.iter().copied().fold(0.0, f64::max);
        let full = selectivity.iter().position(|&share| share >= FULL * peak).unwrap_or(0);
        // Younger fish join the first bin, which then is of no one age.
        let from = self.from_age.map_or(full as i32, |age| age - youngest);
        let from = from.max(first as i32 + i32::from(first > 0));
        let last = first + row.proportions.len() - 1;
        let cells = (first..).zip(&row.proportions).filter(|&(age, _)| age as i32 >= from);
        let cells = cells.map(|(age, &share)| Cell {
            year: row.year,
            age: youngest + age as i32,
            fish: share * row.fish,
            share,
            is_pooled: age == last && (tail == Tail::Pooled || age + 1 == selectivity.len()),
            is_falling: age > full && selectivity[age] < DOME * peak,
            model_z: self.state.total_mortality(year)[age],
            model_numbers: self.state.numbers(year)[age],
        });
        cells.collect()
    }

    /// The fleet's index of a sample's year, in numbers.
    fn abundance(&self, row: &CompositionRow, first: usize) -> Option<f64> {
        let index = self.fleet.index.as_ref()?;
        let value = index.years.iter().find(|seen| seen.year == row.year)?.value;
        let weights = self.state.catch_weight(self.position, self.fleet.block_in(row.year));
        let shares = row.proportions.iter().zip(&weights[first..]);
        let mean_weight: f64 = shares.map(|(share, kg)| share * kg).sum();
        Some(if index.measure == Measure::Weight { value / mean_weight } else { value })
    }
}

fn curve(year: i32, cells: &[Cell], tail: Tail) -> Option<CatchCurve> {
    let sum = |term: fn(&Cell) -> f64| cells.iter().map(term).sum::<f64>();
    let (fish, shares) = (sum(|cell| cell.fish), sum(|cell| cell.share));
    if fish < FEWEST_FISH {
        return None;
    }
    let (first_age, is_pooled) = (cells[0].age, cells[cells.len() - 1].is_pooled);
    let catch = |cell: &Cell| (f64::from(cell.age - first_age), fish * cell.share / shares);
    let catches: Vec<(f64, f64)> = cells.iter().map(catch).collect();
    Some(CatchCurve {
        year,
        first_age,
        last_age: cells.iter().rfind(|cell| cell.share > 0.0)?.age,
        fish,
        chapman_robson: geometric(&catches, if is_pooled { Tail::Pooled } else { tail }).ok()?,
        regression: log_linear(&catches[..catches.len() - usize::from(is_pooled)]).ok(),
        model_z: sum(|cell| cell.model_z * cell.model_numbers) / sum(|cell| cell.model_numbers),
        is_domed: cells.iter().any(|cell| cell.is_falling),
    })
}
