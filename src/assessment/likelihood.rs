//! The terms that the objective is the sum of.

use super::{Assessment, CompositionBins, CompositionSeries, Fleet, Keyword, Weighting, keywords};
use std::fmt;

keywords! {
    /// The kinds of series that a fleet may have, one of each at most.
    #[derive(PartialOrd, Ord, Hash)]
    #[non_exhaustive]
    pub enum DataKind {
        Removals = "removals": "Landings or discards.",
        Index = "index": "An index of abundance.",
        Ages = "age_composition": "Age compositions.",
        Lengths = "length_composition": "Length compositions.",
    }
}

/// A term of the objective. It displays as its key in the results, such as `index.survey`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LikelihoodTerm {
    /// The negative log-likelihood of one series, of the fleet with this id.
    Series(DataKind, String),
    /// The penalty on the deviations of the first year's ages.
    InitialAges,
    /// The penalty on the steps of catchability's random walks.
    Catchability,
    /// The likelihood of the recruitment deviations, with their penalties.
    Recruitment,
    /// All the priors together.
    Priors,
}

impl LikelihoodTerm {
    /// `None` for a penalty or the priors.
    pub fn data(&self) -> Option<DataKind> {
        if let Self::Series(data, _) = self { Some(*data) } else { None }
    }
}

impl fmt::Display for LikelihoodTerm {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Series(data, fleet) => return write!(out, "{}.{fleet}", data.word()),
            Self::InitialAges => "initial_ages",
            Self::Catchability => "catchability",
            Self::Recruitment => "recruitment",
            Self::Priors => "priors",
        })
    }
}

impl CompositionBins {
    /// Whether these are ages or lengths.
    pub fn kind(&self) -> DataKind {
        match self {
            Self::Ages { .. } => DataKind::Ages,
            Self::Lengths { .. } => DataKind::Lengths,
        }
    }

    /// As `series.csv` and the likelihood's keys spell it.
    pub fn data_name(&self) -> &'static str {
        self.kind().word()
    }
}

impl Fleet {
    /// Its samples of ages or of lengths.
    pub fn composition(&self, data: DataKind) -> Option<&CompositionSeries> {
        self.compositions.iter().find(|series| series.bins.kind() == data)
    }

    /// How much one of its series counts; `None` if it has no such series.
    pub fn weighting(&self, data: DataKind) -> Option<Weighting> {
        match data {
            DataKind::Removals => Some(self.removals.as_ref()?.weighting),
            DataKind::Index => Some(self.index.as_ref()?.weighting),
            DataKind::Ages | DataKind::Lengths => Some(self.composition(data)?.weighting),
        }
    }

    /// The same, to change. An emphasis of 0 drops the series.
    pub fn weighting_mut(&mut self, data: DataKind) -> Option<&mut Weighting> {
        match data {
            DataKind::Removals => Some(&mut self.removals.as_mut()?.weighting),
            DataKind::Index => Some(&mut self.index.as_mut()?.weighting),
            DataKind::Ages | DataKind::Lengths => {
                let mut all = self.compositions.iter_mut();
                Some(&mut all.find(|series| series.bins.kind() == data)?.weighting)
            }
        }
    }
}

impl Assessment {
    /// The fleet with this id.
    pub fn fleet(&self, id: &str) -> Option<&Fleet> {
        self.fleets.iter().find(|fleet| fleet.id == id)
    }

    /// In the order of the results: the series by kind and then by fleet, and then the rest.
    pub fn likelihood_terms(&self) -> Vec<LikelihoodTerm> {
        let series = DataKind::WORDS.iter().flat_map(|&(_, data)| {
            let fleets = self.fleets.iter().filter(move |fleet| fleet.weighting(data).is_some());
            fleets.map(move |fleet| LikelihoodTerm::Series(data, fleet.id.clone()))
        });
        let mut indices = self.fleets.iter().flat_map(|fleet| &fleet.index);
        let has_walk = indices.any(|index| !index.catchability.steps.is_empty());
        series
            .chain(self.initial_age_deviations.first().map(|_| LikelihoodTerm::InitialAges))
            .chain(has_walk.then_some(LikelihoodTerm::Catchability))
            .chain([LikelihoodTerm::Recruitment, LikelihoodTerm::Priors])
            .collect()
    }
}
