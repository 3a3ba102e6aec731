//! The Fit view's chapters, and the charts that draw them.

#![allow(deprecated, reason = "these reach the presentation by its released names")]

use crate::options::variants;
use crate::random_model::random_tables;
use crate::support::{Tables, assert_close, largest, quick_fit};
use otolith::chart::{Axis, Figure, Frame, Layer, Tone, svg, svg_in};
use otolith::report::fit::chapters;
use otolith::report::{Chapter, Table, Weights};
use otolith::results::Results;
use std::collections::BTreeSet;

const PHONE: Frame =
    Frame { width: 330.0, height: 256.0, text_size: 12.0, stands_alone: false, ..Frame::EXPORT };

fn view(tables: &Tables, weights: Weights) -> (Vec<Chapter>, Results) {
    let results = tables.fit();
    (chapters(&tables.open().assessment, &results, weights), results)
}

fn figures(chapters: &[Chapter]) -> impl Iterator<Item = &Figure> {
    chapters.iter().flat_map(|chapter| &chapter.figures)
}

#[track_caller]
fn column<'a>(chapters: &'a [Chapter], id: &str, name: &str) -> &'a [f64] {
    let figure = figures(chapters).find(|figure| figure.id == format!("fit-{id}")).unwrap();
    &figure.columns.iter().find(|column| column.name.starts_with(name)).unwrap().values
}

#[track_caller]
fn table<'a>(chapters: &'a [Chapter], caption: &str) -> &'a Table {
    let mut tables = chapters.iter().flat_map(|chapter| &chapter.tables);
    tables.find(|table| table.caption.starts_with(caption)).unwrap()
}

#[track_caller]
fn number(table: &Table, row: &str, heading: &str) -> f64 {
    let column = table.header.iter().position(|title| title.starts_with(heading)).unwrap();
    let row = table.rows.iter().find(|cells| cells[0] == row).unwrap();
    row[column].replace(',', "").parse().unwrap()
}

/// Every id is its own and fit for a file, every table is square, and every figure draws.
fn assert_sound(chapters: &[Chapter], is_drawn: bool) {
    let mut ids = BTreeSet::new();
    for chapter in chapters {
        assert!(ids.insert(format!("chapter-{}", chapter.id)), "{}", chapter.id);
        assert!(chapter.paragraphs[0].ends_with('.'));
        assert!(!chapter.text().contains("NaN"), "{}", chapter.text());
        for table in &chapter.tables {
            assert!(table.rows.iter().all(|row| row.len() == table.header.len()));
        }
    }
    for figure in figures(chapters) {
        assert!(ids.insert(figure.id.clone()), "{}", figure.id);
        assert!(figure.id.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '-'));
        assert!(!figure.alternative.is_empty() && !figure.rows_at.is_empty(), "{}", figure.id);
        assert!(figure.columns.iter().all(|column| column.values.len() == figure.rows_at.len()));
        assert!(
            !is_drawn || svg_in(figure, &PHONE).starts_with("<svg width=\"330\" height=\"256\"")
        );
    }
}

#[test]
fn residuals_add_up_to_the_likelihood() {
    let tables = Tables::example().put("series", "survey,index", "weight", "0.7");
    let (chapters, results) = view(&tables, Weights::AsReported);
    assert_sound(&chapters, true);
    for (id, component) in [
        ("index-4-survey", "index.survey"),
        ("index-1-commercial", "index.commercial"),
        ("removals-2-recreational", "removals.recreational"),
        ("removals-3-discards", "removals.discards"),
    ] {
        let residuals = column(&chapters, &format!("{id}-residuals"), "Residual");
        let half_squares: f64 = residuals.iter().map(|value| value * value / 2.0).sum();
        // The likelihood adds 0.0001 to both sides.
        assert_close(id, half_squares, results.likelihood[component], 1e-3);
        let [observed, predicted] = ["Observed", "Model"].map(|name| column(&chapters, id, name));
        assert_eq!(observed[0] > predicted[0], residuals[0] > 0.0);
    }
    let terms = table(&chapters, "Negative log-likelihood");
    let sum: f64 = terms.rows.iter().map(|row| number(terms, &row[0], "Value")).sum();
    assert_close("the terms and their total", sum, 2.0 * results.objective, 1e-6);
}

