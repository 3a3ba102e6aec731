//! BAM's `.rdat` output: the agency's files, files written from known models, and damaged ones.

mod agency;
mod writer;

use crate::random_model::random_tables;
use crate::support::{Tables, assert_all_close, assert_close, assert_mentions, quick_fit, seeded};
use otolith::File;
use otolith::assessment::Opened;
use otolith::diagnostics::Grade;
use otolith::fit::{FitOptions, fit};
use otolith::formats::bam::{Conversion, Optimum, read};
use otolith::formats::convert_bam;
use otolith::formats::open_catch_age;
use otolith::model::Model;
use otolith::presentation::bam::chapter;
use otolith::results::Results;
use proptest::prelude::*;
use std::sync::OnceLock;

#[track_caller]
fn converted(text: &str) -> (Conversion, Opened) {
    let conversion =
        read(&File::new("stock.rdat", text)).unwrap_or_else(|problems| panic!("{problems}"));
    let opened = open_catch_age(&conversion.files).unwrap();
    (conversion, opened)
}

#[track_caller]
fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    read(&File::new("stock.rdat", bytes)).map(drop).unwrap_err().to_string()
}

#[track_caller]
fn assert_same_stock(found: &Results, ssb: &[f64], f: &[f64], share: f64) {
    assert!(found.converged, "{}: {:#?}", found.name, found.warnings);
    assert_all_close(&format!("{}: SSB", found.name), &found.series.ssb, ssb, share);
    assert_all_close(&format!("{}: F", found.name), &found.series.f, f, share);
}

/// The output of a fit of these tables, and that fit.
fn output_of(tables: &Tables) -> (String, Results) {
    let opened = tables.open();
    let found = fit(&opened.assessment, FitOptions::without_hessian(), &mut |_| {});
    assert!(found.converged());
    (writer::rdat(&opened.assessment, &found.values), Results::new(&opened, &found))
}

pub fn example() -> &'static (String, Results) {
    static OUTPUT: OnceLock<(String, Results)> = OnceLock::new();
    OUTPUT.get_or_init(|| output_of(&Tables::example()))
}

#[track_caller]
fn replaced(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no \"{old}\"");
    text.replacen(old, new, 1)
}

/// Adds to the first number after `marker`.
#[track_caller]
fn raised(text: &str, marker: &str, by: f64) -> String {
    let start = text.find(marker).unwrap() + marker.len();
    let end = start + text[start..].find([',', ')']).unwrap();
    format!("{}{}{}", &text[..start], text[start..end].parse::<f64>().unwrap() + by, &text[end..])
}

#[test]
fn each_option_of_a_known_model_is_found_again() {
    let series = |text: &str| Tables::example().with("series", text);
    let misread: String =
        Tables::example().open().assessment.life.ages().map(|age| format!("{age},0.4\n")).collect();
    let variants = [
        ("plain", Tables::example()),
        (
            "ricker",
            Tables::example().row("stock", "recruitment", "ricker").row(
                "parameters",
                "recruitment.steepness",
                "1.4,no,,,,,",
            ),
        ),
        (
            "constant",
            Tables::example().row("stock", "recruitment", "constant").row(
                "stock",
                "initial_f_from",
                "first_years",
            ),
        ),
        ("misread ages", Tables::example().with("ageing_error", format!("age,sd\n{misread}"))),
        (
            "offset",
            series(
                "fleet,data,offset\ncommercial,removals,0\nrecreational,removals,0\ndiscards,removals,0\ncommercial,index,0\nsurvey,index,0\n",
            ),
        ),
        (
            "multinomials",
            series(
                "fleet,data,likelihood,weight,measure\ncommercial,age_composition,robust_multinomial,0.4,\n\
                 survey,age_composition,multinomial,0.7,weight\ncommercial,index,,1.5,weight\n",
            ),
        ),
        (
            "walk and rise",
            series(
                "fleet,data,q_walk_variance,q_rises_until\nsurvey,index,0.02,\ncommercial,index,,2000\n",
            ),
        ),
        ("blocks", series("fleet,data,q_blocks\nsurvey,index,2012\n")),
        (
            "joint",
            Tables::example().replace("selectivity", "survey,logistic", "survey,joint_logistic"),
        ),
        (
            "exponential",
            Tables::example().replace(
                "selectivity",
                "survey,logistic",
                "survey,logistic_exponential",
            ),
        ),
        (
            "beta prior",
            Tables::example().row(
                "parameters",
                "recruitment.steepness",
                "0.8,yes,0.21,0.99,beta,0.75,0.1",
            ),
        ),
    ];
    for (variant, tables) in variants {
        let (text, original) = output_of(&tables);
        let (conversion, opened) = converted(&text);
        let proof = chapter(&conversion.proof);
        assert_eq!(
            proof.verdict.as_ref().unwrap().grade,
            Grade::Passed,
            "{variant}: {}",
            proof.text()
        );
        assert_eq!(conversion.proof.optimum, Some(Optimum::Same), "{variant}");
        let results = quick_fit(&opened);
        assert_same_stock(&results, &original.series.ssb, &original.series.f, 1e-4);
        assert_eq!(results.estimated_parameters, original.estimated_parameters, "{variant}");
    }
}

