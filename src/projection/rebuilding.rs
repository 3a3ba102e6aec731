//! The rebuilding analysis of SEDAR 4: how long rebuilding may take, and for each replicate the
//! constant F and the constant catch that just rebuild it in that time.

use super::regime::Plan;
use super::scenario::{largest_allowed, record};
use super::trajectories::Trajectories;
use super::{FittedStock, HIGHEST_F, Outset, Projection, Replicates};
use crate::advice::{Gaps, Since};
use crate::assessment::{
    Assessment, Directive, Keyword, Rule, Scenarios, Variation, Years, keywords,
};
use crate::math::{quantiles, share_of};
use indexmap::IndexMap;
use serde::Serialize;
use std::sync::LazyLock;

/// The longest that a replicate is followed without fishing, and that a plan may be.
pub const LONGEST_WAIT: i32 = 200;
/// The law allows this many years, unless even no fishing would take longer.
const USUAL_LIMIT: i32 = 10;
/// The share of the reference F at which one of the methods for T_max fishes.
const REDUCED_F: f64 = 0.75;
/// As a share of the reference SSB.
const TOLERANCE: f64 = 1e-8;
/// A constant catch is sought up to this multiple of the reference yield.
const HIGHEST_CATCH: f64 = 1000.0;

/// What a rebuilding analysis assumes.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The first year of the plan; the interim rows hold until then.
    pub start_year: i32,
    /// How recruits vary.
    pub variation: Variation,
}

impl Options {
    /// From the year in which the scenarios' own management starts, with deviations resampled.
    pub fn usual(assessment: &Assessment, scenarios: &Scenarios) -> Self {
        let interim_end = scenarios.interim.last().map_or(i32::MIN, |last| last.from_year);
        let directives = scenarios.list.iter().flat_map(|scenario| &scenario.directives);
        let first = directives.map(|row| row.from_year).filter(|&year| year > interim_end).min();
        let can_resample = !assessment.recruitment.deviations.is_empty();
        Self {
            start_year: first.unwrap_or(i32::MIN).max(scenarios.years.first),
            variation: if can_resample { Variation::Resampled } else { Variation::Lognormal },
        }
    }
}

/// How long rebuilding takes without fishing, and how long it may take.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Timing {
    /// The first year of the plan.
    pub start_year: i32,
    /// For 0, 1, 2… years without fishing, the share of replicates that first rebuild then.
    pub time_to_rebuild: Vec<f64>,
    /// The share that has not rebuilt after [`LONGEST_WAIT`] years.
    pub never_rebuilt: f64,
    /// `None` if most never rebuild.
    pub t_min: Option<i32>,
    /// The mean age of unfished spawners.
    pub generation_time: f64,
    /// The longest that rebuilding may take, by `t_max_method`.
    pub t_max: Option<i32>,
    /// The one that was chosen.
    pub t_max_method: TMaxMethod,
    /// By each method; `None` where most replicates do not rebuild.
    pub t_max_by_method: IndexMap<TMaxMethod, Option<i32>>,
}

keywords! {
    /// The ways in which National Standard 1 lets T_max be set when T_min is over ten years.
    /// Otherwise each gives ten.
    #[derive(Hash, Serialize)]
    #[serde(rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum TMaxMethod {
        Generation = "generation": "T_min plus one generation time.",
        Twice = "twice": "Twice T_min.",
        ReducedF = "reduced_f": "The time to rebuild at 75% of the reference F.",
    }
}

impl Timing {
    /// The same, with `t_max` by this method.
    pub fn by(self, method: TMaxMethod) -> Self {
        Self { t_max: self.t_max_by_method[&method], t_max_method: method, ..self }
    }

    /// Whether T_min is so short that the law allows ten years, and no choice of method.
    pub fn is_ten_years(&self) -> bool {
        self.t_min.is_some_and(|years| years <= USUAL_LIMIT)
    }
}

/// What a rebuilding plan holds steady.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Strategy {
    /// The stock's F.
    ConstantF,
    /// The landings.
    ConstantCatch,
    /// Each replicate's own reference F, for comparison.
    ReferenceF,
}

/// What a strategy comes to.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The one followed.
    pub strategy: Strategy,
    /// The 5th percentile of the replicates' constant F, or constant landings.
    pub p5: f64,
    /// Their median.
    pub median: f64,
    /// Their 95th percentile.
    pub p95: f64,
    /// The share that cannot rebuild even unfished, which count as 0.
    pub cannot_rebuild: f64,
    /// In how many years before the target the median replicate's F is over the reference F.
    pub years_above_reference_f: usize,
    /// In how many of those years its F is over 1.1 times the reference F.
    pub years_above_110_percent: usize,
    /// Its landings up to each of those years.
    pub cumulative_landings: Vec<f64>,
    /// Its landings in each third of them.
    pub periods: Vec<Period>,
    /// Its landings in them all.
    pub total_landings: f64,
    /// Each replicate under its own F or catch.
    pub projection: Projection,
    /// By replicate.
    #[serde(skip)]
    pub values: Vec<f64>,
}

