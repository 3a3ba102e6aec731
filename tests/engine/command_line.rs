//! The calls, JSON keys and exit statuses that programs rely on.

use crate::support::Tables;
use serde_json::Value;
use std::path::Path;
use std::process::Command;

/// The exit status, standard output and standard error.
/// With the arguments split at spaces.
pub fn typed(folder: &Path, line: &str) -> (i32, String, String) {
    otolith(folder, &Vec::from_iter(line.split(' ')))
}

pub fn otolith(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_otolith"))
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

pub fn folder_of(tables: &Tables) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    tables.write(folder.path());
    folder
}

fn json(folder: &Path, arguments: &[&str]) -> Value {
    let (status, output, errors) = otolith(folder, &[&["fit", "--json"], arguments].concat());
    assert_eq!((status, errors.as_str()), (0, ""));
    serde_json::from_str(&output).unwrap()
}

#[test]
fn the_json_has_its_keys() {
    let fit = json(folder_of(&Tables::example()).path(), &["."]);
    let numbers = "/objective /max_gradient /status/ssb_ratio /status/f_ratio /likelihood/removals.commercial \
        /likelihood/index.survey /likelihood/age_composition.survey /likelihood/length_composition.commercial \
        /likelihood/recruitment /likelihood/priors /benchmarks/f_msy /benchmarks/ssb_msy /benchmarks/b_msy \
        /benchmarks/r_msy /benchmarks/msy /benchmarks/f_spr30 /benchmarks/ssb_spr30 /benchmarks/yield_spr30 \
        /benchmarks/f_current /benchmarks/discards_msy /benchmarks/yield_75 /series/year/44 /series/ssb/44 \
        /series/f/44 /series/recruits/44 /series/biomass/44 /series/spr/44 /parameters/recruitment.log_r0 \
        /parameters/log_f.commercial.1990 /parameters/recruit_deviation.1990 /standard_errors/recruitment.log_r0 \
        /benchmark_standard_errors/msy /series_standard_errors/ssb/44 /status_standard_errors/f_ratio /curves/spr/1";
    for path in numbers.split_whitespace() {
        assert!(fit.pointer(path).is_some_and(Value::is_number), "{path}");
    }
    assert!(fit["status"]["overfished"].is_boolean() && fit["status"]["overfishing"].is_boolean());
    assert!(fit["converged"] == true && fit["warnings"].is_array());
}

#[test]
fn a_folder_a_zip_and_loose_files_give_the_same_fit() {
    let (tables, folder) = (Tables::example(), folder_of(&Tables::example()));
    std::fs::write(
        folder.path().join("all.zip"),
        otolith::formats::write::zip(&tables.files()).unwrap(),
    )
    .unwrap();
    let names: Vec<String> = tables.files().into_iter().map(|file| file.name).collect();
    let loose = json(folder.path(), &names.iter().map(String::as_str).collect::<Vec<_>>());
    assert!(loose == json(folder.path(), &["."]) && loose == json(folder.path(), &["all.zip"]));
}

#[test]
fn set_and_no_hessian_take_effect() {
    let flags = [".", "--no-hessian", "--set", "recruitment.sigma=0.5", "--set", "initial_f=0.05"];
    let fit = json(folder_of(&Tables::example()).path(), &flags);
    assert_eq!(
        (&fit["parameters"]["recruitment.sigma"], &fit["parameters"]["initial_f"]),
        (&0.5.into(), &0.05.into())
    );
    assert_eq!(fit["standard_errors"], serde_json::json!({}));
}

#[test]
fn exit_statuses_tell_bad_input_from_a_failed_fit() {
    let (status, output, errors) =
        otolith(folder_of(&crate::convergence::confounded()).path(), &["fit", ".", "--json"]);
    assert!(
        status == 1
            && output.contains("\"converged\": false")
            && errors.contains("did not converge")
    );

    let (good, bad) = (
        folder_of(&Tables::example()),
        folder_of(&Tables::example().cell("removals", 14, "value", "x")),
    );
    for (folder, arguments, message) in [
        (&bad, &["fit", "."][..], "removals.csv, row 14, column value: \"x\" is not a number\n"),
        (&good, &["fit", "nowhere"], "nowhere: cannot be read"),
        (&good, &["fit", ".", "--set", "steepness=0.7"], "--set steepness: not a quantity"),
        (&good, &["fit", ".", "--set", "initial_f"], "QUANTITY=VALUE"),
        (&good, &["fit", ".", "--out", "fleets.csv"], "cannot be written"),
        (&good, &["simulate", "--out", "."], "already exists"),
    ] {
        let (status, output, errors) = otolith(folder.path(), arguments);
        assert!(
            status == 2 && output.is_empty() && errors.contains(message),
            "{arguments:?}: {errors}"
        );
    }
}

#[test]
fn results_written_beside_the_tables_leave_them_whole() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(otolith(folder.path(), &["simulate", "--seed", "1", "--out", "."]).0, 0);
    let (status, summary, _) = otolith(folder.path(), &["fit", ".", "--out", "."]);
    assert!(status == 0 && summary.contains("SSB/SSB_MSY") && summary.contains("Converged"));
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("time_series.csv").lines().count(), 46);
    assert!(read("spawning-stock.svg").starts_with("<svg width=\"880\""));
    assert!(Tables::example().files().iter().all(|file| read(&file.name).as_bytes() == file.bytes));
    assert_eq!(
        json(folder.path(), &["."])["series"],
        serde_json::from_str::<Value>(&read("fit.json")).unwrap()["series"]
    );
}

