//! What a forecast counts on, and the growth that a production model sets against its catch.

use crate::assessment::Years;
use crate::production;
use crate::study::{Detail, Forecast, Trajectory};

/// By year, in the unit of the catch. The stock gains the one and loses the other.
pub struct Growth {
    pub added: Trajectory,
    pub caught: Trajectory,
}

impl Growth {
    /// `biomass` is that at the start of each year, and at the end of the last.
    fn new(first_year: i32, biomass: &[f64], catch: &[f64]) -> Self {
        let added = biomass.windows(2).zip(catch).map(|(ends, catch)| ends[1] - ends[0] + catch);
        let [added, caught] =
            [&Vec::from_iter(added), catch].map(|values| Trajectory::new(first_year, values, None));
        Self { added, caught }
    }

    pub(super) fn past(fit: &production::Fit) -> Self {
        Self::new(fit.stock.years.first, &fit.estimate.biomass, &fit.results.series.catch_taken)
    }

    /// The past, continued by the fit's own projection.
    pub fn projected(fit: &production::Fit, forecast: &Forecast) -> Option<Self> {
        let Detail::Production(projection) = &forecast.detail else { return None };
        let ahead = projection.base.b_ratio.iter().map(|ratio| ratio * fit.estimate.b_msy);
        let biomass = Vec::from_iter(fit.estimate.biomass.iter().copied().chain(ahead));
        let catch = [&fit.results.series.catch_taken[..], &projection.base.catch].concat();
        Some(Self::new(fit.stock.years.first, &biomass, &catch))
    }

    /// In how many of these years the catch was more than the growth.
    pub fn years_of_loss(&self, years: Years) -> usize {
        years.iter().filter(|&year| self.caught.at(year) > self.added.at(year)).count()
    }
}

impl Forecast {
    /// The medians of one of a catch-age projection's quantities.
    fn median(&self, quantity: &str) -> Option<Trajectory> {
        Some(Trajectory::new(self.year[0], self.catch_age()?.median.get(quantity)?, None))
    }

    /// Whether the basis of its catch limits, by itself, allows less than the first year's OFL.
    pub(crate) fn has_margin(&self) -> bool {
        self.limits.as_ref().is_some_and(|limits| limits.allowed.first() < limits.ofl.first())
    }

    /// The young fish of each year.
    pub(crate) fn recruits(&self) -> Option<Trajectory> {
        self.median("recruits")
    }

    /// The thousands of fish that fishing kills in an average one of these years, and the share of
    /// them that are discards.
    pub(crate) fn deaths(&self, years: Years) -> Option<(f64, f64)> {
        let [landed, discarded] = ["landed_numbers", "discard_numbers"].map(|key| self.median(key));
        let (landed, discarded) = (landed?.mean(years), discarded?.mean(years));
        Some((landed + discarded, discarded / (landed + discarded)))
    }
}