#[test]
fn any_model_that_opens_has_the_stored_spawning_stock() {
    let (mut opened, cases) = (0, 60);
    for seed in 0..cases {
        let mut assessment = random_tables(seed).open().assessment;
        // These values are not a best fit, and a refit from them would only take time.
        assessment.parameters.iter_mut().for_each(|parameter| parameter.estimate = false);
        let text = writer::rdat(&assessment, &assessment.values()).replace("lk.total", "total");
        let conversion = match read(&File::new("random.rdat", text)) {
            Ok(conversion) => conversion,
            Err(problems) => {
                eprintln!("{seed}: {problems}");
                continue;
            }
        };
        let mut model = Model::new(&assessment);
        model.objective(&assessment.values());
        let results = quick_fit(&open_catch_age(&conversion.files).unwrap());
        let f: Vec<f64> =
            (0..assessment.years.count()).map(|year| model.state().apical_f(year)).collect();
        assert_same_stock(&results, model.state().ssb(), &f, 1e-4);
        opened += 1;
    }
    assert_eq!(opened, cases);
}

#[test]
fn what_is_not_bams_model_gives_its_stored_results_and_no_refit() {
    let (text, original) =
        &output_of(&Tables::example().row("parameters", "recruitment.steepness", "0.4,no,,,,,"));
    let hidden = |name: &str| replaced(text, &format!("{name} ="), "unknown =");
    let cases = [
        (raised(text, "lk.total = c(", 3.0), "Total without priors"),
        (raised(text, "lk.agec.survey = c(", 1.0), "Ages of survey"),
        (raised(text, "lcomp.commercial.pr = structure(c(", 0.01), "Lengths of commercial"),
        (hidden("sel.m.survey").replace("selpar.slope.survey", "other"), "Index survey"),
        (hidden("logR.dev"), "Recruits and the first year's ages"),
        (hidden("lk.total"), "what likelihood it reached"),
        (
            replaced(
                text,
                "steep = c(4.000000e-1, 2.100000e-1, 9.900000e-1, -",
                "steep = c(0.4, 0.21, 0.99, ",
            ),
            "a refit moves",
        ),
    ];
    for (text, cause) in cases {
        let (conversion, mut opened) = converted(&text);
        let reason = conversion.proof.refitting_off.clone().unwrap_or_else(|| panic!("{cause}"));
        assert!(reason.contains(cause), "{reason}");
        assert_eq!(opened.assessment.caveats.refitting_off, conversion.proof.refitting_off);
        assert_eq!(chapter(&conversion.proof).verdict.unwrap().grade, Grade::Failed);
        let results = quick_fit(&opened);
        assert_eq!(results.estimated_parameters, 0);
        assert_same_stock(&results, &original.series.ssb, &original.series.f, 1e-5);
        assert_close("F_MSY", results.benchmarks["f_msy"], original.benchmarks["f_msy"], 1e-4);
        assert_mentions(&results.warnings, &reason);
        assert!(opened.set("natural_mortality", 0.2).unwrap_err().to_string().contains(&reason));
    }
}

#[test]
fn a_curve_without_parameters_is_held_and_named() {
    let (text, original) = example();
    let (conversion, opened) = converted(&replaced(text, "selpar.slope.survey =", "unknown ="));
    let proof = chapter(&conversion.proof);
    assert_eq!(
        (proof.verdict.unwrap().grade, conversion.proof.refitting_off),
        (Grade::Caution, None)
    );
    assert_mentions(&proof.warnings, "Selectivity of survey: ");
    assert!(opened.provenance.iter().any(|origin| origin.subject == "Selectivity of survey"));
    let results = quick_fit(&opened);
    assert_eq!(results.estimated_parameters, original.estimated_parameters - 2);
    assert_same_stock(&results, &original.series.ssb, &original.series.f, 1e-4);
}

