//! Numbers at age through the years.

use super::constraint::Inputs;
use super::mortality::Mortality;
use super::per_recruit::PerRecruit;
use super::recruitment::{Recruits, StockRecruit, StockRecruitAdjoint};
use super::tracked::Tracked;
use crate::assessment::{Assessment, ParameterId, Recruitment};
use crate::math::{Grid, add_scaled, dot, padded, update_rows};

/// BAM's floor on the first year's recruits, for an initial F that the stock cannot sustain.
const FEWEST_INITIAL_RECRUITS: f64 = 10.0;

/// Where the stock cannot sustain its initial F, an anchored R0 passes infinity and turns negative.
/// These two act only there, and so move no optimum that can be used. The first keeps the
/// stock-recruit curve clear of its poles, and the second draws the fit back toward a real R0.
const DEEPEST_PER_R0: f64 = 0.02;
const BEYOND_INFINITY_PENALTY: f64 = 300.0;

/// Numbers by year and age as one kind of observation sees them, with their adjoints.
#[derive(Clone)]
pub(super) struct Abundance {
    pub value: Grid,
    pub adjoint: Grid,
}

#[derive(Clone)]
pub(super) struct Population {
    ages: usize,
    ids: Recruitment,
    deviations: Vec<Option<ParameterId>>,
    initial_age_deviations: Vec<ParameterId>,
    /// Years from spawning to recruitment: 0 when the first age is 0, else 1.
    lag: usize,
    unfished: PerRecruit,
    initial: PerRecruit,
    pub stock_recruit: StockRecruit,
    /// Whether `log_r0` stands for the first year's equilibrium recruits, from which R0 follows.
    pub is_anchored: bool,
    /// Then: the equilibrium recruits per unit of R0.
    per_r0: Recruits,
    /// By year; the first holds the equilibrium recruits before the first year.
    recruits: Vec<Recruits>,
    /// At the start of each year, and of the year after the last.
    pub numbers: Grid,
    numbers_adjoint: Grid,
    /// Averaged over the year, which is what a fishery samples.
    pub mean: Abundance,
    pub mid_year: Abundance,
    spawners: Grid,
    pub ssb: Vec<f64>,
    survivors_adjoint: Vec<f64>,
    /// Of each year's numbers at its start, and of the unfished recruits; only an index whose
    /// catchability follows biomass has these.
    start_adjoint: Option<(Grid, f64)>,
}

impl Population {
    pub fn new(assessment: &Assessment, natural_mortality: &[f64]) -> Self {
        let (years, ages) = (assessment.years.count(), assessment.life.age_count());
        let mut deviations = vec![None; years + 1];
        for &(year, id) in &assessment.recruitment.deviations {
            deviations[assessment.years.offset(year)] = Some(id);
        }
        let initial = PerRecruit::new(ages, assessment.life.spawning_time);
        let mut unfished = initial.clone();
        unfished.forward(natural_mortality);
        let abundance =
            Abundance { value: Grid::zeros(years, ages), adjoint: Grid::zeros(years, ages) };
        Self {
            ages,
            ids: assessment.recruitment.clone(),
            deviations,
            initial_age_deviations: assessment.initial_age_deviations.clone(),
            lag: usize::from(assessment.life.first_age > 0),
            unfished,
            initial,
            stock_recruit: StockRecruit::default(),
            is_anchored: false,
            per_r0: Recruits::default(),
            recruits: vec![Recruits::default(); years + 1],
            numbers: Grid::zeros(years + 1, ages),
            numbers_adjoint: Grid::zeros(years + 1, ages),
            mean: abundance.clone(),
            mid_year: abundance,
            spawners: Grid::zeros(years, ages),
            ssb: vec![0.0; years],
            survivors_adjoint: vec![0.0; padded(ages)],
            start_adjoint: assessment
                .has_density_dependent_index()
                .then(|| (Grid::zeros(years, ages), 0.0)),
        }
    }

    pub fn forward(
        &mut self,
        inputs: &Inputs,
        mortality: &Mortality,
        initial_z: &[f64],
        output: &[f64],
    ) {
        let unfished_spawners = self.unfished.spawners(output);
        self.stock_recruit = StockRecruit::new(&self.ids, &inputs.values, unfished_spawners);
        self.first_year(inputs, initial_z, output);
        let last = self.ages - 1;
        for year in 0..self.ssb.len() {
            multiply(&mut self.spawners[year], &self.numbers[year], &mortality.to_spawning[year]);
            self.ssb[year] = dot(&self.spawners[year], output);
            let born = year + self.lag;
            if born > 0 {
                let deviation = self.deviations[born].map(|id| inputs.exponentials[id]);
                let factor = deviation.unwrap_or(self.stock_recruit.bias_correction);
                self.recruits[born] = self.stock_recruit.recruits(self.ssb[year], factor);
                self.numbers[born][0] = self.recruits[born].value;
            }
            let ((now, next), survival) =
                (self.numbers.row_and_next(year), &mortality.survival[year]);
            for (next, (now, survival)) in next[1..=last].iter_mut().zip(now.iter().zip(survival)) {
                *next = now * survival;
            }
            next[last] += now[last] * survival[last];
        }
        let numbers = self.numbers.cells();
        multiply(self.mean.value.cells_mut(), numbers, mortality.mean_share.cells());
        multiply(self.mid_year.value.cells_mut(), numbers, mortality.to_mid_year.cells());
    }

