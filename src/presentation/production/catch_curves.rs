//! Catch curves beside a catch-age model's total mortality.

use crate::catch_curve::{CatchCurve, Comparison, FEWEST_FISH, FleetCurves, Medians};
use crate::chart::{Axis, Figure, Layer, Point, Tone};
use crate::presentation::{Cell, Chapter, Table, Verdict};
use crate::results::Results;

/// Each fleet's curves beside the model's total mortality, with a verdict on them all.
pub fn catch_curve_chapter(results: &Results, fleets: &[FleetCurves]) -> Chapter {
    let about = "A catch curve reads total mortality (Z) from how fast the catch falls with age. \
        Within one year's sample it assumes steady recruitment and mortality, so it lags behind a \
        change in fishing. Along a cohort it assumes steady catchability.";
    let drawn = fleets.iter().enumerate().flat_map(|(position, fleet)| {
        [false, true].map(|by_cohort| figure(results, position, fleet, by_cohort))
    });
    let stand_ins = fleets.iter().filter(|fleet| fleet.is_stand_in).map(|fleet| &*fleet.name);
    let stand_ins: Vec<&str> = stand_ins.collect();
    let warning = format!(
        "These age samples are stand-ins, made to match a model and not observed, so their curves \
         check nothing: {}.",
        stand_ins.join("; ")
    );
    let mut chapter = Chapter::new("catch-curves", "Catch curves");
    chapter.paragraphs.push(about.to_owned());
    chapter.warnings.extend((!stand_ins.is_empty()).then_some(warning));
    chapter.figures.extend(drawn.flatten());
    chapter.tables.extend(Some(summary(fleets)).filter(|table| !table.rows.is_empty()));
    Chapter { verdict: Some(verdict(Comparison::of(fleets))), is_folded: true, ..chapter }
}

/// Every curve of a fleet.
pub fn catch_curve_table(fleet: &FleetCurves) -> Table {
    let years = fleet.years.iter().map(|curve| (curve.year.into(), curve));
    let cohorts =
        fleet.cohorts.iter().map(|curve| (format!("Cohort of {}", curve.year).into(), curve));
    let rows = years.chain(cohorts).map(|(label, curve)| {
        let estimates = [Some(curve.chapman_robson), curve.regression].into_iter();
        let numbers = estimates.flat_map(|z| [z.map(|z| z.z), z.map(|z| z.standard_error)]);
        let numbers = numbers.chain([Some(curve.model_z)]).map(|z| z.map(|z| Cell::decimals(z, 3)));
        let ages = format!("{}–{}", curve.first_age, curve.last_age);
        let opening = [label, ages.into(), Cell::decimals(curve.fish, 0)];
        opening.into_iter().chain(numbers.map(Cell::from)).collect()
    });
    let header =
        ["Sample", "Ages", "Fish", "Chapman-Robson Z", "SE", "Regression Z", "SE", "Model's Z"];
    Table::new(format!("{}: total mortality, per year", fleet.name), header, rows)
}

fn verdict(comparison: Comparison) -> Verdict {
    let told = |Medians { count, chapman_robson: z, model, .. }, side: &str| {
        format!(
            "The middle Z of {count} yearly curves is {z:.2} a year, {side} the model's {model:.2} \
             for the same ages and years."
        )
    };
    let finding = match comparison {
        Comparison::NoSamples => "There are no age samples.",
        Comparison::OnlyStandIns => {
            "All the age samples are stand-ins, so catch curves cannot check the model."
        }
        Comparison::TooFewFish => {
            &format!("No observed sample has {FEWEST_FISH} fully selected fish of three ages.")
        }
        Comparison::OnlyDomed => {
            "Every sampled fleet takes less of the older fish, so its curves overstate Z."
        }
        Comparison::Near(medians) => &told(medians, "near"),
        Comparison::Above(medians) => &told(medians, "well above"),
        Comparison::Below(medians) => &told(medians, "well below"),
    };
    let rule = format!(
        "It passes when the two are within a factor of {}, which is Otolith's own rule of \
         thumb. It counts Chapman-Robson estimates from observed samples with flat-topped selectivity.",
        Comparison::WIDE_GAP
    );
    Verdict { grade: comparison.into(), finding: finding.to_owned(), rule }
}

