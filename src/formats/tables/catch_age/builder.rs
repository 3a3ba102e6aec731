//! What is settled before the fleets and the parameters are built.

use super::growth::GrowthCurves;
use super::parameters::ParameterBook;
use super::series::SeriesOptions;
use super::settings::Settings;
use crate::assessment::{LifeHistory, Years};
use crate::formats::log::Log;

/// What every later part of an assessment is built against.
pub struct Builder<'a> {
    pub log: &'a Log,
    pub settings: &'a Settings<'a>,
    pub options: &'a SeriesOptions<'a>,
    pub years: Years,
    pub life: LifeHistory,
    pub parameters: ParameterBook<'a>,
    pub growth: GrowthCurves,
}
