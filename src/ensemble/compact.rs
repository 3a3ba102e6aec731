//! The compact form of a saved ensemble: a zip of its JSON, and of the trials' values in binary.
//!
//! The values go parameter by parameter and byte by byte, since like bytes together compress well.

use super::envelope::{SavedError, damaged};
use crate::assessment::{Assessment, Role};
use std::io::{Cursor, Read, Write};

const PARTS: [&str; 2] = ["ensemble.json", "values.bin"];
/// Of each part, unpacked. The values of 40,000 trials of 400 parameters fit.
const MOST_MEGABYTES: [u64; 2] = [32, 128];
/// Logarithms of F and deviations are rounded to multiples of one over this.
const YEARLY_STEPS: f64 = 8192.0;

/// No value is moved onto a bound or off one, since that decides whether a trial is kept.
pub(super) fn round(assessment: &Assessment, values: &mut [f64]) {
    for (value, parameter) in values.iter_mut().zip(&assessment.parameters) {
        let rounded = match parameter.role {
            Role::LogF | Role::DerivedF | Role::RecruitDeviation | Role::InitialAgeDeviation => {
                (*value * YEARLY_STEPS).round() / YEARLY_STEPS
            }
            _ => f64::from(*value as f32),
        };
        let is_inside = |value: f64| parameter.lower < value && value < parameter.upper;
        if parameter.estimate && is_inside(*value) && is_inside(rounded) {
            *value = rounded;
        }
    }
}

/// The rows are equally long.
pub(super) fn write(json: &[u8], rows: &[Vec<f64>]) -> zip::result::ZipResult<Vec<u8>> {
    let width = rows.first().map_or(0, Vec::len);
    let run = |at: usize| rows.iter().map(move |row| row[at % width].to_be_bytes()[at / width]);
    let planes: Vec<u8> = (0..8 * width).flat_map(run).collect();
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in PARTS.into_iter().zip([json, &planes]) {
        archive.start_file(name, zip::write::SimpleFileOptions::default())?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

/// The JSON, and the bytes of the values.
pub(super) fn read(bytes: &[u8]) -> Result<[Vec<u8>; 2], SavedError> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut parts = [Vec::new(), Vec::new()];
    for ((name, megabytes), part) in PARTS.into_iter().zip(MOST_MEGABYTES).zip(&mut parts) {
        let entry = archive.by_name(name).map_err(damaged)?;
        let size = entry.size();
        if size > megabytes << 20 {
            return Err(SavedError::TooLarge { part: name, megabytes });
        }
        // A part that runs past its declared size is an error at the next byte.
        entry.take(size + 1).read_to_end(part).map_err(damaged)?;
    }
    Ok(parts)
}

/// `None` unless there are just this many rows and columns.
pub(super) fn rows(planes: &[u8], count: usize, width: usize) -> Option<Vec<Vec<f64>>> {
    let byte = |row: usize, column: usize, at: usize| planes[(at * width + column) * count + row];
    let value = |row, column| f64::from_be_bytes(std::array::from_fn(|at| byte(row, column, at)));
    let row = |row| (0..width).map(|column| value(row, column)).collect();
    let size = count.checked_mul(width)?.checked_mul(8)?;
    (size == planes.len()).then(|| (0..count).map(row).collect())
}
