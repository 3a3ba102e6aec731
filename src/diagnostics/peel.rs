//! An assessment as it would have been made some years earlier.

use super::RunError;
use super::refit::fix_orphans;
use crate::assessment::{Assessment, CompositionRow, DerivedF, Fleet, Years};

/// Without its last `years` of data. The last recruitment deviation and the start of the late
/// penalty move back as far. Parameters keep their places, and those left without data are fixed.
pub fn peeled(assessment: &Assessment, years: usize) -> Result<Assessment, RunError> {
    if years + assessment.reference.recent_years.max(2) > assessment.years.count() {
        return Err(RunError::TooFewYears);
    }
    let mut peeled = cut(assessment, years, years);
    if peeled.fleets.iter().all(|fleet| fleet.fished_years().next().is_none()) {
        return Err(RunError::NoRemovals);
    }
    if peeled.fleets.iter().all(|fleet| fleet.index.is_none() && fleet.compositions.is_empty()) {
        return Err(RunError::NoObservations);
    }
    fix_orphans(&mut peeled);
    Ok(peeled)
}

/// With the structure of a peel of `structure` years, and the data of a peel of `data` years.
pub(super) fn cut(assessment: &Assessment, structure: usize, data: usize) -> Assessment {
    let mut cut = assessment.clone();
    let known = Years { last: assessment.years.last - structure as i32, ..assessment.years };
    cut.years.last -= data as i32;
    for fleet in &mut cut.fleets {
        cut_data(fleet, cut.years.last);
        let started = fleet.blocks.iter().filter(|block| block.from_year <= known.last).count();
        fleet.blocks.truncate(started.max(1));
        if let Some(index) = &mut fleet.index {
            index.catchability.blocks.retain(|&(year, _)| year <= known.last);
            index.catchability.steps.retain(|&(year, _)| year <= known.last);
        }
        if let Some(DerivedF::Filled { from, .. }) = &mut fleet.derived_f {
            *from = within(*from, known);
        }
    }
    let recruitment = &mut cut.recruitment;
    recruitment.deviations.truncate(recruitment.deviations.len().saturating_sub(structure));
    let late = recruitment.penalties.iter_mut().filter(|one| one.years.first > known.first);
    late.for_each(|penalty| penalty.years.first -= structure as i32);
    cut.reference.spr_recruitment = cut.reference.spr_recruitment.map(|span| within(span, known));
    cut
}

/// What is left of a span, or all the known years if nothing is.
fn within(span: Years, known: Years) -> Years {
    if span.first > known.last { known } else { Years { last: span.last.min(known.last), ..span } }
}

fn cut_data(fleet: &mut Fleet, last: i32) {
    fleet.removals.iter_mut().for_each(|all| all.years.retain(|taken| taken.observed.year <= last));
    fleet.index.iter_mut().for_each(|index| index.years.retain(|seen| seen.year <= last));
    fleet.index.take_if(|index| index.years.is_empty());
    for series in &mut fleet.compositions {
        let is_cut = |row: &&mut CompositionRow| row.pooled_years.iter().any(|at| at.0 > last);
        for row in series.rows.iter_mut().filter(is_cut) {
            row.pooled_years.retain(|&(year, _)| year <= last);
            let total: f64 = row.pooled_years.iter().map(|&(_, weight)| weight).sum();
            row.pooled_years.iter_mut().for_each(|(_, weight)| *weight /= total);
        }
        series.rows.retain(|row| row.year <= last && !row.pooled_years.is_empty());
    }
    fleet.compositions.retain(|series| !series.rows.is_empty());
    match &mut fleet.derived_f {
        Some(DerivedF::Filled { years, .. }) => years.retain(|&year| year <= last),
        Some(DerivedF::Released { years, .. }) => years.retain(|release| release.year <= last),
        None => _ = fleet.removals.take_if(|series| series.years.is_empty()),
    }
}
