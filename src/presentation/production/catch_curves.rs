//! Catch curves beside a catch-age model's total mortality.

use crate::catch_curve::{CatchCurve, FEWEST_FISH, FleetCurves};
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::math::quantiles;
use crate::presentation::{Chapter, Grade, Table, Verdict};
use crate::results::Results;

/// Catch curves are rough, so only a gap of more than this factor is news.
const WIDE_GAP: f64 = 1.5;

pub fn catch_curve_chapter(results: &Results, fleets: &[FleetCurves]) -> Chapter {
    let about = "A catch curve reads total mortality (Z) from how fast the catch falls with age. \
        Within one year's sample it assumes steady recruitment and mortality, so it lags behind a \
        change in fishing. Along a cohort it assumes steady catchability.";
    let drawn = fleets.iter().enumerate().flat_map(|(position, fleet)| {
        [false, true].map(|by_cohort| figure(results, position, fleet, by_cohort))
    });
    let stand_ins: Vec<&str> =
        fleets.iter().filter(|own| own.is_stand_in).map(|own| own.name.as_str()).collect();
    let warning = (!stand_ins.is_empty()).then(|| {
        format!(
            "These age samples are stand-ins, made to match a model and not observed, so their \
             curves check nothing: {}.",
            stand_ins.join("; ")
        )
    });
    let summary = summary(fleets);
    Chapter {
        verdict: Some(verdict(fleets)),
        paragraphs: vec![about.to_owned()],
        warnings: warning.into_iter().collect(),
        figures: drawn.flatten().collect(),
        tables: [summary].into_iter().filter(|table| !table.rows.is_empty()).collect(),
        is_folded: true,
        ..Chapter::new("catch-curves", "Catch curves")
    }
}

/// Every curve of a fleet.
pub fn catch_curve_table(fleet: &FleetCurves) -> Table {
    let labelled = (fleet.years.iter().map(|own| (own.year.to_string(), own)))
        .chain(fleet.cohorts.iter().map(|own| (format!("Cohort of {}", own.year), own)));
    let rows = labelled.map(|(label, own)| {
        let estimates =
            [Some(own.chapman_robson), own.regression].into_iter().flat_map(|estimate| {
                [estimate.map(|found| found.z), estimate.map(|found| found.standard_error)]
            });
        let numbers = estimates
            .chain([Some(own.model_z)])
            .map(|value| value.map_or(String::new(), |value| format!("{value:.3}")));
        let opening =
            [label, format!("{}–{}", own.first_age, own.last_age), format!("{:.0}", own.fish)];
        opening.into_iter().chain(numbers).collect()
    });
    let header =
        ["Sample", "Ages", "Fish", "Chapman-Robson Z", "SE", "Regression Z", "SE", "Model's Z"];
    Table::new(format!("{}: total mortality, per year", fleet.name), header, rows)
}

fn median<'a>(
    curves: impl IntoIterator<Item = &'a CatchCurve>,
    value: fn(&CatchCurve) -> Option<f64>,
) -> f64 {
    quantiles(&mut curves.into_iter().filter_map(value).collect::<Vec<f64>>(), [0.5])[0]
}

fn verdict(fleets: &[FleetCurves]) -> Verdict {
    let observed = || fleets.iter().filter(|own| !own.is_stand_in).flat_map(|own| &own.years);
    let fair: Vec<&CatchCurve> = observed().filter(|curve| !curve.is_domed).collect();
    let open = |finding: String| (Grade::Open, finding);
    let (grade, finding) = if fleets.is_empty() {
        open("There are no age samples.".to_owned())
    } else if fleets.iter().all(|own| own.is_stand_in) {
        open(
            "All the age samples are stand-ins, so catch curves cannot check the model.".to_owned(),
        )
    } else if observed().next().is_none() {
        open(format!("No observed sample has {FEWEST_FISH} fully selected fish of three ages."))
    } else if fair.is_empty() {
        open(
            "Every sampled fleet takes less of the older fish, so its curves overstate Z."
                .to_owned(),
        )
    } else {
        let z = median(fair.iter().copied(), |own| Some(own.chapman_robson.z));
        let model = median(fair.iter().copied(), |own| Some(own.model_z));
        let is_near = z.max(model) <= WIDE_GAP * z.min(model);
        let finding = format!(
            "The middle Z of {} yearly curves is {z:.2} a year, {} the model's {model:.2} for the same ages and years.",
            fair.len(),
            if is_near {
                "near"
            } else if z > model {
                "well above"
            } else {
                "well below"
            }
        );
        (if is_near { Grade::Passed } else { Grade::Caution }, finding)
    };
    let rule = format!(
        "It passes when the two are within a factor of {WIDE_GAP}, which is Otolith's own rule of \
         thumb. It counts Chapman-Robson estimates from observed samples with flat-topped selectivity."
    );
    Verdict { grade, finding, rule }
}

