//! The years ahead, from the base fit and from each trial. The model has no chance in its
//! growth, so the ranges hold only the doubt about its parameters.

use super::curve::REMNANT;
use super::intervals::kept;
use super::{Band, Estimate, Fit, Harvest, Plan, Stock, Trial};
use crate::assessment::Years;
use crate::math::share_of;
use serde::Serialize;

/// At F_MSY a stock nears B_MSY and never reaches it, so rounding must not decide.
const JUST_OVER: f64 = 1.0 + 1e-9;
const F_PRECISION: f64 = 1e-4;

/// The years ahead under one plan.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Projection {
    /// The plan's.
    pub name: String,
    /// Those projected.
    pub year: Vec<i32>,
    /// From the base fit.
    pub base: Track<Vec<f64>>,
    /// From the trials, if there are enough.
    pub bands: Option<Track<Band>>,
    /// The share of the trials at or above B_MSY at the end of each year.
    pub p_rebuilt: Vec<f64>,
    /// And above F_MSY in it.
    pub p_overfishing: Vec<f64>,
    /// The first year in which the base fit's stock cannot supply the catch.
    pub shortfall_year: Option<i32>,
    /// The share of the trials in which that ever happens.
    pub p_shortfall: Option<f64>,
}

/// What is projected, each by year.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Track<T> {
    /// At the end of the year, like the status.
    pub b_ratio: T,
    /// F over F_MSY.
    pub f_ratio: T,
    /// What was taken, in the unit of the catch.
    pub catch: T,
}

type Trajectory = (Track<Vec<f64>>, Option<i32>);

impl Projection {
    /// The first year by whose end the base fit's stock is at B_MSY.
    pub fn rebuilt_year(&self) -> Option<i32> {
        Some(self.year[self.base.b_ratio.iter().position(|&ratio| ratio >= JUST_OVER)?])
    }
}

/// The stock's own plans or, if it has none, the ones that most reports show.
pub fn usual_plans(stock: &Stock) -> Vec<Plan> {
    if !stock.plans.is_empty() {
        return stock.plans.clone();
    }
    let plans = [
        ("Current F", Harvest::CurrentF(1.0)),
        ("Current catch", Harvest::Catch(stock.catch[stock.catch.len() - 1])),
        ("F_MSY", Harvest::FMsy(1.0)),
        ("75% of F_MSY", Harvest::FMsy(0.75)),
        ("No fishing", Harvest::F(0.0)),
    ];
    let from = stock.years.last + 1;
    plans.map(|(name, rule)| Plan { name: name.to_owned(), steps: vec![(from, rule)] }).into()
}

/// With the first year of a shortfall. Until a plan's first step, fishing stays at the current F.
pub(super) fn trajectory(
    stock: &Stock,
    estimate: &Estimate,
    plan: &Plan,
    years: &[i32],
) -> Trajectory {
    let (curve, k, current) = (estimate.curve(), estimate.k, estimate.f[estimate.f.len() - 1]);
    let mut biomass = estimate.biomass[estimate.f.len()] / k;
    let (mut track, mut shortfall) = (Track::<Vec<f64>>::default(), None);
    for &year in years {
        let step = plan.steps.iter().rfind(|&&(from, _)| from <= year);
        let at_f = |f: f64| curve.at_f(biomass, f.min(stock.max_f));
        let outcome = match step.map_or(Harvest::CurrentF(1.0), |&(_, rule)| rule) {
            Harvest::Catch(all) => curve.at_catch(biomass, all / k, all / k / biomass, stock.max_f),
            Harvest::F(f) => at_f(f),
            Harvest::CurrentF(multiple) => at_f(multiple * current),
            Harvest::FMsy(multiple) => at_f(multiple * estimate.f_msy),
        };
        shortfall = shortfall.or(outcome.is_capped.then_some(year));
        biomass = outcome.end.value.max(REMNANT);
        track.b_ratio.push(biomass * k / estimate.b_msy);
        track.f_ratio.push(outcome.f / estimate.f_msy);
        track.catch.push(outcome.f * outcome.mean.value * k);
    }
    (track, shortfall)
}

/// From the year after the last to `last_year`, and for at least one year.
pub fn project(fit: &Fit, trials: &[Trial], plan: &Plan, last_year: i32) -> Projection {
    let (stock, first) = (&fit.stock, fit.stock.years.last + 1);
    let year: Vec<i32> = (first..=last_year.max(first)).collect();
    let (base, shortfall_year) = trajectory(stock, &fit.estimate, plan, &year);
    let (tracks, shortfalls): (Vec<_>, Vec<_>) =
        kept(trials).iter().map(|estimate| trajectory(stock, estimate, plan, &year)).unzip();
    let band = |series: fn(&Track<Vec<f64>>) -> &[f64]| {
        let values = |at: usize| tracks.iter().map(|track| series(track)[at]).collect();
        Band::new(year.len(), stock.interval_percent, values)
    };
    let has_trials = !tracks.is_empty();
    let rebuilt = |at: usize| share_of(tracks.iter().map(|track| track.b_ratio[at] >= JUST_OVER));
    let overfishing = |at: usize| share_of(tracks.iter().map(|one| one.f_ratio[at] > JUST_OVER));
    Projection {
        name: plan.name.clone(),
        base,
        bands: has_trials.then(|| Track {
            b_ratio: band(|track| &track.b_ratio),
            f_ratio: band(|track| &track.f_ratio),
            catch: band(|track| &track.catch),
        }),
        p_rebuilt: (0..year.len()).filter(|_| has_trials).map(rebuilt).collect(),
        p_overfishing: (0..year.len()).filter(|_| has_trials).map(overfishing).collect(),
        shortfall_year,
        p_shortfall: has_trials.then(|| share_of(shortfalls.iter().map(Option::is_some))),
        year,
    }
}

/// The largest F whose `plan` leaves this share of the trials (without any, the base fit) at B_MSY
/// at the end of each of the years. `None` if even an F of 0 does not.
pub fn rebuilding_f(
    fit: &Fit,
    trials: &[Trial],
    plan: impl Fn(f64) -> Plan,
    years: Years,
    chance: f64,
) -> Option<f64> {
    let (stock, mut members) = (&fit.stock, kept(trials));
    if members.is_empty() {
        members.push(&fit.estimate);
    }
    let span: Vec<i32> = (stock.years.last + 1..=years.last).collect();
    let rebuilds = |f: f64| {
        let plan = plan(f);
        let tracks = members.iter().map(|member| trajectory(stock, member, &plan, &span));
        let tracks: Vec<_> = tracks.map(|(track, _)| track.b_ratio).collect();
        let mut judged = (0..span.len()).filter(|&at| span[at] >= years.first);
        judged.all(|at| share_of(tracks.iter().map(|ratios| ratios[at] >= JUST_OVER)) >= chance)
    };
    let (mut low, mut high) = (rebuilds(0.0).then_some(0.0)?, stock.max_f);
    while high - low > F_PRECISION {
        let middle = (low + high) / 2.0;
        *(if rebuilds(middle) { &mut low } else { &mut high }) = middle;
    }
    Some(low)
}