fn summary(fleets: &[FleetCurves]) -> Table {
    let rows = fleets.iter().flat_map(|fleet| {
        let kinds = [("years", &fleet.years), ("cohorts", &fleet.cohorts)].into_iter();
        kinds.filter(|(_, curves)| !curves.is_empty()).map(|(kind, curves)| {
            let Medians { count, chapman_robson, regression, model } = Medians::of(curves.iter());
            let source = if fleet.is_stand_in { ", stand-ins" } else { "" };
            let shape = if curves.iter().any(|curve| curve.is_domed) { ", domed" } else { "" };
            let name = format!("{} ({kind}{source}{shape})", fleet.name);
            let medians = [chapman_robson, regression, model].map(|z| Cell::decimals(z, 2));
            [&[name.into(), count.into()], &medians[..]].concat()
        })
    });
    let header = ["Fleet", "Curves", "Chapman-Robson", "Regression", "Model"];
    Table::new("The middle total mortality (Z, per year)", header, rows)
}

fn figure(results: &Results, index: usize, fleet: &FleetCurves, by_cohort: bool) -> Option<Figure> {
    let (curves, kind) =
        if by_cohort { (&fleet.cohorts, "cohort") } else { (&fleet.years, "year") };
    let years = [curves.first()?.year - 1, curves.last()?.year + 1];
    let series = |value: &dyn Fn(&CatchCurve) -> Option<f64>| -> Vec<Point> {
        curves.iter().filter_map(|curve| Some((f64::from(curve.year), value(curve)?))).collect()
    };
    let model = series(&|curve| Some(curve.model_z));
    let mut key = "Dots are catch curves, with one standard error each way.".to_owned();
    if by_cohort {
        key += " A cohort stands at the year of its birth.";
        if !fleet.cohorts_use_index {
            key += " With no index for every sample, the fleet's catch rate is taken as steady.";
        }
    }
    if curves.iter().any(|curve| curve.is_domed) {
        key += " This fleet takes less of the older fish, so its curves overstate Z.";
    }
    let standing = match fleet.is_stand_in {
        true => "STAND-IN SAMPLES, not observations",
        false => "Fitted by Otolith: not official advice",
    };
    let id = format!("catch-curves-{}-by-{kind}", index + 1);
    let Medians { chapman_robson: z, model: model_z, .. } = Medians::of(curves.iter());
    let mut figure = Figure::new(id, format!("{}: mortality by {kind}", fleet.name), key);
    (figure.credit, figure.x) = (format!("{standing}. {}", results.name), Axis::years(&years));
    figure.alternative =
        format!("The middle Z is {z:.2} by Chapman-Robson, and {model_z:.2} in the model.");
    let mut heights: Vec<f64> = model.iter().map(|point| point.1).chain([0.0]).collect();
    figure.add_line("Model", model, Tone::Ink);
    for (order, name) in ["Chapman-Robson", "Regression"].into_iter().enumerate() {
        let estimate = |curve: &CatchCurve| [Some(curve.chapman_robson), curve.regression][order];
        let z = series(&|curve| Some(estimate(curve)?.z));
        let errors = series(&|curve| Some(estimate(curve)?.standard_error));
        // Side by side, so that neither hides the other.
        let (tone, shift) = (Tone::Series(order), 0.3 * order as f64 - 0.15);
        figure.add_entry(name, &z, tone);
        figure.add_column(&format!("{name}, standard error"), &errors);
        let points: Vec<Point> = z.iter().map(|&(year, z)| (year + shift, z)).collect();
        let ends = points.iter().zip(errors).map(|(&(x, z), (_, sd))| [(x, z - sd), (x, z + sd)]);
        heights.extend(points.iter().map(|point| 1.15 * point.1));
        figure.layers.push(Layer::Strokes { ends: ends.collect(), tone });
        figure.layers.push(Layer::Dots { points, tone });
    }
    let (label, is_positive) = ("Total mortality (Z, per year)", heights.iter().all(|&z| z >= 0.0));
    figure.y =
        if is_positive { Axis::from_zero(label, heights) } else { Axis::spanning(label, heights) };
    Some(figure)
}
