//! From an assessment to catch limits, in terms that every kind of model shares: the years since
//! it ended, the weight of new index values, the OFL and ABC, and days of season.

mod evidence;
mod limits;
mod season;
mod since;

pub use evidence::{Evidence, Expectation};
pub use limits::{AbcBasis, CatchLimits, MOST_PHASE_YEARS, YearlyLimits};
pub use season::{DailyRate, Season, WHOLE_YEAR};
pub use since::{CatchSource, Gaps, Since};

pub(crate) use evidence::{Prediction, weigh};
pub(crate) use limits::Fishery;
