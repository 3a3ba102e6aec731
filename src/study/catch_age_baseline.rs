//! How a catch-age stock's fishery stands as any option begins.

use super::catch_age::CatchAgeStudy;
use super::error::{Result, StudyError};
use super::management::{Baseline, Measures, RecentLandings};
use crate::assessment::{FleetKind, Keyword, Measure, Rule, Scenario, Scenarios, Years};
use crate::projection::{FittedStock, Sectors, dead, rebuilding};

/// The years in a run of poor recruitment.
const POOR_RUN: usize = 7;

impl CatchAgeStudy {
    pub(super) fn fishery(&self) -> Result<Baseline> {
        let ((base, scenarios), results) = (self.start()?, &self.results);
        let named = |scenario: &Scenario| (scenario.name.clone(), stated_target(scenario));
        Ok(Baseline {
            years: scenarios.years,
            usual_start: rebuilding::Options::usual(&self.opened.assessment, scenarios).start_year,
            scenarios: scenarios.list.iter().map(named).collect(),
            sectors: self.recent_landings(),
            recent: (self.recent_mean(&results.series.landings), results.levels.current_years),
            sustained: results.benchmarks["yield_reference"],
            f_limit: results.benchmarks["f_reference"],
            f_ratio: results.status.as_ref().ok_or(StudyError::NoStatus)?.f_ratio,
            measures: Some(self.measures(base, scenarios)),
        })
    }

    fn recent_landings(&self) -> Vec<RecentLandings> {
        let (assessment, recent) = (&self.opened.assessment, self.results.levels.current_years);
        let (sectors, last) = (Sectors::new(assessment), assessment.years.last);
        let blank =
            |name: &String| RecentLandings { name: name.clone(), mean: [0.0; 2], last: [0.0; 2] };
        let mut all = Vec::from_iter(sectors.names.iter().map(blank));
        for fleet in
            self.results.fleets.iter().filter(|fleet| fleet.kind == FleetKind::Landings.word())
        {
            let position = assessment.fleets.iter().position(|known| known.id == fleet.fleet);
            let Some((position, sector)) = position.zip(sectors.position(fleet.sector.as_deref()))
            else {
                continue;
            };
            let fish = |years| dead(assessment, self.state(), (position, years), Measure::Numbers);
            let RecentLandings { mean, last: latest, .. } = &mut all[sector];
            mean[0] += self.recent_mean(&fleet.removals);
            mean[1] += fish(recent) / recent.count() as f64;
            latest[0] += fleet.removals.last().unwrap_or(&0.0);
            latest[1] += fish(Years { first: last, last });
        }
        all
    }

    fn recent_mean(&self, yearly: &[f64]) -> f64 {
        let recent = self.results.levels.current_years;
        let values = &yearly[self.opened.assessment.years.offset(recent.first)..][..recent.count()];
        values.iter().sum::<f64>() / values.len() as f64
    }

    fn measures(&self, base: &FittedStock, scenarios: &Scenarios) -> Measures {
        let assessment = &self.opened.assessment;
        let mut rows = scenarios.list.iter().flat_map(|scenario| &scenario.directives);
        Measures {
            sizes: Sectors::new(assessment).size_range(base),
            has_discards: self.recent_mean(&self.results.series.discards) > 0.0,
            release_mortality: Sectors::release_mortality(assessment, base),
            poor_years: rows.find_map(|row| row.recruitment).or_else(|| self.poorest_run()),
        }
    }

    /// Among the recent years that have a recruitment of their own.
    fn poorest_run(&self) -> Option<Years> {
        let (assessment, recruits) = (&self.opened.assessment, &self.results.series.recruits);
        let estimated =
            Vec::from_iter(assessment.recruitment.deviations.iter().map(|dated| dated.0));
        let log_recruits = |year: &i32| libm::log(recruits[assessment.years.offset(*year)]);
        let strength = |run: &&[i32]| run.iter().map(log_recruits).sum::<f64>();
        let runs = estimated[estimated.len().saturating_sub(3 * POOR_RUN)..].windows(POOR_RUN);
        Years::spanning(runs.min_by(|a, b| strength(a).total_cmp(&strength(b)))?.iter().copied())
    }
}

fn stated_target(scenario: &Scenario) -> Option<(i32, f64)> {
    scenario.directives.iter().find_map(|row| match row.rule {
        Rule::Rebuild { probability, year } => Some((year, probability)),
        _ => None,
    })
}
