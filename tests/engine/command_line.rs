//! The calls, JSON keys and exit statuses that programs rely on.

use crate::support::Tables;
use serde_json::Value;
use std::path::Path;
use std::process::Command;

/// The exit status, standard output and standard error.
fn otolith(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_otolith"))
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn folder_of(tables: &Tables) -> tempfile::TempDir {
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
    std::fs::write(folder.path().join("all.zip"), otolith::report::zip(&tables.files()).unwrap())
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
