//! The tables that programs read, in the names and the units of the JSON.

use super::files::of_columns;
use crate::ensemble::{EnsembleSummary, Rebuilding, Spread};
use crate::formats::write::{Table, Value, row};
use crate::presentation::figures::as_numbers;
use crate::presentation::{rebuilding, vocabulary::Scale};
use crate::projection::{Projection, Track};
use crate::results::{Results, Series};
use indexmap::IndexMap;

pub fn of_fit(results: &Results) -> Vec<Table> {
    let with_errors =
        |name, heading, values: &IndexMap<String, f64>, errors: &IndexMap<String, f64>| {
            let rows =
                values.iter().map(|(key, &value)| row![key, value, errors.get(key).copied()]);
            Table::new(name, [heading, "value", "standard_error"], rows)
        };
    let fleet_years = results.fleets.iter().flat_map(|fleet| {
        let years = results.series.year.iter().zip(fleet.f.iter().zip(&fleet.removals));
        years.map(|(&year, (&f, &removals))| row![&fleet.fleet, fleet.kind, year, f, removals])
    });
    let Results { benchmarks, benchmark_standard_errors, curves, .. } = results;
    let terms = results.likelihood.iter().map(|(name, &value)| row![name, value]);
    let equilibria: [(&str, &[f64]); 8] = [
        ("f", &curves.f),
        ("spr", &curves.spr),
        ("yield_per_recruit", &curves.yield_per_recruit),
        ("recruits", &curves.recruits),
        ("ssb", &curves.ssb),
        ("biomass", &curves.biomass),
        ("landings", &curves.landings),
        ("discards", &curves.discards),
    ];
    vec![
        status(results),
        time_series(results),
        Table::new("fleet_series", ["fleet", "kind", "year", "f", "removals"], fleet_years),
        with_errors("benchmarks", "benchmark", benchmarks, benchmark_standard_errors),
        with_errors("estimates", "parameter", &results.parameters, &results.standard_errors),
        Table::new("likelihood", ["component", "value"], terms),
        of_columns("equilibrium", &equilibria),
    ]
}

fn status(results: &Results) -> Table {
    let mut rows = vec![
        row!["name", &results.name],
        row!["converged", results.converged.to_string()],
        row!["ssb_unit", &results.units.ssb],
        row!["yield_unit", results.units.landings],
    ];
    if let Some(status) = &results.status {
        rows.extend([
            row!["reference_point", &status.reference_point],
            row!["ssb_ratio", status.ssb_ratio],
            row!["f_ratio", status.f_ratio],
            row!["overfished", status.overfished.to_string()],
            row!["overfishing", status.overfishing.to_string()],
        ]);
    }
    rows.extend(results.warnings.iter().map(|warning| row!["warning", warning]));
    let defaults = results.defaults.iter().map(|one| format!("{}: {}", one.name, one.value));
    rows.extend(defaults.map(|chosen| row!["default", chosen]));
    Table::new("fit_status", ["item", "value"], rows)
}

fn time_series(results: &Results) -> Table {
    let (series, years) = (&results.series, as_numbers(&results.series.year));
    let mut columns: Vec<(&str, &[f64])> = vec![("year", &years)];
    columns.extend(Series::COLUMNS.map(|(name, column)| (name, column(series))));
    if let Some(errors) = &results.series_standard_errors {
        columns.extend::<[(&str, &[f64]); 5]>([
            ("ssb_se", &errors.ssb),
            ("f_se", &errors.f),
            ("recruits_se", &errors.recruits),
            ("ssb_ratio_se", &errors.ssb_ratio),
            ("f_ratio_se", &errors.f_ratio),
        ]);
    }
    of_columns("time_series", &columns)
}

fn followed_by(mut labels: Vec<Value>, numbers: impl IntoIterator<Item = f64>) -> Vec<Value> {
    labels.extend(numbers.into_iter().map(Value::from));
    labels
}

pub fn of_ensemble(ensemble: &EnsembleSummary) -> Vec<Table> {
    let (status, named) = (&ensemble.status, ensemble.benchmarks.iter().chain(&ensemble.draws));
    let ratios = [&status.ssb_ratio, &status.f_ratio, &status.msst_ratio];
    let ratios = ["ssb_ratio", "f_ratio", "msst_ratio"].into_iter().zip(ratios);
    let spreads = ratios.chain(named.map(|(name, spread)| (name.as_str(), spread)));
    let spreads = spreads.map(|(name, &Spread { median, mean, sd, p5, p25, p75, p95 })| {
        row![name, median, mean, sd, p5, p25, p75, p95]
    });
    let series = ensemble.series.iter().flat_map(|(&name, band)| {
        let percentiles = [&band.p5, &band.p25, &band.median, &band.p75, &band.p95];
        let years = ensemble.year.iter().enumerate();
        years.map(move |(index, &year)| {
            followed_by(row![name, year], percentiles.map(|values| values[index]))
        })
    });
    let of_spreads = ["quantity", "median", "mean", "sd", "p5", "p25", "p75", "p95"];
    let of_series = ["series", "year", "p5", "p25", "median", "p75", "p95"];
    vec![
        Table::new("ensemble_quantities", of_spreads, spreads),
        Table::new("ensemble_series", of_series, series),
    ]
}

/// One table of quantities, with an empty fleet for the stock's own, and one of chances.
pub fn of_projections<'a>(
    prefix: &str,
    projections: impl IntoIterator<Item = &'a Projection>,
) -> Vec<Table> {
    let (mut quantities, mut chances) = (Vec::new(), Vec::new());
    for projection @ Projection { name, base, median, p5, p95, .. } in projections {
        let fleets = projection.fleets.iter().map(|fleet| {
            (fleet.fleet.as_str(), [&fleet.base, &fleet.median, &fleet.p5, &fleet.p95])
        });
        let subjects: Vec<(&str, [&Track; 4])> =
            std::iter::once(("", [base, median, p5, p95])).chain(fleets).collect();
        let Projection { p_rebuilt, p_overfished, p_overfishing, p_shortfall, .. } = projection;
        for (index, &year) in projection.year.iter().enumerate() {
            for &(fleet, tracks) in &subjects {
                for &key in tracks[0].keys() {
                    let values = tracks.map(|track| track[key][index]);
                    quantities.push(followed_by(row![name, year, fleet, key], values));
                }
            }
            let shares =
                [p_rebuilt, p_overfished, p_overfishing, p_shortfall].map(|shares| shares[index]);
            chances.push(followed_by(row![name, year], shares));
        }
    }
    let of_quantities = ["scenario", "year", "fleet", "quantity", "base", "median", "p5", "p95"];
    let of_chances =
        ["scenario", "year", "p_rebuilt", "p_overfished", "p_overfishing", "p_shortfall"];
    vec![
        Table::new(&format!("{prefix}_quantities"), of_quantities, quantities),
        Table::new(&format!("{prefix}_chances"), of_chances, chances),
    ]
}

pub fn of_rebuilding(analysis: &Rebuilding) -> Vec<Table> {
    let scale = Scale::unchanged(analysis.provenance.units.landings);
    let comparison =
        rebuilding::table(analysis, &scale).written("rebuilding_comparison".to_owned());
    let plans = of_projections("rebuilding", analysis.plans.iter().map(|plan| &plan.projection));
    [comparison].into_iter().chain(plans).collect()
}
