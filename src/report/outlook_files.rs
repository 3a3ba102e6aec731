//! Ensembles, projections and rebuilding analyses as files.

use super::export::{csv_file, figure_files, number, text};
use super::{rebuilding_figures, rebuilding_passage};
use crate::chart::Figure;
use crate::ensemble::{EnsembleSummary, Projections, Rebuilding, Spread};
use crate::input::File;
use crate::projection::{Projection, Track};
use crate::results::to_json;

pub fn ensemble_files(ensemble: &EnsembleSummary, figures: &[Figure]) -> Vec<File> {
    let status = &ensemble.status;
    let ratios = [
        ("ssb_ratio", &status.ssb_ratio),
        ("f_ratio", &status.f_ratio),
        ("msst_ratio", &status.msst_ratio),
    ];
    let named = ensemble
        .benchmarks
        .iter()
        .chain(&ensemble.draws)
        .map(|(name, spread)| (name.as_str(), spread));
    let spreads = ratios.into_iter().chain(named).map(
        |(name, &Spread { median, mean, sd, p5, p25, p75, p95 })| {
            row([name], [median, mean, sd, p5, p25, p75, p95])
        },
    );
    let series = ensemble.series.iter().flat_map(|(name, band)| {
        ensemble.year.iter().enumerate().map(move |(index, year)| {
            row(
                [name, &year.to_string()],
                [&band.p5, &band.p25, &band.median, &band.p75, &band.p95]
                    .map(|values| values[index]),
            )
        })
    });
    let mut files = vec![
        File::new("ensemble.json", to_json(ensemble)),
        csv_file(
            "ensemble_quantities",
            &["quantity", "median", "mean", "sd", "p5", "p25", "p75", "p95"],
            spreads,
        ),
        csv_file(
            "ensemble_series",
            &["series", "year", "p5", "p25", "median", "p75", "p95"],
            series,
        ),
    ];
    files.extend(figure_files(figures));
    files
}

fn row<const LABELS: usize>(
    labels: [&str; LABELS],
    values: impl IntoIterator<Item = f64>,
) -> Vec<String> {
    labels
        .map(text)
        .into_iter()
        .chain(values.into_iter().map(|value| number(Some(&value))))
        .collect()
}

/// `figures` holds those of each scenario; their files are numbered in that order.
pub fn projection_files(projections: &Projections, figures: &[Vec<Figure>]) -> Vec<File> {
    let mut files = vec![File::new("projections.json", to_json(projections))];
    files.extend(tables("projection", &projections.scenarios.iter().collect::<Vec<_>>()));
    for (index, figures) in figures.iter().enumerate() {
        files.extend(
            figure_files(figures)
                .map(|file| File { name: format!("scenario-{}-{}", index + 1, file.name), ..file }),
        );
    }
    files
}

pub fn rebuilding_files(analysis: &Rebuilding) -> Vec<File> {
    let passage = rebuilding_passage(analysis);
    let header: Vec<&str> = passage.header.iter().map(String::as_str).collect();
    let comparison = analysis.plans.iter().map(|plan| {
        let years = [plan.years_above_reference_f as f64, plan.years_above_110_percent as f64];
        row(
            [plan.strategy.name()],
            years
                .into_iter()
                .chain(plan.periods.iter().map(|period| period.landings))
                .chain([plan.total_landings]),
        )
    });
    let mut files = vec![
        File::new("rebuilding.json", to_json(analysis)),
        csv_file("rebuilding_comparison", &header, comparison),
    ];
    files.extend(tables(
        "rebuilding",
        &analysis.plans.iter().map(|plan| &plan.projection).collect::<Vec<_>>(),
    ));
    files.extend(figure_files(&rebuilding_figures(analysis)));
    files
}

/// One table of quantities, with an empty fleet for the stock's own, and one of chances.
fn tables(prefix: &str, projections: &[&Projection]) -> [File; 2] {
    let (mut quantities, mut chances) = (Vec::new(), Vec::new());
    for projection in projections {
        let Projection { name, base, median, p5, p95, .. } = projection;
        let fleets = projection.fleets.iter().map(|fleet| {
            (fleet.fleet.as_str(), [&fleet.base, &fleet.median, &fleet.p5, &fleet.p95])
        });
        let subjects: Vec<(&str, [&Track; 4])> =
            std::iter::once(("", [base, median, p5, p95])).chain(fleets).collect();
        for (index, year) in projection.year.iter().map(i32::to_string).enumerate() {
            for (fleet, tracks) in &subjects {
                quantities.extend(tracks[0].keys().map(|key| {
                    row([name, &year, fleet, key], tracks.map(|track| track[key][index]))
                }));
            }
            let shares = [
                &projection.p_rebuilt,
                &projection.p_overfished,
                &projection.p_overfishing,
                &projection.p_shortfall,
            ];
            chances.push(row([name, &year], shares.map(|shares| shares[index])));
        }
    }
    [
        csv_file(
            &format!("{prefix}_quantities"),
            &["scenario", "year", "fleet", "quantity", "base", "median", "p5", "p95"],
            quantities,
        ),
        csv_file(
            &format!("{prefix}_chances"),
            &["scenario", "year", "p_rebuilt", "p_overfished", "p_overfishing", "p_shortfall"],
            chances,
        ),
    ]
}
