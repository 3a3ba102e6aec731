//! Stand-ins for age and length samples that a report does not print.
//!
//! They start from the proportions `p` that the published estimates predict, and are written
//! `o ∝ p · e^(u/√(n p + 1))`. Gauss-Newton steps find the least `u` at which those estimates
//! are the optimum. A refit then returns them by construction, which validates nothing.

use crate::assessment::{Assessment, CompositionRow, ParameterId, Role};
use crate::fit::{estimated_parameters, hessian_at};
use crate::math::{Grid, Symmetric, add_scaled, dot, padded, padded_row, transposed_product};
use crate::model::Model;
use crate::optimize::damped_inverse;

pub use crate::deprecated::stand_in::*;

const MOST_STEPS: usize = 60;
/// Samples say almost nothing of some parameters, such as a catchability. This share of the
/// Hessian lets those move to their own optimum, in place of distorting the samples without end.
const SLACK: f64 = 1e-3;
/// Of the logarithm of any proportion, in one step.
const LONGEST_STEP: f64 = 0.4;
const SETTLED: f64 = 1e-6;
const NUDGE: f64 = 1e-6;

/// Why stand-ins cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StandInError {
    /// The name of an estimated parameter that has no value.
    #[error("parameters.csv must give the published estimate of {0}")]
    Unpublished(String),
    /// There is nothing to make.
    #[error("no composition series has stand_in = yes in series.csv")]
    NoneMarked,
    /// The objective or its slopes are not finite.
    #[error("the model is undefined at the given values")]
    Undefined,
}

/// One bin of one row.
struct Cell {
    series: usize,
    row: usize,
    bin: usize,
    expected: f64,
    /// `1/√(n p + 1)`.
    scale: f64,
}

/// Replaces the proportions of each series marked as a stand-in, so that the parameters' own
/// values become the optimum. Returns the root mean square of `u`: about 1 or less is as
/// real samples would scatter.
pub fn match_estimates(assessment: &mut Assessment) -> Result<f64, StandInError> {
    let estimated = estimated_parameters(assessment);
    let mut parameters = estimated.iter().map(|&id| &assessment.parameters[id]);
    if let Some(lacking) = parameters.find(|p| !p.has_start && p.role != Role::LogQ) {
        return Err(StandInError::Unpublished(lacking.name.clone()));
    }
    let mut model = Model::new(assessment);
    let values = match_catchabilities(assessment, &mut model);
    let cells = cells(assessment, &model);
    if cells.is_empty() {
        return Err(StandInError::NoneMarked);
    }
    let slopes = prediction_slopes(&mut model, &cells, &values, &estimated);
    let mut shifts = vec![0.0; cells.len()];
    set_proportions(assessment, &cells, &shifts);
    let hessian = hessian_at(assessment, &values);
    for _ in 0..MOST_STEPS {
        let (gradient, jacobian) = linearize(assessment, &cells, &values, &estimated, &slopes);
        let target =
            least_shifts(&jacobian, &hessian, gradient, &shifts).ok_or(StandInError::Undefined)?;
        let moves = cells.iter().zip(&shifts).zip(&target);
        let moves = moves.map(|((cell, old), new)| cell.scale * (new - old).abs());
        let longest = moves.fold(0.0, f64::max);
        let stride = (LONGEST_STEP / longest).min(0.7);
        shifts.iter_mut().zip(target).for_each(|(shift, new)| *shift += stride * (new - *shift));
        set_proportions(assessment, &cells, &shifts);
        if longest < SETTLED {
            break;
        }
    }
    Ok((shifts.iter().map(|shift| shift * shift).sum::<f64>() / shifts.len() as f64).sqrt())
}

/// Gives each catchability that was not published the value that fits its index best.
fn match_catchabilities(assessment: &Assessment, model: &mut Model) -> Vec<f64> {
    let mut values = assessment.values();
    for _ in 0..3 {
        model.objective(&values);
        for id in (0..values.len()).filter(|&id| !assessment.parameters[id].has_start) {
            let fits = model.index_fits().filter(|fit| fit.log_scale == id);
            let (sum, weight) = fits.fold((0.0, 0.0), |(sum, weight), fit| {
                let residual = libm::log(fit.observed / fit.predicted);
                (sum + fit.precision * residual, weight + fit.precision)
            });
            values[id] += if weight > 0.0 { sum / weight } else { 0.0 };
        }
    }
    model.objective(&values);
    values
}

fn cells(assessment: &Assessment, model: &Model) -> Vec<Cell> {
    let (mut cells, all) = (Vec::new(), assessment.compositions().enumerate());
    for (series, samples) in all.filter(|(_, samples)| samples.is_stand_in) {
        for (row, sample) in samples.rows.iter().enumerate() {
            let predicted = &model.predicted_composition(series, row)[..sample.proportions.len()];
            for (bin, &expected) in predicted.iter().enumerate() {
                let scale = 1.0 / (sample.sample_size * expected + 1.0).sqrt();
                cells.push(Cell { series, row, bin, expected, scale });
            }
        }
    }
    cells
}

