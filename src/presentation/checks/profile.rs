//! The likelihood profiles' chapter.

use super::wording::{Wording, failures, listed};
use crate::assessment::DataKind;
use crate::chart::{Axis, Curve, Figure, Layer, Tone};
use crate::diagnostics::{Attempt, INTERVAL_RISE, Profile, ProfileFinding};
use crate::presentation::{Cell, Chapter, Table, vocabulary::capitalized};

pub fn chapter(wording: &Wording, profiles: &[Profile], refused: &[String]) -> Chapter {
    let about = "One quantity is held at each of a series of values, and everything else is \
        fitted again. The curves show how much worse each kind of data is then fitted, and so \
        which data decide the value and whether they agree.";
    let rule = format!(
        "A rise of {INTERVAL_RISE} in the objective bounds a 95% interval (the likelihood-ratio test). \
         It calls for care if an estimate has no such bounds, if an assumed value lies outside them, \
         or if one kind of data would gain that much at another value. It fails if a point beats the \
         base fit's own estimate."
    );
    let mut chapter = wording.chapter("Likelihood profiles", about, rule, || match profiles {
        [] => "Nothing was profiled.".to_owned(),
        _ => profiles.iter().map(|one| finding(wording, one)).collect::<Vec<_>>().join(" "),
    });
    chapter.warnings = refused.iter().map(|cause| format!("Not profiled: {cause}.")).collect();
    for (profile, number) in profiles.iter().zip(1..) {
        let lost = failures("point", profile.points.iter().map(|point| point.attempt));
        chapter.warnings.extend(lost.iter().map(|lost| format!("For {}, {lost}", name(profile))));
        chapter.tables.extend((profile.runs.finished > 0).then(|| table(wording, profile)));
        if profile.runs.converged() > 1 {
            chapter.figures.extend(figures(wording, profile, number));
        }
    }
    chapter
}

fn name<'a>(profile: &Profile<'a>) -> &'a str {
    match profile.quantity {
        "recruitment.log_r0" => "the stock's scale (log R0)",
        "recruitment.steepness" => "steepness",
        "natural_mortality" => "natural mortality (per year)",
        "initial_f" => "the initial F (per year)",
        other => other,
    }
}

/// With enough digits to tell the points apart.
fn shown(profile: &Profile, value: f64) -> Cell {
    let values = || profile.points.iter().filter_map(|point| point.value);
    let span = values().fold(value, f64::max) - values().fold(value, f64::min);
    let decimals = (-libm::log10(span / 30.0)).ceil();
    match decimals.is_finite() {
        true => Cell::decimals(value, decimals.clamp(0.0, 9.0) as usize),
        false => Cell::significant(value, 4),
    }
}

fn kind_name(kind: Option<DataKind>) -> &'static str {
    match kind {
        Some(DataKind::Index) => "Indices",
        Some(DataKind::Ages) => "Ages",
        Some(DataKind::Lengths) => "Lengths",
        Some(DataKind::Removals) => "Removals",
        None => "Priors and penalties",
    }
}

fn kinds(profile: &Profile) -> Vec<Curve> {
    profile.by_kind().into_iter().map(|(kind, rises)| (kind_name(kind).to_owned(), rises)).collect()
}