    /// Equilibrium numbers under the initial mortality, times each age's deviation.
    fn first_year(&mut self, inputs: &Inputs, initial_z: &[f64], output: &[f64]) {
        self.initial.forward(initial_z);
        let has_deviation = self.deviations[0].is_some();
        let correction = if has_deviation { 1.0 } else { self.stock_recruit.bias_correction };
        let (curve, spawners) = (&mut self.stock_recruit, self.initial.spawners(output));
        self.recruits[0] = if self.is_anchored {
            let first = curve.r0;
            self.per_r0 =
                StockRecruit { r0: 1.0, ..*curve }.signed_equilibrium(spawners, correction);
            curve.r0 = first / cushioned(self.per_r0.value).0;
            Recruits::exactly(first)
        } else {
            let recruits = curve.equilibrium(spawners, correction);
            if recruits.value < FEWEST_INITIAL_RECRUITS {
                Recruits::exactly(FEWEST_INITIAL_RECRUITS)
            } else {
                recruits
            }
        };
        for age in 0..self.ages {
            let factor = self.first_year_deviation(age).map_or(1.0, |id| inputs.exponentials[id]);
            self.numbers[0][age] = self.recruits[0].value * self.initial.alive.value[age] * factor;
        }
    }

    fn first_year_deviation(&self, age: usize) -> Option<ParameterId> {
        match age {
            0 => self.deviations[0],
            _ => self.initial_age_deviations.get(age - 1).copied(),
        }
    }

    /// Negative only where an anchored R0 is.
    fn unfished_recruits(&self) -> Recruits {
        let curve = &self.stock_recruit;
        curve.signed_equilibrium(curve.unfished_spawners, curve.bias_correction)
    }

    /// `ln(B₀/B)` at the start of a year.
    pub fn log_depletion(&self, year: usize, weight: &[f64]) -> f64 {
        let unfished =
            self.unfished_recruits().value.abs() * dot(&self.unfished.alive.value, weight);
        libm::log(unfished / dot(&self.numbers[year], weight))
    }

    pub fn log_depletion_backward(&mut self, year: usize, adjoint: f64, weight: &mut Tracked) {
        let recruits = self.unfished_recruits().value;
        let Some((by_numbers, by_recruits)) = &mut self.start_adjoint else { return };
        let (alive, numbers) = (&self.unfished.alive.value, &self.numbers[year]);
        let by_biomass = -adjoint / dot(numbers, &weight.value);
        *by_recruits += adjoint / recruits;
        add_scaled(&mut by_numbers[year], by_biomass, &weight.value);
        add_scaled(&mut weight.adjoint, by_biomass, numbers);
        add_scaled(&mut weight.adjoint, adjoint / dot(alive, &weight.value), alive);
    }

    /// Zero unless anchored.
    pub fn penalty(&self) -> f64 {
        if self.is_anchored {
            BEYOND_INFINITY_PENALTY * self.per_r0.value.min(0.0).powi(2) / 2.0
        } else {
            0.0
        }
    }

    pub fn initial_recruits(&self) -> f64 {
        self.recruits[0].value
    }

    /// Whether the first year's recruits are at BAM's floor, where the fit means nothing.
    pub fn starts_collapsed(&self) -> bool {
        self.recruits[0].value == FEWEST_INITIAL_RECRUITS
    }

