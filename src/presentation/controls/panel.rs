//! A view's controls. Describing one also reads its setting, so the two cannot disagree.

use super::address::is_fact;
use crate::presentation::format::trimmed;
use serde::Serialize;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

/// As they stand in the page's address.
pub type Settings = BTreeMap<String, String>;

/// A slider, a choice or a switch.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Control {
    /// Its field in the address.
    pub key: String,
    /// Its name.
    pub label: String,
    /// What it assumes.
    pub note: String,
    /// The heading that it stands under; empty for the first controls.
    pub group: &'static str,
    /// Its kind, and its state.
    #[serde(flatten)]
    pub input: Input,
}

/// How a control is set.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Input {
    /// A number, in the reader's unit.
    Slider {
        /// Where it stands.
        value: f64,
        /// Its left end.
        min: f64,
        /// Its right end.
        max: f64,
        /// Between positions.
        step: f64,
        /// Of all four.
        unit: String,
        /// From the setting's unit to that.
        factor: f64,
    },
    /// One of several.
    Choice {
        /// The chosen one's setting.
        value: String,
        /// Each one's setting and label.
        options: Vec<(String, String)>,
        /// Whether they are too many for buttons.
        is_list: bool,
    },
    /// Yes or no.
    Switch {
        /// Yes.
        is_on: bool,
    },
}

/// What may be typed beside a slider, in the setting's unit.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TypedRange {
    /// The lowest number.
    pub least: f64,
    /// The highest.
    pub most: f64,
    /// Whether it takes only whole numbers.
    pub is_whole: bool,
    /// The same in the reader's unit, as words that follow the control's name.
    pub rule: String,
}

/// All but `unit` and `step` are in the setting's unit.
pub struct Slider {
    /// Where it stands until it is moved.
    pub usual: f64,
    /// How far it slides.
    pub range: RangeInclusive<f64>,
    /// What may be typed.
    pub limits: RangeInclusive<f64>,
    /// The reader's unit, and the factor to it.
    pub unit: (String, f64),
    /// In the reader's unit; by default a round number that gives 100 to 250 positions.
    pub step: Option<f64>,
    /// Whether it takes only whole numbers.
    pub is_whole: bool,
}

impl Slider {
    /// The range is widened to hold the usual value.
    pub fn new(usual: f64, range: RangeInclusive<f64>, unit: &str, factor: f64) -> Self {
        let range = range.start().min(usual)..=range.end().max(usual);
        let unit = (unit.to_owned(), factor);
        Self { usual, limits: range.clone(), range, unit, step: None, is_whole: false }
    }

    /// Of whole numbers, such as years.
    pub fn whole(usual: i32, range: RangeInclusive<i32>, unit: &str) -> Self {
        let range = f64::from(*range.start())..=f64::from(*range.end());
        Self { step: Some(1.0), is_whole: true, ..Self::new(usual.into(), range, unit, 1.0) }
    }

    /// Of a share, shown as a percentage.
    pub fn percent(usual: f64, range: RangeInclusive<f64>) -> Self {
        Self { step: Some(1.0), ..Self::new(usual, range, "%", 100.0) }
    }
}

/// To this many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// With up to four significant digits, and no zeros after the last.
pub fn plain(value: f64) -> String {
    trimmed(value, 4)
}

fn round_step(span: f64) -> f64 {
    let power = libm::pow(10.0, libm::log10(span / 250.0).floor());
    let steps = [1.0, 2.0, 5.0].map(|multiple| multiple * power);
    rounded(steps.into_iter().find(|step| span / step <= 250.0).unwrap_or(10.0 * power), 1)
}

/// Controls as they are described, with what their settings come to.
pub struct Panel<'a> {
    given: Cow<'a, Settings>,
    /// Stands before the key of each control that is added next, unless that is a fact's.
    pub(crate) prefix: &'static str,
    /// The keys of all the controls so far.
    keys: BTreeSet<String>,
    /// The heading of the controls that are added next.
    pub group: &'static str,
    /// In order.
    pub controls: Vec<Control>,
    /// The settings that were followed, and are not the usual ones.
    pub changes: Settings,
    /// Those that were passed over, in words for the page.
    pub complaints: Vec<String>,
    /// The same, for a command, which stops at them.
    pub(crate) faults: Vec<String>,
    /// Of each slider, by its key.
    pub(crate) typed_ranges: BTreeMap<String, TypedRange>,
}

impl<'a> Panel<'a> {
    /// With no controls yet.
    pub fn new(given: &'a Settings) -> Self {
        Self::reading(Cow::Borrowed(given))
    }

    pub(crate) fn owning(given: Settings) -> Self {
        Self::reading(Cow::Owned(given))
    }

    fn reading(given: Cow<'a, Settings>) -> Self {
        let (keys, controls, changes, complaints, faults, typed_ranges) = Default::default();
        Self {
            given,
            prefix: "",
            keys,
            group: "",
            controls,
            changes,
            complaints,
            faults,
            typed_ranges,
        }
    }

    /// Whether any control so far has this key.
    pub(crate) fn has_read(&self, key: &str) -> bool {
        self.keys.contains(key)
    }

