//! The simulated stock with one option in turn, and the true values of that option's parameters.

use crate::support::Tables;
use otolith::assessment::Assessment;
use otolith::simulate::{Design, observe, simulate};
use rand::SeedableRng;

pub struct Variant {
    pub name: &'static str,
    /// Their starting values are guesses or defaults, and their observations are placeholders.
    pub tables: Tables,
    pub particular: Vec<(String, f64)>,
    usual: Vec<(String, f64)>,
}

impl Variant {
    pub fn true_values(&self, assessment: &Assessment) -> Vec<f64> {
        let mut values = assessment.values();
        for (name, value) in self.usual.iter().chain(&self.particular) {
            assessment.parameter_id(name).into_iter().for_each(|id| values[id] = *value);
        }
        values
    }

    /// With observations drawn about the truth, which is also returned.
    pub fn observed(&self) -> (Assessment, Vec<f64>) {
        let mut assessment = self.tables.open().assessment;
        let values = self.true_values(&assessment);
        observe(&mut assessment, &values, &mut rand_chacha::ChaCha8Rng::seed_from_u64(1));
        (assessment, values)
    }
}

/// A stock of 1995 to 2024, whose discards start in 2012 and whose survey starts in 2008.
pub fn plain(noise: f64) -> Variant {
    let simulation = simulate(&Design { years: 30, noise, ..Design::default() }).unwrap();
    let (tables, usual) = (Tables::of(&simulation.files), simulation.truth.parameters);
    Variant { name: "plain", tables, particular: Vec::new(), usual }
}

pub fn named(name: &str) -> Variant {
    all(1.0).into_iter().find(|variant| variant.name == name).unwrap()
}

