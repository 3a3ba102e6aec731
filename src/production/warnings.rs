//! Reasons to doubt a production model's status, each with its cause.

use super::results::correlation;
use super::{Estimate, Index, Results, Size, Status, Stock};
use crate::assessment::Threshold;
use libm::log;

/// An index whose largest value is under this many times its least is flat.
const FLAT_RANGE: f64 = 1.15;
/// With fewer years, a pattern cannot be told from noise.
const FEWEST_FOR_PATTERN: usize = 8;
const FEWEST_FOR_CONFLICT: usize = 5;
/// A catch this many times the next largest is out of line.
const SPIKE: f64 = 10.0;
/// At this F, a year's catch is twice the mean biomass.
const EMPTYING_F: f64 = 2.0;
const LOW_CONTRAST: f64 = 0.1;
const MOST_NAMED: usize = 4;

/// `rivals` are the other optima that fit nearly as well, best first.
pub(super) fn add(stock: &Stock, rivals: impl Iterator<Item = Estimate>, results: &mut Results) {
    let (flat, lively): (Vec<_>, Vec<_>) = stock.used_indices().partition(|it| is_flat(stock, it));
    // An estimate of the biomass itself gives a scale, however flat it is.
    results.is_uninformative = lively.is_empty() && flat.iter().all(|index| index.q.estimate);
    let found = [
        ("a catch too large", excess_catch(stock, results)),
        ("no convergence", unconverged(results)),
        ("a flat index", flat_indices(&flat, results)),
        ("little contrast", low_contrast(results).filter(|_| flat.is_empty())),
        ("indices in conflict", conflict(results)),
        ("an estimate at a bound", at_bounds(results)),
        ("a rival fit", rival(results.status, rivals)),
        ("a low overfished line", Threshold::doubt(stock.msst)),
    ];
    (results.causes, results.warnings) =
        found.into_iter().filter_map(|(cause, warning)| Some((cause, warning?))).unzip();
}

/// The first few, and how many more there are.
pub fn listed(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    let more = items.split_off(items.len().min(MOST_NAMED)).len();
    items.extend((more > 0).then(|| format!("and {more} more")));
    items.join(separator)
}

fn unconverged(results: &Results) -> Option<String> {
    let cause = format!("the best of {} searches stopped short of an optimum", results.starts);
    let is_unexplained = !results.converged && results.shortfall_years.is_empty();
    is_unexplained.then(|| format!("The fit did not converge: {cause}."))
}

fn excess_catch(stock: &Stock, results: &Results) -> Option<String> {
    let mut ranked: Vec<(i32, f64)> = stock.years.iter().zip(stock.catch.iter().copied()).collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let ((year, largest), next) = (ranked[0], ranked.get(1).map_or(0.0, |second| second.1));
    let is_spike = next > 0.0 && largest > SPIKE * next;
    let bounded = if matches!(stock.size, Size::K(_)) { "K and MSY" } else { "MSY and F_MSY" };
    let advice = format!("Check the catch and its unit, and the bounds on {bounded}.");
    let emptied = stock.years.iter().zip(&results.series.f).filter(|(_, f)| **f > EMPTYING_F);
    let (years, times) = (listed(emptied.map(|(year, _)| year), ", "), largest / next);
    Some(match results.shortfall_years.first() {
        Some(&first) => format!(
            "The catch of {} is larger than any stock within the bounds could supply, so the \
             model's stock is fished out and its status means nothing. {advice}",
            if is_spike { year } else { first }
        ),
        None if is_spike => format!(
            "The catch of {year} is {times:.0} times that of any other year, and larger than a \
             stock that suits the other years could supply. That one catch sets the size of the \
             stock. Check it and its unit."
        ),
        None if years.is_empty() => return None,
        None => format!(
            "The catch of {years} is about as large as the stock could supply (F is above \
             {EMPTYING_F}), so it forces the size of the stock. {advice}"
        ),
    })
}

/// Whether an index hardly moves, or moves with neither a trend nor any likeness between
/// neighbouring years.
fn is_flat(stock: &Stock, index: &Index) -> bool {
    let (years, logs): (Vec<f64>, Vec<f64>) =
        index.used(stock.years).map(|each| (f64::from(each.year), log(each.value))).unzip();
    let range = logs.iter().copied().fold(f64::MIN, f64::max)
        - logs.iter().copied().fold(f64::MAX, f64::min);
    // Each correlation is about normal when there is only noise.
    let noise = 1.0 / (logs.len() as f64 - 1.0).sqrt();
    let is_noise = || {
        correlation(&years, &logs).abs() < 2.0 * noise
            && correlation(&logs[1..], &logs[..logs.len() - 1]) < noise
    };
    logs.len() > 2 && range < log(FLAT_RANGE) || logs.len() >= FEWEST_FOR_PATTERN && is_noise()
}

fn flat_indices(flat: &[&Index], results: &Results) -> Option<String> {
    let names = listed(flat.iter().map(|index| format!("“{}”", index.name)), ", ");
    let subject = match flat.len() {
        0 => return None,
        1 => format!("The index {names} is flat, with no clear rise or fall"),
        _ => format!("The indices {names} are flat, with no clear rise or fall"),
    };
    Some(match results.is_uninformative {
        true => format!(
            "{subject}. That suits a huge stock that fishing has not touched as well as a small \
             one in balance, so the status cannot be told from these data."
        ),
        false => format!("{subject}, which says little of how the stock answers to fishing."),
    })
}

fn low_contrast(results: &Results) -> Option<String> {
    (results.contrast < LOW_CONTRAST).then_some(format!(
        "The fitted biomass is nearly flat: it varies by {:.0}% of K. Without a fall and a \
         recovery, the data say little of the stock's size or productivity.",
        100.0 * results.contrast
    ))
}

/// ASPIC's test: any negative correlation.
fn conflict(results: &Results) -> Option<String> {
    let mut opposed = Vec::from_iter(&results.correlations);
    opposed.retain(|pair| pair.r <= -0.005 && pair.years >= FEWEST_FOR_CONFLICT);
    opposed.sort_by(|a, b| a.r.total_cmp(&b.r));
    let pairs = opposed.iter().map(|pair| {
        format!("“{}” and “{}” (correlation {:.2})", pair.between[0], pair.between[1], pair.r)
    });
    (!opposed.is_empty()).then_some(format!(
        "Some indices contradict each other, one rising as the other falls: {}. They cannot \
         all follow the stock, and the status is a compromise that depends on their weights.",
        listed(pairs, "; ")
    ))
}

fn at_bounds(results: &Results) -> Option<String> {
    (!results.at_bound.is_empty()).then_some(format!(
        "The estimate of {} is at its bound, so the bound sets the benchmarks and not the data.",
        results.at_bound.join(" and of ")
    ))
}

fn rival(best: Status, rivals: impl Iterator<Item = Estimate>) -> Option<String> {
    let is_far = |a: f64, b: f64| a.max(b) > 1.25 * a.min(b);
    let mut ratios = rivals.map(|rival| (rival.b_ratio(), rival.f_ratio()));
    let (b, f) = ratios.find(|&(b, f)| is_far(b, best.b_ratio) || is_far(f, best.f_ratio))?;
    Some(format!(
        "A different stock fits the data nearly as well, with biomass at {b:.2} times its target \
         and fishing pressure at {f:.2} times its limit. The data cannot choose between the two."
    ))
}