#[test]
fn composition_residuals_and_angles_follow_their_definitions() {
    let tables = variants::named("multinomial").tables;
    let (chapters, _) = view(&tables, Weights::AsReported);
    let of = |name| column(&chapters, "ages-4-survey-residuals", name);
    let (observed, predicted) = (&of("Observed")[..12], &of("Model")[..12]);
    let given = &tables.open().assessment.fleets[3].compositions[0].rows[0];
    assert_close("share", observed[2], 100.0 * given.proportions[2], 1e-12);
    let (o, p) = (observed[2] / 100.0, predicted[2] / 100.0);
    assert_close("residual", of("Residual")[2], (o - p) / (p * (1.0 - p) / 80.0).sqrt(), 1e-9);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let cosine =
        dot(observed, predicted) / (dot(observed, observed) * dot(predicted, predicted)).sqrt();
    let angle = column(&chapters, "ages-4-survey-angles", "Angular")[0];
    assert_close("angle", libm::cos(angle.to_radians()), cosine, 1e-12);
    // The samples are truly multinomial, so their residuals have a variance near 1.
    let all = of("Residual");
    assert_close("variance", dot(all, all) / all.len() as f64, 1.0, 0.25);
    let pooled = column(&chapters, "ages-4-survey-pooled", "Model");
    assert_close("pooled", pooled.iter().sum(), 100.0, 1e-9);
}

#[test]
fn tables_at_age_agree_with_the_results_in_either_system_of_weights() {
    for (weights, per_tonne) in [(Weights::Tonnes, 1.0), (Weights::Pounds, 2.20462)] {
        let (chapters, results) = view(&variants::plain(1.0).tables, weights);
        let (series, per_yield) = (&results.series, per_tonne / 2.20462);
        for (caption, heading, expected) in [
            ("Fish at age", "Age 1", series.recruits[29] / 1000.0),
            ("Biomass at age", "Total", series.biomass[29] * per_tonne),
            ("The stock and its status", "SSB (", series.ssb[29] * per_tonne),
            ("The stock and its status", "SSB/MSST", results.status.as_ref().unwrap().msst_ratio),
            ("Landings by fleet", "Total", series.landings[29] * per_yield),
            ("Dead discards by fleet", "Total", series.discards[29] * per_yield),
            (
                "Landings by fleet (thousand fish",
                "Recreational",
                column(&chapters, "removals-2-recreational", "Model")[29],
            ),
            (
                if per_tonne == 1.0 {
                    "Landings at age (tonnes"
                } else {
                    "Landings at age (thousand lb"
                },
                "Total",
                series.landings[29] * per_yield,
            ),
        ] {
            assert_close(
                caption,
                number(table(&chapters, caption), "2024", heading),
                expected,
                5e-3,
            );
        }
        let stacked = column(&chapters, "biomass", "Total");
        assert_close("stack", stacked[29], series.biomass[29] * per_tonne, 1e-12);
        let rates = column(&chapters, "f-at-age", "Fishing pressure");
        assert_close("F", largest(rates[29 * 16..].iter().copied()), series.f[29], 1e-12);
        assert_eq!(column(&chapters, "stock-recruit", "Spawning")[0], series.ssb[0] * per_tonne);
        assert_eq!(column(&chapters, "stock-recruit", "Recruits")[0], series.recruits[1] / 1000.0);
    }
}

