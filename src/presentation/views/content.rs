//! The shape of a view.

use super::updates::UpdatesGrid;
use crate::presentation::chapter::Chapter;
use crate::presentation::controls::panel::{Control, Panel, Settings, TypedRange};
use crate::presentation::request::View;
use serde::Serialize;
use std::collections::BTreeMap;

/// All that a view other than Status shows.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ViewContent {
    /// The answer.
    pub headline: String,
    /// What stands behind it.
    pub sentence: String,
    /// What the controls come to, in words.
    pub label: String,
    /// The settings that differ from the base's, and have an effect.
    pub changes: Settings,
    /// The view's own option in full, in today's keys. A move of a control, and a pin, start from it.
    pub restated: Settings,
    /// The years since the assessment, in Catch limits.
    pub updates: Option<UpdatesGrid>,
    /// Settings that could not be followed.
    pub complaints: Vec<String>,
    /// The sliders, choices and switches.
    pub controls: Vec<Control>,
    /// What may be typed beside each slider, by its key.
    pub typed_ranges: BTreeMap<String, TypedRange>,
    /// The first stands beside the controls.
    pub chapters: Vec<Chapter>,
    /// The pinned options' names.
    pub pins: Vec<String>,
}

/// What can be run on a stock, and what stands in the way.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Abilities {
    /// Those that it has.
    pub views: Vec<View>,
    /// 0 where refits cannot be made.
    pub most_trials: usize,
    /// Their names.
    pub scenarios: Vec<String>,
    /// On the tables that the fit did not need.
    pub notes: Vec<String>,
}

impl ViewContent {
    /// A view that has only something to say.
    pub(crate) fn saying(headline: &str, sentence: &str) -> Self {
        Self { headline: headline.to_owned(), sentence: sentence.to_owned(), ..Self::default() }
    }

    /// One with these controls, and as yet nothing else.
    pub(crate) fn with_controls(panel: &Panel, label: String) -> Self {
        let (controls, changes) = (panel.controls.clone(), panel.changes.clone());
        let (complaints, typed_ranges) = (panel.complaints.clone(), panel.typed_ranges.clone());
        Self { label, controls, typed_ranges, changes, complaints, ..Self::default() }
    }
}
