//! A report's own figures, beside ours.

use super::chapter::Chapter;
use super::format::{Format, chance, significant};
use super::stock_view::StockView;
use super::table::{Cell, Table};
use super::vocabulary::{Vocabulary, in_sentence, symbol};
use crate::assessment::Published;
use crate::study::Forecast;

const HEADER: [&str; 5] = ["Quantity", "Published", "Otolith", "Difference", "In the report"];
/// Before a quantity, it means the middle one of the refits or the projections, and not the base run.
const MEDIAN: &str = "median_";
/// A projection this far from its report's, as a share or in chance, is said to differ.
const NOTABLE_GAP: f64 = 0.1;

/// What a quantity is called, with its unit, and the factor to that unit.
fn described(quantity: &str, words: &Vocabulary) -> (String, f64) {
    let (name, unit, factor) = named(quantity.trim_start_matches(MEDIAN), words);
    let median = if quantity.starts_with(MEDIAN) { ", median" } else { "" };
    let unit = unit.map_or(String::new(), |unit| format!(" ({unit})"));
    (format!("{name}{median}{unit}"), factor)
}

fn named(quantity: &str, words: &Vocabulary) -> (&'static str, Option<String>, f64) {
    let (ssb, landings) =
        ((&*words.ssb.unit, words.ssb.factor), (&*words.landings.unit, words.landings.factor));
    let limit = format!("{}, per year", symbol("F", words.point));
    let (name, (unit, factor)) = match quantity {
        "f_reference" => ("Fishing pressure limit", (&*limit, 1.0)),
        "ssb_reference" => ("Spawning stock target", ssb),
        "yield_reference" => ("Long-run landings at the limit", landings),
        "msst" => ("Overfished below", ssb),
        "ssb_ratio" => ("Spawning stock", ("times the target", 1.0)),
        "msst_ratio" => ("Spawning stock", ("times the overfished line", 1.0)),
        "f_ratio" => ("Fishing pressure", ("times the limit", 1.0)),
        "ssb" => ("Spawning stock", ssb),
        "f" => ("Fishing pressure", ("per year", 1.0)),
        "landings" => ("Landings", landings),
        "discards" => ("Dead discards", landings),
        "p_overfished" => return ("Chance overfished", None, 1.0),
        "p_overfishing" => return ("Chance of overfishing", None, 1.0),
        _ => return ("Chance rebuilt", None, 1.0),
    };
    (name, Some(unit.to_owned()), factor)
}

fn signed(share: f64) -> String {
    let sign = if share < 0.0 { "−" } else { "+" };
    let sign = if (1000.0 * share).round() == 0.0 { "" } else { sign };
    format!("{sign}{:.1}", 100.0 * share.abs())
}

fn row(figure: &Published, ours: f64, words: &Vocabulary) -> Vec<Cell> {
    let ((name, factor), theirs) = (described(figure.quantity, words), figure.value);
    let numbers = if figure.quantity.starts_with("p_") {
        let gap = Cell::Number(ours - theirs, Format::With(|gap| signed(gap) + " points"));
        [Cell::chance(theirs), Cell::chance(ours), gap]
    } else {
        // With no digit that the report did not print.
        let digits = theirs.to_string().replace(|c: char| !c.is_ascii_digit(), "");
        let digits = digits.trim_start_matches('0').len().clamp(1, 3) as i32;
        let gap = Cell::Number(ours / theirs - 1.0, Format::With(|gap| signed(gap) + "%"));
        let gap = (theirs > 0.0).then_some(gap).into();
        [Cell::significant(theirs * factor, digits), Cell::significant(ours * factor, 3), gap]
    };
    let name = figure.year.map_or(name.clone(), |year| format!("{year}: {name}"));
    [&[name.into()], &numbers[..], &[figure.source.clone().into()]].concat()
}

fn chapter(view: &StockView, about: &str, caption: &str, rows: Vec<Vec<Cell>>) -> Option<Chapter> {
    let changed = " Otolith's have your changes, and so are meant to differ.";
    let changed = if view.changes.is_some() { changed } else { "" };
    (!rows.is_empty()).then(|| Chapter {
        paragraphs: vec![format!("The published figures are the official ones.{changed}{about}")],
        tables: vec![Table::new(caption, HEADER, rows)],
        ..Chapter::new("published", "Beside the published figures")
    })
}