#[test]
fn a_prior_that_bam_never_applied_is_left_out() {
    let (text, original) = example();
    let start = text.find("log.R0 = ").unwrap();
    let stated = text[start..].replacen("0.000000e0, -5.000000e-1, 1.000000e0", "12, 0.25, 3", 1);
    let (conversion, opened) = converted(&(text[..start].to_owned() + &stated));
    assert_mentions(&chapter(&conversion.proof).warnings, "The prior of recruitment.log_r0");
    assert_same_stock(&quick_fit(&opened), &original.series.ssb, &original.series.f, 1e-4);
}

#[test]
fn the_weights_of_pooled_years_are_found_from_the_optimum() {
    let pooled: Vec<String> = (1980..2010).map(|year| format!("{year}:{}", 1 + year % 7)).collect();
    let tables = Tables::example().put(
        "length_compositions",
        "commercial,1990",
        "pooled_years",
        &pooled.join(" "),
    );
    let (text, original) =
        output_of(&tables.put("length_compositions", "commercial,1990", "sample_size", "3000"));
    let (conversion, opened) = converted(&text);
    assert_mentions(&chapter(&conversion.proof).warnings, "BAM pools years");
    assert_same_stock(&quick_fit(&opened), &original.series.ssb, &original.series.f, 1e-3);
}

#[test]
fn years_with_other_biology_are_left_out() {
    let (text, original) = example();
    let (conversion, opened) = converted(&raised(text, "SSB = c(", 100.0));
    assert!(conversion.proof.refitting_off.unwrap().contains("The years 1980"));
    assert_same_stock(
        &quick_fit(&opened),
        &original.series.ssb[1..],
        &original.series.f[1..],
        1e-5,
    );
}

#[test]
fn a_fleet_may_have_weights_of_its_own() {
    let (text, original) = example();
    let ages = Tables::example().open().assessment.life.ages();
    let rows: Vec<String> = ages
        .map(|age| format!("growth.landed.weight_{age},{},no,,,,,", 0.4 * f64::from(age)))
        .collect();
    let tables = Tables::example().append("parameters", &rows.join("\n")).replace(
        "selectivity",
        "size_limit\n",
        "size_limit,growth\n",
    );
    let tables = tables.edit("selectivity", |cells| {
        cells.push(if cells[0] == "recreational" { "landed" } else { "" }.to_owned());
        true
    });
    let (output, results) = output_of(&tables);
    assert!(
        output != *text
            && (results.benchmarks["msy"] / original.benchmarks["msy"] - 1.0).abs() > 0.01
    );
    let (conversion, opened) = converted(&output);
    assert_mentions(&chapter(&conversion.proof).warnings, "Weights of the fish of recreational");
    assert_close("MSY", quick_fit(&opened).benchmarks["msy"], results.benchmarks["msy"], 1e-4);
    assert_mentions(
        &tables.replace("parameters", "weight_3,", "weight_99,").problems(),
        "growth.landed.weight_3 is needed",
    );
}

#[test]
fn other_files_may_come_with_it_but_not_other_tables() {
    let output = File::new("runs/Base.RDAT", example().0.clone());
    let [plans, life] = ["scenarios", "life_history"]
        .map(|name| File::new(format!("{name}.csv"), Tables::example().text(name)));
    assert!(convert_bam(&Tables::example().files()).unwrap().is_none());
    let zip = File::new(
        "run.zip",
        otolith::formats::write::zip(&[output.clone(), plans.clone()]).unwrap(),
    );
    assert!(
        convert_bam(&[zip]).unwrap().unwrap().files.iter().any(|file| file.bytes == plans.bytes)
    );
    let problem = |files: &[File]| convert_bam(files).map(drop).unwrap_err().to_string();
    assert!(problem(&[output.clone(), life]).contains("open either that or the tables"));
    assert!(problem(&[output.clone(), output]).contains("open one at a time"));
}

