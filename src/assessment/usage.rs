//! Which parameters the observations can say something about.

use super::{Assessment, CompositionBins, Fleet, Measure, SelectivityForm, Weight};
use super::{CompositionLikelihood, Flattening, ParameterId, SpawningOutput};

impl Assessment {
    /// For each parameter, whether any term of the objective but its own prior depends on it.
    pub fn informed_parameters(&self) -> Vec<bool> {
        let mut usage = Usage { assessment: self, informed: vec![false; self.parameters.len()] };
        let recruitment = &self.recruitment;
        usage.mark([recruitment.log_r0, recruitment.sigma]);
        usage.mark(recruitment.steepness);
        if recruitment.deviations.len() > 1 {
            usage.mark([recruitment.autocorrelation]);
        }
        usage.mark(recruitment.deviations.iter().map(|&(_, id)| id));
        usage.mark(self.initial_age_deviations.iter().copied());
        if recruitment.steepness.is_some() && self.life.spawning_output != SpawningOutput::Eggs {
            usage.mark_weights(0);
        }
        (0..self.fleets.len()).for_each(|fleet| usage.mark_fleet(fleet));
        usage.informed
    }
}

struct Usage<'a> {
    assessment: &'a Assessment,
    informed: Vec<bool>,
}

impl Usage<'_> {
    fn mark(&mut self, ids: impl IntoIterator<Item = ParameterId>) {
        ids.into_iter().for_each(|id| self.informed[id] = true);
    }

    fn mark_fleet(&mut self, position: usize) {
        let fleet = &self.assessment.fleets[position];
        let efforts = self.assessment.efforts(position);
        let by_weight = fleet.removals.as_ref().is_some_and(|series| series.unit.is_weight());
        for &(year, log_f) in &efforts {
            self.mark([log_f]);
            self.mark_block(fleet, year, by_weight);
        }
        if fleet.fished_before_first_year && !efforts.is_empty() {
            self.mark(self.assessment.initial_f);
            self.mark_block(fleet, self.assessment.years.first, false);
        }
        for index in fleet.index.iter().filter(|index| index.weighting.emphasis > 0.0) {
            let changes = &index.catchability;
            self.mark(changes.rise.map(|(_, rate)| rate).into_iter().chain(changes.density));
            self.mark(changes.steps.iter().map(|&(_, step)| step));
            if changes.density.is_some() {
                self.mark_weights(0);
            }
            for observation in &index.years {
                self.mark([index.log_q_in(observation.year)]);
                self.mark_block(fleet, observation.year, index.measure == Measure::Weight);
            }
        }
        for series in fleet.compositions.iter().filter(|series| series.weighting.emphasis > 0.0) {
            if let CompositionLikelihood::DirichletMultinomial { log_theta } = series.likelihood {
                self.mark([log_theta]);
            }
            if let CompositionBins::Lengths { growth, .. } = series.bins {
                self.mark_lengths(growth);
            }
            for &(year, _) in series.rows.iter().flat_map(|row| &row.pooled_years) {
                self.mark_block(fleet, year, series.measure == Measure::Weight);
            }
        }
    }

    fn mark_block(&mut self, fleet: &Fleet, year: i32, by_weight: bool) {
        let block = &fleet.blocks[fleet.block_in(year)];
        self.mark(self.assessment.curve(fleet, block).parameters);
        if by_weight {
            self.mark_weights(block.growth);
        }
        let selectivity = &block.selectivity;
        let oldest = match selectivity.flattening {
            Some(Flattening::FromAge(age)) => age,
            Some(Flattening::FromPeak) | None => usize::MAX,
        };
        let overrides = selectivity.overrides.iter().filter(|entry| entry.age <= oldest);
        self.mark(overrides.map(|entry| entry.parameter));
        if let Some(by_length) = selectivity.sieve {
            self.mark(by_length.sorting.parameters());
            self.mark_lengths(by_length.growth);
        }
        if let SelectivityForm::BelowSizeLimit { growth, .. } = selectivity.form {
            self.mark_lengths(growth);
        }
    }

    fn mark_weights(&mut self, growth: usize) {
        let growth = &self.assessment.growth[growth];
        self.mark(growth.weight_parameters.iter().copied());
        if let (Weight::FromLength(_), Some(curve)) = (&growth.weight, growth.length) {
            self.mark([curve.linf, curve.k, curve.t0]);
        }
    }

    fn mark_lengths(&mut self, growth: usize) {
        if let Some(curve) = self.assessment.growth[growth].length {
            self.mark([curve.linf, curve.k, curve.t0]);
            self.mark(curve.cv);
        }
    }
}
