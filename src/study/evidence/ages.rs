//! The fish of each age against those of a stock at its target, and the young ones of late.

use super::mean;
use crate::assessment::{Assessment, Years};
use crate::diagnostics::{FitDetail, SampleSeries};
use crate::results::Results;
use crate::study::Trajectory;

/// How many of the last estimated years make the recent recruitment.
const RECENT: usize = 5;

/// The last year's fish, over those that steady fishing at the limit would leave.
pub struct Ages {
    /// Each age and its ratio. The last is the plus group.
    pub ratios: Vec<(i32, f64)>,
    /// The oldest age from which half or more of the target's spawning comes.
    pub old_from: i32,
    /// The ratio of all the fish of that age and over.
    pub old_ratio: f64,
    pub sampled: Sampled,
}

/// What the model knows the ages from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sampled {
    /// Fish were aged between these years.
    Ages(Years),
    /// They were only measured.
    Lengths(Years),
    /// Some or all of the samples were made to match a report.
    StandIns,
    Nothing,
}

/// The young fish of the years that have a strength of their own. Means are in fish a year.
pub struct Recruits {
    pub recent: (Years, f64),
    pub all: (Years, f64),
}

impl Ages {
    pub(super) fn new(fit: &FitDetail) -> Option<Self> {
        let (life, level) = (&fit.assessment.life, fit.results.levels.reference.as_ref()?.level);
        let (_, [selectivity, ..]) = fit.recent_selectivity();
        let rates = life.natural_mortality.iter().zip(&selectivity);
        let mortality = Vec::from_iter(rates.map(|(natural, share)| natural + level.f * share));
        let mut at_target = Vec::from_iter(mortality.iter().scan(level.recruits, |alive, rate| {
            Some(std::mem::replace(alive, *alive * libm::exp(-rate)))
        }));
        *at_target.last_mut()? /= -libm::expm1(-mortality[mortality.len() - 1]);
        let spawning = |age: usize| {
            let survival = libm::exp(-mortality[age] * life.spawning_time);
            at_target[age] * survival * fit.state.spawning_output()[age]
        };
        let ages = 0..life.age_count();
        let spawning_from = |age: usize| (age..ages.end).map(spawning).sum::<f64>();
        let old = ages.clone().rfind(|&age| spawning_from(age) >= 0.5 * spawning_from(0))?;
        let last = &fit.state.numbers(fit.assessment.years.count() - 1)[ages.clone()];
        let ratios = last.iter().zip(&at_target).map(|(fish, wanted)| fish / wanted);
        let old_ratio = last[old..].iter().sum::<f64>() / at_target[old..].iter().sum::<f64>();
        old_ratio.is_finite().then(|| Self {
            ratios: life.ages().zip(ratios).collect(),
            old_from: life.first_age + old as i32,
            old_ratio,
            sampled: Sampled::of(&fit.samples),
        })
    }
}

impl Sampled {
    fn of(samples: &[SampleSeries]) -> Self {
        let fitted = || samples.iter().filter(|series| series.given.weighting.emphasis > 0.0);
        let years = |is_ages: bool| {
            let of_kind = fitted().filter(|series| series.is_ages() == is_ages);
            Years::spanning(of_kind.flat_map(|series| &series.rows).map(|sample| sample.year))
        };
        if fitted().any(|series| series.given.is_stand_in) {
            return Self::StandIns;
        }
        years(true).map(Self::Ages).or(years(false).map(Self::Lengths)).unwrap_or(Self::Nothing)
    }
}

impl Recruits {
    /// `None` if every year follows the stock-recruit curve.
    pub fn new(assessment: &Assessment, results: &Results) -> Option<Self> {
        let history = Trajectory::new(assessment.years.first, &results.series.recruits, None);
        let mut own = Vec::from_iter(assessment.recruitment.deviations.iter().map(|dated| dated.0));
        own.retain(|&year| assessment.years.contains(year));
        let over = |years: &[i32]| {
            let fish = mean(years.iter().filter_map(|&year| history.at(year)));
            Some((Years::spanning(years.iter().copied())?, fish))
        };
        let (recent, all) = (over(&own[own.len().saturating_sub(RECENT)..])?, over(&own)?);
        Some(Self { recent, all })
    }

    /// The recent mean over that of all the years; `None` where they are the same years.
    pub fn recent_ratio(&self) -> Option<f64> {
        (self.recent.0 != self.all.0).then(|| self.recent.1 / self.all.1)
    }
}