fn run_json(folder: &Path, arguments: &[&str]) -> Value {
    let (status, output, errors) = otolith(folder, &[arguments, &[".", "--json"]].concat());
    assert_eq!((status, errors.as_str()), (0, ""));
    serde_json::from_str(&output).unwrap()
}

#[test]
fn an_ensemble_is_the_same_on_any_threads_and_when_extended_from_a_file() {
    let folder = folder_of(&Tables::example());
    let run = |flags: &str| run_json(folder.path(), &flags.split(' ').collect::<Vec<_>>());
    let whole = run("ensemble --trials 24 --seed 7 --threads 1");
    assert_eq!(whole, run("ensemble --trials 24 --seed 7 --threads 2"));
    let short = run("ensemble --trials 9 --seed 7 --save part.json");
    assert_eq!(whole, run("ensemble --trials 24 --open part.json --save all.json"));
    assert_eq!(short, run("ensemble --trials 9 --open all.json"));
    assert_ne!(whole["status"], run("ensemble --trials 24 --seed 8")["status"]);
    let keys = "/trials /kept /benchmarks/f_msy/median /benchmarks/f_msy/sd /benchmarks/msy/p5 /benchmarks/ssb_msy/p95 \
        /status/ssb_ratio/median /status/f_ratio/p95 /status/p_overfished /status/p_overfishing /series/ssb/p5/44 /dropped/not_converged";
    keys.split_whitespace()
        .for_each(|path| assert!(whole.pointer(path).is_some_and(Value::is_number), "{path}"));

    let projected = run("project --open all.json --replicates 300 --threads 1 --out results");
    assert_eq!(projected, run("project --trials 24 --seed 7 --replicates 300 --threads 2"));
    let scenario = &projected["scenarios"][0];
    assert!(
        scenario["name"] == "Current F"
            && scenario["year"][19] == 2044
            && scenario["p_rebuilt"][19].is_number()
    );
    for track in ["base", "median", "p5", "p95"] {
        ["ssb", "f", "landings", "discards", "recruits"]
            .iter()
            .for_each(|key| assert!(scenario[track][key][19].is_number()));
    }

    let rebuilt = run("rebuild --open all.json --replicates 50 --threads 1 --out results");
    assert_eq!(rebuilt, run("rebuild --open all.json --replicates 50 --threads 2"));
    assert!(
        rebuilt["start_year"] == 2027
            && rebuilt["target_year"] == 2037
            && rebuilt["plans"][1]["strategy"] == "constant_catch"
    );
    for name in [
        "projection_quantities.csv",
        "scenario-3-rebuilt.svg",
        "rebuilding_comparison.csv",
        "time-to-rebuild.svg",
    ] {
        assert!(folder.path().join("results").join(name).is_file(), "{name}");
    }
}

#[test]
fn a_faulty_scenario_stops_a_projection_but_not_a_fit() {
    let folder = folder_of(&Tables::example().cell("scenarios", 3, "rule", "f_curent"));
    let (status, _, errors) = otolith(folder.path(), &["project", ".", "--trials", "2"]);
    assert!(status == 2 && errors.starts_with("scenarios.csv, row 3, column rule"));
    assert!(
        json(folder.path(), &["."])["warnings"][0]
            .as_str()
            .unwrap()
            .starts_with("scenarios.csv, row 3")
    );
    let unsure = folder_of(&crate::convergence::confounded());
    assert_eq!(otolith(unsure.path(), &["ensemble", ".", "--trials", "2"]).0, 1);
}

#[test]
fn the_method_for_t_max_sets_the_target_year() {
    let heavy = "scenario,from_year,rule,value\nall,2019,f,0.5\nPlan,2023,f,0\n";
    let tables = Tables::of(&otolith::formats::load(&["stocks/snowy-grouper"]).unwrap());
    let folder = folder_of(&tables.with("scenarios", heavy));
    let run = |line: &str| {
        let (status, output, errors) = typed(folder.path(), &format!("{line} --replicates 60"));
        assert_eq!(status, 0, "{errors}");
        output
    };
    let text = run("rebuild . --trials 30 --seed 1 --save e.json");
    run("report . --trials 30 --no-checks");
    let report = std::fs::read_to_string(folder.path().join("report.html")).unwrap();
    for name in ["T_min plus one generation", "Twice T_min", "rebuild at 75% of the fishing limit"]
    {
        assert!(text.contains(name) && report.contains(name), "{name}");
    }
    for method in ["generation", "twice", "reduced_f"] {
        let json =
            run(&format!("rebuild . --open e.json --json --t-max {}", method.replace('_', "-")));
        let json: Value = serde_json::from_str(&json).unwrap();
        let years = json["t_max_by_method"][method].as_i64().unwrap();
        assert!(years > 10 && json["t_max"] == years && json["t_max_method"] == method);
        assert_eq!(json["target_year"], 2023 + years);
    }
}
