//! A stock whose history is drawn, and then observed.

use super::observe::observe;
use super::tables::{self, Design};
use crate::assessment::{Assessment, File, Problem, Problems, Role};
use crate::benchmarks::{Benchmarker, Benchmarks};
use crate::formats::open_catch_age;
use crate::model::State;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// A stock to fit, and the answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simulation {
    /// Ordinary tables, whose starting values are guesses and not the truth.
    pub files: Vec<File>,
    /// What a perfect fit would find.
    pub truth: Truth,
}

/// The population that the observations were drawn from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Truth {
    /// By name.
    pub parameters: Vec<(String, f64)>,
    /// The years of the three series.
    pub year: Vec<i32>,
    /// Spawning stock, in tonnes.
    pub ssb: Vec<f64>,
    /// Apical F, per year.
    pub f: Vec<f64>,
    /// Fish of the first age.
    pub recruits: Vec<f64>,
    /// Its reference points.
    pub benchmarks: Benchmarks,
}

/// A seed for a simulation that nobody has seen, short enough to type again.
pub fn fresh_seed() -> Result<u64, getrandom::Error> {
    getrandom::u32().map(|bits| u64::from(bits % 1_000_000))
}

/// The same design gives the same tables on every machine.
pub fn simulate(design: &Design) -> Result<Simulation, Problems> {
    let is_possible = (15..=1000).contains(&design.years)
        && (1..=100).contains(&design.fleets)
        && (0.001..=5.0).contains(&design.noise);
    if !is_possible {
        let cause =
            "a simulation needs 15 to 1000 years, 1 to 100 fleets and a noise of 0.001 to 5";
        return Err(Problem::new(cause).into());
    }
    let mut files = tables::structure(design);
    let mut assessment =
        open_catch_age(&[files.clone(), tables::blank_data(design)].concat())?.assessment;
    let mut random = ChaCha8Rng::seed_from_u64(design.seed);
    let mut state = State::new(&assessment);
    state.run(&true_values(design, &assessment, &mut random));
    let years = 0..assessment.years.count();
    let names = assessment.parameters.iter().map(|parameter| parameter.name.clone());
    let truth = Truth {
        parameters: names.zip(state.values().iter().copied()).collect(),
        year: assessment.years.iter().collect(),
        ssb: state.ssb().to_vec(),
        f: years.clone().map(|year| state.apical_f(year)).collect(),
        recruits: years.map(|year| state.numbers(year)[0]).collect(),
        benchmarks: Benchmarker::new(&assessment).benchmarks(&state),
    };
    observe(&mut assessment, state.values(), &mut random);
    files.extend(tables::data(&assessment));
    Ok(Simulation { files, truth })
}

fn true_values(design: &Design, assessment: &Assessment, random: &mut ChaCha8Rng) -> Vec<f64> {
    let mut normal = || crate::random::normal(random);
    let mut values = assessment.values();
    for parameter in tables::parameters(design) {
        values[assessment.parameter_id(&parameter.name).expect("the tables have this row")] =
            parameter.truth;
    }
    let sigma = values[assessment.recruitment.sigma];
    for (id, parameter) in assessment.parameters.iter().enumerate() {
        if parameter.role == Role::RecruitDeviation {
            values[id] = sigma * normal();
        }
    }
    let (peak, last) = (0.42 * libm::exp(0.2 * normal()), 0.13 * libm::exp(0.3 * normal()));
    for fleet in &assessment.fleets {
        let share = if fleet.id == tables::DISCARDS { 0.15 } else { 1.0 / design.fleets as f64 };
        for removal in fleet.fished_years() {
            let time =
                assessment.years.offset(removal.observed.year) as f64 / (design.years - 1) as f64;
            values[removal.log_f] = libm::log(share * pressure(time, peak, last)) + 0.12 * normal();
        }
    }
    values
}

/// F over a fishery's history, with `time` from 0 to 1: it builds up, and is then reined in.
fn pressure(time: f64, peak: f64, last: f64) -> f64 {
    const FIRST: f64 = 0.03;
    const PEAK_TIME: f64 = 0.6;
    let ease = |share: f64| share * share * (3.0 - 2.0 * share);
    if time < PEAK_TIME {
        FIRST + (peak - FIRST) * ease(time / PEAK_TIME)
    } else {
        peak + (last - peak) * ease((time - PEAK_TIME) / (1.0 - PEAK_TIME))
    }
}
