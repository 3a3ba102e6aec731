//! Each option's predictions, against its formula worked out here or a report's table.

use super::variants::{Variant, named, plain};
use crate::support::{Tables, assert_close, largest, paired};
use otolith::assessment::Assessment;
use otolith::benchmarks::Benchmarker;
use otolith::model::{Model, State};

const COMMERCIAL: usize = 0;
const RECREATIONAL: usize = 1;
const DISCARDS: usize = 2;
const SURVEY: usize = 3;

/// A variant's model, run at the truth.
struct Run {
    assessment: Assessment,
    model: Model,
}

impl Run {
    fn of(variant: &Variant) -> Self {
        let assessment = variant.tables.open().assessment;
        let mut model = Model::new(&assessment);
        model.objective(&variant.true_values(&assessment));
        Self { assessment, model }
    }

    fn named(name: &str) -> Self {
        Self::of(&named(name))
    }

    fn state(&self) -> &State {
        self.model.state()
    }

    fn value(&self, name: &str) -> f64 {
        self.state().values()[self.assessment.parameter_id(name).unwrap()]
    }

    fn f(&self, fleet: &str, year: usize) -> f64 {
        libm::exp(self.value(&format!("log_f.{fleet}.{year}")))
    }

    fn component(&self, name: &str) -> f64 {
        self.model.components().iter().find(|(term, _)| term == name).unwrap().1
    }

    /// The commercial index in a year.
    fn index(&self, year: usize) -> f64 {
        self.model.index_fits().find(|fit| fit.year == year - 1995).unwrap().predicted
    }

    /// `∫ density(L) · weight(L) dL` over the lengths of an age.
    fn over_lengths(&self, age: usize, weight: impl Fn(f64) -> f64) -> f64 {
        let mean = self.state().length(0)[age];
        let scores = (-5000..5000).map(|step| (f64::from(step) + 0.5) / 1000.0);
        let terms = scores.map(|z| libm::exp(-z * z / 2.0) * weight(mean * (1.0 + 0.12 * z)));
        terms.sum::<f64>() / 1000.0 / std::f64::consts::TAU.sqrt()
    }
}

fn logistic(slope: f64, middle: f64, x: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-slope * (x - middle)))
}

#[track_caller]
fn assert_near(found: &[f64], expected: impl IntoIterator<Item = f64>, gap: f64) {
    let expected: Vec<f64> = expected.into_iter().collect();
    let are_near = paired(found, &expected).all(|(a, b)| (a - b).abs() <= gap);
    assert!(are_near, "{found:?}\nis not\n{expected:?}");
}

fn natural_mortality(
    ages: std::ops::RangeInclusive<i32>,
    growth: [f64; 3],
    rest: &str,
) -> Vec<f64> {
    let life: String = ages.map(|age| format!("{age},{}\n", age.min(1))).collect();
    let mut tables = plain(1.0).tables.with("life_history", format!("age,maturity_female\n{life}"));
    for (part, value) in ["linf", "k", "t0"].into_iter().zip(growth) {
        tables = tables.put(
            "parameters",
            &format!("growth.population.{part}"),
            "value",
            &value.to_string(),
        );
    }
    let settings = rest.split(' ').map(|pair| pair.split_once('=').unwrap());
    let tables = settings.fold(tables, |tables, (name, value)| tables.setting(name, value));
    tables.open().assessment.life.natural_mortality
}

/// SEDAR 19, Table 2.13.3.C of the data workshop's report, which has two decimals.
#[test]
fn lorenzens_curve_gives_red_groupers_table() {
    let rates = |rest: &str| {
        let curve = "mortality_curve=lorenzen length_weight_a=8.418e-9 length_weight_b=3.1";
        natural_mortality(0..=26, [848.2, 0.213, -0.67], &format!("{curve}{rest}"))
    };
    assert_near(
        &rates("")[..10],
        [0.93, 0.57, 0.43, 0.37, 0.33, 0.30, 0.28, 0.27, 0.26, 0.25],
        0.005,
    );
    let scaled = rates(" mortality_scaled_ages=1-26 natural_mortality=0.14");
    assert_near(&scaled[..10], [0.49, 0.30, 0.23, 0.19, 0.17, 0.16, 0.15, 0.14, 0.13, 0.13], 0.005);
}

