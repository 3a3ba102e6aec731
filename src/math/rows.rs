//! Operations on short padded rows.
//!
//! They are inlined, and so use the vector instructions that every machine of the architecture
//! has; choosing better ones at run time would cost more than a row takes.

use super::lanes::{LANES, padded, total, vectors, vectors_mut};

/// Four numbers, on which arithmetic acts at once.
pub type Lanes = wide::f64x4;

/// A copy of `values`, filled out to whole vectors with `filler`.
pub fn padded_row(values: &[f64], filler: f64) -> Vec<f64> {
    let mut row = values.to_vec();
    row.resize(padded(values.len()), filler);
    row
}

/// Walks rows together for the length of the first output, replacing the outputs by what
/// `update` makes of their old values and the inputs.
#[inline(always)]
pub fn update_rows<const OUTPUTS: usize, const INPUTS: usize>(
    outputs: [&mut [f64]; OUTPUTS],
    inputs: [&[f64]; INPUTS],
    mut update: impl FnMut([Lanes; OUTPUTS], [Lanes; INPUTS]) -> [Lanes; OUTPUTS],
) {
    let count = outputs[0].len() / LANES;
    // Cutting every row to one length lets the compiler drop the checks inside the loop.
    let mut written: [&mut [[f64; LANES]]; OUTPUTS] = std::array::from_fn(|_| Default::default());
    let mut read: [&[[f64; LANES]]; INPUTS] = [&[]; INPUTS];
    for (slot, row) in written.iter_mut().zip(outputs) {
        *slot = &mut vectors_mut(row)[..count];
    }
    for (slot, row) in read.iter_mut().zip(inputs) {
        *slot = &vectors(row)[..count];
    }
    for index in 0..count {
        let (mut old, mut given) = ([Lanes::ZERO; OUTPUTS], [Lanes::ZERO; INPUTS]);
        for row in 0..OUTPUTS {
            old[row] = Lanes::from_array(written[row][index]);
        }
        for row in 0..INPUTS {
            given[row] = Lanes::from_array(read[row][index]);
        }
        let new = update(old, given);
        for row in 0..OUTPUTS {
            written[row][index] = new[row].to_array();
        }
    }
}

/// The sum of the four lanes, in the same order on every machine.
#[inline(always)]
pub fn lane_sum(lanes: Lanes) -> f64 {
    total(lanes.to_array())
}

#[inline(always)]
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let pairs = vectors(left).iter().zip(vectors(right));
    lane_sum(pairs.fold(Lanes::ZERO, |sum, (left, right)| {
        sum + Lanes::from_array(*left) * Lanes::from_array(*right)
    }))
}

#[inline(always)]
pub fn dot3(first: &[f64], second: &[f64], third: &[f64]) -> f64 {
    let triples = vectors(first).iter().zip(vectors(second)).zip(vectors(third));
    lane_sum(triples.fold(Lanes::ZERO, |sum, ((a, b), c)| {
        sum + Lanes::from_array(*a) * Lanes::from_array(*b) * Lanes::from_array(*c)
    }))
}

/// `target += scale · values`.
#[inline(always)]
pub fn add_scaled(target: &mut [f64], scale: f64, values: &[f64]) {
    update_rows([target], [values], |[target], [values]| [target + values * scale]);
}

/// `target += scale · left · right`, element by element.
#[inline(always)]
pub fn add_product(target: &mut [f64], scale: f64, left: &[f64], right: &[f64]) {
    update_rows([target], [left, right], |[target], [left, right]| [target + left * right * scale]);
}

/// The position and value of the first maximum of a slice that is not empty.
pub fn largest(values: &[f64]) -> (usize, f64) {
    let later = values.iter().copied().enumerate().skip(1);
    later.fold((0, values[0]), |best, next| if next.1 > best.1 { next } else { best })
}
