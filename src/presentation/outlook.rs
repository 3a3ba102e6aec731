//! What a forecast comes to, in the words of a headline.

use super::format::{chance, odds};
use super::vocabulary::{capitalized, period};
use crate::advice::Evidence;
use crate::assessment::Years;
use crate::study::{Forecast, Overfishing, SMALL_CHANCE, Target};

/// Something said in a sentence, and in a table's cell under a heading that names its subject.
pub struct Told {
    pub full: String,
    pub brief: String,
}

/// Whether and when overfishing ends, from the start year on.
pub fn overfishing(forecast: &Forecast, target: Target) -> Told {
    let start = target.start_year;
    let (verb, brief) = match forecast.overfishing(start) {
        None => ("is ", "not yet known".to_owned()),
        Some(Overfishing::RuledOut) => ("is ", "ruled out only by assumption".to_owned()),
        Some(Overfishing::Even) => ("is ", "as likely as not".to_owned()),
        Some(Overfishing::Unlikely { had_been, highest }) => {
            match (had_been, highest < 2.0 * SMALL_CHANCE) {
                (true, true) => ("", format!("ends in {start}")),
                (false, true) => ("is ", "very unlikely".to_owned()),
                (true, false) => {
                    ("", format!("likely ends in {start} (risk up to {})", chance(highest)))
                }
                (false, false) => ("is ", format!("unlikely (risk up to {})", chance(highest))),
            }
        }
        Some(Overfishing::During(Years { first, last })) if first == start => {
            ("", format!("goes on through {last}"))
        }
        Some(Overfishing::During(years)) => ("is ", format!("likely in {}", period(years))),
        Some(Overfishing::From(year)) if year == start => ("", "does not end".to_owned()),
        Some(Overfishing::From(year)) => ("is ", format!("likely from {year} on")),
    };
    Told { full: format!("overfishing {verb}{brief}"), brief }
}

/// As "an even chance of being rebuilt by 2040". A stock that starts at its target is not rebuilt.
pub fn rebuilding(forecast: &Forecast, target: Target) -> Option<String> {
    let (reached, year) = (forecast.chance_in(target.year)?, target.year);
    let odds = if chance(reached) == chance(0.5) { odds(0.5) } else { odds(reached) };
    Some(match forecast.stock.values[0] < 1.0 {
        true => format!("{odds} of being rebuilt by {year}"),
        false => format!("{odds} of being at its target in {year}"),
    })
}

/// As "a 36% chance of collapse"; `None` where that is small.
pub fn collapse(forecast: &Forecast) -> Option<String> {
    (forecast.p_collapse >= SMALL_CHANCE)
        .then(|| format!("{} of collapse", odds(forecast.p_collapse)))
}

/// A headline's parts as sentences, with what must qualify any of them.
pub fn qualified(forecast: &Forecast, parts: impl IntoIterator<Item = String>) -> String {
    let disagrees = forecast.evidence.as_ref().is_some_and(Evidence::disagrees);
    let doubt = disagrees.then(|| "the new index values disagree with the assessment".to_owned());
    let sentences =
        parts.into_iter().chain(doubt).enumerate().map(|(position, part)| match position {
            0 if forecast.is_draft() => format!("First estimate: {part}"),
            _ => capitalized(&part),
        });
    Vec::from_iter(sentences).join(". ")
}

/// Overfishing, rebuilding on time, and collapse unless that is unlikely.
pub fn headline(forecast: &Forecast, target: Target) -> String {
    let chances = rebuilding(forecast, target).into_iter().chain(collapse(forecast));
    let chances = chances.reduce(|first, second| format!("{first}, and {second}"));
    qualified(forecast, std::iter::once(overfishing(forecast, target).full).chain(chances))
}

/// When the chance that is wanted comes, and stays.
pub fn timing(forecast: &Forecast, target: Target) -> String {
    let (wanted, last) = (capitalized(&odds(target.chance)), forecast.last_year());
    let is_just_short = forecast
        .chance_in(target.year)
        .is_some_and(|reached| reached < target.chance && chance(reached) == chance(target.chance));
    let short = if is_just_short {
        format!(" In {} it falls just short.", target.year)
    } else {
        String::new()
    };
    match forecast.rebuilt_by(target.chance) {
        Some(year) if year == forecast.year[0] => {
            format!("{wanted} of being at the target holds in every year.")
        }
        Some(year) => format!("{wanted} of being at the target comes in {year}.{short}"),
        None => format!("{wanted} of being at the target does not come to stay by {last}.{short}"),
    }
}

/// What follows an option's name while it rests on the fit alone.
pub fn standing(forecast: &Forecast) -> &'static str {
    if forecast.is_draft() { " (a first estimate, without refits)" } else { "" }
}