pub fn of_status(published: &[Published], view: &StockView) -> Option<Chapter> {
    let ((results, words), ensemble) = (view.catch_age()?, view.estimates.firm_ensemble());
    let status = results.status.as_ref()?;
    let of_base = published.iter().filter(|figure| figure.run.is_none() && figure.year.is_none());
    let rows = of_base.filter_map(|figure| {
        let ours = match figure.quantity {
            "ssb_ratio" => status.ssb_ratio,
            "msst_ratio" => status.msst_ratio,
            "f_ratio" => status.f_ratio,
            "p_overfished" => ensemble?.status.p_overfished,
            "p_overfishing" => ensemble?.status.p_overfishing,
            "median_ssb_ratio" => ensemble?.status.ssb_ratio.median,
            "median_f_ratio" => ensemble?.status.f_ratio.median,
            key => match key.strip_prefix(MEDIAN) {
                Some(key) => ensemble?.benchmarks.get(key)?.median,
                None => *results.benchmarks.get(key)?,
            },
        };
        Some(row(figure, ours, &words))
    });
    let about = " The report does not print its age and length samples, so stand-ins were made that lead to \
                 its base run. Agreement with that is therefore built in, and is no check on either.";
    let about = if words.has_stand_ins && view.changes.is_none() { about } else { "" };
    chapter(view, about, "The report's figures and this fit's", rows.collect())
}

/// Each of the report's figures for this forecast, with ours. A draft has no medians to compare.
fn paired<'a>(all: &'a [Published], forecast: &Forecast) -> Vec<(&'a Published, f64)> {
    let of_run = all.iter().filter(|figure| figure.run.as_ref() == Some(&forecast.name));
    let pairs = of_run.filter_map(|figure| {
        let projection = forecast.catch_age()?;
        let index = projection.year.iter().position(|&year| Some(year) == figure.year)?;
        let yearly = match figure.quantity.strip_prefix(MEDIAN) {
            Some(key) => projection.median.get(key).filter(|_| !forecast.is_draft())?,
            None if figure.quantity == "p_rebuilt" => &projection.p_rebuilt,
            None => projection.base.get(figure.quantity)?,
        };
        Some((figure, yearly[index]))
    });
    pairs.collect()
}

pub fn of_forecast(all: &[Published], forecast: &Forecast, view: &StockView) -> Option<Chapter> {
    let (_, words) = view.catch_age()?;
    let rows = paired(all, forecast).into_iter().map(|(figure, ours)| row(figure, ours, &words));
    let about = " The medians and chances are of the random projections. The rest are of the base \
                 projection, which has no random recruitment.";
    chapter(view, about, "The report's projection and this one", rows.collect())
}

/// The widest gap in landings, in spawning stock and in the chance of being rebuilt, where those
/// are notable. A changed stock is meant to differ, and a draft is not yet the answer.
pub fn departure(all: &[Published], forecast: &Forecast, view: &StockView) -> Option<String> {
    let (_, words) = view.catch_age().filter(|_| view.changes.is_none() && !forecast.is_draft())?;
    let pairs = paired(all, forecast);
    let gap = |&&(figure, ours): &&(&Published, f64)| match figure.quantity {
        "p_rebuilt" => (ours - figure.value).abs(),
        _ if figure.value > 0.0 => (ours / figure.value - 1.0).abs(),
        _ => 0.0,
    };
    let gaps = ["landings", "ssb", "p_rebuilt"].into_iter().filter_map(|quantity| {
        // The answer is told in medians, so the base projection counts only where there are none.
        let of_kind = |wanted: String| pairs.iter().filter(move |pair| pair.0.quantity == wanted);
        let widest = |wanted| of_kind(wanted).max_by(|a, b| gap(a).total_cmp(&gap(b)));
        let widest = widest(format!("{MEDIAN}{quantity}")).or_else(|| widest(quantity.to_owned()));
        let &(figure, ours) = widest.filter(|pair| gap(pair) > NOTABLE_GAP)?;
        let (name, unit, factor) = named(quantity, &words);
        let [ours, theirs] = [ours, figure.value].map(|value| match unit {
            Some(_) => significant(value * factor, 3),
            None => chance(value),
        });
        let unit = unit.map_or(String::new(), |unit| format!(" {}", in_sentence(&unit)));
        let median = if figure.quantity.starts_with(MEDIAN) { "a median of " } else { "" };
        Some(format!(
            " {name} in {}: {median}{ours}{unit} here, and {theirs} in the report.",
            figure.year?
        ))
    });
    let gaps = Some(String::from_iter(gaps)).filter(|gaps| !gaps.is_empty())?;
    Some(format!("This differs from the report's own projection, which is the official one.{gaps}"))
}
