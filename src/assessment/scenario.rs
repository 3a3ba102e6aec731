//! Plans for the years after the assessment.

use super::{Years, keywords};

/// What `scenarios.csv` asks for.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenarios {
    /// Those to project.
    pub years: Years,
    /// The rows that come first in every scenario.
    pub interim: Vec<Directive>,
    /// In the table's order.
    pub list: Vec<Scenario>,
}

/// One plan for the projected years.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    /// As it is shown to readers.
    pub name: String,
    /// In the order in which they take effect, the interim ones included.
    pub directives: Vec<Directive>,
}

/// A rule that holds from its year until another replaces it.
#[derive(Clone, Debug, PartialEq)]
pub struct Directive {
    /// Its first year.
    pub from_year: i32,
    /// How hard its fleets fish.
    pub rule: Rule,
    /// Positions in `Assessment::fleets`; `None` for all, which ends any earlier confined rule.
    pub fleets: Option<Vec<usize>>,
    /// The years whose geometric mean recruits replace the stock-recruit curve.
    pub recruitment: Option<Years>,
    /// `None` keeps the scenario's.
    pub variation: Option<Variation>,
}

/// How hard a projected year is fished.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    /// A fishing mortality at the most selected age.
    F(f64),
    /// A multiple of each fit's own current F.
    CurrentF(f64),
    /// A multiple of each fit's own reference F.
    ReferenceF(f64),
    /// In the yield unit.
    Landings(f64),
    /// In thousands of dead fish.
    Discards(f64),
    /// Each fleet's mean F over earlier projected years.
    MeanF(Years),
    /// The largest single F that gives this chance of being rebuilt in the year.
    Rebuild {
        /// Between 0 and 1.
        probability: f64,
        /// The target year.
        year: i32,
    },
    /// No landings, and this multiple of the discard fleets' current F.
    Closure(f64),
    /// Each year's landings are those with this chance of overfishing.
    PStar(f64),
    /// A multiple of the reference F, which falls in a line to 0 as last year's SSB ratio falls
    /// from `threshold` (MSST if `None`) to `cutoff`.
    Control {
        /// Of the reference F, above the threshold.
        multiple: f64,
        /// The SSB ratio below which F falls.
        threshold: Option<f64>,
        /// The SSB ratio at which fishing stops.
        cutoff: f64,
    },
}

keywords! {
    /// How a replicate's recruits vary about their curve.
    pub enum Variation {
        Lognormal = "lognormal": "With the fit's `sigma`.",
        Resampled = "resampled": "By the fit's own deviations, drawn with replacement.",
    }
}

impl Directive {
    /// For all fleets, with recruits from the curve.
    pub fn new(from_year: i32, rule: Rule) -> Self {
        Self { from_year, rule, fleets: None, recruitment: None, variation: None }
    }
}
