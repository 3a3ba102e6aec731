//! Tables, workbooks, BAM's output, and what the release saved.

use crate::{files, path, saved, simulated};
use base64::prelude::{BASE64_STANDARD, Engine};
use otolith::bam::{self, Finding, Proof};
use otolith::ensemble::{Ensemble, Recipe, SavedError};
use otolith::input::{self, File, Problem, Problems, Read, Sheet, read_files, read_paths};
use otolith::study::pack::{Pack, PackedFile, PackedRefits, PackedStock};
use otolith::{report, study};

#[test]
fn tables_pass_through_a_zip_a_workbook_and_sheets() {
    let tables = simulated();
    let expected = read_files(&tables).unwrap().assessment;
    let zip = File { name: "stock.zip".to_owned(), bytes: report::zip(&tables).unwrap() };
    let unpacked: Read<Vec<File>> = input::unpack(std::slice::from_ref(&zip)).unwrap();
    assert_eq!(unpacked.content.len(), tables.len());
    let sheets: Vec<Sheet> = input::read_sheets(&tables).unwrap();
    let rewritten = sheets.iter().map(Sheet::file).collect();
    for form in [vec![zip], vec![input::to_workbook(&tables).unwrap()], rewritten] {
        assert!(read_files(&form).unwrap().assessment == expected, "{}", form[0].name);
    }
    assert_eq!(input::table_name("folder/Life History.CSV"), "life_history");
}

#[test]
fn a_fault_is_located() {
    let mut tables = simulated();
    let strings = |cells: [&str; 4]| cells.map(str::to_owned).to_vec();
    let sheet = Sheet {
        name: "indices".to_owned(),
        header: strings(["fleet", "year", "value", "cv"]),
        rows: vec![strings(["commercial", "2000", "1,2O3", "0.2"])],
    };
    sheet.put_in(&mut tables);
    let Err(Problems(problems)) = read_files(&tables) else { panic!("the tables were accepted") };
    let Problem { file, row, column, cause } = problems[0].clone();
    assert_eq!(
        (file.as_deref(), row, column.as_deref(), &cause[..]),
        (Some("indices.csv"), Some(2), Some("value"), "\"1,2O3\" is not a number")
    );
}

#[test]
fn bam_s_output_is_converted_and_proved() {
    assert!(bam::convert(&simulated()).unwrap().is_none());
    let broken = File::new("run.rdat", "structure(list(info=");
    let Err(problems) = bam::read(&broken) else { panic!("a broken file was accepted") };
    assert!(problems.to_string().starts_with("run.rdat"), "{problems}");

    if !path("../shared").is_dir() {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "../shared is missing");
        return eprintln!("a real run was skipped, as there is no ../shared");
    }
    let (tables, proof) = bam::tables(&files("../shared/bam/gag.rdat")).unwrap();
    let proof: Proof = proof.unwrap();
    assert!(proof.failures().is_empty() && proof.population.iter().all(bam::Agreement::agrees));
    let is_unmatched = |Finding { standing, .. }: &Finding| *standing == bam::Standing::Unmatched;
    assert!(!proof.findings.iter().any(is_unmatched));
    assert!(!report::bam::chapter(&proof).tables.is_empty());
    assert!(read_files(&tables).is_ok());
}

#[test]
fn saved_ensembles_open_in_both_forms() {
    let opened = read_paths(&[path("tests/saved/version-1")]).unwrap();
    let open =
        |bytes: &[u8]| Ensemble::open(bytes, Recipe::new(&opened, opened.assessment.values(), 0));
    let medians = ["version-1/ensemble.json", "version-1.refits"]
        .map(|name| open(&saved(name)).unwrap().summary(usize::MAX).status.ssb_ratio.median);
    assert_eq!(medians, [1.0868012083926233, 0.9804932765922487]);
    assert!(matches!(open(b"[]"), Err(SavedError::Damaged(_))));
}

#[test]
fn a_packed_page_opens_and_is_packed_again() {
    let pack: Pack = serde_json::from_slice(&saved("version-1/pack.json")).unwrap();
    let PackedStock { id, name, files, refits, pins } = pack.stocks[0].clone();
    let decoded = |text: &str| BASE64_STANDARD.decode(text).unwrap();
    let tables: Vec<File> =
        files.iter().map(|PackedFile { name, base64 }| File::new(name, decoded(base64))).collect();
    let mut subject = study::open(&tables, None, &mut |_, _| {}).unwrap();
    subject.restore(&decoded(&refits.unwrap().base64)).unwrap();
    assert_eq!(subject.trials(), (4, 30));

    let refits = Some(PackedRefits::new(subject.trials(), &subject.save(Some(30))));
    let files = tables.iter().map(PackedFile::from).collect();
    let again = Pack::new(None, vec![PackedStock { id, name, files, refits, pins }]);
    let page = again.page(r#"<script id="pack" type="application/json"></script>"#).unwrap();
    assert!(page.contains(r#"{"format":"otolith pack","version":1,"#));
    let refusal: String = again.page("<p>").unwrap_err();
    assert_eq!(refusal, "this is not Otolith's single-file page");
}
