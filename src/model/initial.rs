//! The mortality of the years before the first, which shapes the first year's ages.

use super::Tracked;
use super::selectivity::Curve;
use crate::assessment::{Assessment, ParameterId};
use crate::math::{add_scaled, dot};

/// A fleet's share of the initial F follows its F in this many of its first years.
const SHARE_YEARS: usize = 3;

#[derive(Clone)]
struct EarlyFleet {
    curve: usize,
    first_log_f: Vec<ParameterId>,
    share: f64,
    share_adjoint: f64,
}

#[derive(Clone)]
pub(super) struct InitialMortality {
    initial_f: Option<ParameterId>,
    fleets: Vec<EarlyFleet>,
    pub total: Tracked,
}

impl InitialMortality {
    pub fn new(assessment: &Assessment, fleet_curves: &[Vec<usize>]) -> Self {
        let all = assessment.fleets.iter().zip(fleet_curves);
        let fleets = all
            .filter(|(fleet, _)| fleet.fished_before_first_year && fleet.fished_years().count() > 0)
            .map(|(fleet, curves)| EarlyFleet {
                curve: curves[fleet.block_in(assessment.years.first)],
                first_log_f: fleet
                    .fished_years()
                    .take(SHARE_YEARS)
                    .map(|year| year.log_f)
                    .collect(),
                share: 0.0,
                share_adjoint: 0.0,
            });
        let total = Tracked::zeros(assessment.life.age_count());
        Self { initial_f: assessment.initial_f, fleets: fleets.collect(), total }
    }

    /// `M + initial_f · Σ share · selectivity`, with shares by geometric mean F.
    pub fn forward(&mut self, values: &[f64], natural: &[f64], curves: &[Curve]) {
        self.total.value.copy_from_slice(natural);
        let Some(initial_f) = self.initial_f else { return };
        for fleet in &mut self.fleets {
            let sum: f64 = fleet.first_log_f.iter().map(|&id| values[id]).sum();
            fleet.share = libm::exp(sum / fleet.first_log_f.len() as f64);
        }
        let all: f64 = self.fleets.iter().map(|fleet| fleet.share).sum();
        for fleet in &mut self.fleets {
            fleet.share /= all;
            let selectivity = &curves[fleet.curve].at_age.value;
            add_scaled(&mut self.total.value, values[initial_f] * fleet.share, selectivity);
        }
    }

    pub fn backward(&mut self, values: &[f64], curves: &mut [Curve], gradient: &mut [f64]) {
        if let Some(initial_f) = self.initial_f {
            let mut by_initial_f = 0.0;
            for fleet in &mut self.fleets {
                let selectivity = &mut curves[fleet.curve].at_age;
                let f = values[initial_f] * fleet.share;
                add_scaled(&mut selectivity.adjoint, f, &self.total.adjoint);
                fleet.share_adjoint = dot(&self.total.adjoint, &selectivity.value);
                by_initial_f += fleet.share * fleet.share_adjoint;
            }
            gradient[initial_f] += by_initial_f;
            for fleet in &self.fleets {
                let by_mean =
                    values[initial_f] * fleet.share * (fleet.share_adjoint - by_initial_f);
                let by_each = by_mean / fleet.first_log_f.len() as f64;
                fleet.first_log_f.iter().for_each(|&id| gradient[id] += by_each);
            }
        }
        self.total.adjoint.fill(0.0);
    }
}