type Truths<'a> = &'a [(&'a str, &'a [(&'a str, f64)])];

const DOME_BY_LENGTH: [(&str, f64); 4] =
    [("peak", 470.0), ("ascending_width", 9.3), ("descending_width", 10.0), ("last", -0.8)];

pub fn all(noise: f64) -> Vec<Variant> {
    let Variant { tables, usual, .. } = plain(noise);
    let (base, mut variants) = (|| tables.clone(), Vec::new());
    let mut add = |name, tables, truths: Truths| {
        let particular = truths.iter().flat_map(|(prefix, parts)| {
            parts.iter().map(move |(part, value)| (format!("{prefix}.{part}"), *value))
        });
        variants.push(Variant {
            name,
            tables,
            particular: particular.collect(),
            usual: usual.clone(),
        });
    };
    let index = |column, value| base().put("series", "commercial,index", column, value);
    let likelihood = |name| {
        let ages = ["commercial", "recreational", "survey"].map(|id| format!("{id},age"));
        let series = ages.into_iter().chain(["commercial,length".to_owned()]);
        series.fold(base(), |tables, start| tables.put("series", &start, "likelihood", name))
    };

    let ricker = base().setting("recruitment", "ricker").drop_rows("parameters", "recruitment.st");
    add("ricker", ricker, &[("recruitment", &[("steepness", 1.9)])]);
    let males = base().setting("spawning_output", "male_biomass");
    let males = males.setting("maturity_male_a50", "2").setting("maturity_male_slope", "3");
    add("male biomass", males.setting("sex_change_a50", "6").setting("sex_change_sd", "3"), &[]);
    let maturity = base().setting("maturity_female_a50", "3.2");
    add("maturity curve", maturity.setting("maturity_female_slope", "1.1"), &[]);
    for curve in ["lorenzen", "charnov"] {
        let tables = base().setting("mortality_curve", curve);
        add(curve, tables.setting("mortality_scaled_ages", "4-25"), &[]);
    }

    let by_age = [("age_1", 0.1), ("age_2", 0.45), ("logit_age_4", 1.0), ("logit_age_5", 0.3)];
    let at_age = by_age.iter().fold(recreational(base(), "at_age"), |tables, (part, _)| {
        tables.row("parameters", &format!("selectivity.recreational.{part}"), "0.5,yes,,,,,")
    });
    let at_age = at_age.row("parameters", "selectivity.recreational.age_3", "1,no,,,,,");
    add("at_age", at_age, &[("selectivity.recreational", &by_age)]);
    let joint = recreational(base(), "joint_logistic");
    add(
        "joint_logistic",
        joint.row("parameters", "selectivity.recreational.peak_age", "4,no,,,,,"),
        &[("selectivity.recreational", &[("descending_a50", 6.5), ("floor", 0.4)])],
    );
    let dome = [("peak", 4.3), ("ascending_width", 1.2), ("descending_width", 2.2), ("last", -0.6)];
    let double_normal = recreational(base(), "double_normal");
    add("double_normal", double_normal.clone(), &[("selectivity.recreational", &dome)]);
    let by_length = |tables: Tables, fleet| tables.put("selectivity", fleet, "by", "length");
    add(
        "double_normal by length",
        with_lengths(by_length(double_normal, "recreational"), "recreational", 2000),
        &[("selectivity.recreational", &DOME_BY_LENGTH)],
    );
    add(
        "logistic by length",
        by_length(base(), "survey").drop_rows("parameters", "selectivity.survey"),
        &[("selectivity.survey", &[("l50", 370.0), ("slope", 0.02)])],
    );
    let shared = base().drop_rows("parameters", "selectivity.commercial_limit.slope");
    let shared = shared.append("parameters", "selectivity.commercial_limit.slope,,,,,,,").put(
        "parameters",
        "selectivity.commercial_limit.slope",
        "same_as",
        "selectivity.commercial.slope",
    );
    add("same_as", shared, &[("selectivity.commercial", &[("slope", 1.6)])]);
    let cut = base().put("selectivity", "commercial,2012", "cut_length", "450");
    let cut = cut.put("selectivity", "discards", "cut_length", "450");
    add("cut keys", with_lengths(with_lengths(cut, "commercial", 2010), "discards", 2012), &[]);

    add("q by block", index("q_blocks", "2005"), &[("index.commercial", &[("log_q_2005", -8.1)])]);
    let rising = index("q_rises_until", "2008");
    add(
        "rising q",
        rising.row("parameters", "index.commercial.q_rate", "0.1,yes,,,,,"),
        &[("index.commercial", &[("q_rate", 0.03)])],
    );
    add("q by density", index("q_density", "yes"), &[("index.commercial", &[("q_beta", 0.4)])]);
    let steps = [("q_step_2003", 0.5), ("q_step_2007", -0.4)];
    add("walking q", index("q_walk_variance", "0.01"), &[("index.commercial", &steps)]);
    add("joined index", index("with_fleets", "recreational discards"), &[]);

    let errors: String = (1..=16).map(|age| format!("{age},{}\n", 0.1 * f64::from(age))).collect();
    add("ageing error", base().with("ageing_error", format!("age,sd\n{errors}")), &[]);
    add("multinomial", likelihood("multinomial"), &[]);
    add("robust_multinomial", likelihood("robust_multinomial"), &[]);
    let priors = base()
        .row("parameters", "recruitment.steepness", "0.7,yes,0.21,0.99,beta,0.8,0.05")
        .row("parameters", "initial_f", "0.1,yes,0,1,lognormal,0.03,0.3");
    add("priors", priors, &[]);
    let gap = base().edit("removals", |row| row[0] != "recreational" || !row[1].starts_with("199"));
    let gap = gap.put("fleets", "recreational", "filled_years", "1995-1999");
    let by_weight = base().put("series", "survey,age", "measure", "weight");
    add("shares of weight", by_weight.put("series", "commercial,length", "measure", "weight"), &[]);
    add("filled F", gap.put("fleets", "recreational", "filled_from", "2000-2002"), &[]);
    let first_years = base().setting("initial_f_from", "first_years");
    add("initial F of the first years", first_years.drop_rows("parameters", "initial_f"), &[]);

    let kept = [("l50", 440.0), ("slope", 0.04), ("asymptote", 0.9)];
    add("retention", retaining(base()), &[("retention.legal", &kept)]);
    add(
        "Stock Synthesis",
        synthesis(base()),
        &[
            ("retention.legal", &kept),
            ("selectivity.commercial", &[("l50", 400.0), ("slope", 0.02)]),
            ("selectivity.survey", &[("l50", 300.0), ("slope", 0.03)]),
            ("selectivity.recreational", &DOME_BY_LENGTH),
        ],
    );
    variants
}

/// Gives the recreational fleet another form, with default starts.
fn recreational(tables: Tables, form: &str) -> Tables {
    let tables = tables.put("selectivity", "recreational", "flat_from_age", "");
    tables
        .put("selectivity", "recreational", "form", form)
        .drop_rows("parameters", "selectivity.re")
}

/// Adds a length sample in each year from `first` on.
fn with_lengths(tables: Tables, fleet: &str, first: i32) -> Tables {
    let like = tables.text("length_compositions").lines().nth(1).unwrap().to_owned();
    let cells = like.splitn(3, ',').nth(2).unwrap();
    (first..=2024).fold(tables, |tables, year| {
        tables.append("length_compositions", &format!("{fleet},{year},{cells}"))
    })
}

/// The discards become the part of the commercial catch that is not kept.
fn retaining(tables: Tables) -> Tables {
    let tables = tables
        .put("fleets", "discards", "released_by", "commercial")
        .put("fleets", "discards", "initial_f", "")
        .drop_rows("selectivity", "discards")
        .drop_rows("selectivity", "commercial,2012")
        .drop_rows("parameters", "selectivity.commercial_limit")
        .put("selectivity", "commercial", "retention", "legal")
        .row("parameters", "retention.legal.asymptote", "0.8,yes,0.1,0.999,,,");
    with_lengths(with_lengths(tables, "commercial", 2010), "discards", 2012)
}

/// Recruits at age 0, spawning at the start of the year, selectivity by length and retention.
fn synthesis(tables: Tables) -> Tables {
    let tables = recreational(retaining(tables), "double_normal")
        .append("life_history", "0,0.55,0.5,0")
        .setting("spawning_time", "0")
        .put("selectivity", "", "by", "length")
        .drop_rows("parameters", "selectivity.");
    with_lengths(with_lengths(tables, "recreational", 2000), "survey", 2008)
}
