//! Whether each index rose or fell, and whether two of them disagree.

use super::mean;
use crate::assessment::Years;
use crate::diagnostics::FitDetail;
use crate::production;
use crate::study::Trajectory;

/// The most values at each end of an index that are averaged.
const END: usize = 5;
/// Fewer values show no trend.
const FEWEST: usize = 4;
/// Fewer shared years show no disagreement.
const FEWEST_SHARED: usize = 6;
/// One end must be this many times the other to count as a rise or a fall.
const CLEAR_CHANGE: f64 = 1.25;
/// The correlation at or below which two indices are opposed, whatever their ends do.
const OPPOSED: f64 = -0.3;

type Reading = (i32, f64);

pub struct Index {
    pub name: String,
    /// In order, and scaled to the mean that the stock's ratio has in the same years.
    pub readings: Vec<Reading>,
}

/// The last values of an index against its first.
pub struct Trend {
    pub early: Years,
    pub late: Years,
    pub ratio: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Course {
    Rose,
    Level,
    Fell,
}

/// In the years that both cover, one index rose while the other fell, or was high when that was low.
pub struct Disagreement<'a> {
    pub names: [&'a str; 2],
    pub years: Years,
}

impl Trend {
    fn of(readings: &[Reading]) -> Option<Self> {
        let count = Some(readings.len()).filter(|&count| count >= FEWEST)?;
        let end = (count / 3).clamp(2, END);
        let ends = [&readings[..end], &readings[count - end..]];
        let [early, late] = ends.map(|end| Years::spanning(end.iter().map(|at| at.0)));
        let [before, after] = ends.map(|end| mean(end.iter().map(|at| at.1)));
        Some(Self { early: early?, late: late?, ratio: after / before }).filter(|_| before > 0.0)
    }

    pub fn course(&self) -> Course {
        match self.ratio {
            CLEAR_CHANGE.. => Course::Rose,
            ratio if ratio * CLEAR_CHANGE <= 1.0 => Course::Fell,
            _ => Course::Level,
        }
    }
}

impl Index {
    pub(super) fn of_catch_age(fit: &FitDetail, stock: &Trajectory) -> Vec<Self> {
        let fitted = fit.indices.iter().filter(|index| index.weighting.emphasis > 0.0);
        let named = fitted.map(|index| {
            let readings = index.years.iter().map(|at| (at.year, at.observed));
            (&*fit.assessment.fleets[index.fleet].name, readings.collect())
        });
        Self::scaled(named, stock)
    }

    pub(super) fn of_production(fit: &production::Fit, stock: &Trajectory) -> Vec<Self> {
        let named = fit.results.indices.iter().map(|index| {
            let readings = index.year.iter().copied().zip(index.observed.iter().copied());
            (&*index.name, readings.collect())
        });
        Self::scaled(named, stock)
    }

    fn scaled<'a>(
        all: impl Iterator<Item = (&'a str, Vec<Reading>)>,
        stock: &Trajectory,
    ) -> Vec<Self> {
        let mut all = Vec::from_iter(all.filter_map(|(name, mut readings)| {
            readings.sort_by_key(|at| at.0);
            let level = mean(readings.iter().filter_map(|at| stock.at(at.0)));
            let factor = level / mean(readings.iter().map(|at| at.1));
            readings.iter_mut().for_each(|at| at.1 *= factor);
            factor.is_finite().then(|| Self { name: name.to_owned(), readings })
        }));
        all.sort_by_key(|index| {
            std::cmp::Reverse((index.readings.last().map(|at| at.0), index.readings.len()))
        });
        all
    }

    /// `None` if it is too short to have one.
    pub fn trend(&self) -> Option<Trend> {
        Trend::of(&self.readings)
    }

    /// Its readings in the years that another has too.
    fn beside(&self, other: &Self) -> Vec<Reading> {
        let is_shared = |at: &Reading| other.readings.iter().any(|theirs| theirs.0 == at.0);
        self.readings.iter().copied().filter(is_shared).collect()
    }

    /// The one that spans the most years. Two that ran opposite ways at different times may both
    /// be right.
    pub fn disagreement(all: &[Self]) -> Option<Disagreement<'_>> {
        let pairs = all.iter().flat_map(|first| all.iter().map(move |second| (first, second)));
        let opposed = pairs.filter_map(|(first, second)| {
            let shared = Some(first.beside(second)).filter(|all| all.len() >= FEWEST_SHARED)?;
            let theirs = second.beside(first);
            let [ours, other] = [Trend::of(&shared)?, Trend::of(&theirs)?];
            let years = Years { first: ours.early.first, last: ours.late.last };
            let are_opposite = (ours.course(), other.course()) == (Course::Rose, Course::Fell);
            (are_opposite || correlation(&shared, &theirs) <= OPPOSED)
                .then_some(Disagreement { names: [&first.name, &second.name], years })
        });
        opposed.max_by_key(|found| found.years.count())
    }
}

/// Pearson's, of readings in the same years.
fn correlation(first: &[Reading], second: &[Reading]) -> f64 {
    let covariance = |a: &[Reading], b: &[Reading]| {
        let [of_a, of_b] = [a, b].map(|all| mean(all.iter().map(|at| at.1)));
        mean(a.iter().zip(b).map(|(a, b)| (a.1 - of_a) * (b.1 - of_b)))
    };
    covariance(first, second) / (covariance(first, first) * covariance(second, second)).sqrt()
}
