//! A stock as a catch-age model sees it.

use super::{Block, Caveats, CompositionBins, CompositionSeries, Fleet, Growth, LifeHistory};
use super::{OlderAges, Parameter, ParameterId, Recruitment, ReferenceRules, SelectivityCurve};
use super::{SelectivityForm, Shift, Threshold, Trim, Years};
use std::collections::BTreeMap;

/// A stock's biology, fleets, observations and parameters. The reader builds one and checks
/// that its parts agree; the rest of the crate relies on that.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// As it is shown to readers.
    pub name: String,
    /// Where the data come from.
    pub source: Option<String>,
    /// What must be said with its results.
    pub caveats: Caveats,
    /// Those that are modelled.
    pub years: Years,
    /// Mortality and spawning, by age.
    pub life: LifeHistory,
    /// The population's curve first, then any for the fish that fleets catch.
    pub growth: Vec<Growth>,
    /// How young fish enter.
    pub recruitment: Recruitment,
    /// The F that shaped the first year's ages; `None` when it is the sum of the early fleets'
    /// mean F over their first years, which is 0 if no fleet fished before the first year.
    pub initial_f: Option<ParameterId>,
    /// One for each age after the first, or none.
    pub initial_age_deviations: Vec<ParameterId>,
    /// The fisheries and surveys, with their data.
    pub fleets: Vec<Fleet>,
    /// The curves that [`SelectivityForm`] has no variant for, by fleet id and block's first year.
    pub curves: BTreeMap<(String, i32), SelectivityCurve>,
    /// How its status is judged.
    pub reference: ReferenceRules,
    /// Fixed and estimated; the other fields point into this list.
    pub parameters: Vec<Parameter>,
    /// Which converged trials its ensemble leaves out.
    pub trimming: Vec<Trim>,
    /// How far assumptions have moved the inputs that an ensemble draws.
    pub(crate) shifts: Vec<Shift>,
}

impl Assessment {
    /// For a message: what they describe, and then their names. A long list is cut short.
    pub(crate) fn parameter_names(&self, ids: &[ParameterId]) -> String {
        const MOST_NAMES: usize = 8;
        let named = Vec::from_iter(ids.iter().take(MOST_NAMES).map(|&id| &self.parameters[id]));
        let alike = named.chunk_by(|a, b| a.subject() == b.subject());
        let listed = Vec::from_iter(alike.map(|all| {
            let names = Vec::from_iter(all.iter().map(|parameter| parameter.name.as_str()));
            format!("{} ({})", all[0].subject(), names.join(", "))
        }));
        match ids.len() - named.len() {
            0 => listed.join(", "),
            more => format!("{} and {more} more", listed.join(", ")),
        }
    }

    /// Of the parameter with just this name.
    pub fn parameter_id(&self, name: &str) -> Option<ParameterId> {
        self.parameters.iter().position(|parameter| parameter.name == name)
    }

    /// The form and parameters of one of a fleet's blocks, whatever its form.
    pub fn curve(&self, fleet: &Fleet, block: &Block) -> SelectivityCurve {
        let form = block.selectivity.form;
        let listed = || self.curves.get(&(fleet.id.clone(), block.from_year)).cloned();
        (form == SelectivityForm::Level).then(listed).flatten().unwrap_or_else(|| form.curve())
    }

    /// Whether any index's catchability follows the biomass.
    pub fn has_density_dependent_index(&self) -> bool {
        let mut indices = self.fleets.iter().flat_map(|fleet| &fleet.index);
        indices.any(|index| index.catchability.density.is_some())
    }

    /// MSST, as a share of the reference SSB.
    pub fn msst_share(&self) -> f64 {
        match self.reference.msst {
            Threshold::Share(share) => share,
            Threshold::OneMinusM => (1.0 - self.life.constant_mortality).max(Threshold::LOWEST),
        }
    }

    /// Every fleet's, in order.
    pub fn compositions(&self) -> impl Iterator<Item = &CompositionSeries> {
        self.fleets.iter().flat_map(|fleet| &fleet.compositions)
    }

    /// Whether any of its samples were made from a model, and not observed.
    pub fn has_stand_ins(&self) -> bool {
        self.compositions().any(|series| series.is_stand_in)
    }

    /// Whether some age samples leave the model's oldest fish out of their predictions.
    pub(crate) fn drops_older_ages(&self) -> bool {
        self.compositions().any(|series| {
            matches!(series.bins, CompositionBins::Ages { first, count, older_ages: OlderAges::Dropped }
                if first + count < self.life.age_count())
        })
    }

    /// Every parameter's starting or fixed value, indexed by [`ParameterId`].
    pub fn values(&self) -> Vec<f64> {
        self.parameters.iter().map(|parameter| parameter.value).collect()
    }
}
