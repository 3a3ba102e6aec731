//! Why an `.rdat` gives no tables, or none that can be refitted.

use crate::assessment::Problem;
use crate::production::listed;

/// Of one kind: fleets, indices, or series of ages or of lengths.
pub const MOST_SERIES: usize = 40;
pub const CHANGING: &str = "natural mortality or spawning output at age changes from year to year";

/// Each follows the file's name.
#[derive(Debug, thiserror::Error)]
pub enum Unusable {
    #[error("has no usable {0}, which every BAM output has")]
    Lacks(&'static str),
    #[error("has no {0}")]
    NoValue(&'static str),
    #[error("Z.age must be labelled with 2 to {most} consecutive {what}")]
    Labels { most: usize, what: &'static str },
    #[error("is of a model that Otolith lacks: its {CHANGING}")]
    ChangingBiology,
    #[error("has more than {MOST_SERIES} fleets")]
    TooManyFleets,
    #[error("has fleets whose F comes to more than the stock's")]
    ExcessF,
    #[error("has numbers at age that do not follow from its mortality")]
    Numbers,
    #[error("gives tables that cannot be used ({0})")]
    Tables(Problem),
}

/// Why a refit cannot be trusted.
#[derive(Debug, thiserror::Error)]
pub enum Unproven {
    #[error("the file does not say which parameters BAM estimated, or what likelihood it reached")]
    NoEstimates,
    #[error("these parts of BAM's model could not be reproduced: {}", listed(.0, "; "))]
    Parts(Vec<String>),
    #[error("with BAM's bounds and priors, the file {0}")]
    Bounds(#[from] Unusable),
    #[error("BAM's recruitment deviations do not sum to zero, as Otolith's must")]
    Deviations,
    #[error("a refit from BAM's estimates does not converge")]
    NoOptimum,
    #[error(
        "a refit moves spawning stock or F by up to {percent:.1}% from BAM's, so something in \
         BAM's model was not inferred"
    )]
    Moved { percent: f64 },
}