fn stand_in_rows(assessment: &mut Assessment) -> impl Iterator<Item = &mut CompositionRow> {
    let all = assessment.fleets.iter_mut().flat_map(|fleet| &mut fleet.compositions);
    all.filter(|series| series.is_stand_in).flat_map(|series| &mut series.rows)
}

fn set_proportions(assessment: &mut Assessment, cells: &[Cell], shifts: &[f64]) {
    let mut shares =
        cells.iter().zip(shifts).map(|(cell, shift)| cell.expected * libm::exp(cell.scale * shift));
    for row in stand_in_rows(assessment) {
        row.proportions.iter_mut().zip(&mut shares).for_each(|(slot, share)| *slot = share);
        let total: f64 = row.proportions.iter().sum();
        row.proportions.iter_mut().for_each(|share| *share /= total);
    }
}

/// `∂p/∂θ`, by cell and then estimated parameter.
fn prediction_slopes(
    model: &mut Model,
    cells: &[Cell],
    values: &[f64],
    estimated: &[ParameterId],
) -> Grid {
    let (mut slopes, mut moved) = (Grid::zeros(cells.len(), estimated.len()), values.to_vec());
    for (slot, &id) in estimated.iter().enumerate() {
        for side in [1.0, -1.0] {
            moved[id] = values[id] + side * NUDGE;
            model.objective(&moved);
            for (slopes, cell) in slopes.rows_mut().zip(cells) {
                slopes[slot] += side * model.predicted_composition(cell.series, cell.row)[cell.bin]
                    / (2.0 * NUDGE);
            }
        }
        moved[id] = values[id];
    }
    slopes
}

/// The objective's gradient, and its slope in each cell's `u`.
fn linearize(
    assessment: &Assessment,
    cells: &[Cell],
    values: &[f64],
    estimated: &[ParameterId],
    slopes: &Grid,
) -> (Vec<f64>, Grid) {
    // Each likelihood is a sum over cells, so one nudge of them all measures every cell's own effect.
    let mut nudged = assessment.clone();
    let shares = stand_in_rows(&mut nudged).flat_map(|row| &mut row.proportions);
    shares.for_each(|share| *share *= 1.0 + NUDGE);
    let (mut model, mut nudged) = (Model::new(assessment), Model::new(&nudged));
    nudged.gradient(values);
    let all = model.gradient(values).1;
    let gradient: Vec<f64> = estimated.iter().map(|&id| all[id]).collect();
    let (series, mut jacobian, mut first) =
        (assessment.compositions().collect::<Vec<_>>(), slopes.clone(), 0);
    for cells in cells.chunk_by(|a, b| (a.series, a.row) == (b.series, b.row)) {
        let mut total = vec![0.0; jacobian.width()];
        for (index, cell) in (first..).zip(cells) {
            let [before, after] = [&model, &nudged]
                .map(|model| model.composition_slopes(cell.series, cell.row)[cell.bin]);
            jacobian[index].iter_mut().for_each(|slope| *slope *= (after - before) / NUDGE);
            add_scaled(&mut total, 1.0, &jacobian[index]);
        }
        // What one bin gains, the row's rescaling takes from them all.
        for (index, cell) in (first..).zip(cells) {
            let share = series[cell.series].rows[cell.row].proportions[cell.bin];
            add_scaled(&mut jacobian[index], -share, &total);
            jacobian[index].iter_mut().for_each(|slope| *slope *= cell.scale);
        }
        first += cells.len();
    }
    (padded_row(&gradient, 0.0), jacobian)
}

/// `−Jᵀ (J Jᵀ + slack · H)⁻¹ (g − J u)`.
fn least_shifts(
    jacobian: &Grid,
    hessian: &Symmetric,
    mut gradient: Vec<f64>,
    shifts: &[f64],
) -> Option<Vec<f64>> {
    let size = hessian.size();
    for (slopes, shift) in jacobian.rows().zip(shifts) {
        add_scaled(&mut gradient, -shift, slopes);
    }
    let mut gram = Grid::tiled(size, size);
    transposed_product(jacobian, jacobian, &mut gram);
    let matrix = Symmetric::from_fn(size, |row, column| {
        gram[row][column] + SLACK * hessian.get(row, column)
    });
    let mut weights = vec![0.0; padded(size)];
    damped_inverse(&matrix)?.multiply(&gradient, &mut weights);
    Some(jacobian.rows().map(|slopes| -dot(slopes, &weights)).collect())
}
