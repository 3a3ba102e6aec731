//! Reference points against their definitions.

use crate::support::{Tables, assert_close, assert_mentions, largest, quick_fit};
use otolith::benchmarks::Benchmarker;
use otolith::model::State;

#[test]
fn f_msy_is_the_peak_of_the_yield_curve() {
    let results = quick_fit(&Tables::example().open());
    let (levels, curves) = (&results.benchmarks, &results.curves);
    let highest = largest(curves.landings.iter().copied());
    assert!(highest <= levels["msy"]);
    assert_close("MSY", highest, levels["msy"], 1e-4);
    assert!(levels["yield_65"] < levels["yield_75"] && levels["yield_85"] < levels["msy"]);
    assert_close("SPR", levels["spr_spr30"], 0.3, 1e-12);
    assert_close("MSST", levels["msst"], 0.82 * levels["ssb_msy"], 1e-12);
    assert_eq!(
        (curves.spr[0], curves.landings[0], curves.ssb[0]),
        (1.0, 0.0, levels["ssb_unfished"])
    );
}

#[test]
fn a_stock_fished_at_f_msy_settles_at_msy() {
    let simulation = otolith::simulate::simulate(&otolith::simulate::Design {
        years: 300,
        fleets: 1,
        ..Default::default()
    });
    let tables =
        Tables::of(&simulation.unwrap().files).edit("removals", |cells| cells[0] != "discards");
    let assessment = tables.row("stock", "first_recruit_deviation", "none").open().assessment;
    let (mut state, mut values) = (State::new(&assessment), assessment.values());
    state.run(&values);
    let msy = Benchmarker::new(&assessment).benchmarks(&state).reference.unwrap().level;
    let peak = *state.selectivity(0, 1).last().unwrap();
    assessment.fleets[0]
        .fished_years()
        .for_each(|removal| values[removal.log_f] = libm::log(msy.f / peak));
    state.run(&values);
    assert_close("SSB", state.ssb()[299], msy.ssb, 1e-6);
    assert_close("biomass", state.biomass(299), msy.biomass, 1e-6);
    assert_close("recruits", state.numbers(299)[0], msy.recruits, 1e-6);
    let mut model = otolith::model::Model::new(&assessment);
    model.predict_removals(&values);
    assert_close("landings", model.removal_fits().last().unwrap().predicted, msy.landings, 1e-6);
}

#[test]
fn a_proxy_and_a_threshold_set_the_status() {
    let tables =
        Tables::example().row("stock", "reference_point", "spr45").row("stock", "msst", "0.6");
    let results = quick_fit(&tables.row("stock", "spr_recruitment", "2000-2009").open());
    let (levels, status) = (&results.benchmarks, results.status.as_ref().unwrap());
    assert_eq!(status.reference_point, "spr45");
    assert_close(
        "recruits",
        levels["r_spr45"],
        results.series.recruits[20..30].iter().sum::<f64>() / 10.0,
        1e-12,
    );
    assert_close("MSST", levels["msst"], 0.6 * levels["ssb_spr45"], 1e-12);
    assert_close("F ratio", status.f_ratio, levels["f_current"] / levels["f_spr45"], 1e-12);
    assert_close(
        "current F",
        levels["f_current"].powi(3),
        results.series.f[42..].iter().product(),
        1e-12,
    );
}

#[test]
fn yield_without_a_maximum_is_said_so_and_a_proxy_stands_in() {
    // Only old fish are caught, long after they have spawned and stopped growing.
    let tables = Tables::example()
        .row("stock", "recruitment", "constant")
        .edit("removals", |cells| cells[0] != "discards");
    let tables = tables
        .row("parameters", "growth.population.k", "2,no,,,,,")
        .without(&["length_compositions"]);
    let results = quick_fit(&tables.open());
    assert!(results.benchmarks["f_msy"].is_nan() && results.to_json().contains("\"msy\": null"));
    assert_mentions(&results.warnings, "Yield has no maximum");
    assert_mentions(&results.warnings, "proxy F30% in place of MSY");
    assert_eq!(results.status.unwrap().reference_point, "spr30");
}

#[test]
fn the_overfished_line_is_never_quietly_under_half_the_target() {
    let line = |tables: Tables| {
        let results = tables.fit();
        (results.benchmarks["msst"] / results.benchmarks["ssb_reference"], results.warnings)
    };
    let by_mortality = Tables::example().row("stock", "msst", "1-M");
    for (rate, share) in [("0.3", 0.7), ("0.6", 0.5)] {
        let found = line(by_mortality.clone().row("stock", "natural_mortality", rate)).0;
        assert_close(rate, found, share, 1e-12);
    }
    let (share, warnings) = line(Tables::example().row("stock", "msst", "0.1"));
    assert_close("stated", share, 0.1, 1e-12);
    crate::support::assert_mentions(&warnings, "msst is 0.1");
    assert_eq!(line(Tables::example().row("stock", "msst", "0.5")).1, [""; 0]);
}
