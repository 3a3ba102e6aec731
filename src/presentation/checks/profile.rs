//! The likelihood profiles' chapter.

use super::teller::{Teller, failures, judged, level, listed};
use crate::chart::{Axis, Direction, Figure, Layer, Point, Tone};
use crate::diagnostics::{Attempt, Check, INTERVAL_RISE, Profile, Run, SAME_OBJECTIVE, Tally};
use crate::presentation::vocabulary::capitalized;
use crate::presentation::{Chapter, Grade, Table, significant};

/// The kinds of data, by the start of their components' names.
const DATA: [(&str, &str); 4] = [
    ("index.", "Indices"),
    ("age_composition.", "Ages"),
    ("length_composition.", "Lengths"),
    ("removals.", "Removals"),
];
const REST: &str = "Priors and penalties";
const FEWEST_POINTS: usize = 3;

/// A part of the objective, above its own lowest.
type Curve = (String, Vec<Point>);

pub fn chapter(teller: &Teller, profiles: &[Profile], refused: &[String]) -> Chapter {
    let runs =
        profiles.iter().map(|profile| profile.runs).fold(Tally::default(), |sum, one| Tally {
            planned: sum.planned + one.planned,
            finished: sum.finished + one.finished,
            failed: sum.failed + one.failed,
        });
    let rule = format!(
        "A rise of {INTERVAL_RISE} in the objective bounds a 95% interval (the likelihood-ratio test). \
         It calls for care if an estimate has no such bounds, if an assumed value lies outside them, \
         or if one kind of data would gain that much at another value. It fails if a point beats the \
         base fit's own estimate."
    );
    let mut chapter = judged((Check::Profile, "Likelihood profiles"), (runs, 0.8), rule, || {
        let (grades, findings): (Vec<_>, Vec<_>) =
            profiles.iter().map(|one| judge(teller, one)).unzip();
        let worst =
            [Grade::Failed, Grade::Caution, Grade::Passed].into_iter().find(|g| grades.contains(g));
        let finding = if findings.is_empty() {
            "Nothing was profiled.".to_owned()
        } else {
            findings.join(" ")
        };
        (worst.unwrap_or(Grade::Open), finding)
    });
    chapter.paragraphs.push(
        "One quantity is held at each of a series of values, and everything else is fitted again. \
         The curves show how much worse each kind of data is then fitted, and so which data decide \
         the value and whether they agree."
            .to_owned(),
    );
    chapter.warnings = refused.iter().map(|cause| format!("Not profiled: {cause}.")).collect();
    for (profile, number) in profiles.iter().zip(1..) {
        let lost = failures("point", profile.points.iter().map(|point| point.attempt));
        chapter.warnings.extend(lost.iter().map(|lost| format!("For {}, {lost}", name(profile))));
        if profile.runs.finished > 0 {
            chapter.tables.push(table(teller, profile));
        }
        if profile.runs.converged() > 1 {
            chapter.figures.extend(figures(teller, profile, number));
        }
    }
    chapter
}

fn name(profile: &Profile) -> String {
    match profile.quantity {
        "recruitment.log_r0" => "the stock's scale (log R0)",
        "recruitment.steepness" => "steepness",
        "natural_mortality" => "natural mortality (per year)",
        "initial_f" => "the initial F (per year)",
        other => other,
    }
    .to_owned()
}

/// With enough digits to tell the points apart.
fn shown(profile: &Profile, value: f64) -> String {
    let values = || profile.points.iter().filter_map(|point| point.value);
    let span = values().fold(value, f64::max) - values().fold(value, f64::min);
    let decimals = (-libm::log10(span / 30.0)).ceil();
    if decimals.is_finite() {
        format!("{value:.*}", decimals.clamp(0.0, 9.0) as usize)
    } else {
        significant(value, 4)
    }
}

fn sum_of(run: &Run, is_wanted: impl Fn(&str) -> bool) -> f64 {
    run.likelihood.iter().filter(|(name, _)| is_wanted(name)).map(|(_, value)| value).sum()
}

/// Each kind of data that the stock has, and then all the rest of the objective.
fn kinds(teller: &Teller, profile: &Profile) -> Vec<Curve> {
    let has = |start: &str| teller.base.likelihood.keys().any(|name| name.starts_with(start));
    let data = DATA.into_iter().filter(|(start, _)| has(start)).map(|(start, kind)| {
        (kind.to_owned(), profile.rises(|run| sum_of(run, |name| name.starts_with(start))))
    });
    let is_rest = |name: &str| DATA.iter().all(|(start, _)| !name.starts_with(start));
    data.chain([(REST.to_owned(), profile.rises(|run| sum_of(run, is_rest)))]).collect()
}

