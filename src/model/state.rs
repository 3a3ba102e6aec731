//! The stock as it follows from one set of parameter values, before any comparison with data.

use super::constraint::Inputs;
use super::growth::{Size, Spawning};
use super::initial::InitialMortality;
use super::intern::intern;
use super::mortality::Mortality;
use super::per_recruit::PerRecruit;
use super::population::Population;
use super::recruitment::StockRecruit;
use super::selectivity::Curve;
use super::selectivity::by_length::LengthSelections;
use crate::assessment::{Assessment, Block, LengthPattern, LengthSelectivity, Selectivity};
use crate::math::dot;

/// Years are counted from the first, and slices are by age.
#[derive(Clone)]
pub struct State {
    ages: usize,
    /// For each fleet and block, a position in `curves`; blocks that are alike share one.
    pub(super) fleet_curves: Vec<Vec<usize>>,
    /// Likewise, the position in `sizes` of the weights of the fish caught.
    pub(super) fleet_sizes: Vec<Vec<usize>>,
    pub(super) inputs: Inputs,
    pub(super) sizes: Vec<Size>,
    selections: LengthSelections,
    spawning: Spawning,
    pub(super) curves: Vec<Curve>,
    initial: InitialMortality,
    mortality: Mortality,
    pub(super) population: Population,
}

impl State {
    /// It holds no fish until it is [run](Self::run).
    pub fn new(assessment: &Assessment) -> Self {
        let life = &assessment.life;
        let mut distinct = Vec::new();
        let fleet_curves = assessment.fleets.iter().map(|fleet| {
            let blocks = fleet.blocks.iter();
            let curves = blocks.map(|block| (&block.selectivity, assessment.curve(fleet, block)));
            curves.map(|curve| intern(&mut distinct, curve)).collect()
        });
        let fleet_curves: Vec<Vec<usize>> = fleet_curves.collect();
        let mut by_length: Vec<LengthSelectivity> = Vec::new();
        for selection in distinct.iter().filter_map(|(selectivity, _)| selectivity.sieve) {
            intern(&mut by_length, selection);
        }
        let mut sizes = assessment.growth.iter().map(|growth| Size::new(growth, life)).collect();
        let selections = LengthSelections::new(assessment, &by_length, &mut sizes);
        let selection_of = |selectivity: &Selectivity| {
            by_length.iter().position(|&selection| Some(selection) == selectivity.sieve)
        };
        let size_of = |block: &Block| {
            selection_of(&block.selectivity)
                .and_then(|selection| selections.size_of(selection))
                .unwrap_or(block.growth)
        };
        let curves = distinct.iter().map(|curve| {
            let thinning = selection_of(curve.0).filter(|&selection| {
                matches!(by_length[selection].sorting, LengthPattern::Curves { .. })
            });
            Curve::new(curve, life, thinning)
        });
        let fleets = assessment.fleets.iter();
        let fleet_sizes = fleets.map(|fleet| fleet.blocks.iter().map(size_of).collect());
        let mortality = Mortality::new(assessment, &fleet_curves);
        Self {
            ages: life.age_count(),
            fleet_sizes: fleet_sizes.collect(),
            inputs: Inputs::new(assessment),
            sizes,
            spawning: Spawning::new(life),
            curves: curves.collect(),
            selections,
            initial: InitialMortality::new(assessment, &fleet_curves),
            population: Population::new(assessment, &mortality.natural),
            mortality,
            fleet_curves,
        }
    }

    /// Runs the stock from its first year to its last, given every parameter's value.
    pub fn run(&mut self, given: &[f64]) {
        self.inputs.forward(given);
        let values = &self.inputs.values;
        self.sizes.iter_mut().for_each(|size| size.forward(values));
        self.spawning.forward(&self.sizes[0].weight.value);
        self.selections.forward(values, &mut self.sizes);
        self.curves
            .iter_mut()
            .for_each(|curve| curve.forward(values, &self.sizes, &self.selections));
        self.initial.forward(values, &self.mortality.natural, &self.curves);
        let initial_z = &self.initial.total.value;
        self.mortality.forward(&self.inputs.exponentials, &self.curves, initial_z);
        let output = &self.spawning.output.value;
        self.population.forward(&self.inputs, &self.mortality, initial_z, output);
    }

    /// Carries the adjoints that the observations left to the parameters, and clears them.
    pub(super) fn backward(&mut self, gradient: &mut [f64]) {
        let Self {
            inputs,
            sizes,
            selections,
            spawning,
            curves,
            initial,
            mortality,
            population,
            ..
        } = self;
        population.backward(inputs, mortality, &mut initial.total, &mut spawning.output, gradient);
        mortality.backward(&inputs.exponentials, curves, gradient);
        initial.backward(curves, gradient);
        curves
            .iter_mut()
            .for_each(|curve| curve.backward(&inputs.values, sizes, selections, gradient));
        selections.backward(&inputs.values, sizes, gradient);
        spawning.backward(&mut sizes[0].weight.adjoint);
        sizes.iter_mut().for_each(|size| size.backward(gradient));
        inputs.backward(gradient);
    }