/// SEDAR 41, Table 1, which has three decimals, as has the M that it was scaled to.
#[test]
fn charnovs_curve_gives_red_snappers_table() {
    let settings = "mortality_curve=charnov mortality_scaled_ages=4-51 natural_mortality=0.134";
    let printed = [
        0.595, 0.364, 0.271, 0.222, 0.193, 0.174, 0.162, 0.153, 0.146, 0.142, 0.138, 0.135, 0.133,
        0.132, 0.130, 0.129, 0.129, 0.128, 0.128, 0.127,
    ];
    let rates = natural_mortality(1..=20, [911.36, 0.24, -0.33], settings);
    for (found, printed) in paired(rates, printed) {
        assert_close("M", found, printed, 0.0005 / 0.134 + 0.0005 / printed);
    }
}

#[test]
fn male_biomass_follows_the_curves_of_maturity_and_sex_change() {
    let run = Run::named("male biomass");
    let (output, weight) = (run.state().spawning_output(), run.state().weight(0));
    // Age 6 is the midpoint of the change, and age 9 is one standard deviation past it.
    for (age, males) in [(6, 0.5), (9, 0.841_344_746)] {
        let tonnes = males * logistic(3.0, 2.0, age as f64) * weight[age - 1] / 1000.0;
        assert_close("output", output[age - 1], tonnes, 1e-9);
    }
}

#[test]
fn ricker_recruits_and_their_equilibrium() {
    let run = Run::named("ricker");
    let (state, curve) = (run.state(), run.state().stock_recruit());
    let per_recruit = curve.unfished_spawners;
    let ricker =
        |ssb: f64| ssb / per_recruit * libm::exp(1.9 * (1.0 - ssb / (curve.r0 * per_recruit)));
    let deviation = libm::exp(run.value("recruit_deviation.2015"));
    assert_close("recruits", state.numbers(20)[0], ricker(state.ssb()[19]) * deviation, 1e-12);
    let mut benchmarker = Benchmarker::new(&run.assessment);
    let msy = benchmarker.benchmarks(state).reference.unwrap().level;
    assert_close("replacement", msy.recruits, ricker(msy.ssb) * libm::exp(0.08), 1e-9);
    let best = largest(benchmarker.curve(state, 2.0 * msy.f).iter().map(|level| level.landings));
    assert_close("MSY", msy.landings, best, 1e-9);
}

#[test]
fn an_spr_benchmark_may_lie_on_the_stock_recruit_curve() {
    let mut variant = plain(1.0);
    variant.tables = variant
        .tables
        .setting("reference_point", "spr30")
        .setting("spr_recruitment", "equilibrium");
    let run = Run::of(&variant);
    let level = Benchmarker::new(&run.assessment).benchmarks(run.state()).reference.unwrap().level;
    let share = (3.2 * libm::exp(0.08) * 0.3 - 0.2) / (3.0 * 0.3);
    assert_close("recruits", level.recruits, share * libm::exp(13.3), 1e-8);

    let (mut values, mut state) = (run.state().values().to_vec(), run.state().clone());
    values[run.assessment.parameter_id("recruitment.steepness").unwrap()] = 0.3;
    state.run(&values);
    assert_eq!(Benchmarker::new(&run.assessment).benchmarks(&state).reference, None);
}

