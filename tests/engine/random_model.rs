//! Small assessments that mix every option of the model at random.

use crate::support::Tables;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const FIRST_YEAR: i32 = 2001;

struct Author {
    random: ChaCha8Rng,
    tables: Tables,
    ages: std::ops::Range<i32>,
    last_year: i32,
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
        ("fleets", "fleet,kind,unit,initial_f".to_owned()),
        ("removals", "fleet,year,value,cv,release_mortality".to_owned()),
        ("indices", "fleet,year,value,cv".to_owned()),
        ("selectivity", "fleet,from_year,curve,form,flat_from_age,size_limit,growth".to_owned()),
        ("series", "fleet,data,weight,emphasis,measure,growth,older_ages".to_owned()),
        ("parameters", "parameter,value,estimate,lower,upper,prior,prior_mean,prior_sd".to_owned()),
        (
            "length_compositions",
            "fleet,year,sample_size,pooled_years,100,200,300,450,600,700,900".to_owned(),
        ),
    ];
    let tables = headers
        .into_iter()
        .fold(Tables::default(), |tables, (name, header)| tables.with(name, header + "\n"));
    let mut author = Author { random, tables, ages, last_year };
    author.biology();
    author.recruitment();
    for fleet in 0..author.random.random_range(1..5) {
        author.fleet(fleet);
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
        let value = self.between(low, high);
        let row = match self.random.random_range(0..4) {
            _ if name.ends_with("peak_age") => "no,,,,,".to_owned(),
            0 => "no,,,,,".to_owned(),
            1 => format!("yes,{low},{high},normal,{},{}", (low + high) / 2.0, high - low),
            _ => format!("yes,{low},{high},,,"),
        };
        self.tables =
            std::mem::take(&mut self.tables).row("parameters", name, &format!("{value},{row}"));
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
    }

    fn recruitment(&mut self) {
        let (curve, initial_ages) =
            (self.one_of(&["beverton_holt", "constant"]), self.one_of(&["yes", "no"]));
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
        (FIRST_YEAR..=self.last_year)
            .for_each(|year| self.parameter(&format!("recruit_deviation.{year}"), -0.8, 0.8));
        self.ages
            .clone()
            .skip(1)
            .for_each(|age| self.parameter(&format!("initial_age_deviation.{age}"), -0.5, 0.5));
    }

    fn fleet(&mut self, index: usize) {
        let (fleet, kind) = (
            format!("f{index}"),
            if index == 0 { "landings" } else { self.one_of(&["landings", "discards", "survey"]) },
        );
        let unit =
            self.one_of(&["1000 lb", "1000 lb gutted", "1000 fish", "lb", "kg", "tonnes", "fish"]);
        let fished_before = if kind == "survey" { "no" } else { self.one_of(&["yes", "no"]) };
        self.add("fleets", format!("{fleet},{kind},{unit},{fished_before}"));
        if fished_before == "yes" {
            self.parameter("initial_f", 0.01, 0.15);
        }
        for from_year in
            [FIRST_YEAR, FIRST_YEAR + 2].into_iter().take(self.random.random_range(1..3))
        {
            self.block(&fleet, from_year);
        }
        let size = if ["lb", "kg", "fish"].contains(&unit) { 1e4 } else { 10.0 };
        for year in FIRST_YEAR..=self.last_year {
            if kind != "survey" && (year == FIRST_YEAR + 1 || self.random.random_bool(0.8)) {
                let (value, cv) = (size * self.between(0.5, 3.0), self.between(0.1, 0.4));
                self.add(
                    "removals",
                    format!(
                        "{fleet},{year},{value},{cv},{}",
                        if kind == "discards" { "0.3" } else { "" }
                    ),
                );
                self.parameter(&format!("log_f.{fleet}.{year}"), -4.0, -1.0);
            }
        }
        self.observations(&fleet, index == 0);
    }

    fn block(&mut self, fleet: &str, from_year: i32) {
        let (curve, growth) = (self.one_of(&["a", "b", "c"]), self.one_of(&["", "caught"]));
        let form = self.one_of(&[
            "logistic",
            "double_logistic",
            "logistic_exponential",
            "below_size_limit",
        ]);
        let age = self.random.random_range(self.ages.clone()).to_string();
        let flat = self.one_of(&["", "", "peak", &age]);
        self.add("selectivity", format!("{fleet},{from_year},{curve},{form},{flat},450,{growth}"));
        let young = f64::from(self.ages.start);
        let parts = [
            ("a50", young, young + 2.0),
            ("slope", 0.5, 2.0),
            ("a50_offset", 1.0, 3.0),
            ("descending_slope", 0.3, 1.5),
            ("peak_age", young + 1.1, young + 1.9),
            ("width", 2.0, 6.0),
        ];
        for (part, low, high) in parts {
            self.parameter(&format!("selectivity.{curve}.{part}"), low, high);
        }
        match self.random.random_range(0..5) {
            0 => self.parameter(&format!("selectivity.{curve}.age_{}", self.ages.start), 0.1, 0.9),
            1 => self.parameter(
                &format!("selectivity.{curve}.logit_age_{}", self.ages.start + 1),
                -2.0,
                2.0,
            ),
            _ => {}
        }
    }

    fn observations(&mut self, fleet: &str, has_index: bool) {
        let [weight, emphasis] = [0; 2].map(|_| self.between(0.5, 2.0));
        let (measure, growth, older) = (
            self.one_of(&["numbers", "weight"]),
            self.one_of(&["", "caught"]),
            self.one_of(&["pooled", "dropped"]),
        );
        self.add("series", format!("{fleet},index,{weight},{emphasis},{measure},,\n{fleet},removals,{emphasis},{weight},,,"));
        self.add("series", format!("{fleet},age_composition,,{emphasis},,,{older}\n{fleet},length_composition,,{weight},,{growth},"));
        self.parameter(&format!("index.{fleet}.log_q"), -11.0, -7.0);
        if has_index || self.random.random_bool(0.5) {
            for year in FIRST_YEAR + self.random.random_range(0..2)..=self.last_year {
                let value = self.between(0.5, 2.0);
                self.add("indices", format!("{fleet},{year},{value},0.3"));
            }
        }
        for data in ["age_composition", "length_composition"] {
            self.parameter(&format!("{data}.{fleet}.log_theta"), -1.0, 3.0);
            let table = format!("{data}s");
            let most = self.tables.text(&table).lines().next().unwrap().split(',').count() - 4;
            let bins = self.random.random_range(2..=most);
            for year in (FIRST_YEAR..=self.last_year).take(self.random.random_range(0..7)) {
                let counts: Vec<String> =
                    (0..bins).map(|_| self.random.random_range(0..6).to_string()).collect();
                let (size, pooled) =
                    (self.between(3.0, 60.0), self.one_of(&["", "", "2001:2 2003:1 2004:4"]));
                self.add(&table, format!("{fleet},{year},{size},{pooled},{}", counts.join(",")));
            }
        }
    }
}
