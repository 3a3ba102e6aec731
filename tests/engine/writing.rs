//! Files are written whole or not at all, and never over an input.

use crate::command_line::{folder_of, typed};
use crate::support::Tables;
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// More than could be run within the life of a test.
const ENDLESS: &str = "--trials 100000 --threads 1";

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let within = |path: PathBuf| match path.is_dir() {
        true => contents(&path),
        false => [(path.clone(), std::fs::read(path).unwrap())].into(),
    };
    paths.flat_map(within).collect()
}

fn with_saved_ensemble() -> tempfile::TempDir {
    let folder = folder_of(&Tables::example());
    assert_eq!(typed(folder.path(), "ensemble . --trials 6 --seed 1 --save e.json").0, 0);
    folder
}

#[test]
fn a_bad_path_is_refused_before_the_work_and_nothing_changes() {
    let folder = with_saved_ensemble();
    let folder = folder.path();
    std::fs::create_dir(folder.join("results")).unwrap();
    std::fs::copy(folder.join("e.json"), folder.join("results/ensemble.json")).unwrap();
    assert_eq!(typed(folder, "template . --out results/stock.xlsx").0, 0);
    let before = contents(folder);
    for (line, cause) in [
        ("ensemble . --save indices.csv", "is an input"),
        ("ensemble . --save results/../removals.csv", "is an input"),
        ("ensemble . --save ageing_error.csv", "is an input"),
        ("ensemble gag indices.csv --save indices.csv", "is an input"),
        ("project results/stock.xlsx --save results/stock.xlsx", "is an input"),
        ("ensemble results --save results/stock.xlsx", "is an input"),
        ("ensemble . --save nowhere/e.json", "cannot be written"),
        ("ensemble . --save results", "cannot be written"),
        ("rebuild . --workbook nowhere/results.xlsx", "cannot be written"),
        ("report . --out fleets.csv/report", "cannot be written"),
        ("ensemble . --save one.xlsx --workbook one.xlsx", "two different files"),
        ("ensemble . --open results/ensemble.json --out results", "two different files"),
        ("ensemble . --save new/ensemble.json --out new", "two different files"),
    ] {
        let (status, _, errors) = typed(folder, &format!("{line} {ENDLESS}"));
        assert!(status == 2 && errors.contains(cause), "{line}: {errors}");
    }
    let (status, _, errors) = typed(folder, "reweight . --tables .");
    assert!(status == 2 && errors.contains("is an input"), "{errors}");
    assert!(contents(folder) == before && !folder.join("new").exists());
}

#[test]
fn results_may_replace_results_even_in_the_stock_s_folder() {
    let folder = with_saved_ensemble();
    for trials in [7, 8] {
        let line =
            format!("ensemble . --open e.json --save e.json --trials {trials} --out . --json");
        let (status, output, errors) = typed(folder.path(), &line);
        assert_eq!(status, 0, "{errors}");
        assert_eq!(std::fs::read_to_string(folder.path().join("ensemble.json")).unwrap(), output);
    }
    let (_, output, _) = typed(folder.path(), "ensemble . --open e.json --json");
    assert_eq!(serde_json::from_str::<Value>(&output).unwrap()["trials"], 8);
    let line = "ensemble . --open e.json --out new --save new/e.json --workbook new/results.xlsx";
    assert_eq!(typed(folder.path(), line).0, 0);
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_link_and_its_permissions_and_a_device_is_written_to() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = with_saved_ensemble();
    let (file, link) = (folder.path().join("e.json"), folder.path().join("link.json"));
    symlink(&file, &link).unwrap();
    std::fs::set_permissions(&file, std::fs::Permissions::from_mode(0o600)).unwrap();
    let before = file.metadata().unwrap().len();
    assert_eq!(typed(folder.path(), "ensemble . --trials 2 --save link.json").0, 0);
    let after = file.metadata().unwrap();
    assert!(
        link.is_symlink() && after.len() < before && after.permissions().mode() & 0o777 == 0o600
    );
    let (_, output, _) = typed(folder.path(), "ensemble . --trials 2 --save /dev/stdout");
    assert!(output.starts_with("{\"format\":\"otolith ensemble\""));
}

#[cfg(unix)]
#[test]
fn old_files_survive_a_full_disk() {
    let folder = with_saved_ensemble();
    assert_eq!(typed(folder.path(), "fit . --out results").0, 0);
    let (before, spare) = (contents(folder.path()), tempfile::tempdir().unwrap());
    for line in [
        "ensemble . --open e.json --save e.json --trials 8",
        "fit . --out results --set natural_mortality=0.2",
    ] {
        // A limit on the size of a file stands for the disk.
        let script = format!("trap '' XFSZ; ulimit -f 8; exec \"$0\" {line}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_otolith")]).env("TMPDIR", spare.path());
        let output = shell.current_dir(folder.path()).output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.code() == Some(2) && errors.contains("cannot be written"),
            "{errors}"
        );
        assert!(contents(folder.path()) == before && contents(spare.path()).is_empty(), "{line}");
    }
}

/// What the command says after a Ctrl-C in its refits.
#[cfg(target_os = "linux")]
fn interrupted(folder: &Path, spare: &Path, line: &str) -> String {
    use std::process::{Command, Stdio};
    let mut command = Command::new(env!("CARGO_BIN_EXE_otolith"));
    command.args(format!("{line} {ENDLESS}").split(' ')).current_dir(folder).env("TMPDIR", spare);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    // The refits are the first work to have threads of their own.
    let threads = PathBuf::from(format!("/proc/{}/task", child.id()));
    while threads.read_dir().unwrap().count() < 2 {
        assert!(child.try_wait().unwrap().is_none(), "it ended by itself");
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    String::from_utf8(output.stderr).unwrap()
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_keeps_the_finished_trials_and_no_older_file_is_lost() {
    let (folder, spare) = (with_saved_ensemble(), tempfile::tempdir().unwrap());
    let (folder, spare) = (folder.path(), spare.path());
    let read = |name: &str| std::fs::read(folder.join(name)).unwrap();
    let count = |bytes: &[u8]| {
        serde_json::from_slice::<Value>(bytes).unwrap()["trials"].as_array().unwrap().len()
    };
    let told = interrupted(folder, spare, "project . --open e.json --save e.json");
    let done = count(&read("e.json"));
    assert!(done > 6 && told.contains(&format!("after {done} trials")), "{told}");
    typed(folder, &format!("ensemble . --trials {done} --seed 1 --save whole.json"));
    assert!(read("whole.json") == read("e.json"));

    for line in ["ensemble . --seed 2 --save e.json", "ensemble . --seed 2"] {
        let told = interrupted(folder, spare, line);
        let (path, saved) = contents(spare).pop_first().unwrap();
        assert!(
            count(&saved) > 0 && told.contains(&format!("--open {}", path.display())),
            "{told}"
        );
        assert!(read("whole.json") == read("e.json"));
        std::fs::remove_file(path).unwrap();
    }
}
