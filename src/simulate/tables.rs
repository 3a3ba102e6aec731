//! The simulated stock's tables.

use crate::assessment::{Assessment, DataKind, File, FleetKind, Observation};
use crate::formats::write::{Table, Value, csv, row};

pub const DISCARDS: &str = "discards";
const SURVEY: &str = "survey";
const LAST_YEAR: i32 = 2024;
const OLDEST: i32 = 16;
const AGE_BINS: i32 = 12;
const RELEASE_MORTALITY: f64 = 0.25;

const UNCERTAINTY: [[&str; 6]; 3] = [
    ["natural_mortality", "uniform", "", "", "0.14", "0.22"],
    ["recruitment.steepness", "beta", "0.8", "0.07", "0.55", "0.97"],
    ["release_mortality.discards", "normal", "0.25", "0.05", "0.1", "0.4"],
];
const SCENARIOS: [(&str, i32, &str, f64); 8] = [
    ("all", 2025, "f_current", 1.0),
    ("Current F", 2027, "f_current", 1.0),
    ("75% of the limit", 2027, "f_reference", 0.75),
    ("Rebuild by 2044 with a 70% chance", 2027, "rebuild", 0.7),
    ("A 30% chance of overfishing each year", 2027, "p_star", 0.3),
    ("Fish less when the stock is low", 2027, "control_rule", 0.9),
    ("Closed but for discards", 2027, "closure", 1.0),
    ("No fishing", 2027, "f", 0.0),
];

/// An invented reef fish, whose fishery grows past its limit and is then reined in.
#[derive(Clone, Copy, Debug)]
pub struct Design {
    /// The same seed gives the same stock.
    pub seed: u64,
    /// From 15 to 1000.
    pub years: usize,
    /// Fleets that land fish. There is also one of discards, and one survey.
    pub fleets: usize,
    /// Scales the error of every observation; 1 is usual for real data.
    pub noise: f64,
}

impl Default for Design {
    fn default() -> Self {
        Self { seed: 1, years: 45, fleets: 2, noise: 1.0 }
    }
}

type Row = Vec<Value>;

pub struct TrueParameter {
    pub name: String,
    pub truth: f64,
    row: Row,
}

/// The headings are apart by spaces. A row may leave out its last empty cells.
fn table(name: &str, header: &str, rows: impl IntoIterator<Item = Row>) -> File {
    let mut table = Table::new(name, header.split(' '), rows);
    table.rows.iter_mut().for_each(|row| row.resize(table.header.len(), Value::Empty));
    csv(&table)
}

fn length_midpoints() -> impl Iterator<Item = i32> {
    (200..=950).step_by(50)
}

impl Design {
    /// The year that lies this share of the way through the history.
    fn year_at(&self, share: f64) -> i32 {
        LAST_YEAR - ((self.years - 1) as f64 * (1.0 - share)).round() as i32
    }

    /// Each landings fleet's name, and whether it is commercial; the others are recreational.
    fn landings(&self) -> impl Iterator<Item = (String, bool)> + use<> {
        (0..self.fleets).map(|index| {
            let sector = if index % 2 == 0 { "commercial" } else { "recreational" };
            let number = if index < 2 { String::new() } else { format!("_{}", index / 2 + 1) };
            (format!("{sector}{number}"), index % 2 == 0)
        })
    }
}