fn judge(teller: &Teller, profile: &Profile) -> (Grade, String) {
    let (subject, at) = (name(profile), |value| shown(profile, value));
    let Some(best) = profile.best.filter(|_| profile.runs.converged() >= FEWEST_POINTS) else {
        return (Grade::Open, format!("Too few points were fitted for {subject}."));
    };
    let lowest = profile.converged().map(|(_, run)| run.objective).fold(f64::INFINITY, f64::min);
    let gain = teller.base.objective - lowest;
    if profile.is_estimated && gain > SAME_OBJECTIVE {
        let finding = format!(
            "The base fit is not the best: {subject} at {} fits {gain:.2} units better.",
            at(best)
        );
        return (Grade::Failed, finding);
    }
    let interval = match (profile.low, profile.high) {
        (Some(low), Some(high)) => format!("put {subject} between {} and {}", at(low), at(high)),
        (Some(low), None) => {
            format!("put {subject} above {}, with no upper limit in this range", at(low))
        }
        (None, Some(high)) => {
            format!("put {subject} below {}, with no lower limit in this range", at(high))
        }
        (None, None) => format!("set no limit on {subject} in this range"),
    };
    let is_unbounded = profile.is_estimated && (profile.low.is_none() || profile.high.is_none());
    let is_refuted = !profile.is_estimated && gain > INTERVAL_RISE;
    let assumed = match profile.base_value.filter(|_| !profile.is_estimated) {
        Some(value) if is_refuted => {
            format!("; the assumed {} fits {gain:.1} units worse", at(value))
        }
        Some(value) => format!(", which allows the assumed {}", at(value)),
        None if is_refuted => format!("; the assumed values fit {gain:.1} units worse"),
        None => String::new(),
    };
    let curves = kinds(teller, profile);
    let pulls = curves.iter().filter(|(kind, _)| kind != REST).filter_map(|(kind, curve)| {
        let loss = curve.iter().find(|point| point.0 == best)?.1;
        let side =
            if curve.iter().find(|point| point.1 == 0.0)?.0 > best { "higher" } else { "lower" };
        (loss > INTERVAL_RISE).then(|| format!("the {} would have it {side}", kind.to_lowercase()))
    });
    let pulls = listed(pulls);
    let conflict =
        if pulls.is_empty() { String::new() } else { format!(" They disagree: {pulls}.") };
    let grade = if is_unbounded || is_refuted || !pulls.is_empty() {
        Grade::Caution
    } else {
        Grade::Passed
    };
    (grade, format!("The data {interval}{assumed}.{conflict}"))
}

fn table(teller: &Teller, profile: &Profile) -> Table {
    let mut curves = vec![("Total".to_owned(), profile.rises(|run| run.objective))];
    curves.extend(kinds(teller, profile));
    let finished = profile.points.iter().filter(|point| !matches!(point.attempt, Attempt::Waiting));
    let rows = finished.map(|point| {
        let rises = curves.iter().map(|(_, curve)| {
            let found = curve.iter().find(|at| Some(at.0) == point.value);
            found.map(|at| format!("{:.2}", at.1)).unwrap_or_default()
        });
        let value = point.value.map(|value| shown(profile, value)).unwrap_or_default();
        std::iter::once(value).chain(rises).chain(teller.status_cells(point.attempt)).collect()
    });
    let names = curves.iter().map(|(name, _)| name.clone());
    let header = std::iter::once("Value".to_owned()).chain(names).chain(teller.status_header());
    let caption = format!(
        "{}: each part of the objective, above its own lowest",
        capitalized(&name(profile))
    );
    Table::new(caption, header, rows)
}

fn figures(teller: &Teller, profile: &Profile, number: usize) -> [Figure; 2] {
    let height = |curve: &Curve| curve.1.iter().map(|at| at.1).fold(0.0, f64::max);
    let series = teller.base.likelihood.keys().filter(|key| key.contains('.'));
    let mut series: Vec<Curve> = series
        .map(|key| (teller.series_name(key), profile.rises(|run| sum_of(run, |name| name == key))))
        .collect();
    series.sort_by(|a, b| height(b).total_cmp(&height(a)));
    series.truncate(Tone::SERIES);
    let (subject, total) = (capitalized(&name(profile)), profile.rises(|run| run.objective));
    let parts = [
        ("kinds", "by kind of data", kinds(teller, profile), Some(total)),
        ("series", "by the series that say most", series, None),
    ];
    parts.map(|(id, title, curves, total)| {
        let key = "Each curve is lowest where those data fit best. A steep one has much to say.";
        let mut figure =
            teller.figure(format!("profile-{number}-{id}"), format!("{subject}, {title}"), key);
        let all = || curves.iter().flat_map(|(_, curve)| curve).chain(total.iter().flatten());
        figure.x = Axis::spanning(&subject, all().map(|at| at.0).chain(profile.base_value));
        let heights = all().map(|at| at.1).chain([1.5 * INTERVAL_RISE]);
        figure.y = Axis::from_zero("Rise in the objective (negative log-likelihood)", heights);
        let lowest = curves.iter().filter_map(|(name, curve)| {
            Some(format!("{name}, {}", shown(profile, curve.iter().find(|at| at.1 == 0.0)?.0)))
        });
        figure.alternative =
            format!("The curves are lowest at: {}.", lowest.collect::<Vec<_>>().join("; "));
        figure.layers.extend(profile.base_value.map(|at| Layer::Rule {
            direction: Direction::Vertical,
            at,
            is_dashed: false,
            labels_below: false,
            label: if profile.is_estimated { "Estimated" } else { "Assumed" }.to_owned(),
        }));
        if let Some(total) = &total {
            figure.layers.push(level(INTERVAL_RISE, false, "95% limit"));
            figure.add_column("Total", total);
            figure.legend.push(("Total".to_owned(), Tone::Ink));
        }
        for (index, (name, curve)) in curves.into_iter().enumerate() {
            figure.add_line(&name, curve, Tone::Series(index));
        }
        figure.layers.extend(total.map(|points| Layer::Dashes { points, tone: Tone::Ink }));
        figure
    })
}
