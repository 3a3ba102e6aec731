//! What is settled before the fleets and the parameters are built.

use super::fleets::FleetList;
use super::parameters::ParameterBook;
use super::series::SeriesOptions;
use super::span::Span;
use crate::assessment::{Growth, LifeHistory, Weight, Years};
use crate::formats::log::Log;
use crate::formats::tables::settings::Settings;

/// What every later part of an assessment is built against.
pub struct Builder<'a> {
    pub log: &'a Log,
    pub settings: &'a Settings<'a>,
    pub list: &'a FleetList<'a>,
    pub options: &'a SeriesOptions<'a>,
    pub years: Years,
    pub span: Span,
    pub life: LifeHistory,
    pub parameters: ParameterBook<'a>,
    /// The population's first.
    pub growth: Vec<Growth>,
    /// For every curve but a population with `weight_kg`.
    pub weight: Weight,
}
