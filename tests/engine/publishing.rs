//! `otolith report` and `otolith pack`.

use crate::command_line::{folder_of, otolith};
use crate::support::Tables;

#[test]
fn the_report_holds_the_ensembles_own_range_and_a_pin_brings_a_handout() {
    let folder = folder_of(&Tables::example());
    let run = |words: &str| otolith(folder.path(), &words.split(' ').collect::<Vec<_>>());
    let read = |name: &str| std::fs::read_to_string(folder.path().join("out").join(name));
    let report = "report . --trials 25 --replicates 100 --no-checks --out out";
    assert_eq!(run(report).0, 0);
    let json = run("ensemble . --trials 25 --seed 1 --json").1;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    let [low, high] = ["p5", "p95"].map(|key| json["status"]["ssb_ratio"][key].as_f64().unwrap());
    assert!(read("report.html").unwrap().contains(&format!("{low:.2} to {high:.2}")));
    assert!(read("handout.html").is_err());

    assert_eq!(run(&format!("{report} --pin rule=closure&start=2030")).0, 0);
    assert!(read("handout.html").unwrap().contains("A. No fishing at all from 2030"));
}

#[test]
fn a_pin_or_a_page_that_cannot_be_followed_is_refused() {
    let folder = folder_of(&Tables::example());
    let slot = r#"<script id="pack" type="application/json">null</script>"#;
    std::fs::write(folder.path().join("page.html"), slot).unwrap();
    let pack = "pack . --out packed.html --page";
    for (words, cause) in [
        ("report . --pin cach=1".to_owned(), "\"cach\" is not a setting"),
        ("report . --pin catch=-1".to_owned(), "must be a number from 0"),
        (format!("{pack} page.html --pin catch=1&for=cod"), "\"cod\" is not one of the stocks"),
        (format!("{pack} stock.csv"), "not Otolith's single-file page"),
    ] {
        let (status, _, errors) = otolith(folder.path(), &words.split(' ').collect::<Vec<_>>());
        assert!(status == 2 && errors.contains(cause), "{words}: {errors}");
    }
    assert!(!folder.path().join("packed.html").exists());
}
