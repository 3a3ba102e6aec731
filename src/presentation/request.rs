//! What a reader asks to see, as the page's address holds it.

use super::controls::panel::Settings;
use super::vocabulary::Weights;
use serde::{Deserialize, Serialize};

/// The most options that stand side by side.
pub const MOST_PINS: usize = 6;
/// The fields of the page's address that are not the settings of a control.
pub const PAGE_FIELDS: [&str; 7] = ["stock", "view", "units", "trials", "seed", "pin", "present"];

/// What a reader has asked to see.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Request {
    /// Without them, weights are as the tables report them.
    pub units: Option<Units>,
    /// The most refits to use.
    pub trials: usize,
    /// The random projections of each option.
    pub replicates: usize,
    /// A draft answers at once, and is then refined.
    pub is_draft: bool,
    /// The position of a scenario that continues the Status view's charts.
    pub scenario: Option<usize>,
    /// The controls that were moved: the assumptions, and the management option.
    pub settings: Settings,
    /// The same for each pinned option.
    pub pins: Vec<Settings>,
}

/// The system of weights that a reader has chosen.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Units {
    /// Thousands of pounds.
    Pounds,
    /// Metric tonnes.
    Tonnes,
}

/// The page's views of a stock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum View {
    /// How is the stock?
    Status,
    /// What follows from a management option?
    WhatIf,
    /// What if the scientists are wrong about something?
    Assumptions,
    /// Does the model match the data?
    Fit,
    /// Can it be trusted?
    Checks,
    /// What went in?
    Data,
    /// What may be caught, by whom, and for how many days?
    CatchLimits,
}

impl Request {
    /// How weights are to be shown.
    pub fn weights(&self) -> Weights {
        match self.units {
            Some(Units::Pounds) => Weights::Pounds,
            Some(Units::Tonnes) => Weights::Tonnes,
            None => Weights::AsReported,
        }
    }
}
