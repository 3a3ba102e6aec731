//! `otolith advice`, for each kind of stock.

use super::{HEADER, number, numbers};
use crate::command_line::{folder_of, typed};
use crate::support::{Tables, assert_all_close, assert_close};
use serde_json::Value;

const RUN: &str = "advice . --trials 25 --replicates 400 --seed 1";

fn run(tables: &Tables, flags: &str) -> Value {
    let (status, output, errors) =
        typed(folder_of(tables).path(), &format!("{RUN} --json {flags}"));
    assert_eq!((status, errors.as_str()), (0, ""), "{flags}");
    serde_json::from_str(&output).unwrap()
}

#[test]
fn the_json_has_its_keys() {
    let tables = Tables::example()
        .with("updates", HEADER.to_owned() + ",2025,landings,600\nsurvey,2025,index,1.3\n");
    let json = run(
        &tables,
        "--start-year 2028 --years 3 --p-star 0.3 --share commercial=0.49 --share Recreational=0.51 --buffer 0.1 --season-days recreational=60",
    );
    assert_eq!(numbers(&json, "/year"), [2028.0, 2029.0, 2030.0]);
    for list in "/ofl/weight /ofl/numbers /abc/weight /abc/numbers /sectors/1/acl/weight /sectors/1/acl/numbers /seasons/0/days".split(' ') {
        assert!(numbers(&json, list).iter().filter(|&&value| value > 0.0).count() == 3, "{list}");
    }
    assert_eq!(
        (&json["sectors"][0]["name"], &json["now"]["year"]),
        (&"commercial".into(), &2025.into())
    );
    assert_close(
        "ACL",
        number(&json, "/sectors/0/acl/weight/0"),
        0.9 * 0.49 * number(&json, "/abc/weight/0"),
        1e-5,
    );
    assert!(
        ["p5", "median", "p95"]
            .map(|key| number(&json, &format!("/now/ssb_ratio/{key}")))
            .is_sorted()
    );
    assert!(number(&json, "/now/effective_replicates") > 100.0);
    assert_eq!(
        run(&tables, "--start-year 2028 --rebuild 0.6 --target-year 2040")["projection"]["rebuild"]
            ["year"],
        2040
    );
}

#[test]
fn bad_flags_and_bad_updates_are_named() {
    let folder =
        folder_of(&Tables::example().with("updates", HEADER.to_owned() + ",2026,landings,600\n"));
    for (flags, told) in [
        ("--start-year 2027", "--p-star"),
        ("--p-star 0.3 --rebuild 0.5", "cannot be used with"),
        ("--p-star 0.7", "may not pass the OFL"),
        ("--p-star 0.3 --start-year 2026", "“Start year” must be a whole number from 2027"),
        ("--p-star 0.3 --share sport=0.5", "those are commercial, recreational"),
        ("--p-star 0.3 --share commercial=0.5 --share recreational=0.3", "must add up to 100%"),
        (
            "--p-star 0.3 --share commercial=0.8 --share recreational=0.3",
            "“Commercial share” must be",
        ),
        ("--rebuild 0.5 --start-year 2030 --target-year 2028", "“Target year” must be"),
    ] {
        let (status, _, errors) = typed(folder.path(), &format!("{RUN} {flags}"));
        assert!(status == 2 && errors.contains(told), "{flags}: {errors}");
    }
    let folder =
        folder_of(&Tables::example().with("updates", HEADER.to_owned() + ",2026,landings,6OO\n"));
    for command in ["advice . --p-star 0.3", "project .", "rebuild ."] {
        let (status, _, errors) = typed(folder.path(), command);
        assert!(
            status == 2 && errors.starts_with("updates.csv, row 2, column value: "),
            "{errors}"
        );
    }
    assert_eq!(typed(folder.path(), "fit .").0, 0);
}

#[test]
fn a_production_model_has_limits_updates_and_seasons_too() {
    let files = otolith::formats::load(&["tests/saved/red-snapper-production"]).unwrap();
    let tables = Tables::of(&files);
    let study = otolith::open(&files).unwrap();
    let next = study.status().unwrap().stock.years.last + 1;
    let with = |rows: &str| Tables::of(&files).with("updates", HEADER.to_owned() + rows);
    let start = format!("--start-year {}", next + 2);

    let half = run(&tables, &format!("{start} --p-star 0.5"));
    assert_eq!((&half["abc"], &half["abc"]["numbers"]), (&half["ofl"], &Value::Null));
    let json = run(
        &with(&format!(",{next},landings,1000\n")),
        &format!("{start} --p-star 0.3 --daily-rate all=10000"),
    );
    assert_all_close("chance", &numbers(&json, "/p_overfishing"), &[0.3; 5], 0.1);
    assert_close("given", number(&json, "/since/0/landings"), 1000.0, 1e-6);
    assert_eq!(json["since"][1]["source"], "last_catch");
    assert_close(
        "days",
        number(&json, "/seasons/0/days/0") * number(&json, "/seasons/0/daily_rate/0"),
        number(&json, "/abc/weight/0"),
        1e-9,
    );

    let index = tables.text("indices").lines().last().unwrap().split(',').next().unwrap();
    let now = |value: f64| {
        run(
            &with(&format!("{index},{next},index,{value},,0.2\n")),
            &format!("{start} --rebuild 0.5"),
        )
    };
    let expected = number(&now(1.0), "/index_evidence/values/0/predicted/1");
    let [near, far] = [1.0, 2.0].map(|times| now(times * expected)["now"].take());
    assert!(number(&near, "/effective_replicates") > 2.0 * number(&far, "/effective_replicates"));
    assert_ne!(near["ssb_ratio"], far["ssb_ratio"]);
}