    /// Puts the controls that have no heading first, for a form that needs others' values before them.
    pub(crate) fn lead_with_main_controls(&mut self) {
        self.controls.sort_by_key(|control| !control.group.is_empty());
    }

    fn key(&self, key: &str) -> String {
        if is_fact(key) { key.to_owned() } else { format!("{}{key}", self.prefix) }
    }

    /// Whether a setting is given.
    pub fn has(&self, key: &str) -> bool {
        self.given.contains_key(key)
    }

    /// The setting, if it is given, understood and not the usual one. `rule` says what it must be.
    fn read<T: PartialEq>(
        &mut self,
        [key, label, rule]: [&str; 3],
        usual: T,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let key = self.key(key);
        let text = self.given.get(&key)?.clone();
        let Some(value) = parse(&text) else {
            self.complain(label, rule);
            return None;
        };
        let value = Some(value).filter(|value| *value != usual)?;
        self.changes.insert(key, text);
        Some(value)
    }

    fn add(&mut self, key: &str, label: &str, note: &str, input: Input) {
        let (key, [label, note]) = (self.key(key), [label, note].map(str::to_owned));
        self.keys.insert(key.clone());
        self.controls.push(Control { key, label, note, group: self.group, input });
    }

    /// `None` while it is at its usual value.
    pub fn slider(&mut self, key: &str, label: &str, note: &str, slider: Slider) -> Option<f64> {
        let Slider { usual, range, limits, unit: (unit, factor), step, is_whole } = slider;
        let [least, most] = [limits.start(), limits.end()]
            .map(|end| if is_whole { end.to_string() } else { plain(end * factor) });
        let kind = if is_whole { "whole number" } else { "number" };
        let rule = format!("must be a {kind} from {least} to {most} {unit}");
        // A limit that is shown in another unit comes back a little off.
        let slack = if is_whole { 0.0 } else { 1e-4 * limits.start().abs() };
        let moved = self.read([key, label, rule.trim_end()], usual, |text| {
            let value =
                text.parse::<f64>().ok().filter(|value| !is_whole || value.fract() == 0.0)?;
            let is_least = (value - limits.start()).abs() <= slack;
            if is_least { Some(*limits.start()) } else { limits.contains(&value).then_some(value) }
        });
        let (least, most, rule) = (limits.start() - slack, *limits.end(), rule.trim_end().into());
        self.typed_ranges.insert(self.key(key), TypedRange { least, most, is_whole, rule });
        let [value, low, high] =
            [moved.unwrap_or(usual), *range.start(), *range.end()].map(|value| value * factor);
        let step = step.unwrap_or_else(|| round_step((high - low).max(1e-12)));
        let on_grid = |steps: f64| rounded(steps * step, 10);
        let (min, max) =
            (on_grid((low / step - 1e-4).ceil()), on_grid((high / step + 1e-9).floor()));
        let value = rounded(value, if moved.is_some() || is_whole { 6 } else { 4 });
        self.add(key, label, note, Input::Slider { value, min, max, step, unit, factor });
        moved
    }

    /// The position of the chosen option; the first is the usual one.
    pub fn choice(
        &mut self,
        key: &str,
        label: &str,
        note: &str,
        options: Vec<(String, String)>,
        is_list: bool,
    ) -> usize {
        self.choose([key, label, note], options, (is_list, 0))
    }

    /// The position of the chosen one of a few options, each with its setting and its label.
    pub(crate) fn buttons(
        &mut self,
        control: [&str; 3],
        options: &[(&str, &str)],
        usual: usize,
    ) -> usize {
        let options =
            options.iter().map(|&(setting, label)| (setting.to_owned(), label.to_owned()));
        self.choose(control, options.collect(), (false, usual))
    }

    fn choose(
        &mut self,
        control: [&str; 3],
        options: Vec<(String, String)>,
        (is_list, usual): (bool, usize),
    ) -> usize {
        let [key, label, note] = control;
        let position = |text: &str| options.iter().position(|(setting, _)| setting == text);
        let rule = format!(
            "has no option “{}”",
            self.given.get(&self.key(key)).map_or("", String::as_str)
        );
        let chosen = self.read([key, label, &rule], usual, position).unwrap_or(usual);
        let value = options.get(chosen).map_or(String::new(), |(setting, _)| setting.clone());
        self.add(key, label, note, Input::Choice { value, options, is_list });
        chosen
    }

    /// Whether it is on.
    pub fn switch(&mut self, key: &str, label: &str, note: &str, usual: bool) -> bool {
        let parse = |text: &str| ["yes", "no"].contains(&text).then_some(text == "yes");
        let is_on = self.read([key, label, "must be yes or no"], usual, parse).unwrap_or(usual);
        self.add(key, label, note, Input::Switch { is_on });
        is_on
    }

    /// Notes a setting that is passed over.
    pub(crate) fn complain(&mut self, label: &str, cause: &str) {
        self.faults.push(format!("“{label}” {cause}"));
        self.complaints.push(format!("“{label}” {cause}, so its usual setting is shown."));
    }
}
