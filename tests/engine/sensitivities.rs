//! `sensitivities.csv`: what each change does, its errors, and the reports' own runs.

use crate::checks::Checked;
use crate::support::{Tables, assert_close, assert_mentions};
use otolith::Problems;
use otolith::assessment::Opened;
use otolith::diagnostics::Grade;
use otolith::diagnostics::{Check, Options};
use otolith::formats::tables::sensitivity::{self, Variant};
use std::path::Path;

fn with_runs(tables: Tables, rows: &str) -> Tables {
    tables.with("sensitivities", format!("sensitivity,change,target,value,where\n{rows}\n"))
}

fn first_run(opened: &Opened) -> Result<Variant, Problems> {
    sensitivity::read(opened, &opened.assessment.values())?.runs[0].apply(opened)
}

#[test]
fn each_change_gives_the_stock_that_edited_tables_give() {
    let stock = Tables::example()
        .with("alternative_index", "fleet,year,value,cv\nsurvey,2020,1,0.3\nsurvey,2021,2,0.3\n")
        .with("alternative_young", "Age;Natural mortality\n1;0,9\n");
    let same = || stock.clone();
    let weighted = |column: &str| {
        let series = stock.text("series").replacen('\n', &format!(",{column}\n"), 1);
        same().with("series", series).append("series", "discards,removals,,,,0.5")
    };
    let cases = [
        ("setting,First year,1990,", same().row("stock", "first_year", "1990")),
        ("setting,msst,,", same().edit("stock", |cells| cells[0] != "msst")),
        ("drop,index.Survey,,", same().edit("indices", |cells| cells[0] != "survey")),
        (
            "drop,age_composition.survey,2010-2019,",
            same().edit("age_compositions", |c| c[0] != "survey" || !c[1].starts_with("201")),
        ),
        ("weight,removals.discards,0.5,", weighted("weight")),
        ("emphasis,removals.discards,0.5,", weighted("emphasis")),
        (
            "form,survey,double_logistic,",
            same().replace("selectivity", "survey,logistic", "survey,double_logistic"),
        ),
        (
            "cell,removals.value,7,fleet=commercial; year=1981-1982",
            same().cell("removals", 3, "value", "7").cell("removals", 4, "value", "7"),
        ),
        (
            "cell,selectivity.form,logistic,fleet=survey;from_year=2015",
            same().append("selectivity", "survey,2015,,logistic,,"),
        ),
        (
            "table,indices,alternative_index,",
            same().with("indices", stock.text("alternative_index")),
        ),
        (
            "rows,life_history,alternative_young.csv,",
            same().cell("life_history", 2, "natural_mortality", "0.9"),
        ),
    ];
    for (row, edited) in cases {
        let variant = first_run(&with_runs(same(), &format!("A,{row}")).open()).unwrap();
        assert!(variant.assessment == edited.open().assessment, "{row}");
        assert!(variant.assessment != stock.open().assessment, "{row}");
    }
}

#[test]
fn quantities_are_set_after_the_tables_and_after_the_stocks_own_settings() {
    let rows =
        "A,set,removals.commercial,3,\nB,reweight,,,\na,cell,removals.value,10,fleet=commercial";
    let mut opened = with_runs(Tables::example(), rows).open();
    opened.set("removals.commercial", 2.0).unwrap();
    let variant = first_run(&opened).unwrap();
    assert!(variant.assessment.fleets[0].fished_years().all(|year| year.dead() == 60.0));
    assert_eq!(variant.reweighted, None);
}

#[test]
fn dropping_data_does_not_move_the_years_of_the_deviations() {
    let open = Tables::example().edit("stock", |cells| cells[0] != "first_recruit_deviation");
    let rows = "A,drop,length_composition.commercial,,\nA,drop,index.commercial,,";
    let opened = with_runs(open, rows).open();
    let years = [&first_run(&opened).unwrap().assessment, &opened.assessment]
        .map(|stock| stock.recruitment.deviations[0].0);
    assert_eq!(years[0], years[1]);
}

#[test]
fn faults_are_located() {
    let stock = Tables::example()
        .with("alternative_bad", "fleet,year,value\nsurvey,2020,1\nsurvey,2021,1O\n")
        .with("alternative_keyless", "natural_mortality\n0.3\n");
    for (row, place, cause) in [
        ("sett,initial_f,1,", ", column change", "the nearest is \"set\""),
        ("set,initial_f,,", ", column value", "a value is needed"),
        ("set,initial_f,1,year=2000", ", column where", "only the change cell"),
        ("set,initial_ff,1,", ", column target", "the nearest is \"initial_f\""),
        ("set,recruitment.steepness,2,", ", column value", "at most 1"),
        ("setting,frist_year,1990,", "", "the nearest is \"first_year\""),
        ("drop,survey,,", ", column target", "is not a series"),
        ("drop,index.survy,,", ", column target", "the nearest is \"survey\""),
        ("drop,index.survey,1980-1985,", ", column value", "no data in these years"),
        ("drop,index.survey,1985-1980,", ", column value", "not a span of years"),
        ("weight,index.recreational,2,", ", column target", "no series index.recreational"),
        ("weight,age_composition.survey,2,", ", column target", "use emphasis"),
        ("reweight,age_composition.survey,,", ", column target", "estimates its own weight"),
        ("form,survy,logistic,", ", column target", "the nearest is \"survey\""),
        ("form,survey,dome,", "", "selectivity.csv, column form: \"dome\" is not one of"),
        ("cell,removal.value,1,", ", column target", "the nearest is \"removals\""),
        ("cell,removals.valeu,1,", ", column target", "the nearest is \"value\""),
        ("cell,removals.value,1,yaer=2000", ", column where", "the nearest is \"year\""),
        ("cell,removals.value,-1,year=2000", "", "removals.csv, column value: must be between"),
        ("table,indices,indices,", ", column value", "starts with alternative_"),
        ("table,indices,alternative_bed,", ", column value", "the nearest is \"alternative_bad\""),
        ("table,indices,alternative_bad,", "", "(alternative_bad).csv, row 3, column value"),
        ("rows,life_history,alternative_keyless,", ", column value", "needs the column age"),
    ] {
        let tables = with_runs(stock.clone(), &format!("A,setting,name,Fine,\nA,{row}"));
        let found = first_run(&tables.open()).expect_err(row).to_string();
        let is_placed = found.starts_with(&format!("sensitivities.csv, row 3{place}: "));
        assert!(is_placed && found.contains(cause), "{row}: {found}");
    }
}

