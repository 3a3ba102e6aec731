//! `ageing_error.csv`: how fish of each true age are read.

use super::fleets::FleetList;
use crate::assessment::{DataKind, Domain, Fleet, LifeHistory};
use crate::formats::tables::parse::{NOT_USED, Row, Table};

/// Gives each fleet's age samples its own rows' matrix, or else that of the rows with no fleet.
pub fn read(table: &Table, list: &FleetList, life: &LifeHistory, fleets: &mut [Fleet]) {
    let ages = life.ages();
    for (age, heading) in table.bins() {
        let is_known = age.fract() == 0.0 && ages.contains(&(age as i32));
        heading.error_if(!is_known, "this is not one of the life history's ages");
    }
    if !table.is_sound() {
        return;
    }
    let mut matrices = indexmap::IndexMap::<Option<usize>, (Row, Vec<Option<Vec<f64>>>)>::new();
    for row in table.rows() {
        let fleet = if row.has("fleet") { list.find(row) } else { None };
        if row.has("fleet") && fleet.is_none() {
            continue;
        }
        let cell = row.cell("age");
        let Some(age) = cell.required().whole(ages.start, ages.end - 1) else { continue };
        let (_, matrix) = matrices.entry(fleet).or_insert_with(|| (row, vec![None; ages.len()]));
        let earlier = matrix[(age - ages.start) as usize].replace(readings(table, row, age, life));
        cell.error_if(earlier.is_some(), format!("age {age} is given twice"));
    }
    for (row, matrix) in matrices.values().filter(|_| table.is_sound()) {
        let Some(missing) = matrix.iter().position(Option::is_none) else { continue };
        let age = ages.start + missing as i32;
        row.whole().error(format!("these rows lack age {age}; every true age needs one"));
    }
    let mut used = Vec::new();
    for (position, fleet) in fleets.iter_mut().enumerate() {
        let owner = matrices.contains_key(&Some(position)).then_some(position);
        for series in fleet.compositions.iter_mut().filter(|it| it.bins.kind() == DataKind::Ages) {
            series.ageing_error =
                matrices.get(&owner).and_then(|(_, matrix)| matrix.iter().cloned().collect());
            used.push(owner);
        }
    }
    for (_, (row, _)) in matrices.iter().filter(|(owner, _)| !used.contains(owner)) {
        let reason = "no age samples take their error from these rows";
        row.whole().note_unused(format!("{NOT_USED}, because {reason}"));
    }
}

/// The chance of each reading: as given, or normal about the true age and rounded to the model's ages.
fn readings(table: &Table, row: Row, age: i32, life: &LifeHistory) -> Vec<f64> {
    let (ages, mut chances) = (life.ages(), vec![0.0; life.age_count()]);
    if let Some(sd) = row.cell("sd").number(Domain::Between(0.0, 100.0)) {
        row.bins().for_each(|cell| cell.unused("this row has an sd"));
        let below = |read: i32| match read {
            _ if read == ages.start => 0.0,
            _ if read == ages.end => 1.0,
            _ => libm::erfc((f64::from(age - read) + 0.5) / (sd * std::f64::consts::SQRT_2)) / 2.0,
        };
        return ages.clone().map(|read| below(read + 1) - below(read)).collect();
    }
    for ((read, _), cell) in table.bins().zip(row.bins()) {
        let position = (read as i32 - ages.start) as usize;
        chances[position] = cell.number(Domain::PROPORTION).unwrap_or(0.0);
    }
    let total: f64 = chances.iter().sum();
    let cause = format!("a row needs an sd, or chances that sum to 1; these sum to {total:.3}");
    row.whole().error_if((total - 1.0).abs() > 0.02, cause);
    chances.iter().map(|chance| chance / total).collect()
}
