//! The simulated stock's tables.

use super::Design;
use crate::assessment::{Assessment, CompositionBins, File, FleetKind, Observation};

pub const DISCARDS: &str = "discards";
const SURVEY: &str = "survey";
const LAST_YEAR: i32 = 2024;
const OLDEST: i32 = 16;
const AGE_BINS: i32 = 12;
const RELEASE_MORTALITY: f64 = 0.25;

const UNCERTAINTY: &str = "natural_mortality,uniform,,,0.14,0.22
recruitment.steepness,beta,0.8,0.07,0.55,0.97
release_mortality.discards,normal,0.25,0.05,0.1,0.4";
const SCENARIOS: &str = "all,2025,f_current,1,
Current F,2027,f_current,1,
75% of the limit,2027,f_reference,0.75,
Rebuild by 2044 with a 70% chance,2027,rebuild,0.7,
A 30% chance of overfishing each year,2027,p_star,0.3,
Fish less when the stock is low,2027,control_rule,0.9,
Closed but for discards,2027,closure,1,
No fishing,2027,f,0,";

pub struct TrueParameter {
    pub name: String,
    pub truth: f64,
    /// The cells of its row after the name.
    row: String,
}

fn table(name: &str, header: &str, rows: impl IntoIterator<Item = String>) -> File {
    let lines = std::iter::once(header.to_owned()).chain(rows);
    File::new(format!("{name}.csv"), lines.map(|line| line + "\n").collect::<String>())
}

fn joined<T: ToString>(cells: impl IntoIterator<Item = T>) -> String {
    cells.into_iter().map(|cell| cell.to_string()).collect::<Vec<_>>().join(",")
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
            (
                if index < 2 { sector.to_owned() } else { format!("{sector}_{}", index / 2 + 1) },
                index % 2 == 0,
            )
        })
    }
}

pub fn parameters(design: &Design) -> Vec<TrueParameter> {
    let fixed = |name: &str, truth: f64| TrueParameter {
        name: name.to_owned(),
        truth,
        row: format!("{truth},no,,,,,"),
    };
    let free = |name: &str, truth: f64, row: &str| TrueParameter {
        name: name.to_owned(),
        truth,
        row: row.to_owned(),
    };
    let rise = |curve: &str, a50: f64, slope: f64| {
        [
            free(&format!("selectivity.{curve}.a50"), a50, "3,yes,0.5,9,normal,3,1.5"),
            free(&format!("selectivity.{curve}.slope"), slope, "2,yes,0.1,10,normal,2,1"),
        ]
    };
    let mut rows = vec![
        fixed("growth.population.linf", 900.0),
        fixed("growth.population.k", 0.18),
        fixed("growth.population.t0", -0.8),
        free("growth.population.cv", 0.12, "0.1,yes,0.03,0.4,normal,0.1,0.05"),
        free("recruitment.log_r0", 13.3, "14,yes,10,18,,,"),
        fixed("recruitment.steepness", 0.8),
        free("recruitment.sigma", 0.4, "0.6,yes,0.2,1.2,normal,0.6,0.15"),
        fixed("recruitment.autocorrelation", 0.0),
        fixed("initial_f", 0.03),
        free("index.commercial.log_q", -8.5, "-8,yes,-16,-2,,,"),
        free("index.survey.log_q", -13.4, "-12,yes,-20,-6,,,"),
    ];
    rows.extend(rise(SURVEY, 1.8, 2.4));
    for (fleet, is_commercial) in design.landings() {
        if is_commercial {
            rows.extend(rise(&fleet, 3.4, 1.8).into_iter().chain(rise(
                &format!("{fleet}_limit"),
                4.3,
                2.2,
            )));
        } else {
            rows.extend(rise(&fleet, 2.5, 2.0));
            rows.push(free(
                &format!("selectivity.{fleet}.a50_offset"),
                6.0,
                "5,yes,1,12,normal,5,2.5",
            ));
            rows.push(free(
                &format!("selectivity.{fleet}.descending_slope"),
                0.5,
                "0.8,yes,0.01,5,normal,0.8,0.4",
            ));
        }
    }
    let aged = design.landings().map(|(fleet, _)| fleet).chain([SURVEY.to_owned()]);
    let sampled = aged
        .map(|fleet| format!("age_composition.{fleet}"))
        .chain(["length_composition.commercial".to_owned()]);
    // The samples are multinomial, which is the limit of a large theta.
    rows.extend(
        sampled.map(|series| free(&format!("{series}.log_theta"), 10.0, "0,yes,-10,10,normal,0,2")),
    );
    rows
}

