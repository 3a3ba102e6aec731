//! An opened stock and its changes, from which the fit, the refits, the checks and the options
//! follow. The page, the command line and a program all ask it the same questions.

mod advice;
mod catch_age;
mod catch_age_baseline;
mod checks;
mod error;
pub(crate) mod evidence;
mod fitted;
mod forecast;
mod jobs;
mod kind;
mod management;
mod production;
mod rebuilding;
mod recent;
mod since;
mod status;
mod stock;
mod studies;
mod warm_start;

pub use crate::deprecated::study::*;
pub use advice::{Advice, SeasonDays, SectorAdvice};
pub use error::StudyError;
pub use fitted::Study;
pub use forecast::{Amounts, Forecast, SectorForecast};
pub use jobs::{Job, Runner, Work};
pub use management::{ManagementOption, Sampling, Target};
pub use since::{Likely, Now};
pub use status::{Band, Ratio, Status, Trajectory};
pub use stock::{Stock, with_edits};
pub use studies::Studies;

pub(crate) use catch_age::CatchAgeStudy;
pub(crate) use error::Result;
pub(crate) use fitted::{Model, in_order};
pub(crate) use forecast::{Detail, Grounds, Overfishing, SMALL_CHANCE, WHOLE_FISHERY};
pub(crate) use management::{Baseline, Plan, RecentLandings};
pub(crate) use status::Estimates;
pub(crate) use warm_start::WarmStart;
