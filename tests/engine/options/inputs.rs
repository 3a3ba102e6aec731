//! What the reader says of each option's columns when they are wrong or idle.

use super::variants::{named, plain};
use crate::support::{Tables, assert_mentions};

/// A variant, a table, how its row starts, a column, a value, and the start of the cause.
type Case = [&'static str; 6];

/// The changed tables, and the message that should come of them.
fn changed([variant, table, start, column, value, cause]: Case) -> (Tables, String) {
    let tables = if variant.is_empty() { plain(1.0) } else { named(variant) }.tables;
    let row = 1 + tables.text(table).lines().position(|line| line.starts_with(start)).unwrap();
    let message = format!("{table}.csv, row {row}, column {column}: {cause}");
    (tables.put(table, start, column, value), message)
}

fn unmet(cases: &[Case], messages: fn(&Tables) -> Vec<String>) -> Vec<String> {
    let unmet = cases.iter().map(|&case| changed(case)).filter_map(|(tables, expected)| {
        let found = messages(&tables);
        let is_met = found.iter().any(|message| message.starts_with(&expected));
        (!is_met).then(|| format!("{expected}, not {found:?}"))
    });
    unmet.collect()
}

#[test]
fn a_bad_cell_gets_a_located_error() {
    const INDEX: &str = "commercial,index";
    const SLOPE: &str = "selectivity.commercial_limit.slope";
    #[rustfmt::skip]
    let cases = [
        ["lorenzen", "stock", "mortality_curve", "value", "hoenig", "mortality_curve: \"hoenig\" is not one of"],
        ["lorenzen", "stock", "mortality_scaled", "value", "4+", "mortality_scaled_ages: \"4+\" is not a span"],
        ["lorenzen", "stock", "mortality_scaled", "value", "0-20", "mortality_scaled_ages: the model's first age is 1"],
        ["male biomass", "stock", "sex_change_sd", "value", "0", "sex_change_sd: must be above 0"],
        ["male biomass", "stock", "sex_change_a50", "value", "450", "sex_change_a50: must be an age"],
        ["initial F of the first years", "stock", "initial_f_from", "value", "mean", "initial_f_from: \"mean\" is not one of"],
        ["", "stock", "spr_recruitment", "value", "curve", "spr_recruitment: \"curve\" is not"],
        ["filled F", "fleets", "recreational", "filled_years", "early", "\"early\" is not a list of years"],
        ["filled F", "fleets", "recreational", "filled_years", "1995-2001", "recreational has removals in 2000"],
        ["filled F", "fleets", "recreational", "filled_from", "1995-1996", "recreational has no removals in 1995-1996"],
        ["", "fleets", "survey", "filled_years", "1995", "this fleet has no F of its own"],
        ["retention", "fleets", "discards", "released_by", "comercial", "\"comercial\" is not in fleets.csv"],
        ["retention", "fleets", "discards", "released_by", "survey", "one fleet of discards may be released"],
        ["retention", "selectivity", "commercial", "retention", "", "commercial has a fleet of discards"],
        ["retention", "selectivity", "commercial", "cut_length", "400", "a key cannot be cut"],
        ["", "selectivity", "survey", "retention", "legal", "no fleet of discards has released_by = survey"],
        ["", "selectivity", "survey", "by", "size", "\"size\" is not one of age, length"],
        ["", "selectivity", "recreational", "by", "length", "only logistic and double_normal"],
        ["", "selectivity", "survey", "cut_length", "-1", "must be above 0"],
        ["", "selectivity", "survey", "cut_length", "5000", "no fish grow this long"],
        ["", "selectivity", "survey", "cut_length", "20", "even the youngest fish are far longer"],
        ["", "series", "survey,age", "likelihood", "dirichlet", "\"dirichlet\" is not one of"],
        ["", "series", INDEX, "likelihood", "multinomial", "index data need lognormal"],
        ["", "series", "survey,age", "stand_in", "maybe", "\"maybe\" is not one of"],
        ["", "series", INDEX, "with_fleets", "trawl", "\"trawl\" is not in fleets.csv"],
        ["", "series", INDEX, "with_fleets", "survey", "selectivities are joined by their F"],
        ["", "series", INDEX, "q_blocks", "2008 2004", "\"2008 2004\" is not a list of rising years"],
        ["", "series", INDEX, "q_rises_until", "1990", "must be between"],
        ["", "series", INDEX, "q_density", "0.3", "\"0.3\" is not one of"],
        ["", "series", INDEX, "q_walk_variance", "0", "must be between"],
        ["same_as", "parameters", SLOPE, "same_as", "selectivity.x.slope", "selectivity.commercial_limit.slope: selectivity.x.slope has no row"],
        ["same_as", "parameters", SLOPE, "same_as", SLOPE, "selectivity.commercial_limit.slope: selectivity.commercial_limit.slope is itself"],
        ["same_as", "parameters", SLOPE, "same_as", "initial_f", "selectivity.commercial_limit.slope: only parameters of one kind"],
        ["priors", "parameters", "recruitment.st", "prior_sd", "0.5", "recruitment.steepness: a beta prior with this mean cannot"],
        ["priors", "parameters", "recruitment.st", "prior_mean", "2", "recruitment.steepness: must be above 0 and at most 1"],
        ["priors", "parameters", "initial_f", "prior_mean", "-3.5", "initial_f: must be above 0"],
        ["priors", "parameters", "initial_f", "value", "0", "initial_f: a lognormal prior rules out"],
        ["joint_logistic", "parameters", "selectivity.recreational.peak", "estimate", "yes", "selectivity.recreational.peak_age: cannot be estimated"],
        ["at_age", "parameters", "selectivity.recreational.age_3", "value", "1.5", "selectivity.recreational.age_3: must be between 0 and 1"],
        ["ageing error", "ageing_error", "5,", "sd", "-1", "must be between 0"],
        ["ageing error", "ageing_error", "5,", "age", "4", "age 4 is given twice"],
        ["ageing error", "ageing_error", "5,", "age", "17", "must be between 1 and 16"],
        ["ageing error", "ageing_error", "5,", "fleet", "trawl", "\"trawl\" is not in fleets.csv"],
    ];
    let problems = |tables: &Tables| match otolith::formats::open_catch_age(&tables.files()) {
        Ok(_) => Vec::new(),
        Err(_) => tables.problems(),
    };
    assert_eq!(unmet(&cases, problems), [""; 0]);
}

#[test]
fn an_idle_cell_gets_a_note() {
    #[rustfmt::skip]
    let cases = [
        ["", "fleets", "recreational", "filled_from", "2000-2002", "not used"],
        ["filled F", "fleets", "recreational", "filled_years", "1980-1990", "none of these years"],
        ["retention", "fleets", "discards", "initial_f", "no", "not used"],
        ["", "series", "survey,age", "q_blocks", "2015", "not used"],
        ["", "series", "survey,age", "q_rises_until", "2015", "not used"],
        ["", "series", "survey,age", "q_density", "yes", "not used"],
        ["", "series", "survey,age", "q_walk_variance", "0.1", "not used"],
        ["", "series", "survey,age", "with_fleets", "commercial", "not used"],
        ["", "series", "survey,index", "stand_in", "yes", "not used"],
        ["", "series", "survey,index", "q_blocks", "2000", "a block that does not start within"],
        ["same_as", "parameters", "selectivity.commercial_limit.slope", "value", "2", "selectivity.commercial_limit.slope: not used"],
    ];
    assert_eq!(unmet(&cases, Tables::notes), [""; 0]);
}

#[test]
fn what_is_missing_or_replaced_is_named() {
    let base = || plain(1.0).tables;
    for (tables, cause) in [
        (
            named("logistic by length").tables.put("selectivity", "survey", "curve", "commercial"),
            "row 6, column by: the curve commercial is by age in one row",
        ),
        (
            base().setting("sex_change_a50", "6"),
            "this needs either sex_change_slope or sex_change_sd",
        ),
        (
            named("lorenzen").tables.drop_rows("stock", "natural_mortality"),
            "natural_mortality: this setting is needed to scale",
        ),
        (
            named("lorenzen")
                .tables
                .setting("length_weight_a", "1e-20")
                .drop_rows("stock", "mortality_sc"),
            "mortality_curve: at age 1 the curve's M must be between",
        ),
        (
            named("initial F of the first years").tables.put("fleets", "", "initial_f", "no"),
            "initial_f_from: no fleet has initial_f = yes",
        ),
        (
            named("at_age").tables.drop_rows("parameters", "selectivity.recreational.age_2"),
            "the form at_age needs a row for selectivity.recreational.age_2",
        ),
        (named("ageing error").tables.drop_rows("ageing_error", "7,"), "these rows lack age 7"),
        (
            named("ageing error").tables.put("ageing_error", "7,", "sd", ""),
            "row 8: a row needs an sd",
        ),
        (named("retention").tables.drop_rows("removals", "discards"), "needs a row of discards"),
        (
            named("retention").tables.drop_rows("removals", "commercial,2020"),
            "discards has discards in 2020, when commercial did not fish",
        ),
    ] {
        assert_mentions(&tables.problems(), cause);
    }
    let unaged: String =
        (1..=16).map(|age| format!("discards,{age},1\nsurvey,{age},1\n")).collect();
    for (tables, note) in [
        (
            named("lorenzen").tables,
            "natural_mortality is not used, because stock.csv has mortality_curve",
        ),
        (named("male biomass").tables, "proportion_female is not used"),
        (named("multinomial").tables, "age_composition.survey.log_theta: not used"),
        (base().setting("mortality_scaled_ages", "4-20"), "mortality_curve is not set"),
        (base().setting("maturity_male_sd", "1"), "maturity_male_a50 is not set"),
        (
            base().setting("msst", "0.75").setting("natural_mortality", "0.25"),
            "the fit takes M from",
        ),
        (
            base().with("ageing_error", format!("fleet,age,sd\n{unaged}")),
            "ageing_error.csv, row 2: not used, because no age samples",
        ),
    ] {
        assert_mentions(&tables.notes(), note);
    }
    assert_eq!(base().setting("msst", "0.75").notes(), [""; 0]);
}

#[test]
fn published_figures_and_provenance_are_read_and_never_prevent_a_fit() {
    let tables = (plain(1.0).tables)
        .with(
            "published",
            "quantity,value,run,year,source\nssb,120,,2020,Table 9\nf_ratio,1.1,S2,,\n",
        )
        .with("provenance", "subject,source,assumption\nindices,Table 3,CVs are unweighted\n");
    let opened = tables.open();
    let figures =
        opened.published.iter().map(|it| (it.quantity, it.value, it.run.as_deref(), it.year));
    let expected = [("ssb", 120.0, None, Some(2020)), ("f_ratio", 1.1, Some("S2"), None)];
    assert_eq!(figures.collect::<Vec<_>>(), expected);
    assert_eq!(opened.provenance[0].assumption, "CVs are unweighted");
    let faulty = tables.replace("published", "f_ratio", "fratio");
    assert_mentions(&faulty.notes(), "published.csv, row 3, column quantity: \"fratio\" is not");
    assert!(faulty.open().published.is_empty());
}