#[test]
fn selectivity_by_age() {
    let curve = |name| Run::named(name).state().selectivity(RECREATIONAL, 0).to_vec();
    let older = [logistic(1.0, 0.0, 0.3); 12];
    let given = [0.1, 0.45, 1.0, logistic(1.0, 0.0, 1.0)];
    assert_near(&curve("at_age"), given.into_iter().chain(older), 1e-12);
    let joint = (1..=16).map(|age| match age {
        ..4 => logistic(2.0, 2.5, f64::from(age)),
        4 => 1.0,
        _ => 1.0 - 0.6 * logistic(0.5, 6.5, f64::from(age)),
    });
    assert_near(&curve("joint_logistic"), joint, 1e-12);

    // Away from its joins, the double normal is two half normals that end at stated values.
    let top_end = 5.3 + (0.99 * 16.0 - 5.3) * logistic(1.0, 0.0, -3.0);
    let side = |age: f64, centre: f64, log_width: f64, end: f64, logit: f64| {
        let normal = |x: f64| libm::exp(-(x - centre).powi(2) / libm::exp(log_width));
        let floor = logistic(1.0, 0.0, logit);
        floor + (1.0 - floor) * (normal(age) - normal(end)) / (1.0 - normal(end))
    };
    let dome = (1..=16).map(f64::from).map(|age| match age {
        ..4.3 => side(age, 4.3, 1.2, 1.0, -4.0),
        _ if age < top_end => 1.0,
        _ => side(age, top_end, 2.2, 16.0, -0.6),
    });
    assert_near(&curve("double_normal"), dome, 5e-4);
}

#[test]
fn a_curve_by_length_is_averaged_over_each_ages_lengths() {
    let run = Run::named("logistic by length");
    let expected = (0..16).map(|age| run.over_lengths(age, |mm| logistic(0.02, 370.0, mm)));
    assert_near(run.state().selectivity(SURVEY, 0), expected, 2e-3);
}

#[test]
fn retention_splits_one_catch_into_landings_and_discards() {
    let run = Run::named("Stock Synthesis");
    let (state, caught) = (run.state(), |mm| logistic(0.02, 400.0, mm));
    let landed = |mm| caught(mm) * 0.9 * logistic(0.04, 440.0, mm);
    let released = |mm| caught(mm) - landed(mm);
    let [kept, thrown] = [COMMERCIAL, DISCARDS].map(|fleet| state.selectivity(fleet, 0));
    assert_near(kept, (0..17).map(|age| run.over_lengths(age, landed)), 2e-3);
    assert_near(thrown, (0..17).map(|age| run.over_lengths(age, released)), 2e-3);
    // There are discards in years when none were observed, too.
    let fishing = run.f("commercial", 2000) * (kept[3] + 0.25 * thrown[3])
        + run.f("recreational", 2000) * state.selectivity(RECREATIONAL, 0)[3];
    let natural = run.assessment.life.natural_mortality[3];
    assert_close("Z", state.total_mortality(5)[3], natural + fishing, 1e-12);
    let length = run.over_lengths(3, |mm| mm * released(mm)) / run.over_lengths(3, released);
    assert_close("weight", state.catch_weight(DISCARDS, 0)[3], 1.5e-8 * length.powi(3), 2e-3);

    // The fish of age 0 come from those alive on the first day of the same year.
    let ssb: f64 = state.numbers(20).iter().zip(state.spawning_output()).map(|(n, e)| n * e).sum();
    assert_close("SSB", state.ssb()[20], ssb, 1e-12);
    let deviation = libm::exp(run.value("recruit_deviation.2015"));
    let recruits = state.stock_recruit().recruits(ssb, deviation).value;
    assert_close("recruits", state.numbers(20)[0], recruits, 1e-12);
}

#[test]
fn a_cut_key_has_no_fish_beyond_the_cut_and_sets_their_weight() {
    let run = Run::named("cut keys");
    for (fleet, block, is_kept) in [(COMMERCIAL, 1, true), (DISCARDS, 0, false)] {
        let passes = |mm: f64| f64::from((mm > 450.0) == is_kept);
        let length = run.over_lengths(2, |mm| mm * passes(mm)) / run.over_lengths(2, passes);
        let weight = run.state().catch_weight(fleet, block)[2];
        assert_close("weight", weight, 1.5e-8 * length.powi(3), 5e-3);
    }
    // The sixth bin, of 425 to 475 mm, holds the cut.
    let last = run.assessment.fleets[COMMERCIAL].compositions[1].rows.len() - 1;
    let [landed, thrown] =
        [(1, last), (3, 0)].map(|(series, row)| run.model.predicted_composition(series, row));
    assert_near(&[landed[5..].iter().sum(), thrown[..6].iter().sum()], [1.0, 1.0], 1e-9);
    assert!(run.model.predicted_composition(1, 0)[..5].iter().sum::<f64>() > 0.02);
}

