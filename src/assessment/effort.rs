//! The years in which a fleet has an F, whether or not its removals were observed.

use super::{Assessment, DerivedF, Fleet, ParameterId, Role, Years};

/// A derived `log_f`: the mean of its sources, plus an offset.
#[derive(Clone, Debug, PartialEq)]
pub struct Tie {
    /// The `log_f` that is worked out.
    pub target: ParameterId,
    /// Those that it follows; never empty.
    pub sources: Vec<ParameterId>,
    /// The logarithm of a release mortality, or 0.
    pub offset: f64,
}

fn observed_in(fleet: &Fleet, years: Years) -> Vec<ParameterId> {
    let within = fleet.fished_years().filter(|removal| years.contains(removal.observed.year));
    within.map(|removal| removal.log_f).collect()
}

impl Fleet {
    /// The share of its catch that dies, in a year with an F. A filled year has the nearest one's.
    pub fn deadly_share(&self, year: i32) -> f64 {
        if let Some(DerivedF::Released { years, .. }) = &self.derived_f {
            let release = years.iter().find(|release| release.year == year);
            return release.map_or(1.0, |release| release.mortality);
        }
        let nearest = self.fished_years().min_by_key(|seen| (seen.observed.year - year).abs());
        nearest.map_or(1.0, |removal| removal.release_mortality)
    }
}

impl Assessment {
    /// For each parameter, whether it is the `log_f` of a year whose removals were set to 0, and
    /// so no longer an F.
    pub fn closed_parameters(&self) -> Vec<bool> {
        let roles = self.parameters.iter().map(|parameter| parameter.role);
        let mut is_closed: Vec<bool> =
            roles.map(|role| matches!(role, Role::LogF | Role::DerivedF)).collect();
        for (_, log_f) in (0..self.fleets.len()).flat_map(|fleet| self.efforts(fleet)) {
            is_closed[log_f] = false;
        }
        is_closed
    }

    /// Each year in which a fleet killed fish, in order, with its `log_f`.
    pub fn efforts(&self, fleet: usize) -> Vec<(i32, ParameterId)> {
        let fleet = &self.fleets[fleet];
        let observed = fleet.fished_years().map(|removal| (removal.observed.year, removal.log_f));
        let mut efforts: Vec<_> = match &fleet.derived_f {
            Some(DerivedF::Released { fleet, years }) => {
                let fished = self.efforts(*fleet);
                let is_fished = |year: i32| fished.iter().any(|effort| effort.0 == year);
                let deadly = years.iter().filter(|row| row.mortality > 0.0 && is_fished(row.year));
                deadly.map(|release| (release.year, release.log_f)).collect()
            }
            Some(DerivedF::Filled { years, from, log_f })
                if !observed_in(fleet, *from).is_empty() =>
            {
                observed.chain(years.iter().map(|&year| (year, *log_f))).collect()
            }
            _ => observed.collect(),
        };
        efforts.retain(|&(year, _)| self.years.contains(year));
        efforts.sort_unstable();
        efforts
    }

    /// In an order in which each needs only those before it.
    pub fn ties(&self) -> Vec<Tie> {
        let (mut filled, mut released) = (Vec::new(), Vec::new());
        for fleet in &self.fleets {
            match &fleet.derived_f {
                Some(DerivedF::Filled { from, log_f, .. }) => {
                    let sources = observed_in(fleet, *from);
                    filled.push(Tie { target: *log_f, sources, offset: 0.0 });
                }
                Some(DerivedF::Released { fleet, years }) => {
                    let fished = self.efforts(*fleet);
                    for release in years.iter().filter(|release| release.mortality > 0.0) {
                        let in_year = fished.iter().filter(|(year, _)| *year == release.year);
                        let sources = in_year.map(|&(_, id)| id).collect();
                        let offset = libm::log(release.mortality);
                        released.push(Tie { target: release.log_f, sources, offset });
                    }
                }
                None => {}
            }
        }
        filled.into_iter().chain(released).filter(|tie| !tie.sources.is_empty()).collect()
    }
}
