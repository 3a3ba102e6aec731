//! The fishing fleets by sector, and the rules that they last fished under.

use super::Projection;
use super::stock::{FittedStock, fishing_fleets, last_release};
use crate::assessment::{Assessment, Fleet, LengthPattern, SelectivityForm};
use indexmap::IndexSet;

const UNNAMED: &str = "other";

/// The fishing fleets by sector.
#[derive(Clone, Debug)]
pub struct Sectors {
    /// In the order of their first fleets.
    pub names: Vec<String>,
    /// By the fleets that a projection has, in mm; 0 where the tables show none.
    pub(super) size_limits: Vec<f64>,
}

fn stated_limit(assessment: &Assessment, fleet: &Fleet) -> Option<f64> {
    let selectivity = &fleet.blocks.get(fleet.block_in(assessment.years.last))?.selectivity;
    match (selectivity.form, selectivity.sieve.map(|by_length| by_length.sorting)) {
        (SelectivityForm::BelowSizeLimit { size_limit, .. }, _) => Some(size_limit),
        (_, Some(LengthPattern::Cut { length, .. })) => Some(length),
        _ => None,
    }
}

/// The sectors' names, and the position among them of each fleet that a projection has.
pub(super) fn sector_positions(assessment: &Assessment) -> (IndexSet<&str>, Vec<usize>) {
    let mut names = IndexSet::new();
    let sectors = fishing_fleets(assessment).map(|(_, fleet)| fleet.sector.as_deref());
    let of_fleet = sectors.map(|sector| names.insert_full(sector.unwrap_or(UNNAMED)).0).collect();
    (names, of_fleet)
}

impl Sectors {
    /// Fleets that name no sector form one called `other`.
    pub fn new(assessment: &Assessment) -> Self {
        let fleets: Vec<&Fleet> = fishing_fleets(assessment).map(|(_, fleet)| fleet).collect();
        // A limit often shows only in the selectivity of a sector's discards.
        let size_limits = fleets.iter().map(|fleet| {
            let fellows = fleets.iter().filter(|other| other.sector == fleet.sector);
            let mut in_turn = std::iter::once(fleet).chain(fellows);
            in_turn.find_map(|fleet| stated_limit(assessment, fleet)).unwrap_or(0.0)
        });
        let names = sector_positions(assessment).0.into_iter().map(str::to_owned).collect();
        Self { names, size_limits: size_limits.collect() }
    }

    /// The lowest minimum size in force on the landings, in mm, and the length that fish grow
    /// toward. `None` if the lengths of some fleet's catch are not known.
    pub fn size_range(&self, base: &FittedStock) -> Option<(f64, f64)> {
        let landing = base.fleets.iter().zip(&self.size_limits);
        let mut range = None;
        for (fleet, &limit) in landing.filter(|(fleet, _)| fleet.is_landings && fleet.share > 0.0) {
            let longest = *base.lengths[fleet.growth].as_ref()?.mean.last()?;
            let (low, high): (f64, f64) = range.unwrap_or((limit, longest));
            range = Some((low.min(limit), high.max(longest)));
        }
        range.filter(|(low, high)| low < high)
    }

    /// The share of released fish that died in the last year, over all the discard fleets.
    pub fn release_mortality(assessment: &Assessment, base: &FittedStock) -> Option<f64> {
        let fleets = fishing_fleets(assessment).zip(&base.fleets);
        let (mut dead, mut released) = (0.0, 0.0);
        for ((_, source), fleet) in fleets.filter(|(_, fleet)| fleet.release_mortality > 0.0) {
            if last_release(source).is_some() {
                let killed = fleet.share * crate::math::dot(&base.numbers, &fleet.selectivity);
                (dead, released) = (dead + killed, released + killed / fleet.release_mortality);
            }
        }
        (released > 0.0).then(|| dead / released)
    }

    /// By sector and year, its part of the median landings.
    pub fn landings(&self, projection: &Projection) -> Vec<Vec<f64>> {
        projection.by_sector("landings")
    }

    /// The sector of a fleet of the assessment.
    pub fn position(&self, sector: Option<&str>) -> Option<usize> {
        self.names.iter().position(|name| name == sector.unwrap_or(UNNAMED))
    }
}
