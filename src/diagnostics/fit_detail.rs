//! A fit in detail: its predictions of the data, and the stock and the fishery by age.

use super::{ObservedSeries, SampleSeries};
use crate::assessment::{Assessment, Fleet, FleetKind, Parameter, Years};
use crate::benchmarks::Benchmarker;
use crate::math::largest;
use crate::model::{Model, State};
use crate::results::Results;

/// An estimate within this share of its range from a bound is near it.
const NEAR_BOUND: f64 = 0.01;

/// By year, then age.
pub type AtAge = Vec<Vec<f64>>;

/// What a fit estimated, beyond its [`Results`].
#[derive(Clone)]
pub struct FitDetail<'a> {
    pub(crate) assessment: &'a Assessment,
    pub(crate) results: &'a Results,
    /// The stock at the estimates.
    pub(crate) state: State,
    /// Of each fleet that has one, whether or not it counts in the fit.
    pub(crate) indices: Vec<ObservedSeries>,
    pub(crate) removals: Vec<ObservedSeries>,
    pub(crate) samples: Vec<SampleSeries<'a>>,
}

impl<'a> FitDetail<'a> {
    /// `results` are those of a fit of this `assessment`.
    pub fn new(assessment: &'a Assessment, results: &'a Results) -> Self {
        let value = |of: &Parameter| results.parameters.get(&of.name).copied().unwrap_or(of.value);
        let values: Vec<f64> = assessment.parameters.iter().map(value).collect();
        let mut model = Model::new(assessment);
        model.objective(&values);
        Self {
            assessment,
            results,
            state: model.state().clone(),
            indices: ObservedSeries::indices(assessment, &model),
            removals: ObservedSeries::removals(assessment, &model),
            samples: SampleSeries::all(assessment, &model, &values),
        }
    }

    fn at_age(&self, value: impl Fn(usize, usize) -> f64) -> AtAge {
        let (years, ages) = (0..self.assessment.years.count(), 0..self.assessment.life.age_count());
        years.map(|year| ages.clone().map(|age| value(year, age)).collect()).collect()
    }

    /// Thousands of fish at the start of each year, and their tonnes.
    pub(crate) fn abundance(&self) -> [AtAge; 2] {
        let thousands = self.at_age(|year, age| self.state.numbers(year)[age] / 1000.0);
        let tonnes = self.at_age(|year, age| thousands[year][age] * self.state.weight(0)[age]);
        [thousands, tonnes]
    }

    /// The F of all fleets.
    pub(crate) fn f_at_age(&self) -> AtAge {
        let natural = &self.assessment.life.natural_mortality;
        self.at_age(|year, age| self.state.total_mortality(year)[age] - natural[age])
    }

    /// The dead fish of each fleet of a kind, in thousands and in tonnes of whole weight.
    pub(crate) fn catches(&self, kind: FleetKind) -> Vec<(&Fleet, [AtAge; 2])> {
        let (state, fleets) = (&self.state, self.assessment.fleets.iter().enumerate());
        let catches = fleets.filter(|(_, fleet)| fleet.kind == kind).map(|(position, fleet)| {
            let (mut thousands, mut tonnes) = (self.at_age(|_, _| 0.0), self.at_age(|_, _| 0.0));
            for (year, log_f) in self.assessment.efforts(position) {
                let (row, block) = (self.assessment.years.offset(year), fleet.block_in(year));
                let ages = state.mean_numbers(row).iter().zip(state.selectivity(position, block));
                let weights = state.catch_weight(position, block);
                for (age, (fish, share)) in ages.enumerate() {
                    thousands[row][age] = state.exponential(log_f) * fish * share / 1000.0;
                    tonnes[row][age] = thousands[row][age] * weights[age];
                }
            }
            (fleet, [thousands, tonnes])
        });
        catches.collect()
    }

    /// The thousands and the tonnes of all those fleets together; `None` if there are none.
    pub(crate) fn total_catch(&self, kind: FleetKind) -> Option<[AtAge; 2]> {
        let catches = Some(self.catches(kind)).filter(|catches| !catches.is_empty())?;
        let total = |unit: usize, year: usize, age: usize| {
            catches.iter().map(|(_, catch)| catch[unit][year][age]).sum()
        };
        Some([0, 1].map(|unit| self.at_age(|year, age| total(unit, year, age))))
    }

    /// The recent years, and the selectivity that the benchmarks take from them: of the whole
    /// fishery, which peaks at 1, and of its landings and its dead discards.
    pub(crate) fn recent_selectivity(&self) -> (Years, [Vec<f64>; 3]) {
        let recent = Benchmarker::new(self.assessment).recent;
        let [landed, discarded] = [FleetKind::Landings, FleetKind::Discards].map(|kind| {
            let mut sum = vec![0.0; self.assessment.life.age_count()];
            for (position, fleet) in self.assessment.fleets.iter().enumerate() {
                let f = recent.f(&self.state, position);
                if fleet.kind == kind && f > 0.0 {
                    let curve = self.state.selectivity(position, fleet.block_in(recent.years.last));
                    sum.iter_mut().zip(curve).for_each(|(sum, share)| *sum += f * share);
                }
            }
            sum
        });
        let all: Vec<f64> = landed.iter().zip(&discarded).map(|(a, b)| a + b).collect();
        let peak = largest(&all).1;
        (recent.years, [all, landed, discarded].map(|f| f.iter().map(|f| f / peak).collect()))
    }

    /// Each year whose parents are known, with their spawning stock and its recruits.
    pub(crate) fn stock_and_recruits(&self) -> Vec<(i32, f64, f64)> {
        let (series, lag) = (&self.results.series, usize::from(self.assessment.life.first_age > 0));
        let born = series.year.iter().zip(&series.recruits).skip(lag).zip(self.state.ssb());
        born.map(|((&year, &recruits), &ssb)| (year, ssb, recruits)).collect()
    }

    /// The mean recruits that the fitted curve gives a spawning stock.
    pub(crate) fn expected_recruits(&self, ssb: f64) -> f64 {
        let curve = self.state.stock_recruit();
        curve.recruits(ssb, curve.bias_correction).value
    }

    /// Each year's spawning stock over MSST, and over the unfished one.
    pub(crate) fn relative_ssb(&self) -> [Vec<f64>; 2] {
        let Results { series, levels, .. } = self.results;
        let threshold = levels.reference.as_ref().map_or(f64::NAN, |reference| reference.threshold);
        [(&series.ssb_ratio, threshold), (&series.ssb, levels.unfished.ssb)]
            .map(|(values, level)| values.iter().map(|value| value / level).collect())
    }
}

pub fn is_near_bound(Parameter { lower, upper, .. }: &Parameter, value: f64) -> bool {
    (value - lower).min(upper - value) / (upper - lower) < NEAR_BOUND
}
