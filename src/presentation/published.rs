//! A report's own figures, beside ours.

use super::chapter::Chapter;
use super::format::Format;
use super::stock_view::StockView;
use super::table::{Cell, Table};
use super::vocabulary::{Vocabulary, symbol};
use crate::assessment::Published;
use crate::study::Forecast;

const HEADER: [&str; 5] = ["Quantity", "Published", "Otolith", "Difference", "In the report"];

/// What a quantity is called, with its unit, and the factor to that unit.
fn described(quantity: &str, words: &Vocabulary) -> (String, f64) {
    let (ssb, landings) =
        ((&*words.ssb.unit, words.ssb.factor), (&*words.landings.unit, words.landings.factor));
    let limit = format!("{}, per year", symbol("F", words.point));
    let (name, (unit, factor)) = match quantity {
        "f_reference" => ("Fishing pressure limit", (&*limit, 1.0)),
        "ssb_reference" => ("Spawning stock target", ssb),
        "yield_reference" => ("Landings at the limit", landings),
        "msst" => ("Overfished below", ssb),
        "ssb_ratio" => ("Spawning stock", ("times the target", 1.0)),
        "msst_ratio" => ("Spawning stock", ("times the overfished line", 1.0)),
        "f_ratio" => ("Fishing pressure", ("times the limit", 1.0)),
        "ssb" => ("Spawning stock", ssb),
        "f" => ("Fishing pressure", ("per year", 1.0)),
        "landings" => ("Landings", landings),
        "discards" => ("Dead discards", landings),
        "p_overfished" => return ("Chance overfished".to_owned(), 1.0),
        "p_overfishing" => return ("Chance of overfishing".to_owned(), 1.0),
        _ => return ("Chance rebuilt".to_owned(), 1.0),
    };
    (format!("{name} ({unit})"), factor)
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
            key => *results.benchmarks.get(key)?,
        };
        Some(row(figure, ours, &words))
    });
    let about = " The report does not print its age and length samples, so stand-ins were made that lead to \
                 its estimates. Agreement with those is therefore built in, and is no check on either.";
    let about = if words.has_stand_ins && view.changes.is_none() { about } else { "" };
    chapter(view, about, "The report's base run and this fit", rows.collect())
}

pub fn of_forecast(all: &[Published], forecast: &Forecast, view: &StockView) -> Option<Chapter> {
    let (projection, (_, words)) = (forecast.catch_age()?, view.catch_age()?);
    let of_run = all.iter().filter(|figure| figure.run.as_ref() == Some(&forecast.name));
    let rows = of_run.filter_map(|figure| {
        let index = projection.year.iter().position(|&year| Some(year) == figure.year)?;
        let yearly = match figure.quantity {
            "p_rebuilt" => &projection.p_rebuilt,
            key => projection.base.get(key)?,
        };
        Some(row(figure, yearly[index], &words))
    });
    let about = " Apart from the chances, both are of the base projection, which has no random recruitment.";
    chapter(view, about, "The report's projection and this one", rows.collect())
}