pub fn parameters(design: &Design) -> Vec<TrueParameter> {
    let fixed = |name: &str, truth: f64| TrueParameter {
        name: name.to_owned(),
        truth,
        row: row![name, truth, "no"],
    };
    // Given the start, the bounds, and the spread of a normal prior about the start.
    let free = |name: &str, truth, [start, lower, upper]: [f64; 3], sd: Option<f64>| {
        let mut row = row![name, start, "yes", lower, upper];
        row.extend(sd.into_iter().flat_map(|sd| row!["normal", start, sd]));
        TrueParameter { row, ..fixed(name, truth) }
    };
    let rise = |curve: &str, a50: f64, slope: f64| {
        [
            free(&format!("selectivity.{curve}.a50"), a50, [3.0, 0.5, 9.0], Some(1.5)),
            free(&format!("selectivity.{curve}.slope"), slope, [2.0, 0.1, 10.0], Some(1.0)),
        ]
    };
    let mut rows = vec![
        fixed("growth.population.linf", 900.0),
        fixed("growth.population.k", 0.18),
        fixed("growth.population.t0", -0.8),
        free("growth.population.cv", 0.12, [0.1, 0.03, 0.4], Some(0.05)),
        free("recruitment.log_r0", 13.3, [14.0, 10.0, 18.0], None),
        fixed("recruitment.steepness", 0.8),
        free("recruitment.sigma", 0.4, [0.6, 0.2, 1.2], Some(0.15)),
        fixed("recruitment.autocorrelation", 0.0),
        fixed("initial_f", 0.03),
        free("index.commercial.log_q", -8.5, [-8.0, -16.0, -2.0], None),
        free("index.survey.log_q", -13.4, [-12.0, -20.0, -6.0], None),
    ];
    rows.extend(rise(SURVEY, 1.8, 2.4));
    for (fleet, is_commercial) in design.landings() {
        if is_commercial {
            rows.extend(rise(&fleet, 3.4, 1.8));
            rows.extend(rise(&format!("{fleet}_limit"), 4.3, 2.2));
        } else {
            let name = |part| format!("selectivity.{fleet}.{part}");
            rows.extend(rise(&fleet, 2.5, 2.0));
            rows.push(free(&name("a50_offset"), 6.0, [5.0, 1.0, 12.0], Some(2.5)));
            rows.push(free(&name("descending_slope"), 0.5, [0.8, 0.01, 5.0], Some(0.4)));
        }
    }
    let aged = design.landings().map(|(fleet, _)| fleet).chain([SURVEY.to_owned()]);
    let aged = aged.map(|fleet| format!("age_composition.{fleet}"));
    for series in aged.chain(["length_composition.commercial".to_owned()]) {
        // The samples are multinomial, which is the limit of a large theta.
        rows.push(free(&format!("{series}.log_theta"), 10.0, [0.0, -10.0, 10.0], Some(2.0)));
    }
    rows
}

/// Every table but the observations.
pub fn structure(design: &Design) -> Vec<File> {
    let (first, limit) = (design.year_at(0.0), design.year_at(0.6));
    let settings = [
        row!["name", "Simulated reef fish"],
        row!["source", format!("Simulated by Otolith with seed {}", design.seed)],
        row!["first_year", first],
        row!["last_year", LAST_YEAR],
        row!["spawning_time", 0.4],
        row!["length_weight_a", "1.5e-8"],
        row!["length_weight_b", 3],
        row!["spawning_output", "female_biomass"],
        row!["recruitment", "beverton_holt"],
        row!["first_recruit_deviation", design.year_at(0.1)],
        row!["last_recruit_deviation", LAST_YEAR],
        row!["initial_age_deviations", "no"],
        row!["natural_mortality", 0.18],
        row!["reference_point", "msy"],
        row!["spr_recruitment", "expected"],
        row!["msst", "1-M"],
        row!["recent_years", 3],
        row!["yield_unit", "1000 lb"],
        row!["projection_last_year", 2044],
    ];
    let life = (1..=OLDEST).map(f64::from).map(|age| {
        let maturity = 1.0 / (1.0 + libm::exp(1.5 * (4.0 - age)));
        row![age, format!("{:.3}", 0.16 + 0.25 / age), 0.5, format!("{maturity:.3}")]
    });
    let ages = |fleet: &str| row![fleet, "age_composition", "dirichlet_multinomial", "", "pooled"];
    let (mut fleets, mut blocks, mut series) = (Vec::new(), Vec::new(), Vec::new());
    for (id, is_commercial) in design.landings() {
        let name = id[..1].to_uppercase() + &id[1..].replace('_', " ");
        if is_commercial {
            fleets.push(row![&id, name, "landings", "commercial", "1000 lb", "yes"]);
            blocks.push(row![&id, first, &id, "logistic"]);
            blocks.push(row![&id, limit, format!("{id}_limit"), "logistic"]);
        } else {
            fleets.push(row![&id, name, "landings", "recreational", "1000 fish", "yes"]);
            blocks.push(row![&id, first, &id, "double_logistic", AGE_BINS]);
        }
        series.push(ages(&id));
    }
    let name = "Undersized discards";
    fleets.push(row![DISCARDS, name, "discards", "recreational", "1000 fish", "no"]);
    fleets.push(row![SURVEY, "Trap survey", "survey"]);
    blocks.push(row![DISCARDS, first, "undersized", "below_size_limit", "", 450]);
    blocks.push(row![SURVEY, first, SURVEY, "logistic"]);
    series.push(ages(SURVEY));
    series.push(row![SURVEY, "index", "lognormal", "numbers"]);
    series.push(row!["commercial", "index", "lognormal", "weight"]);
    series.push(row!["commercial", "length_composition", "dirichlet_multinomial"]);
    let drawn = UNCERTAINTY.map(|cells| cells.map(Value::from).into());
    let scenarios = SCENARIOS.map(|(name, year, rule, value)| row![name, year, rule, value]);
    let parameters = parameters(design).into_iter().map(|parameter| parameter.row);
    let columns = "parameter value estimate lower upper prior prior_mean prior_sd";
    vec![
        table("stock", "setting value", settings),
        table("life_history", "age natural_mortality proportion_female maturity_female", life),
        table("fleets", "fleet name kind sector unit initial_f", fleets),
        table("uncertainty", "quantity distribution mean sd lower upper", drawn),
        table("scenarios", "scenario from_year rule value recruitment", scenarios),
        table("selectivity", "fleet from_year curve form flat_from_age size_limit", blocks),
        table("series", "fleet data likelihood measure older_ages", series),
        table("parameters", columns, parameters),
    ]
}