/// A third of a rebuilding plan.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Period {
    /// Its first year.
    pub first_year: i32,
    /// Its last year, included.
    pub last_year: i32,
    /// Their sum, in the yield unit.
    pub landings: f64,
}

/// Replicates that have been fished through the interim years.
pub struct Analysis<'a> {
    assessment: &'a Assessment,
    unfished: Plan,
    start_year: i32,
    base: &'a FittedStock,
    replicates: &'a Replicates<'a>,
    start: Trajectories<'a>,
}

impl<'a> Analysis<'a> {
    /// Fishes the replicates up to the start year.
    pub fn new(
        assessment: &'a Assessment,
        scenarios: &'a Scenarios,
        options: Options,
        base: &'a FittedStock,
        replicates: &'a Replicates<'a>,
    ) -> Self {
        static NONE: LazyLock<Since> = LazyLock::new(Since::default);
        let (since, Scenarios { interim: rows, years, .. }) = (&*NONE, scenarios);
        let outset = Outset { assessment, rows, usual_start: years.first, since, years: *years };
        Self::after(outset, options, base, replicates)
    }

    /// The same after the years since the assessment, the last of which is before the start year.
    pub(crate) fn after(
        outset: Outset<'a>,
        options: Options,
        base: &'a FittedStock,
        replicates: &'a Replicates<'a>,
    ) -> Self {
        let (assessment, start_year) = (outset.assessment, options.start_year);
        let interim = outset.rows.iter().filter(|row| row.from_year < start_year);
        let rows = interim.cloned().chain([Directive::new(start_year, Rule::F(0.0))]);
        let variation = Some(options.variation);
        let rows = Vec::from_iter(rows.map(|row| Directive { variation, ..row }));
        let unfished = outset.plan(&rows, Some((start_year - 1, Gaps::Catch)));
        let mut start = Trajectories::new(replicates, &unfished);
        start.run_until(&unfished, start_year);
        Self { assessment, unfished, start_year, base, replicates, start }
    }

    /// Each replicate's own value replaces the rule's 0.
    fn plan(&self, strategy: Strategy) -> Plan {
        let is_catch = strategy == Strategy::ConstantCatch;
        let rule = if is_catch { Rule::Landings(0.0) } else { Rule::F(0.0) };
        self.unfished.overruled(self.start_year, rule)
    }

    /// For 0, 1, 2… years of a plan, the share of replicates that have never been at their target.
    fn waiting<'b>(&'b self, plan: &'b Plan) -> impl Iterator<Item = f64> + 'b {
        let (mut run, mut is_waiting) = (self.start.clone(), vec![true; self.replicates.count()]);
        (0..=LONGEST_WAIT).map(move |time| {
            run.run_until(plan, self.start_year + time + 1);
            for (is_waiting, ratio) in is_waiting.iter_mut().zip(run.ssb_ratios()) {
                *is_waiting &= ratio < 1.0;
            }
            share_of(is_waiting.iter().copied())
        })
    }

    /// Follows the replicates without fishing until all have rebuilt. T_max adds a generation.
    pub fn timing(&self) -> Timing {
        let (mut time_to_rebuild, mut never_rebuilt, mut t_min) = (Vec::new(), 1.0, None);
        for (time, waiting) in (0..).zip(self.waiting(&self.unfished)) {
            time_to_rebuild.push(never_rebuilt - waiting);
            (never_rebuilt, t_min) = (waiting, t_min.or((waiting <= 0.5).then_some(time)));
            if waiting == 0.0 {
                break;
            }
        }
        let generation_time = self.base.generation_time();
        let t_max_by = |method| match (t_min?, method) {
            (..=USUAL_LIMIT, _) => Some(USUAL_LIMIT),
            (t_min, TMaxMethod::Generation) => Some(t_min + generation_time.round() as i32),
            (t_min, TMaxMethod::Twice) => Some(2 * t_min),
            (_, TMaxMethod::ReducedF) => {
                let plan = self.unfished.overruled(self.start_year, Rule::ReferenceF(REDUCED_F));
                self.waiting(&plan).position(|waiting| waiting <= 0.5).map(|time| time as i32)
            }
        };
        let methods = TMaxMethod::WORDS.iter().map(|&(_, method)| (method, t_max_by(method)));
        Timing {
            start_year: self.start_year,
            time_to_rebuild,
            never_rebuilt,
            t_min,
            generation_time,
            t_max: t_max_by(TMaxMethod::Generation),
            t_max_method: TMaxMethod::Generation,
            t_max_by_method: methods.collect(),
        }
    }

