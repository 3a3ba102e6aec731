//! The objective, as a sum of named components.

use super::composition::Composition;
use super::intern::intern;
use super::length_key::LengthKey;
use super::lognormal::{LognormalSeries, SeriesFit};
use super::penalties::Penalties;
use super::state::State;
use crate::assessment::{Assessment, DataKind, Fleet, LikelihoodTerm};

/// One series of data: its term, and its negative log-likelihood in the last evaluation.
#[derive(Clone)]
struct Component<T> {
    term: LikelihoodTerm,
    value: f64,
    series: T,
}

/// An assessment made ready for evaluation. Evaluating it allocates nothing.
#[derive(Clone)]
pub struct Model {
    state: State,
    keys: Vec<LengthKey>,
    removals: Vec<Component<LognormalSeries>>,
    indices: Vec<Component<LognormalSeries>>,
    compositions: Vec<Component<Composition>>,
    penalties: Penalties,
    terms: Vec<LikelihoodTerm>,
    /// The values of the initial-age, catchability, recruitment and prior terms.
    penalty_values: [f64; 4],
    gradient: Vec<f64>,
}

impl Model {
    /// Makes every buffer that an evaluation needs.
    pub fn new(assessment: &Assessment) -> Self {
        let state = State::new(assessment);
        let (mut removals, mut indices, mut compositions) = (Vec::new(), Vec::new(), Vec::new());
        let mut key_bins: Vec<(usize, &[f64])> = Vec::new();
        for (position, fleet) in assessment.fleets.iter().enumerate() {
            let series = LognormalSeries::removals(assessment, &state, position);
            removals.extend(series.map(|series| Component::new(DataKind::Removals, fleet, series)));
            let series = LognormalSeries::index(assessment, &state, position);
            indices.extend(series.map(|series| Component::new(DataKind::Index, fleet, series)));
            for samples in &fleet.compositions {
                let key_for = |growth, midpoints| intern(&mut key_bins, (growth, midpoints));
                let series = Composition::new(assessment, &state, position, samples, key_for);
                compositions.push(Component::new(samples.bins.kind(), fleet, series));
            }
        }
        let ages = assessment.life.age_count();
        let keys = key_bins.iter().map(|&(growth, midpoints)| {
            LengthKey::new(growth, &state.sizes[growth], ages, midpoints)
        });
        Self {
            keys: keys.collect(),
            state,
            removals,
            indices,
            compositions,
            penalties: Penalties::new(assessment),
            terms: assessment.likelihood_terms(),
            penalty_values: [0.0; 4],
            gradient: vec![0.0; assessment.parameters.len()],
        }
    }

    /// The objective, given every parameter's value. NaN where the model is undefined.
    pub fn objective(&mut self, values: &[f64]) -> f64 {
        self.state.run(values);
        let (state, values) = (&self.state, self.state.values());
        let mut sum = state.inputs.penalty() + state.population.penalty();
        for component in self.removals.iter_mut().chain(&mut self.indices) {
            component.value = component.series.forward(state);
            sum += component.value;
        }
        for key in &mut self.keys {
            key.forward(values, &state.sizes[key.growth].length.value);
        }
        for component in &mut self.compositions {
            component.value = component.series.forward(state, &self.keys);
            sum += component.value;
        }
        self.gradient.fill(0.0);
        self.penalty_values = [
            self.penalties.initial_ages(values, &mut self.gradient),
            self.penalties.catchability(values, &mut self.gradient),
            self.penalties.recruitment(values, &mut self.gradient),
            self.penalties.priors(values, &mut self.gradient),
        ];
        sum + self.penalty_values.iter().sum::<f64>()
    }

    /// The objective, and its derivative in every parameter, fixed ones included.
    pub fn gradient(&mut self, values: &[f64]) -> (f64, &[f64]) {
        let objective = self.objective(values);
        let Self { state, keys, gradient, .. } = self;
        for component in &mut self.compositions {
            component.series.backward(state, keys, gradient);
        }
        for key in keys {
            let by_length = &mut state.sizes[key.growth].length.adjoint;
            key.backward(&state.inputs.values, by_length, gradient);
        }
        for component in self.removals.iter_mut().chain(&mut self.indices) {
            component.series.backward(state, gradient);
        }
        state.backward(gradient);
        (objective, gradient)
    }

    /// Runs the stock and predicts its removals, which is far cheaper than the objective.
    pub fn predict_removals(&mut self, values: &[f64]) {
        self.state.run(values);
        self.removals.iter_mut().for_each(|component| component.series.predict(&self.state));
    }

    /// While anchored, the value of `log_r0` is read as the logarithm of the first year's
    /// equilibrium recruits, and R0 follows from it.
    pub fn anchor(&mut self, is_anchored: bool) {
        self.state.population.is_anchored = is_anchored;
    }

    /// While held, each selectivity keeps the peak ages of the last evaluation. A Hessian then
    /// sees the smooth surface, and not the tight bend where two ages tie.
    pub fn hold_peaks(&mut self, is_held: bool) {
        self.state.curves.iter_mut().for_each(|curve| curve.holds_peaks = is_held);
    }

    /// The stock in the last evaluation.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// One term of the last objective; 0 if the assessment has no such term.
    pub fn term(&self, term: &LikelihoodTerm) -> f64 {
        let [initial_ages, catchability, recruitment, priors] = self.penalty_values;
        let lognormal = self.removals.iter().chain(&self.indices).map(Component::entry);
        let mut series = lognormal.chain(self.compositions.iter().map(Component::entry));
        match term {
            LikelihoodTerm::Series(..) => {
                series.find(|&(known, _)| known == term).map_or(0.0, |(_, value)| value)
            }
            LikelihoodTerm::InitialAges => initial_ages,
            LikelihoodTerm::Catchability => catchability,
            LikelihoodTerm::Recruitment => recruitment,
            LikelihoodTerm::Priors => priors,
        }
    }

    /// Every term of the last objective, under its key.
    pub fn components(&self) -> Vec<(String, f64)> {
        self.terms.iter().map(|term| (term.to_string(), self.term(term))).collect()
    }

    /// Dead fish in each fleet's own unit, by fleet and then year.
    pub fn removal_fits(&self) -> impl Iterator<Item = SeriesFit> {
        self.removals.iter().flat_map(|component| component.series.fits())
    }

    /// By fleet and then year.
    pub fn index_fits(&self) -> impl Iterator<Item = SeriesFit> {
        self.indices.iter().flat_map(|component| component.series.fits())
    }

    /// The predicted proportions of a row, padded with zeros. Series are counted over all fleets.
    pub fn predicted_composition(&self, series: usize, row: usize) -> &[f64] {
        &self.compositions[series].series.predicted[row]
    }

    /// The objective's slope in each of those proportions, in the last gradient.
    pub fn composition_slopes(&self, series: usize, row: usize) -> &[f64] {
        &self.compositions[series].series.predicted_adjoint[row]
    }
}

impl<T> Component<T> {
    fn new(data: DataKind, fleet: &Fleet, series: T) -> Self {
        Self { term: LikelihoodTerm::Series(data, fleet.id.clone()), value: 0.0, series }
    }

    fn entry(&self) -> (&LikelihoodTerm, f64) {
        (&self.term, self.value)
    }
}