/// The sampling plan: when each series is observed and how well, with 1 for every value.
pub fn blank_data(design: &Design) -> Vec<File> {
    let rows = |fleet: &str, from: f64, until: f64, cells: Row| {
        let years = design.year_at(from)..=design.year_at(until);
        Vec::from_iter(years.map(|year| [row![fleet, year], cells.clone()].concat()))
    };
    let cv = |usual: f64| (usual * design.noise * 1e6).round() / 1e6;
    let sample = |usual: f64, bins: usize| {
        let fish = (usual / design.noise.powi(2)).round().max(1.0);
        [row![fish, fish], vec![1.into(); bins]].concat()
    };
    let ages = |fleet: &str, from: f64| rows(fleet, from, 1.0, sample(80.0, AGE_BINS as usize));
    let landings = design.landings().flat_map(|(id, _)| rows(&id, 0.0, 1.0, row![1, cv(0.05)]));
    let discards = rows(DISCARDS, 0.6, 1.0, row![1, cv(0.1), RELEASE_MORTALITY]);
    let catch_rate = rows("commercial", 0.15, 0.58, row![1, cv(0.2)]);
    let landed_ages = design.landings().flat_map(|(fleet, _)| ages(&fleet, 0.3));
    data_tables([
        landings.chain(discards).collect(),
        [catch_rate, rows(SURVEY, 0.45, 1.0, row![1, cv(0.18)])].concat(),
        landed_ages.chain(ages(SURVEY, 0.45)).collect(),
        rows("commercial", 0.1, 0.28, sample(100.0, length_midpoints().count())),
    ])
}

/// The observations of the simulated assessment.
pub fn data(assessment: &Assessment) -> Vec<File> {
    let [mut removals, mut indices, mut ages, mut lengths] = [const { Vec::new() }; 4];
    for fleet in &assessment.fleets {
        let cells =
            |seen: &Observation| row![&fleet.id, seen.year, six_digits(seen.value), seen.cv];
        for removal in fleet.fished_years() {
            let dying = (fleet.kind == FleetKind::Discards).then_some(removal.release_mortality);
            removals.push([cells(&removal.observed), row![dying]].concat());
        }
        indices.extend(fleet.index.iter().flat_map(|index| &index.years).map(cells));
        for (data, rows) in [(DataKind::Ages, &mut ages), (DataKind::Lengths, &mut lengths)] {
            for sample in fleet.composition(data).iter().flat_map(|series| &series.rows) {
                let mut row = row![&fleet.id, sample.year, sample.sample_size, sample.fish];
                row.extend(sample.proportions.iter().map(|&share| six_digits(share).into()));
                rows.push(row);
            }
        }
    }
    data_tables([removals, indices, ages, lengths])
}

fn data_tables([removals, indices, ages, lengths]: [Vec<Row>; 4]) -> Vec<File> {
    let bins = |bins: Vec<i32>| String::from_iter(bins.iter().map(|bin| format!(" {bin}")));
    let header = |all| format!("fleet year sample_size fish{}", bins(all));
    vec![
        table("removals", "fleet year value cv release_mortality", removals),
        table("indices", "fleet year value cv", indices),
        table("age_compositions", &header((1..=AGE_BINS).collect()), ages),
        table("length_compositions", &header(length_midpoints().collect()), lengths),
    ]
}

fn six_digits(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}