/// Every table but the observations.
pub fn structure(design: &Design) -> Vec<File> {
    let (first, limit) = (design.year_at(0.0), design.year_at(0.6));
    let settings = format!(
        "name,Simulated reef fish\nsource,Simulated by Otolith with seed {}\nfirst_year,{first}\n\
         last_year,{LAST_YEAR}\nspawning_time,0.4\nlength_weight_a,1.5e-8\nlength_weight_b,3\n\
         spawning_output,female_biomass\nrecruitment,beverton_holt\nfirst_recruit_deviation,{}\n\
         last_recruit_deviation,{LAST_YEAR}\ninitial_age_deviations,no\nnatural_mortality,0.18\n\
         reference_point,msy\nspr_recruitment,expected\nmsst,1-M\nrecent_years,3\nyield_unit,1000 lb\n\
         projection_last_year,2044",
        design.seed,
        design.year_at(0.1),
    );
    let life = (1..=OLDEST).map(|age| {
        let (mortality, maturity) =
            (0.16 + 0.25 / f64::from(age), 1.0 / (1.0 + libm::exp(1.5 * (4.0 - f64::from(age)))));
        format!("{age},{mortality:.3},0.5,{maturity:.3}")
    });
    let (mut fleets, mut blocks, mut series) = (Vec::new(), Vec::new(), Vec::new());
    for (fleet, is_commercial) in design.landings() {
        let name = fleet[..1].to_uppercase() + &fleet[1..].replace('_', " ");
        if is_commercial {
            fleets.push(format!("{fleet},{name},landings,commercial,1000 lb,yes"));
            blocks.push(format!(
                "{fleet},{first},{fleet},logistic,,\n{fleet},{limit},{fleet}_limit,logistic,,"
            ));
        } else {
            fleets.push(format!("{fleet},{name},landings,recreational,1000 fish,yes"));
            blocks.push(format!("{fleet},{first},{fleet},double_logistic,{AGE_BINS},"));
        }
        series.push(format!("{fleet},age_composition,dirichlet_multinomial,,pooled"));
    }
    fleets.push(format!("{DISCARDS},Undersized discards,discards,recreational,1000 fish,no\n{SURVEY},Trap survey,survey,,,"));
    blocks.push(format!(
        "{DISCARDS},{first},undersized,below_size_limit,,450\n{SURVEY},{first},{SURVEY},logistic,,"
    ));
    series.push(format!(
        "{SURVEY},age_composition,dirichlet_multinomial,,pooled\n{SURVEY},index,lognormal,numbers,\n\
         commercial,index,lognormal,weight,\ncommercial,length_composition,dirichlet_multinomial,,"
    ));
    let parameters = parameters(design)
        .into_iter()
        .map(|parameter| format!("{},{}", parameter.name, parameter.row));
    vec![
        table("stock", "setting,value", [settings]),
        table("life_history", "age,natural_mortality,proportion_female,maturity_female", life),
        table("fleets", "fleet,name,kind,sector,unit,initial_f", fleets),
        table("uncertainty", "quantity,distribution,mean,sd,lower,upper", [UNCERTAINTY.to_owned()]),
        table("scenarios", "scenario,from_year,rule,value,recruitment", [SCENARIOS.to_owned()]),
        table("selectivity", "fleet,from_year,curve,form,flat_from_age,size_limit", blocks),
        table("series", "fleet,data,likelihood,measure,older_ages", series),
        table(
            "parameters",
            "parameter,value,estimate,lower,upper,prior,prior_mean,prior_sd",
            parameters,
        ),
    ]
}

/// The sampling plan: when each series is observed and how well, with 1 for every value.
pub fn blank_data(design: &Design) -> Vec<File> {
    let rows = |fleet: &str, from: f64, until: f64, cells: String| {
        let years = design.year_at(from)..=design.year_at(until);
        years.map(|year| format!("{fleet},{year},{cells}")).collect::<Vec<_>>()
    };
    let cv = |usual: f64| (usual * design.noise * 1e6).round() / 1e6;
    let sample = |usual: f64, bins: usize| {
        let fish = (usual / design.noise.powi(2)).round().max(1.0);
        format!("{fish},{fish},{}", joined(vec![1; bins]))
    };
    let ages = |fleet: &str, from: f64| rows(fleet, from, 1.0, sample(80.0, AGE_BINS as usize));
    let landings =
        design.landings().flat_map(|(fleet, _)| rows(&fleet, 0.0, 1.0, format!("1,{},", cv(0.05))));
    let discards = rows(DISCARDS, 0.6, 1.0, format!("1,{},{RELEASE_MORTALITY}", cv(0.1)));
    let indices = [
        rows("commercial", 0.15, 0.58, format!("1,{}", cv(0.2))),
        rows(SURVEY, 0.45, 1.0, format!("1,{}", cv(0.18))),
    ];
    data_tables([
        landings.chain(discards).collect(),
        indices.concat(),
        design
            .landings()
            .flat_map(|(fleet, _)| ages(&fleet, 0.3))
            .chain(ages(SURVEY, 0.45))
            .collect(),
        rows("commercial", 0.1, 0.28, sample(100.0, length_midpoints().count())),
    ])
}

/// The observations of the simulated assessment.
pub fn data(assessment: &Assessment) -> Vec<File> {
    let [mut removals, mut indices, mut ages, mut lengths] = [const { Vec::new() }; 4];
    for fleet in &assessment.fleets {
        let cells = |Observation { year, value, cv, .. }| {
            format!("{},{year},{},{cv}", fleet.id, six_digits(value))
        };
        for removal in fleet.fished_years() {
            let mortality =
                (fleet.kind == FleetKind::Discards).then_some(removal.release_mortality);
            removals.push(format!("{},{}", cells(removal.observed), joined(mortality)));
        }
        indices.extend(fleet.index.iter().flat_map(|index| &index.years).copied().map(cells));
        for series in &fleet.compositions {
            let rows = if matches!(series.bins, CompositionBins::Ages { .. }) {
                &mut ages
            } else {
                &mut lengths
            };
            rows.extend(series.rows.iter().map(|row| {
                let shares = joined(row.proportions.iter().map(|&share| six_digits(share)));
                format!("{},{},{},{},{shares}", fleet.id, row.year, row.sample_size, row.fish)
            }));
        }
    }
    data_tables([removals, indices, ages, lengths])
}

fn data_tables([removals, indices, ages, lengths]: [Vec<String>; 4]) -> Vec<File> {
    vec![
        table("removals", "fleet,year,value,cv,release_mortality", removals),
        table("indices", "fleet,year,value,cv", indices),
        table(
            "age_compositions",
            &format!("fleet,year,sample_size,fish,{}", joined(1..=AGE_BINS)),
            ages,
        ),
        table(
            "length_compositions",
            &format!("fleet,year,sample_size,fish,{}", joined(length_midpoints())),
            lengths,
        ),
    ]
}

fn six_digits(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}
