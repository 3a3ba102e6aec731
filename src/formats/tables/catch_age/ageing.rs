//! `ageing_error.csv`: how fish of each true age are read.

use super::fleets::FleetList;
use crate::assessment::{DataKind, Domain, Fleet, LifeHistory};
use crate::formats::tables::parse::{Row, Table};

/// Gives each fleet's age samples its own rows' matrix, or else that of the rows with no fleet.
pub fn read(table: &Table, list: &FleetList, life: &LifeHistory, fleets: &mut [Fleet]) {
    let ages = life.ages();
    for (_, heading) in
        table.bins().filter(|(age, _)| age.fract() != 0.0 || !ages.contains(&(*age as i32)))
    {
        heading.error("this is not one of the life history's ages");
    }
    if !table.is_sound() {
        return;
    }
    let mut matrices = indexmap::IndexMap::<Option<usize>, (Row, Vec<Option<Vec<f64>>>)>::new();
    for row in table.rows() {
        let is_general = row.cell("fleet").is_empty();
        let fleet = if is_general { None } else { list.find(row) };
        if !is_general && fleet.is_none() {
            continue;
        }
        let Some(age) = row.cell("age").required().whole(ages.start, ages.end - 1) else {
            continue;
        };
        let (_, matrix) = matrices.entry(fleet).or_insert_with(|| (row, vec![None; ages.len()]));
        if matrix[(age - ages.start) as usize].replace(readings(table, row, age, life)).is_some() {
            row.cell("age").error(format!("age {age} is given twice"));
        }
    }
    for (row, matrix) in matrices.values().filter(|_| table.is_sound()) {
        if let Some(missing) = matrix.iter().position(Option::is_none) {
            let age = ages.start + missing as i32;
            row.whole().error(format!("these rows lack age {age}; every true age needs one"));
        }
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
        row.whole()
            .note_unused("not used, because no age samples take their error from these rows");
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
        chances[(read as i32 - ages.start) as usize] =
            cell.number(Domain::PROPORTION).unwrap_or(0.0);
    }
    let total: f64 = chances.iter().sum();
    if (total - 1.0).abs() > 0.02 {
        row.whole()
            .error(format!("a row needs an sd, or chances that sum to 1; these sum to {total:.3}"));
    }
    chances.iter().map(|chance| chance / total).collect()
}