fn finding(wording: &Wording, profile: &Profile) -> String {
    let (subject, at) = (name(profile), |value| shown(profile, value));
    let (refuted_by, conflicts) = match profile.finding(wording.base) {
        ProfileFinding::Interval { refuted_by, conflicts } => (refuted_by, conflicts),
        ProfileFinding::BetterFit(value, gain) => {
            let better = format!("{subject} at {} fits {gain:.2} units better", at(value));
            return format!("The base fit is not the best: {better}.");
        }
        ProfileFinding::TooFewPoints => {
            return format!("Too few points were fitted for {subject}.");
        }
    };
    let unlimited = |side| format!("with no {side} limit in this range");
    let interval = match (profile.low.map(at), profile.high.map(at)) {
        (Some(low), Some(high)) => format!("put {subject} between {low} and {high}"),
        (Some(low), None) => format!("put {subject} above {low}, {}", unlimited("upper")),
        (None, Some(high)) => format!("put {subject} below {high}, {}", unlimited("lower")),
        (None, None) => format!("set no limit on {subject} in this range"),
    };
    let assumed = match (profile.base_value.filter(|_| !profile.is_estimated).map(at), refuted_by) {
        (Some(value), Some(gain)) => format!("; the assumed {value} fits {gain:.1} units worse"),
        (Some(value), None) => format!(", which allows the assumed {value}"),
        (None, Some(gain)) => format!("; the assumed values fit {gain:.1} units worse"),
        (None, None) => String::new(),
    };
    let pulls = listed(conflicts.iter().map(|&(kind, is_higher)| {
        let side = if is_higher { "higher" } else { "lower" };
        format!("the {} would have it {side}", kind_name(Some(kind)).to_lowercase())
    }));
    let conflict = if pulls.is_empty() { pulls } else { format!(" They disagree: {pulls}.") };
    format!("The data {interval}{assumed}.{conflict}")
}

fn table(wording: &Wording, profile: &Profile) -> Table {
    let mut curves = vec![("Total".to_owned(), profile.rises(|run| run.objective))];
    curves.extend(kinds(profile));
    let finished = profile.points.iter().filter(|point| !matches!(point.attempt, Attempt::Waiting));
    let rows = finished.map(|point| {
        let rises = curves.iter().map(|(_, curve)| {
            curve.iter().find(|at| Some(at.0) == point.value).map(|at| Cell::decimals(at.1, 2))
        });
        let value = point.value.map(|value| shown(profile, value));
        (std::iter::once(value).chain(rises).map(Cell::from).collect(), point.attempt)
    });
    let names = curves.iter().map(|(name, _)| name.as_str());
    let subject = capitalized(name(profile));
    let caption = format!("{subject}: each part of the objective, above its own lowest");
    wording.status_table(caption, &Vec::from_iter(["Value"].into_iter().chain(names)), rows)
}

fn figures(wording: &Wording, profile: &Profile, number: usize) -> [Figure; 2] {
    let series = profile.by_series().into_iter().take(Tone::SERIES);
    let series = series.map(|(term, rises)| (wording.series_name(term), rises)).collect();
    let (subject, total) = (capitalized(name(profile)), profile.rises(|run| run.objective));
    let parts = [
        ("kinds", "by kind of data", kinds(profile), Some(total)),
        ("series", "by the series that say most", series, None),
    ];
    parts.map(|(id, title, curves, total)| {
        let key = "Each curve is lowest where those data fit best. A steep one has much to say.";
        let mut figure =
            wording.figure(format!("profile-{number}-{id}"), format!("{subject}, {title}"), key);
        let all = || curves.iter().flat_map(|(_, curve)| curve).chain(total.iter().flatten());
        figure.x = Axis::spanning(&subject, all().map(|at| at.0).chain(profile.base_value));
        let heights = all().map(|at| at.1).chain([1.5 * INTERVAL_RISE]);
        figure.y = Axis::from_zero("Rise in the objective (negative log-likelihood)", heights);
        let lowest = curves.iter().filter_map(|(name, curve)| {
            Some(format!("{name}, {}", shown(profile, curve.iter().find(|at| at.1 == 0.0)?.0)))
        });
        let lowest = lowest.collect::<Vec<_>>().join("; ");
        figure.alternative = format!("The curves are lowest at: {lowest}.");
        let source = if profile.is_estimated { "Estimated" } else { "Assumed" };
        figure.layers.extend(profile.base_value.map(|at| Layer::upright(at, false, false, source)));
        if let Some(total) = &total {
            figure.layers.push(Layer::level(INTERVAL_RISE, false, "95% limit"));
            figure.add_entry("Total", total, Tone::Ink);
        }
        figure.add_lines(curves);
        figure.layers.extend(total.map(|points| Layer::Dashes { points, tone: Tone::Ink }));
        figure
    })
}