#[test]
fn catchability_changes_as_stated() {
    let steady = Run::of(&plain(1.0));
    let change = |run: &Run, year| run.index(year) / steady.index(year);
    let rise = |years: f64| 1.0 + 0.03 * years;
    let first = steady.assessment.fleets[COMMERCIAL].index.as_ref().unwrap().years[0].year;
    let [four, eight] = [2004, 2008].map(|year| rise(f64::from(year - first)));
    for (name, expected) in [
        ("q by block", [1.0, libm::exp(0.4)]),
        ("rising q", [four, eight]),
        ("walking q", [libm::exp(0.5), libm::exp(0.1)]),
    ] {
        let run = Run::named(name);
        assert_near(&[change(&run, 2004), change(&run, 2010)], expected, 1e-12);
    }
    let penalty = (0.5 * 0.5 + 0.4 * 0.4) / (2.0 * 0.01);
    assert_close("walk", Run::named("walking q").component("catchability"), penalty, 1e-12);

    let unfished = Benchmarker::new(&steady.assessment).benchmarks(steady.state()).unfished;
    let crowding = libm::pow(unfished.biomass / steady.state().biomass(15), 0.4);
    assert_close("density", change(&Run::named("q by density"), 2010), crowding, 1e-9);
}

#[test]
fn a_joined_index_weighs_selectivities_by_catch_and_peaks_at_one() {
    let mut variant = named("joined index");
    variant.tables = variant.tables.append("indices", "commercial,2020,1,0.2");
    let run = Run::of(&variant);
    let state = run.state();
    let joined: Vec<f64> = (0..16)
        .map(|age| {
            run.f("commercial", 2020) * state.selectivity(COMMERCIAL, 1)[age]
                + run.f("recreational", 2020) * state.selectivity(RECREATIONAL, 0)[age]
                + run.f("discards", 2020) / 0.25 * state.selectivity(DISCARDS, 0)[age]
        })
        .collect();
    let kg = (0..16).map(|age| {
        let alive = state.numbers(25)[age] * libm::exp(-state.total_mortality(25)[age] / 2.0);
        alive * joined[age] * state.weight(0)[age]
    });
    let moment = |power| joined.iter().map(|&value| libm::pow(value, power)).sum::<f64>();
    let height = moment(65.0) / moment(64.0);
    assert_close("peak", height, largest(joined.iter().copied()), 0.02);
    let pounds = kg.sum::<f64>() * 2.20462e-3 / height;
    assert_close("index", run.index(2020), libm::exp(-8.5) * pounds, 1e-9);
}

#[test]
fn ageing_error_moves_fish_between_bins_before_they_are_pooled() {
    let header: Vec<String> = (1..=16).map(|age| age.to_string()).collect();
    // A fifth of the fish of each age but the first are read as a year younger.
    let rows = (1..=16).map(|age: i32| {
        let chances = (1..=16).map(|read| match age - read {
            0 if age == 1 => "1",
            0 => "0.8",
            1 => "0.2",
            _ => "",
        });
        format!("commercial,{age},{}\n", chances.collect::<Vec<_>>().join(","))
    });
    let (exact, mut variant) = (Run::of(&plain(1.0)), plain(1.0));
    let table = format!("fleet,age,{}\n{}", header.join(","), rows.collect::<String>());
    variant.tables = variant.tables.with("ageing_error", table);
    let misread = Run::of(&variant);
    let [before, after] = [&exact, &misread].map(|run| run.model.predicted_composition(0, 0));
    assert_near(&after[1..10], (1..10).map(|bin| 0.8 * before[bin] + 0.2 * before[bin + 1]), 1e-12);
    assert_near(&[after.iter().sum()], [1.0], 1e-12);
    assert_eq!(exact.model.predicted_composition(2, 0), misread.model.predicted_composition(2, 0));

    // Age 10 has an sd of 1, so 38.29% of it lies within half a year.
    let normal = named("ageing error").tables.open().assessment;
    let readings = normal.fleets[SURVEY].compositions[0].ageing_error.as_ref().unwrap();
    assert_near(&readings[9][8..11], [0.24173, 0.38292, 0.24173], 1e-5);
}