fn summary(fleets: &[FleetCurves]) -> Table {
    let rows = fleets.iter().flat_map(|fleet| {
        let kinds = [("years", &fleet.years), ("cohorts", &fleet.cohorts)].into_iter();
        kinds.filter(|(_, curves)| !curves.is_empty()).map(|(kind, curves)| {
            let medians = [
                median(curves, |own| Some(own.chapman_robson.z)),
                median(curves, |own| Some(own.regression?.z)),
                median(curves, |own| Some(own.model_z)),
            ];
            let notes = [
                (fleet.is_stand_in, ", stand-ins"),
                (curves.iter().any(|own| own.is_domed), ", domed"),
            ];
            let notes: String = notes.iter().filter(|note| note.0).map(|note| note.1).collect();
            let opening = [format!("{} ({kind}{notes})", fleet.name), curves.len().to_string()];
            let shown = |z: f64| if z.is_nan() { "none".to_owned() } else { format!("{z:.2}") };
            opening.into_iter().chain(medians.map(shown)).collect()
        })
    });
    let header = ["Fleet", "Curves", "Chapman-Robson", "Regression", "Model"];
    Table::new("The middle total mortality (Z, per year)", header, rows)
}

fn figure(
    results: &Results,
    position: usize,
    fleet: &FleetCurves,
    by_cohort: bool,
) -> Option<Figure> {
    let (curves, kind) =
        if by_cohort { (&fleet.cohorts, "cohort") } else { (&fleet.years, "year") };
    let years = [curves.first()?.year - 1, curves.last()?.year + 1];
    let series = |value: &dyn Fn(&CatchCurve) -> Option<f64>| -> Vec<Point> {
        curves.iter().filter_map(|own| Some((f64::from(own.year), value(own)?))).collect()
    };
    let model = series(&|own| Some(own.model_z));
    let mut key = "Dots are catch curves, with one standard error each way.".to_owned();
    if by_cohort {
        key += " A cohort stands at the year of its birth.";
        if !fleet.cohorts_use_index {
            key += " With no index for every sample, the fleet's catch rate is taken as steady.";
        }
    }
    if curves.iter().any(|own| own.is_domed) {
        key += " This fleet takes less of the older fish, so its curves overstate Z.";
    }
    let standing = if fleet.is_stand_in {
        "STAND-IN SAMPLES, not observations"
    } else {
        "Fitted by Otolith: not official advice"
    };
    let mut figure = Figure {
        id: format!("catch-curves-{}-by-{kind}", position + 1),
        title: format!("{}: mortality by {kind}", fleet.name),
        key,
        credit: format!("{standing}. {}", results.name),
        alternative: format!(
            "The middle Z is {:.2} by Chapman-Robson, and {:.2} in the model.",
            median(curves, |own| Some(own.chapman_robson.z)),
            median(curves, |own| Some(own.model_z))
        ),
        x: Axis::years(&years),
        ..Figure::default()
    };
    let mut heights: Vec<f64> = model.iter().map(|point| point.1).chain([0.0]).collect();
    figure.add_line("Model", model, Tone::Ink);
    for (order, name) in ["Chapman-Robson", "Regression"].into_iter().enumerate() {
        let estimate = |own: &CatchCurve| [Some(own.chapman_robson), own.regression][order];
        let (z, errors) = (
            series(&|own| Some(estimate(own)?.z)),
            series(&|own| Some(estimate(own)?.standard_error)),
        );
        figure.add_column(name, &z);
        figure.add_column(&format!("{name}, standard error"), &errors);
        // Side by side, so that neither hides the other.
        let (tone, shift) = (Tone::Series(order), 0.3 * order as f64 - 0.15);
        let points: Vec<Point> = z.iter().map(|&(year, z)| (year + shift, z)).collect();
        let ends =
            points.iter().zip(&errors).map(|(&(x, z), error)| [(x, z - error.1), (x, z + error.1)]);
        heights.extend(points.iter().map(|point| 1.15 * point.1));
        figure.legend.push((name.to_owned(), tone));
        figure
            .layers
            .extend([Layer::Strokes { ends: ends.collect(), tone }, Layer::Dots { points, tone }]);
    }
    let (label, is_positive) = ("Total mortality (Z, per year)", heights.iter().all(|&z| z >= 0.0));
    figure.y =
        if is_positive { Axis::from_zero(label, heights) } else { Axis::spanning(label, heights) };
    Some(figure)
}
