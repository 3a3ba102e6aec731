//! Age-length keys after a fleet has selected its catch by length.

use super::formula::selected;
use crate::assessment::{
    Assessment, CurveForm, LengthForm, LengthPattern, LengthSelectivity, LengthWeight, Weight,
};
use crate::math::{Formula, Grid, add_product, add_scaled, dot, padded_row};
use crate::model::growth::Size;
use crate::model::intern::intern;
use crate::model::length_key::LengthKey;
use crate::model::tracked::Tracked;

/// Is selected at every length, so that each age has some lengths.
const LEAK: f64 = 1e-30;
/// The bins on which selectivity by length acts, when there are no sampled ones, and how far they reach past `linf`.
const FINE_BINS: usize = 72;
const REACH: f64 = 1.44;

/// The shares of each age by bin, with their adjoints.
#[derive(Clone)]
pub struct Shares {
    pub value: Grid,
    pub adjoint: Grid,
}

#[derive(Clone)]
pub struct SelectedKey {
    /// The position of the key before selection, in its owner's list.
    pub source: usize,
    pattern: Option<LengthPattern>,
    midpoints: Vec<f64>,
    /// The lengths at which a double normal has its first and last values, and its step.
    span: Vec<f64>,
    curve: Formula,
    /// The share that passes: by bin, and by age.
    passing: Tracked,
    pub passed: Tracked,
    pub shares: Shares,
}

fn fine_midpoints(assessment: &Assessment, growth: usize) -> Vec<f64> {
    let curve = assessment.growth[growth]
        .length
        .expect("the reader gives selectivity by length a growth curve");
    let width = REACH * assessment.parameters[curve.linf].value / FINE_BINS as f64;
    (0..FINE_BINS).map(|bin| (bin as f64 + 0.5) * width).collect()
}

impl Shares {
    pub fn zeros(ages: usize, bins: usize) -> Self {
        Self { value: Grid::zeros(ages, bins), adjoint: Grid::zeros(ages, bins) }
    }
}

impl SelectedKey {
    /// Without a selection, every fish passes.
    pub fn new(
        assessment: &Assessment,
        selection: Option<LengthSelectivity>,
        key: usize,
        midpoints: &[f64],
    ) -> Self {
        let (ages, bins) = (assessment.life.age_count(), midpoints.len());
        let mut passing = Tracked::zeros(bins);
        passing.value[..bins].fill(1.0);
        let pattern = selection.map(|selection| selection.sorting);
        if let Some(LengthPattern::Cut { length, keeps_longer }) = pattern {
            for bin in 0..bins {
                let width = midpoints[bin.max(1)] - midpoints[bin.max(1) - 1];
                let longer = ((midpoints[bin] - length) / width + 0.5).clamp(0.0, 1.0);
                passing.value[bin] = LEAK + if keeps_longer { longer } else { 1.0 - longer };
            }
        }
        Self {
            source: key,
            pattern,
            midpoints: padded_row(midpoints, 0.0),
            span: selection
                .map_or(Vec::new(), |selection| fine_midpoints(assessment, selection.growth)),
            curve: Formula::new(pattern.map_or(Vec::new(), LengthPattern::parameters), bins),
            passing,
            passed: Tracked::zeros(ages),
            shares: Shares::zeros(ages, bins),
        }
    }

    /// Each bin's midpoint, and the share of that length that passes.
    pub fn by_length(&self) -> impl Iterator<Item = (f64, f64)> {
        let bins = self.midpoints.iter().copied().zip(self.passing.value.iter().copied());
        bins.take_while(|&(length, _)| length > 0.0)
    }

    /// `key · passing`, with each age rescaled to sum to 1.
    pub fn forward(&mut self, values: &[f64], key: &LengthKey) {
        if let Some(LengthPattern::Curves { gear, retention }) = self.pattern {
            let form = gear.map_or(CurveForm::AtAge, |form| match form {
                LengthForm::Logistic(_) => CurveForm::Logistic,
                LengthForm::DoubleNormal(_) => CurveForm::DoubleNormal,
            });
            let shares = self.curve.forward(values, |inputs, bin| {
                let length = self.midpoints[bin];
                let caught = selected(form, |at| inputs[at], &self.span, length);
                let Some(retention) = retention else { return caught };
                let [l50, slope, most] = std::array::from_fn(|at| inputs[inputs.len() - 3 + at]);
                let logit = slope * (-l50 + length);
                // One less the kept share would lose its digits among long fish.
                let released = || most.complement() + most * (-logit).logistic();
                caught * if retention.is_released { released() } else { most * logit.logistic() }
            });
            for (passing, share) in self.passing.value.iter_mut().zip(shares) {
                *passing = share + LEAK;
            }
        }
        for (age, shares) in self.shares.value.rows_mut().enumerate() {
            self.passed.value[age] = dot(&key.by_age[age], &self.passing.value);
            shares.fill(0.0);
            add_product(
                shares,
                1.0 / self.passed.value[age],
                &key.by_age[age],
                &self.passing.value,
            );
        }
    }