#[test]
fn multinomial_likelihoods() {
    type Term = fn(f64, f64, f64) -> f64;
    let terms: [(&str, Term); 2] = [
        ("multinomial", |n, o, p| -n * (o + 1e-4) * libm::log((p + 1e-4) / (o + 1e-4))),
        ("robust_multinomial", |n, o, p| {
            let v = o * (1.0 - o) + 0.1 / 12.0;
            libm::log(v) / 2.0 - libm::log(1e-4 + libm::exp(-n * (o - p).powi(2) / (2.0 * v)))
        }),
    ];
    for (name, term) in terms {
        let mut variant = named(name);
        let weighted =
            |tables: Tables, (column, value)| tables.put("series", "commercial,age", column, value);
        variant.tables =
            [("weight", "0.5"), ("emphasis", "3")].into_iter().fold(variant.tables, weighted);
        let run = Run::of(&variant);
        let rows = run.assessment.fleets[COMMERCIAL].compositions[0].rows.iter().enumerate();
        let cells = rows.flat_map(|(row, sample)| {
            sample.proportions.iter().zip(run.model.predicted_composition(0, row))
        });
        let sum: f64 = cells.map(|(&o, &p)| term(0.5 * 80.0, o, p)).sum();
        assert_close(name, run.component("age_composition.commercial"), 3.0 * sum, 1e-10);
    }
}

#[test]
fn lognormal_and_beta_priors() {
    let priors = |row: &str| {
        let mut variant = plain(1.0);
        variant.tables = variant.tables.row("parameters", "recruitment.steepness", row);
        Run::of(&variant).component("priors") - Run::of(&plain(1.0)).component("priors")
    };
    let lognormal = (libm::log(0.8 / 0.7) / 0.2).powi(2) / 2.0 + libm::log(0.2);
    assert_close("lognormal", priors("0.5,yes,,,lognormal,0.7,0.2"), lognormal, 1e-10);
    // A mean of 0.6 and an sd of 0.2 make Beta(3, 2), whose density is 12 x² (1 − x).
    assert_close("beta", priors("0.5,yes,,,beta,0.6,0.2"), -libm::log(12.0 * 0.64 * 0.2), 1e-10);
}

#[test]
fn an_f_without_data_is_a_geometric_mean() {
    let mean = |run: &Run, fleet, first: usize| {
        libm::cbrt((first..first + 3).map(|year| run.f(fleet, year)).product())
    };
    let run = Run::named("filled F");
    let selected = |run: &Run, fleet| run.state().selectivity(fleet, 0)[4];
    let fishing = run.f("commercial", 1997) * selected(&run, COMMERCIAL)
        + mean(&run, "recreational", 2000) * selected(&run, RECREATIONAL);
    assert_close("Z", run.state().total_mortality(2)[4], 0.21 + fishing, 1e-12);

    let run = Run::named("initial F of the first years");
    let fishing = mean(&run, "commercial", 1995) * selected(&run, COMMERCIAL)
        + mean(&run, "recreational", 1995) * selected(&run, RECREATIONAL);
    let first = run.state().numbers(0);
    assert_close("initial Z", libm::log(first[4] / first[5]), 0.21 + fishing, 1e-12);
}

#[test]
fn a_shared_parameter_is_one_parameter() {
    let run = Run::named("same_as");
    assert_eq!(run.assessment.parameter_id("selectivity.commercial_limit.slope"), None);
    let curve = (1..=16).map(|age| logistic(1.6, 4.3, f64::from(age)));
    assert_near(run.state().selectivity(COMMERCIAL, 1), curve, 1e-12);
}
