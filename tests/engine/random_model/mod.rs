//! Small assessments that mix every option of the model at random.

mod fleets;

use super::support::Tables;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const FIRST_YEAR: i32 = 2001;
/// A scenario that suits any of the models.
pub const EVERY_RULE: &str = "scenario,from_year,rule,value,fleet
Test,2001,landings,20
Test,2013,f_current,1
Test,2013,landings,5,f0
Test,2014,f_mean,2013
Test,2015,p_star,0.4
Test,2016,control_rule,1
Test,2017,closure,1
Test,2018,rebuild,0.5
";

struct Author {
    random: ChaCha8Rng,
    tables: Tables,
    ages: std::ops::Range<i32>,
    last_year: i32,
    /// The fleets so far that have an F.
    fishing: Vec<String>,
}

pub fn random_tables(seed: u64) -> Tables {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let first_age = random.random_range(0..3);
    let (ages, last_year) = (
        first_age..first_age + random.random_range(3..11),
        FIRST_YEAR + random.random_range(3..10),
    );
    let headers = [
        ("stock", "setting,value".to_owned()),
        ("fleets", "fleet,kind,unit,initial_f,filled_years,filled_from,released_by".to_owned()),
        ("removals", "fleet,year,value,cv,release_mortality".to_owned()),
        ("indices", "fleet,year,value,cv".to_owned()),
        ("selectivity", "fleet,from_year,curve,form,flat_from_age,size_limit,growth,by,cut_length,retention".to_owned()),
        ("series", "fleet,data,weight,emphasis,measure,growth,older_ages,likelihood,with_fleets,q_blocks,q_rises_until,q_density,q_walk_variance".to_owned()),
        ("parameters", "parameter,value,estimate,lower,upper,prior,prior_mean,prior_sd,same_as".to_owned()),
        ("ageing_error", "fleet,age,sd".to_owned()),
        (
            "length_compositions",
            "fleet,year,sample_size,pooled_years,100,200,300,450,600,700,900".to_owned(),
        ),
    ];
    let tables = headers
        .into_iter()
        .fold(Tables::default(), |tables, (name, header)| tables.with(name, header + "\n"));
    let mut author = Author { random, tables, ages, last_year, fishing: Vec::new() };
    author.biology();
    author.recruitment();
    for fleet in 0..author.random.random_range(1..5) {
        author.fleet(fleet);
    }
    if author.tables.text("fleets").contains(",yes,") && author.random.random_bool(0.3) {
        author.add("stock", "initial_f_from,first_years".to_owned());
    }
    author.tables
}

impl Author {
    fn add(&mut self, table: &str, line: String) {
        self.tables = std::mem::take(&mut self.tables).append(table, &line);
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.random.random_range(low..high)
    }

    fn one_of<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.random_range(0..choices.len())]
    }

    fn parameter(&mut self, name: &str, low: f64, high: f64) {
        let (value, middle) = (self.between(low, high), (low + high) / 2.0);
        let row = match self.random.random_range(0..6) {
            0 => "no,,,,,,".to_owned(),
            1 => format!("yes,{low},{high},normal,{middle},{},", high - low),
            2 if low > 0.0 => format!("yes,{low},{high},lognormal,{middle},0.4,"),
            3 if low > 0.0 && high < 1.0 => format!("yes,{low},{high},beta,{middle},0.1,"),
            _ => format!("yes,{low},{high},,,,"),
        };
        self.parameter_row(name, &format!("{value},{row}"));
    }

    fn parameter_row(&mut self, name: &str, cells: &str) {
        self.tables = std::mem::take(&mut self.tables).row("parameters", name, cells);
    }

    fn biology(&mut self) {
        let has_weights = self.random.random_bool(0.3);
        let mut life = "age,natural_mortality,proportion_female,maturity_female,maturity_male,fecundity,weight_kg\n".to_owned();
        for age in self.ages.clone() {
            let [mortality, female, mature] = [0; 3].map(|_| self.between(0.15, 0.6));
            let (mature, weight) = (
                if age == 0 { 0.0 } else { mature },
                if has_weights { format!("{}", 0.2 + f64::from(age)) } else { String::new() },
            );
            life += &format!(
                "{age},{mortality},{female},{mature},{},{},{weight}\n",
                mature / 2.0,
                age * age
            );
        }
        let first_bin = self.ages.start + self.random.random_range(0..2);
        let bins: Vec<String> = (first_bin..self.ages.end).map(|age| age.to_string()).collect();
        let samples = format!("fleet,year,sample_size,pooled_years,{}\n", bins.join(","));
        self.tables = std::mem::take(&mut self.tables)
            .with("life_history", life)
            .with("age_compositions", samples);
        let output = self.one_of(&["mature_biomass", "female_biomass", "male_biomass", "eggs"]);
        let time = self.one_of(&["0", "0.3", "0.5", "1"]);
        self.add("stock", format!("spawning_output,{output}\nspawning_time,{time}\nfirst_year,{FIRST_YEAR}\nlast_year,{}", self.last_year));
        self.add(
            "stock",
            "length_weight_a,2e-8\nlength_weight_b,2.9\ngutted_weight_ratio,0.9".to_owned(),
        );
        for curve in ["population", "caught"] {
            for (part, low, high) in
                [("linf", 700.0, 1000.0), ("k", 0.15, 0.4), ("t0", -1.5, -0.5), ("cv", 0.12, 0.45)]
            {
                self.parameter(&format!("growth.{curve}.{part}"), low, high);
            }
        }
        if self.random.random_bool(0.2) {
            self.parameter_row("growth.caught.cv", ",,,,,,,growth.population.cv");
        }
        if self.random.random_bool(0.2) {
            let curve = self.one_of(&["lorenzen", "charnov"]);
            self.add("stock", format!("mortality_curve,{curve}"));
        }
    }

    fn recruitment(&mut self) {
        let (curve, initial_ages) =
            (self.one_of(&["beverton_holt", "constant", "ricker"]), self.one_of(&["yes", "no"]));
        let (first, last) = (
            self.one_of(&["2001", "2002", "2003", "none"]),
            self.last_year - self.random.random_range(0..2),
        );
        self.add("stock", format!("recruitment,{curve}\ninitial_age_deviations,{initial_ages}\nfirst_recruit_deviation,{first}\nlast_recruit_deviation,{last}"));
        if self.random.random_bool(0.5) {
            self.add(
                "stock",
                "early_deviations_until,2002\nearly_deviation_weight,2\nlate_deviations_from,2004"
                    .to_owned(),
            );
        }
        for (part, low, high) in [
            ("log_r0", 11.0, 13.0),
            ("steepness", 0.6, 0.99),
            ("sigma", 0.3, 0.9),
            ("autocorrelation", -0.5, 0.7),
        ] {
            self.parameter(&format!("recruitment.{part}"), low, high);
        }
        if curve == "ricker" {
            self.parameter("recruitment.steepness", 1.2, 2.5);
        }
        (FIRST_YEAR..=self.last_year)
            .for_each(|year| self.parameter(&format!("recruit_deviation.{year}"), -0.8, 0.8));
        self.ages
            .clone()
            .skip(1)
            .for_each(|age| self.parameter(&format!("initial_age_deviation.{age}"), -0.5, 0.5));
    }
}