    /// The parameter values in use, with the recruitment deviations centred.
    pub fn values(&self) -> &[f64] {
        &self.inputs.values
    }

    /// `e^value` of a parameter: the F of a `log_f`.
    pub fn exponential(&self, parameter: usize) -> f64 {
        self.inputs.exponentials[parameter]
    }

    /// By year, in the spawning unit.
    pub fn ssb(&self) -> &[f64] {
        &self.population.ssb
    }

    /// Fish at the start of a year, or of the year after the last.
    pub fn numbers(&self, year: usize) -> &[f64] {
        &self.population.numbers[year][..self.ages]
    }

    /// Fish averaged over a year. A fleet's catch is this times its F at age.
    pub fn mean_numbers(&self, year: usize) -> &[f64] {
        &self.population.mean.value[year][..self.ages]
    }

    /// Tonnes at the start of a year.
    pub fn biomass(&self, year: usize) -> f64 {
        dot(&self.population.numbers[year], &self.sizes[0].weight.value) / 1000.0
    }

    /// The F of all fleets together at the age where it is highest.
    pub fn apical_f(&self, year: usize) -> f64 {
        let rates = self.mortality.total[year].iter().zip(&self.mortality.natural);
        rates.map(|(total, natural)| total - natural).fold(0.0, f64::max)
    }

    /// Each year's static spawning potential ratio, `φ(Z)/φ₀`.
    pub fn static_spr(&self) -> Vec<f64> {
        let mut per_recruit = PerRecruit::new(self.ages, self.mortality.spawning_time);
        let ratios = self.mortality.total.rows().map(|mortality| {
            per_recruit.forward(mortality);
            per_recruit.spawners(&self.spawning.output.value)
                / self.stock_recruit().unfished_spawners
        });
        ratios.collect()
    }

    /// Of one of a fleet's blocks.
    pub fn selectivity(&self, fleet: usize, block: usize) -> &[f64] {
        &self.curves[self.fleet_curves[fleet][block]].at_age.value[..self.ages]
    }

    /// Lengths in mm, each with the share that a block's curves by length select; none if it has
    /// no such curve.
    pub fn selectivity_by_length(&self, fleet: usize, block: usize) -> Vec<(f64, f64)> {
        let selection = self.curves[self.fleet_curves[fleet][block]].selection;
        selection
            .map_or(Vec::new(), |selection| self.selections.list[selection].by_length().collect())
    }

    /// In kg, under one of the assessment's growth curves.
    pub fn weight(&self, growth: usize) -> &[f64] {
        &self.sizes[growth].weight.value[..self.ages]
    }

    /// In kg, of the fish that a fleet catches in one of its blocks.
    pub fn catch_weight(&self, fleet: usize, block: usize) -> &[f64] {
        self.weight(self.fleet_sizes[fleet][block])
    }

    /// In mm, under one of the assessment's growth curves; zeros if it has only weights.
    pub fn length(&self, growth: usize) -> &[f64] {
        &self.sizes[growth].length.value[..self.ages]
    }

    /// `Z` in a year.
    pub fn total_mortality(&self, year: usize) -> &[f64] {
        &self.mortality.total[year][..self.ages]
    }

    /// Per fish, in the spawning unit.
    pub fn spawning_output(&self) -> &[f64] {
        &self.spawning.output.value[..self.ages]
    }

    /// The curve at these values.
    pub fn stock_recruit(&self) -> StockRecruit {
        self.population.stock_recruit
    }

    /// In equilibrium, before the first year's deviation.
    pub fn initial_recruits(&self) -> f64 {
        self.population.initial_recruits()
    }

    /// Whether the stock cannot sustain the initial F, and so starts from almost no fish.
    pub fn starts_collapsed(&self) -> bool {
        self.population.starts_collapsed()
    }
}

impl State {
    /// The number and the kg of the fish open to a fleet, averaged over a year.
    pub(crate) fn selected(&self, assessment: &Assessment, fleet: usize, year: i32) -> (f64, f64) {
        let block = assessment.fleets[fleet].block_in(year);
        let numbers = self.mean_numbers(assessment.years.offset(year));
        let ages =
            numbers.iter().zip(self.selectivity(fleet, block)).zip(self.catch_weight(fleet, block));
        ages.fold((0.0, 0.0), |(fish, kg), ((numbers, selectivity), weight)| {
            (fish + numbers * selectivity, kg + numbers * selectivity * weight)
        })
    }
}
