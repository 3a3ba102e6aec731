//! The agency's seven files, against the numbers in their own text.

use super::{assert_same_stock, converted, replaced};
use crate::support::{Tables, assert_close, assert_mentions, full_fit, quick_fit, shared};
use otolith::results::Results;

fn text_of(stock: &str) -> Option<String> {
    Some(std::fs::read_to_string(shared("bam")?.join(format!("{stock}.rdat"))).unwrap())
}

/// Found by searching the text, so as not to depend on the reader under test.
fn stored(text: &str, name: &str) -> Vec<f64> {
    let rest = text.split_once(&format!("\n{name} = ")).unwrap_or_else(|| panic!("no {name}")).1;
    let cells = rest
        .strip_prefix("c(")
        .map_or_else(|| rest.split([',', ')']).next(), |rest| rest.split(')').next());
    cells.unwrap().split(',').filter_map(|cell| cell.trim().parse().ok()).collect()
}

fn refit(text: &str) -> Results {
    let (conversion, opened) = converted(text);
    let proof = otolith::presentation::bam::chapter(&conversion.proof).text();
    assert!(conversion.proof.refitting_off.is_none() && !proof.contains("DIFFERS"), "{proof}");
    let results = full_fit(&opened);
    let years = results.series.year.len();
    assert_same_stock(
        &results,
        &stored(text, "SSB")[..years],
        &stored(text, "F.full")[..years],
        0.01,
    );
    assert!(results.estimated_parameters > 100);
    for (key, name) in [("f_spr30", "F30"), ("ssb_spr30", "SSB.F30"), ("yield_spr30", "L.F30.klb")]
    {
        assert_close(key, results.benchmarks[key], stored(text, name)[0], 0.02);
    }
    results
}

fn assert_msy(results: &Results, text: &str) {
    for (key, name) in
        [("f_msy", "Fmsy"), ("ssb_msy", "SSBmsy"), ("b_msy", "Bmsy"), ("msy", "msy.klb")]
    {
        assert_close(key, results.benchmarks[key], stored(text, name)[0], 0.02);
    }
}

#[test]
fn three_refit_as_their_tables_do() {
    for stock in ["snowy-grouper", "gag", "red-snapper"] {
        let Some((text, tables)) = text_of(stock).zip(Tables::agency(stock)) else { return };
        let (found, expected) = (refit(&text), tables.fit());
        assert_same_stock(&found, &expected.series.ssb, &expected.series.f, 1e-3);
        assert_eq!(found.estimated_parameters, expected.estimated_parameters, "{stock}");
        assert_eq!(found.units.landings, expected.units.landings);
        for (key, &value) in &expected.benchmarks {
            assert_close(&format!("{stock}: {key}"), found.benchmarks[key], value, 1e-3);
            let errors = [&found, &expected].map(|fit| fit.benchmark_standard_errors[key]);
            // The SPR at a proxy is exact, and its error is rounding.
            if !key.starts_with("spr_") {
                assert_close(&format!("{stock}: the error of {key}"), errors[0], errors[1], 1e-2);
            }
        }
        let [found, expected] = [found, expected].map(|fit| fit.status.unwrap());
        assert_eq!(found.reference_point, expected.reference_point);
        assert_close(stock, found.msst_ratio, expected.msst_ratio, 1e-3);
    }
}

#[test]
fn three_more_refit_to_their_own_results() {
    for stock in ["red-grouper", "greater-amberjack", "tilefish"] {
        let Some(text) = text_of(stock) else { return };
        assert_msy(&refit(&text), &text);
    }
}

#[test]
fn cobia_does_too_and_has_no_maximum_yield() {
    let Some(text) = text_of("cobia") else { return };
    let results = refit(&text);
    assert_mentions(&results.warnings, "Yield has no maximum");
    let status = results.status.unwrap();
    assert_eq!(status.reference_point, "spr40");
    assert_close("SSB ratio", status.ssb_ratio, stored(&text, "SSBend.SSBF40")[0], 0.02);
    assert_close("F ratio", status.f_ratio, stored(&text, "Fend.F40.mean")[0], 0.02);
}

#[test]
fn names_of_fleets_and_parameters_do_not_matter() {
    let Some(text) = text_of("gag") else { return };
    let renames = [
        ("cHL", "cH"),
        ("rHB", "HB"),
        ("rGN", "GR"),
        ("selpar.A50", "selpar_L50"),
        ("slope", "steepness"),
        ("lk.lenc", "lk.len"),
        ("sel.m.GR", "other"),
    ];
    let renamed = renames.iter().fold(text.clone(), |text, (old, new)| text.replace(old, new));
    let results = refit(&renamed);
    assert_eq!(results.estimated_parameters, 390);
}

#[test]
fn without_its_parameters_a_file_still_gives_its_results() {
    for stock in ["red-snapper", "red-grouper", "tilefish"] {
        let Some(text) = text_of(stock) else { return };
        let (conversion, opened) = converted(
            &replaced(&text, "parm.cons = ", "other = ").replace("\"parm.cons\"", "\"other\""),
        );
        assert!(conversion.proof.refitting_off.unwrap().contains("does not say which parameters"));
        let results = quick_fit(&opened);
        let years = results.series.year.len();
        assert_same_stock(
            &results,
            &stored(&text, "SSB")[..years],
            &stored(&text, "F.full")[..years],
            1e-5,
        );
        assert_msy(&results, &text);
    }
}