#[test]
fn damage_is_named() {
    let text = &example().0;
    for (bytes, cause) in [
        ("list(".repeat(1_000_000).into_bytes(), "row 1: is nested more than 64 deep"),
        ("c(".repeat(1_000_000).into_bytes(), "is nested more than 64 deep"),
        (b"c(1:99999999999)".to_vec(), "holds more than 8000000 numbers"),
        (format!("list({}1)", "1,".repeat(5000)).into_bytes(), "more than 2000 items"),
        (text.as_bytes()[..text.len() / 2].to_vec(), "cut short"),
        (Vec::new(), "cut short"),
        (b"list(a = 1,\nb = 1O)".to_vec(), "row 2: \"1O\" is not a number"),
        (b"list(a = system(\"ls\"))".to_vec(), "calls \"system\""),
        (b"\x1f\x8b\x08".to_vec(), "saved by R's save()"),
        (b"list(a = 1)".to_vec(), "has no usable Z.age"),
        (text.replace("c(1.980000e3,", "c(99999999,").into_bytes(), "consecutive years"),
        (
            raised(text, "\nN.age = structure(c(", 1e5)
                .replace("F.discards.D", "none")
                .into_bytes(),
            "has numbers at age that do not follow from its mortality",
        ),
    ] {
        let problem = refusal(bytes);
        assert!(problem.starts_with("stock.rdat") && problem.contains(cause), "{problem}");
    }
}

#[test]
fn every_command_takes_one_and_converted_tables_remember_their_origin() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| {
        let (status, output, errors) = crate::command_line::typed(folder.path(), line);
        (status, output + &errors)
    };
    std::fs::write(folder.path().join("live.rdat"), &example().0).unwrap();
    std::fs::write(folder.path().join("odd.rdat"), raised(&example().0, "lk.total = c(", 3.0))
        .unwrap();
    let refused =
        "Refitting is off for this stock: these parts of BAM's model could not be reproduced";
    for (line, status, wanted) in [
        ("convert live.rdat --out live", 0, "Passed: At BAM's estimates"),
        ("convert odd.rdat --out live", 2, "already exists"),
        ("convert live", 2, "is not an .rdat"),
        ("fit live.rdat --no-hessian --set natural_mortality=0.2", 0, "so this is BAM's model"),
        ("ensemble live --trials 2 --seed 1 --json", 0, "\"kept\": 2"),
        ("convert odd.rdat --out odd", 0, "DIFFERS"),
        ("fit odd", 0, "These are stored results, not a fit"),
        ("fit odd --set natural_mortality=0.2", 2, refused),
        ("ensemble odd --trials 2", 2, refused),
        ("retro odd.rdat", 2, refused),
        ("project odd.rdat --replicates 20 --seed 1", 0, "only recruitment varies"),
    ] {
        let (found, text) = run(line);
        assert!(found == status && text.contains(wanted), "{line}: {found}, {text}");
    }
}

/// A small output, so that each case is quick and a change is likely to matter.
fn small() -> &'static Vec<String> {
    static TOKENS: OnceLock<Vec<String>> = OnceLock::new();
    TOKENS.get_or_init(|| {
        let assessment = random_tables(3).open().assessment;
        writer::rdat(&assessment, &assessment.values())
            .split_inclusive([',', '(', ')', '='])
            .map(str::to_owned)
            .collect()
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_bytes_make_the_reader_panic(bytes: Vec<u8>, text in "(list\\(|c\\(|structure\\(|\\)|,|=|:|\"|`|\\\\|#|\n|NA|-1e9|2L|\\.Dim|Z.age|é){0,30}") {
        prop_assert!(read(&File::new("a.rdat", bytes)).is_err());
        prop_assert!(read(&File::new("a.rdat", text)).is_err());
    }

    #[test]
    fn a_file_with_wrong_values_is_refused_or_gives_tables_that_open(changes in prop::collection::vec((any::<prop::sample::Index>(), 0..8_usize), 1..5)) {
        let mut tokens = small().clone();
        for (place, choice) in changes {
            let token = place.get_mut(&mut tokens);
            let end = token.pop().unwrap_or(',');
            let number = ["NA", "0", "-1", "1e300", "Inf", "1e-300", "-99999", "2"][choice];
            *token = match end {
                '=' => "other=".to_owned(),
                '(' => format!("{token}("),
                _ if token.is_empty() => end.to_string(),
                _ => format!("{number}{end}"),
            };
        }
        if let Ok(conversion) = read(&File::new("a.rdat", tokens.concat())) {
            let opened = open_catch_age(&conversion.files);
            prop_assert!(opened.is_ok_and(|opened| opened.assessment.caveats.refitting_off == conversion.proof.refitting_off));
            prop_assert!(chapter(&conversion.proof).verdict.is_some());
        }
    }
}
