//! The fish that fishing killed: whose they were, and how many the limit would have allowed.

use super::mean;
use crate::assessment::{FleetKind, Years};
use crate::diagnostics::FitDetail;
use crate::production;
use crate::study::Trajectory;

/// By year, in thousands of fish or in a production model's unit of catch.
pub struct Toll {
    pub killed: Trajectory,
    /// What fishing at the limit would have killed of the same year's stock. NaN in a year without
    /// fishing, which has no mix of fleets to go by.
    pub at_limit: Trajectory,
}

/// The fish that one sector landed, or threw back dead, in an average recent year.
pub struct Death {
    pub sector: Option<String>,
    pub is_discarded: bool,
    pub thousands: f64,
    /// Of all the dead fish, by number and by weight.
    pub share: f64,
    pub weight_share: f64,
}

impl Toll {
    fn new(years: Years, both: impl Iterator<Item = (f64, f64)>) -> Self {
        let (killed, at_limit): (Vec<f64>, Vec<f64>) = both.unzip();
        let dated = |values| Trajectory { first_year: years.first, values, band: None };
        Self { killed: dated(killed), at_limit: dated(at_limit) }
    }

    pub(super) fn of_catch_age(fit: &FitDetail) -> Self {
        let (natural, ratios) =
            (&fit.assessment.life.natural_mortality, &fit.results.series.f_ratio);
        let (fishing, [thousands, _]) = (fit.f_at_age(), fit.abundance());
        let killed = |year: usize, multiple: f64| {
            let ages = thousands[year].iter().zip(&fishing[year]).zip(natural);
            let dead = ages.map(|((fish, f), natural)| {
                let total = natural + multiple * f;
                fish * multiple * f / total * -libm::expm1(-total)
            });
            dead.sum::<f64>()
        };
        let both = ratios.iter().enumerate().map(|(year, &ratio)| match ratio > 0.0 {
            true => (killed(year, 1.0), killed(year, 1.0 / ratio)),
            false => (0.0, f64::NAN),
        });
        Self::new(fit.assessment.years, both)
    }

    /// Its F is the catch over the year's mean biomass.
    pub(super) fn of_production(fit: &production::Fit) -> Self {
        let series = &fit.results.series;
        let at_limit = series.mean_biomass.iter().map(|biomass| fit.results.f_msy * biomass);
        Self::new(fit.stock.years, series.catch_taken.iter().copied().zip(at_limit))
    }

    /// In how many of these years fishing killed more than it would have at the limit.
    pub fn years_over(&self, years: Years) -> usize {
        let both = years.iter().filter_map(|year| self.killed.at(year).zip(self.at_limit.at(year)));
        both.filter(|(killed, allowed)| killed > allowed).count()
    }
}

impl Death {
    /// Those that are not nil, the most fish first.
    pub(super) fn all(fit: &FitDetail, years: Years) -> Vec<Self> {
        let mut sums = indexmap::IndexMap::<_, [f64; 2]>::new();
        for kind in [FleetKind::Landings, FleetKind::Discards] {
            for (fleet, amounts) in fit.catches(kind) {
                let sum = sums.entry((&fleet.sector, kind == FleetKind::Discards)).or_default();
                for (sum, at_age) in sum.iter_mut().zip(amounts) {
                    let total = |year| at_age[fit.assessment.years.offset(year)].iter().sum();
                    *sum += mean(years.iter().map(total));
                }
            }
        }
        sums.retain(|_, [thousands, _]| *thousands > 0.0);
        let [fish, weight] = [0, 1].map(|unit| sums.values().map(|sum| sum[unit]).sum::<f64>());
        let each = sums.into_iter().map(|((sector, is_discarded), [thousands, tonnes])| Self {
            sector: sector.clone(),
            is_discarded,
            thousands,
            share: thousands / fish,
            weight_share: tonnes / weight,
        });
        let mut all = Vec::from_iter(each);
        all.sort_by(|a, b| b.thousands.total_cmp(&a.thousands));
        all
    }

    /// The thousands of fish in all.
    pub fn total(all: &[Self]) -> f64 {
        all.iter().map(|death| death.thousands).sum()
    }

    /// The discards' share by number and by weight; `None` without any.
    pub fn discarded(all: &[Self]) -> Option<[f64; 2]> {
        let shares =
            all.iter().filter(|one| one.is_discarded).map(|one| [one.share, one.weight_share]);
        shares.reduce(|sum, more| [sum[0] + more[0], sum[1] + more[1]])
    }
}
