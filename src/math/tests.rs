//! The vector kernels against scalar libraries.

use super::*;
use nalgebra::DMatrix;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn draws(seed: u64, count: usize, range: std::ops::Range<f64>) -> Vec<f64> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    (0..count).map(|_| random.random_range(range.clone())).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn exp_and_ln_are_within_a_few_roundings() {
    let exponents = [draws(1, 2000, -300.0..300.0), draws(2, 2000, -1.0..1.0)].concat();
    let mut powers = exponents.clone();
    exp_in_place(&mut powers);
    let mut logarithms = powers.clone();
    ln_in_place(&mut logarithms);
    for ((&x, &power), logarithm) in exponents.iter().zip(&powers).zip(logarithms) {
        assert_near(power / libm::exp(x), 1.0, 6e-16);
        assert_near(logarithm, libm::log(power), 6e-16 * x.abs());
    }
}

#[test]
fn exp_saturates_and_nothing_hides_a_nan() {
    let mut values = [-1e9, f64::INFINITY, f64::NAN, 0.0];
    exp_in_place(&mut values);
    assert_near(libm::log(values[0]), -300.0, 1e-12);
    assert_near(libm::log(values[1]), 300.0, 1e-12);
    assert!(values[2].is_nan() && values[3] == 1.0);
    let mut values = [f64::NAN, f64::INFINITY, 1.0, 1.0];
    ln_in_place(&mut values);
    assert!(values[0].is_nan() && values[1].is_nan() && values[2] == 0.0);
}

#[test]
fn rising_factorials_of_whole_counts_are_sums_of_logarithms() {
    for (log_base, count) in draws(3, 500, -60.0..20.0).into_iter().zip(draws(4, 500, 0.0..60.0)) {
        let (base, count, mut slopes) = (libm::exp(log_base), count.floor(), [0.0; 4]);
        let found =
            ln_rising_factorials(&[base, 1.0, 1.0, 1.0], &[count, 0.0, 0.0, 0.0], &mut slopes);
        let factors = (0..count as u32).map(|step| base + f64::from(step));
        let (value, slope): (f64, f64) =
            (factors.clone().map(libm::log).sum(), factors.map(f64::recip).sum());
        assert_near(found, value, 1e-13 + 1e-14 * value.abs());
        assert_near(slopes[0], slope, 1e-13 * slope);
    }
}

#[test]
fn rising_factorials_of_fractions_match_log_gamma() {
    let (bases, counts) = (draws(5, 400, 1e-3..30.0), draws(6, 400, 0.0..5.0));
    let terms = bases
        .iter()
        .zip(&counts)
        .map(|(base, count)| libm::lgamma(base + count) - libm::lgamma(*base));
    assert_near(ln_rising_factorials(&bases, &counts, &mut [0.0; 400]), terms.sum(), 1e-11);
}

#[test]
fn normal_tails_keep_their_relative_accuracy() {
    let scores = draws(7, 2000, -24.0..24.0);
    let (mut tails, mut densities) = (vec![0.0; 2000], vec![0.0; 2000]);
    normal_tails(&scores, &mut tails, &mut densities);
    for ((z, tail), density) in scores.iter().zip(tails).zip(densities) {
        assert_near(tail / (-z.signum() * libm::erfc(z.abs() / 2f64.sqrt()) / 2.0), 1.0, 2e-13);
        assert_near(density / libm::exp(-z * z / 2.0), 1.0 / std::f64::consts::TAU.sqrt(), 1e-15);
    }
}

#[test]
fn symmetric_matrices_match_nalgebra_at_every_size() {
    for size in 1..=19 {
        let square = DMatrix::from_vec(size, size, draws(size as u64, size * size, -1.0..1.0));
        let dense = &square * square.transpose() + DMatrix::identity(size, size);
        let mut matrix = Symmetric::from_fn(size, |row, column| dense[(row, column)]);
        let densify = |matrix: &Symmetric| {
            DMatrix::from_fn(size, size, |row, column| matrix.get(row, column))
        };
        let ridged = &dense + DMatrix::identity(size, size) * 3.0;
        let error =
            densify(&matrix.inverse(3.0, 1.5).unwrap()) * ridged - DMatrix::identity(size, size);
        assert_near(error.amax(), 0.0, 1e-13);

        let [a, b] = [8, 9].map(|seed| DMatrix::from_vec(size, 1, draws(seed, size, -1.0..1.0)));
        let (padded_a, mut product) = (padded_row(a.as_slice(), 0.0), vec![0.0; padded(size)]);
        matrix.add_outer_products(&padded_a, &padded_row(b.as_slice(), 0.0));
        matrix.multiply(&padded_a, &mut product);
        let expected = (&dense + &a * b.transpose() + &b * a.transpose()) * &a;
        assert_near(
            (DMatrix::from_row_slice(size, 1, &product[..size]) - expected).amax(),
            0.0,
            1e-13,
        );

        matrix.set(size - 1, size - 1, -1.0);
        assert!(matrix.inverse(0.0, 0.0).is_none());
    }
}

#[test]
fn roots_are_found_to_rounding_error() {
    assert_near(find_root(|x| x * x - 2.0, 0.0, 50.0), 2f64.sqrt(), 1e-14);
    assert_near(find_root(|x| libm::exp(-x) - 0.3, 10.0, 0.0), -libm::log(0.3), 1e-14);
}

#[test]
fn quantiles_are_those_of_the_sorted_values() {
    for count in 1..60 {
        let (mut values, shares) =
            (draws(count as u64, count, 0.0..1.0), [0.0, 0.05, 0.25, 0.5, 0.75, 0.95, 1.0]);
        let found = quantiles(&mut values, shares);
        values.sort_by(f64::total_cmp);
        for (found, share) in found.into_iter().zip(shares) {
            let position = share * (count - 1) as f64;
            let (below, above) = (values[position as usize], values[position.ceil() as usize]);
            assert_near(found, below + position.fract() * (above - below), 1e-15);
        }
    }
}

#[test]
fn a_formula_has_a_slope_in_each_of_any_number_of_inputs() {
    for count in [1, 9, 10, 25] {
        let values: Vec<f64> = (1..=count).map(|value| value as f64).collect();
        // The first input comes twice, as a parameter that is the same as another does.
        let mut formula = Formula::new((0..count).chain([0]).collect(), 1);
        let squares =
            |inputs: &[Dual], _| inputs.iter().fold(Dual::from(0.0), |sum, &x| sum + x * x);
        let sum: Vec<f64> = formula.forward(&values, squares).collect();
        assert_eq!(sum, [values.iter().map(|x| x * x).sum::<f64>() + 1.0]);
        let (mut gradient, mut expected) = (vec![0.0; count], values.clone());
        formula.backward(&[0.5], &mut gradient);
        expected[0] *= 2.0;
        assert_eq!(gradient, expected);
    }
}