    pub fn backward(&mut self, key: &mut LengthKey, gradient: &mut [f64]) {
        for (age, (shares, adjoints)) in
            self.shares.value.rows().zip(self.shares.adjoint.rows()).enumerate()
        {
            let (mean, per_passed) = (dot(shares, adjoints), 1.0 / self.passed.value[age]);
            for (bin, adjoint) in adjoints.iter().enumerate() {
                let by_product = (adjoint - mean) * per_passed + self.passed.adjoint[age];
                key.adjoint[bin][age] += by_product * self.passing.value[bin];
                self.passing.adjoint[bin] += by_product * key.by_age[age][bin];
            }
        }
        self.curve.backward(&self.passing.adjoint, gradient);
        self.passing.adjoint.fill(0.0);
        self.passed.adjoint.fill(0.0);
        self.shares.adjoint.clear();
    }
}

/// The weights of a catch that was selected by length: those of each age's mean length in it.
#[derive(Clone)]
struct CatchWeights {
    selection: usize,
    size: usize,
    relation: LengthWeight,
}

/// The fleets' selectivities by length, on fine bins.
#[derive(Clone, Default)]
pub struct LengthSelections {
    keys: Vec<LengthKey>,
    pub list: Vec<SelectedKey>,
    weights: Vec<CatchWeights>,
}

impl LengthSelections {
    /// Adds to `sizes` the weights of each selection's catch, where they follow from length.
    pub fn new(
        assessment: &Assessment,
        distinct: &[LengthSelectivity],
        sizes: &mut Vec<Size>,
    ) -> Self {
        let (mut selections, mut curves) = (Self::default(), Vec::new());
        for (position, selection) in distinct.iter().enumerate() {
            let (growth, midpoints) =
                (selection.growth, fine_midpoints(assessment, selection.growth));
            let key = intern(&mut curves, growth);
            if key == selections.keys.len() {
                let ages = assessment.life.age_count();
                selections.keys.push(LengthKey::new(growth, &sizes[growth], ages, &midpoints));
            }
            selections.list.push(SelectedKey::new(assessment, Some(*selection), key, &midpoints));
            if let Weight::FromLength(relation) = assessment.growth[growth].weight {
                selections.weights.push(CatchWeights {
                    selection: position,
                    size: sizes.len(),
                    relation,
                });
                sizes.push(Size::given(&assessment.life));
            }
        }
        selections
    }

    /// The position in `sizes` of the weights of a selection's catch, if it has its own.
    pub fn size_of(&self, selection: usize) -> Option<usize> {
        Some(self.weights.iter().find(|weights| weights.selection == selection)?.size)
    }

    pub fn forward(&mut self, values: &[f64], sizes: &mut [Size]) {
        self.keys.iter_mut().for_each(|key| key.forward(values, &sizes[key.growth].length.value));
        self.list
            .iter_mut()
            .for_each(|selection| selection.forward(values, &self.keys[selection.source]));
        for &CatchWeights { selection, size, relation } in &self.weights {
            let (selection, size) = (&self.list[selection], &mut sizes[size]);
            for (age, shares) in selection.shares.value.rows().enumerate() {
                size.length.value[age] = dot(shares, &selection.midpoints);
                size.weight.value[age] = relation.a * libm::pow(size.length.value[age], relation.b);
            }
        }
    }

    pub fn backward(&mut self, values: &[f64], sizes: &mut [Size], gradient: &mut [f64]) {
        for &CatchWeights { selection, size, relation } in &self.weights {
            let (selection, Size { weight, length, .. }) =
                (&mut self.list[selection], &sizes[size]);
            for (age, adjoints) in selection.shares.adjoint.rows_mut().enumerate() {
                let by_length =
                    weight.adjoint[age] * relation.b * weight.value[age] / length.value[age];
                add_scaled(adjoints, by_length, &selection.midpoints);
            }
        }
        self.list
            .iter_mut()
            .for_each(|selection| selection.backward(&mut self.keys[selection.source], gradient));
        for key in &mut self.keys {
            key.backward(values, &mut sizes[key.growth].length.adjoint, gradient);
        }
    }
}