#[test]
fn a_change_without_effect_is_noted() {
    for (row, note) in [
        ("setting,recent_years,3,", "it changes nothing"),
        ("setting,natural_mortality,0.3,", "M at age is unchanged"),
        ("cell,indices.value,1,fleet=survey; year=2042\nA,cell,indices.cv,0.2,", "after last_year"),
    ] {
        let opened = with_runs(Tables::example(), &format!("A,{row}")).open();
        assert_mentions(&first_run(&opened).unwrap().notes, note);
    }
}

#[test]
fn the_verdict_counts_the_runs_that_change_the_status() {
    let verdict = |rows: &str, grade, words| {
        let checked = Checked::only(&with_runs(Tables::example(), rows), Check::Sensitivity);
        checked.assert_verdict(Check::Sensitivity, grade, words);
        checked
    };
    let (slight, great) = ("Slight,set,initial_f,0.031,", "Great,set,natural_mortality,0.4,");
    verdict(slight, Grade::Passed, "in 1 of 1 run.");
    verdict(&format!("{slight}\n{great}"), Grade::Caution, "1 of 2 runs: Great.");
    verdict(great, Grade::Failed, "1 of 1 run: Great.");
    let faulty =
        verdict(&format!("Bad,set,x,1,\n{slight}"), Grade::Caution, "1 of 2 runs gave no fit");
    assert_mentions(&faulty.chapters()[0].warnings, "Bad failed: sensitivities.csv, row 2");
    verdict("Bad,sett,x,1,", Grade::Open, "could not be read");
}

#[test]
fn a_stock_without_a_table_gets_the_usual_runs() {
    let checked = Checked::only(&Tables::example(), Check::Sensitivity);
    let found = checked.findings.diagnosis(&checked.plan).sensitivity.unwrap();
    assert!(
        found.are_defaults
            && found.runs == otolith::diagnostics::Tally { planned: 10, finished: 10, failed: 0 }
    );
    let mut set = Tables::example().open();
    set.set("natural_mortality", 0.135).unwrap();
    let (low, direct) = (&found.sensitivities[0], crate::support::quick_fit(&set));
    assert_eq!((low.name, &*low.changes), ("Low natural mortality", "natural_mortality = 0.135"));
    assert_close(
        "MSY",
        low.attempt.run().unwrap().benchmarks["msy"].unwrap(),
        direct.benchmarks["msy"],
        1e-4,
    );
}

/// The runs that miss the report's table by 3%, or by 0.01 in the ratio of spawning stock.
fn misses(stock: &str, count: usize) -> Option<Vec<String>> {
    let mut opened = Tables::agency(stock)?.open();
    let table =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("stocks/{stock}/sensitivities.csv"));
    sensitivity::attach(&mut opened, &table).unwrap();
    let checked = Checked::new(&opened, Options::only(&[Check::Sensitivity]));
    let runs = checked.findings.diagnosis(&checked.plan).sensitivity.unwrap().sensitivities;
    assert_eq!(runs.len(), count);
    let missed = runs.iter().filter(|run| {
        let ours = run.attempt.run().unwrap().status.as_ref().unwrap();
        let pairs = [
            (ours.f_reference, "f_reference"),
            (ours.ssb_reference, "ssb_reference"),
            (ours.yield_reference, "yield_reference"),
            (ours.f_ratio, "f_ratio"),
        ];
        pairs.iter().any(|(ours, key)| (ours / run.published[key] - 1.0).abs() > 0.03)
            || (ours.ssb_ratio - run.published["ssb_ratio"]).abs() > 0.01
    });
    Some(missed.map(|run| run.name.split(' ').next().unwrap().to_owned()).collect())
}

#[test]
fn snowy_groupers_runs_match_its_table_17() {
    let Some(missed) = misses("snowy-grouper", 7) else { return };
    assert_eq!(missed, [""; 0]);
}

#[test]
fn gags_runs_match_its_table_16_but_for_those_that_the_manual_explains() {
    let Some(missed) = misses("gag", 16) else { return };
    assert_eq!(missed, ["S7"]);
}

#[test]
fn every_bundled_table_applies_to_its_stock() {
    let stocks = Path::new(env!("CARGO_MANIFEST_DIR")).join("stocks").read_dir().unwrap();
    let folders = stocks.map(|entry| entry.unwrap().path());
    let mut count = 0;
    for folder in folders.filter(|folder| folder.join("sensitivities.csv").is_file()) {
        let opened = crate::support::read_paths(&[&folder]).unwrap();
        for run in sensitivity::read(&opened, &opened.assessment.values()).unwrap().runs {
            let variant = run.apply(&opened).unwrap_or_else(|problems| panic!("{problems}"));
            assert!(
                variant.assessment != opened.assessment || variant.reweighted.is_some(),
                "{}",
                run.name
            );
            count += 1;
        }
    }
    assert!(count > 24);
}