#[test]
fn stand_ins_are_never_called_observed() {
    let tables = Tables::example().put("series", "survey,age", "stand_in", "yes");
    let (chapters, _) = view(&tables, Weights::AsReported);
    let text: String = chapters.iter().map(Chapter::text).collect();
    let pictures: String = figures(&chapters)
        .map(|figure| figure.title.clone() + "\n" + &figure.lanes.join("\n") + "\n")
        .collect();
    let mentions: Vec<&str> = text
        .lines()
        .chain(pictures.lines())
        .filter(|line| line.contains("Trap survey: ages"))
        .collect();
    assert!(
        mentions.len() >= 10 && mentions.iter().all(|line| line.contains("stand-in")),
        "{mentions:#?}"
    );
    for figure in figures(&chapters).filter(|figure| figure.id.contains("ages-")) {
        let picture = svg(figure);
        assert!(picture.contains("with stand-in samples"));
        assert_eq!(figure.title.contains("stand-in"), figure.id.contains("survey"));
        assert!(!(figure.id.contains("survey") && picture.contains("Observed")));
    }
}

#[test]
fn a_bound_and_a_failed_fit_are_marked() {
    let tables = Tables::example().row("parameters", "selectivity.survey.a50", "3,yes,2.5,9,,,");
    let (chapters, _) = view(&tables, Weights::AsReported);
    let rows = &table(&chapters, "Parameters of the stock").rows;
    let row = |name: &str| rows.iter().find(|row| row[0] == name).unwrap()[1..].join("|");
    assert_eq!(row("selectivity.survey.a50"), "2.500||2.5|9||AT A BOUND");
    assert_eq!(row("growth.population.linf"), "900|||||fixed");
    assert!(row("recruitment.sigma").ends_with("|0.2|1.2|normal 0.6 ± 0.15|estimated"));
    assert!(chapters.iter().all(|chapter| chapter.warnings.is_empty()));

    let mut results = tables.fit();
    results.converged = false;
    let failed =
        otolith::report::fit::chapters(&tables.open().assessment, &results, Weights::Tonnes);
    assert!(failed.iter().all(|chapter| chapter.warnings[0].contains("did not converge")));
    assert!(figures(&failed).all(|figure| figure.credit.contains("DID NOT CONVERGE")));
}

#[test]
fn any_model_has_a_view_whether_or_not_it_fits() {
    for seed in 0..25 {
        let opened = random_tables(seed).open();
        assert_sound(&chapters(&opened.assessment, &quick_fit(&opened), Weights::Pounds), true);
    }
    for stock in ["gag", "snowy-grouper", "red-snapper"].into_iter().filter_map(Tables::agency) {
        let opened = stock.open();
        assert_sound(&chapters(&opened.assessment, &quick_fit(&opened), Weights::Pounds), false);
    }
}

#[test]
fn a_users_names_stay_text() {
    let name = "<script>alert(1)</script> & co";
    let (chapters, _) =
        view(&Tables::example().put("fleets", "survey", "name", name), Weights::Tonnes);
    let pictures: String =
        figures(&chapters).filter(|figure| figure.id.contains("cov")).map(svg).collect();
    assert!(pictures.contains("&lt;script&gt;") && !pictures.contains("<script"));
}

#[test]
fn a_line_breaks_at_a_gap_and_a_tall_figure_is_exported_tall() {
    let mut figure = Figure {
        x: Axis::years(&[2000, 2004]),
        y: Axis::spanning("", [-3.0, 3.0]),
        tallness: Some(2.0),
        ..Figure::default()
    };
    let points = [1.0, 2.0, f64::NAN, -1.0, -2.0].into_iter().zip(2000..);
    let points = points.map(|(value, year)| (f64::from(year), value)).collect();
    figure.layers.push(Layer::Line { points, tone: Tone::Stock });
    let picture = svg(&figure);
    assert_eq!(picture.matches("stroke=\"#14608F\"").count(), 2);
    assert!(picture.starts_with("<svg width=\"880\" height=\"1040\"") && picture.contains("−2"));
}