    pub fn backward(
        &mut self,
        inputs: &Inputs,
        mortality: &mut Mortality,
        initial_z: &mut Tracked,
        output: &mut Tracked,
        gradient: &mut [f64],
    ) {
        let mut curve = StockRecruitAdjoint::default();
        for year in (0..self.ssb.len()).rev() {
            self.survival_backward(year, mortality);
            if let Some((by_numbers, _)) = &self.start_adjoint {
                add_scaled(&mut self.numbers_adjoint[year], 1.0, &by_numbers[year]);
            }
            let (born, mut ssb_adjoint) = (year + self.lag, 0.0);
            if born > 0 {
                let (recruits, adjoint) = (&self.recruits[born], self.numbers_adjoint[born][0]);
                curve.add(recruits, adjoint, self.deviations[born].is_none());
                if let Some(deviation) = self.deviations[born] {
                    gradient[deviation] += adjoint * recruits.value;
                }
                ssb_adjoint = adjoint * recruits.by_input;
            }
            let by_z =
                if year == 0 { &mut initial_z.adjoint[..] } else { &mut mortality.adjoint[year] };
            let (mid_year, time) = (&self.mid_year, mortality.spawning_time);
            update_rows(
                [&mut self.numbers_adjoint[year], by_z, &mut output.adjoint],
                [
                    &self.spawners[year],
                    &mortality.to_spawning[year],
                    &output.value,
                    &mid_year.value[year],
                    &mid_year.adjoint[year],
                ],
                |[by_numbers, by_z, by_output],
                 [spawners, to_spawning, output, mid_year, by_mid_year]| {
                    let by_spawners = output * ssb_adjoint;
                    [
                        by_numbers + by_spawners * to_spawning,
                        by_z - by_spawners * spawners * time - by_mid_year * mid_year * 0.5,
                        by_output + spawners * ssb_adjoint,
                    ]
                },
            );
        }
        if let Some((by_numbers, by_recruits)) = &mut self.start_adjoint {
            by_numbers.clear();
            let (adjoint, recruits) = (std::mem::take(by_recruits), self.unfished_recruits());
            curve.add(&recruits, adjoint, true);
            curve.unfished_spawners += adjoint * recruits.by_input;
        }
        let spawners_adjoint = self.first_year_backward(inputs, &mut curve, gradient);
        self.initial.mortality_backward(spawners_adjoint, &output.value, &mut initial_z.adjoint);
        self.initial.output_backward(spawners_adjoint, &mut output.adjoint);
        self.unfished.output_backward(curve.unfished_spawners, &mut output.adjoint);
        curve.backward(&self.ids, &inputs.values, gradient);
        self.mean.adjoint.clear();
        self.mid_year.adjoint.clear();
    }

    /// Sets a year's adjoints of numbers and of Z from its survivors and its observations.
    fn survival_backward(&mut self, year: usize, mortality: &mut Mortality) {
        let last = self.ages - 1;
        let (numbers_adjoint, next) = self.numbers_adjoint.row_and_next(year);
        self.survivors_adjoint[..last].copy_from_slice(&next[1..=last]);
        self.survivors_adjoint[last] = next[last];
        let Mortality { survival, mean_share, per_total, to_mid_year, adjoint, .. } = mortality;
        let (survival, mean_share) = (&survival[year], &mean_share[year]);
        let (per_total, to_mid_year) = (&per_total[year], &to_mid_year[year]);
        let (by_mean, by_mid_year) = (&self.mean.adjoint[year], &self.mid_year.adjoint[year]);
        update_rows(
            [numbers_adjoint, &mut adjoint[year]],
            [
                &self.numbers[year],
                survival,
                mean_share,
                per_total,
                to_mid_year,
                &self.survivors_adjoint,
                by_mean,
                by_mid_year,
            ],
            |_,
             [
                numbers,
                survival,
                mean_share,
                per_total,
                to_mid_year,
                by_survivors,
                by_mean,
                by_mid_year,
            ]| {
                let (surviving, share_slope) =
                    (by_survivors * survival, (survival - mean_share) * per_total);
                [
                    surviving + by_mean * mean_share + by_mid_year * to_mid_year,
                    numbers * (by_mean * share_slope - surviving),
                ]
            },
        );
    }

    /// Returns the adjoint of the initial spawners per recruit.
    fn first_year_backward(
        &mut self,
        inputs: &Inputs,
        curve: &mut StockRecruitAdjoint,
        gradient: &mut [f64],
    ) -> f64 {
        let recruits = self.recruits[0];
        let mut recruits_adjoint = 0.0;
        for age in 0..self.ages {
            let mut adjoint = self.numbers_adjoint[0][age];
            if let Some(deviation) = self.first_year_deviation(age) {
                gradient[deviation] += adjoint * self.numbers[0][age];
                adjoint *= inputs.exponentials[deviation];
            }
            recruits_adjoint += adjoint * self.initial.alive.value[age];
            self.initial.alive.adjoint[age] = adjoint * recruits.value;
        }
        let is_corrected = self.deviations[0].is_none();
        if self.is_anchored {
            let (per_r0, slope) = cushioned(self.per_r0.value);
            let by_per_r0 = BEYOND_INFINITY_PENALTY * self.per_r0.value.min(0.0)
                - curve.log_r0 * slope / per_r0;
            let by_log_first = curve.log_r0 + recruits_adjoint * recruits.value;
            curve.add(&self.per_r0, by_per_r0, is_corrected);
            curve.log_r0 = by_log_first;
            return by_per_r0 * self.per_r0.by_input;
        }
        curve.add(&recruits, recruits_adjoint, is_corrected);
        recruits_adjoint * recruits.by_input
    }
}

/// A positive value itself, and a negative one bent toward `−DEEPEST_PER_R0`; with the slope.
fn cushioned(value: f64) -> (f64, f64) {
    let shrinkage = 1.0 / (1.0 - value.min(0.0) / DEEPEST_PER_R0);
    (value * shrinkage, shrinkage * shrinkage)
}

#[inline(always)]
fn multiply(products: &mut [f64], left: &[f64], right: &[f64]) {
    update_rows([products], [left, right], |_, [left, right]| [left * right]);
}
