//! Reference points and stock status.

mod equilibrium;
mod fishery;
mod rates;

pub use equilibrium::Equilibrium;
pub use fishery::Recent;
pub use rates::HIGHEST_F_MSY;

use crate::assessment::{Assessment, ReferencePoint, Years};
use crate::model::State;
use equilibrium::Calculator;
use fishery::{Fishery, mean_rate};
use rates::Rates;

/// The percentages of the reference F at which yield is also given.
pub const REDUCED_PERCENTS: [u8; 3] = [65, 75, 85];
/// Stands in for MSY when yield has no maximum.
pub const FALLBACK: ReferencePoint = ReferencePoint::Spr(30);
const CURVE_POINTS: usize = 201;

/// One fit's reference points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Benchmarks {
    /// MSY and the SPR proxies; `None` for one that no F attains.
    pub points: Vec<(ReferencePoint, Option<Equilibrium>)>,
    /// What status is measured against; `None` when neither the chosen point nor its fallback exists.
    pub reference: Option<Reference>,
    /// The equilibrium at an F of 0.
    pub unfished: Equilibrium,
    /// The geometric mean of the stock's F over `current_years`.
    pub f_current: f64,
    /// The last years of the assessment.
    pub current_years: Years,
}

/// What status is measured against.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reference {
    /// The chosen one, or [`FALLBACK`].
    pub point: ReferencePoint,
    /// The equilibrium there.
    pub level: Equilibrium,
    /// At each of [`REDUCED_PERCENTS`].
    pub reduced: [Equilibrium; 3],
    /// MSST over the reference SSB.
    pub threshold: f64,
}

/// Works out benchmarks for states of one assessment, solving again only when it must.
pub struct Benchmarker<'a> {
    assessment: &'a Assessment,
    /// The fishing that the benchmarks assume.
    pub recent: Recent,
    solved: Option<(Calculator, Rates)>,
}

impl<'a> Benchmarker<'a> {
    /// It solves nothing until it is asked.
    pub fn new(assessment: &'a Assessment) -> Self {
        Self { assessment, recent: Recent::new(assessment), solved: None }
    }

    /// Of the stock as it was last run.
    pub fn benchmarks(&mut self, state: &State) -> Benchmarks {
        let assessment = self.assessment;
        let (rules, spr_recruits) = (&assessment.reference, self.spr_recruits(state));
        let (calculator, rates) = self.solve(state);
        let mut at = |point, f| {
            let is_on_curve = point == ReferencePoint::Msy || rules.is_spr_on_curve;
            calculator.equilibrium(f, (!is_on_curve).then_some(spr_recruits))
        };
        let is_viable = |level: &Equilibrium| !rules.is_spr_on_curve || level.recruits > 0.0;
        let levels = rates.iter().map(|&(point, f)| (point, f.map(|f| at(point, f))));
        let points = Vec::from_iter(levels.map(|(point, level)| (point, level.filter(is_viable))));
        let attained = |wanted| {
            let &(point, level) = points.iter().find(|(point, _)| *point == wanted)?;
            Some((point, level?))
        };
        let fallback = || attained(FALLBACK).filter(|_| rules.point == ReferencePoint::Msy);
        let reference = attained(rules.point).or_else(fallback).map(|(point, level)| {
            let reduced = REDUCED_PERCENTS.map(|part| at(point, level.f * f64::from(part) / 100.0));
            Reference { point, level, reduced, threshold: assessment.msst_share() }
        });
        let unfished = at(reference.as_ref().map_or(rules.point, |reference| reference.point), 0.0);
        let last = assessment.years.last;
        let current_years = Years { first: last + 1 - rules.recent_years as i32, last };
        let apical_f = |year| state.apical_f(assessment.years.offset(year));
        let apical: Vec<f64> = current_years.iter().map(apical_f).collect();
        Benchmarks { points, reference, unfished, f_current: mean_rate(&apical), current_years }
    }

    /// Equilibria on the stock-recruit curve at evenly spaced F, from 0 to `highest_f`.
    pub fn curve(&mut self, state: &State, highest_f: f64) -> Vec<Equilibrium> {
        let (calculator, _) = self.solve(state);
        let f = |step| highest_f * step as f64 / (CURVE_POINTS - 1) as f64;
        (0..CURVE_POINTS).map(|step: usize| calculator.equilibrium(f(step), None)).collect()
    }

    fn solve(&mut self, state: &State) -> &mut (Calculator, Rates) {
        let fishery = Fishery::new(self.assessment, &self.recent, state);
        self.solved.take_if(|(calculator, _)| calculator.fishery != fishery);
        self.solved.get_or_insert_with(|| {
            let mut calculator = Calculator::new(fishery);
            let rates = rates::solve(&mut calculator, self.assessment.reference.point);
            (calculator, rates)
        })
    }

    fn spr_recruits(&self, state: &State) -> f64 {
        let Some(years) = self.assessment.reference.spr_recruitment else {
            let curve = state.stock_recruit();
            return curve.bias_correction * curve.r0;
        };
        let recruits = |year| state.numbers(self.assessment.years.offset(year))[0];
        years.iter().map(recruits).sum::<f64>() / years.count() as f64
    }
}