    /// The value that brings one replicate to its own reference SSB in the target year; `None` if
    /// it cannot get there even unfished.
    pub fn solve(&self, strategy: Strategy, target_year: i32, replicate: usize) -> Option<f64> {
        self.solve_from(&self.start.only(replicate), strategy, target_year)
    }

    fn solve_from(&self, start: &Trajectories, strategy: Strategy, year: i32) -> Option<f64> {
        let (level, mut plan) = (start.first_stock().reference, self.plan(strategy));
        let (guess, cap) = match strategy {
            Strategy::ReferenceF => return Some(level.f),
            Strategy::ConstantF => (level.f, HIGHEST_F),
            Strategy::ConstantCatch => (level.landings, HIGHEST_CATCH * level.landings),
        };
        // A collapsed stock's logarithm would be too steep to interpolate, so the ratio itself is used.
        let mut margin = |value: f64| ratio_under(start, &mut plan, year, value) - 1.0;
        (margin(0.0) >= 0.0).then(|| largest_allowed(margin, guess, cap, TOLERANCE))
    }

    /// The projection of the replicates under the values that [`Self::solve`] gave them.
    pub fn outcome(&self, strategy: Strategy, target_year: i32, solved: &[Option<f64>]) -> Outcome {
        let (mut plan, start_year) = (self.plan(strategy), self.start_year);
        let expected = Replicates::expected(self.base);
        let mut base_start = Trajectories::new(&expected, &plan);
        base_start.run_until(&plan, start_year);
        let base_value = self.solve_from(&base_start, strategy, target_year).unwrap_or(0.0);
        let mut base_plan = plan.clone();
        base_plan.solved_values = Some(vec![base_value]);
        let values: Vec<f64> = solved.iter().map(|value| value.unwrap_or(0.0)).collect();
        plan.solved_values = Some(values.clone());
        let years = Years { first: plan.first_year, last: target_year };
        let blank = Projection::blank(self.assessment, strategy.name(), years);
        let projection = record(blank, [&base_plan, &plan], (self.base, self.replicates));

        let within = years.offset(start_year)..years.offset(target_year);
        let (landings, f_ratios) =
            (&projection.median["landings"][within.clone()], &projection.median["f_ratio"][within]);
        let count = landings.len();
        let thirds = (0..3).map(|third| third * count / 3..(third + 1) * count / 3);
        let periods = thirds.filter(|third| !third.is_empty()).map(|third| Period {
            first_year: start_year + third.start as i32,
            last_year: start_year + third.end as i32 - 1,
            landings: landings[third].iter().sum(),
        });
        let years_above = |limit: f64| f_ratios.iter().filter(|&&f| f > limit + 1e-8).count();
        let landed_in = |years: usize| landings[..years].iter().sum();
        let [p5, median, p95] = quantiles(&mut values.clone(), [0.05, 0.5, 0.95]);
        Outcome {
            strategy,
            p5,
            median,
            p95,
            cannot_rebuild: share_of(solved.iter().map(Option::is_none)),
            years_above_reference_f: years_above(1.0),
            years_above_110_percent: years_above(1.1),
            cumulative_landings: (1..=count).map(landed_in).collect(),
            periods: periods.collect(),
            total_landings: landings.iter().sum(),
            values,
            projection,
        }
    }

    /// One replicate's SSB ratio in a year, under a value of a strategy.
    pub fn ssb_ratio(&self, strategy: Strategy, year: i32, replicate: usize, value: f64) -> f64 {
        ratio_under(&self.start.only(replicate), &mut self.plan(strategy), year, value)
    }
}

impl Strategy {
    /// In the order in which they are reported.
    pub const ALL: [Self; 3] = [Self::ConstantF, Self::ConstantCatch, Self::ReferenceF];

    /// As it is shown to readers.
    pub fn name(self) -> &'static str {
        match self {
            Self::ConstantF => "Constant F",
            Self::ConstantCatch => "Constant catch",
            Self::ReferenceF => "Reference F",
        }
    }
}

fn ratio_under(start: &Trajectories, plan: &mut Plan, year: i32, value: f64) -> f64 {
    let mut run = start.clone();
    plan.solved_values = Some(vec![value]);
    run.run_until(plan, year + 1);
    run.ssb_ratios()[0]
}
