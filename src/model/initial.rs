//! The mortality of the years before the first, which shapes the first year's ages.

use super::selectivity::Curve;
use super::tracked::Tracked;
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
    /// Its value or, without it, the sum of the fleets' mean F.
    rate: f64,
    fleets: Vec<EarlyFleet>,
    pub total: Tracked,
}

impl InitialMortality {
    pub fn new(assessment: &Assessment, fleet_curves: &[Vec<usize>]) -> Self {
        let all = assessment.fleets.iter().zip(fleet_curves).enumerate();
        let fleets = all.filter(|(_, (fleet, _))| fleet.fished_before_first_year).filter_map(
            |(position, (fleet, curves))| {
                let efforts = assessment.efforts(position).into_iter().take(SHARE_YEARS);
                let first_log_f: Vec<_> = efforts.map(|(_, id)| id).collect();
                (!first_log_f.is_empty()).then(|| EarlyFleet {
                    curve: curves[fleet.block_in(assessment.years.first)],
                    first_log_f,
                    share: 0.0,
                    share_adjoint: 0.0,
                })
            },
        );
        let total = Tracked::zeros(assessment.life.age_count());
        Self { initial_f: assessment.initial_f, rate: 0.0, fleets: fleets.collect(), total }
    }

    /// `M + initial_f · Σ share · selectivity`, with shares by geometric mean F.
    pub fn forward(&mut self, values: &[f64], natural: &[f64], curves: &[Curve]) {
        self.total.value.copy_from_slice(natural);
        for fleet in &mut self.fleets {
            let sum: f64 = fleet.first_log_f.iter().map(|&id| values[id]).sum();
            fleet.share = libm::exp(sum / fleet.first_log_f.len() as f64);
        }
        let all: f64 = self.fleets.iter().map(|fleet| fleet.share).sum();
        self.rate = self.initial_f.map_or(all, |id| values[id]);
        for fleet in &mut self.fleets {
            fleet.share /= all;
            let selectivity = &curves[fleet.curve].at_age.value;
            add_scaled(&mut self.total.value, self.rate * fleet.share, selectivity);
        }
    }

    pub fn backward(&mut self, curves: &mut [Curve], gradient: &mut [f64]) {
        let mut by_rate = 0.0;
        for fleet in &mut self.fleets {
            let selectivity = &mut curves[fleet.curve].at_age;
            add_scaled(&mut selectivity.adjoint, self.rate * fleet.share, &self.total.adjoint);
            fleet.share_adjoint = dot(&self.total.adjoint, &selectivity.value);
            by_rate += fleet.share * fleet.share_adjoint;
        }
        // With a rate of its own, what one fleet's share gains the others lose.
        let lost = self.initial_f.map_or(0.0, |id| {
            gradient[id] += by_rate;
            by_rate
        });
        for fleet in &self.fleets {
            let by_mean = self.rate * fleet.share * (fleet.share_adjoint - lost);
            let by_each = by_mean / fleet.first_log_f.len() as f64;
            fleet.first_log_f.iter().for_each(|&id| gradient[id] += by_each);
        }
        self.total.adjoint.fill(0.0);
    }
}
