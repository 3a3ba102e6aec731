//! The classes of an address's settings, and what those of version 1 mean today.

use super::assumptions::is_assumption;
use super::panel::Settings;
use crate::presentation::request::PAGE_FIELDS;

/// The text of an `updates.csv`, in place of the stock's own.
pub const SINCE: &str = "since";
/// What if's main choice.
pub const PLAN: &str = "plan";
/// Catch limits' main choice. Its other settings start with this and a dot.
pub const ABC: &str = "abc";
/// What if's main choice in version 1.
pub const RULE: &str = "rule";

fn is_under(key: &str, head: &str) -> bool {
    key.strip_prefix(head).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// Whether a field tells of the years since the assessment. It holds for every option alike.
pub fn is_fact(key: &str) -> bool {
    is_under(key, SINCE) || is_under(key, "season")
}

pub fn is_of_limits(key: &str) -> bool {
    is_under(key, ABC)
}

pub fn is_of_what_if(key: &str) -> bool {
    !(is_assumption(key) || is_fact(key) || is_of_limits(key) || PAGE_FIELDS.contains(&key))
}

/// Settings without a `plan` are of version 1, in which the rule was by default a catch limit, the
/// discards fell with the landings, and the last stated catch held until any start year. A view
/// with no settings at all opens as it does today, but a pin with none was today's catch.
pub fn in_todays_keys(given: &Settings, is_pin: bool, has_discards: bool) -> Settings {
    let mut settings = given.clone();
    let rule = settings.remove(RULE);
    if given.contains_key(PLAN) || !is_pin && !given.keys().any(|key| is_of_what_if(key)) {
        return settings;
    }
    let is_measure =
        |key: &String| ["size", "release", "discarded"].contains(&&**key) || is_under(key, "share");
    let plan = match rule.as_deref().unwrap_or("catch") {
        "closure" if has_discards && !given.contains_key("discarded") => "none",
        other => other,
    };
    let implied = [
        Some((PLAN, plan)),
        ["catch", "closure"].contains(&plan).then_some(("discards_go_on", "no")),
        (plan == "f" && given.keys().any(is_measure)).then_some(("all_deaths", "no")),
        Some(("gaps", "catch")),
    ];
    for (key, value) in implied.into_iter().flatten() {
        settings.entry(key.to_owned()).or_insert_with(|| value.to_owned());
    }
    settings
}
